//! The edges of a profile's outlines that cut nothing, or only what one plane cuts anyway.
//!
//! Most edges just follow the stock's own faces. Leaving them out spares the boolean most of its work.

use super::OVERRUN;
use super::one_cut::face_of;
use super::outlined::Outlined;
use super::planes::Cut;
use super::seat::{is_mirrored, sight};
use super::section::Section;
use super::wall::{Rim, RimEdge};
use crate::View;
use steelkern_kernel::tolerance::COINCIDENT;
use steelkern_kernel::{Bounds, Point3, Vector2, perpendicular};

/// What a view sees of a bar over `range`, made right-handed.
pub(super) fn silhouette(section: &Section, view: View, range: [f64; 2]) -> Bounds {
    let (across, sign) = (1 - sight(view).0, if is_mirrored(view) { -1.0 } else { 1.0 });
    let limits = [section.bounds.min[across], section.bounds.max[across]];
    Bounds::around([0, 1].map(|end| Point3::new(range[end], limits[end] * sign, 0.0)))
}

/// Whether a square edge lies along a side of `silhouette`, or beyond it, facing out.
fn is_idle(edge: &RimEdge, silhouette: &Bounds) -> bool {
    let (start, end) = (edge.segment.start, edge.segment.end);
    let outward: Vector2 = perpendicular(start - end);
    let is_beyond = |axis: usize| match outward[axis] > 0.0 {
        true => start[axis].min(end[axis]) >= silhouette.max[axis] - COINCIDENT,
        false => start[axis].max(end[axis]) <= silhouette.min[axis] + COINCIDENT,
    };
    edge.is_line() && edge.is_square() && is_beyond(outward.iamax())
}

/// Whether an outline keeps all of `silhouette`.
pub(super) fn keeps_all(loops: &[Rim], silhouette: &Bounds) -> bool {
    matches!(loops, [rim] if rim.edges.iter().all(|edge| is_idle(edge, silhouette)) && rim.contour().contains(silhouette.centre().xy()))
}

/// The outline with its idle edges moved clear of the stock, if it has any and that changes nothing within.
pub(super) fn moved_clear(rim: &Rim, silhouette: &Bounds) -> Option<Rim> {
    /// A neighbour at a flatter angle would have to be extended too far, in radians.
    const LEAST_TURN: f64 = 0.5;
    let can_move = |i: usize| {
        let [before, own, after] = [rim.before(i), i, rim.after(i)].map(|place| &rim.edges[place]);
        let turns = [before.segment.turn_to(&own.segment), own.segment.turn_to(&after.segment)];
        is_idle(own, silhouette)
            && [before, after]
                .iter()
                .all(|edge| edge.is_line() && edge.chamfers.is_empty() && edge.stations.is_empty())
            && turns.iter().all(|turn| (LEAST_TURN..std::f64::consts::PI - LEAST_TURN).contains(turn))
    };
    let moves = rim.edges.iter().enumerate().map(|(i, edge)| {
        let along = edge.segment.tangent(0.0);
        can_move(i).then(|| (edge.segment.start - perpendicular(along) * (1.5 * OVERRUN), along))
    });
    let moves = Some(moves.collect::<Vec<_>>()).filter(|moves| moves.iter().any(Option::is_some))?;
    let mut moved = rim.clone();
    moved.move_edges(&moves, 4.0 * OVERRUN);
    (moved.edges.len() == rim.edges.len() && moved.is_simple()).then_some(moved)
}

/// The planes at a bar's start and end, if its outlines say no more than those.
pub(super) fn end_planes(section: &Section, outlined: &[Option<Outlined>]) -> Option<[Cut; 2]> {
    let mut cuts: [Option<Cut>; 2] = [None; 2];
    for wall in outlined {
        let (view, slab, loops) = wall.as_ref()?;
        let [rim] = &loops[..] else { return None };
        let endless = silhouette(section, *view, [f64::MIN, f64::MAX]);
        let mut ends = [0; 2];
        for edge in rim.edges.iter().filter(|edge| !is_idle(edge, &endless)) {
            let (points, normal) = face_of(edge, slab).filter(|_| edge.chamfers.is_empty())?;
            let end = usize::from(normal.x > 0.0);
            let cut = cuts[end].get_or_insert(Cut { point: points[0], normal, source: edge.source });
            ends[end] +=
                if points.iter().all(|&point| cut.distance(point).abs() <= COINCIDENT) { 1 } else { 2 };
        }
        if ends != [1, 1] || rim.edges.len() != 4 {
            return None;
        }
    }
    Some([cuts[0]?, cuts[1]?])
}
