//! An inspection for other programs.

use super::{
    Inspection,
    rows::{method_name, planned, status_name},
};
use serde_json::{Value, json};
use steelkern::{
    io::caq::keyword,
    kernel::Vector3,
    part::inspect::{Check, Element, Outcome, Plan, Quantity, Status},
};

pub fn object(inspection: &Inspection<'_>) -> Value {
    let plan = &inspection.nominal.plan;
    let mut object = json!({ "file": inspection.file.to_string_lossy(), "mark": inspection.nominal.mark });
    let Some((path, report)) = &inspection.measured else {
        object["features"] =
            planned(plan).map(|(element, checks)| feature(plan, element, &checks, false)).collect();
        return object;
    };
    let turn = report.motion.inverse();
    object["measured_file"] = path.to_string_lossy().into();
    object["passed"] = report.passed().into();
    object["out"] = report.names(Status::Out).collect();
    object["missing"] = report.names(Status::Missing).collect();
    object["alignment"] = json!({
        "method": method_name(report.method),
        "rotation": ([turn.x, turn.y, turn.z].map(triple)),
        "translation_mm": triple(report.motion.origin.coords),
    });
    object["features"] = report.outcomes.iter().map(|outcome| judged(plan, outcome)).collect();
    object
}

fn triple(vector: Vector3) -> [f64; 3] {
    [vector.x, vector.y, vector.z].map(|value| value + 0.0)
}

fn feature(plan: &Plan, element: &Element, checks: &[Check], is_judged: bool) -> Value {
    json!({
        "name": element.name,
        "type": keyword(element.kind),
        "set": element.set.and_then(|set| plan.sets.get(set)).map(|set| &set.name),
        "line": element.line.number(),
        "position_mm": triple(element.origin.coords),
        "vector": triple(element.vector),
        "var1": element.sizes[0],
        "var2": element.sizes[1],
        "checks": checks.iter().map(|one| check(one, is_judged)).collect::<Value>(),
    })
}

fn judged(plan: &Plan, outcome: &Outcome) -> Value {
    let mut object = feature(plan, &outcome.nominal, &outcome.checks, true);
    object["measured_position_mm"] =
        json!(outcome.measured.as_ref().map(|element| triple(element.origin.coords)));
    object["status"] = status_name(outcome.status()).into();
    object
}

fn check(check: &Check, is_judged: bool) -> Value {
    let key = |name: &str| format!("{name}_{}", if check.quantity == Quantity::Angle { "deg" } else { "mm" });
    let mut object = json!({
        "quantity": check.quantity.name(),
        key("nominal"): check.nominal,
        key("lower"): check.range[0],
        key("upper"): check.range[1],
    });
    if is_judged {
        object[key("measured")] = json!(check.deviation.map(|deviation| check.nominal + deviation));
        object[key("deviation")] = json!(check.deviation);
        object["status"] = status_name(check.status()).into();
    }
    object
}
