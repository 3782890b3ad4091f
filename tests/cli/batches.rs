//! Inputs, outputs and exit codes.

use crate::*;
use approx::assert_relative_eq;

#[test]
fn info_gives_the_closed_form_figures() {
    let shop = Shop::with(&[("a.nc1", &plate(PLATE_BLOCKS))]);
    let info = shop.info("a.nc1");
    assert_relative_eq!(info["volume_mm3"].as_f64().unwrap(), PLATE_VOLUME, max_relative = 1e-9);
    assert_relative_eq!(info["mass_kg"].as_f64().unwrap(), PLATE_VOLUME * 7.85e-6, max_relative = 1e-9);
    assert_relative_eq!(info["centroid_mm"][2].as_f64().unwrap(), 5.0, max_relative = 1e-9);
    assert_eq!((info["file"].as_str(), info["mark"].as_str()), (Some("a.nc1"), Some("P1")));
    assert_has(&shop.succeed("info a.nc1").stdout, "400.00 × 200.00 × 10.00 mm");
}

#[test]
fn folders_are_mirrored_and_parts_are_found_by_content() {
    let part = plate("");
    let files = [
        ("in/a.NC1", &*part),
        ("in/sub/b.txt", &part),
        ("in/list.txt", "a\nb"),
        ("in/._a.nc1", "?"),
        ("in/a.bak", &part),
    ];
    let shop = Shop::with(&files);
    assert_eq!(
        shop.succeed("convert in --to step,stl --out out").stdout,
        "2 of 2 parts converted, 2 other files skipped\n"
    );
    assert_eq!(shop.list("out"), ["a.step", "a.stl", "sub"]);
    assert_eq!(shop.list("out/sub"), ["b.step", "b.stl"]);
}

#[test]
fn an_output_folder_within_the_input_is_not_read_back() {
    let shop = Shop::with(&[("a.nc1", &plate(""))]);
    for _ in 0..2 {
        assert_eq!(shop.succeed("convert . --to xnc --out out").stdout, "1 of 1 part converted\n");
    }
}

#[test]
fn one_bad_file_does_not_stop_the_others_and_leaves_nothing() {
    let shop = Shop::with(&[("in/a.nc1", "junk"), ("in/b.nc1", &plate(""))]);
    let run = shop.run("convert in missing.nc1 --to step,dxf --out out");
    assert_eq!((run.code, &*run.stdout), (1, "1 of 3 parts converted, 2 failed\n"));
    assert_has(&run.stderr, "missing.nc1");
    assert_eq!(shop.list("out"), ["b.dxf", "b.step"]);
}

#[test]
fn an_earlier_output_of_a_failed_part_is_pointed_out() {
    let shop = Shop::with(&[("a.nc1", "junk"), ("a.step", "old")]);
    assert_has(&shop.run("convert a.nc1").stderr, "an earlier a.step is still there");
    assert_eq!(shop.text("a.step"), "old");
}

#[test]
fn a_failed_write_leaves_no_temporary_file() {
    let shop = Shop::with(&[("a.nc1", &plate("")), ("out/a.step/in-the-way", "")]);
    let run = shop.run("convert a.nc1 --to step,stl --out out");
    assert_eq!(run.code, 1);
    assert_has(&run.stderr, "cannot write");
    assert_eq!(shop.list("out"), ["a.step"]);
}

#[test]
fn two_inputs_with_one_output_both_fail() {
    let shop = Shop::with(&[("in/a.nc", &plate("")), ("in/a.nc1", &plate("")), ("in/b.nc1", &plate(""))]);
    let run = shop.run("convert in --out out");
    assert_eq!((run.code, run.stderr.matches("would both be written").count()), (1, 2));
    assert_eq!(shop.list("out"), ["b.step"]);
}

#[test]
fn an_input_is_never_overwritten() {
    let original = plate("");
    let shop = Shop::with(&[("in/a.nc1", &original)]);
    for arguments in
        ["in --to nc1", "in --to nc1 --out in", "in --to nc1 --out new/../in", "in/a.nc1 -o ./in/a.nc1"]
    {
        let run = shop.run(&format!("convert {arguments}"));
        assert_eq!(run.code, 1, "{arguments}");
        assert_has(&run.stderr, "would overwrite an input");
    }
    assert_eq!(shop.text("in/a.nc1"), original);
}

#[test]
fn the_number_of_jobs_changes_no_byte() {
    let files: Vec<_> =
        (10..30).map(|x| (format!("in/{x}.nc1"), plate(&format!("BO\n  v {x} 50 14\nZZ")))).collect();
    let shop = Shop::with(&files.iter().map(|(name, content)| (&**name, &**content)).collect::<Vec<_>>());
    let [one, four] = [1, 4].map(|jobs| {
        shop.succeed(&format!("convert in --to step,stl,obj,glb,3mf,nc1,xnc,dxf --out {jobs} --jobs {jobs}"))
    });
    assert_eq!(one.stderr, four.stderr);
    assert_eq!(shop.list("4").len(), 20 * 8);
    for name in shop.list("1") {
        assert!(shop.bytes(&format!("1/{name}")) == shop.bytes(&format!("4/{name}")), "{name}");
    }
    assert_eq!(
        shop.succeed("info in --json --jobs 1").stdout,
        shop.succeed("info in --json --jobs 4").stdout
    );
}

#[test]
fn wrong_usage_exits_with_2() {
    let shop = Shop::with(&[("a.nc1", &plate("")), ("b.nc1", &plate(""))]);
    for arguments in [
        "--to iges",
        "b.nc1 -o x.step",
        "-o x.unknown",
        "-o x.step --to stl",
        "--out b.nc1",
        "--jobs 0",
        "--tolerance NaN",
        "--k-factor 2",
        "--cambered",
        "--encoding klingon",
        "--header-order length,length",
    ] {
        assert_eq!(shop.run(&format!("convert a.nc1 {arguments}")).code, 2, "{arguments}");
    }
    assert_eq!(shop.list("."), ["a.nc1", "b.nc1"]);
}

#[test]
fn bending_flags_reach_the_solid() {
    let shop = Shop::with(&[("a.nc1", &plate("KA\n  200 0 200 200 90"))]);
    let volume = |flags: &str| shop.info(&format!("a.nc1 {flags}"))["volume_mm3"].as_f64().unwrap();
    assert_relative_eq!(shop.info("a.nc1 --flat")["size_mm"][2].as_f64().unwrap(), 10.0, max_relative = 1e-9);
    // The zone is laid out at radius r + K·t, but holds the steel of radius r + t/2.
    let gain = PI / 2.0 * (0.5 - 0.3) * 10.0;
    assert_relative_eq!(
        volume("--k-factor 0.3 --bend-radius 12"),
        (400.0 + gain) * 200.0 * 10.0,
        max_relative = 1e-9
    );
}
