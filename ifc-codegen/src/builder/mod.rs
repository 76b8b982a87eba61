//! The API for build scripts.

#[cfg(test)]
mod tests;
mod xml;

use std::path::{Path, PathBuf};
use std::{fmt, io};

use crate::descriptions::Documentation;
use crate::editions::{self, Rename};
use crate::emit::{self, File, Options, Rules};
use crate::input::{Input, InputError, Lookup, WorkingTree};
use crate::lower::lower_input;
use crate::output::Output;
use crate::source::Source;
use crate::xml::Settings;
use crate::{ir, module_name};

/// Generates a module from EXPRESS files, with [`Builder`]'s defaults.
///
/// ```no_run
/// fn main() -> Result<(), ifc_codegen::Error> {
///     ifc_codegen::compile(&["library.exp"])
/// }
/// ```
///
/// # Errors
///
/// As [`Builder::compile`].
pub fn compile(files: &[impl AsRef<Path>]) -> Result<(), Error> {
    Builder::new().compile(files)
}

/// Generates a module from EXPRESS files, in a build script.
///
/// ```no_run
/// fn main() -> Result<(), ifc_codegen::Error> {
///     ifc_codegen::Builder::new().module_name("books").rules(false).compile(&["library.exp"])
/// }
/// ```
///
/// The crate then declares the module `books` with
/// `include!(concat!(env!("OUT_DIR"), "/books.rs"));`, and depends on `ifc-runtime`.
#[derive(Clone, Debug)]
pub struct Builder {
    rules: bool,
    documentation: Documentation,
    module_name: Option<String>,
    out_dir: Option<PathBuf>,
    lookup: Lookup,
    only: Option<Vec<String>>,
    renames: Vec<Rename>,
    xml: Settings,
}

impl Default for Builder {
    fn default() -> Self {
        Self::new()
    }
}

impl Builder {
    /// A builder that writes a module named after the schema, rules included, to `OUT_DIR`.
    pub fn new() -> Self {
        Self {
            rules: true,
            documentation: Documentation::default(),
            module_name: None,
            out_dir: None,
            lookup: Lookup::default(),
            only: None,
            renames: Vec::new(),
            xml: Settings::default(),
        }
    }

    /// Whether to generate rules, functions and derived attributes.
    ///
    /// Without them the module builds faster, and validation checks structure only.
    pub fn rules(&mut self, enabled: bool) -> &mut Self {
        self.rules = enabled;
        self
    }

    /// Gives typed code only to these entities and what they need, as `--only` does on the command line.
    ///
    /// They need their supertypes, the types of their attributes and the sources of their inverses.
    /// The tables and the rules stay whole, so any file still loads and validates, and the other
    /// entities are there by name. Further calls add to the list.
    ///
    /// ```no_run
    /// fn main() -> Result<(), ifc_codegen::Error> {
    ///     ifc_codegen::Builder::new().only(["IfcValve", "IfcSensor"]).compile(&["IFC4.exp"])
    /// }
    /// ```
    pub fn only(&mut self, entities: impl IntoIterator<Item = impl AsRef<str>>) -> &mut Self {
        let names = entities.into_iter().map(|name| name.as_ref().to_owned());
        self.only.get_or_insert_default().extend(names);
        self
    }

    /// Names the module, and the file `<name>.rs` that declares it.
    ///
    /// The default is the schema's name in lower case, with `_schema` added where Rust or cargo
    /// has a use for that name.
    pub fn module_name(&mut self, name: impl Into<String>) -> &mut Self {
        self.module_name = Some(name.into());
        self
    }

    /// Writes to this folder instead of `OUT_DIR`. Other files in it are left alone.
    pub fn out_dir(&mut self, folder: impl Into<PathBuf>) -> &mut Self {
        self.out_dir = Some(folder.into());
        self
    }

    /// Adds a folder in which imported schemas are looked for, as `-I` does on the command line.
    ///
    /// Its `.exp` files and those of its subfolders are searched for the names that they declare.
    /// Of several folders, the first that has a schema gives it.
    ///
    /// ```no_run
    /// fn main() -> Result<(), ifc_codegen::Error> {
    ///     ifc_codegen::Builder::new().include("modules").compile(&["plant.exp"])
    /// }
    /// ```
    pub fn include(&mut self, folder: impl Into<PathBuf>) -> &mut Self {
        self.lookup.folders.push(folder.into());
        self
    }

    /// Chooses the root schema, as `--schema` does on the command line.
    ///
    /// The root names the module and its files' `FILE_SCHEMA`, and decides which global rules
    /// apply. The default is, of the schemas that no other imports, the first file's.
    pub fn schema(&mut self, name: impl Into<String>) -> &mut Self {
        self.lookup.root = Some(name.into());
        self
    }

