use crate::*;
use steelkern_brep::Locator;
use steelkern_kernel::Point3;
use steelkern_part::{Feature, Hole, HoleKind, Slot, SourceLine, Trace, TraceKind};

fn hole(diameter: f64, depth: f64, kind: HoleKind) -> Hole {
    let mut hole = Hole::new(View::Front, 100.0, 50.0, diameter);
    (hole.depth, hole.kind) = (depth, kind);
    hole
}

fn drilled(holes: impl IntoIterator<Item = Hole>) -> Part {
    let mut part = plate(Vec::new());
    part.holes.extend(holes);
    part
}

#[test]
fn the_four_hole_forms() {
    let through = |diameter| hole(diameter, 0.0, HoleKind::Plain);
    assert_volume(&drilled([through(18.0)]), PLATE - 810.0 * PI);
    assert_volume(&drilled([hole(18.0, 6.0, HoleKind::Plain)]), PLATE - 486.0 * PI);
    assert_volume(
        &drilled([hole(18.0, 6.0, HoleKind::Sink { angle: 0.0 }), through(12.0)]),
        PLATE - (486.0 + 144.0) * PI,
    );
    // The cone narrows from radius 9 to the bore's 6 in 3 mm, and is within the bore below that.
    let frustum = 3.0 * (81.0 + 54.0 + 36.0) / 3.0;
    let sunk = assert_volume(
        &drilled([hole(18.0, 8.0, HoleKind::Sink { angle: 90.0 }), through(12.0)]),
        PLATE - (frustum + 7.0 * 36.0) * PI,
    );
    assert_eq!(count(&sunk, |surface| matches!(surface, Surface::Cone { .. })), 2);
}

#[test]
fn a_blind_hole_starts_on_the_side_of_its_view() {
    let mut part = drilled([hole(18.0, 4.0, HoleKind::Plain)]);
    part.holes[0].view = View::Rear;
    let built = built(&part);
    assert_eq!(
        [2.0, 8.0].map(|z| Locator::new(&built.solid).contains(Point3::new(100.0, 50.0, z))),
        [false, true]
    );
}

#[test]
fn a_thread_is_its_tap_drill_and_a_punch_mark_is_nothing() {
    assert_volume(&drilled([hole(16.0, 0.0, HoleKind::Thread { left_hand: true })]), PLATE - 490.0 * PI);
    assert_volume(&drilled([hole(16.0, 0.0, HoleKind::PunchMark)]), PLATE);
}

#[test]
fn a_slot_turns_about_its_first_centre_in_either_view() {
    for view in [View::Front, View::Rear] {
        let mut part = drilled([Hole::new(view, 100.0, 50.0, 10.0)]);
        part.holes[0].slot = Some(Slot { width: 30.0, height: 8.0, angle: 90.0 });
        let built = assert_volume(&part, PLATE - 10.0 * (40.0 * 18.0 - 4.0 * fillet(5.0)));
        assert!(!Locator::new(&built.solid).contains(Point3::new(89.0, 79.0, 5.0)));
        part.holes[0].diameter = 0.0;
        assert_volume(&part, PLATE - 2400.0);
    }
}

#[test]
fn holes_may_repeat_and_run_off_the_edge() {
    let at = |x, y| Hole::new(View::Front, x, y, 20.0);
    assert!(
        assert_volume(&drilled([at(50.0, 50.0), at(50.0, 50.0), at(100.0, 0.0)]), PLATE - 1500.0 * PI)
            .diagnostics
            .is_empty()
    );
    assert!(says(&assert_volume(&drilled([at(300.0, 50.0)]), PLATE), "hole 1 leaves no face"));
}

