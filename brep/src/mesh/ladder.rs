//! The short cut for a cylinder between two rulings and two arcs whose points pair up, as half of a hole is.

use crate::chart::is_coaxial;
use crate::{Coedge, FaceId, Solid};
use std::ops::Range;
use steelkern_kernel::tolerance::PARALLEL;
use steelkern_kernel::{Curve, Surface, Vector3};

/// Adds a face's triangles, counter-clockwise as seen from outside, if it is such a face.
pub(super) fn add_between_equal_arcs(
    solid: &Solid,
    id: FaceId,
    chains: &[Range<u32>],
    triangles: &mut Vec<[u32; 3]>,
) -> Option<()> {
    let (Surface::Cylinder { frame: axis, .. }, [chain]) = (solid.surface(id), solid[id].loops()) else {
        return None;
    };
    let mut sides: [Coedge; 4] = chain.coedges().try_into().ok()?;
    if solid[sides[0].edge].is_line() {
        sides.rotate_left(1);
    }
    let [lower, up, upper, down] = sides;
    let inner = |side: Coedge| chains[side.edge.index()].clone();
    let is_ruling = |side: Coedge| {
        let is_along_axis = |direction: &Vector3| direction.cross(&axis.z).norm() <= PARALLEL;
        matches!(&solid[side.edge].curve, Curve::Line { direction, .. } if is_along_axis(direction))
            && inner(side).is_empty()
    };
    let is_arc = |side: Coedge| matches!(&solid[side.edge].curve, Curve::Circle { frame, .. } if is_coaxial(frame, axis));
    let count = inner(lower).len();
    if !(is_arc(lower) && is_arc(upper) && is_ruling(up) && is_ruling(down) && inner(upper).len() == count) {
        return None;
    }
    let point = |side: Coedge, place: usize| match place {
        0 => solid.ends(side)[0].index() as u32,
        _ if place > count => solid.ends(side)[1].index() as u32,
        _ if side.forward => inner(side).start + (place - 1) as u32,
        _ => inner(side).end - place as u32,
    };
    let rung = |place: usize| (point(lower, place), point(upper.flipped(), place));
    let (mut below, mut above) = rung(0);
    for (next_below, next_above) in (1..=count + 1).map(rung) {
        triangles.extend([[below, next_below, next_above], [below, next_above, above]]);
        (below, above) = (next_below, next_above);
    }
    Some(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::mesh::face::add_in_parameters;
    use crate::{Mesh, Source};
    use steelkern_kernel::{Contour, Frame, Point2};

    #[test]
    fn the_short_cut_between_arcs_covers_what_the_general_way_does() {
        let circles =
            [Contour::circle(Point2::origin(), 20.0), Contour::circle(Point2::new(3.0, 1.0), 9.0).reversed()];
        let solid = Solid::prism(&Frame::WORLD, &circles, [0.0, 7.0], Source::default()).unwrap();
        let mut points = Mesh { positions: solid.vertices.clone(), ..Mesh::default() };
        let chains = solid.edges.iter().map(|edge| {
            let first = points.positions.len() as u32;
            points
                .positions
                .extend((1..6).filter(|_| !edge.is_line()).map(|i| edge.at(f64::from(i) / 6.0).0));
            first..points.positions.len() as u32
        });
        let chains: Vec<Range<u32>> = chains.collect();
        let areas = |triangles: &[[u32; 3]]| {
            let corners =
                triangles.iter().map(|triangle| triangle.map(|corner| points.positions[corner as usize]));
            let areas = corners.map(|[a, b, c]| (b - a).cross(&(c - a)));
            areas.fold((Vector3::zeros(), 0.0), |(sum, size), area| (sum + area, size + area.norm()))
        };
        for id in solid.face_ids().take(4) {
            let (mut short, mut general) = (Vec::new(), points.clone());
            add_between_equal_arcs(&solid, id, &chains, &mut short).unwrap();
            add_in_parameters(&solid, id, &chains, (1.0, None), &mut general).unwrap();
            let ((sum, size), (general_sum, general_size)) = (areas(&short), areas(&general.triangles));
            let outward = if solid[id].reversed { -general_sum } else { general_sum };
            assert_eq!(short.len(), general.triangles.len());
            assert!((sum - outward).norm() < 1e-9 && (size - general_size).abs() < 1e-9);
        }
    }
}
