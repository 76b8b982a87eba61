//! The header's records, to and from a [`Header`].

use super::spell::{in_parentheses, text_of};
use super::strings;
use crate::base::words::{counted, shortened};
use crate::store::{HeaderLines, Node, Walk};
use crate::{Finding, FindingKind, Header};

const RECORDS: [&str; 3] = ["FILE_DESCRIPTION", "FILE_NAME", "FILE_SCHEMA"];
/// The records that ISO 10303-21 allows after those.
const OPTIONAL_RECORDS: [&str; 4] =
    ["SCHEMA_POPULATION", "FILE_POPULATION", "SECTION_LANGUAGE", "SECTION_CONTEXT"];

enum Field<'h> {
    One(&'h mut String),
    Many(&'h mut Vec<String>),
}

fn fields<'h>(header: &'h mut Header, keyword: &str) -> Vec<(&'static str, Field<'h>)> {
    use Field::{Many, One};
    match keyword {
        "FILE_DESCRIPTION" => vec![
            ("description", Many(&mut header.description)),
            ("implementation_level", One(&mut header.implementation_level)),
        ],
        "FILE_NAME" => vec![
            ("name", One(&mut header.name)),
            ("time_stamp", One(&mut header.time_stamp)),
            ("author", Many(&mut header.author)),
            ("organization", Many(&mut header.organization)),
            ("preprocessor_version", One(&mut header.preprocessor_version)),
            ("originating_system", One(&mut header.originating_system)),
            ("authorization", One(&mut header.authorization)),
        ],
        _ => vec![("schema_identifiers", Many(&mut header.schemas))],
    }
}

/// Fills a header from records, however careless they are.
#[derive(Default)]
pub(super) struct HeaderReader {
    pub header: Header,
    pub lines: HeaderLines,
    pub faults: Vec<Finding>,
    /// One for each occurrence.
    pub warnings: Vec<Finding>,
    /// The record that the standard puts last among those so far, and its rank in that order.
    latest: Option<(String, usize)>,
}

/// What a value says, as strings.
fn texts(value: Walk<'_>) -> Vec<String> {
    match value.node() {
        Node::Unset => Vec::new(),
        Node::List(members) => members.flat_map(texts).collect(),
        Node::Text(text) | Node::Malformed(text) => vec![text.to_owned()],
        _ => vec![text_of(value)],
    }
}

fn is_text(value: Walk<'_>) -> bool {
    matches!(value.node(), Node::Text(_))
}

impl HeaderReader {
    /// Takes a record. Returns its text if some of it has no place in a conforming header.
    pub fn take(&mut self, keyword: &str, arguments: Walk<'_>, line: u32) -> Option<String> {
        let text = format!("{keyword}{};", text_of(arguments));
        self.check_place(keyword, line);
        let mut fault = |subject: &str, message: String| {
            self.faults.push(Finding::new(FindingKind::Header, subject, message).on_line(line));
        };
        let Some(&keyword) = RECORDS.iter().find(|&&known| known == keyword) else {
            self.header.other_records.push(text);
            return None;
        };
        if self.lines.of(keyword).is_some() {
            fault(keyword, "it is repeated; the first holds".to_owned());
            return Some(text);
        }
        self.lines.add(keyword, line);
        let fields = fields(&mut self.header, keyword);
        let values = arguments.members();
        let has_surplus = values.len() > fields.len();
        if values.len() != fields.len() {
            fault(
                keyword,
                format!("it takes {}, and has {}", counted(fields.len(), "argument"), values.len()),
            );
        }
        for ((name, field), value) in fields.into_iter().zip(values) {
            let is_list = matches!(value.node(), Node::List(_));
            let (fits, expected) = match field {
                Field::One(text) => {
                    *text = texts(value).join(", ");
                    (is_text(value), "a string")
                }
                Field::Many(list) => {
                    *list = texts(value);
                    if is_list && value.members().len() == 0 {
                        let message =
                            format!("{keyword}.{name} is `()`; ISO 10303-21 asks for at least `('')`");
                        self.warnings.push(warning("empty list", message, line));
                    }
                    (is_list && value.members().all(is_text), "a list of strings")
                }
            };
            if !fits {
                let found = shortened(&text_of(value));
                fault(&format!("{keyword}.{name}"), format!("expected {expected}, found {found}"));
            }
        }
        has_surplus.then_some(text)
    }

    fn check_place(&mut self, keyword: &str, line: u32) {
        let rank = RECORDS.iter().position(|&known| known == keyword).unwrap_or(RECORDS.len());
        if rank == RECORDS.len() && !keyword.starts_with('!') && !OPTIONAL_RECORDS.contains(&keyword) {
            let keyword = shortened(keyword);
            let message = format!("ISO 10303-21 has no {keyword}; a record of one's own starts with `!`");
            self.warnings.push(warning("header record", message, line));
        }
        match &self.latest {
            Some((latest, latest_rank)) if *latest_rank > rank => {
                let message = format!("ISO 10303-21 puts {keyword} before {latest}");
                self.warnings.push(warning("header order", message, line));
            }
            _ => self.latest = Some((shortened(keyword), rank)),
        }
    }

    /// Reports the records that never came. `line` is where the header ended.
    pub fn finish(&mut self, line: u32) {
        for record in RECORDS.into_iter().filter(|record| self.lines.of(record).is_none()) {
            self.faults.push(Finding::new(FindingKind::Header, record, "the header lacks it").on_line(line));
        }
    }
}

fn warning(subject: &str, message: String, line: u32) -> Finding {
    Finding::new(FindingKind::Header, subject, message).on_line(line)
}

/// Appends the HEADER section. `schema` stands in if the header names none.
pub(super) fn write_header(header: &Header, schema: &str, out: &mut String) {
    let mut header = header.clone();
    if header.schemas.is_empty() {
        header.schemas.push(schema.to_ascii_uppercase());
    }
    if header.implementation_level.is_empty() {
        header.implementation_level.push_str("2;1");
    }
    out.push_str("HEADER;\n");
    for keyword in RECORDS {
        out.push_str(keyword);
        in_parentheses(fields(&mut header, keyword), out, |(_, field), out| match field {
            Field::One(text) => strings::encode(text, out),
            Field::Many(list) if list.is_empty() => out.push_str("('')"),
            Field::Many(list) => in_parentheses(list, out, |text, out| strings::encode(text, out)),
        });
        out.push_str(";\n");
    }
    header.other_records.iter().for_each(|record| out.extend([record, "\n"]));
    out.push_str("ENDSEC;\n");
}
