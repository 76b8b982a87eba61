//! A schema as a crate of its own: what `ifc-codegen generate` writes.

mod runtime;
mod workspace;

use std::path::{Path, PathBuf};

use crate::editions::Editions;
use crate::emit::{self, CrateModule, File, Options, Rules};
use crate::output::{self, Changes, Output};
use crate::{ir, module_name};

/// Why no crate was written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The folder named as the runtime's is something else.
    #[error("{} is not the folder of ifc-runtime {}: {problem}", path.display(), runtime::VERSION)]
    Runtime {
        /// The folder.
        path: PathBuf,
        /// What is wrong with it.
        problem: String,
    },
    /// The files could not be written.
    #[error(transparent)]
    Output(#[from] output::Error),
}

/// A crate that has been written.
#[derive(Debug)]
pub struct Package {
    /// The name of the package, and of its schema's module.
    pub name: String,
    /// How many files it has.
    pub files: usize,
    /// What changed in its folder.
    pub changes: Changes,
    /// What the user should know before building it.
    pub notes: Vec<String>,
}

/// The options of a crate for `schema`, of which nothing else is known.
pub fn options(schema: &ir::Schema) -> Options {
    Options::new(module_name::of(schema), Rules::Feature)
}

/// Writes the crate for `schema` to `folder`.
///
/// Without `runtime_path`, it depends on the runtime that this program was built beside.
pub fn write(
    schema: &ir::Schema,
    options: &Options,
    folder: &Path,
    runtime_path: Option<&Path>,
) -> Result<Package, Error> {
    let name = options.module.clone();
    let mut files = emit::module(schema, options);
    files.push(emit::crate_root(&[CrateModule { name: name.clone(), feature: None }]));
    write_sources(name, files, folder, runtime_path)
}

/// As [`write()`], for several editions. The package is named after the newest.
pub fn write_editions(
    editions: Editions,
    folder: &Path,
    runtime_path: Option<&Path>,
) -> Result<Package, Error> {
    let Editions { mut files, modules, merged, notes } = editions;
    let name = modules.last().expect("a merge has editions").name.clone();
    files.push(emit::crate_root_with(&modules, Some(&merged)));
    let mut package = write_sources(name, files, folder, runtime_path)?;
    package.notes.extend(notes);
    Ok(package)
}

/// Writes the package `name`, whose `src` holds these files.
fn write_sources(
    name: String,
    mut files: Vec<File>,
    folder: &Path,
    runtime_path: Option<&Path>,
) -> Result<Package, Error> {
    let mut notes = Vec::new();
    let runtime_path = match runtime_path {
        Some(path) => Some(runtime::given(path, folder)?),
        None => runtime::beside_this_program(),
    };
    if runtime_path.is_none() {
        notes.push(format!(
            "the crate asks the registry for ifc-runtime {}; to build it from the runtime's sources, \
             generate it again with --runtime-path DIR",
            runtime::VERSION
        ));
    }
    let outer = workspace::that_would_refuse(folder);
    if let Some(outer) = &outer {
        notes.push(format!(
            "the crate is a workspace of its own, since {} does not list it; to use it there, \
             add it to `members` and generate it again",
            outer.display()
        ));
    }

    files.iter_mut().for_each(|file| file.path.insert_str(0, "src/"));
    let text = manifest(&name, runtime_path.as_deref(), outer.is_some());
    files.push(File { path: "Cargo.toml".to_owned(), text });

    let changes = Output::new(folder).editable("Cargo.toml").write(&files)?;
    notes.extend(
        changes
            .kept
            .iter()
            .map(|path| format!("{} was edited, and stays as it is", folder.join(path).display())),
    );
    Ok(Package { name, files: files.len(), changes, notes })
}

fn manifest(name: &str, runtime_path: Option<&str>, own_workspace: bool) -> String {
    let version = runtime::VERSION;
    let rust_version = env!("CARGO_PKG_RUST_VERSION");
    let path = runtime_path.map(|path| format!(", path = {}", toml::Value::from(path))).unwrap_or_default();
    let workspace =
        if own_workspace { "\n# Not a member of the workspace around it.\n[workspace]\n" } else { "" };
    format!(
        r#"# Written by ifc-codegen. Once you edit this file, later runs leave it alone.

[package]
name = "{name}"
version = "0.1.0"
edition = "2024"
rust-version = "{rust_version}"

[features]
default = ["rules"]
rules = []
serde = ["ifc-runtime/serde"]
xml = ["ifc-runtime/xml"]
zip = ["ifc-runtime/zip"]

[dependencies]
ifc-runtime = {{ version = "={version}"{path} }}
{workspace}"#
    )
}

/// The manifest in `folder`.
fn read_manifest(folder: &Path) -> Result<toml::Table, String> {
    let text = std::fs::read_to_string(folder.join("Cargo.toml"));
    let text = text.map_err(|error| format!("cannot read its Cargo.toml: {error}"))?;
    text.parse().map_err(|error: toml::de::Error| format!("its Cargo.toml is not valid: {}", error.message()))
}

/// An absolute path without `..`, whose end need not exist yet.
fn resolve(path: &Path) -> PathBuf {
    let mut resolved = PathBuf::new();
    for part in std::path::absolute(path).as_deref().unwrap_or(path).components() {
        if part == std::path::Component::ParentDir {
            resolved.pop();
        } else {
            resolved.push(part);
        }
        // Cargo cannot use the verbatim paths that Windows makes of canonical ones.
        if cfg!(unix) {
            resolved = resolved.canonicalize().unwrap_or(resolved);
        }
    }
    resolved
}

#[cfg(test)]
mod tests {
    #[test]
    fn any_path_stays_a_string_in_the_manifest() {
        for path in ["C:\\a b\\runtime", "it's \"here\"", "a\" }\n[patch]"] {
            let manifest: toml::Table = super::manifest("plant", Some(path), false).parse().unwrap();
            assert_eq!(manifest["dependencies"]["ifc-runtime"]["path"].as_str(), Some(path));
        }
    }
}
