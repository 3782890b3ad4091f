//! The outlines of a part as a tool sees them from +Z.

use super::{CHORD, Zone, ZoneKind};
use crate::planar::{Graph, Link, Welder, around, index_of, lift, right_of, short, shown, sides};
use crate::wireframe::{Stroke, WELD};
use crate::{Built, Diagnostic, FreeForm, Part};
use std::collections::{HashMap, HashSet};
use steelkern_brep::{FaceId, Locator, Solid};
use steelkern_kernel::numeric::lerp;
use steelkern_kernel::tolerance::{COINCIDENT, MAX_GAP};
use steelkern_kernel::{Contour, Curve, Patch, Point2, Segment, Surface, Vector3};

/// A lesser turn between two segments is a tangent spoilt by rounding, in radians.
pub(super) const SMOOTH: f64 = 1e-3;

/// Which contours are wanted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Selection {
    /// The outside of the part.
    Outer,
    /// That, and the openings that go right through.
    #[default]
    Through,
    /// Those, and the walls of steps and pockets down to their floors.
    All,
}

/// A part's own contours, with no allowance for a tool.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Outlines {
    /// Each with the material on its left, and the Z of its top. Outer ones come last.
    pub contours: Vec<(Contour, f64)>,
    /// The concave corners and arcs, where a tool may interfere.
    pub zones: Vec<Zone>,
}

/// One boundary of all that stands above a floor, with the material on its left.
pub(super) struct Shadow {
    /// Tagged with the places of their faces.
    pub links: Vec<Link>,
    pub floor: f64,
    /// Whether it has a bearing only on where the tool may go, and is not to be cut to this floor.
    pub is_idle: bool,
}

impl Shadow {
    pub fn contour(&self) -> Contour {
        Contour { segments: self.links.iter().map(|link| link.segment).collect() }
    }
}

/// The part, and what of it has been looked at.
pub(super) struct Survey<'a> {
    pub locator: Locator<'a>,
    pub faces: Vec<FaceId>,
    /// For each floor from the lowest up, its shadows.
    pub layers: Vec<Vec<Shadow>>,
    /// Whether chords stand for any curve.
    pub has_chords: bool,
}

pub(super) fn is_level(surface: &Surface) -> bool {
    matches!(surface, Surface::Plane(plane) if plane.z.xy().norm() <= COINCIDENT)
}

impl<'a> Survey<'a> {
    pub fn new(solid: &'a Solid, selection: Selection) -> Result<Self, Diagnostic> {
        let mut survey = Self {
            locator: Locator::new(solid),
            faces: solid.face_ids().collect(),
            layers: Vec::new(),
            has_chords: false,
        };
        let mut floors = vec![survey.locator.bounds().min.z];
        for face in solid.face_ids() {
            let (surface, bounds) = (solid.surface(face), survey.locator.face_bounds(face));
            let is_upright = match surface {
                Surface::Patch(patch) => patch.is_ruled(),
                _ => surface.revolved().is_none_or(|(frame, ..)| frame.z.xy().norm() <= COINCIDENT),
            };
            if !is_upright {
                let cause =
                    format!("the curved face at {} does not stand on the XY plane", shown(bounds.centre()));
                let help = "contours are for plates and levelled parts; use --flat on a bent plate";
                return Err(sides::error_on(solid[face].source, cause).with_help(help));
            }
            let is_floor = is_level(surface) && solid.normal(face, bounds.centre()).z > 0.0;
            floors.extend((is_floor && selection == Selection::All).then_some(bounds.max.z));
        }
        floors.retain(|&floor| floor < survey.locator.bounds().max.z - MAX_GAP);
        floors.sort_by(f64::total_cmp);
        floors.dedup_by(|later, earlier| *later - *earlier <= MAX_GAP);
        let mut seen = HashSet::new();
        for floor in floors {
            let mut shadows = survey.shadows(floor);
            for shadow in &mut shadows {
                let mut faces: Vec<usize> = shadow.links.iter().map(|link| link.tag).collect();
                faces.sort_unstable();
                let is_unwanted = selection == Selection::Outer && shadow.contour().signed_area() < 0.0;
                shadow.is_idle = is_unwanted || !seen.insert(faces);
            }
            survey.layers.push(shadows);
        }
        Ok(survey)
    }

    pub fn line(&self, link: &Link) -> u32 {
        self.locator.solid()[self.faces[link.tag]].source.line
    }

    pub fn top(&self, link: &Link) -> f64 {
        self.locator.face_bounds(self.faces[link.tag]).max.z
    }

