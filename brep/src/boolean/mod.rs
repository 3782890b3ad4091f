//! Boolean combination of any number of bodies at once.
//!
//! The result is found edge by edge. `scene` gives equal surfaces one identity; `candidates` finds
//! every curve on which an edge could lie and every point at which one could end; `fragments` cuts
//! the curves at the points; `classify` looks round each fragment to see whether it is an edge, and
//! of which surfaces; `link` chains the edges into loops and `assemble` nests those into faces.

mod assemble;
mod candidates;
mod check;
mod classify;
mod contacts;
mod evaluate;
mod formula;
mod fragments;
mod known_lines;
mod link;
mod marched_sections;
mod points;
mod points_on_faces;
mod resolution;
mod scene;
mod screen;
mod sections;
mod separate;
mod settle;
mod tolerance;

use crate::{Fault, FaultKind, Locator, Solid, Source};
use std::borrow::Cow;
use steelkern_kernel::tolerance::{COINCIDENT, MAX_GAP};
use steelkern_kernel::{Point3, Surface};

/// The result of a boolean, and how true it is to the bodies as they were given.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Evaluation {
    /// The result.
    pub solid: Solid,
    /// How much of the caller's tolerance was used, in mm: the distance `moved`, and that within
    /// which points were then taken for one.
    pub tolerance: f64,
    /// The farthest that a body was moved, in mm.
    pub moved: f64,
}

/// A solid described as unions, intersections and differences of bodies.
#[derive(Clone, Debug)]
pub struct Csg<'a>(Node<'a>);

#[derive(Clone, Debug)]
enum Node<'a> {
    Body { solid: Cow<'a, Solid>, is_limit: bool },
    Prepared(&'a Locator<'a>),
    Union(Vec<Node<'a>>),
    Intersection(Box<[Node<'a>; 2]>),
    Difference(Box<[Node<'a>; 2]>),
}

impl From<Solid> for Csg<'_> {
    fn from(solid: Solid) -> Self {
        Self(Node::Body { solid: Cow::Owned(solid), is_limit: false })
    }
}

impl<'a> From<&'a Solid> for Csg<'a> {
    fn from(solid: &'a Solid) -> Self {
        Self(Node::Body { solid: Cow::Borrowed(solid), is_limit: false })
    }
}

/// A body whose prepared faces serve again.
impl<'a> From<&'a Locator<'_>> for Csg<'a> {
    fn from(locator: &'a Locator<'_>) -> Self {
        Self(Node::Prepared(locator))
    }
}

type RulingAngle<'a> = dyn Fn(&Surface) -> Option<f64> + 'a;

/// Edges wanted in the result although they have one surface on both sides.
#[derive(Clone, Copy, Default)]
pub(crate) struct Imprint<'a> {
    /// Wherever the faces of these bodies cross it.
    pub dividers: &'a [Solid],
    /// On a cylinder or cone, at the angle returned and opposite it.
    pub rulings: Option<&'a RulingAngle<'a>>,
}

impl<'a> Csg<'a> {
    /// A body that only limits the reach of others. Where one of its faces ends up in the result,
    /// that face is attributed to the body it limits.
    pub fn limit(solid: Solid) -> Self {
        Self(Node::Body { solid: Cow::Owned(solid), is_limit: true })
    }

    /// What is in any of `parts`.
    pub fn union(parts: impl IntoIterator<Item = impl Into<Self>>) -> Self {
        let parts = parts.into_iter().map(|part| part.into().0);
        let mut parts: Vec<Node> =
            parts.filter(|part| !matches!(part, Node::Union(none) if none.is_empty())).collect();
        Self(if parts.len() == 1 { parts.remove(0) } else { Node::Union(parts) })
    }

    /// What is in this and not in `tool`.
    #[must_use]
    pub fn minus(self, tool: impl Into<Self>) -> Self {
        match tool.into().0 {
            Node::Union(none) if none.is_empty() => self,
            tool => Self(Node::Difference(Box::new([self.0, tool]))),
        }
    }

    /// What is in both.
    #[must_use]
    pub fn intersect(self, other: impl Into<Self>) -> Self {
        Self(Node::Intersection(Box::new([self.0, other.into().0])))
    }

    /// Whether it is just one body, which evaluating returns as it is and does not validate.
    pub fn is_lone_body(&self) -> bool {
        matches!(self.0, Node::Body { .. })
    }

    /// Works out the boundary within [`MAX_GAP`], as [`Self::evaluate_within`] does.
    pub fn evaluate(self) -> Result<Solid, Fault> {
        self.evaluate_within(MAX_GAP).map(|evaluation| evaluation.solid)
    }

    /// Works out the boundary, validates it, and checks it against the bodies. Neighbouring faces on
    /// one surface become one face, attributed to the earliest body that has a part in it. A lone
    /// body is returned as it is.
    ///
    /// A body that misses its contacts with earlier ones by no more than `tolerance`, in mm, is first
    /// moved onto them. The first body never moves. The tolerance must be at least [`COINCIDENT`].
    pub fn evaluate_within(self, tolerance: f64) -> Result<Evaluation, Fault> {
        match self.0 {
            _ if !(COINCIDENT..f64::INFINITY).contains(&tolerance) => {
                Err(Fault::new(FaultKind::Tolerance, Point3::origin(), Source::default()))
            }
            Node::Body { solid, .. } => {
                Ok(Evaluation { solid: solid.into_owned(), tolerance: 0.0, moved: 0.0 })
            }
            _ => evaluate::evaluate(&self.0, Imprint::default(), tolerance),
        }
    }

    pub(crate) fn evaluate_with(&self, imprint: Imprint) -> Result<Solid, Fault> {
        evaluate::evaluate(&self.0, imprint, MAX_GAP).map(|evaluation| evaluation.solid)
    }
}
