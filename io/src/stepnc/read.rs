//! From instances to a program.
//!
//! The drafts and editions of ISO 14649-10 give the supertypes different attributes. So a
//! subtype's own are counted from the end, or found by their kind.

use super::curves::{Budget, frame, is_curve, point, size};
use super::parse::{Field, File, Node, Value};
use crate::log::Log;
use std::collections::{HashMap, HashSet};
use steelkern_kernel::tolerance::COINCIDENT;
use steelkern_kernel::{Frame, Vector3};
use steelkern_part::edm::*;
use steelkern_part::{Diagnostic, SourceLine};

const PATHS: [&str; 3] = ["GENERAL_SINGLE_PATH", "GENERAL_TWIN_PATH", "GENERAL_OUTSIDE_PROFILE"];
const POCKETS: [&str; 2] = ["GENERAL_PATH_CLOSED_POCKET", "GENERAL_PATH_OPEN_POCKET"];
const SURFACES: &str = "REGION_SURFACE_LIST";
/// A feature's name, workpiece, operations, placement and depth come before its own attributes.
const INHERITED: usize = 5;
/// Workplans nest no deeper.
const DEEPEST: usize = 16;

pub(crate) fn read(text: &str, log: &mut Log) -> Option<Program> {
    let file = log.keep(File::parse(text))?;
    let program = program(&file, log);
    log.keep(program)
}

fn program(file: &File, log: &mut Log) -> Result<Program, Diagnostic> {
    let (budget, mut program) = (Budget::new(), Program::default());
    let all = |kind: &'static str| file.nodes().filter(move |node| node.kind() == kind);
    let mut steps = Vec::new();
    match all("PROJECT").next() {
        Some(project) => {
            program.name = project.at(0).text();
            working_steps(project.at(1).node()?, 0, &budget, &mut steps, log)?;
        }
        None => steps.extend(all("MACHINING_WORKINGSTEP")),
    }
    let members = |pocket: Node| -> Vec<u64> {
        (INHERITED..pocket.count())
            .flat_map(|place| pocket.at(place).items())
            .filter_map(|item| Some(item.node().ok()?.name))
            .collect()
    };
    let members: HashSet<u64> =
        file.nodes().filter(|node| POCKETS.contains(&node.kind())).flat_map(members).collect();
    let is_feature = |node: &Node| {
        PATHS.contains(&node.kind()) || POCKETS.contains(&node.kind()) || node.kind() == SURFACES
    };
    let features: Vec<Node> =
        file.nodes().filter(|node| is_feature(node) && !members.contains(&node.name)).collect();
    // Each feature to cut, with the name of its step and its operation if it has one.
    let mut work: Vec<(Node, Option<(String, Node)>)> = Vec::new();
    for step in &steps {
        work.push((step.at(2).node()?, Some((step.at(0).text(), step.at(3).node()?))));
    }
    for &feature in features.iter().filter(|_| steps.is_empty()) {
        work.push((feature, None));
        work.extend(
            feature
                .at(2)
                .each(Field::node)?
                .into_iter()
                .map(|operation| (feature, Some((String::new(), operation)))),
        );
    }
    let mut places = HashMap::new();
    for (feature, planned) in &work {
        let place = *places.entry(feature.name).or_insert(program.cuts.len());
        if place == program.cuts.len() {
            program.cuts.push(cut(*feature, &budget)?);
        }
        if let Some((name, node)) = planned {
            let mut step = Step::default();
            (step.name, step.cut, step.operation) = (name.clone(), place, operation(*node, &budget)?);
            program.steps.push(step);
        }
    }
    for idle in features.iter().filter(|feature| !places.contains_key(&feature.name)) {
        log.push(Diagnostic::warning(idle.line(), "no working step cuts this feature, so it is left out"));
    }
    if program.cuts.is_empty() {
        return Err(Diagnostic::error(SourceLine::default(), "the file has no wire-EDM feature"));
    }
    let mut owners = work.iter().filter_map(|(feature, _)| feature.at(1).node_of("WORKPIECE").ok());
    if let Some(piece) = owners.next().or_else(|| all("WORKPIECE").next()) {
        if let Some(other) = owners.find(|other| other.name != piece.name) {
            return Err(other
                .error("is a second workpiece that is cut")
                .with_help("a file describes one part"));
        }
        (program.workpiece, program.line) = (piece.at(0).text(), piece.line());
        program.material = piece.at(1).optional(material)?.unwrap_or_default();
        program.tolerance = piece.at(2).optional(Field::number)?;
        let raw = piece.at(3).optional(|field| field.node_of("WORKPIECE"))?;
        let bounding = raw
            .into_iter()
            .chain([piece])
            .map(|piece| piece.at(5))
            .find(|field| *field.value != Value::Unset);
        program.blank = bounding.map(blank).transpose()?;
    }
    Ok(program)
}

