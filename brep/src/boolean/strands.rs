//! Every stretch of curve on which an edge of the result could lie, and where those meet faces.

use super::points::{CELL, Points};
use super::scene::Scene;
use super::{Creases, sections};
use crate::chart::widest_gap;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::borrow::Cow;
use std::collections::BTreeMap;
use std::f64::consts::PI;
use steelkern_kernel::intersect::{CurveSurface, curve_surface};
use steelkern_kernel::tolerance::MAX_GAP;
use steelkern_kernel::{Bounds, Curve, Point2, Point3, Surface};

/// Why a strand might be an edge.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Origin {
    /// It is an edge of a body: of the face that runs forward along it, and the one that runs back.
    Edge([usize; 2]),
    /// Two faces cross or touch along it, inside both.
    Section([usize; 2]),
    /// Two faces meet along it, where a short stretch of an edge of one grazes the other. It only
    /// tells that edge so.
    Graze([usize; 2]),
    /// It is a ruling at which faces on this class of surface are split: always if `forced`,
    /// otherwise only where they would reach right round.
    Seam { class: usize, forced: bool },
}

pub(super) struct Strand<'a> {
    pub curve: Cow<'a, Curve>,
    pub range: [f64; 2],
    pub ends: [usize; 2],
    pub bounds: Bounds,
    pub origin: Origin,
    /// Other faces whose surfaces it lies in.
    pub within: SmallVec<[u32; 4]>,
}

impl Strand<'_> {
    pub fn new(curve: Curve, range: [f64; 2], ends: [usize; 2], origin: Origin) -> Self {
        let bounds = curve.bounds(range).inflated(MAX_GAP);
        Self { curve: Cow::Owned(curve), range, ends, bounds, origin, within: SmallVec::new() }
    }
}

pub(super) fn find<'a>(scene: &Scene<'a>, creases: Creases) -> (Points, Vec<Strand<'a>>) {
    let mut points = Points::new(scene.tolerance, 4 * scene.faces.len());
    let mut strands = body_edges(scene, &mut points);
    add_seams(scene, creases, &mut points, &mut strands);
    // Lines first: their contacts are the best conditioned, and later ones defer to them.
    for lines in [true, false] {
        for strand in strands.iter_mut().filter(|strand| matches!(*strand.curve, Curve::Line { .. }) == lines)
        {
            meet_faces(scene, strand, &mut points);
        }
    }
    let first_section = strands.len();
    sections::add(scene, &mut points, &mut strands);
    for strand in &mut strands[first_section..] {
        meet_faces(scene, strand, &mut points);
    }
    (points, strands)
}

fn body_edges<'a>(scene: &Scene<'a>, points: &mut Points) -> Vec<Strand<'a>> {
    let mut strands = Vec::with_capacity(4 * scene.faces.len());
    for (locator, &first) in scene.bodies.iter().zip(&scene.first_faces) {
        let solid = locator.solid();
        let mut interned = vec![None; solid.vertices.len()];
        for (id, sides) in solid.edge_ids().zip(solid.edge_faces()) {
            let (edge, sides) = (&solid[id], sides.map(|face| first + face.index()));
            let bounds = locator.edge_bounds(id).inflated(MAX_GAP);
            if sides.iter().any(|&face| !scene.index.boxes()[face].is_empty()) {
                let ends = edge
                    .ends
                    .map(|end| *interned[end.index()].get_or_insert_with(|| points.intern(solid[end])));
                let (curve, origin) = (Cow::Borrowed(&edge.curve), Origin::Edge(sides));
                strands.push(Strand {
                    curve,
                    range: edge.range,
                    ends,
                    bounds,
                    origin,
                    within: SmallVec::new(),
                });
            }
        }
    }
    strands
}

