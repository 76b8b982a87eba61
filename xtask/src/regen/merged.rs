//! The manifest's `[merge]`: the module that works on all of its releases.

use ifc_codegen::emit::{self, CrateModule, File, Options, Rules};
use ifc_codegen::output::{Record, checksum};
use ifc_codegen::{ir, merge};

use super::Made;
use crate::manifest::{Manifest, Merge, Release};

/// What became of the merged module.
pub enum Merging {
    Generated(Vec<File>),
    /// The releases cannot be merged, for this reason.
    Refused(String),
    /// A schema is not at hand, and the recorded module still fits its releases.
    Kept,
    /// A schema is invalid, which has been reported.
    Skipped,
}

/// `made` has an entry for each of the manifest's releases. `record` lists the generated crate's files.
pub fn make(manifest: &Manifest, merge: &Merge, made: &[Made], record: &Record) -> Merging {
    let members: Vec<_> =
        manifest.positions_in(merge).map(|at| (&manifest.releases[at], &made[at])).collect();
    let mut schemas = Vec::new();
    let mut changed = None;
    for &(release, made) in &members {
        match made {
            Made::Generated { schema, module, .. } => {
                schemas.push((release, &**schema));
                if !is_recorded(module, record) {
                    changed = Some(release);
                }
            }
            Made::Invalid { .. } => return Merging::Skipped,
            Made::NoSource => {}
        }
    }
    if schemas.len() == members.len() {
        return generate(manifest, merge, &schemas);
    }
    // The old module would read the new tables at the old positions.
    match changed {
        Some(release) => Merging::Refused(format!(
            "{} has changed, so `{}` must be generated again, which needs the schemas of all its releases",
            release.name, merge.name
        )),
        None => Merging::Kept,
    }
}

/// The module, as the crate's root declares it.
pub fn declaration(merge: &Merge) -> CrateModule {
    CrateModule { name: merge.name.clone(), feature: Some(merge.name.clone()) }
}

fn is_recorded(module: &[File], record: &Record) -> bool {
    module.iter().all(|file| record.holds(&format!("src/{}", file.path), &checksum(file.text.as_bytes())))
}

fn generate(manifest: &Manifest, merge: &Merge, schemas: &[(&Release, &ir::Schema)]) -> Merging {
    let mut releases = Vec::new();
    let mut credits = Vec::new();
    for &(release, schema) in schemas {
        releases.push(merge::Release {
            aliases: release.aliases.clone(),
            renames: manifest.renames_of(release),
            ..merge::Release::new(release.name.clone(), schema)
        });
        if let Some(credit) = release.attribution.as_deref()
            && !credits.contains(&credit)
        {
            credits.push(credit);
        }
    }
    let options = Options {
        page_url: schemas.last().and_then(|(newest, _)| newest.page_url.clone()),
        attribution: (!credits.is_empty()).then(|| credits.join(" ")),
        ..Options::new(&merge.name, Rules::Feature)
    };
    match merge::merge(&releases, &merge.name) {
        Ok(merged) => Merging::Generated(emit::merged_module(&merged, &options)),
        Err(error) => Merging::Refused(format!("the manifest's releases cannot be merged:\n{error}")),
    }
}
