//! `steelkern inspect`

mod by_tape;
mod class;

pub use class::ClassFlags;

use crate::{
    Usage, batch,
    inputs::Inputs,
    job::Job,
    options::{BuildFlags, ReadFlags, UnitsFlag},
    output::Staged,
    render,
};
use clap::{Args, ValueEnum};
use std::{
    io::{ErrorKind, Write},
    mem::take,
    num::NonZeroUsize,
    path::{Path, PathBuf},
    process::ExitCode,
};
use steelkern::{
    Built, Diagnostic, Part, Severity,
    io::{
        caq, codes,
        report::inspection::{Inspection, Nominal},
        tape,
    },
    part::{
        SourceLine, Units,
        inspect::{self, Method, Report},
    },
};

#[derive(Args)]
pub struct Arguments {
    /// The part's file, or a feature table of nominal values
    #[arg(value_name = "PART", required_unless_present = "template")]
    part: Option<PathBuf>,
    /// A filled-in template, or the feature table with measured values in any frame [default: list what is to be measured]
    #[arg(long, value_name = "FILE")]
    measured: Option<PathBuf>,
    /// Write a table to fill in with what a tape measures [default: to standard output, or to the file of -o]
    #[arg(long, value_name = "FILE", num_args = 0..=1, conflicts_with_all = ["measured", "json", "html"])]
    template: Option<Option<PathBuf>>,
    /// How to find the part's frame [default: the table's own, which for a part is 321]
    #[arg(long, value_name = "METHOD", requires = "measured", ignore_case = true)]
    align: Option<Align>,
    /// Print the result as one JSON object
    #[arg(long)]
    json: bool,
    /// Also write the result as a web page
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    /// Who measured the part, for the web page [default: a line to write on]
    #[arg(long, value_name = "NAME", requires_all = ["html", "measured"])]
    inspector: Option<String>,
    /// When it was measured, in any form, for the web page [default: a line to write on]
    #[arg(long, value_name = "DATE", requires_all = ["html", "measured"])]
    date: Option<String>,
    /// Also write the nominal table, with commas and decimal points
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Accepted as by the other commands; one part needs one thread
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// Show no warnings or notes, and list only what is out, missing or not judged
    #[arg(short, long, conflicts_with = "verbose")]
    quiet: bool,
    /// Show notes, as is done anyway for one part
    #[arg(short, long)]
    verbose: bool,
    /// The mark of the part, in a model that has several
    #[arg(long = "part", id = "mark", value_name = "MARK")]
    mark: Option<String>,
    #[command(flatten)]
    units: UnitsFlag,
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

impl Arguments {
    /// In `inspect --template PART`, the part is taken for the flag's value.
    fn part(&self) -> &Path {
        self.part.as_deref().or(self.template.as_ref().and_then(Option::as_deref)).unwrap_or(Path::new(""))
    }