    /// Takes descriptions and translated names from a copy of buildingSMART's documentation, as `--docs`
    /// does on the command line. **It needs this crate's feature `docs`.**
    ///
    /// The folder may have the IfcDoc layout of IFC2X3 and IFC4, or the Markdown layout of IFC4X3. Of
    /// several folders, the first that describes something is heard.
    ///
    /// ```no_run
    /// fn main() -> Result<(), ifc_codegen::Error> {
    ///     ifc_codegen::Builder::new().docs("IFC4.3.x-development/docs").compile(&["IFC4X3_ADD2.exp"])
    /// }
    /// ```
    #[cfg(feature = "docs")]
    pub fn docs(&mut self, folder: impl Into<PathBuf>) -> &mut Self {
        self.documentation.folders.push(folder.into());
        self
    }

    /// Takes translated names from a file, as `--names` does on the command line. They become doc aliases.
    ///
    /// Each line has three tab-separated columns: declaration, language, name. Further calls add files.
    pub fn names(&mut self, file: impl Into<PathBuf>) -> &mut Self {
        self.documentation.name_files.push(file.into());
        self
    }

    /// Tells [`merge`](Self::merge) that the schema named `schema` calls `new` what the edition before it
    /// calls `old`, as `--rename` does on the command line.
    ///
    /// `old` is an entity, a type, or `entity.attribute`; `new` is a plain name.
    pub fn rename(&mut self, schema: &str, old: &str, new: &str) -> &mut Self {
        self.renames.push(Rename::new(schema, old, new));
        self
    }

    /// Generates one module from `files`: a schema, and any that it uses or references and that no
    /// [included](Self::include) folder has.
    ///
    /// Cargo is told to run the script again when one of the files or folders changes, and is given
    /// the schema's warnings. Call this once for each module.
    ///
    /// # Errors
    ///
    /// If an option is unusable, a file cannot be read, the schema has errors or the folder cannot
    /// be written. The output of an earlier run then stays as it was.
    pub fn compile(&self, files: &[impl AsRef<Path>]) -> Result<(), Error> {
        self.compile_telling(files, &mut tell_cargo)
    }

    /// Generates a module for each edition of a schema, and the module `any`, whose views work on a model
    /// of any of them. It is `--merge` on the command line.
    ///
    /// Each file is an edition with a SCHEMA name of its own, and the oldest comes first. What they import
    /// is looked for in the [included](Self::include) folders. The file `any.rs` declares all the modules;
    /// [`module_name`](Self::module_name) gives it and the merged module another name.
    ///
    /// ```no_run
    /// fn main() -> Result<(), ifc_codegen::Error> {
    ///     ifc_codegen::Builder::new().rename("plant_2", "tap", "valve").merge(&["plant_1.exp", "plant_2.exp"])
    /// }
    /// ```
    ///
    /// # Errors
    ///
    /// As [`compile`](Self::compile), and if two editions have one name, a rename names what is not there,
    /// or [`only`](Self::only), [`schema`](Self::schema) or an option for XML was called.
    pub fn merge(&self, editions: &[impl AsRef<Path>]) -> Result<(), Error> {
        if self.only.is_some() || self.lookup.root.is_some() {
            return Err(unusable("`only` and `schema` speak of one schema, and do not go with `merge`"));
        }
        if self.xml != Settings::default() {
            return Err(unusable(
                "`xml_config` and `xml_namespace` speak of one schema, and do not go with `merge`",
            ));
        }
        let output = self.start(editions, &mut tell_cargo)?;
        let lower = |file| self.lower(&[file], &mut tell_cargo);
        let schemas = editions.iter().map(lower).collect::<Result<Vec<_>, _>>()?;
        let module = self.module_name.as_deref().unwrap_or(editions::DEFAULT_MODULE);
        let generated = editions::generate(&schemas, &self.renames, module, self.compiled_rules());
        let mut generated = generated.map_err(|error| unusable(&error.to_string()))?;
        generated.files.push(emit::include_root_of_merged(&generated.modules, &generated.merged));
        write(output, module, &generated.files)
    }

