//! With the neutral layer in the middle, bending keeps the volume of whatever is square to the sheet.

use crate::*;
use approx::assert_relative_eq;
use steelkern_kernel::{Point2, Point3};
use steelkern_part::{Bend, Hole, HoleKind, KFactor};

fn across(x: f64, angle: f64, radius: Option<f64>) -> Bend {
    Bend::new([Point2::new(x, 0.0), Point2::new(x, 100.0)], angle, radius)
}

fn bent(bends: impl IntoIterator<Item = Bend>) -> Part {
    let mut part = plate(Vec::new());
    part.bends.extend(bends);
    part
}

#[test]
fn a_right_angle_stands_up_from_the_middle_of_its_zone() {
    let built = assert_volume(&bent([across(120.0, 90.0, Some(15.0))]), PLATE);
    // The zone is 10π wide.
    assert_relative_eq!(
        built.solid.bounds().max,
        Point3::new(120.0 - 5.0 * PI + 25.0, 100.0, 25.0 + 80.0 - 5.0 * PI),
        epsilon = 1e-9
    );
    assert_eq!((planes(&built), built.solid.faces().len()), (12, 14));
}

#[test]
fn a_hat_of_four_bends_with_and_without_radius() {
    let mut hat = Part::new(Stock::plate(330.0, 100.0, 3.0));
    hat.bends = vec![
        across(25.0, -90.0, Some(15.0)),
        across(105.0, 90.0, Some(15.0)),
        across(225.0, 90.0, None),
        across(305.0, -90.0, None),
    ];
    let built = assert_volume(&hat, 99_000.0);
    assert_eq!(count(&built, |surface| matches!(surface, Surface::Cylinder { .. })), 6);
    let (round, sharp) = (16.5 * PI / 2.0, 1.5 * PI / 2.0);
    let span = (25.0 - round / 2.0) + 33.0 + (120.0 - (round + sharp) / 2.0) + 3.0 + (25.0 - sharp / 2.0);
    assert_relative_eq!(built.solid.bounds().size().x, span, epsilon = 1e-9);
}

#[test]
fn the_k_factor_sets_how_much_of_the_blank_a_bend_uses() {
    let part = bent([across(120.0, -90.0, None)]);
    for (factor, k) in [(KFactor::Fixed(0.33), 0.33), (KFactor::Din6935, (0.65 + 0.5 * 2_f64.log10()) / 2.0)]
    {
        let built =
            built_with(&part, |options| (options.k_factor, options.bend_radius) = (factor, Some(20.0)));
        assert_built(&built, PLATE + 1000.0 * PI / 2.0 * 10.0 * (0.5 - k));
    }
    assert_eq!(
        built_with(&part, |options| options.flat = true).solid.bounds().max,
        Point3::new(200.0, 100.0, 10.0)
    );
}

#[test]
fn holes_deform_with_a_skew_bend() {
    for (x, radius) in [(110.0, Some(12.0)), (104.0, Some(12.0)), (104.0, None), (110.0, None), (90.0, None)]
    {
        let mut part = bent([Bend::new([Point2::new(100.0, 0.0), Point2::new(120.0, 100.0)], 75.0, radius)]);
        part.holes.push(Hole::new(View::Front, x, 50.0, 20.0));
        let built = built(&part);
        built.mesh(0.05, false).unwrap();
        assert_relative_eq!(built.solid.mass_properties().volume, PLATE - 1000.0 * PI, max_relative = 1e-7);
    }
}

#[test]
fn a_bevel_that_crosses_a_zone_becomes_a_cone() {
    let mut part = bent([across(100.0, 90.0, Some(10.0))]);
    part.outlines.push(rectangle(View::Front, [0.0, 200.0], [0.0, 100.0]));
    part.outlines[0].corners[0].bevels.push(steelkern_part::Bevel { angle: 45.0, root: 4.0 });
    // The wedge's centroid is 2 from the inside, so 3 nearer the axis than the neutral layer.
    let built = assert_volume(&part, PLATE - 18.0 * (200.0 - 3.0 * PI / 2.0));
    assert_eq!(count(&built, |surface| matches!(surface, Surface::Cone { .. })), 1);
}

