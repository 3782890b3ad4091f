//! An inspection as a table of words and numbers, which the text and the web page share.

use super::Inspection;
use steelkern::{
    io::caq::keyword,
    part::inspect::{Check, Element, Method, Plan, Quantity, Report, Status},
};

pub struct Sheet {
    pub heads: &'static [&'static str],
    /// The columns that hold numbers.
    pub numeric: std::ops::Range<usize>,
    pub rows: Vec<(Status, Vec<String>)>,
}

pub fn status_name(status: Status) -> &'static str {
    match status {
        Status::Good => "ok",
        Status::Missing => "missing",
        Status::Out => "out",
    }
}

pub fn method_name(method: Method) -> &'static str {
    match method {
        Method::ThreeTwoOne => "321",
        Method::Rps => "rps",
        Method::Surfaces => "fss",
        _ => "best-fit",
    }
}

/// Each element with what it is checked for. Tolerances that do not apply have been reported.
pub fn planned(plan: &Plan) -> impl Iterator<Item = (&Element, Vec<Check>)> {
    plan.elements.iter().zip(plan.tolerances_by_element()).map(|(element, tolerances)| {
        (element, tolerances.and_then(|tolerances| element.checks(&tolerances)).unwrap_or_default())
    })
}

/// Without the sign of what rounds to nothing.
fn rounded(value: f64) -> f64 {
    (value * 1000.0).round() / 1000.0 + 0.0
}

fn number(value: f64) -> String {
    format!("{:.3}", rounded(value))
}

fn signed(value: f64) -> String {
    if rounded(value) == 0.0 { number(0.0) } else { format!("{:+.3}", rounded(value)) }
}

fn unit(quantity: Quantity) -> &'static str {
    if quantity == Quantity::Angle { "deg" } else { "mm" }
}

impl Inspection<'_> {
    pub fn title(&self) -> String {
        let (file, mark) = (self.file.display(), &self.nominal.mark);
        let part = if mark.is_empty() { file.to_string() } else { format!("{file} (part {mark})") };
        let Some((path, report)) = &self.measured else { return part };
        let method = match report.method {
            Method::ThreeTwoOne => "3-2-1",
            Method::Rps => "RPS",
            Method::Surfaces => "FSS",
            _ => "best fit",
        };
        format!("{part} against {}, aligned by {method}", path.display())
    }

    pub fn summary(&self) -> String {
        let Some((_, report)) = &self.measured else {
            return format!("{} features", self.nominal.plan.elements.len());
        };
        let [good, out, missing] =
            [Status::Good, Status::Out, Status::Missing].map(|status| report.names(status).count());
        let total = report.outcomes.len();
        if report.passed() {
            format!("passed: all {total} features are within tolerance")
        } else {
            format!("FAILED: {out} out, {missing} missing and {good} good, of {total} features")
        }
    }

    pub fn sheet(&self) -> Sheet {
        self.measured.as_ref().map_or_else(|| of_plan(&self.nominal.plan), |(_, report)| of_report(report))
    }
}

fn of_plan(plan: &Plan) -> Sheet {
    let row = |(element, checks): (&Element, Vec<Check>)| {
        let set = element.set.and_then(|set| plan.sets.get(set)).map_or("", |set| &set.name);
        let mut cells = vec![element.name.clone(), keyword(element.kind).into(), set.into()];
        cells.extend(element.origin.iter().chain(&element.vector).copied().map(number));
        cells.extend(element.sizes.map(|size| size.map(number).unwrap_or_default()));
        let limits = checks.iter().map(|check| {
            let [lower, upper] = check.range.map(rounded);
            format!("{} {lower} to {upper} {}", check.quantity.name(), unit(check.quantity))
        });
        cells.push(limits.collect::<Vec<_>>().join(", "));
        (Status::Good, cells)
    };
    Sheet {
        heads: &["feature", "type", "set", "x", "y", "z", "i", "j", "k", "var1", "var2", "tolerances"],
        numeric: 3..11,
        rows: planned(plan).map(row).collect(),
    }
}

fn of_report(report: &Report) -> Sheet {
    let heads =
        &["feature", "type", "check", "nominal", "measured", "deviation", "lower", "upper", "unit", "result"];
    let mut rows = Vec::new();
    for outcome in &report.outcomes {
        let mut add = |status: Status, middle: [String; 7]| {
            let word = if status == Status::Good {
                status_name(status).into()
            } else {
                status_name(status).to_uppercase()
            };
            let start = [outcome.nominal.name.clone(), keyword(outcome.nominal.kind).into()];
            rows.push((status, start.into_iter().chain(middle).chain([word]).collect()));
        };
        if outcome.measured.is_none() || outcome.checks.is_empty() {
            add(outcome.status(), Default::default());
            continue;
        }
        for check @ &Check { quantity, nominal, deviation, range, .. } in &outcome.checks {
            let measured = deviation.map(|deviation| number(nominal + deviation)).unwrap_or_default();
            let ([lower, upper], deviation) = (range.map(signed), deviation.map(signed).unwrap_or_default());
            add(
                check.status(),
                [
                    quantity.name().into(),
                    number(nominal),
                    measured,
                    deviation,
                    lower,
                    upper,
                    unit(quantity).into(),
                ],
            );
        }
    }
    Sheet { heads, numeric: 3..8, rows }
}
