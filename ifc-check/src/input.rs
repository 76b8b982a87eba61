//! Opening the model that a command names.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use clap::Args;
use ifc_schema_generated::reflect::Schema;
use ifc_schema_generated::{AnyModel, Error, Finding, ReadOptions, Store};

use crate::terminal::{counted, tell};
use crate::{Failure, Verdict, bar, release};

/// How a file is read.
#[derive(Args, Clone)]
pub struct Reading {
    /// Read the file as this release, whatever it declares: ifc2x3, ifc4, ifc4x3 or flow_control
    #[arg(long, value_name = "NAME", value_parser = release::named)]
    release: Option<&'static Schema>,
    /// Read raw text in this encoding, such as windows-1250 or gbk. Without it, text that is not UTF-8
    /// is read by a guess, with a warning
    #[arg(long, value_name = "LABEL", value_parser = options_with_encoding)]
    encoding: Option<ReadOptions>,
}

fn options_with_encoding(label: &str) -> Result<ReadOptions, Error> {
    ReadOptions::new().encoding(label)
}

impl Reading {
    pub fn open(&self, path: &Path) -> Result<AnyModel, String> {
        let mut options = self.encoding.clone().unwrap_or_default();
        if let Some(schema) = self.release {
            options = options.assume_schema(schema);
        }
        let opened = options.progress(bar::for_file(path)).open(path);
        opened.map_err(|error| match error {
            Error::Io { .. } => error.to_string(),
            Error::WrongSchema { declared, .. } => {
                format!("{}: {}", path.display(), release::advice(&declared))
            }
            _ => format!("{}: {error}", path.display()),
        })
    }
}

/// The arguments of the commands that read one model and warn of its faults.
#[derive(Args)]
pub struct Input {
    /// An .ifc, .ifcxml or .ifczip file
    pub model: PathBuf,
    #[command(flatten)]
    reading: Reading,
    /// Refuse a file with any fault that reading meets; mere warnings of `validate` do not count
    #[arg(long)]
    strict: bool,
}

impl Input {
    pub fn of(model: PathBuf, reading: Reading, strict: bool) -> Self {
        Self { model, reading, strict }
    }

    /// The model, and the verdict on reading it. Its faults have been told.
    pub fn open(&self) -> Result<(AnyModel, Verdict), Failure> {
        let model = self.open_quietly()?;
        let verdict = self.tell_faults(&model, |_| true);
        Ok((model, verdict))
    }

    /// The model, for a caller who will tell its faults.
    pub fn open_quietly(&self) -> Result<AnyModel, Failure> {
        let model = self.reading.open(&self.model)?;
        if self.strict && !model.diagnostics().is_empty() {
            self.tell_faults(&model, |_| true);
            let faults = counted(model.diagnostics().len(), "fault");
            let message = format!("{}: refused for {faults}", self.model.display());
            return Err(Failure { verdict: Verdict::Findings, message });
        }
        Ok(model)
    }

    /// Gives a line to each kind of fault that `remains`, and to each warning.
    pub fn tell_faults(&self, model: &Store, remains: impl Fn(&Finding) -> bool) -> Verdict {
        const SHOWN_KINDS: usize = 10;
        let path = self.model.display();
        // Faults of the text sort first, so a lost record is never crowded out.
        let mut groups = BTreeMap::new();
        for finding in model.diagnostics().iter().filter(|finding| remains(finding)) {
            groups.entry((finding.kind, &finding.subject)).or_insert((finding, 0)).1 += 1;
        }
        let mut groups = groups.into_values();
        for (first, count) in groups.by_ref().take(SHOWN_KINDS) {
            let total = if count > 1 { format!(" ({count} in all)") } else { String::new() };
            tell(&format!("warning: {path}: {first}{total}"));
        }
        let hidden: usize = groups.map(|(_, count)| count).sum();
        if hidden > 0 {
            tell(&format!("warning: {path}: and {hidden} more, which `ifc-check validate` lists"));
        }
        for warning in model.warnings() {
            tell(&format!("warning: {path}: {warning}"));
        }
        if model.is_complete() {
            return Verdict::Fine;
        }
        tell(&format!("error: {path}: part of the file could not be read"));
        Verdict::Findings
    }
}
