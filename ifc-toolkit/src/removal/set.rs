//! A set of instances of one model, as bits.

use ifc_runtime::Instance;
use rustc_hash::FxHashMap;

/// What a product uses has numbers near its own, so even a large set stays in the processor's cache.
#[derive(Default)]
pub struct InstanceSet {
    words: FxHashMap<u64, u64>,
}

/// The word that has an instance's bit, and that bit.
fn place(instance: Instance<'_>) -> (u64, u64) {
    let bits = u64::from(u64::BITS);
    (instance.number() / bits, 1 << (instance.number() % bits))
}

impl InstanceSet {
    pub fn contains(&self, instance: Instance<'_>) -> bool {
        let (word, bit) = place(instance);
        self.words.get(&word).is_some_and(|word| word & bit != 0)
    }

    /// Says whether it is new.
    pub fn insert(&mut self, instance: Instance<'_>) -> bool {
        let (word, bit) = place(instance);
        let word = self.words.entry(word).or_default();
        let is_new = *word & bit == 0;
        *word |= bit;
        is_new
    }
}
