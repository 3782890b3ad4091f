//! Curves, surfaces and solids made of awful numbers, and the ids of one solid used on another.

use crate::{Dice, dice, numbers};
use proptest::prelude::*;
use std::sync::Arc;
use steelkern_brep::{Band, Bend, Bore, BoxIndex, Cap, Csg, Level, Locator, Side, Solid, Source};
use steelkern_kernel::intersect::{self, March};
use steelkern_kernel::strategies::seeded;
use steelkern_kernel::*;

impl Dice {
    fn flat(&mut self) -> Point2 {
        Point2::new(self.number(), self.number())
    }

    fn point(&mut self) -> Point3 {
        Point3::new(self.number(), self.number(), self.number())
    }

    fn range(&mut self) -> [f64; 2] {
        let from = self.number();
        [from, from + self.number().abs() * self.pick(&[1.0, 1.0, 1.0, -1.0])]
    }

    fn frame(&mut self) -> Frame {
        let mut frame =
            Frame::about(self.point(), self.pick(&[Vector3::z(), Vector3::x(), Vector3::new(0.6, 0.0, 0.8)]));
        if self.below(6) == 5 {
            self.spoil(numbers::of_frame(&mut frame));
        }
        frame
    }

    fn segment(&mut self) -> Segment {
        let (start, end) = (self.flat(), self.flat());
        Segment::with_radius(start, end, self.number(), 0.01).unwrap_or(Segment::arc(
            start,
            end,
            self.flat(),
            1.0,
        ))
    }

    fn contour(&mut self) -> Contour {
        match self.below(6) {
            0 | 1 => Contour::rectangle(self.flat(), Point2::new(11.0, 12.0)),
            2 => Contour::circle(self.flat(), self.number()),
            3 => Contour::slot(self.flat(), Vector2::x(), self.flat().coords, self.number()),
            4 => {
                let corners: Vec<_> =
                    (0..self.below(5)).map(|_| (self.flat(), self.number() / 10.0)).collect();
                Contour::rounded_polygon(&corners).unwrap_or_default()
            }
            _ => Contour { segments: (0..self.below(4)).map(|_| self.segment()).collect() },
        }
    }

    fn curve(&mut self) -> Curve {
        let (bow, line) = (self.point(), Curve::line_between(self.point(), self.point()).0);
        match self.below(4) {
            0 => line,
            1 => Curve::Circle { frame: self.frame(), radius: self.number() },
            2 => Curve::Ellipse { frame: self.frame(), major: self.number(), minor: self.number() },
            _ => Spline::fit(&self.range(), |t| bow * (t * t) + Vector3::x() * t)
                .map_or(line, |spline| Curve::from_spline(spline).0),
        }
    }

    fn patch(&mut self) -> Option<Arc<Patch>> {
        let (twist, bow) = (self.number(), self.number());
        Patch::fit(&self.range(), |u, v| Point3::new(u, v, twist * u * v + bow * v * v / 20.0)).map(Arc::new)
    }

    fn surface(&mut self) -> Surface {
        let (frame, radius) = (self.frame(), self.number());
        match self.below(4) {
            0 => Surface::Plane(frame),
            1 => Surface::Cylinder { frame, radius },
            2 => Surface::Cone { frame, radius, slope: self.number() },
            _ => self.patch().map_or(Surface::Plane(frame), Surface::Patch),
        }
    }

