//! Gives each attribute of each entity of each release its newest name. Those of one name are then one.

mod listed;

use std::collections::{HashMap, HashSet};

use self::listed::Renamed;
use super::declarations::claim;
use super::hierarchy::{family, roots_first};
use super::{Attribute, Counterparts, Error, Kind, Release, present};
use crate::ir::{self, EntityId, Member, Type};

/// An attribute with its name in the merged schema.
pub(super) struct Named<'a> {
    pub attribute: Attribute<'a>,
    pub name: String,
}

/// By release, then by its own entity: all the attributes, inherited ones too.
pub(super) type Attributes<'a> = Vec<Vec<Vec<Named<'a>>>>;

/// An entity of one release.
#[derive(Clone, Copy)]
struct Edition {
    release: usize,
    id: EntityId,
}

/// A way to find an attribute's merged name.
type Way<'w> = &'w dyn Fn(&Attribute<'_>) -> Option<String>;

struct Namer<'a, 'c> {
    releases: &'a [Release<'a>],
    counterparts: &'c Counterparts,
    named: Attributes<'a>,
    guesses: Vec<Guess>,
}

/// A rename that nobody listed: a new attribute has the place and the type of one that is gone.
pub(crate) struct Guess {
    /// The position of the release that has the new name.
    pub release: usize,
    pub entity: String,
    pub old: String,
    pub new: String,
}

/// Whether an entity or one of its subtypes has an attribute of this name.
fn family_has(schema: &ir::Schema, id: EntityId, name: &str) -> bool {
    let mut all = family(schema, id).into_iter().flat_map(|it| flattened(schema, it));
    all.any(|it| it.name.eq_ignore_ascii_case(name))
}

fn has_namesake(attribute: &Attribute<'_>, all: &[Attribute<'_>]) -> bool {
    all.iter()
        .any(|other| other.member != attribute.member && other.name.eq_ignore_ascii_case(attribute.name))
}

/// An entity's attributes of all three kinds.
fn flattened(schema: &ir::Schema, id: EntityId) -> Vec<Attribute<'_>> {
    let entity = &schema[id];
    let slots = entity.slots.iter().map(|slot| Attribute {
        member: Member::Explicit(slot.attribute),
        name: &slot.name,
        ty: slot.derived.map_or(&slot.ty, |derived| &schema[derived].ty),
        optional: slot.optional,
        kind: if slot.derived.is_some() { Kind::Derived } else { Kind::Stored },
    });
    let derived = entity.all_derived.iter().map(|&id| Attribute {
        member: schema[id].redeclares.unwrap_or(Member::Derived(id)),
        name: &schema[id].name,
        ty: &schema[id].ty,
        optional: false,
        kind: Kind::Derived,
    });
    let inverses = entity.all_inverses.iter().map(|&id| Attribute {
        member: Member::Inverse(schema[id].redeclares.unwrap_or(id)),
        name: &schema[id].name,
        ty: &schema[id].ty,
        optional: false,
        kind: Kind::Inverse(id),
    });
    let mut all: Vec<_> = slots.collect();
    for attribute in derived.chain(inverses) {
        match all.iter_mut().find(|earlier| earlier.member == attribute.member) {
            // Its slot already says how it is derived.
            Some(_) if matches!(attribute.member, Member::Explicit(_)) => {}
            // Of two redeclarations in a diamond, the later holds.
            Some(earlier) => *earlier = attribute,
            None => all.push(attribute),
        }
    }
    all
}

pub(super) fn named<'a>(
    releases: &'a [Release<'a>],
    counterparts: &Counterparts,
) -> Result<(Attributes<'a>, Vec<Guess>), Error> {
    let unnamed = |release: &Release<'_>| release.schema.entity_ids().map(|_| Vec::new()).collect();
    let mut namer =
        Namer { releases, counterparts, named: releases.iter().map(unnamed).collect(), guesses: Vec::new() };
    let mut faults = Vec::new();
    for release in (0..releases.len()).rev() {
        let renames = namer.renames_after(release, &mut faults);
        for id in roots_first(releases[release].schema) {
            let entity = Edition { release, id };
            namer.named[release][id.0] = namer.name_all(entity, &renames);
            namer.note_guesses(entity, &renames);
        }
    }
    Error::unless_empty(faults)?;
    Ok((namer.named, namer.guesses))
}

