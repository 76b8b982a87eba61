//! `ifc-check merge`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use ifc_schema_generated::{Error, Store};
use ifc_toolkit::Merged;
use ifc_toolkit::prelude::*;

use crate::input::{Input, Reading};
use crate::terminal::{counted, print, printable, tell};
use crate::{Outcome, output};

/// The new GlobalIds of one model that are listed without `--all`.
const SHOWN: usize = 5;

/// Join models of one release under the first one's project, in its units
///
/// Every product is kept, where it was. One whose GlobalId is taken gets a new one. If a value cannot
/// be converted, nothing is written.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  ifc-check merge architecture.ifc heating.ifc --out house.ifc")]
pub struct Arguments {
    /// The models
    #[arg(required = true, num_args = 2.., value_name = "MODEL")]
    models: Vec<PathBuf>,
    #[command(flatten)]
    reading: Reading,
    /// Refuse a file with any fault that reading meets
    #[arg(long)]
    strict: bool,
    /// List every new GlobalId, not just the first five of each model
    #[arg(long)]
    all: bool,
    /// The file to write; its name chooses the format, as for `rewrite`
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let open = |path: &PathBuf| {
        let (model, verdict) = Input::of(path.clone(), arguments.reading.clone(), arguments.strict).open()?;
        if output::is_same_file(path, &arguments.out) {
            output::refuse_to_lose(&model, &arguments.out)?;
        }
        Ok::<_, crate::Failure>((model, verdict))
    };
    let (first, others) = arguments.models.split_first().expect("two are required");
    let (mut model, mut verdict) = open(first)?;
    let mut results = Vec::new();
    for path in others {
        let (other, own_verdict) = open(path)?;
        verdict = verdict.max(own_verdict);
        let mut merged = model.merge(&other).map_err(|error| match error {
            Error::WrongSchema { .. } => {
                format!(
                    "{} is {}, and {} is {}",
                    path.display(),
                    other.schema(),
                    first.display(),
                    model.schema()
                )
            }
            _ => format!("{} cannot be merged: {error}", path.display()),
        })?;
        if other.other_files().next().is_some() {
            merged.notes.push("the other files of its archive are left behind".to_owned());
        }
        results.push((path, merged));
    }
    output::save(&model, &arguments.out)?;
    for (path, merged) in &results {
        for note in &merged.notes {
            tell(&format!("warning: {}: {note}", path.display()));
        }
        print(|out| write_result(&model, path, merged, arguments.all, out))?;
    }
    Ok(verdict)
}

fn write_result(
    model: &Store,
    path: &Path,
    merged: &Merged,
    all: bool,
    out: &mut dyn Write,
) -> io::Result<()> {
    let guids = merged.renamed.iter().filter(|renamed| renamed.attribute == "GlobalId").count();
    writeln!(
        out,
        "{}: {} added, {} converted, {} replaced",
        path.display(),
        counted(merged.added, "instance"),
        counted(merged.converted, "value"),
        counted(guids, "repeated GlobalId")
    )?;
    // Names come last, and are few.
    let hidden = if all { 0..0 } else { SHOWN.min(guids)..guids };
    for (_, renamed) in merged.renamed.iter().enumerate().filter(|(position, _)| !hidden.contains(position)) {
        let copy = model.instance(renamed.instance).expect("merging removes no copy");
        let change = format!("{} '{}' is now '{}'", renamed.attribute, renamed.old, renamed.new);
        writeln!(out, "  #{} {}: {}", copy.number(), copy.entity_name(), printable(&change))?;
    }
    if !hidden.is_empty() {
        writeln!(out, "  and {} more, which --all lists", hidden.len())?;
    }
    Ok(())
}
