//! Reads what comes before the first instance: the header, and the signs of the file's schema.

use super::escapes::attribute_value;
use super::faults::Faults;
use super::markup::{Handler, Step};
use super::tag::{Tag, split_name};
use crate::base::words::shortened;
use crate::formats::xml::header::{self, Field};
use crate::formats::xml::{names, release};
use crate::store::HeaderLines;
use crate::{Header, Result};

/// What an element outside any instance is, by its name.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Part {
    /// The element around the instances.
    Unit,
    Header,
    /// It describes the schema or its configuration.
    Description,
    Instance,
}

impl Part {
    /// For any element but the root.
    pub fn named(name: &str) -> Self {
        match name {
            names::UNIT => Self::Unit,
            names::DOCUMENT_HEADER | names::UNIT_HEADER => Self::Header,
            "express" | "schema_population" | "configuration" | "configuration_location" => Self::Description,
            _ => Self::Instance,
        }
    }
}

/// Where a file names its schema, from the most telling on. Revit binds its own prefix to the
/// namespace of another release, and has the right one as the default.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Sign {
    DefaultNamespace,
    OwnNamespace,
    Location,
    OtherNamespace,
}

#[derive(Clone, Copy, PartialEq)]
enum Place {
    Outside,
    Header,
    /// In the header's element at this position.
    Field(usize),
}

pub(super) struct Prologue {
    pub root: Option<String>,
    pub lines: HeaderLines,
    pub faults: Faults,
    place: Place,
    /// The text of each of the header's elements, once for each time that it occurs.
    fields: [Vec<String>; header::ELEMENTS.len()],
    instructions: Vec<(String, String)>,
    schema_name: Option<String>,
    signs: Vec<(Sign, String)>,
    /// What is wrong with the markup, which the pass over the instances finds again.
    ignored: Faults,
}

impl Prologue {
    pub fn new() -> Self {
        Self {
            root: None,
            lines: HeaderLines::default(),
            faults: Faults::default(),
            place: Place::Outside,
            fields: Default::default(),
            instructions: Vec::new(),
            schema_name: None,
            signs: Vec::new(),
            ignored: Faults::default(),
        }
    }

    /// The namespaces and addresses that the file names, from the most telling on.
    pub fn addresses(&self) -> Vec<&str> {
        // Among equals, the innermost element counts.
        let mut signs: Vec<_> = self.signs.iter().rev().collect();
        signs.sort_by_key(|&(sign, _)| sign);
        signs.into_iter().map(|(_, address)| address.as_str()).collect()
    }

    fn instructed(&self, name: &str) -> Vec<String> {
        self.instructions.iter().filter(|(it, _)| it == name).map(|(_, value)| value.clone()).collect()
    }

    /// The schemas that the file names in so many words.
    pub fn stated_schemas(&self) -> Vec<String> {
        let instructed = self.instructed(header::SCHEMA);
        if instructed.is_empty() { Vec::from_iter(self.schema_name.clone()) } else { instructed }
    }

    pub fn header(&self) -> Header {
        let mut header = Header::default();
        for (element, texts) in header::ELEMENTS.into_iter().zip(&self.fields) {
            let text = texts.join(header::SEPARATOR);
            let members = self.instructed(element);
            match header::field(&mut header, element).expect("each element has a field") {
                Field::One(field) if !members.is_empty() && matches!(&*text, "" | header::NO_TIME_STAMP) => {
                    *field = members.concat()
                }
                // A tool that lays out XML may put a date on a line of its own.
                Field::One(field) if element == header::TIME_STAMP && text.starts_with('\n') => {
                    text.trim_ascii().clone_into(field);
                }
                Field::One(field) => *field = text,
                // If they differ, somebody has edited the element.
                Field::Many(field) if !members.is_empty() && members.join(header::SEPARATOR) == text => {
                    *field = members;
                }
                Field::Many(field) if texts.is_empty() => *field = vec![text],
                Field::Many(field) => field.clone_from(texts),
            }
        }
        let level = self.instructed(header::LEVEL).pop();
        header.implementation_level = level.unwrap_or_else(|| header::USUAL_LEVEL.to_owned());
        header.other_records = self.instructed(header::RECORD);
        header.schemas = self.stated_schemas();
        if header.schemas.is_empty() {
            header.schemas.extend(self.addresses().into_iter().find_map(release::named_in));
        }
        header
    }

