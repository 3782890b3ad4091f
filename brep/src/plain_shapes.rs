//! Recognising the shapes of most tools, which tell what is inside them without a ray.

use crate::{Face, FaceId, Solid};
use steelkern_kernel::tolerance::{PARALLEL, ROUND_OFF};
use steelkern_kernel::{Frame, Point3, Surface, Vector3};

/// One of the two flat ends of a right prism.
#[derive(Debug)]
pub(crate) struct PrismEnd {
    pub face: FaceId,
    pub origin: Point3,
    pub outward: Vector3,
}

impl PrismEnd {
    pub fn height_of(&self, point: Point3) -> f64 {
        (point - self.origin).dot(&self.outward)
    }
}

/// The ends of a solid whose last two faces are flat and opposite, and whose others are square to them.
/// Most tools are such, and a point is in one if it is over an end.
pub(crate) fn prism_ends(solid: &Solid) -> Option<[PrismEnd; 2]> {
    let [sides @ .., low, high] = &solid.faces[..] else { return None };
    let (Surface::Plane(floor), Surface::Plane(top)) = (&solid[low.surface], &solid[high.surface]) else {
        return None;
    };
    let is_upright = |face: &Face| match &solid[face.surface] {
        Surface::Plane(plane) => plane.z.dot(&top.z).abs() <= PARALLEL,
        Surface::Cylinder { frame, .. } => frame.z.cross(&top.z).norm() <= PARALLEL,
        _ => false,
    };
    let is_prism = floor.z.cross(&top.z).norm() <= PARALLEL && sides.iter().all(is_upright);
    let end = |place: usize, plane: &Frame| PrismEnd {
        face: FaceId::new(place),
        origin: plane.origin,
        outward: if solid.faces[place].reversed { -plane.z } else { plane.z },
    };
    is_prism.then(|| [end(sides.len(), floor), end(sides.len() + 1, top)])
}

/// Whether a solid is all that lies behind a few flat faces, as a box or a bevel's wedge is.
pub(crate) fn is_small_and_convex(solid: &Solid) -> bool {
    const MOST_FACES: usize = 6;
    let has_all_behind = |face: &Face| {
        let Surface::Plane(plane) = &solid[face.surface] else { return false };
        let outward = if face.reversed { -plane.z } else { plane.z };
        solid.vertices.iter().all(|vertex| (vertex - plane.origin).dot(&outward) <= ROUND_OFF)
    };
    (1..=MOST_FACES).contains(&solid.faces.len()) && solid.faces.iter().all(has_all_behind)
}
