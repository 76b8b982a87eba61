//! What every XSD has, whatever its schema: the root, the header, and the base of all entities.

use super::content::{list_restriction, occurring};
use super::names::simple_name;
use super::{COMMON_FILE, Emitter, xs};
use crate::ir::Type;
use crate::xml::configuration::COMMON_NAMESPACE;
use crate::xml::tag::Tag;
use crate::xml::value::Sizes;

const HEADER_FIELDS: [&str; 8] = [
    "name",
    "time_stamp",
    "author",
    "organization",
    "preprocessor_version",
    "originating_system",
    "authorization",
    "documentation",
];

const AGGREGATE_KINDS: [&str; 8] =
    ["array", "list", "set", "bag", "array-unique", "array-optional", "array-optional-unique", "list-unique"];

fn optional_attribute(name: &str, ty: &str) -> Tag {
    xs("attribute").with("name", name).with("type", ty).with("use", "optional")
}

fn required_attribute(name: &str, ty: &str) -> Tag {
    xs("attribute").with("name", name).with("type", ty).with("use", "required")
}

fn list_of(item: &str) -> Tag {
    xs("simpleType").child(xs("list").with("itemType", item))
}

/// One or more indices or sizes.
fn integers() -> Tag {
    let list = list_restriction("xs:integer", Sizes { least: 1, most: None });
    xs("simpleType").child(list.child(xs("minLength").with("value", 1)))
}

fn enumeration(name: String, items: &[&str]) -> Tag {
    let items = items.iter().map(|item| xs("enumeration").with("value", item));
    let restriction = xs("restriction").with("base", "xs:normalizedString").children(items);
    xs("simpleType").with("name", name).child(restriction)
}

/// The type of the header's element.
fn header(fields: Sizes) -> Tag {
    let field = |name: &&str| {
        let ty = if *name == "time_stamp" { "xs:dateTime" } else { "xs:string" };
        occurring(xs("element").with("name", name).with("type", ty), fields)
    };
    xs("complexType").child(xs("sequence").children(HEADER_FIELDS.iter().map(field)))
}

impl Emitter<'_> {
    /// The root element, and what it is derived from. A `uos` is a unit of serialization.
    pub(super) fn opening(&self) -> Vec<Tag> {
        let mut declarations = if self.is_imported() {
            vec![xs("import").with("namespace", COMMON_NAMESPACE).with("schemaLocation", COMMON_FILE)]
        } else {
            let header =
                xs("element").with("name", "header").with("minOccurs", 0).child(header(Sizes::OPTIONAL));
            let base = xs("complexType").with("name", self.common_type_name("uos")).with("abstract", true);
            self.unit(base.child(xs("sequence").child(header)).child(optional_attribute("id", "xs:ID")))
        };
        let root = self.mapping.root();
        let base = self.common_type("uos");
        let instances = occurring(xs("choice"), Sizes { least: 0, most: None })
            .child(xs("element").with("ref", self.common_type("Entity")));
        let content = xs("complexContent").child(xs("extension").with("base", &base).child(instances));
        declarations.extend([
            xs("element").with("name", root).with("type", self.own(root)).with("substitutionGroup", base),
            xs("complexType").with("name", root).child(content),
        ]);
        declarations
    }

    /// The abstract root, given the beginning of its type.
    fn unit(&self, base: Tag) -> Vec<Tag> {
        let addresses = self.common_type("Seq-anyURI");
        let element = xs("element").with("name", self.common_type_name("uos"));
        vec![
            element.with("type", self.common_type("uos")).with("abstract", true),
            list_of("xs:anyURI").with("name", self.common_type_name("Seq-anyURI")),
            base.children(["express", "configuration"].map(|name| optional_attribute(name, &addresses))),
        ]
    }

    /// The base of all entities, and the attributes and simple types that any declaration may use.
    pub(super) fn common_items(&self) -> Vec<Tag> {
        let entity = self.common_type_name("Entity");
        let mut references =
            vec![optional_attribute("href", "xs:anyURI"), optional_attribute("ref", "xs:IDREF")];
        if self.is_imported() {
            references
                .extend([optional_attribute("proxy", "xs:IDREF"), optional_attribute("edo", "xs:anyURI")]);
        }
        let extra_bits =
            xs("extension").with("base", "xs:hexBinary").child(optional_attribute("extraBits", "xs:integer"));
        vec![
            xs("element")
                .with("name", &entity)
                .with("type", self.common(&entity))
                .with("abstract", true)
                .with("nillable", true),
            xs("complexType")
                .with("name", &entity)
                .with("abstract", true)
                .children(references)
                .child(xs("attributeGroup").with("ref", self.common("instanceAttributes"))),
            xs("attributeGroup").with("name", "instanceAttributes").children([
                optional_attribute("id", "xs:ID"),
                optional_attribute("path", "xs:NMTOKENS"),
                xs("attribute").with("name", "pos").with("use", "optional").child(integers()),
            ]),
            xs("attribute").with("name", "arraySize").child(integers()),
            xs("attribute").with("name", "itemType").child(list_of("xs:QName")),
            xs("attribute").with("name", "cType").child(list_of(&self.common_type("aggregateType"))),
            enumeration(self.common_type_name("aggregateType"), &AGGREGATE_KINDS),
            xs("complexType")
                .with("name", self.common_type_name("hexBinary"))
                .child(xs("simpleContent").child(extra_bits)),
            enumeration(self.common_type_name("logical"), &["false", "true", "unknown"]),
        ]
    }

    /// The declarations of the file that the older layout imports.
    pub(super) fn common_file(&self) -> Vec<Tag> {
        let parts = xs("sequence").children([
            xs("element").with("ref", self.common("iso_10303_28_header")).with("minOccurs", 0),
            xs("element").with("ref", self.common("uos")),
        ]);
        let document = xs("complexType").child(parts).child(required_attribute("version", "xs:string"));
        let mut declarations = vec![
            xs("element").with("name", "iso_10303_28").child(document),
            xs("element").with("name", "iso_10303_28_header").child(header(Sizes::ONE)),
        ];
        declarations.extend(self.unit(xs("complexType").with("name", "uos").children([
            required_attribute("id", "xs:ID"),
            optional_attribute("schemaLocation", &self.common("Seq-anyURI")),
            optional_attribute("edo", "xs:anyURI"),
            optional_attribute("description", "xs:string"),
        ])));
        declarations.extend(self.common_items());
        for ty in
            [Type::Binary(None), Type::Boolean, Type::Integer, Type::Logical, Type::Real, Type::String(None)]
        {
            let name = format!("{}-wrapper", simple_name(&ty).expect("these types are simple"));
            declarations.push(self.wrapper_element(&name, "simpleContent", &self.element_type(&ty)));
        }
        declarations
    }
}
