//! The two buffers that hold every value: one of cells and one of text.
//!
//! Each run belongs to one cell, so a list can be changed in place. What an edit replaces stays
//! behind until the store compacts.

use std::ops::Range;

use super::{Cell, Tag};
use crate::base::work;

/// The length in a cell that says: the place is an index into a table of [`Run`]s.
const INDIRECT: u16 = u16::MAX;

/// A run that is too long for a cell to describe, or that is being edited.
#[derive(Clone, Copy)]
pub(super) struct Run {
    start: u32,
    len: u32,
    capacity: u32,
}

#[derive(Clone, Default)]
pub(crate) struct Arena {
    pub(super) cells: Vec<Cell>,
    text: String,
    cell_runs: Vec<Run>,
    text_runs: Vec<Run>,
}

/// The lengths of an arena's buffers.
#[derive(Clone, Copy)]
pub(crate) struct Mark {
    cells: usize,
    text: usize,
    cell_runs: usize,
    text_runs: usize,
}

impl Mark {
    /// A cell of an arena that was appended at this mark.
    #[inline]
    pub(super) fn relocate(&self, cell: Cell) -> Cell {
        let by = match (cell.tag(), cell.extra() == INDIRECT) {
            (Tag::Typed, _) | (Tag::List | Tag::UnknownTyped, false) => self.cells,
            (Tag::List | Tag::UnknownTyped, true) => self.cell_runs,
            (tag, false) if tag.is_textual() => self.text,
            (tag, true) if tag.is_textual() => self.text_runs,
            _ => 0,
        };
        cell.shifted(by as u32)
    }
}

#[inline]
fn describe(tag: Tag, range: Range<usize>, runs: &mut Vec<Run>) -> Cell {
    let start = range.start as u32;
    let len = range.len() as u32;
    if len < u32::from(INDIRECT) {
        return Cell::pair(tag, start, len as u16);
    }
    runs.push(Run { start, len, capacity: len });
    Cell::pair(tag, runs.len() as u32 - 1, INDIRECT)
}

#[inline]
fn range_of(cell: Cell, runs: &[Run]) -> Range<usize> {
    let (start, len) = match cell.extra() {
        INDIRECT => (runs[cell.place() as usize].start, runs[cell.place() as usize].len),
        len => (cell.place(), u32::from(len)),
    };
    start as usize..start as usize + len as usize
}

impl Arena {
    /// Whether every place still fits a cell, with this many more cells or bytes.
    pub(super) fn has_room(&self, more: usize) -> bool {
        self.cells.len().max(self.text.len()).saturating_add(more) < u32::MAX as usize
    }

    pub(super) fn has_room_for(&self, other: &Arena) -> bool {
        self.has_room(other.cells.len().max(other.text.len()))
    }

    pub(super) fn bytes(&self) -> usize {
        self.cells.len() * size_of::<Cell>() + self.text.len() + self.cell_runs.len() * size_of::<Run>()
    }

    #[inline]
    pub fn mark(&self) -> Mark {
        Mark {
            cells: self.cells.len(),
            text: self.text.len(),
            cell_runs: self.cell_runs.len(),
            text_runs: self.text_runs.len(),
        }
    }

    pub fn truncate(&mut self, mark: Mark) {
        self.cells.truncate(mark.cells);
        self.text.truncate(mark.text);
        self.cell_runs.truncate(mark.cell_runs);
        self.text_runs.truncate(mark.text_runs);
    }

    /// Appends another arena, and returns the mark that relocates its cells.
    pub(super) fn append(&mut self, other: &Arena) -> Mark {
        let mark = self.mark();
        let moved = |by: usize| move |run: &Run| Run { start: run.start + by as u32, ..*run };
        self.cells.extend(other.cells.iter().map(|&cell| mark.relocate(cell)));
        self.text.push_str(&other.text);
        self.cell_runs.extend(other.cell_runs.iter().map(moved(mark.cells)));
        self.text_runs.extend(other.text_runs.iter().map(moved(mark.text)));
        mark
    }

    #[inline]
    pub fn push_text(&mut self, tag: Tag, text: &str) -> Cell {
        let start = self.text.len();
        self.text.push_str(text);
        self.text_since(tag, start)
    }

    /// A cell for the text that was appended from `start` on.
    #[inline]
    fn text_since(&mut self, tag: Tag, start: usize) -> Cell {
        describe(tag, start..self.text.len(), &mut self.text_runs)
    }

    #[inline]
    pub fn push_upper_case(&mut self, tag: Tag, text: &str) -> Cell {
        let start = self.text.len();
        self.text.push_str(text);
        self.text[start..].make_ascii_uppercase();
        self.text_since(tag, start)
    }

    #[inline]
    pub fn push_list(&mut self, tag: Tag, members: &[Cell]) -> Cell {
        work::count(members.len());
        let start = self.cells.len();
        self.cells.extend_from_slice(members);
        describe(tag, start..self.cells.len(), &mut self.cell_runs)
    }

    #[inline]
    pub fn push_typed(&mut self, type_index: u16, value: Cell) -> Cell {
        self.cells.push(value);
        Cell::pair(Tag::Typed, self.cells.len() as u32 - 1, type_index)
    }

    #[inline]
    pub fn push_integer(&mut self, integer: i64) -> Cell {
        Cell::narrow_integer(integer)
            .unwrap_or_else(|| self.push_text(Tag::WideInteger, &integer.to_string()))
    }

