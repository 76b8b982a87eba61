//! How a [`Header`] lies in the header's elements.
//!
//! Each element holds one string. Where the header has a list, the element holds its members with
//! commas between them, and an instruction of the same name holds each by itself.

use crate::Header;

/// Stands between the members of a list.
pub(super) const SEPARATOR: &str = ", ";

/// The element whose text must be a URI in the older layout.
pub(super) const NAME: &str = "name";
/// The element whose text must be a date and a time.
pub(super) const TIME_STAMP: &str = "time_stamp";

/// What that element holds where the XSD demands it and the header has no date. An instruction has
/// the header's own text.
pub(super) const NO_TIME_STAMP: &str = "1970-01-01T00:00:00";

/// The elements, in the order of the XSD.
pub(super) const ELEMENTS: [&str; 8] = [
    NAME,
    TIME_STAMP,
    "author",
    "organization",
    "preprocessor_version",
    "originating_system",
    "authorization",
    "documentation",
];

// The instructions for what has no element.
pub(super) const LEVEL: &str = "implementation_level";
pub(super) const SCHEMA: &str = "schema";
pub(super) const RECORD: &str = "record";

/// The implementation level of a file that states none.
pub(super) const USUAL_LEVEL: &str = "2;1";

/// The part of a header that one element holds.
pub(super) enum Field<'h> {
    One(&'h mut String),
    Many(&'h mut Vec<String>),
}

/// The part that the element of this name holds.
pub(super) fn field<'h>(header: &'h mut Header, element: &str) -> Option<Field<'h>> {
    Some(match element {
        NAME => Field::One(&mut header.name),
        TIME_STAMP => Field::One(&mut header.time_stamp),
        "author" => Field::Many(&mut header.author),
        "organization" => Field::Many(&mut header.organization),
        "preprocessor_version" => Field::One(&mut header.preprocessor_version),
        "originating_system" => Field::One(&mut header.originating_system),
        "authorization" => Field::One(&mut header.authorization),
        "documentation" => Field::Many(&mut header.description),
        _ => return None,
    })
}
