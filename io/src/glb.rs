//! Binary glTF 2.0.

use serde_json::json;
use std::collections::HashMap;
use steelkern_brep::{Mesh, Solid};
use steelkern_part::Part;

const MM_PER_METRE: f64 = 1000.0;

const FLOAT: u32 = 5126;
const UNSIGNED_INT: u32 = 5125;
const ARRAY_BUFFER: u32 = 34962;
const ELEMENT_ARRAY_BUFFER: u32 = 34963;
const FILE_HEADER_BYTES: usize = 12;
const CHUNK_HEADER_BYTES: usize = 8;

/// `mesh`, which was made from `solid`, in metres with the exact faces' normals.
///
/// The part's Y is already up, as glTF wants it, so the axes are the part's own.
pub fn write(part: &Part, solid: &Solid, mesh: &Mesh) -> Vec<u8> {
    let mut positions: Vec<[f32; 3]> = Vec::new();
    let mut normals: Vec<[f32; 3]> = Vec::new();
    let mut indices: Vec<u32> = Vec::with_capacity(3 * mesh.triangles.len());
    // A vertex has one normal, so each face gets its own copy of those on its edges.
    let mut copies = HashMap::new();
    for (triangle, &face) in mesh.triangles.iter().zip(&mesh.faces) {
        let corners = triangle.map(|vertex| mesh.positions[vertex as usize]);
        for (vertex, point) in triangle.iter().zip(corners) {
            indices.push(*copies.entry((face, vertex)).or_insert_with(|| {
                // The apex of a cone has no normal of its own.
                let facet = (corners[1] - corners[0]).cross(&(corners[2] - corners[0]));
                let normal = [solid.normal(face, point), facet]
                    .into_iter()
                    .map(|normal| normal.normalize())
                    .find(|normal| normal.x.is_finite());
                positions.push((point / MM_PER_METRE).cast().into());
                normals.push(normal.map_or([0.0, 1.0, 0.0], |normal| normal.cast().into()));
                positions.len() as u32 - 1
            }));
        }
    }
    let bound = |pick: fn(f32, f32) -> f32| {
        [0, 1, 2].map(|axis| positions.iter().map(|position| position[axis]).reduce(pick))
    };
    let floats = positions.iter().chain(&normals).flatten().flat_map(|value| value.to_le_bytes());
    let binary: Vec<u8> = floats.chain(indices.iter().flat_map(|index| index.to_le_bytes())).collect();
    let array_bytes = size_of_val(&positions[..]);
    let scene = json!({
        "asset": { "version": "2.0", "generator": "steelkern" },
        "scene": 0,
        "scenes": [{ "nodes": [0] }],
        "nodes": [{ "mesh": 0, "name": part.identity.mark() }],
        "meshes": [{ "primitives": [{ "attributes": { "POSITION": 0, "NORMAL": 1 }, "indices": 2, "material": 0 }] }],
        "materials": [{
            "name": part.identity.material,
            "pbrMetallicRoughness": { "baseColorFactor": [0.56, 0.58, 0.6, 1.0], "metallicFactor": 0.4, "roughnessFactor": 0.6 },
        }],
        "accessors": [
            {
                "bufferView": 0, "componentType": FLOAT, "count": positions.len(), "type": "VEC3",
                "min": bound(f32::min), "max": bound(f32::max),
            },
            { "bufferView": 1, "componentType": FLOAT, "count": normals.len(), "type": "VEC3" },
            { "bufferView": 2, "componentType": UNSIGNED_INT, "count": indices.len(), "type": "SCALAR" },
        ],
        "bufferViews": [
            { "buffer": 0, "byteLength": array_bytes, "target": ARRAY_BUFFER },
            { "buffer": 0, "byteOffset": array_bytes, "byteLength": array_bytes, "target": ARRAY_BUFFER },
            {
                "buffer": 0, "byteOffset": 2 * array_bytes, "byteLength": size_of_val(&indices[..]),
                "target": ELEMENT_ARRAY_BUFFER,
            },
        ],
        "buffers": [{ "byteLength": binary.len() }],
    });
    let mut scene = scene.to_string().into_bytes();
    scene.resize(scene.len().next_multiple_of(4), b' ');
    container(&scene, &binary)
}

fn container(scene: &[u8], binary: &[u8]) -> Vec<u8> {
    let word = |value: usize| (value as u32).to_le_bytes();
    let length = FILE_HEADER_BYTES + 2 * CHUNK_HEADER_BYTES + scene.len() + binary.len();
    [
        b"glTF",
        &word(2)[..],
        &word(length),
        &word(scene.len()),
        b"JSON",
        scene,
        &word(binary.len()),
        b"BIN\0",
        binary,
    ]
    .concat()
}
