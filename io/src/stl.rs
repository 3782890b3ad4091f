//! Binary STL, in millimetres.

use std::io;
use steelkern_brep::Mesh;
use steelkern_kernel::Vector3;

/// Not "solid", which readers take for the start of the text form.
pub(crate) const HEADER: &[u8] = b"steelkern binary STL, millimetres";

const HEADER_BYTES: usize = 80;
const TRIANGLE_BYTES: usize = 50;

/// The file for a mesh.
pub fn write(mesh: &Mesh) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(HEADER_BYTES + 4 + TRIANGLE_BYTES * mesh.triangles().len());
    // Writing to memory cannot fail.
    let _ = write_to(mesh, &mut bytes);
    bytes
}

/// Writes the same file piece by piece, so that it is never all in memory. `file` needs no buffer of its own.
///
/// # Errors
/// If `file` gives one.
pub fn write_to(mesh: &Mesh, mut file: impl io::Write) -> io::Result<()> {
    /// As many as stay in the processor's cache.
    const TRIANGLES_AT_ONCE: usize = 8192;
    // Adding 0 turns −0 into 0, for readers that match corners by their bits.
    let single = |row: Vector3| [row.x, row.y, row.z].map(|value| (value as f32 + 0.0).to_le_bytes());
    let corners: Vec<[[u8; 4]; 3]> = mesh.positions().iter().map(|point| single(point.coords)).collect();
    // Corners that single precision cannot tell apart are one corner, and the mesh stays closed.
    let has_area = |triangle: &&[u32; 3]| {
        let [a, b, c] = triangle.map(|corner| corners[corner as usize].as_flattened());
        a != b && b != c && c != a
    };
    let mut header = [0; HEADER_BYTES + 4];
    let count = mesh.triangles().iter().filter(has_area).count();
    header[..HEADER.len()].copy_from_slice(HEADER);
    header[HEADER_BYTES..].copy_from_slice(&(count as u32).to_le_bytes());
    file.write_all(&header)?;
    let mut piece = Vec::with_capacity(TRIANGLES_AT_ONCE.min(count));
    for triangles in mesh.triangles().chunks(TRIANGLES_AT_ONCE) {
        piece.clear();
        for triangle in
            triangles.iter().filter(|triangle| count == mesh.triangles().len() || has_area(triangle))
        {
            let [a, b, c] = triangle.map(|corner| corner as usize);
            let [at_a, at_b, at_c] = [mesh.positions()[a], mesh.positions()[b], mesh.positions()[c]];
            let normal = (at_b - at_a).cross(&(at_c - at_a)).try_normalize(0.0).unwrap_or_default();
            let (rows, mut record) =
                ([single(normal), corners[a], corners[b], corners[c]], [0; TRIANGLE_BYTES]);
            record[..TRIANGLE_BYTES - 2].copy_from_slice(rows.as_flattened().as_flattened());
            piece.push(record);
        }
        file.write_all(piece.as_flattened())?;
    }
    Ok(())
}
