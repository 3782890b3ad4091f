//! Which outlines shape a fillet: a wall that is gone has no say in it.
//!
//! A cope is one cut straight across the beam, so its radius runs through the root fillets although
//! the flange above them has ended. Likewise a tube's tongue keeps its curved corners.

use super::outlined::OutlinedWall;
use super::placement::is_mirrored;
use super::section::{ALONG_X, Fillet, Section};
use super::wall::{BevelledContour, BevelledEdge};
use crate::tolerance::ROUNDING;
use crate::{Feature, SourceLine, View};
use steelkern_brep::{Csg, Fault, Solid};
use steelkern_kernel::planar::{merged, stretches_in_strip, without};
use steelkern_kernel::tolerance::{MAX_GAP, NEGLIGIBLE};
use steelkern_kernel::{Bounds, Contour, Point2, Point3, Vector2};

/// The lengths of fillet that the outline of `wall` must leave alone: where it keeps nothing across
/// the junction and the fillet, while the fillet's other wall keeps something.
pub(super) fn spared_by(
    wall: usize,
    section: &Section,
    outlined: &[Option<OutlinedWall>],
    takes_short_cuts: bool,
) -> Result<Vec<Csg<'static>>, Fault> {
    let own = &section.walls[wall];
    let mut regions: Vec<(Contour, Vec<[f64; 2]>)> = Vec::new();
    for fillet in section.fillets().into_iter().filter(|fillet| fillet.walls.contains(&wall)) {
        let mut stretches = left_to_other_wall(wall, &fillet, outlined).unwrap_or_default();
        stretches.retain(is_long_enough);
        regions.push((fillet.region, stretches));
    }
    if takes_short_cuts && section.has_plain_walls() {
        // One box serves for all the fillets on a side. Most of its faces lie clear of the steel, and cost nothing.
        let side_of = |region: &Contour| usize::from(region.bounds().centre()[own.axis] > own.span[1]);
        for side in 0..2 {
            let on_side = regions.iter().filter(|(region, _)| side_of(region) == side);
            let mut stretches = on_side.map(|(_, stretches)| stretches);
            if let Some(first) =
                stretches.next().filter(|first| stretches.all(|other| other == *first)).cloned()
            {
                regions.retain(|(region, _)| side_of(region) != side);
                regions.push((section.region_beside(own, side), first));
            }
        }
    }
    let prisms = regions.iter().flat_map(|(region, stretches)| {
        let (region, source) = (std::slice::from_ref(region), Feature::Stock.at(SourceLine(0)));
        stretches.iter().map(move |&stretch| Solid::prism(&ALONG_X, region, stretch, source).map(Csg::limit))
    });
    prisms.collect()
}

/// Whether a flange's outline takes nothing from its fillets that the webs' outlines leave. That is so if it
/// crosses them only square: each length of fillet is then kept whole, spared, or cut off by the web too.
pub(super) fn are_left_alone_by(flange: usize, section: &Section, outlined: &[Option<OutlinedWall>]) -> bool {
    let Some((view, _, loops)) = &outlined[flange] else { return false };
    let is_left_alone = |fillet: &Fillet| {
        let [low, high] = as_seen(*view, fillet.junction_strips[0]);
        let crosses_square = |edge: &BevelledEdge| {
            let Bounds { min, max } = edge.segment.bounds();
            max.y <= low + NEGLIGIBLE
                || min.y >= high - NEGLIGIBLE
                || (max.x - min.x <= NEGLIGIBLE && min.y <= low + NEGLIGIBLE && max.y >= high - NEGLIGIBLE)
        };
        let has_no_slant = |(_, _, loops): &OutlinedWall| edges(loops).all(|edge| edge.slant.is_none());
        edges(loops).all(crosses_square)
            && outlined[fillet.walls[1]].as_ref().is_some_and(has_no_slant)
            && left_to_other_wall(flange, fillet, outlined).is_some_and(|all| all.iter().all(is_long_enough))
    };
    section.walls[flange].axis == 0
        && section.has_plain_walls()
        && loops.iter().all(BevelledContour::is_square)
        && section.fillets().iter().filter(|fillet| fillet.walls[0] == flange).all(is_left_alone)
}

/// The boxes of a wall's fillets over all X, if they are all the steel that its region has beside it.
pub(super) fn beside(wall: usize, section: &Section) -> Option<Vec<Bounds>> {
    let along_x = |fillet: &Fillet| {
        let Bounds { min, max } = fillet.region.bounds();
        Bounds { min: Point3::new(f64::MIN, min.x, min.y), max: Point3::new(f64::MAX, max.x, max.y) }
    };
    let own =
        || section.fillets().iter().filter(|fillet| fillet.walls.contains(&wall)).map(along_x).collect();
    section.has_plain_walls().then(own)
}

/// The stretches of X at which only the other wall of a fillet stands, if both are outlined and one is `wall`.
fn left_to_other_wall(
    wall: usize,
    fillet: &Fillet,
    outlined: &[Option<OutlinedWall>],
) -> Option<Vec<[f64; 2]>> {
    let own = fillet.walls.iter().position(|&place| place == wall)?;
    let standing = |side: usize| {
        let (view, _, loops) = outlined[fillet.walls[side]].as_ref()?;
        Some(kept_stretches(loops, as_seen(*view, fillet.junction_strips[side])))
    };
    Some(without(&standing(1 - own)?, &standing(own)?))
}

fn is_long_enough([from, to]: &[f64; 2]) -> bool {
    to - from > ROUNDING
}

/// A strip along the part, in a view that is made right-handed.
fn as_seen(view: View, [low, high]: [f64; 2]) -> [f64; 2] {
    if is_mirrored(view) { [-high, -low] } else { [low, high] }
}

fn edges(loops: &[BevelledContour]) -> impl Iterator<Item = &BevelledEdge> {
    loops.iter().flat_map(|boundary| &boundary.edges)
}

/// The rising stretches of X at which an outline keeps anything of a strip along the part.
fn kept_stretches(loops: &[BevelledContour], strip: [f64; 2]) -> Vec<[f64; 2]> {
    // At any X, either an edge is within the strip, or the strip is all kept or all gone.
    let middle = Point2::new(0.0, strip[0].midpoint(strip[1]));
    let chords = |is_outer: bool| {
        let chosen = loops.iter().filter(|boundary| (boundary.signed_area() > 0.0) == is_outer);
        merged(chosen.flat_map(|boundary| boundary.contour().chords(middle, Vector2::x())).collect())
    };
    let mut stretches = without(&chords(true), &chords(false));
    stretches.extend(edges(loops).flat_map(|edge| stretches_in_strip(&edge.segment, strip, MAX_GAP)));
    merged(stretches)
}
