//! Where the centre of a round tool runs while it touches contours and cuts into none.

use super::shadow::Shadow;
use crate::planar::{Graph, Link, Welder, around, gap, index_of, offset, right_of};
use steelkern_brep::BoxIndex;
use steelkern_kernel::tolerance::MAX_GAP;
use steelkern_kernel::{Point2, Segment};

/// Ends of the path nearer than this are joined, in mm. It is finer than any machine moves.
pub(super) const JOINED: f64 = 2e-4;

/// The contours that a tool must stay clear of.
pub(super) struct Obstacles<'a> {
    /// Each with its shadow's place.
    pub links: Vec<(usize, &'a Link)>,
    index: BoxIndex,
    radius: f64,
}

impl<'a> Obstacles<'a> {
    pub fn new(shadows: &'a [Shadow], radius: f64) -> Self {
        let links: Vec<_> = shadows
            .iter()
            .enumerate()
            .flat_map(|(i, shadow)| shadow.links.iter().map(move |link| (i, link)))
            .collect();
        Self { index: index_of(links.iter().map(|(_, link)| &link.segment)), links, radius }
    }

    /// Whether the tool can run along `path`, with at most `slack` too little room.
    pub fn allow(&self, path: &Segment, slack: f64) -> bool {
        !self.index.any(&path.bounds().inflated(self.radius), |i| {
            gap(path, &self.links[i].1.segment) < self.radius - slack
        })
    }

    fn allow_at(&self, centre: Point2) -> bool {
        !self.index.any(&around(centre, self.radius), |i| {
            self.links[i].1.segment.distance(centre) < self.radius - MAX_GAP / 100.0
        })
    }

    /// The closed paths, with the material on their left. A link's tag is twice the place of the
    /// link that it runs beside, and one more if it rounds the corner after that.
    ///
    /// Every contour is moved aside whole; the result is cut wherever it crosses itself, and the
    /// pieces that come too near a contour are dropped.
    pub fn paths(&self) -> Vec<Vec<Link>> {
        let (mut raw, mut first) = (Vec::new(), 0);
        for (i, &(shadow, link)) in self.links.iter().enumerate() {
            let is_last = self.links.get(i + 1).is_none_or(|next| next.0 != shadow);
            let (segment, next) = (&link.segment, &self.links[if is_last { first } else { i + 1 }].1.segment);
            first = if is_last { i + 1 } else { first };
            raw.extend(offset(segment, self.radius).map(|beside| (beside, 2 * i)));
            let turn = segment.turn_to(next);
            // At a knife edge the turn's sign is noise. Where it is a crack, the arc is dropped.
            if turn > 0.0 || turn.abs() > std::f64::consts::PI - MAX_GAP {
                let [from, to] = [right_of(segment, 1.0), right_of(next, 0.0)]
                    .map(|side| segment.end + side * self.radius);
                raw.push((Segment::arc(from, to, segment.end, turn.abs()), 2 * i + 1));
            }
        }
        let mut links = Graph::new(&raw, &mut Welder::new(JOINED)).links;
        // Joining ends has moved the links a little, so it is their origins that are judged.
        let origin: std::collections::HashMap<usize, &Segment> =
            raw.iter().map(|(segment, tag)| (*tag, segment)).collect();
        links.retain(|link| {
            let raw = origin[&link.tag];
            self.allow_at(raw.point(raw.share(link.segment.point(0.5)).clamp(0.0, 1.0)))
                && self.allow(&link.segment, 4.0 * JOINED)
        });
        let mut paths = Graph::circuits(&links);
        for path in &mut paths {
            path.dedup_by(|next, link| {
                let whole = link.segment.joined(&next.segment).filter(|_| link.tag == next.tag);
                whole.map(|whole| link.segment = whole).is_some()
            });
        }
        paths
    }
}
