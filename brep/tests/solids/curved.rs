//! Curved faces that cross each other.

use crate::*;
use std::f64::consts::PI;

fn common(a: Solid, b: Solid) -> Solid {
    Csg::from(a).intersect(b).evaluate().unwrap()
}

fn along_x(radius: f64) -> Solid {
    rod([-30.0, 0.0, 0.0], Vector3::x(), radius, 60.0)
}

fn along_z(y: f64, radius: f64) -> Solid {
    rod([0.0, y, -30.0], Vector3::z(), radius, 60.0)
}

/// The volume common to `along_x(big)` and `along_z(y, small)`, slice by slice in y.
fn slices(big: f64, y: f64, small: f64) -> f64 {
    let (low, high) = ((y - small).max(-big), (y + small).min(big));
    let half_chord = |radius: f64, offset: f64| (radius * radius - offset * offset).max(0.0).sqrt();
    integral(0.0, PI, |angle| {
        let at = (low + high) / 2.0 - (high - low) / 2.0 * angle.cos();
        2.0 * (high - low) * angle.sin() * half_chord(big, at) * half_chord(small, at - y)
    })
}

#[test]
fn equal_cylinders_share_a_steinmetz_solid() {
    assert_volume(&common(along_x(10.0), along_z(0.0, 10.0)), 16_000.0 / 3.0);
}

#[test]
fn a_cross_hole_may_be_central_offset_tangent_or_break_out() {
    for y in [0.0, 3.0, 6.0, 8.0] {
        assert_volume(&cut(along_x(10.0), [along_z(y, 4.0)]), 6000.0 * PI - slices(10.0, y, 4.0));
    }
}

#[test]
fn a_graze_that_crosses_no_edge_is_found() {
    let tilt = Frame::from_xy(Point3::origin(), Vector3::x(), Vector3::new(0.0, 1.0, 1.0)).unwrap();
    assert_volume(&common(along_x(10.0).placed(&tilt), along_z(13.9, 4.0)), slices(10.0, 13.9, 4.0));
}

#[test]
fn a_plane_beside_a_cones_axis_cuts_a_hyperbola() {
    let cap = common(
        frustum([0.0; 3], Vector3::z(), [10.0, 0.0], 10.0),
        block([4.0, -20.0, -1.0], [20.0, 20.0, 20.0]),
    );
    // Circular segments of radius r = 4 cosh s, stacked.
    let segment = |r: f64| r * r * (4.0 / r).acos() - 4.0 * (r * r - 16.0).max(0.0).sqrt();
    assert_volume(&cap, integral(0.0, 2.5_f64.acosh(), |s| segment(4.0 * s.cosh()) * 4.0 * s.sinh()));
}

#[test]
fn a_countersink_to_its_apex() {
    let sunk =
        cut(block([0.0; 3], [40.0, 40.0, 10.0]), [frustum([20.0, 20.0, 4.0], Vector3::z(), [0.0, 6.0], 6.0)]);
    assert_volume(&sunk, 16_000.0 - 72.0 * PI);
}
