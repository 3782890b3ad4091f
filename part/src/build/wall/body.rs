//! The body that a bevelled contour keeps or removes.
//!
//! Slanted edges lean the faces of one body from two levels. Every other bevel is a wedge of its
//! own, as is a slant that would turn its neighbours inside out.

use super::bevelled_contour::{BevelledContour, BevelledEdge, Slope};
use super::block::{Block, OffsetFace, mitre, square_end};
use super::{untangle, varying};
use crate::{Diagnostic, codes};
use std::f64::consts::PI;
use steelkern_brep::{Csg, Facet, Level, Solid};
use steelkern_kernel::tolerance::{DISTINCT, MAX_GAP, NEGLIGIBLE};
use steelkern_kernel::{Bounds, Contour, Frame, perpendicular};

/// At a corner that turns by less, the sides of a bevel are not extended until they meet.
pub(super) const FLAT_CORNER: f64 = PI / 9.0;

/// A wall, as its features see it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Slab {
    /// On the far surface, with z toward the viewer.
    pub frame: Frame,
    pub thickness: f64,
    /// The heights between which a tool must cut to pass through everything.
    pub through: [f64; 2],
    /// Whether there is steel beside the wall for slanted cuts to carry on through.
    pub has_skirt: bool,
}

/// What an outline, which runs counter-clockwise, keeps between two `heights`. If the boxes of all the `steel`
/// beside the wall are given, slanted cuts carry on only where they come near that.
pub(crate) fn kept(
    boundary: &BevelledContour,
    slab: &Slab,
    heights: [f64; 2],
    steel: Option<&[Bounds]>,
) -> Result<Csg<'static>, Diagnostic> {
    let mut parts = BevelBuilder::new(boundary, slab, heights).parts(false)?;
    if let Some(steel) = steel {
        parts.added.retain(|block| {
            let inside = block.bounds().inflated(-NEGLIGIBLE);
            steel.iter().any(|steel| steel.overlaps(&inside))
        });
    }
    Ok(Csg::union([parts.core].into_iter().chain(parts.added)).minus(Csg::union(parts.taken)))
}

/// What a cut-out, which runs clockwise, removes.
pub(crate) fn opening(boundary: &BevelledContour, slab: &Slab) -> Result<Csg<'static>, Diagnostic> {
    let parts = BevelBuilder::new(boundary, slab, slab.through).parts(true)?;
    Ok(Csg::union([Csg::from(parts.core).minus(Csg::union(parts.added))].into_iter().chain(parts.taken)))
}

/// What the loops of one cut-out remove; counter-clockwise ones are islands in it.
pub(crate) fn openings(loops: &[BevelledContour], slab: &Slab) -> Result<Csg<'static>, Diagnostic> {
    let (islands, holes): (Vec<&BevelledContour>, Vec<&BevelledContour>) =
        loops.iter().partition(|boundary| boundary.signed_area() > 0.0);
    let holes = holes.into_iter().map(|boundary| opening(boundary, slab)).collect::<Result<Vec<_>, _>>()?;
    let islands = islands
        .into_iter()
        .map(|boundary| kept(boundary, slab, slab.through, None))
        .collect::<Result<Vec<_>, _>>()?;
    Ok(Csg::union(holes).minus(Csg::union(islands)))
}

struct BevelBodies {
    /// What the contour encloses.
    core: Solid,
    /// Material that slanted cuts leave outside the contour, beyond the wall.
    added: Vec<Solid>,
    /// Material that bevels take.
    taken: Vec<Csg<'static>>,
}

struct BevelBuilder<'a> {
    boundary: &'a BevelledContour,
    slab: &'a Slab,
    heights: [f64; 2],
    /// Whether each edge's slant is part of the core.
    leans: Vec<bool>,
}

impl<'a> BevelBuilder<'a> {
    fn new(boundary: &'a BevelledContour, slab: &'a Slab, heights: [f64; 2]) -> Self {
        let mut bevelled = Self { boundary, slab, heights, leans: Vec::new() };
        let can_lean = |i: usize| {
            boundary.edges[i].slant.is_some() && bevelled.is_sharp(i) && bevelled.is_sharp(boundary.after(i))
        };
        bevelled.leans = (0..boundary.edges.len()).map(can_lean).collect();
        bevelled
    }

    /// The angle turned at the start of an edge; positive where the material is convex.
    fn turn(&self, edge: usize) -> f64 {
        self.boundary.edges[self.boundary.before(edge)].segment.turn_to(&self.boundary.edges[edge].segment)
    }

    fn is_sharp(&self, edge: usize) -> bool {
        (FLAT_CORNER..PI - FLAT_CORNER).contains(&self.turn(edge).abs()) || self.is_pointed(edge)
    }

