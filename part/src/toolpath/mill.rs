//! Milling round contours with a flat end mill.

use super::offset::{JOINED, Obstacles};
use super::outline::{SMOOTH, Shadow, Survey, is_level};
use super::{CHORD, NEGLIGIBLE, Selection, Zone, ZoneKind};
use crate::planar::{Link, around, index_of, lift, right_of, short, shown};
use crate::{Built, Diagnostic, Feature, SourceLine};
use std::collections::{BTreeMap, HashMap};
use std::f64::consts::{FRAC_PI_2, PI};
use steelkern_kernel::tolerance::MAX_GAP;
use steelkern_kernel::{Contour, Point2, Segment};

/// More depth passes than this are a slip in the step.
const MOST_PASSES: f64 = 10_000.0;

/// How to mill.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct MillOptions {
    /// Of the end mill, in mm.
    pub diameter: f64,
    /// The greatest depth of one pass, in mm.
    pub step_down: f64,
    /// Which contours to cut.
    pub selection: Selection,
    /// Run with the material on the left, rather than climb milling with it on the right.
    pub conventional: bool,
}

impl MillOptions {
    /// Climb milling of the through contours, half a diameter deep at a time.
    pub fn new(diameter: f64) -> Self {
        Self { diameter, step_down: diameter / 2.0, selection: Selection::Through, conventional: false }
    }
}

/// The tool's centre once round one contour, repeated at several depths.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Round {
    /// Where the tool goes down.
    pub entry: Point2,
    /// The lead-in, the contour, the lead-out and the way back to the entry. There are none in a
    /// hole that the tool just fills.
    pub moves: Vec<Segment>,
    /// The Z of the tool's tip on each pass, falling.
    pub depths: Vec<f64>,
    /// The line that describes the contour.
    pub line: SourceLine,
}

/// A whole milling job.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Milling {
    /// Of the end mill.
    pub diameter: f64,
    /// The Z of the top of the part.
    pub top: f64,
    /// In the order to cut them: the outline, which frees the part, is last.
    pub rounds: Vec<Round>,
    /// The contours that they follow, with the material on their left.
    pub contours: Vec<Contour>,
    /// What the tool cannot reach.
    pub zones: Vec<Zone>,
}

/// The path of an end mill that stands along Z and never cuts into the part.
///
/// # Errors
/// If the part has a curved face that no level cuts in a line or an arc, or a size in `options` is not positive.
pub fn mill(built: &Built, options: &MillOptions) -> Result<Milling, Diagnostic> {
    let refuse = |cause: &str| Err(Diagnostic::error(SourceLine::default(), cause));
    let bounds = built.solid.bounds();
    if !(options.diameter >= 2.0 * NEGLIGIBLE && options.diameter.is_finite() && options.step_down > 0.0) {
        return refuse("the tool's diameter and its step down must be positive");
    } else if bounds.size().z / options.step_down > MOST_PASSES {
        return refuse("the step down is so small that it needs more than 10,000 passes");
    }
    let survey = Survey::new(&built.solid, options.selection)?;
    let radius = options.diameter / 2.0 + if survey.has_chords { 2.0 * CHORD } else { 0.0 };
    let top = bounds.max.z;
    let mut milling = Milling {
        diameter: options.diameter,
        top,
        rounds: Vec::new(),
        contours: Vec::new(),
        zones: Vec::new(),
    };
    for shadows in survey.layers.iter().rev().filter(|shadows| !shadows.is_empty()) {
        let (obstacles, floor) = (Obstacles::new(shadows, radius), shadows[0].floor);
        let count = ((top - floor - MAX_GAP) / options.step_down).ceil().max(1.0);
        let depths: Vec<f64> =
            (0..count as usize).rev().map(|left| floor + (top - floor) * left as f64 / count).collect();
        let mut paths = obstacles.paths();
        paths.retain(|path| path.iter().any(|link| !shadows[obstacles.links[link.tag / 2].0].is_idle));
        paths.sort_by_cached_key(|path| {
            Contour { segments: path.iter().map(|link| link.segment).collect() }.signed_area() > 0.0
        });
        let reach = Reach::new(&paths, radius);
        let mut first = 0;
        for shadow in shadows {
            first += shadow.links.len();
            if shadow.is_idle {
                continue;
            }
            milling.contours.push(shadow.contour());
            let line = SourceLine(survey.line(&shadow.links[0]));
            match plunge(shadow, options.diameter) {
                Some(entry) => {
                    milling.rounds.push(Round { entry, moves: Vec::new(), depths: depths.clone(), line })
                }
                None => reach.report(&survey, shadow, first - shadow.links.len(), &mut milling.zones),
            }
        }
        for path in &paths {
            let mut moves = with_leads(path, &obstacles, radius);
            if !options.conventional {
                moves = Contour { segments: moves }.reversed().segments;
                // The way back to the entry comes last, whichever way round the tool runs.
                let has_leads = moves.len() > path.len() + 1;
                moves.rotate_left(usize::from(has_leads));
            }
            let line = SourceLine(survey.line(obstacles.links[path[0].tag / 2].1));
            milling.rounds.push(Round { entry: moves[0].start, moves, depths: depths.clone(), line });
        }
    }
    if !milling
        .rounds
        .iter()
        .any(|round| round.depths.last().is_some_and(|&depth| depth <= bounds.min.z + MAX_GAP))
    {
        return refuse("no closed path was found round the part; please report this with the file");
    }
    uncut(&survey, options.selection, &mut milling.zones);
    Ok(milling)
}

