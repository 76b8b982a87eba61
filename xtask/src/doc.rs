//! `cargo xtask doc`: the rustdoc of the bundled releases, with descriptions that may not be committed.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, bail, ensure};
use ifc_codegen::descriptions::{Documentation, Owner, PartKind};
use ifc_codegen::emit::{self, CrateModule, File, Options, Rules};
use ifc_codegen::ir;
use ifc_codegen::output::Output;

use crate::console::{note, say, while_showing};
use crate::manifest::{Manifest, Release};
use crate::regen::sources;
use crate::workspace::Workspace;
use crate::{Outcome, archive, schema, scratch};

/// The package is named as the committed one, so that the pages show the paths that programs use.
const PACKAGE: &str = "ifc-schema-generated";
const ARCHIVE_ENDING: &str = ".tar.xz";

/// Build the rustdoc of the bundled releases with buildingSMART's descriptions, under target/described
///
/// Schemas are looked for as by `regen`. Nothing outside the target folder is written.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  cargo xtask doc
  cargo xtask doc ifc4x3 --docs ~/IFC4.3.x-development --names names-zh.tsv")]
pub struct Args {
    /// The releases, as the manifest names them [default: those that DIR describes]
    releases: Vec<String>,
    /// Holds a folder or a .tar.xz named after each release, or is the documentation of the only one
    /// [default: ../shared/documentation]
    #[arg(long, value_name = "DIR")]
    docs: Option<PathBuf>,
    /// Translated names, as for `ifc-codegen generate`; may be repeated [default: the .tsv files in DIR]
    #[arg(long, value_name = "FILE")]
    names: Vec<PathBuf>,
}

pub fn run(workspace: &Workspace, args: &Args) -> anyhow::Result<Outcome> {
    let manifest = Manifest::read(workspace)?;
    let folder = args.docs.clone().unwrap_or_else(|| workspace.shared().join("documentation"));
    let entries = list(&folder)
        .with_context(|| format!("cannot read {}; name the documentation with --docs", folder.display()))?;
    let mut name_files = args.names.clone();
    if name_files.is_empty() {
        name_files.extend(entries.iter().filter(|path| file_name(path).ends_with(".tsv")).cloned());
    }

    let mut files = Vec::new();
    let mut modules = Vec::new();
    for (release, place) in choose(&manifest, &args.releases, &folder, &entries)? {
        let schema = described(workspace, release, &place, &name_files)?;
        say(format!("{}: {}", release.name, coverage(&schema)))?;
        let mut options = Options::new(&release.name, Rules::Always);
        options.aliases = release.aliases.clone();
        options.page_url = release.page_url.clone();
        options.attribution = release.attribution.clone();
        files.extend(emit::module(&schema, &options));
        modules.push(CrateModule { name: release.name.clone(), feature: None });
    }
    files.push(emit::crate_root(&modules));

    let root = workspace.target().join("described");
    write_crate(workspace, &root, files)?;
    build(&root)
}

fn list(folder: &Path) -> std::io::Result<Vec<PathBuf>> {
    let mut paths =
        fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<std::io::Result<Vec<_>>>()?;
    paths.sort();
    Ok(paths)
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}

/// Whether this is a release's folder or archive: `ifc4-add2` is IFC4's, and `ifc4x3` and `IFC4.3` are not.
fn belongs_to(path: &Path, release: &Release) -> bool {
    let name = file_name(path);
    let stem = name.strip_suffix(ARCHIVE_ENDING).or(path.is_dir().then_some(&name));
    let rest = stem.and_then(|stem| stem.strip_prefix(&release.name));
    rest.is_some_and(|rest| rest.is_empty() || rest.starts_with(['-', '_', ' ']))
}

/// The releases to document, each with its folder or archive.
fn choose<'a>(
    manifest: &'a Manifest,
    wanted: &[String],
    folder: &Path,
    entries: &[PathBuf],
) -> anyhow::Result<Vec<(&'a Release, PathBuf)>> {
    let known: Vec<_> = manifest.releases.iter().map(|release| release.name.as_str()).collect();
    if let Some(unknown) = wanted.iter().find(|name| !known.contains(&name.as_str())) {
        bail!("the manifest has no release {unknown:?}, only {}", known.join(", "));
    }
    let mut chosen = Vec::new();
    for release in manifest.releases.iter().filter(|it| wanted.is_empty() || wanted.contains(&it.name)) {
        match (entries.iter().find(|path| belongs_to(path, release)), wanted) {
            (Some(place), _) => chosen.push((release, place.clone())),
            (None, []) => {}
            (None, [_]) => chosen.push((release, folder.to_owned())),
            (None, _) => bail!("{} has no folder or archive named after {}", folder.display(), release.name),
        }
    }
    ensure!(
        !chosen.is_empty(),
        "{} has no folder or archive named after a release; if it describes one, name that: {}",
        folder.display(),
        known.join(", ")
    );
    Ok(chosen)
}

