//! The entities of DXF R12, the release that every cutting machine reads.

use crate::{Written, written::Draft};
use std::fmt::{Display, Write};
use steelkern_kernel::{Point2, Vector2};
use steelkern_part::Diagnostic;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Layer {
    Outline,
    Holes,
    Bends,
    Marks,
    MarksBack,
    Machining,
    MachiningBack,
    Cuts,
    Labels,
}

/// Name and AutoCAD colour index, in the order of [`Layer`].
const LAYERS: [(&str, u8); 9] = [
    ("OUTLINE", 7),
    ("HOLES", 1),
    ("BENDS", 3),
    ("MARKS", 5),
    ("MARKS_BACK", 4),
    ("MACHINING", 6),
    ("MACHINING_BACK", 2),
    ("CUTS", 30),
    ("LABELS", 8),
];

#[derive(Clone, Copy)]
pub(super) struct Vertex {
    pub at: Point2,
    /// The tangent of a quarter of the sweep of the edge that starts here.
    pub bulge: f64,
}

impl Vertex {
    pub fn straight(at: Point2) -> Self {
        Self { at, bulge: 0.0 }
    }
}

pub(super) struct Drawing {
    pub draft: Draft,
    /// Added to every position.
    pub offset: Vector2,
}

impl Drawing {
    pub fn new() -> Self {
        const MILLIMETRES: &str = "4";
        let mut drawing = Self { draft: Draft::default(), offset: Vector2::zeros() };
        drawing.groups(&[(0, "SECTION"), (2, "HEADER"), (9, "$ACADVER"), (1, "AC1009")]);
        drawing.groups(&[(9, "$INSUNITS"), (70, MILLIMETRES), (0, "ENDSEC"), (0, "SECTION"), (2, "TABLES")]);
        drawing.groups(&[(0, "TABLE"), (2, "LTYPE"), (70, "1"), (0, "LTYPE"), (2, "CONTINUOUS"), (70, "0")]);
        drawing.groups(&[
            (3, "Solid line"),
            (72, "65"),
            (73, "0"),
            (40, "0"),
            (0, "ENDTAB"),
            (0, "TABLE"),
            (2, "LAYER"),
        ]);
        drawing.group(70, LAYERS.len());
        for (name, colour) in LAYERS {
            drawing.groups(&[
                (0, "LAYER"),
                (2, name),
                (70, "0"),
                (62, &colour.to_string()),
                (6, "CONTINUOUS"),
            ]);
        }
        drawing.groups(&[(0, "ENDTAB"), (0, "ENDSEC"), (0, "SECTION"), (2, "ENTITIES")]);
        drawing
    }

    pub fn finish(mut self) -> Result<Written, Diagnostic> {
        self.groups(&[(0, "ENDSEC"), (0, "EOF")]);
        self.draft.finish()
    }

    fn group(&mut self, code: u16, value: impl Display) {
        let _ = write!(self.draft.text, "{code:3}\n{value}\n");
    }

    fn groups(&mut self, groups: &[(u16, &str)]) {
        groups.iter().for_each(|&(code, value)| self.group(code, value));
    }

    /// Rounded, so that what a sine leaves of a zero is not spelt out in thirty digits.
    fn number(&mut self, code: u16, value: f64) {
        const STEPS_PER_UNIT: f64 = 1e9;
        let rounded = self.draft.checked((value * STEPS_PER_UNIT).round() / STEPS_PER_UNIT);
        self.group(code, rounded);
    }

    fn position(&mut self, code: u16, at: Point2) {
        self.number(code, at.x + self.offset.x);
        self.number(code + 10, at.y + self.offset.y);
    }

    fn entity(&mut self, kind: &str, layer: Layer) {
        self.groups(&[(0, kind), (8, LAYERS[layer as usize].0)]);
    }

    pub fn point(&mut self, layer: Layer, at: Point2) {
        self.entity("POINT", layer);
        self.position(10, at);
    }

    pub fn line(&mut self, layer: Layer, from: Point2, to: Point2) {
        self.entity("LINE", layer);
        self.position(10, from);
        self.position(11, to);
    }

    pub fn circle(&mut self, layer: Layer, centre: Point2, radius: f64) {
        self.entity("CIRCLE", layer);
        self.position(10, centre);
        self.number(40, radius);
    }

    pub fn polyline(&mut self, layer: Layer, vertices: &[Vertex], closed: bool) {
        match vertices {
            [] => return,
            [only] => return self.point(layer, only.at),
            _ => self.entity("POLYLINE", layer),
        }
        self.groups(&[(66, "1"), (10, "0"), (20, "0"), (30, "0"), (70, if closed { "1" } else { "0" })]);
        for vertex in vertices {
            self.entity("VERTEX", layer);
            self.position(10, vertex.at);
            if vertex.bulge != 0.0 {
                self.number(42, vertex.bulge);
            }
        }
        self.entity("SEQEND", layer);
    }

    pub fn text(&mut self, layer: Layer, at: Point2, height: f64, degrees: f64, text: &str) {
        self.entity("TEXT", layer);
        self.position(10, at);
        self.number(40, height);
        self.group(1, escaped(text));
        self.number(50, degrees);
    }
}

/// One line of ASCII, in which nothing of the user's is a format code.
fn escaped(text: &str) -> String {
    let has_percent_code = text.contains("%%");
    let mut escaped = String::new();
    for unit in text.encode_utf16() {
        match u8::try_from(unit) {
            Ok(b'^') => escaped.push_str("^ "),
            Ok(b'%') if has_percent_code => escaped.push_str("%%%"),
            Ok(control @ ..b' ') => escaped.extend(['^', char::from(control + b'@')]),
            Ok(plain @ b' '..=b'~') if plain != b'\\' => escaped.push(plain.into()),
            _ => _ = write!(escaped, "\\U+{unit:04X}"),
        }
    }
    escaped
}
