//! Walls, doors and spaces of any release: `cargo run -p ifc-tests --example schedule -- house.ifc`
use ifc_schema_generated::any::*;
use ifc_toolkit::prelude::*;

fn main() -> Result<()> {
    let model = Model::open(std::env::args_os().nth(1).expect("usage: schedule MODEL"))?;
    write_schedule(&model, &mut std::io::stdout())
}

/// Each with its type, its storey, and its properties and quantities in SI.
pub fn write_schedule(model: &Model, out: &mut impl std::io::Write) -> Result<()> {
    let units = model.units()?;
    for entity in ["IfcWall", "IfcDoor", "IfcSpace"] {
        for product in model.by_entity(entity)? {
            let storey = product.storey()?.map_or(Ok(None), |storey| storey.name())?.unwrap_or("no storey");
            let kind = product.type_object()?.map_or(Ok(None), |kind| kind.name())?.unwrap_or("no type");
            writeln!(out, "{entity} {}, {kind}, {storey}", product.name()?.unwrap_or("unnamed"))?;
            for member in product.properties()? {
                writeln!(out, "  {}.{} = {}", member.set_name, member.name, member.value_in_si(&units)?)?;
            }
        }
    }
    Ok(())
}
