//! Copying between models.

use ifc_schema_generated::{Copier, Error, Removal, Store, Value, ifc4, ifc4x3};

use crate::support::*;

const CYCLE: &str = "#5=IFCLOCALPLACEMENT(#6,#7);\n#6=IFCLOCALPLACEMENT(#5,#7);
#7=IFCAXIS2PLACEMENT3D(#8,$,$);\n#8=IFCCARTESIANPOINT((1.,2.,3.));\n#9=IFCMATERIAL('Unused',$,$);";

fn occupied() -> ifc4x3::Model {
    load("#1=IFCMATERIAL('Own',$,$);\n#99=IFCMATERIAL('Also own',$,$);")
}

#[test]
fn a_cycle_is_copied_once_however_often_it_is_asked_for() {
    let source = load(CYCLE);
    let mut target = occupied();
    let mut copier = Copier::new(&source);
    let first = copier.copy(&mut target, [id(&source, 5), id(&source, 5)]).unwrap();
    let second = copier.copy(&mut target, [id(&source, 6)]).unwrap();
    assert_eq!([first, second].concat(), [100, 100, 101].map(|number| id(&target, number)));
    assert_eq!(
        records(&target)[2..4],
        ["#100=IFCLOCALPLACEMENT(#101,#102);", "#101=IFCLOCALPLACEMENT(#100,#102);"]
    );
    assert_eq!(target.len(), 6);
    assert_eq!(copier.copy_of(id(&source, 9)), None);
    assert_indexes_match_a_scan(&target);
}

#[test]
fn an_empty_model_keeps_the_numbers_and_the_faults() {
    let source = ifc4x3::Model::from_bytes(FAULTY).unwrap();
    let mut target = Store::new(source.schema());
    target.copy_from(&source, source.instances()).unwrap();
    assert_eq!(records(&target), records(&source));
    let subjects = |model: &Store| {
        let mut findings: Vec<_> =
            model.validate().findings.into_iter().map(|it| (it.number, it.subject)).collect();
        findings.retain(|(number, _)| number.is_some());
        findings.sort();
        findings
    };
    assert_eq!(subjects(&target), subjects(&source));
    assert!(target.by_number(2).unwrap().downcast::<ifc4x3::IfcRoot>().unwrap().global_id().is_err());
    assert_indexes_match_a_scan(&target);
}

#[test]
fn faulty_and_complex_instances_come_as_they_are_and_dangle_at_a_free_number() {
    let source = load(
        "#1=IFCPOLYLINE((#99,#2,#99));\n#2=IFCCARTESIANPOINT((1.#IND,2),'more');\n#3=IFCNOTHING(#1,IFCWHAT(#2));
#4=(IFCNAMEDUNIT(*,.LENGTHUNIT.)IFCSIUNIT($,.METRE.));",
    );
    let mut target = occupied();
    target.copy_from(&source, [id(&source, 3), id(&source, 4)]).unwrap();
    let expected = [
        "#101=IFCPOLYLINE((#100,#102,#100));",
        "#102=IFCCARTESIANPOINT((1.#IND,2),'more');",
        "#103=IFCNOTHING(#101,IFCWHAT(#102));",
        "#104=(IFCNAMEDUNIT(*,.LENGTHUNIT.)IFCSIUNIT($,.METRE.));",
    ];
    assert_eq!(records(&target)[2..], expected);
    assert_refused!(target.by_number(101).unwrap().follow("Points"), Error::Dangling { number: 100, .. });
}

#[test]
fn a_deep_chain_needs_no_stack() {
    const DEPTH: u64 = 100_000;
    let links = (3..DEPTH).map(|number| format!("#{number}=IFCLOCALPLACEMENT(#{},#1);\n", number + 1));
    let source = load(&format!(
        "#1=IFCAXIS2PLACEMENT3D(#2,$,$);#2=IFCCARTESIANPOINT((0.,0.,0.));{}#{DEPTH}=IFCLOCALPLACEMENT($,#1);",
        links.collect::<String>()
    ));
    let mut target = occupied();
    target.copy_from(&source, [id(&source, 3)]).unwrap();
    assert_eq!(target.len() as u64, DEPTH + 2);
}

#[test]
fn a_substitute_must_be_of_the_entity_and_its_inverses_keep_their_bounds() {
    let source = plant();
    let mut target = source.clone();
    let before = records(&target);
    let mut copier = Copier::new(&source);
    assert_refused!(
        copier.substitute(id(&source, 10), target.by_number(11).unwrap()),
        Error::WrongEntity { .. }
    );
    copier.substitute(id(&source, 10), target.by_number(10).unwrap()).unwrap();
    assert_refused!(copier.copy(&mut target, [id(&source, 14)]), Error::InverseBounds { .. });
    assert_eq!(records(&target), before);

    target.remove(id(&target, 14), Removal::Refuse).unwrap();
    let link = copier.copy(&mut target, [id(&source, 14)]).unwrap()[0];
    assert_eq!(inverse(&target, 10, "HasControlElements"), [target.instance(link).unwrap().number()]);
    assert_indexes_match_a_scan(&target);
}

#[test]
fn copying_only_some_leaves_out_the_references_that_can_go() {
    let source = load(&format!(
        "{CYCLE}\n#10=IFCPOLYLINE((#8,#11,#12));#11=IFCCARTESIANPOINT((0.,0.));#12=IFCCARTESIANPOINT((1.,0.));"
    ));
    let copy = |numbers: &[u64]| {
        let mut target = Store::new(source.schema());
        Copier::new(&source)
            .copy_only(&mut target, numbers.iter().map(|&number| id(&source, number)))
            .map(|_| target)
    };
    assert_eq!(value(&copy(&[5, 7, 8]).unwrap(), 5, "PlacementRelTo"), Value::Unset);
    assert_eq!(records(&copy(&[10, 11, 12]).unwrap())[0], "#10=IFCPOLYLINE((#11,#12));");
    assert_refused!(copy(&[5]), Error::Referenced { number: 7, .. });
    assert_refused!(copy(&[10, 11]), Error::AggregateBounds { .. });
}

#[test]
fn another_release_or_a_foreign_id_is_refused() {
    let source = load(CYCLE);
    assert_refused!(ifc4::Model::new().copy_from(&source, [id(&source, 8)]), Error::WrongSchema { .. });
    let mut target = occupied();
    let own = id(&target, 1);
    assert_refused!(target.copy_from(&source, [own]), Error::ForeignId);
}
