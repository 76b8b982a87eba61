//! mvdXML: the format's unit tests, and the official views.

mod differences;
mod sheet;
mod suite;
mod views;

use std::path::Path;

use anyhow::Context as _;
use serde::Deserialize;
use serde::de::DeserializeOwned;

use crate::programs::{Programs, run_allowing};
pub use suite::unit_tests;
pub use views::views;

/// One entry of `ifc-check concepts`.
#[derive(Deserialize)]
struct Outcome {
    root: String,
    entity: String,
    concept: String,
    met: Vec<u64>,
    unmet: Vec<u64>,
    not_evaluated: Vec<u64>,
    reasons: Vec<Reason>,
}

#[derive(Deserialize)]
struct Reason {
    id: u64,
    reason: String,
}

/// One key of what a command of `ifc-check` prints, whether or not it has findings.
fn ask<T: DeserializeOwned>(
    programs: &Programs,
    arguments: &[&str],
    files: &[&Path],
    key: &str,
) -> anyhow::Result<T> {
    let mut command = programs.command("ifc-check");
    let output = run_allowing(command.args(arguments).args(files).arg("--format=json"), &[0, 1])?;
    let mut json: serde_json::Value = serde_json::from_slice(&output.stdout)?;
    serde_json::from_value(json[key].take()).with_context(|| format!("{command:?} printed no proper {key}"))
}

fn check(programs: &Programs, view: &Path, model: &Path) -> anyhow::Result<Vec<Outcome>> {
    ask(programs, &["concepts", "--mvd"], &[view, model], "concepts")
}

/// A view with other roots in place of its own, and the line on which they start.
fn with_roots(view: &str, roots: &str) -> anyhow::Result<(String, usize)> {
    let (before, rest) = view.split_once("<Roots>").context("the view has no roots")?;
    let (_, after) = rest.split_once("</Roots>").context("the view's roots do not end")?;
    Ok((format!("{before}<Roots>{roots}</Roots>{after}"), before.matches('\n').count() + 1))
}
