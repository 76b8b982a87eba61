//! The `ifc-check` command line.

mod bar;
mod concepts;
mod elements;
mod extract;
mod input;
mod merge;
mod mvd;
mod output;
mod release;
mod rewrite;
mod show;
mod stats;
mod terminal;
mod validate;

use std::process::ExitCode;

use clap::{Parser, Subcommand, ValueEnum};

/// Validates, inspects and rewrites IFC files.
#[derive(Parser)]
#[command(
    version,
    after_help = "Example:\n  ifc-check validate house.ifc\n\nExit codes: 0 fine, 1 findings, 2 could not run."
)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Validate(validate::Arguments),
    Stats(stats::Arguments),
    Show(show::Arguments),
    Elements(elements::Arguments),
    Rewrite(rewrite::Arguments),
    Extract(extract::Arguments),
    Merge(merge::Arguments),
    Concepts(concepts::Arguments),
    Mvd(mvd::Arguments),
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
enum Format {
    #[default]
    Text,
    Json,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
enum FormatOrDiagram {
    #[default]
    Text,
    Json,
    Dot,
    Mermaid,
}

/// How a command ended. The number is its exit code.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Verdict {
    Fine = 0,
    Findings = 1,
    CouldNotRun = 2,
}

/// Why a command stopped early.
struct Failure {
    verdict: Verdict,
    message: String,
}

impl From<String> for Failure {
    fn from(message: String) -> Self {
        Self { verdict: Verdict::CouldNotRun, message }
    }
}

type Outcome = Result<Verdict, Failure>;

fn main() -> ExitCode {
    let outcome = match Arguments::parse().command {
        Command::Validate(arguments) => validate::run(&arguments),
        Command::Stats(arguments) => stats::run(&arguments),
        Command::Show(arguments) => show::run(&arguments),
        Command::Elements(arguments) => elements::run(&arguments),
        Command::Rewrite(arguments) => rewrite::run(&arguments),
        Command::Extract(arguments) => extract::run(&arguments),
        Command::Merge(arguments) => merge::run(&arguments),
        Command::Concepts(arguments) => concepts::run(&arguments),
        Command::Mvd(arguments) => mvd::run(&arguments),
    };
    let verdict = outcome.unwrap_or_else(|failure| {
        terminal::tell(&format!("error: {}", failure.message));
        failure.verdict
    });
    ExitCode::from(verdict as u8)
}
