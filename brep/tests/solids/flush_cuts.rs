//! Boxes on a grid, cut from a beam. They share planes and lines, and many of their faces lie in air, which is
//! where the boolean takes its short cuts. Counting the grid's cells gives the result.

use crate::*;
use proptest::prelude::*;
use steelkern_kernel::strategies::seeded;

const SIZE: i32 = 5;

/// The least and the greatest coordinates.
type Cells = [[i32; 3]; 2];

/// Along Z, with its flanges at the least and the greatest X.
fn beam() -> Solid {
    let half = [(0, 0), (1, 0), (1, 2), (4, 2), (4, 0), (5, 0)];
    let corners = half.into_iter().chain(half.map(|(x, y)| (SIZE - x, SIZE - y)));
    let corners: Vec<Point2> = corners.map(|(x, y)| Point2::new(x.into(), y.into())).collect();
    Solid::prism(&Frame::WORLD, &[Contour::polygon(&corners)], [0.0, SIZE.into()], Source::default()).unwrap()
}

fn is_in_beam([x, y, z]: [i32; 3]) -> bool {
    [x, y, z].iter().all(|c| (0..SIZE).contains(c)) && (x == 0 || x == 4 || y == 2)
}

fn holds([low, high]: &Cells, cell: [i32; 3]) -> bool {
    (0..3).all(|axis| (low[axis]..high[axis]).contains(&cell[axis]))
}

fn cells() -> impl Strategy<Value = Cells> {
    let stretch = || (-1..SIZE, 1..SIZE).prop_map(|(from, length)| [from, from + length]);
    [stretch(), stretch(), stretch()].prop_map(|axes| [0, 1].map(|end| axes.map(|ends| ends[end])))
}

proptest! {
    #![proptest_config(seeded(256))]

    #[test]
    fn flush_cuts_leave_the_cells_that_their_formula_keeps(cuts in prop::collection::vec([cells(), cells()], 1..4)) {
        let body = |[low, high]: Cells| block(low.map(f64::from), high.map(f64::from));
        let tools = cuts.iter().map(|&[region, kept]| Csg::limit(body(region)).minus(body(kept)));
        let solid = Csg::from(beam()).minus(Csg::union(tools)).evaluate().unwrap();

        let is_left = |cell| is_in_beam(cell) && cuts.iter().all(|[region, kept]| !holds(region, cell) || holds(kept, cell));
        let left = (0..SIZE.pow(3)).map(|i| [i % SIZE, i / SIZE % SIZE, i / SIZE / SIZE]).filter(|&cell| is_left(cell));
        let beside = |[x, y, z]: [i32; 3]| [-1, 1].into_iter().flat_map(move |by| [[x + by, y, z], [x, y + by, z], [x, y, z + by]]);
        let bare_sides = left.clone().flat_map(beside).filter(|&cell| !is_left(cell));
        let mass = solid.mass_properties();
        prop_assert!((mass.volume - left.count() as f64).abs() < 1e-9, "{mass:?}");
        prop_assert!((mass.area - bare_sides.count() as f64).abs() < 1e-9, "{mass:?}");
    }
}
