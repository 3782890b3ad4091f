//! The time of each stage, and how it grows with size: `cargo bench`.

use divan::Bencher;
use std::f64::consts::TAU;
use steelkern::io::{dstv, step, stl};
use steelkern::kernel::{Frame, Point3, Vector3};
use steelkern::part::assembly::{Assembly, ClashFinder, ClashOptions, Instance};
use steelkern::part::{Corner, Family, Hole, Outline, Stock, View, check};
use steelkern::{BuildOptions, Built, Part, ReadOptions};

const SAMPLES: [&str; 5] =
    ["frame/base-plate", "frame/beam", "parts/coped-channel", "parts/mitred-tube", "parts/bent-bracket"];
const SIZES: [usize; 2] = [1000, 10_000];

fn main() {
    divan::main();
}

fn bytes(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/examples/{name}.nc1", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn solid(part: &Part) -> Built {
    steelkern::build(part, &BuildOptions::default()).unwrap()
}

fn sample(name: &str) -> (Part, Built) {
    let part = steelkern::read(&bytes(name), &ReadOptions::default()).unwrap().part;
    let built = solid(&part);
    (part, built)
}

#[divan::bench(args = SAMPLES)]
fn read(bencher: Bencher, name: &str) {
    let bytes = bytes(name);
    bencher.bench(|| steelkern::read(&bytes, &ReadOptions::default()).unwrap());
}

#[divan::bench(args = SAMPLES)]
fn build(bencher: Bencher, name: &str) {
    let (part, _) = sample(name);
    bencher.bench(|| solid(&part));
}

#[divan::bench(args = SAMPLES)]
fn validate(bencher: Bencher, name: &str) {
    let (_, built) = sample(name);
    bencher.bench(|| built.solid.validate().unwrap());
}

#[divan::bench(args = SAMPLES)]
fn mesh(bencher: Bencher, name: &str) {
    let (_, built) = sample(name);
    bencher.bench(|| built.mesh(0.05, false).unwrap());
}

#[divan::bench(args = SAMPLES)]
fn write_step(bencher: Bencher, name: &str) {
    let (part, built) = sample(name);
    bencher.bench(|| step::write(&part, &built));
}

#[divan::bench(args = SAMPLES)]
fn build_and_check(bencher: Bencher, name: &str) {
    let ((part, _), shop) = (sample(name), check::Shop::default());
    bencher.bench(|| check::check(&part, &BuildOptions::default(), &shop));
}

/// The file of a part with `count` holes or outline vertices.
fn large(kind: &str, count: usize) -> Vec<u8> {
    let holes = |rows: usize| {
        (0..count).map(move |i| {
            Hole::new(View::Front, 60.0 * (1 + i / rows) as f64, 60.0 * (1 + i % rows) as f64, 18.0)
        })
    };
    let rows = if kind == "beam" { 12 } else { count.isqrt() };
    let (length, height) = (60.0 * (count / rows + 2) as f64, 60.0 * (rows + 1) as f64);
    let mut part = match kind {
        "beam" => Part::new(Stock::profile(Family::I, length, [height, 300.0, 20.0, 12.0, 20.0])),
        _ => Part::new(Stock::plate(length, height, 10.0)),
    };
    if kind == "outline" {
        // A gear, whose teeth keep their size.
        let corner = |i: usize| {
            let (radius, (sin, cos)) =
                (count as f64 + if i % 4 < 2 { 0.0 } else { 8.0 }, (TAU * i as f64 / count as f64).sin_cos());
            Corner::new((radius * cos * 100.0).round() / 100.0, (radius * sin * 100.0).round() / 100.0)
        };
        part.outlines.push(Outline::new(View::Front, (0..count).map(corner).collect()));
    } else {
        part.holes.extend(holes(rows));
    }
    dstv::write(&part).unwrap().bytes
}

fn large_cases() -> impl Iterator<Item = (&'static str, usize)> {
    ["plate", "beam", "outline"].into_iter().flat_map(|kind| SIZES.map(|count| (kind, count)))
}

#[divan::bench(args = large_cases(), sample_count = 5)]
fn large_to_step_and_stl(bencher: Bencher, (kind, count): (&str, usize)) {
    let file = large(kind, count);
    bencher.bench(|| {
        let part = steelkern::read(&file, &ReadOptions::default()).unwrap().part;
        let built = solid(&part);
        (step::write(&part, &built), stl::write(&built.mesh(0.05, false).unwrap()))
    });
}

#[divan::bench(args = large_cases(), sample_count = 5)]
fn large_check(bencher: Bencher, (kind, count): (&str, usize)) {
    let (file, shop) = (large(kind, count), check::Shop::default());
    bencher.bench(|| {
        check::check(
            &steelkern::read(&file, &ReadOptions::default()).unwrap().part,
            &BuildOptions::default(),
            &shop,
        )
    });
}

/// Rows of columns, each with its base plate, a beam and two cleats.
#[divan::bench(args = SIZES, sample_count = 3)]
fn clash(bencher: Bencher, count: usize) {
    let (x, y, z) = (Vector3::x(), Vector3::y(), Vector3::z());
    let bay = [
        (0, [-200.0, -200.0, 0.0], x, y),
        (1, [-100.0, -100.0, 20.0], z, x),
        (2, [110.0, 60.0, 2700.0], x, z),
        (3, [100.0, 3.1, 2740.0], z, x),
        (3, [100.0, -3.1, 2900.0], -z, x),
    ];
    let instance = |i: usize| {
        let ((model, origin, x, y), place) = (bay[i % bay.len()], i / bay.len());
        let origin = Point3::from(origin)
            + Vector3::new(2210.0 * (place % 40) as f64, 3000.0 * (place / 40) as f64, 0.0);
        Instance::new(i.to_string(), model, Frame::from_xy(origin, x, y).unwrap())
    };
    let models = ["frame/base-plate", "frame/column", "frame/beam", "frame/cleat"].map(sample);
    let assembly = Assembly::new(models.into(), (0..count).map(instance).collect());
    bencher.bench(|| ClashFinder::new(&assembly, &ClashOptions::default()).unwrap().clashes().unwrap());
}
