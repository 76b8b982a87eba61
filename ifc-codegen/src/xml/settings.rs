//! What a user says of the layout in XML, on the command line or in a build script.

use std::path::PathBuf;

use super::Configuration;

/// A configuration file and a namespace, either of which may be left out.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Settings {
    /// An ISO 10303-28 configuration.
    pub file: Option<PathBuf>,
    /// The target namespace, in place of that file's.
    pub namespace: Option<String>,
}

impl Settings {
    /// The configuration that they describe, or why there is none.
    pub fn load(&self) -> Result<Configuration, String> {
        let mut configuration = self.read_file()?;
        if let Some(namespace) = &self.namespace {
            configuration.set_namespace(namespace)?;
        }
        Ok(configuration)
    }

    #[cfg(feature = "xml")]
    fn read_file(&self) -> Result<Configuration, String> {
        let Some(file) = &self.file else { return Ok(Configuration::default()) };
        let source = crate::source::Source::read(file).map_err(|error| error.to_string())?;
        Configuration::parse(source).map_err(|errors| super::unusable(&errors))
    }

    #[cfg(not(feature = "xml"))]
    fn read_file(&self) -> Result<Configuration, String> {
        match self.file {
            Some(_) => Err("reading a configuration needs the feature `xml` of ifc-codegen".to_owned()),
            None => Ok(Configuration::default()),
        }
    }
}
