//! Creates an object of one kind, in the way of the model's release.

use ifc_runtime::reflect::Entity;
use ifc_runtime::{InstanceId, Result, Store, Value};

use super::{create_rooted, join, refuse_findings};
use crate::access::{item, text};
use crate::kinds::type_entity;
use crate::structure::{TYPING, occurrence_entity};

const NOT_DEFINED: &str = "NOTDEFINED";

pub fn create_object(store: &mut Store, kind: &str, values: Vec<(&str, Value)>) -> Result<InstanceId> {
    let schema = store.schema();
    let type_entity = type_entity(schema, kind).filter(|_| schema.entity(kind).is_none());
    let general = type_entity.and_then(|entity| occurrence_entity(schema, entity));
    store.transaction(|store| {
        let object = create_rooted(store, general.map_or(kind, |entity| entity.name()), None, values)?;
        if let Some(type_entity) = type_entity {
            let type_object = bare_type(store, type_entity, object)?;
            join(store, TYPING, object, type_object)?;
        }
        let instance = store.instance(object)?;
        refuse_findings(instance, instance, &[])?;
        Ok(object)
    })
}

/// A type that says nothing but the kind, and is named after its entity. Objects of one kind share it.
fn bare_type(store: &mut Store, entity: &'static Entity, near: InstanceId) -> Result<InstanceId> {
    for candidate in store.instances_of(entity) {
        let is_named = text(candidate, "Name").is_ok_and(|name| name == Some(entity.name()));
        if is_named && item(candidate, "PredefinedType")?.is_none_or(|item| item == NOT_DEFINED) {
            return Ok(candidate.id());
        }
    }
    let mut values = vec![("Name", Value::from(entity.name()))];
    if entity.slots().iter().any(|slot| slot.name() == "PredefinedType") {
        values.push(("PredefinedType", Value::Item(NOT_DEFINED.to_owned())));
    }
    create_rooted(store, entity.name(), Some(near), values)
}
