//! Values: plain where JSON has their like, and otherwise a map whose keys say what they are.

use std::str::FromStr;

use serde::ser::SerializeMap;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::typed::read::{Plain, Read};
use crate::{Binary, Error, List, Logical, Value, ValueInModel};

/// A map of these entries, in order.
pub(super) struct Entries<K, V>(pub Vec<(K, V)>);

impl<K: Serialize, V: Serialize> Serialize for Entries<K, V> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(key, value)| (key, value)))
    }
}

pub(super) fn one_entry<S: Serializer>(
    serializer: S,
    key: &str,
    value: impl Serialize,
) -> Result<S::Ok, S::Error> {
    serializer.collect_map([(key, value)])
}

fn two_entries<S: Serializer>(
    serializer: S,
    (first_key, first_value): (&str, impl Serialize),
    (second_key, second_value): (&str, impl Serialize),
) -> Result<S::Ok, S::Error> {
    let mut map = serializer.serialize_map(Some(2))?;
    map.serialize_entry(first_key, &first_value)?;
    map.serialize_entry(second_key, &second_value)?;
    map.end()
}

impl Serialize for ValueInModel<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.value {
            Value::Unset => serializer.serialize_none(),
            Value::Derived => one_entry(serializer, "derived", true),
            Value::Integer(integer) => integer.serialize(serializer),
            Value::Real(real) => real.serialize(serializer),
            Value::Boolean(truth) => truth.serialize(serializer),
            Value::Logical(truth) => truth.serialize(serializer),
            Value::Text(text) | Value::Item(text) => text.serialize(serializer),
            Value::Binary(digits) => Binary(digits).serialize(serializer),
            Value::Ref(id) => match self.number_of(*id) {
                Some(number) => one_entry(serializer, "ref", number),
                None => one_entry(serializer, "position", id.index),
            },
            Value::Dangling(number) => two_entries(serializer, ("ref", number), ("dangling", true)),
            Value::List(members) => serializer.collect_seq(members.iter().map(|member| self.part(member))),
            Value::Typed(name, inner) => two_entries(serializer, ("type", name), ("value", self.part(inner))),
            Value::Constructed(entity, attributes) => {
                let attributes = attributes.iter().map(|(name, value)| (name, self.part(value))).collect();
                two_entries(serializer, ("entity", entity), ("attributes", Entries(attributes)))
            }
            Value::Malformed(text) => one_entry(serializer, "malformed", text),
        }
    }
}

/// A reference is `{"position": 41}`, its instance's place in the model from 0, since only the model knows the
/// number. [`Value::in_model`] gives `{"ref": 42}`.
impl Serialize for Value {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.alone().serialize(serializer)
    }
}

/// `true`, `false` or `"UNKNOWN"`.
impl Serialize for Logical {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.known() {
            Some(truth) => serializer.serialize_bool(truth),
            None => serializer.serialize_str("UNKNOWN"),
        }
    }
}

impl Serialize for Binary<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        one_entry(serializer, "binary", self.digits())
    }
}

impl<'m, T: Read<'m> + Serialize> Serialize for List<'m, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter())
    }
}

/// A SELECT's variant, given as an owned value and as what it holds.
pub fn serialize_variant<S: Serializer>(
    value: &Value,
    held: Plain<'_>,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    match held {
        Plain::Instance(instance) => instance.to_value().in_model(instance.store()).serialize(serializer),
        Plain::List(list) => value.in_model(list.store()).serialize(serializer),
        _ => value.serialize(serializer),
    }
}

/// An enumeration's item, from its name in any case.
pub fn deserialize_item<'de, T: FromStr<Err = Error>, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<T, D::Error> {
    String::deserialize(deserializer)?.parse().map_err(serde::de::Error::custom)
}
