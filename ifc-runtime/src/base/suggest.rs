//! Finds what a misspelt name was meant to be.

use crate::Logical;
use crate::reflect::{Definition, Type};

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
