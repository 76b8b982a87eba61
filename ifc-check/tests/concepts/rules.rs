//! The rule grammar, and what each part of it means.

use crate::*;

#[track_caller]
fn assert_met(cases: &[(&str, &[u64])]) {
    let walls = model("IFC4", WALLS);
    for (parameters, expected) in cases {
        assert_eq!(
            meeting(&wall_view(&wall_templates(), &rule(parameters)), &walls),
            *expected,
            "{parameters}"
        );
    }
}

#[test]
fn values_of_each_kind_are_compared() {
    assert_met(&[
        ("Name='North'", &[1, 3]),
        ("Name[value]!='North'", &[2]),
        ("Name='north'", &[]),
        ("Name>='O'", &[2]),
        ("Name=South", &[2]),
        (r"Description='It\'s l\u006fn\147'", &[1]),
        ("Description!='x'", &[1, 2]),
        ("Kind='shear'", &[1]),
        ("Tag>9", &[1]),
        ("Value=0.3", &[1]),
        ("Value<3e-1", &[]),
        ("Value<=+.3", &[1]),
        ("Value='West'", &[2]),
        ("Name=reg'^[[:upper:]]o\\w{2}h$' AND Name!=reg'^N'", &[2]),
        ("Property=IsExternal;Value=true;", &[1]),
        ("Type=IfcTypeProduct;", &[3]),
    ]);
}

#[test]
fn each_metric_is_measured() {
    assert_met(&[
        ("Description[Exists]=TRUE", &[1]),
        ("Description[Exists]=FALSE", &[2, 3]),
        ("Set[Exists]!=TRUE", &[3]),
        ("Name[Size]=5", &[1, 2, 3]),
        ("Members[Size]>2", &[1]),
        ("Members[Size]=0", &[3]),
        ("Sets[Size]=2", &[2]),
        ("Name[Unique]=TRUE", &[2]),
        ("Name[Unique]=FALSE", &[1, 3]),
        ("Value[Type]='IfcLengthMeasure'", &[1]),
        ("Value[Type]=reg'Label'", &[2]),
        ("SELF[Type]='IfcWall'", &[1, 2, 3]),
        ("SELF[Type]>'IfcWall'", &[2]),
        ("self[Type]<='IfcWall'", &[1, 3]),
        ("SELF[Type]<'IfcWall'", &[]),
        ("SELF[Type]!='IfcWallStandardCase'", &[1, 3]),
    ]);
}

#[test]
fn the_conditions_of_a_rule_hold_on_one_path() {
    assert_met(&[
        ("Property='IsExternal' AND Value=TRUE", &[1]),
        ("Set='Extra' AND Property='IsExternal'", &[]),
        ("Set='Common' & Property='LoadBearing' & NOT Value=TRUE", &[1]),
        ("Set='Common' AND Set='Extra'", &[]),
        ("T_Set='Extra' AND T_Value='West' AND Name='North'", &[3]),
        ("(Property='Width' AND Value=FALSE) OR (Property='Side' AND Value='South')", &[2]),
        ("Name[Value]=Value[Value]", &[2]),
        ("Name=Value AND Set='Common'", &[]),
        ("NOT Name=Value", &[1, 2, 3]),
        ("Members[Size]<Sets[Size]", &[2]),
        ("Tag[Exists]=Description[Exists]", &[1, 3]),
    ]);
}

