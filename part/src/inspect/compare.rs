//! Judging measured elements against their tolerances.

use super::align::Comparison;
use super::model::{Element, Kind, Limit, Method, Plan, Tolerance, key};
use super::report::{Check, Outcome, Quantity, Report, Status};
use crate::Diagnostic;
use std::collections::{HashMap, HashSet};
use steelkern_kernel::Vector3;

impl Plan {
    /// Why it cannot serve as the nominal side of [`compare`], as errors.
    pub fn problems(&self) -> Vec<Diagnostic> {
        let of_element = |(element, tolerances): (&Element, Result<Vec<&Tolerance>, Diagnostic>)| {
            tolerances.and_then(|tolerances| checks(element, None, &tolerances)).err()
        };
        let (elements, _) = self.evaluated();
        let faults = elements.iter().zip(self.tolerances_by_element()).filter_map(of_element);
        self.repeated_name().into_iter().chain(faults).collect()
    }
}

/// Aligns `measured` by `method`, or else as `nominal` prefers, and judges every nominal element.
///
/// Tolerances and constructions are those of `nominal`; the measured plan's own are not used.
///
/// # Errors
/// If `nominal` has [problems](Plan::problems), if `measured` repeats a name, or if the two cannot be aligned.
pub fn compare(nominal: &Plan, measured: &Plan, method: Option<Method>) -> Result<Report, Diagnostic> {
    if let Some(error) = nominal.repeated_name().or_else(|| measured.repeated_name()) {
        return Err(error);
    }
    let ((elements, _), mut diagnostics) = (nominal.evaluated(), Vec::new());
    let comparison = Comparison { plan: nominal, nominal: &elements, measured };
    let (method, motion) = comparison.align(method, &mut diagnostics)?;
    let mut found = comparison.moved(&motion);
    let stated: HashMap<String, &Element> =
        measured.elements.iter().map(|one| (key(&one.name), one)).collect();

    let mut outcomes = Vec::new();
    for (element, tolerances) in elements.iter().zip(nominal.tolerances_by_element()) {
        let (tolerances, name) = (tolerances?, key(&element.name));
        if element.layer < 0 || (element.construction.is_some() && tolerances.is_empty()) {
            continue;
        }
        let judge = |measured: Option<Element>| {
            let checks = checks(element, measured.as_ref(), &tolerances)?;
            Ok::<_, Diagnostic>(Outcome { nominal: element.clone(), measured, checks })
        };
        let mut outcome = judge(found.remove(&name))?;
        // A distance or an angle that the machine states as out is out, whatever its inputs give.
        if let Some(stated) = stated.get(&name).filter(|_| !element.has_place()) {
            let as_stated = judge(Some(stated.placed(&motion)))?;
            if as_stated.status() == Status::Out && outcome.status() != Status::Out {
                outcome = as_stated;
            }
        }
        outcomes.push(outcome);
    }

    let planned: HashSet<String> = elements.iter().map(|element| key(&element.name)).collect();
    let unplanned = measured.elements.iter().filter(|element| !planned.contains(&key(&element.name)));
    diagnostics.extend(unplanned.map(|element| {
        Diagnostic::warning(
            element.line,
            format!("{} is no feature of the part, and is not judged", element.name),
        )
    }));
    Ok(Report { method, motion, outcomes, diagnostics })
}

impl Element {
    /// What it would be checked for under `tolerances`, with no deviations yet.
    ///
    /// # Errors
    /// If one of them does not apply to it.
    pub fn checks(&self, tolerances: &[&Tolerance]) -> Result<Vec<Check>, Diagnostic> {
        checks(self, None, tolerances)
    }
}