    /// A pointed tip is as sharp a corner as any: its sides meet within the material.
    fn is_pointed(&self, edge: usize) -> bool {
        let are_lines =
            self.boundary.edges[edge].is_line() && self.boundary.edges[self.boundary.before(edge)].is_line();
        are_lines && (FLAT_CORNER..PI - MAX_GAP).contains(&self.turn(edge))
    }

    /// An edge's face on the core.
    fn base(&self, edge: usize) -> OffsetFace {
        OffsetFace::new(
            self.boundary.edges[edge].segment,
            self.boundary.edges[edge].slant.filter(|_| self.leans[edge]),
        )
    }

    /// The core's contour at one height, or the edges that cannot lean so far.
    fn level(&self, height: f64) -> Result<Contour, Vec<usize>> {
        let (boundary, mut faulty) = (self.boundary, Vec::new());
        let corner = |i: usize| {
            self.base(i).meet(&self.base(boundary.before(i)), height, boundary.edges[i].segment.start)
        };
        let corners: Vec<_> = (0..boundary.edges.len()).map(corner).collect();
        let mut segments = Vec::with_capacity(corners.len());
        for (i, edge) in boundary.edges.iter().enumerate() {
            let piece = corners[i]
                .zip(corners[boundary.after(i)])
                .map(|(from, to)| self.base(i).piece(from, to, edge.segment.sweep()));
            match piece.filter(|piece| {
                self.base(i).advance(piece, height) > MAX_GAP.min(edge.segment.length() / 2.0)
            }) {
                Some(piece) => segments.push(piece),
                None => faulty.extend([boundary.before(i), i, boundary.after(i)]),
            }
        }
        let contour = Contour { segments };
        if faulty.is_empty() {
            let crossed = untangle::contacts(&contour).into_iter().flat_map(|(edges, _)| edges);
            faulty.extend(crossed.flat_map(|i| [boundary.before(i), i, boundary.after(i)]));
        }
        if faulty.is_empty() { Ok(contour) } else { Err(faulty) }
    }

    fn core(&mut self, is_opening: bool) -> Result<Solid, Diagnostic> {
        let contours = loop {
            if !self.leans.contains(&true) {
                break [self.boundary.contour(), self.boundary.contour()];
            }
            match self.heights.map(|height| self.level(height)) {
                [Ok(low), Ok(high)] => break [low, high],
                [Err(faulty), _] | [_, Err(faulty)] if faulty.iter().any(|&edge| self.leans[edge]) => {
                    faulty.into_iter().for_each(|edge| self.leans[edge] = false);
                }
                _ => self.leans.fill(false),
            }
        };
        let contours = if is_opening { contours.each_ref().map(Contour::reversed) } else { contours };
        let levels = [0, 1].map(|i| Level { height: self.heights[i], contours: &contours[i..=i] });
        let edges = &self.boundary.edges;
        let source = |facet| match facet {
            Facet::Side { segment, .. } => {
                edges[if is_opening { edges.len() - 1 - segment } else { segment }].source
            }
            _ => self.boundary.source(),
        };
        Ok(Solid::from_levels(&self.slab.frame, &levels, source)?)
    }

