//! Decides which getters each merged entity has, what each reads in each release, and what it gives.

use std::collections::HashSet;

use super::attributes::{Attributes, Named};
use super::hierarchy::{family, roots_first};
use super::types::Fallback;
use super::{Accessor, Attribute, Count, Form, Kind, Merged, Release, Source, present};
use crate::ir::{self, AttributeId, Bound, EntityId, Type};

/// The attributes of one name that instances of a merged entity can have.
struct Found<'a> {
    sources: Vec<Source<'a>>,
    /// Whether some instances have none.
    is_lacking: bool,
}

fn named<'n, 'a>(all: &'n [Named<'a>], name: &str) -> Option<&'n Named<'a>> {
    all.iter().find(|it| it.name.eq_ignore_ascii_case(name))
}

fn count_of(inverse: &Type) -> Count {
    let Type::Aggregate(aggregate) = inverse else { return Count::One };
    match (aggregate.lower, aggregate.upper) {
        (Bound::Fixed(1), Bound::Fixed(1)) => Count::One,
        (_, Bound::Fixed(1)) => Count::AtMostOne,
        _ => Count::Many,
    }
}

impl Attribute<'_> {
    /// Whether to read a supertype's attribute is to read this one. A redeclared inverse has fewer members.
    fn is_read_through(&self, inherited: &Self) -> bool {
        let is_inverse = matches!(self.kind, Kind::Inverse(_));
        self.member == inherited.member && (!is_inverse || self.kind == inherited.kind)
    }
}

impl<'a> Merged<'a> {
    /// Whether, of the instances of a merged entity, those of `owner` are just those of a source's holder.
    pub(crate) fn is_told_by_owner(&self, id: EntityId, source: &Source<'_>, owner: EntityId) -> bool {
        if source.holder == owner {
            return true;
        }
        let schema = self.releases[source.release].schema;
        let family = family(&self.schema, id).into_iter();
        let mut own = family.filter_map(|it| self.counterparts.own_entities[it.0][source.release]);
        own.all(|it| schema.is_a(it, source.holder) || !schema.is_a(it, owner))
    }

    pub(super) fn add_accessors(&mut self, attributes: &Attributes<'a>) {
        self.accessors = vec![Vec::new(); self.schema.entities.len()];
        for id in roots_first(&self.schema) {
            if let Some(&parent) = self.schema[id].supertypes.first() {
                self.schema.entities[id.0].slots = self.schema[parent].slots.clone();
            }
            // The newest release's attributes come first, and so keep their Rust names in a clash.
            let editions = present(&self.counterparts.own_entities[id.0]).rev();
            let all: Vec<_> = editions.flat_map(|(release, own)| &attributes[release][own.0]).collect();
            let mut seen = HashSet::new();
            for attribute in all {
                let is_new = seen.insert(attribute.name.to_ascii_lowercase());
                if is_new {
                    self.add_accessor(id, &attribute.name, attributes);
                }
            }
        }
    }

    /// Adds a getter, unless the one that the view has from its parent's gives the same.
    fn add_accessor(&mut self, id: EntityId, name: &str, attributes: &Attributes<'a>) {
        let inherited = self.inherited_accessor(id, name);
        let serves = inherited.is_some_and(|it| self.reads_the_same(it, id, name, attributes));
        if serves && !self.is_declared_by(id, name, attributes) {
            return;
        }
        let inherited = inherited.cloned();
        let found = self.find(id, name, attributes);
        let form = self.form(id, name, &found, inherited.as_ref().map(|it| &it.form));
        let attribute = match inherited {
            Some(inherited) if serves && inherited.form == form => return,
            Some(inherited) => inherited.attribute,
            None => self.declare(id, name),
        };
        self.accessors[id.0].push(Accessor { attribute, form, sources: found.sources });
    }

