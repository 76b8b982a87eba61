//! A value where it lies, and the scalars that it reads as.

use super::{Arena, Cell, Instance, Records, Store, Tag};
use crate::Logical;
use crate::base::work;
use crate::reflect::NamedType;

/// The records that cells point into: a model's own, or those of a value computed from it.
#[derive(Clone, Copy)]
pub(super) struct Space<'m> {
    pub(super) store: &'m Store,
    pub(super) records: &'m Records,
}

/// A value in a model.
#[derive(Clone, Copy)]
pub struct Stored<'m> {
    pub(super) space: Space<'m>,
    pub(super) cell: Cell,
}

/// The values inside a stored value.
#[derive(Clone)]
pub(crate) struct StoredMembers<'m> {
    space: Space<'m>,
    cells: std::slice::Iter<'m, Cell>,
}

impl<'m> Iterator for StoredMembers<'m> {
    type Item = Stored<'m>;

    #[inline]
    fn next(&mut self) -> Option<Stored<'m>> {
        work::count(1);
        Some(self.space.value(*self.cells.next()?))
    }

    #[inline]
    fn nth(&mut self, position: usize) -> Option<Stored<'m>> {
        Some(self.space.value(*self.cells.nth(position)?))
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.cells.size_hint()
    }
}

impl DoubleEndedIterator for StoredMembers<'_> {
    fn next_back(&mut self) -> Option<Self::Item> {
        Some(self.space.value(*self.cells.next_back()?))
    }
}

impl ExactSizeIterator for StoredMembers<'_> {}

impl<'m> Space<'m> {
    #[inline]
    pub fn value(self, cell: Cell) -> Stored<'m> {
        Stored { space: self, cell }
    }

    #[inline]
    pub fn is_model(self) -> bool {
        std::ptr::eq(self.records, &self.store.records)
    }
}

impl<'m> Stored<'m> {
    #[inline]
    pub(super) fn arena(self) -> &'m Arena {
        &self.space.records.arena
    }

    #[cfg(feature = "serde")]
    pub(crate) fn store(self) -> &'m Store {
        self.space.store
    }

    #[inline]
    pub(crate) fn tag(self) -> Tag {
        self.cell.tag()
    }

    #[inline]
    pub(crate) fn instance(self) -> Option<Instance<'m>> {
        match self.tag() {
            Tag::Reference => Some(self.space.store.at(self.cell.place())),
            Tag::Local => Some(Instance { space: self.space, index: self.cell.place() }),
            _ => None,
        }
    }

    #[inline]
    pub(crate) fn members(self) -> StoredMembers<'m> {
        StoredMembers { space: self.space, cells: self.arena().members(self.cell).iter() }
    }

    /// `$`, in the same model.
    pub(crate) fn unset(self) -> Self {
        self.space.value(Cell::UNSET)
    }

    /// The index of the model's record that it refers to.
    #[inline]
    pub(crate) fn target(self) -> Option<u32> {
        self.cell.has_tag(Tag::Reference).then(|| self.cell.place())
    }

    #[inline]
    pub(crate) fn real(self) -> Option<f64> {
        (self.tag() == Tag::Real).then(|| self.cell.as_real())
    }

    /// The type that the value names, and what it holds.
    #[inline]
    pub(crate) fn typed(self) -> Option<(&'static NamedType, Stored<'m>)> {
        if self.tag() != Tag::Typed {
            return None;
        }
        Some((self.space.records.schema.types()[usize::from(self.cell.extra())], self.members().next()?))
    }

    #[inline]
    pub(crate) fn untyped(self) -> Self {
        self.space.value(self.arena().untyped(self.cell))
    }

    /// The text of a cell with this tag.
    #[inline]
    pub(crate) fn text(self, tag: Tag) -> Option<&'m str> {
        (self.tag() == tag).then(|| self.arena().text_of(self.cell))
    }

    #[inline]
    pub(crate) fn logical(self) -> Option<Logical> {
        Logical::from_item(self.text(Tag::Item)?)
    }

    /// Whether it is a name, `#1` or `@1`, that a REFERENCE section says is defined in another file.
    pub(crate) fn is_external(self) -> bool {
        let externals = &self.space.store.origin.externals;
        let value_number = || self.text(Tag::Malformed)?.strip_prefix('@')?.parse().ok();
        self.arena().number(self.cell).is_some_and(|number| externals.instances.contains(&number))
            || value_number().is_some_and(|number| externals.values.contains(&number))
    }

    /// An integer, or a real that is one.
    pub(crate) fn whole_number(self) -> Option<i64> {
        let real = self.cell.as_real();
        let is_whole = self.tag() == Tag::Real && real.fract() == 0.0 && real.abs() < i64::MAX as f64;
        if is_whole { Some(real as i64) } else { self.arena().integer(self.cell) }
    }

    pub(crate) fn position_among(self, items: &[&str]) -> Option<usize> {
        let item = self.text(Tag::Item)?;
        items.iter().position(|it| it.eq_ignore_ascii_case(item))
    }
}
