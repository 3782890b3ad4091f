//! DXF, read back and measured.

use crate::*;
use approx::assert_relative_eq;

struct Entity {
    kind: String,
    layer: String,
    groups: Vec<(u16, String)>,
}

impl Entity {
    fn number(&self, code: u16) -> f64 {
        self.groups.iter().find(|group| group.0 == code).map_or(0.0, |group| group.1.parse().unwrap())
    }
}

fn drawing(file: &str) -> (Vec<Entity>, String) {
    let shop = Shop::with(&[("a.nc1", file)]);
    let stderr = shop.succeed("convert a.nc1 --to dxf").stderr;
    let mut entities: Vec<Entity> = Vec::new();
    for pair in shop.text("a.dxf").lines().collect::<Vec<_>>().chunks(2) {
        match pair[0].trim().parse().unwrap() {
            0 => entities.push(Entity { kind: pair[1].into(), layer: String::new(), groups: Vec::new() }),
            8 => entities.last_mut().unwrap().layer = pair[1].into(),
            code => entities.last_mut().unwrap().groups.push((code, pair[1].into())),
        }
    }
    (entities, stderr)
}

/// The area within each polyline of `layer`, arcs included.
fn areas(entities: &[Entity], layer: &str) -> Vec<f64> {
    let rings = entities
        .chunk_by(|a, b| a.kind == b.kind)
        .filter(|run| run[0].kind == "VERTEX" && run[0].layer == layer);
    let edge_area = |(from, to): (&Entity, &Entity)| {
        let ([x, y], [next_x, next_y]) =
            ([10, 20].map(|code| from.number(code)), [10, 20].map(|code| to.number(code)));
        let sweep = 4.0 * from.number(42).atan();
        let radius = (next_x - x).hypot(next_y - y) / 2.0 / (sweep / 2.0).sin();
        (x * next_y - next_x * y) / 2.0
            + if sweep == 0.0 { 0.0 } else { radius * radius * (sweep - sweep.sin()) / 2.0 }
    };
    rings.map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)).map(edge_area).sum::<f64>().abs()).collect()
}

fn kinds<'a>(entities: &'a [Entity], layer: &str) -> Vec<&'a str> {
    let on_layer = entities.iter().filter(|entity| entity.layer == layer).map(|entity| &*entity.kind);
    on_layer.filter(|kind| !["VERTEX", "SEQEND"].contains(kind)).collect()
}

#[test]
fn a_blank_has_true_arcs_and_a_layer_for_each_kind_of_work() {
    let more =
        "  v 50 60 20\n  v 90 90 14 0l 30 0 25\n  v 300 50 20 4\nSI\n  v 9 9 0 8 P1\nKA\n  200 0 200 200 90";
    let (entities, _) = drawing(&plate(&format!("{PLATE_BLOCKS}\n{more}")));
    assert_relative_eq!(
        areas(&entities, "OUTLINE")[0],
        PLATE_VOLUME / 10.0 + PI * 100.0,
        max_relative = 1e-9
    );
    assert_relative_eq!(areas(&entities, "HOLES")[0], 30.0 * 14.0 + PI * 49.0, max_relative = 1e-8);
    assert_eq!(kinds(&entities, "HOLES"), ["CIRCLE", "POLYLINE"]);
    assert_eq!(
        ["MACHINING", "MARKS", "BENDS"].map(|layer| kinds(&entities, layer)),
        [["CIRCLE"], ["TEXT"], ["LINE"]]
    );
}

#[test]
fn walls_without_outlines_follow_the_mitres() {
    let (entities, _) = drawing(&nc1("I", [1000.0, 200.0, 100.0, 10.0, 6.0, 0.0], [0.0, 45.0, 0.0, 0.0], ""));
    // The cut takes x = y off the far end, so the top flange is longest at its underside, y = 190.
    let expected = [1000.0 * 200.0 - 200.0 * 200.0 / 2.0, 810.0 * 100.0, 1000.0 * 100.0];
    assert_relative_eq!(&areas(&entities, "OUTLINE")[..], &expected[..], max_relative = 1e-9);
}

#[test]
fn a_mitred_pipe_unrolls_to_a_wave() {
    let (entities, _) = drawing(&nc1("RO", [1000.0, 100.0, 100.0, 5.0, 5.0, 0.0], [45.0, 0.0, 0.0, 0.0], ""));
    assert_relative_eq!(areas(&entities, "OUTLINE")[0], PI * 100.0 * 950.0, max_relative = 1e-6);
}

#[test]
fn a_saw_cut_shapes_a_plain_wall_and_is_drawn_across_an_outline() {
    let cut = "SC\n  0 30 0 -1 -1 0";
    assert_relative_eq!(
        areas(&drawing(&plate(cut)).0, "OUTLINE")[0],
        400.0 * 200.0 - 450.0,
        max_relative = 1e-9
    );
    let (entities, stderr) = drawing(&plate(&format!("{PLATE_BLOCKS}\n{cut}")));
    assert_eq!(kinds(&entities, "CUTS"), ["POLYLINE"]);
    assert_has(&stderr, "on layer CUTS");
}
