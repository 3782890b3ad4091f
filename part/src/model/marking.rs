//! Text, lines and allowances that go with a part.

use super::{Corner, Reference, SourceLine, View};
use steelkern_kernel::Point2;

/// How freely a machine may place an [`Inscription`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum TextPlacement {
    /// The text keeps its direction when the part is turned.
    #[default]
    Fixed,
    /// The text turns with the part.
    WithPart,
    /// Exactly as stated, or not at all.
    Mandatory,
}

/// Text on a wall.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Inscription {
    /// The side that it is on.
    pub view: View,
    /// Where it starts.
    pub at: Point2,
    /// Its direction, in degrees counter-clockwise.
    pub angle: f64,
    /// The height of its letters.
    pub height: f64,
    /// What it says.
    pub text: String,
    /// How freely a machine may place it.
    pub placement: TextPlacement,
    /// The edge that it is measured from.
    pub reference: Reference,
    /// What the file remarks on it.
    pub comments: Vec<String>,
    /// Where it was read.
    pub line: SourceLine,
}

/// What follows a [`Trace`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum TraceKind {
    /// A powder marker.
    #[default]
    Powder,
    /// A centre punch.
    Punch,
    /// A cutting torch.
    FlameCut,
}

/// An open path on a wall.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Trace {
    /// The side that it is on.
    pub view: View,
    /// What follows it.
    pub kind: TraceKind,
    /// Its points in order; a closed path repeats the first.
    pub corners: Vec<Corner>,
    /// What the file remarks on it.
    pub comments: Vec<String>,
}

impl Trace {
    /// A path through `corners`.
    pub fn new(view: View, kind: TraceKind, corners: Vec<Corner>) -> Self {
        Self { view, kind, corners, ..Self::default() }
    }
}

/// How a member is pre-curved, as seen in one view.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Camber {
    /// The view whose second axis the offsets are along.
    pub view: View,
    /// Pairs of X and the offset there.
    pub points: Vec<Point2>,
    /// Where it was read.
    pub line: SourceLine,
}

impl Camber {
    /// The camber through `points`.
    pub fn new(view: View, points: Vec<Point2>) -> Self {
        Self { view, points, ..Self::default() }
    }
}

/// The tolerance on a part's length, shared out in proportion along it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct LengthTolerance {
    /// The upper deviation.
    pub max: f64,
    /// The lower deviation.
    pub min: f64,
}
