//! Value equality, instance equality and order, in three-valued logic.

use std::cell::RefCell;
use std::cmp::Ordering;
use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::aggregate::Members;
use super::context::Cx;
use super::value::{Data, V};
use crate::Logical;
use crate::reflect::{Definition, Type};

/// For value equality, the result for each pair of instances so far. A pair that is still being
/// compared is taken as equal, which ends a cycle. Instance equality needs none.
type Assumed<'s> = Option<&'s RefCell<FxHashMap<(u32, u32), Logical>>>;

/// The bytes of text that are compared or hashed in the time of one step.
const BYTES_PER_STEP: usize = 256;
/// A whole real has only high bits, and the hash mixes upwards, so they are turned to the low end.
const REAL_ROTATION: u32 = 20;

/// One end of an interval.
#[derive(Clone, Copy)]
pub(super) struct End<'a> {
    pub value: V<'a>,
    pub is_inclusive: bool,
}

impl End<'_> {
    /// Whether the operator at this end holds, given the order of its operands.
    fn admits(self, order: Ordering) -> bool {
        if self.is_inclusive { order.is_le() } else { order.is_lt() }
    }
}

pub(super) fn numbers(left: V<'_>, right: V<'_>) -> Option<Ordering> {
    match (left.data, right.data) {
        (Data::Integer(left), Data::Integer(right)) => Some(left.cmp(&right)),
        _ => left.as_real()?.partial_cmp(&right.as_real()?),
    }
}

/// AND over results, stopping at the first FALSE.
fn all(results: impl Iterator<Item = Logical>) -> Logical {
    let mut least = Logical::True;
    for result in results {
        least = least.min(result);
        if least == Logical::False {
            break;
        }
    }
    least
}

