//! Copying instances from one model into another of the same schema.

use rustc_hash::{FxHashMap, FxHashSet};

use super::copies::Copies;
use super::transaction::SizeCheck;
use super::{Cell, Instance, Record, Store, Tag, check_record};
use crate::base::finding::Outcome;
use crate::reflect::{Aggregate, Type};
use crate::{Error, InstanceId, Result};

/// Copies instances of one model into another of the same schema, each once, however often it is asked.
///
/// Values come as they are, faults included, and so do GlobalIds. Units are not converted. Copies get new
/// numbers, except in a model that has never had an instance.
#[derive(Clone, Debug)]
pub struct Copier<'s> {
    source: &'s Store,
    copies: Copies,
}

impl<'s> Copier<'s> {
    /// A copier out of `source`. It serves one other model.
    pub fn new(source: &'s Store) -> Self {
        Self { source, copies: Copies::default() }
    }

    /// Has an instance of the other model stand for `original`, which is then not copied. It must be of the
    /// original's entity or of a subtype.
    pub fn substitute(&mut self, original: impl Into<InstanceId>, substitute: Instance<'_>) -> Result<()> {
        let original = self.source.instance(original)?;
        if let Some(lacking) = original.entities().iter().find(|entity| !substitute.is_a(entity)) {
            return Err(substitute.wrong_entity(lacking));
        }
        self.copies.set(original.index, Some(substitute.id()));
        Ok(())
    }

    /// The copy of an instance, or its substitute.
    pub fn copy_of(&self, original: impl Into<InstanceId>) -> Option<InstanceId> {
        let index = self.source.index_of(original.into()).ok()?;
        self.copies.get(index)
    }

    /// Copies instances with all that they refer to, all or nothing. Returns their copies, in order.
    pub fn copy<I: Into<InstanceId>>(
        &mut self,
        target: &mut Store,
        ids: impl IntoIterator<Item = I>,
    ) -> Result<Vec<InstanceId>> {
        let asked = self.indices_of(ids)?;
        let mut reached = FxHashSet::default();
        let mut pending = asked.clone();
        while let Some(index) = pending.pop() {
            if self.copies.get(index).is_some() || !reached.insert(index) {
                continue;
            }
            let arguments = self.source.records.table[index as usize].arguments;
            self.source.records.arena.each_reference(arguments, &mut |next| pending.push(next));
        }
        self.copy_records(target, reached.into_iter().collect())?;
        Ok(self.copies_of(&asked))
    }

    /// Copies just these instances. A reference to one that has no copy is left out, as
    /// [`Removal::Detach`](crate::Removal::Detach) has it; if it cannot be, nothing is copied.
    pub fn copy_only<I: Into<InstanceId>>(
        &mut self,
        target: &mut Store,
        ids: impl IntoIterator<Item = I>,
    ) -> Result<Vec<InstanceId>> {
        let asked = self.indices_of(ids)?;
        let new = asked.iter().copied().filter(|&index| self.copies.get(index).is_none());
        self.copy_records(target, new.collect())?;
        Ok(self.copies_of(&asked))
    }

    fn copies_of(&self, originals: &[u32]) -> Vec<InstanceId> {
        originals.iter().map(|&original| self.copies.get(original).expect("it has been copied")).collect()
    }

    fn indices_of<I: Into<InstanceId>>(&self, ids: impl IntoIterator<Item = I>) -> Result<Vec<u32>> {
        ids.into_iter().map(|id| self.source.index_of(id.into())).collect()
    }

    fn copy_records(&mut self, target: &mut Store, mut originals: Vec<u32>) -> Result<()> {
        if target.schema() != self.source.schema() {
            let declared = vec![self.source.schema().name().to_owned()];
            return Err(Error::WrongSchema { declared, expected: vec![target.schema().name()] });
        }
        originals.sort_unstable();
        originals.dedup();
        let first = target.record_count();
        let has_room = first + originals.len() < u32::MAX as usize;
        if !has_room || !target.records.arena.has_room_for(&self.source.records.arena) {
            let message = "a model holds at most 2^32 instances and values, and 4 GiB of text".to_owned();
            return Err(Error::TooLarge { message });
        }
        // Every copy has its place before any is made, so cycles need no second pass.
        for (&original, index) in originals.iter().zip(first as u32..) {
            self.copies.set(original, Some(target.id_at(index)));
        }
        let result = target.transaction(|target| {
            let keeps_numbers = first == 0;
            Batch { copier: self, target, first, keeps_numbers, dangling: FxHashMap::default() }
                .insert(&originals)
        });
        if result.is_err() {
            for &original in &originals {
                self.copies.set(original, None);
            }
        }
        result
    }
}

impl Store {
    /// Copies instances of another model of the same schema, with all that they refer to. Returns their
    /// copies, in order. A [`Copier`] does more.
    pub fn copy_from<I: Into<InstanceId>>(
        &mut self,
        source: &Store,
        ids: impl IntoIterator<Item = I>,
    ) -> Result<Vec<InstanceId>> {
        Copier::new(source).copy(self, ids)
    }
}

/// The copies of one call.
struct Batch<'a, 's> {
    copier: &'a Copier<'s>,
    target: &'a mut Store,
    /// The index of the first copy.
    first: usize,
    keeps_numbers: bool,
    /// For each number that the source refers to and lacks, one that the target lacks too.
    dangling: FxHashMap<u64, u64>,
}

