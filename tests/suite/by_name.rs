//! Reading a model by the names of its entities and attributes.

use ifc_schema_generated::ifc4x3::*;

use crate::support::{FAULTY, assert_refused, assert_says, load, numbers, plant, value};

#[track_caller]
fn followed(model: &Model, number: u64, name: &str) -> Vec<u64> {
    numbers(model.by_number(number).unwrap().follow_all(name).unwrap())
}

#[test]
fn a_value_is_read_through_the_name_of_its_type() {
    let model = plant();
    let set_point = value(&model, 20, "NominalValue");
    assert_eq!(set_point.type_name(), Some("IfcThermodynamicTemperatureMeasure"));
    assert_eq!(set_point.as_f64(), Some(294.15));
    assert_eq!((set_point.as_i64(), set_point.as_str(), set_point.as_bool()), (None, None, None));

    let unknown = value(&model, 22, "NominalValue");
    assert_eq!((unknown.as_bool(), unknown.as_logical()), (None, Some(Logical::Unknown)));
    assert_eq!(value(&model, 29, "NominalValue").as_bool(), Some(true));
    assert_eq!(value(&model, 10, "Name").as_str(), Some("V-10"));
    assert_eq!(value(&model, 10, "PredefinedType").into_string().as_deref(), Some("REGULATING"));
    assert!(value(&model, 10, "Tag").is_unset());
    assert_eq!(value(&model, 32, "Dim").as_i64(), Some(3));
    assert_eq!(value(&model, 32, "Dim").as_f64(), Some(3.0));
    assert_eq!(Value::typed("IfcBinary", Value::Binary("0FF".into())).as_binary().unwrap().to_bytes(), [255]);

    let sets = value(&model, 24, "RelatingPropertyDefinition");
    let ids = sets.as_list().unwrap().iter().map(|set| set.as_id().unwrap());
    assert_eq!(numbers(ids.map(|id| model.instance(id).unwrap())), [21, 23]);
}

#[test]
fn a_value_displays_as_a_person_writes_it() {
    let model = plant();
    assert_eq!(value(&model, 13, "Description").to_string(), "The operator's spare");
    assert_eq!(format!("{:>6}|", value(&model, 10, "Name")), "  V-10|");
    assert_eq!(format!("{:8.1}", value(&model, 25, "NominalValue")), "     0.1");
    assert_eq!(format!("{:.2}", value(&model, 10, "Name")), "V-10");
    assert_eq!(format!("{:.1}", value(&model, 32, "Coordinates")), "(-1.5, 0.0, 20.0)");
    assert_eq!(Value::from(vec!["a, b", "it's"]).to_string(), "('a, b', 'it''s')");
    assert_eq!(value(&model, 10, "Tag").to_string(), "$");

    // The twentieth record is #23, so a position must not pass for a number.
    let sets = value(&model, 24, "RelatingPropertyDefinition");
    assert_eq!(sets.in_model(&model).to_string(), "(#21, #23)");
    assert_eq!(sets.to_string(), "(<instance at position 17>, <instance at position 19>)");
    assert_eq!(sets.in_model(&plant()).to_string(), sets.to_string());
}

#[test]
fn references_and_inverses_are_followed_alike() {
    let model = plant();
    let valve = model.by_number(10).unwrap();
    let link = valve.follow("HasControlElements").unwrap().unwrap();
    assert_eq!(link.follow("relatingflowelement").unwrap(), Some(valve));
    assert_eq!(followed(&model, 14, "RelatedControlElements"), [11, 12]);
    assert_eq!(followed(&model, 24, "RelatingPropertyDefinition"), [21, 23]);
    assert_eq!(followed(&model, 31, "RelatingPropertyDefinition"), [30]);
    assert_eq!(valve.follow("ObjectPlacement").unwrap(), None);
    assert_eq!(valve.follow("IsNestedBy").unwrap(), None);
    assert_eq!(model.by_number(20).unwrap().follow("NominalValue").ok(), None);

    // The unit's dimensions are derived, and are no record of the file.
    let dimensions = model.by_number(2).unwrap().follow("Dimensions").unwrap().unwrap();
    assert_eq!(dimensions.attribute("LengthExponent").unwrap(), Value::Integer(1));
}

