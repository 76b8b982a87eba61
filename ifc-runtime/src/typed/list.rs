//! Aggregates, borrowed from a model.

use std::fmt;
use std::marker::PhantomData;

use super::read::{Plain, Read};
use crate::store::{Stored, StoredMembers, Tag};

/// An ARRAY, LIST, SET or BAG. Its members were checked when it was read, and count from 0.
pub struct List<'m, T>(Stored<'m>, PhantomData<fn() -> T>);

/// The members of a [`List`].
#[must_use = "iterators are lazy"]
pub struct ListIter<'m, T>(StoredMembers<'m>, PhantomData<fn() -> T>);

impl<'m, T: Read<'m>> List<'m, T> {
    /// The number of members.
    pub fn len(&self) -> usize {
        self.0.members().len()
    }

    /// Whether it has none.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The member at a position.
    pub fn get(&self, position: usize) -> Option<T> {
        self.iter().nth(position)
    }

    /// The members, in order.
    pub fn iter(&self) -> ListIter<'m, T> {
        ListIter(self.0.members(), PhantomData)
    }

    /// The members, collected.
    pub fn to_vec(&self) -> Vec<T> {
        self.iter().collect()
    }
}

impl<'m, T: Read<'m>> Read<'m> for List<'m, T> {
    fn read(value: Stored<'m>) -> Option<Self> {
        Some(Self(value.untyped(), PhantomData)).filter(|list| list.0.tag() == Tag::List)
    }

    fn plain(self) -> Plain<'m> {
        Plain::List(self.0)
    }
}

impl<'m, T: Read<'m>> Iterator for ListIter<'m, T> {
    type Item = T;

    #[inline]
    fn next(&mut self) -> Option<T> {
        T::read(self.0.next()?)
    }

    fn nth(&mut self, position: usize) -> Option<T> {
        T::read(self.0.nth(position)?)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl<'m, T: Read<'m>> DoubleEndedIterator for ListIter<'m, T> {
    fn next_back(&mut self) -> Option<T> {
        T::read(self.0.next_back()?)
    }
}

impl<'m, T: Read<'m>> ExactSizeIterator for ListIter<'m, T> {}

impl<T> Clone for ListIter<'_, T> {
    fn clone(&self) -> Self {
        Self(self.0.clone(), PhantomData)
    }
}

impl<'m, T: Read<'m> + fmt::Debug> fmt::Debug for ListIter<'m, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}

impl<'m, T: Read<'m>> IntoIterator for List<'m, T> {
    type Item = T;
    type IntoIter = ListIter<'m, T>;

    fn into_iter(self) -> ListIter<'m, T> {
        self.iter()
    }
}

impl<'m, T: Read<'m>> IntoIterator for &List<'m, T> {
    type Item = T;
    type IntoIter = ListIter<'m, T>;

    fn into_iter(self) -> ListIter<'m, T> {
        self.iter()
    }
}

impl<T> Clone for List<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for List<'_, T> {}

impl<'m, T: Read<'m> + PartialEq> PartialEq for List<'m, T> {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl<'m, T: Read<'m> + fmt::Debug> fmt::Debug for List<'m, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.iter().fmt(f)
    }
}
