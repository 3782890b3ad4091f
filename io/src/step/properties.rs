//! What a product says of its part besides the shape.

use super::product::{Contexts, Product};
use super::syntax::{Exchange, Id, Text, Token};
use steelkern_brep::MassProperties;
use steelkern_part::Part;

/// For importers that show a product's description, but none of its properties.
pub(super) fn description(part: &Part) -> String {
    const USUAL_LENGTH: usize = 80;
    let mut text = String::with_capacity(USUAL_LENGTH);
    for (label, value) in
        [("", &part.stock.name), ("", &part.identity.material), ("order ", &part.identity.order)]
    {
        if !value.is_empty() {
            text.extend([if text.is_empty() { "" } else { ", " }, label, value]);
        }
    }
    text
}

/// Gives `owner` a property, from its name and description, with one item in a named representation.
fn attach(file: &mut Exchange, owner: Id, context: Id, texts: [&str; 3], item: impl Token) -> Id {
    let ([name, description, representation], item) = (texts, file.add(item));
    let property = file.add(("PROPERTY_DEFINITION('", name, "','", description, "',", owner, ")"));
    let representation = file.add(("REPRESENTATION('", representation, "',(", item, "),", context, ")"));
    file.add(("PROPERTY_DEFINITION_REPRESENTATION(", property, ",", representation, ")"));
    property
}

pub(super) fn write_identity(file: &mut Exchange, product: &Product, part: &Part) {
    const ITEM: &str = "DESCRIPTIVE_REPRESENTATION_ITEM(";
    let (identity, Product { definition, context, .. }) = (&part.identity, *product);
    let attributes =
        [("order", &identity.order), ("drawing", &identity.drawing), ("profile", &part.stock.name)];
    for (name, value) in attributes.into_iter().filter(|(_, value)| !value.is_empty()) {
        let item = (ITEM, Text(name), ",", Text(value), ")");
        let property = attach(file, definition, context, [name, "user defined attribute", ""], item);
        let general = file.add(("GENERAL_PROPERTY('',", Text(name), ",$)"));
        file.add(("GENERAL_PROPERTY_ASSOCIATION('',$,", general, ",", property, ")"));
    }
    // Last, and even if empty: OpenCASCADE takes a product's last descriptive item for its material.
    let (texts, grade) = (["material property", "material name", "material name"], Text(&identity.material));
    attach(file, definition, context, texts, (ITEM, grade, ",", grade, ")"));
}

pub(super) fn write_validation(
    file: &mut Exchange,
    units: &Contexts,
    product: &Product,
    mass: &MassProperties,
) {
    let texts = |what| ["geometric validation property", what, what];
    let measures = [
        ("volume", "'volume measure',VOLUME_MEASURE(", mass.volume, units.cubic_millimetre),
        ("surface area", "'surface area measure',AREA_MEASURE(", mass.area, units.square_millimetre),
    ];
    for (what, head, value, unit) in measures {
        let item = ("MEASURE_REPRESENTATION_ITEM(", head, value, "),", unit, ")");
        attach(file, product.shape, product.context, texts(what), item);
    }
    let centre = ("CARTESIAN_POINT('centre point',", mass.centroid, ")");
    attach(file, product.shape, product.context, texts("centroid"), centre);
}
