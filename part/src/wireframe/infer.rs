//! Pairing the contours that no connecting line pairs.

use super::WELD;
use super::rings::Ring;
use std::collections::BTreeMap;
use steelkern_brep::BoxIndex;
use steelkern_kernel::Bounds;

/// A contour as it was drawn.
pub(super) struct Drawn {
    pub level: usize,
    pub ring: Ring,
    /// Whether a wall leaves it downward, and upward.
    pub is_joined: [bool; 2],
    /// The contour that it is joined up to without lines.
    pub partner: Option<usize>,
}

/// Equal for contours that lie exactly over each other.
pub(super) fn fingerprint(ring: &Ring) -> Vec<[i64; 2]> {
    // The shift keeps round numbers away from the steps of the rounding.
    let step = |c: f64| (c / WELD + 0.37).floor() as i64;
    let points = ring.0.iter().flat_map(|link| [link.segment.start, link.segment.point(0.5)]);
    let mut points: Vec<[i64; 2]> = points.map(|point| [step(point.x), step(point.y)]).collect();
    points.sort_unstable();
    points
}

fn join(drawn: &mut [Drawn], lower: usize, upper: usize) {
    (drawn[lower].partner, drawn[lower].is_joined[1], drawn[upper].is_joined[0]) = (Some(upper), true, true);
}

fn is_alone(contour: &Drawn) -> bool {
    contour.is_joined == [false; 2]
}

/// Gives partners to `drawn`, which is in the order of its levels. `spans` holds the levels at
/// the two ends of each connecting line.
pub(super) fn pair(drawn: &mut [Drawn], level_count: usize, spans: impl Iterator<Item = [usize; 2]>) {
    let is_open = |drawn: &[Drawn], lower: usize, upper: usize| {
        drawn[lower].level < drawn[upper].level && !drawn[lower].is_joined[1] && !drawn[upper].is_joined[0]
    };
    // With one contour to a level there is nothing to choose.
    if drawn.len() == level_count
        && drawn.iter().enumerate().all(|(i, contour)| contour.level == i)
        && drawn.iter().all(is_alone)
    {
        return (1..drawn.len()).for_each(|upper| join(drawn, upper - 1, upper));
    }
    if drawn.iter().any(is_alone) {
        let mut alike: BTreeMap<_, Vec<usize>> = BTreeMap::new();
        for (i, contour) in drawn.iter().enumerate() {
            alike.entry(fingerprint(&contour.ring)).or_default().push(i);
        }
        for pair in alike.values().flat_map(|stack| stack.windows(2)) {
            if is_alone(&drawn[pair[0]]) && is_alone(&drawn[pair[1]]) {
                join(drawn, pair[0], pair[1]);
            }
        }
    }
    let index = BoxIndex::new(drawn.iter().map(|contour| contour.ring.contour().bounds()).collect());
    let best = |drawn: &[Drawn], i: usize, allows: &dyn Fn(usize) -> bool| {
        let (own, mut near) = (&index.boxes()[i], Vec::new());
        index.overlapping(own, |j| {
            near.extend(((is_open(drawn, i, j) || is_open(drawn, j, i)) && allows(j)).then_some(j))
        });
        let rank = |&j: &usize| {
            let apart = |other: &Bounds| (other.min - own.min).norm() + (other.max - own.max).norm();
            let is_unlike = drawn[i].ring.0.len() != drawn[j].ring.0.len();
            (
                is_unlike,
                !is_alone(&drawn[j]),
                (apart(&index.boxes()[j]) / WELD) as u64,
                drawn[i].level.abs_diff(drawn[j].level),
                j,
            )
        };
        near.into_iter().min_by_key(rank)
    };
    for i in 0..drawn.len() {
        if let Some(j) = is_alone(&drawn[i]).then(|| best(drawn, i, &|_| true)).flatten() {
            join(drawn, i.min(j), i.max(j));
        }
    }
    // Where nothing at all crosses from one level to the next, the walls below carry on.
    let mut reach = vec![0; level_count];
    let inferred = drawn.iter().filter_map(|contour| Some([contour.level, drawn[contour.partner?].level]));
    for [low, high] in spans.chain(inferred) {
        reach[low] = reach[low].max(high);
    }
    (1..level_count).for_each(|level| reach[level] = reach[level].max(reach[level - 1]));
    for i in 0..drawn.len() {
        let level = drawn[i].level;
        if let Some(j) =
            (reach[level] <= level).then(|| best(drawn, i, &|j| drawn[j].level == level + 1)).flatten()
        {
            join(drawn, i, j);
        }
    }
}
