//! Instances that rules make: by a constructor, by `||`, or by assigning to an attribute.

use super::context::Cx;
use super::value::{Constructed, Data, V};
use crate::reflect::{Entity, Member, Shape, Signature};

impl<'a> Cx<'a> {
    pub(super) fn constructed(&self, shape: &'a Shape, value: impl FnMut(usize) -> V<'a>) -> V<'a> {
        let values = self.memory.bump.alloc_slice_fill_with(shape.slots.len(), value);
        self.spend(values.len());
        V::new(Data::Constructed(self.memory.bump.alloc(Constructed { shape, values })))
    }

    /// An entity constructor (9.2.6), given the entity's own explicit attributes or all that it has.
    pub fn construct(&self, entity: &'static Entity, arguments: &[V<'a>]) -> V<'a> {
        let shape = entity.shape();
        let first = shape.slots.len().saturating_sub(arguments.len());
        self.constructed(shape, |slot| {
            slot.checked_sub(first).map_or(V::UNSET, |at| self.cast(arguments[at], shape.slots[slot].ty()))
        })
    }

    /// `value\entity` as an operand of `||`, which leaves the value's other entities behind.
    pub fn part(&self, value: V<'a>, entity: &'static Entity) -> V<'a> {
        if self.group(value, entity).is_unset() {
            return V::UNSET;
        }
        let shape = entity.shape();
        self.constructed(shape, |position| match &shape.slots[position] {
            slot if slot.derived.is_some() => V::UNSET,
            slot => self.explicit(value, slot.owner, slot.index),
        })
    }

    /// `||` (12.10).
    pub fn combine(&self, left: V<'a>, right: V<'a>) -> V<'a> {
        let (Some(one), Some(other)) = (self.shape_of(left), self.shape_of(right)) else { return V::UNSET };
        let shape = if one.leaves.iter().all(|leaf| other.is_a(leaf)) {
            other
        } else if other.leaves.iter().all(|leaf| one.is_a(leaf)) {
            one
        } else {
            let signature = Signature::of_all(&[&one.leaves[..], &other.leaves].concat());
            self.memory.shapes.get(&signature).unwrap_or_else(|| {
                let shape = Shape::with_signature(self.store.schema(), &signature);
                self.memory.shapes.insert(signature, Box::new(shape))
            })
        };
        self.constructed(shape, |slot| {
            let slot = &shape.slots[slot];
            let given = |part| {
                if slot.derived.is_some() { V::UNSET } else { self.explicit(part, slot.owner, slot.index) }
            };
            self.nvl(given(right), given(left))
        })
    }

    /// `value` with another value in an explicit attribute. The model's instances never change, and
    /// a variable that was never set becomes an instance, as published functions expect.
    pub fn with_explicit(&self, value: V<'a>, owner: &'static Entity, index: u16, new: V<'a>) -> V<'a> {
        let shape = self.shape_of(value).unwrap_or(owner.shape());
        let Some(changed) = shape.slot_of(owner, index) else {
            return self.fail("it assigns to an attribute that the value lacks");
        };
        self.constructed(shape, |position| match &shape.slots[position] {
            slot if position == changed => self.cast(new, slot.ty()),
            slot if slot.derived.is_some() => V::UNSET,
            slot => self.explicit(value, slot.owner, slot.index),
        })
    }

    /// As [`with_explicit`](Self::with_explicit), by the attribute's name.
    pub fn with_named(&self, value: V<'a>, name: &str, new: V<'a>) -> V<'a> {
        match self.shape_of(value).map(|shape| shape.member_named(name)) {
            Some(Some(Member::Explicit(owner, index))) => self.with_explicit(value, owner, index, new),
            Some(_) => self.fail("it assigns to an attribute that is not explicit"),
            None => V::UNSET,
        }
    }
}