impl Batch<'_, '_> {
    fn insert(mut self, originals: &[u32]) -> Result<()> {
        let source = self.copier.source;
        let mut records = Vec::with_capacity(originals.len());
        for (&original, index) in originals.iter().zip(self.first as u32..) {
            let original = source.at(original);
            let shape = self.shape_for(original);
            let arguments = self.arguments(original, index)?;
            records.push(Record::new(original.number(), shape, arguments, 0));
        }
        let mark = self.target.journal.mark();
        self.target.insert_records(records, self.keeps_numbers);
        for (&original, index) in originals.iter().zip(self.first as u32..) {
            // Leaving a reference out may have mended it.
            let is_faulty = source.at(original).is_faulty()
                && !check_record(self.target.at(index), &mut Outcome::default(), |_, _| {});
            if is_faulty {
                self.target.records.table[index as usize].mark_faulty();
            }
        }
        // A copy has no more referrers than its original, and may be as faulty as that.
        self.target.journal.forgive_inverses(mark, self.first as u32);
        Ok(())
    }

    fn shape_for(&mut self, original: Instance<'_>) -> u32 {
        let id = original.record().shape();
        match self.copier.source.records.signature_of(id) {
            Some(signature) => self.target.records.shape_with(signature),
            None => id,
        }
    }

    fn arguments(&mut self, original: Instance<'_>, index: u32) -> Result<Cell> {
        let records = &self.copier.source.records;
        let shape = original.shape();
        let mut lists = Vec::with_capacity(shape.parts.len());
        for (part, &list) in shape.parts.iter().zip(records.argument_lists(original.record(), shape)) {
            let mut slots = part.slots.clone();
            let mut values = Vec::with_capacity(part.slots.len());
            for &value in records.arena.members(list) {
                values.push(self.argument(original, slots.next(), value, index)?);
            }
            lists.push(self.target.records.arena.push_list(Tag::List, &values));
        }
        Ok(if shape.is_complex { self.target.records.arena.push_list(Tag::List, &lists) } else { lists[0] })
    }

    fn argument(
        &mut self,
        original: Instance<'_>,
        slot: Option<usize>,
        value: Cell,
        index: u32,
    ) -> Result<Cell> {
        let mut left_out = None;
        let Some(position) = slot else {
            return Ok(self.value(value, Type::Generic, &mut left_out)?.unwrap_or(Cell::UNSET));
        };
        let slot = &original.shape().slots[position];
        let copy = self.value(value, slot.ty(), &mut left_out)?;
        let Some(left_out) = left_out else { return Ok(copy.expect("only a reference is ever left out")) };
        let source = self.copier.source;
        if source.check_sizes(SizeCheck::whole(original.index, position)).is_ok() {
            self.target.defer(SizeCheck::whole(index, position));
        }
        let needed =
            || Error::Referenced { at: original.location(slot.name), number: source.at(left_out).number() };
        copy.or(slot.optional.then_some(Cell::UNSET)).ok_or_else(needed)
    }

    /// A value's copy, or `None` if nothing of it can stay. `left_out` gets a record that has no copy.
    fn value(&mut self, value: Cell, ty: Type, left_out: &mut Option<u32>) -> Result<Option<Cell>> {
        let source = self.copier.source;
        let arena = &source.records.arena;
        if let Some(number) = arena.number(value) {
            let number = self.dangling_number(number);
            return Ok(Some(self.target.records.arena.push_number(number)));
        }
        if let Some((own, inner)) = source.space().value(value).typed() {
            let inner = self.value(inner.cell, Type::Named(own), left_out)?;
            return Ok(inner.map(|inner| self.target.records.arena.push_typed(own.index, inner)));
        }
        match value.tag() {
            Tag::Reference => self.reference(value.place(), left_out),
            Tag::List | Tag::UnknownTyped => self.list(value, ty, left_out),
            _ => Ok(Some(self.target.records.arena.copy_from(arena, value))),
        }
    }

    fn reference(&self, original: u32, left_out: &mut Option<u32>) -> Result<Option<Cell>> {
        let Some(copy) = self.copier.copies.get(original) else {
            *left_out = Some(original);
            return Ok(None);
        };
        let is_of_this_batch = copy == self.target.id_at(copy.index) && copy.index as usize >= self.first;
        let index = if is_of_this_batch { copy.index } else { self.target.index_of(copy)? };
        Ok(Some(Cell::reference(index)))
    }

    fn list(&mut self, list: Cell, ty: Type, left_out: &mut Option<u32>) -> Result<Option<Cell>> {
        let members = self.copier.source.records.arena.members(list);
        let aggregate = ty.aggregate();
        let element = aggregate.map_or(Type::Generic, Aggregate::element);
        let gap = aggregate.is_some_and(Aggregate::is_optional).then_some(Cell::UNSET);
        let mut copies = Vec::with_capacity(members.len());
        for &member in members {
            copies.extend(self.value(member, element, left_out)?.or(gap));
        }
        let may_be_empty = members.is_empty() || aggregate.is_none_or(|it| it.size_bounds().0 == 0);
        let can_stay = may_be_empty || !copies.is_empty();
        Ok(can_stay.then(|| self.target.records.arena.push_list(list.tag(), &copies)))
    }

    /// Saved under its old number, a dangling reference could come to mean one of the target's instances.
    fn dangling_number(&mut self, number: u64) -> u64 {
        let numbers = &mut self.target.numbers;
        let keeps_numbers = self.keeps_numbers;
        *self.dangling.entry(number).or_insert_with(|| {
            let free = if keeps_numbers { number } else { numbers.next_free() };
            numbers.reserve(free);
            free
        })
    }
}
