//! Generates a module for each fixture schema.

use std::error::Error;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs, process};

use ifc_codegen::Builder;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// The page whose example schema the documentation's examples use.
const MAPPING: &str = "../../docs/mapping.md";
const FLOW_CONTROL: &str = "../../schemas/flow_control.exp";

/// Some fixtures have defects on purpose. The script runs itself again and saves the warnings for the
/// tests, so that cargo does not show them on every build.
fn main() -> Result<()> {
    let out = PathBuf::from(env::var_os("OUT_DIR").ok_or("OUT_DIR is not set")?);
    if env::args().nth(1).is_some() {
        return generate(&out);
    }
    for path in ["schemas", "cases", "xml", MAPPING, FLOW_CONTROL] {
        println!("cargo::rerun-if-changed={path}");
    }
    let run = process::Command::new(env::current_exe()?)
        .arg("generate")
        .stderr(process::Stdio::inherit())
        .output()?;
    let told = String::from_utf8(run.stdout)?;
    let warnings: Vec<_> = told.lines().filter_map(|line| line.strip_prefix("cargo::warning=")).collect();
    fs::write(out.join("warnings.txt"), warnings.join("\n"))?;
    if run.status.success() {
        Ok(())
    } else {
        Err("a fixture could not be generated".into())
    }
}

fn generate(out: &Path) -> Result<()> {
    let mut modules = String::new();
    let mut fixtures = String::new();
    let mut compile = |name: &str, rules, files: &[PathBuf]| -> Result<()> {
        Builder::new().module_name(name).rules(rules).compile(files)?;
        let paths = files.iter().map(std::path::absolute).collect::<std::io::Result<Vec<_>>>()?;
        write!(fixtures, "(&{name}::SCHEMA, &{paths:?}),")?;
        Ok(writeln!(modules, r#"include!(concat!(env!("OUT_DIR"), "/{name}.rs"));"#)?)
    };
    for path in entries("schemas")? {
        let files = if path.is_dir() { entries(&path)? } else { vec![with_cases(&path, out)?] };
        compile(stem(&path)?, true, &files)?;
    }
    let page = fs::read_to_string(MAPPING)?;
    let example = out.join("plant.exp");
    let schema = page.split("```").find_map(|block| block.strip_prefix("express"));
    fs::write(&example, schema.ok_or("the page has no schema")?)?;
    compile("plant", true, &[example])?;
    compile("checks_without_rules", false, &["schemas/checks.exp".into()])?;
    Builder::new().module_name("valves").only(["IfcValve"]).compile(&[FLOW_CONTROL])?;
    writeln!(modules, r#"include!(concat!(env!("OUT_DIR"), "/valves.rs"));"#)?;
    modules += &generate_layouts(out)?;
    fs::write(out.join("fixtures.rs"), format!("&[{fixtures}]"))?;
    Ok(fs::write(out.join("modules.rs"), modules)?)
}

/// A module of one schema for each layout in XML. Returns their declarations.
fn generate_layouts(out: &Path) -> Result<String> {
    let mut modules = String::new();
    let mut fixtures = String::new();
    for (layout, file) in
        [("plain", None), ("embedded", Some("xml/embedded.xml")), ("imported", Some("xml/imported.xml"))]
    {
        let name = format!("works_{layout}");
        let file = file.map(std::path::absolute).transpose()?;
        let mut builder = Builder::new();
        if let Some(file) = &file {
            builder.xml_config(file);
        }
        builder.module_name(&name).compile(&["xml/works.exp"])?;
        write!(fixtures, "(&{name}::SCHEMA, {file:?}),")?;
        writeln!(modules, r#"include!(concat!(env!("OUT_DIR"), "/{name}.rs"));"#)?;
    }
    fs::write(out.join("xml_fixtures.rs"), format!("&[{fixtures}]"))?;
    Ok(modules)
}

/// A schema that says `(* cases *)` gets a derived attribute there for each line of `cases/`.
fn with_cases(schema: &Path, out: &Path) -> Result<PathBuf> {
    let text = fs::read_to_string(schema)?;
    let Some((before, after)) = text.split_once("(* cases *)") else { return Ok(schema.to_owned()) };
    let mut attributes = String::new();
    for table in entries("cases")? {
        for (line, number) in fs::read_to_string(&table)?.lines().zip(1..) {
            if let Some((expression, _)) = line.split_once(" ==> ") {
                writeln!(attributes, "{}_{number} : GENERIC := {expression};", stem(&table)?)?;
            }
        }
    }
    let filled = out.join(stem(schema)?).with_extension("exp");
    fs::write(&filled, [before, &attributes, after].concat())?;
    Ok(filled)
}

fn entries(folder: impl AsRef<Path>) -> Result<Vec<PathBuf>> {
    let mut paths = fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    paths.sort();
    Ok(paths)
}

fn stem(path: &Path) -> Result<&str> {
    Ok(path.file_stem().and_then(|stem| stem.to_str()).ok_or("a fixture has no name")?)
}
