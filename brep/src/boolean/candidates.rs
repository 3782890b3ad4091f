//! Every stretch of curve on which an edge of the result could lie, and where those meet faces.

use super::known_lines::KnownLines;
use super::points::{CELL, Points};
use super::points_on_faces::PointsOnFaces;
use super::scene::Scene;
use super::sections::PROBE;
use super::tolerance::{SAME_CURVE, SAME_POINT};
use super::{Imprint, sections};
use crate::chart::{Chart, widest_gap};
use crate::{Fault, FaultKind};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::borrow::Cow;
use std::collections::BTreeMap;
use std::f64::consts::PI;
use steelkern_kernel::intersect::{CurveSurface, try_curve_surface};
use steelkern_kernel::numeric::lerp;
use steelkern_kernel::tolerance::{MAX_GAP, tangent_angle};
use steelkern_kernel::{Bounds, Curve, Point2, Point3, Surface, Vector3};

/// Why a candidate edge might be an edge.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Origin {
    /// It is an edge of a body: of the face that runs forward along it, and the one that runs back.
    Edge([usize; 2]),
    /// Two faces cross along it, inside both.
    Section([usize; 2]),
    /// Two faces touch along it without crossing, inside both.
    Tangency([usize; 2]),
    /// Two faces meet along it, where a short stretch of an edge of one grazes the other. It only
    /// tells that edge so.
    Graze([usize; 2]),
    /// It is a ruling at which faces on this class of surface may be split.
    Seam { class: usize, seam: Seam },
}

/// When faces are split at a seam.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Seam {
    /// Always.
    Forced,
    /// Only if they would otherwise reach right round.
    WhereNeeded,
}

pub(super) struct CandidateEdge<'a> {
    pub curve: Cow<'a, Curve>,
    pub range: [f64; 2],
    pub ends: [usize; 2],
    pub bounds: Bounds,
    pub origin: Origin,
    /// Other faces whose surfaces it lies in.
    pub within: SmallVec<[u32; 4]>,
}

impl CandidateEdge<'_> {
    #[inline]
    pub fn new(curve: Curve, range: [f64; 2], ends: [usize; 2], origin: Origin) -> Self {
        let bounds = curve.bounds(range).inflated(MAX_GAP);
        Self { curve: Cow::Owned(curve), range, ends, bounds, origin, within: SmallVec::new() }
    }

    /// The parameter at which a point cuts it, if the point lies on it between its ends.
    #[inline]
    pub fn stop_at(&self, point: Point3, scene: &Scene) -> Option<f64> {
        let (t, reach) = (self.curve.parameter(point, self.range), SAME_POINT * scene.tolerance);
        let is_within = self.range[0] < t && t < self.range[1];
        (is_within && (self.curve.point(t) - point).norm_squared() <= reach * reach).then_some(t)
    }

    fn is_line(&self) -> bool {
        matches!(*self.curve, Curve::Line { .. })
    }
}

pub(super) fn find<'a>(
    scene: &Scene<'a>,
    imprint: Imprint,
) -> Result<(Points, PointsOnFaces, Vec<CandidateEdge<'a>>), Fault> {
    let mut points = Points::new(scene.tolerance, 4 * scene.faces.len());
    let mut candidates = body_edges(scene, &mut points);
    add_seams(scene, imprint, &mut points, &mut candidates);
    let mut near = Vec::with_capacity(scene.faces.len());
    let mut known_lines = KnownLines::new(scene);
    // Lines first: their contacts are the best conditioned, and later ones defer to them.
    for lines in [true, false] {
        for (place, candidate) in candidates.iter_mut().enumerate().filter(|(_, own)| own.is_line() == lines)
        {
            meet_faces(scene, candidate, &mut points, &mut near)?;
            known_lines.add(place, candidate);
        }
    }
    let first_section = candidates.len();
    let mut on_faces = PointsOnFaces::new(scene);
    on_faces.update(scene, &points);
    for &faces in &scene.pairs {
        let first = candidates.len();
        sections::add(scene, faces, (&on_faces, &known_lines), &mut points, &mut candidates);
        for (place, line) in (first..).zip(&mut candidates[first..]).filter(|(_, own)| own.is_line()) {
            meet_faces(scene, line, &mut points, &mut near)?;
            known_lines.add(place, line);
        }
    }
    for curved in candidates[first_section..].iter_mut().filter(|section| !section.is_line()) {
        meet_faces(scene, curved, &mut points, &mut near)?;
    }
    on_faces.update(scene, &points);
    Ok((points, on_faces, candidates))
}

