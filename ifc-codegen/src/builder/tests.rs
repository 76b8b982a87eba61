//! What cargo is told, and which options are refused.

use super::*;

fn run(builder: &mut Builder, schema: &str) -> (tempfile::TempDir, Result<(), Error>, Vec<String>) {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("t.exp");
    std::fs::write(&file, schema).unwrap();
    let mut told = Vec::new();
    let result = builder.out_dir(folder.path()).compile_telling(&[file], &mut |line| told.push(line));
    (folder, result, told)
}

#[test]
fn cargo_hears_of_the_files_and_the_warnings() {
    let schema = "SCHEMA t; ENTITY pump; WHERE w : 'T.PUPM' IN TYPEOF(SELF); END_ENTITY; END_SCHEMA;";
    let (folder, result, told) = run(&mut Builder::new(), schema);
    result.unwrap();
    assert_eq!(told.len(), 2, "{told:?}");
    assert_eq!(told[0], format!("rerun-if-changed={}", folder.path().join("t.exp").display()));
    assert!(told[1].starts_with("warning=") && told[1].contains("t.exp:1"), "{}", told[1]);
    assert!(folder.path().join("t.rs").exists());
}

#[test]
fn an_unwrapped_error_shows_the_excerpt() {
    let (folder, result, _) =
        run(&mut Builder::new(), "SCHEMA t;\nENTITY a; b : nothing; END_ENTITY;\nEND_SCHEMA;");
    let shown = format!("{:?}", result.unwrap_err());
    assert!(shown.contains("t.exp:2") && shown.contains("ENTITY a; b : nothing;"), "{shown}");
    assert!(!shown.contains("\\n") && !folder.path().join("t.rs").exists());
}

#[test]
fn imports_are_found_in_included_folders_and_the_root_can_be_chosen() {
    let library = tempfile::tempdir().unwrap();
    std::fs::write(library.path().join("part-41.exp"), "SCHEMA units; END_SCHEMA;").unwrap();
    let schemas = "SCHEMA a; USE FROM units; END_SCHEMA; SCHEMA b; END_SCHEMA;";

    let (folder, result, told) = run(Builder::new().include(library.path()), schemas);
    result.unwrap();
    assert!(folder.path().join("a.rs").exists());
    assert_eq!(told[1], format!("rerun-if-changed={}", library.path().display()));

    let (folder, result, _) = run(Builder::new().include(library.path()).schema("B"), schemas);
    result.unwrap();
    assert!(folder.path().join("b.rs").exists());

    assert!(matches!(run(&mut Builder::new(), schemas).1, Err(Error::Schema { .. })));
    assert!(matches!(run(Builder::new().schema("c"), schemas).1, Err(Error::Options { .. })));
    let absent = library.path().join("absent");
    assert!(matches!(run(Builder::new().include(absent), schemas).1, Err(Error::Read { .. })));
}

#[test]
fn the_module_name_is_checked_and_used() {
    for name in ["", "type", "../up", "Upper", "core"] {
        let (_, result, _) = run(Builder::new().module_name(name), "SCHEMA t; END_SCHEMA;");
        assert!(matches!(result, Err(Error::Options { .. })), "{name}");
    }
    let (folder, result, _) = run(Builder::new().module_name("plant"), "SCHEMA t; END_SCHEMA;");
    result.unwrap();
    assert!(folder.path().join("plant.rs").exists() && folder.path().join("plant/mod.rs").exists());
}
