use crate::*;
use proptest::prelude::*;
use steelkern_kernel::strategies::seeded;
use steelkern_part::{Hole, strategies};

/// The same contour, run the other way from another corner.
fn restated(outline: &mut Outline, start: usize) {
    let (old, count) = (outline.corners.clone(), outline.corners.len());
    for (i, corner) in outline.corners.iter_mut().enumerate() {
        // An edge's radius and bevels move to what was its far end.
        *corner = old[(2 * count - 2 - i) % count].clone();
        (corner.at, corner.radius) = (old[count - 1 - i].at, -corner.radius);
    }
    outline.corners.rotate_left(start % count);
}

proptest! {
    #![proptest_config(seeded(96))]

    #[test]
    fn a_drilled_beam_has_its_closed_form_volume(
        height in 150.0..600.0, width in 100.0..300.0, flange in 6.0..25.0, web in 4.0..15.0, radius in 0.0..20.0,
        diameters in prop::collection::vec(5.0..25.0_f64, 0..6),
    ) {
        let mut part = Part::new(Stock::profile(Family::I, 3000.0, [height, width, flange, web, radius]));
        let mut volume = 3000.0 * (2.0 * width * flange + (height - 2.0 * flange) * web + 4.0 * fillet(radius));
        for (diameter, x) in diameters.into_iter().zip((1..).map(|i| f64::from(i) * 100.0)) {
            part.holes.extend([Hole::new(View::Front, x, height / 2.0, diameter), Hole::new(View::Top, x, 13.0, diameter / 2.0)]);
            volume -= PI * diameter * diameter * (web / 4.0 + flange / 16.0);
        }
        assert_volume(&part, volume);
    }

    #[test]
    fn feature_order_winding_and_start_vertex_change_nothing(part in strategies::part(), start in 0..16_usize) {
        let mut other = part.clone();
        other.holes.reverse();
        other.outlines.reverse();
        other.bends.reverse();
        other.outlines.iter_mut().chain(&mut other.cutouts).for_each(|outline| restated(outline, start));
        let (a, b) = (built(&part).solid.mass_properties(), built(&other).solid.mass_properties());
        prop_assert!((a.volume - b.volume).abs() <= 1e-8 * a.volume && (a.centroid - b.centroid).norm() < 1e-4);
    }

    #[test]
    fn every_part_builds_and_its_mesh_is_closed_with_its_volume(part in strategies::part()) {
        assert_mesh_agrees(&built(&part));
    }
}