    fn compile_telling(
        &self,
        files: &[impl AsRef<Path>],
        tell_cargo: &mut dyn FnMut(String),
    ) -> Result<(), Error> {
        if !self.renames.is_empty() {
            return Err(unusable("`rename` goes with `merge`, and has no effect on `compile`"));
        }
        let output = self.start(files, tell_cargo)?;
        let schema = self.lower(files, tell_cargo)?;
        let module = self.module_name.clone().unwrap_or_else(|| module_name::of(&schema));
        let mut options = Options::new(module, self.compiled_rules());
        if let Some(names) = &self.only {
            let entities = emit::entities_named(&schema, names);
            options.only = Some(entities.map_err(|message| Error::Options { message })?);
        }
        options.xml = self.xml_configuration(tell_cargo)?;
        xml::mapping(&schema, &options.xml, tell_cargo)?;
        let mut generated = emit::module(&schema, &options);
        generated.push(emit::include_root(&options));
        write(output, &options.module, &generated)
    }

    fn compiled_rules(&self) -> Rules {
        if self.rules { Rules::Always } else { Rules::Never }
    }

    /// Checks the options, and tells cargo what the output depends on.
    fn start(&self, files: &[impl AsRef<Path>], tell_cargo: &mut dyn FnMut(String)) -> Result<Output, Error> {
        if files.is_empty() {
            return Err(unusable("no schema files were given"));
        }
        if let Some(name) = self.module_name.as_deref().filter(|name| !module_name::is_usable(name)) {
            return Err(unusable(&format!(
                "{name:?} cannot name the module: use lower-case letters, digits and underscores, \
                 and neither a keyword nor a name such as `core` or `lib`"
            )));
        }
        let output = match (&self.out_dir, std::env::var_os("OUT_DIR")) {
            (Some(folder), _) => Output::new(folder),
            (None, Some(folder)) => Output::new(folder).replacing_edits(),
            (None, None) => {
                return Err(unusable("OUT_DIR is not set: call this from build.rs, or set `out_dir`"));
            }
        };
        let others = self.lookup.folders.iter().chain(self.documentation.paths());
        for path in files.iter().map(AsRef::as_ref).chain(others.map(PathBuf::as_path)) {
            tell_cargo(format!("rerun-if-changed={}", path.display()));
        }
        Ok(output)
    }

    /// The texts of `files`, and of the schemas that they import.
    fn gather(&self, files: &[impl AsRef<Path>]) -> Result<Input, Error> {
        let read =
            |path: &Path| Source::read(path).map_err(|cause| Error::Read { path: path.to_owned(), cause });
        let named = files.iter().map(AsRef::as_ref).map(read).collect::<Result<_, _>>()?;
        self.lookup.gather(named, &WorkingTree).map_err(|error| match error {
            InputError::Read { path, cause } => Error::Read { path, cause },
            InputError::UnknownRoot { message } => Error::Options { message },
        })
    }

    /// The one schema in `files`, with its descriptions.
    fn lower(
        &self,
        files: &[impl AsRef<Path>],
        tell_cargo: &mut dyn FnMut(String),
    ) -> Result<ir::Schema, Error> {
        let lowered = lower_input(&self.gather(files)?);
        let Some(mut schema) = lowered.schema else {
            return Err(Error::Schema { report: lowered.diagnostics.to_string() });
        };
        let left_out = self.documentation.add_to(&mut schema);
        let left_out = left_out.map_err(|error| Error::Read { path: error.path, cause: error.cause })?;
        for warning in lowered.diagnostics.one_line_each().chain(left_out) {
            tell_cargo(format!("warning={warning}"));
        }
        Ok(schema)
    }
}

fn tell_cargo(instruction: String) {
    println!("cargo::{}", instruction.replace(['\r', '\n'], " "));
}

fn unusable(message: &str) -> Error {
    Error::Options { message: message.to_owned() }
}

fn write(output: Output, module: &str, files: &[File]) -> Result<(), Error> {
    match output.named(module).write(files) {
        Ok(_) => Ok(()),
        Err(error) => Err(Error::Write { message: error.to_string() }),
    }
}

/// Why no module was generated.
///
/// `Debug` prints the same text as `Display`, so `?` or `unwrap` in `main` gives a readable report.
#[derive(thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The builder was asked for something impossible.
    #[error("{message}")]
    #[non_exhaustive]
    Options {
        /// What, and how to mend it.
        message: String,
    },
    /// A schema file or a folder could not be read, or a file of names is unreadable or malformed.
    #[error("{cause}")]
    #[non_exhaustive]
    Read {
        /// The file or the folder.
        path: PathBuf,
        /// Why not. Its message names the file.
        cause: io::Error,
    },
    /// The schema has errors.
    #[error("the schema has errors\n\n{report}")]
    #[non_exhaustive]
    Schema {
        /// Every diagnostic, with its place and an excerpt.
        report: String,
    },
    /// The module could not be written.
    #[error("{message}")]
    #[non_exhaustive]
    Write {
        /// Which file, and why.
        message: String,
    },
}

impl fmt::Debug for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}