    fn take_signs(&mut self, tag: &Tag<'_>) {
        for (name, raw) in tag.attributes().map_while(Result::ok) {
            let value = attribute_value(raw, &mut self.ignored, tag.line).into_owned();
            let sign = match split_name(name) {
                (None, "schema_name") => {
                    self.schema_name = Some(value.to_ascii_uppercase()).filter(|name| !name.is_empty());
                    continue;
                }
                (None, "xmlns") => Sign::DefaultNamespace,
                (Some("xmlns"), prefix) if Some(prefix) == tag.prefix => Sign::OwnNamespace,
                (Some("xmlns"), _) => Sign::OtherNamespace,
                (_, "schemaLocation" | "noNamespaceSchemaLocation" | "express" | "configuration") => {
                    Sign::Location
                }
                _ => continue,
            };
            self.signs.push((sign, value));
        }
    }

    fn start_field(&mut self, tag: &Tag<'_>) -> Step {
        let position = header::ELEMENTS.iter().position(|it| it.eq_ignore_ascii_case(tag.name));
        let Some(position) = position else {
            let message = format!("it has no element `{}`, which is not read", shortened(tag.name));
            self.faults.fault("header", message, tag.line);
            return Step::Skip;
        };
        self.fields[position].push(String::new());
        self.place = Place::Field(position);
        Step::Enter
    }
}

impl Handler for Prologue {
    fn start(&mut self, tag: &Tag<'_>) -> Result<Step> {
        if self.root.is_none() {
            self.root = Some(tag.name.to_owned());
            self.lines.add("FILE_SCHEMA", tag.line);
            self.take_signs(tag);
            return Ok(Step::Enter);
        }
        Ok(match (self.place, Part::named(tag.name)) {
            (Place::Header, _) => self.start_field(tag),
            (Place::Field(position), _) => {
                let message = format!("`{}` holds an element, which is not read", header::ELEMENTS[position]);
                self.faults.fault("header", message, tag.line);
                Step::Skip
            }
            (Place::Outside, Part::Header) => {
                self.lines.add("FILE_DESCRIPTION", tag.line);
                self.lines.add("FILE_NAME", tag.line);
                self.place = Place::Header;
                Step::Enter
            }
            (Place::Outside, Part::Unit) => {
                self.take_signs(tag);
                Step::Enter
            }
            (Place::Outside, Part::Description) => {
                self.take_signs(tag);
                Step::Skip
            }
            (Place::Outside, Part::Instance) => Step::Stop,
        })
    }

    fn end(&mut self) {
        self.place = match self.place {
            Place::Field(_) => Place::Header,
            Place::Header | Place::Outside => Place::Outside,
        };
    }

    fn text(&mut self, text: &str, _: u32) {
        if let Place::Field(position) = self.place {
            self.fields[position].last_mut().expect("the element has been started").push_str(text);
        }
    }

    fn instruction(&mut self, name: &str, value: &str, line: u32) {
        if name == header::RECORD && !crate::formats::part21::is_header_record(value) {
            let message = format!("`{}` is no record of a header; it is not read", shortened(value));
            return self.faults.fault("header", message, line);
        }
        self.instructions.push((name.to_owned(), value.to_owned()));
    }

    fn cut_short(&mut self) {}

    /// The other pass skips the header, so only its faults count here.
    fn faults(&mut self) -> &mut Faults {
        if self.place == Place::Outside { &mut self.ignored } else { &mut self.faults }
    }
}
