//! Seeded models with an instance of every entity of a release survive saving, value for value.

use fastrand::Rng;
use ifc_schema_generated::reflect::{Definition, Entity, Schema, Type};
use ifc_schema_generated::{AnyModel, Error, Logical, ReadOptions, SCHEMAS, Store, Value};

use crate::support::*;

/// A value of this type, unless the model lacks an instance that it needs.
fn any_value(rng: &mut Rng, model: &Store, ty: Type) -> Option<Value> {
    Some(match ty.underlying() {
        Type::Integer => (rng.i64(..) >> rng.u8(..64)).into(),
        Type::Real | Type::Number => (f64::from(rng.i32(..)) * 10_f64.powi(rng.i32(-30..30))).into(),
        Type::Boolean => rng.bool().into(),
        Type::Logical => rng.choice([Logical::False, Logical::Unknown, Logical::True])?.into(),
        Type::String(_) => (0..rng.usize(..6)).map(|_| rng.char(..'\u{180}')).collect::<String>().into(),
        Type::Binary(_) => Value::Binary(format!("0{:X}", rng.u32(..))),
        Type::Entity(entity) => {
            rng.choice(model.instances_of(entity).take(20).collect::<Vec<_>>())?.id().into()
        }
        Type::Aggregate(aggregate) => {
            let (lower, upper) = aggregate.size_bounds();
            let members = 0..rng.usize(lower..=upper.unwrap_or(lower + 1).min(lower + 3));
            Value::List(members.map(|_| any_value(rng, model, aggregate.element())).collect::<Option<_>>()?)
        }
        Type::Named(named) => match named.definition() {
            Definition::Enumeration(items) => Value::Item(rng.choice(items)?.to_ascii_uppercase()),
            Definition::Select(select) => match *rng.choice(select.members())? {
                member @ Type::Named(named) if member.select().is_none() => {
                    Value::typed(named.name(), any_value(rng, model, member)?)
                }
                member => any_value(rng, model, member)?,
            },
            other => panic!("{other:?} is no underlying type"),
        },
        other => panic!("IFC has no {other}"),
    })
}

/// Tries to insert an instance, and returns the values that it was given.
fn insert(rng: &mut Rng, model: &mut Store, entity: &'static Entity) -> Option<Vec<Value>> {
    let values = entity.slots().iter().map(|slot| match slot.derived_by() {
        Some(_) => Some(Value::Derived),
        None if slot.is_optional() => {
            Some(any_value(rng, model, slot.ty()).filter(|_| rng.u8(..4) > 0).into())
        }
        None => any_value(rng, model, slot.ty()),
    });
    let values = values.collect::<Option<Vec<_>>>()?;
    match model.create(entity.name(), entity.slots().iter().map(|slot| slot.name()).zip(values.clone())) {
        Ok(_) => Some(values),
        Err(Error::Repeated { .. } | Error::InverseBounds { .. }) => None,
        Err(error) => panic!("{error}"),
    }
}

/// The value with each reference as the number of its instance, so that models can be compared.
fn portable(model: &Store, value: Value) -> Value {
    match value {
        Value::Ref(id) => Value::Dangling(model.instance(id).unwrap().number()),
        Value::List(members) => Value::List(members.into_iter().map(|it| portable(model, it)).collect()),
        Value::Typed(name, inner) => Value::typed(name, portable(model, *inner)),
        other => other,
    }
}

fn round_trip(schema: &'static Schema, rng: &mut Rng) {
    let mut model = Store::new(schema);
    let mut given = Vec::new();
    let concrete: Vec<_> = schema.entities().iter().copied().filter(|it| !it.is_abstract()).collect();
    let mut lacking = concrete.clone();
    // The first passes make several of each, for the sets that need distinct members.
    for pass in 0..100 {
        for entity in if pass < 4 { concrete.clone() } else { lacking.clone() } {
            if let Some(values) = insert(rng, &mut model, entity) {
                given.push(portable(&model, Value::List(values)));
                lacking.retain(|&other| other != entity);
            }
        }
    }
    assert!(lacking.is_empty(), "{schema}: no instance of {lacking:?}");

    let again: AnyModel = ReadOptions::new().strict(true).from_bytes(written(&model)).unwrap();
    assert_eq!(again.len(), given.len());
    for (instance, given) in again.instances().zip(given) {
        let values = instance.attributes().map(|(_, value)| value).collect();
        assert_eq!(portable(&again, Value::List(values)), given, "{instance}");
    }
    assert_indexes_match_a_scan(&model);
    assert_indexes_match_a_scan(&again);
}

#[test]
fn every_entity_of_every_release_survives_saving() {
    for (schema, seed) in SCHEMAS.iter().zip(0..) {
        round_trip(schema, &mut Rng::with_seed(seed));
    }
}