    fn solid(&mut self) -> Solid {
        let (frame, heights, lower, source) = (self.frame(), self.range(), self.contour(), Source::default());
        let upper = if self.below(4) == 3 { self.contour() } else { lower.clone() };
        let made = match self.below(8) {
            6 => {
                let (size, twist) = (self.number(), self.number());
                Solid::from_cube(|at| at * size + Vector3::x() * (twist * at.y * at.z), source)
            }
            7 => {
                let side = |(&a, &b)| Side {
                    segments: [a, b],
                    patch: (self.below(9) == 8).then(|| self.patch()).flatten(),
                    source,
                };
                let band =
                    Band { heights, sides: lower.segments.iter().zip(&upper.segments).map(side).collect() };
                let caps = [false, true].map(|top| Cap {
                    rims: vec![(self.pick(&[0, 0, 0, 7]), top)],
                    faces_up: top,
                    source,
                });
                let _ = band.contour(self.index());
                Solid::from_walls(&[[band]], &caps)
            }
            _ => {
                let contours = [[lower], [upper]];
                Solid::from_levels(
                    &frame,
                    &[0, 1].map(|i| Level { height: heights[i], contours: &contours[i] }),
                    |_| source,
                )
            }
        };
        made.unwrap_or_default().placed(&self.frame())
    }
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn any_contour_has_answers(mut dice in dice()) {
        let (contour, a, b, at, t) = (dice.contour(), dice.segment(), dice.segment(), dice.flat(), dice.number());
        let _ = (contour.signed_area(), contour.bounds(), contour.contains(at), contour.chords(at, dice.flat().coords));
        let _ = (a.distance(at), a.between(t, 1.0), a.joined(&b), a.turn_to(&b), intersect::segments_meet(&a, &b));
        let knots = (0..dice.below(9)).map(|i| i as f64 + dice.number() / 30.0).collect();
        let controls = (0..dice.below(5)).map(|_| (dice.point(), 1.0)).collect();
        BSpline::new(dice.index(), knots, controls).map(|spline| spline.reversed().evaluate(t));
        prop_assert_eq!(contour.reversed().segments.len(), contour.segments.len());
    }

    #[test]
    fn any_curve_and_surface_have_answers(mut dice in dice()) {
        let (curve, range, at, t) = (dice.curve(), dice.range(), dice.point(), dice.number());
        let (a, b, tolerance) = (dice.surface(), dice.surface(), dice.number() / 1e6);
        let _ = (curve.nearest(at, range), curve.distance(at, range), curve.bounds(range), cubic::curve(&curve, range, tolerance));
        prop_assert!(curve.breaks(range, t).len() >= 2);
        let _ = (a.gauge(at), a.curvature(at, at.coords), a.parameter_rates(at, at.coords), a.placed(&dice.frame()));
        let _ = (intersect::curve_surface(&curve, range, &a, tolerance), intersect::surfaces(&a, &b, &Bounds::at(at).inflated(t), tolerance));
        March { surfaces: [&a, &b], tolerance }.trace(at, Vector3::x(), t, &[dice.point()], |_| true);
        dice.patch().map(|patch| (patch.bounds(), cubic::surface(&patch, tolerance.max(1e-3))));
        let boxes = (0..dice.pick(&[3, 70, 700])).map(|i| Bounds::at(at * f64::from(i)).inflated(t.abs())).collect();
        let (index, region) = (BoxIndex::new(boxes), Bounds::around([dice.point(), dice.point()]));
        prop_assert_eq!(index.any(&region, |_| true), index.boxes().iter().any(|one| one.overlaps(&region)));
    }

    #[test]
    fn any_solid_has_answers(mut dice in dice()) {
        let (a, b, at, t) = (dice.solid(), dice.solid(), dice.point(), dice.number());
        let (near, far) = (Locator::new(&a), Locator::new(&b));
        let _ = (a.validate(), a.mass_properties(), a.bounds(), a.dihedrals(), a.with_shells(&b.shells()));
        let _ = (near.contains(at), near.cast(at, dice.point().coords), near.nearest_to_point(at), near.nearest(&far, t));
        let _ = (near.overlap(&far, t), b.shells().first().map(|shell| a.shell_volume(shell)));
        for face in b.face_ids() {
            let _ = (a.face_mesh(face, f64::MAX), a.face_area(face), a.normal(face, at), near.face_contains(face, at), near.on_rim(face, at, t));
        }
        b.edge_ids().for_each(|edge| drop((near.edge_bounds(edge), a[edge].chord_parameters(t.abs().max(0.1)))));
        if let Ok(mut mesh) = a.mesh(dice.pick(&[1.0, f64::INFINITY, f64::NAN])) {
            mesh.slice_across_x(&[dice.number(), dice.number(), dice.number()]);
        }
        let (axis, neutral_radius, source) = (dice.frame(), dice.number(), Source::default());
        let bend = Bend { axis, extent: dice.range(), angle: dice.number() / 5.0, neutral_radius, source };
        let bent = a.bent(&[bend], at).inspect(|(_, folding)| drop(folding.motions([at]))).map(|(solid, _)| solid);
        let made = [Csg::from(&a).minus(&b).evaluate(), a.wrapped(&Wrap { flat: axis, neutral_radius }), bent];
        prop_assert!(made.iter().flatten().all(|solid| solid.validate().is_ok()));
        let _ = a.clone().pierce(&[Bore { frame: axis, contour: dice.contour(), heights: dice.range(), source }]);
    }
}
