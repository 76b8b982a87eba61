//! The `ifc-codegen` command line.

mod check;
mod diff;
mod explain;
mod generate;
mod roots;
mod terminal;
mod xsd;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

/// With the system's allocator, a third of generating goes to making and freeing tokens.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Turns EXPRESS schemas into Rust.
#[derive(Parser)]
#[command(
    version,
    after_help = "\
Example:
  ifc-codegen check plant.exp

Exit codes: 0 fine, 1 findings, 2 could not run."
)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Check(check::Arguments),
    Diff(diff::Arguments),
    Explain(explain::Arguments),
    Generate(generate::Arguments),
    #[command(hide = true)]
    Roots(roots::Arguments),
    Xsd(xsd::Arguments),
}

/// How a command ended, if it could run.
#[derive(Clone, Copy)]
enum Verdict {
    Fine,
    Findings,
}

/// An error is a reason why the command could not run.
type Outcome = Result<Verdict, Box<dyn std::error::Error>>;

fn main() -> ExitCode {
    let outcome = match Arguments::parse().command {
        Command::Check(arguments) => check::run(&arguments),
        Command::Diff(arguments) => diff::run(&arguments),
        Command::Explain(arguments) => explain::run(&arguments),
        Command::Generate(arguments) => generate::run(&arguments),
        Command::Roots(arguments) => roots::run(&arguments),
        Command::Xsd(arguments) => xsd::run(&arguments),
    };
    match outcome {
        Ok(Verdict::Fine) => ExitCode::SUCCESS,
        Ok(Verdict::Findings) => ExitCode::from(1),
        Err(error) => {
            terminal::tell(format_args!("error: {error}\n"));
            ExitCode::from(2)
        }
    }
}
