//! Ties sets to what has them, and gives an object a set of its own in place of one that it shares.

use ifc_runtime::__toolkit as rt;
use ifc_runtime::{Instance, InstanceId, Result, Store, Value};

use super::{create_link, create_rooted, ids, leave, stored};
use crate::access::{has, is, is_any, len, many};
use crate::properties::DEFINITION;

/// The relationships that say something about a set itself, by entity and attribute. They hold for its copy too.
const ABOUT_A_SET: [(&str, &str); 2] =
    [("IfcRelDefinesByTemplate", "RelatedPropertySets"), ("IfcRelAssociates", "RelatedObjects")];

/// Makes a set with one member, for an object, a type, a material or a profile.
pub fn create(store: &mut Store, holder: InstanceId, name: &str, member: InstanceId) -> Result<()> {
    let instance = store.instance(holder)?;
    let is_quantity = is(store.instance(member)?, "IfcPhysicalQuantity");
    let is_ifc2x3 = store.schema().entity("IfcExtendedProperties").is_none();
    let values = |members| vec![("Name", Value::from(name)), (members, vec![member].into())];
    if is(instance, "IfcObjectDefinition") {
        let (entity, members) = if is_quantity {
            ("IfcElementQuantity", "Quantities")
        } else {
            ("IfcPropertySet", "HasProperties")
        };
        let set = create_rooted(store, entity, Some(holder), values(members))?;
        return attach(store, holder, set);
    }
    let (entity, members, subject) = if is_quantity {
        return Err(rt::wrong_entity(instance, "IfcObjectDefinition"));
    } else if is_ifc2x3 && is(instance, "IfcMaterial") {
        ("IfcExtendedMaterialProperties", "ExtendedProperties", "Material")
    } else if is(instance, "IfcMaterialDefinition") {
        ("IfcMaterialProperties", "Properties", "Material")
    } else if !is_ifc2x3 && is(instance, "IfcProfileDef") {
        ("IfcProfileProperties", "Properties", "ProfileDefinition")
    } else {
        return Err(rt::wrong_entity(instance, "IfcObjectDefinition"));
    };
    store.create(entity, values(members).into_iter().chain([(subject, holder.into())])).map(drop)
}

fn attach(store: &mut Store, holder: InstanceId, set: InstanceId) -> Result<()> {
    if is(store.instance(holder)?, "IfcTypeObject") {
        return store.add_member(holder, "HasPropertySets", set);
    }
    create_link(store, DEFINITION, holder, set).map(drop)
}

fn links_between<'m>(holder: Instance<'m>, set: Instance<'m>) -> Vec<Instance<'m>> {
    let mut links = DEFINITION.links_of(holder);
    links.retain(|&link| many(link, DEFINITION.relating).is_ok_and(|sets| sets.contains(&set)));
    links
}

/// Takes a set from an object or a type, and leaves it to any others.
pub fn detach(store: &mut Store, holder: InstanceId, set: InstanceId) -> Result<()> {
    if many(store.instance(holder)?, "HasPropertySets")?.contains(&store.instance(set)?) {
        store.remove_member(holder, "HasPropertySets", set)?;
    }
    for link in ids(links_between(store.instance(holder)?, store.instance(set)?)) {
        // One relationship can bring several sets, and the holder keeps the others.
        let brought = ids(many(store.instance(link)?, DEFINITION.relating)?);
        leave(store, DEFINITION, link, holder)?;
        for other in brought.into_iter().filter(|&other| other != set) {
            attach(store, holder, other)?;
        }
    }
    Ok(())
}

fn is_shared(holder: Instance<'_>, set: Instance<'_>) -> bool {
    let own_links = links_between(holder, set);
    let is_for_others = |link: &Instance<'_>| !own_links.contains(link) || len(*link, DEFINITION.related) > 1;
    let types = rt::used_in(set, "IfcTypeObject", "HasPropertySets");
    types.iter().any(|&type_object| type_object != holder)
        || DEFINITION.links_from(set).iter().any(is_for_others)
}

/// The set, or if others have it too, a copy that the holder has in its place. The two share their members.
pub fn unshared(store: &mut Store, holder: InstanceId, set: InstanceId) -> Result<InstanceId> {
    let original = store.instance(set)?;
    if !is_shared(store.instance(holder)?, original) {
        return Ok(set);
    }
    let entity = original.entity_name().to_owned();
    let mut values: Vec<_> = original.attributes().map(|(slot, value)| (slot.name(), value)).collect();
    values.retain(|(name, value)| *name != "GlobalId" && !value.is_unset());
    let remarks =
        ABOUT_A_SET.map(|(entity, attribute)| (ids(rt::used_in(original, entity, attribute)), attribute));
    let copy = create_rooted(store, &entity, Some(set), values)?;
    for (links, attribute) in remarks {
        links.into_iter().try_for_each(|link| store.add_member(link, attribute, copy))?;
    }
    detach(store, holder, set)?;
    attach(store, holder, copy)?;
    Ok(copy)
}

/// Whether another set, or a complex member, has the member too.
pub fn has_other_holder(member: Instance<'_>, set: InstanceId) -> bool {
    let holds = |referrer: Instance<'_>| {
        is_any(referrer, &crate::properties::SET_ENTITIES)
            || is_any(referrer, &["IfcProperty", "IfcPhysicalQuantity"])
    };
    rt::references_to(member).any(|reference| reference.source.id() != set && holds(reference.source))
}

/// What a new member takes over from the one that it replaces.
pub fn description_of(member: Instance<'_>) -> Option<(&'static str, Value)> {
    let attribute = ["Description", "Specification"].into_iter().find(|attribute| has(member, attribute))?;
    Some((attribute, stored(member, attribute)))
}
