//! The short cuts for a profile's outlines, mitres and holes give the solid that the general way gives.

use super::job::Job;
use crate::{BuildOptions, Corner, Family, Hole, Mitre, Outline, Part, Stock, View, strategies};
use proptest::{prelude::*, sample::select};
use steelkern_brep::Solid;
use steelkern_kernel::strategies::seeded;

const LENGTH: f64 = 600.0;

fn assert_same_both_ways(part: &Part) -> Result<(), TestCaseError> {
    let options = BuildOptions::default();
    let solids = [true, false]
        .map(|takes_short_cuts| Job { takes_short_cuts, ..Job::new(part, &options).unwrap() }.cut().unwrap());
    let [short, general] = solids.each_ref().map(Solid::mass_properties);
    prop_assert!((short.volume - general.volume).abs() <= 1e-9 * general.volume, "{short:?} {general:?}");
    prop_assert!((short.area - general.area).abs() <= 1e-9 * general.area, "{short:?} {general:?}");
    prop_assert!((short.centroid - general.centroid).norm() <= 1e-6, "{short:?} {general:?}");
    prop_assert_eq!(solids[0].faces().len(), solids[1].faces().len());
    Ok(())
}

/// A wall's outline, whose start is square, shortened, sloped, bevelled, notched or coped at one side,
/// or bevelled along a gently bent line.
fn outline(view: View, width: f64, depths: &'static [f64]) -> impl Strategy<Value = Outline> {
    let starts = (select(&[0.0, 0.0, 60.0, 100.0][..]), select(depths), 0..8, any::<bool>());
    starts.prop_map(move |(x, depth, kind, is_flipped)| {
        let start = match kind {
            0 => vec![Corner::new(x + 40.0, width), Corner::new(x, 0.0)],
            1 => vec![Corner::new(x, width).with_bevel(30.0, 0.0), Corner::new(x, 0.0)],
            2 | 3 => [(100.0, width), (100.0, width - depth), (0.0, width - depth), (0.0, 0.0)]
                .map(|(x, y)| Corner::new(x, y))
                .into(),
            4 => vec![
                Corner::new(100.0, width),
                Corner::new(100.0, width - depth + 5.0).with_radius(if is_flipped { 5.0 } else { -5.0 }),
                Corner::new(95.0, width - depth),
                Corner::new(0.0, width - depth),
                Corner::new(0.0, 0.0),
            ],
            5 => [(0.0, 1.0), (1.0, 0.8), (4.0, 0.55), (9.0, 0.3)]
                .into_iter()
                .map(|(dx, y)| Corner::new(x + dx, y * width).with_bevel(10.0 + dx, 0.0))
                .chain([Corner::new(x + 18.0, 0.0)])
                .collect(),
            _ => vec![Corner::new(x, width), Corner::new(x, 0.0)],
        };
        let mut corners = [vec![Corner::new(LENGTH, 0.0), Corner::new(LENGTH, width)], start].concat();
        corners.iter_mut().filter(|_| is_flipped).for_each(|corner| corner.at.y = width - corner.at.y);
        Outline::new(view, corners)
    })
}

prop_compose! {
    /// Each wall is cut by itself, so the views need not agree. Notches end on faces, in fillets and past them.
    fn unevenly_cut()(
        family in select(&[Family::I, Family::U, Family::L, Family::T, Family::RectangularTube][..]),
        front in outline(View::Front, 200.0, &[10.0, 16.0, 22.0, 40.0]),
        rear in outline(View::Rear, 200.0, &[10.0, 40.0]),
        top in outline(View::Top, 100.0, &[20.0, 35.0, 47.0, 53.0]),
        bottom in outline(View::Bottom, 100.0, &[6.0, 35.0, 47.0]),
    ) -> Part {
        let mut part = Part::new(Stock::profile(family, LENGTH, [200.0, 100.0, 10.0, 6.0, 12.0]));
        part.outlines = match family {
            Family::L | Family::T => vec![front, bottom],
            Family::RectangularTube => vec![front, rear, top, bottom],
            _ => vec![front, top, bottom],
        };
        part
    }
}

prop_compose! {
    /// The web is coped with a radius that runs through the fillets, and the flanges end where the copes do.
    fn coped()(
        family in select(&[Family::I, Family::U][..]),
        depth in select(&[20.0, 22.0, 25.0, 40.0][..]),
        radius in select(&[8.0, 10.0, 12.0][..]),
        flange_start in select(&[100.0, 100.0, 99.7, 110.0][..]),
        bevel in select(&[0.0, 0.0, 2.0, -30.0][..]),
    ) -> Part {
        let mut part = Part::new(Stock::profile(family, LENGTH, [200.0, 100.0, 10.0, 6.0, 12.0]));
        let corners = |points: &[(f64, f64)]| points.iter().map(|&(x, y)| Corner::new(x, y)).collect::<Vec<_>>();
        let flange = |start: f64| corners(&[(start, 100.0), (start, 0.0), (LENGTH, 0.0), (LENGTH, 100.0)]);
        let cope = [(100.0 - radius, depth), (100.0, depth - radius), (100.0, 0.0)];
        let mut web = corners(&[&cope[..], &[(LENGTH, 0.0), (LENGTH, 200.0), (0.0, 200.0), (0.0, depth)]].concat());
        web[0].radius = -radius;
        let mut bottom = flange(flange_start);
        if bevel != 0.0 {
            bottom[0] = bottom[0].clone().with_bevel(bevel, if bevel > 0.0 { 0.0 } else { 10.0 });
        }
        part.outlines = [(View::Front, web), (View::Top, flange(0.0)), (View::Bottom, bottom)]
            .map(|(view, corners)| Outline::new(view, corners))
            .into();
        part
    }
}

prop_compose! {
    /// On the shorter bar, steep mitres run into each other.
    fn mitred()(
        family in select(&[Family::I, Family::U, Family::L, Family::T, Family::C, Family::RectangularTube, Family::RoundTube][..]),
        length in select(&[LENGTH, 300.0][..]),
        angles in prop::array::uniform4(select(&[0.0, 0.0, 0.002, 7.5, -30.0, 45.0][..])),
    ) -> Part {
        let mut stock = Stock::profile(family, length, [200.0, 100.0, 10.0, 6.0, 12.0]);
        stock.mitres = [0, 2].map(|first| Mitre { web: angles[first], flange: angles[first + 1] });
        Part::new(stock)
    }
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn short_cuts_change_no_coped_beam(part in coped()) {
        assert_same_both_ways(&part)?;
    }

    #[test]
    fn short_cuts_change_no_mitred_bar(part in mitred()) {
        assert_same_both_ways(&part)?;
    }

    #[test]
    fn short_cuts_change_no_exported_profile(part in strategies::profile()) {
        assert_same_both_ways(&part)?;
    }

    #[test]
    fn short_cuts_change_no_unevenly_cut_profile(part in unevenly_cut()) {
        assert_same_both_ways(&part)?;
    }

    #[test]
    fn short_cuts_change_no_profile_with_plain_and_obstructed_holes(
        mut part in unevenly_cut(),
        places in prop::collection::vec((0.0..LENGTH, 5.0..195.0), 1..4),
    ) {
        let row = (0..6).map(|i| (150.0 + 60.0 * f64::from(i), 100.0));
        part.holes.extend(row.chain(places).map(|(x, y)| Hole::new(View::Front, x, y, 18.0)));
        assert_same_both_ways(&part)?;
    }
}
