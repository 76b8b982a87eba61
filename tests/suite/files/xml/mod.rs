//! Reading and writing ifcXML.

mod encodings;
mod faults;
#[path = "../../../any/tests/any/filled.rs"]
mod filled;
mod forms;
mod mutation;
mod opening;
mod writing;

use ifc_schema_generated::{AnyModel, Finding, Store};

use crate::support::*;

const HOUSE: &str = include_str!("../../../fixtures/ifc4/house.ifcxml");
const PARTS: &str = include_str!("../../../fixtures/ifc2x3/parts.ifcxml");

/// A document of IFC4 whose content starts on line 2.
fn document(content: &str) -> String {
    format!(
        "<ifcXML xmlns=\"http://www.buildingsmart-tech.org/ifcXML/IFC4/Add2\" \
         xmlns:xsi=\"http://www.w3.org/2001/XMLSchema-instance\">\n{content}\n</ifcXML>\n"
    )
}

#[track_caller]
fn read(content: &str) -> AnyModel {
    AnyModel::from_bytes(document(content)).unwrap()
}

fn texts(findings: &[Finding]) -> Vec<String> {
    findings.iter().map(ToString::to_string).collect()
}

/// Each instance as its record, by number.
fn sorted_records(model: &Store) -> Vec<String> {
    let mut instances: Vec<_> = model.instances().collect();
    instances.sort_by_key(|instance| instance.number());
    instances.iter().map(ToString::to_string).collect()
}

/// Asserts that content gives these records, and neither a fault nor a warning.
#[track_caller]
fn assert_reads(content: &str, expected: &[&str]) {
    let model = read(content);
    assert_eq!(sorted_records(&model), expected);
    assert_eq!(texts(model.diagnostics()), [""; 0]);
    assert_eq!(texts(model.warnings()), [""; 0]);
}

/// Asserts that a model comes back from XML as it is. Returns the XML and the writer's warnings.
#[track_caller]
fn there_and_back(model: &Store) -> (String, Vec<String>) {
    let mut xml = Vec::new();
    let warnings = model.write_xml_to(&mut xml).unwrap();
    let xml = String::from_utf8(xml).unwrap();
    let again = AnyModel::from_bytes(&xml).unwrap();
    assert!(again.is_complete(), "{:?}", texts(again.diagnostics()));
    for (after, before) in written(&again).lines().zip(written(model).lines()) {
        assert_eq!(after, before);
    }
    assert_eq!(written(&again), written(model));
    (xml, texts(&warnings))
}
