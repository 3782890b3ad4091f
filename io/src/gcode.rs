//! G-code (ISO 6983), in absolute millimetres, with no cutter compensation left to the machine.

use std::f64::consts::PI;
use std::fmt::Write;
use steelkern_kernel::tolerance::MAX_GAP;
use steelkern_kernel::{Frame, Point2, Segment};
use steelkern_part::edm::{Operation, Parameter, Program, Strategy, Technology};
use steelkern_part::toolpath::{Milling, Outlines, Phase, WirePath, Zone};

/// How every program's first comment starts.
pub const SIGNATURE: &str = "(steelkern ";

/// How fast an end mill runs.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Speeds {
    /// Along the contour, in mm/min.
    pub feed: f64,
    /// Downward, in mm/min.
    pub plunge: f64,
    /// Of the spindle, in revolutions a minute.
    pub spindle: f64,
    /// How far above the part rapid moves stay, in mm.
    pub clearance: f64,
}

impl Default for Speeds {
    fn default() -> Self {
        Self { feed: 200.0, plunge: 50.0, spindle: 2000.0, clearance: 5.0 }
    }
}

struct Blocks {
    text: String,
    number: usize,
    /// Whether whole numbers get a point. Without one, some controls read them as micrometres.
    has_points: bool,
}

impl Blocks {
    fn new(is_complete: bool, title: &str) -> Self {
        let mut blocks =
            Self { text: if is_complete { "%\n" } else { "" }.into(), number: 0, has_points: is_complete };
        blocks.comment(&format!("{}{title}", &SIGNATURE[1..]));
        blocks
    }

    /// Text that no control can take for a command.
    fn comment(&mut self, text: &str) {
        const LONGEST: usize = 200;
        let plain = text.replace('Ø', "D").replace('°', " deg");
        let tame = |c: char| match c {
            '(' => '[',
            ')' => ']',
            ';' => ',',
            '%' | '!' | '~' | '?' => '_',
            ' '..='}' => c,
            _ => '_',
        };
        let _ = writeln!(self.text, "({})", plain.chars().map(tame).take(LONGEST).collect::<String>());
    }

    fn zones(&mut self, zones: &[Zone]) {
        zones.iter().for_each(|zone| self.comment(&format!("zone {}", zone.message)));
    }

    fn block(&mut self, code: &str, words: &[(char, f64)]) {
        /// The most that every control's block counter holds.
        const LAST_NUMBER: usize = 99_995;
        self.number = self.number % LAST_NUMBER + 5;
        let _ = write!(self.text, "N{} {code}", self.number);
        for &(letter, value) in words {
            // An arc's radius comes from rounded points, so a guide shows it to a place less.
            let steps = if letter == 'R' { 1e3 } else { 1e4 };
            let rounded = (value * steps).round() / steps + 0.0;
            let point = if self.has_points && rounded.fract() == 0.0 && letter != 'S' { "." } else { "" };
            let _ = write!(self.text, " {letter}{rounded}{point}");
        }
        self.text.push('\n');
    }

    /// A line, or an arc by its centre; then the `more` words.
    fn travel(&mut self, segment: &Segment, more: &[(char, f64)]) {
        for piece in pieces(segment) {
            let arm = piece.centre().map(|centre| centre - piece.start);
            let words = [('X', piece.end.x), ('Y', piece.end.y)]
                .into_iter()
                .chain(arm.into_iter().flat_map(|arm| [('I', arm.x), ('J', arm.y)]));
            self.block(motion(&piece), &words.chain(more.iter().copied()).collect::<Vec<_>>());
        }
    }

    fn finish(mut self) -> Vec<u8> {
        self.block("M30", &[]);
        (self.text + "%\n").into_bytes()
    }
}

/// A segment as blocks that rounding cannot spoil: no arc past a half circle, and none so flat
/// that its rounded ends could make a whole circle of it.
fn pieces(segment: &Segment) -> Vec<Segment> {
    if segment.length() * segment.sweep().abs() / 8.0 <= MAX_GAP {
        vec![Segment::line(segment.start, segment.end)]
    } else if segment.sweep().abs() > PI + MAX_GAP {
        vec![segment.between(0.0, 0.5), segment.between(0.5, 1.0)]
    } else {
        vec![*segment]
    }
}

fn motion(segment: &Segment) -> &'static str {
    match segment.sweep() {
        0.0 => "G01",
        sweep if sweep < 0.0 => "G02",
        _ => "G03",
    }
}

/// The motion blocks along a part's own contours: a guide, to which a programmer adds the tool,
/// the zero point and the cutting conditions.
pub fn motion_blocks(name: &str, outlines: &Outlines) -> Vec<u8> {
    let mut blocks = Blocks::new(false, format!("motion blocks {name}").trim());
    blocks.comment("only a guide: add the zero point, the tool and its offset, and the cutting conditions");
    blocks.zones(&outlines.zones);
    for (contour, height) in &outlines.contours {
        let to = |point: Point2| vec![('X', point.x), ('Y', point.y), ('Z', *height)];
        contour.segments.iter().take(1).for_each(|first| blocks.block("G00", &to(first.start)));
        for piece in contour.segments.iter().flat_map(pieces) {
            let mut words = to(piece.end);
            words.extend(piece.centre().map(|_| ('R', piece.radius())));
            blocks.block(motion(&piece), &words);
        }
    }
    blocks.text.into_bytes()
}

