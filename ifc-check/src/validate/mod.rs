//! `ifc-check validate`.

mod json;
mod owners;
mod text;

use std::path::{Path, PathBuf};

use ifc_schema_generated::{Finding, FindingKind, Instance, Store, Value};
use ifc_toolkit::ModelExt;
use ifc_toolkit::psets::Standard;
use serde_json::{Value as Json, json};

use crate::input::Reading;
use crate::terminal::{print, print_json, tell};
use crate::{Format, Outcome, Verdict, bar};

/// Check models against their schema: syntax, types, bounds, inverses, and WHERE, UNIQUE and global rules
///
/// A finding names the instance, what it belongs to, and the values that decided the verdict. A warning
/// is for what reads without doubt but breaks ISO 10303-21, so that other tools may refuse the file.
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  ifc-check validate house.ifc\n  ifc-check validate *.ifc --format json")]
pub struct Arguments {
    /// The .ifc, .ifcxml or .ifczip files
    #[arg(required = true, value_name = "MODEL")]
    models: Vec<PathBuf>,
    #[command(flatten)]
    reading: Reading,
    /// The form of the output
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// List every finding in text, not just the first five of each rule
    #[arg(long)]
    all: bool,
    /// Exit with 1 for warnings too
    #[arg(long)]
    deny_warnings: bool,
    /// Also check the sets named Pset_ and Qto_ against the release's standard ones
    #[arg(long)]
    psets: bool,
}

/// All that there is to say about a model and its file.
struct Judgement {
    findings: Vec<Finding>,
    warnings: Vec<Finding>,
}

impl Judgement {
    fn of(model: &Store, path: &Path, arguments: &Arguments) -> Self {
        let report = model.validate_with_progress(bar::for_file(path));
        let is_of_text =
            |finding: &&Finding| matches!(finding.kind, FindingKind::Syntax | FindingKind::Header);
        let mut findings: Vec<_> = model.diagnostics().iter().filter(is_of_text).cloned().collect();
        let mut warnings = report.warnings;
        for finding in report.findings {
            match finding.kind {
                // These are the losses, which the diagnostics have too.
                FindingKind::Syntax => {}
                // The header names another schema, which is just what `--release` was given for.
                FindingKind::Header => warnings.push(finding),
                _ => findings.push(finding),
            }
        }
        if arguments.psets {
            if Standard::of(model.schema()).is_none() {
                tell(&format!(
                    "warning: {}: {} has no standard sets to check",
                    path.display(),
                    model.schema()
                ));
            }
            findings.extend(model.validate_psets());
        }
        findings.sort_by_key(|finding| finding.line.unwrap_or(u32::MAX));
        warnings.sort_by_key(|warning| warning.line.unwrap_or(u32::MAX));
        Self { findings, warnings }
    }
}

pub fn run(arguments: &Arguments) -> Outcome {
    let mut verdicts = Vec::new();
    let mut findings = Vec::new();
    let mut warnings = Vec::new();
    let mut models = Vec::new();
    for path in &arguments.models {
        let file = path.to_string_lossy();
        let model = match arguments.reading.open(path) {
            Ok(model) => model,
            Err(message) => {
                tell(&format!("error: {message}"));
                models.push(json!({"file": file, "error": message}));
                verdicts.push(Verdict::CouldNotRun);
                continue;
            }
        };
        let judgement = Judgement::of(&model, path, arguments);
        let is_denied = arguments.deny_warnings && !judgement.warnings.is_empty();
        verdicts.push(if judgement.findings.is_empty() && !is_denied {
            Verdict::Fine
        } else {
            Verdict::Findings
        });
        models.push(json!({
            "file": file,
            "schema": model.schema().name(),
            "instances": model.len(),
            "complete": model.is_complete(),
        }));
        match arguments.format {
            Format::Json => {
                findings.extend(json::findings(&model, &file, &judgement.findings));
                warnings.extend(json::findings(&model, &file, &judgement.warnings));
            }
            Format::Text => print(|out| text::write_report(&model, &file, &judgement, arguments.all, out))?,
        }
    }
    let count = |verdict| verdicts.iter().filter(|&&it| it == verdict).count();
    match arguments.format {
        // With no model read, an empty list of findings would look like a pass.
        Format::Json if count(Verdict::CouldNotRun) == verdicts.len() => {}
        Format::Json => {
            print_json(&Json::from_iter([
                ("findings", findings),
                ("warnings", warnings),
                ("models", models),
            ]))?;
        }
        Format::Text if verdicts.len() > 1 => print(|out| {
            let valid = count(Verdict::Fine);
            let faulty = count(Verdict::Findings);
            let unread = count(Verdict::CouldNotRun);
            let cause = if arguments.deny_warnings { "findings or warnings" } else { "findings" };
            writeln!(
                out,
                "\n{} models: {valid} valid, {faulty} with {cause}, {unread} not read",
                verdicts.len()
            )
        })?,
        Format::Text => {}
    }
    Ok(verdicts.into_iter().max().unwrap_or(Verdict::Fine))
}

/// The instance that a finding lies in. One about a record's text has only its number.
fn instance_of<'m>(model: &'m Store, finding: &Finding) -> Option<Instance<'m>> {
    match finding.instance {
        Some(id) => model.instance(id).ok(),
        // A record that was lost, or that repeats a number, is not the one that has the number now.
        None if ["record", "duplicate"].contains(&finding.subject.as_str()) => None,
        None => model.by_number(finding.number?),
    }
}

fn name_of(instance: Instance<'_>) -> Option<String> {
    match instance.attribute("Name") {
        Ok(Value::Text(name)) if !name.is_empty() => Some(name),
        _ => None,
    }
}

/// The page of the entity that declares the rule, or else of the instance's own.
fn page_of(model: &Store, finding: &Finding) -> Option<String> {
    let own = || model.instance(finding.instance?).ok()?.entities().first().copied();
    model.schema().page_of(finding.declared_by.or_else(own)?)
}
