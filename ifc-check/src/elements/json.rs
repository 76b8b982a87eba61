//! Products as JSON, one to a line. They are serialized as they are read, with no tree in between.

use std::io::{self, Write};

use ifc_schema_generated::{Store, Value};
use ifc_toolkit::PropertyValue;
use serde::ser::{Serialize, SerializeMap, Serializer};

use super::row::{Member, Row};

/// Each row is written with this before it.
const SEPARATOR: &[u8] = b",\n";

pub fn write<'a>(shares: impl Iterator<Item = &'a [u8]>, out: &mut dyn Write) -> io::Result<()> {
    out.write_all(b"{\"elements\": [\n")?;
    for (position, share) in shares.enumerate() {
        out.write_all(if position == 0 { &share[SEPARATOR.len()..] } else { share })?;
    }
    out.write_all(b"\n]}\n")
}

pub fn write_row(row: &Row<'_>, out: &mut Vec<u8>) {
    out.extend(SEPARATOR);
    serde_json::to_writer(out, &Json(row, row.product.store()))
        .expect("keys are text, and a vector takes all");
}

/// Something of a model, in the form that `elements` gives it.
struct Json<'a, T: ?Sized>(&'a T, &'a Store);

/// The key `properties`.
struct Sets<'a, 'm>(&'a Row<'m>);

impl Serialize for Json<'_, Row<'_>> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(row, _) = *self;
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("id", &row.product.number())?;
        map.serialize_entry("guid", &row.product.guid())?;
        map.serialize_entry("entity", row.product.entity_name())?;
        map.serialize_entry("name", &row.name)?;
        map.serialize_entry("type", &row.type_object.map(|it| it.number()))?;
        map.serialize_entry("container", &row.container.map(|it| it.number()))?;
        map.serialize_entry("materials", &row.materials)?;
        map.serialize_entry("origin", &row.origin)?;
        map.serialize_entry("properties", &Sets(row))?;
        if !row.faults.is_empty() {
            let messages: Vec<_> = row.faults.iter().map(|fault| &fault.message).collect();
            map.serialize_entry("notes", &messages)?;
        }
        map.end()
    }
}

impl Serialize for Sets<'_, '_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(row) = *self;
        serializer.collect_map(row.sets().map(|members| (members[0].set, Json(members, row.product.store()))))
    }
}

impl Serialize for Json<'_, [Member<'_>]> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(members, model) = *self;
        serializer.collect_map(members.iter().map(|member| (member.name, Json(&member.value, model))))
    }
}

impl Serialize for Json<'_, PropertyValue> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(value, model) = *self;
        match value {
            PropertyValue::Single(value) => Json(value, model).serialize(serializer),
            PropertyValue::Enumerated(values) | PropertyValue::List(values) => {
                Json(&values[..], model).serialize(serializer)
            }
            PropertyValue::Bounded { lower, upper, set_point } => {
                let bounds = [("lower", lower), ("upper", upper), ("set_point", set_point)];
                serializer.collect_map(bounds.map(|(key, value)| (key, Json(value, model))))
            }
            PropertyValue::Table { defining, defined } => {
                let columns = [("defining", defining), ("defined", defined)];
                serializer.collect_map(columns.map(|(key, values)| (key, Json(&values[..], model))))
            }
            PropertyValue::Reference(target) => Value::from(*target).in_model(model).serialize(serializer),
            PropertyValue::Complex(members) => {
                serializer.collect_map(members.iter().map(|(name, value)| (name, Json(value, model))))
            }
            other => serializer.collect_str(other),
        }
    }
}

impl Serialize for Json<'_, [Value]> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(values, model) = *self;
        serializer.collect_seq(values.iter().map(|value| Json(value, model)))
    }
}

/// As `show` has it, without the names of types.
impl Serialize for Json<'_, Value> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(value, model) = *self;
        match value.untyped() {
            Value::List(values) => Json(&values[..], model).serialize(serializer),
            other => other.in_model(model).serialize(serializer),
        }
    }
}
