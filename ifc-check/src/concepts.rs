//! `ifc-check concepts`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use ifc_schema_generated::Instance;
use ifc_toolkit::concepts::{Mvd, Outcome, Requirement};
use serde::ser::{Serialize, SerializeMap, Serializer};
use serde_json::json;

use crate::input::Input;
use crate::terminal::{counted, print, printable, tell};
use crate::{Format, Verdict};

/// How many instances of each list get a reason without `--all`.
const REASONS_IN_TEXT: usize = 5;
const REASONS_IN_JSON: usize = 100;

/// Check a model against the concepts of an mvdXML view
#[derive(clap::Args)]
#[command(after_help = "Example:\n  ifc-check concepts plant.ifc --mvd control-flow.mvdxml\n\n\
    The exit code is 1 if a mandatory concept is unmet or cannot be evaluated.")]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// The view: an mvdXML 1.1 or 1.2 file
    #[arg(long, value_name = "FILE")]
    mvd: PathBuf,
    /// Check only what this exchange requires, given by its name, code or uuid
    #[arg(long, value_name = "NAME")]
    exchange: Option<String>,
    /// Give a reason for every instance, not just the first of each concept
    #[arg(long)]
    all: bool,
    /// The form of the output
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

pub fn run(arguments: &Arguments) -> crate::Outcome {
    let mvd = Mvd::open(&arguments.mvd).map_err(|error| error.to_string())?;
    let (model, verdict) = arguments.input.open()?;
    let path = arguments.mvd.display();
    let outcomes = match &arguments.exchange {
        Some(name) => mvd.check_exchange(&model, name).map_err(|error| format!("{path}: {error}"))?,
        None => mvd.check(&model),
    };
    tell_faults(&mvd, &arguments.mvd);
    if let Some(name) = mvd.schema_name().filter(|name| !model.schema().is_named(name)) {
        tell(&format!("warning: {path}: the view is for {name}, and the model is {}", model.schema()));
    }
    if outcomes.is_empty() {
        tell(&format!("warning: {path}: there is no concept to check"));
    }
    let most = |by_default| if arguments.all { usize::MAX } else { by_default };
    print(|out| match arguments.format {
        Format::Text => write_text(&outcomes, most(REASONS_IN_TEXT), out),
        Format::Json => write_json(&outcomes, most(REASONS_IN_JSON), out),
    })?;
    Ok(if outcomes.iter().any(Outcome::fails) { Verdict::Findings } else { verdict })
}

fn tell_faults(mvd: &Mvd, path: &Path) {
    const SHOWN: usize = 3;
    let mut faults: Vec<_> = mvd.diagnostics().iter().collect();
    faults.sort_by_key(|fault| !fault.is_error);
    let path = path.display();
    for fault in faults.iter().take(SHOWN) {
        tell(&format!("warning: {path}: {fault}"));
    }
    if faults.len() > SHOWN {
        tell(&format!("warning: {path}: and {} more, which `ifc-check mvd` lists", faults.len() - SHOWN));
    }
}

fn is_unwanted(outcome: &Outcome<'_>) -> bool {
    matches!(outcome.requirement(), Some(Requirement::Excluded | Requirement::NotRecommended))
}

