//! What an instance is made of: one entity or several, flattened into slots.

mod constraints;
mod flatten;
mod narrowing;
mod signature;

use std::ops::Range;

use constraints::NotInstantiable;
use rustc_hash::FxHashSet;
pub(crate) use signature::Signature;

use super::{Derived, Entity, Inverse, Member, Redeclaration, Slot};

/// One keyword of a record, with its arguments.
#[derive(Clone)]
pub(crate) struct Part {
    /// In upper case.
    pub keyword: Box<str>,
    /// `None` where the schema lacks the keyword, or an earlier part has the same entity.
    pub entity: Option<&'static Entity>,
    pub slots: Range<usize>,
}

/// The layout that records of the same entities share.
#[derive(Clone)]
pub(crate) struct Shape {
    /// The entity's name; of a complex instance, its most specific ones joined by `+`.
    pub name: Box<str>,
    pub parts: Vec<Part>,
    /// Whether the record is written `(A(..)B(..))`, and its arguments are a list for each part.
    pub is_complex: bool,
    /// Every entity, supertypes before their subtypes.
    pub ancestry: Vec<&'static Entity>,
    /// The entities that have no subtype here.
    pub leaves: Vec<&'static Entity>,
    /// The first slot of each entity of the ancestry.
    bases: Vec<usize>,
    /// The ancestry again, for quick tests.
    entities: EntitySet,
    pub slots: Vec<Slot>,
    pub derived: Vec<&'static Derived>,
    /// For each of those, the attribute that it redeclares, or else itself.
    first_of_derived: Vec<Member>,
    pub inverses: Vec<&'static Inverse>,
    first_of_inverses: Vec<Member>,
    /// The slot named GlobalId.
    pub guid_slot: Option<usize>,
    pub not_instantiable: Option<NotInstantiable>,
}

/// Entities of one schema, as a bit for each index.
#[derive(Clone)]
struct EntitySet(Vec<u64>);

impl EntitySet {
    /// The word of an entity's bit, and the bit.
    #[inline]
    fn place(entity: &Entity) -> (usize, u64) {
        let index = u32::from(entity.index);
        ((index / u64::BITS) as usize, 1 << (index % u64::BITS))
    }

    fn of(entities: &[&Entity]) -> Self {
        let mut words = Vec::new();
        for entity in entities {
            let (word, bit) = Self::place(entity);
            words.resize(words.len().max(word + 1), 0);
            words[word] |= bit;
        }
        Self(words)
    }

    #[inline]
    fn contains(&self, entity: &Entity) -> bool {
        let (word, bit) = Self::place(entity);
        self.0.get(word).is_some_and(|word| word & bit != 0)
    }
}

fn gather(entity: &'static Entity, ancestry: &mut Vec<&'static Entity>, seen: &mut FxHashSet<u16>) {
    let is_new = seen.insert(entity.index);
    if is_new {
        entity.supertypes().iter().for_each(|supertype| gather(supertype, ancestry, seen));
        ancestry.push(entity);
    }
}

/// The entities and all their supertypes, in the order of their attributes in a record.
fn ancestry_of(entities: impl IntoIterator<Item = &'static Entity>) -> Vec<&'static Entity> {
    let mut ancestry = Vec::new();
    let mut seen = FxHashSet::default();
    entities.into_iter().for_each(|entity| gather(entity, &mut ancestry, &mut seen));
    ancestry
}

impl Shape {
    /// Whether it has this entity, which must be of the same schema.
    #[inline]
    pub fn is_a(&self, entity: &Entity) -> bool {
        self.entities.contains(entity)
    }

    /// The first slot of an entity's own attributes. An entity of another schema has none.
    #[inline]
    pub fn base_of(&self, entity: &Entity) -> Option<usize> {
        self.ancestry.iter().zip(&self.bases).find(|(it, _)| **it == entity).map(|(_, &base)| base)
    }

    #[inline]
    pub fn slot_of(&self, owner: &Entity, index: u16) -> Option<usize> {
        Some(self.base_of(owner)? + usize::from(index))
    }

    /// The first slot with this name, here or as first declared.
    pub fn slot_named(&self, name: &str) -> Option<usize> {
        let here = self.slots.iter().position(|slot| slot.name.eq_ignore_ascii_case(name));
        here.or_else(|| self.slots.iter().position(|slot| slot.attribute().name().eq_ignore_ascii_case(name)))
    }

    /// The attribute called `name` or `Entity.name`, by its first declaration.
    pub fn member_named(&self, name: &str) -> Option<Member> {
        if let Some((entity, name)) = name.split_once('.') {
            let entity = self.ancestry.iter().find(|it| it.name().eq_ignore_ascii_case(entity))?;
            return entity.shape().member_named(name);
        }
        if let Some(slot) = self.slot_named(name).map(|slot| &self.slots[slot]) {
            return Some(Member::Explicit(slot.owner, slot.index));
        }
        let derived = self.derived.iter().map(|it| it.name()).zip(&self.first_of_derived);
        let inverses = self.inverses.iter().map(|it| it.name()).zip(&self.first_of_inverses);
        for (name_here, &first) in derived.chain(inverses) {
            if name_here.eq_ignore_ascii_case(name) || first.name().eq_ignore_ascii_case(name) {
                return Some(first);
            }
        }
        self.member_once_named(name)
    }

    /// The names of its attributes of all three kinds.
    pub fn member_names(&self) -> impl Iterator<Item = &'static str> {
        let explicit = self.slots.iter().map(|slot| slot.name);
        let derived = self.derived.iter().map(|derived| derived.name());
        explicit.chain(derived).chain(self.inverses.iter().map(|inverse| inverse.name()))
    }

    /// The attribute that a supertype knows by a RENAMED name, which another has since replaced.
    fn member_once_named(&self, name: &str) -> Option<Member> {
        let mut redeclared = self.ancestry.iter().flat_map(|entity| {
            let explicit = entity.facts.redeclarations.iter();
            let explicit = explicit.map(|Redeclaration(first, it)| (it.name(), Member::named(*first)));
            let derived = entity.own_derived().iter().map(|it| (it.name(), it.first()));
            explicit.chain(derived).chain(entity.own_inverses().iter().map(|it| (it.name(), it.first())))
        });
        redeclared.find(|(known_as, _)| known_as.eq_ignore_ascii_case(name)).map(|(_, member)| member)
    }

    /// The redeclaration of a derived attribute that holds here, or the attribute itself.
    #[inline]
    pub fn derived_as(&self, first: Member) -> Option<&'static Derived> {
        Some(self.derived[self.first_of_derived.iter().position(|&it| it == first)?])
    }

    /// The redeclaration of an inverse that holds here, or the inverse itself.
    #[inline]
    pub fn inverse_as(&self, first: Member) -> Option<&'static Inverse> {
        Some(self.inverses[self.first_of_inverses.iter().position(|&it| it == first)?])
    }
}
