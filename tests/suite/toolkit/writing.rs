//! Setting and removing properties and quantities.

use ifc_schema_generated::{Error, Result};
use ifc_toolkit::psets::{
    Kind, Standard, door_common, material_common, railing_common, valve_type_flushing, wall_base_quantities,
    wall_common,
};

use super::*;
use crate::support::*;

fn ratings(model: &Store) -> Vec<Option<&str>> {
    [20, 36, 40, 60]
        .map(|number| model.by_number(number).unwrap().property(wall_common::FIRE_RATING).unwrap())
        .to_vec()
}

#[test]
fn a_shared_set_is_copied_and_the_others_keep_theirs() -> Result<()> {
    let mut model = office();
    model.set_property(id(&model, 40), wall_common::FIRE_RATING, "A")?;
    assert_eq!(ratings(&model), ["REI 90", "REI 30", "A", "REI 30"].map(Some));
    assert_eq!(model.by_number(40).unwrap().property(wall_common::LOAD_BEARING)?, Some(true));

    // The set is now the east wall's alone, but this member is in both.
    model.set_property(id(&model, 20), wall_common::LOAD_BEARING, false)?;
    assert_eq!(model.by_number(40).unwrap().property(wall_common::LOAD_BEARING)?, Some(true));

    // What nothing shares is changed where it is.
    let size = model.len();
    model.set_property(id(&model, 20), wall_common::FIRE_RATING, "B")?;
    model.set_property(id(&model, 60), wall_common::FIRE_RATING, "C")?;
    assert_eq!((model.len(), value(&model, 65, "NominalValue").as_str()), (size, Some("B")));
    assert_eq!(ratings(&model), ["B", "C", "A", "C"].map(Some));
    assert_valid(&model);
    assert_indexes_match_a_scan(&model);
    Ok(())
}

#[test]
fn a_set_that_a_type_shares_or_that_comes_in_a_group_of_sets_is_copied_too() -> Result<()> {
    let mut model =
        office_and("#200=IFCRELDEFINESBYPROPERTIES(@,$,$,$,(#36),IFCPROPERTYSETDEFINITIONSET((#63,#70)));");
    model.set_property(id(&model, 36), wall_common::FIRE_RATING, "A")?;
    assert_eq!(ratings(&model), ["REI 90", "A", "REI 90", "REI 30"].map(Some));
    assert_eq!(model.by_number(36).unwrap().property(wall_base_quantities::LENGTH)?, Some(6000.0));
    assert_valid(&model);
    Ok(())
}

#[test]
fn removing_takes_an_emptied_set_along_and_shows_the_types_value_again() -> Result<()> {
    let mut model = office();
    let size = model.len();
    assert!(!model.remove_property(id(&model, 36), wall_common::FIRE_RATING)?);
    assert!(model.remove_property(id(&model, 40), wall_common::FIRE_RATING)?);
    assert_eq!(ratings(&model), ["REI 90", "REI 30", "REI 30", "REI 30"].map(Some));
    assert!(model.remove_property(id(&model, 40), wall_common::LOAD_BEARING)?);
    assert_eq!(model.len(), size);
    assert!(model.remove_property(id(&model, 20), wall_base_quantities::LENGTH)?);
    for name in ["IsExternal", "FireRating"] {
        assert!(model.remove_property(id(&model, 60), ("Pset_WallCommon", name))?);
    }
    assert_eq!(model.len(), size - 6);
    assert_valid(&model);
    Ok(())
}

