//! The product structure through which readers find a shape.

use super::syntax::{Exchange, Fine, Text};
use super::topology::Shape;

pub(super) const SCHEMA: &str = "AUTOMOTIVE_DESIGN { 1 0 10303 214 1 1 1 1 }";

pub(super) fn write(file: &mut Exchange, name: &str, description: &str, shape: &Shape) {
    let length = file.add("(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.))");
    let angle = file.add("(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.))");
    let solid_angle = file.add("(NAMED_UNIT(*)SI_UNIT($,.STERADIAN.)SOLID_ANGLE_UNIT())");
    let measure = ("UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE(", Fine(shape.uncertainty), "),", length);
    let uncertainty = file.add((measure, ",'distance_accuracy_value','')"));
    let context = file.add((
        ("(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT((", uncertainty, "))"),
        (
            "GLOBAL_UNIT_ASSIGNED_CONTEXT(",
            &[length, angle, solid_angle][..],
            ")REPRESENTATION_CONTEXT('','3D'))",
        ),
    ));
    let representation = file.add((
        "ADVANCED_BREP_SHAPE_REPRESENTATION(",
        Text(name),
        ",",
        &shape.items[..],
        ",",
        context,
        ")",
    ));

    let application = file.add("APPLICATION_CONTEXT('core data for automotive mechanical design processes')");
    file.add((
        "APPLICATION_PROTOCOL_DEFINITION('international standard','automotive_design',2000,",
        application,
        ")",
    ));
    let discipline = file.add(("PRODUCT_CONTEXT('',", application, ",'mechanical')"));
    let product =
        file.add(("PRODUCT(", Text(name), ",", Text(name), ",", Text(description), ",(", discipline, "))"));
    file.add(("PRODUCT_RELATED_PRODUCT_CATEGORY('part',$,(", product, "))"));
    let formation = file.add(("PRODUCT_DEFINITION_FORMATION('','',", product, ")"));
    let stage = file.add(("PRODUCT_DEFINITION_CONTEXT('part definition',", application, ",'design')"));
    let definition = file.add(("PRODUCT_DEFINITION('design','',", formation, ",", stage, ")"));
    let product_shape = file.add(("PRODUCT_DEFINITION_SHAPE('','',", definition, ")"));
    file.add(("SHAPE_DEFINITION_REPRESENTATION(", product_shape, ",", representation, ")"));
}
