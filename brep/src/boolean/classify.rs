//! Which fragments are edges of the result.
//!
//! Seen end on, the faces at a fragment make a radial fan: half surfaces round a point, with sectors
//! between them. Each sector is in the result or not. A run of sectors that are is a wedge of
//! material, and makes one edge between the half surfaces that bound it. So contact along a line
//! gives each side an edge of its own.

use super::candidates::{CandidateEdge, Seam};
use super::fragments::{Fragment, Incidence};
use super::scene::Scene;
use super::tolerance::tangency_angle;
use crate::Source;
use crate::chart::widest_gap;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::ops::Range;
use steelkern_kernel::{Curve, Point3, Surface, Vector2, Vector3, perpendicular};

const WORD: usize = u64::BITS as usize;

/// Room for the faces round nearly any fragment.
const USUAL_FAN: usize = 16;

/// One side of one class of surface. Faces of the result merge when this is equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct OrientedSurface {
    pub class: usize,
    pub reversed: bool,
}

/// Why a face of the result is attributed to a face of the scene, the best reason first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Reason {
    /// It is part of that face.
    #[default]
    PartOf,
    /// It lies on a limit, and is there because of that face's body.
    LimitedBody,
    /// It lies on a limit, and no one body accounts for it.
    Limit,
}

/// What a face of the result is attributed to. The least of those along its edges wins.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Attribution {
    reason: Reason,
    face: usize,
    pub source: Source,
}

/// The face on one side of an edge of the result.
#[derive(Clone, Copy)]
pub(super) struct AdjacentFace {
    pub oriented: OrientedSurface,
    pub attribution: Attribution,
}

pub(super) struct BoundaryEdge<'a> {
    pub curve: &'a Curve,
    pub range: [f64; 2],
    pub ends: [usize; 2],
    /// The side that runs forward along it, and the one that runs back.
    pub sides: [AdjacentFace; 2],
}

/// Half of a surface, on one side of the fragment.
#[derive(Clone, Copy)]
struct HalfSurface {
    class: usize,
    /// Whether the surface's normal points counter-clockwise round the fragment here.
    normal_leads: bool,
    angle: f64,
    /// Its place before the fan was sorted.
    found: usize,
}

/// A body's face in a half surface.
#[derive(Clone, Copy)]
struct FaceUse {
    half: usize,
    face: usize,
    body: usize,
    /// Whether the body lies counter-clockwise of the half surface.
    body_follows: bool,
}

/// The faces round one fragment, in radial order.
struct RadialFan<'s, 'a> {
    scene: &'s Scene<'a>,
    point: Point3,
    /// As [`Fragment::is_crossing`].
    is_crossing: bool,
    /// The fragment's direction, until the fan is sorted. Many fragments are ruled out before that.
    unsorted: Option<Vector3>,
    /// Counter-clockwise; the sector after a half surface has the half surface's number.
    halves: Vec<HalfSurface>,
    /// In the order of their half surfaces.
    uses: Vec<FaceUse>,
    /// Whether the fragment is inside each body asked about that has no face here.
    containment: Vec<(usize, bool)>,
}

pub(super) fn boundary<'a>(
    scene: &Scene,
    candidates: &'a [CandidateEdge],
    fragments: &[Fragment],
) -> Vec<BoundaryEdge<'a>> {
    let mut fan = RadialFan {
        scene,
        point: Point3::origin(),
        is_crossing: false,
        unsorted: None,
        halves: Vec::with_capacity(USUAL_FAN),
        uses: Vec::with_capacity(USUAL_FAN),
        containment: Vec::with_capacity(USUAL_FAN),
    };
    let (mut edges, mut seams, mut words) = (Vec::with_capacity(fragments.len() / 2), Vec::new(), Vec::new());
    for fragment in fragments {
        fan.gather(fragment);
        let count = fan.halves.len();
        words.clear();
        for first in (0..count).step_by(WORD) {
            words.push(fan.filled(first..count.min(first + WORD), None));
        }
        if words.iter().all(|&word| word == 0) {
            continue;
        }
        let filled = |sector: usize| is_set(&words, sector);
        for first in
            (0..count).filter(|&half| filled(half) && !filled(half.checked_sub(1).unwrap_or(count - 1)))
        {
            let last = (first..count).chain(0..first).find(|&half| !filled(half)).unwrap_or(first);
            fan.sort();
            let sides = [fan.side(last, true), fan.side(first, false)];
            let edge = BoundaryEdge {
                curve: &candidates[fragment.candidate].curve,
                range: fragment.range,
                ends: fragment.ends,
                sides,
            };
            let class = sides[0].oriented.class;
            if sides[0].oriented != sides[1].oriented
                || fragment.seams.contains(&(class as u32, Seam::Forced))
                || fan.is_divided(class)
            {
                edges.push(edge);
            } else if fragment.seams.contains(&(class as u32, Seam::WhereNeeded)) {
                seams.push(edge);
            }
        }
    }
    add_needed_seams(scene, &mut edges, seams);
    edges
}

