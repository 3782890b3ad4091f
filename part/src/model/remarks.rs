//! What a file says of a part that has no bearing on its shape.

/// Who wrote the file. Each field is empty if not stated.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Creator {
    /// The CAD system.
    pub system: String,
    /// Its release.
    pub release: String,
    /// The company that ran it.
    pub company: String,
    /// The user who ran it.
    pub user: String,
}

/// The header field that holds the single part's number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NumberField {
    /// [`Identity::part_number`](super::Identity::part_number).
    PartNumber,
    /// [`Identity::position`](super::Identity::position).
    Position,
}

/// Within what a part's number is unique.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NumberScope {
    /// The whole order.
    Order,
    /// One drawing.
    Drawing,
}

/// One line of the IN block: project data or a surface treatment.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Information {
    /// What it is about, by the standard's German label where there is one, such as `VERZINKUNG`.
    pub label: String,
    /// What it says.
    pub value: String,
}

/// A block that the standard does not define, kept to be passed on.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct UnknownBlock {
    /// Its two-character code.
    pub code: String,
    /// Its lines, trimmed.
    pub lines: Vec<String>,
}

/// Everything in a file besides the part's identity, shape and marks.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Remarks {
    /// The comments that belong to no feature.
    pub comments: Vec<String>,
    /// The header's free text lines, without empty ones at the end.
    pub info_texts: Vec<String>,
    /// Who wrote the file.
    pub creator: Creator,
    /// Which field numbers the part.
    pub number_field: Option<NumberField>,
    /// Within what that number is unique.
    pub number_scope: Option<NumberScope>,
    /// Project data and surface treatment (IN).
    pub information: Vec<Information>,
    /// Blocks that are passed on unread.
    pub unknown_blocks: Vec<UnknownBlock>,
}
