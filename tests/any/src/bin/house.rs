//! Lists the doors of `house.ifc`, whatever its release.

use ifc_schema_generated::any::*;

fn main() -> Result<()> {
    let model = Model::open("house.ifc")?; // IFC2X3, IFC4 or IFC4X3
    for door in model.all::<IfcDoor>() {
        let height: Option<f64> = door.overall_height()?;
        let kind: Option<IfcDoorTypeEnum> = door.predefined_type()?; // IFC2X3 lacks it: None
        println!("{} {height:?} {kind:?}", door.global_id()?);
    }
    println!("{} built", model.all::<IfcBuiltElement>().count()); // IfcBuildingElement before IFC4X3
    Ok(())
}
