//! Bodies that just miss a contact, or meet where their surfaces are tangent.

use crate::*;
use proptest::prelude::*;
use std::f64::consts::PI;
use steelkern_brep::strategies::{grid_solid, nearly_touching};
use steelkern_brep::{Evaluation, FaultKind, Locator};
use steelkern_kernel::strategies::seeded;
use steelkern_kernel::tolerance::MAX_GAP;

fn cube() -> Solid {
    block([-10.0; 3], [10.0; 3])
}

/// The volume is right to within what the result says of itself.
#[track_caller]
fn assert_within(evaluation: &Evaluation, expected: f64, moved_area: f64) {
    assert!(evaluation.tolerance <= MAX_GAP);
    approx::assert_abs_diff_eq!(
        volume(&evaluation.solid),
        expected,
        epsilon = evaluation.tolerance * moved_area
    );
    assert_watertight(&evaluation.solid);
}

/// Every side of a triangle has its opposite, and the mesh has the solid's volume.
#[track_caller]
fn assert_watertight(solid: &Solid) {
    let (mesh, exact) = (solid.mesh(0.1).unwrap(), solid.mass_properties());
    let mut sides: Vec<[u32; 2]> =
        mesh.triangles().iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]).collect();
    let mut opposite: Vec<[u32; 2]> = sides.iter().map(|&[a, b]| [b, a]).collect();
    sides.sort_unstable();
    opposite.sort_unstable();
    assert!(sides == opposite);
    let corners =
        mesh.triangles().iter().map(|triangle| triangle.map(|i| mesh.positions()[i as usize].coords));
    let enclosed: f64 = corners.map(|[a, b, c]| a.dot(&b.cross(&c)) / 6.0).sum();
    assert!((enclosed - exact.volume).abs() <= 0.1 * exact.area + 1e-9);
}

#[test]
fn a_cube_and_its_inscribed_cylinder_share_the_cylinder_at_any_tilt() {
    for tilt in [1e-9, 3e-9, 8e-9, 2e-8, 1e-7, 1e-6] {
        for (a, b) in [(1.0, 0.0), (1.0, 1.0), (0.5, 1.0)] {
            let tilted = Frame::about(Point3::origin(), Vector3::new(a * tilt, b * tilt, 1.0).normalize());
            let cylinder = rod([0.0, 0.0, -20.0], Vector3::z(), 10.0, 40.0).placed(&tilted);
            let common = Csg::from(cube()).intersect(cylinder).evaluate_within(MAX_GAP).unwrap();
            assert_within(&common, 2000.0 * PI, 400.0 * PI);
        }
    }
}

#[test]
fn an_equal_tee_whose_axes_just_miss() {
    for miss in [1.2e-7, 1.3e-7, 2e-7, 3e-7, 3.5e-7, 1e-6, 3e-5] {
        let (run, branch) = (
            rod([0.0, 0.0, -60.0], Vector3::z(), 7.5, 120.0),
            rod([0.0, miss, 0.0], Vector3::x(), 7.5, 75.0),
        );
        // With its seam at no special angle, no vertex shows the miss.
        let turned = Frame::from_zx(Point3::new(0.0, miss, 0.0), Vector3::x(), Vector3::new(0.0, 0.8, 0.6));
        let turned = rod([0.0; 3], Vector3::z(), 7.5, 75.0).placed(&turned);
        // The branch takes half of a Steinmetz solid.
        let expected = PI * 7.5 * 7.5 * 120.0 - 8.0 * 7.5_f64.powi(3) / 3.0;
        for branch in [branch, turned] {
            assert_within(&Csg::from(&run).minus(branch).evaluate_within(MAX_GAP).unwrap(), expected, 500.0);
        }
    }
}