/// The centre of a round hole that is just the tool's size.
fn plunge(shadow: &Shadow, diameter: f64) -> Option<Point2> {
    let centre = shadow.links[0].segment.centre()?;
    let fits = |arc: &Segment| {
        let spare = arc.radius() - diameter / 2.0;
        arc.sweep() < 0.0
            && (-MAX_GAP..=JOINED).contains(&spare)
            && arc.centre().is_some_and(|own| (own - centre).norm() <= MAX_GAP)
    };
    shadow.links.iter().all(|link| fits(&link.segment)).then_some(centre)
}

/// A path from the middle of its longest piece, between quarters of the largest circle that has room.
fn with_leads(path: &[Link], obstacles: &Obstacles, radius: f64) -> Vec<Segment> {
    const LEADS: [f64; 4] = [1.0, 0.5, 0.25, 0.125];
    let longest = (0..path.len())
        .max_by(|&a, &b| path[a].segment.length().total_cmp(&path[b].segment.length()))
        .unwrap_or(0);
    let split = path[longest].segment;
    let rest = path[longest + 1..].iter().chain(&path[..longest]).map(|link| link.segment);
    let round = [split.between(0.5, 1.0)].into_iter().chain(rest).chain([split.between(0.0, 0.5)]);
    let (touch, along) = (split.point(0.5), split.tangent(0.5));
    let leads = LEADS.into_iter().map(|share| {
        let (centre, arm) = (touch + right_of(&split, 0.5) * (share * radius), along * (share * radius));
        let (entry, exit) = (centre - arm, centre + arm);
        [
            Segment::arc(entry, touch, centre, -FRAC_PI_2),
            Segment::arc(touch, exit, centre, -FRAC_PI_2),
            Segment::line(exit, entry),
        ]
    });
    match leads.into_iter().find(|leads| leads.iter().all(|lead| obstacles.allow(lead, JOINED))) {
        Some([lead_in, lead_out, back]) => {
            [lead_in].into_iter().chain(round).chain([lead_out, back]).collect()
        }
        None => round.collect(),
    }
}

/// What the tool touches.
struct Reach<'a> {
    /// The pieces of path beside each link.
    beside: HashMap<usize, Vec<&'a Segment>>,
    pieces: Vec<&'a Segment>,
    index: steelkern_brep::BoxIndex,
    radius: f64,
}

impl<'a> Reach<'a> {
    fn new(paths: &'a [Vec<Link>], radius: f64) -> Self {
        let mut beside: HashMap<usize, Vec<&Segment>> = HashMap::new();
        for link in paths.iter().flatten().filter(|link| link.tag % 2 == 0) {
            beside.entry(link.tag / 2).or_default().push(&link.segment);
        }
        let pieces: Vec<&Segment> = paths.iter().flatten().map(|link| &link.segment).collect();
        Self { beside, index: index_of(pieces.iter().copied()), pieces, radius }
    }

    /// How much material the tool leaves in front of a point of a contour.
    fn left_at(&self, point: Point2) -> f64 {
        let (mut nearest, mut search) = (f64::INFINITY, self.radius);
        while nearest > search && !self.pieces.is_empty() {
            search *= 2.0;
            self.index.overlapping(&around(point, search), |i| {
                nearest = nearest.min(self.pieces[i].distance(point))
            });
        }
        nearest - self.radius
    }

