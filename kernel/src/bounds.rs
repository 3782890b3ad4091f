//! Axis-aligned boxes.

use crate::{Point3, Vector3};

/// An axis-aligned box, possibly empty.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    /// The least coordinates.
    pub min: Point3,
    /// The greatest.
    pub max: Point3,
}

impl Bounds {
    /// The box that holds nothing.
    pub const EMPTY: Self = Self {
        min: Point3::new(f64::INFINITY, f64::INFINITY, f64::INFINITY),
        max: Point3::new(f64::NEG_INFINITY, f64::NEG_INFINITY, f64::NEG_INFINITY),
    };

    /// The box that is one point.
    #[inline]
    pub fn at(point: Point3) -> Self {
        Self { min: point, max: point }
    }

    /// The least box that holds `points`.
    pub fn around(points: impl IntoIterator<Item = Point3>) -> Self {
        points.into_iter().fold(Self::EMPTY, |bounds, point| bounds.union(&Self::at(point)))
    }

    /// The least box that holds both.
    #[inline]
    #[must_use]
    pub fn union(&self, other: &Self) -> Self {
        Self { min: least(self.min, other.min), max: greatest(self.max, other.max) }
    }

    /// What the two have in common.
    #[inline]
    #[must_use]
    pub fn intersection(&self, other: &Self) -> Self {
        let common = Self { min: greatest(self.min, other.min), max: least(self.max, other.max) };
        if common.is_empty() { Self::EMPTY } else { common }
    }

    /// The box grown by `margin` on every side.
    #[inline]
    #[must_use]
    pub fn inflated(&self, margin: f64) -> Self {
        let step = Vector3::new(margin, margin, margin);
        Self { min: self.min - step, max: self.max + step }
    }

    /// Whether it holds no point.
    #[inline]
    pub fn is_empty(&self) -> bool {
        !self.overlaps(self)
    }

    /// Whether the two share a point.
    #[inline]
    pub fn overlaps(&self, other: &Self) -> bool {
        (self.min.x <= other.max.x)
            & (other.min.x <= self.max.x)
            & (self.min.y <= other.max.y)
            & (other.min.y <= self.max.y)
            & (self.min.z <= other.max.z)
            & (other.min.z <= self.max.z)
    }

    /// Whether `point` is inside or on it.
    #[inline]
    pub fn contains(&self, point: Point3) -> bool {
        self.overlaps(&Self::at(point))
    }

    /// Its middle.
    #[inline]
    pub fn centre(&self) -> Point3 {
        self.min + self.size() / 2.0
    }

    /// Its extent along each axis.
    #[inline]
    pub fn size(&self) -> Vector3 {
        self.max - self.min
    }

    /// Its eight corners.
    pub fn corners(&self) -> [Point3; 8] {
        let pick =
            |bit: usize, axis: usize| if bit >> axis & 1 == 0 { self.min[axis] } else { self.max[axis] };
        std::array::from_fn(|bit| Point3::new(pick(bit, 0), pick(bit, 1), pick(bit, 2)))
    }

    /// How far it reaches from its centre along the unit vector `direction`.
    #[inline]
    pub fn reach(&self, direction: Vector3) -> f64 {
        self.size().dot(&direction.abs()) / 2.0
    }
}

#[inline]
fn least(a: Point3, b: Point3) -> Point3 {
    let pick = |a: f64, b: f64| if a < b { a } else { b };
    Point3::new(pick(a.x, b.x), pick(a.y, b.y), pick(a.z, b.z))
}

#[inline]
fn greatest(a: Point3, b: Point3) -> Point3 {
    let pick = |a: f64, b: f64| if a > b { a } else { b };
    Point3::new(pick(a.x, b.x), pick(a.y, b.y), pick(a.z, b.z))
}
