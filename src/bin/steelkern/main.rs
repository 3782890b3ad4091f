//! The `steelkern` command.
//!
//! The Python package has this file as a module, which is why its own modules are `pub(crate)`.

pub(crate) mod archive;
pub(crate) mod assembly;
pub(crate) mod backup;
pub(crate) mod batch;
pub(crate) mod check;
pub(crate) mod convert;
pub(crate) mod destinations;
pub(crate) mod diff;
pub(crate) mod formats;
pub(crate) mod info;
pub(crate) mod inputs;
pub(crate) mod inspect;
pub(crate) mod job;
pub(crate) mod list;
pub(crate) mod options;
pub(crate) mod output;
pub(crate) mod recognition;
pub(crate) mod render;
pub(crate) mod standing;
pub(crate) mod toolpath;
pub(crate) mod view;

use clap::{CommandFactory, Parser, Subcommand, error::ErrorKind};
use std::{ffi::OsString, io::Write, process::ExitCode};

/// Exact solids of structural steel parts, from DSTV NC files.
#[derive(Parser)]
#[command(
    name = "steelkern",
    version,
    after_help = "Exit status: 0 all well (warnings allowed), 1 a part failed or has an error, 2 wrong usage."
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
// Only the flags of the command that is run are prepared, so that it starts sooner.
#[command(defer = true)]
enum Command {
    /// Write parts as solids, meshes, drawings or NC files
    Convert(convert::Arguments),
    /// Print each part's size, volume, area and mass
    Info(info::Arguments),
    /// Judge measurements of a part against its tolerances, or list what is to be measured
    Inspect(inspect::Arguments),
    /// Write G-code for a part's contours, for an end mill or an EDM wire
    Toolpath(toolpath::Arguments),
    /// Tell which parts cannot be made or breach a design code, why and where
    Check(check::Arguments),
    /// Print the cut list: parts by profile and grade, with lengths, weights and paint area
    List(list::Arguments),
    /// Tell which parts are added, removed or changed between two revisions of a job
    Diff(diff::Arguments),
    /// Write a web page that shows parts in 3D, and works offline
    View(view::Arguments),
    /// Find the parts of an assembly that collide, touch or are too close, and holes that miss
    Clash(assembly::clash::Arguments),
    /// Print a script that completes steelkern's commands and flags in a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

/// Arguments that parse but make no sense together.
pub(crate) struct Usage(pub(crate) String);

/// Runs the command on this process's arguments.
pub fn main() -> ExitCode {
    run(std::env::args_os())
}

/// Runs the command on `arguments`, of which the first is its own name.
pub fn run(arguments: impl Iterator<Item = OsString>) -> ExitCode {
    let (name, outcome) = match Cli::parse_from(arguments).command {
        Command::Convert(arguments) => ("convert", convert::run(&arguments)),
        Command::Info(arguments) => ("info", info::run(&arguments)),
        Command::Inspect(arguments) => ("inspect", inspect::run(&arguments)),
        Command::Toolpath(arguments) => ("toolpath", toolpath::run(&arguments)),
        Command::Check(arguments) => ("check", check::run(&arguments)),
        Command::List(arguments) => ("list", list::run(&arguments)),
        Command::Diff(arguments) => ("diff", diff::run(&arguments)),
        Command::View(arguments) => ("view", view::run(&arguments)),
        Command::Clash(arguments) => ("clash", assembly::clash::run(&arguments)),
        Command::Completions { shell } => ("completions", Ok(print_completions(shell))),
    };
    outcome.unwrap_or_else(|Usage(message)| {
        let mut cli = Cli::command();
        cli.build();
        let mut command = cli.find_subcommand(name).cloned().unwrap_or(cli);
        command.error(ErrorKind::ValueValidation, message).exit()
    })
}

fn print_completions(shell: clap_complete::Shell) -> ExitCode {
    // Into memory first, since the generator panics if it cannot write.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "steelkern", &mut script);
    ExitCode::from(u8::from(std::io::stdout().write_all(&script).is_err()))
}