    /// Projects every face that reaches above `floor`, and keeps the boundaries of what none covers.
    fn shadows(&mut self, floor: f64) -> Vec<Shadow> {
        let solid = self.locator.solid();
        let stands = |face: FaceId| self.locator.face_bounds(face).max.z > floor + MAX_GAP;
        let mut segments: Vec<(Segment, usize)> = Vec::new();
        let mut chords: Vec<(Vec<Point2>, usize)> = Vec::new();
        for (edge, faces) in solid
            .edges()
            .iter()
            .zip(solid.edge_faces())
            .filter(|(_, faces)| faces.iter().any(|&face| stands(face)))
        {
            let tag = faces[usize::from(is_level(solid.surface(faces[0])) || !stands(faces[0]))].index();
            let [start, end] = edge.ends.map(|end| solid[end].xy());
            match &edge.curve {
                Curve::Line { .. } => segments.push((Segment::line(start, end), tag)),
                Curve::Circle { frame, .. } if frame.z.xy().norm() <= COINCIDENT => {
                    segments.push((
                        Segment::arc(
                            start,
                            end,
                            frame.origin.xy(),
                            (edge.range[1] - edge.range[0]) * frame.z.z,
                        ),
                        tag,
                    ));
                }
                curve => chords.push((
                    edge.chord_parameters(CHORD).into_iter().map(|t| curve.point(t).xy()).collect(),
                    tag,
                )),
            }
        }
        for face in solid.face_ids().filter(|&face| stands(face)) {
            if let Surface::Patch(patch) = solid.surface(face) {
                chords.extend(folds(patch).into_iter().map(|fold| (fold, face.index())));
            }
        }
        self.has_chords |= !chords.is_empty();
        segments.extend(
            chords.iter().flat_map(|(points, tag)| {
                points.windows(2).map(|pair| (Segment::line(pair[0], pair[1]), *tag))
            }),
        );
        let graph = Graph::new(&segments, &mut Welder::new(MAX_GAP / 10.0));
        let distinct = graph.originals(MAX_GAP).into_iter().enumerate().filter(|(i, original)| i == original);
        let links: Vec<Link> =
            distinct.flat_map(|(i, _)| [graph.links[i], graph.links[i].reversed()]).collect();
        let is_free = |links: &Vec<Link>| {
            let longest =
                links.iter().map(|link| &link.segment).max_by(|a, b| a.length().total_cmp(&b.length()));
            let beside = longest
                .map(|side| side.point(0.43) + right_of(side, 0.43) * (MAX_GAP / 2.0))
                .unwrap_or_default();
            let area = Contour { segments: links.iter().map(|link| link.segment).collect() }.signed_area();
            let hits = self.locator.cast(lift(beside, self.locator.bounds().min.z - 1.0), Vector3::z());
            area.abs() > MAX_GAP && !hits.iter().any(|hit| stands(hit.face))
        };
        let mut shadows: Vec<Shadow> = Graph::circuits(&links)
            .into_iter()
            .filter(is_free)
            .map(|links| Shadow { links, floor, is_idle: false })
            .collect();
        for shadow in &mut shadows {
            shadow.links.dedup_by(|next, link| {
                let whole = link.segment.joined(&next.segment).filter(|_| link.tag == next.tag);
                whole.map(|whole| (link.segment, link.ends[1]) = (whole, next.ends[1])).is_some()
            });
        }
        shadows
    }
}

/// Where a twisted face passes through upright, which bounds its shadow as an edge does.
fn folds(patch: &Patch) -> Vec<Vec<Point2>> {
    const STEPS: usize = 512;
    let lean = |u: f64, v: f64| {
        let (_, along_u, along_v) = patch.evaluate(u, v);
        along_u.xy().perp(&along_v.xy()) / (along_u.norm() * along_v.norm()).max(COINCIDENT)
    };
    // On a ruled face the normal's Z is linear along each ruling.
    let fold = |u: f64| {
        let [low, high] = [-1.0, 1.0].map(|v| {
            let (_, along_u, along_v) = patch.evaluate(u, v);
            along_u.xy().perp(&along_v.xy())
        });
        let is_fold = low * high < 0.0 && lean(u, -1.0).abs().max(lean(u, 1.0).abs()) > COINCIDENT;
        (
            is_fold,
            patch
                .evaluate(
                    u,
                    if is_fold {
                        (low + high) / (low - high)
                    } else if low.abs() < high.abs() {
                        -1.0
                    } else {
                        1.0
                    },
                )
                .0
                .xy(),
        )
    };
    let samples: Vec<(bool, Point2)> =
        (0..=STEPS).map(|i| fold(lerp(patch.range(), i as f64 / STEPS as f64))).collect();
    let mut folds: Vec<Vec<Point2>> = Vec::new();
    let (mut is_open, mut skipped) = (false, Vec::new());
    for pair in samples.windows(2) {
        if !(pair[0].0 || pair[1].0) {
            is_open = false;
            continue;
        }
        if !std::mem::replace(&mut is_open, true) {
            folds.push(vec![pair[0].1]);
            skipped.clear();
        }
        let Some(points) = folds.last_mut() else { continue };
        if let [.., anchor, last] = points[..] {
            skipped.push(last);
            if skipped.iter().all(|&point| Segment::line(anchor, pair[1].1).distance(point) <= CHORD / 2.0) {
                points.pop();
            } else {
                skipped.clear();
            }
        }
        points.push(pair[1].1);
    }
    folds
}

