//! Objects of one kind, such as valves. IFC2X3 has no entity for many kinds: a valve there is an IfcFlowController
//! whose type is an IfcValveType.

use ifc_runtime::reflect::{Entity, Schema};
use ifc_runtime::{Instance, Result, Store};

use crate::structure::{TYPING, occurrence_entity};

/// The entity of the types for a kind: IfcValveType for `IfcValve`.
pub fn type_entity(schema: &Schema, kind: &str) -> Option<&'static Entity> {
    let entity = schema.entity(&format!("{kind}Type"))?;
    // An IfcRelDefinesByType is no type.
    entity.ancestry().iter().any(|it| it.name() == "IfcTypeObject").then_some(entity)
}

pub fn objects_of_kind<'m>(store: &'m Store, kind: &str) -> Result<Vec<Instance<'m>>> {
    let Some(type_entity) = type_entity(store.schema(), kind) else {
        return Ok(store.by_entity(kind)?.collect());
    };
    let own_entity = store.schema().entity(kind);
    let mut objects: Vec<_> = own_entity.into_iter().flat_map(|entity| store.instances_of(entity)).collect();
    // A wall that has a valve's type by mistake is still a wall.
    let general = own_entity.or_else(|| occurrence_entity(store.schema(), type_entity));
    let is_general = |object: &Instance<'_>| {
        general.is_some_and(|general| object.entities().iter().all(|own| general.ancestry().contains(own)))
    };
    for type_object in store.instances_of(type_entity) {
        objects.extend(TYPING.all_related(type_object)?.into_iter().filter(is_general));
    }
    objects.sort_unstable_by_key(|object| object.id());
    objects.dedup();
    Ok(objects)
}