#[test]
fn a_countersink_in_a_zone_is_stretched_as_its_layers_are() {
    // Its tip is in the zone, or beside it; on the inside of a sharp bend, or the outside; or it has a floor.
    for (angle, radius, offset, depth) in [
        (3.7, Some(8.0), 0.0, 6.0),
        (-12.5, Some(4.0), 0.55, 6.0),
        (-12.5, None, 0.0, 6.0),
        (45.0, None, -0.11, 6.0),
        (90.0, None, 2.22, 2.0),
        (170.0, None, 6.5, 1.5_f64),
    ] {
        let mut part = bent([across(100.0, angle, radius)]);
        part.holes.push(Hole::new(View::Front, 100.0 + offset, 50.0, 14.0));
        (part.holes[0].kind, part.holes[0].depth) = (HoleKind::Sink { angle: 118.0 }, depth);
        let (neutral, taper) = (radius.unwrap_or(0.0) + 5.0, 59_f64.to_radians().tan());
        let half_zone = angle.abs().to_radians() * neutral / 2.0;
        let layer = |below: f64| {
            let r = (7.0 - below * taper).max(f64::MIN_POSITIVE);
            let up_to = |x: f64| (x / r).clamp(-1.0, 1.0).asin();
            let area_to = |x: f64| r * r * (up_to(x) + (2.0 * up_to(x)).sin() / 2.0);
            let in_zone = area_to(half_zone - offset) - area_to(-half_zone - offset);
            PI * r * r + in_zone * (below - 5.0) * angle.signum() / neutral
        };
        assert_volume(&part, PLATE - integral(0.0, depth.min(7.0 / taper), layer));
    }
}

fn tray(margin: f64) -> Part {
    let cross = [
        (40.0, 0.0),
        (160.0, 0.0),
        (160.0, 40.0),
        (200.0, 40.0),
        (200.0, 160.0),
        (160.0, 160.0),
        (160.0, 200.0),
        (40.0, 200.0),
        (40.0, 160.0),
        (0.0, 160.0),
        (0.0, 40.0),
        (40.0, 40.0),
    ];
    let mut part = Part::new(Stock::plate(200.0, 200.0, 2.0));
    part.outlines.push(Outline::new(View::Front, corners(&cross)));
    for at in [40.0 - margin, 160.0 + margin] {
        let lines = [
            [Point2::new(at, 90.0), Point2::new(at, 110.0)],
            [Point2::new(40.0, at), Point2::new(160.0, at)],
        ];
        part.bends.extend(lines.map(|points| Bend::new(points, 90.0, Some(3.0))));
    }
    part
}

#[test]
fn a_tray_has_flanges_on_four_sides() {
    for margin in [5.0, PI] {
        let built = assert_volume(&tray(margin), 2.0 * (40_000.0 - 6400.0));
        let mut size: Vec<f64> = built.solid.bounds().size().iter().copied().collect();
        size.sort_by(f64::total_cmp);
        assert_relative_eq!(size[0], 45.0 - margin - PI, epsilon = 1e-9);
        assert_relative_eq!(size[2], 130.0 + 2.0 * (margin - PI), epsilon = 1e-9);
    }
    assert!(build(&tray(0.0), &BuildOptions::default()).unwrap_err().message.contains("runs into another"));
}

#[test]
fn a_bend_takes_only_the_arm_that_its_points_touch() {
    let fork = corners(&[
        (0.0, 0.0),
        (200.0, 0.0),
        (200.0, 30.0),
        (50.0, 30.0),
        (50.0, 70.0),
        (200.0, 70.0),
        (200.0, 100.0),
        (0.0, 100.0),
    ]);
    let mut part = plate(fork);
    part.bends.push(Bend::new([Point2::new(120.0, 10.0), Point2::new(120.0, 20.0)], 90.0, Some(5.0)));
    let bounds = assert_volume(&part, 140_000.0).solid.bounds();
    assert!(bounds.max.x == 200.0 && bounds.max.z > 80.0);
}