fn is_set(words: &[u64], bit: usize) -> bool {
    words[bit / WORD] >> (bit % WORD) & 1 == 1
}

fn add_needed_seams<'a>(scene: &Scene, edges: &mut Vec<BoundaryEdge<'a>>, mut seams: Vec<BoundaryEdge<'a>>) {
    let mut boundaries: FxHashMap<OrientedSurface, Vec<(&Curve, [f64; 2])>> =
        seams.iter().map(|seam| (seam.sides[0].oriented, Vec::new())).collect();
    for edge in edges.iter() {
        for side in edge.sides {
            if let Some(boundary) = boundaries.get_mut(&side.oriented) {
                boundary.push((edge.curve, edge.range));
            }
        }
    }
    boundaries.retain(|oriented, boundary| {
        widest_gap(scene.surface(oriented.class), boundary.iter().copied()).is_none()
    });
    seams.retain(|seam| boundaries.contains_key(&seam.sides[0].oriented));
    edges.append(&mut seams);
}

/// Rises from 0 to 4 as the angle of `heading` does to a whole turn, and is cheaper to find.
fn pseudo_angle(heading: Vector2) -> f64 {
    let rise = heading.y / (heading.x.abs() + heading.y.abs());
    // Adding 0 turns −0 into 0, so that every way of comparing angles agrees.
    if heading.x < 0.0 { 2.0 - rise } else { rise + if rise < 0.0 { 4.0 } else { 0.0 } }
}

impl RadialFan<'_, '_> {
    fn gather(&mut self, fragment: &Fragment) {
        (self.point, self.unsorted) = (fragment.probe.0, Some(fragment.probe.1));
        self.is_crossing = fragment.is_crossing;
        self.halves.clear();
        self.uses.clear();
        self.containment.clear();
        for &(face, incidence) in &fragment.faces {
            let face = face as usize;
            match incidence {
                Incidence::Boundary { forward } => self.add_use(face, forward),
                Incidence::Unknown if !self.scene.encloses(face, self.point) => {}
                Incidence::Interior | Incidence::Unknown => {
                    [true, false].into_iter().for_each(|forward| self.add_use(face, forward))
                }
            }
        }
    }

    #[inline]
    fn sort(&mut self) {
        if let Some(direction) = self.unsorted.take() {
            self.sort_about(direction);
        }
    }

    fn sort_about(&mut self, direction: Vector3) {
        // Two half surfaces are in the same cyclic order either way.
        if self.halves.len() > 2 {
            self.sort_halves(direction.normalize());
        }
        self.uses.sort_unstable_by_key(|face_use| (face_use.half, face_use.face));
    }

    #[inline(always)]
    fn add_use(&mut self, face: usize, forward: bool) {
        let of = self.scene.faces[face];
        let normal_leads = forward != of.reversed;
        let known =
            self.halves.iter().position(|half| half.class == of.class && half.normal_leads == normal_leads);
        let half = known.unwrap_or_else(|| {
            self.halves.push(HalfSurface {
                class: of.class,
                normal_leads,
                angle: 0.0,
                found: self.halves.len(),
            });
            self.halves.len() - 1
        });
        self.uses.push(FaceUse { half, face, body: of.body, body_follows: !forward });
    }

