use super::*;
use Rule::*;

fn burnt(y: f64) -> Hole {
    Hole { quality: Some(HoleQuality::Required(Process::Burn)), ..Hole::new(Front, 500.0, y, 20.0) }
}

#[test]
fn the_holder_must_miss_a_neighbouring_flange() {
    let hole = |y| bar(Family::I, 8.0).drilled(Front, 500.0, y, 14.0);
    straddles(DrillClearance, [30.0, 29.99], hole, (Warning, 19.99, 20.0));
    let stated = shop(|shop| (shop.drill.holder_radius, shop.drill.is_stated) = (35.0, true));
    straddles_in(&stated, DrillClearance, [255.0, 255.01], hole, (Error, 34.99, 35.0));
    // The flange stands 71 above the web.
    let long_drill = |gap| shop(|shop| shop.drill.holder_gap = gap);
    assert_eq!(
        [71.0, 70.99].map(|gap| found_in(&long_drill(gap), &hole(25.0), DrillClearance).len()),
        [0, 1]
    );
}

#[test]
fn a_flange_that_is_cut_away_is_not_in_the_way() {
    let part = |x| {
        bar(Family::I, 8.0)
            .outlined(rectangle(Front, [0.0, 1000.0], [0.0, 300.0]))
            .outlined(rectangle(Top, [0.0, 1000.0], [0.0, 150.0]))
            .outlined(rectangle(Bottom, [200.0, 1000.0], [0.0, 150.0]))
            .drilled(Front, x, 26.0, 10.0)
    };
    // The flange's corner is 16 below the hole, and 12 along from x = 188.
    straddles(DrillClearance, [188.0, 188.1], part, (Warning, 11.9_f64.hypot(16.0), 20.0));
}

#[test]
fn a_through_hole_can_come_from_the_open_side_but_a_blind_one_cannot() {
    let hole =
        |view, depth| move |y| bar(Family::U, 8.0).holed(Hole { depth, ..Hole::new(view, 500.0, y, 14.0) });
    straddles(DrillClearance, [30.0, 29.99], hole(Front, 0.0), (Note, 19.99, 20.0));
    straddles(DrillClearance, [30.0, 29.99], hole(Front, 4.0), (Warning, 19.99, 20.0));
    assert_eq!(found(&hole(Rear, 4.0)(26.0), DrillClearance), []);
}

#[test]
fn the_holder_must_miss_a_lip() {
    let mut stock = Stock::profile(Family::C, 1000.0, [200.0, 75.0, 2.0, 2.0, 2.0]);
    stock.name = "C200*75*20*2".into();
    let hole = |y| Part::new(stock.clone()).holed(Hole { depth: 1.0, ..Hole::new(Front, 500.0, y, 14.0) });
    straddles(DrillClearance, [40.0, 39.99], hole, (Warning, 19.99, 20.0));
    assert_eq!(found(&hole(18.0), DrillClearance)[0].severity, Error);
}

#[test]
fn a_slanted_drill_must_miss_the_far_flange() {
    // Aimed at the web's face, at (500, y, 79), from 45° above. The toe is at (290, 150).
    let part = |y: f64| {
        let origin = Point3::new(500.0, y, 79.0);
        let plane = FreePlane::new([origin, origin + Vector3::x(), origin + Vector3::new(0.0, 1.0, -1.0)]);
        bar(Family::I, 8.0)
            .with(|part| part.planes.push(plane))
            .holed(Hole { depth: 3.0, ..Hole::new(View::Plane(0), 0.0, 0.0, 10.0) })
    };
    straddles(DrillClearance, [190.7, 190.8], part, (Warning, (219.0 - 190.8) / 2.0_f64.sqrt(), 20.0));
}

#[test]
fn the_torch_must_miss_a_flange_on_its_way_round_a_hole_or_a_cut_out() {
    straddles(TorchClearance, [35.0, 34.99], |y| bar(Family::I, 8.0).holed(burnt(y)), (Warning, 14.99, 15.0));
    assert_eq!(found(&bar(Family::I, 8.0).holed(burnt(29.0)), DrillClearance), []);
    let diamond =
        |y| bar(Family::I, 8.0).opened(contour(Front, &[(500.0, y), (560.0, 100.0), (440.0, 100.0)]));
    assert_eq!([25.0, 24.99].map(|y| found(&diamond(y), TorchClearance).len()), [0, 2]);
}

#[test]
fn a_tilted_torch_needs_more_room() {
    // The root is on the far face at Z = 71; at 30° the torch leans toward the lower flange's toe.
    let part = |y: f64| {
        let mut opening = rectangle(Front, [400.0, 600.0], [y, 200.0]);
        opening.corners[0].bevels.push(Bevel { angle: 30.0, root: 0.0 });
        bar(Family::I, 8.0).opened(opening)
    };
    let room = |y: f64| (y - 10.0) * 30_f64.to_radians().cos() - 79.0 * 0.5;
    straddles(TorchClearance, [73.0, 72.9], part, (Note, room(72.9), 15.0));
}

#[test]
fn an_ordinary_cope_is_reachable_but_a_cut_along_a_flange_is_not() {
    let part = |web: &[(f64, f64)], top: f64| {
        bar(Family::I, 8.0)
            .outlined(contour(Front, web))
            .outlined(rectangle(Top, [top, 1000.0], [0.0, 150.0]))
            .outlined(rectangle(Bottom, [0.0, 1000.0], [0.0, 150.0]))
    };
    let notched =
        |y| part(&[(0.0, 0.0), (1000.0, 0.0), (1000.0, 300.0), (200.0, 300.0), (200.0, y), (0.0, y)], 200.0);
    assert_eq!(found(&notched(285.0), TorchClearance), []);
    let heavy = notched(150.0).with(|part| (part.stock.flange_thickness, part.stock.radius) = (24.0, 27.0));
    assert_eq!(found(&heavy, TorchClearance), []);
    straddles(TorchClearance, [25.0, 24.99], notched, (Warning, 14.99, 15.0));
}
