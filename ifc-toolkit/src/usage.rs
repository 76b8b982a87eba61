//! Which references use an instance, and which only say something about it.
//!
//! A wall uses its shape, so the shape is needed while the wall is. A colour refers to the solid that it is
//! for, and is needed only while that is. The schema does not tell the two apart.

use ifc_runtime::__toolkit::{self as rt, Reference};
use ifc_runtime::reflect::{Inverse, Slot};

use crate::access::{is, is_any};

pub fn slot_of<'m>(reference: &Reference<'m>) -> Option<&'m Slot> {
    Some(&rt::slots(reference.source)[reference.slot?])
}

/// Whether the source exists for the sake of the target.
pub fn is_about(reference: &Reference<'_>) -> bool {
    let Some(slot) = slot_of(reference) else { return false };
    let entities: &[&str] = match slot.name() {
        "RelatedObjects" => &["IfcRelAssociates", "IfcRelDefinesByProperties"],
        "RelatedPropertySets" => &["IfcRelDefinesByTemplate"],
        "RelatingObject" if is(reference.target, "IfcTypeObject") => &["IfcRelNests"],
        "Item" => &["IfcStyledItem"],
        "AssignedItems" => &["IfcPresentationLayerAssignment"],
        "MappedTo" => &["IfcIndexedColourMap", "IfcTextureCoordinate"],
        "PartOfProductDefinitionShape" => &["IfcShapeAspect"],
        "ProfileDefinition" => &["IfcProfileProperties"],
        "Material" => &["IfcMaterialProperties"],
        "RepresentedMaterial" => &["IfcMaterialDefinitionRepresentation"],
        "ClassifiedMaterial" => &["IfcMaterialClassificationRelationship"],
        "RelatingMaterial" => &["IfcMaterialRelationship"],
        "RelatedResourceObjects" => &["IfcResourceLevelRelationship"],
        "RelatedProperties" => &["IfcPropertyConstraintRelationship"],
        "ApprovedProperties" => &["IfcApprovalPropertyRelationship"],
        "DependantProperty" => &["IfcPropertyDependencyRelationship"],
        "ReferencedTimeSeries" => &["IfcTimeSeriesReferenceRelationship"],
        "SourceCRS" => &["IfcCoordinateOperation"],
        _ => return false,
    };
    is_any(reference.source, entities)
}

/// Whether the source needs the target. What is about the target does too, if something else needs it in turn.
pub fn is_use(reference: &Reference<'_>) -> bool {
    let is_used = || rt::references_to(reference.source).any(|outer| !is_about(&outer));
    !is_about(reference) || (!is(reference.source, "IfcRelationship") && is_used())
}

/// Whether the schema wants the inverse to have a member.
pub fn is_mandatory(inverse: &Inverse) -> bool {
    let (lower, _) = inverse.bounds();
    lower > 0
}
