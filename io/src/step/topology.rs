//! Vertices, edges, faces and shells as instances.

use super::geometry::{DEVIATION, Geometry};
use super::product::Shape;
use super::syntax::{Exchange, Id, Text, Token};
use std::fmt::{self, Write};
use steelkern_brep::{Coedge, Edge, Locator, Shell, Solid};
use steelkern_kernel::tolerance::COINCIDENT;
use steelkern_kernel::{Curve, Frame, Surface};
use steelkern_part::inspect::FaceName;

/// Less than the last place of a written length.
const BELOW_WRITTEN_PRECISION: f64 = 1e-11;

/// The gap that is assumed where there is none. Rounded up, it gives [`LEAST_UNCERTAINTY`].
const LEAST_GAP: f64 = 5.0 * COINCIDENT;

/// The next power of ten above the kernel's own tolerance, within which any two points may be one.
pub(super) const LEAST_UNCERTAINTY: f64 = 10.0 * COINCIDENT;

/// A spline edge and a spline face can each be off, in opposite directions.
const SPLINE_GAP: f64 = 2.0 * DEVIATION;

impl Token for FaceName {
    /// A name has only capitals, digits and underscores, which need no escapes.
    fn put(&self, page: &mut [u8], at: usize) -> usize {
        struct PageWriter<'a>(&'a mut [u8], usize);
        impl fmt::Write for PageWriter<'_> {
            fn write_str(&mut self, text: &str) -> fmt::Result {
                self.1 = text.bytes().fold(self.1, |at, byte| byte.put(self.0, at));
                Ok(())
            }
        }
        let start = "'".put(page, at);
        let mut writer = PageWriter(page, start);
        let _ = write!(writer, "{self}");
        "'".put(writer.0, writer.1)
    }
}

/// Each face's instance is noted in `face_ids`, which may be empty.
pub(super) fn write(
    file: &mut Exchange,
    solid: &Solid,
    name: &str,
    face_names: Option<&[FaceName]>,
    face_ids: &mut [Option<Id>],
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
    // A plane may have its origin anywhere, so a corner that is written anyway serves.
    let mut origins = vec![None; solid.surfaces().len()];
    for face in solid.faces() {
        if let (Surface::Plane(plane), Some(first)) = (&solid[face.surface], face.coedges().next()) {
            let corner = solid.ends(first)[0];
            if (solid[corner] - plane.origin).dot(&plane.z).abs() <= BELOW_WRITTEN_PRECISION {
                origins[face.surface.index()] = Some(points[corner.index()]);
            }
        }
    }
    let surfaces =
        solid.surfaces().iter().zip(origins).map(|(surface, origin)| geometry.surface(file, surface, origin));
    let surfaces: Vec<Id> = surfaces.collect();
    let written = WrittenGeometry { solid, face_names, edges, surfaces };
    for (outer, cavities) in bodies(solid) {
        let outer = written.shell(file, &outer, true, face_ids);
        let voids = cavities.iter().map(|cavity| {
            let shell = written.shell(file, cavity, false, face_ids);
            file.add(("ORIENTED_CLOSED_SHELL('',*,", shell, ",.F.)"))
        });
        let voids: Vec<Id> = voids.collect();
        items.push(if voids.is_empty() {
            file.add(("MANIFOLD_SOLID_BREP(", Text(name), ",", outer, ")"))
        } else {
            file.add(("BREP_WITH_VOIDS(", Text(name), ",", outer, ",", &voids[..], ")"))
        });
    }
    Shape { entity: "ADVANCED_BREP_SHAPE_REPRESENTATION", items, uncertainty: uncertainty(solid) }
}

/// A solid whose edges and surfaces are in the file.
struct WrittenGeometry<'a> {
    solid: &'a Solid,
    /// A solid that has no part has none.
    face_names: Option<&'a [FaceName]>,
    edges: Vec<Id>,
    surfaces: Vec<Id>,
}

impl WrittenGeometry<'_> {
    /// A closed shell must face away from what it encloses, so a cavity's is written inside out.
    fn shell(&self, file: &mut Exchange, shell: &Shell, is_outer: bool, face_ids: &mut [Option<Id>]) -> Id {
        let (mut uses, mut bounds, mut faces) =
            (Vec::with_capacity(self.edges.len()), Vec::new(), Vec::with_capacity(shell.faces.len()));
        for &id in &shell.faces {
            let face = &self.solid[id];
            bounds.clear();
            for chain in face.loops() {
                uses.clear();
                let (before, after) = chain.coedges().split_at(clear_start(self.solid, chain.coedges()));
                for coedge in after.iter().chain(before) {
                    let edge = self.edges[coedge.edge.index()];
                    uses.push(file.add(("ORIENTED_EDGE('',*,*,", edge, ",", coedge.forward, ")")));
                }
                let chain = file.add(("EDGE_LOOP('',", &uses[..], ")"));
                let head = if bounds.is_empty() { "FACE_OUTER_BOUND(''," } else { "FACE_BOUND(''," };
                bounds.push(file.add((head, chain, ",", is_outer, ")")));
            }
            let (surface, sense) = (self.surfaces[face.surface.index()], face.reversed != is_outer);
            let rest = (",", &bounds[..], ",", surface, ",", sense, ")");
            faces.push(match self.face_names {
                Some(names) => file.add(("ADVANCED_FACE(", names[id.index()], rest)),
                None => file.add(("ADVANCED_FACE(''", rest)),
            });
            if let Some(noted) = face_ids.get_mut(id.index()) {
                *noted = faces.last().copied();
            }
        }
        file.add(("CLOSED_SHELL('',", &faces[..], ")"))
    }
}

