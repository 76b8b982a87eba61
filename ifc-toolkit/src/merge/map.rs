//! Where a project lies on the map.

use ifc_runtime::__toolkit as rt;
use ifc_runtime::{Instance, Result, Store, Value};

use super::convert::{Converted, Converter};
use crate::Unit;
use crate::access::{all, is, one, required, text};
use crate::removal::Planner;

/// IFC2X3 has no IfcMapConversion, and by agreement a set of this name has its attributes.
const SET_IN_IFC2X3: &str = "ePSet_MapConversion";

/// Two numbers that differ by less than this share are the same. At ten thousand kilometres, that is 0.01 mm.
const ROUNDING: f64 = 1e-12;

/// Whether a property is a member of IFC2X3's stand-in for a map conversion. Those are in the map's unit.
pub fn is_in_map_set(property: Instance<'_>) -> bool {
    let is_map_set = |set: Instance<'_>| {
        text(set, "Name").ok().flatten().is_some_and(|name| name.eq_ignore_ascii_case(SET_IN_IFC2X3))
    };
    is(property, "IfcPropertySingleValue")
        && rt::used_in(property, "IfcPropertySet", "HasProperties").into_iter().any(is_map_set)
}

/// A project lies at one place on the map. That is this model's, if it has one. Returns a note, if one is due.
pub fn choose<'s>(
    source: &'s Store,
    target: &Store,
    converter: &mut Converter<'_, 's>,
    planner: &mut Planner<'s>,
) -> Result<Option<String>> {
    let operations: Vec<_> = all(source, "IfcCoordinateOperation").collect();
    let Some(&own) = operations.first() else { return Ok(None) };
    let Some(kept) = all(target, "IfcCoordinateOperation").next() else {
        let note = "its place on the map now holds for the first model too";
        return Ok((!target.is_empty()).then(|| note.to_owned()));
    };
    for operation in operations {
        planner.remove(operation);
    }
    let mut converted = Vec::new();
    converter.convert(own, &mut converted)?;
    let own_values = values(own, &converted)?;
    let kept_values = values(kept, &[])?;
    let is_same = own_values.len() == kept_values.len() && own_values.iter().zip(&kept_values).all(are_same);
    let note = "its place on the map differs, and the first model's holds; its products keep their coordinates \
                in the project";
    Ok((!is_same).then(|| note.to_owned()))
}

/// The values of an IfcCoordinateOperation, with the name and the unit of its map.
fn values(operation: Instance<'_>, converted: &[Converted<'_>]) -> Result<Vec<Value>> {
    let mut values = Vec::new();
    for (slot, stated) in operation.attributes().filter(|(_, value)| value.as_id().is_none()) {
        values.push(match converted.iter().find(|it| it.attribute == slot.name()) {
            Some(converted) => converted.value.clone(),
            None if slot.name() == "Scale" && stated.is_unset() => Value::Real(1.0),
            None => stated,
        });
    }
    let map = required(operation, "TargetCRS")?;
    let unit = one(map, "MapUnit")?.and_then(|unit| Unit::of(unit).ok());
    values.push(text(map, "Name")?.into());
    values.push(unit.map(|unit| unit.scale).into());
    Ok(values)
}

fn are_same((one, other): (&Value, &Value)) -> bool {
    match one.as_f64().zip(other.as_f64()) {
        Some((one, other)) => (one - other).abs() <= ROUNDING * one.abs(),
        None => one == other,
    }
}
