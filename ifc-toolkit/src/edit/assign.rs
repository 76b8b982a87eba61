//! Gives an object the one type, material, container or flow element that it can have.

use ifc_runtime::__toolkit as rt;
use ifc_runtime::{Error, InstanceId, Removal, Result, Store};

use super::{create_link, findings, ids, join, leave, refuse_findings};
use crate::access::{Relation, expect, is, is_any};
use crate::materials::MATERIAL;
use crate::structure::{AGGREGATION, CONTAINMENT, TYPING, ancestor, is_spatial, occurrence_entity};
use crate::systems::CONTROL;

pub fn assign_type(store: &mut Store, object: InstanceId, type_object: InstanceId) -> Result<()> {
    let occurrence = expect(store.instance(object)?, "IfcObject")?;
    let given = expect(store.instance(type_object)?, "IfcTypeObject")?;
    // IFC2X3 has few rules for this, and a model may have been compiled without any.
    let mut due = given.entities().iter().filter_map(|entity| occurrence_entity(store.schema(), entity));
    if let Some(due) = due.find(|due| !occurrence.is_a(due)) {
        return Err(rt::refused(
            occurrence,
            "",
            format!(
                "{} is a type for an {due}, and not for an {}",
                rt::brief(given),
                occurrence.entity_name()
            ),
        ));
    }
    store.transaction(|store| relate(store, TYPING, object, type_object))
}

pub fn assign_material(store: &mut Store, object: InstanceId, material: InstanceId) -> Result<()> {
    let mut usages = MATERIAL.all_relating(store.instance(object)?).unwrap_or_default();
    // A material is worth keeping for later. How a set lay in this one object is not.
    usages.retain(|&old| is_any(old, &["IfcMaterialLayerSetUsage", "IfcMaterialUsageDefinition"]));
    let usages = ids(usages);
    store.transaction(|store| {
        relate(store, MATERIAL, object, material)?;
        for usage in usages {
            if store.instance(usage)?.referrers().len() == 0 {
                store.remove(usage, Removal::Refuse)?;
            }
        }
        Ok(())
    })
}

pub fn assign_container(store: &mut Store, product: InstanceId, container: InstanceId) -> Result<()> {
    let inner = expect(store.instance(product)?, "IfcProduct")?;
    let outer = store.instance(container)?;
    let can_hold_it = is_spatial(outer) || (is_spatial(inner) && is(outer, "IfcProject"));
    if !can_hold_it {
        return Err(rt::wrong_entity(outer, "IfcSpatialElement"));
    }
    if inner == outer || ancestor(outer, |above| above == inner)?.is_some() {
        return Err(rt::refused(
            inner,
            "",
            format!("it cannot lie in {}, which lies in it", rt::brief(outer)),
        ));
    }
    if !is_spatial(inner) {
        return store.transaction(|store| relate(store, CONTAINMENT, product, container));
    }
    // A spatial zone may have been contained, and must not lie in two places.
    let containments = ids(CONTAINMENT.links_of(inner));
    store.transaction(|store| {
        for link in containments {
            leave(store, CONTAINMENT, link, product)?;
        }
        relate(store, AGGREGATION, product, container)
    })
}

pub fn connect_control(store: &mut Store, control: InstanceId, flow_element: InstanceId) -> Result<()> {
    expect(store.instance(control)?, "IfcDistributionControlElement")?;
    expect(store.instance(flow_element)?, "IfcDistributionFlowElement")?;
    store.transaction(|store| relate(store, CONTROL, control, flow_element))
}

/// Makes `relating` the only one that `related` has.
fn relate(store: &mut Store, relation: Relation, related: InstanceId, relating: InstanceId) -> Result<()> {
    let object = store.instance(related)?;
    if relation.relating(object).is_ok_and(|old| old.map(|old| old.id()) == Some(relating)) {
        return Ok(());
    }
    let before = findings(object);
    for link in ids(relation.links_of(object)) {
        leave(store, relation, link, related)?;
    }
    try_link(store, relation, related, relating)?;
    join(store, relation, related, relating)?;
    let object = store.instance(related)?;
    refuse_findings(object, object, &before)
}

/// Checks the rules of a relationship of just these two, and takes it back. Checking the one that is joined
/// would cost as much as it has members.
fn try_link(store: &mut Store, relation: Relation, related: InstanceId, relating: InstanceId) -> Result<()> {
    struct Undo(Result<()>);

    impl From<Error> for Undo {
        fn from(error: Error) -> Self {
            Self(Err(error))
        }
    }

    let trial = store.try_transaction(|store| {
        let link = create_link(store, relation, related, relating)?;
        Err(Undo(refuse_findings(store.instance(related)?, store.instance(link)?, &[])))
    });
    trial.or_else(|Undo(verdict)| verdict)
}
