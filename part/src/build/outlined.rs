//! The stock, cut to the outlines of its walls.

use super::job::{Blank, Job, Kept};
use super::placement::is_mirrored;
use super::wall::{self, BevelledContour, Slab};
use super::{OVERRUN, fillets, one_cut, overlaps, redundant_edges, special, tapers, through_cut};
use crate::tolerance::{ROUNDING, SIZE_ROUNDING};
use crate::{Diagnostic, Feature, Outline, View, codes};
use steelkern_brep::Csg;
use steelkern_kernel::{Bounds, Contour};

/// An outline on its wall.
pub(super) struct WallOutline {
    pub view: View,
    pub wall: usize,
    pub slab: Slab,
    pub boundary: BevelledContour,
}

/// A wall's view, its slab and its outline's simple loops.
pub(super) type OutlinedWall = (View, Slab, Vec<BevelledContour>);

/// The simple loops of some outlines of one wall.
pub(super) fn loops(
    boundaries: impl IntoIterator<Item = BevelledContour>,
    notes: &mut Vec<Diagnostic>,
) -> Result<Vec<BevelledContour>, Diagnostic> {
    let mut all: Vec<BevelledContour> = Vec::new();
    for boundary in boundaries {
        let earlier = all.len();
        for boundary in boundary.untangled()? {
            notes.extend(all[..earlier].iter().find_map(|other| overlaps::warning(&boundary, other)));
            all.push(boundary);
        }
    }
    Ok(all)
}

/// What some loops keep between two heights; clockwise ones are openings.
pub(super) fn kept(
    loops: &[BevelledContour],
    slab: &Slab,
    heights: [f64; 2],
) -> Result<Csg<'static>, Diagnostic> {
    kept_beside(loops, slab, heights, None)
}

/// As [`kept`], given the boxes of all the `steel` that lies beside the wall, if they are known.
fn kept_beside(
    loops: &[BevelledContour],
    slab: &Slab,
    heights: [f64; 2],
    steel: Option<&[Bounds]>,
) -> Result<Csg<'static>, Diagnostic> {
    let (outer, inner): (Vec<&BevelledContour>, Vec<&BevelledContour>) =
        loops.iter().partition(|boundary| boundary.signed_area() > 0.0);
    let outer = outer
        .into_iter()
        .map(|boundary| wall::kept(boundary, slab, heights, steel))
        .collect::<Result<Vec<_>, _>>()?;
    let inner =
        inner.into_iter().map(|boundary| wall::opening(boundary, slab)).collect::<Result<Vec<_>, _>>()?;
    Ok(Csg::union(outer).minus(Csg::union(inner)))
}

pub(super) fn bounds<'a>(boundaries: impl IntoIterator<Item = &'a BevelledContour>) -> Bounds {
    boundaries
        .into_iter()
        .flat_map(|boundary| &boundary.edges)
        .fold(Bounds::EMPTY, |all, edge| all.union(&edge.segment.bounds()))
}

