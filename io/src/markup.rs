//! Writes indented XML in plain ASCII.

use crate::written::Draft;
use std::fmt::Write;

/// An element's start tag stays open for attributes until its first child or its end.
#[derive(Default)]
pub(crate) struct Markup {
    pub draft: Draft,
    open: Vec<&'static str>,
    in_start_tag: bool,
}

impl Markup {
    pub fn start(&mut self, name: &'static str) -> &mut Self {
        if std::mem::replace(&mut self.in_start_tag, true) {
            self.draft.text.push_str(">\n");
        }
        let _ = write!(self.draft.text, "{:1$}<{name}", "", 2 * self.open.len());
        self.open.push(name);
        self
    }

    pub fn end(&mut self) {
        let name = self.open.pop().unwrap_or_default();
        let _ = match std::mem::take(&mut self.in_start_tag) {
            true => writeln!(self.draft.text, "/>"),
            false => writeln!(self.draft.text, "{:1$}</{name}>", "", 2 * self.open.len()),
        };
    }

    pub fn number(&mut self, name: &str, value: f64) -> &mut Self {
        let value = self.draft.checked(value);
        let _ = write!(self.draft.text, " {name}=\"{value}\"");
        self
    }

    /// Leaves the attribute out if it is 0.
    pub fn unless_zero(&mut self, name: &str, value: f64) -> &mut Self {
        if value == 0.0 { self } else { self.number(name, value) }
    }

    /// Character references keep line breaks, and any alphabet whatever encoding the file is later saved in.
    pub fn text(&mut self, name: &str, value: &str) -> &mut Self {
        let _ = write!(self.draft.text, " {name}=\"");
        for character in value.chars() {
            match character {
                '&' => self.draft.text.push_str("&amp;"),
                '<' => self.draft.text.push_str("&lt;"),
                '>' => self.draft.text.push_str("&gt;"),
                '"' => self.draft.text.push_str("&quot;"),
                ' '..='~' => self.draft.text.push(character),
                '\t' | '\n' | '\r' | '\u{7f}'..='\u{fffd}' | '\u{10000}'.. => {
                    let _ = write!(self.draft.text, "&#{};", u32::from(character));
                }
                _ => self.draft.refuse_character(character, value, "XML"),
            }
        }
        self.draft.text.push('"');
        self
    }

    /// Leaves the attribute out if it is empty.
    pub fn unless_empty(&mut self, name: &str, value: &str) -> &mut Self {
        if value.is_empty() { self } else { self.text(name, value) }
    }
}
