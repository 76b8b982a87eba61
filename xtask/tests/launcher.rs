//! What `cargo xtask` builds, and for which commands.

use std::fs;
use std::path::Path;
use std::process::Command;

/// TLS, HTTP, HTML, XML as a tree, Markdown, archives, and the allocator of `ifc-codegen`'s binary.
const OF_OTHER_COMMANDS: [&str; 10] = [
    "html5ever",
    "lzma-rs",
    "mimalloc",
    "pulldown-cmark",
    "ring",
    "roxmltree",
    "rustls",
    "spec-check",
    "tar",
    "ureq",
];

/// Those of [`OF_OTHER_COMMANDS`] that a build with these features compiles.
fn heavy_packages(features: &str) -> Vec<&'static str> {
    let mut tree = Command::new(env!("CARGO"));
    tree.args(["tree", "--offline", "--package=xtask", "--edges=normal,build", "--prefix=none"]);
    tree.args(["--no-default-features", "--features", features]);
    let output = tree.output().unwrap();
    assert!(output.status.success(), "{output:?}");
    let listing = String::from_utf8(output.stdout).unwrap();
    let packages: Vec<_> = listing.lines().filter_map(|line| line.split(' ').next()).collect();
    OF_OTHER_COMMANDS.into_iter().filter(|name| packages.contains(name)).collect()
}

fn checkout() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    let schemas = folder.path().join("schemas");
    fs::create_dir(&schemas).unwrap();
    fs::write(schemas.join("manifest.toml"), "format = 1\n[[release]]\nname = 'own'\nfile = 'own.exp'")
        .unwrap();
    fs::write(schemas.join("own.exp"), "SCHEMA own; ENTITY valve; END_ENTITY; END_SCHEMA;").unwrap();
    folder
}

/// The launcher in a subfolder of `root`, with the file `cargo` in `root` for its cargo.
fn launcher(root: &Path, arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_xtask-launcher"));
    command.args(arguments).current_dir(root.join("schemas")).env("CARGO", root.join("cargo"));
    command
}

#[test]
fn regen_compiles_nothing_that_only_other_commands_use() {
    assert_eq!(heavy_packages(""), [""; 0]);
    assert_eq!(heavy_packages("fetch"), ["ring", "rustls", "ureq"]);
}

#[test]
fn regen_and_diff_need_no_second_build() {
    let checkout = checkout();
    for arguments in [&["regen"][..], &["regen", "--check"], &["regen", "--help"], &["diff", "--help"]] {
        let output = launcher(checkout.path(), arguments).output().unwrap();
        assert!(output.status.success(), "{output:?}");
    }
    assert!(checkout.path().join("schemas/own.snapshot").exists());
}

#[test]
fn a_missing_cargo_is_reported() {
    let checkout = checkout();
    let output = launcher(checkout.path(), &["conformance"]).output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("cannot run cargo"), "{output:?}");
}

#[cfg(unix)]
#[test]
fn other_commands_are_handed_over_with_their_arguments_folder_and_exit_code() {
    let checkout = checkout();
    // `sh run ...` reads the script `run` from the current folder.
    std::os::unix::fs::symlink("/bin/sh", checkout.path().join("cargo")).unwrap();
    fs::write(checkout.path().join("schemas/run"), "printf '%s|' \"$@\" \"$CARGO_PKG_NAME\"; exit 1")
        .unwrap();
    for (arguments, ending) in [
        (&["regen", "--check", "--fetch"][..], "|fetch|--bin|xtask-fetch|--|regen|--check|--fetch||"),
        (&["spec-check", "a page.htm"], "|full|--bin|xtask|--|spec-check|a page.htm||"),
        (&["--help"], "|full|--bin|xtask|--|--help||"),
        (&[], "|full|--bin|xtask|--||"),
    ] {
        let output = launcher(checkout.path(), arguments).env("CARGO_PKG_NAME", "xtask").output().unwrap();
        assert_eq!(output.status.code(), Some(1), "{output:?}");
        assert!(String::from_utf8_lossy(&output.stdout).ends_with(ending), "{output:?}");
    }
}
