//! Which spans are edges of the result.
//!
//! Seen end on, the faces at a span are fins round a point, with sectors between them. Each sector
//! is in the result or not. A run of sectors that are is a wedge of material, and makes one edge
//! between the fins that bound it. So contact along a line gives each side an edge of its own.

use super::scene::Scene;
use super::spans::{Lie, Span};
use super::strands::Strand;
use crate::Source;
use crate::region::widest_gap;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::f64::consts::TAU;
use steelkern_kernel::{Curve, Point3, Surface};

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
        fins: Vec::new(),
        plies: Vec::new(),
        bystanders: Vec::new(),
    };
    let (mut edges, mut seams) = (Vec::new(), Vec::new());
    for span in spans {
        pencil.gather(span);
        let count = pencil.fins.len();
        let filled: SmallVec<[bool; 8]> = (0..count).map(|sector| pencil.is_filled(sector, None)).collect();
        for first in (0..count).filter(|&fin| filled[fin] && !filled[(fin + count - 1) % count]) {
            let last =
                (first..first + count).map(|fin| fin % count).find(|&fin| !filled[fin]).unwrap_or(first);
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

impl Pencil<'_, '_> {
    fn gather(&mut self, span: &Span) {
        self.point = span.probe.0;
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
        // Two fins are in the same cyclic order either way.
        if self.fins.len() > 2 {
            self.sort_fins(span);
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

    fn sort_fins(&mut self, span: &Span) {
        let along = span.probe.1.normalize();
        let y = self.scene.surface(self.fins[0].class).normal(self.point);
        let x = y.cross(&along);
        for fin in &mut self.fins {
            let surface = self.scene.surface(fin.class);
            let sign = if fin.normal_leads { 1.0 } else { -1.0 };
            let outward = surface.normal(self.point).cross(&along) * sign;
            fin.angle = outward.dot(&y).atan2(outward.dot(&x));
            if !matches!(surface, Surface::Plane(_)) {
                // Tangent fins are told apart by curvature. This is the angle below which a curved
                // fin and a flat one count as tangent, since they never part by the tolerance.
                let curvature = surface.curvature(self.point, outward) * sign;
                fin.angle += (2.0 * self.scene.tolerance * curvature.abs()).sqrt().copysign(curvature);
            }
            // Adding 0 turns −0 into 0, so that every way of comparing angles agrees.
            fin.angle += if fin.angle < 0.0 { TAU } else { 0.0 };
        }
        let angles: SmallVec<[f64; 8]> = self.fins.iter().map(|fin| fin.angle).collect();
        for ply in &mut self.plies {
            let own = (angles[ply.fin], ply.fin);
            ply.fin = angles.iter().enumerate().filter(|&(fin, &angle)| (angle, fin) < own).count();
        }
        self.fins.sort_by(|a, b| a.angle.total_cmp(&b.angle));
    }

    fn is_inside(&mut self, body: usize, sector: usize) -> bool {
        let own = self.plies.iter().rev().filter(|ply| ply.body == body);
        if let Some(ply) = own.clone().find(|ply| ply.fin <= sector).or_else(|| own.clone().next()) {
            return ply.body_follows;
        }
        self.bystanders.iter().find(|known| known.0 == body).map(|known| known.1).unwrap_or_else(|| {
            let inside = self.scene.bodies[body].contains(self.point);
            self.bystanders.push((body, inside));
            inside
        })
    }

    /// Whether a sector is in the result, or would be if it were on the other side of one body.
    fn is_filled(&mut self, sector: usize, toggled: Option<usize>) -> bool {
        self.scene
            .formula
            .holds(self.point, &mut |body| self.is_inside(body, sector) != (toggled == Some(body)))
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
        let blamed = suspects.into_iter().find(|&body| is_tool(body) && self.is_filled(empty, Some(body)));
        let face = blamed.map_or(limit, |body| scene.first_faces[body]);
        Side {
            sheet,
            source: (scene.faces.len() * (1 + usize::from(blamed.is_none())) + face, scene.source(face)),
        }
    }
}