#[test]
fn operators_follow_the_truth_table_in_rules_and_in_groups() {
    // Both hold for #1, neither for #2, and the first for #3.
    let (first, second) = ("Name='North'", "Tag='10'");
    let table: [(&str, &[u64]); 6] =
        [("and", &[1]), ("or", &[1, 3]), ("nand", &[2, 3]), ("nor", &[2]), ("xor", &[3]), ("nxor", &[1, 2])];
    for (operator, expected) in table {
        assert_met(&[(&format!("{first} {operator} {second}"), expected)]);
        let view = wall_view(&wall_templates(), &group(operator, &[&rule(first), &rule(second)]));
        assert_eq!(meeting(&view, &model("IFC4", WALLS)), expected, "{operator}");
    }
    assert_met(&[("Name='South' | Name='North' & Tag='10'", &[1, 2]), ("!(Tag='9' OR Tag='10')", &[3])]);
    let negated = rule("Property='Width'").replace("/>", r#" negation="true"/>"#);
    assert_eq!(meeting(&wall_view(&wall_templates(), &negated), &model("IFC4", WALLS)), [2, 3]);
}

#[test]
fn a_rule_that_is_not_understood_is_never_met() {
    let walls = model("IFC4", WALLS);
    let deep = "(".repeat(100_000);
    let long = vec!["Name='North'"; 101].join(" OR ");
    let cases = [
        ("Name='North''", "expected a logical operator at character 13"),
        ("Name[Colour]=1", "expected Value, Size"),
        ("Nam='North'", "no RuleID 'Nam'; it has Name,"),
        ("SELF[Type]='IfcWal'", "did you mean IfcWall?"),
        ("Name[Size]='x'", "needs a number"),
        ("Name[Exists]>TRUE", "only = and !="),
        ("Name=reg'('", "regular expression"),
        ("Name=reg'((a{99}){99}){99}'", "regular expression"),
        (&deep, "levels of nesting"),
        (&long, "more than 100 comparisons"),
    ];
    for (parameters, words) in cases {
        for operator in ["and", "nor"] {
            let view = wall_view(&wall_templates(), &group(operator, &[&rule(parameters)]));
            assert_eq!(numbers(check(&view, &walls)[0].not_evaluated()), [1, 2, 3], "{words}");
            let reason = reason(&view, &walls, 1);
            assert!(reason.starts_with("line 4: ") && reason.contains(words), "{reason}");
        }
    }
    let view = wall_view(&wall_templates(), &group("and", &[&rule("?"), &rule("Name='North'")]));
    let outcome = &check(&view, &walls)[0];
    assert_eq!((numbers(outcome.unmet()), numbers(outcome.not_evaluated())), (vec![2], vec![1, 3]));
}

#[test]
fn a_reason_names_the_comparison_and_what_was_found() {
    let walls = model("IFC4", WALLS);
    let view = wall_view(&wall_templates(), &rule("Property='LoadBearing' AND Value=TRUE"));
    assert_eq!(
        reason(&view, &walls, 1).to_uppercase(),
        "Value[Value]=TRUE is false where Property[Value]='LoadBearing': \
         IsDefinedBy.RelatingPropertyDefinition.HasProperties.NominalValue is FALSE"
            .to_uppercase()
    );
    assert_eq!(reason(&view, &walls, 3), "Property[Value]='LoadBearing' is false: IsDefinedBy is empty");

    let message = r#"><RuleMessage lang="de" state="failure">Nein</RuleMessage>
        <RuleMessage lang="en" state="failure">Tag it &amp; retry</RuleMessage></TemplateRule>"#;
    let view = wall_view(&wall_templates(), &rule("Tag='1'").replace("/>", message));
    assert_eq!(reason(&view, &walls, 1), "Tag it & retry (Tag[Value]='1' is false: Tag is '10')");
}

#[test]
fn precision_and_units_apply_to_numbers() {
    let walls = model("IFC4", WALLS);
    let with = |settings: &str, parameters: &str, attributes: &str| {
        let view = wall_view(&wall_templates(), &rule(parameters).replace("/>", &format!(" {attributes}/>")));
        meeting(&view.replace("<Templates>", &format!("{settings}<Templates>")), &walls)
    };
    assert_eq!(with("", "Value=0.31", ""), NONE);
    assert_eq!(with("", "Value=0.31", r#"precision="0.02""#), NONE);
    assert_eq!(with("", "Value=0.31", r#"Precision="0.02" relativePrecision="false""#), [1]);
    assert_eq!(with(r#"<DefaultSettings precision="0.1"/>"#, "Value=0.31", ""), [1]);
    let unit = r#"<DefaultSettings><Units><IfcSIUnit UnitType="lengthunit" Prefix="milli" Name="metre"/></Units></DefaultSettings>"#;
    assert_eq!(with(unit, "Value=300", ""), [1]);
}

#[test]
fn rules_with_an_applicability_hold_for_each_occurrence() {
    let walls = model("IFC4", WALLS);
    let guarded = |bounds: &str, condition: &str| {
        let applicability = format!("<Applicability {bounds}>{}</Applicability>", rule(condition));
        wall_view(&wall_templates(), &group("and", &[&applicability, &rule("Value[Type]='IfcBoolean'")]))
    };
    assert_eq!(meeting(&guarded("", "Property!='Side'"), &walls), [2, 3]);
    assert_eq!(meeting(&guarded(r#"minOccurrence="2""#, "Property!='Side'"), &walls), [2]);
    assert_eq!(meeting(&guarded(r#"maxOccurrence="1""#, "Property!='Side'"), &walls), [3]);
    assert!(
        reason(&guarded("", "Property!='Side'"), &walls, 1).starts_with("at #12 IfcPropertySingleValue, ")
    );
}

/// The step limit would make this "not evaluated" if the 500^20 paths were listed.
#[test]
fn independent_branches_are_not_multiplied() {
    const MEMBERS: usize = 500;
    const BRANCHES: usize = 20;
    let mut records = "#1=IFCWALL('0Test00000000000000001',$,$,$,$,$,$,$,$);\n".to_owned();
    let mut members = Vec::new();
    for index in 0..MEMBERS {
        records += &format!("#{}=IFCPROPERTYSINGLEVALUE('P{index}',$,IFCINTEGER({index}),$);\n", index + 10);
        members.push(format!("#{}", index + 10));
    }
    records += &format!("#2=IFCPROPERTYSET('0Test00000000000000002',$,'S',$,({}));\n", members.join(","));
    records += "#3=IFCRELDEFINESBYPROPERTIES('0Test00000000000000003',$,$,$,(#1),#2);\n";
    let way = "IsDefinedBy IfcRelDefinesByProperties RelatingPropertyDefinition IfcPropertySet HasProperties IfcProperty";
    let branch = |index| {
        path(way, &(path(&format!("Name@N{index}"), "") + &path(&format!("NominalValue@V{index}"), "")))
    };
    let templates = template("t", "IfcWall", &(0..BRANCHES).map(branch).collect::<String>());
    let pairs: Vec<_> =
        (0..BRANCHES).map(|index| format!("N{index}='P{index}' AND V{index}={index}")).collect();
    let all = pairs.join(" AND ");
    let wall = model("IFC4", &records);
    assert_eq!(meeting(&wall_view(&templates, &rule(&all)), &wall), [1]);
    assert_eq!(meeting(&wall_view(&templates, &rule(&all.replace("V19=19", "V19=18"))), &wall), NONE);
}

#[test]
fn a_condition_and_its_rule_speak_of_one_property_whatever_else_they_name() {
    let walls = model("IFC4", WALLS);
    let single =
        entity("IfcPropertySingleValue", &(path("Name@Property", "") + &path("NominalValue@Value", "")));
    let listed = entity(
        "IfcPropertyEnumeratedValue",
        &(path("Name@Property", "") + &path("EnumerationValues@Value", "")),
    );
    let set = path("Name@Set", "") + &attribute("HasProperties", &(single + &listed));
    let rules = path("IsDefinedBy IfcRelDefinesByProperties RelatingPropertyDefinition IfcPropertySet", &set);
    let guarded = |bounds: &str, condition: &str| {
        let applicability = format!("<Applicability {bounds}>{}</Applicability>", rule(condition));
        wall_view(&template("t", "IfcWall", &rules), &group("and", &[&applicability, &rule("Value=TRUE")]))
    };
    assert_eq!(meeting(&guarded("", "Property='LoadBearing'"), &walls), [2, 3]);
    assert_eq!(meeting(&guarded("", "Set='Common' AND Property='IsExternal'"), &walls), [1, 3]);
    assert_eq!(meeting(&guarded("", "Set='Common' AND Property[Exists]=TRUE"), &walls), [3]);
    assert_eq!(meeting(&guarded(r#"minOccurrence="1""#, "Set='Common'"), &walls), [1, 2]);
    assert!(
        reason(&guarded("", "Property='LoadBearing'"), &walls, 1)
            .starts_with("at #11 IfcPropertySingleValue, ")
    );
}

#[test]
fn what_is_not_understood_or_is_faulty_is_never_met() {
    let constraint = r#"<Constraints><Constraint Expression="[Value]='x'"/></Constraints>"#;
    let misspelt_constraint = path("Name@Name", "") + &path("Tga IfcIdentifier", constraint);
    let misspelt_step =
        path("IsDefinedBy IfcRelDefinesByProperties RelatingPropertyDefinitoin IfcPropertySet", "");
    let no_template = path("IsDefinedBy IfcRelDefinesByProperties", &reference("absent", ""));
    let named = rule("Name='North'");
    let nested = format!(r#"<TemplateRule Parameters="Name='North'">{}</TemplateRule>"#, rule("Tag='x'"));
    let bounded = group("and", &[r#"<Applicability minOccurrence="3.0"/>"#, &named]);
    let walls = model("IFC4", WALLS);
    for view in [
        wall_view(&template("t", "IfcWall", &misspelt_constraint), &named),
        wall_view(&template("t", "IfcWall", &misspelt_step), ""),
        wall_view(&template("t", "IfcWall", &no_template), ""),
        wall_view(&wall_templates(), &nested),
        wall_view(&wall_templates(), &bounded),
    ] {
        assert_eq!(numbers(check(&view, &walls)[0].not_evaluated()), [1, 2, 3], "{view}");
    }
    let faulty = model("IFC4", &WALLS.replace(".SHEAR.", ".ROUND."));
    let outcomes = check(&wall_view(&wall_templates(), &rule("Kind[Exists]=TRUE")), &faulty);
    assert_eq!(numbers(outcomes[0].not_evaluated()), [1]);
}

#[test]
fn a_slip_in_a_requirement_or_a_root_does_not_let_a_model_pass() {
    let walls = model("IFC4", WALLS);
    let required = |word: &str| {
        let requirement = format!(
            r#"<Requirements><Requirement exchangeRequirement="a" requirement="{word}"/></Requirements>"#
        );
        wall_view(&wall_templates(), &(requirement + &rule("Name='North'")))
    };
    assert!(check(&required("mandatroy"), &walls)[0].fails());
    let misnamed = required("mandatory").replace(r#"Entity="IfcWall""#, r#"Entity="IfcWal""#);
    for schemas in ["IFC2X3 IFC4", ""] {
        assert!(check(&misnamed.replace("\"IFC4\"", &format!("\"{schemas}\"")), &walls)[0].fails());
    }
}

#[test]
fn a_root_applies_where_its_template_is_present_and_one_alternative_of_a_type_will_do() {
    let walls = model("IFC4", WALLS);
    let named = |name: &str| {
        entity(
            "IfcLabel",
            &format!(r#"<Constraints><Constraint Expression="[Value]='{name}'"/></Constraints>"#),
        )
    };
    let either = template("t", "IfcWall", &attribute("Name@Name", &(named("East") + &named("North"))));
    assert_eq!(meeting(&wall_view(&either, &rule("Name[Exists]=TRUE")), &walls), [1, 3]);

    let typed = template("typed", "IfcWall", &path("IsTypedBy IfcRelDefinesByType", ""));
    let inner = r#"<Applicability><Template ref="typed"/></Applicability>"#.to_owned() + &concept("", "");
    assert_eq!(meeting(&view(&(either + &typed), &root("IfcWall", &inner)), &walls), [3]);
}