impl<'a> Job<'a> {
    pub(super) fn outlines_in(&self, view: View) -> impl Iterator<Item = (usize, &'a Outline)> + use<'a> {
        self.part.outlines.iter().enumerate().filter(move |(_, outline)| outline.view == view)
    }

    /// The outlines of a view, with their bevels fitted to a wall.
    pub(super) fn boundaries(
        &mut self,
        view: View,
        thickness: f64,
    ) -> Result<Vec<BevelledContour>, Diagnostic> {
        let boundary = |(i, outline): (usize, &Outline)| {
            let mut boundary =
                BevelledContour::closed(&outline.corners, is_mirrored(view), Feature::Outline(i))?;
            boundary.fit_bevels(thickness, &mut self.notes);
            boundary.settle_arcs(SIZE_ROUNDING, |edge| !edge.is_square());
            Ok(boundary)
        };
        let outlines = self.part.outlines.iter().enumerate().filter(|(_, outline)| outline.view == view);
        outlines.map(boundary).collect()
    }

    /// The first of `views` that has an outline. The others show the same wall, so they should agree.
    fn leading_view(&mut self, views: &[View]) -> Option<View> {
        let mut outlined = views.iter().copied().filter(|&view| self.outlines_in(view).next().is_some());
        let (first, second) = (outlined.next()?, outlined.next());
        let contours = |view: View| -> Vec<Contour> {
            let boundaries = self.outlines_in(view).filter_map(|(_, outline)| {
                BevelledContour::closed(&outline.corners, false, Feature::Stock).ok()
            });
            boundaries.map(|boundary| boundary.contour()).collect()
        };
        if let Some((_, outline)) = second.and_then(|view| self.outlines_in(view).next()) {
            let (own, other) = (contours(first), contours(outline.view));
            let gap = farthest(&own, &other).max(farthest(&other, &own));
            if gap > self.options.snap.max(ROUNDING) {
                let line = self.outlines_in(first).next().map_or(0, |(_, outline)| outline.line().0);
                let cause = format!(
                    "this outline differs by {gap:.2} mm from that of the same wall at line {line}, which is used"
                );
                self.notes.push(codes::VIEWS_DISAGREE.warning(outline.line(), cause));
            }
        }
        Some(first)
    }

    pub(super) fn plate(&mut self, thickness: f64) -> Result<Blank, Diagnostic> {
        let edge_on: Vec<View> = [View::Top, View::Bottom]
            .into_iter()
            .filter(|&view| self.outlines_in(view).next().is_some())
            .collect();
        let Some(view) = self.leading_view(&[View::Front, View::Rear]) else {
            return self.seen_through(&edge_on);
        };
        let slab = self.layout.whole(view);
        let loops = loops(self.boundaries(view, thickness)?, &mut self.notes)?;
        let mut blank = Blank::new(kept(&loops, &slab, [0.0, thickness])?, Bounds::EMPTY);
        let flat = bounds(&loops);
        blank.bounds =
            Bounds::around([slab.frame.lift(flat.min.xy(), 0.0), slab.frame.lift(flat.max.xy(), thickness)]);
        for view in edge_on {
            let slab = self.layout.slab(view, [blank.bounds.min.y, blank.bounds.max.y], [OVERRUN; 2], false);
            let loops = self::loops(self.boundaries(view, slab.thickness)?, &mut self.notes)?;
            blank.stock = blank.stock.intersect(kept(&loops, &slab, slab.through)?);
        }
        Ok(blank)
    }

    /// A section without named walls, cut by what each view's outline sees through.
    pub(super) fn seen_through(&mut self, views: &[View]) -> Result<Blank, Diagnostic> {
        let mut drawings = Vec::new();
        for &view in views {
            let slab = special::outline_slab(&self.layout, view);
            drawings.push((view, slab, loops(self.boundaries(view, slab.thickness)?, &mut self.notes)?));
        }
        let all = bounds(drawings.iter().flat_map(|drawing| &drawing.2));
        if all.is_empty() {
            return self.sawn();
        }
        let mut blank =
            self.bar([all.min.x, all.max.x], drawings[0].2.first().map(BevelledContour::source))?;
        for (view, slab, loops) in &drawings {
            let range = [all.min.x - OVERRUN, all.max.x + OVERRUN];
            let region = special::region(&self.layout.section, *view, views, range, loops[0].source())?;
            blank.removed.push(region.minus(kept(loops, slab, slab.through)?));
        }
        Ok(blank)
    }

    pub(super) fn special(&mut self) -> Result<Blank, Diagnostic> {
        let mut views = vec![View::Front, View::Rear, View::Top, View::Bottom];
        views.retain(|&view| self.outlines_in(view).next().is_some());
        self.seen_through(&views)
    }

    pub(super) fn walled(&mut self) -> Result<Blank, Diagnostic> {
        let walls = self.layout.section.walls.clone();
        let mut drawings = Vec::new();
        for (place, wall) in walls.iter().enumerate() {
            if let Some(view) = self.leading_view(wall.views) {
                let slab = self.layout.wall_slab(view, place);
                for mut boundary in self.boundaries(view, slab.thickness)? {
                    boundary.join_continuations();
                    drawings.push(WallOutline { view, wall: place, slab, boundary });
                }
            }
        }
        if drawings.is_empty() {
            return self.sawn();
        }
        let saw_cuts = self.saw_cuts();
        one_cut::settle(&mut drawings, &self.layout.section, &saw_cuts, self.options.snap, &mut self.notes);
        let mut outlined: Vec<Option<OutlinedWall>> = vec![None; walls.len()];
        for WallOutline { view, wall, slab, boundary } in drawings {
            outlined[wall].get_or_insert((view, slab, Vec::new())).2.push(boundary);
        }
        for (_, _, boundaries) in outlined.iter_mut().flatten() {
            *boundaries = loops(std::mem::take(boundaries), &mut self.notes)?;
        }
        if self.takes_short_cuts
            && let Some(cuts) = redundant_edges::end_planes(&self.layout.section, &outlined)
        {
            return self.between(cuts);
        }
        let drawn = || outlined.iter().flatten();
        let all = bounds(drawn().flat_map(|wall| &wall.2));
        // A slanted cut can run on past its outline, in the steel beside its wall.
        let overshoots = drawn().flat_map(|(_, slab, boundaries)| {
            let slants = boundaries
                .iter()
                .flat_map(|boundary| &boundary.edges)
                .filter_map(|edge| Some((edge.segment.bounds(), edge.slant?)));
            slants.map(|(bounds, slant)| {
                bounds.inflated(slant.rate.abs() * (slab.through[1] - slab.through[0]) + OVERRUN)
            })
        });
        let reached = overshoots.fold(all, |all, one| all.union(&one));
        let is_whole = outlined.iter().all(Option::is_some);
        let range = if is_whole {
            [reached.min.x, reached.max.x]
        } else {
            [reached.min.x - OVERRUN, reached.max.x + OVERRUN]
        };
        let mut blank = self.bar(range, drawn().next().map(|wall| wall.2[0].source()))?;
        blank.removed.extend(tapers::leftovers(&self.layout, &outlined, range)?);
        let through = through_cut::wall(&self.layout.section, &outlined).filter(|_| self.takes_short_cuts);
        for (place, wall) in walls.iter().enumerate() {
            let Some((view, slab, loops)) = &outlined[place] else {
                blank.removed.push(self.severing_cuts(wall, &outlined, range)?);
                blank.removed.push(self.kept_mitres(wall, &blank.bounds)?);
                continue;
            };
            let section = &self.layout.section;
            let with_spared_fillets = |kept: Csg<'static>| {
                let spared = fillets::spared_by(place, section, &outlined, self.takes_short_cuts)?;
                Ok::<_, Diagnostic>(Kept::OfWallAndFillets(Csg::union([kept].into_iter().chain(spared))))
            };
            if !self.takes_short_cuts {
                blank.kept[place] = Some(with_spared_fillets(kept(loops, slab, slab.through)?)?);
                continue;
            }
            let silhouette = redundant_edges::silhouette(section, *view, range);
            if redundant_edges::keeps_all(loops, &silhouette) {
                continue;
            }
            let cuts_fillets = !fillets::are_left_alone_by(place, section, &outlined);
            if through.is_some_and(|lead| {
                lead != place && through_cut::makes_redundant(section, &outlined, lead, place, cuts_fillets)
            }) {
                continue;
            }
            let lone =
                (loops.len() == 1).then(|| redundant_edges::moved_clear(&loops[0], &silhouette)).flatten();
            let loops = lone.as_ref().map_or(&loops[..], std::slice::from_ref);
            if through == Some(place) {
                let whole = self.layout.whole(*view);
                blank.stock = blank.stock.intersect(kept(loops, &whole, whole.through)?);
            } else if cuts_fillets {
                let steel = fillets::beside(place, section);
                let kept = kept_beside(loops, slab, slab.through, steel.as_deref())?;
                blank.kept[place] = Some(with_spared_fillets(kept)?);
            } else {
                blank.kept[place] = Some(Kept::OfWallAlone(kept(loops, slab, slab.through)?));
            }
        }
        Ok(blank)
    }
}

/// How far the corners of some contours are at most from some others.
fn farthest(from: &[Contour], to: &[Contour]) -> f64 {
    let (starts, edges) =
        (from.iter().flat_map(|contour| &contour.segments), to.iter().flat_map(|contour| &contour.segments));
    let known: std::collections::HashSet<[u64; 2]> =
        edges.clone().map(|edge| [edge.start.x, edge.start.y].map(f64::to_bits)).collect();
    let strays =
        starts.map(|own| own.start).filter(|start| !known.contains(&[start.x, start.y].map(f64::to_bits)));
    strays
        .map(|start| edges.clone().map(|edge| edge.distance(start)).fold(f64::MAX, f64::min))
        .fold(0.0, f64::max)
}
