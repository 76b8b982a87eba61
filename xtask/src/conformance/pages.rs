//! Every specification page matches its own release, and the committed facts are those of the pages.

use std::collections::BTreeSet;
use std::fs;
use std::path::PathBuf;

use anyhow::{Context as _, anyhow, bail, ensure};
use spec_check::saved::Saved;

use super::Context;
use crate::archive::unpack;
use crate::schema;
use crate::scratch::{self, Scratch};
use crate::spec_check::{Input, Probe, Report, check, committed_facts_folder, read_pages};

const HTML_PAGES: usize = 1_312;
const HTML_ROWS: usize = 14_087;

/// A page saved as text, its release, that release's schema, and the schema's file if it is not bundled.
const TEXT_PAGES: [(&str, &str, &str, Option<&str>); 5] = [
    ("ControlFlow.ifc4x3-concept", "ifc4x3", "IFC4X3_ADD2", None),
    ("IfcRelFlowControlElements.ifc4x3-zh", "ifc4x3", "IFC4X3_ADD2", None),
    ("IfcRelFlowControlElements.ifc4", "ifc4", "IFC4", None),
    ("IfcDistributionControlElement.ifc4x3-rc4", "ifc4x3_rc4", "IFC4X3_RC4", Some("IFC4x3_RC4.exp")),
    (OUTDATED_PAGE, "ifc4x2", "IFC4X2", Some("IFC4x2.exp")),
];

/// This page must not match `ifc4x3`, and in just these ways.
const OUTDATED_PAGE: &str = "IfcDistributionFlowElement.ifc4x2";
const SINCE_CHANGED: [(&str, &str); 3] = [
    ("PositionedRelativeTo: bounds", "code: [0:?]"),
    ("ReferencedInStructures: declared on", "code: IfcProduct"),
    ("all members", "page: HasSurfaceFeatures absent"),
];

pub fn check_all(context: &Context) -> anyhow::Result<String> {
    let archive = context.data("spec-pages/ifc4x3-html.tar.xz")?;
    let folder = tempfile::tempdir()?;
    unpack(&archive, folder.path()).with_context(|| format!("cannot unpack {}", archive.display()))?;
    let scratch = Scratch::open(context.workspace)?;
    let latest = Probe::of_release(&scratch, context.workspace, "ifc4x3")?;
    let html = matching(check(&latest, &read(context, folder.path().to_owned())?)?)?;
    ensure!(
        (html.pages, html.rows) == (HTML_PAGES, HTML_ROWS),
        "expected {HTML_PAGES} pages with {HTML_ROWS} rows, not {html}"
    );

    let mut text_facts = 0;
    let mut saved = Vec::new();
    for (name, release, schema, file) in TEXT_PAGES {
        let inputs = read(context, context.data(&format!("spec-pages/text/{name}.txt"))?)?;
        let probe = match file {
            None => Probe::of_release(&scratch, context.workspace, release)?,
            Some(file) => {
                let lowered = schema::read(&[context.data(&format!("schemas/{file}"))?])?;
                Probe::of_schema(
                    &scratch,
                    &lowered.schema.ok_or_else(|| anyhow!("{}", lowered.diagnostics))?,
                )?
            }
        };
        text_facts += matching(check(&probe, &inputs)?)?.facts;
        if name == OUTDATED_PAGE {
            differs_as_expected(&check(&latest, &inputs)?)?;
        }
        let facts: BTreeSet<_> = inputs.into_iter().flat_map(|input| input.page.facts).collect();
        saved.push((
            format!("{name}.facts"),
            Saved { release: release.to_owned(), schema: schema.to_owned(), facts }.to_string(),
        ));
    }
    are_committed(context, &saved)?;
    Ok(format!("HTML: {html}. Text: {} pages, {text_facts} facts, all as committed", TEXT_PAGES.len()))
}

fn read(context: &Context, place: PathBuf) -> anyhow::Result<Vec<Input>> {
    let (inputs, unread) = read_pages(context.workspace, &[place])?;
    ensure!(unread.is_empty(), "{}", scratch::opening(&unread.join("\n")));
    Ok(inputs)
}

fn lines(report: &Report) -> Vec<String> {
    report.mismatches.iter().map(|(page, mismatch)| format!("{page}: {mismatch}")).collect()
}

fn matching(report: Report) -> anyhow::Result<Report> {
    ensure!(report.mismatches.is_empty(), "{report}\n{}", scratch::opening(&lines(&report).join("\n")));
    Ok(report)
}

fn differs_as_expected(report: &Report) -> anyhow::Result<()> {
    let lines = lines(report);
    let is_reported =
        |(fact, value): &(&str, &str)| lines.iter().any(|line| line.contains(fact) && line.contains(value));
    ensure!(
        lines.len() == SINCE_CHANGED.len() && SINCE_CHANGED.iter().all(is_reported),
        "against ifc4x3, {OUTDATED_PAGE} should give {SINCE_CHANGED:?}, not:\n{}",
        lines.join("\n")
    );
    Ok(())
}

fn are_committed(context: &Context, saved: &[(String, String)]) -> anyhow::Result<()> {
    let committed = committed_facts_folder(context.workspace);
    let is_same = |(file, text): &(String, String)| {
        fs::read_to_string(committed.join(file)).is_ok_and(|found| found.lines().eq(text.lines()))
    };
    if saved.iter().all(is_same) {
        return Ok(());
    }
    let fresh = context.workspace.target().join("page-facts");
    scratch::write(&fresh, &saved.iter().map(|(file, text)| (&**file, &**text)).collect::<Vec<_>>())?;
    bail!(
        "{} is not what the pages yield; review {}, and copy its files there",
        committed.display(),
        fresh.display()
    )
}
