//! Removing products, and extracting them.

use std::collections::BTreeSet;

use ifc_runtime::__testing::with_visits;
use ifc_schema_generated::{Error, Instance, Result};
use ifc_toolkit::psets::wall_common;

use super::*;
use crate::support::*;

fn numbers_of(model: &Store, ids: impl Iterator<Item = InstanceId>) -> Vec<u64> {
    ids.map(|id| model.instance(id).unwrap().number()).collect()
}

/// The numbers of what goes with these products of the office.
#[track_caller]
fn removed_with(products: &[u64]) -> Vec<u64> {
    let mut model = office();
    let plan = model.plan_product_removal(products.iter().map(|&number| id(&model, number))).unwrap();
    let removed = numbers_of(&model, plan.removed());
    model.apply(plan).unwrap();
    assert_valid(&model);
    assert_indexes_match_a_scan(&model);
    assert!(removed.iter().all(|&number| model.by_number(number).is_none()));
    removed
}

#[test]
fn a_wall_takes_its_opening_shape_style_and_quantities_and_leaves_what_is_shared() {
    assert_eq!(removed_with(&[20]), [20, 27, 29, 30, 31, 32, 33, 34, 50, 54, 57, 69, 70, 71]);
    let all_walls = BTreeSet::from_iter(removed_with(&[20, 36, 40]));
    for shared in [9, 25, 35, 60, 63, 67, 80, 85, 87] {
        assert!(all_walls.contains(&shared), "#{shared}");
    }
    assert_eq!(removed_with(&[55]), [55, 56, 57]);
    assert_eq!(removed_with(&[100]), [100, 103, 104, 106, 108]);
}

#[test]
fn a_plan_says_what_is_detached_and_what_gets_another_parent() -> Result<()> {
    let model = office();
    let number = |id| model.instance(id).unwrap().number();
    let plan = model.plan_product_removal([id(&model, 20)])?;
    let detached: Vec<_> =
        plan.detached().map(|it| (number(it.instance), it.attribute, number(it.from))).collect();
    assert_eq!(
        detached,
        [
            (35, "AssignedItems", 29),
            (58, "RelatedElements", 20),
            (64, "RelatedObjects", 20),
            (68, "RelatedObjects", 20)
        ]
    );
    let rehomed = |product| {
        let plan = model.plan_product_removal([id(&model, product)]).unwrap();
        BTreeSet::from_iter(plan.rehomed().map(|it| (number(it.product), number(it.parent))))
    };
    assert_eq!(rehomed(20), [(55, 13)].into());
    assert_eq!(rehomed(13), [(18, 10), (20, 10), (36, 10), (40, 10)].into());
    assert_eq!(rehomed(10), [(13, 1)].into());
    removed_with(&[10, 13]);
    Ok(())
}

#[test]
fn a_door_stays_where_it_is_without_its_wall() -> Result<()> {
    for mut site in Site::of_each_release() {
        let [wall, opening, door] = site.wall_with_door();
        let model = &mut site.model;
        let before = model.instance(door)?.world_placement()?;
        let part = model.extract([door])?;
        model.apply(model.plan_product_removal([wall])?)?;
        assert!(model.instance(opening).is_err());
        for model in [&*model, &part] {
            let door = model.by_entity("IfcElement")?.next().unwrap();
            assert_eq!(door.world_placement()?, before);
            assert_eq!(door.container()?.unwrap().entity_name(), "IfcBuildingStorey");
            assert_eq!(count(model, "IfcElement"), 1);
            assert_valid(model);
            let is_loose = |it: &Instance<'_>| it.referrers().len() == 0 && !it.entity_name().contains("Rel");
            assert!(model.instances().filter(is_loose).all(|it| it.entity_name().ends_with("SubContext")));
        }
    }
    Ok(())
}

