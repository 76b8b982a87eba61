//! Seeded removals, extractions and merges, each judged by what it promises.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use ifc_schema_generated::{AnyModel, Instance, Store};
use ifc_toolkit::prelude::*;

use crate::Outcome;
use crate::facts::Facts;

const SEED: u64 = 10_303;

struct Sample<'a> {
    path: &'a str,
    model: AnyModel,
    facts: Facts,
}

pub fn run(rounds: u64, paths: &[&str]) -> Outcome {
    let mut samples = Vec::new();
    for &path in paths {
        let model = AnyModel::open(path)?;
        let facts = Facts::of(&model).map_err(|error| format!("{path}: {error}"))?;
        samples.extend((!facts.products.is_empty()).then_some(Sample { path, model, facts }));
    }
    let mut converting = 0;
    for (sample, position) in samples.iter().zip(0..) {
        let partners: Vec<_> =
            samples.iter().filter(|it| it.model.schema() == sample.model.schema()).collect();
        for round in 0..rounds {
            let mut random = Rng::with_seed(SEED + position * rounds + round);
            let place = |edit: &str, error| format!("{}, round {round}, {edit}: {error}", sample.path);
            remove(sample, &choose(sample, &mut random)).map_err(|error| place("removal", error))?;
            extract(sample, &choose(sample, &mut random)).map_err(|error| place("extraction", error))?;
            // Each meets every partner in turn, itself among them.
            let partner = partners[(position + round) as usize % partners.len()];
            let converted =
                merge(partner, sample).map_err(|error| place(&format!("into {}", partner.path), error))?;
            converting += usize::from(converted > 0);
        }
    }
    let edits = samples.len() as u64 * rounds;
    println!(
        "{edits} removals, extractions and merges each, {converting} of them between units, keep their promises"
    );
    Ok(())
}

/// The numbers of up to a third of the products.
fn choose(sample: &Sample<'_>, random: &mut Rng) -> BTreeSet<u64> {
    let products = &sample.facts.products;
    let count = random.usize(1..=products.len().div_ceil(3));
    random.choose_multiple(products.keys().copied(), count).into_iter().collect()
}

fn instances<'m>(model: &'m Store, numbers: &BTreeSet<u64>) -> Vec<Instance<'m>> {
    numbers.iter().filter_map(|&number| model.by_number(number)).collect()
}

fn ensure(is_fine: bool, fault: impl FnOnce() -> String) -> Outcome {
    if is_fine { Ok(()) } else { Err(fault().into()) }
}

/// Judges a model that has part of another's instances, under their numbers.
fn judge_part(before: &Facts, model: &Store, lost_openings: &BTreeSet<u64>) -> Outcome<Facts> {
    let after = Facts::of(model)?;
    let old_findings: BTreeSet<_> = before.findings.iter().collect();
    if let Some(new) = after.findings.iter().find(|finding| !old_findings.contains(finding)) {
        return Err(format!("a new finding: {new:?}").into());
    }
    for instance in model.instances().filter(|it| after.unreferenced.contains_key(&it.number())) {
        // These need no referrer, and lose their last one if all that they were related to goes.
        let is_root =
            instance.is("IfcProduct")? || instance.is("IfcProject")? || instance.is("IfcRelationship")?;
        let was_so =
            before.unreferenced.get(&instance.number()).is_some_and(|it| it == instance.entity_name());
        ensure(is_root || was_so, || format!("nothing refers to {instance}"))?;
    }
    for (number, product) in &after.products {
        let old = before.products.get(number).ok_or_else(|| format!("#{number} is a new product"))?;
        if let Some(difference) = old.difference(product) {
            return Err(format!("#{number}: {difference}").into());
        }
        let openings = &old.openings - lost_openings;
        ensure(old.shape == product.shape && openings == product.openings, || {
            format!("#{number} changed its shape")
        })?;
        let has_storey_stayed = old.storey.is_some_and(|storey| after.products.contains_key(&storey));
        ensure(!has_storey_stayed || old.storey == product.storey, || format!("#{number} left its storey"))?;
    }
    Ok(after)
}

