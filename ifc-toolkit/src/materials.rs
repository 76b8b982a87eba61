//! Materials, and the sets of layers, profiles and constituents that hold them.

use ifc_runtime::{Instance, Result};

use crate::access::{Relation, distinct, has, is, many, number, one, text};
use crate::structure::TYPING;

pub const MATERIAL: Relation =
    Relation::new("IfcRelAssociatesMaterial", "RelatingMaterial", "RelatedObjects", "HasAssociations");

/// The attributes by which a set lists its members, of which each entity has one.
const MEMBERS: [&str; 4] = ["MaterialLayers", "MaterialProfiles", "MaterialConstituents", "Materials"];

/// One layer of a wall, a slab or the like.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Layer<'m> {
    /// The IfcMaterialLayer.
    pub instance: Instance<'m>,
    /// Its IfcMaterial. An air gap may have none.
    pub material: Option<Instance<'m>>,
    /// The name of that material.
    pub material_name: Option<&'m str>,
    /// In the project's unit of length.
    pub thickness: f64,
}

pub fn material(object: Instance<'_>) -> Result<Option<Instance<'_>>> {
    if let Some(&own) = MATERIAL.all_relating(object)?.first() {
        return Ok(Some(own));
    }
    let Some(type_object) = TYPING.relating(object)? else { return Ok(None) };
    Ok(MATERIAL.all_relating(type_object)?.first().copied())
}

/// The layers, profiles, constituents or plain materials behind any usage and set.
fn members(object: Instance<'_>) -> Result<Vec<Instance<'_>>> {
    let Some(definition) = material(object)? else { return Ok(Vec::new()) };
    let mut sets = Vec::new();
    for attribute in ["ForLayerSet", "ForProfileSet", "ForProfileEndSet"] {
        sets.extend(one(definition, attribute)?);
    }
    if sets.is_empty() {
        sets.push(definition);
    }
    let mut members = Vec::new();
    for set in sets {
        match MEMBERS.iter().find(|attribute| has(set, attribute)) {
            Some(attribute) => members.extend(many(set, attribute)?),
            None => members.push(set),
        }
    }
    Ok(members)
}

pub fn materials(object: Instance<'_>) -> Result<Vec<Instance<'_>>> {
    let mut materials = Vec::new();
    for member in members(object)? {
        if is(member, "IfcMaterial") {
            materials.push(member);
        } else {
            materials.extend(one(member, "Material")?);
        }
    }
    Ok(distinct(materials))
}

pub fn layers(object: Instance<'_>) -> Result<Vec<Layer<'_>>> {
    let mut layers = Vec::new();
    for instance in members(object)?.into_iter().filter(|&member| is(member, "IfcMaterialLayer")) {
        let material = one(instance, "Material")?;
        let material_name = material.map(|material| text(material, "Name")).transpose()?.flatten();
        let thickness = number(instance, "LayerThickness")?.expect("the attribute is mandatory");
        layers.push(Layer { instance, material, material_name, thickness });
    }
    Ok(layers)
}
