use crate::{built, plate};
use std::f64::consts::PI;
use steelkern_io::step::{self, Options, Schema};
use steelkern_kernel::{Frame, Point3, Vector3};
use steelkern_part::assembly::{Assembly, Instance};
use steelkern_part::{Family, Hole, Part, SawCut, Stock, View, inspect::face_names};

fn text(part: &Part) -> String {
    String::from_utf8(step::write(part, &built(part))).unwrap()
}

/// The numbers between `head` and the next closing bracket.
fn numbers_after(text: &str, head: &str) -> Vec<f64> {
    let list = text.split_once(head).unwrap().1.split_once(')').unwrap().0;
    list.split(',').map(|number| number.parse().unwrap()).collect()
}

/// An I section with a web hole that lies wholly within the bottom flange.
fn hollow() -> Part {
    let mut part = Part::new(Stock::profile(Family::I, 1000.0, [400.0, 300.0, 24.0, 13.5, 0.0]));
    part.holes.push(Hole::new(View::Front, 800.0, 12.0, 10.0));
    part
}

fn assembly() -> String {
    let (a, mut b) = (plate(), hollow());
    b.identity.position = "P1".into();
    let (built_a, built_b) = (built(&a), built(&b));
    let turned = Frame::from_zx(Point3::new(0.0, 0.0, 500.0), Vector3::z(), Vector3::y());
    let instances = [("a'1", 0, Frame::WORLD), ("a2", 0, turned), ("Träger", 2, turned)];
    let instances = instances.map(|(id, model, frame)| Instance::new(id, model, frame));
    let models = vec![(a.clone(), built_a.clone()), (a, built_a), (b, built_b)];
    String::from_utf8(
        step::write_assembly("frame", &Assembly::new(models, instances.into()), &Options::default()).unwrap(),
    )
    .unwrap()
}

#[test]
fn validation_properties_are_the_closed_forms() {
    let text = text(&plate());
    let face = 400.0 * 200.0 - 2.0 * PI * 100.0;
    let area = 2.0 * face + 10.0 * (1200.0 + 2.0 * PI * 20.0);
    let written =
        ["VOLUME_MEASURE(", "AREA_MEASURE(", "'centre point',("].map(|head| numbers_after(&text, head));
    for (written, expected) in written.concat().into_iter().zip([10.0 * face, area, 200.0, 100.0, 5.0]) {
        assert!((written - expected).abs() < 1e-6, "{written} is not {expected}");
    }
}

#[test]
fn the_product_says_what_the_part_is_in_both_schemas() {
    let part = plate();
    for (schema, number) in [(Schema::Ap214, "10303 214 "), (Schema::Ap242, "10303 442 ")] {
        let text = String::from_utf8(step::write_with(&part, &built(&part), &schema.into())).unwrap();
        for words in
            [number, "PRODUCT('P1','P1','S355J2, order J7'", "_ITEM('order','J7')", "_ITEM('S355J2',"]
        {
            assert!(text.contains(words), "{words}");
        }
    }
}

#[test]
fn a_further_hole_renames_no_face() {
    let named = |part: &Part| {
        let built = built(part);
        let faces = built.solid.face_ids().zip(face_names(part, &built));
        let mut named: Vec<String> = faces
            .map(|(face, name)| {
                format!(
                    "{name} {:.3}",
                    built.solid.surface(face).signed_distance(Point3::new(7.0, 3.0, 1.0)).abs()
                )
            })
            .collect();
        named.sort();
        named.dedup();
        named
    };
    let mut part = plate();
    let before = named(&part);
    assert_eq!(before.len(), 6 + 2);
    // This one takes a corner off, and so goes through the general boolean.
    part.holes.push(Hole::new(View::Front, 0.0, 0.0, 30.0));
    let after: Vec<String> = named(&part).into_iter().filter(|name| !name.starts_with("HOLE_V3")).collect();
    assert_eq!(after, before);
}

#[test]
fn a_cavity_is_a_void_of_the_piece_round_it() {
    let mut part = hollow();
    let whole = text(&part);
    assert_eq!((whole.matches("=BREP_WITH_VOIDS").count(), whole.matches("=MANIFOLD_SOLID").count()), (1, 0));
    part.saw_cuts.push(SawCut::new(Point3::new(500.0, 0.0, 0.0), Vector3::x()));
    assert!(!text(&part).contains("BREP_WITH_VOIDS"));
}

#[test]
fn an_assembly_has_each_used_model_once() {
    let text = assembly();
    assert_eq!(text.matches("=PRODUCT(").count(), 3);
    assert_eq!(text.matches("=NEXT_ASSEMBLY_USAGE_OCCURRENCE(").count(), 3);
    assert!(text.contains("OCCURRENCE('a''1','a''1',") && text.contains("PRODUCT('P1 (2)','P1',"));
}

#[test]
fn an_assembly_refuses_what_it_cannot_place() {
    let part = plate();
    let built = built(&part);
    let refusal = |instances: &[Instance]| {
        let assembly = Assembly::new(vec![(part.clone(), built.clone())], instances.into());
        step::write_assembly("a", &assembly, &Options::default()).unwrap_err().message
    };
    assert!(refusal(&[]).contains("no parts"));
    assert!(refusal(&[Instance::new("x", 1, Frame::WORLD)]).contains("not there"));
    assert!(
        refusal(&[Instance::new("x", 0, Frame { z: -Vector3::z(), ..Frame::WORLD })]).contains("mirrored")
    );
}
