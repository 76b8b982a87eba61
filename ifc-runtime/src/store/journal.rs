//! The one path by which a store changes.
//!
//! Each primitive here keeps the links and look-ups in step with the values, and records how to
//! take itself back.

use super::arena::Run;
use super::links::each_role;
use super::transaction::{InverseChange, SizeCheck};
use super::{Cell, Link, Record, Store, Tag};
use crate::{Error, Header, Result};

/// An argument of a record: its place in the arena, and its slot if it has one.
#[derive(Clone, Copy)]
pub(super) struct Argument {
    pub index: u32,
    pub slot: Option<usize>,
    pub place: usize,
}

/// What becomes of the arguments that a record has too many.
#[derive(Clone, Copy)]
pub(super) enum Surplus {
    Keep,
    /// They must hold no reference by then.
    Drop,
}

enum Undo {
    Inserted { index: u32, highest: u64 },
    Removed { index: u32 },
    Resized { index: u32, arguments: Cell },
    Replaced { argument: Argument, old: Cell },
    Pushed { argument: Argument, list: Cell, before: Run, member: Cell },
    Took { argument: Argument, list: Cell, before: Run, position: usize, member: Cell },
    Header(Box<Header>),
}

/// Whether something enters the indexes or leaves them.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Presence {
    Present,
    Absent,
}

/// What the open transactions have done.
#[derive(Default)]
pub(super) struct Journal {
    /// How many are open.
    pub depth: usize,
    undo: Vec<Undo>,
    pub size_checks: Vec<SizeCheck>,
    pub inverse_changes: Vec<InverseChange>,
}

/// The lengths of a journal's lists.
#[derive(Clone, Copy)]
pub(super) struct JournalMark {
    undo: usize,
    size_checks: usize,
    inverse_changes: usize,
}

impl Journal {
    pub fn mark(&self) -> JournalMark {
        JournalMark {
            undo: self.undo.len(),
            size_checks: self.size_checks.len(),
            inverse_changes: self.inverse_changes.len(),
        }
    }

    /// Lets the records from `first` on keep whatever members their inverses have gained since the mark.
    pub fn forgive_inverses(&mut self, mark: JournalMark, first: u32) {
        let changes = self.inverse_changes[mark.inverse_changes..].iter_mut();
        for change in changes.filter(|change| change.target >= first) {
            change.gain = 0;
        }
    }

    pub fn clear(&mut self) {
        self.undo.clear();
        self.size_checks.clear();
        self.inverse_changes.clear();
    }
}

impl Store {
    /// The header, to edit.
    pub fn header_mut(&mut self) -> &mut Header {
        if self.journal.depth > 0 {
            self.journal.undo.push(Undo::Header(Box::new(self.header.clone())));
        }
        &mut self.header
    }

    /// Takes back all that was done since the mark.
    pub(super) fn roll_back(&mut self, mark: JournalMark) {
        let steps = self.journal.undo.split_off(mark.undo);
        steps.into_iter().rev().for_each(|step| self.undo(step));
        self.journal.size_checks.truncate(mark.size_checks);
        self.journal.inverse_changes.truncate(mark.inverse_changes);
    }

    /// Links or unlinks the references in a value, which is or was in an argument.
    fn relink(&mut self, argument: Argument, value: Cell, presence: Presence) {
        let Self { records, links, journal, computed, .. } = self;
        let source = argument.index;
        let shape = records.shape_at(source);
        let slot = argument.slot.map(|slot| &shape.slots[slot]);
        computed.note_change(source, shape);
        records.arena.each_reference(value, &mut |target| {
            each_role(records, slot, target, |role, inverse| {
                let link = Link { role, source };
                let is_distinct = match presence {
                    Presence::Present => links.add(target, link),
                    Presence::Absent => links.remove(target, link),
                };
                let Some(inverse) = inverse else { return };
                let (_, upper_bound) = inverse.bounds();
                if upper_bound.is_some() && (is_distinct || inverse.is_bag()) {
                    let gain = if presence == Presence::Present { 1 } else { -1 };
                    journal.inverse_changes.push(InverseChange { target, inverse, gain });
                }
            });
        });
    }

    /// The arguments of a record.
    pub(super) fn arguments_at(&self, index: u32) -> Vec<Argument> {
        let shape = self.records.shape_at(index);
        let mut arguments = Vec::new();
        self.records.each_argument(index, |place, slot| {
            arguments.push(Argument {
                index,
                place,
                slot: slot.and_then(|it| shape.slot_of(it.owner, it.index)),
            });
        });
        arguments
    }

    /// Enters a record into every index, or takes it out.
    fn set_presence(&mut self, index: u32, presence: Presence) {
        for argument in self.arguments_at(index) {
            self.relink(argument, self.records.arena.cells[argument.place], presence);
        }
        self.lookups.note_guid(&self.records, index, presence);
        self.computed.note_change(index, self.records.shape_at(index));
        self.records.table[index as usize].set_removed(presence == Presence::Absent);
        if presence == Presence::Present {
            self.removed -= 1;
        } else {
            self.removed += 1;
            self.lookups.note_removal(&self.records, index);
        }
    }

    pub(super) fn insert_record(&mut self, shape: u32, values: &[Cell]) -> Result<u32> {
        let index = u32::try_from(self.records.table.len()).ok().filter(|&index| index < u32::MAX);
        let index = index
            .ok_or_else(|| Error::TooLarge { message: "a model holds at most 2^32 instances".into() })?;
        self.journal.undo.push(Undo::Inserted { index, highest: self.numbers.highest });
        let arguments = self.records.push_arguments(shape, values);
        let number = self.numbers.assign(index);
        self.records.table.push(Record::new(number, shape, arguments, 0));
        // It counts as removed until it enters the indexes, as a restored record does.
        self.removed += 1;
        self.lookups.note_insertion(index, shape);
        self.set_presence(index, Presence::Present);
        Ok(index)
    }

