//! [`proptest`](mod@proptest) strategies for solids.

use crate::{Level, Solid, Source};
use proptest::prelude::*;
use steelkern_kernel::strategies::{contour, frame, on_grid, upright_frame};
use steelkern_kernel::{Contour, Frame, Point2, Vector2};

/// A valid body near the origin: a prism, a cone or a tapered slot. Most stand upright on a grid,
/// so that two of them often share faces, edges or lines of tangency.
pub fn solid() -> impl Strategy<Value = Solid> {
    let place = prop_oneof![3 => upright_frame(), 1 => frame(10.0)];
    (prop_oneof![3 => prism(), 1 => taper()], place).prop_map(|(solid, place)| solid.placed(&place))
}

fn heights() -> impl Strategy<Value = [f64; 2]> {
    (on_grid(-20, 0), on_grid(5, 30)).prop_map(|(low, rise)| [low, low + rise])
}

fn prism() -> impl Strategy<Value = Solid> {
    (contour(), heights()).prop_filter_map("no body", |(contour, heights)| {
        Solid::prism(&Frame::WORLD, &[contour], heights, Source::default()).ok()
    })
}

fn taper() -> impl Strategy<Value = Solid> {
    (on_grid(0, 10), on_grid(0, 10), on_grid(5, 15), heights()).prop_filter_map(
        "no body",
        |(length, radius, growth, heights)| {
            let contours = [radius, radius + growth].map(|radius| {
                [Contour::slot(Point2::origin(), Vector2::x(), Vector2::new(length, 0.0), radius)]
            });
            let levels = [0, 1].map(|i| Level { height: heights[i], contours: &contours[i] });
            Solid::from_levels(&Frame::WORLD, &levels, |_| Source::default()).ok()
        },
    )
}
