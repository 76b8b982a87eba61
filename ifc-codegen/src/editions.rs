//! Several editions of a user's schema: a module for each, and the merged one.

use std::str::FromStr;

use crate::emit::{self, CrateModule, File, Options, Rules};
use crate::merge::{self, Release};
use crate::{ir, module_name};

/// The name of the merged module, unless the user chooses another.
pub const DEFAULT_MODULE: &str = "any";

/// A rename, with the schema that has the new name.
#[derive(Clone, Debug)]
pub struct Rename {
    /// The name after SCHEMA.
    schema: String,
    rename: merge::Rename,
}

impl Rename {
    /// The schema named `schema` calls `new` what the edition before it calls `old`.
    pub fn new(schema: &str, old: &str, new: &str) -> Self {
        Self { schema: schema.to_owned(), rename: merge::Rename::new(old, new) }
    }
}

/// Reads `SCHEMA:OLD=NEW`.
impl FromStr for Rename {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        const EXPECTED: &str = "expected SCHEMA:OLD=NEW, as in plant_2:pump.flow=rate";
        let (schema, names) = text.split_once(':').ok_or(EXPECTED)?;
        let (old, new) = names.split_once('=').ok_or(EXPECTED)?;
        Ok(Self::new(schema, old, new))
    }
}

/// The generated modules, which must be declared side by side.
pub struct Editions {
    /// The files of all of them.
    pub files: Vec<File>,
    /// The editions' own modules, oldest first.
    pub modules: Vec<CrateModule>,
    /// The merged module.
    pub merged: CrateModule,
    /// A sentence for each rename that was guessed.
    pub notes: Vec<String>,
}

fn note_of(guess: &merge::Guess, releases: &[Release<'_>]) -> String {
    let merge::Guess { release, entity, old, new } = guess;
    let schema = releases[*release].name();
    format!(
        "`{entity}.{old}` is taken to be `{new}` in {schema}, which has its place and type; \
         if it is not, pass --rename {schema}:{entity}.{old}={old}"
    )
}

/// Gives each rename to the release that it names.
fn hand_out(renames: &[Rename], releases: &mut [Release<'_>]) -> Result<(), merge::Error> {
    let names: Vec<_> = releases.iter().map(Release::name).collect();
    let unknown = format!("it is none of the schemas to merge, which are {}", names.join(", "));
    let mut faults = Vec::new();
    for Rename { schema, rename } in renames {
        match releases.iter_mut().find(|it| it.name().eq_ignore_ascii_case(schema)) {
            Some(release) => release.renames.push(rename.clone()),
            None => faults.push(rename.fault(schema, &unknown)),
        }
    }
    merge::Error::unless_empty(faults)
}

/// Generates the modules of `schemas`, which are given oldest first, and the merged one, `module`.
pub fn generate(
    schemas: &[ir::Schema],
    renames: &[Rename],
    module: &str,
    rules: Rules,
) -> Result<Editions, merge::Error> {
    let mut releases: Vec<_> = schemas.iter().map(|it| Release::new(module_name::of(it), it)).collect();
    hand_out(renames, &mut releases)?;

    let merged = merge::merge(&releases, module)?;
    let mut files = emit::merged_module(&merged, &Options::new(module, rules));
    for release in &releases {
        let options = Options { is_merged: true, ..Options::new(&release.module, rules) };
        files.extend(emit::module(release.schema, &options));
    }
    let declared = |name: &str| CrateModule { name: name.to_owned(), feature: None };
    let modules = releases.iter().map(|release| declared(&release.module)).collect();
    let notes = merged.guesses.iter().map(|guess| note_of(guess, &releases)).collect();
    Ok(Editions { files, modules, merged: declared(module), notes })
}
