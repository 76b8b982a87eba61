//! Every inverse of every release is linked and unlinked, by what the reflection tables say.

use ifc_schema_generated::reflect::{Entity, Inverse, Schema, Slot, Type};
use ifc_schema_generated::{AnyModel, InstanceId, Removal, Result, SCHEMAS, Value};

use crate::support::*;

/// More than any aggregate of references needs to meet its lower bounds, twice over.
const TARGETS: u64 = 8;

/// A value of this type whose references are all taken from `targets`, if it can hold that entity.
fn holding(
    ty: Type,
    entity: &'static Entity,
    targets: &mut dyn Iterator<Item = InstanceId>,
) -> Option<Value> {
    if let Some(aggregate) = ty.aggregate() {
        let members =
            (0..aggregate.size_bounds().0.max(1)).map(|_| holding(aggregate.element(), entity, targets));
        return members.collect::<Option<_>>().map(Value::List);
    }
    match (ty.underlying(), ty.select()) {
        (Type::Entity(due), _) if entity.is_a(due) => targets.next().map(Value::Ref),
        (_, Some(select)) if select.entities().iter().any(|due| entity.is_a(due)) => {
            targets.next().map(Value::Ref)
        }
        (_, Some(select)) => select.types().iter().find_map(|&named| {
            Some(Value::typed(named.name(), holding(Type::Named(named), entity, targets)?))
        }),
        _ => None,
    }
}

fn forward_slot(source: &'static Entity, inverse: &Inverse) -> Option<&'static Slot> {
    source.slots().iter().find(|slot| slot.attribute() == inverse.forward() && slot.derived_by().is_none())
}

fn concrete(schema: &Schema, entity: &'static Entity) -> Vec<&'static Entity> {
    schema.entities().iter().copied().filter(|it| !it.is_abstract() && it.is_a(entity)).collect()
}

/// Targets from `#1` on, and then the source, all with every attribute unset.
fn blanks(schema: &Schema, target: &'static Entity, source: &'static Entity) -> Result<AnyModel> {
    let record = |number| {
        let entity = if number <= TARGETS { target } else { source };
        format!("#{number}={entity}({});\n", vec!["$"; entity.slots().len()].join(","))
    };
    AnyModel::from_bytes(file_of(schema.name(), &(1..=TARGETS + 1).map(record).collect::<String>()))
}

/// Returns whether the source's attribute can hold the target at all.
fn link_and_unlink(
    schema: &Schema,
    declared: &Inverse,
    target: &'static Entity,
    source: &'static Entity,
) -> Result<bool> {
    let Some(slot) = forward_slot(source, declared) else { return Ok(false) };
    let mut model = blanks(schema, target, source)?;
    let mut targets = (1..=TARGETS).map(|number| id(&model, number)).collect::<Vec<_>>().into_iter();
    let Some(first) = holding(slot.ty(), target, &mut targets) else { return Ok(false) };
    let second = holding(slot.ty(), target, &mut targets).unwrap();
    let assert_linked = |model: &AnyModel, linked: &[u64]| {
        for number in 1..=TARGETS {
            let expected = Vec::from_iter(linked.contains(&number).then_some(TARGETS + 1));
            assert_eq!(
                inverse(model, number, declared.name()),
                expected,
                "{schema}: {target}.{declared} from {source}"
            );
        }
    };

    let referrer = id(&model, TARGETS + 1);
    for value in [first, second] {
        let linked = numbers(references_in(&value).into_iter().map(|it| model.instance(it).unwrap()));
        model.set(referrer, slot.name(), value)?;
        assert_linked(&model, &linked);
        assert_linked(&AnyModel::from_bytes(written(&model))?, &linked);
    }
    assert_indexes_match_a_scan(&model);
    model.remove(referrer, Removal::Refuse)?;
    assert_linked(&model, &[]);
    Ok(true)
}

fn inverses(schema: &Schema) -> impl Iterator<Item = &'static Inverse> {
    schema.entities().iter().flat_map(|entity| entity.own_inverses())
}

/// Tries pairs until one links, and returns whether any did.
fn link_first_of<'a>(
    schema: &Schema,
    inverse: &Inverse,
    targets: impl Iterator<Item = &'a &'static Entity>,
    sources: impl Iterator<Item = &'a &'static Entity> + Clone,
) -> bool {
    let mut pairs = targets.flat_map(|target| sources.clone().map(move |source| (target, source)));
    pairs.any(|(target, source)| link_and_unlink(schema, inverse, target, source).unwrap())
}

#[test]
fn every_inverse_follows_its_forward_attribute() {
    assert_eq!(SCHEMAS.len(), 4);
    let mut unlinked = Vec::new();
    for schema in SCHEMAS {
        assert!(inverses(schema).count() > 0);
        for inverse in inverses(schema) {
            let targets = concrete(schema, inverse.declared_by());
            let sources = concrete(schema, inverse.source());
            if !link_first_of(schema, inverse, targets.iter(), sources.iter())
                || !link_first_of(schema, inverse, targets.iter().rev(), sources.iter().rev())
            {
                unlinked.push(format!("{schema}: {}.{inverse}", inverse.declared_by()));
            }
        }
    }
    assert_eq!(unlinked, [""; 0]);
}