/// The instances that need a reason, each list with the words for it.
fn objections<'o, 'm>(outcome: &'o Outcome<'m>) -> [(&'static str, &'o [Instance<'m>]); 2] {
    let against = if is_unwanted(outcome) {
        ("met, but should not be", outcome.met())
    } else {
        ("unmet", outcome.unmet())
    };
    [against, ("not evaluated", outcome.not_evaluated())]
}

fn write_outcome(outcome: &Outcome<'_>, most: usize, out: &mut dyn Write) -> io::Result<()> {
    let requirement = outcome.requirement().map(|it| format!(" ({it})")).unwrap_or_default();
    let mut counts = format!("{} met, {} unmet", outcome.met().len(), outcome.unmet().len());
    if !outcome.not_evaluated().is_empty() {
        counts.push_str(&format!(", {} not evaluated", outcome.not_evaluated().len()));
    }
    writeln!(out, "{}: {}{requirement}: {counts}", printable(outcome.root()), printable(outcome.concept()))?;
    for note in outcome.notes() {
        writeln!(out, "  {}", printable(note))?;
    }
    if !outcome.met().is_empty() && !is_unwanted(outcome) {
        let ids = outcome.met().iter().take(most).map(|instance| format!("#{}", instance.number()));
        let more = if outcome.met().len() > most { ", ..." } else { "" };
        writeln!(out, "  met by {}{more}", ids.collect::<Vec<_>>().join(", "))?;
    }
    for (verdict, instances) in objections(outcome) {
        for &instance in instances.iter().take(most) {
            let name = instance.attribute("Name").ok().and_then(|name| name.into_string());
            let name = name.map(|name| format!(" '{name:.100}'")).unwrap_or_default();
            let line = format!(
                "#{} {}{name} is {verdict}: {}",
                instance.number(),
                instance.entity_name(),
                outcome.reason(instance)
            );
            writeln!(out, "  {}", printable(&line))?;
        }
        if instances.len() > most {
            writeln!(out, "  and {} more, which --all lists", instances.len() - most)?;
        }
    }
    Ok(())
}

fn write_text(outcomes: &[Outcome<'_>], most: usize, out: &mut dyn Write) -> io::Result<()> {
    let applies = |it: &Outcome<'_>| it.met().len() + it.unmet().len() + it.not_evaluated().len() > 0;
    // A large view has hundreds of concepts that apply to nothing in a given model.
    let is_shown = |it: &&Outcome<'_>| applies(it) || (it.requirement().is_some() && !it.notes().is_empty());
    for outcome in outcomes.iter().filter(is_shown) {
        write_outcome(outcome, most, out)?;
    }
    let applying = outcomes.iter().filter(|it| applies(it)).count();
    let failed = outcomes.iter().filter(|it| it.fails()).count();
    writeln!(
        out,
        "{}: {applying} with instances, {failed} mandatory and not met",
        counted(outcomes.len(), "concept")
    )?;
    let noted = outcomes.iter().filter(|it| !is_shown(it) && !it.notes().is_empty()).count();
    if noted > 0 {
        writeln!(
            out,
            "{noted} without instances cannot be evaluated in this release; --format json says why"
        )?;
    }
    Ok(())
}

/// An outcome as JSON. Its lists can be as long as the model, so they are written as they are read.
struct Entry<'o, 'm> {
    outcome: &'o Outcome<'m>,
    most: usize,
}

impl Serialize for Entry<'_, '_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let outcome = self.outcome;
        let ids = |instances: &[Instance<'_>]| {
            let mut ids: Vec<_> = instances.iter().map(|instance| instance.number()).collect();
            ids.sort_unstable();
            ids
        };
        let explained =
            objections(outcome).into_iter().flat_map(|(_, instances)| instances.iter().take(self.most));
        let reasons = explained.map(|&it| json!({"id": it.number(), "reason": outcome.reason(it)}));
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("root", outcome.root())?;
        map.serialize_entry("entity", outcome.entity())?;
        map.serialize_entry("concept", outcome.concept())?;
        map.serialize_entry("requirement", &outcome.requirement().map(|it| it.to_string()))?;
        map.serialize_entry("fails", &outcome.fails())?;
        map.serialize_entry("met", &ids(outcome.met()))?;
        map.serialize_entry("unmet", &ids(outcome.unmet()))?;
        map.serialize_entry("not_evaluated", &ids(outcome.not_evaluated()))?;
        map.serialize_entry("reasons", &reasons.collect::<Vec<_>>())?;
        map.serialize_entry("notes", outcome.notes())?;
        map.end()
    }
}

/// A line for each concept.
fn write_json(outcomes: &[Outcome<'_>], most: usize, out: &mut dyn Write) -> io::Result<()> {
    write!(out, "{{\"concepts\": [")?;
    for (position, outcome) in outcomes.iter().enumerate() {
        let separator = if position == 0 { "" } else { "," };
        write!(out, "{separator}\n  {}", serde_json::to_string(&Entry { outcome, most })?)?;
    }
    writeln!(out, "\n]}}")
}
