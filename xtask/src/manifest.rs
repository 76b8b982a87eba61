//! Reads `schemas/manifest.toml`: the bundled releases, and where their schemas come from.

use std::collections::BTreeMap;

use anyhow::{Context, ensure};
use ifc_codegen::merge::Rename;
use ifc_codegen::module_name;
use ifc_codegen::xml::check_namespace;
use serde::Deserialize;
use toml::Spanned;

use crate::workspace::{MANIFEST, Workspace};

/// The newest format. It adds `[merge]`, `renames` and the pinned files beside a schema to format 1.
const FORMAT: u32 = 2;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Manifest {
    #[serde(rename = "format")]
    _format: u32,
    #[serde(rename = "release")]
    pub releases: Vec<Release>,
    pub merge: Option<Merge>,
    /// What it was read from, for the lines of its renames.
    #[serde(skip)]
    text: String,
}

/// The module that works on a model of any of several releases.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Merge {
    /// The name of the module and of its feature.
    pub name: String,
    /// The names of its releases, oldest first.
    releases: Vec<String>,
}

/// A module of the generated crate.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Release {
    /// The name of its module, its feature and its snapshot.
    pub name: String,
    /// The name of its schema's file.
    pub file: String,
    /// The pin of a file that is not committed. Without one, the file lies in `schemas/`.
    pub sha256: Option<String>,
    #[serde(default)]
    pub urls: Vec<String>,
    #[serde(default)]
    pub aliases: Vec<String>,
    pub page_url: Option<String>,
    pub attribution: Option<String>,
    /// The templates of its standard property and quantity sets.
    pub psets: Option<Pinned>,
    /// How its models are written as XML, if not in the default way.
    pub xml: Option<Xml>,
    /// For the merge: its new name for a declaration, or an `entity.attribute`, of the release before.
    #[serde(default)]
    renames: BTreeMap<String, Spanned<String>>,
    /// Has no effect, since strings compare exactly. It is read so that a manifest which has it opens.
    #[serde(default)]
    pub keywords_ignore_case: bool,
}

/// Somebody else's file, which is not committed.
#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Pinned {
    /// Its name, without a folder.
    pub file: String,
    pub sha256: String,
    #[serde(default)]
    pub urls: Vec<String>,
}

/// A release's ISO 10303-28 configuration.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Xml {
    /// The name of its file.
    pub file: String,
    /// The pin of a file that is not committed. Without one, the file lies in `schemas/`.
    sha256: Option<String>,
    #[serde(default)]
    urls: Vec<String>,
    /// The release's namespace, if it is not the one in the file.
    pub namespace: Option<String>,
}

impl Manifest {
    pub fn read(workspace: &Workspace) -> anyhow::Result<Self> {
        let path = workspace.manifest();
        let text = std::fs::read_to_string(&path).map_err(anyhow::Error::from);
        text.and_then(|text| Self::parse(&text)).with_context(|| workspace.shown(&path).to_string())
    }

    fn parse(text: &str) -> anyhow::Result<Self> {
        // The format comes first, since a later one may have keys that are unknown here.
        #[derive(Deserialize)]
        struct Versioned {
            format: u32,
        }
        let Versioned { format } = toml::from_str(text)?;
        ensure!(
            (1..=FORMAT).contains(&format),
            "it has format {format}, and this version reads formats 1 to {FORMAT}"
        );
        let manifest = Self { text: text.to_owned(), ..toml::from_str(text)? };
        for (position, release) in manifest.releases.iter().enumerate() {
            let name = &release.name;
            ensure!(
                manifest.releases[..position].iter().all(|other| other.name != *name),
                "two releases are named {name}"
            );
            release.verify().with_context(|| format!("release {name:?}"))?;
            ensure!(
                release.renames.is_empty() || manifest.merges(release),
                "release {name:?} has `renames`, but [merge] does not list it"
            );
        }
        if let Some(merge) = &manifest.merge {
            manifest.verify_merge(merge).context("[merge]")?;
        }
        Ok(manifest)
    }

    fn position_of(&self, name: &str) -> Option<usize> {
        self.releases.iter().position(|release| release.name == name)
    }

    fn verify_merge(&self, merge: &Merge) -> anyhow::Result<()> {
        verify_name(&merge.name)?;
        ensure!(self.position_of(&merge.name).is_none(), "`name` is that of a release");
        for (position, name) in merge.releases.iter().enumerate() {
            ensure!(self.position_of(name).is_some(), "there is no release {name:?}");
            ensure!(!merge.releases[..position].contains(name), "it lists {name:?} twice");
        }
        Ok(())
    }

    /// Whether `[merge]` lists the release.
    pub fn merges(&self, release: &Release) -> bool {
        self.merge.as_ref().is_some_and(|merge| merge.releases.contains(&release.name))
    }

