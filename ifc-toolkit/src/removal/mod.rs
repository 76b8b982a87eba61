//! Removing products with all that only they use.

mod planner;
mod rebase;
mod rehome;
mod set;

use ifc_runtime::__toolkit as rt;
use ifc_runtime::{Instance, InstanceId, Removal, Result, Store};
pub(crate) use planner::Planner;
use rebase::Rebase;
pub use rehome::Rehomed;

use crate::access::{expect, is, many};
use crate::usage::slot_of;

/// What [`plan_product_removal`](crate::ModelExt::plan_product_removal) found. Nothing has changed yet.
#[derive(Clone, Debug, PartialEq)]
#[must_use = "a plan does nothing until it is given to `apply`"]
pub struct RemovalPlan {
    products: Vec<InstanceId>,
    removed: Vec<InstanceId>,
    detached: Vec<Detached>,
    rehomed: Vec<Rehomed>,
    rebased: Vec<Rebase>,
}

/// A reference that an instance which stays will lose.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Detached {
    /// The instance that stays.
    pub instance: InstanceId,
    /// Its attribute, or an empty string for an argument that the schema does not know.
    pub attribute: &'static str,
    /// The instance that goes.
    pub from: InstanceId,
}

impl RemovalPlan {
    /// Every instance that will go, in the model's order.
    pub fn removed(&self) -> impl ExactSizeIterator<Item = InstanceId> {
        self.removed.iter().copied()
    }

    /// The references that will be lost by what stays.
    pub fn detached(&self) -> impl ExactSizeIterator<Item = Detached> {
        self.detached.iter().copied()
    }

    /// The products that will get another parent.
    pub fn rehomed(&self) -> impl ExactSizeIterator<Item = Rehomed> {
        self.rehomed.iter().copied()
    }

    pub(crate) fn for_products(store: &Store, products: Vec<InstanceId>) -> Result<Self> {
        let mut planner = Planner::default();
        for &product in &products {
            planner.remove(expect(store.instance(product)?, "IfcProduct")?);
        }
        Ok(Self { products, ..Self::of(planner)? })
    }

    fn of(mut planner: Planner<'_>) -> Result<Self> {
        planner.finish()?;
        for &grid in planner.doomed().iter().filter(|&&it| is(it, "IfcGrid")) {
            refuse_if_in_use(grid, &planner)?;
        }
        let mut removed: Vec<_> = planner.doomed().iter().map(|instance| instance.id()).collect();
        removed.sort_unstable();
        let mut detached = Vec::new();
        let mut rebased = Vec::new();
        for loss in planner.losses() {
            let attribute = slot_of(&loss).map_or("", |slot| slot.name());
            detached.push(Detached { instance: loss.source.id(), attribute, from: loss.target.id() });
            if attribute == "PlacementRelTo" {
                rebased.push(Rebase::of(loss.source, &planner)?);
            }
        }
        detached.sort_unstable();
        Ok(Self { products: Vec::new(), removed, detached, rehomed: rehome::all(&planner)?, rebased })
    }

    /// An edit since the planning could have given a use to something that was to go.
    pub(crate) fn apply(self, store: &mut Store) -> Result<()> {
        if Self::for_products(store, self.products.clone())? != self {
            let reason = "the model has changed since its removal was planned; plan it again".to_owned();
            return Err(rt::refused(store.instance(self.products[0])?, "", reason));
        }
        self.carry_out(store)
    }

    pub(crate) fn carry_out(self, store: &mut Store) -> Result<()> {
        store.transaction(|store| {
            for rebase in &self.rebased {
                rebase.apply(store)?;
            }
            store.remove_all(self.removed, Removal::Detach)?;
            self.rehomed.into_iter().try_for_each(|rehomed| rehomed.apply(store))
        })
    }
}

/// An axis may not be without its grid, and what is placed on it would lose its place.
fn refuse_if_in_use(grid: Instance<'_>, planner: &Planner<'_>) -> Result<()> {
    for row in ["UAxes", "VAxes", "WAxes"] {
        let axes = many(grid, row).unwrap_or_default();
        if let Some(axis) = axes.into_iter().find(|&axis| !planner.goes(axis)) {
            return Err(rt::refused(
                grid,
                row,
                format!("something that stays is placed on {}", rt::brief(axis)),
            ));
        }
    }
    Ok(())
}

/// Removes those of some instances that nothing uses any more, with all that only they use.
pub(crate) fn sweep(store: &mut Store, candidates: impl IntoIterator<Item = InstanceId>) -> Result<()> {
    let mut planner = Planner::sparing_values();
    for candidate in candidates {
        planner.remove_if_unused(store.instance(candidate)?);
    }
    RemovalPlan::of(planner)?.carry_out(store)
}