fn checks(
    nominal: &Element,
    measured: Option<&Element>,
    tolerances: &[&Tolerance],
) -> Result<Vec<Check>, Diagnostic> {
    let mut checks = Vec::new();
    for &Tolerance { ref name, limit, range } in tolerances.iter().copied() {
        let unfit = |cause: &str| {
            Diagnostic::error(
                nominal.line,
                format!("the tolerance {name} cannot be applied to {}: {cause}", nominal.name),
            )
        };
        let offset = measured.map(|measured| measured.origin - nominal.origin);
        let mut check =
            |quantity, nominal, deviation, range| checks.push(Check { quantity, nominal, deviation, range });
        match limit {
            Limit::Other(number) => return Err(unfit(&format!("its type {number} is not known"))),
            Limit::Size | Limit::Length => {
                let which = usize::from(limit == Limit::Length);
                let size = nominal.sizes[which].ok_or_else(|| unfit("the feature has no such size"))?;
                let deviation = measured.and_then(|measured| Some(measured.sizes[which]? - size));
                check(size_name(nominal.kind, which), size, deviation, range);
            }
            _ if !nominal.has_place() => return Err(unfit("a distance or an angle has only a size")),
            Limit::Coordinate(axis) => {
                let stated = *nominal.origin.coords.get(axis).ok_or_else(|| unfit("it names no axis"))?;
                check(Quantity::Coordinate(axis), stated, offset.map(|offset| offset[axis]), range);
            }
            Limit::Surface | Limit::Edge if nominal.vector == Vector3::zeros() => {
                return Err(unfit("the feature has no vector"));
            }
            Limit::Surface | Limit::Edge => {
                check(Quantity::Profile, 0.0, measured.map(|measured| excess(nominal, measured)), range);
            }
            Limit::Position => {
                let range = [0.0, range[0].abs().max(range[1].abs())];
                check(Quantity::Position, 0.0, measured.map(|measured| distance(nominal, measured)), range);
                for (quantity, swing) in measured.into_iter().flat_map(|measured| swings(nominal, measured)) {
                    check(quantity, 0.0, Some(swing), range);
                }
            }
        }
    }
    Ok(checks)
}

fn size_name(kind: Kind, which: usize) -> Quantity {
    match (kind, which) {
        (Kind::Angle | Kind::Cone, 0) => Quantity::Angle,
        (Kind::Circle | Kind::Cylinder | Kind::Sphere, 0) => Quantity::Diameter,
        (Kind::Cylinder | Kind::Cone, _) => Quantity::Depth,
        (Kind::Distance | Kind::Line, _) | (_, 1) => Quantity::Length,
        _ => Quantity::Width,
    }
}

/// How much more material there is at the nominal origin.
fn excess(nominal: &Element, measured: &Element) -> f64 {
    // A measured plane may be given by any of its points.
    let has_own = nominal.kind == Kind::Plane && measured.vector != Vector3::zeros();
    let normal = if has_own { measured.vector } else { nominal.vector };
    (nominal.origin - measured.origin).dot(&normal)
}

fn distance(nominal: &Element, measured: &Element) -> f64 {
    let offset = measured.origin - nominal.origin;
    match nominal.kind {
        Kind::Plane if nominal.is_surface() => excess(nominal, measured).abs(),
        Kind::Line => (offset - nominal.vector * offset.dot(&nominal.vector)).norm(),
        _ => offset.norm(),
    }
}

/// A hole whose centre is in place may still lean, and a slot may lie the wrong way.
fn swings(nominal: &Element, measured: &Element) -> Vec<(Quantity, f64)> {
    // Between two axes, whichever way each points.
    let angle = |a: Vector3, b: Vector3| a.cross(&b).norm().atan2(a.dot(&b).abs());
    let are_given = |a: Vector3, b: Vector3| a != Vector3::zeros() && b != Vector3::zeros();
    let depth = match nominal.kind {
        Kind::Cylinder | Kind::Cone => nominal.sizes[1],
        Kind::Circle | Kind::Slot | Kind::Hexagon | Kind::Ellipse | Kind::Opening => nominal.thickness,
        _ => None,
    };
    let tilt = depth.filter(|&depth| depth > 0.0 && are_given(nominal.vector, measured.vector));
    let tilt = tilt.map(|depth| (Quantity::Tilt, depth * angle(nominal.vector, measured.vector)));
    let is_long = matches!(nominal.kind, Kind::Slot | Kind::Ellipse | Kind::Opening);
    let turn =
        nominal.sizes[1].filter(|_| is_long && are_given(nominal.second, measured.second)).map(|length| {
            let turned = angle(nominal.second, measured.second);
            // A square may be measured along either side.
            let is_square = nominal.sizes[0] == Some(length);
            (
                Quantity::Turn,
                length / 2.0
                    * if is_square { turned.min(std::f64::consts::FRAC_PI_2 - turned) } else { turned },
            )
        });
    tilt.into_iter().chain(turn).collect()
}
