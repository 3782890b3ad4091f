//! The features of parts, as they are read back from their tables.

use crate::{assert_near, built, named, planned, plate};
use std::f64::consts::PI;
use steelkern_io::caq;
use steelkern_kernel::Point2;
use steelkern_part::check::ToleranceClass;
use steelkern_part::inspect::{self, Element, Kind, Plan};
use steelkern_part::{
    Bend, Corner, Family, Hole, HoleKind, LengthTolerance, Outline, Part, Slot, Stock, View,
};

fn table(part: &Part) -> Plan {
    let parsed = caq::read(&caq::write(part, &planned(part)).bytes, None).unwrap();
    assert_eq!(parsed.diagnostics, []);
    assert_eq!((parsed.plan.evaluated().1, parsed.plan.problems()), (vec![], vec![]));
    parsed.plan
}

/// Its origin, its vector and the sizes that it has.
fn numbers(element: &Element) -> impl Iterator<Item = &f64> {
    element.origin.iter().chain(&element.vector).chain(element.sizes.iter().flatten())
}

fn sizes(plan: &Plan, kind: Kind) -> Vec<f64> {
    plan.elements
        .iter()
        .filter(|element| element.kind == kind)
        .filter_map(|element| element.sizes[0])
        .collect()
}

fn slot(view: View, x: f64, y: f64, diameter: f64, [width, height, angle]: [f64; 3]) -> Hole {
    let mut hole = Hole::new(view, x, y, diameter);
    hole.slot = Some(Slot { width, height, angle });
    hole
}

fn beam() -> Part {
    Part::new(Stock::profile(Family::I, 1000.0, [200.0, 100.0, 10.0, 6.0, 12.0]))
}

#[test]
fn holes_start_on_the_surface_that_their_view_shows() {
    let mut part = beam();
    part.holes = vec![
        Hole::new(View::Front, 100.0, 80.0, 18.0),
        Hole::new(View::Rear, 200.0, 80.0, 18.0),
        slot(View::Top, 300.0, 15.0, 10.0, [40.0, 0.0, 10.0]),
        slot(View::Bottom, 400.0, 10.0, 8.0, [5.0, 12.0, 0.0]),
    ];
    let (plan, (sin, cos)) = (table(&part), 10_f64.to_radians().sin_cos());
    let [front, rear, top, bottom] =
        ["HOLE_V1", "HOLE_H1", "HOLE_O1", "HOLE_U1"].map(|name| named(&plan.elements, name));
    assert_near(numbers(front), &[100.0, 80.0, 53.0, 0.0, 0.0, -1.0, 18.0]);
    assert_near(numbers(rear), &[200.0, 80.0, 47.0, 0.0, 0.0, 1.0, 18.0]);
    assert_near(numbers(top), &[300.0 + 20.0 * cos, 200.0, 15.0 + 20.0 * sin, 0.0, -1.0, 0.0, 10.0, 50.0]);
    assert_near(numbers(bottom), &[402.5, 0.0, 16.0, 0.0, 1.0, 0.0, 13.0, 20.0]);
    assert_near(top.second.iter().chain(&bottom.second), &[cos, 0.0, sin, 0.0, 0.0, 1.0]);
    assert_eq!((top.corner_radius, bottom.corner_radius), (None, Some(4.0)));
    let walls =
        [front, rear, top, bottom].map(|hole| (&*plan.sets[hole.set.unwrap()].name, hole.thickness.unwrap()));
    assert_eq!(walls, [("WALL_V", 6.0), ("WALL_V", 6.0), ("WALL_O", 10.0), ("WALL_U", 10.0)]);
    // Edge points are on the web and the flanges, not on their toes.
    let mut edge_points = plan.elements.iter().filter(|element| element.kind == Kind::EdgePoint);
    assert!(edge_points.clone().count() == 12 && edge_points.all(|point| point.thickness.unwrap() <= 10.0));
}

