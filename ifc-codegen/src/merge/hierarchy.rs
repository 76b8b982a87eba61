//! The merged hierarchy: each entity has the supertypes that its newest release gives it.
//!
//! That makes no cycle. A supertype's newest release is never older than its subtype's, so a cycle
//! would lie within one release.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::{Merged, newest, present};
use crate::ir::{self, EntityId};

/// An entity and all its subtypes.
pub(super) fn family(schema: &ir::Schema, root: EntityId) -> BTreeSet<EntityId> {
    let mut found = BTreeSet::new();
    let mut pending = vec![root];
    while let Some(next) = pending.pop() {
        let is_new = found.insert(next);
        if is_new {
            pending.extend(&schema[next].subtypes);
        }
    }
    found
}

/// Every entity, each after its supertypes.
pub(super) fn roots_first(schema: &ir::Schema) -> Vec<EntityId> {
    let mut ids: Vec<_> = schema.entity_ids().collect();
    ids.sort_by_key(|&id| schema[id].ancestry.len());
    ids
}

impl Merged<'_> {
    pub(super) fn inherit(&mut self) {
        let mut supertypes_first: Vec<_> = self.schema.entity_ids().collect();
        supertypes_first.sort_by_key(|id| {
            let (release, own) = newest(&self.counterparts.own_entities[id.0]);
            (Reverse(release), self.releases[release].schema[own].ancestry.len())
        });
        for id in supertypes_first {
            self.place(id);
        }
        self.schema.entities.iter_mut().for_each(|entity| entity.subtypes.sort_unstable());
    }

    fn place(&mut self, id: EntityId) {
        let editions = &self.counterparts.own_entities[id.0];
        let is_abstract =
            present(editions).all(|(release, own)| self.releases[release].schema[own].is_abstract);
        let (release, own) = newest(editions);
        let supertypes = self.own_supertypes(release, own);
        let mut ancestry = Vec::new();
        for &supertype in &supertypes {
            self.schema.entities[supertype.0].subtypes.push(id);
            for &ancestor in &self.schema[supertype].ancestry {
                if !ancestry.contains(&ancestor) {
                    ancestry.push(ancestor);
                }
            }
        }
        ancestry.push(id);
        let entity = &mut self.schema.entities[id.0];
        entity.is_abstract = is_abstract;
        entity.supertypes = supertypes;
        entity.ancestry = ancestry;
    }

    /// The direct supertypes that a release gives one of its entities, as merged ones.
    pub(crate) fn own_supertypes(&self, release: usize, own: EntityId) -> Vec<EntityId> {
        let supertypes = self.releases[release].schema[own].supertypes.iter();
        supertypes.map(|it| self.counterparts.merged_entities[release][it.0]).collect()
    }

    /// The merged entities whose instances a release accepts where one of its own entities is due.
    pub(super) fn accepted_for(&self, release: usize, own: EntityId) -> impl Iterator<Item = EntityId> {
        let merged = &self.counterparts.merged_entities[release];
        family(self.releases[release].schema, own).into_iter().map(|it| merged[it.0])
    }

    /// The most specific entity that all of these are, if there is one.
    pub(super) fn common_supertype(&self, entities: &BTreeSet<EntityId>) -> Option<EntityId> {
        let candidates = self.schema[*entities.first()?].ancestry.iter().rev();
        candidates.copied().find(|&it| entities.iter().all(|&entity| self.schema.is_a(entity, it)))
    }
}
