//! A merged entity: which instances are of it, and where each release keeps its attributes.

use std::ptr;
use std::sync::OnceLock;

use rustc_hash::FxHashSet;

use super::Releases;
use crate::reflect::{Entity, Member, Schema};
use crate::typed::tables::EntityTable;
use crate::{Instance, Instances, Store};

/// An entity of a merged module. Generated code states it as a literal.
pub struct MergedEntity {
    /// Its module's releases.
    pub releases: &'static Releases,
    /// Its table in each release that has it, oldest first.
    pub editions: &'static [&'static Entity],
    /// Its direct subtypes in the merged hierarchy, which an older release's need not match.
    pub subtypes: &'static [&'static MergedEntity],
    /// One for each of its getters.
    pub attributes: &'static [MergedAttribute],
    /// Worked out from the above on first use.
    pub family: OnceLock<Family>,
}

/// An attribute of any kind, in a merged module.
pub struct MergedAttribute {
    /// Its newest name.
    pub name: &'static str,
    /// An instance has the first of these that applies to it, or else lacks the attribute.
    pub sources: &'static [Source],
}

/// An attribute of one release, by its entity and its position in that entity's own clause.
/// It applies to the instances of that entity.
pub enum Source {
    /// An explicit attribute.
    Explicit(&'static Entity, u16),
    /// A derived attribute.
    Derived(&'static Entity, u16),
    /// An inverse.
    Inverse(&'static Entity, u16),
    /// An inherited attribute that applies only to this subtype. Others know it by another name.
    Only(&'static Entity, &'static Source),
}

/// Which entities of each release are a merged entity or one of its subtypes.
pub struct Family(Vec<FamilyIn>);

struct FamilyIn {
    schema: &'static Schema,
    /// By the entity's index.
    is_member: Vec<bool>,
}

/// Whether an entity is this release's, and not another's with the same index.
#[inline]
fn is_of(schema: &Schema, entity: &Entity) -> bool {
    schema.entities().get(usize::from(entity.index)).is_some_and(|&own| own == entity)
}

impl Source {
    /// The entity whose instances it applies to.
    #[inline]
    fn holder(&self) -> &'static Entity {
        let (Self::Explicit(it, _) | Self::Derived(it, _) | Self::Inverse(it, _) | Self::Only(it, _)) = self;
        it
    }

    #[inline]
    pub(super) fn member(&self) -> Member {
        // Without recursion, so that getters can inline it.
        let declared = if let Self::Only(_, inherited) = self { inherited } else { self };
        match *declared {
            Self::Explicit(owner, index) => Member::Explicit(owner, index),
            Self::Derived(owner, index) => Member::Derived(owner, index),
            Self::Inverse(owner, index) => Member::Inverse(owner, index),
            Self::Only(..) => unreachable!("`Only` wraps a declaration"),
        }
    }
}

impl MergedAttribute {
    /// What it is for an instance, in that instance's release.
    #[inline]
    pub(super) fn member_of(&self, instance: Instance<'_>) -> Option<Member> {
        let schema = instance.store().schema();
        let shape = instance.shape();
        // A shape knows entities by index, so the release has to be checked as well.
        let applies = |holder: &Entity| is_of(schema, holder) && shape.is_a(holder);
        self.sources.iter().find(|source| applies(source.holder())).map(Source::member)
    }
}

impl FamilyIn {
    fn has_any_of(&self, entities: &[&Entity]) -> bool {
        entities.iter().any(|entity| self.is_member[usize::from(entity.index)])
    }
}

impl MergedEntity {
    #[inline]
    pub(super) fn attribute(&self, position: u16) -> &'static MergedAttribute {
        &self.attributes[usize::from(position)]
    }

    /// The editions of it and of all its subtypes.
    pub(super) fn family_editions(&'static self) -> Vec<&'static Entity> {
        let mut editions = Vec::new();
        let mut seen = FxHashSet::default();
        let mut pending = vec![self];
        while let Some(next) = pending.pop() {
            // With several supertypes, an entity is reached more than once.
            let is_new = seen.insert(ptr::from_ref(next));
            if is_new {
                editions.extend(next.editions);
                pending.extend(next.subtypes);
            }
        }
        editions
    }

    #[cold]
    fn gather_family(&'static self) -> Family {
        let editions = self.family_editions();
        let in_release = |&schema: &&'static Schema| {
            let mut is_member = vec![false; schema.entities().len()];
            for edition in editions.iter().filter(|it| is_of(schema, it)) {
                is_member[usize::from(edition.index)] = true;
            }
            FamilyIn { schema, is_member }
        };
        Family(self.releases.schemas.iter().map(in_release).collect())
    }

    /// Its family in a schema, if that is one of the releases.
    #[inline]
    fn family_in(&'static self, schema: &Schema) -> Option<&'static FamilyIn> {
        let Family(all) = self.family.get_or_init(|| self.gather_family());
        all.iter().find(|it| it.schema == schema)
    }
}

impl EntityTable for MergedEntity {
    fn newest(&'static self) -> &'static Entity {
        self.editions.last().expect("a merged entity comes from some release")
    }

    #[inline]
    fn includes(&'static self, _: &Schema, instance: Instance<'_>) -> bool {
        let Some(family) = self.family_in(instance.store().schema()) else { return false };
        // The shape of a single entity has that entity's index as its id.
        match family.is_member.get(instance.shape_id()) {
            Some(&is_member) => is_member,
            None => family.has_any_of(instance.entities()),
        }
    }

    fn instances<'m, V>(&'static self, store: &'m Store) -> Instances<'m, V> {
        let family = self.family_in(store.schema()).expect("a merged model is of one of the releases");
        Instances::of_shapes(store, &|shape| family.has_any_of(&shape.leaves))
    }
}
