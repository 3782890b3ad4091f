//! Comments that carry data: the standard's, and ours for what only one of the formats has a place for.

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
