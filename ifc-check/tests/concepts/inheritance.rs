//! Which instances a concept applies to.

use ifc_schema_generated::ifc4::SCHEMA;

use crate::*;

/// The met and the unmet instances of each concept, after `IfcElement` has asked for a tag of 10.
fn with_subtype(subtype: &str) -> (Vec<[Vec<u64>; 2]>, Mvd) {
    let base = root("IfcElement", &concept(r#"uuid="base" name="Tagged""#, &rule("Tag='10'")));
    let mvd =
        Mvd::from_bytes(view(&wall_templates(), &(base + &root("IfcWallStandardCase", subtype)))).unwrap();
    let walls = model("IFC4", WALLS);
    let lists = mvd.check(&walls).iter().map(|it| [numbers(it.met()), numbers(it.unmet())]).collect();
    (lists, mvd)
}

fn listed(mvd: &Mvd, entity: &str) -> Vec<String> {
    let concepts = mvd.concepts_of(&SCHEMA, entity).unwrap();
    concepts.iter().map(|it| format!("{} {}", it.entity, it.concept)).collect()
}

#[test]
fn concepts_are_inherited_and_extended() {
    let (lists, mvd) = with_subtype(&concept(r#"name="Own" baseConcept="base""#, &rule("Name='South'")));
    assert_eq!(lists, [[vec![1], vec![2, 3]], [vec![], vec![2]]]);
    assert_eq!(listed(&mvd, "ifcwallstandardcase"), ["IfcElement Tagged", "IfcWallStandardCase Own"]);
    assert!(mvd.concepts_of(&SCHEMA, "IfcWal").unwrap_err().to_string().contains("did you mean IfcWall?"));
}

#[test]
fn an_override_replaces_or_cancels_its_base() {
    for attributes in [r#"name="Own" baseConcept="base" override="true""#, r#"name="Own" override="1""#] {
        let (lists, mvd) = with_subtype(&concept(attributes, &rule("Tag='9'")));
        assert_eq!(lists, [[vec![1], vec![3]], [vec![2], vec![]]]);
        assert_eq!(listed(&mvd, "IfcWallStandardCase"), ["IfcWallStandardCase Own"]);
        assert_eq!(listed(&mvd, "IfcWall"), ["IfcElement Tagged"]);
        assert_eq!(with_subtype(&concept(attributes, "")).0, [[vec![1], vec![3]]]);
    }
}

#[test]
fn a_specialization_borrows_or_cancels_a_root() {
    let specialization = |overrides: bool| {
        let inner = format!(
            r#"<Specialization override="{overrides}"><ConceptRoot ref="IfcElement"/></Specialization>"#
        );
        with_subtype(&format!("<Specializations>{inner}</Specializations>")).0
    };
    assert_eq!(specialization(true), [[vec![1], vec![3]]]);
    assert_eq!(specialization(false), [[vec![1], vec![2, 3]], [vec![], vec![2]]]);
}

#[test]
fn applicability_selects_and_counts_instances() {
    let walls = model("IFC4", WALLS);
    let applicability = |bounds: &str, parameters: &str| {
        format!(r#"<Applicability {bounds}><Template ref="t"/>{}</Applicability>"#, rule(parameters))
    };
    let outcome = |inner: String| check(&view(&wall_templates(), &root("IfcWall", &inner)), &walls).remove(0);
    let tagged = concept("", &rule("Tag[Exists]=TRUE"));

    let northern = outcome(applicability("", "Name='North'") + &tagged);
    assert_eq!((numbers(northern.met()), numbers(northern.unmet())), (vec![1], vec![3]));
    assert_eq!(numbers(outcome(applicability("", "Name=") + &tagged).not_evaluated()), [1, 2, 3]);
    assert!(!outcome(applicability(r#"minOccurrence="2" maxOccurrence="2""#, "Name='North'")).fails());
    let too_few = outcome(applicability(r#"minOccurrence="3""#, "Name='North'"));
    assert!(too_few.fails());
    assert_eq!(too_few.notes(), ["unmet: the applicability must hold for at least 3, and holds for 2"]);
}
