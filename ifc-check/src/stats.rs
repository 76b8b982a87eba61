//! `ifc-check stats`.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::thread;

use ifc_schema_generated::{Instance, Store};
use rustc_hash::FxHashMap;
use serde_json::json;

use crate::input::Input;
use crate::terminal::{counted, print, print_json};
use crate::{Format, Outcome};

/// Count a model's instances by entity, and its links by inverse
#[derive(clap::Args)]
#[command(after_help = "Example:\n  ifc-check stats house.ifc --format json")]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// The form of the output
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

type Counts = BTreeMap<String, usize>;

/// The instances of each entity, and the links of each inverse.
fn count<'m>(instances: impl Iterator<Item = Instance<'m>>) -> [Counts; 2] {
    // Instances of one entity share one name, whose address is quicker to hash.
    let mut by_entity = FxHashMap::default();
    let mut by_inverse = FxHashMap::<_, usize>::default();
    for instance in instances {
        let name = instance.entity_name();
        by_entity.entry(name.as_ptr()).or_insert((name, 0)).1 += 1;
        for (inverse, members) in instance.inverses() {
            if let links @ 1.. = members.count() {
                *by_inverse.entry(inverse).or_default() += links;
            }
        }
    }
    let types = by_entity.into_values().map(|(name, count)| (name.to_owned(), count));
    [sum(types), sum(by_inverse.into_iter().map(|(it, links)| (format!("{}.{it}", it.declared_by()), links)))]
}

fn sum(counts: impl Iterator<Item = (String, usize)>) -> Counts {
    let mut sums = Counts::new();
    counts.for_each(|(name, count)| *sums.entry(name).or_default() += count);
    sums
}

/// Counts each half of the model on a thread, if a second one can be started.
fn count_in_halves(model: &Store) -> [Counts; 2] {
    let half = model.len() / 2;
    let count_later_half = || count(model.instances().rev().take(half));
    thread::scope(|scope| {
        let other = thread::Builder::new().spawn_scoped(scope, count_later_half);
        let [types, inverses] = count(model.instances().take(model.len() - half));
        let [more_types, more_inverses] =
            other.ok().and_then(|it| it.join().ok()).unwrap_or_else(count_later_half);
        [sum(types.into_iter().chain(more_types)), sum(inverses.into_iter().chain(more_inverses))]
    })
}

pub fn run(arguments: &Arguments) -> Outcome {
    let (model, verdict) = arguments.input.open()?;
    let ([types, inverses], schema) = (count_in_halves(&model), model.schema().name());
    match arguments.format {
        Format::Json => print_json(&json!({
            "schema": schema,
            "instances": model.len(),
            "complete": model.is_complete(),
            "types": types,
            "inverses": inverses,
        }))?,
        Format::Text => print(|out| {
            let part = if model.is_complete() { "" } else { ", from part of the file" };
            writeln!(out, "{schema}, {}{part}", counted(model.len(), "instance"))?;
            for (title, counts) in [("Instances", &types), ("Inverse links", &inverses)]
                .into_iter()
                .filter(|it| !it.1.is_empty())
            {
                let mut rows: Vec<_> = counts.iter().collect();
                rows.sort_by_key(|&(_, count)| Reverse(count));
                writeln!(out, "\n{title}")?;
                rows.into_iter().try_for_each(|(name, count)| writeln!(out, "{count:>10}  {name}"))?;
            }
            Ok(())
        })?,
    }
    Ok(verdict)
}