    /// Inserts records that may refer to each other. The caller has checked that there is room, and that
    /// any numbers which they are to keep are free.
    pub(super) fn insert_records(&mut self, records: Vec<Record>, keeps_numbers: bool) {
        let first = self.records.table.len() as u32;
        for (mut record, index) in records.into_iter().zip(first..) {
            self.journal.undo.push(Undo::Inserted { index, highest: self.numbers.highest });
            if keeps_numbers {
                self.numbers.insert(record.number, index);
                self.numbers.highest = self.numbers.highest.max(record.number);
            } else {
                record.number = self.numbers.assign(index);
            }
            self.lookups.note_insertion(index, record.shape());
            self.records.table.push(record);
            self.removed += 1;
        }
        // A link depends on the shape of its target, so all must be in the table first.
        for index in first..self.records.table.len() as u32 {
            self.set_presence(index, Presence::Present);
        }
    }

    pub(super) fn remove_record(&mut self, index: u32) {
        self.journal.undo.push(Undo::Removed { index });
        self.set_presence(index, Presence::Absent);
    }

    /// Gives a record that came with too few arguments `$` or `*` for the rest.
    pub(super) fn resize(&mut self, index: u32, surplus: Surplus) {
        let record = self.records.table[index as usize];
        self.journal.undo.push(Undo::Resized { index, arguments: record.arguments });
        let shape = self.records.shape(record.shape()).clone();
        let mut lists = self.records.argument_lists(&record, &shape).to_vec();
        for (list, part) in lists.iter_mut().zip(&shape.parts) {
            let mut values = self.records.arena.members(*list).to_vec();
            let lacking = shape.slots[part.slots.clone()].iter().skip(values.len());
            values
                .extend(lacking.map(|slot| if slot.derived.is_some() { Cell::DERIVED } else { Cell::UNSET }));
            if let Surplus::Drop = surplus {
                values.truncate(part.slots.len());
            }
            *list = self.records.arena.push_list(Tag::List, &values);
        }
        let arguments =
            if shape.is_complex { self.records.arena.push_list(Tag::List, &lists) } else { lists[0] };
        self.records.table[index as usize].arguments = arguments;
    }

    fn swap(&mut self, argument: Argument, value: Cell) -> Cell {
        let Argument { index, slot, place } = argument;
        let old = self.records.arena.cells[place];
        let is_guid = slot.is_some() && slot == self.records.shape_at(index).guid_slot;
        self.relink(argument, old, Presence::Absent);
        if is_guid {
            self.lookups.note_guid(&self.records, index, Presence::Absent);
        }
        self.records.arena.cells[place] = value;
        if is_guid {
            self.lookups.note_guid(&self.records, index, Presence::Present);
        }
        self.relink(argument, value, Presence::Present);
        old
    }

    pub(super) fn replace(&mut self, argument: Argument, value: Cell) {
        let old = self.swap(argument, value);
        self.journal.undo.push(Undo::Replaced { argument, old });
    }

    /// The list that an argument holds, ready to edit in place.
    fn open_list(&mut self, argument: Argument) -> Cell {
        let arena = &mut self.records.arena;
        let mut place = argument.place;
        while arena.cells[place].tag() == Tag::Typed {
            place = arena.cells[place].place() as usize;
        }
        let list = arena.editable(arena.cells[place]);
        arena.cells[place] = list;
        if let Some(slot) = argument.slot {
            self.defer(SizeCheck::outer(argument.index, slot, self.records.arena.members(list).len()));
        }
        list
    }

    pub(super) fn push_member(&mut self, argument: Argument, member: Cell) {
        let list = self.open_list(argument);
        let before = self.records.arena.push_member(list, member);
        self.relink(argument, member, Presence::Present);
        self.journal.undo.push(Undo::Pushed { argument, list, before, member });
    }

    pub(super) fn take_member(&mut self, argument: Argument, position: usize) {
        let list = self.open_list(argument);
        let member = self.records.arena.members(list)[position];
        let before = self.records.arena.take_member(list, position);
        self.relink(argument, member, Presence::Absent);
        self.journal.undo.push(Undo::Took { argument, list, before, position, member });
    }

    fn undo(&mut self, step: Undo) {
        match step {
            // The record stays as a removed one, so that its id never comes to mean another.
            Undo::Inserted { index, highest } => {
                self.set_presence(index, Presence::Absent);
                self.numbers.forget(self.records.table[index as usize].number);
                self.numbers.highest = highest;
            }
            Undo::Removed { index } => {
                self.set_presence(index, Presence::Present);
                self.lookups.note_restoration(index, self.records.table[index as usize].shape());
            }
            Undo::Resized { index, arguments } => self.records.table[index as usize].arguments = arguments,
            Undo::Replaced { argument, old } => drop(self.swap(argument, old)),
            Undo::Pushed { argument, list, before, member } => {
                self.records.arena.undo_push(list, before);
                self.relink(argument, member, Presence::Absent);
            }
            Undo::Took { argument, list, before, position, member } => {
                self.records.arena.undo_take(list, before, position, member);
                self.relink(argument, member, Presence::Present);
            }
            Undo::Header(header) => self.header = *header,
        }
    }
}
