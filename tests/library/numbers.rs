//! Every number of a part that a caller can set.

use steelkern::kernel::Frame;
use steelkern::part::edm::{Blank, Guide, Path, Program, Shape, Span};
use steelkern::part::wireframe::{Stroke, Wireframe};
use steelkern::part::{Corner, FreeForm, HoleKind, Part};

type Numbers<'a> = Vec<&'a mut f64>;

pub fn of_frame(frame: &mut Frame) -> Numbers<'_> {
    frame.origin.iter_mut().chain([&mut frame.x, &mut frame.y, &mut frame.z].into_iter().flatten()).collect()
}

fn of_corner(corner: &mut Corner) -> Numbers<'_> {
    let mut all: Numbers = corner.at.iter_mut().chain([&mut corner.radius]).collect();
    let mut bevels = vec![&mut corner.bevels];
    for station in &mut corner.stations {
        all.push(&mut station.percent);
        bevels.push(&mut station.bevels);
    }
    all.extend(bevels.into_iter().flatten().flat_map(|bevel| [&mut bevel.angle, &mut bevel.root]));
    all
}

pub fn of_part(part: &mut Part) -> Numbers<'_> {
    let stock = &mut part.stock;
    let mut all = vec![&mut stock.length, &mut stock.height, &mut stock.flange_width, &mut stock.radius];
    all.extend([&mut stock.flange_thickness, &mut stock.web_thickness, &mut stock.unit_weight]);
    all.extend(stock.mitres.iter_mut().flat_map(|mitre| [&mut mitre.web, &mut mitre.flange]));
    all.extend(stock.saw_length.iter_mut().chain(&mut stock.outer_radius));
    all.extend(stock.section.iter_mut().flat_map(|contour| &mut contour.corners).flat_map(of_corner));
    for outline in part.outlines.iter_mut().chain(&mut part.cutouts) {
        all.extend(outline.corners.iter_mut().flat_map(of_corner));
        all.extend(
            outline.notches.iter_mut().flat_map(|notch| notch.at.iter_mut().chain([&mut notch.radius])),
        );
    }
    all.extend(part.traces.iter_mut().flat_map(|trace| &mut trace.corners).flat_map(of_corner));
    for hole in &mut part.holes {
        all.extend(hole.at.iter_mut().chain([&mut hole.diameter, &mut hole.depth]));
        all.extend(
            hole.slot.iter_mut().flat_map(|slot| [&mut slot.width, &mut slot.height, &mut slot.angle]),
        );
        if let HoleKind::Sink { angle } = &mut hole.kind {
            all.push(angle);
        }
    }
    all.extend(part.saw_cuts.iter_mut().flat_map(|cut| cut.point.iter_mut().chain(&mut cut.normal)));
    for bend in &mut part.bends {
        all.extend(bend.points.iter_mut().flat_map(|point| point.iter_mut()));
        all.extend(bend.radius.iter_mut().chain([&mut bend.angle]));
    }
    all.extend(part.planes.iter_mut().flat_map(|plane| &mut plane.points).flat_map(|point| point.iter_mut()));
    all.extend(
        part.inscriptions
            .iter_mut()
            .flat_map(|text| text.at.iter_mut().chain([&mut text.angle, &mut text.height])),
    );
    all.extend(
        part.cambers.iter_mut().flat_map(|camber| &mut camber.points).flat_map(|point| point.iter_mut()),
    );
    all.extend(part.tolerance.iter_mut().flat_map(|tolerance| [&mut tolerance.min, &mut tolerance.max]));
    match &mut part.free_form {
        Some(FreeForm::Wireframe(wireframe)) => all.extend(of_wireframe(wireframe)),
        Some(FreeForm::WireEdm(program)) => all.extend(of_program(program)),
        _ => {}
    }
    all
}

fn of_wireframe(wireframe: &mut Wireframe) -> Numbers<'_> {
    let mut all: Numbers = wireframe.thickness.iter_mut().collect();
    for wire in &mut wireframe.wires {
        match &mut wire.stroke {
            Stroke::Line(ends) => all.extend(ends.iter_mut().flat_map(|end| end.iter_mut())),
            Stroke::Arc { segment, height } => {
                all.extend(segment.start.iter_mut().chain(segment.end.iter_mut()).chain([height]));
            }
            _ => {}
        }
    }
    for recess in &mut wireframe.recesses {
        all.extend(recess.ends.iter_mut().flat_map(|end| end.iter_mut()));
        all.extend([&mut recess.width, &mut recess.depth]);
    }
    all
}

fn of_path(path: &mut Path) -> Numbers<'_> {
    let mut all = of_frame(&mut path.frame);
    all.extend(&mut path.depth);
    let rails = match &mut path.guide {
        Guide::Single { curve, slope, .. } => {
            all.push(slope);
            std::slice::from_mut(curve)
        }
        Guide::Twin(rails) => rails,
        _ => &mut [],
    };
    for (span, _) in rails.iter_mut().flatten() {
        match span {
            Span::Line(ends) => all.extend(ends.iter_mut().flat_map(|end| end.iter_mut())),
            Span::Arc { frame, radius, sweep } => {
                all.extend(of_frame(frame).into_iter().chain([radius, sweep]))
            }
            Span::Spline { range, .. } => all.extend(range),
            _ => {}
        }
    }
    all
}

pub fn of_program(program: &mut Program) -> Numbers<'_> {
    let mut all: Numbers = program.tolerance.iter_mut().collect();
    match &mut program.blank {
        Some(Blank::Block { frame, size }) => all.extend(of_frame(frame).into_iter().chain(size)),
        Some(Blank::Cylinder { frame, height, radius }) => {
            all.extend(of_frame(frame).into_iter().chain([height, radius]))
        }
        _ => {}
    }
    for cut in &mut program.cuts {
        all.extend(of_frame(&mut cut.frame));
        match &mut cut.shape {
            Shape::Path(path) => all.extend(of_path(path)),
            Shape::ClosedPocket { boundary, islands } | Shape::OpenPocket { boundary, islands, .. } => {
                all.extend(islands.iter_mut().chain([boundary]).flat_map(of_path));
            }
            _ => {}
        }
    }
    for operation in program.steps.iter_mut().map(|step| &mut step.operation) {
        all.extend(operation.offset.iter_mut().chain([&mut operation.tool.diameter]));
        let points = operation.start.iter_mut().chain(&mut operation.end).chain(&mut operation.thread);
        all.extend(points.flat_map(|point| point.iter_mut()));
    }
    all
}
