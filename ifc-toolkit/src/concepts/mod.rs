//! Concepts: model views in mvdXML 1.1 and 1.2, checked against a schema or a model, and drawn.
//!
//! ```no_run
//! # fn check(model: &ifc_runtime::Store) -> ifc_runtime::Result<()> {
//! use ifc_toolkit::concepts::Mvd;
//!
//! let mvd = Mvd::open("control-flow.mvdxml")?;
//! for outcome in mvd.check_concept(model, "Control Flow")? {
//!     for &instance in outcome.unmet() {
//!         println!("#{}: {}", instance.number(), outcome.reason(instance));
//!     }
//! }
//! # Ok(())
//! # }
//! ```

// A file is read into a document. Its templates are resolved to trees for one schema, and its rules are
// evaluated on those.
mod audit;
mod diagram;
mod document;
mod evaluate;
mod grammar;
mod inherit;
mod outcome;
mod problem;
mod read;
mod resolve;
mod run;

use std::path::Path;

use ifc_runtime::Store;
use ifc_runtime::reflect::Schema;

pub use diagram::Diagram;
use document::Document;
pub use document::Requirement;
pub use inherit::EntityConcept;
pub use outcome::Outcome;
pub use problem::{MvdError, Problem};
use resolve::Resolver;
use run::{Choice, run};

/// The templates and model views of an mvdXML file. It belongs to no release: its names are looked up in the
/// schema of each model that it checks.
#[derive(Debug)]
pub struct Mvd {
    document: Document,
}

impl Mvd {
    /// Reads a file, in the encoding that it declares.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, MvdError> {
        let path = path.as_ref();
        let bytes = std::fs::read(path).map_err(|source| MvdError::Io { path: path.to_owned(), source })?;
        Self::read(&bytes).map_err(|problem| MvdError::Invalid { path: Some(path.to_owned()), problem })
    }

    /// Reads the contents of a file.
    pub fn from_bytes(bytes: impl AsRef<[u8]>) -> Result<Self, MvdError> {
        Self::read(bytes.as_ref()).map_err(|problem| MvdError::Invalid { path: None, problem })
    }

    fn read(bytes: &[u8]) -> Result<Self, Problem> {
        Ok(Self { document: read::read(&read::decode(bytes)?)? })
    }

    /// The schema that it is written for, such as `IFC4`: that of its first view or template which names one.
    pub fn schema_name(&self) -> Option<&str> {
        let of_views = self.document.views.iter().map(|view| &view.schema);
        let of_templates = self.document.templates.iter().map(|template| &template.schema);
        of_views.chain(of_templates).find_map(|names| names.split([' ', ';']).find(|name| !name.is_empty()))
    }

    /// The faults that reading met, in the order of the file.
    pub fn diagnostics(&self) -> &[Problem] {
        &self.document.problems
    }

    /// Those, and all that does not exist or does not fit in a schema.
    pub fn check_schema(&self, schema: &'static Schema) -> Vec<Problem> {
        audit::problems(&self.document, schema)
    }

    /// Checks a model against every concept. The outcomes are sorted by the names of root and concept.
    pub fn check<'m>(&self, model: &'m Store) -> Vec<Outcome<'m>> {
        run(&self.document, model, Choice::default())
    }

    /// Checks the concepts of this name, in any case. Each root that has one gives an outcome.
    pub fn check_concept<'m>(&self, model: &'m Store, name: &str) -> Result<Vec<Outcome<'m>>, MvdError> {
        let outcomes = run(&self.document, model, Choice { concept: Some(name), exchanges: None });
        if outcomes.is_empty() {
            let known = self.document.concepts.iter().map(|concept| concept.name.as_str());
            return Err(MvdError::unknown("concept", name, known));
        }
        Ok(outcomes)
    }

    /// Checks the concepts for which an exchange states a requirement. It is given by name, code or uuid.
    pub fn check_exchange<'m>(&self, model: &'m Store, name: &str) -> Result<Vec<Outcome<'m>>, MvdError> {
        let exchanges = self.document.exchanges.iter();
        let named = exchanges.clone().filter(|it| is_among(name, &[&it.name, &it.code, &it.uuid]));
        let uuids: Vec<_> = named.map(|exchange| exchange.uuid.as_str()).collect();
        if uuids.is_empty() {
            return Err(MvdError::unknown("exchange", name, exchanges.map(|it| it.name.as_str())));
        }
        Ok(run(&self.document, model, Choice { concept: None, exchanges: Some(&uuids) }))
    }

    /// The concepts of an entity and of its supertypes, from the topmost, less those that are overridden.
    pub fn concepts_of(&self, schema: &Schema, entity: &str) -> Result<Vec<EntityConcept>, MvdError> {
        let entity = resolve::names::entity_named(schema, entity)
            .map_err(|message| MvdError::UnknownName { message })?;
        Ok(self.document.entity_concepts(schema, entity))
    }

    /// Draws a template, given by name or uuid. Of several with one name, it is the first that has rules.
    pub fn diagram(&self, schema: &'static Schema, template: &str) -> Result<Diagram, MvdError> {
        let templates = self.document.templates.iter();
        let named = templates.clone().filter(|it| is_among(template, &[&it.name, &it.uuid]));
        let unknown = || MvdError::unknown("template", template, templates.map(|it| it.name.as_str()));
        let chosen = named.min_by_key(|it| it.attributes.is_empty()).ok_or_else(unknown)?;
        let tree = Resolver::new(&self.document, schema).tree_of(chosen);
        let tree = tree.map_err(|problem| MvdError::Invalid { path: None, problem })?;
        Ok(Diagram::of_template(&tree))
    }
}

fn is_among(name: &str, names: &[&String]) -> bool {
    !name.is_empty() && names.iter().any(|known| known.eq_ignore_ascii_case(name.trim()))
}
