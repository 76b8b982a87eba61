//! From the `id`s of a file to instance numbers.
//!
//! `i12` is `#12`. Any other instance gets a number that the file leaves free, which is known only
//! at its end. Until then it has a placeholder.

use std::collections::HashMap;

use super::faults::Faults;
use crate::base::words::shortened;
use crate::formats::xml::names::number_of_id;
use crate::store::{Cell, Chunk};

/// An instance, while the file is read.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Key {
    Number(u64),
    Placeholder(u32),
}

impl Key {
    /// A reference to it.
    #[inline]
    pub fn cell(self, chunk: &mut Chunk) -> Cell {
        match self {
            Self::Number(number) => chunk.arena.push_number(number),
            Self::Placeholder(placeholder) => Chunk::placeholder(placeholder),
        }
    }
}

/// An `id` that spells no number.
struct Name {
    placeholder: u32,
    /// The line of the first reference to it, for as long as no element has it.
    awaited_since: Option<u32>,
}

#[derive(Default)]
pub(super) struct Ids {
    names: HashMap<Box<str>, Name>,
    placeholders: u32,
    highest_number: u64,
}

/// The number that each placeholder gets.
pub(super) struct Numbering(Vec<u64>);

impl Numbering {
    pub fn number_of(&self, key: Key) -> u64 {
        match key {
            Key::Number(number) => number,
            Key::Placeholder(placeholder) => self.0[placeholder as usize],
        }
    }
}

impl Ids {
    /// The key of an instance that is defined with this `id`, or with none.
    #[inline]
    pub fn define(&mut self, id: Option<&str>) -> Key {
        let Some(id) = id else { return Key::Placeholder(self.new_placeholder()) };
        self.numbered(id).unwrap_or_else(|| {
            let name = self.name(id, None);
            name.awaited_since = None;
            Key::Placeholder(name.placeholder)
        })
    }

    /// The key of the instance that a `ref` or an `href` means, which may come later.
    #[inline]
    pub fn refer(&mut self, id: &str, line: u32) -> Key {
        self.numbered(id).unwrap_or_else(|| Key::Placeholder(self.name(id, Some(line)).placeholder))
    }

    #[inline]
    fn numbered(&mut self, id: &str) -> Option<Key> {
        let number = number_of_id(id)?;
        self.keep_free(number);
        Some(Key::Number(number))
    }

    /// Keeps the placeholders from getting a number that the file uses.
    #[inline]
    pub fn keep_free(&mut self, number: u64) {
        self.highest_number = self.highest_number.max(number);
    }

    fn name(&mut self, id: &str, awaited_since: Option<u32>) -> &mut Name {
        if !self.names.contains_key(id) {
            let placeholder = self.new_placeholder();
            self.names.insert(id.into(), Name { placeholder, awaited_since });
        }
        self.names.get_mut(id).expect("it has just been inserted")
    }

    /// Each takes several bytes of a file, so they do not run out.
    fn new_placeholder(&mut self) -> u32 {
        self.placeholders += 1;
        self.placeholders - 1
    }

    /// Numbers the placeholders in the order of the file, and reports the names that no element has.
    pub fn finish(self, chunk: &mut Chunk, faults: &mut Faults) -> Numbering {
        let numbering = Numbering(chunk.free_numbers(self.highest_number, self.placeholders as usize));
        chunk.replace_placeholders(&numbering.0);
        let mut missing: Vec<_> = self.names.iter().filter(|(_, it)| it.awaited_since.is_some()).collect();
        missing.sort_by_key(|(_, name)| name.placeholder);
        for (id, name) in missing {
            let number = numbering.number_of(Key::Placeholder(name.placeholder));
            let message = format!("no element has the id `{}`; it is kept as #{number}", shortened(id));
            faults.fault("reference", message, name.awaited_since.expect("only such names are missing"));
        }
        numbering
    }
}
