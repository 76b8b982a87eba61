//! An instance with all its attributes. Other instances appear by number, so cycles end.

use std::collections::HashSet;

use serde::ser::SerializeStruct;
use serde::{Serialize, Serializer};

use super::value::{Entries, one_entry};
use crate::reflect::Entity;
use crate::{Instance, Store, Value};

/// A value, or why there is none.
struct Outcome<'m>(crate::Result<Value>, &'m Store);

impl Serialize for Outcome<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self(Ok(value), model) => value.in_model(model).serialize(serializer),
            Self(Err(error), _) => one_entry(serializer, "error", error.to_string()),
        }
    }
}

/// Attributes by name. Two supertypes may each have one of a name: the later is then `Entity.name`.
fn by_name<V>(attributes: impl Iterator<Item = (&'static Entity, &'static str, V)>) -> Entries<String, V> {
    let mut taken = HashSet::new();
    let mut entries = Vec::new();
    for (entity, name, value) in attributes {
        let is_first = taken.insert(name.to_ascii_lowercase());
        entries.push((if is_first { name.to_owned() } else { format!("{entity}.{name}") }, value));
    }
    Entries(entries)
}

fn numbers<'m>(instances: impl Iterator<Item = Instance<'m>>) -> Vec<u64> {
    instances.map(Instance::number).collect()
}

/// As `ifc-check show --format json` prints it.
impl Serialize for Instance<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let model = self.store();
        let attributes =
            self.attributes().map(|(slot, value)| (slot.owner, slot.name, Outcome(Ok(value), model)));
        let derived = self.shape().derived.iter();
        let derived = derived
            .map(|it| (it.declared_by(), it.name(), Outcome(self.attribute_derived(it.first()), model)));
        let inverses = self.inverses().map(|(it, members)| (it.declared_by(), it.name(), numbers(members)));
        let guid_holders = self.guid().into_iter().flat_map(|guid| model.all_by_guid(guid));

        let mut fields = serializer.serialize_struct("Instance", 9)?;
        fields.serialize_field("id", &self.number())?;
        fields.serialize_field("entity", self.entity_name())?;
        fields.serialize_field("line", &self.line())?;
        fields.serialize_field("attributes", &by_name(attributes))?;
        fields.serialize_field("derived", &by_name(derived))?;
        fields.serialize_field("inverses", &by_name(inverses))?;
        fields.serialize_field("referrers", &numbers(self.referrers()))?;
        fields.serialize_field("guid_holders", &numbers(guid_holders))?;
        fields.serialize_field("surplus", &Value::List(self.surplus_arguments()).in_model(model))?;
        fields.end()
    }
}
