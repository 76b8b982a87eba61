//! The HTML of an IFC 4.3 entity, type or concept page.
//!
//! Builds differ in links, highlighting and wrappers, so only the text of cells is relied on.

use scraper::{ElementRef, Html, Selector};

use super::table::{Table, is_name};
use super::{Error, Page, diagram, express};
use crate::fact::{Aspect, Subject};

/// The parser's time grows with the square of the depth of unclosed tags.
const MAX_TAGS: usize = 20_000;

pub(super) fn read(source: &str, page: &mut Page) -> Result<(), Error> {
    if source.matches('<').count() - source.matches("</").count() > MAX_TAGS {
        return Err(Error::new(format!("it has over {MAX_TAGS} elements, which is too many for a page")));
    }
    let document = Html::parse_document(source);
    let root = document.root_element();
    let title = select(root, "h1").into_iter().find_map(|heading| title_name(&text(heading)));

    // Descriptions may quote other declarations; the page's own comes last.
    let blocks = select(root, "pre, code")
        .into_iter()
        .map(|block| block.text().collect::<String>().replace('\u{a0}', " "));
    let block = blocks.rev().find(|block| express::opens_block(block));
    let declared = block
        .map(|block| express::read_block(&block, page))
        .transpose()
        .map_err(|error| Error::new(error.message))?;
    if declared.is_none()
        && select(root, "h2").into_iter().any(|heading| text(heading).contains("Formal representation"))
    {
        return Err(Error::new("its formal representation declares no entity or type"));
    }

    if let Some(name) = title.or(declared) {
        for table in select(root, "table") {
            read_table(table, &name, page).map_err(Error::new)?;
        }
        for tiers in select(root, "ol.tier") {
            read_tiers(tiers, &name, page).map_err(Error::new)?;
        }
        if select(root, ".card mark").into_iter().any(|mark| text(mark) == "ABSTRACT") {
            page.facts.insert(Subject::entity(&name).has(Aspect::Abstract, true));
        }
    }
    for figure in select(root, "svg") {
        diagram::read(&figure.text().collect::<Vec<_>>().join("\n"), page)
            .map_err(|error| Error::new(error.message))?;
    }
    Ok(())
}

fn title_name(heading: &str) -> Option<String> {
    Some(regex!(r"^\d[\d.]* ([A-Za-z]\w*) ?(?:[(（].*)?$").captures(heading)?[1].to_owned())
}

fn select<'a>(parent: ElementRef<'a>, selector: &'static str) -> Vec<ElementRef<'a>> {
    parent.select(&Selector::parse(selector).expect("a valid selector")).collect()
}

fn text(element: ElementRef<'_>) -> String {
    element.text().collect::<String>().split_whitespace().collect::<Vec<_>>().join(" ")
}

fn has_class(element: ElementRef<'_>, class: &str) -> bool {
    element.value().classes().any(|each| each == class)
}

fn read_table(table: ElementRef<'_>, name: &str, page: &mut Page) -> Result<(), String> {
    // Only the table's own rows: a description may hold a table too.
    let rows = || table.child_elements().flat_map(|section| section.child_elements());
    let cells = |row: ElementRef<'_>, tag| -> Vec<String> {
        row.child_elements().filter(|cell| cell.value().name() == tag).take(3).map(text).collect()
    };
    let has_header =
        || rows().any(|row| matches!(&cells(row, "th")[..], [a, b, _] if a == "#" && b == "Attribute"));
    if has_class(table, "type-values") {
        let values = rows().filter_map(|row| cells(row, "td").into_iter().next());
        page.facts.insert(Subject::named_type(name).lists(Aspect::Values, values));
    } else if has_class(table, "attributes") || has_header() {
        let mut attributes = Table::new(name);
        for row in rows() {
            match &cells(row, "td")[..] {
                [] => {}
                // A lone cell that is no heading is the switch that folds inherited rows.
                [cell] => _ = attributes.heading(cell, page),
                [number, name, ty] => attributes.row(number, name, ty, page)?,
                other => return Err(format!("the attribute row {other:?} has too few cells")),
            }
        }
        attributes.finish(page);
    }
    Ok(())
}

/// The inheritance diagram: each tier lists the subtypes of the entity marked in the one above.
fn read_tiers(tiers: ElementRef<'_>, entity: &str, page: &mut Page) -> Result<(), String> {
    let mut chain: Vec<String> = Vec::new();
    let mut has_subtypes = false;
    for tier in select(tiers, "ul.classes") {
        let mut names = Vec::new();
        let mut marked = None;
        for item in tier.child_elements() {
            let label = text(item);
            let name = label.split(['(', '（', ' ']).next().filter(|name| is_name(name));
            let name =
                name.ok_or_else(|| format!("cannot read {label:?} in the inheritance diagram"))?.to_owned();
            page.facts.insert(Subject::entity(&name).has(Aspect::Abstract, has_class(item, "abstract")));
            if has_class(item, "ancestor") || has_class(item, "current") {
                marked = Some(name.clone());
            }
            names.push(name);
        }
        if let Some(parent) = chain.last() {
            has_subtypes |= parent == entity;
            page.facts.insert(Subject::entity(parent).lists(Aspect::Subtypes, names));
        }
        chain.extend(marked);
    }
    if chain.pop().as_deref() != Some(entity) {
        return Err(format!("the inheritance diagram does not lead to {entity}"));
    }
    let subject = Subject::entity(entity);
    page.facts.insert(subject.lists(Aspect::Ancestors, chain));
    page.facts.extend((!has_subtypes).then(|| subject.lists(Aspect::Subtypes, [""; 0])));
    Ok(())
}
