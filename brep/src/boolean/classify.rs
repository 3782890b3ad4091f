//! Which spans are edges of the result.
//!
//! Seen end on, the faces at a span are fins round a point, with sectors between them. Each sector
//! is in the result or not. A run of sectors that are is a wedge of material, and makes one edge
//! between the fins that bound it. So contact along a line gives each side an edge of its own.

use super::scene::Scene;
use super::spans::{Lie, Span};
use super::strands::Strand;
use crate::Source;
use crate::chart::widest_gap;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::ops::Range;
use steelkern_kernel::{Curve, Point3, Surface, Vector2, Vector3, perpendicular};

const WORD: usize = u64::BITS as usize;

/// One side of one class of surface. Faces of the result merge when this is equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Sheet {
    pub class: usize,
    pub reversed: bool,
}

/// The face on one side of an edge of the result.
#[derive(Clone, Copy)]
pub(super) struct Side {
    pub sheet: Sheet,
    /// What to put the face down to; the least rank round a face wins.
    pub source: (usize, Source),
}

pub(super) struct BoundaryEdge<'a> {
    pub curve: &'a Curve,
    pub range: [f64; 2],
    pub ends: [usize; 2],
    /// The side that runs forward along it, and the one that runs back.
    pub sides: [Side; 2],
}

/// Half of a surface, on one side of the span.
#[derive(Clone, Copy)]
struct Fin {
    class: usize,
    /// Whether the surface's normal points counter-clockwise round the span here.
    normal_leads: bool,
    angle: f64,
}

/// A body's face in a fin.
#[derive(Clone, Copy)]
struct Ply {
    fin: usize,
    face: usize,
    body: usize,
    /// Whether the body lies counter-clockwise of the fin.
    body_follows: bool,
}

/// The surroundings of one span.
struct Pencil<'s, 'a> {
    scene: &'s Scene<'a>,
    point: Point3,
    /// The span's direction, until the fins have been sorted round it. Many spans are ruled out before.
    unsorted: Option<Vector3>,
    /// Counter-clockwise; the sector after a fin has the fin's number.
    fins: Vec<Fin>,
    /// In the order of their fins.
    plies: Vec<Ply>,
    /// Whether the span is inside each body asked about that has no face here.
    bystanders: Vec<(usize, bool)>,
}

pub(super) fn boundary<'a>(scene: &Scene, strands: &'a [Strand], spans: &[Span]) -> Vec<BoundaryEdge<'a>> {
    let mut pencil = Pencil {
        scene,
        point: Point3::origin(),
        unsorted: None,
        fins: Vec::new(),
        plies: Vec::new(),
        bystanders: Vec::new(),
    };
    let (mut edges, mut seams, mut words) = (Vec::with_capacity(spans.len() / 2), Vec::new(), Vec::new());
    for span in spans {
        pencil.gather(span);
        let count = pencil.fins.len();
        words.clear();
        for first in (0..count).step_by(WORD) {
            words.push(pencil.filled(first..count.min(first + WORD), None));
        }
        if words.iter().all(|&word| word == 0) {
            continue;
        }
        let filled = |sector: usize| words[sector / WORD] >> (sector % WORD) & 1 == 1;
        for first in (0..count).filter(|&fin| filled(fin) && !filled(fin.checked_sub(1).unwrap_or(count - 1)))
        {
            let last = (first..count).chain(0..first).find(|&fin| !filled(fin)).unwrap_or(first);
            pencil.sort();
            let sides = [pencil.side(last, true), pencil.side(first, false)];
            let edge = BoundaryEdge {
                curve: &strands[span.strand].curve,
                range: span.range,
                ends: span.ends,
                sides,
            };
            let class = sides[0].sheet.class;
            if sides[0].sheet != sides[1].sheet
                || span.seams.contains(&(class as u32, true))
                || pencil.is_divided(class)
            {
                edges.push(edge);
            } else if span.seams.contains(&(class as u32, false)) {
                seams.push(edge);
            }
        }
    }
    add_needed_seams(scene, &mut edges, seams);
    edges
}

fn add_needed_seams<'a>(scene: &Scene, edges: &mut Vec<BoundaryEdge<'a>>, mut seams: Vec<BoundaryEdge<'a>>) {
    let mut rims: FxHashMap<Sheet, Vec<(&Curve, [f64; 2])>> =
        seams.iter().map(|seam| (seam.sides[0].sheet, Vec::new())).collect();
    for edge in edges.iter() {
        for side in edge.sides {
            if let Some(rim) = rims.get_mut(&side.sheet) {
                rim.push((edge.curve, edge.range));
            }
        }
    }
    rims.retain(|sheet, rim| widest_gap(scene.surface(sheet.class), rim.iter().copied()).is_none());
    seams.retain(|seam| rims.contains_key(&seam.sides[0].sheet));
    edges.append(&mut seams);
}

/// Rises from 0 to 4 as the angle of `heading` does to a whole turn, and is cheaper to find.
fn quarter_turns(heading: Vector2) -> f64 {
    let rise = heading.y / (heading.x.abs() + heading.y.abs());
    // Adding 0 turns −0 into 0, so that every way of comparing angles agrees.
    if heading.x < 0.0 { 2.0 - rise } else { rise + if rise < 0.0 { 4.0 } else { 0.0 } }
}

impl Pencil<'_, '_> {
    fn gather(&mut self, span: &Span) {
        (self.point, self.unsorted) = (span.probe.0, Some(span.probe.1));
        self.fins.clear();
        self.plies.clear();
        self.bystanders.clear();
        for &(face, lie) in &span.faces {
            let face = face as usize;
            match lie {
                Lie::Along { forward } => self.add_ply(face, forward),
                Lie::Unknown if !self.scene.encloses(face, self.point) => {}
                Lie::Across | Lie::Unknown => {
                    [true, false].into_iter().for_each(|forward| self.add_ply(face, forward))
                }
            }
        }
    }

