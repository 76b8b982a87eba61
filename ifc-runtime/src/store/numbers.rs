//! From instance numbers to records, in memory that follows the count and not the largest number.

use std::collections::{HashMap, HashSet};

const ABSENT: u32 = u32::MAX;

#[derive(Clone, Default)]
pub(super) struct Numbers {
    dense: Vec<u32>,
    /// The numbers past the end of `dense`.
    sparse: HashMap<u64, u32>,
    /// Numbers that a file mentions and no record has. A new instance must not come to mean one.
    reserved: HashSet<u64>,
    /// Where the search for a free number starts.
    pub highest: u64,
}

impl Numbers {
    /// A table for `count` numbers up to `highest`.
    pub fn with_room(count: usize, highest: u64) -> Self {
        // Exporters leave gaps, but seldom so many. The numbers beyond go into the map.
        const ENTRIES_PER_RECORD: u64 = 4;
        const SPARE_ENTRIES: u64 = 1024;
        let len = highest.saturating_add(1).min(count as u64 * ENTRIES_PER_RECORD + SPARE_ENTRIES);
        Self { dense: vec![ABSENT; len as usize], highest, ..Self::default() }
    }

    #[inline]
    pub fn get(&self, number: u64) -> Option<u32> {
        match usize::try_from(number).ok().and_then(|number| self.dense.get(number)) {
            Some(&index) => (index != ABSENT).then_some(index),
            None => self.sparse.get(&number).copied(),
        }
    }

    #[inline]
    pub fn insert(&mut self, number: u64, index: u32) {
        // The table grows with numbers that are given in turn. An empty one also takes 1, the first.
        let follows_on = matches!(number.checked_sub(self.dense.len() as u64), Some(0 | 1));
        if follows_on && self.sparse.is_empty() {
            self.dense.resize(number as usize + 1, ABSENT);
        }
        match usize::try_from(number).ok().and_then(|number| self.dense.get_mut(number)) {
            Some(entry) => *entry = index,
            None => drop(self.sparse.insert(number, index)),
        }
    }

    pub fn forget(&mut self, number: u64) {
        let was_sparse = self.sparse.remove(&number).is_some();
        if !was_sparse {
            self.insert(number, ABSENT);
        }
    }

    pub fn reserve(&mut self, number: u64) {
        self.reserved.insert(number);
        self.highest = self.highest.max(number);
    }

    /// The number after the highest, or past the end of the range the lowest that is free.
    pub fn next_free(&self) -> u64 {
        let mut number = self.highest;
        loop {
            // Other readers hold instance numbers in signed integers.
            number = if number >= i64::MAX as u64 { 1 } else { number + 1 };
            if self.get(number).is_none() && !self.reserved.contains(&number) {
                return number;
            }
        }
    }

    /// Gives a record the next free number.
    pub fn assign(&mut self, index: u32) -> u64 {
        self.highest = self.next_free();
        self.insert(self.highest, index);
        self.highest
    }
}