    fn inherited_accessor(&self, id: EntityId, name: &str) -> Option<&Accessor<'a>> {
        let parent = |id: &EntityId| self.schema[*id].supertypes.first().copied();
        let mut all = std::iter::successors(parent(&id), parent).flat_map(|it| &self.accessors[it.0]);
        all.find(|it| self.schema[it.attribute].name.eq_ignore_ascii_case(name))
    }

    /// Whether a supertype's accessor reads what the entity has by that name, in each release where it has it.
    fn reads_the_same(
        &self,
        accessor: &Accessor<'_>,
        id: EntityId,
        name: &str,
        attributes: &Attributes<'_>,
    ) -> bool {
        present(&self.counterparts.own_entities[id.0]).all(|(release, own)| {
            let read = self.source_for(&accessor.sources, release, own);
            let has = named(&attributes[release][own.0], name);
            has.is_none_or(|has| read.is_some_and(|read| has.attribute.is_read_through(&read.attribute)))
        })
    }

    /// Whether in some release the entity declares or redeclares the attribute, and so may narrow it.
    fn is_declared_by(&self, id: EntityId, name: &str, attributes: &Attributes<'_>) -> bool {
        present(&self.counterparts.own_entities[id.0]).any(|(release, own)| {
            let parent = self.releases[release].schema[own].supertypes.first();
            let inherited = parent.map_or(&[][..], |parent| &attributes[release][parent.0]);
            let here = named(&attributes[release][own.0], name);
            here.is_some_and(|here| inherited.iter().all(|it| it.attribute != here.attribute))
        })
    }

    fn source_for<'s>(
        &self,
        sources: &'s [Source<'a>],
        release: usize,
        own: EntityId,
    ) -> Option<&'s Source<'a>> {
        let schema = self.releases[release].schema;
        sources.iter().find(|it| it.release == release && schema.is_a(own, it.holder))
    }

    /// Looks among the subtypes too: an attribute may have moved, and so may an entity.
    fn find(&self, id: EntityId, name: &str, attributes: &Attributes<'a>) -> Found<'a> {
        let family = family(&self.schema, id);
        let mut found = Found { sources: Vec::new(), is_lacking: false };
        for (release, Release { schema, .. }) in self.releases.iter().enumerate() {
            let own = family.iter().filter_map(|it| self.counterparts.own_entities[it.0][release]);
            let mut supertypes_first: Vec<_> = own.collect();
            supertypes_first.sort_by_key(|&it| schema[it].ancestry.len());
            for holder in supertypes_first {
                if self.source_for(&found.sources, release, holder).is_some() {
                    continue;
                }
                match named(&attributes[release][holder.0], name) {
                    Some(it) => found.sources.push(Source { release, holder, attribute: it.attribute }),
                    None => found.is_lacking |= !schema[holder].is_abstract,
                }
            }
        }
        found
    }

    fn form(&mut self, id: EntityId, name: &str, found: &Found<'_>, inherited: Option<&Form>) -> Form {
        let inverse_of = |it: &Source<'_>| match it.attribute.kind {
            Kind::Inverse(inverse) => Some((it.release, self.releases[it.release].schema[inverse].source)),
            Kind::Stored | Kind::Derived => None,
        };
        let referrers: Vec<_> = found.sources.iter().filter_map(inverse_of).collect();
        if referrers.len() == found.sources.len() {
            let least = if found.is_lacking { Count::AtMostOne } else { Count::One };
            let count = found.sources.iter().map(|it| count_of(it.attribute.ty)).fold(least, Count::max);
            return Form::Inverse { source: self.holding_entities(&referrers), count };
        }
        let optional = found.is_lacking || found.sources.iter().any(|it| it.attribute.optional);
        if !referrers.is_empty() {
            return Form::Value { ty: Type::Generic, optional };
        }
        let inherited = match inherited {
            Some(Form::Value { ty, .. }) => Some(ty),
            _ => None,
        };
        let name = format!("{}_{name}", self.schema[id].name.unique);
        let types: Vec<_> = found.sources.iter().map(|it| (it.release, it.attribute.ty)).collect();
        Form::Value { ty: self.holding(&types, &Fallback { inherited, name: &name }), optional }
    }

    /// Enters a name in the merged schema. The type is the accessor's to tell.
    fn declare(&mut self, id: EntityId, name: &str) -> AttributeId {
        let entity = &mut self.schema.entities[id.0];
        let attribute = AttributeId { entity: id, index: entity.attributes.len() };
        let name = name.to_owned();
        entity.attributes.push(ir::Attribute { name: name.clone(), ty: Type::Generic, optional: true });
        entity.slots.push(ir::Slot { attribute, name, ty: Type::Generic, optional: true, derived: None });
        attribute
    }
}
