use approx::assert_relative_eq;
use proptest::prelude::*;
use std::f64::consts::PI;
use steelkern_kernel::strategies::{contour, frame, seeded};
use steelkern_kernel::{Bounds, Contour, Curve, Point2, Point3, Segment, Vector2, sin_cos_degrees};

#[test]
fn a_positive_radius_is_the_short_counter_clockwise_arc() {
    let arc = Segment::with_radius(Point2::new(10.0, 0.0), Point2::new(0.0, 10.0), 10.0, 0.0).unwrap();
    assert_relative_eq!(arc.centre().unwrap(), Point2::origin(), epsilon = 1e-12);
    assert_relative_eq!(arc.sweep(), PI / 2.0, epsilon = 1e-12);
    let other = Segment::with_radius(arc.start, arc.end, -10.0, 0.0).unwrap();
    assert_relative_eq!(other.centre().unwrap(), Point2::new(10.0, 10.0), epsilon = 1e-12);
}

#[test]
fn a_radius_within_rounding_of_half_the_chord_is_a_half_circle() {
    let arc = |radius| Segment::with_radius(Point2::origin(), Point2::new(20.01, 0.0), radius, 0.0075);
    assert_eq!(arc(10.0).unwrap().sweep(), PI);
    assert_eq!(arc(-10.01).unwrap().sweep(), -PI);
    assert_eq!(arc(9.99).unwrap_err().half_chord, 10.005);
}

#[test]
fn right_angles_are_exact() {
    assert_eq!(
        [90.0, 180.0, -90.0, 720.0].map(sin_cos_degrees),
        [(1.0, 0.0), (0.0, -1.0), (-1.0, 0.0), (0.0, 1.0)]
    );
}

#[test]
fn a_rounded_rectangle_has_its_closed_form_area() {
    let slot = Contour::slot(Point2::new(3.0, 4.0), Vector2::new(0.6, 0.8), Vector2::new(30.0, -12.0), 5.0);
    assert_relative_eq!(slot.signed_area(), 40.0 * 22.0 - (4.0 - PI) * 25.0, max_relative = 1e-13);
    assert_relative_eq!(slot.perimeter(), 2.0 * 42.0 + 10.0 * PI, max_relative = 1e-13);
}

#[test]
fn the_centre_of_a_circle_is_inside_although_it_lies_on_both_chords() {
    assert!(Contour::circle(Point2::new(5.0, 5.0), 3.0).contains(Point2::new(5.0, 5.0)));
    assert!(
        Contour::slot(Point2::origin(), Vector2::y(), Vector2::zeros(), 3.0)
            .reversed()
            .contains(Point2::origin())
    );
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn area_and_inside_ignore_winding_and_start(contour in contour(), start in 0..16_usize, x in -40.0..40.0, y in -40.0..40.0) {
        let mut other = contour.reversed();
        other.segments.rotate_left(start % contour.segments.len());
        prop_assert!((other.signed_area() + contour.signed_area()).abs() < 1e-9);
        prop_assert_eq!(other.contains(Point2::new(x, y)), contour.contains(Point2::new(x, y)));
    }

    #[test]
    fn chords_add_up_to_the_area(contour in contour()) {
        let rows = (0..1200).map(|i| Point2::new(0.0, -60.0 + 0.1 * (f64::from(i) + 0.5)));
        let area: f64 = rows.flat_map(|origin| contour.chords(origin, Vector2::x())).map(|[from, to]| 0.1 * (to - from)).sum();
        prop_assert!((area - contour.signed_area()).abs() < 0.01 * contour.perimeter());
    }

    #[test]
    fn a_frames_inverse_undoes_it(frame in frame(1000.0), point in [-99.0..99.0, -99.0..99.0, -99.0..99.0]) {
        let point = Point3::from(point);
        prop_assert!((frame.inverse().point(frame.point(point)) - point).norm() < 1e-10);
    }

    #[test]
    fn the_box_of_an_arc_is_that_of_its_points(place in frame(100.0), from in -7.0..7.0_f64, sweep in -6.2..6.2_f64) {
        let angles = || (0..=2000).map(|i| from + sweep * f64::from(i) / 2000.0);
        let is_near = |a: Bounds, b: Bounds| (a.min - b.min).norm() + (a.max - b.max).norm() < 1e-3;
        let on_circle = |angle: f64| Point2::new(3.0 + 20.0 * angle.cos(), 20.0 * angle.sin());
        let arc = Segment::arc(on_circle(from), on_circle(from + sweep), Point2::new(3.0, 0.0), sweep);
        let points = angles().map(on_circle).map(|point| Point3::new(point.x, point.y, 0.0));
        prop_assert!(is_near(arc.bounds(), Bounds::around(points)));

        let ellipse = Curve::Ellipse { frame: place, major: 30.0, minor: 8.0 };
        let points = angles().map(|angle| place.point(Point3::new(30.0 * angle.cos(), 8.0 * angle.sin(), 0.0)));
        let range = [from.min(from + sweep), from.max(from + sweep)];
        prop_assert!(is_near(ellipse.bounds(range), Bounds::around(points)));
    }
}
