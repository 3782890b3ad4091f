use crate::*;
use steelkern_part::{Bevel, BevelStation};

/// The plate with these bevels on its bottom edge.
fn bevelled(bevels: &[(f64, f64)]) -> Part {
    let mut outline = rectangle(View::Front, [0.0, 200.0], [0.0, 100.0]).corners;
    outline[0].bevels = bevels.iter().map(|&(angle, root)| Bevel { angle, root }).collect();
    plate(outline)
}

fn all_round(outline: Vec<Corner>, angle: f64, root: f64) -> Vec<Corner> {
    outline.into_iter().map(|corner| corner.with_bevel(angle, root)).collect()
}

#[test]
fn single_full_double_and_compound_bevels() {
    assert_eq!(planes(&assert_volume(&bevelled(&[(45.0, 4.0)]), PLATE - 200.0 * 18.0)), 7);
    assert_eq!(planes(&assert_volume(&bevelled(&[(-45.0, 10.0)]), PLATE - 200.0 * 50.0)), 6);
    assert_volume(&bevelled(&[(-45.0, 4.0), (45.0, 6.0)]), PLATE - 200.0 * 16.0);
    // The steeper of the upper two overtakes the other at a height of 8, and adds a triangle.
    let steep = 2_f64.atan().to_degrees();
    assert_eq!(
        planes(&assert_volume(
            &bevelled(&[(-45.0, 2.0), (45.0, 4.0), (steep, 6.0)]),
            PLATE - 200.0 * (2.0 + 18.0 + 2.0)
        )),
        9
    );
}

#[test]
fn the_root_is_measured_from_the_far_side_of_the_view() {
    let mut part = bevelled(&[(45.0, 4.0)]);
    let front = built(&part).solid.mass_properties().centroid.z;
    part.outlines[0].view = View::Rear;
    approx::assert_relative_eq!(
        built(&part).solid.mass_properties().centroid.z,
        10.0 - front,
        epsilon = 1e-9
    );
    assert!(front < 5.0);
}

#[test]
fn sides_extend_until_they_meet_at_convex_and_reflex_corners() {
    let ell =
        corners(&[(0.0, 0.0), (200.0, 0.0), (200.0, 50.0), (100.0, 50.0), (100.0, 100.0), (0.0, 100.0)]);
    // A right-angled outline set back by s loses 600 s − 4 s².
    for root in [4.0, 0.0] {
        let depth: f64 = 10.0 - root;
        assert_volume(
            &plate(all_round(ell.clone(), 45.0, root)),
            150_000.0 - 300.0 * depth.powi(2) + 4.0 * depth.powi(3) / 3.0,
        );
    }
}

#[test]
fn a_bevel_on_an_arc_is_a_cone() {
    let mut part = plate(Vec::new());
    let circle = vec![Corner::new(80.0, 50.0).with_radius(20.0), Corner::new(120.0, 50.0).with_radius(20.0)];
    part.cutouts.push(Outline::new(View::Front, all_round(circle, 45.0, 4.0)));
    let built = assert_volume(&part, PLATE - PI * (4.0 * 400.0 + 2.0 * (400.0 + 520.0 + 676.0)));
    assert_eq!(count(&built, |surface| matches!(surface, Surface::Cone { .. })), 2);
}

#[test]
fn a_bevel_deeper_than_a_corners_radius_runs_out_in_a_sharp_edge() {
    let mut outline = corners(&[(0.0, 0.0), (200.0, 0.0), (200.0, 96.0), (196.0, 100.0), (0.0, 100.0)]);
    outline[2].radius = 4.0;
    let area = |s: f64| (200.0 - 2.0 * s) * (100.0 - 2.0 * s) - fillet((4.0 - s).max(0.0));
    assert_volume(
        &plate(all_round(outline, 45.0, 0.0)),
        integral(0.0, 4.0, area) + integral(4.0, 10.0, area),
    );
}

