//! What lies around the instances: the root, the header, and the marks of what could not be read.

use super::escape::{new_line, push_instruction, push_text};
use super::report::{Departure, Report};
use crate::base::words::shortened;
use crate::formats::part21;
use crate::formats::xml::header::{self, Field};
use crate::formats::xml::{names, release};
use crate::reflect::xml::{COMMON_NAMESPACE, Layout, Xml};
use crate::{Finding, FindingKind, Store, validate};

const DECLARATION: &str = r#"<?xml version="1.0" encoding="UTF-8"?>"#;
const INSTANCE_NAMESPACE: &str = "http://www.w3.org/2001/XMLSchema-instance";
/// The prefix of ISO 10303-28's own items, whichever namespace the layout has them in.
pub(super) const COMMON_PREFIX: &str = "ex:";

/// How many elements lie around each instance's.
pub(super) fn depth_of_instances(xml: Xml) -> usize {
    match xml.layout() {
        Layout::Embedded => 1,
        Layout::Imported => 2,
    }
}

/// All before the first instance.
pub(super) fn opening(store: &Store, report: &mut Report) -> String {
    let xml = store.schema().xml();
    let root = xml.root();
    let mut namespace = String::new();
    if let Err(obstacle) = push_text(xml.namespace(), &mut namespace) {
        report.refuse_part(FindingKind::Header, "namespace", obstacle);
    }
    let mut out = format!("{DECLARATION}\n");
    out.push_str(&match xml.layout() {
        Layout::Embedded => format!(r#"<{root} xmlns="{namespace}" xmlns:ex="{namespace}""#),
        Layout::Imported => format!(r#"<ex:{} version="2.0" xmlns:ex="{COMMON_NAMESPACE}""#, names::DOCUMENT),
    });
    out.push_str(&format!(r#" xmlns:xsi="{INSTANCE_NAMESPACE}">"#));
    let mut instructions = header_elements(store, report, &mut out);
    instructions.extend(header_instructions(store));
    if report.has_integers_for_reals {
        instructions.push((names::INTEGERS, names::KEPT.to_owned()));
    }
    for (name, value) in instructions {
        if let Err(obstacle) = push_instruction(name, &value, 1, &mut out) {
            report.refuse_part(FindingKind::Header, name, obstacle);
        }
    }
    if xml.layout() == Layout::Imported {
        new_line(1, &mut out);
        out.push_str(&format!(r#"<{root} id="uos_1" xmlns="{namespace}">"#));
    }
    out
}

/// Appends the header's element. Returns the instructions for what that does not tell.
fn header_elements(store: &Store, report: &mut Report, out: &mut String) -> Vec<(&'static str, String)> {
    let is_imported = store.schema().xml().layout() == Layout::Imported;
    let prefix = if is_imported { COMMON_PREFIX } else { "" };
    let name = if is_imported { names::DOCUMENT_HEADER } else { names::UNIT_HEADER };
    let mut values = store.header().clone();
    let mut instructions = Vec::new();
    new_line(1, out);
    out.extend(["<", prefix, name, ">"]);
    for element in header::ELEMENTS {
        let mut text = match header::field(&mut values, element).expect("each element has a field") {
            Field::One(text) => text.clone(),
            Field::Many(members) => {
                if members.len() > 1 {
                    instructions.extend(members.iter().map(|member| (element, member.clone())));
                }
                members.join(header::SEPARATOR)
            }
        };
        // Only the older layout demands every element.
        if !is_imported && text.is_empty() {
            continue;
        }
        if element == header::TIME_STAMP && !is_date_time(&text) {
            instructions.push((element, text));
            if !is_imported {
                continue;
            }
            text = header::NO_TIME_STAMP.to_owned();
        }
        if is_imported && element == header::NAME && !is_uri(&text) {
            let message = format!("'{}' is no URI", shortened(&text));
            report.depart(Departure::Header, Finding::new(FindingKind::Header, element, message));
        }
        new_line(2, out);
        out.extend(["<", prefix, element, ">"]);
        if let Err(obstacle) = push_text(&text, out) {
            report.refuse_part(FindingKind::Header, element, obstacle);
        }
        out.extend(["</", prefix, element, ">"]);
    }
    new_line(1, out);
    out.extend(["</", prefix, name, ">"]);
    instructions
}

/// The parts of the header that have no element, unless reading gives them anyway.
fn header_instructions(store: &Store) -> Vec<(&'static str, String)> {
    let values = store.header();
    let own_name = [store.schema().name().to_ascii_uppercase()];
    let schemas = if values.schemas.is_empty() { &own_name } else { &values.schemas[..] };
    let of_namespace = release::named_in(store.schema().xml().namespace());
    let mut instructions = Vec::new();
    if schemas != own_name || of_namespace.as_slice() != own_name {
        instructions.extend(schemas.iter().map(|name| (header::SCHEMA, name.clone())));
    }
    if !matches!(&*values.implementation_level, "" | header::USUAL_LEVEL) {
        instructions.push((header::LEVEL, values.implementation_level.clone()));
    }
    instructions.extend(values.other_records.iter().map(|record| (header::RECORD, record.clone())));
    instructions
}

/// XML Schema's `dateTime` is that of ISO 8601 without its rarer spellings.
fn is_date_time(text: &str) -> bool {
    const ZONE_OF_HOURS: usize = "+01".len();
    let has_short_zone = text.rfind(['+', '-']).is_some_and(|sign| text.len() - sign == ZONE_OF_HOURS);
    let is_rare = ["0000-", "T24", ":60", ","].iter().any(|spelling| text.contains(spelling));
    validate::is_time_stamp(text) && !has_short_zone && !is_rare
}

/// Whether text is an `anyURI`, which may have blanks and any letters but few other liberties.
fn is_uri(text: &str) -> bool {
    let is_escape = |rest: &str| {
        rest.as_bytes().first_chunk::<2>().is_some_and(|it| it.iter().all(u8::is_ascii_hexdigit))
    };
    let is_in_scheme = |it: char| it.is_ascii_alphanumeric() || matches!(it, '+' | '-' | '.');
    let first_segment = text.split(['/', '?', '#']).next().unwrap_or_default();
    let has_sound_scheme = first_segment.split_once(':').is_none_or(|(scheme, _)| {
        scheme.starts_with(|first: char| first.is_ascii_alphabetic()) && scheme.chars().all(is_in_scheme)
    });
    let has_sound_escapes = text.split('%').skip(1).all(is_escape);
    has_sound_scheme && has_sound_escapes && !text.contains(['[', ']']) && text.matches('#').count() <= 1
}

/// All after the last instance.
pub(super) fn closing(store: &Store, report: &mut Report) -> String {
    let xml = store.schema().xml();
    if part21::has_own_sections(store.origin()) {
        let reason = "XML has no place for ANCHOR, REFERENCE or named DATA sections";
        report.refuse_part(FindingKind::Syntax, "section", reason);
    }
    let mut out = String::new();
    for text in part21::unreadable(store.origin()) {
        if let Err(obstacle) = push_instruction(names::UNREADABLE, text, depth_of_instances(xml), &mut out) {
            report.refuse_part(FindingKind::Syntax, "comment", obstacle);
        }
    }
    new_line(depth_of_instances(xml) - 1, &mut out);
    out.extend(["</", xml.root(), ">\n"]);
    if xml.layout() == Layout::Imported {
        out.extend(["</", COMMON_PREFIX, names::DOCUMENT, ">\n"]);
    }
    out
}