    fn sort(&mut self) {
        let Some(direction) = self.unsorted.take() else { return };
        // Two fins are in the same cyclic order either way.
        if self.fins.len() > 2 {
            self.sort_fins(direction.normalize());
        }
        self.plies.sort_unstable_by_key(|ply| (ply.fin, ply.face));
    }

    fn add_ply(&mut self, face: usize, forward: bool) {
        let of = self.scene.faces[face];
        let normal_leads = forward != of.reversed;
        let known =
            self.fins.iter().position(|fin| fin.class == of.class && fin.normal_leads == normal_leads);
        let fin = known.unwrap_or_else(|| {
            self.fins.push(Fin { class: of.class, normal_leads, angle: 0.0 });
            self.fins.len() - 1
        });
        self.plies.push(Ply { fin, face, body: of.body, body_follows: !forward });
    }

    fn sort_fins(&mut self, along: Vector3) {
        let y = self.scene.surface(self.fins[0].class).normal(self.point);
        let x = y.cross(&along);
        for fin in &mut self.fins {
            let surface = self.scene.surface(fin.class);
            let sign = if fin.normal_leads { 1.0 } else { -1.0 };
            let (distance, normal) = surface.gauge(self.point);
            let outward = normal.cross(&along) * sign;
            // Fins that share the span only within tolerance may not part at all. Aiming at the
            // surface itself, a millimetre out, orders those by the side that each is on.
            let aim = outward - normal * distance;
            let mut heading = Vector2::new(aim.dot(&x), aim.dot(&y));
            if !matches!(surface, Surface::Plane(_)) {
                // Tangent fins are told apart by curvature. This is the angle below which a curved
                // fin and a flat one count as tangent, since they never part by the tolerance.
                let curvature = surface.curvature(self.point, outward) * sign;
                heading += perpendicular(heading)
                    * (2.0 * self.scene.tolerance * curvature.abs()).sqrt().copysign(curvature);
            }
            fin.angle = quarter_turns(heading);
        }
        let angles: SmallVec<[f64; 8]> = self.fins.iter().map(|fin| fin.angle).collect();
        for ply in &mut self.plies {
            let own = (angles[ply.fin], ply.fin);
            ply.fin = angles.iter().enumerate().filter(|&(fin, &angle)| (angle, fin) < own).count();
        }
        self.fins.sort_by(|a, b| a.angle.total_cmp(&b.angle));
    }

    /// A bit for each of some sectors, set if it is inside a body.
    fn inside(&mut self, body: usize, sectors: &Range<usize>) -> u64 {
        if !self.plies.iter().any(|ply| ply.body == body) {
            let known = self.bystanders.iter().find(|known| known.0 == body).map(|known| known.1);
            let is_inside = known.unwrap_or_else(|| {
                let is_inside = self.scene.bodies[body].contains(self.point);
                self.bystanders.push((body, is_inside));
                is_inside
            });
            return if is_inside { u64::MAX } else { 0 };
        }
        self.sort();
        let own = self.plies.iter().filter(|ply| ply.body == body);
        // Each ply decides the sectors after it, and the last one those before the first too.
        let start = if own.clone().next_back().is_some_and(|last| last.body_follows) { u64::MAX } else { 0 };
        own.filter(|ply| ply.fin < sectors.end).fold(start, |bits, ply| {
            let after = u64::MAX << ply.fin.saturating_sub(sectors.start);
            if ply.body_follows { bits | after } else { bits & !after }
        })
    }

    /// A bit for each of at most a word's worth of sectors, set if it is in the result, or would be
    /// if it were on the other side of one body.
    fn filled(&mut self, sectors: Range<usize>, toggled: Option<usize>) -> u64 {
        self.scene.formula.holds(self.point, u64::MAX >> (WORD - sectors.len()), &mut |body| {
            let inside = self.inside(body, &sectors);
            if toggled == Some(body) { !inside } else { inside }
        })
    }

    fn is_divided(&self, class: usize) -> bool {
        self.plies.iter().any(|ply| self.scene.is_divider(ply.body) && self.fins[ply.fin].class != class)
    }

    /// The face of the result in a fin, which runs `forward` if the material is clockwise of it.
    fn side(&mut self, fin: usize, forward: bool) -> Side {
        let sheet = Sheet { class: self.fins[fin].class, reversed: self.fins[fin].normal_leads != forward };
        let scene = self.scene;
        let is_tool = |body: usize| scene.formula.roles.get(body).is_some_and(|role| !role.is_limit);
        let faces = || self.plies.iter().filter(|ply| ply.fin == fin);
        if let Some(ply) = faces().find(|ply| is_tool(ply.body)) {
            return Side { sheet, source: (ply.face, scene.source(ply.face)) };
        }
        let limit = faces().next().map_or(0, |ply| ply.face);
        let empty = if forward { fin } else { (fin + self.fins.len() - 1) % self.fins.len() };
        let mut suspects: SmallVec<[usize; 8]> = self.plies.iter().map(|ply| ply.body).collect();
        suspects.extend(self.bystanders.iter().map(|known| known.0));
        let blamed = suspects
            .into_iter()
            .find(|&body| is_tool(body) && self.filled(empty..empty + 1, Some(body)) != 0);
        let face = blamed.map_or(limit, |body| scene.first_faces[body]);
        Side {
            sheet,
            source: (scene.faces.len() * (1 + usize::from(blamed.is_none())) + face, scene.source(face)),
        }
    }
}
