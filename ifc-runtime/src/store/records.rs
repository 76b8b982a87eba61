//! The table of instances, with their values and shapes.

use rustc_hash::FxHashMap;

use super::{Arena, Cell, Space, Store, Stored, Tag};
use crate::base::work;
use crate::reflect::{Entity, Schema, Shape, Signature, Slot};

/// An instance. Its index in the table never changes, and is never given to another.
#[derive(Clone, Copy)]
pub(super) struct Record {
    /// The number after `#`.
    pub number: u64,
    /// A list of values; for a complex shape, a list of such lists.
    pub arguments: Cell,
    /// Its line in the file that it came from, or 0.
    pub line: u32,
    shape_and_flags: u32,
}

const REMOVED: u32 = 1 << 31;
const FAULTY: u32 = 1 << 30;

impl Record {
    #[inline]
    pub fn new(number: u64, shape: u32, arguments: Cell, line: u32) -> Self {
        Self { number, arguments, line, shape_and_flags: shape }
    }

    /// An entity's index, or past those a position among the other shapes.
    #[inline]
    pub fn shape(&self) -> u32 {
        self.shape_and_flags & !(REMOVED | FAULTY)
    }

    #[inline]
    pub fn is_removed(&self) -> bool {
        self.shape_and_flags & REMOVED != 0
    }

    pub fn set_removed(&mut self, removed: bool) {
        self.shape_and_flags = self.shape_and_flags & !REMOVED | if removed { REMOVED } else { 0 };
    }

    /// Whether a value may not fit its type. The values of other records are read unchecked.
    #[inline]
    pub fn is_faulty(&self) -> bool {
        self.shape_and_flags & FAULTY != 0
    }

    pub fn mark_faulty(&mut self) {
        self.shape_and_flags |= FAULTY;
    }
}

/// The instances of a model, or those inside one computed value.
#[derive(Clone)]
pub(crate) struct Records {
    pub schema: &'static Schema,
    pub(super) table: Vec<Record>,
    pub arena: Arena,
    /// The shapes of complex instances and unknown entities.
    other_shapes: Vec<Shape>,
    /// The keywords of each of those.
    signatures: Vec<Signature>,
    shape_ids: FxHashMap<Signature, u32>,
}

impl Records {
    pub fn new(schema: &'static Schema) -> Self {
        Self {
            schema,
            table: Vec::new(),
            arena: Arena::default(),
            other_shapes: Vec::new(),
            signatures: Vec::new(),
            shape_ids: FxHashMap::default(),
        }
    }

    #[inline]
    pub fn shape(&self, id: u32) -> &Shape {
        let entities = self.schema.entities();
        match entities.get(id as usize) {
            Some(entity) => entity.shape(),
            None => &self.other_shapes[id as usize - entities.len()],
        }
    }

    #[inline]
    pub fn shape_at(&self, index: u32) -> &Shape {
        self.shape(self.table[index as usize].shape())
    }

    pub fn shape_count(&self) -> usize {
        self.schema.entities().len() + self.other_shapes.len()
    }

    /// The id of the shape with these keywords, which is not that of one entity by its own name.
    pub(super) fn shape_with(&mut self, signature: &Signature) -> u32 {
        if let Some(&id) = self.shape_ids.get(signature) {
            return id;
        }
        let id = self.shape_count() as u32;
        self.other_shapes.push(Shape::with_signature(self.schema, signature));
        self.signatures.push(signature.clone());
        self.shape_ids.insert(signature.clone(), id);
        id
    }

    /// The keywords of a shape, unless it is that of one entity.
    pub(super) fn signature_of(&self, id: u32) -> Option<&Signature> {
        self.signatures.get((id as usize).checked_sub(self.schema.entities().len())?)
    }

    /// The id of the shape of an instance of all these entities, laid out as ISO 10303-21 asks.
    pub fn shape_of_all(&mut self, entities: &[&'static Entity]) -> u32 {
        if let Some(leaf) = entities.iter().find(|leaf| entities.iter().all(|other| leaf.is_a(other))) {
            return leaf.index.into();
        }
        self.shape_with(&Signature::of_all(entities))
    }

    /// The place in the arena of a slot's value, unless the record came without it.
    #[inline]
    pub(super) fn place_of(&self, record: &Record, shape: &Shape, slot: usize) -> Option<usize> {
        if !shape.is_complex {
            return self.arena.places_in(record.arguments).nth(slot);
        }
        let mut parts = shape.parts.iter().zip(self.arena.members(record.arguments));
        let (part, &arguments) = parts.find(|(part, _)| part.slots.contains(&slot))?;
        self.arena.places_in(arguments).nth(slot - part.slots.start)
    }

    #[inline]
    pub(super) fn value_at(&self, index: u32, slot: usize) -> Option<Cell> {
        let record = &self.table[index as usize];
        Some(self.arena.cells[self.place_of(record, self.shape(record.shape()), slot)?])
    }

    /// The argument lists of a record, one for each part of its shape.
    #[inline]
    pub(super) fn argument_lists<'a>(&'a self, record: &'a Record, shape: &Shape) -> &'a [Cell] {
        if shape.is_complex {
            self.arena.members(record.arguments)
        } else {
            std::slice::from_ref(&record.arguments)
        }
    }

    /// Calls `visit` with the place of each argument, and its slot if it has one.
    #[inline]
    pub(super) fn each_argument<'a>(&'a self, index: u32, mut visit: impl FnMut(usize, Option<&'a Slot>)) {
        let record = &self.table[index as usize];
        let shape = self.shape(record.shape());
        for (part, &list) in shape.parts.iter().zip(self.argument_lists(record, shape)) {
            let mut slots = shape.slots[part.slots.clone()].iter();
            self.arena.places_in(list).for_each(|place| visit(place, slots.next()));
        }
    }

    /// Stores the arguments of a new record, given a value for each slot.
    pub(super) fn push_arguments(&mut self, shape: u32, values: &[Cell]) -> Cell {
        if !self.shape(shape).is_complex {
            return self.arena.push_list(Tag::List, values);
        }
        let parts: Vec<_> = self.shape(shape).parts.iter().map(|part| part.slots.clone()).collect();
        let lists: Vec<_> =
            parts.into_iter().map(|slots| self.arena.push_list(Tag::List, &values[slots])).collect();
        self.arena.push_list(Tag::List, &lists)
    }

    /// Adds an instance that a rule constructed, given a value for each slot, and refers to it.
    pub fn push_computed(&mut self, shape: u32, values: &[Cell]) -> Cell {
        let mut record = Record::new(0, shape, self.push_arguments(shape, values), 0);
        // Nothing has checked its values, so its getters will.
        record.mark_faulty();
        self.table.push(record);
        Cell::pair(Tag::Local, self.table.len() as u32 - 1, 0)
    }

    /// One of its values, whose references lead into `store`.
    pub fn value<'m>(&'m self, store: &'m Store, cell: Cell) -> Stored<'m> {
        Space { store, records: self }.value(cell)
    }

    pub fn guid_at(&self, index: u32) -> Option<&str> {
        let cell = self.value_at(index, self.shape_at(index).guid_slot?)?;
        (cell.tag() == Tag::Text).then(|| self.arena.text_of(cell))
    }

    /// Drops the values that edits have left behind.
    pub(super) fn compact(&mut self) {
        work::count(self.table.len());
        let mut arena = Arena::default();
        for record in &mut self.table {
            record.arguments = if record.is_removed() {
                Cell::UNSET
            } else {
                arena.copy_from(&self.arena, record.arguments)
            };
        }
        self.arena = arena;
    }
}
