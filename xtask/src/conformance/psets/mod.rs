//! The standard sets: `validate --psets` on buildingSMART's cases, and the tables against the official XML.

mod official;

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use anyhow::{Context as _, ensure};
use serde_json::Value;

use super::Context;
use crate::archive;
use crate::programs::{Programs, run_allowing};
use crate::psets::{self, Declarations, Table};

/// Each release, with the archive of its official XML.
const ARCHIVES: [(&str, &str); 3] =
    [("ifc2x3", "psd_IFC2x3.tar.xz"), ("ifc4", "psd_IFC4_ADD2_TC1.tar.xz"), ("ifc4x3", "psd_IFC4X3.zip")];

const KNOWN_DIFFERENCES: &str = include_str!("differences.txt");

pub fn cases(context: &Context) -> anyhow::Result<String> {
    let cases = context.files("psets/cases", "ifc", 22)?;
    let programs = Programs::for_checks(context.workspace)?;
    for case in &cases {
        let mut command = programs.command("ifc-check");
        let output = run_allowing(command.args(["validate", "--psets", "--format=json"]).arg(case), &[0, 1])?;
        let report: Value = serde_json::from_slice(&output.stdout)?;
        let findings = report["findings"].as_array().context("there is no list of findings")?;
        // Many cases break the schema too. A set that could not be checked is no verdict.
        let findings: Vec<_> = findings.iter().filter(|finding| finding["kind"] == "pset").collect();
        let is_judged = findings.iter().all(|finding| finding["subject"] != "not checked");
        let must_fail = case.file_name().unwrap_or_default().to_string_lossy().starts_with("fail-");
        ensure!(is_judged && must_fail != findings.is_empty(), "{}: {findings:?}", case.display());
    }
    Ok(format!("{} cases have their verdicts", cases.len()))
}

fn read_official(folder: &Path, declarations: &Declarations, table: &mut Table) -> anyhow::Result<()> {
    for entry in folder.read_dir()? {
        let path = entry?.path();
        if path.is_dir() {
            read_official(&path, declarations, table)?;
        } else if path.extension().is_some_and(|ending| ending == "xml") {
            let xml = String::from_utf8_lossy(&fs::read(&path)?).into_owned();
            let (name, set) =
                official::read(&xml, declarations).with_context(|| path.display().to_string())?;
            table.sets.insert(name, set);
        }
    }
    Ok(())
}

/// Each fact, by what it is about.
fn facts(table: &Table) -> BTreeMap<String, String> {
    let mut facts = BTreeMap::new();
    for (name, set) in &table.sets {
        facts.insert(name.clone(), set.to_string());
        for (path, member) in &set.members {
            let mut member = member.clone();
            member.values.sort();
            facts.insert(format!("{name}.{path}"), member.to_string());
        }
    }
    facts
}

pub fn tables(context: &Context) -> anyhow::Result<String> {
    let root = &context.workspace.root;
    let mut differences = BTreeMap::new();
    let mut compared = 0;
    for (release, file) in ARCHIVES {
        let snapshot = fs::read_to_string(context.workspace.schemas().join(format!("{release}.snapshot")))?;
        let declarations = Declarations::of_snapshot(&snapshot);
        let folder = tempfile::tempdir()?;
        archive::unpack(&context.data("psets")?.join(file), folder.path())?;
        let mut official = Table { schema: declarations.schema.clone(), sets: BTreeMap::new() };
        read_official(folder.path(), &declarations, &mut official)?;
        let ours = fs::read_to_string(root.join(psets::FOLDER).join(format!("{release}{}", psets::SUFFIX)))?;
        let ours = Table::parse(&ours)?;
        // IFC2X3's XML and IFC4's quantity sets do not say what drives a set.
        for (name, set) in official.sets.iter_mut().filter(|(_, set)| set.driven_by == psets::UNKNOWN) {
            if let Some(own) = ours.sets.get(name) {
                set.driven_by = own.driven_by.clone();
            }
        }
        let ours = facts(&ours);
        let theirs = facts(&official);
        for subject in BTreeSet::from_iter(ours.keys().chain(theirs.keys())) {
            compared += 1;
            let set = subject.split('.').next().unwrap_or_default();
            let is_in_lone_set = set != subject && ours.contains_key(set) != theirs.contains_key(set);
            if ours.get(subject) != theirs.get(subject) && !is_in_lone_set {
                let shown = |facts: &BTreeMap<String, String>| {
                    facts.get(subject).cloned().unwrap_or_else(|| "none".to_owned())
                };
                differences.insert(
                    format!("{release} {subject}"),
                    format!("ours: {}; official: {}", shown(&ours), shown(&theirs)),
                );
            }
        }
    }
    let listed: BTreeSet<_> =
        KNOWN_DIFFERENCES.lines().filter(|line| !line.is_empty() && !line.starts_with('#')).collect();
    let mut faults = Vec::new();
    for (subject, difference) in differences.iter().filter(|(subject, _)| !listed.contains(subject.as_str()))
    {
        faults.push(format!("{subject} is not listed: {difference}"));
    }
    for subject in listed.iter().filter(|&&subject| !differences.contains_key(subject)) {
        faults.push(format!("{subject} is listed, and no longer differs"));
    }
    ensure!(
        faults.is_empty(),
        "xtask/src/conformance/psets/differences.txt is not true:\n{}",
        faults.join("\n")
    );
    Ok(format!(
        "{compared} sets and members agree with the official XML, but for {} that are listed",
        listed.len()
    ))
}
