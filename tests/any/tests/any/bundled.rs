//! The bundled `any`, on one house in each release.

use std::path::{Path, PathBuf};
use std::process::Command;

use ifc_schema_generated::any::*;
use ifc_schema_generated::{ifc2x3, ifc4};

use crate::differences::at;

const RELEASES: [&str; 3] = ["ifc2x3", "ifc4", "ifc4x3"];

fn folder(release: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../fixtures").join(release)
}

fn house(release: &str) -> Model {
    ReadOptions::new().strict(true).open(folder(release).join("house.ifc")).unwrap()
}

#[test]
fn one_program_lists_the_doors_of_every_release() {
    for (release, kind) in RELEASES.into_iter().zip(["None", "Some(Door)", "Some(Turnstile)"]) {
        let mut program = Command::new(env!("CARGO_BIN_EXE_ifc-any-house"));
        let output = program.current_dir(folder(release)).output().unwrap();
        assert!(output.status.success(), "{output:?}");
        let expected = format!("0House0000000000000012 Some(2.1) {kind}\n3 built\n");
        assert_eq!(String::from_utf8(output.stdout).unwrap(), expected);
    }
}

#[test]
fn names_and_supertypes_are_the_newest() -> Result<()> {
    for model in &RELEASES.map(house) {
        assert_eq!(at::<IfcOrganization>(model, 30).identification()?, Some("O-1"));
        assert!(matches!(at::<IfcElement>(model, 10).kind(), IfcElementKind::IfcBuiltElement(_)));
        assert!(at::<IfcTypeObject>(model, 23).types()?.is_some());
        // In IFC2X3 the project is an IfcObject, and there is no IfcContext.
        assert_eq!(at::<IfcContext>(model, 1).name()?, Some("House"));
        assert!(model.all::<IfcObject>().all(|object| object.number() != 1));
        assert_eq!(model.all::<IfcBridge>().count(), 0);
    }
    Ok(())
}

#[test]
fn edits_are_saved_in_the_model_s_own_release() -> Result<()> {
    for mut model in RELEASES.map(house) {
        let organization = at::<IfcOrganization>(&model, 30).id();
        let property = at::<IfcPropertySingleValue>(&model, 20).id();
        model.edit(organization)?.set_identification("O-2")?;
        model.edit(property)?.set_nominal_value(IfcValue::IfcCountMeasure(3.0))?;

        let mut text = Vec::new();
        model.write_to(&mut text)?;
        let again: Model = ReadOptions::new().strict(true).from_bytes(text)?;
        assert_eq!(again.schema(), model.schema());
        assert_eq!(again.validate().findings, []);
        assert_eq!(at::<IfcOrganization>(&again, 30).identification()?, Some("O-2"));
        let count = at::<IfcPropertySingleValue>(&again, 20).nominal_value()?;
        assert_eq!(count, Some(IfcValue::IfcCountMeasure(3.0)));
    }
    Ok(())
}

#[test]
fn a_setter_names_the_release_that_refuses() {
    let refusals = RELEASES.map(|release| {
        let mut model = house(release);
        let door = at::<IfcDoor>(&model, 12).id();
        match model.edit(door).unwrap().set_predefined_type(IfcDoorTypeEnum::BoomBarrier) {
            Ok(()) => None,
            Err(Error::NotInRelease { release, cause, .. }) => Some((release, cause.is_some())),
            Err(other) => panic!("{other}"),
        }
    });
    assert_eq!(refusals, [Some(("IFC2X3", false)), Some(("IFC4", true)), None]);
}

#[test]
fn an_item_of_another_release_is_a_fault_and_not_a_value() -> Result<()> {
    let text = std::fs::read_to_string(folder("ifc4").join("house.ifc"))?;
    let model = Model::from_bytes(text.replace(".DOOR.", ".TURNSTILE."))?;
    assert!(matches!(at::<IfcDoor>(&model, 12).predefined_type(), Err(Error::WrongType { .. })));
    Ok(())
}

#[test]
fn a_model_goes_to_its_own_release_and_back() -> Result<()> {
    let model = house("ifc4");
    let door = at::<IfcDoor>(&model, 12).id();
    let model = ifc2x3::Model::try_from(model).expect_err("it is of IFC4");
    let own = ifc4::Model::try_from(model).unwrap();
    assert_eq!(Model::from(own).get(door)?.name()?, Some("Front door"));
    Ok(())
}

#[test]
fn older_names_are_aliases() {
    let entities = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../ifc-schema-generated/src/any/entities");
    for (file, alias) in [("ifc_built_element.rs", "IfcBuildingElement"), ("ifc_property.rs", "Description")]
    {
        let text = std::fs::read_to_string(entities.join(file)).unwrap();
        assert!(text.contains(&format!("#[doc(alias = {alias:?})]")), "{file}");
    }
}

#[test]
fn a_mistake_in_every_release_is_not_put_down_to_one() -> Result<()> {
    let mut model = Model::new();
    let mut create = |entity| model.create(entity, [("GlobalId", new_guid().into())]);
    let door = create("IfcDoor")?;
    let site = create("IfcSite")?;
    let building = create("IfcBuilding")?;
    let mut link = |part: InstanceId| {
        let parts = ("RelatedObjects", vec![part].into());
        model.create(
            "IfcRelAggregates",
            [("GlobalId", new_guid().into()), ("RelatingObject", site.into()), parts],
        )
    };
    link(building)?;
    let second = link(door)?;
    let second = model.get_as::<IfcRelAggregates>(second)?.id();
    let door = model.get_as::<IfcDoor>(door)?.id();
    let site = model.get_as::<IfcSite>(site)?.id();
    let building = model.get_as::<IfcBuilding>(building)?.id();

    assert!(matches!(model.edit(door)?.set_overall_height(f64::NAN), Err(Error::WrongType { .. })));
    assert!(matches!(model.edit(site)?.set_ref_latitude([1, 2]), Err(Error::AggregateBounds { .. })));
    assert!(matches!(model.edit(second)?.add_related_objects(door), Err(Error::Repeated { .. })));
    assert!(matches!(model.edit(second)?.add_related_objects(building), Err(Error::InverseBounds { .. })));
    Ok(())
}
