//! How a schema's instances are written as XML (ISO 10303-28): what the reader and the writer ask.
//!
//! The generator decides each form once, and makes both these tables and the XSD from that decision.
//! Start at [`Schema::xml`], which gives the [`Layout`], the namespace, the root element, and the
//! [`XmlMember`]s of each entity with their [`Form`]s.
//!
//! These hold in every layout:
//!
//! | Thing | Is written as |
//! | --- | --- |
//! | an instance | an element with its entity's name, or the element of a [`Form::Element`]. It has its members, with an `id` if others refer to it; or it is empty, with `ref` and `xsi:nil="true"` |
//! | a value of a SELECT | an instance, or the [wrapper](Xml::wrapper_name) of the value's type |
//! | an enumeration item | its name in lower case |
//! | BOOLEAN, LOGICAL | `true`, `false`, `unknown` |
//! | BINARY | two hexadecimal digits to a byte. On an element, `extraBits` counts the bits that fill the last byte |
//! | an unset or a derived attribute | nothing |
//!
//! An attribute has the name and the type of its first declaration, whatever a subtype makes of it.
//! The XSD has no element for an instance of several entities at once.

mod facts;
mod members;

pub(super) use facts::UNSTATED;
pub use facts::{Defaults, Facts};
pub use members::{MemberKind, XmlMember};

use super::{Entity, NamedType, Schema, Type};

/// The namespace of ISO 10303-28's own items, in [`Layout::Imported`].
pub const COMMON_NAMESPACE: &str = "urn:iso.org:standard:10303:part(28):version(2):xmlschema:common";

/// Where the items that all schemas share are declared. That decides a file's frame and some names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    /// In the schema's own namespace, as in IFC4.
    ///
    /// The [root](Xml::root) is the document's element. It holds an optional `header`, and then the
    /// instances. `itemType`, `cType` and `arraySize` have a prefix for the schema's namespace.
    Embedded,
    /// In [`COMMON_NAMESPACE`], as in IFC2X3.
    ///
    /// The document's element is `ex:iso_10303_28`, with a `version`. It holds an optional
    /// `ex:iso_10303_28_header` and the [root](Xml::root), which needs an `id` and holds the instances.
    /// `itemType`, `cType`, `arraySize` and the wrappers of simple types are in the common namespace.
    Imported,
}

/// How one attribute or inverse is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// An XML attribute: `Name="Wall"`.
    ///
    /// An aggregate is its simple values with blanks between them, and a nested one is flattened:
    /// `CoordList="0 0 1 0"`. Only the bounds of the inner levels tell where to divide that.
    Attribute,
    /// An element that is the value itself.
    ///
    /// A simple value, or an aggregate of them, is its text, as in an XML attribute. An instance has
    /// `xsi:type` if it is of a subtype: `<Location xsi:type="IfcCartesianPoint" Coordinates="0 0"/>`.
    /// For an inverse the XSD allows one such element, whatever the inverse's bounds.
    Element,
    /// An element with a child for the value, or for each member of an aggregate. A child is an instance
    /// or a [wrapper](Xml::wrapper_name): `<Items><IfcPolyline/><IfcPolyline/></Items>`.
    ///
    /// Aggregates that are nested without a name of their own are flattened. The container's `arraySize`
    /// then has the size of each level, and a child's `pos` may give its indices. A member whose type is
    /// a named aggregate is one wrapper.
    Container,
    /// For two levels of simple values: an element with a [row](Xml::row_name) for each inner aggregate,
    /// whose text is its values with blanks between them.
    Rows,
}

/// A schema's layout in XML.
#[derive(Clone, Copy)]
pub struct Xml {
    schema: &'static Schema,
    facts: &'static Facts,
}

/// An element's name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ElementName {
    /// Whether it is in [`COMMON_NAMESPACE`], and not in the schema's.
    pub is_common: bool,
    /// The name without a prefix.
    pub local: String,
}

