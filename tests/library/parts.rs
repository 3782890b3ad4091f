//! Parts, options and plans with awful numbers and places, and a part with another's solid.

use crate::{AWFUL, Dice, dice, numbers};
use proptest::prelude::*;
use std::sync::LazyLock;
use steelkern::io::{caq, dstv, dxf, gcode, glb, html, obj, step, stepnc, stl, svg, three_mf, xnc};
use steelkern::kernel::{Frame, Point2, Point3, Vector3};
use steelkern::part::assembly::{Assembly, ClashFinder, ClashOptions, Instance};
use steelkern::part::check::{Shop, check};
use steelkern::part::inspect::{self, Construction, Limit, Method, Operation, Set};
use steelkern::part::toolpath::{self, MillOptions, Selection, WireOptions};
use steelkern::part::*;
use steelkern_kernel::strategies::seeded;

const FILES: [&[u8]; 9] = [
    include_bytes!("../../examples/frame/base-plate.nc1"),
    include_bytes!("../../examples/frame/cleat.nc1"),
    include_bytes!("../../examples/parts/bent-bracket.nc1"),
    include_bytes!("../../examples/parts/coped-channel.nc1"),
    include_bytes!("../../examples/parts/mitred-tube.nc1"),
    include_bytes!("../../examples/stepped-block.txt"),
    include_bytes!("../../examples/gusset.dxf"),
    include_bytes!("../../examples/die.stepnc"),
    include_bytes!("../../examples/punch.stepnc"),
];

/// A bar with one of each feature that the example files lack.
fn busy(family: Family) -> Part {
    let mut part = Part::new(Stock::profile(family, 300.0, [100.0, 60.0, 8.0, 6.0, 9.0]));
    let square = |x: f64| {
        [(x, 30.0), (x + 30.0, 30.0), (x + 30.0, 60.0), (x, 60.0)].map(|(x, y)| Corner::new(x, y)).to_vec()
    };
    part.stock.section.extend((family == Family::Special).then(|| SectionContour::new(false, square(0.0))));
    part.cutouts.push(Outline::new(View::Front, square(100.0)));
    part.cutouts[0].corners[0].bevels.push(Bevel { angle: 30.0, root: 2.0 });
    let station = |percent, angle| BevelStation { percent, bevels: vec![Bevel { angle, root: 1.0 }] };
    part.cutouts[0].corners[2].stations.extend(
        (family == Family::Plate).then(|| [station(0.0, 10.0), station(100.0, 20.0)]).into_iter().flatten(),
    );
    part.holes = vec![Hole::new(View::Front, 40.0, 45.0, 12.0), Hole::new(View::Plane(0), 200.0, 45.0, 12.0)];
    (part.holes[0].kind, part.holes[0].depth) = (HoleKind::Sink { angle: 90.0 }, 3.0);
    part.holes[1].slot = Some(Slot { width: 10.0, height: 0.0, angle: 0.0 });
    part.planes.push(FreePlane::new([
        Point3::new(0.0, 0.0, 100.0),
        Point3::new(1.0, 0.0, 100.0),
        Point3::new(0.0, 1.0, 100.0),
    ]));
    part.saw_cuts.push(SawCut::new(Point3::new(290.0, 0.0, 0.0), Vector3::new(1.0, 0.2, 0.0)));
    let kind = if family == Family::Plate { TraceKind::FlameCut } else { TraceKind::Powder };
    part.traces.push(Trace::new(View::Front, kind, square(150.0)[..2].to_vec()));
    part.cambers.push(Camber::new(View::Front, vec![Point2::new(150.0, 2.0)]));
    part.inscriptions.push(Inscription::default());
    part.tolerance = Some(LengthTolerance::default());
    part
}

static SAMPLES: LazyLock<Vec<(Part, Built)>> = LazyLock::new(|| {
    let mut options = steelkern::ReadOptions::default();
    let files = FILES.iter().map(|bytes| {
        options.thickness = bytes.ends_with(b"EOF\n").then_some(10.0);
        steelkern::read(bytes, &options).unwrap().part
    });
    let parts = files.chain([Family::Plate, Family::I, Family::RoundTube, Family::Special].map(busy));
    parts.map(|part| (part.clone(), build(&part, &BuildOptions::default()).unwrap())).collect()
});

fn sample(dice: &mut Dice) -> &'static (Part, Built) {
    &SAMPLES[dice.below(SAMPLES.len())]
}