fn add_seams(scene: &Scene, creases: Creases, points: &mut Points, strands: &mut Vec<Strand>) {
    let mut classes: BTreeMap<usize, SmallVec<[usize; 4]>> = BTreeMap::new();
    for face in (0..scene.faces.len()).filter(|&face| !scene.index.boxes()[face].is_empty()) {
        if scene.surface(face).revolved().is_some() {
            classes.entry(scene.faces[face].class).or_default().push(face);
        }
    }
    for (class, faces) in classes {
        let surface = scene.surface(class);
        let Some((frame, ..)) = surface.revolved() else { continue };
        let edges = faces.iter().flat_map(|&face| {
            let solid = scene.bodies[scene.faces[face].body].solid();
            solid[scene.faces[face].id].coedges().map(|coedge| &solid[coedge.edge])
        });
        let forced = creases.rulings.and_then(|angle| angle(surface));
        let reaches_round = || {
            faces.len() > 1
                && widest_gap(surface, edges.clone().map(|edge| (&edge.curve, edge.range))).is_none()
        };
        if forced.is_none() && !reaches_round() {
            continue;
        }
        let heights = edges.flat_map(|edge| {
            let peaks = edge.range.into_iter().chain(edge.curve.turning_points(edge.range, frame.z));
            peaks.map(|t| frame.local_point(edge.curve.point(t)).z)
        });
        let heights =
            heights.fold([f64::MAX, f64::MIN], |[low, high], height| [low.min(height), high.max(height)]);
        for angle in [0.0, PI].map(|turn| turn + forced.unwrap_or(0.0)) {
            let [from, to] = heights.map(|height| surface.point(Point2::new(angle, height)));
            let (curve, range) = Curve::line_between(from, to);
            let origin = Origin::Seam { class, forced: forced.is_some() };
            strands.push(Strand::new(curve, range, [from, to].map(|end| points.intern(end)), origin));
        }
    }
}

/// Adds the points at which a strand meets faces, and notes the surfaces that it lies in.
fn meet_faces(scene: &Scene, strand: &mut Strand, points: &mut Points) {
    let (own_bodies, own_classes) = match strand.origin {
        Origin::Edge(faces) | Origin::Section(faces) => {
            (faces.map(|face| scene.faces[face].body), faces.map(|face| scene.faces[face].class))
        }
        Origin::Graze(_) => return,
        Origin::Seam { class, .. } => ([usize::MAX; 2], [class; 2]),
    };
    // Worked out once for each surface, where that takes a search.
    let mut searched: FxHashMap<usize, CurveSurface> = FxHashMap::default();
    let bounds = strand.bounds;
    scene.index.overlapping(&bounds, |face| {
        let (class, surface) = (scene.faces[face].class, scene.surface(face));
        if own_bodies.contains(&scene.faces[face].body) {
            return;
        }
        let meet = || curve_surface(&strand.curve, strand.range, surface, scene.tolerance);
        let outcome = match *strand.curve {
            _ if own_classes.contains(&class) => CurveSurface::Contained,
            Curve::Spline(_) => searched.entry(class).or_insert_with(meet).clone(),
            _ => meet(),
        };
        match outcome {
            CurveSurface::Contained => strand.within.push(face as u32),
            CurveSurface::Contacts(contacts) => {
                for t in contacts.into_iter().map(|contact| contact.parameter()) {
                    let point = strand.curve.point(t);
                    if scene.index.boxes()[face].contains(point)
                        && points.find(point).is_none()
                        && scene.covers(face, point)
                        && !is_known(scene, points, strand, surface, t)
                    {
                        points.intern(point);
                    }
                }
            }
        }
    });
}

/// Whether a known point is the same contact as the one at `t`. A curve that meets a surface at a
/// shallow angle stays within tolerance of it for a long way, so the two may be far apart.
fn is_known(scene: &Scene, points: &Points, strand: &Strand, surface: &Surface, t: f64) -> bool {
    const STEEP: f64 = 0.5;
    let (point, velocity) = strand.curve.evaluate(t);
    let sine = surface.normal(point).dot(&velocity).abs() / velocity.norm();
    let is_same = |known: Point3| {
        let other = strand.curve.parameter(known, strand.range).max(strand.range[0]).min(strand.range[1]);
        (strand.curve.point(other) - known).norm() <= 2.0 * scene.tolerance
            && surface.touches(known, scene.tolerance)
            && surface.touches(strand.curve.point((t + other) / 2.0), scene.tolerance)
    };
    let reach = (4.0 * scene.tolerance / sine).min(CELL);
    let mut found = false;
    if sine < STEEP {
        points.visit(point, reach, |id| found = found || is_same(points.positions[id]));
    }
    found
}