/// The contours of a part itself. Where its sides slope, they are its largest outline.
///
/// A wireframe's contour starts at the first of its top edges that the file lists.
///
/// # Errors
/// If the part has a curved face that no level cuts in a line or an arc, as a rolled section has.
pub fn contours(part: &Part, built: &Built, selection: Selection) -> Result<Outlines, Diagnostic> {
    let survey = Survey::new(&built.solid, selection)?;
    let mut shadows: Vec<&Shadow> =
        survey.layers.iter().rev().flatten().filter(|shadow| !shadow.is_idle).collect();
    shadows.sort_by_cached_key(|shadow| shadow.contour().signed_area() > 0.0);
    let tops: Vec<f64> = shadows
        .iter()
        .map(|shadow| shadow.links.iter().map(|link| survey.top(link)).fold(f64::MIN, f64::max))
        .collect();
    let starts = first_listed(part, &shadows, &tops);
    let mut outlines = Outlines { contours: Vec::new(), zones: Vec::new() };
    for (i, (shadow, top)) in shadows.into_iter().zip(tops).enumerate() {
        let mut links = shadow.links.clone();
        let earliest = (0..links.len()).min_by_key(|&i| survey.line(&links[i]));
        links.rotate_left(starts.get(&i).copied().or(earliest).unwrap_or(0));
        for (link, next) in links.iter().zip(links.iter().cycle().skip(1)) {
            let (segment, turn) = (link.segment, link.segment.turn_to(&next.segment));
            if segment.sweep() < 0.0 {
                let what = format!(
                    "a concave arc of R{}, which needs a tool of at most Ø{}",
                    short(segment.radius()),
                    short(2.0 * segment.radius())
                );
                outlines.zones.push(Zone::new(
                    ZoneKind::ConcaveArc,
                    lift(segment.point(0.5), top),
                    segment.radius(),
                    survey.line(link),
                    what,
                ));
            }
            let is_chord = link.tag == next.tag
                && segment.length().min(next.segment.length()) * turn.abs() <= 16.0 * CHORD;
            if turn < -SMOOTH && !is_chord {
                let angle = 180.0 - turn.to_degrees();
                let what = format!("a concave edge of {angle:.1}°, where any round tool leaves a fillet");
                outlines.zones.push(Zone::new(
                    ZoneKind::Corner,
                    lift(segment.end, top),
                    angle,
                    survey.line(next),
                    what,
                ));
            }
        }
        outlines.contours.push((Contour { segments: links.iter().map(|link| link.segment).collect() }, top));
    }
    Ok(outlines)
}

/// For each shadow that a wireframe draws at its top, the place of the link that it draws first.
fn first_listed(part: &Part, shadows: &[&Shadow], tops: &[f64]) -> HashMap<usize, usize> {
    let mut starts = HashMap::new();
    let Some(FreeForm::Wireframe(wireframe)) = &part.free_form else { return starts };
    let links: Vec<(usize, usize, &Segment)> = shadows
        .iter()
        .enumerate()
        .flat_map(|(i, shadow)| shadow.links.iter().enumerate().map(move |(k, link)| (i, k, &link.segment)))
        .collect();
    let index = index_of(links.iter().map(|link| link.2));
    for wire in &wireframe.wires {
        let middle = match wire.stroke {
            Stroke::Line([a, b]) => a + (b - a) / 2.0,
            Stroke::Arc { segment, height } => lift(segment.point(0.5), height),
        };
        index.overlapping(&around(middle.xy(), WELD), |found| {
            let (shadow, place, segment) = links[found];
            if (middle.z - tops[shadow]).abs() <= WELD && segment.distance(middle.xy()) <= WELD {
                starts.entry(shadow).or_insert(place);
            }
        });
    }
    starts
}
