//! Nothing is lost from either format to the other.

use crate::*;
use proptest::{collection::vec, option, prelude::*, sample::select, test_runner::RngSeed};
use steelkern_io::{dstv, xnc};
use steelkern_kernel::{Point2, Point3};
use steelkern_part::*;

/// More than ASCII has numbers for.
const PLANES: usize = 12;

fn number() -> impl Strategy<Value = f64> {
    prop_oneof![Just(0.0), (-99_999..99_999).prop_map(|n| f64::from(n) / 100.0), -1e4..1e4]
}

fn size() -> impl Strategy<Value = f64> {
    number().prop_map(f64::abs)
}

fn slant() -> impl Strategy<Value = f64> {
    prop_oneof![-89.0..-1.0, 1.0..89.0]
}

fn point() -> impl Strategy<Value = Point2> {
    [number(), number()].prop_map(Point2::from)
}

fn point3() -> impl Strategy<Value = Point3> {
    [number(), number(), number()].prop_map(Point3::from)
}

/// Texts that try to pass for syntax.
fn text() -> impl Strategy<Value = String> {
    let pieces = [
        "BO",
        "EN",
        "ST",
        "RO",
        "E1",
        "r",
        "12.5",
        " ",
        "v 1.0 2.0 3.0",
        "\"/><hl>",
        "&amp;",
        "Ø",
        "Ж",
        "\t",
        ":",
        "x**",
    ];
    vec(select(pieces.to_vec()), 0..4).prop_map(|pieces| pieces.concat().trim().to_owned())
}

fn comments() -> impl Strategy<Value = Vec<String>> {
    let lookalikes = [
        "DSTV-NC-VERSION-8-AUSSENRADIUS=5",
        "STEELKERN-ATTRIBUTE=depth=3",
        "STEELKERN-COMMENT=x",
        "STEELKERN-BLOCK=ZZ",
        "** x",
    ];
    vec(prop_oneof![text(), select(lookalikes.to_vec()).prop_map(String::from)], 0..2)
}

fn view() -> impl Strategy<Value = View> {
    prop_oneof![
        select(vec![View::Front, View::Top, View::Bottom, View::Rear]),
        (0..PLANES).prop_map(View::Plane)
    ]
}

fn reference() -> impl Strategy<Value = Reference> {
    select(vec![Reference::Top, Reference::Axis, Reference::Bottom])
}

/// Corners whose x rises, so that none repeats the first.
fn corners(most_bevels: usize) -> impl Strategy<Value = Vec<Corner>> {
    let bevel = (slant(), number()).prop_map(|(angle, root)| Bevel { angle, root });
    vec((point(), number(), reference(), vec(bevel, 0..=most_bevels)), 2..6).prop_map(|corners| {
        let corner = |(index, (at, radius, reference, bevels)): (usize, (Point2, _, _, _))| {
            let mut corner = Corner::new(at.x + 3e4 * index as f64, at.y).with_radius(radius);
            (corner.reference, corner.bevels) = (reference, bevels);
            corner
        };
        corners.into_iter().enumerate().map(corner).collect()
    })
}

prop_compose! {
    fn outline()(view in view(), corners in corners(3), comments in comments(),
        notch in option::of((0..4usize, point(), number(), select(vec![NotchKind::Tangential, NotchKind::Drilled]))),
    ) -> Outline {
        let mut outline = Outline::new(view, corners);
        outline.notches.extend(notch.map(|(preceding, at, radius, kind)| Notch { preceding, at, radius, kind }));
        outline.comments = comments;
        outline
    }
}

prop_compose! {
    fn hole()(view in view(), at in point(), diameter in 1.0..90.0, depth in size(), reference in reference(),
        kind in select(vec![HoleKind::Plain, HoleKind::Sink { angle: 0.0 }, HoleKind::Sink { angle: 90.0 },
            HoleKind::Thread { left_hand: true }, HoleKind::Thread { left_hand: false }, HoleKind::PunchMark]),
        slot in option::of((1.0..90.0, size(), number())), comments in comments(),
        quality in option::of((any::<bool>(), select(vec![Process::Drill, Process::Burn, Process::Punch]))),
    ) -> Hole {
        let mut hole = Hole::new(view, at.x, at.y, diameter);
        (hole.depth, hole.kind, hole.reference, hole.comments) = (depth, kind, reference, comments);
        hole.slot = slot.filter(|_| kind != HoleKind::Sink { angle: 90.0 }).map(|(width, height, angle)| Slot { width, height, angle });
        hole.quality = quality.map(|(must, how)| if must { HoleQuality::Required(how) } else { HoleQuality::Forbidden(how) });
        hole
    }
}

prop_compose! {
    fn inscription()(view in view(), at in point(), angle in number(), height in size(), text in text(),
        placement in select(vec![TextPlacement::Fixed, TextPlacement::WithPart, TextPlacement::Mandatory]),
        reference in reference(), comments in comments(),
    ) -> Inscription {
        let mut mark = Inscription::default();
        (mark.view, mark.at, mark.angle, mark.height, mark.text) = (view, at, angle, height, text);
        (mark.placement, mark.reference, mark.comments) = (placement, reference, comments);
        mark
    }
}

prop_compose! {
    fn trace()(view in view(), kind in select(vec![TraceKind::Powder, TraceKind::Punch]), corners in corners(0), comments in comments()) -> Trace {
        let mut trace = Trace::new(view, kind, corners);
        trace.comments = comments;
        trace
    }
}

