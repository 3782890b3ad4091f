//! What a table's lines mean for inspection. Texts, strategies, windows, sections and links mean
//! nothing for it, and stay in the table only.

use super::sets::Nesting;
use super::table::{Record, Table};
use super::words::{self, AXES, CONSTRUCTED, LIMITS, METHODS, OPERATIONS, column, meaning};
use crate::limits::MAX_NUMBER;
use crate::log::{Log, quoted};
use steelkern_kernel::Vector3;
use steelkern_part::Diagnostic;
use steelkern_part::inspect::{
    Alignment, Construction, Element, Kind, Limit, Operation, Plan, Target, Tolerance, ToleranceGroup,
};

const NEWEST_VERSION: usize = 4;

pub(super) fn plan(table: &Table, log: &mut Log) -> Plan {
    let (mut plan, mut nesting) = (Plan::default(), Nesting::new(table));
    // The operation that waits for its result, and whether RFT lines belong to an alignment that is known.
    let (mut pending, mut is_aligning): (Option<&Record>, bool) = (None, false);
    for record in table.records() {
        let (set, mut line) = (nesting.pass(record, log), Line { record, log });
        let (keyword, name) = (record.cell(0), record.cell(column::NAME).to_owned());
        match (keyword, words::kind(keyword)) {
            (_, Some(kind)) => {
                let operation =
                    pending.take_if(|operation| operation.cell(1).to_uppercase() == name.to_uppercase());
                let construction = operation.map(|record| Line { record, log: line.log }.construction());
                if let Some(mut element) = line.element(kind, construction) {
                    element.set = set;
                    plan.elements.push(element);
                }
            }
            ("OPR", _) => warn_of_no_result(pending.replace(record), log),
            ("TOL", _) => plan.tolerances.extend(line.tolerance()),
            ("TG", _) => plan.groups.push(ToleranceGroup { name, members: line.list(2) }),
            ("RPT", _) => {
                let element = record.cell(6).to_owned();
                plan.targets.extend(line.place().map(|at| Target { name, at: at.into(), element }));
            }
            ("ALG", _) => {
                let method = meaning(&METHODS, record.cell(2));
                is_aligning = method.is_some();
                plan.alignments.extend(method.map(|method| Alignment {
                    system: name,
                    method,
                    references: Vec::new(),
                }));
                if !is_aligning {
                    line.warn(format!(
                        "the alignment {} is not known, and is not used",
                        quoted(record.cell(2))
                    ));
                }
            }
            ("RFT", _) => match plan.alignments.last_mut().filter(|_| is_aligning) {
                Some(alignment) => alignment.references.push((name, meaning(&AXES, record.cell(2)))),
                None => line.warn("this reference belongs to no alignment".into()),
            },
            ("VER", _) if !record.count(1).is_some_and(|version| (1..=NEWEST_VERSION).contains(&version)) => {
                line.warn(format!(
                    "version {} is not known; read as version {NEWEST_VERSION}",
                    quoted(&name)
                ));
            }
            _ => {}
        }
    }
    warn_of_no_result(pending, log);
    plan.sets = nesting.sets;
    plan
}

fn warn_of_no_result(operation: Option<&Record>, log: &mut Log) {
    if let Some(record) = operation {
        Line { record, log }.warn("no feature of this name follows this operation".into());
    }
}

/// A line being read.
struct Line<'a> {
    record: &'a Record,
    log: &'a mut Log,
}

