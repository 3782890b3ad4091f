//! `steelkern inspect`

mod class;
mod html;
mod json;
mod rows;
mod text;

pub use class::ClassFlags;

use crate::{
    Usage, batch,
    inputs::{Inputs, read_up_to},
    job::Job,
    options::{BuildFlags, ReadFlags},
    output::Staged,
    render,
};
use clap::{Args, ValueEnum};
use std::{
    io::{ErrorKind, Write},
    path::{Path, PathBuf},
    process::ExitCode,
};
use steelkern::{
    Diagnostic, Severity,
    io::{caq, detect, limits::MAX_FILE_BYTES},
    part::{
        SourceLine,
        inspect::{self, Method, Plan, Report},
    },
};

#[derive(Args)]
pub struct Arguments {
    /// The part's file, or a feature table of nominal values
    #[arg(value_name = "PART")]
    part: PathBuf,
    /// The feature table with measured values, in any frame [default: list what is to be measured]
    #[arg(long, value_name = "FILE")]
    measured: Option<PathBuf>,
    /// How to find the part's frame [default: the table's own, which for a part is 321]
    #[arg(long, value_name = "METHOD", requires = "measured", ignore_case = true)]
    align: Option<Align>,
    /// Print the result as one JSON object
    #[arg(long)]
    json: bool,
    /// Also write the result as a web page
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    /// Also write the nominal table, with commas and decimal points
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Show no warnings or notes, and list only what is out or missing
    #[arg(short, long)]
    quiet: bool,
    #[command(flatten)]
    class: ClassFlags,
    #[command(flatten)]
    read: ReadFlags,
    #[command(flatten)]
    build: BuildFlags,
}

#[derive(Clone, Copy, ValueEnum)]
enum Align {
    /// By the datums' plane, line and point
    #[value(name = "321", alias = "3-2-1")]
    ThreeTwoOne,
    /// By the datum targets, each along one axis
    Rps,
    /// By least squares over all features
    #[value(alias = "bestfit")]
    BestFit,
}

/// What is to be measured.
struct Nominal {
    mark: String,
    plan: Plan,
    table: Vec<u8>,
}

/// All that is reported.
struct Inspection<'a> {
    file: &'a Path,
    nominal: &'a Nominal,
    measured: Option<(&'a Path, Report)>,
}

pub fn run(arguments: &Arguments) -> Result<ExitCode, Usage> {
    refuse_clashes(arguments)?;
    let options = arguments.class.options()?;
    let passed = inspect(arguments, &options).unwrap_or(false);
    Ok(ExitCode::from(u8::from(!passed)))
}

fn refuse_clashes(arguments: &Arguments) -> Result<(), Usage> {
    let inputs = [Some(&arguments.part), arguments.measured.as_ref(), arguments.class.shop.as_ref()];
    let inputs: Vec<PathBuf> =
        inputs.into_iter().flatten().filter_map(|path| path.canonicalize().ok()).collect();
    if inputs.iter().any(|input| input.is_dir()) {
        return Err(Usage("inspect takes one part and one measured table, not a folder".into()));
    }
    if arguments.html.is_some() && arguments.html == arguments.output {
        return Err(Usage("--html and -o name the same file".into()));
    }
    for output in [&arguments.html, &arguments.output].into_iter().flatten() {
        if output.symlink_metadata().is_ok_and(|existing| !existing.is_file()) {
            return Err(Usage(format!("{} is not an ordinary file", output.display())));
        }
        if output.canonicalize().is_ok_and(|output| inputs.contains(&output)) {
            return Err(Usage(format!("writing {} would overwrite an input", output.display())));
        }
    }
    Ok(())
}

/// Whether the part passed; `None` once an error has been shown.
fn inspect(arguments: &Arguments, options: &inspect::Options) -> Option<bool> {
    let nominal = with_file(arguments, &arguments.part, |job| nominal(job, arguments, options))?;
    let measured = match arguments.measured.as_deref() {
        Some(path) => Some((path, with_file(arguments, path, |job| report(job, arguments, &nominal))?)),
        None => None,
    };
    let inspection = Inspection { file: &arguments.part, nominal: &nominal, measured };
    let printed = if arguments.json {
        format!("{}\n", json::object(&inspection))
    } else {
        text::write(&inspection, arguments.quiet)
    };
    // A reader that has seen enough, such as `head`, closes the pipe.
    let unprinted = std::io::stdout().write_all(printed.as_bytes()).err();
    if let Some(error) = unprinted.filter(|error| error.kind() != ErrorKind::BrokenPipe) {
        batch::to_stderr(&format!("error: cannot write to standard output: {error}\n"));
        return None;
    }
    if let Some(path) = &arguments.html {
        save(path, html::write(&inspection).as_bytes())?;
    }
    if let Some(path) = &arguments.output {
        save(path, &nominal.table)?;
    }
    Some(inspection.measured.is_none_or(|(_, report)| report.passed()))
}

