//! Makes an end plate in code, checks it and prints its STEP file:
//! `cargo run --example end_plate > end-plate.step`

use std::{error::Error, io::Write};
use steelkern::part::{Hole, Stock, View};
use steelkern::{BuildOptions, Part, Shop};

fn main() -> Result<(), Box<dyn Error>> {
    let mut plate = Part::new(Stock::plate(300.0, 180.0, 15.0));
    plate.identity.position = "EP1".into();
    for x in [50.0, 150.0, 280.0] {
        plate.holes.extend([45.0, 135.0].map(|y| Hole::new(View::Front, x, y, 22.0)));
    }
    let options = BuildOptions::default();
    for finding in steelkern::check(&plate, &options, &Shop::default()).findings {
        eprintln!("{}: {}", finding.rule.id(), finding.message);
    }
    let built = steelkern::build(&plate, &options)?;
    Ok(std::io::stdout().write_all(&steelkern::io::step::write(&plate, &built))?)
}
