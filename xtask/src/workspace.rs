//! Where things lie in the checkout.

use std::path::{Path, PathBuf};

use anyhow::Context;

/// Its path from the root.
pub const MANIFEST: &str = "schemas/manifest.toml";

/// The checkout that a command works on.
pub struct Workspace {
    pub root: PathBuf,
}

impl Workspace {
    /// The checkout around the current folder, or else the one that this program was built in.
    pub fn find() -> anyhow::Result<Self> {
        let here = std::env::current_dir().context("cannot find the current folder")?;
        let mut folders = here.ancestors().chain(Path::new(env!("CARGO_MANIFEST_DIR")).parent());
        let root = folders.find(|folder| folder.join(MANIFEST).is_file());
        let root = root.with_context(|| format!("no {MANIFEST} in {} or above it", here.display()))?;
        Ok(Self { root: root.to_owned() })
    }

    pub fn manifest(&self) -> PathBuf {
        self.root.join(MANIFEST)
    }

    pub fn schemas(&self) -> PathBuf {
        self.root.join("schemas")
    }

    pub fn generated_crate(&self) -> PathBuf {
        self.root.join("ifc-schema-generated")
    }

    /// The default folder of outside data, beside the checkout.
    pub fn shared(&self) -> PathBuf {
        self.root.parent().unwrap_or(&self.root).join("shared")
    }

    /// The folder of outside data that the user chose, or else the default. It must exist.
    #[cfg(feature = "full")]
    pub fn outside_data(&self, chosen: Option<&Path>) -> anyhow::Result<PathBuf> {
        let folder = std::path::absolute(chosen.unwrap_or(&self.shared()))?;
        anyhow::ensure!(
            folder.is_dir(),
            "there is no folder {}; docs/maintaining.md lists the data that it must hold",
            folder.display()
        );
        Ok(folder)
    }

    /// Cargo's folder for build output.
    #[cfg(feature = "full")]
    pub fn target(&self) -> PathBuf {
        let chosen = std::env::var_os("CARGO_TARGET_DIR").and_then(|folder| std::path::absolute(folder).ok());
        chosen.unwrap_or_else(|| self.root.join("target"))
    }

    /// A path as messages give it: from the root, if it lies below that.
    pub fn shown<'a>(&self, path: &'a Path) -> std::path::Display<'a> {
        path.strip_prefix(&self.root).unwrap_or(path).display()
    }
}
