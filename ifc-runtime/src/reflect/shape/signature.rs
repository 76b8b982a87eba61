//! The keywords of a record, which decide its shape.

use super::ancestry_of;
use crate::reflect::Entity;

/// The keywords of a record, in upper case.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Signature {
    Simple(String),
    /// One for each part of a complex instance, in the record's order.
    Complex(Vec<String>),
}

impl Signature {
    /// That of a complex instance of these entities. ISO 10303-21 gives it a part for each of them
    /// and of their supertypes, sorted by name.
    pub fn of_all(entities: &[&'static Entity]) -> Self {
        let ancestry = ancestry_of(entities.iter().copied());
        let mut keywords: Vec<_> = ancestry.iter().map(|entity| entity.name().to_ascii_uppercase()).collect();
        keywords.sort();
        Self::Complex(keywords)
    }
}
