//! Every rule, function and derived attribute that a release's snapshot declares is compiled.

use std::fs;
use std::path::{Path, PathBuf};

use ifc_runtime::__private::{Formula, Rules};
use ifc_runtime::reflect::Schema;
use ifc_schema_generated::{flow_control, ifc2x3, ifc4, ifc4x3};

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// The texts of the files that the release's module hands to the compiler.
fn included_sources(release: &str) -> Vec<String> {
    let module = root().join("ifc-schema-generated/src").join(release);
    let lines = fs::read_to_string(module.join("mod.rs")).unwrap();
    let paths = lines.split("include!(\"").skip(1).map(|rest| rest.split_once('"').unwrap().0);
    paths.map(|path| fs::read_to_string(module.join(path)).unwrap()).collect()
}

/// The functions that the sources define. Only those made from EXPRESS start a call.
fn function_count(sources: &[String]) -> usize {
    let lines = sources.iter().flat_map(|source| source.lines());
    lines.filter(|line| line.trim_start().starts_with("let Some(_call) = cx.enter()")).count()
}

/// The formulas that have a body. One that only reports a defect has no EXPRESS.
fn with_body<'f>(lists: impl Iterator<Item = &'f [Formula]>) -> usize {
    lists.flatten().filter(|formula| !formula.express.is_empty()).count()
}

fn compiled_counts(rules: &Rules, sources: &[String]) -> [(&'static str, usize); 5] {
    let of_entities = rules.entities.iter().map(|entity| entity.conditions);
    let of_types = rules.types.iter().map(|ty| ty.conditions);
    [
        ("where", with_body(of_entities.chain(of_types))),
        ("derived", with_body(rules.entities.iter().map(|entity| entity.derived))),
        ("unique", rules.entities.iter().flat_map(|entity| entity.unique).flatten().count()),
        ("condition", with_body(rules.globals.iter().map(|rule| rule.conditions))),
        ("function", function_count(sources)),
    ]
}

fn assert_all_compiled(release: &str, schema: &Schema) {
    let snapshot = fs::read_to_string(root().join(format!("schemas/{release}.snapshot"))).unwrap();
    let declared = |kind| snapshot.lines().filter(|line| line.split(' ').nth(1) == Some(kind)).count();
    let sources = included_sources(release);
    for (kind, compiled) in compiled_counts(schema.rules().unwrap(), &sources) {
        assert!(compiled > 0, "{release} has no {kind}");
        assert_eq!(compiled, declared(kind), "{release}: {kind}");
    }
    let giving_up = sources.iter().find(|source| source.contains(".fail("));
    assert_eq!(giving_up, None, "{release} gives up on a body");
    ifc_runtime::__private::check(schema);
}

#[test]
fn all_that_is_declared_is_compiled_as_the_contract_asks() {
    assert_all_compiled("ifc2x3", &ifc2x3::SCHEMA);
    assert_all_compiled("ifc4", &ifc4::SCHEMA);
    assert_all_compiled("ifc4x3", &ifc4x3::SCHEMA);
    assert_all_compiled("flow_control", &flow_control::SCHEMA);
}
