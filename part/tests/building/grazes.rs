//! Features that meet within a few thousandths of a millimetre, as a file's rounding leaves them.

use crate::*;
use steelkern_part::{Hole, HoleKind, Slot};

/// A corner, the radius of the edge from it, and that edge's bevel.
fn bevelled(x: f64, y: f64, radius: f64, angle: f64, root: f64) -> Corner {
    Corner::new(x, y).with_radius(radius).with_bevel(angle, root)
}

fn with_cutout(thickness: f64, view: View, corners: Vec<Corner>) -> Part {
    let mut part = Part::new(Stock::plate(300.0, 200.0, thickness));
    part.cutouts.push(Outline::new(view, corners));
    part
}

#[test]
fn a_bevelled_corner_of_a_cutout_on_the_outline() {
    let mut rim = vec![bevelled(110.0, 7.32, -20.0, 45.0, 0.0), bevelled(137.32, 0.0, 0.0, 45.0, 0.0)];
    rim.extend(corners(&[(180.62, 25.0), (150.62, 76.96), (94.33, 44.46)]));
    rim.push(bevelled(92.5, 37.63, 0.0, 45.0, 0.0));
    assert_mesh_agrees(&built(&with_cutout(10.0, View::Rear, rim)));
}

#[test]
fn a_speck_of_a_cone_is_not_inside_out() {
    let mut rim = vec![bevelled(110.0, 7.32, 20.0, -45.0, 20.0)];
    rim.extend(corners(&[(137.32, 0.0), (180.62, 25.0), (167.94, 86.96), (94.33, 44.46), (92.5, 37.63)]));
    let mut part = with_cutout(20.0, View::Front, rim);
    part.holes.push(Hole::new(View::Front, 100.0, 10.0, 20.0));
    assert_mesh_agrees(&built(&part));
}

#[test]
fn a_bevel_that_is_tangent_to_its_neighbour_for_a_thousandth() {
    let mut rim = corners(&[(115.0, 78.66), (128.66, 75.0)]);
    rim.extend(
        [(180.62, 105.0, 20.0), (187.94, 132.32, 0.0), (177.94, 149.64, 0.0)]
            .map(|(x, y, radius)| bevelled(x, y, radius, -45.0, 20.0)),
    );
    rim.extend(corners(&[(150.62, 156.96), (100.0, 104.64)]));
    assert_mesh_agrees(&built(&with_cutout(20.0, View::Front, rim)));
}

#[test]
fn a_bevel_whose_edge_is_used_up_just_beyond_the_plate() {
    let mut rim = corners(&[
        (0.0, 0.0),
        (417.09, 53.43),
        (392.95, 241.89),
        (381.76, 250.54),
        (-5.58, 200.92),
        (-4.3, 191.0),
    ]);
    (rim[2].radius, rim[5].radius) = (-10.0, -10.0);
    rim.extend([bevelled(-12.95, 179.81, 0.0, -45.0, 8.0), bevelled(-22.87, 178.54, 0.0, -45.0, 10.0)]);
    let built = built(&plate(rim));
    assert_mesh_agrees(&built);
    // From OpenCASCADE's booleans.
    approx::assert_relative_eq!(built.solid.mass_properties().volume, 827_344.65, max_relative = 1e-6);
}

#[test]
fn a_double_bevel_whose_parallel_ends_close_up() {
    let rim = vec![
        Corner::new(0.0, 0.0),
        bevelled(417.09, 53.43, 0.0, 45.0, 0.0),
        bevelled(389.14, 271.65, 0.0, -30.0, 10.0).with_bevel(30.0, 10.0),
        bevelled(369.3, 269.11, 0.0, -45.0, 20.0),
        Corner::new(366.76, 288.94),
        Corner::new(-26.68, 208.3),
    ];
    let mut part = plate(rim);
    part.stock.web_thickness = 20.0;
    // Each level is the polygon of the sides as set back there. Its area is quadratic in each half of the thickness.
    assert_volume(&part, 1_841_182.655);
}

#[test]
fn a_hole_and_a_slot_that_touch_a_thousandth_from_a_fillet() {
    let mut channel = Part::new(Stock::profile(Family::U, 1100.0, [254.0, 69.6, 11.07, 9.63, 14.29]));
    channel.holes =
        vec![Hole::new(View::Front, 1000.0, 13.07, 10.0), Hole::new(View::Bottom, 1000.0, 16.63, 10.0)];
    channel.holes[1].slot = Some(Slot { width: 8.0, height: 12.0, angle: 90.0 });
    assert_mesh_agrees(&built(&channel));
}

#[test]
fn holes_that_are_opposite_within_rounding_share_an_axis() {
    // Half the girth is 94.719.
    for from in [0.0, 20.0] {
        let mut bar = Part::new(Stock::profile(Family::RoundBar, 100.0, [60.3, 60.3, 0.0, 0.0, 0.0]));
        bar.holes = [from, from + 94.72].map(|y| Hole::new(View::Front, 50.0, y, 20.0)).into();
        let hole = over_disc(0.0, 10.0, |y| 2.0 * (30.15 * 30.15 - y * y).sqrt());
        assert_volume(&bar, 100.0 * PI * 30.15 * 30.15 - hole);
    }
}

#[test]
fn a_countersink_on_the_line_where_the_halves_of_a_tube_join() {
    let mut tube = Part::new(Stock::profile(Family::RoundTube, 100.0, [60.3, 60.3, 4.0, 4.0, 0.0]));
    let mut rim = corners(&[
        (0.0, 0.0),
        (92.0, 0.0),
        (100.0, 47.36),
        (92.0, 94.72),
        (100.0, 142.08),
        (92.0, 189.44),
        (0.0, 189.44),
    ]);
    rim[3] = bevelled(92.0, 94.72, 0.0, 30.0, 1.0);
    tube.outlines.push(Outline::new(View::Front, rim));
    tube.holes.push(Hole::new(View::Front, 92.08, 94.72, 22.0));
    (tube.holes[0].kind, tube.holes[0].depth) = (HoleKind::Sink { angle: 118.0 }, 3.0);
    assert_mesh_agrees(&built(&tube));
}
