//! Output for quality control: STEP and the feature table.

mod step;

use steelkern_part::{BuildOptions, Built, Hole, Part, Stock, View, build};

/// A 400 × 200 × 10 plate with two holes of 20.
fn plate() -> Part {
    let mut part = Part::new(Stock::plate(400.0, 200.0, 10.0));
    (part.identity.position, part.identity.material) = ("P1".into(), "S355J2".into());
    part.identity.order = "J7".into();
    part.holes = vec![Hole::new(View::Front, 50.0, 60.0, 20.0), Hole::new(View::Front, 350.0, 140.0, 20.0)];
    part
}

fn built(part: &Part) -> Built {
    build(part, &BuildOptions::default()).unwrap()
}
