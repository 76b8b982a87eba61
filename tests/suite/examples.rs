//! The programs in `examples/`, run on the fixtures.

#![allow(dead_code, reason = "each example has a `main`")]

#[path = "../examples/control_loop.rs"]
mod control_loop;
#[path = "../examples/mend.rs"]
mod mend;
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
