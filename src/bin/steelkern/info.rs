//! `steelkern info`

use crate::{
    Usage, batch,
    inputs::Inputs,
    job::Job,
    options::{BatchFlags, BuildFlags, ReadFlags},
    render::printable,
};
use clap::Args;
use serde_json::{Value, json};
use std::process::ExitCode;
use steelkern::part::STEEL_DENSITY;
use steelkern::{Built, Diagnostic, Part, Severity, io::dstv::family_code, kernel::Vector3};

#[derive(Args)]
pub struct Arguments {
    /// Print one JSON object a line
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    batch: BatchFlags,
    #[command(flatten)]
    read: ReadFlags,
    #[command(flatten)]
    build: BuildFlags,
}

pub fn run(arguments: &Arguments) -> Result<ExitCode, Usage> {
    let (read, build) = (arguments.read.options(), arguments.build.options());
    let inputs = Inputs::find(&arguments.batch.inputs, None, &read);
    let tally = batch::run(&inputs, &arguments.batch, |job| {
        let Some(part) = job.read(&read) else { return };
        let Some(built) = job.build(&part, &build) else { return };
        job.printed = if arguments.json {
            format!("{}\n", object(job, &part, &built))
        } else {
            table(job, &part, &built)
        };
    });
    if inputs.parts.len() + inputs.skipped > 1 && !arguments.batch.quiet && tally.is_complete() {
        batch::to_stderr(&tally.summary("built"));
    }
    Ok(tally.exit_code())
}

fn object(job: &Job<'_>, part: &Part, built: &Built) -> Value {
    let (properties, bounds) = (built.solid.mass_properties(), built.solid.bounds());
    let triple = |vector: Vector3| [vector.x, vector.y, vector.z].map(|value| value + 0.0);
    let warnings = job.diagnostics.iter().filter(|diagnostic| diagnostic.severity == Severity::Warning);
    json!({
        "file": job.input.path.to_string_lossy(),
        "mark": part.identity.mark(),
        "order": part.identity.order,
        "drawing": part.identity.drawing,
        "profile": part.stock.name,
        "profile_code": family_code(part.stock.family),
        "material": part.identity.material,
        "quantity": part.identity.quantity,
        "volume_mm3": properties.volume,
        "area_mm2": properties.area,
        "mass_kg": properties.volume * STEEL_DENSITY,
        "centroid_mm": triple(properties.centroid.coords),
        "min_mm": triple(bounds.min.coords),
        "max_mm": triple(bounds.max.coords),
        "size_mm": triple(bounds.max - bounds.min),
        "faces": built.solid.faces().len(),
        "holes": holes(part),
        "warnings": warnings.map(Diagnostic::to_string).collect::<Vec<_>>(),
    })
}

/// Lines of the hole list, but for punch marks.
fn holes(part: &Part) -> usize {
    part.holes.iter().filter(|hole| hole.kind != steelkern::part::HoleKind::PunchMark).count()
}

fn table(job: &Job<'_>, part: &Part, built: &Built) -> String {
    let (properties, bounds) = (built.solid.mass_properties(), built.solid.bounds());
    let (size, centroid, identity) = (bounds.max - bounds.min, properties.centroid, &part.identity);
    let rows = [
        ("mark", identity.mark().into()),
        ("profile", format!("{} ({})", part.stock.name, family_code(part.stock.family))),
        ("material", identity.material.clone()),
        ("quantity", identity.quantity.to_string()),
        ("size", format!("{:.2} × {:.2} × {:.2} mm", size.x, size.y, size.z)),
        ("volume", format!("{:.0} mm³", properties.volume)),
        ("area", format!("{:.0} mm²", properties.area)),
        ("mass", format!("{:.3} kg", properties.volume * STEEL_DENSITY)),
        ("centroid", format!("{:.2}, {:.2}, {:.2} mm", centroid.x, centroid.y, centroid.z)),
        ("holes", holes(part).to_string()),
        ("faces", built.solid.faces().len().to_string()),
    ];
    let rows = rows.map(|(name, value)| format!("  {name:9} {}\n", printable(value.trim())));
    format!("{}\n{}", printable(&job.input.path.to_string_lossy()), rows.concat())
}
