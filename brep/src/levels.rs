//! Bodies from closed contours on parallel levels.

use crate::section::{Flaw, flaw_of_levels};
use crate::side::{common_edge, side_surface};
use crate::{Coedge, Face, Fault, FaultKind, Loop, Solid, Source, SurfaceId, VertexId};
use smallvec::SmallVec;
use steelkern_kernel::planar::is_point;
use steelkern_kernel::tolerance::{COINCIDENT, SAME_CARRIER};
use steelkern_kernel::{Bounds, Contour, Frame, Segment, Surface};

/// Room for the section of an I-beam without an allocation.
const USUAL_SEGMENTS: usize = 16;

/// A body's cross-section at one height.
#[derive(Clone, Copy, Debug)]
pub struct Level<'a> {
    /// Along the frame's z.
    pub height: f64,
    /// The outer contour, counter-clockwise, then those of its holes, clockwise.
    pub contours: &'a [Contour],
}

/// Which face of a body from levels is meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Facet {
    /// The one on the first level.
    Bottom,
    /// The one on the last.
    Top,
    /// The one that joins a segment to its partner on the next level.
    Side {
        /// The lower level.
        level: usize,
        /// The contour on that level.
        contour: usize,
        /// The segment of that contour.
        segment: usize,
    },
}

/// A contour on a level, as topology: where each segment starts, and its edge if it has a length.
pub(crate) struct LevelWire {
    starts: SmallVec<[VertexId; USUAL_SEGMENTS]>,
    pub edges: SmallVec<[Option<Coedge>; USUAL_SEGMENTS]>,
    has_area: bool,
}

impl LevelWire {
    /// The loop of a face that closes the top of its wall.
    pub fn top_loop(&self) -> Option<Loop> {
        let mut chain = SmallVec::with_capacity(self.edges.len());
        self.edges.iter().flatten().for_each(|&coedge| chain.push(coedge));
        self.has_area.then_some(Loop(chain))
    }

    /// The loop of a face that closes the bottom.
    pub fn bottom_loop(&self) -> Option<Loop> {
        let mut chain = self.top_loop()?;
        chain.0.reverse();
        chain.0.iter_mut().for_each(|coedge| *coedge = coedge.flipped());
        Some(chain)
    }

    /// The same wire for a contour that differs only in its segments of no length.
    pub fn padded_as(&self, contour: &Contour) -> Option<Self> {
        let real: Vec<_> = self.starts.iter().zip(&self.edges).filter(|(_, edge)| edge.is_some()).collect();
        let (mut wire, mut rank) = (Self { starts: SmallVec::new(), edges: SmallVec::new(), ..*self }, 0);
        for segment in &contour.segments {
            wire.starts.push(*real.get(rank).or(real.first()).map_or(&self.starts[0], |piece| piece.0));
            wire.edges.push(if is_point(segment) { None } else { *real.get(rank)?.1 });
            rank += usize::from(!is_point(segment));
        }
        (rank == real.len()).then_some(wire)
    }
}

impl Solid {
    /// Joins each segment of each contour to the one in the same place on the next level.
    ///
    /// Parallel lines give a plane, equal arcs a cylinder, concentric arcs a cone and any other
    /// pair a ruled patch. A segment may have no length on some levels, and the first and last
    /// level no area.
    ///
    /// Contours may touch. One that is open, runs the wrong way round, crosses itself or another, or
    /// is a hole outside the outline is refused. Polygons are also looked at in three places between levels.
    pub fn from_levels(
        frame: &Frame,
        levels: &[Level],
        source: impl Fn(Facet) -> Source,
    ) -> Result<Self, Fault> {
        let paired = |pair: &[Level]| {
            let counts = |i: usize| pair[i].contours.iter().map(|contour| contour.segments.len());
            pair[1].height - pair[0].height > COINCIDENT
                && counts(0).eq(counts(1))
                && counts(0).all(|count| count > 1)
        };
        if levels.len() < 2 || levels[0].contours.is_empty() || !levels.windows(2).all(paired) {
            return Err(Fault::new(FaultKind::MismatchedLevels, frame.origin, source(Facet::Bottom)));
        }
        let segments: usize = levels[0].contours.iter().map(|contour| contour.segments.len()).sum();
        let mut solid = Self {
            vertices: Vec::with_capacity(segments * levels.len()),
            edges: Vec::with_capacity(segments * (2 * levels.len() - 1)),
            faces: Vec::with_capacity(segments * (levels.len() - 1) + 2),
            surfaces: Vec::with_capacity(segments * (levels.len() - 1) + 2),
            gap: 0.0,
        };
        let mut caps: [SmallVec<[Loop; 1]>; 2] = Default::default();
        for contour in 0..levels[0].contours.len() {
            let stack: SmallVec<[_; 4]> =
                levels.iter().map(|level| (level.height, &level.contours[contour])).collect();
            let end_loops = solid
                .add_wall(frame, &stack, |level, segment| source(Facet::Side { level, contour, segment }))?;
            for (cap, end_loop) in caps.iter_mut().zip(end_loops) {
                cap.extend(end_loop);
            }
        }
        let ends = [(Facet::Bottom, levels[0].height), (Facet::Top, levels[levels.len() - 1].height)];
        for (loops, (facet, height)) in caps.into_iter().zip(ends).filter(|(loops, _)| !loops.is_empty()) {
            let surface = solid.add_surface(Surface::Plane(frame.at(frame.origin + frame.z * height)));
            solid.faces.push(Face {
                surface,
                reversed: facet == Facet::Bottom,
                source: source(facet),
                loops,
            });
        }
        if !solid.vertices.iter().all(|vertex| (vertex.x + vertex.y + vertex.z).is_finite()) {
            return Err(Fault::new(FaultKind::NotFinite, frame.origin, source(Facet::Bottom)));
        }
        match flaw_of_levels(levels) {
            Some((level, height, Flaw { contour, segment, point })) => Err(Fault::new(
                FaultKind::BadContour,
                frame.lift(point, height),
                source(Facet::Side { level, contour, segment }),
            )),
            None => Ok(solid),
        }
    }