#[test]
fn blind_holes_and_countersinks_have_the_depth_that_is_left() {
    let mut part = plate();
    let mut sink = Hole::new(View::Front, 50.0, 60.0, 30.0);
    (sink.kind, sink.depth) = (HoleKind::Sink { angle: 90.0 }, 8.0);
    part.holes[1].depth = 4.0;
    part.holes.push(sink);
    let round = [(190.0, 100.0), (230.0, 100.0)].map(|(x, y)| Corner::new(x, y).with_radius(20.0));
    part.cutouts.push(Outline::new(View::Front, round.to_vec()));
    let elements = table(&part).elements;
    let holes =
        ["HOLE_V1", "HOLE_V2", "HOLE_V2_FLOOR", "HOLE_V3", "CUTOUT_V1_1"].map(|name| named(&elements, name));
    assert_eq!(
        holes.map(|hole| hole.kind),
        [Kind::Circle, Kind::Cylinder, Kind::Plane, Kind::Cone, Kind::Circle]
    );
    assert_near(numbers(holes[1]), &[350.0, 140.0, 10.0, 0.0, 0.0, -1.0, 20.0, 4.0]);
    assert_near(numbers(holes[2]), &[350.0, 140.0, 6.0, 0.0, 0.0, -1.0]);
    // The cone meets the hole of 20 at a depth of 5.
    assert_near(
        numbers(holes[3]).chain(&holes[3].apex),
        &[50.0, 60.0, 10.0, 0.0, 0.0, -1.0, 90.0, 5.0, 15.0],
    );
    assert_near(numbers(holes[4]), &[210.0, 100.0, 10.0, 0.0, 0.0, -1.0, 40.0]);
}

#[test]
fn mitres_and_bevels_have_their_angles_and_the_length_is_overall() {
    let mut part = beam();
    (part.stock.mitres[0].web, part.stock.mitres[1].flange) = (30.0, -15.0);
    let plan = table(&part);
    assert_near(sizes(&plan, Kind::Angle).iter().chain(&sizes(&plan, Kind::Distance)), &[30.0, 15.0, 1000.0]);

    let mut part = plate();
    let mut corners =
        [(0.0, 0.0), (400.0, 0.0), (400.0, 200.0), (0.0, 200.0)].map(|(x, y)| Corner::new(x, y));
    corners[0] = corners[0].clone().with_bevel(30.0, 2.0);
    part.outlines.push(Outline::new(View::Front, corners.to_vec()));
    assert_near(&sizes(&table(&part), Kind::Angle), &[60.0]);
}

#[test]
fn a_bent_plate_is_measured_bent() {
    let mut part = plate();
    part.bends.push(Bend::new([Point2::new(200.0, 0.0), Point2::new(200.0, 200.0)], 90.0, Some(15.0)));
    // The zone is a quarter turn at a radius of 20, and the axis lies 15 above the top.
    let (plan, half_zone) = (table(&part), 20.0 * PI / 4.0);
    let (inside, height) = (200.0 - half_zone + 15.0, 25.0 + 150.0 - half_zone);
    assert_near(numbers(named(&plan.elements, "HOLE_V2")), &[inside, 140.0, height, 1.0, 0.0, 0.0, 20.0]);
    assert_near(
        sizes(&plan, Kind::Angle).iter().chain(&sizes(&plan, Kind::Distance)),
        &[90.0, inside + 10.0],
    );
}

#[test]
fn a_tube_is_measured_round() {
    let mut part = Part::new(Stock::profile(Family::RoundTube, 500.0, [100.0, 100.0, 5.0, 5.0, 0.0]));
    // A quarter of the way round is the bottom, and half is the front.
    part.holes = vec![
        Hole::new(View::Front, 100.0, 25.0 * PI, 12.0),
        slot(View::Front, 300.0, 50.0 * PI, 8.0, [0.0, 28.0, 0.0]),
    ];
    let elements = table(&part).elements;
    let hole = named(&elements, "HOLE_V1");
    assert_near(numbers(hole).chain(&hole.thickness), &[100.0, 0.0, 50.0, 0.0, 1.0, 0.0, 12.0, 5.0]);
    // 14, 48 and 50 make a right triangle.
    assert_near(numbers(named(&elements, "HOLE_V2")), &[300.0, 64.0, 98.0, 0.0, 0.0, -1.0, 8.0, 36.0]);
}

#[test]
fn the_length_has_the_stated_tolerance_or_that_of_the_class() {
    let ranges = |part: &Part, class| {
        let mut options = inspect::Options::default();
        options.class = class;
        let (plan, _) = inspect::plan(part, &built(part), &options);
        ["T_LENGTH", "T_POSITION"]
            .map(|name| plan.tolerances.iter().find(|one| one.name == name).unwrap().range)
            .concat()
    };
    let mut part = plate();
    assert_near(&ranges(&part, ToleranceClass::One), &[-2.08, 2.08, -2.0, 2.0]);
    assert_near(&ranges(&part, ToleranceClass::Two), &[-2.04, 2.04, -1.0, 1.0]);
    part.tolerance = Some(LengthTolerance { max: 0.5, min: -1.5 });
    assert_near(&ranges(&part, ToleranceClass::One), &[-1.5, 0.5, -2.0, 2.0]);
}
