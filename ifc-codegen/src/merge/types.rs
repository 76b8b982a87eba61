//! Finds the type that holds the values of every release.

use std::collections::{BTreeSet, HashSet};

use super::declarations::claim;
use super::{Merged, newest, present};
use crate::ir::{self, Aggregate, AggregateKind, Bound, Definition, EntityId, Select, Type, TypeId};

/// What types must share for one Rust type to hold the values of all.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Class {
    Number,
    Truth,
    Text,
    Binary,
    /// With a number that is the same in each release.
    Enumeration(usize),
    /// An entity or a select.
    Choice,
    Aggregate(Box<Class>),
    Generic,
}

impl Class {
    pub fn of(schema: &ir::Schema, ty: &Type, enumeration_number: &dyn Fn(TypeId) -> usize) -> Self {
        match schema.underlying(ty) {
            Type::Integer | Type::Real | Type::Number => Self::Number,
            Type::Boolean | Type::Logical => Self::Truth,
            Type::String(_) => Self::Text,
            Type::Binary(_) => Self::Binary,
            Type::Generic => Self::Generic,
            &Type::Named(id) if schema.select_behind(ty).is_none() => {
                Self::Enumeration(enumeration_number(id))
            }
            Type::Named(_) | Type::Entity(_) => Self::Choice,
            Type::Aggregate(aggregate) => match Self::of(schema, &aggregate.element, enumeration_number) {
                Self::Generic => Self::Generic,
                element => Self::Aggregate(Box::new(element)),
            },
        }
    }
}

/// A type of one release.
pub(super) type Own<'a> = (usize, &'a Type);

/// What to do for entities and selects that none of the declared types holds.
pub(super) struct Fallback<'a> {
    /// The type of a supertype's getter, which serves if it holds them.
    pub inherited: Option<&'a Type>,
    /// The name of a new select.
    pub name: &'a str,
}

/// What entities and selects of several releases list, and what they therefore accept. All ids are merged ones.
#[derive(Default)]
struct Choices {
    listed: BTreeSet<EntityId>,
    accepted: BTreeSet<EntityId>,
    types: BTreeSet<TypeId>,
    nested: BTreeSet<TypeId>,
}

