//! Compares XSDs by their structure, whatever their prefixes, namespaces and order of declarations.

use std::collections::{BTreeMap, BTreeSet};

use roxmltree::{Document, Node};

use crate::page::xsd::{MAX_DEPTH, block, depth};

const XSD_NAMESPACE: &str = "http://www.w3.org/2001/XMLSchema";

/// What an attribute means when it is left out.
const DEFAULTS: [(&str, &str); 5] = [
    ("abstract", "false"),
    ("maxOccurs", "1"),
    ("minOccurs", "1"),
    ("nillable", "false"),
    ("use", "optional"),
];

/// The attributes whose values name other declarations. `fixed` does so only for `itemType`.
const REFERENCES: [&str; 6] = ["base", "fixed", "itemType", "ref", "substitutionGroup", "type"];

/// An element of an XSD.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Structure {
    /// Its attributes, less the defaults. A sequence has the order of its elements as `order`.
    properties: BTreeMap<String, String>,
    /// By their tags and names, such as `element Name`.
    parts: BTreeMap<String, Structure>,
}

impl Structure {
    /// Reads an XSD.
    pub fn of_xsd(text: &str) -> Result<Self, String> {
        if depth(text) > MAX_DEPTH {
            return Err(format!("elements nest more than {MAX_DEPTH} deep"));
        }
        let document = Document::parse(text).map_err(|error| error.to_string())?;
        let root = document.root_element();
        let mut structure = Self::of_node(root, root.attribute("targetNamespace").unwrap_or_default())?;
        structure.properties.remove("targetNamespace");
        Ok(structure)
    }

    /// Reads the XSD block of a page that was saved as text, if it has one.
    pub fn of_page(text: &str) -> Result<Option<Self>, String> {
        let lines: Vec<_> = text.lines().map(str::trim).collect();
        let Some((_, block)) = block(&lines) else { return Ok(None) };
        let namespaces =
            format!("xmlns:xs='{XSD_NAMESPACE}' xmlns:ifc='urn:page' targetNamespace='urn:page'");
        Self::of_xsd(&format!("<xs:schema {namespaces}>{block}</xs:schema>")).map(Some)
    }

    fn of_node(node: Node<'_, '_>, target: &str) -> Result<Self, String> {
        let mut structure = Self::default();
        for attribute in node.attributes() {
            let name = attribute.name();
            if !DEFAULTS.contains(&(name, attribute.value())) {
                structure.properties.insert(name.to_owned(), value_of(node, name, target));
            }
        }
        let mut order = Vec::new();
        for child in node.children().filter(|it| it.is_element() && it.tag_name().name() != "annotation") {
            let key = key_of(child, target);
            order.extend(child.attribute("name"));
            if structure.parts.insert(key.clone(), Self::of_node(child, target)?).is_some() {
                return Err(format!("{} has `{key}` twice", key_of(node, target)));
            }
        }
        if node.tag_name().name() == "sequence" {
            structure.properties.insert("order".to_owned(), order.join(" "));
        }
        Ok(structure)
    }

    /// How many declarations it has.
    pub fn declarations(&self) -> usize {
        self.parts.len()
    }

    /// Only the declarations that `other` has too, and none of its own properties.
    pub fn narrowed_to(mut self, other: &Self) -> Self {
        self.properties.clear();
        self.parts.retain(|key, _| other.parts.contains_key(key));
        self
    }

    /// A line for each difference from the official structure, such as
    /// `complexType A/element B: minOccurs is 0, officially unstated`.
    pub fn differences(&self, official: &Self) -> Vec<String> {
        let mut lines = Vec::new();
        self.compare(official, &mut Vec::new(), &mut lines);
        lines
    }

    fn compare<'a>(&'a self, official: &'a Self, path: &mut Vec<&'a str>, lines: &mut Vec<String>) {
        let names: BTreeSet<_> = self.properties.keys().chain(official.properties.keys()).collect();
        for name in names {
            let ours = self.property_beside(name, official);
            let theirs = official.property_beside(name, self);
            if ours != theirs {
                lines.push(format!("{}: {name} is {ours}, officially {theirs}", shown(path)));
            }
        }
        let keys: BTreeSet<_> = self.parts.keys().chain(official.parts.keys()).collect();
        for key in keys {
            path.push(key);
            match (self.parts.get(key), official.parts.get(key)) {
                (Some(ours), Some(theirs)) => ours.compare(theirs, path, lines),
                (Some(_), None) => lines.push(format!("{}: only generated", shown(path))),
                (None, _) => lines.push(format!("{}: only official", shown(path))),
            }
            path.pop();
        }
    }

    /// A property's value. An order has only the elements that `other` has too, as the rest are reported.
    fn property_beside(&self, name: &str, other: &Self) -> String {
        let value = self.properties.get(name).map_or("unstated", String::as_str);
        if name != "order" {
            return value.to_owned();
        }
        let shared = value.split(' ').filter(|it| other.parts.contains_key(&format!("element {it}")));
        shared.collect::<Vec<_>>().join(" ")
    }
}

/// A path, with only its named steps and its last.
fn shown(path: &[&str]) -> String {
    let Some((last, before)) = path.split_last() else { return "schema".to_owned() };
    let steps: Vec<_> = before.iter().filter(|step| step.contains(' ')).chain([last]).copied().collect();
    steps.join("/")
}

fn key_of(node: Node<'_, '_>, target: &str) -> String {
    let tag = node.tag_name().name();
    let identity = if tag == "enumeration" { ["value", "value"] } else { ["name", "ref"] };
    match identity.into_iter().find(|name| node.has_attribute(*name)) {
        Some(name) => format!("{tag} {}", value_of(node, name, target)),
        None => tag.to_owned(),
    }
}

/// An attribute's value. A name in the target namespace loses its prefix, and any other gets a fixed one.
fn value_of(node: Node<'_, '_>, name: &str, target: &str) -> String {
    let value = node.attribute(name).unwrap_or_default();
    let Some((prefix, local)) = value.split_once(':').filter(|_| REFERENCES.contains(&name)) else {
        return value.to_owned();
    };
    match node.lookup_namespace_uri(Some(prefix)) {
        Some(namespace) if namespace == target => local.to_owned(),
        Some(XSD_NAMESPACE) => format!("xs:{local}"),
        Some(_) => format!("imported:{local}"),
        None => format!("undeclared:{local}"),
    }
}
