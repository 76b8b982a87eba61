//! Every getter and inverse, on an instance of every entity of every release.

use std::collections::BTreeSet;

use ifc_any_tests::{Comparison, GetterCall, ViewCalls, any_calls, works, works_calls};
use ifc_runtime::reflect::Schema;
use ifc_runtime::{Model, Open, SchemaType, Value};
use ifc_schema_generated::any;

use crate::file_of;
use crate::filled::{Optional, records};

/// Enough faults to see their kind.
const SHOWN_FAULTS: usize = 30;

fn filled<S: SchemaType>(schema: &'static Schema, optional: Optional, first_turn: usize) -> Model<S> {
    let model = Model::from_bytes(file_of(schema.name(), &records(schema, optional, first_turn))).unwrap();
    assert_eq!(model.schema(), schema);
    // A fault would excuse a getter's error.
    let is_of_abstract = |number| model.by_number(number).unwrap().entities()[0].is_abstract();
    for finding in model.diagnostics() {
        assert!(!finding.subject.contains('.') && finding.number.is_some_and(is_of_abstract), "{finding}");
    }
    model
}

fn check_release<S: SchemaType>(schema: &'static Schema, views: &'static [ViewCalls], rounds: usize) {
    let mut answered = BTreeSet::new();
    let fillings = (0..rounds).map(|turn| (Optional::Set, turn)).chain([(Optional::Unset, 0)]);
    for (optional, first_turn) in fillings {
        let mut comparison = Comparison::of(&filled::<S>(schema, optional, first_turn), views);
        comparison.faults.truncate(SHOWN_FAULTS);
        assert!(comparison.faults.is_empty(), "{}", comparison.faults.join("\n"));
        answered.extend(comparison.answered);
    }
    // To agree on nothing is too easy. Only a derived attribute may have no value for such data.
    let mut silent = Vec::new();
    for view in views {
        let has_value =
            |getter: &&GetterCall| getter.docs_for(schema).any(|line| !line.contains(", derived"));
        let names = view.getters.iter().filter(has_value).map(|getter| (view.name, getter.name));
        silent.extend(names.filter(|name| !answered.contains(name)));
    }
    assert_eq!(silent, [], "{schema}");
}

#[test]
fn any_agrees_with_names_in_every_release() {
    let schemas = any::Model::schemas();
    assert_eq!(schemas.iter().map(|it| it.name()).collect::<Vec<_>>(), ["IFC2X3", "IFC4", "IFC4X3_ADD2"]);
    schemas.into_iter().for_each(|schema| check_release::<any::Schema>(schema, any_calls::VIEWS, 2));
}

#[test]
fn awkward_editions_agree_with_names() {
    /// More than any choice in them has members.
    const ROUNDS: usize = 12;
    let schemas = works::Model::schemas();
    assert_eq!(schemas.len(), 3);
    schemas.into_iter().for_each(|schema| check_release::<works::Schema>(schema, works_calls::VIEWS, ROUNDS));
}

#[test]
fn the_comparison_finds_a_wrong_getter_and_a_missing_one() {
    static WRONG: &[ViewCalls] = &[ViewCalls {
        name: "Asset",
        docs: &["The entity `asset`, in works_3."],
        includes: |_| true,
        getters: &[GetterCall {
            name: "mark",
            docs: &["`mark: INTEGER`, in works_3."],
            call: |_| Ok(Value::Integer(8)),
        }],
    }];
    let model = works::Model::from_bytes(file_of("works_3", "#1=ASSET(7,$);")).unwrap();
    assert_eq!(
        Comparison::of(&model, WRONG).faults,
        [
            "works_3: no getter reads asset.owner",
            "works_3 #1 asset: Asset::mark gives Ok(Integer(8)), by name Some(Ok(Integer(7)))",
        ]
    );
}