#[test]
fn a_plan_is_refused_once_an_edit_has_changed_what_would_go() -> Result<()> {
    let mut model = office();
    assert_refused!(model.plan_product_removal([id(&model, 60)]), Error::WrongEntity { .. });
    let plan = model.plan_product_removal([id(&model, 20)])?;
    assert_refused!(office().apply(plan.clone()), Error::ForeignId);
    model.set_property(id(&model, 36), wall_common::FIRE_RATING, "A")?;
    model.set(id(&model, 36), "Representation", id(&model, 30))?;
    let before = records(&model);
    assert_says(model.apply(plan).unwrap_err(), "plan it again");
    assert_eq!(records(&model), before);
    Ok(())
}

#[test]
fn faulty_neighbours_do_not_stop_a_removal() -> Result<()> {
    let mut model = office_and("#200=IFCNOTHING(#20,#25);#201=IFCRELVOIDSELEMENT(@,$,$,$,#20,#999);");
    model.apply(model.plan_product_removal([id(&model, 20), id(&model, 40)])?)?;
    assert_eq!(model.by_number(200).unwrap().to_string(), "#200=IFCNOTHING($,#25);");
    assert!(model.by_number(201).is_none() && model.by_number(50).is_none());
    Ok(())
}

#[test]
fn an_extract_has_what_its_products_need_and_no_other_element() -> Result<()> {
    let model = office();
    let products = |part: &Store| numbers(part.by_entity("IfcProduct").unwrap());
    let wall = model.extract([id(&model, 20)])?;
    assert_eq!(products(&wall), [10, 13, 20, 50]);
    assert_eq!(
        wall.by_number(35).unwrap().to_string(),
        "#35=IFCPRESENTATIONLAYERASSIGNMENT('Walls',$,(#29),$);"
    );
    for kept in [34, 63, 70, 85, 87] {
        assert!(wall.by_number(kept).is_some(), "#{kept}");
    }
    let valves = model.extract([id(&model, 100), id(&model, 101)])?;
    assert_eq!(products(&valves), [10, 13, 18, 100, 101, 104, 105]);
    assert_eq!(numbers(valves.by_number(100).unwrap().connected_elements()?), [101]);
    assert_eq!(numbers(valves.by_number(100).unwrap().systems()?), [109]);
    let whole = model.extract(model.by_entity("IfcProduct")?)?;
    assert_eq!(records(&whole), records(&model));
    [wall, valves].iter().for_each(|part| assert_valid(part));
    Ok(())
}

#[test]
fn the_work_of_writing_removing_extracting_and_merging_follows_the_size() {
    let work = |walls: usize| {
        let mut site = Site::new(&ifc2x3::SCHEMA, LengthUnit::Metre);
        let other = Site::new(&ifc2x3::SCHEMA, LengthUnit::Millimetre).model;
        let ((), visits) = with_visits(|| {
            let walls: Vec<_> = (0..walls).map(|_| site.wall_with_door()[0]).collect();
            let model = &mut site.model;
            for wall in &walls {
                model.set_property(wall, wall_common::IS_EXTERNAL, true).unwrap();
            }
            other.clone().merge(model).unwrap();
            model.extract(&walls).unwrap();
            model.apply(model.plan_product_removal(&walls).unwrap()).unwrap();
        });
        visits
    };
    let (small, large) = (work(100), work(1000));
    assert!(large <= small * 12, "{small} and {large}");
}

#[test]
fn the_parts_that_an_opening_cuts_go_and_come_with_their_whole() -> Result<()> {
    let model = office_and(
        "#200=IFCBUILDINGELEMENTPART(@,$,$,$,$,$,$,$,$);#201=IFCRELAGGREGATES(@,$,$,$,#20,(#200));
         #202=IFCBUILDINGELEMENTPART(@,$,$,$,$,$,$,$,$);#203=IFCRELAGGREGATES(@,$,$,$,#200,(#202));
         #204=IFCBUILDINGELEMENTPART(@,$,$,$,$,$,$,$,$);#205=IFCRELAGGREGATES(@,$,$,$,#36,(#204));
         #206=IFCBUILDINGELEMENTPART(@,$,$,$,$,$,$,$,$);#207=IFCRELAGGREGATES(@,$,$,$,#20,(#206));
         #208=IFCOPENINGELEMENT(@,$,$,$,$,$,$,$,$);#209=IFCRELVOIDSELEMENT(@,$,$,$,#206,#208);",
    );
    let plan = model.plan_product_removal([id(&model, 20), id(&model, 36)])?;
    let removed = numbers_of(&model, plan.removed());
    assert_eq!([200, 202, 204, 206].map(|part| removed.contains(&part)), [true, true, false, false]);
    let extracted =
        |product| numbers(model.extract([id(&model, product)]).unwrap().by_entity("IfcElement").unwrap());
    assert_eq!(extracted(202), [200, 202, 206, 208, 20, 50]);
    assert_eq!(extracted(206), [206, 208]);
    assert_eq!(extracted(204), [204]);
    Ok(())
}

