//! What can be asked of an instance.

use ifc_runtime::{Instance, Result};

use crate::access::{is, text};
use crate::properties::{self, Property, PropertyKey};
use crate::psets::{self, SetTemplate};
use crate::structure::{self, AGGREGATION, CONTAINMENT, TYPING};
use crate::systems::{self, CONTROL, GROUPING};
use crate::units::Units;
use crate::{Classification, Layer, Placement, Placements, classifications, materials};

mod sealed {
    pub trait Sealed<'m> {
        fn this(&self) -> ifc_runtime::Instance<'m>;
    }
}

impl<'m> sealed::Sealed<'m> for Instance<'m> {
    fn this(&self) -> Instance<'m> {
        *self
    }
}

impl<'m> InstanceExt<'m> for Instance<'m> {}

/// Questions for an [`Instance`], and so for every view, which dereferences to one.
///
/// What an instance does not have is `None` or empty. A faulty record on the way, a cycle, or two answers where
/// the schema allows one, are errors that name the place.
pub trait InstanceExt<'m>: sealed::Sealed<'m> {
    /// Its attribute Name, as a view's getter gives it.
    fn name(&self) -> Result<Option<&'m str>> {
        text(self.this(), "Name")
    }

    /// The value of a property or a quantity, in the project's units: its own, or else its type's.
    ///
    /// A member of its own hides its type's even if it has no value. Of two sets with one name, the first
    /// that has the member holds.
    fn property<K: PropertyKey>(&self, key: K) -> Result<Option<K::Value<'m>>> {
        let Some(property) = self.find_property(key)? else { return Ok(None) };
        let value = property.value_in_project_units()?;
        if value.is_unset() { Ok(None) } else { K::read(&property, value) }
    }

    /// As [`property`](Self::property), in SI.
    fn property_in_si<K: PropertyKey>(&self, key: K) -> Result<Option<K::Value<'m>>> {
        let Some(property) = self.find_property(key)? else { return Ok(None) };
        let value = property.value_in_si(&Units::of_model(self.this().store())?)?;
        if value.is_unset() { Ok(None) } else { K::read(&property, value) }
    }

    /// The member that [`property`](Self::property) reads.
    fn find_property(&self, key: impl PropertyKey) -> Result<Option<Property<'m>>> {
        properties::find(self.this(), key.names(self.this().store().schema()))
    }

    /// All its properties and quantities, and then those of its type that they do not hide. Materials and
    /// profiles have them too.
    fn properties(&self) -> Result<Vec<Property<'m>>> {
        properties::all_of(self.this())
    }

    /// Its own sets of any kind, among them those with attributes for members, such as IfcDoorLiningProperties.
    fn property_sets(&self) -> Result<Vec<Instance<'m>>> {
        properties::own_sets(self.this())
    }

    /// The standard sets that apply to it, given its type and its predefined type.
    fn applicable_sets(&self) -> Result<Vec<&'static SetTemplate>> {
        psets::applicable_sets(self.this())
    }

    /// Its type, or in IFC2X3 a door's or a window's style.
    fn type_object(&self) -> Result<Option<Instance<'m>>> {
        TYPING.relating(self.this())
    }

    /// The objects that have it as their type.
    fn occurrences(&self) -> Result<Vec<Instance<'m>>> {
        TYPING.all_related(self.this())
    }

    /// What it lies directly in or on: its container, or else the whole that it is a part of or nested in, the
    /// opening that it fills, or the element that it is a feature or a port of.
    fn parent(&self) -> Result<Option<Instance<'m>>> {
        structure::parent(self.this())
    }

    /// The spatial element that contains it, or else that of the whole, the opening or the voided element that it
    /// lies in. A space is a part of its storey, and has no container.
    fn container(&self) -> Result<Option<Instance<'m>>> {
        structure::container(self.this())
    }

    /// The nearest storey above it, by way of any parents.
    fn storey(&self) -> Result<Option<Instance<'m>>> {
        structure::ancestor(self.this(), |parent| is(parent, "IfcBuildingStorey"))
    }

    /// What it is an aggregate of: a building's storeys, a stair's flights.
    fn parts(&self) -> Result<Vec<Instance<'m>>> {
        AGGREGATION.all_related(self.this())
    }

    /// The elements that a spatial element contains directly.
    fn contents(&self) -> Result<Vec<Instance<'m>>> {
        CONTAINMENT.all_related(self.this())
    }

    /// What is assigned to it as its material, or else to its type: a material, a set of layers, a usage of
    /// one and so on. Of several, the first.
    fn material_definition(&self) -> Result<Option<Instance<'m>>> {
        materials::material(self.this())
    }

    /// Each IfcMaterial in that definition, once.
    fn materials(&self) -> Result<Vec<Instance<'m>>> {
        materials::materials(self.this())
    }

    /// The layers in that definition, in order.
    fn layers(&self) -> Result<Vec<Layer<'m>>> {
        materials::layers(self.this())
    }

    /// Its entries in classification systems, and then its type's in the other systems.
    fn classifications(&self) -> Result<Vec<Classification<'m>>> {
        classifications::classifications(self.this())
    }

    /// The systems that it is assigned to. Zones are not among them.
    fn systems(&self) -> Result<Vec<Instance<'m>>> {
        systems::systems(self.this())
    }

    /// What is assigned to a system, a zone or another group.
    fn group_members(&self) -> Result<Vec<Instance<'m>>> {
        GROUPING.all_related(self.this())
    }

    /// The ports of an element or a type, whether they are nested in it or tied to it as in IFC2X3.
    fn ports(&self) -> Result<Vec<Instance<'m>>> {
        systems::ports(self.this())
    }

    /// The element or the type that a port belongs to.
    fn port_owner(&self) -> Result<Option<Instance<'m>>> {
        systems::port_owner(self.this())
    }

    /// The ports that a port is connected to, in either direction; or those for all the ports of an element.
    fn connected_ports(&self) -> Result<Vec<Instance<'m>>> {
        systems::connected_ports(self.this())
    }

    /// The owners of its [`connected_ports`](Self::connected_ports).
    fn connected_elements(&self) -> Result<Vec<Instance<'m>>> {
        systems::connected_elements(self.this())
    }

    /// The sensors, actuators and other controls of a flow element.
    fn controls(&self) -> Result<Vec<Instance<'m>>> {
        CONTROL.all_related(self.this())
    }

    /// The flow element that a control is connected to.
    fn controlled_element(&self) -> Result<Option<Instance<'m>>> {
        CONTROL.relating(self.this())
    }

    /// A product's coordinate system in the project's, with its origin in metres. [`Placements`] does this
    /// faster for many products.
    ///
    /// A place on a curved grid axis, or along an alignment without a `CartesianPosition`, would need geometry,
    /// and gives [`Error::NotEvaluated`](ifc_runtime::Error::NotEvaluated).
    fn world_placement(&self) -> Result<Option<Placement>> {
        Placements::new(self.this().store())?.of(self.this())
    }
}