    /// The body with the same `contours` at both `heights`.
    pub fn prism(
        frame: &Frame,
        contours: &[Contour],
        heights: [f64; 2],
        source: Source,
    ) -> Result<Self, Fault> {
        Self::from_levels(frame, &heights.map(|height| Level { height, contours }), |_| source)
    }

    /// Adds the side faces of one stack of contours, and returns the loops that the bottom and top
    /// faces need to close them.
    pub(crate) fn add_wall(
        &mut self,
        frame: &Frame,
        stack: &[(f64, &Contour)],
        source: impl Fn(usize, usize) -> Source,
    ) -> Result<[Option<Loop>; 2], Fault> {
        let mut lower = self.add_wire(frame, stack[0]);
        let bottom = lower.bottom_loop();
        for (level, pair) in stack.windows(2).enumerate() {
            let upper = self.add_wire(frame, pair[1]);
            let surface = |i: usize| {
                side_surface(
                    frame,
                    [pair[0], pair[1]].map(|(height, contour)| (height, &contour.segments[i])),
                )
            };
            self.add_band([&lower, &upper], surface, |segment| source(level, segment))?;
            lower = upper;
        }
        Ok([bottom, lower.top_loop()])
    }

    pub(crate) fn add_wire(&mut self, frame: &Frame, (height, contour): (f64, &Contour)) -> LevelWire {
        let real: SmallVec<[&Segment; USUAL_SEGMENTS]> =
            contour.segments.iter().filter(|segment| !is_point(segment)).collect();
        let first = self.vertices.len();
        for segment in real.iter().copied().chain(real.is_empty().then(|| &contour.segments[0])) {
            self.add_vertex(frame.lift(segment.start, height));
        }
        let vertex = |rank: usize| VertexId::new(first + rank % real.len().max(1));
        let doubles_back = real.len() == 2 && (real[0].point(0.5) - real[1].point(0.5)).norm() <= COINCIDENT;
        let mut wire = LevelWire {
            starts: SmallVec::new(),
            edges: SmallVec::new(),
            has_area: !real.is_empty() && !doubles_back,
        };
        let mut rank = 0;
        for segment in &contour.segments {
            wire.starts.push(vertex(rank));
            let edge = (!is_point(segment)).then(|| {
                rank += 1;
                match wire.edges.iter().flatten().next() {
                    Some(out) if doubles_back => out.flipped(),
                    _ => self.add_edge(segment.lifted(frame, height), [vertex(rank - 1), vertex(rank)]),
                }
            });
            wire.edges.push(edge);
        }
        wire
    }

    pub(crate) fn add_band(
        &mut self,
        [lower, upper]: [&LevelWire; 2],
        surface: impl Fn(usize) -> Option<(Surface, bool)>,
        source: impl Fn(usize) -> Source,
    ) -> Result<(), Fault> {
        let mut sides: SmallVec<[(usize, SurfaceId, bool); USUAL_SEGMENTS]> = SmallVec::new();
        for i in (0..lower.edges.len()).filter(|&i| lower.edges[i].or(upper.edges[i]).is_some()) {
            let unfit = || Fault::new(FaultKind::NoSurface, self[lower.starts[i]], source(i));
            let (surface, reversed) = surface(i).ok_or_else(unfit)?;
            // The arcs of one circle share their surface, wherever the contour starts.
            let shared = [sides.last(), sides.first()].into_iter().flatten().map(|side| side.1).find(|&id| {
                let region = || Bounds::around([self[lower.starts[i]], self[upper.starts[i]]]);
                surface.revolved().is_some() && self[id].coincides(&surface, &region(), SAME_CARRIER)
            });
            sides.push((i, shared.unwrap_or_else(|| self.add_surface(surface)), reversed));
        }
        let mut side_edges: SmallVec<[Coedge; USUAL_SEGMENTS]> = SmallVec::new();
        for (k, &(i, surface, _)) in sides.iter().enumerate() {
            let before = sides[(k + sides.len() - 1) % sides.len()].1;
            let ends = [lower.starts[i], upper.starts[i]];
            let unfit = Fault::new(FaultKind::NoSurface, self[ends[0]], source(i));
            let (stretch, rises) =
                common_edge([&self[before], &self[surface]], ends.map(|end| self[end])).ok_or(unfit)?;
            let edge = self.add_edge(stretch, if rises { ends } else { [ends[1], ends[0]] });
            side_edges.push(if rises { edge } else { edge.flipped() });
        }
        for (k, &(i, surface, reversed)) in sides.iter().enumerate() {
            let (up, down) = (side_edges[(k + 1) % sides.len()], side_edges[k].flipped());
            let chain = match (lower.edges[i], upper.edges[i].map(Coedge::flipped)) {
                (Some(along), Some(back)) => SmallVec::from_buf([along, up, back, down]),
                (along, back) => [along, Some(up), back, Some(down)].into_iter().flatten().collect(),
            };
            let loops = SmallVec::from_buf([Loop(chain)]);
            self.faces.push(Face { surface, reversed, source: source(i), loops });
        }
        Ok(())
    }
}
