//! The generated XSD against the official ones, and against the blocks on the specification's pages.

use std::collections::BTreeSet;
use std::path::Path;

use anyhow::{Context as _, anyhow, bail, ensure};
use ifc_codegen::source::Source;
use ifc_codegen::xml::{Mapping, Settings, Xsd};
use spec_check::structure::Structure;

use super::Context;
use crate::console::count;
use crate::schema;

/// Each difference from an official XSD, below its reason.
const DIFFERENCES: &str = include_str!("differences.txt");
const DIFFERENCES_PATH: &str = "xtask/src/conformance/xsd/differences.txt";

/// The pages saved as text, each with its release's schema and whether it has an XSD block.
const PAGES: [(&str, &str, bool); 5] = [
    ("ControlFlow.ifc4x3-concept", "IFC4X3_ADD2", false),
    ("IfcDistributionControlElement.ifc4x3-rc4", "IFC4x3_RC4", true),
    ("IfcDistributionFlowElement.ifc4x2", "IFC4x2", true),
    ("IfcRelFlowControlElements.ifc4", "IFC4_ADD2_TC1", true),
    ("IfcRelFlowControlElements.ifc4x3-zh", "IFC4X3_ADD2", false),
];

pub fn check(context: &Context) -> anyhow::Result<String> {
    let configuration = context.data("xsd/IFC4_ADD2_config.xml")?;
    let older = generate(context, "IFC2X3_TC1", &context.workspace.schemas().join("ifc2x3_config.xml"))?;
    let generated = [
        ("IFC4.xsd", generate(context, "IFC4_ADD2_TC1", &configuration)?.text),
        ("IFC4X3_DEV_23fd321.xsd", generate(context, "IFC4X3_ADD2", &configuration)?.text),
        ("IFC2X3.xsd", older.text),
        ("ex.xsd", older.common.context("IFC2X3's XSD should import a common file")?),
    ];
    let mut summaries = Vec::new();
    let mut found = BTreeSet::new();
    for (file, text) in generated {
        let official = Source::read(context.data(&format!("xsd/{file}"))?)?;
        let official = Structure::of_xsd(official.text()).map_err(|error| anyhow!("{file}: {error}"))?;
        let differences = structure(&text)?.differences(&official);
        let declarations = count(official.declarations(), "declaration");
        summaries.push(format!("{file}: {declarations}, {}", count(differences.len(), "difference")));
        found.extend(differences.into_iter().map(|line| format!("{file}: {line}")));
    }
    are_listed(&found, DIFFERENCES)?;
    let blocks = pages(context, &configuration)?;
    Ok(format!(
        "{}; each has its reason in {DIFFERENCES_PATH}. {blocks} blocks on pages are equal",
        summaries.join("; ")
    ))
}

fn generate(context: &Context, schema: &str, configuration: &Path) -> anyhow::Result<Xsd> {
    let lowered = schema::read(&[context.data(&format!("schemas/{schema}.exp"))?])?;
    let schema = lowered.schema.ok_or_else(|| anyhow!("{}", lowered.diagnostics))?;
    let settings = Settings { file: Some(configuration.to_owned()), namespace: None };
    let configuration = settings.load().map_err(anyhow::Error::msg)?;
    Ok(Mapping::new(&schema, &configuration).xsd())
}

fn structure(generated: &str) -> anyhow::Result<Structure> {
    Structure::of_xsd(generated).map_err(|error| anyhow!("the generated XSD: {error}"))
}

/// A list has paragraphs: a reason on lines that begin with `#`, and then the differences that it explains.
fn are_listed(found: &BTreeSet<String>, list: &str) -> anyhow::Result<()> {
    let mut listed = BTreeSet::new();
    let mut has_reason = false;
    for line in list.lines() {
        if line.is_empty() || line.starts_with('#') {
            has_reason = !line.is_empty();
            continue;
        }
        ensure!(has_reason, "{DIFFERENCES_PATH} gives no reason for {line}");
        listed.insert(line.to_owned());
    }
    let unlisted = found.difference(&listed).map(|line| format!("not listed: {line}"));
    let vanished = listed.difference(found).map(|line| format!("no longer so: {line}"));
    let faults: Vec<_> = unlisted.chain(vanished).collect();
    if !faults.is_empty() {
        bail!(
            "{DIFFERENCES_PATH} is wrong about {}:\n{}",
            count(faults.len(), "difference"),
            faults.join("\n")
        );
    }
    Ok(())
}

/// How many pages have a block, each of which equals the declarations of its release.
fn pages(context: &Context, configuration: &Path) -> anyhow::Result<usize> {
    let mut blocks = 0;
    for (page, schema, has_block) in PAGES {
        let text = Source::read(context.data(&format!("spec-pages/text/{page}.txt"))?)?;
        let block = Structure::of_page(text.text()).map_err(|error| anyhow!("{page}: {error}"))?;
        ensure!(
            block.is_some() == has_block,
            "{page} should have {} XSD block",
            if has_block { "an" } else { "no" }
        );
        let Some(block) = block else { continue };
        let generated = structure(&generate(context, schema, configuration)?.text)?;
        let differences = generated.narrowed_to(&block).differences(&block);
        ensure!(differences.is_empty(), "{page} differs from {schema}:\n{}", differences.join("\n"));
        blocks += 1;
    }
    Ok(blocks)
}

#[cfg(test)]
mod tests {
    use super::are_listed;

    #[test]
    fn a_difference_must_be_listed_with_a_reason_and_still_be_there() {
        let found = ["a".to_owned(), "b".to_owned()].into();
        are_listed(&found, "# One.\na\n\n# Two.\nb\n").unwrap();
        for (list, message) in [
            ("# One.\na", "not listed: b"),
            ("# One.\na\nb\nc", "no longer so: c"),
            ("# One.\na\n\nb", "no reason for b"),
        ] {
            let error = are_listed(&found, list).unwrap_err().to_string();
            assert!(error.contains(message), "{error}");
        }
    }
}
