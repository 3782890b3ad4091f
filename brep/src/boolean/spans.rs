//! Strands cut at every point that lies on them, with coincident pieces made one.

use super::points::Points;
use super::scene::Scene;
use super::sections::PROBE;
use super::strands::{Origin, Strand};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use steelkern_kernel::numeric::lerp;
use steelkern_kernel::{Curve, Point3, Vector3};

/// How a face lies against a span.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Lie {
    /// The span is on its edge, which it runs forward or back along.
    Along { forward: bool },
    /// The span is inside it.
    Across,
    /// The span is in its surface, and may or may not be inside it.
    Unknown,
}

/// A stretch of curve whose surroundings are the same from end to end.
pub(super) struct Span {
    pub strand: usize,
    pub range: [f64; 2],
    pub ends: [usize; 2],
    /// A point of it, and the direction there.
    pub probe: (Point3, Vector3),
    pub faces: SmallVec<[(u32, Lie); 8]>,
    /// The classes of surface that it is a seam of, and whether each seam is forced.
    pub seams: SmallVec<[(u32, bool); 2]>,
    /// An earlier span with the same ends.
    sibling: Option<usize>,
}

impl Span {
    fn absorb(&mut self, strand: &Strand, same_way: bool) {
        match strand.origin {
            Origin::Edge([forward, back]) => {
                self.note(forward as u32, Lie::Along { forward: same_way });
                self.note(back as u32, Lie::Along { forward: !same_way });
            }
            Origin::Section(faces) => faces.into_iter().for_each(|face| self.note(face as u32, Lie::Across)),
            Origin::Graze(faces) => faces.into_iter().for_each(|face| self.note(face as u32, Lie::Unknown)),
            Origin::Seam { class, forced } => self.seams.push((class as u32, forced)),
        }
        strand.within.iter().for_each(|&face| self.note(face, Lie::Unknown));
    }

    /// Keeps the most definite of what is known about a face.
    fn note(&mut self, face: u32, lie: Lie) {
        match (self.faces.iter_mut().find(|known| known.0 == face), lie) {
            (None, _) | (Some((_, Lie::Along { .. })), Lie::Along { .. }) => self.faces.push((face, lie)),
            (Some(known), Lie::Along { .. }) | (Some(known @ (_, Lie::Unknown)), Lie::Across) => {
                known.1 = lie
            }
            _ => {}
        }
    }
}

pub(super) fn cut(scene: &Scene, points: &Points, strands: &[Strand]) -> Vec<Span> {
    let index = points.index();
    let mut spans: Vec<Span> = Vec::with_capacity(2 * strands.len());
    let mut by_ends: FxHashMap<[usize; 2], usize> =
        FxHashMap::with_capacity_and_hasher(2 * strands.len(), Default::default());
    let mut stops: Vec<(f64, usize)> = Vec::new();
    for (place, strand) in strands.iter().enumerate() {
        if !strand.bounds.overlaps(&scene.formula.bounds()) {
            continue;
        }
        stops.clear();
        stops.extend(strand.range.into_iter().zip(strand.ends));
        index.overlapping(&strand.bounds, |id| {
            if !strand.ends.contains(&id) {
                let t = strand.curve.parameter(points.positions[id], strand.range);
                let is_within = strand.range[0] < t && t < strand.range[1];
                if is_within && (strand.curve.point(t) - points.positions[id]).norm() <= 2.0 * scene.tolerance
                {
                    stops.push((t, id));
                }
            }
        });
        stops.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        for pair in stops.windows(2).filter(|pair| pair[0].1 != pair[1].1) {
            let (range, ends) = ([pair[0].0, pair[1].0], [pair[0].1, pair[1].1]);
            let probe = strand.curve.evaluate(lerp(range, PROBE));
            if !scene.formula.bounds().contains(probe.0) {
                continue;
            }
            let key = [ends[0].min(ends[1]), ends[0].max(ends[1])];
            let sibling = by_ends.get(&key).copied();
            let is_same = |span: &Span| match (&*strands[span.strand].curve, &*strand.curve) {
                (Curve::Line { .. }, Curve::Line { .. }) => true,
                (curve, _) => curve.distance(probe.0, span.range) <= 4.0 * scene.tolerance,
            };
            let same = std::iter::successors(sibling, |&i| spans[i].sibling).find(|&i| is_same(&spans[i]));
            if same.is_none() && matches!(strand.origin, Origin::Graze(_)) {
                continue;
            }
            let same = same.unwrap_or_else(|| {
                by_ends.insert(key, spans.len());
                spans.push(Span {
                    strand: place,
                    range,
                    ends,
                    probe,
                    faces: SmallVec::new(),
                    seams: SmallVec::new(),
                    sibling,
                });
                spans.len() - 1
            });
            let same_way = spans[same].ends == ends;
            spans[same].absorb(strand, same_way);
        }
    }
    spans
}
