//! Several parts, placed, in one file.

use super::geometry::Geometry;
use super::product::{Contexts, Shape};
use super::syntax::{Exchange, Text};
use super::{Options, expected_bytes, name_of, write_part};
use crate::log::quoted;
use rustc_hash::FxHashSet;
use steelkern_kernel::Frame;
use steelkern_kernel::tolerance::{COINCIDENT, MAX_GAP};
use steelkern_part::{Built, Diagnostic, Part, SourceLine};

/// One use of a part in an assembly.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Instance {
    /// Its name.
    pub id: String,
    /// Which of the assembly's models it is.
    pub model: usize,
    /// Where the model's origin and axes go.
    pub frame: Frame,
}

impl Instance {
    /// The model at place `model`, moved to `frame`.
    pub fn new(id: impl Into<String>, model: usize, frame: Frame) -> Self {
        Self { id: id.into(), model, frame }
    }

    fn fault(&self, models: usize) -> Option<Diagnostic> {
        let Frame { origin, x, y, z } = self.frame;
        let misses = [x.norm() - 1.0, y.norm() - 1.0, x.dot(&y), (x.cross(&y) - z).norm()];
        let is_rigid =
            misses.iter().all(|miss| miss.abs() <= MAX_GAP) && origin.iter().all(|c| c.is_finite());
        let cause = match (self.model < models, is_rigid) {
            (false, _) => "refers to a model that is not there",
            (_, false) => "is scaled, skewed or mirrored, but STEP places a part only by a rigid motion",
            _ => return None,
        };
        Some(Diagnostic::error(SourceLine::default(), format!("the instance {} {cause}", quoted(&self.id))))
    }
}

/// The file for an assembly called `name`: one product for each of `models` that is used, placed
/// once for each of its `instances`.
///
/// # Errors
/// If there is no instance, or one names no model or has a frame that is no rigid motion.
pub fn write_assembly(
    name: &str,
    models: &[(&Part, &Built)],
    instances: &[Instance],
    options: &Options,
) -> Result<Vec<u8>, Diagnostic> {
    if instances.is_empty() {
        return Err(Diagnostic::error(SourceLine::default(), "the assembly has no parts"));
    }
    if let Some(fault) = instances.iter().find_map(|instance| instance.fault(models.len())) {
        return Err(fault);
    }
    let name = if name.is_empty() { "assembly" } else { name };
    let capacity = models.iter().map(|(_, built)| expected_bytes(built)).sum();
    let mut file = Exchange::new(name, options.schema.identifier(), capacity);
    let (contexts, mut geometry) = (Contexts::write(&mut file, options.schema), Geometry::default());

    let frames = [&Frame::WORLD].into_iter().chain(instances.iter().map(|instance| &instance.frame));
    let items = frames.map(|frame| geometry.placement(&mut file, frame)).collect();
    let shape = Shape { entity: "SHAPE_REPRESENTATION", items, uncertainty: 10.0 * COINCIDENT };
    let whole = contexts.product(&mut file, [name, name, ""], &shape);

    let (mut products, mut ids) = (vec![None; models.len()], FxHashSet::from_iter([name.to_owned()]));
    for (instance, &placement) in instances.iter().zip(&shape.items[1..]) {
        let component = *products[instance.model].get_or_insert_with(|| {
            let (part, built) = models[instance.model];
            write_part(&mut file, &contexts, &unused(name_of(part), &mut ids), part, built)
        });
        let id = Text(&instance.id);
        let ends = (whole.definition, ",", component.definition);
        let usage = file.add(("NEXT_ASSEMBLY_USAGE_OCCURRENCE(", id, ",", id, ",'',", ends, ",$)"));
        let usage_shape = file.add(("PRODUCT_DEFINITION_SHAPE('','',", usage, ")"));
        let motion = file.add(("ITEM_DEFINED_TRANSFORMATION('','',", component.origin, ",", placement, ")"));
        let relation = file.add((
            ("(REPRESENTATION_RELATIONSHIP('','',", component.representation, ",", whole.representation, ")"),
            ("REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION(", motion, ")"),
            "SHAPE_REPRESENTATION_RELATIONSHIP())",
        ));
        file.add(("CONTEXT_DEPENDENT_SHAPE_REPRESENTATION(", relation, ",", usage_shape, ")"));
    }
    Ok(file.finish())
}

/// Some importers take products with one id for the same product, so different parts with one mark
/// are numbered.
fn unused(mark: &str, taken: &mut FxHashSet<String>) -> String {
    let (mut id, mut count) = (mark.to_owned(), 1);
    while !taken.insert(id.clone()) {
        count += 1;
        id = format!("{mark} ({count})");
    }
    id
}
