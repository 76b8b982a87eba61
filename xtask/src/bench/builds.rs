//! What users wait for the compiler, in builds of syn.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Context;

use super::measure::{Sample, medians, process};
use super::works::fresh;
use super::{Bench, Row, Target};
use crate::programs::{cargo, run};
use crate::scratch::toml_path;

const SYN: &str = r#"syn = { version = "2", features = ["full", "extra-traits"] }"#;

/// A run of all the builds takes minutes.
const MOST_RUNS: usize = 3;

/// The entities of IFC4X3_ADD2 that `--only` is measured on.
const CONTROL_FLOW: [&str; 8] = [
    "IfcRelFlowControlElements",
    "IfcDistributionFlowElement",
    "IfcDistributionControlElement",
    "IfcFlowController",
    "IfcValve",
    "IfcActuator",
    "IfcSensor",
    "IfcController",
];

pub fn all(bench: &Bench) -> anyhow::Result<Vec<Row>> {
    let yardstick = bench.package("yardstick", SYN, ("src/lib.rs", ""))?;
    let whole = User::of_bundled(bench, &["ifc4x3", "rules"])?;
    let read = User::of_bundled(bench, &["ifc4x3-read"])?;
    let tables = User::of_bundled(bench, &["ifc4x3-tables", "rules"])?;
    let any = User::of_bundled(bench, &["any", "rules"])?;
    let three = User::of_bundled(bench, &["ifc2x3", "ifc4", "ifc4x3", "rules"])?;
    let part = User::of_control_flow(bench)?;
    let toolkit = User::new(bench, "ifc-toolkit", &bench.workspace.root.join("ifc-toolkit"), &[])?;
    let [syn, whole, read, tables, any, three, part, toolkit, regen] = medians(
        bench.runs.min(MOST_RUNS),
        [
            &|| from_clean(&yardstick),
            &|| whole.rebuild(),
            &|| read.rebuild(),
            &|| tables.rebuild(),
            &|| any.rebuild(),
            &|| three.rebuild(),
            &|| part.rebuild(),
            &|| toolkit.rebuild(),
            &|| first_regen(bench),
        ],
    )?;
    Ok(vec![
        Row::slower("build ifc4x3 with rules, against syn", whole, syn, Target::AtMost(3.0)),
        Row::slower("build ifc4x3-read", read, syn, Target::AtMost(1.8)),
        Row::slower("build ifc4x3-tables with rules", tables, syn, Target::AtMost(0.8)),
        Row::slower("build any with rules", any, syn, Target::AtMost(5.0)),
        Row::slower("the same, against the three typed releases", any, three, Target::AtMost(1.0)),
        Row::slower("build --only control-flow entities, with rules", part, syn, Target::AtMost(1.2)),
        Row::slower("build ifc-toolkit", toolkit, syn, Target::AtMost(1.5)),
        Row::slower("the first cargo xtask regen", regen, syn, Target::AtMost(12.0)),
    ])
}

/// An empty package that depends on a generated crate, and has been built once.
struct User {
    folder: PathBuf,
    /// Shared by all of them, so that the runtime is compiled once.
    target: PathBuf,
    /// The name of the generated crate.
    dependency: &'static str,
}

impl User {
    fn of_bundled(bench: &Bench, features: &[&str]) -> anyhow::Result<Self> {
        Self::new(bench, "ifc-schema-generated", &bench.workspace.generated_crate(), features)
    }

    fn of_control_flow(bench: &Bench) -> anyhow::Result<Self> {
        let folder = bench.folder.join("control-flow");
        let mut generate = cargo();
        generate.current_dir(&bench.workspace.root);
        generate.args(["run", "--quiet", "--profile=xtask", "--package=ifc-codegen", "--", "generate"]);
        generate.arg(bench.shared.join("schemas/IFC4X3_ADD2.exp"));
        generate.arg("--only").arg(CONTROL_FLOW.join(","));
        generate.arg("--runtime-path").arg(bench.workspace.root.join("ifc-runtime"));
        generate.arg("--out").arg(fresh(&folder));
        run(&mut generate)?;
        Self::new(bench, "ifc4x3_add2", &folder, &["rules"])
    }

    fn new(bench: &Bench, dependency: &'static str, path: &Path, features: &[&str]) -> anyhow::Result<Self> {
        let name = format!("user-of-{}", [&[dependency], features].concat().join("-"));
        let path = toml_path(path)?;
        let line =
            format!("{dependency} = {{ path = {path}, default-features = false, features = {features:?} }}");
        let folder = bench.package(&name, &line, ("src/lib.rs", ""))?;
        let user = Self { folder, target: bench.folder.join("users"), dependency };
        run(debug_cargo(&user.folder, &user.target).args(["build", "--quiet"]))?;
        Ok(user)
    }

    /// Builds the generated crate again, and none of what it depends on.
    fn rebuild(&self) -> anyhow::Result<Sample> {
        run(debug_cargo(&self.folder, &self.target).args(["clean", "--package", self.dependency]))?;
        process(debug_cargo(&self.folder, &self.target).arg("build"), 0)
    }
}

fn from_clean(package: &Path) -> anyhow::Result<Sample> {
    let target = package.join("target");
    process(debug_cargo(package, fresh(&target)).arg("build"), 0)
}

/// From an empty build folder to the last release generated. `--check` does the same work as a `regen`
/// that finds nothing to write, and cannot change the checkout.
fn first_regen(bench: &Bench) -> anyhow::Result<Sample> {
    let target = bench.folder.join("first-regen");
    let mut command = uncached_cargo(&bench.workspace.root, fresh(&target));
    command.args(["xtask", "regen", "--check"]).env("IFC_SCHEMA_DIR", bench.shared.join("schemas"));
    process(&mut command, 0).context("`cargo xtask regen --check` must pass before it can be measured")
}

/// Cargo's own debug profile, without the incremental state that no dependency from a registry has.
fn debug_cargo(folder: &Path, target: &Path) -> Command {
    let mut command = uncached_cargo(folder, target);
    command.env("CARGO_INCREMENTAL", "0").env("CARGO_PROFILE_DEV_DEBUG", "2");
    command
}

/// Cargo in `folder`, with no wrapper such as sccache to answer for the compiler.
fn uncached_cargo(folder: &Path, target: &Path) -> Command {
    let mut command = cargo();
    command.current_dir(folder).env("CARGO_TARGET_DIR", target).env("RUSTC_WRAPPER", "");
    command
}
