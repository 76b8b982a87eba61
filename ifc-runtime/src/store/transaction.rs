//! Transactions: all or nothing, with bounds checked at the end.
//!
//! Bounds are checked when the outermost transaction ends, and only against what it made worse,
//! so that a model loaded with faults can still be edited.

use rustc_hash::FxHashMap;

use super::journal::JournalMark;
use super::{Cell, Role, Store, Stored, Tag};
use crate::reflect::{Aggregate, Inverse};
use crate::{Error, Result};

/// Leftovers below this size are not worth compacting.
const LEAST_WASTE_BYTES: usize = 1 << 20;

/// How much of a changed value must be within bounds when the transaction ends.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Extent {
    /// All of it.
    Whole,
    /// The outer list, if it has moved away from its bounds.
    Outer,
    /// All that is inside the outer list.
    Inner,
}

/// A check of one attribute's sizes that waits for the end of the transaction.
#[derive(Clone, Copy)]
pub(super) struct SizeCheck {
    index: u32,
    slot: usize,
    extent: Extent,
    /// For the outer list, how many members it had.
    size_before: usize,
}

impl SizeCheck {
    pub fn whole(index: u32, slot: usize) -> Self {
        Self { index, slot, extent: Extent::Whole, size_before: 0 }
    }

    pub fn outer(index: u32, slot: usize, size_before: usize) -> Self {
        Self { index, slot, extent: Extent::Outer, size_before }
    }

    pub fn inner(index: u32, slot: usize) -> Self {
        Self { index, slot, extent: Extent::Inner, size_before: 0 }
    }
}

/// A member that an inverse with an upper bound has gained or lost.
#[derive(Clone, Copy)]
pub(super) struct InverseChange {
    pub target: u32,
    pub inverse: &'static Inverse,
    /// 1 or -1; 0 once it is forgiven.
    pub gain: i8,
}

struct Savepoint<'a, M> {
    owner: &'a mut M,
    store: fn(&mut M) -> &mut Store,
    mark: JournalMark,
    tag: u32,
    is_committed: bool,
}

/// Ending in a destructor also takes back the edits of a closure that panics.
impl<M> Drop for Savepoint<'_, M> {
    fn drop(&mut self) {
        let store = (self.store)(self.owner);
        // The closure has put another model in this one's place.
        if store.tag != self.tag {
            return;
        }
        if !self.is_committed {
            store.roll_back(self.mark);
        }
        store.journal.depth -= 1;
        store.computed.note_end_of_edits();
        if store.journal.depth == 0 {
            store.settle();
        }
    }
}

/// Runs `edits` on a store or on its owner, all or nothing.
pub(crate) fn run_transaction<M, T, E: From<Error>>(
    owner: &mut M,
    store: fn(&mut M) -> &mut Store,
    edits: impl FnOnce(&mut M) -> Result<T, E>,
) -> Result<T, E> {
    let opened = store(owner);
    opened.journal.depth += 1;
    let mark = opened.journal.mark();
    let tag = opened.tag;
    let mut savepoint = Savepoint { owner, store, mark, tag, is_committed: false };
    let result = edits(savepoint.owner)?;
    let edited = store(savepoint.owner);
    if edited.journal.depth == 1 {
        edited.check_deferred_sizes()?;
        edited.check_grown_inverses()?;
    }
    savepoint.is_committed = true;
    Ok(result)
}

impl Store {
    /// Runs `edits` all or nothing. If they fail or panic, or leave an aggregate or an inverse
    /// further from its bounds than it was, the model is as before. Until then bounds may be
    /// broken. Transactions nest.
    pub fn transaction<T>(&mut self, edits: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.try_transaction(edits)
    }

    /// A [`transaction`](Self::transaction) with the caller's own error type.
    pub fn try_transaction<T, E: From<Error>>(
        &mut self,
        edits: impl FnOnce(&mut Self) -> Result<T, E>,
    ) -> Result<T, E> {
        run_transaction(self, |store| store, edits)
    }

    pub(super) fn defer(&mut self, check: SizeCheck) {
        self.journal.size_checks.push(check);
    }

    fn check_deferred_sizes(&self) -> Result<()> {
        let mut checks = self.journal.size_checks.clone();
        // The sort is stable, so of several sizes the one from before the transaction is kept.
        let key = |check: &SizeCheck| (check.index, check.slot, check.extent);
        checks.sort_by_key(key);
        checks.dedup_by_key(|check| key(check));
        checks.into_iter().filter(|check| self.is_live(check.index)).try_for_each(|it| self.check_sizes(it))
    }

    fn check_grown_inverses(&self) -> Result<()> {
        let key = |change: &InverseChange| (change.target, Role::inverse(change.inverse));
        let mut gains = FxHashMap::<_, i64>::default();
        for change in &self.journal.inverse_changes {
            *gains.entry(key(change)).or_default() += i64::from(change.gain);
        }
        // In the order of the edits, and each inverse once.
        for change in &self.journal.inverse_changes {
            let gain = gains.remove(&key(change));
            if gain.is_some_and(|gain| gain > 0) {
                self.at(change.target).check_upper_bound(change.inverse)?;
            }
        }
        Ok(())
    }

    pub(super) fn check_sizes(&self, check: SizeCheck) -> Result<()> {
        let instance = self.at(check.index);
        let Some(value) = instance.stored(check.slot) else { return Ok(()) };
        let slot = &instance.shape().slots[check.slot];
        let at = instance.location(slot.name);
        let within_bounds = |list: Stored<'_>, it: &Aggregate| list.check_size(it.size_bounds(), at);
        let list = value.untyped();
        slot.types().try_for_each(|ty| match (check.extent, ty.aggregate()) {
            (Extent::Inner, Some(aggregate)) => {
                list.members().try_for_each(|it| it.try_each_aggregate(aggregate.element(), &within_bounds))
            }
            (Extent::Whole | Extent::Inner, _) => value.try_each_aggregate(ty, &within_bounds),
            (Extent::Outer, Some(aggregate)) if list.tag() == Tag::List => {
                let (lower, upper) = aggregate.size_bounds();
                let tolerated = (lower.min(check.size_before), upper.map(|it| it.max(check.size_before)));
                if list.has_size_within(tolerated) { Ok(()) } else { within_bounds(list, aggregate) }
            }
            (Extent::Outer, _) => Ok(()),
        })
    }

    /// Forgets the finished transaction, and frees what edits have left behind once that is much.
    fn settle(&mut self) {
        self.journal.clear();
        self.lookups.tidy(self.records.table.len());
        // Waiting until the waste equals the cost of compacting keeps that cost constant per edit.
        let cost_of_compacting = self.compact_bytes + self.records.table.len() * size_of::<Cell>();
        let waste = self.records.arena.bytes().saturating_sub(self.compact_bytes);
        if waste > cost_of_compacting + LEAST_WASTE_BYTES {
            self.records.compact();
            self.compact_bytes = self.records.arena.bytes();
        }
    }
}