#[test]
fn what_the_release_does_not_allow_is_refused_and_changes_nothing() {
    let mut model = office();
    let rail = model.create("IfcRailing", [("GlobalId", new_guid().into())]).unwrap();
    let before = records(&model);
    let wall = id(&model, 40);
    for (result, message) in [
        (model.set_property(wall, door_common::FIRE_RATING, "A"), "is for IfcDoor, and not for #40 IfcWall"),
        (
            model.set_property(id(&model, 100), valve_type_flushing::IS_HIGH_PRESSURE, true),
            "IfcValve/FLUSHING",
        ),
        (model.set_property(wall, wall_common::STATUS, "OLD"), "'OLD' is not one of"),
        (model.set_property(wall, wall_common::FIRE_RATING, "x".repeat(256)), "255"),
        (model.set_property(rail, railing_common::HEIGHT, -1.0), "IfcPositiveLengthMeasure.WR1"),
        (model.set_property(wall, wall_base_quantities::WIDTH, -1.0), "IfcQuantityLength.WR22"),
        (model.set_property(wall, wall_common::THERMAL_TRANSMITTANCE, f64::NAN), "NaN"),
        (model.set_property(wall, ("Pset_WallCommon", "IsExternal"), "yes"), "expected IfcBoolean"),
        (model.set_property(wall, ("Pset_WallCommon", "Firerating"), "A"), "did you mean FireRating?"),
        (model.set_property(wall, ("Pset_Mine", "A"), 1), "the prefix is for standard sets"),
        (model.set_quantity(wall, ("Mine", "A"), 1.0), "needs its measure"),
        (model.set_property(id(&model, 6), ("Mine", "A"), 1), "#6 is IfcCartesianPoint"),
    ] {
        assert_says(result.unwrap_err(), message);
    }
    assert_eq!(records(&model), before);

    let mut old = Site::new(&ifc2x3::SCHEMA, LengthUnit::Metre);
    let wall = old.add("IfcWall", []);
    assert_refused!(old.model.set_property(wall, wall_common::STATUS, "NEW"), Error::UnknownName { .. });
    assert_refused!(old.model.set_property(wall, wall_base_quantities::LENGTH, 1.0), Error::Refused { .. });
}

#[test]
fn a_member_of_ones_own_keeps_its_measure_and_can_be_of_any_kind() -> Result<()> {
    for mut site in Site::of_each_release() {
        let wall = site.add("IfcWall", []);
        let model = &mut site.model;
        let material = model.create("IfcMaterial", [("Name", "Oak".into())])?;
        let length = |metres: f64| Value::typed("IfcLengthMeasure", metres);
        let label = |text: &str| Value::typed("IfcLabel", text);
        let values = [
            PropertyValue::Single(length(2.0)),
            PropertyValue::Enumerated(vec![label("a")]),
            PropertyValue::List(vec![length(1.0), length(2.0)]),
            PropertyValue::Bounded { lower: length(1.0), upper: length(3.0), set_point: Value::Unset },
            PropertyValue::Table { defining: vec![label("a")], defined: vec![length(1.0)] },
            PropertyValue::Reference(Some(material)),
            PropertyValue::Complex(vec![("Inner".to_owned(), PropertyValue::Single(label("b")))]),
        ];
        for (value, position) in values.into_iter().zip(0..) {
            let name = format!("Member {position}");
            model.set_property(wall, ("Mine", name.as_str()), value.clone())?;
            assert_eq!(model.instance(wall)?.property(("Mine", name.as_str()))?, Some(value));
        }
        model.set_property(wall, ("Mine", "Member 0"), 5)?;
        model.set_quantity(wall, ("Sizes", "Run"), length(1.0))?;
        model.set_quantity(wall, ("Sizes", "Run"), 5.0)?;
        for key in [("Mine", "Member 0"), ("Sizes", "Run")] {
            assert_eq!(model.instance(wall)?.property(key)?, Some(length(5.0).into()));
        }
        assert_eq!(count(model, "IfcElementQuantity"), 1);
        model.set_property(material, ("Mine", "Origin"), "local")?;
        assert_eq!(model.instance(material)?.property(Key::<&str>::new("Mine", "Origin"))?, Some("local"));
        assert!(model.remove_property(material, ("Mine", "Origin"))?);
        assert_valid(model);
    }
    Ok(())
}