#[test]
fn the_three_notches() {
    let notched = |notch: Vec<Corner>| {
        plate(
            [
                corners(&[(0.0, 0.0), (200.0, 0.0), (200.0, 100.0), (80.0, 100.0)]),
                notch,
                corners(&[(0.0, 50.0)]),
            ]
            .concat(),
        )
    };
    let (square, arc) = (PLATE - 40_000.0, |x, y| Corner::new(x, y).with_radius(-15.0));
    assert_volume(&notched(corners(&[(80.0, 50.0)])), square);
    assert_volume(&notched(vec![arc(80.0, 65.0), Corner::new(65.0, 50.0)]), square + 10.0 * fillet(15.0));
    assert_volume(
        &notched(vec![arc(80.0, 65.0), arc(80.0, 35.0), Corner::new(65.0, 50.0)]),
        square - 7.5 * 225.0 * PI,
    );
}

#[test]
fn an_outline_may_retrace_itself() {
    let spiked =
        corners(&[(0.0, 0.0), (200.0, 0.0), (230.0, 0.0), (200.0, 0.0), (200.0, 100.0), (0.0, 100.0)]);
    assert_eq!(planes(&assert_volume(&plate(spiked), PLATE)), 6);
    let keyhole = [
        (0.0, 0.0),
        (200.0, 0.0),
        (200.0, 100.0),
        (0.0, 100.0),
        (0.0, 0.0),
        (50.0, 40.0),
        (50.0, 60.0),
        (90.0, 60.0),
        (90.0, 40.0),
        (50.0, 40.0),
    ];
    assert_volume(&plate(corners(&keyhole)), PLATE - 8000.0);
}

#[test]
fn a_cut_that_divides_the_part_keeps_both_pieces_and_warns() {
    let mut part = plate(Vec::new());
    part.cutouts.push(rectangle(View::Front, [90.0, 100.0], [-5.0, 105.0]));
    let built = assert_volume(&part, PLATE - 10_000.0);
    assert!(built.solid.shells().len() == 2 && says(&built, "2 pieces"));
}

#[test]
fn each_face_names_its_feature_and_line() {
    let mut part = drilled([hole(18.0, 6.0, HoleKind::Plain)]);
    part.holes[0].line = SourceLine(31);
    let built = built(&part);
    let of_hole = built.solid.faces().iter().filter(|face| Feature::of(face.source) == Feature::Hole(0));
    assert_eq!(of_hole.map(|face| face.source.line).collect::<Vec<_>>(), [31; 3]);
}

fn flame_cut(view: View, path: Vec<Corner>) -> Part {
    let mut part = plate(Vec::new());
    part.traces.push(Trace::new(view, TraceKind::FlameCut, path));
    part
}

#[test]
fn a_flame_cut_that_divides_keeps_exactly_its_left() {
    for view in [View::Front, View::Rear] {
        assert_volume(&flame_cut(view, corners(&[(120.0, 0.0), (160.0, 100.0)])), 140_000.0);
        assert_volume(&flame_cut(view, corners(&[(160.0, 100.0), (120.0, 0.0)])), 60_000.0);
    }
    assert_volume(
        &flame_cut(View::Front, corners(&[(150.0, -10.0), (150.0, 40.0), (210.0, 40.0)])),
        PLATE - 20_000.0,
    );
    let clockwise = vec![
        Corner::new(80.0, 50.0).with_radius(-20.0),
        Corner::new(120.0, 50.0).with_radius(-20.0),
        Corner::new(80.0, 50.0),
    ];
    assert_volume(&flame_cut(View::Front, clockwise), PLATE - 4000.0 * PI);
}

#[test]
fn any_other_flame_cut_is_a_slit() {
    let path = vec![
        Corner::new(50.0, 0.0),
        Corner::new(50.0, 30.0).with_radius(-20.0),
        Corner::new(70.0, 50.0),
        Corner::new(90.0, 50.0),
        Corner::new(90.0, 60.0),
    ];
    assert_built(
        &built_with(&flame_cut(View::Front, path), |options| options.kerf = 3.0),
        PLATE - 30.0 * (60.0 + 10.0 * PI),
    );
}
