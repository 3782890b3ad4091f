//! Gathering everything that cuts a part, and cutting it all at once.

use super::hole_axes::HoleAxes;
use super::outlined::{bounds, kept, loops};
use super::placement::{Layout, Placement, plane_frame};
use super::planes::PlaneCut;
use super::section::{ALONG_X, Section, Shape};
use super::wall::BevelledContour;
use super::{BuildOptions, OVERRUN, round, special};
use crate::{Diagnostic, Family, Feature, Part, View, codes};
use steelkern_brep::{Bore, BoxIndex, Csg, Solid, Source};
use steelkern_kernel::{Bounds, Contour, Point3};

/// So few plain openings hardly slow a boolean down.
const FEW_BORES: usize = 3;

/// One part being built.
pub(super) struct Job<'a> {
    pub part: &'a Part,
    pub options: &'a BuildOptions,
    pub layout: Layout,
    pub notes: Vec<Diagnostic>,
    /// The features that ought to leave a face.
    pub expected: Vec<Source>,
    /// Whether the part may be cut in quicker ways that give the same solid. Only tests say no.
    pub takes_short_cuts: bool,
}

/// The stock and what is to be taken from it.
pub(super) struct Blank {
    pub stock: Csg<'static>,
    pub bounds: Bounds,
    /// For each wall, what its outline keeps, unless that is everything.
    pub kept: [Option<Kept>; 4],
    /// For each wall, the tools that must be confined to its region.
    confined: [Vec<Csg<'static>>; 4],
    pub removed: Vec<Csg<'static>>,
    /// Plain openings, each with the heights between which a tool would cut it instead.
    pub bores: Vec<(Bore, [f64; 2])>,
    /// The boxes of the holes that are no plain openings.
    pub recesses: Vec<Bounds>,
}

/// What a wall's outline keeps, and of what.
pub(super) enum Kept {
    OfWallAndFillets(Csg<'static>),
    OfWallAlone(Csg<'static>),
}

impl Blank {
    pub fn new(stock: Csg<'static>, bounds: Bounds) -> Self {
        Self {
            stock,
            bounds,
            kept: Default::default(),
            confined: Default::default(),
            removed: Vec::new(),
            bores: Vec::new(),
            recesses: Vec::new(),
        }
    }

    pub fn add(&mut self, placement: &Placement, tool: Csg<'static>) {
        placement.region.map_or(&mut self.removed, |wall| &mut self.confined[wall]).push(tool);
    }
}

impl<'a> Job<'a> {
    pub fn new(part: &'a Part, options: &'a BuildOptions) -> Result<Self, Diagnostic> {
        let mut notes = Vec::new();
        let mut section = Section::with_catalogue(&part.stock, options.catalogue, &mut notes)?;
        if let Shape::Plate { thickness } = section.shape {
            section = round::rolled_section(part, options, thickness, &mut notes)?.unwrap_or(section);
        }
        let contours = part.outlines.iter().chain(&part.cutouts).map(|contour| contour.view);
        let mut views = part.holes.iter().map(|hole| hole.view).chain(contours);
        let is_projected = views.any(|view| matches!(view, View::Top | View::Bottom | View::Rear));
        let hole_axes = match section.shape {
            Shape::Round { radius, .. } => HoleAxes::new(&part.holes, radius),
            _ => HoleAxes::default(),
        };
        let layout = Layout {
            section,
            planes: part.planes.iter().filter_map(plane_frame).collect(),
            is_projected,
            hole_axes,
        };
        Ok(Self { part, options, layout, notes, expected: Vec::new(), takes_short_cuts: true })
    }

    pub fn is_rolled(&self) -> bool {
        self.part.stock.family == Family::Plate && matches!(self.layout.section.shape, Shape::Round { .. })
    }

    /// The section from one X to another.
    pub fn bar(&self, range: [f64; 2], ends: Option<Source>) -> Result<Blank, Diagnostic> {
        Ok(Blank::new(self.layout.section.bar(range, ends)?, self.bar_bounds(range)))
    }

    pub fn bar_bounds(&self, range: [f64; 2]) -> Bounds {
        let Bounds { min, max } = self.layout.section.bounds;
        Bounds { min: Point3::new(range[0], min.x, min.y), max: Point3::new(range[1], max.x, max.y) }
    }

    /// The bar that the header alone describes.
    pub fn sawn(&mut self) -> Result<Blank, Diagnostic> {
        let mitres = self.mitres();
        let overrun = |end: usize| if mitres[end].is_some() { OVERRUN } else { 0.0 };
        let range = [-overrun(0), self.part.stock.length + overrun(1)];
        let is_own = |cut: &PlaneCut| matches!(Feature::of(cut.source), Feature::Mitre(_));
        self.mitred(range, mitres.map(|mitre| mitre.filter(is_own)), None)
    }

    /// The part before it is bent or flame cut.
    pub fn cut(&mut self) -> Result<Solid, Diagnostic> {
        let mut blank = match self.layout.section.shape {
            Shape::Plate { thickness } => self.plate(thickness)?,
            Shape::Walled => self.walled()?,
            Shape::Round { radius, wall } => self.round(radius, wall)?,
            Shape::Special => self.special()?,
        };
        for cut in self.effective_saw_cuts() {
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
            let flat = bounds(&[BevelledContour::closed(&first.corners, false, Feature::Stock)?]);
            let missed = || codes::OVER_NO_WALL.error(first.line(), "this outline's plane looks at no wall");
            let found = special::wall_under(&self.layout, view, &flat).ok_or_else(missed)?;
            let loops = loops(self.boundaries(view, found.slab.thickness)?, &mut self.notes)?;
            let reach = blank.bounds.size().norm() + (blank.bounds.centre() - found.surface.0).norm();
            let region = special::plane_region(&found, reach, loops[0].source())?;
            blank.removed.push(region.minus(kept(&loops, &found.slab, found.slab.through)?));
        }
        Ok(())
    }

    fn evaluate(&self, mut blank: Blank) -> Result<Solid, Diagnostic> {
        let section = &self.layout.section;
        let range = [blank.bounds.min.x - OVERRUN, blank.bounds.max.x + OVERRUN];
        let limit = |region: Contour| {
            Solid::prism(&ALONG_X, &[region], range, Feature::Stock.at(self.part.stock.line)).map(Csg::limit)
        };
        for ((wall, kept), tools) in section.walls.iter().zip(blank.kept).zip(blank.confined) {
            match kept {
                Some(Kept::OfWallAndFillets(kept)) => {
                    blank.removed.push(limit(section.region(wall))?.minus(kept.minus(Csg::union(tools))));
                    continue;
                }
                Some(Kept::OfWallAlone(kept)) => {
                    blank.removed.push(limit(section.slab_region(wall))?.minus(kept))
                }
                None => {}
            }
            if !tools.is_empty() {
                blank.removed.push(limit(section.region(wall))?.intersect(Csg::union(tools)));
            }
        }
        let tool = |bore: &Bore, through| {
            Solid::prism(&bore.frame, std::slice::from_ref(&bore.contour), through, bore.source)
        };
        // A countersink's own hole would be refused by the short cut, and need a second evaluation.
        let (recesses, mut bores, mut throughs) = (BoxIndex::new(blank.recesses), Vec::new(), Vec::new());
        for (bore, through) in blank.bores {
            let boundary = bore.heights.map(|height| bore.frame.lift(bore.contour.segments[0].start, height));
            if recesses.any(&Bounds::around(boundary), |_| true) {
                blank.removed.push(tool(&bore, through)?.into());
            } else {
                bores.push(bore);
                throughs.push(through);
            }
        }
        let body = blank.stock.minus(Csg::union(blank.removed));
        // A boolean validates its result, but a lone body is still to be checked.
        let is_checked = !body.is_lone_body();
        let mut solid = body.evaluate()?;
        let unpierced = (self.takes_short_cuts && bores.len() > FEW_BORES).then(|| solid.clone());
        let rest = if is_checked { solid.pierce_and_validate(&bores)? } else { solid.pierce(&bores)? };
        if rest.is_empty() {
            return Ok(if is_checked { solid } else { solid.validate().map(|()| solid)? });
        }
        let tools = rest.iter().map(|&i| tool(&bores[i], throughs[i])).collect::<Result<Vec<_>, _>>()?;
        // The boolean is far quicker before the plain holes are there.
        if let Some(unpierced) = unpierced.filter(|_| bores.len() > rest.len() + FEW_BORES) {
            let mut cut = Csg::from(unpierced).minus(Csg::union(tools.clone())).evaluate()?;
            let plain = bores.into_iter().enumerate().filter(|(i, _)| rest.binary_search(i).is_err());
            if cut.pierce_and_validate(&plain.map(|(_, bore)| bore).collect::<Vec<_>>())?.is_empty() {
                return Ok(cut);
            }
        }
        Ok(Csg::from(solid).minus(Csg::union(tools)).evaluate()?)
    }
}
