//! Arcs whose sign looks reversed.
//!
//! Views o and h are mirrored for their viewer, and exporters disagree on whether an arc's sign is.

use super::Feature;
use super::wall::Rim;
use crate::{Diagnostic, Part};
use steelkern_kernel::Segment;

/// An arc that meets its neighbour at a smaller angle was meant to be tangent to it.
const TANGENT: f64 = 0.03;

/// A warning for each contour with an arc that is tangent to a neighbour only if it is reversed.
pub(super) fn doubts(part: &Part) -> impl Iterator<Item = Diagnostic> {
    let contours =
        part.outlines.iter().chain(&part.cutouts).filter(|contour| super::seat::is_mirrored(contour.view));
    contours.filter(|contour| contour.corners.iter().any(|corner| corner.radius != 0.0)).filter_map(|contour| {
        let rim = Rim::closed(&contour.corners, false, Feature::Stock).ok()?;
        let is_doubtful = |&i: &usize| {
            let [before, arc, after] = [rim.before(i), i, rim.after(i)].map(|place| rim.edges[place].segment);
            let is_tangent = |arc: &Segment| before.turn_to(arc).abs().min(arc.turn_to(&after).abs()) <= TANGENT;
            let other = arc.centre().map(|centre| Segment::arc(arc.start, arc.end, arc.start + (arc.end - centre), -arc.sweep()));
            !is_tangent(&arc) && other.is_some_and(|other| is_tangent(&other))
        };
        let line = (0..rim.edges.len()).filter(is_doubtful).map(|i| rim.edges[i].line()).min_by_key(|line| line.0)?;
        let warning = Diagnostic::warning(line, "this arc is built as written, but would be tangent to its neighbour if it bulged the other way");
        Some(warning.with_help("Tekla reverses the arcs of view o; compare with the drawing, and use --mirrored-arcs if so"))
    })
}
