//! A chunk that holds a whole file, for a format that settles some things only at the file's end.

use std::collections::HashSet;

use super::{Chunk, Loader, ShapeId, too_large};
use crate::Result;
use crate::reflect::{Entity, Schema};
use crate::store::{Cell, Tag};

/// Other readers hold instance numbers in signed integers.
const GREATEST_FREE_NUMBER: u64 = i64::MAX as u64;

impl Chunk {
    /// Fails once the values have outgrown their places.
    #[inline]
    pub fn check_room(&self) -> Result<()> {
        if self.arena.has_room(0) { Ok(()) } else { Err(too_large()) }
    }

    /// A reference to an instance that has no number yet. It borrows the tag of a resolved
    /// reference, which a chunk has no other use for.
    #[inline]
    pub fn placeholder(placeholder: u32) -> Cell {
        Cell::reference(placeholder)
    }

    /// As [`push`](Self::push), for such an instance.
    #[inline]
    pub fn push_unnumbered(&mut self, placeholder: u32, shape: ShapeId, arguments: Cell, line: u32) {
        self.unnumbered.push(self.records.len() as u32);
        self.push(placeholder.into(), shape, arguments, line);
    }

    /// Numbers that no record and no reference has. `highest` is the highest that any has.
    pub fn free_numbers(&self, highest: u64, count: usize) -> Vec<u64> {
        if highest <= GREATEST_FREE_NUMBER - count as u64 {
            return (highest + 1..).take(count).collect();
        }
        let of_references = self.arena.cells.iter().filter_map(|&cell| self.arena.number(cell));
        // A placeholder in a record only keeps one more number from use.
        let used: HashSet<_> = self.records.iter().map(|record| record.number).chain(of_references).collect();
        (1..).filter(|number| !used.contains(number)).take(count).collect()
    }

    /// Gives each placeholder the number at its position.
    pub fn replace_placeholders(&mut self, numbers: &[u64]) {
        if numbers.is_empty() {
            return;
        }
        for position in std::mem::take(&mut self.unnumbered) {
            let record = &mut self.records[position as usize];
            record.number = numbers[record.number as usize];
        }
        for place in 0..self.arena.cells.len() {
            let cell = self.arena.cells[place];
            if cell.has_tag(Tag::Reference) {
                self.arena.cells[place] = self.arena.push_number(numbers[cell.place() as usize]);
            }
        }
    }

    /// The position of the first record with each of these numbers, which are sorted.
    pub fn positions_of(&self, numbers: &[u64]) -> Vec<Option<usize>> {
        let mut positions = vec![None; numbers.len()];
        for (position, record) in self.records.iter().enumerate() {
            if let Ok(found) = numbers.binary_search(&record.number) {
                positions[found].get_or_insert(position);
            }
        }
        positions
    }

    /// The entity of the record at a position, if it is of one by its own name.
    pub fn entity_of(&self, position: usize, schema: &Schema) -> Option<&'static Entity> {
        schema.entities().get(self.records[position].shape() as usize).copied()
    }

    /// The values that the record at a position has.
    pub fn arguments(&self, position: usize) -> &[Cell] {
        self.arena.members(self.records[position].arguments)
    }

    /// Replaces one of them.
    pub fn set_argument(&mut self, position: usize, slot: usize, value: Cell) {
        let places = self.arena.places_in(self.records[position].arguments);
        self.arena.cells[places][slot] = value;
    }

    /// The values directly inside a value.
    pub fn members(&self, value: Cell) -> &[Cell] {
        self.arena.members(value)
    }

    /// Calls `visit` with each instance number in a value.
    pub fn each_number(&self, value: Cell, visit: &mut impl FnMut(u64)) {
        match self.arena.number(value) {
            Some(number) => visit(number),
            None => self.members(value).iter().for_each(|&member| self.each_number(member, visit)),
        }
    }
}

impl Loader {
    /// A loader that takes over a file's only chunk, without a copy. Its lines count from the file's start.
    pub fn of_whole(schema: &'static Schema, chunk: Chunk) -> Self {
        let mut loader = Self::new(schema);
        // New shapes get their ids in turn, as they did in the chunk.
        loader.adopt_shapes(&chunk);
        loader.highest_number = chunk.records.iter().map(|record| record.number).max().unwrap_or(0);
        loader.records.table = chunk.records;
        loader.records.arena = chunk.arena;
        loader
    }
}