prop_compose! {
    fn stock()(code in select(vec!["B", "I", "U", "C", "L", "T", "M", "RO", "RU", "SO"]), name in text(), length in size(),
        sizes in [size(), size(), size(), size(), size()], extras in [option::of(size()), option::of(size())],
        units in [size(), size()], mitres in [slant(), slant(), slant(), slant()], section in vec((any::<bool>(), corners(0)), 0..3),
    ) -> Stock {
        let mut stock = Stock::profile(dstv::family_of_code(code).unwrap(), length, sizes);
        [stock.saw_length, stock.outer_radius] = extras;
        [stock.unit_weight, stock.unit_paint_area] = units;
        stock.name = name;
        stock.mitres = [Mitre { web: mitres[0], flange: mitres[1] }, Mitre { web: mitres[2], flange: mitres[3] }];
        for (inner, mut corners) in section {
            corners.iter_mut().for_each(|corner| corner.reference = Reference::default());
            stock.section.push(SectionContour::new(inner, corners));
        }
        stock
    }
}

prop_compose! {
    fn remarks()(comments in comments(), texts in vec(text(), 0..6), creator in [text(), text(), text(), text()],
        field in option::of(select(vec![NumberField::PartNumber, NumberField::Position])),
        scope in option::of(select(vec![NumberScope::Order, NumberScope::Drawing])),
        values in vec(text(), 0..7), unknown in vec(vec(text().prop_map(|text| text + "."), 0..3), 0..2),
    ) -> Remarks {
        let mut remarks = Remarks::default();
        let [system, release, company, user] = creator;
        (remarks.comments, remarks.info_texts) = (comments, [texts, vec!["last".into()]].concat());
        (remarks.number_field, remarks.number_scope) = (field, scope);
        let creator = &mut remarks.creator;
        (creator.system, creator.release, creator.company, creator.user) = (system, release, company, user);
        let labels = ["OBJEKT", "OBJEKT", "GRUNDANSTRICH", "DECKANSTRICH", "GEPRÜFT AM", "Gate"];
        remarks.information = labels.into_iter().zip(values).map(|(label, value)| Information { label: label.into(), value }).collect();
        remarks.unknown_blocks = unknown.into_iter().map(|lines| UnknownBlock { code: "ZZ".into(), lines }).collect();
        remarks
    }
}

prop_compose! {
    fn any_part()(stock in stock(), remarks in remarks(), names in [text(), text(), text(), text(), text()], quantity in 0..999u32,
        outlines in [vec(outline(), 0..3), vec(outline(), 0..3)], holes in vec(hole(), 0..8),
        marks in (vec(inscription(), 0..3), vec(trace(), 0..3)), planes in vec([point3(), point3(), point3()], PLANES),
        cuts in vec((point3(), point3(), comments()), 0..2), bends in vec(([point(), point()], slant(), option::of(size()), comments()), 0..3),
        allowances in (vec(point(), 0..3), option::of((number(), number()))),
    ) -> Part {
        let mut part = Part::new(stock);
        let identity = &mut part.identity;
        [identity.order, identity.drawing, identity.part_number, identity.position, identity.material] = names;
        (identity.quantity, part.remarks, part.holes) = (quantity, remarks, holes);
        [part.outlines, part.cutouts] = outlines;
        (part.inscriptions, part.traces) = marks;
        part.planes = planes.into_iter().map(FreePlane::new).collect();
        for (point, normal, comments) in cuts {
            part.saw_cuts.push_mut(SawCut::new(point, normal.coords)).comments = comments;
        }
        for (points, angle, radius, comments) in bends {
            part.bends.push_mut(Bend::new(points, angle, radius)).comments = comments;
        }
        part.cambers.extend((!allowances.0.is_empty()).then(|| Camber::new(View::Top, allowances.0)));
        part.tolerance = allowances.1.map(|(max, min)| LengthTolerance { max, min });
        part.outlines.sort_by_key(|outline| outline.view);
        part.cutouts.sort_by_key(|outline| outline.view);
        part.holes.sort_by_key(|hole| hole.view);
        part.inscriptions.sort_by_key(|inscription| inscription.view);
        part.traces.sort_by_key(|trace| trace.view);
        part
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 300, rng_seed: RngSeed::Fixed(4), failure_persistence: None, ..Default::default() })]

    #[test]
    fn any_part_survives_both_formats(original in any_part()) {
        let ascii = dstv::write(&original).unwrap().bytes;
        prop_assert_eq!(&part(&ascii), &original);
        let from_xml = part(xnc::write(&part(&ascii)).unwrap().bytes);
        prop_assert_eq!(&from_xml, &original);
        prop_assert_eq!(dstv::write(&from_xml).unwrap().bytes, ascii);
    }
}

#[test]
fn a_line_break_in_a_text_cannot_add_a_block() {
    let attack = "A\nBO\n  v 9.00 9.00 30.00";
    let mut beam = part(BEAM);
    beam.remarks.comments = vec![attack.into()];
    assert_eq!(part(dstv::write(&beam).unwrap().bytes).holes, beam.holes);

    beam.inscriptions[0].text = attack.into();
    assert_says(&[dstv::write(&beam).unwrap_err()], 49, "line break");
    let from_xml = part(xnc::write(&beam).unwrap().bytes);
    assert_eq!((from_xml.inscriptions, from_xml.holes), (beam.inscriptions, beam.holes));
}
