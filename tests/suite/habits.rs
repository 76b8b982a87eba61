//! The traits and conversions that a Rust programmer expects.

use std::collections::BTreeSet;

use ifc_schema_generated::ifc4x3::*;
use ifc_schema_generated::{AnyModel, any, flow_control, ifc2x3};

use crate::support::{assert_says, id, plant, value};

#[test]
fn a_view_displays_as_its_record() {
    let model = plant();
    let valve = model.all::<IfcValve>().next().unwrap();
    assert_eq!(format!("{valve}"), valve.as_instance().to_string());
    assert_says(valve, "#10=IFCVALVE(");
}

#[test]
fn an_enumeration_is_parsed_in_any_case_and_ordered_as_its_schema_has_it() {
    for &item in IfcValveTypeEnum::ALL {
        assert_eq!(item.to_string().to_lowercase().parse::<IfcValveTypeEnum>().unwrap(), item);
    }
    let error = "REGULATNG".parse::<IfcValveTypeEnum>().unwrap_err();
    assert_says(error, r#"IfcValveTypeEnum has nothing named "REGULATNG"; did you mean REGULATING?"#);

    let sorted: BTreeSet<_> = IfcValveTypeEnum::ALL.iter().rev().collect();
    assert!(sorted.into_iter().eq(IfcValveTypeEnum::ALL));
}

#[test]
fn a_model_keeps_its_ids_as_any_model_and_as_a_store() {
    let model = plant();
    let valve = id(&model, 10);
    let model = AnyModel::from(model);
    assert!(matches!(model, AnyModel::Ifc4x3(_)));
    assert_eq!(Store::from(model).instance(valve).unwrap().number(), 10);

    let merged = any::Model::from(ifc2x3::Model::new());
    let model = AnyModel::from(merged);
    assert!(matches!(model, AnyModel::Ifc2x3(_)));
    assert_eq!(any::Model::try_from(model).unwrap().schema().name(), "IFC2X3");
    let unmerged = any::Model::try_from(AnyModel::from(flow_control::Model::new()));
    assert!(matches!(unmerged, Err(AnyModel::FlowControl(_))));
}

#[test]
fn the_arguments_of_an_edit_may_read_the_model() {
    let mut model = plant();
    model.set(id(&model, 10), "Tag", value(&model, 10, "Name")).unwrap();
    model.add_member(id(&model, 16), "RelatedElements", id(&model, 12)).unwrap();
    model.remove_member(id(&model, 15), "RelatedElements", id(&model, 11)).unwrap();
    model.create("IfcPolyline", [("Points", vec![id(&model, 32); 2].into())]).unwrap();
    assert_eq!(model.remove(id(&model, 14), Removal::Refuse).unwrap().len(), 1);
    assert_eq!(value(&model, 10, "Tag").as_str(), Some("V-10"));
    assert_eq!(value(&model, 16, "RelatedElements").in_model(&model).to_string(), "(#13, #12)");
    assert_eq!(value(&model, 15, "RelatedElements").in_model(&model).to_string(), "(#10)");

    let mut any = AnyModel::from(model);
    assert_eq!(any.remove(id(&any, 15), Removal::Refuse).unwrap().len(), 1);
    assert_eq!(any.remove_all([id(&any, 16), id(&any, 31)], Removal::Refuse).unwrap().len(), 2);
}