#[test]
fn a_gap_is_closed_just_if_it_is_within_the_callers_tolerance() {
    let joined = |tolerance: f64| {
        Csg::union([cube(), block([10.003, -10.0, -10.0], [30.003, 10.0, 10.0])])
            .evaluate_within(tolerance)
            .unwrap()
    };
    let (apart, closed) = (joined(0.002), joined(0.004));
    assert_eq!((apart.solid.shells().len(), apart.moved), (2, 0.0));
    assert_eq!(closed.solid.faces().len(), 6);
    assert_volume(&closed.solid, 16_000.0);
    approx::assert_abs_diff_eq!(closed.moved, 0.003, epsilon = 1e-9);
    assert!(closed.moved < closed.tolerance && closed.tolerance <= 0.004);
}

#[test]
fn a_tolerance_finer_than_the_kernel_is_refused() {
    for tolerance in [0.0, 1e-9, -1.0, f64::NAN, f64::INFINITY] {
        assert_eq!(
            Csg::from(cube()).minus(cube()).evaluate_within(tolerance).unwrap_err().kind,
            FaultKind::Tolerance
        );
    }
}

#[test]
fn a_plane_that_holds_two_rulings_of_a_twisted_side() {
    let square = Contour::rectangle(Point2::new(-10.0, -10.0), Point2::new(10.0, 10.0));
    let diamond = Contour::polygon(
        &[(0.0, -20.0), (20.0, 0.0), (0.0, 20.0), (-20.0, 0.0)].map(|(x, y)| Point2::new(x, y)),
    );
    let contours = [[square], [diamond]];
    let levels =
        [Level { height: -20.0, contours: &contours[0] }, Level { height: 20.0, contours: &contours[1] }];
    let twisted = Solid::from_levels(&Frame::WORLD, &levels, |_| Source::default()).unwrap();
    // A fraction t of the way up, the section is a square with a corner at (10 + 10t, −10 + 10t).
    let area = |t: f64| 400.0 * (1.0 + t * t);
    // Each corner pokes out of the box as a right triangle of height 10t, with the slopes t and 1/t.
    let outside = |t: f64| 4.0 * 50.0 * t * (t * t + 1.0);
    let expected = 40.0 * (integral(0.25, 1.0, area) + integral(0.0, 0.25, outside));
    assert_volume(&cut(twisted, [block([-10.0, -10.0, -30.0], [10.0, 10.0, -10.0])]), expected);
}

#[test]
fn points_near_the_tip_of_a_cut_cone_are_told_apart() {
    let cone = frustum([0.0; 3], Vector3::z(), [10.0, 0.0], 20.0);
    let left = cut(cone, [rod([0.0, 10.0, 0.0], Vector3::z(), 10.0, 20.0)]);
    let locator = Locator::new(&left);
    for i in 0..8000 {
        let steps = Vector3::from([i % 20, i / 20 % 20, i / 400].map(f64::from));
        let p = Point3::new(-2.43, -2.41, 15.07) + steps / 4.0;
        assert_eq!(
            locator.contains(p),
            p.x.hypot(p.y) < (20.0 - p.z) / 2.0 && p.x.hypot(p.y - 10.0) > 10.0,
            "{p}"
        );
    }
    assert_watertight(&left);
}

/// The three booleans of a pair agree with each other and with the pair.
fn assert_booleans_agree(a: &Solid, b: &Solid, offsets: &[[f64; 3]]) -> Result<(), TestCaseError> {
    let [only_a, both, either] = [Csg::from(a).minus(b), Csg::from(a).intersect(b), Csg::union([a, b])]
        .map(|csg| csg.evaluate_within(MAX_GAP));
    let results = [only_a?, both?, either?];
    let [only_a, both, either] = results.each_ref().map(|result| volume(&result.solid));
    let allowed = results.iter().map(|result| result.tolerance).sum::<f64>() * b.mass_properties().area;
    prop_assert!(
        (only_a + both - volume(a)).abs() <= allowed && (only_a + volume(b) - either).abs() <= allowed
    );
    let (operands, located) =
        ([a, b].map(Locator::new), results.each_ref().map(|result| Locator::new(&result.solid)));
    // Mistakes show beside the edges.
    let edges = results[2].solid.edges().iter().cycle();
    for point in edges.zip(offsets).map(|(edge, &offset)| edge.at(0.37).0 + Vector3::from(offset)) {
        let [in_a, in_b] = operands.each_ref().map(|operand| operand.contains(point));
        let is_on_boundary =
            || operands.iter().any(|operand| operand.nearest_to_point(point).unwrap().distance <= MAX_GAP);
        let found = located.each_ref().map(|result| result.contains(point));
        prop_assert!(found == [in_a && !in_b, in_a && in_b, in_a || in_b] || is_on_boundary(), "{point}");
    }
    results.iter().for_each(|result| assert_watertight(&result.solid));
    Ok(())
}

