//! Runs the toolkit's edits on real models: at random and judged, or timed.

mod edits;
mod facts;

use std::error::Error;
use std::time::Instant;

use ifc_schema_generated::{AnyModel, Instance, Value};
use ifc_toolkit::prelude::*;

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

const USAGE: &str = "usage: edits ROUNDS MODEL..., remove|merge MODEL";

/// Prints the seconds that removing every other element takes.
fn remove(path: &str) -> Outcome {
    let mut model = AnyModel::open(path)?;
    let elements: Vec<_> = model.by_entity("IfcElement")?.step_by(2).map(|element| element.id()).collect();
    let start = Instant::now();
    model.apply(model.plan_product_removal(elements)?)?;
    println!("{}", start.elapsed().as_secs_f64());
    Ok(())
}

/// Prints the seconds that merging a model with itself in millimetres takes.
fn merge(path: &str) -> Outcome {
    let mut model = AnyModel::open(path)?;
    let mut other = model.clone();
    let is_length = |unit: &Instance<'_>| {
        unit.attribute("UnitType").is_ok_and(|kind| kind.as_str() == Some("LENGTHUNIT"))
    };
    let lengths: Vec<_> = other.by_entity("IfcSIUnit")?.filter(is_length).map(|unit| unit.id()).collect();
    for unit in lengths {
        other.set(unit, "Prefix", Value::Item("MILLI".to_owned()))?;
    }
    let start = Instant::now();
    let merged = model.merge(&other)?;
    println!("{}", start.elapsed().as_secs_f64());
    (merged.converted > 0).then_some(()).ok_or("nothing was converted".into())
}

fn main() -> Outcome {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["edits", rounds, ref models @ ..] => edits::run(rounds.parse()?, models),
        ["remove", model] => remove(model),
        ["merge", model] => merge(model),
        _ => Err(USAGE.into()),
    }
}
