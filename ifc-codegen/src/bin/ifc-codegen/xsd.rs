//! `ifc-codegen xsd`.

use std::path::{Path, PathBuf};

use ifc_codegen::input::Lookup;
use ifc_codegen::lower::lower_input;
use ifc_codegen::xml::{COMMON_FILE, Mapping, Settings};

use crate::{Outcome, Verdict, terminal};

/// Writes the XSD of a schema's files in XML (ISO 10303-28)
///
/// What an XSD cannot express is a warning. A failed run leaves the earlier file whole.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  ifc-codegen xsd plant.exp --namespace urn:example:plant --out plant.xsd
  ifc-codegen xsd IFC4.exp --config IFC4_ADD2_config.xml --out IFC4.xsd")]
pub struct Arguments {
    /// EXPRESS files, which are read together and may interface each other
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    lookup: Lookup,
    /// An ISO 10303-28 configuration [default: IFC4's layout, with nothing hidden and no inverse]
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
    /// The target namespace [default: the configuration's, or else urn:express:SCHEMA]
    #[arg(long, value_name = "URI")]
    namespace: Option<String>,
    /// The XSD's file
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
}

fn is_same_file(one: &Path, other: &Path) -> bool {
    one.canonicalize().is_ok_and(|one| other.canonicalize().is_ok_and(|other| one == other))
}

pub fn run(arguments: &Arguments) -> Outcome {
    let out = &arguments.out;
    let input = crate::check::gather(&arguments.files, &arguments.lookup)?;
    let schemas = input.sources().iter().map(|source| Path::new(source.name()));
    if schemas.chain(arguments.config.as_deref()).any(|file| is_same_file(file, out)) {
        return Err(format!("{} is an input, and would be overwritten", out.display()).into());
    }
    let settings = Settings { file: arguments.config.clone(), namespace: arguments.namespace.clone() };
    let configuration = settings.load()?;
    let lowered = lower_input(&input);
    // The warnings of a valid schema are about its rules, which are no part of an XSD.
    let Some(schema) = lowered.schema else {
        terminal::tell(format_args!("{}nothing was written\n", lowered.diagnostics));
        return Ok(Verdict::Findings);
    };
    let mapping = Mapping::new(&schema, &configuration);
    terminal::tell(mapping.checked()?);
    terminal::tell(mapping.xsd_warnings(input.sources()));
    let xsd = mapping.xsd();
    xsd.write(out)?;
    let beside =
        if xsd.common.is_some() { format!("; it imports {COMMON_FILE}, beside it") } else { String::new() };
    terminal::print(format_args!(
        "{}: the XSD of {} in {}{beside}\n",
        out.display(),
        schema.names[0],
        mapping.namespace()
    ))?;
    Ok(Verdict::Fine)
}
