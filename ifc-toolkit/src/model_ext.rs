//! What can be asked of a model, and done to it.

use ifc_runtime::__toolkit::Holder;
use ifc_runtime::{Finding, Instance, InstanceId, Result, Store, Value};

use crate::edit::{self, NewSet};
use crate::{LengthUnit, Merged, NewProject, PropertyKey, RemovalPlan, SpatialNode, Units, ValueFor};
use crate::{extract, kinds, merge, psets, structure};

impl<M: Holder> ModelExt for M {}

fn ids<I: Into<InstanceId>>(ids: impl IntoIterator<Item = I>) -> Vec<InstanceId> {
    ids.into_iter().map(Into::into).collect()
}

/// Questions and edits for a `Model` of any module, an `AnyModel` or a [`Store`].
///
/// Each edit is one transaction, and leaves a valid model valid: what would not is refused, and changes nothing.
/// The schema's WHERE rules count for that only if the generated crate has the feature `rules`.
pub trait ModelExt: Holder {
    /// The project's units.
    fn units(&self) -> Result<Units<'_>> {
        Units::of_model(self.held())
    }

    /// The project and every spatial element, each before its parts. One that is a part of nothing has depth 0.
    fn spatial_tree(&self) -> Result<Vec<SpatialNode<'_>>> {
        structure::spatial_tree(self.held())
    }

    /// The objects of a kind such as `IfcValve`, in the model's order: the instances of that entity, and those of
    /// a more general one whose type is an IfcValveType. IFC2X3 has only the latter.
    fn objects_of_kind(&self, kind: &str) -> Result<Vec<Instance<'_>>> {
        kinds::objects_of_kind(self.held(), kind)
    }

    /// Checks every set with a standard name against the release's tables, and every name that claims to be one.
    fn validate_psets(&self) -> Vec<Finding> {
        psets::check(self.held())
    }

    /// Sets a property or a quantity of an object, a type, a material or a profile, in the project's units. What
    /// shared the set or the member keeps its value, and so does the type.
    ///
    /// A standard member gets the kind and the measure type that the model's release states, and is refused if
    /// the release lacks it, the set does not apply, or the value is not allowed. Any other keeps the type that
    /// it had, unless the value [names one](ifc_runtime::Value::typed).
    fn set_property<K: PropertyKey>(
        &mut self,
        holder: impl Into<InstanceId>,
        key: K,
        value: impl ValueFor<K>,
    ) -> Result<()> {
        let names = key.names(self.held().schema());
        edit::set_property(self.held_mut(), holder.into(), names, value.into(), NewSet::Properties)
    }

    /// As [`set_property`](Self::set_property), but a new set of your own holds quantities. A new quantity in it
    /// needs a value that names its measure.
    fn set_quantity<K: PropertyKey>(
        &mut self,
        holder: impl Into<InstanceId>,
        key: K,
        value: impl ValueFor<K>,
    ) -> Result<()> {
        let names = key.names(self.held().schema());
        edit::set_property(self.held_mut(), holder.into(), names, value.into(), NewSet::Quantities)
    }

    /// Removes a property or a quantity that the holder has itself, and a set that this empties. Returns whether
    /// it had one. What shared it keeps it, and a value of the type shows again.
    fn remove_property(&mut self, holder: impl Into<InstanceId>, key: impl PropertyKey) -> Result<bool> {
        let names = key.names(self.held().schema());
        edit::remove_property(self.held_mut(), holder.into(), names)
    }

    /// Creates an object of a kind such as `IfcSensor`, or a type, as `create` does. Unless they are among the
    /// values, it gets a new GlobalId, and in IFC2X3 an OwnerHistory.
    ///
    /// Where the release has only an IfcSensorType, the object is of the more general entity that such a type is
    /// for. It gets a type named `IfcSensorType`, which says nothing but the kind.
    fn create_object<'a>(
        &mut self,
        kind: &str,
        values: impl IntoIterator<Item = (&'a str, Value)>,
    ) -> Result<InstanceId> {
        edit::create_object(self.held_mut(), kind, values.into_iter().collect())
    }

    /// Gives an object a type, in place of any that it had. Its shape stays as it is.
    fn assign_type(
        &mut self,
        object: impl Into<InstanceId>,
        type_object: impl Into<InstanceId>,
    ) -> Result<()> {
        edit::assign_type(self.held_mut(), object.into(), type_object.into())
    }

    /// Gives an object or a type a material, a set of them or a usage of one, in place of any that it had.
    fn assign_material(
        &mut self,
        object: impl Into<InstanceId>,
        material: impl Into<InstanceId>,
    ) -> Result<()> {
        edit::assign_material(self.held_mut(), object.into(), material.into())
    }

    /// Puts a product into a spatial element, and out of any other. A spatial element becomes a part of the
    /// other, or of the project. The product does not move.
    fn assign_container(
        &mut self,
        product: impl Into<InstanceId>,
        container: impl Into<InstanceId>,
    ) -> Result<()> {
        edit::assign_container(self.held_mut(), product.into(), container.into())
    }

    /// Connects a sensor, an actuator or another control to a flow element, beside any that it has. A control
    /// can have only one flow element, so it leaves any other.
    fn connect_control(
        &mut self,
        control: impl Into<InstanceId>,
        flow_element: impl Into<InstanceId>,
    ) -> Result<()> {
        edit::connect_control(self.held_mut(), control.into(), flow_element.into())
    }

    /// Gives a model that has no project one, with units, contexts, a site, a building and a storey.
    fn start_project(&mut self, name: &str, length: LengthUnit) -> Result<NewProject> {
        edit::start_project(self.held_mut(), name, length)
    }

    /// Works out the removal of products with their openings and ports, the relationships that this empties, and
    /// all that only those use: shapes, placements, sets, and types and materials too.
    ///
    /// No other product moves or changes its shape, except the element that a removed opening was in. The contents
    /// of a removed product stay, and so do its parts, but for those that only its openings cut.
    fn plan_product_removal<I: Into<InstanceId>>(
        &self,
        products: impl IntoIterator<Item = I>,
    ) -> Result<RemovalPlan> {
        RemovalPlan::for_products(self.held(), ids(products))
    }

    /// Carries out a plan. It is refused if an edit since the planning has changed what would go.
    fn apply(&mut self, plan: RemovalPlan) -> Result<()> {
        plan.apply(self.held_mut())
    }

    /// A new model of some products, with their parts, openings, sets, types and materials, the spatial elements
    /// above them and the project. Instances keep their numbers and GlobalIds.
    fn extract<I: Into<InstanceId>>(&self, products: impl IntoIterator<Item = I>) -> Result<Self> {
        Self::holding(extract::extract(self.held(), ids(products))?)
    }

    /// Adds all of another model of the same release, under this one's project, in its contexts and in its units.
    /// A copy whose GlobalId is taken gets a new one. If a value cannot be converted, nothing changes.
    fn merge(&mut self, other: &Store) -> Result<Merged> {
        merge::merge(self.held_mut(), other)
    }
}
