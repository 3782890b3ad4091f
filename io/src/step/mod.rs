//! STEP. [`read()`] takes the solids of AP203, AP214 and AP242. What is written is AP214 or AP242, in millimetres,
//! with analytic faces and shared edges.
//!
//! A product carries its part's mark, material and order, and the volume, area and centroid by which
//! a reader can check what it made of the shape. Each face has its
//! [`FaceName`](steelkern_part::inspect::FaceName).

mod assembly;
mod digits;
mod geometry;
mod pmi;
mod product;
mod properties;
mod read;
pub(crate) mod syntax;
mod topology;

pub use assembly::write_assembly;
pub use read::{Body, Model, Occurrence, SEWING_TOLERANCE, detect, read};
pub(crate) use read::{UniqueIds, is_step, sew_ifc_brep, sewing_diagnostics, sewing_tolerance};

use product::{Contexts, Product};
use steelkern_brep::Solid;
use steelkern_part::inspect::{self, face_names};
use steelkern_part::{Built, Diagnostic, Part};
use syntax::{Exchange, Id};

/// The application protocol that a file declares. The geometry is the same in each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Schema {
    /// ISO 10303-214, which every importer reads.
    #[default]
    Ap214,
    /// ISO 10303-242.
    Ap242,
}

/// How a file is written.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// The application protocol.
    pub schema: Schema,
    /// If given, a single part's file has the datums, dimensions and tolerances of this inspection plan, and is
    /// AP242 whatever `schema` is. The file of an assembly or of a bare solid has none.
    pub pmi: Option<inspect::Options>,
}

impl From<Schema> for Options {
    fn from(schema: Schema) -> Self {
        Self { schema, pmi: None }
    }
}

/// The AP214 file for a part: one product, with a solid for each piece. Its bytes depend on nothing else.
pub fn write(part: &Part, built: &Built) -> Vec<u8> {
    write_with(part, built, &Options::default())
}

/// As [`write()`], with a choice of schema.
pub fn write_with(part: &Part, built: &Built, options: &Options) -> Vec<u8> {
    if let Some(plan) = &options.pmi {
        return write_with_pmi(part, built, plan).bytes;
    }
    let mut file = Exchange::new(name_of(part), options.schema.identifier(), expected_bytes(&built.solid));
    let contexts = Contexts::write(&mut file, options.schema);
    write_part(&mut file, &contexts, name_of(part), part, built, &mut []);
    file.finish()
}

/// The AP242 file for a part with its inspection plan, and the warnings and notes on what that leaves out.
pub(crate) fn write_with_pmi(part: &Part, built: &Built, options: &inspect::Options) -> crate::Written {
    let (name, schema) = (name_of(part), Schema::Ap242);
    let mut file =
        Exchange::described(pmi::PRACTICE, name, schema.identifier(), expected_bytes(&built.solid));
    let (contexts, mut face_ids) =
        (Contexts::write(&mut file, schema), vec![None; built.solid.faces().len()]);
    let product = write_part(&mut file, &contexts, name, part, built, &mut face_ids);
    let diagnostics = pmi::write(&mut file, (&contexts, &product), &face_ids, (part, built), options);
    crate::Written { bytes: file.finish(), diagnostics }
}

/// The file for a solid that has no part: one product called `name`, whose faces have no names.
///
/// # Errors
/// If the solid is empty.
pub fn write_solid(name: &str, solid: &Solid, options: &Options) -> Result<Vec<u8>, Diagnostic> {
    crate::written::refuse_empty(solid)?;
    let name = if name.is_empty() { "solid" } else { name };
    let mut file = Exchange::new(name, options.schema.identifier(), expected_bytes(solid));
    let contexts = Contexts::write(&mut file, options.schema);
    write_bare_solid(&mut file, &contexts, name, name, solid);
    Ok(file.finish())
}

fn name_of(part: &Part) -> &str {
    Some(part.identity.mark()).filter(|mark| !mark.is_empty()).unwrap_or("part")
}

fn expected_bytes(solid: &Solid) -> usize {
    /// About what each edge adds to the file, with its part of the rest.
    const BYTES_PER_EDGE: usize = 450;
    4000 + BYTES_PER_EDGE * solid.edges().len()
}

fn write_bare_solid(
    file: &mut Exchange,
    contexts: &Contexts,
    id: &str,
    name: &str,
    solid: &Solid,
) -> Product {
    let shape = topology::write(file, solid, name, None, &mut []);
    let product = contexts.product(file, [id, name, ""], &shape);
    properties::write_validation(file, contexts, &product, &solid.mass_properties());
    product
}

fn write_part(
    file: &mut Exchange,
    contexts: &Contexts,
    id: &str,
    part: &Part,
    built: &Built,
    face_ids: &mut [Option<Id>],
) -> Product {
    let shape = topology::write(file, &built.solid, name_of(part), Some(&face_names(part, built)), face_ids);
    let product = contexts.product(file, [id, name_of(part), &properties::description(part)], &shape);
    properties::write_identity(file, &product, part);
    properties::write_validation(file, contexts, &product, &built.solid.mass_properties());
    product
}