fn offsets() -> impl Strategy<Value = [[f64; 3]; 16]> {
    prop::array::uniform16([-0.3..0.3, -0.3..0.3, -0.3..0.3])
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn booleans_on_a_grid_agree_with_their_operands(a in grid_solid(), b in grid_solid(), offsets in offsets()) {
        assert_booleans_agree(&a, &b, &offsets)?;
    }

    #[test]
    fn booleans_of_near_misses_agree_with_their_operands([a, b] in nearly_touching(), offsets in offsets()) {
        assert_booleans_agree(&a, &b, &offsets)?;
    }
}

#[test]
fn equal_rods_whose_seams_cross_at_a_slight_tilt_are_joined() {
    let rod = |z: [f64; 3], x: [f64; 3]| {
        let frame = Frame::from_zx(Point3::new(0.0, 10.0, -10.0), z.into(), x.into());
        Solid::prism(&frame, &[Contour::circle(Point2::origin(), 10.0)], [-20.0, 20.0], Source::default())
            .unwrap()
    };
    let level = rod([0.0, 1.0, 0.0], [1.0, 0.0, 0.0]);
    let tilted = rod(
        [-1.954800694170027e-7, 2.885476322492644e-7, -0.9999999999999393],
        [0.9999999999999808, -1.5025733920846964e-8, -1.9548007375202648e-7],
    );
    // They share a Steinmetz solid.
    let expected = 2.0 * 4000.0 * PI - 16_000.0 / 3.0;
    assert_within(&Csg::union([level, tilted]).evaluate_within(MAX_GAP).unwrap(), expected, 4000.0);
}

#[test]
fn a_face_beside_a_very_long_ellipse_has_its_area() {
    let rectangle = |x: f64, y: f64| [Contour::rectangle(Point2::new(-x, -y), Point2::new(x, y))];
    let sections = [rectangle(10.0, 10.0), rectangle(20.0, 10.0), rectangle(10.0, 20.0)];
    let levels = [0, 1, 2].map(|i| Level { height: 20.0 * i as f64 - 20.0, contours: &sections[i] });
    let along_x = Frame::from_zx(Point3::new(10.0, 0.0, 10.0), Vector3::x(), Vector3::y());
    let loft = Solid::from_levels(&along_x, &levels, |_| Source::default()).unwrap();
    let tilted = Frame::from_zx(
        Point3::new(-9.999999758641751, -6.321057468109072e-7, -8.626884593926115e-8),
        Vector3::new(-1.0959137157707842e-5, -3.5184271008615066e-5, -0.9999999993209822),
        Vector3::new(-2.0341372236763786e-5, 0.9999999991741557, -3.5184048079566066e-5),
    );
    let circle = [Contour::circle(Point2::origin(), 10.0)];
    let rod = Solid::prism(&tilted, &circle, [-20.0, 20.0], Source::default()).unwrap();
    // The loft's end halves the rod along its axis, and 20 mm of that half are in the loft. The tilt adds under 0.1 mm³.
    let common = volume(&Csg::from(loft).intersect(rod).evaluate().unwrap());
    assert!((common - 1000.0 * PI).abs() < 0.1, "{common}");
}
