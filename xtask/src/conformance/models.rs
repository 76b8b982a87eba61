//! Real models and rule cases, against what IfcOpenShell sees in them.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context as _, bail, ensure};
use serde::Deserialize;
use serde::de::DeserializeOwned;

use super::Context;
use crate::programs::{Programs, run, run_allowing};
use crate::scratch::{self, Scratch};

#[derive(Debug, Deserialize, PartialEq)]
struct Stats {
    schema: String,
    instances: usize,
    types: BTreeMap<String, usize>,
    inverses: BTreeMap<String, usize>,
}

#[derive(Deserialize)]
struct Findings {
    findings: Vec<Finding>,
}

#[derive(Deserialize)]
struct Finding {
    id: Option<u64>,
    kind: String,
    subject: String,
}

impl Finding {
    /// What both tools agree to call it. IfcOpenShell names a rule by the entity that declares it,
    /// as we do, but an attribute by the instance's entity, or by nothing.
    fn key(&self) -> (Option<u64>, &str) {
        let is_attribute = ["schema", "attribute", "inverse"].contains(&self.kind.as_str());
        (self.id, self.subject.rsplit('.').next().filter(|_| is_attribute).unwrap_or(&self.subject))
    }
}

pub fn read_json<T: DeserializeOwned>(path: &Path) -> anyhow::Result<T> {
    let text = fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
    serde_json::from_slice(&text).with_context(|| path.display().to_string())
}

fn findings(programs: &Programs, model: &Path) -> anyhow::Result<Vec<Finding>> {
    let output =
        run_allowing(programs.command("ifc-check").args(["validate", "--format=json"]).arg(model), &[0, 1])?;
    Ok(serde_json::from_slice::<Findings>(&output.stdout)?.findings)
}

fn differences<T: Ord + std::fmt::Debug>(ours: BTreeSet<T>, expected: BTreeSet<T>) -> anyhow::Result<()> {
    let only = |one: &BTreeSet<T>, other| format!("{:?}", one.difference(other).take(10).collect::<Vec<_>>());
    ensure!(
        ours == expected,
        "only here: {}; only expected: {}",
        only(&ours, &expected),
        only(&expected, &ours)
    );
    Ok(())
}

/// What a model has.
struct Counts {
    instances: usize,
    findings: usize,
}

fn check_model(programs: &Programs, model: &Path, expected: &Path) -> anyhow::Result<Counts> {
    let ours: Stats = serde_json::from_str(&run(programs
        .command("ifc-check")
        .args(["stats", "--format=json"])
        .arg(model))?)?;
    let theirs: Stats = read_json(expected)?;
    differences(ours.types.iter().collect(), theirs.types.iter().collect())?;
    differences(ours.inverses.iter().collect(), theirs.inverses.iter().collect())?;
    ensure!(
        ours == theirs,
        "{} instances of {}, not {} of {}",
        ours.instances,
        ours.schema,
        theirs.instances,
        theirs.schema
    );
    run(programs.command("ifc-probes").arg("round-trip").arg(model))?;
    let found = findings(programs, model)?;
    let Findings { findings: expected } = read_json(expected)?;
    differences(found.iter().map(Finding::key).collect(), expected.iter().map(Finding::key).collect())?;
    Ok(Counts { instances: ours.instances, findings: found.len() })
}

pub fn ifc_models(context: &Context) -> anyhow::Result<Vec<PathBuf>> {
    Ok([context.files("models", "ifc", 6)?, context.files("models/ifc4x3", "ifc", 23)?].concat())
}

pub fn ifc(context: &Context) -> anyhow::Result<String> {
    let models = ifc_models(context)?;
    let programs = Programs::for_checks(context.workspace)?;
    let mut instances = 0;
    let mut findings = 0;
    for model in &models {
        let expected = context
            .data("models/expected")?
            .join(model.with_extension("json").file_name().unwrap_or_default());
        let counts = check_model(&programs, model, &expected).with_context(|| model.display().to_string())?;
        instances += counts.instances;
        findings += counts.findings;
    }
    Ok(format!(
        "{} models, {instances} instances: counts, inverses, round trips and {findings} findings agree",
        models.len()
    ))
}

/// Calls every getter of the module `any` on every instance, and compares it with by-name access.
pub fn through_any(context: &Context) -> anyhow::Result<String> {
    let models = ifc_models(context)?;
    let programs = Programs::for_checks(context.workspace)?;
    let mut calls = 0;
    for model in &models {
        let printed = run(programs.command("ifc-any-probe").arg(model))?;
        let count: usize = printed.trim().parse()?;
        ensure!(count > 0, "no getter was called on {}", model.display());
        calls += count;
    }
    Ok(format!("{} models: {calls} calls of getters and inverses agree with by-name access", models.len()))
}