fn working_steps<'a>(
    node: Node<'a>,
    depth: usize,
    budget: &Budget,
    steps: &mut Vec<Node<'a>>,
    log: &mut Log,
) -> Result<(), Diagnostic> {
    budget.spend(node, 1)?;
    match node.kind() {
        "MACHINING_WORKINGSTEP" => steps.push(node),
        "WORKPLAN" if depth > DEEPEST => return Err(node.error("is nested too deeply, or holds itself")),
        "WORKPLAN" => node
            .at(1)
            .items()
            .try_for_each(|element| working_steps(element.node()?, depth + 1, budget, steps, log))?,
        "PROGRAM_STOP" | "OPTIONAL_STOP" | "DISPLAY_MESSAGE" | "RAPID_MOVEMENT" | "RETURN_HOME"
        | "SET_MARK" | "WAIT_FOR_MARK" => {
            log.push(Diagnostic::warning(
                node.line(),
                format!("this {} cuts nothing, and is left out", node.kind()),
            ));
        }
        _ => return Err(node.error("is not a workplan or a machining working step")),
    }
    Ok(())
}

fn blank(field: Field) -> Result<Blank, Diagnostic> {
    let node = field.node()?;
    match node.kind() {
        "BLOCK" => Ok(Blank::Block {
            frame: frame(node.at(1))?,
            size: Vector3::new(size(node.at(2))?, size(node.at(3))?, size(node.at(4))?),
        }),
        "RIGHT_CIRCULAR_CYLINDER" => Ok(Blank::Cylinder {
            frame: frame(node.at(1))?,
            height: size(node.at(2))?,
            radius: size(node.at(3))?,
        }),
        _ => Err(field.wrong("a BLOCK or a RIGHT_CIRCULAR_CYLINDER")),
    }
}

/// A length, plain or toleranced; or a plane in the feature's frame.
fn depth(field: Field) -> Result<f64, Diagnostic> {
    let Value::Reference(_) = field.value else { return field.number().map(f64::abs) };
    let node = field.node()?;
    if node.kind() == "TOLERANCED_LENGTH_MEASURE" {
        return node.at(0).number().map(f64::abs);
    }
    let plane = frame(field.node_of("PLANE")?.at(1))?;
    if plane.z.xy().norm() > COINCIDENT || plane.origin.z > 0.0 {
        return Err(node.error("must be square to the feature's z axis, and below its origin"));
    }
    Ok(-plane.origin.z)
}

fn cut(node: Node, budget: &Budget) -> Result<Cut, Diagnostic> {
    let kind = node.kind();
    if !(PATHS.contains(&kind) || POCKETS.contains(&kind) || kind == SURFACES) {
        return Err(node.error("is not a wire-EDM feature"));
    }
    let own = node.at(3).optional(frame)?;
    let member =
        |field: Field| path(field.node()?, own.unwrap_or(Frame::WORLD), node.at(4).optional(depth)?, budget);
    let shape = if kind == SURFACES {
        Shape::Surfaces(node.back(1).each(|item| {
            let surface = item.node_of("B_SPLINE_SURFACE_WITH_KNOTS")?;
            Ok((budget.ruled(surface)?, surface.line()))
        })?)
    } else if kind == POCKETS[0] {
        Shape::ClosedPocket { boundary: member(node.back(1))?, islands: node.back(2).each(member)? }
    } else if kind == POCKETS[1] {
        Shape::OpenPocket {
            boundary: member(node.back(2))?,
            closure: node.back(1).optional(member)?,
            islands: node.back(3).each(member)?,
        }
    } else {
        Shape::Path(path(node, Frame::WORLD, None, budget)?)
    };
    let inner = match &shape {
        Shape::ClosedPocket { boundary, .. } | Shape::OpenPocket { boundary, .. } => boundary.frame,
        _ => Frame::WORLD,
    };
    Ok(Cut::new(node.at(0).text(), own.unwrap_or(inner), shape, node.line()))
}

/// A path, with its pocket's frame and depth if it states none.
fn path(node: Node, outer: Frame, outer_depth: Option<f64>, budget: &Budget) -> Result<Path, Diagnostic> {
    if !PATHS.contains(&node.kind()) {
        return Err(node.error("is not a general path"));
    }
    let guide = if node.kind() == "GENERAL_TWIN_PATH" {
        Guide::Twin([budget.rail(node.back(2))?, budget.rail(node.back(1))?])
    } else {
        let place = (INHERITED..node.count()).find(|&place| is_curve(node.at(place))).unwrap_or(INHERITED);
        let transition = match node.at(place + 2) {
            field if field.is("CONICAL") => Transition::Conical,
            field if field.is("CONSTANT_RADIUS") => Transition::ConstantRadius,
            field if field.is("SHARP") || *field.value == Value::Unset => Transition::Sharp,
            field => return Err(field.wrong(".CONICAL., .CONSTANT_RADIUS. or .SHARP.")),
        };
        Guide::Single {
            curve: budget.rail(node.at(place))?,
            slope: node.at(place + 1).optional(Field::number)?.unwrap_or(0.0),
            transition,
        }
    };
    Ok(Path::new(
        node.at(3).optional(frame)?.unwrap_or(outer),
        node.at(4).optional(depth)?.or(outer_depth),
        guide,
        node.line(),
    ))
}

