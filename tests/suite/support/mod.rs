//! Fixtures and helpers that the tests share.

mod scan;

use std::path::{Path, PathBuf};
use std::process::Command;

use ifc_schema_generated::ifc4x3::Model;
use ifc_schema_generated::{Instance, InstanceId, Store, Value};
pub use scan::{assert_indexes_match_a_scan, references_in};

pub const PLANT: &str = include_str!("../../fixtures/plant.ifc");
pub const FAULTY: &str = include_str!("../../fixtures/faulty.ifc");

/// The line of a file from [`file`] on which its records start.
pub const FIRST_LINE: u32 = 8;

/// Asserts that a result is an error of this pattern.
macro_rules! assert_refused {
    ($result:expr, $pattern:pat $(if $guard:expr)?) => {
        match $result {
            Err($pattern) $(if $guard)? => {}
            Err(other) => panic!("expected {}, got {other:?}", stringify!($pattern)),
            Ok(_) => panic!("expected {}, got no error", stringify!($pattern)),
        }
    };
}
pub(crate) use assert_refused;

#[track_caller]
pub fn assert_says(message: impl ToString, part: &str) {
    let message = message.to_string();
    assert!(message.contains(part), "{message:?} lacks {part:?}");
}

pub fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures").join(name)
}

/// A whole file of this schema, laid out as saving does.
pub fn file_of(schema: &str, records: &str) -> String {
    format!(
        "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\nFILE_NAME('','',(''),(''),'','','');\n\
         FILE_SCHEMA(('{schema}'));\nENDSEC;\nDATA;\n{}\nENDSEC;\nEND-ISO-10303-21;\n",
        records.trim_end()
    )
}

pub fn file(records: &str) -> String {
    file_of("IFC4X3_ADD2", records)
}

#[track_caller]
pub fn load(records: &str) -> Model {
    Model::from_bytes(file(records)).unwrap()
}

pub fn plant() -> Model {
    Model::from_bytes(PLANT).unwrap()
}

pub fn written(store: &Store) -> String {
    let mut bytes = Vec::new();
    store.write_to(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

/// All that reading made of a file, for comparing two ways to read it.
pub fn reading_of(store: &Store) -> Vec<String> {
    let records = store.instances().map(|instance| format!("{:?} {instance}", instance.line()));
    let findings = store.diagnostics().iter().chain(store.warnings()).map(ToString::to_string);
    let rest = [format!("{:?} {}", store.guessed_encoding(), store.is_complete()), written(store)];
    records.chain(findings).chain(rest).collect()
}

/// Each instance as its record.
pub fn records(store: &Store) -> Vec<String> {
    store.instances().map(|instance| instance.to_string()).collect()
}

pub fn numbers<'m>(instances: impl IntoIterator<Item = Instance<'m>>) -> Vec<u64> {
    instances.into_iter().map(Instance::number).collect()
}

#[track_caller]
pub fn id(store: &Store, number: u64) -> InstanceId {
    store.by_number(number).unwrap().id()
}

#[track_caller]
pub fn value(store: &Store, number: u64, attribute: &str) -> Value {
    store.by_number(number).unwrap().attribute(attribute).unwrap()
}

/// The numbers of an inverse's members.
#[track_caller]
pub fn inverse(store: &Store, number: u64, name: &str) -> Vec<u64> {
    numbers(store.by_number(number).unwrap().inverse(name).unwrap())
}

/// Whether this process was started by [`rerun`].
pub fn is_rerun() -> bool {
    std::env::var_os("IFC_TESTS_RERUN").is_some()
}

/// Runs the current test again in a process of its own, in `folder`, asserts that it passes, and
/// returns its output. `prelude` is a shell command to run first, or empty.
pub fn rerun(folder: &Path, prelude: &str) -> String {
    let program = std::env::current_exe().unwrap();
    let mut command = Command::new(if prelude.is_empty() { &program } else { Path::new("sh") });
    if !prelude.is_empty() {
        command.arg("-c").arg(format!("{prelude}; exec \"$0\" \"$@\"")).arg(&program);
    }
    command.args(["--show-output", "--exact", std::thread::current().name().unwrap()]);
    let output = command.env("IFC_TESTS_RERUN", "1").current_dir(folder).output().unwrap();
    let report = String::from_utf8_lossy(&output.stdout);
    assert!(output.status.success() && report.contains("1 passed"), "{report}");
    report.into_owned()
}
