//! The values that XNC's attributes may take.

use steelkern_part::{
    HoleQuality::{self, Forbidden, Required},
    NotchKind, NumberField, NumberScope, Process, Reference, TextPlacement, TraceKind, View,
};

pub(super) type Words<T> = &'static [(&'static str, T)];

pub(super) const LEVELS: Words<View> =
    &[("f", View::Front), ("t", View::Top), ("b", View::Bottom), ("r", View::Rear)];
pub(super) const REFERENCES: Words<Reference> =
    &[("t", Reference::Top), ("s", Reference::Axis), ("b", Reference::Bottom)];
pub(super) const IS_INNER: Words<bool> = &[("outer", false), ("inner", true)];
pub(super) const IS_LEFT: Words<bool> = &[("l", true), ("r", false)];
pub(super) const IS_WEB: Words<bool> = &[("f", true), ("b", false)];
pub(super) const NOTCHES: Words<NotchKind> = &[("r", NotchKind::Drilled), ("t", NotchKind::Tangential)];
pub(super) const TRACES: Words<TraceKind> =
    &[("po", TraceKind::Powder), ("pm", TraceKind::Punch), ("fc", TraceKind::FlameCut)];
pub(super) const PLACEMENTS: Words<TextPlacement> =
    &[("r", TextPlacement::WithPart), ("z", TextPlacement::Mandatory)];
pub(super) const NUMBER_FIELDS: Words<NumberField> =
    &[("part-number", NumberField::PartNumber), ("position", NumberField::Position)];
pub(super) const NUMBER_SCOPES: Words<NumberScope> =
    &[("per-order", NumberScope::Order), ("per-drawing", NumberScope::Drawing)];
pub(super) const QUALITIES: Words<HoleQuality> = &[
    ("+drill", Required(Process::Drill)),
    ("-drill", Forbidden(Process::Drill)),
    ("+burn", Required(Process::Burn)),
    ("-burn", Forbidden(Process::Burn)),
    ("+punch", Required(Process::Punch)),
    ("-punch", Forbidden(Process::Punch)),
];

/// Element, attribute as the standard's own text misprints it, and attribute meant.
pub(super) const MISSPELT_ATTRIBUTES: &[(&str, &str, &str)] = &[
    ("cajob", "w", "r"),
    ("cojob", "loaction", "location"),
    ("chamfer", "ϕ", "phi"),
    ("chamfer", "φ", "phi"),
    ("workpiece", "weightom", "weightpm"),
    ("creator", "svstem", "system"),
    ("creator", "companv", "company"),
    ("profile", "familv", "family"),
    ("notch", "v", "y"),
    ("notch", "tvpe", "type"),
];

/// Attribute, value as the standard's own text has it, and value meant.
pub(super) const MISSPELT_VALUES: &[(&str, &str, &str)] = &[
    ("quality", "-puch", "-punch"),
    ("type", "w", "r"),
    ("level", "v", "f"),
    ("level", "o", "t"),
    ("level", "u", "b"),
];

/// The word for `value`; empty if it has none.
pub(super) fn word<T: PartialEq>(words: Words<T>, value: T) -> &'static str {
    words.iter().find(|(_, known)| *known == value).map_or("", |(word, _)| word)
}
