//! The programs in `examples/`, run on the fixtures.

#![allow(dead_code, reason = "each example has a `main`")]

#[path = "../examples/add_sensors.rs"]
mod add_sensors;
#[path = "../examples/control_loop.rs"]
mod control_loop;
#[path = "../examples/mend.rs"]
mod mend;
#[path = "../examples/properties.rs"]
mod properties;
#[path = "../examples/schedule.rs"]
mod schedule;

use ifc_schema_generated::ifc4x3::*;

use crate::support::*;

#[test]
fn schedule_lists_walls_doors_and_spaces_in_25_lines() -> Result<()> {
    let mut out = Vec::new();
    schedule::write_schedule(&ifc_schema_generated::any::Model::open(fixture("office.ifc"))?, &mut out)?;
    let out = String::from_utf8(out).unwrap();
    assert_says(&out, "IfcWall East wall, Brick 300, First floor\n  Pset_WallCommon.FireRating = REI 90\n");
    assert_says(&out, "  Qto_WallBaseQuantities.Length = 6\n");
    assert_says(&out, "IfcDoor Tür 1, no type, First floor\nIfcSpace Meeting room, no type, First floor\n");
    assert!(include_str!("../examples/schedule.rs").lines().count() <= 25);
    Ok(())
}

#[test]
fn control_loop_builds_a_valid_model() -> Result<()> {
    let model: Model =
        ReadOptions::new().strict(true).from_bytes(written(&control_loop::build().unwrap()))?;
    assert_eq!(model.validate().findings, []);
    let link = model.all::<IfcValve>().next().unwrap().has_control_elements()?.unwrap();
    let controls: Vec<_> = link.related_control_elements()?.iter().map(|it| it.entity_name()).collect();
    assert_eq!(controls, ["IfcSensor", "IfcController", "IfcActuator"]);
    Ok(())
}

#[test]
fn mend_leaves_no_fault_in_the_faulty_file() -> Result<()> {
    let mut model = Model::from_bytes(FAULTY)?;
    mend::mend(&mut model, &mut std::io::sink())?;
    let again: Model = ReadOptions::new().strict(true).from_bytes(written(&model))?;
    assert_eq!(again.validate().findings, []);
    assert_eq!(numbers(again.instances()), [1, 2, 3, 4, 6, 7]);
    assert_eq!(value(&again, 4, "RelatedControlElements"), vec![id(&again, 2), id(&again, 3)].into());
    assert_eq!(value(&again, 7, "Name"), "Too many arguments".into());
    Ok(())
}

#[test]
fn add_sensors_serves_every_release_and_saves_ifcxml() -> Result<()> {
    use ifc_schema_generated::{any, ifc2x3, ifc4, ifc4x3};
    use ifc_toolkit::prelude::*;
    use ifc_toolkit::psets::manufacturer_type_information::MANUFACTURER;

    let view = ifc_toolkit::concepts::Mvd::open(fixture("control-flow.mvdxml"))?;
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("plant.ifcxml");
    for release in [&ifc2x3::SCHEMA, &ifc4::SCHEMA, &ifc4x3::SCHEMA] {
        let mut plant = ifc_schema_generated::Store::new(release);
        let storey = plant.start_project("Plant", LengthUnit::Metre)?.storey;
        let valves = ["V-1", "V-2", "V-3"]
            .map(|name| plant.create_object("IfcValve", [("Name", name.into())]).unwrap());
        let actuator = plant.create_object("IfcActuator", [])?;
        plant.connect_control(actuator, valves[0])?;
        plant.assign_container(valves[1], storey)?;

        let mut model = any::Model::from_bytes(written(&plant))?;
        add_sensors::add_sensors(&mut model)?;
        let mut out = Vec::new();
        add_sensors::report(&model, &view, &mut out)?;
        assert_eq!(String::from_utf8(out).unwrap(), "Controls: 3 met\n");
        model.save(&path)?;

        let again = any::Model::open(&path)?;
        let sensors = again.objects_of_kind("IfcSensor")?;
        assert_eq!(sensors.len(), 2);
        assert_eq!(sensors[0].name()?, Some("Sensor at V-2"));
        assert_eq!(sensors[0].property(MANUFACTURER)?, Some("Example Controls"));
        assert!(sensors[0].storey()?.is_some());
        assert_eq!(again.validate().findings, []);
        assert_eq!(again.validate_psets(), []);
    }
    Ok(())
}

#[test]
fn properties_lists_each_element_with_its_storey() -> Result<()> {
    let mut out = Vec::new();
    properties::list(&plant(), &mut out)?;
    assert_eq!(
        String::from_utf8(out).unwrap().lines().collect::<Vec<_>>(),
        [
            "#10 IfcValve V-10, on Basement",
            "  Body.Size = 0.05",
            "#11 IfcSensor TT-11, on Basement",
            "  Loop.SetPoint = 294.15",
            "  Service.Calibrated = unknown",
            "#12 IfcActuator M-12, on no storey",
            "#13 IfcPump P-13, on Basement",
            "  Duty.Standby = true",
        ]
    );
    Ok(())
}