/// Where to start a loop: if it touches itself at a spline, midway along its longest stretch. Importers part such
/// a loop in two and judge which is the hole by its first edge, and at a cusp that lies on the other.
fn clear_start(solid: &Solid, chain: &[Coedge]) -> usize {
    if !chain.iter().any(|coedge| matches!(solid[coedge.edge].curve, Curve::Spline(_))) {
        return 0;
    }
    let mut starts: Vec<_> = chain.iter().map(|&coedge| solid.ends(coedge)[0]).zip(0..).collect();
    starts.sort_unstable();
    let repeated = starts.chunk_by(|a, b| a.0 == b.0).filter(|visits| visits.len() > 1);
    let mut touches: Vec<usize> = repeated.flatten().map(|visit| visit.1).collect();
    touches.sort_unstable();
    touches.extend(touches.first().map(|first| first + chain.len()));
    let longest = touches.windows(2).max_by_key(|pair| pair[1] - pair[0]);
    longest.map_or(0, |pair| pair[0].midpoint(pair[1]) % chain.len())
}

/// The outer shell of each piece, with the cavities in it.
fn bodies(solid: &Solid) -> Vec<(Shell, Vec<Shell>)> {
    let shells = solid.shells();
    let is_single = shells.len() == 1;
    let (cavities, outer): (Vec<Shell>, Vec<Shell>) =
        shells.into_iter().partition(|shell| !is_single && solid.shell_volume(shell) < 0.0);
    let mut bodies: Vec<_> = outer.into_iter().map(|shell| (shell, Vec::new())).collect();
    for cavity in cavities {
        // A cavity may touch the outside here and there, so its edges vote. A piece may itself lie
        // in a cavity of a larger one.
        let edges = cavity.faces.iter().flat_map(|&face| solid[face].coedges());
        // The cavity belongs to the smallest shell that encloses it.
        let enclosing_volume = |shell: &Shell| {
            let filled = solid.with_shells([shell]);
            let locator = Locator::new(&filled);
            let inside = edges.clone().filter(|coedge| locator.contains(solid[coedge.edge].at(0.5).0));
            let is_mostly_inside = 2 * inside.count() > edges.clone().count();
            if is_mostly_inside { solid.shell_volume(shell) } else { f64::MAX }
        };
        let candidates = bodies.iter_mut().map(|(shell, voids)| (enclosing_volume(shell), voids));
        if let Some((_, voids)) = candidates.min_by(|a, b| a.0.total_cmp(&b.0)) {
            voids.push(cavity);
        }
    }
    bodies
}

fn uncertainty(solid: &Solid) -> f64 {
    let has_splines = solid.edges().iter().any(|edge| matches!(edge.curve, Curve::Spline(_)))
        || solid.surfaces().iter().any(|surface| matches!(surface, Surface::Patch(_)));
    let gap =
        |edge: &Edge, end: usize| (edge.curve.point(edge.range[end]) - solid[edge.ends[end]]).norm_squared();
    let gaps = solid.edges().iter().map(|edge| gap(edge, 0).max(gap(edge, 1)));
    let widest = gaps.fold(0.0, f64::max).sqrt().max(LEAST_GAP).max(solid.gap())
        + if has_splines { SPLINE_GAP } else { 0.0 };
    10_f64.powi(widest.log10().ceil() as i32)
}

#[cfg(test)]
mod tests {
    use super::*;
    use steelkern_brep::{Csg, Source};
    use steelkern_kernel::{Contour, Point2, Vector3};

    #[test]
    fn a_loop_that_touches_itself_starts_away_from_there() {
        let rod = |axis, radius| {
            let circle = Contour::circle(Point2::origin(), radius);
            Solid::prism(&Frame::about(Default::default(), axis), &[circle], [-30.0, 30.0], Source::default())
                .unwrap()
        };
        let solid = Csg::from(rod(Vector3::z(), 20.0)).minus(rod(Vector3::x(), 8.0)).evaluate().unwrap();
        let is_spline = |coedge: &Coedge| matches!(solid[coedge.edge].curve, Curve::Spline(_));
        let mut loops = solid.faces().iter().flat_map(|face| face.loops()).map(|chain| chain.coedges());
        let plain = loops.find(|chain| chain.len() >= 4 && chain.iter().any(is_spline)).unwrap();
        assert_eq!(clear_start(&solid, plain), 0);
        // Out and back along its first edge, and then round: its first two vertices come twice, so the long stretch is from 3 on.
        let touching = [&[plain[0], plain[0].flipped()], plain].concat();
        assert_eq!(clear_start(&solid, &touching), (3 + touching.len()) / 2);
    }
}