/// A complete milling program, in the part's coordinates.
pub fn milling(name: &str, milling: &Milling, speeds: &Speeds) -> Vec<u8> {
    let mut blocks = Blocks::new(true, format!("milling {name}").trim());
    blocks.comment(&format!(
        "flat end mill Ø{}, path of its centre and tip, zero at the part's origin",
        milling.diameter
    ));
    blocks.zones(&milling.zones);
    let safe = [('Z', milling.top + speeds.clearance)];
    blocks.block("G21 G17 G90 G94 G40 G80", &[]);
    blocks.block("T1 M06", &[]);
    blocks.block("G54", &[]);
    blocks.block("G00 G43 H1", &safe);
    blocks.block("M03", &[('S', speeds.spindle.round())]);
    blocks.block("M08", &[]);
    for round in &milling.rounds {
        blocks.block("G00", &[('X', round.entry.x), ('Y', round.entry.y)]);
        for &depth in &round.depths {
            blocks.block("G01", &[('Z', depth), ('F', speeds.plunge)]);
            for (i, segment) in round.moves.iter().enumerate() {
                blocks.travel(segment, &[('F', speeds.feed)][..usize::from(i == 0)]);
            }
        }
        blocks.block("G00", &safe);
    }
    blocks.block("M09", &[]);
    blocks.block("M05", &[]);
    blocks.finish()
}

/// A four-axis wire program: X and Y on the lower plane, and U and V from there to the upper.
///
/// Threading, cutting the wire and taking out a slug are program stops, since their codes differ
/// from maker to maker. `path` must come from `program`.
pub fn wire(program: &Program, path: &WirePath) -> Vec<u8> {
    let mut blocks = Blocks::new(true, format!("wire EDM {}", program.workpiece).trim());
    blocks.comment("path of the wire's centre: X Y on the lower plane, U V from there to the upper plane");
    blocks.zones(&path.zones);
    blocks.block("G21 G17 G90 G40", &[]);
    let lean = |[lower, upper]: [Point2; 2]| [('U', upper.x - lower.x), ('V', upper.y - lower.y)];
    let (mut is_threaded, mut setup) = (false, None);
    for (pass, step) in path.passes.iter().filter_map(|pass| Some((pass, program.steps.get(pass.step)?))) {
        let operation = &step.operation;
        blocks.comment(&format!("step {}: {} / {}", pass.step + 1, step.name, operation.name));
        if operation.strategy == Some(Strategy::SlugRemoval) {
            blocks.stop("take out the slug");
            continue;
        }
        if setup.replace((pass.frame, pass.heights)) != Some((pass.frame, pass.heights)) {
            if pass.frame != Frame::WORLD {
                let [origin, x, z] = [pass.frame.origin.coords, pass.frame.x, pass.frame.z]
                    .map(|v| format!("{:.4} {:.4} {:.4}", v.x, v.y, v.z));
                blocks.stop(&format!(
                    "set the workpiece up with zero at {origin}, X along {x} and Z along {z}"
                ));
            }
            blocks.comment(&format!(
                "lower plane at height {:.4}, upper plane at height {:.4}",
                pass.heights[0], pass.heights[1]
            ));
        }
        if let Some(thread) = pass.thread {
            if std::mem::replace(&mut is_threaded, true) {
                blocks.stop("cut the wire");
            }
            blocks.block("G00", &[[('X', thread[0].x), ('Y', thread[0].y)], lean(thread)].concat());
            blocks.stop(&format!(
                "thread the wire: Ø{} {}",
                operation.tool.diameter, operation.tool.material.name
            ));
        }
        if operation.strategy == Some(Strategy::CutThrough) {
            blocks.stop("secure the slug");
        }
        if let Some(functions) = &operation.functions {
            blocks.block(if functions.coolant { "M08" } else { "M09" }, &[]);
        }
        let mut current = None;
        for step in &pass.moves {
            let technology = technology_of(operation, step.phase, step.has_lead_technology);
            let mut words = lean(step.rails.map(|rail| rail.end)).to_vec();
            if let Some(technology) = technology.filter(|_| current != technology) {
                technology.parameters.iter().for_each(|parameter| blocks.parameter(parameter));
                words.extend(technology.feed.filter(|&feed| feed > 0.0).map(|feed| ('F', feed * 60_000.0)));
            }
            current = technology;
            blocks.travel(&step.rails[0], &words);
        }
    }
    blocks.block("M09", &[]);
    blocks.finish()
}

fn technology_of(operation: &Operation, phase: Phase, is_lead: bool) -> Option<&Technology> {
    let lead = if phase == Phase::Approach { &operation.approach } else { &operation.retract };
    lead.as_ref()
        .filter(|_| is_lead)
        .and_then(|lead| lead.technology.as_ref())
        .or(operation.technology.as_ref())
}

impl Blocks {
    fn stop(&mut self, why: &str) {
        self.comment(why.trim());
        self.block("M00", &[]);
    }

    fn parameter(&mut self, parameter: &Parameter) {
        match parameter {
            Parameter::Text { name, text } => self.comment(&format!("set {name} to {text}")),
            Parameter::Number { name, value, unit } => self.comment(&format!("set {name} to {value} {unit}")),
            _ => {}
        }
    }
}
