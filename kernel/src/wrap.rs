//! The map from a flat sheet onto a cylinder.

use crate::{Frame, Point3};

/// Rolls a flat sheet about an axis. A bend and a tube's unrolled pattern are both this map.
///
/// In `flat`, the axis is the x axis, the sheet lies below it at negative z, and y is the way that
/// it is rolled, upward round the axis. The plane y = 0 stays in place.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Wrap {
    /// The axis and the start of the roll, on the flat sheet.
    pub flat: Frame,
    /// The distance from the axis at which lengths are kept.
    pub neutral_radius: f64,
}

impl Wrap {
    /// The rigid motion of the plane that lies `distance` along the sheet.
    pub fn motion(&self, distance: f64) -> Frame {
        let (sin, cos) = (distance / self.neutral_radius).sin_cos();
        let Frame { origin, x, y, z } = self.flat;
        let turned = Frame::from_zx(origin, z * cos - y * sin, x);
        turned.place(&self.flat.at(origin + y * distance).inverse())
    }

    /// Where a point of the flat sheet goes.
    pub fn point(&self, flat: Point3) -> Point3 {
        let local = self.flat.local_point(flat);
        let (sin, cos) = (local.y / self.neutral_radius).sin_cos();
        self.flat.point(Point3::new(local.x, -local.z * sin, local.z * cos))
    }
}
