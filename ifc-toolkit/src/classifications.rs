//! The entries of classification systems that an object or a material has.

use ifc_runtime::{Instance, Result};

use crate::access::{Relation, Trail, is, is_any, many, one, text};
use crate::structure::TYPING;

const SOURCES: [Relation; 3] = [
    Relation::new(
        "IfcRelAssociatesClassification",
        "RelatingClassification",
        "RelatedObjects",
        "HasAssociations",
    ),
    // Materials, since IFC4 and before it.
    Relation::new(
        "IfcExternalReferenceRelationship",
        "RelatingReference",
        "RelatedResourceObjects",
        "HasExternalReferences",
    ),
    Relation::new(
        "IfcMaterialClassificationRelationship",
        "MaterialClassifications",
        "ClassifiedMaterial",
        "ClassifiedAs",
    ),
];

/// An entry of a classification system, such as Uniclass.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Classification<'m> {
    /// The IfcClassificationReference; or a whole IfcClassification; or in IFC2X3 a facet of a notation.
    pub instance: Instance<'m>,
    /// The name of the system.
    pub system: Option<&'m str>,
    /// The entry's code in it.
    pub code: Option<&'m str>,
    /// The entry's name.
    pub name: Option<&'m str>,
}

pub fn classifications(object: Instance<'_>) -> Result<Vec<Classification<'_>>> {
    let mut entries = own(object)?;
    let Some(type_object) = TYPING.relating(object)? else { return Ok(entries) };
    let mut inherited = own(type_object)?;
    inherited.retain(|entry| {
        let overrides = |own: &Classification<'_>| {
            own.instance == entry.instance || (own.system.is_some() && own.system == entry.system)
        };
        !entries.iter().any(overrides)
    });
    entries.extend(inherited);
    Ok(entries)
}

fn own(object: Instance<'_>) -> Result<Vec<Classification<'_>>> {
    let mut entries = Vec::new();
    for source in SOURCES {
        for instance in source.all_relating(object)? {
            if is_any(instance, &["IfcClassificationReference", "IfcClassification"]) {
                entries.push(of_reference(instance)?);
            }
            for facet in many(instance, "NotationFacets")? {
                entries.push(Classification {
                    instance: facet,
                    system: None,
                    code: text(facet, "NotationValue")?,
                    name: None,
                });
            }
        }
    }
    Ok(entries)
}

fn of_reference(instance: Instance<'_>) -> Result<Classification<'_>> {
    let mut trail = Trail::along("ReferencedSource");
    let mut root = instance;
    while let Some(source) = one(root, "ReferencedSource")? {
        trail.pass(root)?;
        root = source;
    }
    let system = if is(root, "IfcClassification") { text(root, "Name")? } else { None };
    if is(instance, "IfcClassification") {
        return Ok(Classification { instance, system, code: None, name: None });
    }
    let code = text(instance, "Identification")?.or(text(instance, "ItemReference")?);
    Ok(Classification { instance, system, code, name: text(instance, "Name")? })
}
