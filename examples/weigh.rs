//! Prints a parts list with weights: `cargo run --example weigh -- examples/frame/*.nc1`

use std::{env, error::Error, fs};
use steelkern::{BuildOptions, ReadOptions};

fn main() -> Result<(), Box<dyn Error>> {
    let mut total = 0.0;
    for path in env::args().skip(1) {
        let part = steelkern::read(&fs::read(&path)?, &ReadOptions::default())?.part;
        let each = steelkern::build(&part, &BuildOptions::default())?.mass_kg();
        total += each * f64::from(part.identity.quantity);
        println!(
            "{:>3} × {:<8} {:<12} {each:>8.2} kg",
            part.identity.quantity,
            part.identity.mark(),
            part.stock.name
        );
    }
    println!("{total:>36.2} kg");
    Ok(())
}
