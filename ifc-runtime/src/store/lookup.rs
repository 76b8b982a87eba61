//! Instances by entity and by GlobalId. Each index is built on first use, and kept up from then on.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};
use std::hash::{BuildHasher, RandomState};
use std::sync::OnceLock;

use super::journal::Presence;
use super::{Records, Store};
use crate::reflect::{Entity, Shape};
use crate::{Instance, Instances, Result};

#[derive(Clone, Default)]
struct OfShape {
    records: Vec<u32>,
    /// How many of the first are removed, so that a loop which removes the first stays linear.
    skipped: usize,
}

#[derive(Default)]
pub(super) struct Lookups {
    /// The records of each shape, in order. Removed ones stay until they are many.
    by_shape: OnceLock<Vec<OfShape>>,
    removals_since_built: usize,
    /// The hash of each GlobalId, with its record.
    by_guid: OnceLock<BTreeSet<(u64, u32)>>,
    hasher: RandomState,
}

impl Lookups {
    pub fn note_insertion(&mut self, index: u32, shape: u32) {
        if let Some(lists) = self.by_shape.get_mut() {
            lists.resize_with(lists.len().max(shape as usize + 1), OfShape::default);
            lists[shape as usize].records.push(index);
        }
    }

    pub fn note_removal(&mut self, records: &Records, index: u32) {
        self.removals_since_built += 1;
        let shape = records.table[index as usize].shape() as usize;
        if let Some(list) = self.by_shape.get_mut().and_then(|lists| lists.get_mut(shape)) {
            let rest = list.records[list.skipped..].iter();
            list.skipped += rest.take_while(|&&it| records.table[it as usize].is_removed()).count();
        }
    }

    /// Indexes a record's GlobalId, or drops it from the index.
    pub fn note_guid(&mut self, records: &Records, index: u32, presence: Presence) {
        let Some(guids) = self.by_guid.get_mut() else { return };
        let Some(guid) = records.guid_at(index) else { return };
        let entry = (self.hasher.hash_one(guid), index);
        match presence {
            Presence::Present => guids.insert(entry),
            Presence::Absent => guids.remove(&entry),
        };
    }

    /// A removed record has come back. If the lists were built without it, they are built again.
    pub fn note_restoration(&mut self, index: u32, shape: u32) {
        let list = self.by_shape.get_mut().and_then(|lists| lists.get_mut(shape as usize));
        match list.and_then(|list| Some((list.records.binary_search(&index).ok()?, list))) {
            Some((position, list)) => list.skipped = list.skipped.min(position),
            None => self.by_shape = OnceLock::new(),
        }
    }

    pub fn tidy(&mut self, records: usize) {
        // Building the lists again passes over all records, so it waits for a share of them to go.
        const FEWEST_REMOVALS: usize = 64;
        const RECORDS_PER_REMOVAL: usize = 16;
        if self.removals_since_built > FEWEST_REMOVALS + records / RECORDS_PER_REMOVAL {
            self.removals_since_built = 0;
            self.by_shape.take();
        }
    }
}

/// Merges sorted lists of records.
#[derive(Clone, Default)]
pub(super) struct InOrder<'m>(BinaryHeap<Reverse<&'m [u32]>>);

impl Iterator for InOrder<'_> {
    type Item = u32;

    fn next(&mut self) -> Option<u32> {
        let mut least = self.0.peek_mut()?;
        let (&index, rest) = least.0.split_first()?;
        if rest.is_empty() {
            std::collections::binary_heap::PeekMut::pop(least);
        } else {
            least.0 = rest;
        }
        Some(index)
    }
}

impl Store {
    /// The instances of an entity and its subtypes, in the order of [`instances`](Self::instances).
    ///
    /// The entity must come from this model's [`schema`](Self::schema): one of another release has
    /// no instances here, even if it has the same name.
    pub fn instances_of(&self, entity: &Entity) -> Instances<'_> {
        Instances::of_entity(self, entity)
    }

    /// As [`instances_of`](Self::instances_of), by the entity's name. It is an error if the model's
    /// schema has no such entity.
    pub fn by_entity(&self, entity: &str) -> Result<Instances<'_>> {
        Ok(self.instances_of(self.schema().entity_or_error(entity)?))
    }

    /// The records of some shapes, removed ones among them.
    pub(super) fn records_of(&self, is_wanted: &dyn Fn(&Shape) -> bool) -> InOrder<'_> {
        let lists = self.lookups.by_shape.get_or_init(|| {
            let mut lists = vec![OfShape::default(); self.records.shape_count()];
            self.instances().for_each(|it| lists[it.record().shape() as usize].records.push(it.index));
            lists
        });
        let used = lists
            .iter()
            .map(|list| &list.records[list.skipped..])
            .zip(0..)
            .filter(|(list, _)| !list.is_empty());
        let matching = used.filter(|&(_, shape)| is_wanted(self.records.shape(shape)));
        InOrder(matching.map(|(list, _)| Reverse(list)).collect())
    }

    /// The instance whose attribute GlobalId has this value; the first, if several share it.
    pub fn by_guid(&self, guid: &str) -> Option<Instance<'_>> {
        self.all_by_guid(guid).next()
    }

    /// The instances that have a GlobalId, in the model's order. In a faulty model there can be several.
    pub(crate) fn all_by_guid(&self, guid: &str) -> impl Iterator<Item = Instance<'_>> {
        let hash = |guid: &str| self.lookups.hasher.hash_one(guid);
        let guids = self.lookups.by_guid.get_or_init(|| {
            self.instances().filter_map(|instance| Some((hash(instance.guid()?), instance.index))).collect()
        });
        let candidates = guids.range((hash(guid), 0)..=(hash(guid), u32::MAX));
        candidates.map(|&(_, index)| self.at(index)).filter(move |instance| instance.guid() == Some(guid))
    }
}