    fn template_file(&self) -> Option<&Path> {
        self.part.as_ref().and(self.template.as_ref()?.as_deref())
    }
}

pub fn run(arguments: &Arguments) -> Result<ExitCode, Usage> {
    if arguments.part().as_os_str().is_empty() {
        return Err(Usage("--template needs the file of a part".into()));
    }
    refuse_clashes(arguments)?;
    let options = arguments.class.options()?;
    let units = arguments.units.or(arguments.class.shop_units()?);
    if arguments.template.is_some() {
        let file = arguments.template_file();
        if file.is_some() && arguments.output.is_some() {
            return Err(Usage("name the template's file once: after --template, or after -o".into()));
        }
        let file = file.or(arguments.output.as_deref());
        let is_written = by_tape::write_template(arguments, &options, units, file).is_some();
        return Ok(ExitCode::from(u8::from(!is_written)));
    }
    let passed = with_inspection(arguments, &options, units, |inspection| publish(inspection, arguments));
    if passed.is_none() && !arguments.quiet {
        arguments.html.iter().for_each(|page| crate::assembly::page::warn_if_stale(page));
    }
    Ok(ExitCode::from(u8::from(passed != Some(true))))
}

fn refuse_clashes(arguments: &Arguments) -> Result<(), Usage> {
    let inputs = [Some(arguments.part()), arguments.measured.as_deref(), arguments.class.shop.as_deref()];
    let inputs: Vec<PathBuf> =
        inputs.into_iter().flatten().filter_map(|path| path.canonicalize().ok()).collect();
    if inputs.iter().any(|input| input.is_dir()) {
        return Err(Usage("inspect takes one part and one measured table, not a folder".into()));
    }
    if arguments.html.is_some() && arguments.html == arguments.output {
        return Err(Usage("--html and -o name the same file".into()));
    }
    for output in [arguments.html.as_deref(), arguments.output.as_deref(), arguments.template_file()]
        .into_iter()
        .flatten()
    {
        if output.symlink_metadata().is_ok_and(|existing| !existing.is_file()) {
            return Err(Usage(format!("{} is not an ordinary file", output.display())));
        }
        if output.canonicalize().is_ok_and(|output| inputs.contains(&output)) {
            return Err(Usage(format!("writing {} would overwrite an input", output.display())));
        }
    }
    Ok(())
}

/// Reads and judges, and hands the result to `then`; `None` once an error has been shown.
fn with_inspection<T>(
    arguments: &Arguments,
    options: &inspect::Options,
    units: Units,
    then: impl FnOnce(&Inspection<'_>) -> T,
) -> Option<T> {
    let mut remarks = Vec::new();
    let (nominal, model) =
        with_file(arguments, arguments.part(), &mut remarks, |job| nominal(job, arguments, options))?;
    let measured = match arguments.measured.as_deref() {
        Some(path) => {
            let judge = |job: &mut Job<'_>| {
                let bytes = job.bytes()?;
                if tape::detect(&bytes, arguments.read.options().encoding) {
                    let plan = by_tape::plan(job, arguments, model.as_ref(), options)?;
                    return by_tape::report(job, &bytes, arguments, &plan, units);
                }
                report(job, &bytes, arguments, &nominal)
            };
            Some((path, with_file(arguments, path, &mut remarks, judge)?))
        }
        None => None,
    };
    let mut inspection = Inspection::new(arguments.part(), &nominal);
    (inspection.measured, inspection.remarks, inspection.units) = (measured, remarks, units);
    inspection.model = model.as_ref().map(|(part, built)| (part, built));
    [inspection.inspector, inspection.date] =
        [&arguments.inspector, &arguments.date].map(|text| text.as_deref().unwrap_or_default());
    Some(then(&inspection))
}

/// Returns whether every form of the report was written, and the part passed.
fn publish(inspection: &Inspection<'_>, arguments: &Arguments) -> bool {
    // The files come first, so that they depend on no reader of standard output.
    let page = arguments.html.as_ref().map(|path| save(path, inspection.html().as_bytes()));
    let table = arguments.output.as_ref().map(|path| save(path, &inspection.nominal.table.bytes));
    let printed =
        if arguments.json { format!("{}\n", inspection.json()) } else { inspection.text(arguments.quiet) };
    let is_saved = page != Some(false) && table != Some(false);
    print(printed.as_bytes())
        && is_saved
        && inspection.measured.as_ref().is_none_or(|(_, report)| report.passed())
}

/// Returns whether standard output took it, having said why if not.
fn print(bytes: &[u8]) -> bool {
    // A reader that has seen enough, such as `head`, closes the pipe.
    let error =
        std::io::stdout().write_all(bytes).err().filter(|error| error.kind() != ErrorKind::BrokenPipe);
    error
        .inspect(|error| batch::to_stderr(&format!("error: cannot write to standard output: {error}\n")))
        .is_none()
}

/// Does some work on a file, and shows what there is to say of it.
fn with_file<'a, T>(
    arguments: &Arguments,
    path: &'a Path,
    remarks: &mut Vec<(&'a Path, Diagnostic)>,
    work: impl FnOnce(&mut Job<'_>) -> Option<T>,
) -> Option<T> {
    let inputs = Inputs::find(&[path.into()], None, &arguments.read.options());
    let mut job = Job::new(inputs.parts.first()?);
    let result = work(&mut job);
    let least = if arguments.quiet { Severity::Error } else { Severity::Note };
    batch::to_stderr(&render::diagnostics(
        &path.to_string_lossy(),
        &job.log.text,
        &job.log.diagnostics,
        least,
    ));
    remarks.extend(job.log.diagnostics.iter().map(|diagnostic| (path, diagnostic.clone())));
    result.filter(|_| !job.log.failed())
}

/// Returns whether the file was written, having said why if not.
fn save(path: &Path, bytes: &[u8]) -> bool {
    let failure = |error| batch::to_stderr(&format!("error: cannot write {}: {error}\n", path.display()));
    Staged::new(path, &bytes).and_then(Staged::publish).map_err(failure).is_ok()
}

fn read_table(job: &mut Job<'_>, bytes: &[u8], arguments: &Arguments) -> Option<caq::Parsed> {
    match caq::read(bytes, arguments.read.options().encoding) {
        Ok(mut parsed) => {
            (job.log.text, job.log.diagnostics) = (take(&mut parsed.text), take(&mut parsed.diagnostics));
            Some(parsed)
        }
        Err(rejected) => {
            (job.log.text, job.log.diagnostics) = (rejected.text, rejected.diagnostics);
            None
        }
    }
}

/// What is to be measured; and the part with its solid, unless the file is a table.
fn nominal(
    job: &mut Job<'_>,
    arguments: &Arguments,
    options: &inspect::Options,
) -> Option<(Nominal, Option<(Part, Built)>)> {
    let (bytes, read) = (job.bytes()?, arguments.read.options());
    if !Nominal::is_table(&bytes, &read) {
        let (part, built) =
            crate::recognition::one_part(job, arguments.mark.as_deref(), &read, &arguments.build.options())?;
        let mut nominal = Nominal::of_part(&part, &built, options);
        job.log.diagnostics.append(&mut nominal.diagnostics);
        if arguments.output.is_some() {
            job.log.diagnostics.append(&mut nominal.table.diagnostics);
        }
        return Some((nominal, Some((part, built))));
    }
    let mut nominal = Nominal::of_table(&read_table(job, &bytes, arguments)?);
    if arguments.class.class.is_some() {
        let cause = "a table has its own tolerances, so --tolerance-class changes nothing";
        job.log.diagnostics.push(codes::OPTION_UNUSED.warning(SourceLine::default(), cause));
    }
    job.log.diagnostics.append(&mut nominal.diagnostics);
    // A table that cannot judge anything can still be listed.
    let problems = nominal.plan.problems().into_iter().map(|mut problem| {
        problem.severity = if arguments.measured.is_some() { Severity::Error } else { Severity::Warning };
        problem
    });
    job.log.diagnostics.extend(problems);
    Some((nominal, None))
}

fn report(job: &mut Job<'_>, bytes: &[u8], arguments: &Arguments, nominal: &Nominal) -> Option<Report> {
    let measured = read_table(job, bytes, arguments)?.plan;
    let method = arguments.align.map(|align| match align {
        Align::ThreeTwoOne => Method::ThreeTwoOne,
        Align::Rps => Method::Rps,
        Align::BestFit => Method::BestFit,
    });
    let report = job.log.keep(inspect::compare(&nominal.plan, &measured, method))?;
    job.log.diagnostics.extend(report.diagnostics.iter().cloned());
    Some(report)
}
