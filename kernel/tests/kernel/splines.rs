use approx::assert_relative_eq;
use std::f64::consts::PI;
use steelkern_kernel::{Curve, Frame, Patch, Point3, Spline, Surface, Wrap, cubic};

fn helix(t: f64) -> Point3 {
    Point3::new(30.0 * t.cos(), 30.0 * t.sin(), 4.0 * t)
}

#[test]
fn a_spline_follows_a_helix_and_finds_its_points_again() {
    let (curve, range) = Curve::from_spline(Spline::fit(&[0.0, 9.0], helix).unwrap());
    for t in (0..90).map(|i| f64::from(i) / 10.0) {
        assert_relative_eq!(curve.point(t), helix(t), epsilon = 1e-8);
        assert_relative_eq!(curve.parameter(helix(t), range), t, epsilon = 1e-8);
    }
    assert_relative_eq!(curve.bounds(range).min, Point3::new(-30.0, -30.0, 0.0), epsilon = 1e-8);
}

#[test]
fn a_corner_is_refused_and_a_straight_spline_is_a_line() {
    assert!(Spline::fit(&[-1.0, 2.0], |t| Point3::new(t, t.abs(), 0.0)).is_none());
    let straight = Spline::fit(&[1.0, 2.0], |t| Point3::new(t * t, 0.0, 0.0)).unwrap();
    assert!(
        matches!(Curve::from_spline(straight), (Curve::Line { .. }, [_, length]) if (length - 3.0).abs() < 1e-12)
    );
}

#[test]
fn a_helicoid_is_ruled_and_gives_distances_along_its_normal() {
    let patch = Patch::fit(&[0.0, 2.0], |u, v| {
        Point3::new((20.0 + 5.0 * v) * u.cos(), (20.0 + 5.0 * v) * u.sin(), 4.0 * u)
    })
    .unwrap();
    assert!(patch.is_ruled());
    let (on, along_u, along_v) = patch.evaluate(1.3, 0.4);
    let off = on + along_u.cross(&along_v).normalize() * 0.5;
    assert_relative_eq!(Surface::Patch(patch.into()).signed_distance(off), 0.5, epsilon = 1e-9);
}

#[test]
fn a_quarter_of_the_neutral_circle_turns_a_right_angle() {
    let wrap = Wrap { flat: Frame::WORLD, neutral_radius: 10.0 };
    let flat = Point3::new(3.0, 5.0 * PI, -12.0);
    assert_relative_eq!(wrap.point(flat), Point3::new(3.0, 12.0, 0.0), epsilon = 1e-12);
    assert_relative_eq!(wrap.motion(flat.y).point(flat), wrap.point(flat), epsilon = 1e-12);
}

#[test]
fn a_cubic_copy_keeps_its_deviation_between_the_places_that_it_checks() {
    let (curve, range) = Curve::from_spline(Spline::fit(&[0.0, 1.0, 5.0], helix).unwrap());
    for deviation in [1e-2, 1e-5, 1e-7] {
        let (knots, poles) = cubic::curve(&curve, range, deviation);
        let (values, last) = (&knots.values, knots.values.len() - 1);
        // At a double knot, the curve divides the side between two poles as the knot divides its two spans.
        let at_knot = |i: usize| match i {
            0 => poles[0],
            _ if i == last => poles[2 * last + 1],
            _ => poles[2 * i]
                .lerp(&poles[2 * i + 1], (values[i] - values[i - 1]) / (values[i + 1] - values[i - 1])),
        };
        assert_relative_eq!(at_knot(last), helix(5.0), epsilon = 1e-8);
        for (i, s) in (0..last).flat_map(|i| (0..20).map(move |k| (i, f64::from(k) / 20.0))) {
            let [a, b, c, d] = [at_knot(i), poles[2 * i + 1], poles[2 * i + 2], at_knot(i + 1)];
            let middle = b.lerp(&c, s);
            let point = a.lerp(&b, s).lerp(&middle, s).lerp(&middle.lerp(&c.lerp(&d, s), s), s);
            // Across a helix: outward, and square to its pitch.
            let lift = point.z - 4.0 * point.y.atan2(point.x).rem_euclid(2.0 * PI);
            let miss = (point.coords.xy().norm() - 30.0).hypot(lift * 30.0 / 30_f64.hypot(4.0));
            assert!(i == 0 && s == 0.0 || miss <= deviation, "{miss} for {deviation}");
        }
    }
}
