//! A line of the file, and the codes that open blocks.

use std::ops::Range;
use steelkern_part::{Diagnostic, DiagnosticCode, SourceLine, TraceKind};

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Line<'a> {
    pub number: SourceLine,
    /// Without the white space around it.
    pub text: &'a str,
    /// The bytes of white space before `text`.
    pub indent: usize,
}

impl<'a> Line<'a> {
    pub fn new(index: usize, raw: &'a str) -> Self {
        let unindented = raw.trim_ascii_start();
        // White space beyond ASCII is rare, and slow to look for.
        let is_plain = |end: Option<&u8>| end.is_none_or(u8::is_ascii_graphic);
        let unindented =
            if is_plain(unindented.as_bytes().first()) { unindented } else { unindented.trim_start() };
        Self {
            number: SourceLine(index as u32 + 1),
            text: if is_plain(unindented.as_bytes().last()) { unindented } else { unindented.trim_end() },
            indent: raw.len() - unindented.len(),
        }
    }

    /// Points `diagnostic` at some bytes of `text`.
    pub fn mark(&self, diagnostic: Diagnostic, bytes: Range<usize>) -> Diagnostic {
        diagnostic.with_columns(self.indent + bytes.start..self.indent + bytes.end)
    }

    pub fn error(&self, code: DiagnosticCode, message: impl Into<String>) -> Diagnostic {
        code.error(self.number, message)
    }

    pub fn warning(&self, code: DiagnosticCode, message: impl Into<String>) -> Diagnostic {
        code.warning(self.number, message)
    }

    pub fn note(&self, code: DiagnosticCode, message: impl Into<String>) -> Diagnostic {
        code.note(self.number, message)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Block {
    Start,
    End,
    Holes,
    Inscriptions,
    Outline,
    Cutout,
    Trace(TraceKind),
    SawCuts,
    Tolerance,
    Camber,
    Section,
    Bends,
    Information,
    Plane,
    Unknown,
}

/// A block code, such as `BO`, or `B3` for the holes on plane 3.
#[derive(Clone, Copy, Debug)]
pub(super) struct Code {
    pub block: Block,
    pub plane: Option<usize>,
}

impl Code {
    /// Any letter followed by a letter or a digit has the form of a code.
    pub fn parse(text: &str) -> Option<Self> {
        let &[first, second] = text.as_bytes() else { return None };
        if !first.is_ascii_alphabetic() || !second.is_ascii_alphanumeric() {
            return None;
        }
        let block = match &[first.to_ascii_uppercase(), second.to_ascii_uppercase()] {
            b"ST" => Block::Start,
            b"EN" => Block::End,
            b"BO" | [b'B', b'0'..=b'9'] => Block::Holes,
            b"SI" | [b'S', b'0'..=b'9'] => Block::Inscriptions,
            b"AK" | [b'A', b'0'..=b'9'] => Block::Outline,
            b"IK" | [b'I', b'0'..=b'9'] => Block::Cutout,
            b"PU" | [b'P', b'0'..=b'9'] => Block::Trace(TraceKind::Powder),
            b"KO" | [b'K', b'0'..=b'9'] => Block::Trace(TraceKind::Punch),
            b"SC" => Block::SawCuts,
            b"TO" => Block::Tolerance,
            b"UE" => Block::Camber,
            b"PR" => Block::Section,
            b"KA" => Block::Bends,
            b"IN" => Block::Information,
            [b'E', b'0'..=b'9'] => Block::Plane,
            _ => Block::Unknown,
        };
        let plane = (second.is_ascii_digit() && block != Block::Unknown).then(|| usize::from(second - b'0'));
        Some(Self { block, plane })
    }
}

/// Whether `text` has the form of a block code but is none of the standard's.
pub(crate) fn is_unknown_code(text: &str) -> bool {
    Code::parse(text).is_some_and(|code| code.block == Block::Unknown)
}
