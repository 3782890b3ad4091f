//! Checking a result against its operands, by means that share no step with the cut.
//!
//! Along a line, each body is a set of intervals, and so is the expression. The result's faces must
//! be met just where those intervals start and end, and must face the right way.

use super::scene::Scene;
use super::separate::spread_direction;
use super::tolerance::SAME_CURVE;
use crate::chart::{Chart, widest_gap};
use crate::extrema::may_have_interior_extremum;
use crate::{Edge, FaceId, Fault, FaultKind, Locator, Solid, Source};
use smallvec::SmallVec;
use std::f64::consts::TAU;
use steelkern_kernel::{Bounds, Curve, Point3, Vector3};

/// A line that meets a face at a smaller sine tells too little of where it does.
const LEAST_SINE: f64 = 0.02;

/// A line passing through a face.
#[derive(Clone, Copy)]
struct Crossing {
    distance: f64,
    /// `None` for the result.
    body: Option<usize>,
    enters: bool,
    source: Source,
}

enum Verdict {
    Agrees,
    Differs(Fault),
    /// The line grazes something.
    Unjudged,
}

/// Compares `result` with the expression along `count` lines, or one for each face if those are fewer, and along
/// a few more where curved faces come together.
pub(super) fn against_operands(scene: &Scene, result: &Solid, count: usize) -> Result<(), Fault> {
    /// Hardly one line in ten grazes, so this many never all do on a sound solid.
    const MOST_LINES_PER_AIM: usize = 12;
    /// As many as two cylinders have.
    const MOST_PAIRS: usize = 4;
    let located = Locator::new(result);
    if let Some(face) = result.face_ids().find(|&face| reaches_round(&located, face)) {
        return Err(Fault::new(FaultKind::Open, result.point_on(face), result[face].source));
    }
    let boxes = scene.index.boxes();
    let faces: Vec<usize> = (0..boxes.len())
        .filter(|&face| !boxes[face].is_empty() && !scene.is_divider(scene.faces[face].body))
        .collect();
    let at_faces = spread(&faces, count).map(|&face| (face, boxes[face]));
    // Two curved faces can meet in a curve that crosses no edge, or only touches one. If that was missed, nothing is left open.
    let may_hide_loop = |pair: &&[usize; 2]| may_have_interior_extremum(pair.map(|face| scene.surface(face)));
    let pairs: Vec<&[usize; 2]> = scene.pairs.iter().filter(may_hide_loop).collect();
    let at_pairs = spread(&pairs, MOST_PAIRS).map(|&&[a, b]| (b, boxes[a].intersection(&boxes[b])));
    let aims: SmallVec<[(usize, Bounds); 16]> = at_faces.chain(at_pairs).collect();
    let count = aims.len();
    for (aim, (face, region)) in aims.into_iter().enumerate() {
        let region = region.intersection(&scene.formula.bounds());
        let through = |turn: usize| {
            region.centre() + region.size().component_mul(&spread_direction(3 * turn + 1)) / 3.0
        };
        let mut verdicts = (0..MOST_LINES_PER_AIM)
            .map(|line| aim + count * line)
            .map(|turn| judge(scene, &located, through(turn), spread_direction(turn)));
        match verdicts.find(|verdict| !matches!(verdict, Verdict::Unjudged)) {
            Some(Verdict::Agrees) => {}
            Some(Verdict::Differs(fault)) => return Err(fault),
            _ => return Err(Fault::new(FaultKind::Contradicted, region.centre(), scene.source(face))),
        }
    }
    Ok(())
}

/// At most `count` of some items, at even steps.
fn spread<T>(items: &[T], count: usize) -> impl Iterator<Item = &T> {
    let count = count.min(items.len());
    (0..count).map(move |i| &items[(2 * i + 1) * items.len() / (2 * count)])
}

