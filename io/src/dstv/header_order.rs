//! Which header line holds what.

use crate::log::quoted;
use std::{borrow::Cow, str::FromStr};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Field {
    Order,
    Drawing,
    PartNumber,
    Position,
    Grade,
    Quantity,
    Profile,
    Code,
    Length,
    Height,
    FlangeWidth,
    FlangeThickness,
    WebThickness,
    Radius,
    Weight,
    Paint,
    WebStart,
    WebEnd,
    FlangeStart,
    FlangeEnd,
    Text,
}

use Field::*;

#[rustfmt::skip]
pub(super) const STANDARD: [Field; 20] = [
    Order, Drawing, PartNumber, Position, Grade, Quantity, Profile, Code, Length, Height, FlangeWidth,
    FlangeThickness, WebThickness, Radius, Weight, Paint, WebStart, WebEnd, FlangeStart, FlangeEnd,
];

/// A rearrangement that Tekla users export.
#[rustfmt::skip]
pub(super) const TEKLA: [Field; 18] = [
    Order, Drawing, Position, Length, Quantity, Profile, Grade, Height, FlangeWidth, FlangeThickness,
    WebThickness, Radius, Weight, Paint, WebStart, WebEnd, FlangeStart, FlangeEnd,
];

impl Field {
    pub fn name(self) -> &'static str {
        match self {
            Order => "order",
            Drawing => "drawing",
            PartNumber => "part",
            Position => "mark",
            Grade => "grade",
            Quantity => "quantity",
            Profile => "profile",
            Code => "code",
            Length => "length",
            Height => "height",
            FlangeWidth => "flange-width",
            FlangeThickness => "flange-thickness",
            WebThickness => "web-thickness",
            Radius => "radius",
            Weight => "weight",
            Paint => "paint",
            WebStart => "web-start",
            WebEnd => "web-end",
            FlangeStart => "flange-start",
            FlangeEnd => "flange-end",
            Text => "text",
        }
    }

    /// Its name within a sentence.
    pub fn description(self) -> Cow<'static, str> {
        match self {
            Code => "profile code".into(),
            Paint => "paint area".into(),
            WebStart | WebEnd | FlangeStart | FlangeEnd => {
                format!("{} mitre", self.name().replace('-', " ")).into()
            }
            _ if self.name().contains('-') => self.name().replace('-', " ").into(),
            _ => self.name().into(),
        }
    }

    /// Whether it holds exactly one decimal number.
    pub fn is_number(self) -> bool {
        !matches!(
            self,
            Order | Drawing | PartNumber | Position | Grade | Quantity | Profile | Code | Length | Text
        )
    }
}

/// The order of a rearranged header's lines, parsed from their names with commas between.
///
/// The names, in the standard's order, are `order`, `drawing`, `part`, `mark`, `grade`, `quantity`,
/// `profile`, `code`, `length`, `height`, `flange-width`, `flange-thickness`, `web-thickness`, `radius`,
/// `weight`, `paint`, `web-start`, `web-end`, `flange-start` and `flange-end`. `mitres` stands for the last
/// four, and `text` for any other line. Lines after those named are free text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct HeaderOrder(pub(super) Vec<Field>);

/// Why a list of names is no header order.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{0}")]
pub struct InvalidHeaderOrder(String);

impl FromStr for HeaderOrder {
    type Err = InvalidHeaderOrder;

    fn from_str(names: &str) -> Result<Self, Self::Err> {
        let mut fields = Vec::new();
        for name in names.split(',').map(|name| name.trim().to_ascii_lowercase().replace(['_', ' '], "-")) {
            match STANDARD.into_iter().chain([Text]).find(|field| field.name() == name) {
                Some(field) => fields.push(field),
                None if name == "mitres" => fields.extend([WebStart, WebEnd, FlangeStart, FlangeEnd]),
                None if name == "position" => fields.push(Position),
                None => {
                    let known = STANDARD.map(Field::name).join(", ");
                    let message =
                        format!("{} is not a header field; use {known}, mitres or text", quoted(&name));
                    return Err(InvalidHeaderOrder(message));
                }
            }
        }
        let count = |field| fields.iter().filter(|&&other| other == field).count();
        if let Some(field) = STANDARD.into_iter().find(|&field| count(field) > 1) {
            return Err(InvalidHeaderOrder(format!("`{}` is named twice", field.name())));
        }
        if let Some(field) = [Length, Height, WebThickness].into_iter().find(|&field| count(field) == 0) {
            return Err(InvalidHeaderOrder(format!(
                "`{}` is missing, and no part can do without",
                field.name()
            )));
        }
        Ok(Self(fields))
    }
}