/// A rule case to which ISO 10303-11 gives another verdict than IfcOpenShell does.
struct KnownDifference {
    case: &'static str,
    /// The rule that is broken here.
    rule: &'static str,
    reason: &'static str,
}

const KNOWN_DIFFERENCES: &[KnownDifference] = &[KnownDifference {
    case: "pass-3-box-alignment-CENTER-uppercase-ifc2x3.ifc",
    rule: "IfcBoxAlignment.WR1",
    reason: "strings compare exactly, so 'CENTER' is not 'center'",
}];

pub fn rule_cases(context: &Context) -> anyhow::Result<String> {
    let cases = context.files("rule-cases", "ifc", 67)?;
    let expected: BTreeMap<String, BTreeSet<String>> = read_json(&context.data("rule-cases/expected.json")?)?;
    let programs = Programs::for_checks(context.workspace)?;
    let mut known = Vec::new();
    for case in &cases {
        let name = case.file_name().unwrap_or_default().to_string_lossy();
        let is_of_a_rule =
            |finding: &Finding| ["where", "global", "not-evaluated"].contains(&finding.kind.as_str());
        let found: Vec<_> = findings(&programs, case)?.into_iter().filter(is_of_a_rule).collect();
        ensure!(
            found.iter().all(|finding| finding.kind != "not-evaluated"),
            "{name}: a rule was not evaluated"
        );
        let broken: BTreeSet<_> = found.into_iter().map(|finding| finding.subject).collect();
        if let Some(KnownDifference { rule, reason, .. }) =
            KNOWN_DIFFERENCES.iter().find(|it| it.case == name)
        {
            differences(broken, BTreeSet::from([rule.to_string()])).with_context(|| name.to_string())?;
            known.push(format!("{name} breaks {rule}, since {reason}"));
            continue;
        }
        ensure!(broken.is_empty() == name.starts_with("pass-"), "{name}: the broken rules are {broken:?}");
        differences(broken, expected.get(&*name).cloned().unwrap_or_default())
            .with_context(|| name.to_string())?;
    }
    ensure!(known.len() == KNOWN_DIFFERENCES.len(), "the case of a known difference is missing");
    Ok(format!(
        "{} cases have their verdicts and rules; known to differ from IfcOpenShell: {}",
        cases.len() - known.len(),
        known.join("; ")
    ))
}

pub fn step(context: &Context) -> anyhow::Result<String> {
    const MODELS: [(&str, usize); 2] = [("as1-oc-214.stp", 6425), ("io1-cm-214.stp", 917)];
    let scratch = Scratch::open(context.workspace)?;
    let lowered = crate::schema::read(&[context.data("express/AP214E3_2010.exp")?])?;
    let package = scratch.generate(&lowered.schema.context("AP214 has errors")?)?;
    let manifest = format!(
        "[package]\nname = \"probe-step\"\nedition = \"2024\"\n\n[dependencies]\n\
         {package} = {{ path = \"../{package}\" }}\nifc-runtime = {{ path = {} }}\n",
        scratch::toml_path(scratch.runtime())?
    );
    let main = ("src/main.rs", include_str!("../../probes/step/main.rs"));
    let round_trip = ("src/round_trip.rs", include_str!("../../probes/src/round_trip.rs"));
    scratch::write(&scratch.folder("probe-step"), &[("Cargo.toml", &manifest), main, round_trip])?;
    let mut summaries = Vec::new();
    for (file, expected) in MODELS {
        let model = context.data(&format!("step-models/{file}"))?;
        let output = scratch.cargo("run", ["--package", "probe-step", "--", &model.to_string_lossy()])?;
        let counts = String::from_utf8_lossy(&output.stdout);
        let messages = String::from_utf8_lossy(&output.stderr);
        let counts: Vec<usize> = counts.split_whitespace().map(str::parse).collect::<Result<_, _>>()?;
        let [instances, complex @ (1..), metres @ (1..), representations @ (1..), findings] = counts[..]
        else {
            bail!("{file}: the probe gave {counts:?}\n{}", scratch::opening(&messages));
        };
        ensure!(instances == expected, "{file} has {instances} instances, not {expected}");
        summaries.push(format!(
            "{file}: {instances} instances, {complex} complex, {metres} units in metres, {representations} links, {findings} findings"
        ));
    }
    Ok(summaries.join("; "))
}
