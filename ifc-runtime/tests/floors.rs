//! Each floor uses only those below it: the crate still compiles when the upper ones are left out.
//!
//! The compiler judges this, so it also covers a method that an upper floor adds to a lower one's type.

use std::fs;
use std::panic::RefUnwindSafe;
use std::path::Path;
use std::process::{Command, Output};

const FLOORS: usize = 6;

fn copy_folder(from: &Path, to: &Path) {
    fs::create_dir_all(to).unwrap();
    for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
        let copy = to.join(entry.file_name());
        if entry.path().is_dir() {
            copy_folder(&entry.path(), &copy);
        } else {
            fs::copy(entry.path(), copy).unwrap();
        }
    }
}

/// A copy of the workspace that has the runtime as its only member.
fn copy_runtime(to: &Path) {
    let runtime = Path::new(env!("CARGO_MANIFEST_DIR"));
    let _ = fs::remove_dir_all(to.join("ifc-runtime"));
    copy_folder(runtime, &to.join("ifc-runtime"));
    fs::copy(runtime.join("../Cargo.lock"), to.join("Cargo.lock")).unwrap();
    let manifest = fs::read_to_string(runtime.join("../Cargo.toml")).unwrap();
    let (before, members) = manifest.split_once("members = [").unwrap();
    let (_, after) = members.split_once(']').unwrap();
    fs::write(to.join("Cargo.toml"), format!("{before}members = [\"ifc-runtime\"]{after}")).unwrap();
}

/// The lines of `lib.rs` from one floor's numbered comment to the next one's.
fn floor(number: usize) -> &'static str {
    let root = include_str!("../src/lib.rs");
    let start_of = |number| root.find(&format!("\n// {number}. ")).expect("lib.rs numbers its floors");
    &root[start_of(number)..start_of(number + 1)]
}

fn check_with(workspace: &Path, floors: impl IntoIterator<Item = usize>) -> Output {
    let root: String = floors.into_iter().map(floor).collect();
    fs::write(workspace.join("ifc-runtime/src/lib.rs"), format!("#![allow(warnings)]\n{root}")).unwrap();
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["check", "--offline", "--quiet", "--features", "testing", "--target-dir", "target"]);
    cargo.current_dir(workspace).output().unwrap()
}

#[test]
fn each_floor_compiles_without_those_above() {
    let workspace = Path::new(env!("CARGO_TARGET_TMPDIR")).join("floors");
    copy_runtime(&workspace);
    for top in 1..FLOORS {
        let output = check_with(&workspace, 1..=top);
        assert!(output.status.success(), "floor {top}:\n{}", String::from_utf8_lossy(&output.stderr));
    }
    let without_the_evaluator = check_with(&workspace, [1, 2, 4]);
    assert!(String::from_utf8_lossy(&without_the_evaluator.stderr).contains("crate::rules"));
}

/// What lower floors keep for upper ones is behind trait objects, which could lose these.
const _: () = {
    const fn is_shareable<T: Send + Sync + RefUnwindSafe>() {}
    is_shareable::<ifc_runtime::Store>();
    is_shareable::<ifc_runtime::ReadOptions>();
    is_shareable::<ifc_runtime::reflect::Schema>();
};