#[test]
fn lists_are_flattened_and_other_values_of_a_select_passed_over() {
    let model = load(
        "#1=IFCCARTESIANPOINT((0.,0.,0.));\n#2=IFCCARTESIANPOINT((1.,0.,0.));
         #3=IFCBSPLINESURFACEWITHKNOTS(1,1,((#1,#2),(#2,#1)),.UNSPECIFIED.,.F.,.F.,.F.,(2,2),(2,2),(0.,1.),(0.,1.),.UNSPECIFIED.);
         #4=IFCPOLYLINE((#1,#2));
         #5=IFCTRIMMEDCURVE(#4,(IFCPARAMETERVALUE(0.),#1),(IFCPARAMETERVALUE(1.)),.T.,.PARAMETER.);",
    );
    assert_eq!(followed(&model, 3, "ControlPointsList"), [1, 2, 2, 1]);
    assert_eq!(followed(&model, 5, "Trim1"), [1]);
    assert_eq!(model.by_number(5).unwrap().follow("Trim2").unwrap(), None);
}

#[test]
fn what_cannot_be_followed_is_an_error_and_never_empty() {
    let model = plant();
    let at = |number| model.by_number(number).unwrap();
    assert_says(
        at(10).follow("Tag").unwrap_err(),
        "#10 IfcValve.Tag: its type, IfcIdentifier, holds no instances",
    );
    assert_says(at(14).follow("RelatedControlElements").unwrap_err(), "it leads to 2 instances");

    let faulty = Model::from_bytes(FAULTY).unwrap();
    let dangling = faulty.by_number(4).unwrap().follow_all("RelatedControlElements");
    assert_refused!(dangling, Error::Dangling { number: 99, .. });
    assert_refused!(faulty.by_number(1).unwrap().follow("HasControlElements"), Error::CannotFollow { .. });
    let unset = load("#1=IFCLOCALPLACEMENT($,$);");
    assert_refused!(unset.by_number(1).unwrap().follow("RelativePlacement"), Error::Unset { .. });
}

#[test]
fn entities_are_tested_and_listed_by_name() {
    let model = plant();
    assert_eq!(numbers(model.by_entity("ifcdistributionflowelement").unwrap()), [10, 13]);
    assert_eq!(model.by_entity("IfcWall").unwrap().count(), 0);
    let valve = model.by_number(10).unwrap();
    assert!(valve.is("IfcProduct").unwrap());
    assert!(!valve.is("IfcPump").unwrap());
}

#[test]
fn a_misspelt_name_is_an_error_with_a_suggestion() {
    let mut model = plant();
    let valve = model.by_number(10).unwrap();
    assert_says(
        model.by_entity("IfcVlave").unwrap_err(),
        r#"nothing named "IfcVlave"; did you mean IfcValve?"#,
    );
    assert_says(valve.is("Wall").unwrap_err(), "did you mean IfcWall?");
    assert_says(valve.is("IfcLabel").unwrap_err(), "the entity list of IFC4X3_ADD2 has nothing named");
    assert_says(valve.attribute("Nmae").unwrap_err(), "did you mean Name?");
    assert_says(valve.attribute("IfcRoot.Nam").unwrap_err(), "did you mean Name?");
    assert_says(valve.follow("has_control_elements").unwrap_err(), "did you mean HasControlElements?");
    assert_says(valve.inverse("IsDefindBy").unwrap_err(), "did you mean IsDefinedBy?");
    assert_refused!(valve.attribute("Colour"), Error::UnknownName { suggestion: None, .. });
    assert_refused!(valve.attribute(""), Error::UnknownName { suggestion: None, .. });
    assert_refused!(valve.is("Ifc\u{e9}\u{e9}\u{e9}\u{e9}"), Error::UnknownName { .. });

    let valve = valve.id();
    assert_says(model.set(valve, "Tga", "a").unwrap_err(), "did you mean Tag?");
    assert_says(model.create("IfcPumps", []).unwrap_err(), "did you mean IfcPump?");
    assert_says(model.create("IfcPump", [("GlobalID_", "".into())]).unwrap_err(), "did you mean GlobalId?");
}
