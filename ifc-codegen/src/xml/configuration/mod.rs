//! What an ISO 10303-28 configuration file says, before it meets a schema.

#[cfg(feature = "xml")]
mod document;
#[cfg(feature = "xml")]
mod read;
mod write;

use crate::diagnostics::{Place, Report};
use crate::source::Source;

/// The namespace of ISO 10303-28's own items, in [`Layout::Imported`].
pub(super) const COMMON_NAMESPACE: &str = "urn:iso.org:standard:10303:part(28):version(2):xmlschema:common";

/// Where the items that all schemas share are declared.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Layout {
    /// In the schema's own namespace, as in IFC4.
    #[default]
    Embedded,
    /// In the standard's, as in IFC2X3.
    Imported,
}

/// A configuration. The default is that of an empty file.
#[derive(Clone, Debug, Default)]
pub struct Configuration {
    /// The file, for the places in warnings.
    pub(super) source: Option<Source>,
    pub(super) layout: Layout,
    pub(super) namespace: Option<String>,
    /// What the XSD calls its own namespace.
    pub(super) prefix: Option<String>,
    /// The root element's name, and where that is given.
    pub(super) root: Option<(String, Place)>,
    /// The options `concrete-attribute` and `tagless`.
    pub(super) values: Style,
    /// The option `entity-attribute`.
    pub(super) references: Option<Tags>,
    pub(super) directives: Vec<Directive>,
    /// Where it asks for keys, which no file's form depends on.
    keys: Option<Place>,
}

/// How many tags stand around a value: `exp-attribute`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Tags {
    /// It is an XML attribute.
    None,
    /// The attribute's.
    Single,
    /// The attribute's and the type's.
    Double,
}

/// What is asked of a value's form.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Style {
    pub tags: Option<Tags>,
    /// Whether an aggregate's members are one text.
    pub tagless: Option<bool>,
}

/// What is said of one attribute, inverse or type.
#[derive(Clone, Debug)]
pub(super) struct Directive {
    /// The entity, or the type.
    pub owner: String,
    pub target: Target,
    pub style: Style,
    pub is_kept: bool,
    pub place: Place,
}

#[derive(Clone, Debug)]
#[cfg_attr(not(feature = "xml"), expect(dead_code, reason = "only a file has directives"))]
pub(super) enum Target {
    Attribute(String),
    Inverse(String),
    Type,
}

impl Tags {
    pub(super) fn keyword(self) -> &'static str {
        match self {
            Self::None => "attribute-content",
            Self::Single => "attribute-tag",
            Self::Double => "double-tag",
        }
    }
}

/// Says why a text cannot be a target namespace.
pub fn check_namespace(namespace: &str) -> Result<(), String> {
    let is_in_uri = |it: char| it.is_ascii_graphic() && !"\"<>\\^`{|}".contains(it);
    if namespace.is_empty() || !namespace.chars().all(is_in_uri) {
        return Err(format!("{namespace:?} cannot be a namespace: use a URI, such as urn:example:plant"));
    }
    if namespace == COMMON_NAMESPACE || namespace.starts_with("http://www.w3.org/") {
        return Err(format!("the namespace {namespace} belongs to a standard: choose another"));
    }
    Ok(())
}

impl Configuration {
    /// Gives it another target namespace.
    pub fn set_namespace(&mut self, namespace: &str) -> Result<(), String> {
        check_namespace(namespace)?;
        self.namespace = Some(namespace.to_owned());
        Ok(())
    }

    /// The warnings that hold for any schema.
    pub(super) fn remarks(&self) -> Report {
        let mut report = Report::default();
        if let Some(place) = self.keys {
            report.warning(place, "no keys are generated, so the XSD does not check the type behind a `ref`");
        }
        report
    }
}