impl Merged<'_> {
    pub(super) fn define_types(&mut self) {
        let mut defined = Vec::new();
        for id in (0..self.schema.types.len()).map(TypeId) {
            let (release, own) = newest(&self.counterparts.own_types[id.0]);
            self.schema.types[id.0].definition = match self.releases[release].schema[own].definition {
                Definition::Enumeration(_) => Definition::Enumeration(self.all_items(id)),
                Definition::Select(_) => Definition::Select(self.all_members(id)),
                Definition::Defined(_) => {
                    defined.push(id);
                    continue;
                }
            };
        }
        // These come last, since they look into the selects.
        for id in defined {
            let own = self.own_named(id);
            let own: Vec<_> = own.iter().map(|(release, ty)| (*release, ty)).collect();
            let name = format!("{}_member", self.schema[id].name.unique);
            let ty = self.holding(&own, &Fallback { inherited: None, name: &name });
            self.schema.types[id.0].definition = Definition::Defined(ty);
        }
    }

    fn own_named(&self, id: TypeId) -> Vec<(usize, Type)> {
        present(&self.counterparts.own_types[id.0])
            .map(|(release, own)| (release, Type::Named(own)))
            .collect()
    }

    /// The newest release's items, then those that only older ones have.
    fn all_items(&self, id: TypeId) -> Vec<String> {
        let mut seen = HashSet::new();
        let mut all = Vec::new();
        for (release, own) in present(&self.counterparts.own_types[id.0]).rev() {
            let Definition::Enumeration(items) = &self.releases[release].schema[own].definition else {
                unreachable!("an enumeration is one with enumerations alone")
            };
            for item in items {
                let is_new = seen.insert(item.to_ascii_lowercase());
                if is_new {
                    all.push(item.clone());
                }
            }
        }
        all
    }

    fn all_members(&self, id: TypeId) -> Select {
        let own = self.own_named(id);
        let own: Vec<_> = own.iter().map(|(release, ty)| (*release, ty)).collect();
        self.select_of(self.choices(&own))
    }

    /// The merged type that holds the values of all these, which come oldest first.
    pub(super) fn holding(&mut self, types: &[Own<'_>], fallback: &Fallback<'_>) -> Type {
        let class = self.class_of(types[0]);
        if types.iter().any(|&own| self.class_of(own) != class) {
            return Type::Generic;
        }
        let releases = self.releases;
        let types: Vec<_> = types.iter().map(|&(at, ty)| (at, releases[at].schema.underlying(ty))).collect();
        let are_all = |narrow: Type| types.iter().all(|(_, ty)| **ty == narrow);
        match class {
            Class::Number if are_all(Type::Integer) => Type::Integer,
            Class::Number => Type::Real,
            Class::Truth if are_all(Type::Boolean) => Type::Boolean,
            Class::Truth => Type::Logical,
            Class::Text => Type::String(None),
            Class::Binary => Type::Binary(None),
            Class::Generic => Type::Generic,
            Class::Enumeration(id) => Type::Named(TypeId(id)),
            Class::Choice => self.holding_choices(&types, fallback),
            Class::Aggregate(_) => self.holding_aggregates(&types, fallback),
        }
    }

    fn class_of(&self, (release, ty): Own<'_>) -> Class {
        Class::of(self.releases[release].schema, ty, &|own| self.counterparts.merged_types[release][own.0].0)
    }

    /// Bounds are left out: each release checks its own.
    fn holding_aggregates(&mut self, types: &[Own<'_>], fallback: &Fallback<'_>) -> Type {
        let mut elements = Vec::new();
        let mut kind = AggregateKind::Array;
        let mut optional = false;
        for &(release, ty) in types {
            let Type::Aggregate(aggregate) = ty else { unreachable!("they are of one class") };
            elements.push((release, &aggregate.element));
            optional |= aggregate.optional;
            if aggregate.kind != AggregateKind::Array {
                kind = AggregateKind::List;
            }
        }
        let inherited = match fallback.inherited {
            Some(Type::Aggregate(aggregate)) => Some(&aggregate.element),
            _ => None,
        };
        let element = self.holding(&elements, &Fallback { inherited, name: fallback.name });
        let aggregate =
            Aggregate { kind, lower: Bound::Open, upper: Bound::Open, unique: false, optional, element };
        Type::Aggregate(Box::new(aggregate))
    }

    /// The newest declared type that holds them all; else a supertype of all; else a new select.
    fn holding_choices(&mut self, types: &[Own<'_>], fallback: &Fallback<'_>) -> Type {
        let choices = self.choices(types);
        let declared = types.iter().rev().map(|&own| self.merged_choice(own));
        let supertype = self.common_supertype(&choices.accepted).map(Type::Entity);
        let mut candidates = declared.chain(supertype).chain(fallback.inherited.cloned());
        if let Some(found) = candidates.find(|candidate| self.holds(candidate, &choices)) {
            return found;
        }
        let entities = self.schema.entities.iter().map(|it| &it.name);
        let names = entities.chain(self.schema.types.iter().map(|it| &it.name));
        let mut taken = names.map(|name| name.unique.to_ascii_lowercase()).collect();
        let unique = claim(&mut taken, fallback.name.to_owned());
        let name = ir::Name { declared: unique.clone(), unique, schema: 0, aliases: Vec::new() };
        let definition = Definition::Select(self.select_of(choices));
        let id = TypeId(self.schema.types.len());
        self.schema.types.push(ir::NamedType { name, definition, where_rules: Vec::new() });
        self.counterparts.own_types.push(vec![None; self.releases.len()]);
        Type::Named(id)
    }

    /// The entity that the members of inverses of these entities all are, if there is one.
    pub(super) fn holding_entities(&self, entities: &[(usize, EntityId)]) -> Option<EntityId> {
        let accepted: BTreeSet<_> =
            entities.iter().flat_map(|&(release, own)| self.accepted_for(release, own)).collect();
        self.common_supertype(&accepted)
    }

    fn merged_choice(&self, (release, ty): Own<'_>) -> Type {
        match *ty {
            Type::Entity(own) => Type::Entity(self.counterparts.merged_entities[release][own.0]),
            Type::Named(own) => Type::Named(self.counterparts.merged_types[release][own.0]),
            _ => unreachable!("it is an entity or a select"),
        }
    }

    fn choices(&self, types: &[Own<'_>]) -> Choices {
        let mut choices = Choices::default();
        for &(release, ty) in types {
            let merged_type = |own: &TypeId| self.counterparts.merged_types[release][own.0];
            let mut entities = Vec::new();
            if let Type::Entity(own) = *ty {
                entities.push(own);
            }
            if let Some(select) = self.releases[release].schema.select_behind(ty) {
                entities.extend(&select.entities);
                choices.types.extend(select.types.iter().map(merged_type));
                choices.nested.extend(select.nested.iter().map(merged_type));
                if let Type::Named(own) = ty {
                    choices.nested.insert(merged_type(own));
                }
            }
            for own in entities {
                choices.listed.insert(self.counterparts.merged_entities[release][own.0]);
                choices.accepted.extend(self.accepted_for(release, own));
            }
        }
        choices
    }

    fn holds(&self, ty: &Type, choices: &Choices) -> bool {
        let (entities, types) = match (ty, self.schema.select_behind(ty)) {
            (Type::Entity(id), _) => (std::slice::from_ref(id), &[][..]),
            (_, Some(select)) => (&select.entities[..], &select.types[..]),
            _ => return false,
        };
        choices.types.iter().all(|it| types.contains(it))
            && choices.accepted.iter().all(|&it| self.is_any_of(it, entities))
    }

    /// Whether a release's edition of a select takes a merged entity or type.
    pub(crate) fn takes(&self, release: usize, select: TypeId, member: &Type) -> bool {
        let schema = self.releases[release].schema;
        let Definition::Select(select) = &schema[select].definition else { return false };
        match member {
            Type::Entity(id) => self.counterparts.own_entities[id.0][release]
                .is_some_and(|own| select.entities.iter().any(|&listed| schema.is_a(own, listed))),
            Type::Named(id) => {
                self.counterparts.own_types[id.0][release].is_some_and(|own| select.types.contains(&own))
            }
            _ => unreachable!("a member is an entity or a named type"),
        }
    }

    fn is_any_of(&self, entity: EntityId, candidates: &[EntityId]) -> bool {
        candidates.iter().any(|&candidate| self.schema.is_a(entity, candidate))
    }

    /// An entity that has left a listed supertype since an older release becomes a member itself.
    fn select_of(&self, choices: Choices) -> Select {
        let mut entities = Vec::from_iter(choices.listed);
        let mut accepted = Vec::from_iter(choices.accepted);
        accepted.sort_by_key(|&id| self.schema[id].ancestry.len());
        for id in accepted {
            if !self.is_any_of(id, &entities) {
                entities.push(id);
            }
        }
        entities.sort_unstable();
        let types = Vec::from_iter(choices.types);
        let members =
            entities.iter().map(|&id| Type::Entity(id)).chain(types.iter().map(|&id| Type::Named(id)));
        Select { members: members.collect(), entities, types, nested: Vec::from_iter(choices.nested) }
    }
}
