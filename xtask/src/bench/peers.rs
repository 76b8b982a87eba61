//! Installs the peers from their registries, and makes the models, under `target/bench`.

use std::path::{Path, PathBuf};
use std::process::Command;

use super::Bench;
use crate::programs::{cargo, run};
use crate::scratch;

const IFCOPENSHELL: &str = "ifcopenshell==0.9.0";
const IFC_LITE: &str = "ifc-lite-core = \"=28.2.0\"";
const GENCODE: &str = "iso-10303@0.5.0";

impl Bench<'_> {
    /// The Python of the benchmark's own environment, with these packages in it.
    pub(super) fn python_with(&self, packages: &[&str]) -> anyhow::Result<PathBuf> {
        let environment = self.folder.join("python");
        let python = environment.join("bin/python");
        if !python.exists() {
            run(Command::new("python3").args(["-m", "venv"]).arg(&environment))?;
        }
        run(Command::new(&python).args(["-m", "pip", "install", "--quiet"]).args(packages))?;
        Ok(python)
    }

    pub(super) fn python_with_ifcopenshell(&self) -> anyhow::Result<PathBuf> {
        // IfcOpenShell needs pytest to run a schema's rules.
        self.python_with(&[IFCOPENSHELL, "pytest"])
    }

    /// A maker of commands that run IfcOpenShell.
    pub(super) fn ifcopenshell(&self) -> anyhow::Result<impl Fn(&str, &Path) -> Command> {
        let python = self.python_with_ifcopenshell()?;
        Ok(move |work: &str, model: &Path| {
            let mut command = Command::new(&python);
            command.args(["-c", include_str!("../../peers/ifcopenshell_peer.py"), work]).arg(model);
            command
        })
    }

    /// Writes a package that is a workspace of its own, and fetches what it depends on.
    pub(super) fn package(
        &self,
        name: &str,
        dependencies: &str,
        source: (&str, &str),
    ) -> anyhow::Result<PathBuf> {
        let manifest = format!(
            "[package]\nname = \"{name}\"\nedition = \"2024\"\n\n[workspace]\n\n[dependencies]\n{dependencies}\n"
        );
        let folder = self.folder.join(name);
        scratch::write(&folder, &[("Cargo.toml", &manifest), source])?;
        run(cargo().args(["fetch", "--quiet"]).current_dir(&folder))?;
        Ok(folder)
    }

    pub(super) fn ifc_lite(&self) -> anyhow::Result<PathBuf> {
        let folder =
            self.package("ifc-lite", IFC_LITE, ("src/main.rs", include_str!("../../peers/ifc_lite.rs")))?;
        run(cargo().args(["build", "--quiet", "--release", "--target-dir=target"]).current_dir(&folder))?;
        Ok(folder.join("target/release/ifc-lite"))
    }

    pub(super) fn gencode(&self) -> anyhow::Result<PathBuf> {
        let root = self.folder.join("gencode");
        run(cargo()
            .args(["install", "--quiet", GENCODE, "--features=gencode", "--bin=gencode", "--root"])
            .arg(&root))?;
        Ok(root.join("bin/gencode"))
    }

    pub(super) fn house(&self) -> PathBuf {
        self.shared.join("models/AC20-FZK-Haus.ifc")
    }

    /// The house, repeated.
    pub(super) fn houses(&self, copies: usize) -> anyhow::Result<PathBuf> {
        let model = self.folder.join(format!("house-{copies}.ifc"));
        let staged = self.folder.join("staged.ifc");
        if !model.exists() {
            let tool = self.shared.join("tools/scale_model.py");
            run(Command::new("python3").arg(tool).arg(self.house()).arg(copies.to_string()).arg(&staged))?;
            std::fs::rename(staged, &model)?;
        }
        Ok(model)
    }
}
