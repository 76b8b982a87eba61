//! References to characters and entities. Only those that XML itself defines are resolved.

use std::borrow::Cow;

use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::BytesRef;

use super::faults::Faults;
use crate::base::words::shortened;
use crate::formats::xml::names::is_space;

/// The character that `&name;` stands for. Anything else is reported, and is for the caller to keep.
pub(super) fn resolve(name: &str, faults: &mut Faults, line: u32) -> Option<char> {
    let predefined = resolve_xml_entity(name).and_then(|text| text.chars().next());
    let character = predefined.or_else(|| BytesRef::new(name).resolve_char_ref().ok().flatten());
    if let Some(character) = character {
        report_control_character(character.encode_utf8(&mut [0; char::MAX.len_utf8()]), faults, line);
        return Some(character);
    }
    if !is_name(name) {
        report_stray_ampersand(faults, line);
        return None;
    }
    let message = format!("`&{};` is kept as text, since no entity is ever expanded", shortened(name));
    faults.loss("entity", message, line);
    None
}

fn is_in_name(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '#' | '_' | '-' | '.' | ':')
}

fn is_name(text: &str) -> bool {
    !text.is_empty() && text.chars().all(is_in_name)
}

pub(super) fn report_stray_ampersand(faults: &mut Faults, line: u32) {
    faults.fault("text", "an `&` starts no reference; it is kept as text".to_owned(), line);
}

/// Reports the first character of a text that XML 1.0 excludes in 2.2.
pub(super) fn report_control_character(text: &str, faults: &mut Faults, line: u32) {
    if let Some(control) = text.chars().find(|&character| character < ' ' && !is_space(character)) {
        faults.fault("text", format!("XML has no character U+{:04X}; it is kept", u32::from(control)), line);
    }
}

/// The value of an XML attribute, as XML 1.0 defines it in 3.3.3.
#[inline]
pub(super) fn attribute_value<'t>(raw: &'t str, faults: &mut Faults, line: u32) -> Cow<'t, str> {
    // Without an early exit, many bytes are tested at once.
    let is_plain =
        raw.bytes().fold(true, |is_plain, byte| is_plain & (byte >= b' ') & (byte != b'&') & (byte != b'<'));
    if is_plain { Cow::Borrowed(raw) } else { Cow::Owned(normalised(raw, faults, line)) }
}

fn normalised(raw: &str, faults: &mut Faults, line: u32) -> String {
    report_control_character(raw, faults, line);
    // The value may have lost its closing quote, and run on into other tags.
    if raw.contains('<') {
        faults.fault("text", "an XML attribute has a `<`; it is kept as text".to_owned(), line);
    }
    let spaced = raw.replace("\r\n", " ").replace(['\t', '\n', '\r'], " ");
    let mut pieces = spaced.split('&');
    let mut value = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let (name, rest) = piece.split_once(';').unwrap_or_default();
        match resolve(name, faults, line) {
            Some(character) => {
                value.push(character);
                value.push_str(rest);
            }
            None => value.extend(["&", piece]),
        }
    }
    value
}
