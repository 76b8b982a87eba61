//! Works out what an entity has once inheritance and redeclarations are applied.
//!
//! The diff (`diff/flat.rs`) and the runtime (`store/shape.rs`) follow the same rules without an IR:
//! redeclarations apply in the order of the record; the last name that is not the first
//! declaration's holds; of two branches' types the narrower holds; and what one branch makes
//! mandatory or derived stays so. A test in `tests/language` compares the three.

use std::collections::HashSet;
use std::hash::Hash;

use super::Lowerer;
use crate::ir::{AttributeId, Definition, DerivedId, EntityId, InverseId, Member, Slot, Type};

impl Lowerer<'_> {
    pub(super) fn flatten(&mut self, id: EntityId) {
        let schema = &self.schema;
        let mut slots = Vec::new();
        let mut derived = Vec::new();
        let mut inverses = Vec::new();
        for &entity in &schema[id].ancestry {
            slots.extend(schema[entity].attributes.iter().enumerate().map(|(index, attribute)| Slot {
                attribute: AttributeId { entity, index },
                name: attribute.name.clone(),
                ty: attribute.ty.clone(),
                optional: attribute.optional,
                derived: None,
            }));
            derived.extend((0..schema[entity].derived.len()).map(|index| DerivedId { entity, index }));
            inverses.extend((0..schema[entity].inverses.len()).map(|index| InverseId { entity, index }));
        }
        self.apply_redeclarations(id, &mut slots);
        keep_last(&mut derived, |id| schema[id].redeclares.unwrap_or(Member::Derived(id)));
        keep_last(&mut inverses, |id| schema[id].redeclares.unwrap_or(id));
        let entity = &mut self.schema.entities[id.0];
        (entity.slots, entity.all_derived, entity.all_inverses) = (slots, derived, inverses);
    }

    fn apply_redeclarations(&self, id: EntityId, slots: &mut [Slot]) {
        let schema = &self.schema;
        let mut typed_by = Vec::from_iter(slots.iter().map(|slot| slot.attribute.entity));
        for &entity in &schema[id].ancestry {
            let explicit =
                schema[entity].redeclarations.iter().map(|it| (it.of, &it.name, &it.ty, it.optional, None));
            let derived =
                schema[entity].derived.iter().enumerate().filter_map(|(index, it)| match it.redeclares {
                    Some(Member::Explicit(of)) => {
                        Some((of, &it.name, &it.ty, true, Some(DerivedId { entity, index })))
                    }
                    _ => None,
                });
            for (of, name, ty, optional, derived) in explicit.chain(derived) {
                let Some(at) = schema.slot_position(id, of) else { continue };
                let slot = &mut slots[at];
                // Where two branches of a diamond both redeclare it, the narrower type holds.
                if schema.is_a(entity, typed_by[at]) || !self.narrows(&slot.ty, ty) {
                    (slot.ty, typed_by[at]) = (ty.clone(), entity);
                }
                if *name != schema[of].name {
                    slot.name.clone_from(name);
                }
                slot.optional &= optional;
                slot.derived = derived.or(slot.derived);
            }
        }
    }

    /// Whether values of `new` can stand where `old` is due. Bounds and widths are left to validation.
    pub(super) fn narrows(&self, new: &Type, old: &Type) -> bool {
        let schema = &self.schema;
        let new_base = schema.underlying(new);
        let old_base = schema.underlying(old);
        if new_base == old_base || *new_base == Type::Generic || *old_base == Type::Generic {
            return true;
        }
        let takes = |entity: EntityId| match (old_base, schema.select_behind(old)) {
            (Type::Entity(supertype), _) => schema.is_a(entity, *supertype),
            (_, Some(select)) => {
                schema[entity].ancestry.iter().any(|id| select.entities.binary_search(id).is_ok())
            }
            _ => false,
        };
        match (new_base, old_base) {
            (Type::Entity(entity), _) => takes(*entity),
            // Published schemas narrow to selects with members that the old type rules out.
            _ if schema.select_behind(new).is_some() => {
                schema.select_behind(old).is_some() || schema.referable_entities(new).into_iter().any(takes)
            }
            _ if schema.select_behind(old).is_some() => true,
            (Type::Named(new), Type::Named(old)) => {
                match (&schema[*new].definition, &schema[*old].definition) {
                    (Definition::Enumeration(new), Definition::Enumeration(old)) => {
                        let old = HashSet::<&String>::from_iter(old);
                        new.iter().all(|item| old.contains(item))
                    }
                    _ => false,
                }
            }
            (Type::Aggregate(new), Type::Aggregate(old)) => self.narrows(&new.element, &old.element),
            (Type::Integer, Type::Real | Type::Number)
            | (Type::Real, Type::Number)
            | (Type::Boolean, Type::Logical)
            | (Type::String(_), Type::String(_))
            | (Type::Binary(_), Type::Binary(_)) => true,
            _ => false,
        }
    }
}

/// Keeps, of those with the same first declaration, the last.
fn keep_last<T: Copy, K: Eq + Hash>(ids: &mut Vec<T>, first_declaration: impl Fn(T) -> K) {
    let mut seen = HashSet::new();
    ids.reverse();
    ids.retain(|&id| seen.insert(first_declaration(id)));
    ids.reverse();
}
