//! Candidate edges cut at every point that lies on them, with coincident pieces made one.

use super::candidates::{CandidateEdge, Origin, Seam};
use super::points::Points;
use super::points_on_faces::PointsOnFaces;
use super::scene::Scene;
use super::sections::PROBE;
use super::tolerance::SAME_CURVE;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use steelkern_kernel::numeric::lerp;
use steelkern_kernel::{Curve, Point3, Vector3};

/// How a face lies against a fragment.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Incidence {
    /// The fragment is on its edge, which it runs forward or back along.
    Boundary { forward: bool },
    /// The fragment is inside it.
    Interior,
    /// The fragment is in its surface, and may or may not be inside it.
    Unknown,
}

/// A stretch of curve whose surroundings are the same from end to end.
pub(super) struct Fragment {
    pub candidate: usize,
    pub range: [f64; 2],
    pub ends: [usize; 2],
    /// A point of it, and the direction there.
    pub probe: (Point3, Vector3),
    pub faces: SmallVec<[(u32, Incidence); 8]>,
    /// The classes of surface that it is a seam of.
    pub seams: SmallVec<[(u32, Seam); 2]>,
    /// Whether it is only where faces cross. They then do so however small the angle.
    pub is_crossing: bool,
    /// An earlier fragment with the same ends.
    sibling: Option<usize>,
}

impl Fragment {
    fn absorb(&mut self, candidate: &CandidateEdge, same_way: bool) {
        self.is_crossing &= matches!(candidate.origin, Origin::Section(_));
        match candidate.origin {
            Origin::Edge([forward, back]) => {
                self.note(forward as u32, Incidence::Boundary { forward: same_way });
                self.note(back as u32, Incidence::Boundary { forward: !same_way });
            }
            Origin::Section(faces) | Origin::Tangency(faces) => {
                faces.into_iter().for_each(|face| self.note(face as u32, Incidence::Interior))
            }
            Origin::Graze(faces) => {
                faces.into_iter().for_each(|face| self.note(face as u32, Incidence::Unknown))
            }
            Origin::Seam { class, seam } => self.seams.push((class as u32, seam)),
        }
        candidate.within.iter().for_each(|&face| self.note(face, Incidence::Unknown));
    }

    /// Keeps the most definite of what is known about a face.
    #[inline(always)]
    fn note(&mut self, face: u32, incidence: Incidence) {
        match (self.faces.iter_mut().find(|known| known.0 == face), incidence) {
            (None, _) | (Some((_, Incidence::Boundary { .. })), Incidence::Boundary { .. }) => {
                self.faces.push((face, incidence))
            }
            (Some(known), Incidence::Boundary { .. })
            | (Some(known @ (_, Incidence::Unknown)), Incidence::Interior) => known.1 = incidence,
            _ => {}
        }
    }
}

pub(super) fn cut(
    scene: &Scene,
    points: &Points,
    on_faces: &PointsOnFaces,
    candidates: &[CandidateEdge],
) -> Vec<Fragment> {
    let mut fragments: Vec<Fragment> = Vec::with_capacity(3 * candidates.len() / 2);
    let mut by_ends: FxHashMap<u64, u32> =
        FxHashMap::with_capacity_and_hasher(2 * candidates.len(), Default::default());
    let mut stops: Vec<(f64, usize)> = Vec::new();
    for (place, candidate) in candidates.iter().enumerate() {
        if !candidate.bounds.overlaps(&scene.formula.bounds()) {
            continue;
        }
        stops.clear();
        stops.push((candidate.range[0], candidate.ends[0]));
        let mut add_stop = |id: usize| {
            if id != candidate.ends[0]
                && id != candidate.ends[1]
                && let Some(t) = candidate.stop_at(points.positions[id], scene)
            {
                stops.push((t, id));
            }
        };
        match candidate.origin {
            Origin::Edge(faces) | Origin::Section(faces) | Origin::Tangency(faces) => {
                on_faces.on_both((scene, points), faces, &candidate.bounds, add_stop)
            }
            // These may run on past their faces.
            Origin::Graze(_) | Origin::Seam { .. } => {
                on_faces.within(points, &candidate.bounds, &mut add_stop)
            }
        }
        stops[1..].sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        stops.push((candidate.range[1], candidate.ends[1]));
        for pair in stops.windows(2).filter(|pair| pair[0].1 != pair[1].1) {
            let (range, ends) = ([pair[0].0, pair[1].0], [pair[0].1, pair[1].1]);
            let probe = candidate.curve.evaluate(lerp(range, PROBE));
            if !scene.formula.bounds().contains(probe.0) {
                continue;
            }
            let key = (ends[0].min(ends[1]) as u64) << u32::BITS | ends[0].max(ends[1]) as u64;
            let sibling = by_ends.get(&key).map(|&place| place as usize);
            let is_same =
                |fragment: &Fragment| match (&*candidates[fragment.candidate].curve, &*candidate.curve) {
                    (Curve::Line { .. }, Curve::Line { .. }) => true,
                    (curve, _) => curve.distance(probe.0, fragment.range) <= SAME_CURVE * scene.tolerance,
                };
            let same =
                std::iter::successors(sibling, |&i| fragments[i].sibling).find(|&i| is_same(&fragments[i]));
            if same.is_none() && matches!(candidate.origin, Origin::Graze(_)) {
                continue;
            }
            let same = same.unwrap_or_else(|| {
                by_ends.insert(key, fragments.len() as u32);
                fragments.push(Fragment {
                    candidate: place,
                    range,
                    ends,
                    probe,
                    faces: SmallVec::new(),
                    seams: SmallVec::new(),
                    is_crossing: true,
                    sibling,
                });
                fragments.len() - 1
            });
            let same_way = fragments[same].ends == ends;
            fragments[same].absorb(candidate, same_way);
        }
    }
    fragments
}
