//! A scratch package that links a generated module: one program prints its tables, and another,
//! which is only compiled, calls its getters.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Context, anyhow, ensure};
use ifc_codegen::ir;
use spec_check::accessors::{self, Call};
use spec_check::compare::Compiled;

use crate::scratch::{self, Scratch};
use crate::workspace::Workspace;

pub struct Probe<'a> {
    scratch: &'a Scratch,
    package: String,
    /// The module's path in the probe's code.
    module: String,
}

impl<'a> Probe<'a> {
    /// A probe of a module of the committed crate.
    pub fn of_release(scratch: &'a Scratch, workspace: &Workspace, release: &str) -> anyhow::Result<Self> {
        Self::write(
            scratch,
            "ifc-schema-generated",
            &workspace.generated_crate(),
            release,
            &[release, "rules"],
        )
    }

    /// A probe of a crate that is generated for it.
    pub fn of_schema(scratch: &'a Scratch, schema: &ir::Schema) -> anyhow::Result<Self> {
        let name = scratch.generate(schema)?;
        Self::write(scratch, &name, &scratch.folder(&name), &name, &["default"])
    }

    fn write(
        scratch: &'a Scratch,
        target: &str,
        folder: &Path,
        module: &str,
        features: &[&str],
    ) -> anyhow::Result<Self> {
        let package = format!("probe-{target}-{module}");
        let module = format!("generated::{module}");
        let folder = scratch::toml_path(folder)?;
        let runtime = scratch::toml_path(scratch.runtime())?;
        let manifest = format!(
            r#"[package]
name = "{package}"
edition = "2024"

[[bin]]
name = "{package}-accessors"
path = "accessors/main.rs"

[dependencies]
generated = {{ package = "{target}", path = {folder}, default-features = false, features = {features:?} }}
ifc-runtime = {{ path = {runtime} }}
"#
        );
        let main = format!(
            r#"#![allow(dead_code)]
mod fact;
mod tables;

fn main() {{
    print!("{{}}", tables::facts(&{module}::SCHEMA).iter().map(|fact| format!("{{fact}}\n")).collect::<String>());
}}
"#
        );
        let modules = spec_check::PROBE_MODULES.map(|(name, text)| (format!("src/{name}"), text));
        let mut files = vec![("Cargo.toml", manifest.as_str()), ("src/main.rs", main.as_str())];
        files.extend(modules.iter().map(|(path, text)| (path.as_str(), *text)));
        scratch::write(&scratch.folder(&package), &files)?;
        Ok(Self { scratch, package, module })
    }

    /// What the module's reflection tables say.
    pub fn tables(&self) -> anyhow::Result<Compiled> {
        let output = self.scratch.cargo("run", ["--package", &self.package, "--bin", &self.package])?;
        let messages = String::from_utf8_lossy(&output.stderr);
        ensure!(
            output.status.success(),
            "the generated code does not build:\n{}",
            scratch::opening(&messages)
        );
        let text = String::from_utf8(output.stdout)?;
        text.lines()
            .map(|line| line.parse().map_err(|problem| anyhow!("the probe printed {line:?}: {problem}")))
            .collect()
    }

    /// The calls that the compiler refuses, by position, each with its reason.
    pub fn refusals(&self, calls: &[&Call]) -> anyhow::Result<BTreeMap<usize, String>> {
        let source = accessors::source(&self.module, calls);
        let text = format!("{}fn main() {{}}\n", source.text);
        scratch::write(&self.scratch.folder(&self.package).join("accessors"), &[("main.rs", &text)])?;
        // `check` would compile the generated crate a second time.
        let program = format!("{}-accessors", self.package);
        let output = self
            .scratch
            .cargo("build", ["--package", &self.package, "--bin", &program, "--message-format=json"])?;

        let mut refusals = BTreeMap::new();
        for line in String::from_utf8_lossy(&output.stdout).lines() {
            let record: serde_json::Value =
                serde_json::from_str(line).context("cannot read cargo's messages")?;
            let message = &record["message"];
            let primary = message["spans"]
                .as_array()
                .and_then(|spans| spans.iter().find(|span| span["is_primary"] == true));
            let Some(span) = primary.filter(|_| message["level"] == "error") else { continue };
            let index =
                span["line_start"].as_u64().and_then(|line| (line as usize).checked_sub(source.first_line));
            let index = index.filter(|index| *index < calls.len() && record["target"]["name"] == *program);
            let index = index.with_context(|| {
                format!("the accessor test does not build:\n{}", message["rendered"].as_str().unwrap_or(""))
            })?;
            let reason = [&message["message"], &span["label"]].into_iter().filter_map(|part| part.as_str());
            refusals.entry(index).or_insert(reason.collect::<Vec<_>>().join(": "));
        }
        let messages = String::from_utf8_lossy(&output.stderr);
        ensure!(
            output.status.success() || !refusals.is_empty(),
            "the accessor test does not build:\n{}",
            scratch::opening(&messages)
        );
        Ok(refusals)
    }
}
