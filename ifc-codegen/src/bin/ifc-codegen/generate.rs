//! `ifc-codegen generate`.

use std::error::Error;
use std::path::PathBuf;

use ifc_codegen::descriptions::Documentation;
use ifc_codegen::editions::{self, Rename};
use ifc_codegen::emit::Rules;
use ifc_codegen::input::Lookup;
use ifc_codegen::lower::lower_input;
use ifc_codegen::xml::{Mapping, Settings};
use ifc_codegen::{emit, ir, package};

use crate::{Outcome, Verdict, terminal};

/// Writes a crate for a schema
///
/// The package and its module are named after the schema. Files that this command did not write
/// are left alone, and a failed run leaves the earlier crate whole.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  ifc-codegen generate plant.exp --out plant
  ifc-codegen generate IFC4.exp --only IfcValve,IfcSensor --out valves
  ifc-codegen generate IFC4.exp --docs ifc4-documentation --names names-zh.tsv --out ifc4
  ifc-codegen generate --merge plant_1.exp plant_2.exp --rename plant_2:tap=valve --out plant
  ifc-codegen generate tasks.exp -I modules --out tasks --runtime-path vendor/ifc-runtime")]
pub struct Arguments {
    /// EXPRESS files, which are read together and may interface each other
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    lookup: Lookup,
    #[command(flatten)]
    documentation: Documentation,
    /// The crate's folder
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Give typed code only to these entities and what they need. Any file still loads and validates
    #[arg(long, value_name = "NAME,...", value_delimiter = ',')]
    only: Vec<String>,
    /// Take each FILE as an edition of one schema, oldest first, and add the module `any`, which works on all
    #[arg(long, conflicts_with_all = ["only", "root"])]
    merge: bool,
    /// The edition SCHEMA calls NEW what the one before calls OLD: an entity, a type or ENTITY.ATTRIBUTE; may be repeated
    #[arg(long, value_name = "SCHEMA:OLD=NEW", requires = "merge")]
    rename: Vec<Rename>,
    /// An ISO 10303-28 configuration for its models as XML, as `xsd --config` takes it
    #[arg(long, value_name = "FILE", conflicts_with = "merge")]
    xml_config: Option<PathBuf>,
    /// The namespace of its models as XML, as `xsd --namespace` takes it
    #[arg(long, value_name = "URI", conflicts_with = "merge")]
    xml_namespace: Option<String>,
    /// The folder of the ifc-runtime package [default: the one this program was built beside]
    #[arg(long, value_name = "DIR")]
    runtime_path: Option<PathBuf>,
}

/// The one schema in `files`, unless it has errors.
fn lower(files: &[PathBuf], arguments: &Arguments) -> Result<Option<ir::Schema>, Box<dyn Error>> {
    let lowered = lower_input(&crate::check::gather(files, &arguments.lookup)?);
    terminal::tell(&lowered.diagnostics);
    let Some(mut schema) = lowered.schema else { return Ok(None) };
    terminal::warn(&arguments.documentation.add_to(&mut schema)?);
    Ok(Some(schema))
}

fn write(schemas: &[ir::Schema], arguments: &Arguments) -> Result<package::Package, Box<dyn Error>> {
    let runtime_path = arguments.runtime_path.as_deref();
    if arguments.merge {
        let editions =
            editions::generate(schemas, &arguments.rename, editions::DEFAULT_MODULE, Rules::Feature)?;
        return Ok(package::write_editions(editions, &arguments.out, runtime_path)?);
    }
    let schema = &schemas[0];
    let mut options = package::options(schema);
    if !arguments.only.is_empty() {
        options.only = Some(emit::entities_named(schema, &arguments.only)?);
    }
    options.xml =
        Settings { file: arguments.xml_config.clone(), namespace: arguments.xml_namespace.clone() }.load()?;
    terminal::tell(Mapping::new(schema, &options.xml).checked()?);
    Ok(package::write(schema, &options, &arguments.out, runtime_path)?)
}

pub fn run(arguments: &Arguments) -> Outcome {
    let files_of_each = if arguments.merge { 1 } else { arguments.files.len() };
    let lowered = arguments.files.chunks(files_of_each).map(|files| lower(files, arguments));
    let lowered = lowered.collect::<Result<Vec<_>, _>>()?;
    let Some(schemas) = lowered.into_iter().collect::<Option<Vec<_>>>() else {
        terminal::tell("nothing was written\n");
        return Ok(Verdict::Findings);
    };
    let package = write(&schemas, arguments)?;
    for note in &package.notes {
        terminal::tell(format_args!("note: {note}\n"));
    }
    terminal::print(format_args!(
        "{}: package {}; {} of {} files written, {} removed\n",
        arguments.out.display(),
        package.name,
        package.changes.written.len(),
        package.files,
        package.changes.removed.len(),
    ))?;
    Ok(Verdict::Fine)
}
