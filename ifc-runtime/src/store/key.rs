//! Stored values as keys, to find repeats and members.

use std::hash::{Hash, Hasher};

use super::{Arena, Cell, Tag};
use crate::base::work;

impl Arena {
    /// A value as a key: equal to another that says the same, and refers to the same instances.
    pub(super) fn key(&self, cell: Cell) -> ValueKey<'_> {
        ValueKey { arena: self, cell }
    }
}

/// See [`Arena::key`].
#[derive(Clone, Copy)]
pub(super) struct ValueKey<'a> {
    arena: &'a Arena,
    cell: Cell,
}

impl ValueKey<'_> {
    /// The bits of a number as a real, so that `1` meets `1.` and `-0.` meets `0.`.
    fn numeric(&self) -> Option<u64> {
        match self.cell.tag() {
            Tag::Real => Some((self.cell.as_real() + 0.0).to_bits()),
            Tag::Integer => Some((self.cell.as_integer() as f64).to_bits()),
            _ => None,
        }
    }

    fn members(&self) -> impl Iterator<Item = Self> {
        self.arena.members(self.cell).iter().map(|&member| self.arena.key(member))
    }
}

impl PartialEq for ValueKey<'_> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        work::count(1);
        if self.cell.has_tag(Tag::Reference) {
            return self.cell == other.cell;
        }
        self.says_the_same(other)
    }
}

impl ValueKey<'_> {
    fn says_the_same(&self, other: &Self) -> bool {
        match self.cell.tag() {
            Tag::Real | Tag::Integer => self.numeric() == other.numeric(),
            tag if tag != other.cell.tag() => false,
            Tag::Typed if self.cell.extra() != other.cell.extra() => false,
            tag if tag.is_compound() => self.members().eq(other.members()),
            tag if tag.is_textual() => self.arena.text_of(self.cell) == other.arena.text_of(other.cell),
            _ => self.cell == other.cell,
        }
    }
}

impl Eq for ValueKey<'_> {}

impl Hash for ValueKey<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self.cell.tag() {
            Tag::Real | Tag::Integer => self.numeric().hash(state),
            tag if tag.is_compound() => self.members().for_each(|member| member.hash(state)),
            tag if tag.is_textual() => self.arena.text_of(self.cell).hash(state),
            _ => self.cell.as_number().hash(state),
        }
    }
}