#[test]
fn a_value_is_in_the_projects_units_whatever_the_old_one_was_in() -> Result<()> {
    let mut model = office_with(&[(
        "'Length',$,$,6000.,$);",
        "'Length','Axis',#200,6.,$);#200=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);",
    )]);
    model.set_property(id(&model, 20), wall_base_quantities::LENGTH, 7000.0)?;
    assert_eq!(model.by_number(69).unwrap().to_string(), "#69=IFCQUANTITYLENGTH('Length','Axis',$,7000.,$);");
    assert!(model.by_number(200).is_none());
    model.set_property(id(&model, 80), material_common::MASS_DENSITY, 1800)?;
    assert_valid(&model);
    Ok(())
}

/// Every simple member of every set that is for one plain entity.
#[test]
fn every_standard_member_can_be_set_and_leaves_the_model_valid() -> Result<()> {
    for mut site in Site::of_each_release() {
        let release = site.model.schema();
        let mut written = 0;
        for set in Standard::of(release).unwrap().sets() {
            let is_plain = |class: &&ifc_toolkit::psets::Class| {
                let entity = release.entity(class.entity).unwrap();
                let is_element = entity.is_a(release.entity("IfcElement").unwrap()) && !entity.is_abstract();
                let is_free = entity.slots().iter().skip(2).all(|slot| slot.is_optional());
                is_element && is_free && entity.inverses().iter().all(|inverse| inverse.bounds().0 == 0)
            };
            let Some(class) = set.classes.iter().find(is_plain) else { continue };
            let element = site.add(class.entity, []);
            for member in &set.members {
                let measure = member.measure.and_then(|name| release.named_type(name));
                let value: Value = match (
                    member.kind,
                    measure.map(|it| ifc_schema_generated::reflect::Type::Named(it).underlying().to_string()),
                ) {
                    (Kind::Enumerated, _) => member.values[0].to_lowercase().into(),
                    (Kind::Single | Kind::List | Kind::Quantity, Some(base)) => match &base[..4] {
                        "STRI" => "a".into(),
                        "BOOL" | "LOGI" => true.into(),
                        "REAL" | "NUMB" | "INTE" => 1.0.into(),
                        _ => continue,
                    },
                    _ => continue,
                };
                site.model.set_property(element, (set.name, member.name), value)?;
                written += 1;
            }
        }
        assert!(written > 300, "{written}");
        assert_eq!(site.model.validate_psets(), []);
        let findings = site.model.validate().findings;
        assert!(
            findings.iter().all(|it| !it.subject.contains("Propert") && !it.subject.contains("Quantit")),
            "{findings:?}"
        );
    }
    Ok(())
}

#[test]
fn a_member_that_only_the_type_has_can_be_overridden_though_it_is_not_standard() -> Result<()> {
    let mut model = office_with(&[("'IsExternal'", "'Colour'")]);
    let colour = Key::<&str>::new("Pset_WallCommon", "Colour");
    model.set_property(id(&model, 36), colour, "Red")?;
    assert_eq!(model.by_number(36).unwrap().property(colour)?, Some("Red"));
    Ok(())
}

#[test]
fn an_edit_drops_a_stale_formula_and_spares_what_a_value_referred_to() -> Result<()> {
    let mut model = office_with(&[("6000.,$);\n#70", "6000.,'2 * 3000');\n#70")]);
    let wall = id(&model, 20);
    model.set_property(wall, wall_base_quantities::LENGTH, 5000.0)?;
    assert!(model.by_number(69).unwrap().attribute("Formula")?.is_unset());

    let finish = Key::<InstanceId>::new("More", "Finish");
    let paint = model.create("IfcMaterial", [("Name", "Paint".into())])?;
    model.set_property(wall, finish, paint)?;
    assert!(model.remove_property(wall, finish)?);
    assert!(model.instance(paint).is_ok());
    Ok(())
}
