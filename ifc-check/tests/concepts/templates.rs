//! Templates: their constraints, their presence, and how they fit a schema.

use ifc_schema_generated::ifc4::SCHEMA;

use crate::*;

/// The wall #1 has a body and an axis, #2 only an axis, and #3 no shape.
const SHAPES: &str = "#1=IFCWALL('0Test00000000000000001',$,$,$,$,$,#10,$,$);
#2=IFCWALL('0Test00000000000000002',$,$,$,$,$,#11,$,.SHEAR.);
#3=IFCWALL('0Test00000000000000003',$,$,$,$,$,$,$,.SHEAR.);
#10=IFCPRODUCTDEFINITIONSHAPE($,$,(#12,#13));
#11=IFCPRODUCTDEFINITIONSHAPE($,$,(#13));
#12=IFCSHAPEREPRESENTATION(#15,'Body','Point',(#14));
#13=IFCSHAPEREPRESENTATION(#15,'Axis','Curve',(#14));
#14=IFCCARTESIANPOINT((0.,0.,0.));
#15=IFCGEOMETRICREPRESENTATIONCONTEXT($,$,3,$,#16,$);
#16=IFCAXIS2PLACEMENT3D(#14,$,$);
";

fn shape_template(identifier: &str) -> String {
    let inner = [
        path("RepresentationIdentifier@Identifier IfcLabel", identifier),
        path("RepresentationType@Kind", ""),
        path("Items IfcCartesianPoint Dim@Dimensions", ""),
    ];
    let shape = path(
        "Representation IfcProductDefinitionShape Representations IfcShapeRepresentation",
        &inner.concat(),
    );
    template("t", "IfcElement", &(shape + &path("PredefinedType", "")))
}

fn problems(view: &str) -> Vec<String> {
    Mvd::from_bytes(view).unwrap().check_schema(&SCHEMA).iter().map(ToString::to_string).collect()
}

#[test]
fn a_constraint_keeps_paths_to_the_instances_that_meet_it() {
    let shapes = model("IFC4", SHAPES);
    let constraint =
        |expression: &str| format!(r#"<Constraints><Constraint Expression="{expression}"/></Constraints>"#);
    for body in
        [constraint("[Value]='Body'"), constraint("Identifier[Value] = 'Body'"), path("Value=Body", "")]
    {
        let view = |rules: &str| wall_view(&shape_template(&body), rules);
        assert_eq!(meeting(&view(""), &shapes), [1]);
        assert_eq!(meeting(&view(&rule("")), &shapes), [1]);
        assert_eq!(meeting(&view(&rule("Kind='Point' AND Dimensions=3")), &shapes), [1]);
        assert_eq!(meeting(&view(&rule("Kind='Curve'")), &shapes), NONE);
        assert_eq!(meeting(&view(&rule("Kind[Exists]=FALSE")), &shapes), [2, 3]);
        assert!(reason(&view(""), &shapes, 2).ends_with("RepresentationIdentifier is 'Axis'"));
    }
    assert_eq!(meeting(&wall_view(&shape_template(""), ""), &shapes), [1, 2]);
    let broken = wall_view(&shape_template(&constraint("[Value]=")), "");
    assert_eq!(numbers(check(&broken, &shapes)[0].not_evaluated()), [1, 2, 3]);
}

#[test]
fn a_faulty_value_on_the_path_leaves_its_instance_not_evaluated() {
    let shapes = model("IFC4", &SHAPES.replace("(#13));", "(#99));"));
    let view = wall_view(&shape_template(""), "");
    assert_eq!(numbers(check(&view, &shapes)[0].not_evaluated()), [2]);
    assert!(reason(&view, &shapes, 2).contains("#99, which is not defined"));
}

#[test]
fn templates_of_one_concept_are_combined() {
    let typed = template(
        "t",
        "IfcObject",
        &path("IsTypedBy IfcRelDefinesByType RelatingType@Type IfcTypeObject", ""),
    );
    let named = template("named", "IfcRoot", &path("Name@Name", ""));
    let more =
        r#"<Template ref="named"/><Template ref="named" IdPrefix="Type" applicableEntityRuleID="Type"/>"#;
    let view = wall_view(&(typed + &named), &format!("{more}{}", rule("TypeName='Brick' AND Name='North'")));
    assert_eq!(meeting(&view, &model("IFC4", WALLS)), [3]);
}

#[test]
fn names_that_do_not_exist_or_fit_are_reported_with_suggestions() {
    assert_eq!(problems(&wall_view(&wall_templates(), &rule("Name='x'"))), [""; 0]);
    let cases = [
        ("IsDefinedBi@X", "IfcWall has nothing named \"IsDefinedBi\"; did you mean IsDefinedBy?"),
        ("IsTypedBy@X IfcRelDefinesByTyp", "did you mean IfcRelDefinesByType?"),
        ("ObjectPlacement IfcDoor@X", "IfcWall.ObjectPlacement is IfcObjectPlacement, and holds no IfcDoor"),
    ];
    let walls = model("IFC4", WALLS);
    for (names, words) in cases {
        let view = wall_view(&template("t", "IfcWall", &path(names, "")), &rule("X[Exists]=FALSE"));
        let problems = problems(&view);
        assert!(problems[0].starts_with("line 2: ") && problems[0].ends_with(words), "{problems:?}");
        assert_eq!(numbers(check(&view, &walls)[0].not_evaluated()), [1, 2, 3], "{names}");
    }
    assert_eq!(problems(&wall_view("", "")), ["line 4: the file has no template 't'"]);
}

#[test]
fn the_inverse_of_an_older_release_is_reported_and_followed() {
    let templates = template("t", "IfcWall", &path("IsDefinedBy IfcRelDefinesByType RelatingType@Type", ""));
    let view = wall_view(&templates, &rule("Type[Type]='IfcWallType'"));
    assert!(problems(&view)[0].contains("did you mean IsTypedBy?"));
    assert_eq!(meeting(&view, &model("IFC4", WALLS)), [3]);
}

#[test]
fn a_template_for_another_entity_is_reported_and_tried() {
    let view = wall_view(&template("t", "IfcSpace", &path("Name@Name", "")), &rule("Name='South'"));
    assert_eq!(problems(&view), ["line 4: the template 't' is for IfcSpace, not for IfcWall"]);
    assert_eq!(meeting(&view, &model("IFC4", WALLS)), [2]);
}

#[test]
fn another_release_is_checked_as_far_as_its_names_exist() {
    let old = model("IFC2X3", "#1=IFCWALL('0Test00000000000000001',$,'North',$,$,$,$,$);\n");
    assert_eq!(meeting(&wall_view(&wall_templates(), &rule("Name='North'")), &old), [1]);
    let view = wall_view(&wall_templates(), &rule("Type[Exists]=FALSE"));
    assert!(
        reason(&view, &old, 1).contains("Type cannot be reached: IfcElement has nothing named \"IsTypedBy\"")
    );
    let outcomes = check(&crate::view(&wall_templates(), &root("IfcActuator", &concept("", ""))), &old);
    assert!(outcomes[0].notes()[0].contains("IFC2X3 has nothing named \"IfcActuator\""));
}
