//! The short cut for a bar whose ends are each one slanted plane.

use crate::{Facet, Fault, FaultKind, Level, Solid, Source};
use steelkern_kernel::intersect::{Surfaces, surfaces};
use steelkern_kernel::tolerance::{COINCIDENT, MAX_GAP, PARALLEL};
use steelkern_kernel::{Bounds, Contour, Curve, Frame, Point3, Surface, Vector3};

/// A plane across a prism.
#[derive(Clone, Copy)]
struct EndPlane {
    point: Point3,
    /// The unit normal that rises along the axis.
    normal: Vector3,
    axis: Vector3,
}

impl EndPlane {
    /// How far along the axis the plane is from `point`.
    fn height_over(&self, point: Point3) -> f64 {
        (self.point - point).dot(&self.normal) / self.normal.dot(&self.axis)
    }

    fn project(&self, point: Point3) -> Point3 {
        point + self.axis * self.height_over(point)
    }

    /// The direction in which [`Self::height_over`] falls, scaled by how fast.
    fn descent(&self) -> Vector3 {
        self.normal / self.normal.dot(&self.axis)
    }

    fn is_square(&self) -> bool {
        self.normal.cross(&self.axis).norm() <= PARALLEL
    }

    /// What an arc of the prism's section becomes in this plane, where it starts at `start`.
    fn conic(&self, circle: &Frame, radius: f64, sweep: f64, start: Point3) -> Option<(Curve, [f64; 2])> {
        // Facing the way the arc turns, so that the conic's parameter rises with the arc's.
        let plane = Surface::plane(self.point, self.normal * self.normal.dot(&circle.z).signum());
        let cylinder = Surface::Cylinder { frame: *circle, radius };
        let Surfaces::Crossing { mut curves, .. } =
            surfaces(&plane, &cylinder, &Bounds::at(start), COINCIDENT)
        else {
            return None;
        };
        let conic = curves.pop().filter(|curve| curve.conic().is_some())?;
        let from = conic.parameter(start, [0.0; 2]);
        Some((conic, [from, from + sweep]))
    }
}

impl Solid {
    /// The prism of some `contours` along the frame's z, between two planes, with no intersection work. Each
    /// plane is a point and a unit normal that may face either way, and the lower one comes first.
    ///
    /// Planes that meet within the contours, or run nearly along the axis, are [`FaultKind::MismatchedLevels`]:
    /// they need a [`Csg`](crate::Csg).
    pub fn truncated_prism(
        frame: &Frame,
        contours: &[Contour],
        ends: [(Point3, Vector3); 2],
        source: impl Fn(Facet) -> Source,
    ) -> Result<Self, Fault> {
        /// The sine of the least angle between a plane and the axis.
        const LEAST_SINE: f64 = 0.01;
        let mismatch = Fault::new(FaultKind::MismatchedLevels, frame.origin, source(Facet::Bottom));
        let planes = ends.map(|(point, normal)| EndPlane {
            point,
            normal: normal * normal.dot(&frame.z).signum(),
            axis: frame.z,
        });
        let corner = contours.first().and_then(|outline| outline.segments.first()).ok_or(mismatch)?.start;
        if !planes.iter().all(|plane| plane.normal.dot(&frame.z) >= LEAST_SINE) {
            return Err(mismatch);
        }
        let heights = planes.map(|plane| plane.height_over(frame.lift(corner, 0.0)));
        let mut solid = Self::from_levels(frame, &heights.map(|height| Level { height, contours }), source)?;
        let middle = frame.origin + frame.z * heights[0].midpoint(heights[1]);
        (solid.lies_apart_between(&planes) && solid.move_ends_onto(&planes, middle).is_some())
            .then_some(solid)
            .ok_or(mismatch)
    }

