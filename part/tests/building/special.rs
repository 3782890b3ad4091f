//! Special sections and free planes.

use crate::*;
use steelkern_kernel::{Point3, Vector3};
use steelkern_part::{FreePlane, Hole, SectionContour};

fn special(contours: Vec<SectionContour>) -> Part {
    let mut part = Part::new(Stock::profile(Family::Special, 1000.0, [0.0; 5]));
    part.stock.section = contours;
    part
}

/// A channel beside a box, 200 × 100.
fn channel_and_box() -> Part {
    let outer = corners(&[
        (0.0, 0.0),
        (0.0, 100.0),
        (15.0, 100.0),
        (15.0, 15.0),
        (80.0, 15.0),
        (80.0, 100.0),
        (200.0, 100.0),
        (200.0, 0.0),
    ]);
    let inner = corners(&[(95.0, 15.0), (185.0, 15.0), (185.0, 85.0), (95.0, 85.0)]);
    special(vec![SectionContour::new(false, outer), SectionContour::new(true, inner)])
}

const AREA: f64 = 20_000.0 - 65.0 * 85.0 - 90.0 * 70.0;

#[test]
fn a_section_may_have_hollows_and_arcs() {
    assert_volume(&channel_and_box(), 1000.0 * AREA);
    let disc = |radius: f64| {
        vec![
            Corner::new(50.0 - radius, 50.0).with_radius(radius),
            Corner::new(50.0 + radius, 50.0).with_radius(radius),
        ]
    };
    assert_volume(
        &special(vec![SectionContour::new(false, disc(50.0)), SectionContour::new(true, disc(40.0))]),
        900_000.0 * PI,
    );
}

#[test]
fn a_hole_cuts_what_its_view_meets_first() {
    let mut part = channel_and_box();
    part.holes = vec![
        Hole::new(View::Front, 100.0, 140.0, 20.0),
        Hole::new(View::Front, 200.0, 45.0, 20.0),
        Hole::new(View::Bottom, 300.0, 60.0, 20.0),
    ];
    assert_volume(&part, 1000.0 * AREA - 4500.0 * PI);
}

#[test]
fn a_lone_outline_cuts_right_through_and_several_keep_to_their_walls() {
    let beam = [
        (0.0, 0.0),
        (10.0, 0.0),
        (10.0, 47.0),
        (190.0, 47.0),
        (190.0, 0.0),
        (200.0, 0.0),
        (200.0, 100.0),
        (190.0, 100.0),
        (190.0, 53.0),
        (10.0, 53.0),
        (10.0, 100.0),
        (0.0, 100.0),
    ];
    let mut part = special(vec![SectionContour::new(false, corners(&beam))]);
    part.outlines.push(Outline::new(
        View::Front,
        corners(&[(0.0, 0.0), (1000.0, 0.0), (1000.0, 200.0), (80.0, 200.0), (80.0, 160.0), (0.0, 160.0)]),
    ));
    assert_volume(&part, 3_080_000.0 - 80.0 * 1180.0);
    part.outlines.extend([
        rectangle(View::Top, [80.0, 1000.0], [0.0, 100.0]),
        rectangle(View::Bottom, [0.0, 1000.0], [0.0, 100.0]),
    ]);
    assert_volume(&part, 3_080_000.0 - 80.0 * 1180.0);
}

/// A Z whose web, 4 thick and 150 long, rises along (4, 3); and a plane 9 in front of that web.
fn purlin(tilt: f64) -> Part {
    let zed = corners(&[
        (0.0, 0.0),
        (40.0, 0.0),
        (160.0, 90.0),
        (200.0, 90.0),
        (200.0, 95.0),
        (160.0, 95.0),
        (40.0, 5.0),
        (0.0, 5.0),
    ]);
    let mut part = special(vec![SectionContour::new(false, zed)]);
    let (sin, cos) = (0.75_f64.atan() + tilt).sin_cos();
    let origin = Point3::new(0.0, 40.0, 5.0) + Vector3::new(0.0, -0.6, 0.8) * 9.0;
    part.planes.push(FreePlane::new([
        origin,
        origin + Vector3::x() * 100.0,
        origin + Vector3::new(0.0, cos, sin) * 100.0,
    ]));
    part
}

#[test]
fn features_on_a_free_plane_cut_the_nearest_wall() {
    for tilt in [0.0, 0.02] {
        let mut part = purlin(tilt);
        part.holes.push(Hole::new(View::Plane(0), 900.0, 50.0, 18.0));
        part.cutouts.push(rectangle(View::Plane(0), [100.0, 200.0], [60.0, 90.0]));
        assert_volume(&part, 1_000_000.0 - (81.0 * PI + 3000.0) * 4.0 / tilt.cos());
    }
}

#[test]
fn a_blind_hole_on_a_free_plane_is_measured_from_the_wall() {
    let mut part = purlin(0.0);
    part.holes.push(Hole::new(View::Plane(0), 900.0, 50.0, 18.0));
    part.holes[0].depth = 1.5;
    assert_volume(&part, 1_000_000.0 - 81.0 * PI * 1.5);
}

#[test]
fn an_outline_on_a_free_plane_keeps_only_its_inside_of_that_wall() {
    let mut part = purlin(0.0);
    let notched = [
        (0.0, -50.0),
        (1000.0, -50.0),
        (1000.0, 200.0),
        (0.0, 200.0),
        (0.0, 100.0),
        (60.0, 100.0),
        (60.0, 50.0),
        (0.0, 50.0),
    ];
    part.outlines.push(Outline::new(View::Plane(0), corners(&notched)));
    assert_volume(&part, 1_000_000.0 - 3000.0 * 4.0);
}

#[test]
fn a_free_plane_drills_a_plate_or_a_web_at_a_slant() {
    for (mut part, volume, thickness, z) in
        [(plate(Vec::new()), PLATE, 10.0, 10.0), (bar(Family::I), 1000.0 * i_area(), 6.0, 53.0)]
    {
        let origin = Point3::new(100.0, 50.0, z);
        part.planes.push(FreePlane::new([
            origin,
            origin + Vector3::new(80.0, 0.0, 60.0),
            origin + Vector3::y() * 100.0,
        ]));
        part.holes.push(Hole::new(View::Plane(0), 0.0, 0.0, 12.0));
        assert_volume(&part, volume - 36.0 * PI * thickness / 0.8);
    }
}
