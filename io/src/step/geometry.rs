//! Points, placements, curves and surfaces as instances.

use super::syntax::{Exchange, Fine, Id, Knot};
use rustc_hash::FxHashMap;
use std::f64::consts::TAU;
use steelkern_brep::Edge;
use steelkern_kernel::cubic::{self, Knots};
use steelkern_kernel::tolerance::{COINCIDENT, MAX_GAP};
use steelkern_kernel::{BSplineSurface, Curve, Frame, Patch, PatchShape, Point3, Surface, Vector3};

/// The most by which a written spline differs from the kernel's.
pub(super) const DEVIATION: f64 = MAX_GAP / 10.0;

/// A direction's instance, and that of the unit vector along it if one was written.
type Direction = (Id, Option<Id>);

/// Remembers directions, of which a part has few, so that each is written once.
#[derive(Default)]
pub(super) struct Geometry {
    directions: FxHashMap<[u64; 3], Direction>,
    /// Those along the axes, which are most, need no search.
    axes: [Option<Direction>; 6],
    /// The latest circle's centre, axis and radius. The next edge is often its other half.
    circle: Option<((Point3, Vector3, f64), Id)>,
}

impl Geometry {
    pub fn point(&self, file: &mut Exchange, point: Point3) -> Id {
        file.add(("CARTESIAN_POINT('',", point, ")"))
    }

    fn direction(&mut self, file: &mut Exchange, direction: Vector3) -> &mut Direction {
        let write = || (file.add(("DIRECTION('',", direction, ")")), None);
        let axis = match [direction.x, direction.y, direction.z] {
            [_, 0.0, 0.0] => 0,
            [0.0, _, 0.0] => 1,
            [0.0, 0.0, _] => 2,
            parts => {
                return self
                    .directions
                    .entry(parts.map(|part| (part + 0.0).to_bits().rotate_left(12)))
                    .or_insert_with(write);
            }
        };
        // They are kept in the order +X, −X, +Y, −Y, +Z, −Z.
        let slot = if direction[axis] < 0.0 { 2 * axis + 1 } else { 2 * axis };
        self.axes[slot].get_or_insert_with(write)
    }

    pub fn placement(&mut self, file: &mut Exchange, frame: &Frame) -> Id {
        let origin = self.point(file, frame.origin);
        self.axes_at(file, frame, origin)
    }

    fn axes_at(&mut self, file: &mut Exchange, frame: &Frame, origin: Id) -> Id {
        let (z, x) = (self.direction(file, frame.z).0, self.direction(file, frame.x).0);
        file.add(("AXIS2_PLACEMENT_3D('',", origin, ",", z, ",", x, ")"))
    }

    /// An edge's curve. `start` is the point of its first vertex.
    pub fn curve(&mut self, file: &mut Exchange, edge: &Edge, start: Id) -> Id {
        match &edge.curve {
            Curve::Line { direction, .. } => {
                let (direction, vector) = self.direction(file, *direction);
                let vector = *vector.get_or_insert_with(|| file.add(("VECTOR('',", *direction, ",1.)")));
                file.add(("LINE('',", start, ",", vector, ")"))
            }
            Curve::Circle { frame, radius } => {
                let shape = (frame.origin, frame.z, *radius);
                if let Some((_, id)) = self.circle.filter(|latest| latest.0 == shape) {
                    return id;
                }
                let placement = self.placement(file, frame);
                self.circle.insert((shape, file.add(("CIRCLE('',", placement, ",", *radius, ")")))).1
            }
            Curve::Ellipse { frame, major, minor } => {
                let placement = self.placement(file, frame);
                file.add(("ELLIPSE('',", placement, ",", *major, ",", *minor, ")"))
            }
            Curve::Spline(_) => {
                let (knots, poles) = cubic::curve(&edge.curve, edge.range, DEVIATION);
                let poles: Vec<Id> = poles.into_iter().map(|pole| self.point(file, pole)).collect();
                let head = ("B_SPLINE_CURVE_WITH_KNOTS('',3,", &poles[..], ",.UNSPECIFIED.,.F.,.F.,");
                let lengths: Vec<Knot> = knots.values.iter().copied().map(Knot).collect();
                file.add((head, &knots.multiplicities()[..], ",", &lengths[..], ",.UNSPECIFIED.)"))
            }
        }
    }

    /// `origin` is a point that a plane may use for its own.
    pub fn surface(&mut self, file: &mut Exchange, surface: &Surface, origin: Option<Id>) -> Id {
        match surface {
            Surface::Plane(frame) => {
                let origin = origin.unwrap_or_else(|| self.point(file, frame.origin));
                let placement = self.axes_at(file, frame, origin);
                file.add(("PLANE('',", placement, ")"))
            }
            Surface::Cylinder { frame, radius } => {
                let placement = self.placement(file, frame);
                file.add(("CYLINDRICAL_SURFACE('',", placement, ",", *radius, ")"))
            }
            Surface::Cone { frame, radius, slope } => {
                let placement = self.placement(file, frame);
                file.add(("CONICAL_SURFACE('',", placement, ",", *radius, ",", Fine(slope.atan()), ")"))
            }
            Surface::Patch(patch) => self.patch(file, patch),
        }
    }

