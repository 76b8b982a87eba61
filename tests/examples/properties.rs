//! Lists each element of an IFC4X3 model with its storey and its properties, with the typed views alone.
//! `schedule.rs` does this with the toolkit, for any release.
//!
//! `cargo run -p ifc-tests --example properties -- tests/fixtures/plant.ifc`

use std::collections::HashSet;
use std::io::Write;

use ifc_schema_generated::ifc4x3::*;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args_os().nth(1).ok_or("usage: properties MODEL")?;
    Ok(list(&Model::open(path)?, &mut std::io::stdout().lock())?)
}

/// Writes a line for each element, and under it one for each single-valued property.
pub fn list(model: &Model, out: &mut impl Write) -> Result<()> {
    for element in model.all::<IfcElement>() {
        let name = element.name()?.unwrap_or("unnamed");
        let storey = match storey_of(element)? {
            Some(storey) => storey.name()?.unwrap_or("an unnamed storey"),
            None => "no storey",
        };
        writeln!(out, "#{} {} {name}, on {storey}", element.number(), element.entity_name())?;
        for set in property_sets_of(element)? {
            for property in set.has_properties()? {
                if let Some(single) = property.downcast::<IfcPropertySingleValue>()
                    && let Some(value) = single.nominal_value()?
                {
                    writeln!(out, "  {}.{} = {value}", set.name()?.unwrap_or_default(), single.name()?)?;
                }
            }
        }
    }
    Ok(())
}

/// Climbs from an element through what contains it, or what it is a part of.
fn storey_of(element: IfcElement<'_>) -> Result<Option<IfcBuildingStorey<'_>>> {
    let mut current: IfcObjectDefinition = element.upcast();
    // A faulty file may have a cycle.
    let mut seen = HashSet::new();
    while seen.insert(current.id()) {
        if let Some(storey) = current.downcast() {
            return Ok(Some(storey));
        }
        if let Some(element) = current.downcast::<IfcElement>()
            && let Some(link) = element.contained_in_structure()?
        {
            current = link.relating_structure()?.upcast();
        } else if let Some(link) = current.decomposes()? {
            current = link.relating_object()?;
        }
    }
    Ok(None)
}

/// The sets of the element's type, and then its own.
fn property_sets_of(element: IfcElement<'_>) -> Result<Vec<IfcPropertySet<'_>>> {
    let mut definitions = Vec::new();
    if let Some(link) = element.is_typed_by()? {
        definitions.extend(link.relating_type()?.has_property_sets()?.into_iter().flatten());
    }
    for link in element.is_defined_by() {
        match link.relating_property_definition()? {
            IfcPropertySetDefinitionSelect::IfcPropertySetDefinition(one) => definitions.push(one),
            IfcPropertySetDefinitionSelect::IfcPropertySetDefinitionSet(many) => definitions.extend(many),
        }
    }
    Ok(definitions.iter().filter_map(|definition| definition.downcast()).collect())
}
