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

#[derive(Default)]
struct Statistics {
    instances_by_entity: Counts,
    links_by_inverse: Counts,
}

impl Statistics {
    fn add(&mut self, tally: Tally<'_>) {
        for (name, count) in tally.by_entity.into_values() {
            *self.instances_by_entity.entry(name.to_owned()).or_default() += count;
        }
        for ((entity, inverse), links) in tally.by_inverse {
            *self.links_by_inverse.entry(format!("{entity}.{inverse}")).or_default() += links;
        }
    }
}

/// The counts of some instances, in the form that is quickest to add to.
#[derive(Default)]
struct Tally<'m> {
    /// Instances of one entity share one name, whose address is quicker to hash.
    by_entity: FxHashMap<usize, (&'m str, usize)>,
    by_inverse: FxHashMap<(&'static str, &'static str), usize>,
}

fn count<'m>(instances: impl Iterator<Item = Instance<'m>>) -> Tally<'m> {
    let mut tally = Tally::default();
    for instance in instances {
        let name = instance.entity_name();
        let (_, count) = tally.by_entity.entry(name.as_ptr().addr()).or_insert((name, 0));
        *count += 1;
        for (inverse, members) in instance.inverses() {
            let links = members.count();
            if links > 0 {
                *tally.by_inverse.entry((inverse.declared_by().name(), inverse.name())).or_default() += links;
            }
        }
    }
    tally
}

/// Counts each half of the model on a thread, if a second one can be started.
fn count_in_halves(model: &Store) -> Statistics {
    let half = model.len() / 2;
    let count_later_half = || count(model.instances().rev().take(half));
    let mut statistics = Statistics::default();
    thread::scope(|scope| {
        let other = thread::Builder::new().spawn_scoped(scope, count_later_half);
        statistics.add(count(model.instances().take(model.len() - half)));
        statistics.add(match other {
            Ok(thread) => thread.join().expect("counting does not panic"),
            Err(_) => count_later_half(),
        });
    });
    statistics
}

pub fn run(arguments: &Arguments) -> Outcome {
    let (model, verdict) = arguments.input.open()?;
    let Statistics { instances_by_entity: types, links_by_inverse: inverses } = count_in_halves(&model);
    let schema = model.schema().name();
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
