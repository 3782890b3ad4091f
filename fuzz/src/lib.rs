//! What must hold for any bytes at all. See "Fuzzing" in `docs/formats.md`.

use libfuzzer_sys::Corpus;
use steelkern::{
    BuildOptions, Part, ReadOptions, Severity,
    io::{Format, detect, dstv, dxf, glb, step, stl, xnc},
    part::problems,
};

/// Coarse, so that a part a kilometre long does not take the whole run.
const MESH_TOLERANCE: f64 = 1.0;

/// Nothing panics, a refusal has a reason, what is written reads back equal, and a solid has a volume.
pub fn exercise(bytes: &[u8], format: Format) -> Corpus {
    let options = ReadOptions::default();
    if detect(bytes, &options).is_some_and(|found| found != format) {
        return Corpus::Reject;
    }
    match steelkern::read(bytes, &options) {
        Ok(parsed) => {
            round_trip(&parsed.part);
            build(&parsed.part);
        }
        Err(rejected) => {
            assert!(rejected.diagnostics.iter().any(|diagnostic| diagnostic.severity == Severity::Error));
            rejected.partial.iter().for_each(|part| drop(problems(part)));
        }
    }
    Corpus::Keep
}

fn round_trip(part: &Part) {
    for written in [dstv::write(part), xnc::write(part)].into_iter().flatten() {
        assert_eq!(&steelkern::read(&written.bytes, &ReadOptions::default()).unwrap().part, part);
    }
}

fn build(part: &Part) {
    let _ = (problems(part), dxf::write(part));
    let Ok(built) = steelkern::build(part, &BuildOptions::default()) else { return };
    let volume = built.solid.mass_properties().volume;
    assert!(volume.is_finite() && volume > 0.0, "volume {volume}");
    step::write(part, &built);
    if let Ok(mesh) = built.mesh(MESH_TOLERANCE, true) {
        stl::write(&mesh);
        glb::write(part, &built.solid, &mesh);
    }
}
