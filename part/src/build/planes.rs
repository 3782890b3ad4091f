//! Cuts by one plane through the whole section: header mitres and saw cuts.

use super::job::{Blank, Job};
use super::{OVERRUN, REGION_OVERRUN};
use crate::tolerance::{ROUNDING, SIZE_ROUNDING};
use crate::{Diagnostic, Feature, Part, codes};
use steelkern_brep::{Csg, Fault, Solid, Source};
use steelkern_kernel::tolerance::PARALLEL;
use steelkern_kernel::{Bounds, Contour, Frame, Point2, Point3, Vector2, Vector3, tan_degrees};

/// A half-space to remove.
#[derive(Clone, Copy, Debug)]
pub(super) struct PlaneCut {
    pub point: Point3,
    /// A unit vector, out of the material.
    pub normal: Vector3,
    pub source: Source,
}

impl PlaneCut {
    /// A part's saw cuts.
    pub fn of_saw(part: &Part) -> Vec<Self> {
        let cuts = part.saw_cuts.iter().enumerate();
        cuts.map(|(i, cut)| Self {
            point: cut.point,
            normal: cut.normal.normalize(),
            source: Feature::SawCut(i).at(cut.line),
        })
        .collect()
    }

    pub fn distance(&self, point: Point3) -> f64 {
        (point - self.point).dot(&self.normal)
    }

    /// A box that holds what the half-space has of `stock`, if that is anything.
    pub fn tool(&self, stock: &Bounds) -> Option<Result<Solid, Fault>> {
        let corners = stock.inflated(OVERRUN).corners();
        let frame = Frame::about(self.point, self.normal);
        // The corners beyond the plane, and where the box's edges pass through it.
        let edges = (0..8)
            .flat_map(|i| [1, 2, 4].into_iter().filter(move |bit| i & bit == 0).map(move |bit| (i, i | bit)));
        let crossings = edges.filter_map(|(i, j)| {
            let (from, to) = (self.distance(corners[i]), self.distance(corners[j]));
            (from * to < 0.0).then(|| corners[i] + (corners[j] - corners[i]) * (from / (from - to)))
        });
        let beyond = corners.into_iter().filter(|&corner| self.distance(corner) >= 0.0);
        let local = Bounds::around(beyond.chain(crossings).map(|point| frame.local_point(point)));
        let base = Contour::rectangle(local.min.xy(), local.max.xy());
        (local.max.z > REGION_OVERRUN).then(|| Solid::prism(&frame, &[base], [0.0, local.max.z], self.source))
    }
}

impl Job<'_> {
    /// The bar between a plane at its start and one at its end.
    pub(super) fn between(&self, cuts: [PlaneCut; 2]) -> Result<Blank, Diagnostic> {
        let is_square = |cut: &PlaneCut| cut.normal.yz().norm() <= PARALLEL;
        let range = [0, 1].map(|end| {
            let PlaneCut { point, normal, .. } = cuts[end];
            let lean = -normal.yz() / normal.x;
            if lean == Vector2::zeros() {
                return point.x;
            }
            let overrun = if is_square(&cuts[end]) { 0.0 } else { OVERRUN.copysign(normal.x) };
            point.x - lean.dot(&point.yz().coords) + self.layout.section.extremes(lean.into())[end] + overrun
        });
        let square_ends = cuts.iter().find(|cut| is_square(cut)).map(|cut| cut.source);
        self.mitred(range, cuts.map(|cut| (!is_square(&cut)).then_some(cut)), square_ends)
    }

    /// The bar over `range`, with a slanted cut across its start, its end, both or neither.
    pub(super) fn mitred(
        &self,
        range: [f64; 2],
        cuts: [Option<PlaneCut>; 2],
        square_ends: Option<Source>,
    ) -> Result<Blank, Diagnostic> {
        if self.takes_short_cuts && cuts.iter().any(Option::is_some) {
            let square = |end: usize| (Point3::new(range[end], 0.0, 0.0), Vector3::x());
            let planes = [0, 1].map(|end| cuts[end].map_or(square(end), |cut| (cut.point, cut.normal)));
            let sources = cuts.map(|cut| cut.map(|cut| cut.source).or(square_ends));
            if let Some(bar) = self.layout.section.mitred_bar(planes, sources) {
                return Ok(Blank::new(bar.into(), self.bar_bounds(range)));
            }
        }
        let mut blank = self.bar(range, square_ends)?;
        for cut in cuts.iter().flatten() {
            blank.removed.extend(cut.tool(&blank.bounds).transpose()?.map(Csg::from));
        }
        Ok(blank)
    }

    pub(super) fn saw_cuts(&self) -> Vec<PlaneCut> {
        PlaneCut::of_saw(self.part)
    }

    /// The header's slanted ends, placed so that the section spans from 0 to its length. One that a
    /// saw cut repeats is left to that.
    pub(super) fn mitres(&mut self) -> [Option<PlaneCut>; 2] {
        let (stock, saw_cuts) = (&self.part.stock, self.saw_cuts());
        [0, 1].map(|end| {
            let lean = [stock.mitres[end].web, stock.mitres[end].flange].map(tan_degrees);
            if lean == [0.0; 2] {
                return None;
            }
            let [least, most] = self.layout.section.extremes(lean);
            let (x, sign) = if end == 0 { (most, -1.0) } else { (stock.length + least, 1.0) };
            let normal = Vector3::new(1.0, lean[0], lean[1]).normalize() * sign;
            let mitre = PlaneCut {
                point: Point3::new(x, 0.0, 0.0),
                normal,
                source: Feature::Mitre(end).at(stock.mitre_line),
            };
            let on_mitre = |at: Point2| Point3::new(x - Vector2::from(lean).dot(&at.coords), at.x, at.y);
            let corners = self.layout.section.bounds.corners().map(|corner| on_mitre(corner.xy()));
            let gap =
                |cut: &PlaneCut| corners.iter().map(|&corner| cut.distance(corner).abs()).fold(0.0, f64::max);
            let same = saw_cuts
                .iter()
                .find(|cut| cut.normal.dot(&normal) > 0.0 && gap(cut) <= self.options.snap.max(ROUNDING));
            let Some(same) = same else { return Some(mitre) };
            if gap(same) > SIZE_ROUNDING {
                let moved = format!(
                    "the mitre is moved {:.2} mm, onto the saw cut of line {}",
                    gap(same),
                    same.source.line
                );
                self.notes.push(codes::EDGE_MOVED.note(stock.mitre_line, moved));
            }
            Some(*same)
        })
    }
}