    /// The bevels of an edge that are not part of the core.
    fn wedges(&self, edge: usize) -> impl Iterator<Item = Slope> + use<'a> {
        let of: &'a BevelledEdge = &self.boundary.edges[edge];
        of.chamfers.iter().copied().chain(of.slant.filter(|_| !self.leans[edge]))
    }

    fn bevel(&self, edge: usize, slope: Slope) -> OffsetFace {
        OffsetFace::new(self.boundary.edges[edge].segment, Some(slope))
            .shifted(self.base(edge).offset(slope.root))
    }

    /// The step between two edges that meet at a flat corner, at the start of `edge`.
    fn step(&self, edge: usize) -> OffsetFace {
        /// The cosine of the most that a step may lean from the corner's bisector.
        const MOST_LEAN: f64 = 0.45;
        let before = self.boundary.before(edge);
        let (a, b) = (&self.boundary.edges[before], &self.boundary.edges[edge]);
        let only = |edge: usize| self.wedges(edge).next().filter(|_| self.wedges(edge).count() == 1);
        // If two like bevels meet close to the corner, a step through that line has no width.
        if let Some((first, second)) = only(before).zip(only(edge))
            && first.root == second.root
            && a.is_line()
            && b.is_line()
        {
            let (from, to) = (a.segment.tangent(1.0), b.segment.tangent(0.0));
            let meeting = from * second.rate - to * first.rate;
            if meeting.dot(&perpendicular(from + to).normalize()).abs() > MOST_LEAN * meeting.norm()
                && self.turn(edge).abs() > MAX_GAP
            {
                return OffsetFace::across(b.segment.start, meeting);
            }
        }
        mitre(&a.segment, &b.segment)
    }

    /// What a wedge on `edge` ends against at its start (0) or end (1), in order of preference.
    fn ends(&self, edge: usize, end: usize) -> [OffsetFace; 3] {
        let (corner, neighbour) = if end == 0 {
            (edge, self.boundary.before(edge))
        } else {
            (self.boundary.after(edge), self.boundary.after(edge))
        };
        let square = square_end(&self.boundary.edges[edge].segment, end as f64);
        if self.is_sharp(corner) {
            [self.base(neighbour), self.base(neighbour).flattened(1.0 - end as f64), square]
        } else if self.turn(corner).abs() < PI / 2.0 {
            [self.step(corner), self.step(corner), square]
        } else {
            [square; 3]
        }
    }

    /// The block between an edge's face on the core and `offset`.
    fn block(&self, edge: usize, offset: OffsetFace, heights: [f64; 2]) -> Result<Solid, Diagnostic> {
        let of = &self.boundary.edges[edge];
        let (starts, ends) = (self.ends(edge, 0), self.ends(edge, 1));
        let mut choices = [(0, 0), (1, 0), (0, 1), (1, 1), (2, 0), (0, 2), (2, 2)].into_iter();
        let (corners, sweep) = ([of.segment.start, of.segment.end], of.segment.sweep());
        let solid =
            choices.find_map(|(start, end)| {
                Block { base: self.base(edge), offset, ends: [starts[start], ends[end]], corners, sweep }
                    .solid(&self.slab.frame, heights, of.source)
            });
        solid.ok_or_else(|| {
            codes::BEVEL_FAILED.error(of.line(), "the bevel on this edge does not meet its neighbours")
        })
    }

    /// The heights between which a bevel is set back (`sign` 1) or stands proud (−1), root first.
    fn extent(&self, slope: Slope, sign: f64) -> Option<[f64; 2]> {
        let [low, high] = self.slab.through;
        let (root, tip) = (slope.root.clamp(low, high), if slope.rate * sign > 0.0 { high } else { low });
        ((tip - root).abs() > MAX_GAP && slope.at(tip).abs() > DISTINCT).then_some([root, tip])
    }

    /// Where two bevels turn a corner away from each other, what lies between their wedges.
    fn corner_block(&self, edge: usize, [first, second]: [Slope; 2], sign: f64) -> Option<Solid> {
        let (before, corner) = (self.boundary.before(edge), self.boundary.edges[edge].segment.start);
        let spans =
            [self.extent(first, sign)?, self.extent(second, sign)?].map(|[a, b]| [a.min(b), a.max(b)]);
        let heights = [spans[0][0].max(spans[1][0]), spans[0][1].min(spans[1][1])];
        let ends = [self.base(before), self.bevel(before, first)];
        let block = |ends| Block {
            base: self.base(edge),
            offset: self.bevel(edge, second),
            ends,
            corners: [corner; 2],
            sweep: 0.0,
        };
        let solid = |ends| block(ends).solid(&self.slab.frame, heights, self.boundary.edges[edge].source);
        (heights[1] - heights[0] > MAX_GAP)
            .then(|| solid(ends).or_else(|| solid(ends.map(|end| end.flattened(1.0)))))?
    }

    fn parts(mut self, is_opening: bool) -> Result<BevelBodies, Diagnostic> {
        let mut parts = BevelBodies { core: self.core(is_opening)?, added: Vec::new(), taken: Vec::new() };
        for (i, edge) in self.boundary.edges.iter().enumerate().filter(|(_, edge)| !edge.is_square()) {
            let before = self.boundary.before(i);
            let slant_beyond_wall = |edge: usize| {
                self.boundary.edges[edge].slant.filter(|_| self.slab.has_skirt && !self.leans[edge])
            };
            for slope in self.wedges(i) {
                if let Some(heights) = self.extent(slope, 1.0) {
                    parts.taken.push(self.block(i, self.bevel(i, slope), heights)?.into());
                }
                if self.is_sharp(i) && self.turn(i) < 0.0 {
                    parts.taken.extend(
                        self.wedges(before)
                            .filter_map(|first| self.corner_block(i, [first, slope], 1.0))
                            .map(Csg::from),
                    );
                }
            }
            if let Some((slope, heights)) =
                slant_beyond_wall(i).and_then(|slope| Some((slope, self.extent(slope, -1.0)?)))
            {
                parts.added.push(self.block(i, self.bevel(i, slope), heights)?);
                let first = slant_beyond_wall(before).filter(|_| self.is_sharp(i) && self.turn(i) > 0.0);
                parts.added.extend(first.and_then(|first| self.corner_block(i, [first, slope], -1.0)));
            }
            if !edge.stations.is_empty() {
                let limit = |depth: f64| self.block(i, self.base(i).shifted(depth), self.slab.through);
                parts.taken.push(varying::wedges(edge, self.slab, limit)?);
            }
        }
        Ok(parts)
    }
}
