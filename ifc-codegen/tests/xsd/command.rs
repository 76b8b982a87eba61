//! The command as it is run, and the builder.

use std::fs;
use std::process::Command;

use ifc_codegen::{Builder, Error};

use crate::{PLANT, configured};

const HIDING: &str = "<entity select='seal'><attribute select='host' keep='false'/></entity>";

struct Folder(tempfile::TempDir);

impl Folder {
    fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        folder.write("plant.exp", PLANT);
        folder.write("c.xml", &configured(HIDING));
        folder
    }

    fn write(&self, name: &str, text: &str) {
        fs::write(self.0.path().join(name), text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    /// Runs a command line, and returns what it wrote to standard error.
    #[track_caller]
    fn run(&self, line: &str, code: i32) -> String {
        let mut command = Command::new(env!("CARGO_BIN_EXE_ifc-codegen"));
        let output = command.args(line.split(' ')).current_dir(self.0.path()).output().unwrap();
        assert_eq!(output.status.code(), Some(code), "{output:?}");
        String::from_utf8(output.stderr).unwrap()
    }
}

#[test]
fn it_writes_the_xsd_and_warns_on_standard_error() {
    let folder = Folder::new();
    assert_eq!(folder.run("xsd plant.exp --out new/plant.xsd", 0), "");
    assert!(folder.read("new/plant.xsd").contains(r#"targetNamespace="urn:express:plant""#));

    let warnings = folder.run("xsd plant.exp --config c.xml --namespace urn:a&b --out new/plant.xsd", 0);
    assert!(warnings.contains("`seal.host` is hidden") && warnings.contains("plant.exp:4:14"), "{warnings}");
    let xsd = folder.read("new/plant.xsd");
    assert!(xsd.contains(r#"targetNamespace="urn:a&amp;b""#) && !xsd.contains("host"), "{xsd}");
    assert_eq!(folder.0.path().join("new").read_dir().unwrap().count(), 1);
}

#[test]
fn a_failed_run_leaves_every_file_as_it_was() {
    let folder = Folder::new();
    folder.write("old.xsd", "old");
    folder.write("bad.exp", &PLANT.replace(": label", ": nothing"));
    folder.write("bad.xml", &configured("<entity/>"));
    folder.write("root.xml", &configured("<uosElement name='pump'/>"));
    for (arguments, code, message) in [
        ("bad.exp --out old.xsd", 1, "bad.exp:3"),
        ("absent.exp --out old.xsd", 2, "cannot read absent.exp"),
        ("plant.exp --config absent.xml --out old.xsd", 2, "cannot read absent.xml"),
        ("plant.exp --config bad.xml --out old.xsd", 2, "bad.xml:2:1"),
        ("plant.exp --config root.xml --out old.xsd", 2, "the root cannot be `pump`"),
        ("plant.exp --namespace \"x\" --out old.xsd", 2, "cannot be a namespace"),
        ("plant.exp --out ./plant.exp", 2, "is an input"),
        ("plant.exp --out .", 2, "cannot write ."),
    ] {
        let errors = folder.run(&format!("xsd {arguments}"), code);
        assert!(errors.contains(message), "{errors}");
    }
    assert_eq!(folder.read("old.xsd"), "old");
    assert_eq!(folder.read("plant.exp"), PLANT);
}

#[test]
fn imported_schemas_are_found_and_the_older_layout_brings_its_common_file() {
    let folder = Folder::new();
    folder.write("site.exp", "SCHEMA site; USE FROM plant; END_SCHEMA;");
    folder.write("older.xml", &configured("<schema embed-schema-items='false'/>"));
    folder.run("xsd site.exp -I . --config older.xml --out site.xsd", 0);
    let xsd = folder.read("site.xsd");
    assert!(xsd.contains(r#"name="pump""#) && xsd.contains(r#"schemaLocation="iso-10303-28-common.xsd""#));
    assert!(folder.read("iso-10303-28-common.xsd").contains(r#"<xs:element name="iso_10303_28">"#));
}

#[test]
fn a_generated_crate_takes_the_same_options() {
    let folder = Folder::new();
    folder.run("generate plant.exp --xml-config c.xml --xml-namespace urn:plant --out plant", 0);
    let module = folder.read("plant/src/plant/mod.rs");
    assert!(module.contains(r#""urn:plant""#) && module.contains(r#"[(SEAL, "host")]"#), "{module}");
    assert!(folder.read("plant/Cargo.toml").contains(r#"xml = ["ifc-runtime/xml"]"#));
}

#[test]
fn the_builder_writes_what_the_command_does() {
    let folder = Folder::new();
    let path = |name: &str| folder.0.path().join(name);
    folder.run("xsd plant.exp --config c.xml --namespace urn:plant --out one.xsd", 0);
    let mut builder = Builder::new();
    builder.xml_config(path("c.xml")).xml_namespace("urn:plant");
    builder.xsd(&[path("plant.exp")], path("other.xsd")).unwrap();
    assert_eq!(folder.read("one.xsd"), folder.read("other.xsd"));

    assert!(matches!(builder.merge(&[path("plant.exp")]), Err(Error::Options { .. })));
    let refused = builder.xml_namespace("").xsd(&[path("plant.exp")], path("other.xsd"));
    assert!(matches!(refused, Err(Error::Options { .. })));
}