    #[inline]
    pub fn push_number(&mut self, number: u64) -> Cell {
        Cell::narrow_number(number).unwrap_or_else(|| self.push_text(Tag::WideNumber, &number.to_string()))
    }

    /// The text of a textual cell.
    #[inline]
    pub(super) fn text_of(&self, cell: Cell) -> &str {
        &self.text[range_of(cell, &self.text_runs)]
    }

    /// Where the cells inside a cell lie. A cell that is not compound has none.
    #[inline]
    pub(super) fn places_in(&self, cell: Cell) -> Range<usize> {
        match cell.tag() {
            Tag::List | Tag::UnknownTyped => range_of(cell, &self.cell_runs),
            Tag::Typed => cell.place() as usize..cell.place() as usize + 1,
            _ => 0..0,
        }
    }

    #[inline]
    pub fn members(&self, cell: Cell) -> &[Cell] {
        &self.cells[self.places_in(cell)]
    }

    /// The value inside any type names.
    #[inline]
    pub(super) fn untyped(&self, mut cell: Cell) -> Cell {
        while cell.tag() == Tag::Typed {
            cell = self.cells[cell.place() as usize];
        }
        cell
    }

    #[inline]
    pub fn integer(&self, cell: Cell) -> Option<i64> {
        match cell.tag() {
            Tag::Integer => Some(cell.as_integer()),
            Tag::WideInteger => self.text_of(cell).parse().ok(),
            _ => None,
        }
    }

    /// The instance number of a reference that is not resolved.
    pub(super) fn number(&self, cell: Cell) -> Option<u64> {
        match cell.tag() {
            Tag::Number => Some(cell.as_number()),
            Tag::WideNumber => self.text_of(cell).parse().ok(),
            _ => None,
        }
    }

    /// Calls `visit` with the index of each record that a value refers to, repeats included.
    #[inline]
    pub(super) fn each_reference(&self, cell: Cell, visit: &mut impl FnMut(u32)) {
        match cell.tag() {
            Tag::Reference => visit(cell.place()),
            tag if tag.is_compound() => self.each_reference_in(cell, visit),
            _ => {}
        }
    }

    fn each_reference_in(&self, cell: Cell, visit: &mut impl FnMut(u32)) {
        let members = self.members(cell);
        work::count(members.len());
        members.iter().for_each(|&member| self.each_reference(member, visit));
    }

    /// Copies a value of another arena.
    pub(super) fn copy_from(&mut self, source: &Arena, cell: Cell) -> Cell {
        match cell.tag() {
            Tag::Typed => {
                let value = self.copy_from(source, source.cells[cell.place() as usize]);
                self.push_typed(cell.extra(), value)
            }
            tag if tag.is_compound() => {
                let copy = self.push_list(tag, source.members(cell));
                for place in self.places_in(copy) {
                    self.cells[place] = self.copy_from(source, self.cells[place]);
                }
                copy
            }
            tag if tag.is_textual() => self.push_text(tag, source.text_of(cell)),
            _ => cell,
        }
    }
}

/// Editing a list in place. Each edit returns the run as it was, which its undoing needs.
impl Arena {
    /// The same list, in the form that can be edited.
    pub(super) fn editable(&mut self, list: Cell) -> Cell {
        if list.extra() == INDIRECT {
            return list;
        }
        let len = u32::from(list.extra());
        self.cell_runs.push(Run { start: list.place(), len, capacity: len });
        Cell::pair(Tag::List, self.cell_runs.len() as u32 - 1, INDIRECT)
    }

    pub(super) fn push_member(&mut self, list: Cell, member: Cell) -> Run {
        let before = self.cell_runs[list.place() as usize];
        let mut run = before;
        if run.len == run.capacity {
            work::count(run.len as usize);
            let start = self.cells.len();
            self.cells.extend_from_within(self.places_in(list));
            run = Run { start: start as u32, len: run.len, capacity: run.len * 2 + 2 };
            self.cells.resize(start + run.capacity as usize, Cell::UNSET);
        }
        self.cells[(run.start + run.len) as usize] = member;
        self.cell_runs[list.place() as usize] = Run { len: run.len + 1, ..run };
        before
    }

    pub(super) fn undo_push(&mut self, list: Cell, before: Run) {
        self.cell_runs[list.place() as usize] = before;
    }

    /// Closes the gap from the nearer end, so that emptying a list in order takes linear time.
    pub(super) fn take_member(&mut self, list: Cell, position: usize) -> Run {
        let places = self.places_in(list);
        let members = &mut self.cells[places];
        let run = &mut self.cell_runs[list.place() as usize];
        let before = *run;
        if position < members.len() / 2 {
            work::count(position);
            members.copy_within(..position, 1);
            run.start += 1;
            run.capacity -= 1;
        } else {
            work::count(members.len() - position);
            members.copy_within(position + 1.., position);
        }
        run.len -= 1;
        before
    }

    pub(super) fn undo_take(&mut self, list: Cell, before: Run, position: usize, member: Cell) {
        self.cell_runs[list.place() as usize] = before;
        let places = self.places_in(list);
        let members = &mut self.cells[places];
        if position < members.len() / 2 {
            members.copy_within(1..=position, 0);
        } else {
            members.copy_within(position..members.len() - 1, position + 1);
        }
        members[position] = member;
    }
}
