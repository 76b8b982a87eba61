//! The toolkit on real models: its answers against IfcOpenShell's, and its edits against what they promise.

use anyhow::{Context as _, bail, ensure};
use serde_json::Value;

use super::Context;
use super::models::{ifc_models, read_json};
use crate::programs::{Programs, run};

/// The reference rounds origins to nine places.
const TOLERANCE: f64 = 1e-8;

fn are_equal(ours: &Value, theirs: &Value, tolerance: f64) -> bool {
    match (ours, theirs) {
        (Value::Number(ours), Value::Number(theirs)) => ours
            .as_f64()
            .zip(theirs.as_f64())
            .is_some_and(|(ours, theirs)| (ours - theirs).abs() <= tolerance),
        (Value::Array(ours), Value::Array(theirs)) => {
            ours.len() == theirs.len()
                && ours.iter().zip(theirs).all(|(ours, theirs)| are_equal(ours, theirs, tolerance))
        }
        _ => ours == theirs,
    }
}

fn members(element: &Value) -> impl Iterator<Item = (&String, &String, &Value)> {
    let sets = element["properties"].as_object().into_iter().flatten();
    sets.flat_map(|(set, members)| {
        members.as_object().into_iter().flatten().map(move |(name, value)| (set, name, value))
    })
}

/// Returns the number of values that agree.
fn compare(ours: &Value, theirs: &Value) -> anyhow::Result<usize> {
    for (key, expected) in theirs.as_object().into_iter().flatten().filter(|(key, _)| *key != "properties") {
        let tolerance = if key == "origin" { TOLERANCE } else { 0.0 };
        ensure!(are_equal(&ours[key], expected, tolerance), "{key} is {}, not {expected}", ours[key]);
    }
    for (set, name, expected) in members(theirs) {
        let found = &ours["properties"][set][name];
        ensure!(are_equal(found, expected, 0.0), "{set}.{name} is {found}, not {expected}");
    }
    // The reference leaves out the kinds that are objects here, nameless sets, and what two sets disagree on.
    let notes = ours["notes"].as_array().map_or(&[][..], Vec::as_slice);
    for (set, name, value) in members(ours).filter(|(set, name, _)| theirs["properties"][set][name].is_null())
    {
        let is_disputed =
            notes.iter().filter_map(Value::as_str).any(|it| it.starts_with(&format!("{set}.{name} ")));
        if !(value.is_object() || set.is_empty() || is_disputed) {
            bail!("{set}.{name} is {value}, and the reference has none");
        }
    }
    Ok(members(theirs).count())
}

pub fn check(context: &Context) -> anyhow::Result<String> {
    let models = ifc_models(context)?;
    let programs = Programs::for_checks(context.workspace)?;
    let mut products = 0;
    let mut values = 0;
    for model in &models {
        let name = model.with_extension("json");
        let theirs: Value =
            read_json(&context.data("models/elements")?.join(name.file_name().unwrap_or_default()))?;
        let printed = run(programs.command("ifc-check").args(["elements", "--format=json"]).arg(model))?;
        let ours: Value = serde_json::from_str(&printed)?;
        let ours = ours["elements"].as_array().context("we gave no elements")?;
        let theirs = theirs["elements"].as_array().context("the reference has no elements")?;
        ensure!(
            ours.len() == theirs.len(),
            "{}: {} products, not {}",
            model.display(),
            ours.len(),
            theirs.len()
        );
        for (ours, theirs) in ours.iter().zip(theirs) {
            values +=
                compare(ours, theirs).with_context(|| format!("{}: #{}", model.display(), theirs["id"]))?;
        }
        products += ours.len();
    }
    Ok(format!("{} models: {products} products and {values} values agree", models.len()))
}

/// Seeded removals, extractions and merges, which `xtask/probes` makes and judges.
pub fn edits(context: &Context) -> anyhow::Result<String> {
    let models = ifc_models(context)?;
    let programs = Programs::for_checks(context.workspace)?;
    let rounds = if context.all { "20" } else { "2" };
    let printed = run(programs.command("toolkit-probe").args(["edits", rounds]).args(&models))?;
    Ok(format!("{} models: {}", models.len(), printed.trim()))
}
