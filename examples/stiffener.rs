//! Finds the least snipe with which a stiffener clears a beam's root fillets:
//! `cargo run --example stiffener`

use std::error::Error;
use steelkern::kernel::{Frame, Point3, Vector3};
use steelkern::part::assembly::{Assembly, ClashFinder, ClashOptions, Instance};
use steelkern::part::{Corner, Family, Outline, Stock, View};
use steelkern::{BuildOptions, Part};

fn main() -> Result<(), Box<dyn Error>> {
    let model = |part: Part| steelkern::build(&part, &BuildOptions::default()).map(|built| (part, built));
    let beam = model(Part::new(Stock::profile(Family::I, 1000.0, [300.0, 300.0, 19.0, 11.0, 27.0])))?;
    // Against the web, standing on the bottom flange.
    let seat = Frame::from_zx(Point3::new(500.0, 19.0, 155.5), -Vector3::x(), Vector3::z());
    for snipe in (5..=40).step_by(5).map(f64::from) {
        let corners =
            [(snipe, 0.0), (140.0, 0.0), (140.0, 262.0), (snipe, 262.0), (0.0, 262.0 - snipe), (0.0, snipe)];
        let mut stiffener = Part::new(Stock::plate(140.0, 262.0, 12.0));
        stiffener.outlines.push(Outline::new(View::Front, corners.map(|(x, y)| Corner::new(x, y)).into()));
        let instances = vec![Instance::new("beam", 0, Frame::WORLD), Instance::new("stiffener", 1, seat)];
        let assembly = Assembly::new(vec![beam.clone(), model(stiffener)?], instances);
        let clashes = ClashFinder::new(&assembly, &ClashOptions::default())?.clashes()?;
        println!("snipe {snipe:>2}: {:?}", clashes[0].kind);
        if !clashes[0].kind.is_collision() {
            break;
        }
    }
    Ok(())
}
