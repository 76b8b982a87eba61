//! Mends the faults that have one right spelling.

use std::fmt;

use super::cell::GREATEST_EXACT_INTEGER;
use super::{Cell, Store, Stored, Strictness, Tag};
use crate::base::suggest::logical_spelt_out;
use crate::reflect::{Aggregate, AggregateKind, Slot, Type};
use crate::{Location, Result};

/// A change that [`Store::mend`] made.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mended {
    /// The attribute.
    pub at: Location,
    /// The instance's line in the file.
    pub line: Option<u32>,
    /// The old value, as a file spells it.
    pub before: String,
    /// The new value, likewise.
    pub after: String,
}

impl fmt::Display for Mended {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SHOWN: usize = 200;
        let shown = |text: &str| match text.char_indices().nth(SHOWN) {
            Some((end, _)) => format!("{}...", &text[..end]),
            None if text.is_empty() => "nothing".to_owned(),
            None => text.to_owned(),
        };
        if let Some(line) = self.line {
            write!(f, "line {line}: ")?;
        }
        write!(f, "{}: {} is now {}", self.at, shown(&self.before), shown(&self.after))
    }
}

type Speller = fn(Stored<'_>) -> String;

impl Store {
    /// Mends what can be, as one transaction. `spell` gives the text of a value for the list of changes.
    pub(crate) fn mend_values(&mut self, spell: Speller) -> Result<Vec<Mended>> {
        self.transaction(|store| {
            let mut changes = Vec::new();
            for index in 0..store.records.table.len() as u32 {
                if store.is_live(index) {
                    store.mend_record(index, spell, &mut changes)?;
                }
            }
            Ok(changes)
        })
    }

    fn mend_record(&mut self, index: u32, spell: Speller, changes: &mut Vec<Mended>) -> Result<()> {
        let slots = self.records.shape_at(index).slots.len();
        let mut arguments = 0;
        self.records.each_argument(index, |_, _| arguments += 1);
        if arguments != slots {
            return Ok(());
        }
        for position in 0..slots {
            let Some(old) =
                self.records.value_at(index, position).filter(|&old| self.is_faulty(index, position, old))
            else {
                continue;
            };
            let (slot, at) = self.describe_slot(index, position);
            let new = self.mended_argument(old, &slot);
            if self.is_faulty(index, position, new) {
                continue;
            }
            let text = |cell| spell(self.space().value(cell));
            changes.push(Mended { at, line: self.at(index).line(), before: text(old), after: text(new) });
            let argument = self.argument(index, position)?;
            self.replace(argument, new);
        }
        Ok(())
    }

    fn is_faulty(&self, index: u32, position: usize, cell: Cell) -> bool {
        let slot = &self.records.shape_at(index).slots[position];
        match cell.tag() {
            tag if slot.derived.is_some() => tag != Tag::Derived,
            Tag::Unset => !slot.optional,
            _ if self.is_empty_for_unset(cell, slot) => true,
            _ => self.space().value(cell).fits_slot(slot, Strictness::Faultless).is_err(),
        }
    }

    fn is_empty_for_unset(&self, cell: Cell, slot: &Slot) -> bool {
        let needs_members = |it: &Aggregate| it.kind() != AggregateKind::Array && it.size_bounds().0 > 0;
        slot.optional
            && cell.tag() == Tag::List
            && self.records.arena.members(cell).is_empty()
            && slot.ty().aggregate().is_some_and(needs_members)
    }

    fn mended_argument(&mut self, cell: Cell, slot: &Slot) -> Cell {
        let is_nothing = self.space().value(cell).text(Tag::Malformed) == Some("");
        if slot.derived.is_some() {
            Cell::DERIVED
        } else if is_nothing || cell == Cell::DERIVED || self.is_empty_for_unset(cell, slot) {
            Cell::UNSET
        } else {
            self.mended_value(cell, slot.declared)
        }
    }

    /// A value with all mended that can be. The old one stays as it is.
    fn mended_value(&mut self, cell: Cell, due: Type) -> Cell {
        let value = self.space().value(cell);
        if let Some((own, inner)) = value.typed() {
            let is_needless = due.select().is_none() && matches!(due, Type::Named(due) if due == own);
            let inner = self.mended_value(inner.cell, Type::Named(own));
            return if is_needless { inner } else { self.records.arena.push_typed(own.index, inner) };
        }
        let whole_number = value.whole_number().filter(|it| it.unsigned_abs() <= GREATEST_EXACT_INTEGER);
        let logical = value.text(Tag::Item).and_then(logical_spelt_out);
        let mended = match (due.underlying(), cell.tag()) {
            (Type::Real, Tag::Integer | Tag::WideInteger) => {
                whole_number.and_then(|it| Cell::real(it as f64))
            }
            (Type::Integer, Tag::Real) => whole_number.map(|it| self.records.arena.push_integer(it)),
            (Type::Boolean | Type::Logical, _) => {
                logical.map(|it| self.records.arena.push_text(Tag::Item, it.item()))
            }
            (Type::Aggregate(aggregate), Tag::List) => {
                let mut members = self.records.arena.members(cell).to_vec();
                for member in &mut members {
                    *member = self.mended_value(*member, aggregate.element());
                }
                Some(self.records.arena.push_list(Tag::List, &members))
            }
            _ => None,
        };
        mended.unwrap_or(cell)
    }
}
