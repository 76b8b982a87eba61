//! Merges the fixtures, and writes a call of every getter that it finds in a merged module's source.

use std::error::Error;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

use ifc_codegen::Builder;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const BUNDLED: &str = "../../ifc-schema-generated/src/any";

fn main() -> Result<()> {
    let out = PathBuf::from(env::var_os("OUT_DIR").ok_or("OUT_DIR is not set")?);
    Builder::new()
        .module_name("works")
        .rename("works_2", "tap", "valve")
        .rename("works_2", "span", "distance")
        .rename("works_2", "pump.flow", "rate")
        .rename("works_2", "part.circuits", "loops")
        .rename("works_2", "site.tag", "mark")
        .rename("works_2", "pump.inlet", "outlet")
        .rename("works_2", "pump.outlet", "inlet")
        .rename("works_2", "gauge.colour", "colour")
        .rename("works_3", "pump.rate", "delivery")
        .rename("works_3", "plug.note", "remark")
        .merge(&["schemas/works_1.exp", "schemas/works_2.exp", "schemas/works_3.exp"])?;
    fs::write(out.join("works_calls.rs"), calls(&out.join("works"))?)?;

    println!("cargo::rerun-if-changed={BUNDLED}");
    Ok(fs::write(out.join("any_calls.rs"), calls(Path::new(BUNDLED))?)?)
}

/// The texts of a folder's files, sorted by name.
fn texts(folder: &Path) -> Result<Vec<String>> {
    let mut paths = fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    paths.sort();
    paths.iter().map(|path| Ok(fs::read_to_string(path)?)).collect()
}

/// The identifier that follows `start`.
fn name_after<'t>(text: &'t str, start: &str) -> Option<&'t str> {
    let (_, rest) = text.split_once(start)?;
    rest.split(|it: char| !it.is_ascii_alphanumeric() && it != '_').next()
}

/// `VIEWS`, and an impl of `Seen` for each of the module's types.
fn calls(module: &Path) -> Result<String> {
    let mut code = String::new();
    for text in texts(&module.join("types"))? {
        let Some(name) = name_after(&text, "pub enum ") else { continue };
        let lifetime = if text.contains(&format!("pub enum {name}<")) { "<'_>" } else { "" };
        let how = if text.contains("rt::select!") { "select" } else { "item" };
        writeln!(code, "seen!({how} {name}{lifetime});")?;
    }
    let mut views = String::new();
    for text in texts(&module.join("entities"))? {
        let view = name_after(&text, "pub struct ").ok_or("an entity's file has no view")?;
        writeln!(code, "seen!(view {view}<'_>);")?;
        let getters = getters(view, &text)?;
        let docs: Vec<_> = text.lines().filter(|line| line.contains(" entity `")).collect();
        writeln!(views, "view!({view}, {docs:?}, [{getters}]),")?;
    }
    writeln!(code, "/// Every view, with its getters.\npub static VIEWS: &[ViewCalls] = &[\n{views}];")?;
    Ok(code)
}

/// Each getter's name, with the lines of its docs.
fn getters(view: &str, text: &str) -> Result<String> {
    let mut getters = Vec::new();
    let mut docs = Vec::new();
    for line in text.lines().map(str::trim) {
        if line.starts_with("///") {
            docs.push(line);
        } else if let Some(name) = name_after(line, "pub fn ").filter(|_| line.contains("(&self)")) {
            getters.push(format!("{name} {docs:?}"));
        }
        if line.contains("pub ") && !line.starts_with("///") {
            docs.clear();
        }
    }
    if getters.len() < text.matches("rt::MergedAttribute {").count() {
        return Err(format!("{view} has getters that were not found").into());
    }
    Ok(getters.join(", "))
}