impl Line<'_> {
    fn warn(&mut self, cause: String) {
        self.log.push(Diagnostic::warning(self.record.line, cause));
    }

    /// The number in a column. Anything else there is an error if `matters`, and otherwise a warning.
    fn number(&mut self, column: usize, what: &str, matters: bool) -> Option<f64> {
        let (cell, line) = (self.record.cell(column), self.record.line);
        let value = self.record.number(column).filter(|value| value.abs() <= MAX_NUMBER);
        if value.is_none() && !cell.is_empty() {
            let cause = format!("cell {} should be {what}, but is {}", column + 1, quoted(cell));
            let fault =
                if matters { Diagnostic::error(line, cause) } else { Diagnostic::warning(line, cause) };
            self.log.push(
                fault.with_help("look for a lost or an extra delimiter, or a decimal comma among commas"),
            );
        }
        value
    }

    fn triple(&mut self, first: usize, what: &str, matters: bool) -> Option<Vector3> {
        let [x, y, z] = [0, 1, 2].map(|i| self.number(first + i, what, matters));
        Some(Vector3::new(x?, y?, z?))
    }

    fn place(&mut self) -> Option<Vector3> {
        let errors = self.log.errors();
        let place = self.triple(column::ORIGIN, "a coordinate", true);
        if place.is_none() && self.log.errors() == errors {
            self.warn("this line has no position, and is left out".into());
        }
        place
    }

    fn direction(&mut self, first: usize, matters: bool) -> Vector3 {
        self.triple(first, "part of a vector", matters)
            .and_then(|vector| vector.try_normalize(0.0))
            .unwrap_or_default()
    }

    /// The names after a count.
    fn list(&mut self, count_column: usize) -> Vec<String> {
        let names = self.record.cells.iter().skip(count_column + 1).filter(|name| !name.is_empty());
        let names: Vec<String> = names.cloned().collect();
        if self.record.count(count_column) != Some(names.len()) {
            let stated = quoted(self.record.cell(count_column));
            self.warn(format!("this line counts {stated} entries, but has {}; all are used", names.len()));
        }
        names
    }

    fn element(&mut self, kind: Kind, construction: Option<Construction>) -> Option<Element> {
        let record = self.record;
        if record.cell(column::NAME).is_empty() {
            self.warn("this feature has no name, and is left out".into());
            return None;
        }
        if construction.is_none()
            && record.cell(0).ends_with(CONSTRUCTED)
            && !matches!(kind, Kind::Angle | Kind::Distance)
        {
            self.warn("no operation comes before this constructed feature; it is taken as stated".into());
        }
        let is_computed =
            construction.as_ref().is_some_and(|made| !matches!(made.operation, Operation::Other(_)));
        let origin = if is_computed || matches!(kind, Kind::Angle | Kind::Distance) {
            self.triple(column::ORIGIN, "a coordinate", true).unwrap_or_default()
        } else {
            self.place()?
        };
        let mut element = Element::new(
            kind,
            record.cell(column::NAME),
            origin.into(),
            self.direction(column::VECTOR, true),
        );
        element.second = self.direction(column::SECOND, false);
        element.sizes = column::SIZES.map(|column| self.number(column, "a size", false));
        element.thickness = self.number(column::THICKNESS, "a thickness", false);
        element.layer = self.number(column::LAYER, "a layer", false).map_or(0, |layer| layer as i32);
        match kind {
            Kind::Cone => element.apex = self.number(column::ATTRIBUTE, "a height", false),
            Kind::Slot if record.cell(column::ATTRIBUTE).eq_ignore_ascii_case("FLAT") => {
                element.corner_radius = self.number(column::RADIUS, "a radius", false).or(Some(0.0));
            }
            Kind::Point | Kind::EdgePoint => element.face = record.cell(column::ORIENTATION).into(),
            _ => {}
        }
        (element.tolerance, element.line) = (record.cell(column::TOLERANCE).into(), record.line);
        element.construction = construction;
        Some(element)
    }

    fn construction(&mut self) -> Construction {
        // Audi's operations are printed with a space here and there.
        let word = self.record.cell(2).to_ascii_uppercase().replace(' ', "_");
        if matches!(word.as_str(), "MOV" | "MOVE")
            && let Some(step) = self.triple(5, "a distance", true)
        {
            return Construction {
                operation: Operation::Move(step),
                inputs: vec![self.record.cell(4).into()],
            };
        }
        match meaning(&OPERATIONS, &word) {
            Some(operation) => Construction { operation, inputs: self.list(3) },
            None => {
                let inputs = self.record.cells.iter().skip(4).cloned().collect();
                Construction { operation: Operation::Other(word), inputs }
            }
        }
    }

    fn tolerance(&mut self) -> Option<Tolerance> {
        let numbers = [(2, "a type"), (3, "a lower deviation"), (4, "an upper deviation")];
        let [Some(code), Some(lower), Some(upper)] =
            numbers.map(|(column, what)| self.number(column, what, true))
        else {
            self.warn("this tolerance lacks its type or a deviation, and is left out".into());
            return None;
        };
        let limit = LIMITS
            .iter()
            .find(|known| f64::from(known.0) == code)
            .map_or(Limit::Other(code as i32), |known| known.1);
        Some(Tolerance::new(self.record.cell(column::NAME), limit, [lower, upper]))
    }
}
