//! Comments that carry data: the standard's, and ours for what only one of the formats has a place for.

use std::borrow::Cow;

/// Opens the standard's qualified comments.
pub(crate) const STANDARD: &str = "DSTV-NC-VERSION-8-";
/// Opens ours.
pub(crate) const OURS: &str = "STEELKERN-";

/// What a comment turns out to be.
pub(crate) enum Comment<'a> {
    Plain(&'a str),
    /// The key after [`STANDARD`], in capitals, and the value.
    Standard(String, &'a str),
    /// The key after [`OURS`], in capitals, and the value.
    Ours(String, &'a str),
}

pub(crate) fn classify(comment: &str) -> Comment<'_> {
    let comment = comment.trim();
    let after = |prefix: &str| {
        let (start, rest) = comment.split_at_checked(prefix.len())?;
        let (key, value) = start.eq_ignore_ascii_case(prefix).then(|| rest.split_once('='))??;
        Some((key.trim().to_ascii_uppercase(), value.trim()))
    };
    match (after(STANDARD), after(OURS)) {
        (Some((key, value)), _) => Comment::Standard(key, value),
        (_, Some((key, value))) if key == "COMMENT" => Comment::Plain(value),
        (_, Some((key, value))) => Comment::Ours(key, value),
        _ => Comment::Plain(comment),
    }
}

/// The keys of the standard's comments that a reader acts on.
const STANDARD_KEYS: [&str; 8] = [
    "SENDER-SYSTEM",
    "SENDER-SYSTEM-RELEASE",
    "SENDER-FIRMA",
    "SENDER-USER",
    "EINZELTEILNR",
    "POSITIONIERUNG",
    "AUSSENRADIUS",
    "FERTIGUNGSART",
];

/// One line of a plain comment, in a form that no reader takes for data.
pub(crate) fn escape(comment: &str) -> Cow<'_, str> {
    let is_harmless = match classify(comment) {
        Comment::Plain(text) => text == comment.trim(),
        Comment::Standard(key, _) => !STANDARD_KEYS.contains(&key.as_str()),
        Comment::Ours(..) => false,
    };
    if is_harmless { comment.into() } else { format!("{OURS}COMMENT={comment}").into() }
}

/// The lines of a text, trimmed. An empty text has one.
pub(crate) fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.split("\r\n").flat_map(|line| line.split(['\r', '\n'])).map(str::trim)
}