    fn sort_halves(&mut self, along: Vector3) {
        let y = self.scene.surface(self.halves[0].class).normal(self.point);
        let x = y.cross(&along);
        let may_be_tangent = !(self.is_crossing && self.halves.len() == 4);
        for half in &mut self.halves {
            let surface = self.scene.surface(half.class);
            let sign = if half.normal_leads { 1.0 } else { -1.0 };
            let (distance, normal) = surface.distance_and_normal(self.point);
            let outward = normal.cross(&along) * sign;
            // Surfaces that share the fragment only within tolerance may not part at all. Aiming at
            // the surface itself, a millimetre out, orders those by the side that each is on.
            let aim = outward - normal * distance;
            let mut heading = Vector2::new(aim.dot(&x), aim.dot(&y));
            if may_be_tangent && !matches!(surface, Surface::Plane(_)) {
                // Tangent surfaces are told apart by curvature. This is the angle below which a curved
                // surface and a flat one count as tangent, since they never part by the tolerance.
                let curvature = surface.curvature(self.point, outward) * sign;
                heading += perpendicular(heading)
                    * tangency_angle(self.scene.tolerance, curvature.abs()).copysign(curvature);
            }
            half.angle = pseudo_angle(heading);
        }
        self.halves.sort_by(|a, b| a.angle.total_cmp(&b.angle));
        for face_use in &mut self.uses {
            face_use.half =
                self.halves.iter().position(|half| half.found == face_use.half).unwrap_or_default();
        }
    }

    /// A bit for each of some sectors, set if it is inside a body.
    fn inside(&mut self, body: usize, sectors: &Range<usize>) -> u64 {
        if !self.uses.iter().any(|face_use| face_use.body == body) {
            let known = self.containment.iter().find(|known| known.0 == body).map(|known| known.1);
            let is_inside = known.unwrap_or_else(|| {
                let is_inside = self.scene.bodies[body].contains(self.point);
                self.containment.push((body, is_inside));
                is_inside
            });
            return if is_inside { u64::MAX } else { 0 };
        }
        self.sort();
        // Each use decides the sectors after it, and the last one those before the first too.
        let (mut bits, mut decided, mut last) = (0, 0, 0);
        for face_use in self.uses.iter().filter(|face_use| face_use.body == body) {
            last = if face_use.body_follows { u64::MAX } else { 0 };
            if face_use.half < sectors.end {
                let after = u64::MAX << face_use.half.saturating_sub(sectors.start);
                (bits, decided) = ((bits & !after) | (last & after), decided | after);
            }
        }
        bits | (last & !decided)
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
        self.uses
            .iter()
            .any(|face_use| self.scene.is_divider(face_use.body) && self.halves[face_use.half].class != class)
    }

    /// The face of the result in a half surface, which runs `forward` if the material is clockwise of it.
    fn side(&mut self, half: usize, forward: bool) -> AdjacentFace {
        let oriented = OrientedSurface {
            class: self.halves[half].class,
            reversed: self.halves[half].normal_leads != forward,
        };
        let scene = self.scene;
        let is_tool = |body: usize| scene.formula.roles.get(body).is_some_and(|role| !role.is_limit);
        let faces = || self.uses.iter().filter(|face_use| face_use.half == half);
        let attributed = |reason: Reason, face: usize| AdjacentFace {
            oriented,
            attribution: Attribution { reason, face, source: scene.source(face) },
        };
        if let Some(face_use) = faces().find(|face_use| is_tool(face_use.body)) {
            return attributed(Reason::PartOf, face_use.face);
        }
        let limit = faces().next().map_or(0, |face_use| face_use.face);
        let empty = if forward { half } else { (half + self.halves.len() - 1) % self.halves.len() };
        let mut bodies: SmallVec<[usize; 8]> = self.uses.iter().map(|face_use| face_use.body).collect();
        bodies.extend(self.containment.iter().map(|known| known.0));
        let cause =
            bodies.into_iter().find(|&body| is_tool(body) && self.filled(empty..empty + 1, Some(body)) != 0);
        match cause {
            Some(body) => attributed(Reason::LimitedBody, scene.first_faces[body]),
            None => attributed(Reason::Limit, limit),
        }
    }
}
