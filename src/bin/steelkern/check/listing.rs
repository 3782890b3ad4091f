//! Findings as text, as JSON and as a table.

use super::Surveyed;
use crate::render::printable;
use serde_json::{Value, json};
use std::{collections::BTreeSet, fmt::Write};
use steelkern::{
    Severity,
    part::check::{Finding, Rule, group},
};

const SEVERITIES: [Severity; 3] = [Severity::Error, Severity::Warning, Severity::Note];

/// The lines that are named for one group.
const MOST_LINES: usize = 10;

fn name(severity: Severity) -> &'static str {
    match severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Note => "note",
    }
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

pub fn json(path: &str, mark: &str, findings: &[Finding]) -> String {
    let object = |finding: &Finding| {
        json!({
            "rule": finding.rule.id(),
            "severity": name(finding.severity),
            "line": finding.line.number(),
            "measured": finding.measured,
            "limit": finding.limit,
            "unit": finding.measured.map(|_| finding.unit.symbol()),
            "position_mm": finding.position.map(|at| [at.x, at.y, at.z].map(|c| (c * 1e4).round() / 1e4 + 0.0)),
            "message": finding.message,
        })
    };
    format!(
        "{}\n",
        json!({ "file": path, "mark": mark, "findings": findings.iter().map(object).collect::<Value>() })
    )
}

/// The worst of each group of like findings, as a compiler would name it, and where the others are.
pub fn text(path: &str, findings: &[Finding], least: Severity) -> String {
    let (path, mut text) = (printable(path), String::new());
    for group in group(findings).iter().filter(|group| group[0].severity >= least) {
        let Finding { rule, severity, message, line, position, .. } = group[0];
        let line = line.number().map(|line| format!(":{line}")).unwrap_or_default();
        let _ = writeln!(text, "{path}{line}: {}[{rule}]: {}", name(*severity), printable(message));
        let place = position.map(|at| {
            let [x, y, z] = [at.x, at.y, at.z].map(|c| (c * 10.0).round() / 10.0 + 0.0);
            format!("at ({x}, {y}, {z})")
        });
        let details: Vec<String> = place.into_iter().chain(others(&group[1..])).collect();
        if !details.is_empty() {
            let _ = writeln!(text, "    {}", details.join("; "));
        }
    }
    text
}

fn others(rest: &[&Finding]) -> Option<String> {
    let lines: BTreeSet<u32> = rest.iter().filter_map(|finding| finding.line.number()).collect();
    let named: Vec<String> = lines.iter().take(MOST_LINES).map(u32::to_string).collect();
    let places = match lines.len() {
        0 => String::new(),
        1 => format!(", on line {}", named[0]),
        count => format!(", on lines {}{}", named.join(", "), if count > MOST_LINES { ", …" } else { "" }),
    };
    (!rest.is_empty()).then(|| format!("{} more like it{places}", rest.len()))
}

/// For each rule that found anything: the parts concerned, and the findings of each severity.
pub fn table(parts: &[Surveyed]) -> String {
    let row = |rule: &Rule| {
        let concerned = parts.iter().filter(|part| part.counts.keys().any(|key| key.0 == *rule)).count();
        let [errors, warnings, notes] = SEVERITIES.map(|severity| {
            parts.iter().filter_map(|part| part.counts.get(&(*rule, severity))).sum::<usize>()
        });
        (concerned > 0).then(|| format!("{rule:20} {concerned:>6} {errors:>7} {warnings:>9} {notes:>6}\n"))
    };
    let rows: String = Rule::ALL.iter().filter_map(row).collect();
    if rows.is_empty() { rows } else { format!("\n{:20}  parts  errors  warnings  notes\n{rows}\n", "rule") }
}

/// One line, such as `4 parts checked: 1 with errors, 2 with warnings`.
pub fn summary(parts: &[Surveyed], skipped: usize, hides_notes: bool) -> String {
    let with = |severity| parts.iter().filter(|part| part.worst() == Some(severity)).count();
    let mut line = format!("{} checked: ", counted(parts.len(), "part"));
    line += &match [Severity::Error, Severity::Warning].map(with) {
        [0, 0] => "no errors or warnings".into(),
        [errors, warnings] => format!("{errors} with errors, {warnings} with warnings"),
    };
    let notes = parts.iter().flat_map(|part| &part.counts).filter(|(key, _)| key.1 == Severity::Note);
    let notes: usize = notes.map(|(_, count)| count).sum();
    if hides_notes && notes > 0 {
        line += &format!(", {} not shown (see --verbose)", counted(notes, "note"));
    }
    if skipped > 0 {
        line += &format!(", {} skipped", counted(skipped, "other file"));
    }
    line + "\n"
}
