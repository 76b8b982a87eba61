//! `ifc-codegen xsd`, and the configurations that it reads. `tests/language` holds the XSD to the tables.
#![cfg(feature = "cli")]

mod command;
mod configuration;
mod declarations;
mod warnings;

use ifc_codegen::lower::lower;
use ifc_codegen::source::Source;
use ifc_codegen::xml::{Configuration, Mapping, Xsd};

const PLANT: &str = "SCHEMA plant;
TYPE label = STRING(40); END_TYPE;
ENTITY pump; name : label; speeds : LIST [2:3] OF REAL; INVERSE seals : SET OF seal FOR host; END_ENTITY;
ENTITY seal; host : pump; END_ENTITY;
END_SCHEMA;";

/// What a schema and a configuration give.
struct Made {
    xsd: Xsd,
    /// The configuration's and then the schema's, each on one line.
    warnings: Vec<String>,
    shortest_configuration: String,
}

/// A file whose second line has these elements.
fn configured(elements: &str) -> String {
    format!("<configuration id='c'>\n{elements}\n</configuration>")
}

fn parse(text: &str) -> Result<Configuration, Vec<String>> {
    Configuration::parse(Source::new("c.xml", text)).map_err(|errors| errors.one_line_each().collect())
}

fn make(schema: &str, configuration: &str) -> Made {
    let sources = [Source::new("s.exp", schema)];
    let lowered = lower(&sources);
    let schema = lowered.schema.unwrap_or_else(|| panic!("{}", lowered.diagnostics));
    let configuration = parse(configuration).unwrap();
    let mapping = Mapping::new(&schema, &configuration);
    let mut warnings: Vec<_> = mapping.checked().unwrap().one_line_each().collect();
    warnings.extend(mapping.xsd_warnings(&sources).one_line_each());
    Made { xsd: mapping.xsd(), warnings, shortest_configuration: mapping.to_configuration() }
}
