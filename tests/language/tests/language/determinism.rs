//! The generated files depend on what a schema says, and not on how it is laid out.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

fn collect(root: &Path, folder: &Path, files: &mut BTreeMap<PathBuf, String>) {
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            collect(root, &path, files);
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            files.insert(path.strip_prefix(root).unwrap().to_owned(), fs::read_to_string(&path).unwrap());
        }
    }
}

fn generated(schema: &str) -> BTreeMap<PathBuf, String> {
    let folder = tempfile::tempdir().unwrap();
    let mut files = BTreeMap::new();
    let source = folder.path().join("schema.exp");
    fs::write(&source, schema).unwrap();
    ifc_codegen::Builder::new().out_dir(folder.path()).compile(&[source]).unwrap();
    collect(folder.path(), folder.path(), &mut files);
    files
}

#[test]
fn order_and_layout_change_nothing() {
    for schema in [
        include_str!("../../schemas/checks.exp"),
        include_str!("../../schemas/corners.exp"),
        include_str!("../../schemas/defects.exp"),
        include_str!("../../schemas/inheritance.exp"),
    ] {
        let schema = schema.replace('\r', "");
        let mut paragraphs: Vec<_> = schema.split("\n\n").collect();
        let last = paragraphs.len() - 1;
        paragraphs[1..last].reverse();
        let before = generated(&schema);
        let after = generated(&paragraphs.join("   ").replace('\n', "\t"));
        assert!(before.len() > 5 && before.keys().eq(after.keys()));
        for (path, text) in &before {
            assert_eq!(text, &after[path], "{}", path.display());
        }
    }
}
