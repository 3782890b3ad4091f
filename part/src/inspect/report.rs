//! The verdict on a measured part.

use super::fit::RESOLUTION;
use super::model::{Element, Method};
use crate::Diagnostic;
use steelkern_kernel::Frame;

/// What a [`Check`] compares.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Quantity {
    /// The offset of a surface or an edge, positive for more material.
    Profile,
    /// The distance from the nominal place.
    Position,
    /// How far a tilt of its axis moves a hole's far end.
    Tilt,
    /// How far a turn about its axis moves a slot's ends.
    Turn,
    /// The coordinate along this axis, 0 to 2.
    Coordinate(usize),
    /// Of a round feature.
    Diameter,
    /// Of a slot.
    Width,
    /// Of a slot, or between two points.
    Length,
    /// Of a blind hole or a countersink.
    Depth,
    /// In degrees; all the others are in millimetres.
    Angle,
}

impl Quantity {
    /// A word for it, in lower case.
    pub fn name(self) -> &'static str {
        match self {
            Self::Profile => "profile",
            Self::Position => "position",
            Self::Tilt => "tilt",
            Self::Turn => "turn",
            Self::Coordinate(0) => "x",
            Self::Coordinate(1) => "y",
            Self::Coordinate(_) => "z",
            Self::Diameter => "diameter",
            Self::Width => "width",
            Self::Length => "length",
            Self::Depth => "depth",
            Self::Angle => "angle",
        }
    }
}

/// A verdict. The worse of two is the greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    /// Within tolerance.
    Good,
    /// Not measured, wholly or in part.
    Missing,
    /// Out of tolerance.
    Out,
}

/// One deviation, against its tolerance.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Check {
    /// What is compared.
    pub quantity: Quantity,
    /// What it should be; 0 for an offset.
    pub nominal: f64,
    /// What was measured less that, if it was measured.
    pub deviation: Option<f64>,
    /// The lower deviation allowed, and the upper.
    pub range: [f64; 2],
}

impl Check {
    /// Its verdict. A deviation within 0.001 of a limit is on it, and good.
    pub fn status(&self) -> Status {
        let allowed = self.range[0] - RESOLUTION..=self.range[1] + RESOLUTION;
        match self.deviation {
            None => Status::Missing,
            Some(deviation) if allowed.contains(&deviation) => Status::Good,
            Some(_) => Status::Out,
        }
    }
}

/// The verdict on one element.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Outcome {
    /// What it should be.
    pub nominal: Element,
    /// What was measured, in the part's frame.
    pub measured: Option<Element>,
    /// Its deviations.
    pub checks: Vec<Check>,
}

impl Outcome {
    /// The worst verdict of its checks.
    pub fn status(&self) -> Status {
        let own = if self.measured.is_some() { Status::Good } else { Status::Missing };
        self.checks.iter().map(Check::status).fold(own, Status::max)
    }
}

/// The verdict on a part.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// How the measurements were aligned.
    pub method: Method,
    /// The motion from the machine's frame to the part's.
    pub motion: Frame,
    /// One for each element that is measured or has a tolerance, in the plan's order.
    pub outcomes: Vec<Outcome>,
    /// Warnings and notes, whose lines are those of the measured table.
    pub diagnostics: Vec<Diagnostic>,
}

impl Report {
    /// Whether nothing is out or missing.
    pub fn passed(&self) -> bool {
        self.outcomes.iter().all(|outcome| outcome.status() == Status::Good)
    }

    /// The names of the elements with this verdict.
    pub fn names(&self, status: Status) -> impl Iterator<Item = &str> {
        let with_status = self.outcomes.iter().filter(move |outcome| outcome.status() == status);
        with_status.map(|outcome| outcome.nominal.name.as_str())
    }
}