/// Does some work on a file, and shows what there is to say of it.
fn with_file<T>(
    arguments: &Arguments,
    path: &Path,
    work: impl FnOnce(&mut Job<'_>) -> Option<T>,
) -> Option<T> {
    let inputs = Inputs::find(&[path.into()], None, &arguments.read.options());
    let mut job = Job::new(inputs.parts.first()?);
    let result = work(&mut job);
    let least = if arguments.quiet { Severity::Error } else { Severity::Note };
    batch::to_stderr(&render::diagnostics(&path.to_string_lossy(), &job.text, &job.diagnostics, least));
    result.filter(|_| !job.failed())
}

fn save(path: &Path, bytes: &[u8]) -> Option<()> {
    let failure = |error| batch::to_stderr(&format!("error: cannot write {}: {error}\n", path.display()));
    Staged::new(path, bytes).and_then(Staged::publish).map_err(failure).ok()
}

fn bytes(job: &mut Job<'_>) -> Option<Vec<u8>> {
    let bytes = read_up_to(&job.input.path, MAX_FILE_BYTES as u64 + 1);
    bytes.map_or_else(|error| job.fail(format!("cannot be read: {error}")), Some)
}

fn read_table(job: &mut Job<'_>, bytes: &[u8], arguments: &Arguments) -> Option<(caq::Table, Plan)> {
    match caq::read(bytes, arguments.read.options().encoding) {
        Ok(parsed) => {
            (job.text, job.diagnostics) = (parsed.text, parsed.diagnostics);
            Some((parsed.table, parsed.plan))
        }
        Err(rejected) => {
            (job.text, job.diagnostics) = (rejected.text, rejected.diagnostics);
            None
        }
    }
}

fn nominal(job: &mut Job<'_>, arguments: &Arguments, options: &inspect::Options) -> Option<Nominal> {
    let (bytes, read) = (bytes(job)?, arguments.read.options());
    if detect(&bytes, &read).is_some() || !caq::detect(&bytes) {
        let part = job.read(&read)?;
        let built = job.build(&part, &arguments.build.options())?;
        let (plan, notes) = inspect::plan(&part, &built, options);
        job.diagnostics.extend(notes);
        let table = caq::write(&part, &plan);
        job.diagnostics.extend(table.diagnostics.into_iter().filter(|_| arguments.output.is_some()));
        return Some(Nominal { mark: part.identity.mark().into(), plan, table: table.bytes });
    }
    let (table, mut plan) = read_table(job, &bytes, arguments)?;
    if arguments.class.class.is_some() {
        let cause = "a table has its own tolerances, so --tolerance-class changes nothing";
        job.diagnostics.push(Diagnostic::warning(SourceLine::default(), cause));
    }
    let (elements, warnings) = plan.evaluated();
    plan.elements = elements;
    job.diagnostics.extend(warnings);
    // A table that cannot judge anything can still be listed.
    let problems = plan.problems().into_iter().map(|mut problem| {
        problem.severity = if arguments.measured.is_some() { Severity::Error } else { Severity::Warning };
        problem
    });
    job.diagnostics.extend(problems);
    if arguments.measured.is_some() && plan.elements.iter().all(|element| element.tolerance.is_empty()) {
        return job.fail("no feature of this table has a tolerance, so nothing can be judged");
    }
    Some(Nominal { mark: table.field("SNR").unwrap_or_default().into(), plan, table: table.to_bytes() })
}

fn report(job: &mut Job<'_>, arguments: &Arguments, nominal: &Nominal) -> Option<Report> {
    let bytes = bytes(job)?;
    let (table, measured) = read_table(job, &bytes, arguments)?;
    // A table may spell a mark's punctuation otherwise.
    let letters = |mark: &str| mark.replace(|c: char| !c.is_alphanumeric(), "");
    if let Some(mark) =
        table.field("SNR").filter(|mark| !mark.is_empty() && letters(mark) != letters(&nominal.mark))
    {
        let cause =
            format!("these measurements are of part {mark}, but are compared with part {}", nominal.mark);
        job.diagnostics.push(Diagnostic::warning(SourceLine::default(), cause));
    }
    let method = arguments.align.map(|align| match align {
        Align::ThreeTwoOne => Method::ThreeTwoOne,
        Align::Rps => Method::Rps,
        Align::BestFit => Method::BestFit,
    });
    let report = job.keep(inspect::compare(&nominal.plan, &measured, method))?;
    job.diagnostics.extend(report.diagnostics.iter().cloned());
    Some(report)
}
