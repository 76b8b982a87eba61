//! The whole check, compiler included, on a small schema.

use std::fs;

use ::spec_check::fact::Aspect;

use super::*;

const PUMP: &str =
    "ENTITY pump;\nid : OPTIONAL STRING;\ncurve : LIST [1:?] OF ARRAY [1:2] OF OPTIONAL REAL;\nEND_ENTITY;";

/// One test, since the parts share the scratch workspace.
#[test]
fn tables_and_getters_of_a_compiled_schema_are_judged() {
    let workspace = Workspace::find().unwrap();
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("pumps.exp");
    let page = folder.path().join("pump.txt");
    fs::write(&file, format!("SCHEMA probed_pumps; {PUMP} END_SCHEMA;")).unwrap();
    let outcome = |text: &str| {
        fs::write(&page, text).unwrap();
        run(&workspace, &Args { pages: vec![page.clone()], release: None, schema: Some(file.clone()) })
    };
    assert_eq!(outcome(PUMP).unwrap(), Outcome::Fine);
    assert_eq!(outcome(&PUMP.replace("[1:?]", "[2:?]")).unwrap(), Outcome::Findings);
    assert_eq!(outcome("Only prose.").unwrap_err().to_string(), "1 page could not be read");

    // The tables would catch this page first, so its calls go straight to the compiler.
    let scratch = Scratch::open(&workspace).unwrap();
    let probe = Probe::of_schema(&scratch, &schema::read(&[&file]).unwrap().schema.unwrap()).unwrap();
    let compiled = probe.tables().unwrap();
    let facts = ::spec_check::page::read(PUMP.replace("OPTIONAL STRING", "STRING").as_bytes()).unwrap().facts;
    assert_eq!(compiled.compare(&facts)[0].aspect, Aspect::Optional.word());
    let calls = accessors::calls(&facts, &compiled);
    let refusals = probe.refusals(&calls.iter().collect::<Vec<_>>()).unwrap();
    let refused: Vec<_> =
        refusals.iter().map(|(index, reason)| (&*calls[*index].subject.name, reason)).collect();
    assert!(
        matches!(refused[..], [("pump.id", reason)] if reason.contains("found `Result<Option<&str>")),
        "{refused:?}"
    );
}