    /// Adds a zone for each stretch of a shadow that no path runs beside. `first` is its first link's place.
    fn report(&self, survey: &Survey, shadow: &Shadow, first: usize, zones: &mut Vec<Zone>) {
        let links = &shadow.links;
        let mut stretches: Vec<Vec<(&Link, Segment)>> = vec![Vec::new()];
        for (i, link) in links.iter().enumerate() {
            let ranges = self.beside.get(&(first + i)).into_iter().flatten();
            let mut ranges: Vec<[f64; 2]> =
                ranges.map(|piece| [piece.start, piece.end].map(|end| link.segment.share(end))).collect();
            ranges.sort_by(|a, b| a[0].total_cmp(&b[0]));
            let mut from = 0.0;
            for (k, [start, end]) in ranges.iter().copied().chain([[1.0; 2]]).enumerate() {
                let missed = ((start - from) * link.segment.length() > NEGLIGIBLE)
                    .then(|| (link, link.segment.between(from, start)));
                stretches.last_mut().into_iter().for_each(|stretch| stretch.extend(missed));
                stretches.extend((k < ranges.len()).then(Vec::new));
                from = end;
            }
        }
        if stretches.len() == 1 && shadow.contour().signed_area() < 0.0 {
            let (contour, what) = (
                shadow.contour(),
                format!("the Ø{} tool does not fit into this opening", short(2.0 * self.radius)),
            );
            let at = lift(contour.bounds().centre().xy(), survey.top(&links[0]));
            return zones.push(Zone::new(
                ZoneKind::Opening,
                at,
                contour.perimeter(),
                survey.line(&links[0]),
                what,
            ));
        }
        let head = stretches.remove(0);
        stretches.last_mut().into_iter().for_each(|last| last.extend(&head));
        for stretch in stretches.iter().filter(|stretch| !stretch.is_empty()) {
            let places = stretch.iter().flat_map(|&(link, missed)| {
                [0.0, 0.25, 0.5, 0.75, 1.0].map(|share| (link, missed.point(share)))
            });
            let worst = places
                .map(|(link, point)| (self.left_at(point), link, point))
                .max_by(|a, b| a.0.total_cmp(&b.0));
            let Some((left, link, point)) = worst.filter(|worst| worst.0 > NEGLIGIBLE) else { continue };
            let top = survey.top(link);
            let [from, to] =
                [stretch[0].1.start, stretch[stretch.len() - 1].1.end].map(|end| shown(lift(end, top)));
            let (kind, place) = match &stretch[..] {
                [(_, a), (_, b)] if (-PI..-SMOOTH).contains(&a.turn_to(b)) => {
                    (ZoneKind::Corner, "an inside corner")
                }
                _ => (ZoneKind::Narrow, "a stretch too tight for it"),
            };
            let what =
                format!("the tool cannot reach {place}, and leaves up to {left:.3} mm from {from} to {to}");
            zones.push(Zone::new(kind, lift(point, top), left, survey.line(link), what));
        }
    }
}

/// Adds a zone for each feature with faces that contouring leaves as they are.
fn uncut(survey: &Survey, selection: Selection, zones: &mut Vec<Zone>) {
    let (solid, whole) = (survey.locator.solid(), survey.locator.bounds());
    let mut features = BTreeMap::new();
    for &face in &survey.faces {
        let (bounds, surface) = (survey.locator.face_bounds(face), solid.surface(face));
        let Some((point, _)) = solid[face].coedges().next().map(|coedge| solid[coedge.edge].at(0.5)) else {
            continue;
        };
        let is_inner = bounds.min.z > whole.min.z + MAX_GAP && bounds.max.z < whole.max.z - MAX_GAP;
        let leans = solid[face]
            .coedges()
            .any(|coedge| solid.normal(face, solid[coedge.edge].at(0.5).0).z.abs() > MAX_GAP);
        let what = match (is_level(surface), solid.normal(face, point).z > 0.0) {
            (true, _) if !is_inner => continue,
            (true, true) if selection == Selection::All => {
                "only the walls round this floor are cut, not what stands between them"
            }
            (true, true) => "this floor and the walls round it are not cut; --contours all cuts the walls",
            (true, false) => "the tool cannot reach under this overhang",
            (false, _) if leans => {
                "the tool cannot follow this sloping face, and keeps to the largest outline"
            }
            (false, _) => continue,
        };
        let source = solid[face].source;
        let zone = || Zone::new(ZoneKind::Uncut, point, 0.0, source.line, what.into());
        features.entry((source.line, Feature::of(source), what)).or_insert_with(zone).measured +=
            solid.face_area(face);
    }
    zones.extend(features.into_values());
}