#[test]
fn an_alignment_is_one_with_its_layouts_and_referents_but_not_with_a_signal() -> Result<()> {
    let model = model_of(
        "IFC4X3_ADD2",
        "#1=IFCALIGNMENT(@,$,$,$,$,$,$,$);#2=IFCALIGNMENTHORIZONTAL(@,$,$,$,$,$,$);#3=IFCREFERENT(@,$,$,$,$,$,$,$);
         #4=IFCSIGNAL(@,$,$,$,$,$,$,$,$);#5=IFCRELNESTS(@,$,$,$,#1,(#2,#3,#4));
         #6=IFCALIGNMENT(@,$,$,$,$,$,$,$);#7=IFCRELAGGREGATES(@,$,$,$,#1,(#6));",
    );
    let extracted =
        |product| numbers(model.extract([id(&model, product)]).unwrap().by_entity("IfcProduct").unwrap());
    assert_eq!(extracted(4), [4]);
    assert_eq!(extracted(3), [1, 2, 3, 4, 6]);
    assert_eq!(extracted(6), [1, 2, 3, 4, 6]);
    assert_eq!(numbers_of(&model, model.plan_product_removal([id(&model, 1)])?.removed()), [1, 2, 3, 5, 7]);
    Ok(())
}

#[test]
fn a_load_goes_and_comes_with_what_it_acts_on() -> Result<()> {
    let model = office_and(
        "#200=IFCSTRUCTURALLOADSINGLEFORCE($,1.,$,$,$,$,$);#202=IFCRELCONNECTSSTRUCTURALACTIVITY(@,$,$,$,#36,#201);
         #201=IFCSTRUCTURALPOINTACTION(@,$,$,$,$,$,$,#200,.GLOBAL_COORDS.,$);",
    );
    assert_eq!(
        numbers_of(&model, model.plan_product_removal([id(&model, 36)])?.removed()),
        [200, 202, 201, 36]
    );
    assert_eq!(numbers(model.extract([id(&model, 201)])?.by_entity("IfcProduct")?), [201, 10, 13, 36]);
    Ok(())
}

#[test]
fn a_document_of_ifc2x3_comes_with_the_reference_to_it() -> Result<()> {
    let mut site = Site::new(&ifc2x3::SCHEMA, LengthUnit::Metre);
    let [wall, ..] = site.wall_with_door();
    let reference = site.model.create("IfcDocumentReference", [("Location", "plan.pdf".into())])?;
    let values =
        [("DocumentId", "1".into()), ("Name", "Plan".into()), ("DocumentReferences", vec![reference].into())];
    site.model.create("IfcDocumentInformation", values)?;
    site.add(
        "IfcRelAssociatesDocument",
        [("RelatedObjects", vec![wall].into()), ("RelatingDocument", reference.into())],
    );
    let extract = site.model.extract([wall])?;
    assert_eq!(count(&extract, "IfcDocumentInformation"), 1);
    assert_valid(&extract);
    Ok(())
}

#[test]
fn the_work_of_removing_products_that_share_a_shape_follows_their_number() {
    let work = |walls: usize| {
        let wall = |number| format!("#{number}=IFCWALL(@,$,$,$,$,#41,#44,$,$);");
        let model = office_and(&(1000..).take(walls).map(wall).collect::<String>());
        with_visits(|| model.plan_product_removal(model.by_entity("IfcWall").unwrap()).unwrap()).1
    };
    let (small, large) = (work(100), work(1000));
    assert!(large <= small * 12, "{small} and {large}");
}