    fn patch(&mut self, file: &mut Exchange, patch: &Patch) -> Id {
        match patch.shape() {
            PatchShape::Sphere { frame, radius } => {
                let placement = self.placement(file, frame);
                file.add(("SPHERICAL_SURFACE('',", placement, ",", radius, ")"))
            }
            PatchShape::Torus { frame, major, minor } if major > 0.0 => {
                let sizes = (self.placement(file, frame), ",", major, ",", minor);
                if major >= minor - COINCIDENT {
                    file.add(("TOROIDAL_SURFACE('',", sizes, ")"))
                } else {
                    file.add(("DEGENERATE_TOROIDAL_SURFACE('',", sizes, ",.T.)"))
                }
            }
            // Readers differ on which way the inner sheet of a torus faces, but not on a revolved arc.
            PatchShape::Torus { frame, major, minor } => {
                let circle = Frame::from_zx(frame.origin + frame.x * major, -frame.y, frame.x);
                let (placement, top) = (self.placement(file, &circle), (-major / minor).acos());
                let circle = file.add(("CIRCLE('',", placement, ",", minor, ")"));
                let [from, to] = [TAU - top, top].map(|angle| ("(PARAMETER_VALUE(", Fine(angle), "))"));
                let arc = file.add(("TRIMMED_CURVE('',", circle, ",", from, ",", to, ",.T.,.PARAMETER.)"));
                let (origin, z) = (self.point(file, frame.origin), self.direction(file, frame.z).0);
                let axis = file.add(("AXIS1_PLACEMENT('',", origin, ",", z, ")"));
                file.add(("SURFACE_OF_REVOLUTION('',", arc, ",", axis, ")"))
            }
            PatchShape::BSpline(surface) => self.bspline_surface(file, surface),
            _ => {
                let ([u, v], net) = cubic::surface(patch, DEVIATION);
                let rows: Vec<Vec<Id>> = net
                    .into_iter()
                    .map(|row| row.into_iter().map(|pole| self.point(file, pole)).collect())
                    .collect();
                let rows: Vec<&[Id]> = rows.iter().map(Vec::as_slice).collect();
                let head = (
                    "B_SPLINE_SURFACE_WITH_KNOTS('',",
                    u.degree,
                    ",",
                    v.degree,
                    ",",
                    &rows[..],
                    ",.UNSPECIFIED.,.F.,.F.,.F.,",
                );
                let multiplicities = [u.multiplicities(), v.multiplicities()];
                let tail = (&values(&u)[..], ",", &values(&v)[..], ",.UNSPECIFIED.)");
                file.add((head, &multiplicities[0][..], ",", &multiplicities[1][..], ",", tail))
            }
        }
    }

    /// A surface that came from a file goes back as it came.
    fn bspline_surface(&mut self, file: &mut Exchange, surface: &BSplineSurface) -> Id {
        let controls = surface.controls();
        let points: Vec<Vec<Id>> = controls
            .iter()
            .map(|row| row.iter().map(|control| self.point(file, control.0)).collect())
            .collect();
        let weights: Vec<Vec<Fine>> =
            controls.iter().map(|row| row.iter().map(|control| Fine(control.1)).collect()).collect();
        let (points, weights): (Vec<&[Id]>, Vec<&[Fine]>) =
            (points.iter().map(Vec::as_slice).collect(), weights.iter().map(Vec::as_slice).collect());
        let [u, v]: [(Vec<usize>, Vec<Fine>); 2] = surface
            .knots()
            .each_ref()
            .map(|knots| knots.chunk_by(|a, b| a == b).map(|run| (run.len(), Fine(run[0]))).unzip());
        let net =
            (surface.degrees()[0], ",", surface.degrees()[1], ",", &points[..], ",.UNSPECIFIED.,.F.,.F.,.F.");
        let knots = (&u.0[..], ",", &v.0[..], ",", &u.1[..], ",", &v.1[..], ",.UNSPECIFIED.");
        if controls.iter().flatten().all(|control| control.1 == 1.0) {
            return file.add(("B_SPLINE_SURFACE_WITH_KNOTS('',", net, ",", knots, ")"));
        }
        file.add((
            ("(BOUNDED_SURFACE()B_SPLINE_SURFACE(", net, ")B_SPLINE_SURFACE_WITH_KNOTS(", knots, ")"),
            ("GEOMETRIC_REPRESENTATION_ITEM()RATIONAL_B_SPLINE_SURFACE(", &weights[..], ")"),
            "REPRESENTATION_ITEM('')SURFACE())",
        ))
    }
}

fn values(knots: &Knots) -> Vec<Fine> {
    knots.values.iter().copied().map(Fine).collect()
}
