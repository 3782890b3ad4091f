//! The `steelkern` command.

mod batch;
mod check;
mod convert;
mod destinations;
mod formats;
mod info;
mod inputs;
mod inspect;
mod job;
mod options;
mod output;
mod render;
mod toolpath;
mod toolpath_report;
mod view;

use clap::{CommandFactory, Parser, Subcommand, error::ErrorKind};
use std::process::ExitCode;

/// Exact solids of structural steel parts, from DSTV NC files.
#[derive(Parser)]
#[command(
    version,
    after_help = "Exit status: 0 all well (warnings allowed), 1 a part failed or has an error, 2 wrong usage."
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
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
    /// Write a web page that shows parts in 3D, and works offline
    View(view::Arguments),
}

/// Arguments that parse but make no sense together.
struct Usage(String);

fn main() -> ExitCode {
    let (name, outcome) = match Cli::parse().command {
        Command::Convert(arguments) => ("convert", convert::run(&arguments)),
        Command::Info(arguments) => ("info", info::run(&arguments)),
        Command::Inspect(arguments) => ("inspect", inspect::run(&arguments)),
        Command::Toolpath(arguments) => ("toolpath", toolpath::run(&arguments)),
        Command::Check(arguments) => ("check", check::run(&arguments)),
        Command::View(arguments) => ("view", view::run(&arguments)),
    };
    outcome.unwrap_or_else(|Usage(message)| {
        let mut cli = Cli::command();
        cli.build();
        let mut command = cli.find_subcommand(name).cloned().unwrap_or(cli);
        command.error(ErrorKind::ValueValidation, message).exit()
    })
}
