//! What cannot be built is refused, with its line.

use crate::*;
use steelkern_kernel::{Point2, Point3, Vector3};
use steelkern_part::{Bend, Hole, SawCut, SourceLine, problems};

#[track_caller]
fn assert_refused(part: &Part, line: u32, words: &str) {
    let error = build(part, &BuildOptions::default()).unwrap_err();
    assert!(error.line.0 == line && error.message.contains(words), "{error}");
}

fn numbered(mut corners: Vec<Corner>) -> Part {
    corners.iter_mut().zip(30..).for_each(|(corner, line)| corner.line = SourceLine(line));
    plate(corners)
}

#[test]
fn a_contour_that_crosses_itself_or_has_no_area() {
    assert_refused(
        &numbered(corners(&[(0.0, 0.0), (200.0, 0.0), (0.0, 100.0), (100.0, 100.0)])),
        33,
        "crosses itself",
    );
    assert_refused(&numbered(corners(&[(0.0, 0.0), (200.0, 0.0)])), 30, "no area");
}

#[test]
fn a_radius_shorter_than_half_its_chord() {
    let mut outline = corners(&[(0.0, 0.0), (200.0, 0.0), (200.0, 100.0)]);
    outline[1].radius = 40.0;
    assert_refused(&numbered(outline), 31, "shorter than half its chord");
}

#[test]
fn a_section_that_cannot_be() {
    let mut part = bar(Family::I);
    (part.stock.flange_thickness, part.stock.line) = (100.0, SourceLine(8));
    assert_refused(&part, 8, "too thick");
    (part.stock.flange_thickness, part.stock.radius) = (10.0, 95.0);
    assert_refused(&part, 8, "do not fit");
    part.stock.family = Family::Special;
    assert_refused(&part, 8, "needs a PR block");
}

#[test]
fn a_saw_cut_that_leaves_nothing() {
    let mut part = plate(Vec::new());
    part.saw_cuts.push(SawCut::new(Point3::new(-1.0, 0.0, 0.0), Vector3::x()));
    part.saw_cuts[0].line = SourceLine(40);
    assert_refused(&part, 40, "nothing");
}

#[test]
fn a_bend_beside_the_plate_or_on_a_profile() {
    for (mut part, words) in [(plate(Vec::new()), "does not touch"), (bar(Family::I), "only a plate")] {
        part.bends.push(Bend::new([Point2::new(300.0, 0.0), Point2::new(300.0, 100.0)], 90.0, None));
        part.bends[0].line = SourceLine(50);
        assert_refused(&part, 50, words);
    }
}

#[test]
fn every_bad_number_is_listed() {
    let mut part = plate(Vec::new());
    part.holes = vec![
        Hole::new(View::Front, f64::NAN, 0.0, 10.0),
        Hole::new(View::Front, 0.0, 0.0, -1.0),
        Hole::new(View::Plane(3), 0.0, 0.0, 1.0),
    ];
    part.holes.iter_mut().zip(1..).for_each(|(hole, line)| hole.line = SourceLine(line));
    assert_eq!(problems(&part).iter().map(|problem| problem.line.0).collect::<Vec<_>>(), [1, 2, 3]);
    assert_refused(&part, 1, "not finite");
}
