//! The short cut for a flat face with many round holes.
//!
//! Each hole that has room gets a collar: a rectangle round it, whose triangles need no search. The
//! Delaunay triangulation, which takes most of the time, then has four points for the hole instead of all its own.

use super::Mesh;
use super::face::Node;
use crate::BoxIndex;
use crate::chart::flat;
use std::borrow::Cow;
use steelkern_kernel::{Bounds, Point2, Surface, Vector2};

/// A face with fewer holes is quick anyway, and has fewer triangles without collars.
const FEWEST_HOLES: usize = 32;
/// A hole with fewer points gains nothing.
const FEWEST_POINTS: usize = 10;
/// How far a collar reaches beyond its hole, as a fraction of the hole's lesser width.
const MARGIN: f64 = 0.1;

/// A face's `rings` with collars in place of the holes that have room. The collars are added to the mesh.
pub(super) fn wrap_holes<'a>(
    surface: &Surface,
    rings: &'a [Vec<Node>],
    mesh: &mut Mesh,
) -> Cow<'a, [Vec<Node>]> {
    if rings.len() <= FEWEST_HOLES || !matches!(surface, Surface::Plane(_)) {
        return rings.into();
    }
    let collars = BoxIndex::new(rings.iter().map(|ring| collar(ring)).collect());
    let wrapped =
        rings.iter().zip(collars.boxes()).zip(room(rings, &collars)).map(|((ring, collar), has_room)| {
            if !has_room {
                return ring.clone();
            }
            let corners = corners(collar).map(|at| {
                mesh.positions.push(surface.point(at));
                (at, mesh.positions.len() as u32 - 1)
            });
            fill(ring, corners.map(|corner| corner.1), &mut mesh.triangles);
            corners.to_vec()
        });
    wrapped.collect()
}

fn sides(ring: &[Node]) -> impl Iterator<Item = [Node; 2]> + '_ {
    let closing = ring.last().zip(ring.first()).map(|(&last, &first)| [last, first]);
    ring.array_windows().copied().chain(closing)
}

/// Clockwise from the upper right, as a hole runs.
fn corners(Bounds { min, max }: &Bounds) -> [Point2; 4] {
    [(max.x, max.y), (max.x, min.y), (min.x, min.y), (min.x, max.y)].map(|(x, y)| Point2::new(x, y))
}

/// Which of the [`corners`] a side of a convex hole faces.
fn faced_corner(side: Vector2) -> usize {
    // Right and down, left and down, left and up, right and up.
    let (is_rightward, is_upward) = (side.x > 0.0, side.y > 0.0);
    2 * usize::from(is_upward) + usize::from(is_rightward == is_upward)
}

/// The rectangle round a ring, or nothing unless it is a convex hole with many points.
fn collar(ring: &[Node]) -> Bounds {
    let [.., before_last, last] = ring else { return Bounds::EMPTY };
    let (mut at, mut heading) = (last.0, last.0 - before_last.0);
    let (mut quarter_turns, mut turns_right, mut bounds) = (0, true, Bounds::EMPTY);
    for &(next, _) in ring {
        let direction = next - at;
        turns_right &= heading.perp(&direction) < 0.0;
        quarter_turns += (4 + faced_corner(direction) - faced_corner(heading)) % 4;
        (at, heading, bounds) = (next, direction, bounds.union(&Bounds::at(flat(next))));
    }
    if ring.len() < FEWEST_POINTS || !turns_right || quarter_turns != 4 {
        return Bounds::EMPTY;
    }
    bounds.inflated(MARGIN * bounds.size().xy().min())
}

/// For each ring, whether it has a collar that meets no other collar and no ring that has none.
fn room(rings: &[Vec<Node>], collars: &BoxIndex) -> Vec<bool> {
    let boxes = collars.boxes();
    let mut has_room: Vec<bool> = (0..boxes.len())
        .map(|own| !boxes[own].is_empty() && !collars.any(&boxes[own], |other| other != own))
        .collect();
    for (ring, _) in rings.iter().zip(boxes).filter(|(_, collar)| collar.is_empty()) {
        for [(from, _), (to, _)] in sides(ring) {
            collars.overlapping(&Bounds::around([flat(from), flat(to)]), |near| {
                let offsets = corners(&boxes[near]).map(|corner| (to - from).perp(&(corner - from)));
                has_room[near] &=
                    offsets.iter().all(|&left| left > 0.0) || offsets.iter().all(|&left| left < 0.0);
            });
        }
    }
    has_room
}

/// Joins each side of a hole to the corner that it faces, and each side of the collar to the hole's nearest point.
fn fill(ring: &[Node], corners: [u32; 4], triangles: &mut Vec<[u32; 3]>) {
    let mut corner = faced_corner(ring[0].0 - ring[ring.len() - 1].0);
    for [from, to] in sides(ring) {
        while corner != faced_corner(to.0 - from.0) {
            triangles.push([from.1, corners[(corner + 1) % 4], corners[corner]]);
            corner = (corner + 1) % 4;
        }
        triangles.push([from.1, to.1, corners[corner]]);
    }
}
