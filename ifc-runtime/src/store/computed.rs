//! What higher floors have computed from a model. The store keeps it, since only the store knows
//! when an edit outdates it.

use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};

use elsa::sync::FrozenMap;
use rustc_hash::FxHashMap;

use super::{Cell, Instance, Records, Store, Stored};
use crate::base::parallel::lock;
use crate::reflect::{Derived, Entity, Shape};

#[derive(Default)]
pub(super) struct Computed {
    /// The derived values that need more than a cell. Any edit drops them all.
    derived: FrozenMap<DerivedKey, Box<DerivedValue>>,
    key_indexes: Mutex<Vec<KeyIndex>>,
}

#[derive(PartialEq, Eq, Hash)]
struct DerivedKey {
    /// The address of the records of an instance that was itself computed. A model's own records
    /// go without, since a model can move.
    records: Option<usize>,
    index: u32,
    attribute: &'static Derived,
}

impl DerivedKey {
    fn of(instance: Instance<'_>, attribute: &'static Derived) -> Self {
        let records = instance.is_computed().then(|| std::ptr::from_ref(instance.space.records).addr());
        Self { records, index: instance.index, attribute }
    }
}

/// A derived attribute's value, with the records that it points into.
pub(crate) struct DerivedValue {
    pub records: Records,
    pub cell: Cell,
}

impl DerivedValue {
    /// The value, if its cell holds all of it.
    pub fn as_scalar<'m>(&self, store: &'m Store) -> Option<Stored<'m>> {
        use super::Tag::{Integer, Real, Reference, Unset};
        matches!(self.cell.tag(), Unset | Integer | Real | Reference).then(|| store.space().value(self.cell))
    }

    fn stored<'m>(&'m self, store: &'m Store) -> Stored<'m> {
        self.records.value(store, self.cell)
    }
}

impl<'m> Instance<'m> {
    /// The value of a derived attribute, if it has been kept since the last edit.
    pub(crate) fn kept(self, attribute: &'static Derived) -> Option<Stored<'m>> {
        let store = self.store();
        Some(store.computed.derived.get(&DerivedKey::of(self, attribute))?.stored(store))
    }

    pub(crate) fn keep(self, attribute: &'static Derived, value: DerivedValue) -> Stored<'m> {
        let store = self.store();
        store.computed.derived.insert(DerivedKey::of(self, attribute), Box::new(value)).stored(store)
    }
}

/// What the key of an instance is computed from.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum KeySource {
    OwnRecord,
    /// A derived attribute or an inverse, which any edit may change.
    WholeModel,
}

/// The instances of an entity by the hash of a key, such as the values of a UNIQUE rule. An edit
/// outdates only the entries that it can change, and the next user hashes those again.
pub(crate) struct KeyIndex {
    entity: &'static Entity,
    /// Tells the keys of one entity apart.
    key: usize,
    by_hash: BTreeSet<(u64, u32)>,
    hashes: FxHashMap<u32, u64>,
    outdated: BTreeSet<u32>,
    /// The instances whose keys come from the whole model.
    fragile: Vec<u32>,
}

impl KeyIndex {
    /// The records to hash again, removed ones among them.
    pub fn outdated(&self) -> Vec<u32> {
        self.outdated.iter().copied().collect()
    }

    /// Brings a record up to date. It has no hash if it is removed, or has no key.
    pub fn enter(&mut self, index: u32, hash: Option<u64>, source: KeySource) {
        self.outdated.remove(&index);
        if let Some(old) = self.hashes.remove(&index) {
            self.by_hash.remove(&(old, index));
        }
        if let Some(hash) = hash {
            self.hashes.insert(index, hash);
            self.by_hash.insert((hash, index));
        }
        if source == KeySource::WholeModel {
            self.fragile.push(index);
        }
    }

    /// The records with this hash that are up to date, in the model's order.
    pub fn with_hash(&self, hash: u64) -> impl Iterator<Item = u32> {
        let records = self.by_hash.range((hash, 0)..=(hash, u32::MAX)).map(|&(_, index)| index);
        records.filter(|index| !self.outdated.contains(index))
    }
}

impl Store {
    /// Lends the index of one of an entity's keys. In a new one, every instance is outdated.
    pub(crate) fn with_key_index<R>(
        &self,
        entity: &'static Entity,
        key: usize,
        work: impl FnOnce(&mut KeyIndex) -> R,
    ) -> R {
        let mut indexes = lock(&self.computed.key_indexes);
        let known = indexes.iter().position(|it| it.entity == entity && it.key == key);
        let position = known.unwrap_or(indexes.len());
        if known.is_none() {
            indexes.push(KeyIndex {
                entity,
                key,
                by_hash: BTreeSet::new(),
                hashes: FxHashMap::default(),
                outdated: self.instances_of(entity).map(|instance| instance.index).collect(),
                fragile: Vec::new(),
            });
        }
        work(&mut indexes[position])
    }
}

impl Computed {
    fn key_indexes(&mut self) -> &mut [KeyIndex] {
        self.key_indexes.get_mut().unwrap_or_else(PoisonError::into_inner)
    }

    /// A record has come, gone or changed.
    pub fn note_change(&mut self, index: u32, shape: &Shape) {
        for keys in self.key_indexes().iter_mut().filter(|keys| shape.is_a(keys.entity)) {
            keys.outdated.insert(index);
        }
    }

    /// Some edits have been made, or taken back.
    pub fn note_end_of_edits(&mut self) {
        self.derived = FrozenMap::default();
        for keys in self.key_indexes() {
            keys.outdated.extend(keys.fragile.drain(..));
        }
    }
}
