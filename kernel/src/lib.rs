//! Geometry without topology, in millimetres and radians.

/// A position in a plane.
pub type Point2 = nalgebra::Point2<f64>;
/// A position in space.
pub type Point3 = nalgebra::Point3<f64>;
/// A displacement in a plane.
pub type Vector2 = nalgebra::Vector2<f64>;
/// A displacement in space.
pub type Vector3 = nalgebra::Vector3<f64>;