    /// A release's renames, each with its place.
    pub fn renames_of(&self, release: &Release) -> Vec<Rename> {
        let located = |(old, new): (&String, &Spanned<String>)| {
            let line = self.text[..new.span().start].matches('\n').count() + 1;
            Rename { place: Some(format!("{MANIFEST}:{line}")), ..Rename::new(old, new.get_ref()) }
        };
        release.renames.iter().map(located).collect()
    }

    /// The positions of a merge's releases, oldest first.
    pub fn positions_in(&self, merge: &Merge) -> impl Iterator<Item = usize> {
        merge.releases.iter().map(|name| self.position_of(name).expect("the merge has been verified"))
    }
}

fn verify_name(name: &str) -> anyhow::Result<()> {
    ensure!(module_name::is_usable(name) && name != "rules", "`name` cannot name a module and a feature");
    Ok(())
}

fn verify_file_name(file: &str) -> anyhow::Result<()> {
    let is_plain = !file.is_empty() && !file.starts_with('.') && !file.contains(['/', '\\', ':']);
    ensure!(is_plain, "`file` must be a file's name, without a folder");
    Ok(())
}

impl Release {
    /// Its schema, unless that is committed.
    pub fn pinned_schema(&self) -> Option<Pinned> {
        let sha256 = self.sha256.clone()?;
        Some(Pinned { file: self.file.clone(), sha256, urls: self.urls.clone() })
    }

    /// Its configuration for XML, unless it has none or that is committed.
    pub fn pinned_xml(&self) -> Option<Pinned> {
        self.xml.as_ref()?.pinned()
    }

    fn verify(&self) -> anyhow::Result<()> {
        verify_name(&self.name)?;
        match self.pinned_schema() {
            Some(schema) => schema.verify()?,
            None => {
                verify_file_name(&self.file)?;
                ensure!(self.urls.is_empty(), "a release with `urls` needs `sha256`");
            }
        }
        if let Some(psets) = &self.psets {
            psets.verify().context("`psets`")?;
        }
        if let Some(xml) = &self.xml {
            xml.verify().context("`xml`")?;
        }
        Ok(())
    }
}

impl Xml {
    fn pinned(&self) -> Option<Pinned> {
        let sha256 = self.sha256.clone()?;
        Some(Pinned { file: self.file.clone(), sha256, urls: self.urls.clone() })
    }

    fn verify(&self) -> anyhow::Result<()> {
        if let Some(namespace) = &self.namespace {
            check_namespace(namespace).map_err(anyhow::Error::msg)?;
        }
        match self.pinned() {
            Some(pinned) => pinned.verify(),
            None => {
                ensure!(self.urls.is_empty(), "a file with `urls` needs `sha256`");
                verify_file_name(&self.file)
            }
        }
    }
}

impl Pinned {
    fn verify(&self) -> anyhow::Result<()> {
        verify_file_name(&self.file)?;
        let is_hex = self.sha256.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b'a'..=b'f'));
        ensure!(self.sha256.len() == 64 && is_hex, "`sha256` must be 64 lower-case hexadecimal digits");
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::Manifest;

    #[test]
    fn faults_are_named() {
        let release = "format = 1\n[[release]]\nname = 'a'\nfile = 'a.exp'\n";
        assert_eq!(Manifest::parse(release).unwrap().releases.len(), 1);
        for (text, message) in [
            ("format = 3\nnews = 1".to_owned(), "format 3"),
            (format!("{release}renames = {{ x = 'y' }}"), "[merge] does not list it"),
            (format!("{release}[merge]\nname = 'a'\nreleases = []"), "that of a release"),
            (format!("{release}[merge]\nname = 'any'\nreleases = ['a', 'b']"), "no release \"b\""),
            (format!("{release}[merge]\nname = 'any'\nreleases = ['a', 'a']"), "twice"),
            (format!("{release}alias = []"), "unknown field `alias`"),
            (format!("{release}sha256 = 'abc'"), "64 lower-case"),
            (format!("{release}urls = ['x']"), "needs `sha256`"),
            (format!("{release}xml = {{ file = 'c.xml', urls = ['x'] }}"), "needs `sha256`"),
            (format!("{release}xml = {{ file = 'c.xml', namespace = 'a b' }}"), "cannot be a namespace"),
            (format!("{release}[[release]]\nname = 'a'\nfile = 'b.exp'"), "two releases"),
            (release.replace("a.exp", "../a.exp"), "without a folder"),
            (release.replace("'a'", "'type'"), "cannot name a module"),
        ] {
            let error = format!("{:#}", Manifest::parse(&text).err().unwrap());
            assert!(error.contains(message), "{error}");
        }
    }
}
