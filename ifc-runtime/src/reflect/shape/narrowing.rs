//! Decides which of two redeclared types is the narrower, as the generator does for typed views.

use rustc_hash::FxHashSet;

use super::ancestry_of;
use crate::reflect::{Definition, Entity, Type};

/// As [`Entity::is_a`], which needs the entity's shape and so cannot be used to make one.
pub(super) fn is_a(entity: &'static Entity, supertype: &Entity) -> bool {
    ancestry_of([entity]).contains(&supertype)
}

/// Whether values of `new` can stand where `old` is due, whatever their bounds and widths.
pub(super) fn narrows(new: Type, old: Type) -> bool {
    let takes = |entity| match (old.underlying(), old.select()) {
        (Type::Entity(supertype), _) => is_a(entity, supertype),
        (_, Some(select)) => ancestry_of([entity]).iter().any(|it| select.entities().contains(it)),
        _ => false,
    };
    match (new.underlying(), old.underlying()) {
        (new, old) if new == old => true,
        (Type::Generic, _) | (_, Type::Generic) => true,
        (Type::Entity(entity), _) => takes(entity),
        _ if old.select().is_some() => true,
        _ if new.select().is_some() => referable_entities(new).into_iter().any(takes),
        (Type::Named(new), Type::Named(old)) => match (new.definition(), old.definition()) {
            (Definition::Enumeration(new), Definition::Enumeration(old)) => {
                new.iter().all(|item| old.contains(item))
            }
            _ => false,
        },
        (Type::Aggregate(new), Type::Aggregate(old)) => narrows(new.element(), old.element()),
        (Type::Integer, Type::Real | Type::Number)
        | (Type::Real, Type::Number)
        | (Type::Boolean, Type::Logical)
        | (Type::String(_), Type::String(_))
        | (Type::Binary(_), Type::Binary(_)) => true,
        _ => false,
    }
}

/// The entities that a value can refer to, through selects and aggregates.
fn referable_entities(ty: Type) -> Vec<&'static Entity> {
    let mut entities = Vec::new();
    let mut seen = FxHashSet::default();
    let mut pending = vec![ty];
    while let Some(ty) = pending.pop() {
        match ty.underlying() {
            Type::Entity(entity) => entities.push(entity),
            Type::Aggregate(aggregate) => pending.push(aggregate.element()),
            Type::Named(named) if seen.insert(named.name()) => {
                pending.extend(ty.select().iter().flat_map(|select| select.members()));
            }
            _ => {}
        }
    }
    entities
}
