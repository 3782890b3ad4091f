//! DSTV ASCII: its blocks, its dialects, and what is refused.

use crate::*;
use steelkern_kernel::{Point2, Point3};
use steelkern_part::{Bevel, Family, HoleKind, HoleQuality, Process, Reference, Slot, TextPlacement, View};

#[test]
fn reads_the_header_and_every_kind_of_hole() {
    let Parsed { part: beam, diagnostics, .. } = parsed(BEAM);
    assert_eq!(diagnostics, []);
    let stock = &beam.stock;
    assert_eq!((beam.identity.mark(), beam.identity.quantity, stock.family), ("B1", 3, Family::I));
    assert_eq!((stock.length, stock.saw_length, stock.mitres[1].web), (3200.5, Some(3210.0), 12.5));
    assert_eq!(
        [stock.height, stock.flange_width, stock.flange_thickness, stock.web_thickness],
        [240.0, 120.0, 9.8, 6.2]
    );

    let [round, slot, sink, _, thread, mark] = &beam.holes[..] else { panic!("{:?}", beam.holes) };
    assert_eq!((round.line.0, round.quality), (41, Some(HoleQuality::Forbidden(Process::Burn))));
    assert_eq!(
        (slot.slot, slot.reference),
        (Some(Slot { width: 25.0, height: 0.0, angle: 15.0 }), Reference::Axis)
    );
    assert_eq!((sink.view, sink.depth, sink.kind), (View::Top, 4.0, HoleKind::Sink { angle: 90.0 }));
    assert_eq!((thread.kind, mark.kind), (HoleKind::Thread { left_hand: false }, HoleKind::PunchMark));
    assert_eq!(
        (&*beam.inscriptions[0].text, beam.inscriptions[0].placement),
        ("B1/7", TextPlacement::WithPart)
    );
}

#[test]
fn a_notch_line_and_the_closing_point_are_no_corners() {
    let outline = &part(BEAM).outlines[0];
    assert_eq!((outline.corners.len(), outline.notches[0].preceding), (7, 5));
    assert_eq!(outline.corners[3].bevels, [Bevel { angle: 30.0, root: 2.0 }]);
}

#[test]
fn one_block_may_hold_several_contours() {
    let cutouts =
        part(plate("IK\n v 10 50 -5\n 20 50 -5\n 10 50\n 30 50 -5 0 0 45 3\n 40 50 -5\n 30 50\n 30 50"))
            .cutouts;
    assert_eq!(cutouts.iter().map(|cutout| cutout.corners.len()).collect::<Vec<_>>(), [2, 2]);
    assert_eq!(cutouts[1].corners[0].bevels, [Bevel { angle: 45.0, root: 3.0 }]);
}

#[test]
fn a_plane_number_may_be_defined_again() {
    let part =
        part(plate("E3\n 0 0 5\n 100 0 5\n 0 100 5\nB3\n 1u 2 8\nE3\n 0 0 9 100 0 9 0 100 9\nB3\n 3u 4 8"));
    assert_eq!(part.planes[1].points[2], Point3::new(0.0, 100.0, 9.0));
    assert_eq!(part.holes.iter().map(|hole| hole.view).collect::<Vec<_>>(), [View::Plane(0), View::Plane(1)]);
    assert_says(&errors(plate("B4\n 1 2 8")), 26, "plane 4 is not defined");
}

#[test]
fn reads_sections_cuts_and_bends() {
    let blocks = "PR\n + 0 0\n + 9 0\n + 0 9\n + 0 0\n - 1 2 1\n - 3 2 1\n - 1 2\nSC\n 1 2 3 4 5 -6\nKA\n 5 0 5 9 -90\n 7 0 7 9 30 4";
    let part = part(plate(blocks));
    assert_eq!(part.stock.section.iter().map(|contour| contour.inner).collect::<Vec<_>>(), [false, true]);
    assert_eq!(part.stock.section[1].corners[0].at, Point2::new(1.0, 2.0));
    assert_eq!(part.saw_cuts[0].normal.z, -6.0);
    assert_eq!(
        part.bends.iter().map(|bend| (bend.angle, bend.radius)).collect::<Vec<_>>(),
        [(-90.0, None), (30.0, Some(4.0))]
    );
}

#[test]
fn numbers_may_be_glued_or_have_exponents() {
    let hole = &part(plate("BO\nv1.5e2u-.5 +18.")).holes[0];
    assert_eq!((hole.at, hole.diameter), (Point2::new(150.0, -0.5), 18.0));
}

#[test]
fn unindented_fields_that_look_like_codes_are_fields() {
    let file = "ST\nEN\nA1\nBO\nP1\nS1\n1\nRO\nRO\n900\n60.3\n60.3\n4\n4\n0\n5.5\n0.2\n0\n0\n0\n0\nK2\nXY\nBO\nv 9 9 5\nEN";
    let part = part(file);
    assert_eq!((part.stock.family, part.identity.mark(), part.holes.len()), (Family::RoundTube, "P1", 1));
    assert_eq!(part.remarks.info_texts, ["K2", "XY"]);
}

fn rearranged(profile: &str, sizes: &str) -> String {
    format!(
        "ST\n  J\n  D\n  M7\n  900.00\n  2\n  {profile}\n  S355\n  {}\n  0.5\n  0\n  0\n  0\n  0\nEN\n",
        sizes.replace(' ', "\n  ")
    )
}

