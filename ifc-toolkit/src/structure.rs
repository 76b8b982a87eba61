//! Types, parts and containers, and the spatial tree that they make.

use ifc_runtime::reflect::{Entity, Schema};
use ifc_runtime::{Instance, Result, Store};
use rustc_hash::FxHashSet;

use crate::access::{Relation, Trail, all, is, is_any};
use crate::systems::PORT_OF_ELEMENT;

pub const TYPING: Relation =
    Relation::new("IfcRelDefinesByType", "RelatingType", "RelatedObjects", "IsTypedBy");
pub const CONTAINMENT: Relation = Relation::new(
    "IfcRelContainedInSpatialStructure",
    "RelatingStructure",
    "RelatedElements",
    "ContainedInStructure",
);
pub const AGGREGATION: Relation =
    Relation::new("IfcRelAggregates", "RelatingObject", "RelatedObjects", "Decomposes");
pub const NESTING: Relation = Relation::new("IfcRelNests", "RelatingObject", "RelatedObjects", "Nests");
pub const FILLING: Relation =
    Relation::new("IfcRelFillsElement", "RelatingOpeningElement", "RelatedBuildingElement", "FillsVoids");
pub const VOIDING: Relation =
    Relation::new("IfcRelVoidsElement", "RelatingBuildingElement", "RelatedOpeningElement", "VoidsElements");
pub const PROJECTION: Relation =
    Relation::new("IfcRelProjectsElement", "RelatingElement", "RelatedFeatureElement", "ProjectsElements");
pub const ADHESION: Relation =
    Relation::new("IfcRelAdheresToElement", "RelatingElement", "RelatedSurfaceFeatures", "AdheresToElement");

/// What ties a feature to the element whose shape it changes.
pub const FEATURES: [Relation; 3] = [VOIDING, PROJECTION, ADHESION];

/// What a product that no container lists may be a part of, in the order of asking.
const WHOLES: [Relation; 5] = [AGGREGATION, NESTING, FILLING, VOIDING, ADHESION];

/// The project, or a spatial element, in [`spatial_tree`](crate::ModelExt::spatial_tree).
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct SpatialNode<'m> {
    /// The project, or a site, building, storey, space or the like.
    pub instance: Instance<'m>,
    /// How many nodes lie above it.
    pub depth: usize,
}

pub fn is_spatial(instance: Instance<'_>) -> bool {
    // IFC2X3 has only the second.
    is_any(instance, &["IfcSpatialElement", "IfcSpatialStructureElement"])
}

/// The entity whose instances a type of this entity is for. The specification ties them only by their names.
pub fn occurrence_entity(schema: &Schema, type_entity: &'static Entity) -> Option<&'static Entity> {
    type_entity.ancestry().iter().rev().find_map(|entity| {
        let name = entity.name();
        let stem = name.strip_suffix("Type").or_else(|| name.strip_suffix("Style"));
        match name.strip_prefix("IfcType") {
            Some(rest) => schema.entity(&format!("Ifc{rest}")),
            None => schema.entity(stem?),
        }
    })
}

fn whole_of(part: Instance<'_>) -> Result<Option<Instance<'_>>> {
    for relation in WHOLES {
        if let Some(whole) = relation.relating(part)? {
            return Ok(Some(whole));
        }
    }
    Ok(None)
}

pub fn parent(instance: Instance<'_>) -> Result<Option<Instance<'_>>> {
    for relation in [CONTAINMENT].into_iter().chain(WHOLES).chain([PROJECTION, PORT_OF_ELEMENT]) {
        if let Some(parent) = relation.relating(instance)? {
            return Ok(Some(parent));
        }
    }
    Ok(None)
}

pub fn container(mut instance: Instance<'_>) -> Result<Option<Instance<'_>>> {
    let mut trail = Trail::along("Decomposes");
    loop {
        // The schema forbids a container to list a space or a storey, though some files do.
        let can_be_contained = !is(instance, "IfcSpatialStructureElement");
        if can_be_contained && let Some(container) = CONTAINMENT.relating(instance)? {
            return Ok(Some(container));
        }
        trail.pass(instance)?;
        let Some(whole) = whole_of(instance)? else { return Ok(None) };
        instance = whole;
    }
}

/// The nearest of its parents, and theirs, that is wanted.
pub fn ancestor<'m>(
    mut instance: Instance<'m>,
    is_wanted: impl Fn(Instance<'m>) -> bool,
) -> Result<Option<Instance<'m>>> {
    let mut trail = Trail::along("Decomposes");
    loop {
        trail.pass(instance)?;
        match parent(instance)? {
            Some(parent) if !is_wanted(parent) => instance = parent,
            found => return Ok(found),
        }
    }
}

pub fn spatial_tree(store: &Store) -> Result<Vec<SpatialNode<'_>>> {
    let is_node = |instance: &Instance<'_>| is_spatial(*instance) || is(*instance, "IfcProject");
    let spatial = all(store, "IfcProduct").filter(is_node);
    let candidates: Vec<_> = all(store, "IfcProject").chain(spatial).collect();
    let mut pending = Vec::new();
    for &instance in candidates.iter().rev() {
        if AGGREGATION.relating(instance)?.filter(is_node).is_none() {
            pending.push(SpatialNode { instance, depth: 0 });
        }
    }
    // Each has one parent at most, so none is reached twice.
    let mut nodes = Vec::new();
    while let Some(node) = pending.pop() {
        nodes.push(node);
        let parts = AGGREGATION.all_related(node.instance)?.into_iter().filter(is_node);
        pending.extend(parts.rev().map(|instance| SpatialNode { instance, depth: node.depth + 1 }));
    }
    // What no root leads to lies in a cycle or below one.
    let reached: FxHashSet<_> = nodes.iter().map(|node| node.instance.id()).collect();
    let mut unreached = candidates.into_iter().find(|instance| !reached.contains(&instance.id()));
    let mut trail = Trail::along("Decomposes");
    while let Some(instance) = unreached {
        trail.pass(instance)?;
        unreached = AGGREGATION.relating(instance)?;
    }
    Ok(nodes)
}