fn spoilt(dice: &mut Dice, part: &Part) -> Part {
    let (mut part, view) = (part.clone(), View::Plane(dice.index()));
    dice.spoil(numbers::of_part(&mut part));
    let corners = part.outlines.iter_mut().chain(&mut part.cutouts).map(|outline| &mut outline.corners);
    let mut lists = corners.chain(part.traces.iter_mut().map(|trace| &mut trace.corners));
    match dice.below(16) {
        9 => lists.nth(dice.below(2)).into_iter().for_each(|corners| corners.truncate(dice.below(3))),
        10 => {
            part.stock.family =
                dice.pick(&[Family::C, Family::T, Family::RoundBar, Family::Special, Family::Plate])
        }
        11 => part.holes.iter_mut().for_each(|hole| hole.view = view),
        12 => {
            part.cutouts.iter_mut().chain(&mut part.outlines).take(1).for_each(|outline| outline.view = view)
        }
        13 => part.cambers.push(Camber::new(dice.pick(&[view, View::Top]), Vec::new())),
        14 => {
            let notch = Notch {
                preceding: dice.index(),
                at: Point2::origin(),
                radius: 1.0,
                kind: NotchKind::Drilled,
            };
            part.outlines.iter_mut().for_each(|outline| outline.notches.push(notch));
        }
        15 if let Some(FreeForm::WireEdm(program)) = &mut part.free_form => {
            program.steps.iter_mut().for_each(|step| step.cut = dice.index());
        }
        _ => {}
    }
    part
}

fn spoilt_shop(dice: &mut Dice) -> Shop {
    let mut shop = Shop::default();
    let Shop { drill, torch, limits, .. } = &mut shop;
    let mut all = vec![&mut drill.holder_radius, &mut drill.holder_gap, &mut torch.radius, &mut torch.gap];
    all.extend([
        &mut limits.ligament,
        &mut limits.ligament_ratio,
        &mut limits.corner_turn,
        &mut limits.mark_overhang,
    ]);
    all.extend([&mut limits.view_mismatch, &mut limits.fillet_clearance, &mut limits.slot_to_bend_ratio]);
    let ratios = [&mut limits.edge_distance_ratio, &mut limits.hole_spacing_ratio, &mut limits.corner_radius];
    all.extend(ratios.map(|ratio| ratio.insert(2.0)));
    dice.spoil(all);
    shop
}

fn export(dice: &mut Dice, part: &Part, built: &Built) {
    assert!(step::write(part, built).ends_with(b"END-ISO-10303-21;\n"));
    let _ = (built.marks(part), html::Model::new(part, built, "ST"));
    let _ =
        built.place(dice.pick(&[View::Front, View::Plane(9)]), &[Point2::new(dice.number(), dice.number())]);
    // A fine mesh of a large part takes long, and rightly.
    let tolerance = dice.pick(&[1.0, 1.0, 0.0, -1.0, f64::NAN, f64::INFINITY, f64::MAX]);
    if let Ok(mesh) = built.mesh(tolerance, true) {
        let other = &sample(dice).1.solid;
        let _ = (
            stl::write(&mesh),
            obj::write(part, &mesh),
            three_mf::write(part, &mesh),
            glb::write(part, other, &mesh),
        );
    }
    let _ = caq::write(part, &inspect::plan(part, built, &inspect::Options::default()).0);
}

fn machine(dice: &mut Dice, part: &Part, built: &Built) {
    let (mut mill, mut wire, mut diameter) = (MillOptions::new(6.0), WireOptions::default(), 0.25);
    mill.selection = dice.pick(&[Selection::Through, Selection::All, Selection::Outer]);
    dice.spoil(vec![&mut mill.diameter, &mut mill.step_down, &mut wire.max_taper, &mut diameter]);
    if let Ok(outlines) = toolpath::contours(part, built, mill.selection) {
        let _ = (gcode::motion_blocks("", &outlines), svg::outlines(&built.solid, &outlines));
    }
    if let Ok(milling) = toolpath::mill(built, &mill) {
        let _ =
            (gcode::milling("", &milling, &gcode::Speeds::default()), svg::milling(&built.solid, &milling));
    }
    if let Ok(mut program) = edm::Program::of(part, built, diameter) {
        dice.spoil(numbers::of_program(&mut program));
        let _ = (program.bounds(), stepnc::write(&program));
        if let Ok(path) = toolpath::wire(&program, built, &wire) {
            let _ = (gcode::wire(&program, &path), svg::wire(&built.solid, &path));
        }
    }
}

