//! Handing solids and meshes to the truck crates.

use crate::chart::parameter_box;
use crate::{Edge, FaceId, Fault, FaultKind, Mesh, Solid};
use std::f64::consts::FRAC_PI_2;
use steelkern_kernel::cubic::{self, Knots};
use steelkern_kernel::numeric::lerp;
use steelkern_kernel::tolerance::COINCIDENT;
use steelkern_kernel::{Curve, Point2, Point3, Surface, Vector3};
use truck_meshalgo::prelude::{PolygonMesh, StandardAttributes};
use truck_modeling as truck;

fn point(point: Point3) -> truck::Point3 {
    truck::Point3::new(point.x, point.y, point.z)
}

fn weighted(pole: Point3, weight: f64) -> truck::Vector4 {
    truck::Vector4::new(pole.x * weight, pole.y * weight, pole.z * weight, weight)
}

fn knot_vector(knots: &Knots) -> truck::KnotVec {
    knots
        .values
        .iter()
        .zip(knots.multiplicities())
        .flat_map(|(&knot, count)| std::iter::repeat_n(knot, count))
        .collect::<Vec<f64>>()
        .into()
}

/// The exact rational quadratic of a circle or an ellipse, given as a function of its angle.
fn conic(range: [f64; 2], at: impl Fn(f64) -> (Point3, Vector3)) -> (truck::KnotVec, Vec<truck::Vector4>) {
    let count = ((range[1] - range[0]) / FRAC_PI_2).ceil().max(1.0);
    let (half_step, mut knots) = ((range[1] - range[0]) / count / 2.0, vec![range[0]; 3]);
    let mut poles = vec![weighted(at(range[0]).0, 1.0)];
    for i in 0..count as u32 {
        let [from, to] = [i, i + 1].map(|end| lerp(range, f64::from(end) / count));
        let (start, tangent) = at(from);
        poles.extend([weighted(start + tangent * half_step.tan(), half_step.cos()), weighted(at(to).0, 1.0)]);
        knots.extend([to; 2]);
    }
    knots.push(knots[knots.len() - 1]);
    (knots.into(), poles)
}

fn curve(edge: &Edge) -> Option<truck::Curve> {
    Some(match &edge.curve {
        Curve::Line { .. } => truck::Curve::Line(truck::Line(point(edge.at(0.0).0), point(edge.at(1.0).0))),
        Curve::Circle { .. } | Curve::Ellipse { .. } => {
            let (knots, poles) = conic(edge.range, |angle| edge.curve.evaluate(angle));
            truck::Curve::NurbsCurve(truck::NurbsCurve::new(truck::BSplineCurve::try_new(knots, poles).ok()?))
        }
        Curve::Spline(_) => {
            let (knots, poles) = cubic::curve(&edge.curve, edge.range, COINCIDENT);
            truck::Curve::BSplineCurve(
                truck::BSplineCurve::try_new(knot_vector(&knots), poles.into_iter().map(point).collect())
                    .ok()?,
            )
        }
    })
}

/// A face's surface, with the same normal.
fn surface(solid: &Solid, face: FaceId) -> Option<truck::Surface> {
    Some(match solid.surface(face) {
        Surface::Plane(frame) => {
            let [origin, on_x, on_y] =
                [frame.origin, frame.origin + frame.x, frame.origin + frame.y].map(point);
            truck::Surface::Plane(truck::Plane::new(origin, on_x, on_y))
        }
        Surface::Patch(patch) => {
            let ([u, v], net) = cubic::surface(patch, COINCIDENT);
            let net = net.into_iter().map(|row| row.into_iter().map(point).collect()).collect();
            truck::Surface::BSplineSurface(
                truck::BSplineSurface::try_new((knot_vector(&u), knot_vector(&v)), net).ok()?,
            )
        }
        revolved => {
            let (low, extent) = parameter_box(solid, face, revolved);
            let heights = [low.y, low.y + extent.y];
            let [(knots, lower), (_, upper)] = heights.map(|height| {
                conic([low.x, low.x + extent.x], |angle| {
                    let (point, along, _) = revolved.evaluate(Point2::new(angle, height));
                    (point, along)
                })
            });
            let net = lower.into_iter().zip(upper).map(|(lower, upper)| vec![lower, upper]).collect();
            let knots = (knots, vec![heights[0], heights[0], heights[1], heights[1]].into());
            truck::Surface::NurbsSurface(truck::NurbsSurface::new(
                truck::BSplineSurface::try_new(knots, net).ok()?,
            ))
        }
    })
}

/// truck has no cylinders or cones, so those become exact NURBS. It refuses a solid in which a face
/// touches itself at a vertex.
impl TryFrom<&Solid> for truck::Solid {
    type Error = Fault;

    fn try_from(solid: &Solid) -> Result<Self, Fault> {
        let refused =
            |face: FaceId| Fault::new(FaultKind::NoSurface, solid.point_on(face), solid[face].source);
        let vertices: Vec<truck::Vertex> =
            solid.vertices.iter().map(|&vertex| truck::Vertex::new(point(vertex))).collect();
        let edge = |edge: &Edge| {
            truck::Edge::try_new(
                &vertices[edge.ends[0].index()],
                &vertices[edge.ends[1].index()],
                curve(edge)?,
            )
            .ok()
        };
        let edges: Vec<Option<truck::Edge>> = solid.edges.iter().map(edge).collect();
        let face = |id: FaceId| {
            let wire = |chain: &crate::Loop| {
                let uses = chain.0.iter().map(|coedge| {
                    edges[coedge.edge.index()]
                        .as_ref()
                        .map(|edge| if coedge.forward { edge.clone() } else { edge.inverse() })
                });
                uses.collect::<Option<truck::Wire>>()
                    .map(|wire| if solid[id].reversed { wire.inverse() } else { wire })
            };
            let face = truck::Face::try_new(
                solid[id].loops.iter().map(wire).collect::<Option<_>>()?,
                surface(solid, id)?,
            )
            .ok()?;
            Some(if solid[id].reversed { face.inverse() } else { face })
        };
        let shells = solid
            .shells()
            .into_iter()
            .map(|shell| shell.faces.into_iter().map(|id| face(id).ok_or_else(|| refused(id))).collect());
        Self::try_new(shells.collect::<Result<Vec<truck::Shell>, Fault>>()?)
            .map_err(|_| refused(FaceId::new(0)))
    }
}

impl From<&Mesh> for PolygonMesh {
    fn from(mesh: &Mesh) -> Self {
        let positions = mesh.positions.iter().copied().map(point).collect();
        let faces = mesh.triangles.iter().map(|triangle| triangle.map(|corner| corner as usize)).collect();
        Self::new_unchecked(StandardAttributes { positions, ..StandardAttributes::default() }, faces)
    }
}
