//! Vertices, edges, faces and shells as instances.

use super::bspline::DEVIATION;
use super::geometry::Geometry;
use super::syntax::{Exchange, Id, Text};
use steelkern_brep::{FaceId, Solid};
use steelkern_kernel::tolerance::COINCIDENT;
use steelkern_kernel::{Curve, Frame, Surface};

/// What a representation needs to hold a solid.
pub(super) struct Shape {
    pub items: Vec<Id>,
    /// The widest gap in what was written, rounded up to a power of ten.
    pub uncertainty: f64,
}

pub(super) fn write(
    file: &mut Exchange,
    solid: &Solid,
    name: &str,
    face_name: impl Fn(FaceId) -> String,
) -> Shape {
    let mut geometry = Geometry::default();
    let mut items = vec![geometry.placement(file, &Frame::WORLD)];
    let points: Vec<Id> = solid.vertices().iter().map(|&vertex| geometry.point(file, vertex)).collect();
    let vertices: Vec<Id> = points.iter().map(|&point| file.add(("VERTEX_POINT('',", point, ")"))).collect();
    let edges = solid.edges().iter().map(|edge| {
        let curve = geometry.curve(file, edge, points[edge.ends[0].index()]);
        let [start, end] = edge.ends.map(|end| vertices[end.index()]);
        file.add(("EDGE_CURVE('',", start, ",", end, ",", curve, ",.T.)"))
    });
    let edges: Vec<Id> = edges.collect();
    let surfaces: Vec<Id> = solid.surfaces().iter().map(|surface| geometry.surface(file, surface)).collect();
    let (mut uses, mut bounds, mut faces) = (Vec::new(), Vec::new(), Vec::new());
    for shell in solid.shells() {
        faces.clear();
        for id in shell.faces {
            bounds.clear();
            for chain in solid[id].loops() {
                uses.clear();
                for coedge in chain.coedges() {
                    uses.push(file.add((
                        "ORIENTED_EDGE('',*,*,",
                        edges[coedge.edge.index()],
                        ",",
                        coedge.forward,
                        ")",
                    )));
                }
                let chain = file.add(("EDGE_LOOP('',", &uses[..], ")"));
                bounds.push(file.add((
                    if bounds.is_empty() { "FACE_OUTER_BOUND(''," } else { "FACE_BOUND(''," },
                    chain,
                    ",.T.)",
                )));
            }
            let (surface, sense) = (surfaces[solid[id].surface.index()], !solid[id].reversed);
            faces.push(file.add((
                "ADVANCED_FACE(",
                Text(&face_name(id)),
                ",",
                &bounds[..],
                ",",
                surface,
                ",",
                sense,
                ")",
            )));
        }
        let shell = file.add(("CLOSED_SHELL('',", &faces[..], ")"));
        items.push(file.add(("MANIFOLD_SOLID_BREP(", Text(name), ",", shell, ")")));
    }
    Shape { items, uncertainty: uncertainty(solid) }
}

fn uncertainty(solid: &Solid) -> f64 {
    let has_splines = solid.edges().iter().any(|edge| matches!(edge.curve, Curve::Spline(_)))
        || solid.surfaces().iter().any(|surface| matches!(surface, Surface::Patch(_)));
    let gaps = solid
        .edges()
        .iter()
        .flat_map(|edge| [0, 1].map(|end| (edge.at(end as f64).0 - solid[edge.ends[end]]).norm()));
    // A spline edge and a spline face can each be off, in opposite directions.
    let widest = gaps.fold(5.0 * COINCIDENT, f64::max) + if has_splines { 2.0 * DEVIATION } else { 0.0 };
    10_f64.powi(widest.log10().ceil() as i32)
}
