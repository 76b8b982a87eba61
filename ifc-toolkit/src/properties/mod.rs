//! Properties and quantities: their keys and values, and how they are found.

mod key;
mod property;
mod read;
mod value;

use ifc_runtime::{Instance, Result};
pub(crate) use key::Names;
pub use key::{Key, PropertyKey, ValueFor};
pub use property::Property;
pub(crate) use read::{kind_of, quantity_slot, value_of};
use rustc_hash::FxHashSet;
pub use value::PropertyValue;

use crate::access::{Relation, all, distinct, has, is, is_any, many, one, text};
use crate::structure::TYPING;

pub(crate) const DEFINITION: Relation =
    Relation::new("IfcRelDefinesByProperties", "RelatingPropertyDefinition", "RelatedObjects", "IsDefinedBy");

/// The sets whose members are properties or quantities. The last is IFC2X3's form of the one before.
pub(crate) const SET_ENTITIES: [&str; 4] =
    ["IfcPropertySet", "IfcElementQuantity", "IfcExtendedProperties", "IfcExtendedMaterialProperties"];

/// The attributes that hold the members of a set or of a complex member, of which each entity has one.
const MEMBER_ATTRIBUTES: [&str; 5] =
    ["HasProperties", "Quantities", "Properties", "ExtendedProperties", "HasQuantities"];

/// The sets that refer to what they describe, by entity and attribute.
const RESOURCE_SETS: [(&str, &str); 2] =
    [("IfcMaterialProperties", "Material"), ("IfcProfileProperties", "ProfileDefinition")];

pub(crate) fn member_attribute(set: Instance<'_>) -> Option<&'static str> {
    MEMBER_ATTRIBUTES.into_iter().find(|attribute| has(set, attribute))
}

pub(crate) fn members_of(set: Instance<'_>) -> Result<Vec<Instance<'_>>> {
    member_attribute(set).map_or(Ok(Vec::new()), |attribute| many(set, attribute))
}

/// The sets of any kind that an instance has itself.
pub(crate) fn own_sets(instance: Instance<'_>) -> Result<Vec<Instance<'_>>> {
    if is(instance, "IfcObjectDefinition") {
        let mut sets = many(instance, "HasPropertySets")?;
        sets.extend(DEFINITION.all_relating(instance)?);
        return Ok(distinct(sets));
    }
    let sets =
        RESOURCE_SETS.map(|(entity, attribute)| ifc_runtime::__toolkit::used_in(instance, entity, attribute));
    Ok(sets.concat())
}

/// The objects, types, materials or profiles that have a set.
pub(crate) fn holders_of(set: Instance<'_>) -> Result<Vec<Instance<'_>>> {
    let mut holders = Vec::new();
    // They are read as they are stored, since IFC2X3 files often have a type here, against the schema.
    for link in DEFINITION.links_from(set) {
        holders.extend(link.references().filter(|&target| is(target, "IfcObjectDefinition")));
    }
    holders.extend(ifc_runtime::__toolkit::used_in(set, "IfcTypeObject", "HasPropertySets"));
    for (_, attribute) in RESOURCE_SETS {
        holders.extend(one(set, attribute)?);
    }
    Ok(distinct(holders))
}

/// The properties that an object has in place of a shared set's. Only IFC2X3 has them.
pub(crate) fn overrides<'m>(object: Instance<'m>, set: Instance<'m>) -> Result<Vec<Instance<'m>>> {
    const OVERRIDING: &str = "IfcRelOverridesProperties";
    let mut properties = Vec::new();
    // They are few, so this costs less than a look at the relationships of each object.
    if all(object.store(), OVERRIDING).next().is_none() {
        return Ok(properties);
    }
    for link in ifc_runtime::__toolkit::used_in(object, OVERRIDING, DEFINITION.related) {
        if one(link, DEFINITION.relating)? == Some(set) {
            properties.extend(many(link, "OverridingProperties")?);
        }
    }
    Ok(properties)
}

/// The members of an instance's own sets, of those whose name is wanted.
fn own_properties<'m>(instance: Instance<'m>, is_wanted: &dyn Fn(&str) -> bool) -> Result<Vec<Property<'m>>> {
    let mut properties = Vec::new();
    for set in own_sets(instance)?.into_iter().filter(|&set| is_any(set, &SET_ENTITIES)) {
        let set_name = text(set, "Name")?.unwrap_or_default();
        if !is_wanted(set_name) {
            continue;
        }
        let overrides = overrides(instance, set)?;
        for member in members_of(set)? {
            let name = text(member, "Name")?.unwrap_or_default();
            let is_namesake = |other: &Instance<'_>| text(*other, "Name").is_ok_and(|it| it == Some(name));
            let instance = overrides.iter().copied().find(is_namesake).unwrap_or(member);
            properties.push(Property { instance, name, set, set_name, is_inherited: false });
        }
    }
    Ok(properties)
}

fn inherited(property: Property<'_>) -> Property<'_> {
    Property { is_inherited: true, ..property }
}

pub(crate) fn all_of(instance: Instance<'_>) -> Result<Vec<Property<'_>>> {
    let mut properties = own_properties(instance, &|_| true)?;
    let Some(type_object) = TYPING.relating(instance)? else { return Ok(properties) };
    let mut of_type = own_properties(type_object, &|_| true)?;
    if !of_type.is_empty() {
        let own: FxHashSet<_> = properties.iter().map(|it| (it.set_name, it.name)).collect();
        of_type.retain(|it| !own.contains(&(it.set_name, it.name)));
    }
    properties.extend(of_type.into_iter().map(inherited));
    Ok(properties)
}

pub(crate) fn find<'m>(instance: Instance<'m>, names: Names<'_>) -> Result<Option<Property<'m>>> {
    let find_in = |holder| {
        let properties = own_properties(holder, &|set| set == names.set)?;
        Ok(properties.into_iter().find(|property| property.name == names.member))
    };
    if let Some(own) = find_in(instance)? {
        return Ok(Some(own));
    }
    let Some(type_object) = TYPING.relating(instance)? else { return Ok(None) };
    find_in(type_object).map(|found| found.map(inherited))
}
