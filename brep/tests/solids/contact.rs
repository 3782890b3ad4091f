//! Each kind of degenerate contact, with its volume reasoned out.

use crate::*;
use std::f64::consts::PI;

fn plate() -> Solid {
    block([0.0; 3], [100.0, 60.0, 10.0])
}

fn drill(x: f64, y: f64, radius: f64) -> Solid {
    rod([x, y, 0.0], Vector3::z(), radius, 10.0)
}

#[test]
fn a_notch_flush_with_three_faces_leaves_no_extra_face() {
    let notched = cut(plate(), [block([0.0; 3], [20.0, 30.0, 10.0])]);
    assert_volume(&notched, 60_000.0 - 6000.0);
    assert_eq!((notched.faces().len(), notched.edges().len(), notched.vertices().len()), (8, 18, 12));
}

#[test]
fn a_tool_that_only_touches_changes_nothing() {
    for tool in [
        block([100.0, 0.0, 0.0], [110.0, 60.0, 10.0]),
        block([100.0, 60.0, 10.0], [110.0, 70.0, 20.0]),
        drill(105.0, 30.0, 5.0),
    ] {
        let same = cut(plate(), [tool]);
        assert_volume(&same, 60_000.0);
        assert_eq!((same.faces().len(), same.edges().len()), (6, 12));
    }
}

#[test]
fn a_body_less_itself_is_nothing_and_with_itself_is_itself() {
    assert!(cut(drill(0.0, 0.0, 5.0), [drill(0.0, 0.0, 5.0)]).is_empty());
    assert_volume(&Csg::union([plate(), plate()]).evaluate().unwrap(), 60_000.0);
}

#[test]
fn abutting_blocks_merge_into_one() {
    let joined = Csg::union([plate(), block([100.0, 0.0, 0.0], [150.0, 60.0, 10.0])]).evaluate().unwrap();
    assert_volume(&joined, 90_000.0);
    assert_eq!(joined.faces().len(), 6);
}

#[test]
fn a_hole_tangent_to_an_edge_gives_each_side_an_edge_of_its_own() {
    let drilled = cut(plate(), [drill(50.0, 8.0, 8.0)]);
    assert_volume(&drilled, 60_000.0 - 640.0 * PI);
    let is_on_contact =
        |edge: &&steelkern_brep::Edge| (edge.at(0.5).0 - Point3::new(50.0, 0.0, 5.0)).norm() < 1e-9;
    assert_eq!(drilled.edges().iter().filter(is_on_contact).count(), 2);
}

#[test]
fn holes_that_touch_repeat_or_overlap() {
    assert_volume(&cut(plate(), [drill(40.0, 30.0, 5.0), drill(50.0, 30.0, 5.0)]), 60_000.0 - 500.0 * PI);
    assert_volume(&cut(plate(), [drill(40.0, 30.0, 5.0), drill(40.0, 30.0, 5.0)]), 60_000.0 - 250.0 * PI);
    assert_volume(&cut(plate(), [drill(40.0, 30.0, 10.0), drill(45.0, 30.0, 5.0)]), 60_000.0 - 1000.0 * PI);
    // Each circle passes through the other's centre, so they share a lens of r²(2π/3 − √3/2).
    let lens = 25.0 * (2.0 * PI / 3.0 - 3_f64.sqrt() / 2.0);
    assert_volume(
        &cut(plate(), [drill(40.0, 30.0, 5.0), drill(45.0, 30.0, 5.0)]),
        60_000.0 - 10.0 * (50.0 * PI - lens),
    );
}

#[test]
fn blocks_that_share_only_an_edge_are_two_pieces() {
    let diagonal =
        cut(plate(), [block([0.0; 3], [50.0, 30.0, 10.0]), block([50.0, 30.0, 0.0], [100.0, 60.0, 10.0])]);
    assert_volume(&diagonal, 30_000.0);
    assert_eq!(diagonal.shells().len(), 2);
}

#[test]
fn a_tool_wholly_inside_leaves_a_cavity() {
    let hollow = cut(plate(), [block([10.0, 10.0, 2.0], [20.0, 20.0, 8.0])]);
    let volumes: Vec<f64> = hollow.shells().iter().map(|shell| hollow.shell_volume(shell).round()).collect();
    assert_eq!(volumes, [60_000.0, -600.0]);
}

#[test]
fn a_gap_of_about_the_tolerance_still_gives_a_valid_solid() {
    for gap in [0.5e-7, 1e-7, 1.9e-7, 2.1e-7, 4e-7, -1e-7, -3e-7] {
        let drilled =
            cut(plate(), [drill(50.0, 8.0 + gap, 8.0), block([gap, 20.0, gap], [20.0, 40.0, 10.0 - gap])]);
        approx::assert_relative_eq!(volume(&drilled), 56_000.0 - 640.0 * PI, max_relative = 1e-7);
    }
}

#[test]
fn a_tool_whose_section_ends_far_outside_the_stock_still_cuts() {
    let limit = Csg::limit(block([-1.0, -1.0, 4.0], [101.0, 61.0, 11.0]));
    let stepped = Csg::from(plate())
        .minus(limit.minus(block([30.0, -9.0, -9.0], [200.0, 99.0, 99.0])))
        .evaluate()
        .unwrap();
    assert_volume(&stepped, 60_000.0 - 30.0 * 60.0 * 6.0);
}
