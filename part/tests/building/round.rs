use crate::*;
use steelkern_brep::Locator;
use steelkern_kernel::Point3;
use steelkern_part::Hole;

const GIRTH: f64 = 100.0 * PI;
const ANNULUS: f64 = PI * (2500.0 - 2025.0);

/// 500 long and 100 across; a tube has a wall of 5.
fn round(family: Family) -> Part {
    Part::new(Stock::profile(family, 500.0, [100.0, 100.0, 5.0, 5.0, 0.0]))
}

fn half_chord(radius: f64, offset: f64) -> f64 {
    (radius * radius - offset * offset).sqrt()
}

#[test]
fn mitres_take_a_wedge_as_long_as_the_radius() {
    for (family, area) in [(Family::RoundTube, ANNULUS), (Family::RoundBar, 2500.0 * PI)] {
        let mut part = round(family);
        (part.stock.mitres[0].web, part.stock.mitres[1].flange) = (45.0, -45.0);
        assert_volume(&part, 400.0 * area);
    }
}

#[test]
fn a_radial_hole_passes_one_wall_of_a_tube_and_all_of_a_bar() {
    let (mut tube, mut bar) = (round(Family::RoundTube), round(Family::RoundBar));
    [&mut tube, &mut bar]
        .into_iter()
        .for_each(|part| part.holes.push(Hole::new(View::Front, 250.0, GIRTH / 4.0, 20.0)));
    let built = assert_volume(
        &tube,
        500.0 * ANNULUS - over_disc(0.0, 10.0, |y| half_chord(50.0, y) - half_chord(45.0, y)),
    );
    // A quarter of the way round from the rear is the bottom.
    assert_eq!(
        [2.0, 98.0].map(|y| Locator::new(&built.solid).contains(Point3::new(250.0, y, 50.0))),
        [false, true]
    );
    assert_volume(&bar, 1_250_000.0 * PI - over_disc(0.0, 10.0, |y| 2.0 * half_chord(50.0, y)));
}

#[test]
fn any_other_view_makes_all_holes_projected() {
    let mut tube = round(Family::RoundTube);
    tube.holes = vec![Hole::new(View::Top, 100.0, 50.0, 20.0), Hole::new(View::Front, 300.0, 60.0, 20.0)];
    let wall = |y: f64| half_chord(50.0, y) - half_chord(45.0, y);
    assert_volume(&tube, 500.0 * ANNULUS - over_disc(0.0, 10.0, wall) - over_disc(10.0, 10.0, wall));
}

/// A pattern whose end is a V, 40 deep.
fn notched(girth: f64) -> Vec<Corner> {
    corners(&[(0.0, 0.0), (500.0, 0.0), (460.0, girth / 2.0), (500.0, girth), (0.0, girth)])
}

#[test]
fn an_unrolled_outline_is_cut_along_the_radius_and_its_seam_is_no_cut() {
    for (family, area) in [(Family::RoundTube, ANNULUS), (Family::RoundBar, 2500.0 * PI)] {
        let mut part = round(family);
        part.outlines.push(Outline::new(View::Front, notched(314.16)));
        assert_eq!(planes(&assert_volume(&part, 480.0 * area)), 1);
    }
}

#[test]
fn a_bevel_on_a_square_end_is_a_cone() {
    let mut tube = round(Family::RoundTube);
    tube.outlines.push(rectangle(View::Front, [0.0, 500.0], [0.0, 314.16]));
    tube.outlines[0].corners[1].bevels.push(steelkern_part::Bevel { angle: 45.0, root: 2.0 });
    let built = assert_volume(&tube, 500.0 * ANNULUS - 4.5 * 2.0 * PI * 49.0);
    assert_eq!(count(&built, |surface| matches!(surface, Surface::Cone { .. })), 2);
}

#[test]
fn a_cut_out_may_straddle_the_seam() {
    for y in [100.0, -15.0] {
        let mut tube = round(Family::RoundTube);
        tube.cutouts.push(rectangle(View::Front, [100.0, 180.0], [y, y + 30.0]));
        assert_volume(&tube, ANNULUS * (500.0 - 80.0 * 30.0 / GIRTH));
    }
}

#[test]
fn a_flat_pattern_is_rolled_on_request_unless_it_is_named_a_plate() {
    let mut pattern = Part::new(Stock::plate(500.0, GIRTH, 5.0));
    pattern.outlines.push(Outline::new(View::Front, notched(GIRTH)));
    pattern.stock.name = "PIPE100".into();
    assert_volume(&pattern, 480.0 * GIRTH * 5.0);
    pattern.outlines[0].corners[1].at.y = -1.5;
    assert_built(&built_with(&pattern, |options| options.roll = true), 480.0 * ANNULUS);
    pattern.stock.name = "PL5".into();
    assert!(says(&built_with(&pattern, |options| options.roll = true), "not rolled"));
}
