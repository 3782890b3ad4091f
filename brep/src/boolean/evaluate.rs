//! The stages of a boolean, in order: settle, cut, check.

use super::formula::{Body, Formula};
use super::scene::Scene;
use super::settle::{Settled, Surroundings};
use super::{
    Evaluation, Imprint, Node, assemble, candidates, check, classify, fragments, link, resolution, screen,
    separate,
};
use crate::{BoxIndex, Fault, Solid};
use std::cell::OnceCell;
use steelkern_kernel::tolerance::COINCIDENT;
use steelkern_kernel::{Curve, Frame};

/// The lines along which a result is checked, if the bodies miss no contact and meet in closed form.
const FEW_LINES: usize = 2;
/// The lines for any other: one for each face of two boxes.
const MANY_LINES: usize = 12;
/// In how many directions a body is moved clear of a contact before the cut is refused.
const MOST_SEPARATIONS: usize = 4;

pub(super) fn evaluate(node: &Node, imprint: Imprint, tolerance: f64) -> Result<Evaluation, Fault> {
    let mut bodies = Vec::new();
    Body::collect(node, &mut bodies);
    let formula = Formula::compile(node, &bodies);
    bodies.extend(imprint.dividers.iter().map(Body::new));
    let scene = Scene::new(&formula, &bodies, COINCIDENT);
    // Listing every contact costs a third of a cut, and most bodies miss none.
    if !screen::may_miss_contact(&scene, tolerance)
        && let Ok(solid) = cut(&scene, imprint, FEW_LINES)
    {
        return Ok(Evaluation { solid, tolerance: COINCIDENT, moved: 0.0 });
    }
    settle_and_cut(node, &formula, &bodies, imprint, tolerance)
}

fn settle_and_cut(
    node: &Node,
    formula: &Formula,
    given: &[Body],
    imprint: Imprint,
    tolerance: f64,
) -> Result<Evaluation, Fault> {
    let placed: Vec<OnceCell<Solid>> = given.iter().map(|_| OnceCell::new()).collect();
    let mut bodies: Vec<Body> = given.iter().map(|body| Body::Lent(body)).collect();
    let index = BoxIndex::new(formula.roles.iter().map(|role| role.scope).collect());
    let (mut moved, mut gaps) = (0.0_f64, Vec::new());
    for (body, role) in formula.roles.iter().enumerate().skip(1) {
        match (Surroundings { bodies: &bodies, index: &index, body, scope: role.scope, tolerance }).settle() {
            Settled::Moved { solid, distance } => {
                moved = moved.max(distance);
                bodies[body] = Body::new(placed[body].get_or_init(|| solid));
            }
            Settled::InPlace { gaps: left } => gaps.extend(left),
        }
    }
    let formula = Formula::compile(node, &bodies);
    let finest = resolution::of_bodies(&formula, &bodies, tolerance - moved);
    let scene = Scene::new(&formula, &bodies, resolution::clear_of(&mut gaps, finest, tolerance - moved));
    let fault = match cut(&scene, imprint, MANY_LINES) {
        Ok(solid) => {
            return Ok(Evaluation { solid, tolerance: moved + scene.tolerance, moved });
        }
        Err(fault) => fault,
    };
    let distance = separate::distance(tolerance - moved - finest);
    let apart = |turn: usize| {
        let (body, direction) = separate::way_out(&scene, fault.position, turn)?;
        let solid = bodies[body].solid().placed(&Frame::WORLD.at((direction * distance).into()));
        let mut bodies: Vec<Body> = bodies.iter().map(|body| Body::Lent(body)).collect();
        bodies[body] = Body::new(&solid);
        let solid =
            cut(&Scene::new(&Formula::compile(node, &bodies), &bodies, finest), imprint, MANY_LINES).ok()?;
        Some(Evaluation { solid, tolerance: moved + distance + finest, moved: moved + distance })
    };
    (0..MOST_SEPARATIONS).filter(|_| distance > finest).find_map(apart).ok_or(fault)
}

fn cut(scene: &Scene, imprint: Imprint, lines: usize) -> Result<Solid, Fault> {
    let (points, on_faces, candidates) = candidates::find(scene, imprint)?;
    let fragments = fragments::cut(scene, &points, &on_faces, &candidates);
    let edges = classify::boundary(scene, &candidates, &fragments);
    let solid = assemble::faces(scene, link::link(scene, &points, edges)?)?;
    solid.validate()?;
    let is_marched = solid.edges.iter().any(|edge| matches!(edge.curve, Curve::Spline(_)));
    check::against_operands(scene, &solid, if is_marched { MANY_LINES } else { lines })?;
    Ok(solid)
}
