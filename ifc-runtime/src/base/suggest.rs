//! Finds what a misspelt name was meant to be.

use crate::reflect::{Definition, Entity, Schema, Type};
use crate::{Error, Logical, Result};

/// The candidate nearest to `name` whatever the case, if it is near enough to be worth a mention.
fn nearest<'a>(name: &str, candidates: &[&'a str]) -> Option<&'a str> {
    const LETTERS_PER_SLIP: usize = 3;
    const MOST_SLIPS: usize = 3;
    let name = name.to_ascii_uppercase();
    let tolerance = (name.len() / LETTERS_PER_SLIP).min(MOST_SLIPS);
    let similar = candidates.iter().filter(|candidate| candidate.len().abs_diff(name.len()) <= tolerance);
    let scored =
        similar.map(|&candidate| (strsim::osa_distance(&name, &candidate.to_ascii_uppercase()), candidate));
    scored.filter(|&(distance, _)| distance <= tolerance).min().map(|(_, candidate)| candidate)
}

/// The candidate that is `name` with a short prefix, as `IfcWall` is to `Wall`.
fn with_prefix<'a>(name: &str, candidates: &[&'a str]) -> Option<&'a str> {
    const LONGEST_PREFIX: usize = 3;
    candidates.iter().copied().find(|candidate| {
        let prefix = candidate.len().saturating_sub(name.len());
        let is_short = prefix <= LONGEST_PREFIX && prefix <= name.len();
        is_short && candidate.get(prefix..).is_some_and(|rest| rest.eq_ignore_ascii_case(name))
    })
}

impl Error {
    /// The error for a name that is none of the `candidates` which `scope` has.
    pub(crate) fn unknown_name(
        name: &str,
        scope: impl Into<String>,
        candidates: impl IntoIterator<Item = &'static str>,
    ) -> Self {
        let candidates: Vec<_> = candidates.into_iter().collect();
        // An attribute may be given as `Entity.Name`.
        let last = name.rsplit_once('.').map_or(name, |(_, last)| last);
        let suggestion = with_prefix(last, &candidates)
            .or_else(|| nearest(last, &candidates))
            // Such as a getter's name, `is_defined_by`.
            .or_else(|| nearest(&last.replace('_', ""), &candidates));
        Self::UnknownName { name: name.to_owned(), scope: scope.into(), suggestion }
    }
}

impl Schema {
    /// The entity of a name that a user gave.
    pub(crate) fn entity_or_error(&self, name: &str) -> Result<&'static Entity> {
        self.entity(name).ok_or_else(|| {
            if self.named_type(name).is_some() {
                return Error::unknown_name(name, format!("the entity list of {self}"), []);
            }
            Error::unknown_name(name, self.name(), self.entities().iter().map(|entity| entity.name()))
        })
    }
}

/// The logical that an item such as `TRUE` spells out.
pub(crate) fn logical_spelt_out(item: &str) -> Option<Logical> {
    match item {
        "TRUE" => Some(Logical::True),
        "FALSE" => Some(Logical::False),
        "UNKNOWN" => Some(Logical::Unknown),
        _ => None,
    }
}

/// The item of `expected` that was probably meant by a value, given as `.ITEM.` or `'text'`.
pub(crate) fn item_meant(expected: Type, found: &str) -> Option<String> {
    let word = found.strip_prefix(['.', '\''])?.strip_suffix(['.', '\''])?;
    let item = match expected.underlying() {
        Type::Logical => logical_spelt_out(word)?.item(),
        Type::Boolean => logical_spelt_out(word).filter(|truth| truth.known().is_some())?.item(),
        Type::Named(named) => match named.definition() {
            Definition::Enumeration(items) => nearest(word, items)?,
            _ => return None,
        },
        _ => return None,
    };
    Some(item.to_ascii_uppercase())
}
