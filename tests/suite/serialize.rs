//! The feature `serde`.

use ifc_schema_generated::ifc4x3::*;
use serde_json::json;

use crate::support::{FAULTY, assert_says, load, plant, value};

#[test]
fn an_instance_and_its_view_have_all_attributes_with_others_by_number() {
    let model = load(
        "#5=IFCCARTESIANPOINT((0.,1.5));\n#7=IFCPOLYLINE((#5,#5),'more');\n#9=IFCSTYLEDITEM(#7,(#8),$);",
    );
    let line = model.all::<IfcPolyline>().next().unwrap();
    let expected = json!({
        "id": 7,
        "entity": "IfcPolyline",
        "line": 9,
        "attributes": {"Points": [{"ref": 5}, {"ref": 5}]},
        "derived": {"Dim": 2},
        "inverses": {"LayerAssignment": [], "StyledByItem": [9]},
        "referrers": [9],
        "guid_holders": [],
        "surplus": ["more"],
    });
    assert_eq!(json!(line), expected);
    assert_eq!(json!(line.as_instance()), expected);
    assert_eq!(json!(model.by_number(9))["attributes"]["Styles"], json!([{"ref": 8, "dangling": true}]));
}

#[test]
fn a_typed_value_has_the_shape_of_the_same_value_by_name() {
    let model = plant();
    for property in model.all::<IfcPropertySingleValue>() {
        assert_eq!(
            json!(property.nominal_value().unwrap()),
            json!(property.attribute("NominalValue").unwrap())
        );
    }
    for link in model.all::<IfcRelDefinesByProperties>() {
        let by_name = link.attribute("RelatingPropertyDefinition").unwrap();
        assert_eq!(json!(link.relating_property_definition().unwrap()), json!(by_name.in_model(&model)));
    }
    assert_eq!(json!(value(&model, 22, "NominalValue")), json!({"type": "IfcLogical", "value": "UNKNOWN"}));
    let point = model.all::<IfcCartesianPoint>().next().unwrap();
    assert_eq!(json!(point.coordinates().unwrap()), json!([-1.5, 1e-9, 20.0]));
}

#[test]
fn a_reference_has_a_number_only_in_its_model() {
    let model = plant();
    let set = value(&model, 31, "RelatingPropertyDefinition");
    assert_eq!(json!(set.in_model(&model)), json!({"ref": 30}));
    assert_eq!(json!(set), json!({"position": 26}));
}

#[test]
fn an_enumeration_goes_both_ways() {
    assert_eq!(json!(IfcValveTypeEnum::Regulating), json!("REGULATING"));
    for &item in IfcValveTypeEnum::ALL {
        assert_eq!(serde_json::from_value::<IfcValveTypeEnum>(json!(item)).unwrap(), item);
    }
    assert_says(serde_json::from_str::<IfcValveTypeEnum>(r#""mixin""#).unwrap_err(), "did you mean MIXING?");
    assert!(serde_json::from_str::<IfcValveTypeEnum>("3").is_err());
}

#[test]
fn a_report_and_a_header_have_their_fields() {
    let model = Model::from_bytes(FAULTY).unwrap();
    let report = json!(model.validate());
    let first = json!({
        "id": 2,
        "line": 9,
        "kind": "attribute",
        "subject": "IfcRoot.GlobalId",
        "message": "it is mandatory, and has no value",
        "count": 1,
        "rule": null,
        "declared_by": "IfcRoot",
    });
    assert!(report["findings"].as_array().unwrap().contains(&first), "{report}");
    assert_eq!(report["rules_checked"], true);
    assert_eq!(report["warnings"], json!([]));

    let header = json!(model.header());
    assert_eq!(header["schemas"], json!(["IFC4X3_ADD2"]));
    assert_eq!(header["time_stamp"], "2026-12-21T00:00:00");
}
