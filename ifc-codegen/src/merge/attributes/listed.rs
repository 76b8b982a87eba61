//! The renames of attributes that the user lists, checked against both releases.

use super::{Edition, Namer, flattened};
use crate::ir::{EntityId, Member};
use crate::merge::releases::lacks;
use crate::merge::{Attribute, Release, Rename};

/// A rename of an attribute, with what it names in the release before.
pub(super) struct Renamed<'a> {
    pub entity: EntityId,
    pub member: Member,
    pub new: &'a str,
}

fn is_identifier(name: &str) -> bool {
    name.starts_with(|first: char| first.is_ascii_alphabetic())
        && name.chars().all(|it| it.is_ascii_alphanumeric() || it == '_')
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

impl<'a> Namer<'a, '_> {
    /// What the next release renames of this one's attributes.
    pub(super) fn renames_after(&self, release: usize, faults: &mut Vec<String>) -> Vec<Renamed<'a>> {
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
            match successor {
                Some(successor) => drop(find(next, successor, &rename.new)?),
                None if self.heir(Edition { release, id: entity }).is_none() => {
                    return Err(format!("{} has no entity `{entity_name}`", next.module));
                }
                // The entity is gone, and its instances are read as a supertype's. The new name joins the
                // attribute with one of that supertype's, or keeps it from one.
                None if is_identifier(&rename.new) => {}
                None => return Err("the new name is no identifier".to_owned()),
            }
        }
        Ok(Renamed { entity, member: attribute.member, new: &rename.new })
    }
}