fn operation(node: Node, budget: &Budget) -> Result<Operation, Diagnostic> {
    const ATTRIBUTES: usize = 14;
    if node.kind() != "WIRE_EDM_MACHINING_OPERATION" || node.count() != ATTRIBUTES {
        return Err(node.error(format!("is not a WIRE_EDM_MACHINING_OPERATION of {ATTRIBUTES} attributes")));
    }
    let mut operation = Operation::default();
    (operation.name, operation.line) = (node.at(2).text(), node.line());
    operation.strategy = node.at(3).optional(|field| match field.node()?.kind() {
        "BACKMOTION" => Ok(Strategy::Backmotion),
        "CUT_THROUGH" => Ok(Strategy::CutThrough),
        "SLUG_REMOVAL" => Ok(Strategy::SlugRemoval),
        _ => Err(field.wrong("a wire-EDM machining strategy")),
    })?;
    operation.retract_plane = node.at(4).optional(Field::number)?;
    operation.start = node.at(5).optional(point)?;
    operation.tool = node.at(6).optional(tool)?.unwrap_or_default();
    operation.technology = node.at(7).optional(technology)?;
    operation.functions = node.at(8).optional(functions)?;
    operation.offset = node.at(9).optional(Field::number)?;
    operation.approach = node.at(10).optional(|field| lead(field, budget))?;
    operation.retract = node.at(11).optional(|field| lead(field, budget))?;
    operation.thread = node.at(12).each(point)?;
    operation.end = node.at(13).optional(point)?;
    Ok(operation)
}

fn parameters(field: Field) -> Result<Vec<Parameter>, Diagnostic> {
    field.each(|item| {
        let node = item.node()?;
        let name = node.at(0).text();
        match node.kind() {
            "DESCRIPTIVE_PARAMETER" => Ok(Parameter::Text { name, text: node.at(1).text() }),
            "NUMERIC_PARAMETER" => {
                Ok(Parameter::Number { name, value: node.at(1).number()?, unit: node.at(2).text() })
            }
            _ => Err(item.wrong("descriptive or numeric parameters")),
        }
    })
}

fn material(field: Field) -> Result<Material, Diagnostic> {
    let (node, mut material) = (field.node_of("MATERIAL")?, Material::default());
    (material.standard, material.name, material.properties) =
        (node.at(0).text(), node.at(1).text(), parameters(node.at(2))?);
    Ok(material)
}

fn tool(field: Field) -> Result<WireTool, Diagnostic> {
    let (node, mut tool) = (field.node_of("WIRE_TOOL")?, WireTool::default());
    (tool.name, tool.material) = (node.at(0).text(), node.back(5).optional(material)?.unwrap_or_default());
    (tool.diameter, tool.parameters) = (size(node.back(4))?, parameters(node.back(1))?);
    (tool.tension, tool.speed) =
        (node.back(3).optional(Field::number)?, node.back(2).optional(Field::number)?);
    Ok(tool)
}

fn technology(field: Field) -> Result<Technology, Diagnostic> {
    let (node, mut technology) = (field.node_of("WIRE_EDM_TECHNOLOGY")?, Technology::default());
    (technology.feed, technology.feed_at_contact) =
        (node.at(0).optional(Field::number)?, node.at(1).is("CCP"));
    technology.small_corners = [("T", true), ("F", false)]
        .into_iter()
        .find(|(word, _)| node.back(2).is(word))
        .map(|(_, is_on)| is_on);
    technology.parameters = parameters(node.back(1))?;
    Ok(technology)
}

fn functions(field: Field) -> Result<Functions, Diagnostic> {
    let (node, mut functions) = (field.node_of("WIRE_EDM_MACHINE_FUNCTIONS")?, Functions::default());
    [functions.coolant, functions.lower_nozzle, functions.upper_nozzle] =
        [5, 3, 2].map(|place| node.back(place).is("T"));
    (functions.pressure, functions.parameters) =
        (node.back(4).optional(Field::number)?, parameters(node.back(1))?);
    Ok(functions)
}

fn lead(field: Field, budget: &Budget) -> Result<Lead, Diagnostic> {
    let (node, mut lead) = (field.node()?, Lead::default());
    lead.route = match node.kind() {
        "LINEAR_STRATEGY" => Route::Linear,
        "ARC_STRATEGY" => Route::Arc { radius: size(node.at(2))? },
        "ALONG_PATH_STRATEGY" => {
            let rails = node.at(2).node_of("TOOLPATH_LIST")?.at(0).each(|item| {
                let toolpath = item.node()?;
                let curve = [item]
                    .into_iter()
                    .chain((0..toolpath.count()).map(|place| toolpath.at(place)))
                    .find(|&field| is_curve(field));
                budget.rail(curve.ok_or_else(|| toolpath.error("has no curve"))?)
            });
            Route::Along(rails?.concat())
        }
        _ => return Err(field.wrong("an approach or retract strategy")),
    };
    (lead.technology, lead.switch) = (node.at(0).optional(technology)?, node.at(1).each(point)?);
    Ok(lead)
}
