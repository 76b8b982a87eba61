//! Records as a file format hands them over.

use rustc_hash::FxHashMap;

use crate::reflect::{Entity, Schema, Signature};
use crate::store::{Arena, Cell, Record};

/// What a record is an instance of.
#[derive(Clone, Copy)]
pub(crate) struct ShapeId(u32);

impl From<&Entity> for ShapeId {
    /// One entity, by its own name.
    #[inline]
    fn from(entity: &Entity) -> Self {
        Self(entity.index.into())
    }
}

/// Consecutive records of a file, whose references are still instance numbers. Nothing in it is
/// checked, and it depends on no other chunk, so chunks can be made on all cores.
#[derive(Default)]
pub(crate) struct Chunk {
    /// Where the format stores the records' values.
    pub arena: Arena,
    pub(super) records: Vec<Record>,
    /// The shapes that are not one entity by its own name, with ids that follow the entities'.
    pub(super) signatures: FxHashMap<Signature, u32>,
    /// The positions of the records that have a placeholder for a number.
    #[cfg(feature = "xml")]
    pub(super) unnumbered: Vec<u32>,
}

impl Chunk {
    /// Empties it, and keeps its memory.
    pub fn clear(&mut self) {
        self.arena.truncate(Arena::default().mark());
        self.records.clear();
        self.signatures.clear();
    }

    pub fn len(&self) -> usize {
        self.records.len()
    }

    /// The line of the record at a position, as it was given.
    pub fn line_of(&self, position: usize) -> u32 {
        self.records[position].line
    }

    /// The shape of a complex instance, of an entity under an alias, or of an unknown one.
    pub fn shape_with(&mut self, schema: &Schema, signature: Signature) -> ShapeId {
        let next = schema.entities().len() + self.signatures.len();
        ShapeId(*self.signatures.entry(signature).or_insert(next as u32))
    }

    /// Adds a record. `arguments` is a list of values; for a complex shape, a list of such lists.
    /// `line` is counted from the chunk's first.
    #[inline]
    pub fn push(&mut self, number: u64, shape: ShapeId, arguments: Cell, line: u32) {
        self.records.push(Record::new(number, shape.0, arguments, line));
    }
}
