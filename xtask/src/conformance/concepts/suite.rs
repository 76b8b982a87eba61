//! The verdicts in the spreadsheets of the format's unit tests.
//!
//! A sheet has a column for each wall and blocks of rows. A block's first row says which walls it applies to,
//! and each further row whether they have something. The suite's two views have a concept for only some rows,
//! so a third is made from the column that maps each row to a set or a property.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use anyhow::{Context as _, bail, ensure};
use serde::Deserialize;

use super::differences::DIFFERENCES;
use super::sheet::{self, Sheet};
use super::{Outcome, ask, check, with_roots};
use crate::conformance::Context;
use crate::programs::Programs;

/// Each sheet's short name, and the ends of the names of its file and its model.
const SHEETS: [(&str, &str, &str); 3] = [
    ("plain", "", ""),
    ("type", "_type", " _type"),
    ("fire", "_not-empty-fireRating", "_not-empty-fireRating"),
];
const VIEWS: [(&str, &str); 2] =
    [("first", "mvdXMLUnitTestsforIFC4.mvdxml"), ("second", "mvdXMLUnitTestsforIFC4_2.mvdxml")];
const PRODUCT_TEMPLATE: &str = "ProductConceptTemplate";
const HEADER_ROW: u32 = 5;
const NAME_COLUMN: &str = "A";
const MAPPING_COLUMN: &str = "K";
const WALLS: usize = 7;

struct Row<'s> {
    number: u32,
    name: &'s str,
    /// The names of the rows before it in its block.
    above: Vec<&'s str>,
    cells: &'s BTreeMap<String, String>,
}

fn rows(sheet: &Sheet) -> Vec<Row<'_>> {
    let mut rows: Vec<Row> = Vec::new();
    for (&number, cells) in sheet.range(HEADER_ROW + 1..) {
        let Some(name) = cells.get(NAME_COLUMN) else { continue };
        let previous = rows.last().filter(|previous| previous.number + 1 == number);
        let above = previous.map(|it| [&it.above[..], &[it.name]].concat()).unwrap_or_default();
        rows.push(Row { number, name, above, cells });
    }
    rows
}

/// The instance of each wall's column. Those without a name have their number in the heading.
fn walls<'s>(programs: &Programs, sheet: &'s Sheet, model: &Path) -> anyhow::Result<Vec<(&'s str, u64)>> {
    #[derive(Deserialize)]
    struct Element {
        id: u64,
        name: Option<String>,
    }
    let elements: Vec<Element> = ask(programs, &["elements"], &[model], "elements")?;
    let mut walls = Vec::new();
    for (column, heading) in sheet.get(&HEADER_ROW).context("the sheet has no headings")? {
        let named = elements.iter().find(|element| element.name.as_ref() == Some(heading));
        match heading.split_once('#') {
            Some((_, number)) => walls.push((column.as_str(), number.parse()?)),
            None => walls.extend(named.map(|element| (column.as_str(), element.id))),
        }
    }
    ensure!(walls.len() == WALLS, "{} of the {WALLS} walls were found", walls.len());
    Ok(walls)
}

/// A cell is `yes`, `no`, `occurrence/type` or `verdict:occurrence/type`, perhaps with a remark.
fn verdict(cell: &str) -> anyhow::Result<bool> {
    let summary = cell.split(':').next().unwrap_or(cell);
    let parts: Vec<_> = summary.split('/').map(|part| part.trim_start_matches(['(', ' '])).collect();
    ensure!(parts.iter().all(|it| it.starts_with("yes") || it.starts_with("no")), "{cell:?} is no verdict");
    Ok(parts.iter().any(|part| part.starts_with("yes")))
}

