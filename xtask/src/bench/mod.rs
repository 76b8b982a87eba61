//! `cargo xtask bench`: our programs beside their peers, as ratios from one run.

mod builds;
mod concepts;
mod ifcxml;
mod measure;
mod peers;
mod scaling;
mod toolkit;
mod works;

use std::path::PathBuf;

use self::measure::Sample;
use crate::Outcome;
use crate::console::{say, while_showing};
use crate::programs::Programs;
use crate::workspace::Workspace;

type Work = fn(&Bench) -> anyhow::Result<Vec<Row>>;

/// The one work that runs none of our optimised programs, which take minutes to build.
const BUILD: &str = "build";

const WORKS: &[(&str, Work)] = &[
    ("load", works::load),
    ("save", works::save),
    ("ifcxml", ifcxml::load),
    ("validate", works::validate),
    ("read", works::read),
    ("toolkit", toolkit::all),
    ("concepts", concepts::general_usage),
    ("generate", works::generate),
    (BUILD, builds::all),
    ("scaling", scaling::all),
];

/// Install the peers into target/bench, run them in turn with our programs, and print the ratios
///
/// It needs the package registries, and Python 3 for all but `generate` and `build`. It exits with 1 if a
/// target is missed.
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  cargo xtask bench\n  cargo xtask bench --only load --runs 9")]
pub struct Args {
    /// The folder of outside data [default: `shared`, beside the checkout]
    dir: Option<PathBuf>,
    /// Measure only this; may be repeated
    #[arg(long, value_name = "WORK", value_parser = WORKS.iter().map(|(name, _)| *name).collect::<Vec<_>>())]
    only: Vec<String>,
    /// The runs that each median is taken from; at most 3 for builds
    #[arg(long, default_value_t = 5, value_parser = clap::value_parser!(u16).range(1..))]
    runs: u16,
}

struct Bench<'a> {
    workspace: &'a Workspace,
    shared: PathBuf,
    folder: PathBuf,
    programs: Programs,
    runs: usize,
}

#[derive(Clone, Copy)]
enum Target {
    AtLeast(f64),
    AtMost(f64),
}

struct Row {
    work: String,
    ours: String,
    other: String,
    ratio: f64,
    target: Target,
}

impl Row {
    fn slower(work: &str, ours: Sample, other: Sample, target: Target) -> Self {
        let shown = |sample: Sample| format!("{:.3} s", sample.seconds);
        Self {
            work: work.to_owned(),
            ours: shown(ours),
            other: shown(other),
            ratio: ours.seconds / other.seconds,
            target,
        }
    }

    fn faster(work: &str, ours: Sample, other: Sample, least: f64) -> Self {
        Self {
            ratio: other.seconds / ours.seconds,
            ..Self::slower(work, ours, other, Target::AtLeast(least))
        }
    }

    fn memory(work: &str, ours: f64, other: f64, most: f64) -> Self {
        let shown = |bytes: f64| format!("{:.0} MiB", bytes / f64::from(1 << 20));
        Self {
            work: work.to_owned(),
            ours: shown(ours),
            other: shown(other),
            ratio: ours / other,
            target: Target::AtMost(most),
        }
    }

    /// Prints it, and says whether it meets its target.
    fn print(&self) -> anyhow::Result<bool> {
        let Self { work, ours, other, ratio, target } = self;
        let (target, is_met) = match *target {
            Target::AtLeast(least) => (format!("at least {least}"), *ratio >= least),
            Target::AtMost(most) => (format!("at most {most}"), *ratio <= most),
        };
        say(format!(
            "| {work:46} | {ours:>9} | {other:>9} | {ratio:6.2} | {target}{} |",
            if is_met { "" } else { ": MISSED" }
        ))?;
        Ok(is_met)
    }
}

pub fn run(workspace: &Workspace, args: &Args) -> anyhow::Result<Outcome> {
    let shared = workspace.outside_data(args.dir.as_deref())?;
    let folder = workspace.target().join("bench");
    std::fs::create_dir_all(&folder)?;
    let is_chosen = |name: &str| args.only.is_empty() || args.only.iter().any(|only| only == name);
    let works: Vec<_> = WORKS.iter().filter(|(name, _)| is_chosen(name)).collect();
    let programs = Programs::optimised(workspace);
    if works.iter().any(|(name, _)| *name != BUILD) {
        while_showing("building", || Programs::build_optimised(workspace))?;
    }
    let bench = Bench { workspace, shared, folder, programs, runs: args.runs.into() };

    say(format!(
        "| {:46} | {:>9} | {:>9} | {:>6} | Target |\n| --- | --: | --: | --: | --- |",
        "Work", "Ours", "Against", "Ratio"
    ))?;
    let mut all_are_met = true;
    for (name, work) in works {
        for row in while_showing(*name, || work(&bench))? {
            all_are_met &= row.print()?;
        }
    }
    Ok(if all_are_met { Outcome::Fine } else { Outcome::Findings })
}