fn body_edges<'a>(scene: &Scene<'a>, points: &mut Points) -> Vec<CandidateEdge<'a>> {
    // Three edges to a face, and a section for most pairs.
    let mut candidates = Vec::with_capacity(3 * scene.faces.len() + scene.pairs.len());
    for (locator, &first) in scene.bodies.iter().zip(&scene.first_faces) {
        let solid = locator.solid();
        let mut interned = vec![None; solid.vertices.len()];
        for (id, sides) in solid.edge_ids().zip(solid.edge_faces()) {
            let (edge, sides) = (&solid[id], sides.map(|face| first + face.index()));
            let bounds = locator.edge_bounds(id).inflated(MAX_GAP);
            let may_touch_stock =
                |face: usize| scene.in_air[face] && bounds.overlaps(&scene.formula.bounds());
            if sides.iter().any(|&face| !scene.is_left_out(face) || may_touch_stock(face)) {
                let ends = edge
                    .ends
                    .map(|end| *interned[end.index()].get_or_insert_with(|| points.intern(solid[end])));
                let (curve, origin) = (Cow::Borrowed(&edge.curve), Origin::Edge(sides));
                candidates.push(CandidateEdge {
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
    candidates
}

fn add_seams(scene: &Scene, imprint: Imprint, points: &mut Points, candidates: &mut Vec<CandidateEdge>) {
    let mut classes: BTreeMap<usize, SmallVec<[usize; 4]>> = BTreeMap::new();
    for face in (0..scene.faces.len()).filter(|&face| !scene.is_left_out(face)) {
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
        let forced = imprint.rulings.and_then(|angle| angle(surface));
        let reaches_round = || {
            let boxes = faces.iter().map(|&face| scene.index.boxes()[face]);
            faces.len() > 1
                && Chart::of_half_cylinder(surface, &boxes.fold(Bounds::EMPTY, |all, one| all.union(&one)))
                    .is_none()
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
            let seam = if forced.is_some() { Seam::Forced } else { Seam::WhereNeeded };
            let origin = Origin::Seam { class, seam };
            candidates.push(CandidateEdge::new(
                curve,
                range,
                [from, to].map(|end| points.intern(end)),
                origin,
            ));
        }
    }
}

/// Adds the points at which a candidate edge meets faces, and notes the surfaces that it lies in. `near` is
/// room for a list of faces.
fn meet_faces(
    scene: &Scene,
    candidate: &mut CandidateEdge,
    points: &mut Points,
    near: &mut Vec<usize>,
) -> Result<(), Fault> {
    let (own_bodies, own_classes) = match candidate.origin {
        Origin::Edge(faces) | Origin::Section(faces) | Origin::Tangency(faces) => {
            (faces.map(|face| scene.faces[face].body), faces.map(|face| scene.faces[face].class))
        }
        Origin::Graze(_) => return Ok(()),
        Origin::Seam { class, .. } => ([usize::MAX; 2], [class; 2]),
    };
    near.clear();
    scene.index.overlapping_among(
        &candidate.bounds,
        |face| own_bodies[0] != scene.faces[face].body && own_bodies[1] != scene.faces[face].body,
        |face| near.push(face),
    );
    // Worked out once for each surface, where that takes a search.
    let mut searched: FxHashMap<usize, CurveSurface> = FxHashMap::default();
    for &face in near.iter() {
        let (class, surface) = (scene.faces[face].class, scene.surface(face));
        if own_classes.contains(&class) {
            candidate.within.push(face as u32);
            continue;
        }
        let outcome = match searched.get(&class) {
            Some(known) => known.clone(),
            None => try_curve_surface(&candidate.curve, candidate.range, surface, scene.tolerance)
                .map_err(|limit| Fault::new(FaultKind::SearchLimit, limit.position, scene.source(face)))?,
        };
        if matches!(*candidate.curve, Curve::Spline(_)) {
            searched.insert(class, outcome.clone());
        }
        match outcome {
            CurveSurface::Contained => {
                candidate.within.push(face as u32);
                for own in own_classes {
                    for &point in &tangent_points(candidate, [scene.surface(own), surface]) {
                        if scene.covers(face, point) {
                            points.intern(point);
                        }
                    }
                }
            }
            CurveSurface::Contacts(contacts) => {
                for t in contacts.iter().map(|contact| contact.parameter()) {
                    let point = candidate.curve.point(t);
                    if scene.index.boxes()[face].contains(point)
                        && points.find(point).is_none()
                        && scene.covers(face, point)
                        && !is_known(scene, points, candidate, surface, t)
                    {
                        points.intern(point);
                    }
                }
            }
        }
    }
    Ok(())
}

/// Where two surfaces that both hold a candidate edge swap sides along it. Another branch of their
/// intersection crosses the edge there.
fn tangent_points(candidate: &CandidateEdge, surfaces: [&Surface; 2]) -> SmallVec<[Point3; 2]> {
    let is_developable = |surface: &Surface| !matches!(surface, Surface::Patch(_));
    let has_plane = surfaces.iter().any(|surface| matches!(surface, Surface::Plane(_)));
    // Normals do not turn along such a surface's rulings, and a plane cuts it in one conic.
    if surfaces.into_iter().all(is_developable) && (candidate.is_line() || has_plane) {
        return SmallVec::new();
    }
    let sine = |point: Point3, velocity: Vector3| {
        surfaces[0].normal(point).cross(&surfaces[1].normal(point)).dot(&velocity.normalize())
    };
    // Along a curve of tangency the sine is only rounding, and changes sign anywhere.
    let is_tangent_throughout = [0.0, PROBE, 1.0].into_iter().all(|fraction| {
        let (point, velocity) = candidate.curve.evaluate(lerp(candidate.range, fraction));
        sine(point, velocity).abs() <= tangent_angle()
    });
    if is_tangent_throughout {
        return SmallVec::new();
    }
    let ends = candidate.range.map(|t| candidate.curve.point(t));
    let points =
        candidate.curve.sign_changes(candidate.range, sine).into_iter().map(|t| candidate.curve.point(t));
    // Where they are tangent at an end, rounding may put the change of sign just beside it.
    points.filter(|point| ends.iter().all(|end| (end - point).norm() > MAX_GAP)).collect()
}

/// Whether a known point is the same contact as the one at `t`. A curve that meets a surface at a
/// shallow angle stays within tolerance of it for a long way, so the two may be far apart.
fn is_known(scene: &Scene, points: &Points, candidate: &CandidateEdge, surface: &Surface, t: f64) -> bool {
    const STEEP: f64 = 0.5;
    let (point, velocity) = candidate.curve.evaluate(t);
    let sine = surface.normal(point).dot(&velocity).abs() / velocity.norm();
    let is_same = |known: Point3| {
        let other =
            candidate.curve.parameter(known, candidate.range).max(candidate.range[0]).min(candidate.range[1]);
        (candidate.curve.point(other) - known).norm() <= SAME_POINT * scene.tolerance
            && surface.touches(known, scene.tolerance)
            && surface.touches(candidate.curve.point((t + other) / 2.0), scene.tolerance)
    };
    let reach = (SAME_CURVE * scene.tolerance / sine).min(CELL);
    let mut found = false;
    if sine < STEEP {
        points.visit(point, reach, |id| found = found || is_same(points.positions[id]));
    }
    found
}
