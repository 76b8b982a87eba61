//! Bytes to a tree of elements. Namespaces are ignored, since five are in use for the same format.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use quick_xml::events::{BytesRef, BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use crate::concepts::problem::{Place, Problem};

/// This bounds the stack of all that walks the tree.
const DEEPEST: usize = 256;
const START: Place = Place { line: 1, column: 1 };

pub struct Element {
    pub name: String,
    attributes: Vec<(String, String)>,
    pub children: Vec<Element>,
    pub text: String,
    pub place: Place,
}

impl Element {
    /// An attribute that is not blank. The specification itself varies their case.
    pub fn get(&self, name: &str) -> Option<&str> {
        self.get_even_blank(name).filter(|value| !value.is_empty())
    }

    pub fn get_even_blank(&self, name: &str) -> Option<&str> {
        let (_, value) = self.attributes.iter().find(|(known, _)| known.eq_ignore_ascii_case(name))?;
        Some(value.trim())
    }

    pub fn owned(&self, name: &str) -> String {
        self.get(name).unwrap_or_default().to_owned()
    }

    pub fn all(&self, name: &'static str) -> impl Iterator<Item = &Element> {
        self.children.iter().filter(move |child| child.name == name)
    }

    /// The children called `name`, in a container such as `Roots`, or without one.
    pub fn listed(&self, container: &'static str, name: &'static str) -> impl Iterator<Item = &Element> {
        self.all(container).flat_map(move |list| list.all(name)).chain(self.all(name))
    }
}

/// Turns offsets, which must not decrease, into lines and columns.
struct Places<'t> {
    text: &'t str,
    offset: usize,
    place: Place,
}

impl<'t> Places<'t> {
    fn new(text: &'t str) -> Self {
        Self { text, offset: 0, place: START }
    }

    fn at(&mut self, offset: u64) -> Place {
        let offset = usize::try_from(offset).unwrap_or(usize::MAX);
        let Some(passed) = self.text.get(self.offset..offset) else { return self.place };
        let mut characters = passed.chars().peekable();
        while let Some(character) = characters.next() {
            if character == '\n' || (character == '\r' && characters.peek() != Some(&'\n')) {
                self.place = Place { line: self.place.line + 1, column: 1 };
            } else {
                self.place.column += 1;
            }
        }
        self.offset = offset;
        self.place
    }
}

fn declared_label(bytes: &[u8]) -> Option<&[u8]> {
    const KEY: &[u8] = b"encoding";
    let declaration = bytes.trim_ascii_start().strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let key = declaration.windows(KEY.len()).position(|window| window == KEY)?;
    declaration[key..].split(|&byte| byte == b'"' || byte == b'\'').nth(1)
}

fn encoding_of(bytes: &[u8]) -> Result<&'static Encoding, Problem> {
    if let Some((encoding, _)) = Encoding::for_bom(bytes) {
        return Ok(encoding);
    }
    match (bytes, declared_label(bytes)) {
        ([b'<', 0, ..], _) => Ok(UTF_16LE),
        ([0, b'<', ..], _) => Ok(UTF_16BE),
        (_, None) => Ok(UTF_8),
        // A declaration that reads as ASCII is not in UTF-16, whatever it says.
        (_, Some(label)) => Encoding::for_label(label).map(Encoding::output_encoding).ok_or_else(|| {
            START.error(format!("the encoding '{}' is unknown", String::from_utf8_lossy(label)))
        }),
    }
}

pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, Problem> {
    let (text, encoding, is_malformed) = encoding_of(bytes)?.decode(bytes);
    if !is_malformed {
        return Ok(text);
    }
    let offset = text.find(char::REPLACEMENT_CHARACTER).unwrap_or(0);
    let message = format!("the text is not in {}; name its encoding in the XML declaration", encoding.name());
    Err(Places::new(&text).at(offset as u64).error(message))
}

fn malformed(place: Place, cause: impl std::fmt::Display) -> Problem {
    place.error(format!("this is not well-formed XML: {cause}"))
}

fn element(tag: &BytesStart<'_>, place: Place) -> Result<Element, Problem> {
    let mut attributes = Vec::new();
    for attribute in tag.attributes() {
        let attribute = attribute.map_err(|error| malformed(place, error))?;
        let value =
            attribute.normalized_value(XmlVersion::Implicit1_0).map_err(|error| malformed(place, error))?;
        attributes.push((attribute.key.into_inner().to_owned(), value.into_owned()));
    }
    let name = tag.local_name().into_inner().to_owned();
    Ok(Element { name, attributes, children: Vec::new(), text: String::new(), place })
}

/// Text is only ever shown, so an entity such as `&nbsp;` stays as it is written.
fn referenced(reference: &BytesRef<'_>) -> String {
    let written = format!("&{};", &**reference);
    quick_xml::escape::unescape(&written).map(Cow::into_owned).unwrap_or(written)
}

/// The root element.
pub fn parse(text: &str) -> Result<Element, Problem> {
    let text = text.trim_start_matches('\u{feff}');
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let mut places = Places::new(text);
    let mut open: Vec<Element> = Vec::new();
    let mut root = None;
    loop {
        let place = places.at(reader.buffer_position());
        let content = match reader.read_event().map_err(|error| malformed(place, error))? {
            Event::Start(_) if root.is_some() => return Err(malformed(place, "it has a second root")),
            Event::Start(_) if open.len() == DEEPEST => {
                return Err(place.error(format!("elements are nested more than {DEEPEST} deep")));
            }
            Event::Start(tag) => {
                open.push(element(&tag, place)?);
                continue;
            }
            Event::End(_) => {
                let closed = open.pop().ok_or_else(|| malformed(place, "no element is open"))?;
                match open.last_mut() {
                    Some(parent) => parent.children.push(closed),
                    None => root = Some(closed),
                }
                continue;
            }
            Event::DocType(declaration) if declaration.contains('[') => {
                return Err(place.error("the file has a DTD, which is never expanded; mvdXML needs none"));
            }
            Event::Text(text) => text.into_inner(),
            Event::CData(text) => text.into_inner(),
            Event::GeneralRef(reference) => referenced(&reference).into(),
            Event::Eof => break,
            _ => continue,
        };
        if let Some(parent) = open.last_mut() {
            parent.text.push_str(&content);
        }
    }
    match open.last() {
        Some(unclosed) => Err(malformed(unclosed.place, format!("the file ends inside <{}>", unclosed.name))),
        None => root.ok_or_else(|| START.error("this is not mvdXML: it has no element")),
    }
}
