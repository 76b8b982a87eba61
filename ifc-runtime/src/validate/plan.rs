//! What there is to check in an instance, worked out once for each shape.

use std::sync::OnceLock;

use crate::reflect::{Bound, Definition, Entity, Inverse, Shape, Type};
use crate::rules::{Formula, Rules};
use crate::{Instance, Store};

pub(super) struct Plan {
    /// The slots whose values have something to meet beyond their types.
    pub slots: Vec<SlotPlan>,
    /// The inverses that have a bound.
    pub inverses: Vec<InversePlan>,
    /// The conditions of the WHERE clauses, each with its entity.
    pub conditions: Vec<(&'static Entity, &'static Formula)>,
}

pub(super) struct SlotPlan {
    pub position: usize,
    /// Those of its declared and redeclared types that are constrained.
    pub types: Vec<Type>,
    /// IFC states a GlobalId's width in EXPRESS, and its alphabet only in prose.
    pub is_ifc_global_id: bool,
}

pub(super) struct InversePlan {
    pub inverse: &'static Inverse,
    /// Its bounds, unless one is computed for each instance.
    pub fixed_bounds: Option<(usize, Option<usize>)>,
}

/// Whether a value of the type has nothing to check beyond its type.
#[inline]
pub(super) fn is_unconstrained(mut ty: Type) -> bool {
    while let Type::Named(named) = ty {
        match named.definition() {
            _ if !named.where_rules().is_empty() => return false,
            Definition::Defined(inner) => ty = inner,
            Definition::Enumeration(_) => return true,
            Definition::Select(_) => return false,
        }
    }
    !matches!(ty, Type::Aggregate(_) | Type::Generic | Type::String(Some(_)) | Type::Binary(Some(_)))
}

impl SlotPlan {
    fn of(shape: &Shape, position: usize) -> Option<Self> {
        let slot = &shape.slots[position];
        let types: Vec<_> = slot.types().filter(|&ty| !is_unconstrained(ty)).collect();
        let is_ifc_global_id = shape.guid_slot == Some(position)
            && matches!(slot.declared, Type::Named(ty) if ty.name().eq_ignore_ascii_case("IfcGloballyUniqueId"));
        let has_checks = slot.derived.is_none() && (is_ifc_global_id || !types.is_empty());
        has_checks.then_some(Self { position, types, is_ifc_global_id })
    }
}

impl InversePlan {
    fn of(inverse: &'static Inverse) -> Option<Self> {
        const ANY_NUMBER: (usize, Option<usize>) = (0, None);
        let is_computed = |bound| matches!(bound, Bound::Computed(_));
        let aggregate = inverse.ty().aggregate();
        if aggregate.is_some_and(|it| is_computed(it.lower()) || is_computed(it.upper())) {
            return Some(Self { inverse, fixed_bounds: None });
        }
        let bounds = inverse.bounds();
        (bounds != ANY_NUMBER).then_some(Self { inverse, fixed_bounds: Some(bounds) })
    }
}

impl Plan {
    pub fn of(shape: &Shape, rules: Option<&'static Rules>) -> Self {
        let mut conditions = Vec::new();
        for &entity in &shape.ancestry {
            if let Some(own) = rules.and_then(|rules| rules.of_entity(entity)) {
                conditions.extend(own.conditions.iter().map(|condition| (entity, condition)));
            }
        }
        Self {
            slots: (0..shape.slots.len()).filter_map(|position| SlotPlan::of(shape, position)).collect(),
            inverses: shape.inverses.iter().copied().filter_map(InversePlan::of).collect(),
            conditions,
        }
    }
}

/// The plans of a model's shapes, each made when it is first needed.
pub(super) struct Plans(Vec<OnceLock<Box<Plan>>>);

impl Plans {
    pub fn for_shapes_of(store: &Store) -> Self {
        Self((0..store.shape_count()).map(|_| OnceLock::new()).collect())
    }

    /// The instance must be the model's own, and not computed.
    #[inline]
    pub fn of(&self, instance: Instance<'_>) -> &Plan {
        let make = || Box::new(Plan::of(instance.shape(), instance.store().schema().rules()));
        self.0[instance.shape_id()].get_or_init(make)
    }
}