/// The parts whose shape depends on the openings of the chosen products.
fn cut_parts(sample: &Sample<'_>, chosen: &BTreeSet<u64>) -> Outcome<BTreeSet<u64>> {
    let has_openings = |product: &Instance<'_>| {
        sample.facts.products.get(&product.number()).is_some_and(|facts| !facts.openings.is_empty())
    };
    let mut pending: Vec<_> = instances(&sample.model, chosen).into_iter().filter(has_openings).collect();
    let mut parts = BTreeSet::new();
    while let Some(whole) = pending.pop() {
        for part in whole.parts()?.into_iter().filter(|part| !has_openings(part)) {
            if parts.insert(part.number()) {
                pending.push(part);
            }
        }
    }
    Ok(parts)
}

fn remove(sample: &Sample<'_>, chosen: &BTreeSet<u64>) -> Outcome {
    let mut model = sample.model.clone();
    let plan = model.plan_product_removal(instances(&model, chosen))?;
    let planned: Vec<_> = plan.removed().collect();
    let others: Vec<_> =
        model.instances().map(Instance::id).filter(|id| planned.binary_search(id).is_err()).collect();
    model.apply(plan)?;
    ensure(planned.iter().all(|id| model.instance(id).is_err()), || "less went than was planned".to_owned())?;
    ensure(others.iter().all(|id| model.instance(id).is_ok()), || "more went than was planned".to_owned())?;
    let after = judge_part(&sample.facts, &model, chosen)?;
    let cut_parts = cut_parts(sample, chosen)?;
    for (number, product) in &sample.facts.products {
        let can_go_along = ["Opening", "Port", "Alignment", "Referent", "Structural"]
            .iter()
            .any(|it| product.entity.contains(it));
        let is_right = chosen.contains(number) != after.products.contains_key(number);
        let can_go_along = can_go_along || cut_parts.contains(number);
        ensure(is_right || (can_go_along && !chosen.contains(number)), || {
            format!("#{number} {} should not be as it is", product.entity)
        })?;
    }
    Ok(())
}

fn extract(sample: &Sample<'_>, chosen: &BTreeSet<u64>) -> Outcome {
    let model = sample.model.extract(instances(&sample.model, chosen))?;
    let after = judge_part(&sample.facts, &model, &BTreeSet::new())?;
    for number in chosen {
        let product = after.products.get(number).ok_or_else(|| format!("#{number} is missing"))?;
        ensure(product.storey == sample.facts.products[number].storey, || {
            format!("#{number} lost its storey")
        })?;
    }
    Ok(())
}

fn counts<'a>(subjects: impl Iterator<Item = &'a str>) -> BTreeMap<&'a str, usize> {
    let mut counts = BTreeMap::new();
    for subject in subjects {
        *counts.entry(subject).or_default() += 1;
    }
    counts
}

/// Returns how many values were converted.
fn merge(first: &Sample<'_>, second: &Sample<'_>) -> Outcome<usize> {
    let mut model = first.model.clone();
    let merged = model.merge(&second.model)?;
    let after = Facts::of(&model)?;
    let old_findings = first.facts.findings.iter().chain(&second.facts.findings);
    let old_findings = counts(old_findings.map(|(subject, _)| subject.as_str()));
    for (subject, count) in counts(after.findings.iter().map(|(subject, _)| subject.as_str())) {
        ensure(old_findings.get(subject).is_some_and(|&old| old >= count), || {
            format!("a new finding of {subject}")
        })?;
    }
    let old_roots = counts(
        first.facts.unreferenced.values().chain(second.facts.unreferenced.values()).map(String::as_str),
    );
    for (entity, count) in counts(after.unreferenced.values().map(String::as_str)) {
        ensure(old_roots.get(entity).is_some_and(|&old| old >= count), || {
            format!("nothing refers to an {entity}")
        })?;
    }
    // Copies come in the order of their originals.
    let mut old = Vec::new();
    for sample in [first, second] {
        old.extend(
            sample.model.by_entity("IfcProduct")?.map(|product| &sample.facts.products[&product.number()]),
        );
    }
    ensure(old.len() == after.products.len(), || {
        format!("{} products, not {}", after.products.len(), old.len())
    })?;
    for (old, product) in old.into_iter().zip(model.by_entity("IfcProduct")?) {
        if let Some(difference) = old.difference(&after.products[&product.number()]) {
            return Err(format!("#{}: {difference}", product.number()).into());
        }
    }
    Ok(merged.converted)
}
