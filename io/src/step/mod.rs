//! STEP AP214 (ISO 10303-214), in millimetres, with analytic faces and shared edges.

mod bspline;
mod geometry;
mod product;
mod syntax;
mod topology;

use steelkern_part::{Built, Feature, Part};
use syntax::Exchange;

/// The file for a part: one product, with a solid for each piece. Its bytes depend on nothing else.
pub fn write(part: &Part, built: &Built) -> Vec<u8> {
    /// About what each edge adds to the file, with its share of the rest.
    const BYTES_PER_EDGE: usize = 700;
    let name = Some(part.identity.mark()).filter(|mark| !mark.is_empty()).unwrap_or("part");
    let mut file = Exchange::new(name, product::SCHEMA, 4096 + BYTES_PER_EDGE * built.solid.edges().len());
    let shape = topology::write(&mut file, &built.solid, name, |face| {
        Feature::of(built.solid[face].source).to_string()
    });
    product::write(&mut file, name, &part.stock.name, &shape);
    file.finish()
}