#[test]
fn a_header_without_a_code_gets_its_section_from_name_and_sizes() {
    for (profile, sizes, family) in [
        ("PLT12", "300 12 12 12 0 94.2", Family::Plate),
        ("HEA100", "96 100 8 5 12 16.7", Family::I),
        ("UPE120", "120 60 8 5 12 12.1", Family::U),
        ("L60*6", "60 60 6 6 8 5.42", Family::L),
        ("HSS4X4", "101.6 101.6 6.35 6.35 12.7 18.2", Family::RectangularTube),
        ("HSS4.000", "101.6 101.6 6.35 6.35 0 14.9", Family::RoundTube),
    ] {
        let parsed = parsed(rearranged(profile, sizes));
        assert_eq!((parsed.part.stock.family, parsed.part.stock.length), (family, 900.0), "{profile}");
        assert_says(&parsed.diagnostics, 7, "no profile code");
    }
    let unknown = rearranged("Z200", "200 70 2 2 4 0");
    assert_says(&errors(&unknown), 7, "does not tell the section");
    let mut options = ReadOptions::default();
    options.family = Some(Family::C);
    assert_eq!(steelkern_io::read(unknown.as_bytes(), &options).unwrap().part.stock.family, Family::C);
}

#[test]
fn a_stated_header_order_reads_what_is_not_recognised() {
    let file = "ST\n  PL8\n  8.00\n  M7\n  120.00\n  500.00\n  B\n  spare\nEN\n";
    assert!(errors(file)[0].help.as_ref().unwrap().contains("--header-order"));
    let mut options = ReadOptions::default();
    options.header_order = Some("profile,web-thickness,mark,height,length,code".parse().unwrap());
    let part = steelkern_io::read(file.as_bytes(), &options).unwrap().part;
    assert_eq!([part.stock.length, part.stock.height, part.stock.web_thickness], [500.0, 120.0, 8.0]);
    assert_eq!(part.remarks.info_texts, ["spare"]);
}

#[test]
fn a_comma_in_the_length_is_told_from_a_saw_length() {
    let lengths = |length: &str| {
        let stock = part(edited(&plate(""), "400.00", length)).stock;
        (stock.length, stock.saw_length)
    };
    assert_eq!(lengths("400,410"), (400.0, Some(410.0)));
    assert_eq!(lengths("400.5, 410"), (400.5, Some(410.0)));
    assert_eq!(lengths("400,5"), (400.5, None));
    assert_eq!(lengths("400,50,410,25"), (400.5, Some(410.25)));
    for ambiguous in ["1,400.00", "1,400", "1.400,50"] {
        assert_says(&errors(edited(&plate(""), "400.00", ambiguous)), 10, "may be one number");
    }
}

#[test]
fn every_fault_is_reported_with_its_line() {
    let file = edited(
        &plate(
            "BO\n v 1O0.00u 5 8\n v 5 NaN 8\n v 5 5\n v 5 5 -8\n v 1,200.00 5 8\n v 5000000 5 8\nAK\n v 0 0\n 9 0\n 9 9",
        ),
        "200.00\n",
        "-200.00\n",
    );
    let errors = errors(file);
    let expected = [
        (11, "height is negative"),
        (27, "letter `u`"),
        (28, "`NaN` is not a number"),
        (29, "needs 3 numbers"),
        (30, "diameter is negative"),
        (31, "ambiguous"),
        (32, "beyond the limit"),
        (36, "contour is open"),
    ];
    expected.into_iter().for_each(|(line, words)| assert_says(&errors, line, words));
    assert_eq!((errors.len(), errors[2].columns.clone()), (expected.len(), Some(5..8)));
}

#[test]
fn no_file_cut_short_passes_in_silence() {
    for end in (0..BEAM.rfind("EN").unwrap()).filter(|&end| BEAM.is_char_boundary(end)) {
        let diagnostics = match steelkern_io::read(&BEAM.as_bytes()[..end], &ReadOptions::default()) {
            Ok(parsed) => parsed.diagnostics,
            Err(rejected) => rejected.diagnostics,
        };
        assert!(
            diagnostics.iter().any(|diagnostic| diagnostic.severity >= Severity::Warning),
            "cut at {end}"
        );
    }
    let in_a_diameter = &BEAM[..BEAM.find("18.00").unwrap() + 1];
    assert_says(&errors(in_a_diameter), 41, "cut short");
}

#[test]
fn lost_lines_do_not_pass_in_silence() {
    assert_says(&parsed(edited(&plate(""), "  200.00\n", "")).diagnostics, 21, "is empty");
    assert_says(&errors(plate("  v 50.00u 50.00 18.00")), 26, "in no block");
    assert_says(&errors(plate("") + &plate("")), 28, "second part");
}

#[test]
fn a_short_header_with_a_numeric_grade_is_not_taken_for_a_rearranged_one() {
    let parsed = parsed(edited(&plate(""), "  1\n  P1\n  S235\n", "  P1\n  350\n"));
    assert_eq!((parsed.part.stock.length, &*parsed.part.identity.material), (400.0, "350"));
    assert_says(&parsed.diagnostics, 8, "8th line");
}

#[test]
fn an_unreadable_mark_is_kept_as_a_comment() {
    let parsed = parsed(plate("SI\n v here 0 10 P1"));
    assert_says(&parsed.diagnostics, 27, "kept as a comment");
    assert_eq!(parsed.part.remarks.comments, ["v here 0 10 P1"]);
}