    /// Whether the second plane is above the first all over a right prism.
    fn lies_apart_between(&self, [low, high]: &[EndPlane; 2]) -> bool {
        let is_apart = |point: Point3| high.height_over(point) - low.height_over(point) > MAX_GAP;
        let narrowing = high.descent() - low.descent();
        let mut extremes = self.edges.iter().flat_map(|edge| {
            edge.curve.turning_points(edge.range, narrowing).into_iter().map(|t| edge.curve.point(t))
        });
        self.vertices.iter().copied().all(is_apart) && extremes.all(is_apart)
    }

    /// Slides the ends of a right prism, which lie either side of `middle`, along its axis.
    fn move_ends_onto(&mut self, planes: &[EndPlane; 2], middle: Point3) -> Option<()> {
        let end_of = |point: Point3| usize::from((point - middle).dot(&planes[0].axis) > 0.0);
        let slanted: Vec<Option<&EndPlane>> = self
            .vertices
            .iter()
            .map(|&vertex| Some(&planes[end_of(vertex)]).filter(|plane| !plane.is_square()))
            .collect();
        for (vertex, plane) in self.vertices.iter_mut().zip(&slanted) {
            *vertex = plane.map_or(*vertex, |plane| plane.project(*vertex));
        }
        for edge in &mut self.edges {
            let [start, end] = edge.ends.map(|end| self.vertices[end.index()]);
            let Some(plane) = edge.ends.iter().find_map(|end| slanted[end.index()]) else { continue };
            (edge.curve, edge.range) = match &edge.curve {
                Curve::Circle { frame, radius } => {
                    plane.conic(frame, *radius, edge.range[1] - edge.range[0], start)?
                }
                _ => Curve::line_between(start, end),
            };
        }
        let caps = self.faces.last_chunk::<2>()?;
        for (cap, plane) in caps.iter().zip(planes).filter(|(_, plane)| !plane.is_square()) {
            self.surfaces[cap.surface.index()] = Surface::plane(plane.point, plane.normal);
        }
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::f64::consts::PI;
    use steelkern_kernel::Point2;

    fn tube(ends: [(f64, Vector3); 2]) -> Result<Solid, Fault> {
        let contours =
            [Contour::circle(Point2::origin(), 10.0), Contour::circle(Point2::origin(), 8.0).reversed()];
        let ends = ends.map(|(height, normal)| (Point3::new(0.0, 0.0, height), normal.normalize()));
        Solid::truncated_prism(&Frame::WORLD, &contours, ends, |_| Source::default())
    }

    #[test]
    fn a_mitred_tube_has_its_section_times_its_length_on_the_axis() {
        let solid = tube([(0.0, Vector3::new(0.75, 0.0, -1.0)), (50.0, Vector3::z())]).unwrap();
        solid.validate().unwrap();
        let (mass, section) = (solid.mass_properties(), PI * (100.0 - 64.0));
        assert!((mass.volume - 50.0 * section).abs() < 1e-8, "{mass:?}");
        // The end leans by 3/4, and the section's second moment is π (R⁴ − r⁴) / 4.
        let lean_moment = 0.75 * PI * (10_000.0 - 4096.0) / 4.0;
        let centroid = Point3::new(-lean_moment, 0.0, 1250.0 * section - 0.375 * lean_moment) / mass.volume;
        assert!((mass.centroid - centroid).norm() < 1e-9, "{mass:?}");
        // The slanted end is 5/4 of the section.
        assert!((mass.area - (50.0 * 2.0 * PI * 18.0 + 2.25 * section)).abs() < 1e-8, "{mass:?}");
    }

    #[test]
    fn planes_that_meet_between_two_vertices_are_refused() {
        // The vertices lie on the X axis, and the planes meet at y = 9.
        let wedge = |length| tube([(0.0, Vector3::new(0.0, 1.0, -1.0)), (length, Vector3::z())]);
        assert_eq!(wedge(9.0).unwrap_err().kind, FaultKind::MismatchedLevels);
        wedge(10.1).unwrap().validate().unwrap();
    }
}