impl<'a> Cx<'a> {
    /// `=` (12.2.1).
    pub fn equal(&self, left: V<'a>, right: V<'a>) -> V<'a> {
        V::truth(self.equality(left, right, Some(&RefCell::default())))
    }

    /// `<>` (12.2.1).
    pub fn not_equal(&self, left: V<'a>, right: V<'a>) -> V<'a> {
        self.not(self.equal(left, right))
    }

    /// `:=:` (12.2.2).
    pub fn same(&self, left: V<'a>, right: V<'a>) -> V<'a> {
        V::truth(self.equality(left, right, None))
    }

    /// `:<>:` (12.2.2).
    pub fn not_same(&self, left: V<'a>, right: V<'a>) -> V<'a> {
        self.not(self.same(left, right))
    }

    fn equality(&self, left: V<'a>, right: V<'a>, assumed: Assumed) -> Logical {
        use Data::*;
        match (left.data, right.data) {
            (Indeterminate, _) | (_, Indeterminate) => crate::Logical::Unknown,
            (Instance(left), Instance(right)) if left == right => true.into(),
            (Constructed(left), Constructed(right)) if std::ptr::eq(left, right) => true.into(),
            (Instance(_) | Constructed(_), Instance(_) | Constructed(_)) if assumed.is_some() => {
                self.equal_instances(left, right, assumed)
            }
            (Aggregate(left), Aggregate(right)) => self.equal_aggregates(left, right, assumed),
            (Item(left), Item(right)) => (left == right).into(),
            _ => (self.order(left, right) == Some(Ordering::Equal)).into(),
        }
    }

    fn equal_instances(&self, left: V<'a>, right: V<'a>, assumed: Assumed) -> Logical {
        let (Some(_call), Some(shape), Some(other)) =
            (self.enter(), self.shape_of(left), self.shape_of(right))
        else {
            return Logical::Unknown;
        };
        if shape.ancestry.len() != other.ancestry.len() || !shape.leaves.iter().all(|leaf| other.is_a(leaf)) {
            return Logical::False;
        }
        let pair = if let (Data::Instance(left), Data::Instance(right)) = (left.data, right.data) {
            Some((left, right))
        } else {
            None
        };
        let note = |result| pair.zip(assumed).and_then(|(pair, all)| all.borrow_mut().insert(pair, result));
        if let Some(known) = note(Logical::True) {
            note(known);
            return known;
        }
        let result = all(shape.slots.iter().filter(|slot| slot.derived.is_none()).map(|slot| {
            let value = |instance| self.explicit(instance, slot.owner, slot.index);
            self.equality(value(left), value(right), assumed)
        }));
        note(result);
        result
    }

    fn equal_aggregates(&self, left: &'a Members<'a>, right: &'a Members<'a>, assumed: Assumed) -> Logical {
        let Some(_call) = self.enter() else { return Logical::Unknown };
        if left.len != right.len || left.is_ordered() && right.is_ordered() && left.first != right.first {
            return Logical::False;
        }
        if !left.is_unordered() && !right.is_unordered() {
            return all(self
                .each(left)
                .zip(self.each(right))
                .map(|(left, right)| self.equality(left, right, assumed)));
        }
        if self.is_subset(left, right) {
            return Logical::True;
        }
        let mut unmatched: Vec<_> = self.each(right).collect();
        all(self.each(left).map(|member| {
            let results = unmatched
                .iter()
                .take_while(|_| self.spend(1))
                .map(|&other| self.equality(member, other, assumed));
            let Some((best, position)) = results.zip(0..).max() else { return Logical::False };
            if best == Logical::True {
                unmatched.swap_remove(position);
            }
            best
        }))
    }

    fn order(&self, left: V<'a>, right: V<'a>) -> Option<Ordering> {
        match (left.data, right.data) {
            (Data::Text(left), Data::Text(right)) | (Data::Bits(left), Data::Bits(right)) => {
                self.spend(left.len().min(right.len()) / BYTES_PER_STEP).then(|| left.cmp(right))
            }
            (Data::Logical(left), Data::Logical(right)) => Some(left.cmp(&right)),
            (Data::Item(one), Data::Item(other)) => {
                let Type::Named(ty) = Type::Named(left.ty.or(right.ty)?).underlying() else { return None };
                let Definition::Enumeration(items) = ty.definition() else { return None };
                let position = |item| items.iter().position(|it| it.eq_ignore_ascii_case(item));
                Some(position(one)?.cmp(&position(other)?))
            }
            _ => numbers(left, right),
        }
    }

    /// `<` (12.2.1).
    pub fn less(&self, left: V<'a>, right: V<'a>) -> V<'a> {
        self.order(left, right).map_or(V::UNKNOWN, |order| V::truth(order.is_lt()))
    }

    /// `>` (12.2.1).
    pub fn greater(&self, left: V<'a>, right: V<'a>) -> V<'a> {
        self.less(right, left)
    }

    /// `<=` (12.2.1), which on aggregates is the subset operator.
    pub fn less_or_equal(&self, left: V<'a>, right: V<'a>) -> V<'a> {
        match (left.as_aggregate(), right.as_aggregate()) {
            (Some(left), Some(right)) => V::truth(self.is_subset(left, right)),
            _ => self.not(self.less(right, left)),
        }
    }

    /// `>=` (12.2.1), which on aggregates is the superset operator (12.6.6).
    pub fn greater_or_equal(&self, left: V<'a>, right: V<'a>) -> V<'a> {
        self.less_or_equal(right, left)
    }

    /// `{low < item < high}` (12.2.4).
    pub(super) fn interval(&self, low: End<'a>, item: V<'a>, high: End<'a>) -> V<'a> {
        let orders = self.order(low.value, item).zip(self.order(item, high.value));
        orders.map_or(V::UNKNOWN, |(lower, upper)| V::truth(low.admits(lower) && high.admits(upper)))
    }

    /// A hash that values share if they are the same.
    pub(super) fn hash(&self, value: V<'a>) -> u64 {
        match value.data {
            Data::Indeterminate => 0,
            Data::Integer(_) | Data::Real(_) => {
                // Adding zero gives -0 the bits of 0.
                let bits = value.as_real().map(|real| (real + 0.0).to_bits());
                FxBuildHasher.hash_one(bits.map(|bits| bits.rotate_left(REAL_ROTATION)))
            }
            Data::Logical(truth) => truth as u64 + 1,
            Data::Text(text) | Data::Bits(text) | Data::Item(text)
                if self.spend(text.len() / BYTES_PER_STEP) =>
            {
                FxBuildHasher.hash_one(text)
            }
            Data::Text(_) | Data::Bits(_) | Data::Item(_) => 0,
            Data::Instance(index) => FxBuildHasher.hash_one(index),
            // An address would make the number of steps differ from run to run.
            Data::Constructed(_) => self.hash_by_value(value),
            Data::Aggregate(members) => self.hash_members(members, |member| self.hash(member)),
        }
    }

    /// A hash that lists share if their members are the same, one by one.
    pub(crate) fn hash_in_order(&self, list: V<'a>) -> u64 {
        let members = list.as_aggregate().into_iter().flat_map(|members| self.each(members));
        members.fold(0, |hash, member| FxBuildHasher.hash_one((hash, self.hash(member))))
    }

    /// Blind to order, as the equality of sets is.
    fn hash_members(&self, members: &'a Members<'a>, hash: impl Fn(V<'a>) -> u64) -> u64 {
        let mixed = |member| FxBuildHasher.hash_one(hash(member));
        self.enter().map_or(0, |_call| self.each(members).map(mixed).fold(0, u64::wrapping_add))
    }

    /// A hash that values share if they are equal. It looks one instance deep.
    pub(super) fn hash_by_value(&self, value: V<'a>) -> u64 {
        let Some(shape) = self.shape_of(value) else { return self.hash_without_instances(value) };
        let stored = shape.slots.iter().filter(|slot| slot.derived.is_none());
        stored
            .map(|slot| self.hash_without_instances(self.explicit(value, slot.owner, slot.index)))
            .fold(0, u64::wrapping_add)
    }

    fn hash_without_instances(&self, value: V<'a>) -> u64 {
        match value.data {
            Data::Instance(_) | Data::Constructed(_) => 1,
            Data::Aggregate(members) => {
                self.hash_members(members, |member| self.hash_without_instances(member))
            }
            _ => self.hash(value),
        }
    }
}