fn described(
    workspace: &Workspace,
    release: &Release,
    place: &Path,
    name_files: &[PathBuf],
) -> anyhow::Result<ir::Schema> {
    let source = sources::find(workspace, release, sources::Download::Never)?;
    let source = source.with_context(|| sources::advice(release.pinned_schema().as_slice()))?;
    let lowered = schema::read(&[source])?;
    let mut schema =
        lowered.schema.with_context(|| format!("{} is not valid:\n{}", release.file, lowered.diagnostics))?;

    let unpacked = tempfile::tempdir()?;
    let mut documentation = Documentation::default();
    documentation.name_files = name_files.to_vec();
    if place.is_dir() {
        documentation.folders.push(place.to_owned());
    } else {
        archive::unpack(place, unpacked.path())
            .with_context(|| format!("cannot unpack {}", place.display()))?;
        documentation.folders.push(unpacked.path().to_owned());
    }
    for warning in documentation.add_to(&mut schema)? {
        note(format!("warning: {warning}"));
    }
    Ok(schema)
}

/// How much of a schema has a description.
fn coverage(schema: &ir::Schema) -> String {
    let parts = |kind| {
        let described = schema.descriptions.described();
        described.filter(|subject| subject.part().is_some_and(|(it, _)| it == kind)).count()
    };
    let is_described = |owner: &Owner| schema.descriptions.text(&owner.whole()).is_some();
    let entities = schema.entity_ids().map(Owner::Entity).filter(is_described).count();
    let types = (0..schema.types.len()).map(ir::TypeId).map(Owner::Type).filter(is_described).count();
    format!(
        "described {entities} of {} entities, {types} of {} types, {} attributes, {} items and {} rules",
        schema.entities.len(),
        schema.types.len(),
        parts(PartKind::Attribute),
        parts(PartKind::Item),
        parts(PartKind::Rule),
    )
}

fn write_crate(workspace: &Workspace, root: &Path, mut files: Vec<File>) -> anyhow::Result<()> {
    // Generated code needs the runtime that its generator was built beside.
    let checkout = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap_or(&workspace.root);
    let runtime = scratch::toml_path(&checkout.join("ifc-runtime"))?;
    let version = env!("CARGO_PKG_VERSION");
    let manifest = format!(
        "[package]\nname = \"{PACKAGE}\"\nversion = \"{version}\"\nedition = \"2024\"\npublish = false\n\n\
         [dependencies]\nifc-runtime = {{ path = {runtime} }}\n\n[workspace]\n"
    );
    // The checkout's lock file keeps this build on the same versions, and off the network.
    let lock = fs::read_to_string(checkout.join("Cargo.lock")).context("cannot read Cargo.lock")?;
    files.iter_mut().for_each(|file| file.path.insert_str(0, "src/"));
    files.push(File { path: "Cargo.toml".to_owned(), text: manifest });
    files.push(File { path: "Cargo.lock".to_owned(), text: lock });
    Output::new(root).replacing_edits().write(&files)?;
    Ok(())
}

/// A warning from rustdoc is a finding.
fn build(root: &Path) -> anyhow::Result<Outcome> {
    let target = root.join("target");
    let mut command = crate::cargo::cargo();
    command.args(["doc", "--quiet", "--color=never", "--no-deps"]);
    command.args(["--package", "ifc-runtime", "--package", PACKAGE]);
    command.current_dir(root).env("CARGO_TARGET_DIR", &target);
    let output = while_showing("documenting", || crate::programs::run_allowing(&mut command, &[0]))?;

    say(target.join("doc").join(PACKAGE.replace('-', "_")).join("index.html").display())?;
    let messages = String::from_utf8_lossy(&output.stderr);
    if messages.lines().any(|line| line.starts_with("warning")) {
        note(scratch::opening(&messages));
        return Ok(Outcome::Findings);
    }
    Ok(Outcome::Fine)
}
