//! Wire-EDM solids, their files and the wire's path.
//!
//! Every solid built here is also left as STEP in the folder `wire-edm` of Cargo's temporary
//! directory, for another kernel to check.

use crate::toolpaths::trace;
use crate::wireframes::{built, rectangle};
use crate::{Shop, assert_has, plate};
use approx::assert_relative_eq;
use std::f64::consts::PI;
use std::{fs, path::Path};
use steelkern::{
    Solid,
    brep::Locator,
    io::{gcode, step, stepnc},
    kernel::{Point3, Vector2},
    part::{
        edm::Program,
        toolpath::{self, WireOptions, Zone, ZoneKind},
    },
};

const DIE: &str = include_str!("../../examples/die.stepnc");
const PUNCH: &str = include_str!("../../examples/punch.stepnc");
/// The block's volume and height.
const BLOCK: f64 = 100.0 * 80.0 * DEPTH;
const DEPTH: f64 = 20.0;

/// A file about a block from (−50, −40, 0), with its features' frame on top.
struct File(Vec<String>);

impl File {
    fn new() -> Self {
        let start = [
            "CARTESIAN_POINT('',(-50.,-40.,0.))",
            "AXIS2_PLACEMENT_3D('',#1,$,$)",
            "BLOCK('',#2,100.,80.,20.)",
            "WORKPIECE('w',$,$,$,$,#3,())",
            "CARTESIAN_POINT('',(0.,0.,20.))",
            "AXIS2_PLACEMENT_3D('',#5,$,$)",
            "WIRE_TOOL('',$,0.25,$,$,())",
        ];
        Self(start.map(String::from).into())
    }

    fn add(&mut self, instance: impl Into<String>) -> String {
        self.0.push(instance.into());
        format!("#{}", self.0.len())
    }

    fn point(&mut self, (x, y): (f64, f64), z: f64) -> String {
        self.add(format!("CARTESIAN_POINT('',({x:?},{y:?},{z:?}))"))
    }

    fn polyline(&mut self, corners: &[(f64, f64)], z: f64) -> String {
        let points: Vec<String> = corners.iter().map(|&corner| self.point(corner, z)).collect();
        self.add(format!("POLYLINE('',({}))", points.join(",")))
    }

    /// A closed square about the origin, clockwise if it is an opening.
    fn square(&mut self, side: f64, z: f64, is_opening: bool) -> String {
        let [a, b, c, d] = rectangle(-side / 2.0, -side / 2.0, side, side);
        self.polyline(&if is_opening { [a, d, c, b, a] } else { [a, b, c, d, a] }, z)
    }

    fn circle(&mut self, centre: (f64, f64), z: f64, radius: f64) -> String {
        let centre = self.point(centre, z);
        let frame = self.add(format!("AXIS2_PLACEMENT_3D('',{centre},$,$)"));
        self.add(format!("CIRCLE('',{frame},{radius:?})"))
    }

    fn composite(&mut self, curves: &[String], is_opening: bool) -> String {
        let sense = if is_opening { "F" } else { "T" };
        let mut segments: Vec<String> = curves
            .iter()
            .map(|curve| self.add(format!("COMPOSITE_CURVE_SEGMENT($,.{sense}.,{curve})")))
            .collect();
        if is_opening {
            segments.reverse();
        }
        self.add(format!("COMPOSITE_CURVE('',({}),.F.)", segments.join(",")))
    }