/// A root for a row that is mapped to `Set` or to `Set.Property`. The wall or its type must have that.
fn mapped_root(row: &Row, template: &str, needs_value: bool) -> Option<String> {
    let mapping = row.cells.get(MAPPING_COLUMN).filter(|it| it.contains('_') && !it.starts_with("Ifc"))?;
    let rule = |prefix: &str| {
        let parameters = match mapping.split_once('.').map(|(set, property)| (set, property.trim())) {
            Some((set, name)) if needs_value => {
                format!("{prefix}Set='{set}' AND {prefix}Property='{name}' AND {prefix}Value[Exists]=TRUE")
            }
            Some((set, name)) => format!("{prefix}Set='{set}' AND {prefix}Property='{name}'"),
            None => format!("{prefix}Set='{mapping}'"),
        };
        format!(r#"<TemplateRule Parameters="{parameters}"/>"#)
    };
    Some(format!(
        r#"<ConceptRoot name="{}" applicableRootEntity="IfcWall"><Concepts><Concept name="mapped">
        <Template ref="{template}"/><TemplateRules operator="or">{}{}</TemplateRules>
        </Concept></Concepts></ConceptRoot>"#,
        row.number,
        rule(""),
        rule("T_"),
    ))
}

fn mapped_view(official: &str, sheet: &Sheet) -> anyhow::Result<String> {
    // Each sheet has its own legend. In two of them a property with an empty text is a "yes".
    let needs_value = sheet.values().flat_map(BTreeMap::values).any(|text| text == "yes = value available");
    let (before, _) = official.split_once(PRODUCT_TEMPLATE).context("the product's template is missing")?;
    let uuid = before.rsplit_once("uuid=\"").and_then(|(_, rest)| rest.split('"').next());
    let uuid = uuid.context("the product's template has no uuid")?;
    let roots: String = rows(sheet).iter().filter_map(|row| mapped_root(row, uuid, needs_value)).collect();
    Ok(with_roots(official, &roots)?.0)
}

/// The outcomes that speak of a row. The suite calls its roots `Row : Group : Block`.
fn outcomes_of<'o>(row: &Row, outcomes: &'o [Outcome]) -> Vec<&'o Outcome> {
    let Some(block) = row.above.first() else {
        return outcomes.iter().filter(|it| it.root.ends_with(&format!(" : {}", row.name))).collect();
    };
    // The heading "Classification" has the verdicts of the concept of its own name.
    let groups = row.above.iter().rev().chain([&row.name]);
    let names = groups.map(|group| format!("{} : {group} : {block}", row.name));
    let mut names = names.chain([row.number.to_string()]);
    Vec::from_iter(names.find_map(|name| outcomes.iter().find(|outcome| outcome.root == name)))
}

fn agrees(row: &Row, outcome: &Outcome, wall: u64, expected: bool) -> bool {
    let is_met = outcome.met.contains(&wall);
    let is_unmet = outcome.unmet.contains(&wall);
    match (row.above.is_empty(), expected) {
        _ if outcome.not_evaluated.contains(&wall) => false,
        (true, _) => (is_met || is_unmet) == expected,
        (false, true) => is_met,
        (false, false) => is_unmet,
    }
}

/// Cells are named `view sheet C7`, or without the view.
#[derive(Default)]
struct Tally {
    cells: BTreeSet<String>,

    reproduced: BTreeSet<String>,
    comparisons: usize,
    different: BTreeSet<String>,
}

impl Tally {
    fn add(
        &mut self,
        view: &str,
        sheet: &str,
        rows: &[Row],
        walls: &[(&str, u64)],
        outcomes: &[Outcome],
    ) -> anyhow::Result<()> {
        for row in rows {
            let outcomes = outcomes_of(row, outcomes);
            for &(column, wall) in walls {
                let Some(text) = row.cells.get(column) else { continue };
                let expected = verdict(text)?;
                let cell = format!("{sheet} {column}{}", row.number);
                self.cells.insert(cell.clone());
                if outcomes.is_empty() {
                    continue;
                }
                self.comparisons += 1;
                if outcomes.iter().all(|outcome| agrees(row, outcome, wall, expected)) {
                    self.reproduced.insert(cell);
                } else {
                    self.different.insert(format!("{view} {cell}"));
                }
            }
        }
        Ok(())
    }
}

pub fn unit_tests(context: &Context) -> anyhow::Result<String> {
    let programs = Programs::for_checks(context.workspace)?;
    let scratch = tempfile::tempdir()?;
    crate::archive::unpack(&context.data("mvdxml/unit-tests.tar.xz")?, scratch.path())?;
    let folder = scratch.path().join("unit-tests");
    let views = VIEWS.map(|(name, file)| (name, folder.join(file)));
    let mapped = ("mapped", scratch.path().join("mapped.mvdxml"));
    let mut tally = Tally::default();
    for (name, sheet_ending, model_ending) in SHEETS {
        let sheet =
            sheet::read(&folder.join(format!("Testdescription_mvdXML_ifc4_unit-test{sheet_ending}.xlsx")))?;
        let model = folder.join(format!("mvdXML_ifc4_unit-test{model_ending}.ifc"));
        let rows = rows(&sheet);
        let walls = walls(&programs, &sheet, &model)?;
        fs::write(&mapped.1, mapped_view(&fs::read_to_string(&views[1].1)?, &sheet)?)?;
        for (view, file) in views.iter().chain([&mapped]) {
            tally.add(view, name, &rows, &walls, &check(&programs, file, &model)?)?;
        }
    }
    let explained: BTreeSet<_> = DIFFERENCES.iter().flat_map(|difference| difference.cells()).collect();
    if tally.different != explained {
        let new: Vec<_> = tally.different.difference(&explained).collect();
        let gone: Vec<_> = explained.difference(&tally.different).collect();
        bail!("differences that are not explained: {new:?}; explained ones that are gone: {gone:?}");
    }
    let left_out: Vec<_> = tally.cells.difference(&tally.reproduced).collect();
    ensure!(left_out.is_empty(), "no view reproduces {left_out:?}");
    Ok(format!(
        "all {} verdicts reproduced by some view; {} comparisons with {} explained differences",
        tally.reproduced.len(),
        tally.comparisons,
        explained.len(),
    ))
}
