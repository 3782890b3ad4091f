//! One mitre, described by every wall with its own rounding.

use crate::*;
use steelkern_kernel::{Point3, Vector3};
use steelkern_part::SawCut;

/// An I whose end slants across the flanges by `run`, and whose web ends at `web_end`, bevelled by `angle`.
fn mitred(run: f64, web_end: f64, angle: f64) -> Part {
    let mut part = bar(Family::I);
    let flange = corners(&[(0.0, 0.0), (1000.0, 0.0), (1000.0 - run, 100.0), (0.0, 100.0)]);
    let mut web = rectangle(View::Front, [0.0, web_end], [0.0, 200.0]);
    web.corners[1] = web.corners[1].clone().with_bevel(angle, 0.0);
    part.outlines = vec![web, Outline::new(View::Top, flange.clone()), Outline::new(View::Bottom, flange)];
    part
}

#[test]
fn rounding_alone_is_settled_in_silence() {
    let built = built(&mitred(36.4, 982.89, 20.0));
    assert_eq!((planes(&built), built.diagnostics.len()), (14, 0));
    approx::assert_relative_eq!(built.solid.mass_properties().volume, 981.8 * i_area(), max_relative = 5e-6);
}

#[test]
fn a_dropped_bevel_is_recovered_and_reported() {
    let built = built(&mitred(1.6, 999.25, 0.0));
    assert!(planes(&built) == 14 && says(&built, "moved by up to 0.10 mm"));
    approx::assert_relative_eq!(built.solid.mass_properties().volume, 999.2 * i_area(), max_relative = 1e-7);
}

#[test]
fn a_step_wider_than_the_snap_is_kept() {
    assert!(planes(&built(&mitred(0.0, 999.7, 0.0))) > 14);
    assert_eq!(planes(&built_with(&mitred(0.0, 999.7, 0.0), |options| options.snap = 0.4)), 14);
    assert!(planes(&built_with(&mitred(0.0, 999.9, 0.0), |options| options.snap = 0.0)) > 14);
}

#[test]
fn a_saw_cut_that_repeats_the_outlines_is_the_same_face() {
    let mut part = mitred(36.4, 982.89, 20.0);
    part.saw_cuts.push(SawCut::new(Point3::new(981.8, 100.0, 50.0), Vector3::new(93.97, 0.0, 34.2)));
    assert_eq!(planes(&assert_volume(&part, 981.8 * i_area())), 14);
}

#[test]
fn a_plates_outline_is_never_moved() {
    assert_volume(&plate(corners(&[(0.0, 0.0), (200.0, 0.1), (200.0, 100.0), (0.0, 100.0)])), PLATE - 100.0);
}
