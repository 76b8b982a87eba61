//! Where products lie in the project's coordinates.

mod frame;
mod grid;

pub use frame::Placement;
pub(crate) use grid::grid_of;
use ifc_runtime::__toolkit as rt;
use ifc_runtime::{Instance, InstanceId, Result, Store};
use rustc_hash::FxHashMap;

use crate::access::{Trail, is, one, required};
use crate::units::{LENGTH, Unit, Units};

/// The world placements of many products. It works out the units, and each shared placement, only once.
#[derive(Clone, Debug)]
pub struct Placements<'m> {
    store: &'m Store,
    length: Unit,
    /// By IfcObjectPlacement, in the project's unit.
    known: FxHashMap<InstanceId, Placement>,
}

impl<'m> Placements<'m> {
    /// For the products of this model.
    pub fn new(store: &'m Store) -> Result<Self> {
        Ok(Self { store, length: Units::of_model(store)?.of(LENGTH)?, known: FxHashMap::default() })
    }

    /// As [`world_placement`](crate::InstanceExt::world_placement).
    pub fn of(&mut self, product: impl Into<InstanceId>) -> Result<Option<Placement>> {
        let product = self.store.instance(product)?;
        let mut next = one(product, "ObjectPlacement")?;
        if next.is_none() {
            return Ok(None);
        }
        let mut trail = Trail::along("PlacementRelTo");
        let mut world = Placement::IDENTITY;
        let mut chain = Vec::new();
        while let Some(placement) = next {
            if let Some(&known) = self.known.get(&placement.id()) {
                world = known;
                break;
            }
            trail.pass(placement)?;
            chain.push(placement);
            next = outer(placement)?;
        }
        for placement in chain.into_iter().rev() {
            world = world.holding(&relative(placement)?);
            self.known.insert(placement.id(), world);
        }
        world.origin = world.origin.map(|coordinate| self.length.to_si(coordinate));
        if !world.origin.iter().all(|coordinate| coordinate.is_finite()) {
            return Err(rt::inconsistent(
                product,
                "ObjectPlacement",
                "its origin is beyond every number".to_owned(),
            ));
        }
        Ok(Some(world))
    }
}

/// The IfcObjectPlacement that another is given in.
pub(crate) fn outer(placement: Instance<'_>) -> Result<Option<Instance<'_>>> {
    if is(placement, "IfcGridPlacement") {
        return one(grid_of(placement)?, "ObjectPlacement");
    }
    one(placement, "PlacementRelTo")
}

/// An IfcObjectPlacement, in the one that it is given in.
pub(crate) fn relative(placement: Instance<'_>) -> Result<Placement> {
    if is(placement, "IfcGridPlacement") {
        return grid::frame(placement);
    }
    if is(placement, "IfcLocalPlacement") {
        return Placement::of_axes(required(placement, "RelativePlacement")?);
    }
    let unset = || {
        let reason = "it is unset, and a place along a curve needs geometry".to_owned();
        rt::not_evaluated(placement, "CartesianPosition", reason)
    };
    Placement::of_axes(one(placement, "CartesianPosition")?.ok_or_else(unset)?)
}