    /// A square of 30 with rounded corners.
    fn rounded(&mut self, radius: f64, is_opening: bool) -> String {
        let mut curves = Vec::new();
        for (i, (x, y)) in [(1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (0.0, -1.0)].into_iter().enumerate() {
            let (at, flat) =
                (|out: f64, along: f64| (x * out - y * along, y * out + x * along), 15.0 - radius);
            curves.push(self.polyline(&[at(15.0, -flat), at(15.0, flat)], 0.0));
            let circle = self.circle(at(flat, flat), 0.0, radius);
            curves.push(self.add(format!(
                "TRIMMED_CURVE('',{circle},(PARAMETER_VALUE({}.)),(PARAMETER_VALUE({}.)),.T.,.PARAMETER.)",
                90 * i,
                90 * i + 90
            )));
        }
        self.composite(&curves, is_opening)
    }

    /// A path whose lower curve lies `shift` to the right.
    fn single(&mut self, curve: &str, shift: f64, transition: &str) -> String {
        self.add(format!(
            "GENERAL_SINGLE_PATH('',#4,(),#6,20.,{curve},{:?},{transition})",
            (shift / DEPTH).atan().to_degrees()
        ))
    }

    /// `rest` are the operation's approach and retract.
    fn step(&mut self, feature: &str, thread: (f64, f64), rest: &str) {
        let thread = self.point(thread, 0.0);
        let operation =
            self.add(format!("WIRE_EDM_MACHINING_OPERATION($,$,'',$,$,$,#7,$,$,0.15,{rest},{thread},$)"));
        self.add(format!("MACHINING_WORKINGSTEP('',$,{feature},{operation})"));
    }

    fn text(&self) -> String {
        let data: String =
            self.0.iter().enumerate().map(|(i, instance)| format!("#{}={instance};\n", i + 1)).collect();
        format!(
            "ISO-10303-21;\nHEADER;\nFILE_SCHEMA(('WIRE_EDM_SCHEMA'));\nENDSEC;\nDATA;\n{data}ENDSEC;\nEND-ISO-10303-21;\n"
        )
    }
}

fn one_cut(thread: (f64, f64), feature: impl FnOnce(&mut File) -> String) -> String {
    let mut file = File::new();
    let feature = feature(&mut file);
    file.step(&feature, thread, "$,$");
    file.text()
}

fn wire(text: &str) -> (Solid, String, Vec<Zone>) {
    let (part, built) = built(text);
    let program = Program::of(&part, &built, 0.25).unwrap();
    let path = toolpath::wire(&program, &built, &WireOptions::default()).unwrap();
    (built.solid, String::from_utf8(gcode::wire(&program, &path)).unwrap(), path.zones)
}

/// Checks the volume, also after writing the program and reading it again, and sweeps the wire along its path.
#[track_caller]
fn assert_cut(name: &str, text: &str, volume: f64) {
    let (part, first) = built(text);
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("wire-edm");
    fs::create_dir_all(&folder).unwrap();
    fs::write(folder.join(format!("{name}.step")), step::write(&part, &first)).unwrap();
    let written = stepnc::write(&Program::of(&part, &first, 0.25).unwrap()).unwrap();
    for solid in [&first.solid, &built(str::from_utf8(&written).unwrap()).1.solid] {
        assert!(
            (solid.mass_properties().volume / volume - 1.0).abs() < 1e-8,
            "{name}: {} is not {volume}",
            solid.mass_properties().volume
        );
    }
    let (solid, program, zones) = wire(text);
    assert!(zones.iter().all(|zone| zone.kind == ZoneKind::Narrow), "{name}: {zones:?}");
    let (locator, stands) = (Locator::new(&solid), trace(&program, 3.0));
    let (radius, bounds) = (if name == "die" { 0.048 } else { 0.12 }, locator.bounds());
    assert!(stands.len() > 10);
    for (lower, lean) in stands.iter().step_by(stands.len() / 100 + 1) {
        for (rise, turn) in [0.01, 0.5, 0.99]
            .into_iter()
            .flat_map(|rise| (0..5).map(move |i| (rise, f64::from(i) * 0.4 * PI)))
        {
            let at = lower.xy() + lean * rise + Vector2::new(turn.cos(), turn.sin()) * radius;
            assert!(
                !locator.contains(Point3::new(at.x, at.y, bounds.min.z + bounds.size().z * rise)),
                "{name}: the wire cuts at {at}"
            );
        }
    }
}

/// Under a section that is quadratic in the share of the depth.
fn simpson(area: impl Fn(f64) -> f64) -> f64 {
    DEPTH * (area(0.0) + 4.0 * area(0.5) + area(1.0)) / 6.0
}

fn rounded_area(side: f64, radius: f64) -> f64 {
    side * side - (4.0 - PI) * radius * radius
}

#[test]
fn each_transition_has_its_volume() {
    // The corner's radius on top, and at the bottom once the square has grown by 3 on every side.
    let cases = [
        ("CONICAL", 0.0, 3.0),
        ("CONICAL", 4.0, 7.0),
        ("CONSTANT_RADIUS", 4.0, 4.0),
        ("CONSTANT_RADIUS", 0.0, 0.0),
        ("SHARP", 0.0, 0.0),
        ("SHARP", 4.0, 7.0),
    ];
    for ((transition, top, bottom), is_opening) in
        cases.into_iter().flat_map(|case| [(case, true), (case, false)])
    {
        let text = one_cut(if is_opening { (0.0, 0.0) } else { (30.0, 0.0) }, |file| {
            let curve =
                if top == 0.0 { file.square(30.0, 0.0, is_opening) } else { file.rounded(top, is_opening) };
            file.single(&curve, if is_opening { -3.0 } else { 3.0 }, &format!(".{transition}."))
        });
        let inside = simpson(|share| rounded_area(30.0 + 6.0 * share, top + (bottom - top) * share));
        assert_cut(
            &format!("{transition}-{top}-{is_opening}"),
            &text,
            if is_opening { BLOCK - inside } else { inside },
        );
    }
}

#[test]
fn a_corner_that_runs_out_carries_on_sharp() {
    let inside = (simpson(|share| rounded_area(30.0 - 2.0 * share, 1.0 - share))
        + 3.0 * simpson(|share| (28.0 - 6.0 * share).powi(2)))
        / 4.0;
    for is_opening in [true, false] {
        let text = one_cut(if is_opening { (0.0, 0.0) } else { (30.0, 0.0) }, |file| {
            let curve = file.rounded(1.0, is_opening);
            file.single(&curve, if is_opening { 4.0 } else { -4.0 }, ".CONICAL.")
        });
        assert_cut(&format!("run-out-{is_opening}"), &text, if is_opening { BLOCK - inside } else { inside });
    }
}

#[test]
fn a_cone_meets_a_plane_in_a_sharp_corner() {
    let text = one_cut((30.0, 10.0), |file| {
        let (line, circle) =
            (file.polyline(&[(-20.0, 0.0), (20.0, 0.0)], 0.0), file.circle((0.0, 0.0), 0.0, 20.0));
        let arc = file.add(format!("TRIMMED_CURVE('',{circle},(0.),(180.),.T.,$)"));
        let curve = file.composite(&[line, arc], false);
        file.single(&curve, 3.0, ".SHARP.")
    });
    let area = |grown: f64| {
        let radius = 20.0 + grown;
        radius * radius * (-grown / radius).acos() + grown * (radius * radius - grown * grown).sqrt()
    };
    assert_cut(
        "half-round",
        &text,
        (0..50).map(|i| simpson(|share| area(3.0 * (f64::from(i) + share) / 50.0))).sum::<f64>() / 50.0,
    );
}

#[test]
fn twin_curves_are_joined_in_step() {
    let twisted = one_cut((0.0, 0.0), |file| {
        let (top, bottom) = (
            file.square(20.0, 0.0, true),
            file.polyline(&[(-14., -7.), (-7., 14.), (14., 7.), (7., -14.), (-14., -7.)], -DEPTH),
        );
        file.add(format!("GENERAL_TWIN_PATH('',#4,(),#6,$,{top},{bottom})"))
    });
    assert_cut(
        "twisted",
        &twisted,
        BLOCK - simpson(|share| 2.0 * ((10.0 + 4.0 * share).powi(2) + (10.0 - 3.0 * share).powi(2))),
    );
    let square_to_round = one_cut((30.0, 0.0), |file| {
        let (top, bottom) = (
            file.polyline(&[(15., 0.), (0., 15.), (-15., 0.), (0., -15.), (15., 0.)], 0.0),
            file.circle((0.0, 0.0), -DEPTH, 15.0),
        );
        file.add(format!("GENERAL_TWIN_PATH('',#4,(),#6,$,{top},{bottom})"))
    });
    // The mixed area of a chord and its quarter circle, joined in step, is 2r²/π.
    let mixed = 4.0 * 2.0 * 225.0 / PI;
    assert_cut("square-to-round", &square_to_round, DEPTH * (450.0 + mixed + 225.0 * PI) / 3.0);
}

#[test]
fn pockets_keep_their_islands_and_open_paths_cut_across() {
    let closed = one_cut((13.0, 0.0), |file| {
        let (outer, inner) = (file.square(40.0, 0.0, false), file.circle((0.0, 0.0), 0.0, 5.0));
        let (boundary, island) = (file.single(&outer, 2.0, "$"), file.single(&inner, 1.0, "$"));
        file.add(format!("GENERAL_PATH_CLOSED_POCKET('',#4,(),#6,20.,({island}),{boundary})"))
    });
    assert_cut(
        "closed-pocket",
        &closed,
        BLOCK - simpson(|share| (40.0 - 4.0 * share).powi(2) - PI * (5.0 + share).powi(2)),
    );
    let notch = [(-10.0, -40.0), (-10.0, -20.0), (10.0, -20.0), (10.0, -40.0)];
    for (name, kind) in [("open-pocket", 0), ("walled-pocket", 1), ("open-path", 2)] {
        let text = one_cut((0.0, -45.0), |file| {
            let curve = file.polyline(&notch, 0.0);
            let boundary = file.single(&curve, 2.0, ".SHARP.");
            let closure = (kind == 1).then(|| {
                let curve = file.polyline(&[notch[3], (10.0, -50.0), (-10.0, -50.0), notch[0]], 0.0);
                file.single(&curve, 0.0, "$")
            });
            if kind == 2 {
                boundary
            } else {
                file.add(format!(
                    "GENERAL_PATH_OPEN_POCKET('',#4,(),#6,20.,(),{boundary},{})",
                    closure.unwrap_or("$".into())
                ))
            }
        });
        assert_cut(name, &text, BLOCK - simpson(|share| (20.0 - 4.0 * share) * (20.0 - 2.0 * share)));
    }
    let across = one_cut((-55.0, 0.0), |file| {
        let points = [(-50.0, 0.0), (0.0, 30.0), (50.0, 0.0)].map(|point| file.point(point, 0.0)).join(",");
        let parabola = file.add(format!(
            "B_SPLINE_CURVE_WITH_KNOTS('',2,({points}),.UNSPECIFIED.,.F.,.F.,(3,3),(0.,1.),.UNSPECIFIED.)"
        ));
        file.single(&parabola, 0.0, "$")
    });
    assert_cut("parabola", &across, BLOCK / 2.0 - DEPTH * 1000.0);
}

#[test]
fn the_examples_of_the_standard_build() {
    assert_cut("die", DIE, 30.0 * (2800.0 - rounded_area(20.0, 1.0)));
    // Simpson's rule on three sections, whose areas are from dense polygons in NumPy.
    assert_cut("punch", PUNCH, 165064.9558);
    let (_, program, zones) = wire(DIE);
    assert!(zones.is_empty());
    for words in [
        "G00 X30. Y20. U0. V0.",
        "G01 X30. Y29.88",
        "G02 X39.88 Y29. I0. J-0.88",
        "G01 X29. Y29.88",
        "take out the slug",
    ] {
        assert_has(&program, words);
    }
}

#[test]
fn leads_and_strategies_are_followed_and_written_back() {
    let mut file = File::new();
    let square = file.square(30.0, 0.0, true);
    let (feature, way) =
        (file.single(&square, 0.0, "$"), file.polyline(&[(0.0, 0.0), (-5.0, 5.0), (0.0, 10.0)], 0.0));
    let path = file.add(format!("CUTTER_LOCATION_TRAJECTORY(.T.,.APPROACH.,$,$,$,$,{way},$,$)"));
    let (list, switch) = (file.add(format!("TOOLPATH_LIST(({path}))")), file.point((0.0, 12.0), 0.0));
    let (slow, fast) = (
        file.add("WIRE_EDM_TECHNOLOGY(1.E-5,.TCP.,$,.T.,())"),
        file.add("WIRE_EDM_TECHNOLOGY(5.E-5,.TCP.,$,$,())"),
    );
    let (along, arc) = (
        file.add(format!("ALONG_PATH_STRATEGY({slow},({switch}),{list})")),
        file.add("ARC_STRATEGY($,$,2.)"),
    );
    let [start, end, thread] = [(15.0, 0.0), (0.0, 15.0), (0.0, 0.0)].map(|point| file.point(point, 0.0));
    let back = file.add("BACKMOTION()");
    let operation = file.add(format!(r"WIRE_EDM_MACHINING_OPERATION($,$,'(M30)\X2\00E4\X0\',{back},$,{start},#7,{fast},$,0.5,{along},{arc},{thread},{end})"));
    file.add(format!("MACHINING_WORKINGSTEP('',$,{feature},{operation})"));
    let (_, program, zones) = wire(&file.text());
    let moves: Vec<&str> = program
        .lines()
        .filter(|line| line.contains(" G01") || line.contains(" G03"))
        .map(|line| line.split_once(' ').unwrap().1)
        .collect();
    let expected = [
        "X-5. Y5. U0. V0. F0.6",
        "X0. Y10.",
        "X0. Y12.",
        "X0. Y14.5 U0. V0. F3.",
        "X-14.5 Y14.5",
        "X-14.5 Y-14.5",
        "X14.5 Y-14.5",
        "X14.5 Y0.",
        "G03",
        "X0. Y0.",
    ];
    assert_eq!(moves.len(), expected.len(), "{program}");
    moves.iter().zip(expected).for_each(|(block, words)| assert_has(block, words));
    assert_has(&program, "[M30]_)");
    assert!(
        zones.len() == 4
            && zones.iter().all(|zone| (zone.measured - 0.5 * (2_f64.sqrt() - 1.0)).abs() < 1e-6),
        "{zones:?}"
    );
    let program = |text: &str| {
        let (part, built) = built(text);
        Program::of(&part, &built, 0.25).unwrap()
    };
    for text in [&file.text(), DIE] {
        let again = program(str::from_utf8(&stepnc::write(&program(text)).unwrap()).unwrap());
        assert_eq!((again.steps, again.material), (program(text).steps, program(text).material));
    }
}

#[test]
fn a_path_that_would_spoil_the_part_is_refused() {
    let opening = |shift: f64, thread| {
        one_cut(thread, |file| {
            let square = file.square(30.0, 0.0, true);
            file.single(&square, shift, "$")
        })
    };
    let hooked = one_cut((0.0, 0.0), |file| {
        let curve = file.polyline(
            &[
                (-5., -5.),
                (-5., 5.),
                (25., 5.),
                (25., -5.),
                (15., -5.),
                (15., 4.8),
                (5., 4.8),
                (5., -5.),
                (-5., -5.),
            ],
            0.0,
        );
        file.single(&curve, 0.0, "$")
    });
    let shop = Shop::with(&[
        ("steep", &opening(-10.0, (0.0, 0.0))),
        ("solid", &opening(0.0, (30.0, 0.0))),
        ("neck", &hooked),
    ]);
    for (name, words) in [
        ("steep", "leans 35.26°, past the machine's limit of 30°"),
        ("solid", "cut the part during the approach"),
        ("neck", "cut the part during the cut"),
    ] {
        let run = shop.run(&format!("toolpath {name} -o out.ngc --svg {name}.svg"));
        assert_has(&run.stderr, words);
        assert!(
            run.code == 1 && !shop.path("out.ngc").exists() && shop.path(&format!("{name}.svg")).exists()
        );
    }
    assert_has(&shop.succeed("toolpath steep --max-taper 40").stderr, "tighter than the wire");
    assert!(wire(&DIE.replace(",0.06,", ",0.01,")).2.iter().map(|zone| zone.kind).eq([ZoneKind::Undersize]));
}

#[test]
fn a_bevelled_plate_becomes_a_program() {
    let blocks = |root: f64| {
        format!("AK\n  v 0 0 0 20 {root}\n  400 0 0 -15 10\n  400 200\n  0 200\n  0 0\nBO\n  v 50 60 20")
    };
    let [a, b] = [20_f64, 15.0].map(|angle| 10.0 * angle.to_radians().tan());
    let volume = simpson(|share| (200.0 - a * share) * (400.0 - b * (1.0 - share)) - 100.0 * PI) / 2.0;
    assert_cut("plate", &plate(&blocks(0.0)), volume);
    let shop = Shop::with(&[("p.nc1", &plate(&blocks(0.0))), ("land.nc1", &plate(&blocks(3.0)))]);
    shop.succeed("convert p.nc1 --to stepnc");
    assert_relative_eq!(shop.info("p.stepnc")["volume_mm3"].as_f64().unwrap(), volume, max_relative = 1e-9);
    assert_has(&shop.run("convert land.nc1 --to stepnc").stderr, "a wire cannot cut the face");
}

#[test]
fn tangents_spoilt_by_rounding_leave_the_track_whole() {
    let mut text = String::new();
    for quarter in 0..4 {
        let (sin, cos) = (0.5 + f64::from(quarter) * PI / 2.0).sin_cos();
        let at = |x: f64, y: f64, z: f64| format!("{:.3},{:.3},{z}", x * cos - y * sin, x * sin + y * cos);
        for (z, reach) in [(0.0, 30.0), (20.0, 27.0)] {
            let corner = at(reach, 20.0, z);
            text += &format!(
                "Line,{},{corner}\nArcc,{corner},{},{}\n",
                at(reach, -20.0, z),
                at(20.0, reach, z),
                at(20.0, 20.0, z)
            );
        }
    }
    let (_, program, zones) = wire(&text);
    assert_eq!(zones, []);
    let stands = trace(&program, 1.0);
    let length: f64 = stands.windows(2).map(|pair| (pair[1].0 - pair[0].0).norm()).sum();
    assert!(length > 160.0 + 20.0 * PI);
}

#[test]
fn damaged_files_are_refused_by_line() {
    let cases = [
        (DIE.replace("('',(#7,#8))", "('',(#7,#999))"), "#999, which is not defined"),
        (DIE[..DIE.len() / 2].to_string(), "but found"),
        (DIE.replace("(20.0,1.0,0.0)", "(21.0,1.0,0.0)"), "off its curve"),
        (DIE.replace("GENERAL_SINGLE_PATH", "ROUND_HOLE"), "is not a wire-EDM feature"),
        (
            one_cut((0.0, 0.0), |file| {
                let curve = file.polyline(&[(0., 0.), (9., 0.)], 0.0);
                file.single(&curve, 0.0, "$")
            }),
            "ends inside the workpiece",
        ),
        (
            one_cut((0.0, 0.0), |file| {
                let curve = file.square(10.0, 0.0, true);
                file.single(&curve, 8.0, "$")
            }),
            "close up",
        ),
    ];
    for (text, words) in cases {
        let run = Shop::with(&[("bad.stepnc", &text)]).run("info bad.stepnc");
        assert_has(&run.stderr, words);
        assert_has(&run.stderr, "bad.stepnc:");
    }
}
