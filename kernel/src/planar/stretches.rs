//! Stretches of a line, each as its lower and its upper end.

use crate::intersect::segment_meets_line;
use crate::tolerance::MAX_GAP;
use crate::{Point2, Segment, Vector2};

/// The stretches of x over which a segment runs between two values of y, and more than `margin` inside them.
pub fn stretches_in_strip(segment: &Segment, [low, high]: [f64; 2], margin: f64) -> Vec<[f64; 2]> {
    let bounds = segment.bounds();
    if bounds.max.y <= low + margin || bounds.min.y >= high - margin {
        return Vec::new();
    }
    let borders = [low, high].map(|level| segment_meets_line(segment, Point2::new(0.0, level), Vector2::x()));
    let crossings = borders.iter().flatten().map(|&point| segment.fraction_at(point).clamp(0.0, 1.0));
    let mut fractions: Vec<f64> = crossings.chain([0.0, 1.0]).collect();
    fractions.sort_by(f64::total_cmp);
    let is_inside = |piece: &Segment| {
        let y = piece.point(0.5).y;
        low + margin < y && y < high - margin && piece.length() > 0.0
    };
    let pieces = fractions.windows(2).map(|pair| segment.between(pair[0], pair[1])).filter(is_inside);
    pieces.map(|piece| piece.bounds()).map(|bounds| [bounds.min.x, bounds.max.x]).collect()
}

/// The same stretches, rising and more than [`MAX_GAP`] apart.
pub fn merged(mut stretches: Vec<[f64; 2]>) -> Vec<[f64; 2]> {
    stretches.sort_by(|a, b| a[0].total_cmp(&b[0]));
    stretches.dedup_by(|later, earlier| {
        let touches = later[0] <= earlier[1] + MAX_GAP;
        if touches {
            earlier[1] = earlier[1].max(later[1]);
        }
        touches
    });
    stretches
}

/// What is left of some stretches without others. Both lists are as [`merged`] gives them.
pub fn without(stretches: &[[f64; 2]], others: &[[f64; 2]]) -> Vec<[f64; 2]> {
    let mut left = Vec::new();
    for &[mut from, to] in stretches {
        let later = &others[others.partition_point(|other| other[1] <= from)..];
        for other in later.iter().take_while(|other| other[0] < to) {
            left.extend((from < other[0]).then_some([from, other[0]]));
            from = other[1];
        }
        left.extend((from < to).then_some([from, to]));
    }
    left
}
