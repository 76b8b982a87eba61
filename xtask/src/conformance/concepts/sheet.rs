//! The texts in the first sheet of an `.xlsx` file.

use std::collections::BTreeMap;
use std::fs::File;
use std::io;
use std::path::Path;

use anyhow::Context as _;
use roxmltree::{Document, Node};

/// The cells that have text, by row and then by column.
pub type Sheet = BTreeMap<u32, BTreeMap<String, String>>;

fn text_within(node: Node<'_, '_>) -> String {
    node.descendants().filter(Node::is_text).filter_map(|it| it.text()).collect()
}

pub fn read(path: &Path) -> anyhow::Result<Sheet> {
    let mut archive = zip::ZipArchive::new(File::open(path)?)?;
    let strings = io::read_to_string(archive.by_name("xl/sharedStrings.xml")?)?;
    let strings = Document::parse(&strings)?;
    let shared: Vec<String> =
        strings.descendants().filter(|it| it.has_tag_name("si")).map(text_within).collect();

    let cells = io::read_to_string(archive.by_name("xl/worksheets/sheet1.xml")?)?;
    let mut sheet = Sheet::new();
    for cell in Document::parse(&cells)?.descendants().filter(|it| it.has_tag_name("c")) {
        let mut text = text_within(cell);
        if cell.attribute("t") == Some("s") {
            text = shared.get(text.parse::<usize>()?).context("a shared string is missing")?.clone();
        }
        let address = cell.attribute("r").context("a cell has no address")?;
        let digits = address.find(|it: char| it.is_ascii_digit()).context("a cell has no row")?;
        let (column, row) = address.split_at(digits);
        if !text.trim().is_empty() {
            sheet.entry(row.parse()?).or_default().insert(column.to_owned(), text.trim().to_owned());
        }
    }
    Ok(sheet)
}
