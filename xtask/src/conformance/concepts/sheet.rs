//! The texts in the first sheet of an `.xlsx` file.

use std::collections::BTreeMap;
use std::fs::File;
use std::io;
use std::path::Path;

use anyhow::Context as _;
use quick_xml::Reader;
use quick_xml::events::Event;

/// The cells that have text, by row and then by column.
pub type Sheet = BTreeMap<u32, BTreeMap<String, String>>;

/// An element called `si` or `c`.
#[derive(Default)]
struct Cell {
    address: String,
    is_shared: bool,
    text: String,
}

fn cells(xml: &str, name: &str) -> anyhow::Result<Vec<Cell>> {
    let mut reader = Reader::from_str(xml);
    let mut cells = Vec::new();
    let mut open = None;
    loop {
        match (reader.read_event()?, &mut open) {
            (Event::Start(tag), _) if tag.name().into_inner() == name => {
                let attribute = |key| anyhow::Ok(tag.try_get_attribute(key)?.map(|it| it.value.into_owned()));
                let address = attribute("r")?.unwrap_or_default();
                open = Some(Cell {
                    address,
                    is_shared: attribute("t")?.as_deref() == Some("s"),
                    ..Cell::default()
                });
            }
            (Event::Text(text), Some(cell)) => cell.text.push_str(&text),
            (Event::GeneralRef(reference), Some(cell)) => {
                cell.text.push_str(&quick_xml::escape::unescape(&format!("&{};", &*reference))?);
            }
            (Event::End(tag), _) if tag.name().into_inner() == name => cells.extend(open.take()),
            (Event::Eof, _) => return Ok(cells),
            _ => {}
        }
    }
}

pub fn read(path: &Path) -> anyhow::Result<Sheet> {
    let mut archive = zip::ZipArchive::new(File::open(path)?)?;
    let shared = cells(&io::read_to_string(archive.by_name("xl/sharedStrings.xml")?)?, "si")?;
    let mut sheet = Sheet::new();
    for cell in cells(&io::read_to_string(archive.by_name("xl/worksheets/sheet1.xml")?)?, "c")? {
        let text = match cell.is_shared {
            true => &shared.get(cell.text.parse::<usize>()?).context("a shared string is missing")?.text,
            false => &cell.text,
        };
        let digits = cell.address.find(|it: char| it.is_ascii_digit()).context("a cell has no row")?;
        let (column, row) = cell.address.split_at(digits);
        if !text.trim().is_empty() {
            sheet.entry(row.parse()?).or_default().insert(column.to_owned(), text.trim().to_owned());
        }
    }
    Ok(sheet)
}
