//! Keeps a placement where it is when the one that it is given in goes.
//!
//! IFC2X3 allows no placement without its product. Later releases do, and there the old one stays.

use ifc_runtime::{Instance, InstanceId, Result, Store, Value};

use super::planner::Planner;
use crate::access::{Trail, is, one};
use crate::placement::{self, Placement};

#[derive(Clone, Debug, PartialEq)]
pub struct Rebase {
    placement: InstanceId,
    /// The nearest placement above it that stays.
    anchor: Option<InstanceId>,
    relative: Placement,
    /// Whether all the placements that it replaces are in the plane, as the anchor may then be.
    is_flat: bool,
}

fn is_flat(placement: Instance<'_>) -> Result<bool> {
    Ok(one(placement, "RelativePlacement")?.is_some_and(|axes| is(axes, "IfcAxis2Placement2D")))
}

impl Rebase {
    pub fn of(placement: Instance<'_>, planner: &Planner<'_>) -> Result<Self> {
        let relative = placement::relative(placement)?;
        let mut rebase =
            Self { placement: placement.id(), anchor: None, relative, is_flat: is_flat(placement)? };
        let mut trail = Trail::along("PlacementRelTo");
        let mut inner = placement;
        while let Some(outer) = placement::outer(inner)? {
            trail.pass(inner)?;
            if !planner.goes(outer) && outer != placement {
                rebase.anchor = Some(outer.id());
                break;
            }
            rebase.relative = placement::relative(outer)?.holding(&rebase.relative);
            rebase.is_flat &= is_flat(outer)?;
            inner = outer;
        }
        Ok(rebase)
    }

    pub fn apply(&self, store: &mut Store) -> Result<()> {
        let dimensions = if self.is_flat { 2 } else { 3 };
        let numbers = |vector: [f64; 3]| Value::from(vector[..dimensions].to_vec());
        let origin = store.create("IfcCartesianPoint", [("Coordinates", numbers(self.relative.origin))])?;
        let x_axis = store.create("IfcDirection", [("DirectionRatios", numbers(self.relative.x_axis))])?;
        let mut attributes = vec![("Location", origin.into()), ("RefDirection", x_axis.into())];
        if !self.is_flat {
            let z_axis =
                store.create("IfcDirection", [("DirectionRatios", numbers(self.relative.z_axis))])?;
            attributes.push(("Axis", z_axis.into()));
        }
        let axes = store
            .create(if self.is_flat { "IfcAxis2Placement2D" } else { "IfcAxis2Placement3D" }, attributes)?;
        store.set(self.placement, "RelativePlacement", axes)?;
        store.set(self.placement, "PlacementRelTo", self.anchor)
    }
}
