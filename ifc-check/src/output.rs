//! Saving the model that a command has made.

use std::fs;
use std::path::Path;

use ifc_schema_generated::{Error, Finding, Store};

use crate::terminal::{counted, listed, tell};
use crate::{Failure, Verdict, bar};

/// Saves it, and tells what the file lacks or departs from.
pub fn save(model: &Store, out: &Path) -> Result<(), String> {
    let saved = model.save_with_warnings(out, bar::for_file(out));
    for warning in saved.map_err(|error| cannot_write(out, &error))? {
        tell(&format!("warning: {}: {}", out.display(), without_line(&warning)));
    }

    let left_behind = files_left_behind(model, out);
    if !left_behind.is_empty() {
        let names = listed(left_behind.into_iter());
        tell(&format!("warning: {} is no archive, so it lacks {names}", out.display()));
    }
    if model.is_signed() {
        tell(&format!("warning: {} has no signature, since the old one would not fit", out.display()));
    }
    Ok(())
}

/// A finding's line is one of the input, and would mislead after the output's name.
fn without_line(finding: &Finding) -> Finding {
    let mut finding = finding.clone();
    finding.line = None;
    finding
}

/// Lists what the format cannot carry, and returns the error's message.
fn cannot_write(out: &Path, error: &Error) -> String {
    const SHOWN: usize = 10;
    let Error::Unwritable { findings, .. } = error else { return format!("cannot write {error}") };
    for finding in findings.iter().take(SHOWN) {
        tell(&format!("error: {}: {}", out.display(), without_line(finding)));
    }
    let parts = counted(findings.len(), "part");
    format!("{} is not written, since ifcXML cannot carry {parts} of the model", out.display())
}

pub fn is_same_file(one: &Path, other: &Path) -> bool {
    matches!((fs::canonicalize(one), fs::canonicalize(other)), (Ok(one), Ok(other)) if one == other)
}

/// The files of the model's archive that `out` will not hold.
fn files_left_behind(model: &Store, out: &Path) -> Vec<String> {
    let ending = out.extension().unwrap_or_default();
    let is_archive = ending.eq_ignore_ascii_case("ifczip") || ending.eq_ignore_ascii_case("zip");
    model.other_files().filter(|_| !is_archive).map(str::to_owned).collect()
}

/// Fails if the input is the only copy of something that the output would lack.
pub fn refuse_to_lose(model: &Store, out: &Path) -> Result<(), Failure> {
    let (verdict, remedy) = if !model.is_complete() {
        (Verdict::Findings, "give --out another file for the part that was read")
    } else if model.guessed_encoding().is_some() {
        (
            Verdict::CouldNotRun,
            "its encoding is a guess, so give --out another file, or name it with --encoding",
        )
    } else if !files_left_behind(model, out).is_empty() {
        (Verdict::CouldNotRun, "it is an archive with other files, so give --out a name in .ifczip")
    } else {
        return Ok(());
    };
    Err(Failure { verdict, message: format!("{} is left as it is; {remedy}", out.display()) })
}
