//! The labels of the IN block, and where XNC keeps each.

use steelkern_part::Information;

/// Label, XNC element and attribute, in the order in which a part lists them.
pub(crate) const LABELS: [(&str, &str, &str); 13] = [
    ("AUFTRAG", "project", "order"),
    ("BESTELLER", "project", "orderer"),
    ("OBJEKT", "project", "object"),
    ("PROJEKTLEITER", "project", "project-director"),
    ("STARTTERMIN", "project", "start-date"),
    ("ENDTERMIN", "project", "end-date"),
    ("GRUNDANSTRICH", "ptjob", "base"),
    ("DECKANSTRICH", "ptjob", "top"),
    ("ENTZUNDERUNG", "dsjob", "type"),
    ("VERZINKUNG", "cijob", "type"),
    ("GEZEICHNET VON", "project", "plotted-by"),
    ("GEPRÜFT VON", "project", "audited-by"),
    ("GEPRÜFT AM", "project", "audited-at"),
];

/// Where `label` stands in [`LABELS`]; after them all if it is none of them.
pub(crate) fn rank(label: &str) -> usize {
    LABELS.iter().position(|&(known, ..)| known == label).unwrap_or(LABELS.len())
}

/// Reads `label : value`.
pub(crate) fn parse(line: &str) -> Information {
    let (label, value) = line.split_once(':').unwrap_or((line, ""));
    let label = label.trim();
    let standard = label.to_uppercase().replace("GEPRUEFT", "GEPRÜFT").replace("GERÜFT", "GEPRÜFT");
    let label = if rank(&standard) < LABELS.len() { standard } else { label.to_owned() };
    Information { label, value: value.trim().to_owned() }
}