/// Whether a face has lost a seam, and goes right round its axis.
fn reaches_round(located: &Locator, face: FaceId) -> bool {
    /// A face whose arcs cover less is not looked at more closely.
    const NEARLY_ROUND: f64 = 0.75 * TAU;
    let solid = located.solid();
    let edges = solid[face].coedges().map(|coedge| &solid[coedge.edge]);
    let sweep = |edge: &Edge| match edge.curve {
        Curve::Line { .. } => 0.0,
        Curve::Circle { .. } => edge.range[1] - edge.range[0],
        _ => f64::INFINITY,
    };
    // The boundary passes each angle of the face twice, unless it passes through an apex.
    let passes = if solid.surface(face).apex().is_some() { 1.0 } else { 2.0 };
    solid.surface(face).revolved().is_some()
        && edges.clone().map(sweep).sum::<f64>() > passes * NEARLY_ROUND
        && Chart::of_half_cylinder(solid.surface(face), &located.face_bounds(face)).is_none()
        && widest_gap(solid.surface(face), edges.map(|edge| (&edge.curve, edge.range))).is_none()
}

fn judge(scene: &Scene, result: &Locator, through: Point3, direction: Vector3) -> Verdict {
    let bodies = &scene.bodies[..scene.formula.roles.len()];
    let mut crossings = SmallVec::<[Crossing; 16]>::new();
    let all = bodies.iter().enumerate().map(|(i, body)| (Some(i), &**body)).chain([(None, result)]);
    for (body, locator) in all {
        let mut grazes = false;
        locator.for_each_hit_of_line(through, direction, |hit| {
            let sine = locator.solid().normal(hit.face, through + direction * hit.distance).dot(&direction);
            grazes |= hit.grazing || sine.abs() < LEAST_SINE;
            crossings.push(Crossing {
                distance: hit.distance,
                body,
                enters: sine < 0.0,
                source: locator.solid()[hit.face].source,
            });
        });
        if grazes {
            return Verdict::Unjudged;
        }
    }
    crossings.sort_unstable_by(|a, b| a.distance.total_cmp(&b.distance));
    // How many times each body, and the result, encloses the stretch of the line that has been reached.
    let (mut windings, mut in_result) = (vec![0_i32; bodies.len()], 0);
    for (i, crossing) in crossings.iter().enumerate() {
        *crossing.body.map_or(&mut in_result, |body| &mut windings[body]) +=
            if crossing.enters { 1 } else { -1 };
        let next = crossings.get(i + 1).map_or(crossing.distance + 1.0, |next| next.distance);
        if (next - crossing.distance) * LEAST_SINE > SAME_CURVE * scene.tolerance {
            let middle = through + direction * ((crossing.distance + next) / 2.0);
            let expected = scene.formula.holds(middle, 1, &mut |body| u64::from(windings[body] > 0));
            if i64::from(in_result) != expected as i64 {
                return Verdict::Differs(Fault::new(
                    FaultKind::Contradicted,
                    through + direction * crossing.distance,
                    crossing.source,
                ));
            }
        }
    }
    Verdict::Agrees
}

#[cfg(test)]
mod tests {
    use super::super::formula::{Body, Formula};
    use super::*;
    use crate::Csg;
    use steelkern_kernel::tolerance::COINCIDENT;
    use steelkern_kernel::{Contour, Frame, Point2};

    #[test]
    fn a_valid_solid_that_is_not_the_result_is_refused() {
        let rod = |x: f64| {
            Solid::prism(
                &Frame::WORLD,
                &[Contour::circle(Point2::new(x, 0.0), 10.0)],
                [0.0, 20.0],
                Source::default(),
            )
            .unwrap()
        };
        let (a, b) = (rod(0.0), rod(8.0));
        let difference = Csg::from(&a).minus(&b);
        let mut bodies = Vec::new();
        Body::collect(&difference.0, &mut bodies);
        let formula = Formula::compile(&difference.0, &bodies);
        let scene = Scene::new(&formula, &bodies, COINCIDENT);
        let verdict =
            |csg: Csg| against_operands(&scene, &csg.evaluate().unwrap(), 8).map_err(|fault| fault.kind);
        assert_eq!(verdict(difference.clone()), Ok(()));
        for wrong in [
            Csg::from(&a),
            Csg::from(&a).intersect(&b),
            Csg::from(&a).minus(rod(8.01)),
            Solid::default().into(),
        ] {
            assert_eq!(verdict(wrong), Err(FaultKind::Contradicted));
        }
    }
}
