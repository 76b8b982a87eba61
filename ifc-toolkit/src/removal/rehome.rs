//! Finds a place in the spatial tree for what lay in, or was a part of, something that goes.

use ifc_runtime::{Instance, InstanceId, Result, Store};
use rustc_hash::FxHashSet;

use super::planner::Planner;
use crate::access::{Relation, is, many, required};
use crate::edit;
use crate::structure::{AGGREGATION, CONTAINMENT, FILLING, NESTING, ancestor, is_spatial};

/// What gives a product its place.
const HOMES: [Relation; 4] = [CONTAINMENT, AGGREGATION, NESTING, FILLING];

/// A product that stays and whose container or whole goes. It does not move.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rehomed {
    /// The product.
    pub product: InstanceId,
    /// The nearest spatial element above it that stays, or for a spatial element perhaps the project.
    pub parent: InstanceId,
}

impl Rehomed {
    pub(super) fn apply(self, store: &mut Store) -> Result<()> {
        let relation = if is_spatial(store.instance(self.product)?) { AGGREGATION } else { CONTAINMENT };
        edit::join(store, relation, self.product, self.parent)
    }
}

pub fn all(planner: &Planner<'_>) -> Result<Vec<Rehomed>> {
    let mut rehomed = Vec::new();
    let mut seen = FxHashSet::default();
    for &link in planner.doomed() {
        let Some(relation) = HOMES.into_iter().find(|relation| is(link, relation.entity)) else { continue };
        // Only what stays is of interest, so a fault in a relationship that is emptied does no harm.
        let is_homeless = |product: Instance<'_>| {
            is(product, "IfcProduct") && !planner.goes(product) && !has_home(product, planner)
        };
        if !link.references().any(is_homeless) {
            continue;
        }
        let old_parent = required(link, relation.relating)?;
        let can_hold = |it: Instance<'_>| !planner.goes(it) && (is_spatial(it) || is(it, "IfcProject"));
        for product in many(link, relation.related)?.into_iter().filter(|&product| is_homeless(product)) {
            // The project takes spatial elements, and nothing else.
            let parent = ancestor(old_parent, can_hold)?.filter(|&it| is_spatial(it) || is_spatial(product));
            if let Some(parent) = parent.filter(|_| seen.insert(product.id())) {
                rehomed.push(Rehomed { product: product.id(), parent: parent.id() });
            }
        }
    }
    Ok(rehomed)
}

fn has_home(product: Instance<'_>, planner: &Planner<'_>) -> bool {
    let homes = if is_spatial(product) { &[AGGREGATION][..] } else { &HOMES };
    homes.iter().flat_map(|relation| relation.links_of(product)).any(|link| !planner.goes(link))
}
