//! The products that cannot be without another: they go with it, and bring it along.

use ifc_runtime::__toolkit as rt;
use ifc_runtime::{Instance, Result};
use rustc_hash::FxHashSet;

use crate::access::{Relation, is, is_any};
use crate::structure::{AGGREGATION, FEATURES, NESTING, VOIDING};
use crate::systems::PORT_OF_ELEMENT;
use crate::usage::slot_of;

const LOADING: Relation = Relation::new(
    "IfcRelConnectsStructuralActivity",
    "RelatingElement",
    "RelatedStructuralActivity",
    "AssignedToStructuralItem",
);

/// The relationships that always make the related product depend on the relating one.
fn attachments() -> impl Iterator<Item = Relation> {
    FEATURES.into_iter().chain([PORT_OF_ELEMENT, LOADING])
}

/// An alignment also nests what merely stands along it, such as a signal.
fn depends_by_nesting(nested: Instance<'_>, host: Instance<'_>) -> bool {
    let is_layout = is_any(nested, &["IfcLinearElement", "IfcReferent"]);
    is(nested, "IfcPort") || (is_layout && is_any(host, &["IfcAlignment", "IfcLinearElement"]))
}

/// References are read as they are stored, so that a faulty relationship hides no sound one.
fn related_products(relation: Relation, owner: Instance<'_>) -> impl Iterator<Item = Instance<'_>> {
    let references = relation.links_from(owner).into_iter().flat_map(rt::references_from);
    let related =
        references.filter(move |it| slot_of(it).is_some_and(|slot| slot.name() == relation.related));
    related.map(|reference| reference.target).filter(|&target| is(target, "IfcProduct"))
}

/// An opening in a whole cuts its parts too. An exporter that gives a part openings has stated all its cuts there.
pub fn has_openings(element: Instance<'_>) -> bool {
    !VOIDING.links_from(element).is_empty()
}

/// Its parts at any depth, but for those that have openings of their own.
fn cut_parts(whole: Instance<'_>) -> Vec<Instance<'_>> {
    let mut parts = Vec::new();
    let mut seen = FxHashSet::default();
    let mut pending = vec![whole];
    while let Some(outer) = pending.pop() {
        for part in related_products(AGGREGATION, outer) {
            if has_openings(part) || !seen.insert(part.id()) {
                continue;
            }
            parts.push(part);
            pending.push(part);
        }
    }
    parts
}

/// Of a product or a type: its openings and the parts that they cut, its other features, its ports and loads,
/// and the layouts, segments and referents of an alignment.
pub fn dependents(owner: Instance<'_>) -> Vec<Instance<'_>> {
    let mut dependents: Vec<_> =
        attachments().flat_map(|relation| related_products(relation, owner)).collect();
    dependents.extend(related_products(NESTING, owner).filter(|&nested| depends_by_nesting(nested, owner)));
    if has_openings(owner) {
        dependents.extend(cut_parts(owner));
    }
    dependents
}

/// What a product is a dependent of, other than as a part.
pub fn owners(product: Instance<'_>) -> Result<Vec<Instance<'_>>> {
    let mut owners = NESTING.all_relating(product)?;
    owners.retain(|&host| depends_by_nesting(product, host));
    for relation in attachments() {
        owners.extend(relation.all_relating(product)?);
    }
    Ok(owners)
}
