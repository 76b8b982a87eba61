//! The tables of the standard sets, and checking a model against them.

use ifc_schema_generated::{FindingKind, flow_control};
use ifc_toolkit::psets::{Kind, Standard};

use super::*;
use crate::support::*;

#[test]
fn each_release_has_its_sets_with_names_that_its_schema_knows() {
    let counts = RELEASES.map(|release| Standard::of(release).unwrap().sets().len());
    assert_eq!(counts, [317, 515, 760]);
    assert!(Standard::of(&flow_control::SCHEMA).is_none());
    for release in RELEASES {
        let standard = Standard::of(release).unwrap();
        for set in standard.sets() {
            assert!(std::ptr::eq(standard.set(set.name).unwrap(), set));
            assert!(set.classes.iter().all(|class| release.entity(class.entity).is_some()), "{}", set.name);
            for measure in set.members.iter().filter_map(|member| member.measure) {
                assert!(
                    release.named_type(measure).is_some() || release.entity(measure).is_some(),
                    "{measure}"
                );
            }
        }
    }
    let status =
        Standard::of(&ifc4::SCHEMA).unwrap().set("Pset_WallCommon").unwrap().member("Status").unwrap();
    assert_eq!((status.kind, status.measure, status.values[0]), (Kind::Enumerated, Some("IfcLabel"), "NEW"));
}

#[test]
fn a_release_says_which_sets_apply_to_an_entity_and_to_an_instance() {
    let applies = |release, entity, set| {
        Standard::of(release).unwrap().sets_for(entity).unwrap().iter().any(|it| it.name == set)
    };
    for release in RELEASES {
        assert!(
            applies(release, "IfcWallStandardCase", "Pset_WallCommon")
                && applies(release, "IfcWallType", "Pset_WallCommon")
        );
        assert!(applies(release, "IfcValveType", "Pset_ValveTypeFlushing"));
        assert!(!applies(release, "IfcSlab", "Pset_WallCommon"));
    }
    assert!(!applies(&ifc4::SCHEMA, "IfcWallType", "Qto_WallBaseQuantities"));
    assert_says(
        Standard::of(&ifc4::SCHEMA).unwrap().sets_for("IfcWal").unwrap_err(),
        "did you mean IfcWall?",
    );

    let model = office();
    let names: Vec<_> =
        model.by_number(101).unwrap().applicable_sets().unwrap().iter().map(|set| set.name).collect();
    assert!(names.contains(&"Pset_ValveTypeIsolating") && !names.contains(&"Pset_ValveTypeFlushing"));
}

#[test]
fn each_departure_from_the_standard_is_a_finding() {
    for (old, new, number, message) in [
        ("'Qto_WallBaseQuantities'", "'Qto_WallBaseQuantitys'", 70, "did you mean Qto_WallBaseQuantities?"),
        ("'LoadBearing'", "'Loadbearing'", 66, "did you mean LoadBearing?"),
        ("'LoadBearing'", "'Status'", 66, "its kind is enumerated"),
        ("IFCLABEL('REI 90')", "IFCTEXT('REI 90')", 65, "expected IfcLabel, found IfcText"),
        ("IFCQUANTITYLENGTH", "IFCQUANTITYAREA", 69, "expected IfcLengthMeasure, found IfcAreaMeasure"),
        (
            "SINGLEVALUE('LoadBearing',$,IFCBOOLEAN(.T.)",
            "ENUMERATEDVALUE('Status',$,(IFCLABEL('OLD'))",
            66,
            "'OLD' is not one of NEW,",
        ),
        ("(#20,#40),#67", "(#20,#55),#67", 67, "is for IfcWall, and not for #55 IfcDoor"),
        ("'Qto_SpaceBaseQuantities'", "'Pset_SpaceCommon'", 73, "it is a set of properties"),
        ("(#65,#66)", "(#65,#999)", 67, "#999, which is not defined"),
    ] {
        let findings = office_with(&[(old, new)]).validate_psets();
        assert_eq!(findings.len(), 1, "{findings:?}");
        assert_eq!((findings[0].kind, findings[0].number), (FindingKind::Pset, Some(number)));
        assert_says(&findings[0].message, message);
    }
    assert_eq!(office_with(&[("'Qto_WallBaseQuantities'", "'BaseQuantities'")]).validate_psets(), []);
}