impl<'a> Namer<'a, '_> {
    fn merged(&self, release: usize, own: EntityId) -> EntityId {
        self.counterparts.merged_entities[release][own.0]
    }

    /// The same entity in the next release that has it.
    fn successor(&self, entity: Edition) -> Option<Edition> {
        let editions = &self.counterparts.own_entities[self.merged(entity.release, entity.id).0];
        let (release, id) = present(editions).find(|&(release, _)| release > entity.release)?;
        Some(Edition { release, id })
    }

    /// Its successor, or else that of the nearest supertype which has one.
    fn heir(&self, entity: Edition) -> Option<Edition> {
        let mut nearest_first = self.releases[entity.release].schema[entity.id].ancestry.iter().rev();
        nearest_first.find_map(|&id| self.successor(Edition { id, ..entity }))
    }

    /// Tries each way to a name on all the attributes before the next, so that the surer way wins a name.
    fn name_all(&self, entity: Edition, renames: &[Renamed<'_>]) -> Vec<Named<'a>> {
        let release = &self.releases[entity.release];
        let attributes = flattened(release.schema, entity.id);
        let successor = self.successor(entity);
        let ways: [Way<'_>; 7] = [
            &|it| self.listed_name(entity, it, renames),
            &|it| self.name_from_same_entity(entity, it, successor?, it.name),
            &|it| self.name_in(successor?, it.name).filter(|_| !has_namesake(it, &attributes)),
            &|it| Some(self.in_its_place(entity, it, successor?)?.name.clone()),
            &|it| has_namesake(it, &attributes).then(|| self.qualified_name(entity, it)),
            &|it| self.inherited_name(entity, it),
            &|it| Some(it.name.to_owned()),
        ];
        let mut names = HashMap::new();
        let mut taken = HashSet::new();
        for way in ways {
            for attribute in &attributes {
                if !names.contains_key(&attribute.member)
                    && let Some(name) = way(attribute)
                    && !taken.contains(&name.to_ascii_lowercase())
                {
                    taken.insert(name.to_ascii_lowercase());
                    names.insert(attribute.member, name);
                }
            }
        }
        let with_name = |attribute: Attribute<'a>| {
            let name = names.remove(&attribute.member);
            let name =
                name.unwrap_or_else(|| claim(&mut taken, format!("{}_{}", attribute.name, release.module)));
            Named { attribute, name }
        };
        attributes.into_iter().map(with_name).collect()
    }

    /// Attributes of one name from several supertypes are told apart by the entities that declare them.
    fn qualified_name(&self, entity: Edition, attribute: &Attribute<'_>) -> String {
        let declarer = self.declarer(entity.release, attribute);
        let (release, own) = super::newest(&self.counterparts.own_entities[declarer.0]);
        format!("{}_{}", self.releases[release].schema[own].name.unique, attribute.name)
    }

    fn listed_name(
        &self,
        entity: Edition,
        attribute: &Attribute<'_>,
        renames: &[Renamed<'_>],
    ) -> Option<String> {
        let schema = self.releases[entity.release].schema;
        let applies = |it: &&Renamed<'_>| it.member == attribute.member && schema.is_a(entity.id, it.entity);
        let rename = renames.iter().find(applies)?;
        // The new name may itself have been replaced since.
        let renamer = self.heir(Edition { release: entity.release, id: rename.entity });
        let mut successors = self.successor(entity).into_iter().chain(renamer);
        let name_in = |it| {
            self.name_from_same_entity(entity, attribute, it, rename.new)
                .or_else(|| self.name_in(it, rename.new))
        };
        Some(successors.find_map(name_in).unwrap_or_else(|| rename.new.to_owned()))
    }

    /// What an entity of a later release calls `name`. With several supertypes it may have several.
    fn called(&self, entity: Edition, name: &str) -> Vec<&Named<'a>> {
        let all = self.named[entity.release][entity.id.0].iter();
        all.filter(|it| it.attribute.name.eq_ignore_ascii_case(name)).collect()
    }

    /// The merged name of the one attribute that an entity of a later release calls `name`.
    fn name_in(&self, entity: Edition, name: &str) -> Option<String> {
        if let [only] = self.called(entity, name)[..] { Some(only.name.clone()) } else { None }
    }

    /// The merged name of the successor's attribute `name`, if the entity that declares `old` declares that too.
    fn name_from_same_entity(
        &self,
        entity: Edition,
        old: &Attribute<'_>,
        successor: Edition,
        name: &str,
    ) -> Option<String> {
        let declarer = self.declarer(entity.release, old);
        let mut called = self.called(successor, name).into_iter();
        called
            .find(|it| self.declarer(successor.release, &it.attribute) == declarer)
            .map(|it| it.name.clone())
    }

    /// The renames that the diff sees: a new attribute of the same entity that either has the same first
    /// declaration, or comes at the same position of the record with the same type.
    fn in_its_place(&self, entity: Edition, old: &Attribute<'_>, successor: Edition) -> Option<&Named<'a>> {
        let old_schema = self.releases[entity.release].schema;
        let new_schema = self.releases[successor.release].schema;
        let is_in_its_place = |new: &Attribute<'_>| match (old.member, new.member) {
            (Member::Explicit(before), Member::Explicit(after)) => {
                old_schema.slot_position(entity.id, before) == new_schema.slot_position(successor.id, after)
                    && self.are_alike((entity.release, old.ty), (successor.release, new.ty))
            }
            _ => false,
        };
        let first_name = old_schema.declaration_of(old.member).1;
        let own = flattened(old_schema, entity.id);
        let is_it = |new: &Attribute<'_>| {
            if self.declarer(entity.release, old) != self.declarer(successor.release, new) {
                return false;
            }
            if new_schema.declaration_of(new.member).1.eq_ignore_ascii_case(first_name) {
                return own.iter().all(|it| !it.name.eq_ignore_ascii_case(new.name));
            }
            // One that has moved up from a subtype is not new.
            is_in_its_place(new) && !family_has(old_schema, entity.id, new.name)
        };
        self.named[successor.release][successor.id.0].iter().find(|it| is_it(&it.attribute))
    }

    /// Notes the entity's own attributes that were renamed by their place alone.
    fn note_guesses(&mut self, entity: Edition, renames: &[Renamed<'_>]) {
        let Some(successor) = self.successor(entity) else { return };
        let schema = self.releases[entity.release].schema;
        let mut guesses = Vec::new();
        for Named { attribute, name } in &self.named[entity.release][entity.id.0] {
            let is_own = schema.declaration_of(attribute.member).0 == entity.id;
            if is_own
                && self.listed_name(entity, attribute, renames).is_none()
                && let Some(new) = self.in_its_place(entity, attribute, successor)
                && new.name == *name
            {
                guesses.push(Guess {
                    release: successor.release,
                    entity: schema[entity.id].name.unique.clone(),
                    old: attribute.name.to_owned(),
                    new: new.attribute.name.to_owned(),
                });
            }
        }
        self.guesses.extend(guesses);
    }

    fn inherited_name(&self, entity: Edition, attribute: &Attribute<'_>) -> Option<String> {
        let supertypes = self.releases[entity.release].schema[entity.id].supertypes.iter();
        let mut inherited = supertypes.flat_map(|it| &self.named[entity.release][it.0]);
        let same = inherited
            .find(|it| it.attribute.member == attribute.member && it.attribute.name == attribute.name);
        same.map(|it| it.name.clone())
    }

    fn declarer(&self, release: usize, attribute: &Attribute<'_>) -> EntityId {
        self.merged(release, self.releases[release].schema.declaration_of(attribute.member).0)
    }

    /// Whether two releases' types are the same, but for renamed declarations.
    fn are_alike(&self, (before, old): (usize, &Type), (after, new): (usize, &Type)) -> bool {
        let types = &self.counterparts.merged_types;
        match (old, new) {
            (&Type::Entity(old), &Type::Entity(new)) => self.merged(before, old) == self.merged(after, new),
            (Type::Named(old), Type::Named(new)) => types[before][old.0] == types[after][new.0],
            (Type::Aggregate(old), Type::Aggregate(new)) => {
                let level = |it: &ir::Aggregate| (it.kind, it.lower, it.upper, it.unique, it.optional);
                level(old) == level(new) && self.are_alike((before, &old.element), (after, &new.element))
            }
            _ => old == new,
        }
    }
}
