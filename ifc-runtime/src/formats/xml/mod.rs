//! ISO 10303-28, the format of `.ifcxml` files.
//!
//! The schema's tables say how each attribute is laid out. [`write`] follows them. [`read`] takes
//! any attribute in any of the forms that the standard has, since exporters differ in which they use.

mod binary;
mod header;
mod levels;
mod names;
mod read;
mod release;
mod scalar;
mod write;

pub(super) use read::{Reader, declared_encoding};
pub(super) use write::Writer;

/// What a model keeps to remember that it was read from XML.
pub(super) struct CameAsXml;

/// How deep wrappers and aggregates may nest in one attribute. One element can stand for a type's
/// name and for several levels of lists, so this is a part of what the store allows.
const VALUE_NESTING_LIMIT: usize = crate::store::NESTING_LIMIT / 4;