fn spoil_plan(dice: &mut Dice, plan: &mut inspect::Plan) {
    let elements = plan.elements.iter_mut().flat_map(|element| {
        element
            .origin
            .iter_mut()
            .chain(&mut element.vector)
            .chain(&mut element.second)
            .chain(element.sizes.iter_mut().flatten())
    });
    dice.spoil(
        elements.chain(plan.tolerances.iter_mut().flat_map(|tolerance| &mut tolerance.range)).collect(),
    );
    let (index, names): (_, Vec<String>) =
        (dice.index(), plan.elements.iter().map(|element| element.name.clone()).collect());
    let Some(element) = plan.elements.get_mut(dice.below(names.len())) else { return };
    match dice.below(8) {
        2 => element.set = Some(index),
        3 => {
            element.set = Some(0);
            plan.sets.insert(0, Set { name: "a".into(), parent: Some(index) });
        }
        4 => plan.tolerances.iter_mut().for_each(|tolerance| tolerance.limit = Limit::Coordinate(index)),
        5 => plan
            .alignments
            .iter_mut()
            .flat_map(|alignment| &mut alignment.references)
            .for_each(|reference| reference.1 = Some(index)),
        6 | 7 => {
            use Operation::*;
            let operation = dice.pick(&[
                Midpoint,
                MirrorMidpoint(index),
                Projection,
                Cut,
                Line,
                Plane,
                Circle,
                Angle,
                Corner,
                CornerOfNine,
            ]);
            let inputs = (0..dice.pick(&[0, 1, 2, 3, 9])).map(|_| dice.pick(&names)).collect();
            element.construction = Some(Construction { operation, inputs });
        }
        _ => {}
    }
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn any_part_is_built_or_refused(mut dice in dice()) {
        let (dice, mut options, mut k) = (&mut dice, BuildOptions::default(), 0.5);
        let original = &sample(dice).0;
        let part = spoilt(dice, original);
        if dice.below(4) == 3 {
            dice.spoil(vec![&mut options.snap, &mut options.kerf, &mut k, options.bend_radius.insert(2.0)]);
            (options.k_factor, options.roll) = (KFactor::Fixed(k), dice.below(3) == 2);
        }
        let _ = (problems(&part), dstv::write(&part), xnc::write(&part), dxf::write(&part));
        part.free_form.clone().map(Part::from);
        let report = check(&part, &options, &spoilt_shop(dice));
        let Some(built) = report.built else {
            prop_assert!(report.findings.iter().any(|finding| finding.severity == Severity::Error));
            return Ok(());
        };
        prop_assert!(built.solid.validate().is_ok() && built.mass_kg().is_normal() && built.mass_kg() > 0.0);
        export(dice, &part, &built);
    }

    #[test]
    fn a_part_with_any_solid_is_exported_or_refused(mut dice in dice()) {
        let dice = &mut dice;
        let (part, own) = sample(dice);
        let (part, mut built) = (spoilt(dice, part), if dice.below(2) == 0 { own } else { &sample(dice).1 }.clone());
        match dice.below(8) {
            6 => built.solid = sample(dice).1.solid.clone(),
            7 => built.solid = steelkern::Solid::default(),
            _ => {}
        }
        export(dice, &part, &built);
        machine(dice, &part, &built);
    }

    #[test]
    fn any_plan_is_judged_or_refused(mut dice in dice()) {
        let dice = &mut dice;
        let (part, built) = &SAMPLES[dice.below(5)];
        let mut plans = [(); 2].map(|()| inspect::plan(part, built, &inspect::Options::default()).0);
        plans.iter_mut().for_each(|plan| spoil_plan(dice, plan));
        let _ = (plans[0].problems(), plans[0].evaluated(), caq::read(&caq::write(part, &plans[0]).bytes, None));
        let method = dice.pick(&[None, Some(Method::ThreeTwoOne), Some(Method::Rps), Some(Method::BestFit)]);
        if let Ok(report) = inspect::compare(&plans[0], &plans[1], method) {
            let mut checks = report.outcomes.iter().flat_map(|outcome| &outcome.checks);
            prop_assert!(!report.passed() || checks.all(|check| check.deviation.is_some_and(f64::is_finite)));
        }
    }

    #[test]
    fn any_assembly_is_examined_or_refused(mut dice in dice()) {
        let (dice, mut options) = (&mut dice, ClashOptions::default());
        let mut instance = |model| Instance::new("a", model, Frame::WORLD.at(Point3::new(dice.number(), dice.number(), 3.0)));
        let mut instances = vec![instance(0), instance(1)];
        let mut models = vec![SAMPLES[dice.below(2)].clone(), SAMPLES[1].clone()];
        match dice.below(8) {
            5 => instances[0].model = dice.index(),
            6 => dice.spoil(numbers::of_frame(&mut instances[0].frame)),
            7 => models[0].0 = spoilt(dice, &SAMPLES[3].0),
            _ => options.clearance = dice.pick(&AWFUL),
        }
        dice.spoil(vec![&mut options.contact_tolerance, &mut options.hole_tolerance]);
        let assembly = Assembly::new(models, instances);
        prop_assert_eq!(step::write_assembly("", &assembly, &step::Options::default()).is_ok(), assembly.validate().is_ok());
        let _ = glb::write_assembly(&assembly, |built| built.mesh(1.0, false));
        if let Ok(finder) = ClashFinder::new(&assembly, &options) {
            let _ = (finder.clashes(), finder.examine([dice.index(), dice.index()]));
        }
    }
}