#[test]
fn a_rounded_arc_at_a_corner_whose_bevel_passes_its_centre() {
    // Turned by 30° and rounded to hundredths, so that the centre misses both neighbours.
    let mut part = plate(Vec::new());
    let mut opening = corners(&[
        (60.0, 10.0),
        (120.62, 45.0),
        (127.94, 52.32),
        (110.44, 82.63),
        (103.61, 84.46),
        (35.0, 44.85),
    ]);
    opening[3].radius = -5.0;
    opening[2..4].iter_mut().for_each(|corner| corner.bevels.push(Bevel { angle: -45.0, root: 6.0 }));
    part.cutouts.push(Outline::new(View::Front, opening));
    assert_eq!(count(&built(&part), |surface| matches!(surface, Surface::Patch(_))), 0);
}

#[test]
fn a_flat_corner_gets_a_step() {
    let mut outline = corners(&[(0.0, 0.0), (120.0, 0.0), (200.0, 0.0), (200.0, 100.0), (0.0, 100.0)]);
    outline[0].bevels.push(Bevel { angle: 45.0, root: 4.0 });
    assert_eq!(planes(&assert_volume(&plate(outline), PLATE - 120.0 * 18.0)), 8);
}

fn varying(stations: &[(f64, f64, f64)]) -> Part {
    let mut part = bevelled(&[]);
    let station = |&(percent, angle, root)| BevelStation { percent, bevels: vec![Bevel { angle, root }] };
    part.outlines[0].corners[0].stations = stations.iter().map(station).collect();
    part
}

#[test]
fn a_varying_bevel_is_one_ruled_face_with_angle_and_root_linear() {
    for [(a0, y0), (a1, y1)] in [
        [(20.0, 2.0), (45.0, 5.0)],
        [(0.0, 3.0), (40.0, 3.0)],
        [(10.0, 0.0), (45.0, 0.0)],
        [(0.0, 0.0), (30.0, 0.0)],
    ] {
        let wedge =
            |s: f64| (10.0 - y0 - (y1 - y0) * s).powi(2) * f64::to_radians(a0 + (a1 - a0) * s).tan() / 2.0;
        let built = assert_volume(
            &varying(&[(0.0, a0, y0), (100.0, a1, y1)]),
            PLATE - 200.0 * integral(0.0, 1.0, wedge),
        );
        assert_eq!(count(&built, |surface| matches!(surface, Surface::Patch(patch) if patch.is_ruled())), 1);
    }
}

#[test]
fn a_varying_bevel_may_have_more_stations_and_change_sides() {
    let rising =
        |depth: f64, top: f64| depth * depth / 2.0 * integral(0.0, 1.0, |s| (top * s).to_radians().tan());
    assert_volume(
        &varying(&[(0.0, 0.0, 4.0), (50.0, 30.0, 4.0), (100.0, 0.0, 4.0)]),
        PLATE - 200.0 * rising(6.0, 30.0),
    );
    assert_volume(
        &varying(&[(0.0, -30.0, 4.0), (100.0, 30.0, 4.0)]),
        PLATE - 100.0 * (rising(4.0, 30.0) + rising(6.0, 30.0)),
    );
    let built = assert_volume(&varying(&[(25.0, 45.0, 4.0), (75.0, 45.0, 4.0)]), PLATE - 200.0 * 18.0);
    assert_eq!((planes(&built), built.solid.faces().len()), (7, 7));
}

#[test]
fn a_varying_bevel_on_an_arc() {
    let mut outline = corners(&[(0.0, 0.0), (200.0, 0.0), (200.0, 60.0), (160.0, 100.0), (0.0, 100.0)]);
    outline[2].radius = 40.0;
    outline[2].stations = [(0.0, 20.0), (100.0, 40.0)]
        .map(|(percent, angle)| BevelStation { percent, bevels: vec![Bevel { angle, root: 4.0 }] })
        .into();
    // Pappus: each triangle's centroid is a third of its setback inside the arc.
    let wedge = |s: f64| {
        let setback = 6.0 * (20.0 + 20.0 * s).to_radians().tan();
        3.0 * setback * (40.0 - setback / 3.0)
    };
    assert_volume(&plate(outline), PLATE - 10.0 * fillet(40.0) - PI / 2.0 * integral(0.0, 1.0, wedge));
}