impl Schema {
    /// Its layout in XML.
    #[doc(hidden)]
    pub fn xml(&'static self) -> Xml {
        Xml { schema: self, facts: self.xml_facts }
    }
}

impl Xml {
    /// Which of the two layouts it has.
    pub fn layout(self) -> Layout {
        self.facts.layout
    }

    /// The XSD's target namespace. All elements are qualified, and the schema's attributes are not.
    pub fn namespace(self) -> &'static str {
        self.facts.namespace
    }

    /// The name of the element that holds the instances, such as `ifcXML`.
    pub fn root(self) -> &'static str {
        self.facts.root
    }

    /// An entity's explicit attributes and exposed inverses, in the order of the XSD's sequence: for
    /// each entity of its ancestry, first the attributes and then the inverses.
    ///
    /// Every slot is there, derived and hidden ones too. The list is made anew, so keep it.
    pub fn members(self, entity: &'static Entity) -> Vec<XmlMember> {
        members::of(self.facts, entity)
    }

    /// The element around a value of this type in a container: `IfcLabel-wrapper` in one layout and
    /// `IfcLabel` in the other, or for a simple type such as REAL, `double-wrapper`.
    ///
    /// An entity, a SELECT, an aggregate without a name and GENERIC have none. A TYPE that is another
    /// name for an entity is wrapped only as the value of a SELECT.
    pub fn wrapper_name(self, ty: Type) -> Option<ElementName> {
        let is_imported = self.layout() == Layout::Imported;
        if let Type::Named(named) = ty {
            let suffix = if is_imported { "" } else { "-wrapper" };
            let local = format!("{}{suffix}", named.name());
            return ty.select().is_none().then_some(ElementName { is_common: false, local });
        }
        let simple = simple_name(ty)?;
        // A schema may have a TYPE `long`, whose wrapper then has the plain name.
        let is_taken = !is_imported && self.schema.named_type(simple).is_some_and(|it| it.name() == simple);
        let suffix = if is_taken { "-value-wrapper" } else { "-wrapper" };
        Some(ElementName { is_common: is_imported, local: format!("{simple}{suffix}") })
    }

    /// Whether the wrapper of this type has its value as text, with blanks between the members of an
    /// aggregate. Otherwise it stands for an aggregate or an entity, and its wrapper is a [`Form::Container`].
    pub fn wraps_text(self, ty: &'static NamedType) -> bool {
        let Some(aggregate) = Type::Named(ty).aggregate() else {
            return !matches!(Type::Named(ty).underlying(), Type::Entity(_));
        };
        let member = aggregate.element().underlying();
        let is_word = is_simple(member) && !matches!(member, Type::String(_) | Type::Binary(_));
        self.layout() == Layout::Embedded && is_word && !aggregate.is_optional()
    }

    /// The element of one row of [`Form::Rows`], given the type of the values in it:
    /// `Seq-IfcPositiveInteger-wrapper`. It is in the schema's namespace.
    pub fn row_name(self, value: Type) -> Option<String> {
        let name = if let Type::Named(named) = value { named.name() } else { simple_name(value)? };
        Some(format!("Seq-{name}-wrapper"))
    }
}

/// What ISO 10303-28 calls a simple type in the name of its wrapper.
fn simple_name(ty: Type) -> Option<&'static str> {
    match ty {
        Type::Integer => Some("long"),
        Type::Real | Type::Number => Some("double"),
        Type::Boolean => Some("boolean"),
        Type::Logical => Some("logical"),
        Type::String(_) => Some("string"),
        Type::Binary(_) => Some("hexBinary"),
        Type::Entity(_) | Type::Named(_) | Type::Aggregate(_) | Type::Generic => None,
    }
}

/// Whether a type is, or stands for, a simple type or an enumeration.
fn is_simple(ty: Type) -> bool {
    match ty.underlying() {
        Type::Entity(_) | Type::Aggregate(_) | Type::Generic => false,
        other => other.select().is_none(),
    }
}
