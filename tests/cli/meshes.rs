//! Each mesh format, read back and measured.

use crate::*;
use approx::assert_abs_diff_eq;
use std::io::{Cursor, read_to_string};
use steelkern::kernel::Vector3;

/// The plate's curved faces, each within the default tolerance of its facets.
const VOLUME_ERROR: f64 = 0.05 * 10.0 * PI * (20.0 + 20.0);

fn converted(format: &str) -> Vec<u8> {
    let shop = Shop::with(&[("a.nc1", &plate(PLATE_BLOCKS))]);
    shop.succeed(&format!("convert a.nc1 -o a.{format}"));
    shop.bytes(&format!("a.{format}"))
}

#[track_caller]
fn assert_is_the_plate(coordinates: &[f64], indices: &[f64]) {
    let positions: Vec<_> = coordinates.chunks(3).map(Vector3::from_column_slice).collect();
    let corner = |triangle: &[f64], index: usize| positions[triangle[index] as usize];
    let volume: f64 =
        indices.chunks(3).map(|t| corner(t, 0).cross(&corner(t, 1)).dot(&corner(t, 2)) / 6.0).sum();
    assert_abs_diff_eq!(volume, PLATE_VOLUME, epsilon = VOLUME_ERROR);
    let extent = positions.iter().fold(Vector3::zeros(), |extent, position| extent.sup(position));
    assert_abs_diff_eq!(extent, Vector3::new(400.0, 200.0, 10.0), epsilon = 1e-3);
}

#[test]
fn obj_is_in_millimetres() {
    let text = String::from_utf8(converted("obj")).unwrap();
    let numbers = |key| {
        text.lines()
            .filter_map(move |line| line.strip_prefix(key))
            .flat_map(|line| line.split(' '))
            .map(|word| word.parse::<f64>().unwrap())
    };
    assert_is_the_plate(
        &numbers("v ").collect::<Vec<_>>(),
        &numbers("f ").map(|index| index - 1.0).collect::<Vec<_>>(),
    );
}

#[test]
fn three_mf_is_in_millimetres() {
    let mut archive = zip::ZipArchive::new(Cursor::new(converted("3mf"))).unwrap();
    let model = read_to_string(archive.by_name("3D/3dmodel.model").unwrap()).unwrap();
    let numbers = |tag: &str| -> Vec<f64> {
        let values = model
            .lines()
            .filter(|line| line.contains(tag))
            .flat_map(|line| line.split('"').skip(1).step_by(2));
        values.map(|value| value.parse().unwrap()).collect()
    };
    assert_has(&model, r#"unit="millimeter""#);
    assert_is_the_plate(&numbers("<vertex "), &numbers("<triangle "));
}

#[test]
fn glb_is_in_metres_with_exact_normals() {
    let file = converted("glb");
    let word = |at: usize| u32::from_le_bytes(file[at..at + 4].try_into().unwrap());
    assert_eq!((&file[..4], word(8) as usize), (&b"glTF"[..], file.len()));
    let scene_end = 20 + word(12) as usize;
    let scene: Value = serde_json::from_slice(&file[20..scene_end]).unwrap();
    let words = |view: usize| {
        let field = |name: &str| scene["bufferViews"][view][name].as_u64().unwrap_or(0) as usize;
        let start = scene_end + 8 + field("byteOffset");
        (start..start + field("byteLength")).step_by(4).map(word)
    };
    let floats = |view, scale: f64| {
        words(view).map(|bits| scale * f64::from(f32::from_bits(bits))).collect::<Vec<_>>()
    };
    let (positions, normals) = (floats(0, 1000.0), floats(1, 1.0));
    assert_is_the_plate(&positions, &words(2).map(f64::from).collect::<Vec<_>>());

    let in_bore = |&(position, normal): &(&[f64], &[f64])| {
        (position[0] - 50.0).hypot(position[1] - 60.0) < 11.0 && normal[2].abs() < 0.5
    };
    let bore: Vec<_> = positions.chunks(3).zip(normals.chunks(3)).filter(in_bore).collect();
    assert!(!bore.is_empty());
    for (position, normal) in bore {
        let toward_axis = Vector3::new(50.0 - position[0], 60.0 - position[1], 0.0) / 10.0;
        assert_abs_diff_eq!(Vector3::from_column_slice(normal), toward_axis, epsilon = 1e-5);
    }
}

#[test]
fn a_long_stl_is_the_same_alone_and_beside_other_formats() {
    let hole = |i: usize| format!("  v {}.00u {}.00 8.00\n", 15 + 15 * (i % 25), 15 + 15 * (i / 25));
    let shop = Shop::with(&[("a.nc1", &plate(&format!("BO\n{}", (0..250).map(hole).collect::<String>())))]);
    // Beside another mesh format, it is made in memory.
    for (folder, formats) in [("alone", "stl"), ("exact", "step,stl,nc1"), ("meshes", "stl,obj")] {
        shop.succeed(&format!("convert a.nc1 --to {formats} --out {folder}"));
    }
    let stl = shop.bytes("alone/a.stl");
    let count = u32::from_le_bytes(stl[80..84].try_into().unwrap()) as usize;
    assert!(count > 20_000 && stl.len() == 84 + 50 * count, "{count} triangles");
    assert!(stl == shop.bytes("exact/a.stl") && stl == shop.bytes("meshes/a.stl"));
    assert!(
        shop.bytes("exact/a.step").starts_with(b"ISO-10303-21;")
            && shop.bytes("exact/a.nc1").starts_with(b"ST")
    );
}
