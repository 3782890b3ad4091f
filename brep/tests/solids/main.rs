//! Solids against closed forms, and the properties that they promise.

mod contact;
mod curved;
mod flush_cuts;
mod levels;
mod meshes;
mod near_misses;
mod properties;
mod proximity;
mod refitting;
mod sewing;
mod truck;

use steelkern_brep::{Csg, Level, Solid, Source};
use steelkern_kernel::{Contour, Frame, Point2, Point3, Vector3};

fn block(min: [f64; 3], max: [f64; 3]) -> Solid {
    let base = Contour::rectangle(Point2::new(min[0], min[1]), Point2::new(max[0], max[1]));
    Solid::prism(&Frame::WORLD, &[base], [min[2], max[2]], Source::default()).unwrap()
}

/// A frustum along `axis` from `origin`.
fn frustum(origin: [f64; 3], axis: Vector3, radii: [f64; 2], length: f64) -> Solid {
    let contours = radii.map(|radius| [Contour::circle(Point2::origin(), radius)]);
    let levels =
        [Level { height: 0.0, contours: &contours[0] }, Level { height: length, contours: &contours[1] }];
    Solid::from_levels(&Frame::about(Point3::from(origin), axis), &levels, |_| Source::default()).unwrap()
}

fn rod(origin: [f64; 3], axis: Vector3, radius: f64, length: f64) -> Solid {
    frustum(origin, axis, [radius; 2], length)
}

fn volume(solid: &Solid) -> f64 {
    solid.mass_properties().volume
}

fn cut(stock: Solid, tools: impl IntoIterator<Item = Solid>) -> Solid {
    Csg::from(stock).minus(Csg::union(tools)).evaluate().unwrap()
}

/// Simpson's rule, for expected values that have no closed form.
fn integral(from: f64, to: f64, f: impl Fn(f64) -> f64) -> f64 {
    let step = (to - from) / 2000.0;
    (0..2000)
        .map(|i| from + step * f64::from(i))
        .map(|x| step * (f(x) + 4.0 * f(x + step / 2.0) + f(x + step)) / 6.0)
        .sum()
}

#[track_caller]
fn assert_volume(solid: &Solid, expected: f64) {
    solid.validate().unwrap();
    approx::assert_relative_eq!(volume(solid), expected, max_relative = 1e-9);
    meshes::assert_closed(solid, 0.05);
}
