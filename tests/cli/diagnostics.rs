//! What the user is told.

use crate::*;

#[test]
fn an_error_shows_its_place_its_cause_and_a_remedy() {
    let run = Shop::with(&[("a.nc1", &plate("BO\n  v 50 NaN 20"))]).run("info a.nc1");
    let expected = "\
error: `NaN` is not a number
  --> a.nc1:27:8
   |
27 |   v 50 NaN 20
   |        ^^^
   |
   = help: the exporter failed to compute this value; repair the part in the model and export it again

";
    assert_eq!((run.code, &*run.stdout, &*run.stderr), (1, "", expected));
}

#[test]
fn faults_of_syntax_and_of_geometry_are_reported_together() {
    let short_radius = "IK\n  v 100 100 5\n  150 100\n  150 150\n  100 100";
    let bow_tie = "AK\n  v 0 0\n  400 200\n  400 0\n  0 150\n  0 0";
    let run = Shop::with(&[("a.nc1", &plate(&format!("BO\n  v 50 ?\n{short_radius}\n{bow_tie}")))])
        .run("info a.nc1");
    assert_eq!(run.stderr.matches("error: ").count(), 3, "{}", run.stderr);
    ["a.nc1:27:", "a.nc1:29:", "cross"].iter().for_each(|words| assert_has(&run.stderr, words));
}

#[test]
fn nonsense_is_refused_for_every_format() {
    let shop = Shop::with(&[("a.nc1", &nc1("I", [900.0, 100.0, 100.0, 60.0, 6.0, 0.0], [0.0; 4], ""))]);
    for format in ["step", "xnc", "dxf"] {
        let run = shop.run(&format!("convert a.nc1 --to {format}"));
        assert_eq!(run.code, 1);
        assert_has(&run.stderr, "flange");
    }
}

#[test]
fn a_section_known_only_by_name_has_no_solid_but_converts_to_xnc() {
    let shop = Shop::with(&[("a.nc1", &nc1("SO", [900.0, 100.0, 50.0, 0.0, 0.0, 0.0], [0.0; 4], ""))]);
    assert_has(&shop.run("info a.nc1").stderr, "PR");
    shop.succeed("convert a.nc1 --to xnc");
}

#[test]
fn notes_are_counted_in_a_batch_and_shown_on_request() {
    let titled = format!("Title\n{}", plate(""));
    let shop = Shop::with(&[("in/a.nc1", &titled), ("in/b.nc1", &titled)]);
    let run = shop.succeed("convert in");
    assert_eq!(
        (&*run.stdout, &*run.stderr),
        ("2 of 2 parts converted, 2 notes not shown (see --verbose)\n", "")
    );
    assert_has(&shop.succeed("convert in --verbose").stderr, "note: the text above ST");
    assert_has(&shop.succeed("convert in/a.nc1").stderr, "note: the text above ST");
}

#[test]
fn a_file_cannot_steer_the_terminal_or_flood_it() {
    let run = Shop::with(&[("a.nc1", &plate(&format!("BO\n  \u{1b}[2J{}", "é".repeat(100_000))))])
        .run("info a.nc1");
    assert!(run.code == 1 && !run.stderr.contains('\u{1b}') && run.stderr.len() < 2000, "{}", run.stderr);
}

#[test]
fn a_mark_cannot_add_a_step_entity() {
    let mark = "x');&#10;#999999=CARTESIAN_POINT('',(0.,0.,0.));&#10;";
    let file = format!(
        r#"<NC-DATA><workpiece position="{mark}x"><plate thickness="5" width="9" length="9"/></workpiece></NC-DATA>"#
    );
    let shop = Shop::with(&[("a.xnc", &file)]);
    shop.succeed("convert a.xnc --to step,obj,dxf");
    // Doubled quotes within a string make an empty piece outside it, which does no harm here.
    let outside_strings: String = shop.text("a.step").split('\'').step_by(2).collect();
    assert!(!outside_strings.contains("#999999"));
    assert!(!shop.text("a.obj").contains("\n#999999"));
    assert_has(&shop.run("convert a.xnc --to nc1").stderr, "line break");
}
