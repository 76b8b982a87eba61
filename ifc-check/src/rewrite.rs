//! `ifc-check rewrite`.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

use ifc_schema_generated::{Error, Finding, FindingKind, Mended, Store};

use crate::input::Input;
use crate::terminal::{counted, listed, print, printable, tell};
use crate::{Failure, Outcome, Verdict, bar};

/// Read a model and write it again in the standard's spelling, with the same ids and values
///
/// A value that breaks the schema is written as it came, unless --mend can mend it. An archive keeps
/// its other files. The input is not overwritten if part of it could not be read, or if its encoding
/// was guessed. Where ifcXML's XSD cannot hold the model, the file departs from it with a warning;
/// what XML cannot carry at all is refused.
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  ifc-check rewrite export.ifczip --out clean.ifczip\n  \
                        ifc-check rewrite house.ifc --out house.ifcxml\n  \
                        ifc-check rewrite old.ifc --encoding windows-1250 --mend --out clean.ifc")]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// The file to write; a name that ends in .ifczip gets an archive, and one in .ifcxml gets ifcXML
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    /// Mend the faulty values whose meaning is beyond doubt, such as 1 for 1. or .TRUE. for .T., and
    /// list each change
    #[arg(long)]
    mend: bool,
}

pub fn run(Arguments { input, out, mend }: &Arguments) -> Outcome {
    let mut model = input.open_quietly()?;
    let changes = if *mend { model.mend().map_err(|error| error.to_string())? } else { Vec::new() };
    let verdict = tell_remaining_faults(input, &model, &changes);
    if is_same_file(&input.model, out) {
        refuse_to_lose(&model, out)?;
    }
    let saved = model.save_with_warnings(out, bar::for_file(out));
    for warning in saved.map_err(|error| cannot_write(out, &error))? {
        tell(&format!("warning: {}: {}", out.display(), without_line(&warning)));
    }

    let left_behind = files_left_behind(&model, out);
    if !left_behind.is_empty() {
        let names = listed(left_behind.into_iter());
        tell(&format!("warning: {} is no archive, so it lacks {names}", out.display()));
    }
    if model.is_signed() {
        tell(&format!("warning: {} has no signature, since the old one would not fit", out.display()));
    }
    if *mend {
        print(|text| {
            changes.iter().try_for_each(|change| writeln!(text, "{}", printable(&change.to_string())))?;
            writeln!(text, "{} mended", counted(changes.len(), "value"))
        })?;
    }
    Ok(verdict)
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

fn tell_remaining_faults(input: &Input, model: &Store, changes: &[Mended]) -> Verdict {
    let mended: HashSet<_> = changes.iter().map(|change| (change.at.number, change.at.attribute)).collect();
    input.tell_faults(model, |finding: &Finding| {
        let attribute = finding.subject.split_once('.').map(|(_, attribute)| attribute);
        let is_mended = finding.number.zip(attribute).is_some_and(|place| mended.contains(&place));
        !(is_mended && finding.kind == FindingKind::Attribute)
    })
}

fn is_same_file(one: &Path, other: &Path) -> bool {
    matches!((fs::canonicalize(one), fs::canonicalize(other)), (Ok(one), Ok(other)) if one == other)
}

/// The files of the model's archive that `out` will not hold.
fn files_left_behind(model: &Store, out: &Path) -> Vec<String> {
    let ending = out.extension().unwrap_or_default();
    let is_archive = ending.eq_ignore_ascii_case("ifczip") || ending.eq_ignore_ascii_case("zip");
    model.other_files().filter(|_| !is_archive).map(str::to_owned).collect()
}

/// Fails if the input is the only copy of something that the output would lack.
fn refuse_to_lose(model: &Store, out: &Path) -> Result<(), Failure> {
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
