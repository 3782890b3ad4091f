//! Gathering everything that cuts a part, and cutting it all at once.

use super::aims::Aims;
use super::outlined::{bounds, kept, loops};
use super::seat::{Layout, Seat, is_mirrored, plane_frame};
use super::section::{ALONG_X, Section, Shape};
use super::wall::{self, Rim};
use super::{BuildOptions, Feature, OVERRUN, ROUNDING, round, special};
use crate::{Diagnostic, Family, Hole, Outline, Part, SourceLine, View};
use rustc_hash::FxHashSet;
use steelkern_brep::{Bore, BoxIndex, Csg, Shell, Solid, Source};
use steelkern_kernel::{Bounds, Point3};

/// One part being built.
pub(super) struct Job<'a> {
    pub part: &'a Part,
    pub options: &'a BuildOptions,
    pub layout: Layout,
    pub notes: Vec<Diagnostic>,
    /// The features that ought to leave a face.
    expected: Vec<Source>,
}

/// The stock and what is to be taken from it.
pub(super) struct Blank {
    pub stock: Csg<'static>,
    pub bounds: Bounds,
    /// For each wall, what its outline keeps, unless that is everything.
    pub kept: [Option<Csg<'static>>; 4],
    /// For each wall, the tools that must be kept to its claim.
    claimed: [Vec<Csg<'static>>; 4],
    pub removed: Vec<Csg<'static>>,
    /// Plain openings, each with the heights between which a tool would cut it instead.
    bores: Vec<(Bore, [f64; 2])>,
    /// The boxes of the holes that are no plain openings.
    recesses: Vec<Bounds>,
}

impl Blank {
    pub fn new(stock: Csg<'static>, bounds: Bounds) -> Self {
        Self {
            stock,
            bounds,
            kept: Default::default(),
            claimed: Default::default(),
            removed: Vec::new(),
            bores: Vec::new(),
            recesses: Vec::new(),
        }
    }

    fn add(&mut self, seat: &Seat, tool: Csg<'static>) {
        seat.claim.map_or(&mut self.removed, |wall| &mut self.claimed[wall]).push(tool);
    }
}

impl<'a> Job<'a> {
    pub fn new(part: &'a Part, options: &'a BuildOptions) -> Result<Self, Diagnostic> {
        let mut notes = Vec::new();
        let mut section = Section::new(&part.stock, &mut notes)?;
        if let Shape::Plate { thickness } = section.shape {
            section = round::rolled_section(part, options, thickness, &mut notes)?.unwrap_or(section);
        }
        let contours = part.outlines.iter().chain(&part.cutouts).map(|contour| contour.view);
        let mut views = part.holes.iter().map(|hole| hole.view).chain(contours);
        let is_projected = views.any(|view| matches!(view, View::Top | View::Bottom | View::Rear));
        notes.extend(super::arc_signs::doubts(part));
        let aims = match section.shape {
            Shape::Round { radius, .. } => Aims::new(&part.holes, radius),
            _ => Aims::default(),
        };
        let layout = Layout {
            section,
            planes: part.planes.iter().filter_map(plane_frame).collect(),
            is_projected,
            aims,
        };
        Ok(Self { part, options, layout, notes, expected: Vec::new() })
    }

    pub fn is_rolled(&self) -> bool {
        self.part.stock.family == Family::Plate && matches!(self.layout.section.shape, Shape::Round { .. })
    }

    /// The section from one X to another.
    pub fn bar(&self, range: [f64; 2], ends: Option<Source>) -> Result<Blank, Diagnostic> {
        let (min, max) = (self.layout.section.bounds.min, self.layout.section.bounds.max);
        let bounds =
            Bounds { min: Point3::new(range[0], min.x, min.y), max: Point3::new(range[1], max.x, max.y) };
        Ok(Blank::new(self.layout.section.bar(range, ends)?, bounds))
    }

    /// The bar that the header alone describes.
    pub fn sawn(&mut self) -> Result<Blank, Diagnostic> {
        let mitres = self.mitres();
        let overrun = |end: usize| if mitres[end].is_some() { OVERRUN } else { 0.0 };
        let mut blank = self.bar([-overrun(0), self.part.stock.length + overrun(1)], None)?;
        for mitre in
            mitres.into_iter().flatten().filter(|cut| matches!(Feature::of(cut.source), Feature::Mitre(_)))
        {
            blank.removed.extend(mitre.tool(&blank.bounds).transpose()?.map(Csg::from));
        }
        Ok(blank)
    }

    /// The part before it is bent or flame cut.
    pub fn cut(&mut self) -> Result<Solid, Diagnostic> {
        let mut blank = match self.layout.section.shape {
            Shape::Plate { thickness } => self.plate(thickness)?,
            Shape::Walled => self.walled()?,
            Shape::Round { radius, wall } => self.round(radius, wall)?,
            Shape::Special => self.special()?,
        };
        for cut in self.saw_cuts() {
            blank.removed.extend(cut.tool(&blank.bounds).transpose()?.map(Csg::from));
        }
        self.add_plane_outlines(&mut blank)?;
        self.add_cutouts(&mut blank)?;
        self.add_holes(&mut blank)?;
        self.evaluate(blank)
    }

    fn add_plane_outlines(&mut self, blank: &mut Blank) -> Result<(), Diagnostic> {
        for view in (0..self.layout.planes.len()).map(View::Plane) {
            let Some((_, first)) = self.outlines_in(view).next() else { continue };
            let flat = bounds(&[Rim::closed(&first.corners, false, Feature::Stock)?]);
            let missed = || Diagnostic::error(first.line(), "this outline's plane looks at no wall");
            let found = special::wall_under(&self.layout, view, &flat).ok_or_else(missed)?;
            let loops = loops(self.rims(view, found.slab.thickness)?, &mut self.notes)?;
            let reach = blank.bounds.size().norm() + (blank.bounds.centre() - found.surface.0).norm();
            let claim = special::plane_claim(&found, reach, loops[0].source())?;
            blank.removed.push(claim.minus(kept(&loops, &found.slab, found.slab.through)?));
        }
        Ok(())
    }

    /// A cut-out as simple loops, with the material on their left.
    pub fn cutout_loops(
        &mut self,
        place: usize,
        cutout: &Outline,
        thickness: f64,
    ) -> Result<Vec<Rim>, Diagnostic> {
        let mut rim = Rim::closed(&cutout.corners, is_mirrored(cutout.view), Feature::Cutout(place))?;
        rim.fit_bevels(thickness, &mut self.notes);
        rim.settle_arcs(2.0 * ROUNDING, |edge| !edge.is_square());
        self.expected.push(rim.source());
        Ok(rim.untangled()?.iter().map(Rim::reversed).collect())
    }

    fn add_cutouts(&mut self, blank: &mut Blank) -> Result<(), Diagnostic> {
        let is_unrolled =
            matches!(self.layout.section.shape, Shape::Round { .. }) && !self.has_projected_contours();
        let mut seen = FxHashSet::default();
        for (i, cutout) in self
            .part
            .cutouts
            .iter()
            .enumerate()
            .filter(|(_, cutout)| !is_unrolled || cutout.view != View::Front)
        {
            let rim = Rim::closed(&cutout.corners, is_mirrored(cutout.view), Feature::Cutout(i))?;
            let mut footprint = bounds([&rim]);
            if !rim.is_square()
                && self.layout.section.shape == Shape::Walled
                && !matches!(cutout.view, View::Plane(_))
            {
                footprint = footprint.inflated(self.layout.section.bounds.size().norm());
            }
            let Some(mut seat) = self.layout.seat(cutout.view, &footprint) else {
                self.expected.push(rim.source());
                continue;
            };
            seat.slab.frame.origin += seat.slab.frame.y * seat.shift;
            // An open section's web is often given from both sides.
            if rim.is_square() && seat.is_flat && !seen.insert(fingerprint(&seat, &rim)) {
                continue;
            }
            match &self.cutout_loops(i, cutout, seat.slab.thickness)?[..] {
                [only] if only.is_square() && seat.is_flat => {
                    let (contour, heights) = (only.contour().reversed(), [0.0, seat.slab.thickness]);
                    blank.bores.push((
                        Bore { frame: seat.slab.frame, contour, heights, source: only.source() },
                        seat.slab.through,
                    ));
                }
                loops => blank.add(&seat, wall::openings(loops, &seat.slab)?),
            }
        }
        Ok(())
    }

    fn add_holes(&mut self, blank: &mut Blank) -> Result<(), Diagnostic> {
        let mut seen = FxHashSet::with_capacity_and_hasher(self.part.holes.len(), Default::default());
        for (i, hole) in self.part.holes.iter().enumerate() {
            if !hole.cuts(&mut self.notes) {
                continue;
            }
            let source = Feature::Hole(i).at(hole.line);
            let Some(seat) = self.layout.seat(hole.view, &self.footprint(hole)) else {
                self.expected.push(source);
                continue;
            };
            match hole.bore(&seat, source) {
                Some(bore) if !seen.insert(hole_fingerprint(&seat, hole)) => drop(bore),
                Some(bore) => {
                    self.expected.push(source);
                    blank.bores.push((bore, seat.slab.through));
                }
                None => {
                    self.expected.push(source);
                    let tool = hole.tool(&seat, source)?;
                    blank.recesses.push(tool.bounds());
                    blank.add(&seat, tool.into());
                }
            }
        }
        Ok(())
    }

    /// What a hole covers of its view. On an unrolled section it is aimed at the axis from its own
    /// position, even if it is a slot.
    fn footprint(&self, hole: &Hole) -> Bounds {
        let at = super::seat::seen(hole.view, hole.at);
        let is_aimed =
            matches!(self.layout.section.shape, Shape::Round { .. }) && !matches!(hole.view, View::Plane(_));
        if hole.slot.is_none() || is_aimed {
            Bounds::at(Point3::new(at.x, at.y, 0.0)).inflated(hole.cut_diameter() / 2.0)
        } else {
            hole.contour(hole.cut_diameter() / 2.0, 0.0).bounds()
        }
    }

    fn evaluate(&self, mut blank: Blank) -> Result<Solid, Diagnostic> {
        let section = &self.layout.section;
        let range = [blank.bounds.min.x - OVERRUN, blank.bounds.max.x + OVERRUN];
        for ((wall, kept), tools) in section.walls.iter().zip(blank.kept).zip(blank.claimed) {
            if kept.is_some() || !tools.is_empty() {
                let claim = Csg::limit(Solid::prism(
                    &ALONG_X,
                    &[section.claim(wall)],
                    range,
                    Feature::Stock.at(self.part.stock.line),
                )?);
                blank.removed.push(match kept {
                    Some(kept) => claim.minus(kept.minus(Csg::union(tools))),
                    None => claim.intersect(Csg::union(tools)),
                });
            }
        }
        let tool = |bore: &Bore, through| {
            Solid::prism(&bore.frame, std::slice::from_ref(&bore.contour), through, bore.source)
        };
        // A countersink's own hole would be refused by the short cut, and need a second evaluation.
        let (recesses, mut bores, mut throughs) = (BoxIndex::new(blank.recesses), Vec::new(), Vec::new());
        for (bore, through) in blank.bores {
            let rim = bore.heights.map(|height| bore.frame.lift(bore.contour.segments[0].start, height));
            if recesses.any(&Bounds::around(rim), |_| true) {
                blank.removed.push(tool(&bore, through)?.into());
            } else {
                bores.push(bore);
                throughs.push(through);
            }
        }
        // A boolean validates its result, but a lone body or a pierced one is still to be checked.
        let is_checked = !blank.removed.is_empty() && bores.is_empty();
        let mut solid = blank.stock.minus(Csg::union(blank.removed)).evaluate()?;
        let rest = solid.pierce(&bores)?.into_iter().map(|i| tool(&bores[i], throughs[i]));
        let rest = rest.collect::<Result<Vec<_>, _>>()?;
        if rest.is_empty() {
            return Ok(if is_checked { solid } else { solid.validate().map(|()| solid)? });
        }
        Ok(Csg::from(solid).minus(Csg::union(rest)).evaluate()?)
    }

    /// Says if nothing is left, if the part has fallen apart, and which features left no trace.
    pub fn report_outcome(&mut self, solid: &Solid) -> Result<(), Diagnostic> {
        let line = self.part.stock.line;
        if solid.is_empty() {
            let last_cut = self.part.saw_cuts.last().map(|cut| cut.line).or(self
                .part
                .outlines
                .last()
                .map(Outline::line));
            return Err(Diagnostic::error(last_cut.unwrap_or(line), "the cuts leave nothing of the part"));
        }
        let made: FxHashSet<u32> = solid.faces().iter().map(|face| face.source.feature).collect();
        for source in self.expected.iter().filter(|source| !made.contains(&source.feature)) {
            let cause =
                format!("{} leaves no face: it is off the part, or within another cut", Feature::of(*source));
            self.notes.push(Diagnostic::warning(SourceLine(source.line), cause));
        }
        let shells = solid.shells();
        let (cavities, pieces): (Vec<_>, Vec<_>) =
            shells.iter().partition(|shell| shells.len() > 1 && solid.shell_volume(shell) < 0.0);
        let blamed = |shell: &Shell| {
            let cut =
                shell.faces.iter().map(|&face| solid[face].source).max_by_key(|source| Feature::of(*source));
            cut.map_or(line, |source| SourceLine(source.line))
        };
        for cavity in cavities {
            self.notes.push(Diagnostic::warning(
                blamed(cavity),
                "this lies wholly within another wall, so it makes a closed cavity",
            ));
        }
        if let [_, .., last] = pieces[..] {
            self.notes.push(Diagnostic::warning(
                blamed(last),
                format!("the cuts divide the part into {} pieces; all are kept", pieces.len()),
            ));
        }
        Ok(())
    }
}

fn bits(point: Point3) -> [u64; 3] {
    [point.x, point.y, point.z].map(|c| (c + 0.0).to_bits())
}

/// Equal for two square cut-outs that are the same opening, from whichever side they are drawn.
fn fingerprint(seat: &Seat, rim: &Rim) -> Vec<[u64; 3]> {
    let places = rim.edges.iter().flat_map(|edge| [edge.segment.start, edge.segment.point(0.5)]);
    let rounded = |point: Point3| bits(point.map(|c| (c / steelkern_kernel::tolerance::MAX_GAP).round()));
    let mut points: Vec<_> =
        places.map(|place| rounded(seat.slab.frame.lift(place, seat.slab.thickness / 2.0))).collect();
    points.sort_unstable();
    points
}

/// Equal for two plain through holes that are the same opening.
fn hole_fingerprint(seat: &Seat, hole: &Hole) -> ([u64; 3], [u64; 3], u64) {
    let (slot, at) = (hole.slot.unwrap_or_default(), super::seat::seen(hole.view, hole.at));
    let middle = seat.slab.frame.lift(at, seat.slab.thickness / 2.0);
    (bits(middle), bits(Point3::new(slot.width, slot.height, slot.angle)), hole.cut_diameter().to_bits())
}
