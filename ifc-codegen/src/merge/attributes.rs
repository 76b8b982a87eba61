//! Gives each attribute of each entity of each release its newest name. Those of one name are then one.

use std::collections::{HashMap, HashSet};

use super::declarations::claim;
use super::hierarchy::roots_first;
use super::releases::lacks;
use super::{Attribute, Counterparts, Error, Kind, Release, Rename, present};
use crate::ir::{self, EntityId, Member, Type};

/// An attribute with its name in the merged schema.
pub(super) struct Named<'a> {
    pub attribute: Attribute<'a>,
    pub name: String,
}

/// By release, then by its own entity: all the attributes, inherited ones too.
pub(super) type Attributes<'a> = Vec<Vec<Vec<Named<'a>>>>;

/// A rename of an attribute, with what it names in the release before.
struct Renamed<'a> {
    entity: EntityId,
    member: Member,
    new: &'a str,
}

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

fn find<'a>(release: &Release<'a>, entity: EntityId, name: &str) -> Result<Attribute<'a>, String> {
    let all = flattened(release.schema, entity);
    let scope = format!("`{}` of {}", release.schema[entity].name.unique, release.module);
    let named: Vec<_> = all.iter().filter(|it| it.name.eq_ignore_ascii_case(name)).collect();
    match named[..] {
        [&only] => Ok(only),
        [] => Err(lacks(&scope, "attribute", name, all.iter().map(|it| it.name))),
        _ => Err(format!("{scope} inherits several attributes `{name}`; name the entity that declares one")),
    }
}

pub(super) fn named<'a>(
    releases: &'a [Release<'a>],
    counterparts: &Counterparts,
) -> Result<Attributes<'a>, Error> {
    let unnamed = |release: &Release<'_>| release.schema.entity_ids().map(|_| Vec::new()).collect();
    let mut namer = Namer { releases, counterparts, named: releases.iter().map(unnamed).collect() };
    let mut faults = Vec::new();
    for release in (0..releases.len()).rev() {
        let renames = namer.renames_after(release, &mut faults);
        for id in roots_first(releases[release].schema) {
            namer.named[release][id.0] = namer.name_all(Edition { release, id }, &renames);
        }
    }
    Error::unless_empty(faults)?;
    Ok(namer.named)
}

impl<'a> Namer<'a, '_> {
    /// What the next release renames of this one's attributes.
    fn renames_after(&self, release: usize, faults: &mut Vec<String>) -> Vec<Renamed<'a>> {
        let Some(next) = self.releases.get(release + 1) else { return Vec::new() };
        let mut all = Vec::<Renamed>::new();
        for rename in next.renames.iter().filter(|rename| rename.is_of_attribute()) {
            let clashes = |one: &Renamed<'_>, other: &Renamed<'_>| {
                one.entity == other.entity
                    && (one.member == other.member || one.new.eq_ignore_ascii_case(other.new))
            };
            match self.resolve(release, rename) {
                Ok(renamed) if all.iter().any(|other| clashes(other, &renamed)) => {
                    faults.push(rename.fault(&next.module, "another rename has one of these names"));
                }
                Ok(renamed) => all.push(renamed),
                Err(reason) => faults.push(rename.fault(&next.module, &reason)),
            }
        }
        // That of a subtype comes before that of its supertype.
        all.sort_by_key(|it| std::cmp::Reverse(self.releases[release].schema[it.entity].ancestry.len()));
        all
    }

    fn resolve(&self, release: usize, rename: &'a Rename) -> Result<Renamed<'a>, String> {
        let old = &self.releases[release];
        let next = &self.releases[release + 1];
        let (entity_name, name) = rename.old.split_once('.').expect("it renames an attribute");
        let known = old.schema.entities.iter().map(|it| it.name.unique.as_str());
        let entity = old
            .schema
            .entity_named(entity_name)
            .ok_or_else(|| lacks(&old.module, "entity", entity_name, known))?;
        let attribute = find(old, entity, name)?;
        // To keep its name is how an attribute that is gone stays apart from the one in its place.
        if !rename.new.eq_ignore_ascii_case(name) {
            let merged = self.counterparts.merged_entities[release][entity.0];
            let successor = self.counterparts.own_entities[merged.0][release + 1];
            let successor =
                successor.ok_or_else(|| format!("{} has no entity `{entity_name}`", next.module))?;
            find(next, successor, &rename.new)?;
        }
        Ok(Renamed { entity, member: attribute.member, new: &rename.new })
    }

    fn merged(&self, release: usize, own: EntityId) -> EntityId {
        self.counterparts.merged_entities[release][own.0]
    }

    /// The same entity in the next release that has it.
    fn successor(&self, entity: Edition) -> Option<Edition> {
        let editions = &self.counterparts.own_entities[self.merged(entity.release, entity.id).0];
        let (release, id) = present(editions).find(|&(release, _)| release > entity.release)?;
        Some(Edition { release, id })
    }

    /// Tries each way to a name on all the attributes before the next, so that the surer way wins a name.
    fn name_all(&self, entity: Edition, renames: &[Renamed<'_>]) -> Vec<Named<'a>> {
        let release = &self.releases[entity.release];
        let attributes = flattened(release.schema, entity.id);
        let successor = self.successor(entity);
        let ways: [Way<'_>; 6] = [
            &|it| self.qualified_name(entity, it, &attributes),
            &|it| self.listed_name(entity, it, renames),
            &|it| self.name_in(successor?, it.name),
            &|it| self.name_in_its_place(entity, it, successor?, &attributes),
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
    fn qualified_name(
        &self,
        entity: Edition,
        attribute: &Attribute<'_>,
        all: &[Attribute<'_>],
    ) -> Option<String> {
        let is_namesake = |other: &&Attribute<'_>| {
            other.member != attribute.member && other.name.eq_ignore_ascii_case(attribute.name)
        };
        all.iter().find(is_namesake)?;
        let declarer = self.declarer(entity.release, attribute);
        let (release, own) = super::newest(&self.counterparts.own_entities[declarer.0]);
        Some(format!("{}_{}", self.releases[release].schema[own].name.unique, attribute.name))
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
        let renamer = self.successor(Edition { release: entity.release, id: rename.entity });
        let mut successors = self.successor(entity).into_iter().chain(renamer);
        Some(successors.find_map(|it| self.name_in(it, rename.new)).unwrap_or_else(|| rename.new.to_owned()))
    }

    /// The merged name of what an entity of a later release calls `name`.
    fn name_in(&self, entity: Edition, name: &str) -> Option<String> {
        let mut all = self.named[entity.release][entity.id.0].iter();
        all.find(|it| it.attribute.name.eq_ignore_ascii_case(name)).map(|it| it.name.clone())
    }

    /// The renames that the diff sees: a new attribute of the same entity that either has the same first
    /// declaration, or comes at the same position of the record with the same type.
    fn name_in_its_place(
        &self,
        entity: Edition,
        old: &Attribute<'_>,
        successor: Edition,
        all: &[Attribute<'_>],
    ) -> Option<String> {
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
        let is_it = |new: &Attribute<'_>| {
            all.iter().all(|it| !it.name.eq_ignore_ascii_case(new.name))
                && self.declarer(entity.release, old) == self.declarer(successor.release, new)
                && (new_schema.declaration_of(new.member).1.eq_ignore_ascii_case(first_name)
                    || is_in_its_place(new))
        };
        let mut candidates = self.named[successor.release][successor.id.0].iter();
        candidates.find(|it| is_it(&it.attribute)).map(|it| it.name.clone())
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
