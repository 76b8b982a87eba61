//! Starting a project, and giving an object its type, material, container or flow element.

use ifc_schema_generated::{Error, Result};

use super::*;
use crate::support::*;

#[test]
fn a_new_project_is_valid_in_every_release_and_unit() -> Result<()> {
    use LengthUnit::*;
    for release in RELEASES {
        for (unit, metres) in
            [(Metre, 1.0), (Centimetre, 0.01), (Millimetre, 0.001), (Foot, 0.3048), (Inch, 0.0254)]
        {
            let Site { mut model, start } = Site::new(release, unit);
            assert_valid(&model);
            assert_eq!(model.units()?.of("IfcLengthMeasure")?.scale, metres);
            let tree: Vec<_> = model.spatial_tree()?.iter().map(|node| node.instance.id()).collect();
            assert_eq!(tree, [start.project, start.site, start.building, start.storey]);
            assert_refused!(model.start_project("Again", unit), Error::Refused { .. });
        }
    }
    Ok(())
}

#[test]
fn a_type_is_joined_replaced_and_must_fit() -> Result<()> {
    for mut site in Site::of_each_release() {
        let kind = || [("PredefinedType", Value::Item("NOTDEFINED".to_owned()))];
        let [one, other, slab] =
            ["IfcWallType", "IfcWallType", "IfcSlabType"].map(|entity| site.add(entity, kind()));
        let walls = [site.add("IfcWall", []), site.add("IfcWall", [])];
        let model = &mut site.model;
        for type_object in [one, one, other] {
            walls.iter().try_for_each(|wall| model.assign_type(wall, type_object))?;
            assert_eq!(count(model, "IfcRelDefinesByType"), 1);
        }
        assert_says(model.assign_type(walls[0], slab).unwrap_err(), "is a type for an IfcSlab");
        assert_refused!(model.assign_type(walls[0], walls[1]), Error::WrongEntity { .. });
        assert_eq!(model.instance(other)?.occurrences()?.len(), 2);
        assert_valid(model);
    }
    Ok(())
}

#[test]
fn a_material_replaces_the_old_one_unless_a_rule_forbids_it() -> Result<()> {
    for mut site in Site::of_each_release() {
        let [wall, opening, door] = site.wall_with_door();
        let model = &mut site.model;
        let [oak, ash] =
            ["Oak", "Ash"].map(|name| model.create("IfcMaterial", [("Name", name.into())]).unwrap());
        for material in [oak, ash] {
            model.assign_material(wall, material)?;
            model.assign_material(door, material)?;
        }
        assert_eq!(count(model, "IfcRelAssociatesMaterial"), 1);
        assert_eq!(model.instance(wall)?.materials()?, [model.instance(ash)?]);
        assert_refused!(model.assign_material(opening, ash), Error::Refused { .. });
        assert_refused!(model.assign_material(wall, door), Error::WrongType { .. });
        assert_valid(model);
    }
    let mut model = office_with(&[(
        "#36=IFCWALL(",
        "#200=IFCMATERIALLAYERSETUSAGE(#85,.AXIS2.,.POSITIVE.,0.,$);#36=IFCWALLSTANDARDCASE(",
    )]);
    model.assign_material(id(&model, 36), id(&model, 200))?;
    assert_says(
        model.assign_material(id(&model, 36), id(&model, 80)).unwrap_err(),
        "HasMaterialLayerSetUsage",
    );
    assert_valid(&model);
    Ok(())
}

#[test]
fn a_product_changes_its_container_and_does_not_move() -> Result<()> {
    let mut model = office();
    for wall in [20, 36, 40] {
        model.assign_container(id(&model, wall), id(&model, 18))?;
    }
    assert_eq!(count(&model, "IfcRelContainedInSpatialStructure"), 1);
    assert_eq!(origin(&model, id(&model, 20)), [10.0, 0.0, 3.0]);
    assert_says(model.assign_container(id(&model, 10), id(&model, 18)).unwrap_err(), "which lies in it");
    assert_refused!(model.assign_container(id(&model, 20), id(&model, 36)), Error::WrongEntity { .. });
    model.assign_container(id(&model, 18), id(&model, 10))?;
    assert_eq!(numbers(model.by_number(10).unwrap().parts()?), [13, 18]);
    assert_valid(&model);
    Ok(())
}

#[test]
fn controls_join_the_one_relationship_of_their_flow_element() -> Result<()> {
    for mut site in Site::of_each_release() {
        let [valve, sensor] = if site.is_ifc2x3() {
            ["IfcFlowController", "IfcDistributionControlElement"]
        } else {
            ["IfcValve", "IfcSensor"]
        };
        let [first, second, one, other] = [valve, valve, sensor, sensor].map(|entity| site.add(entity, []));
        let model = &mut site.model;
        for valve in [first, first, second] {
            model.connect_control(one, valve)?;
            model.connect_control(other, valve)?;
            assert_eq!(count(model, "IfcRelFlowControlElements"), 1);
            assert_eq!(model.instance(valve)?.controls()?.len(), 2);
        }
        assert_refused!(model.connect_control(first, one), Error::WrongEntity { .. });
        assert_valid(model);
    }
    Ok(())
}

#[test]
fn a_contained_zone_leaves_its_container_to_become_a_part() -> Result<()> {
    let mut model = office_and(
        "#200=IFCSPATIALZONE(@,$,$,$,$,$,$,$,$);#201=IFCRELCONTAINEDINSPATIALSTRUCTURE(@,$,$,$,(#200),#13);",
    );
    model.assign_container(id(&model, 200), id(&model, 10))?;
    assert_eq!(model.by_number(200).unwrap().parent()?, model.by_number(10));
    assert_valid(&model);
    Ok(())
}

#[test]
fn an_object_of_a_kind_is_made_and_found_in_the_way_of_each_release() -> Result<()> {
    for mut site in Site::of_each_release() {
        let types = usize::from(site.is_ifc2x3());
        let model = &mut site.model;
        let guid = new_guid();
        let first = model.create_object("IfcValve", [("GlobalId", guid.as_str().into())])?;
        let second = model.create_object("IfcValve", [])?;
        model.create_object("IfcDamper", [])?;
        let found: Vec<_> = model.objects_of_kind("IfcValve")?.iter().map(|valve| valve.id()).collect();
        assert_eq!(found, [first, second]);
        assert_eq!(model.instance(first)?.guid(), Some(guid.as_str()));
        assert_eq!(count(model, "IfcValveType"), types);
        assert_valid(model);

        let size = model.len();
        assert_says(model.objects_of_kind("IfcVlave").unwrap_err(), "IfcVlave");
        assert_says(model.create_object("IfcVlave", []).unwrap_err(), "IfcVlave");
        assert_says(model.create_object("IfcValve", [("GlobalId", guid.into())]).unwrap_err(), "UR1");
        assert_eq!(model.len(), size);
    }
    Ok(())
}

#[test]
fn a_type_gives_its_kind_only_to_an_object_that_is_general_enough() -> Result<()> {
    let model = office_and(
        "#200=IFCFLOWCONTROLLER(@,$,$,$,$,$,$,$);#201=IFCVALVETYPE(@,$,'DN50',$,$,$,$,$,$,.NOTDEFINED.);
         #202=IFCDAMPER(@,$,$,$,$,$,$,$,$);#203=IFCRELDEFINESBYTYPE(@,$,$,$,(#100,#200,#202),#201);",
    );
    assert_eq!(numbers(model.objects_of_kind("IfcValve")?), [200, 100, 101]);
    Ok(())
}
