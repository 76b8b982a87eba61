//! The builder's part for XML: a module's layout, and its XSD.

use std::path::{Path, PathBuf};

use super::{Builder, Error, tell_cargo, unusable};
use crate::diagnostics::Diagnostics;
use crate::ir;
use crate::lower::lower_input;
use crate::xml::{Configuration, Mapping};

impl Builder {
    /// Lays out models in XML as this ISO 10303-28 configuration file says, in the module's tables and
    /// in the [XSD](Self::xsd). **It needs this crate's feature `xml`.**
    #[cfg(feature = "xml")]
    pub fn xml_config(&mut self, file: impl Into<PathBuf>) -> &mut Self {
        self.xml.file = Some(file.into());
        self
    }

    /// Sets the namespace of models in XML, in the module's tables and in the [XSD](Self::xsd).
    ///
    /// The default is the configuration's, or else `urn:express:` and the schema's name in lower case.
    pub fn xml_namespace(&mut self, uri: impl Into<String>) -> &mut Self {
        self.xml.namespace = Some(uri.into());
        self
    }

    /// Writes the XSD of the schema in `files` to the file `out`, as `ifc-codegen xsd` does.
    ///
    /// It describes the XML of the module that [`compile`](Self::compile) generates with the same options.
    /// Cargo is told of the files, and is given a warning for what an XSD cannot express.
    ///
    /// ```no_run
    /// fn main() -> Result<(), ifc_codegen::Error> {
    ///     ifc_codegen::Builder::new().xml_namespace("urn:example:plant").xsd(&["plant.exp"], "plant.xsd")
    /// }
    /// ```
    ///
    /// # Errors
    ///
    /// If an option or the configuration is unusable, a file cannot be read, the schema has errors or
    /// `out` cannot be written. The output of an earlier run then stays as it was.
    pub fn xsd(&self, files: &[impl AsRef<Path>], out: impl Into<PathBuf>) -> Result<(), Error> {
        if files.is_empty() {
            return Err(unusable("no schema files were given"));
        }
        for path in files.iter().map(AsRef::as_ref).chain(self.lookup.folders.iter().map(PathBuf::as_path)) {
            tell_cargo(format!("rerun-if-changed={}", path.display()));
        }
        let configuration = self.xml_configuration(&mut tell_cargo)?;
        let input = self.gather(files)?;
        let lowered = lower_input(&input);
        let Some(schema) = lowered.schema else {
            return Err(Error::Schema { report: lowered.diagnostics.to_string() });
        };
        let mapping = mapping(&schema, &configuration, &mut tell_cargo)?;
        warn(&mapping.xsd_warnings(input.sources()), &mut tell_cargo);
        mapping.xsd().write(&out.into()).map_err(|error| Error::Write { message: error.to_string() })
    }

    pub(super) fn xml_configuration(
        &self,
        tell_cargo: &mut dyn FnMut(String),
    ) -> Result<Configuration, Error> {
        if let Some(file) = &self.xml.file {
            tell_cargo(format!("rerun-if-changed={}", file.display()));
        }
        self.xml.load().map_err(|message| Error::Options { message })
    }
}

/// Applies a configuration, and tells cargo what in it has no effect.
pub(super) fn mapping<'s>(
    schema: &'s ir::Schema,
    configuration: &'s Configuration,
    tell_cargo: &mut dyn FnMut(String),
) -> Result<Mapping<'s>, Error> {
    let mapping = Mapping::new(schema, configuration);
    warn(mapping.checked().map_err(|message| Error::Options { message })?, tell_cargo);
    Ok(mapping)
}

fn warn(warnings: &Diagnostics, tell_cargo: &mut dyn FnMut(String)) {
    warnings.one_line_each().for_each(|warning| tell_cargo(format!("warning={warning}")));
}
