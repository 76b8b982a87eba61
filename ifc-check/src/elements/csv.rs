//! Products as a table for a spreadsheet, with a column for each member of each set.

use std::collections::BTreeSet;
use std::io::{self, Write};

use csv::{QuoteStyle, Terminator, WriterBuilder};
use ifc_schema_generated::{Instance, Value};
use ifc_toolkit::prelude::*;

use super::row::{Row, in_words};

/// Without it, a spreadsheet takes UTF-8 for its own code page.
const BYTE_ORDER_MARK: &str = "\u{feff}";

const FIXED_COLUMNS: [&str; 12] = [
    "id",
    "guid",
    "entity",
    "name",
    "type",
    "type name",
    "container",
    "container name",
    "materials",
    "x",
    "y",
    "z",
];

/// A spreadsheet runs a cell that starts like a formula, whether or not it is quoted. An apostrophe makes it text.
fn as_text(text: &str) -> String {
    let is_like_formula =
        text.starts_with(['\t', '\r']) || text.trim_start().starts_with(['=', '+', '-', '@']);
    if is_like_formula { format!("'{text}") } else { text.to_owned() }
}

fn number_and_name(instance: Option<Instance<'_>>) -> [String; 2] {
    let Some(instance) = instance else { return Default::default() };
    [instance.number().to_string(), as_text(instance.name().ok().flatten().unwrap_or_default())]
}

fn cell(value: &PropertyValue, row: &Row<'_>) -> String {
    let words = in_words(value, row.product.store());
    if value.as_single().and_then(Value::as_f64).is_some() { words } else { as_text(&words) }
}

pub fn write(rows: &[&Row<'_>], out: &mut dyn Write) -> io::Result<()> {
    out.write_all(BYTE_ORDER_MARK.as_bytes())?;
    let columns: BTreeSet<_> = rows.iter().flat_map(|row| &row.members).map(|it| (it.set, it.name)).collect();
    // All text is quoted, since some spreadsheets would split it at a semicolon.
    let mut table = WriterBuilder::new()
        .quote_style(QuoteStyle::NonNumeric)
        .terminator(Terminator::CRLF)
        .from_writer(out);
    let titles = columns.iter().map(|(set, name)| as_text(&format!("{set}.{name}")));
    table.write_record(FIXED_COLUMNS.map(String::from).into_iter().chain(titles)).map_err(into_io)?;
    for row in rows {
        let mut cells = vec![
            row.product.number().to_string(),
            as_text(row.product.guid().unwrap_or_default()),
            row.product.entity_name().to_owned(),
            as_text(row.name.unwrap_or_default()),
        ];
        cells.extend(number_and_name(row.type_object));
        cells.extend(number_and_name(row.container));
        cells.push(as_text(&row.materials.join(", ")));
        cells.extend(row.origin.map(|origin| origin.map(|it| it.to_string())).unwrap_or_default());
        // Members are in the order of the columns.
        let mut members = row.members.iter().peekable();
        for &column in &columns {
            let member = members.next_if(|member| (member.set, member.name) == column);
            cells.push(member.map(|member| cell(&member.value, row)).unwrap_or_default());
        }
        table.write_record(cells).map_err(into_io)?;
    }
    table.flush()
}

/// Keeps the kind of the error, by which a closed pipe is known.
fn into_io(error: csv::Error) -> io::Error {
    match error.into_kind() {
        csv::ErrorKind::Io(error) => error,
        other => io::Error::other(format!("{other:?}")),
    }
}
