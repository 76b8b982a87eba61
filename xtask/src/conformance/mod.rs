//! `cargo xtask conformance`: every check that needs data from outside the repository.

mod change_logs;
mod concepts;
mod elements;
mod ifcxml;
mod models;
mod pages;
mod psets;
mod schemas;
mod xsd;

use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::{Context as _, ensure};

use crate::Outcome;
use crate::console::{count, say, while_showing};
use crate::workspace::Workspace;

/// A check returns a line on what it saw, or fails.
type Check = fn(&Context) -> anyhow::Result<String>;

const CHECKS: &[(&str, Check)] = &[
    ("ifc-schemas", schemas::ifc),
    ("step-schemas", schemas::step),
    ("step-models", models::step),
    ("models", models::ifc),
    ("any", models::through_any),
    ("rule-cases", models::rule_cases),
    ("change-logs", |context| change_logs::check(context.shared)),
    ("pages", pages::check_all),
    ("elements", elements::check),
    ("edits", elements::edits),
    ("pset-cases", psets::cases),
    ("pset-tables", psets::tables),
    ("xsd", xsd::check),
    ("ifcxml", ifcxml::check),
    ("concept-tests", concepts::unit_tests),
    ("views", concepts::views),
];

/// Run every check on outside data. Missing data fails its check
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  cargo xtask conformance\n  cargo xtask conformance ~/ifc-data --only step-schemas --all"
)]
pub struct Args {
    /// The folder of outside data [default: `shared`, beside the checkout]
    dir: Option<PathBuf>,
    /// Also build the largest STEP schemas and make ten times the edits, which takes minutes
    #[arg(long)]
    all: bool,
    /// Run only this check; may be repeated
    #[arg(long, value_name = "CHECK", value_parser = CHECKS.iter().map(|(name, _)| *name).collect::<Vec<_>>())]
    only: Vec<String>,
}

/// What a check is given.
pub struct Context<'a> {
    pub workspace: &'a Workspace,
    /// The folder of outside data.
    pub shared: &'a Path,
    /// Whether to do the slow parts too.
    pub all: bool,
}

impl Context<'_> {
    /// A file or folder of the outside data, which must be there.
    pub fn data(&self, path: &str) -> anyhow::Result<PathBuf> {
        let path = self.shared.join(path);
        ensure!(path.exists(), "{} is missing", path.display());
        Ok(path)
    }

    /// The files with this extension in a folder of the outside data, sorted. There must be `least`.
    pub fn files(&self, folder: &str, extension: &str, least: usize) -> anyhow::Result<Vec<PathBuf>> {
        let folder = self.data(folder)?;
        let entries = folder.read_dir().with_context(|| format!("cannot read {}", folder.display()))?;
        let mut files = entries.map(|entry| Ok(entry?.path())).collect::<anyhow::Result<Vec<_>>>()?;
        files.retain(|file| file.extension().is_some_and(|found| found == extension));
        files.sort();
        ensure!(
            files.len() >= least,
            "{} has {} .{extension} files, not {least}",
            folder.display(),
            files.len()
        );
        Ok(files)
    }
}

pub fn run(workspace: &Workspace, args: &Args) -> anyhow::Result<Outcome> {
    let shared = workspace.outside_data(args.dir.as_deref())?;
    let context = Context { workspace, shared: &shared, all: args.all };

    let mut passed = 0;
    let mut failed = 0;
    for (name, check) in
        CHECKS.iter().filter(|(name, _)| args.only.is_empty() || args.only.iter().any(|only| only == name))
    {
        let start = Instant::now();
        let result = while_showing(*name, || check(&context));
        let seconds = start.elapsed().as_secs_f32();
        match result {
            Ok(summary) => {
                passed += 1;
                say(format!("ok      {name} ({seconds:.1} s): {summary}"))?;
            }
            Err(error) => {
                failed += 1;
                say(format!("FAILED  {name} ({seconds:.1} s): {error:#}"))?;
            }
        }
    }
    say(format!("{} passed, {failed} failed", count(passed, "check")))?;
    Ok(if failed == 0 { Outcome::Fine } else { Outcome::Findings })
}
