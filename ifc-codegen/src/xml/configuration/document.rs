//! Reads XML into a tree that knows its places. No DTD is read, and no entity but XML's own is expanded.

use std::ops::Range;

use ifc_express_parser::ast::Span;
use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};

use crate::diagnostics::Place;

/// A configuration needs four levels. The limit bounds the recursion of dropping a tree.
const MAX_DEPTH: usize = 16;

pub struct Element {
    /// Without its prefix.
    pub name: String,
    /// Of its start tag.
    pub place: Place,
    /// Without declarations of namespaces, and without those that have a prefix.
    pub attributes: Vec<Attribute>,
    pub children: Vec<Element>,
}

pub struct Attribute {
    pub name: String,
    /// Without blanks at its ends.
    pub value: String,
    pub place: Place,
}

/// Why a text is not a document.
pub struct Fault {
    pub place: Place,
    pub message: String,
}

/// The place of these bytes, widened to whole characters.
fn place_in(text: &str, bytes: Range<usize>) -> Place {
    let is_boundary = |&offset: &usize| text.is_char_boundary(offset);
    let start = (0..=bytes.start.min(text.len())).rev().find(is_boundary).unwrap_or(0);
    let end = (bytes.end.max(start)..text.len()).find(is_boundary).unwrap_or(text.len());
    Place { file: 0, span: Span { start, end } }
}

fn offset(position: u64) -> usize {
    usize::try_from(position).unwrap_or(usize::MAX)
}

/// The root element.
pub fn parse(text: &str) -> Result<Element, Fault> {
    let mut reader = quick_xml::Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let mut open: Vec<Element> = Vec::new();
    let mut root = None;
    loop {
        let start = offset(reader.buffer_position());
        let event = reader.read_event();
        let place = place_in(text, start..offset(reader.buffer_position()));
        let fault = |message: &str| Fault { place, message: message.to_owned() };
        match event.map_err(|error| fault(&error.to_string()))? {
            Event::Start(_) if root.is_some() => return Err(fault("a document has only one root element")),
            Event::Start(_) if open.len() == MAX_DEPTH => {
                return Err(fault(&format!("elements nest more than {MAX_DEPTH} deep")));
            }
            Event::Start(tag) => open.push(element(text, &tag, place).map_err(|message| fault(&message))?),
            Event::End(_) => {
                let element = open.pop().ok_or_else(|| fault("an element ends that never started"))?;
                match open.last_mut() {
                    Some(parent) => parent.children.push(element),
                    None => root = Some(element),
                }
            }
            Event::DocType(_) => return Err(fault("a configuration may not have a DTD")),
            Event::Text(blank) if blank.trim().is_empty() => {}
            Event::Text(_) | Event::CData(_) | Event::GeneralRef(_) => {
                return Err(fault("expected an element of an ISO 10303-28 configuration, and found text"));
            }
            Event::Eof => {
                if let Some(Element { name, place, .. }) = open.pop() {
                    return Err(Fault { place, message: format!("the file ends before `{name}` does") });
                }
                return root.ok_or_else(|| fault("the file has no element"));
            }
            _ => {}
        }
    }
}

fn element(text: &str, tag: &BytesStart<'_>, place: Place) -> Result<Element, String> {
    let mut attributes = Vec::new();
    for attribute in tag.attributes() {
        let attribute = attribute.map_err(|error| error.to_string())?;
        let name: &str = attribute.key.as_ref();
        let value = unescape(&attribute.value).map_err(|error| error.to_string())?;
        if name == "xmlns" || name.contains(':') {
            continue;
        }
        // The name is a slice of the tag, which begins after `<`.
        let start = place.span.start + 1 + (name.as_ptr().addr() - tag.as_ptr().addr());
        let place = place_in(text, start..start + name.len());
        attributes.push(Attribute { name: name.to_owned(), value: value.trim().to_owned(), place });
    }
    Ok(Element { name: tag.local_name().as_ref().to_owned(), place, attributes, children: Vec::new() })
}
