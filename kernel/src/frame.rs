//! Right-handed frames, which are also rigid motions.

use crate::{Point2, Point3, Vector2, Vector3, tolerance::PARALLEL};

/// An origin and three perpendicular unit axes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Frame {
    /// Where the axes meet.
    pub origin: Point3,
    /// The first axis.
    pub x: Vector3,
    /// The second.
    pub y: Vector3,
    /// x × y.
    pub z: Vector3,
}

impl Frame {
    /// The frame that moves nothing.
    pub const WORLD: Self = Self {
        origin: Point3::new(0.0, 0.0, 0.0),
        x: Vector3::new(1.0, 0.0, 0.0),
        y: Vector3::new(0.0, 1.0, 0.0),
        z: Vector3::new(0.0, 0.0, 1.0),
    };

    /// The frame along `x` with its y toward `y`, unless those are parallel or not finite.
    pub fn from_xy(origin: Point3, x: Vector3, y: Vector3) -> Option<Self> {
        let x = x.try_normalize(0.0)?;
        let z = x.cross(&y.try_normalize(0.0)?).try_normalize(PARALLEL)?;
        z.iter().all(|c| c.is_finite()).then(|| Self::from_zx(origin, z, x))
    }

    /// The frame of two perpendicular unit vectors.
    #[inline]
    pub fn from_zx(origin: Point3, z: Vector3, x: Vector3) -> Self {
        Self { origin, x, y: z.cross(&x), z }
    }

    /// A frame about the unit vector `z`, its x as near to a world axis as can be.
    pub fn about(origin: Point3, z: Vector3) -> Self {
        let axis = if z.x.abs() < 0.7 { Vector3::x() } else { Vector3::y() };
        Self::from_zx(origin, z, (axis - z * z.dot(&axis)).normalize())
    }

    /// Whether it is finite, and its axes are a right-handed set of perpendicular unit vectors.
    pub fn is_rigid(&self) -> bool {
        let misses = [
            self.x.norm() - 1.0,
            self.y.norm() - 1.0,
            self.x.dot(&self.y),
            (self.x.cross(&self.y) - self.z).norm(),
        ];
        misses.iter().all(|miss| miss.abs() <= PARALLEL) && self.origin.iter().all(|c| c.is_finite())
    }

    /// The same axes at another origin.
    #[inline]
    #[must_use]
    pub fn at(&self, origin: Point3) -> Self {
        Self { origin, ..*self }
    }

    /// The world position of a local point.
    #[inline]
    pub fn point(&self, local: Point3) -> Point3 {
        self.origin + self.vector(local.coords)
    }

    /// The world position of a point on the level at `height`.
    #[inline]
    pub fn lift(&self, local: Point2, height: f64) -> Point3 {
        self.point(Point3::new(local.x, local.y, height))
    }

    /// The world direction of a local one.
    #[inline]
    pub fn vector(&self, local: Vector3) -> Vector3 {
        self.x * local.x + self.y * local.y + self.z * local.z
    }

    /// The local position of a world point.
    #[inline]
    pub fn local_point(&self, world: Point3) -> Point3 {
        self.local_vector(world - self.origin).into()
    }

    /// The local direction of a world one.
    #[inline]
    pub fn local_vector(&self, world: Vector3) -> Vector3 {
        Vector3::new(self.x.dot(&world), self.y.dot(&world), self.z.dot(&world))
    }

    /// The world position of a frame given in this one.
    #[must_use]
    pub fn place(&self, local: &Self) -> Self {
        let [x, y, z] = [local.x, local.y, local.z].map(|axis| self.vector(axis));
        Self { origin: self.point(local.origin), x, y, z }
    }

    /// The motion that undoes this one.
    #[must_use]
    pub fn inverse(&self) -> Self {
        let [x, y, z] = [Vector3::x(), Vector3::y(), Vector3::z()].map(|axis| self.local_vector(axis));
        Self { origin: self.local_point(Point3::origin()), x, y, z }
    }

    /// The unit vector at `angle` from x toward y, and its derivative.
    #[inline]
    pub fn radial(&self, angle: f64) -> (Vector3, Vector3) {
        let (sin, cos) = angle.sin_cos();
        (self.x * cos + self.y * sin, self.y * cos - self.x * sin)
    }
}

/// `vector` turned a quarter counter-clockwise.
#[inline]
pub fn perpendicular(vector: Vector2) -> Vector2 {
    Vector2::new(-vector.y, vector.x)
}

/// The sine and cosine of an angle in degrees, exact at right angles.
pub fn sin_cos_degrees(degrees: f64) -> (f64, f64) {
    let quadrant = (degrees / 90.0).round();
    let (sin, cos) = (degrees - 90.0 * quadrant).to_radians().sin_cos();
    match quadrant.rem_euclid(4.0) as u8 {
        0 => (sin, cos),
        1 => (cos, -sin),
        2 => (-sin, -cos),
        _ => (-cos, sin),
    }
}

/// The tangent of an angle in degrees, exact at 45°.
pub fn tan_degrees(degrees: f64) -> f64 {
    if degrees.abs() == 45.0 { degrees.signum() } else { degrees.to_radians().tan() }
}
