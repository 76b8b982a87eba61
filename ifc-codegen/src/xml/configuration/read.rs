//! Reads a configuration file. What would change a file's form and is not supported is an error.

use std::collections::HashMap;

use super::document::{self, Attribute, Element};
use super::{Configuration, Directive, Layout, Style, Tags, Target, check_namespace};
use crate::diagnostics::{Diagnostics, Place, Report};
use crate::source::Source;

/// The one XSD type that each simple type may be mapped to.
const SIMPLE_TYPES: [(&str, &str); 6] = [
    ("BINARY", "hexBinary"),
    ("BOOLEAN", "boolean"),
    ("INTEGER", "long"),
    ("NUMBER", "double"),
    ("REAL", "double"),
    ("STRING", "normalizedString"),
];

/// The prefixes that the XSD needs for other namespaces.
const TAKEN_PREFIXES: [&str; 4] = ["ex", "xml", "xmlns", "xs"];

impl Configuration {
    /// Reads a file's text, or gives all that is wrong with it.
    pub fn parse(source: Source) -> Result<Self, Diagnostics> {
        let mut reader = Reader::default();
        match document::parse(source.text()) {
            Ok(root) => reader.root(&root),
            Err(fault) => _ = reader.report.error(fault.place, fault.message),
        }
        if reader.report.has_errors() {
            return Err(reader.report.finish(&[source]));
        }
        Ok(Self { source: Some(source), ..reader.configuration })
    }
}

#[derive(Default)]
struct Reader {
    configuration: Configuration,
    report: Report,
    /// Where each thing was first configured, by its name in lower case.
    seen: HashMap<String, Place>,
}

fn is_xml_name(text: &str) -> bool {
    let starts_well = text.starts_with(|it: char| it.is_ascii_alphabetic() || it == '_');
    starts_well && text.chars().all(|it| it.is_ascii_alphanumeric() || "_-.".contains(it))
}

impl Reader {
    fn root(&mut self, root: &Element) {
        if root.name != "configuration" {
            let message = format!("expected an ISO 10303-28 `configuration`, and found `{}`", root.name);
            self.report.error(root.place, message);
            return;
        }
        self.allow(
            root,
            &["id", "schema", "targetNamespace"],
            &["option", "schema", "uosElement", "type", "entity"],
        );
        self.target_namespace(root);
        for child in &root.children {
            match child.name.as_str() {
                "option" => self.option(child),
                "schema" => self.schema(child),
                "uosElement" => self.root_element(child),
                "type" => self.named_type(child),
                "entity" => self.entity(child),
                _ => {}
            }
        }
    }

    /// Reports each attribute and child that is not one of these.
    fn allow(&mut self, element: &Element, attributes: &[&str], children: &[&str]) {
        let found_attributes = element.attributes.iter().map(|it| (&it.name, it.place, attributes));
        let found_children = element.children.iter().map(|it| (&it.name, it.place, children));
        for (name, place, known) in found_attributes.chain(found_children) {
            if !known.contains(&name.as_str()) {
                let listed = (!known.is_empty()).then(|| format!("it may have `{}`", known.join("`, `")));
                let help = self.report.suggest(name, known.iter().copied()).or(listed);
                let message = format!("`{name}` is not supported in `{}`", element.name);
                self.report.error(place, &message).help(help).cause(Some(message));
            }
        }
    }

    /// Reports a second mention of one thing, since one of the two would have no effect.
    fn once(&mut self, subject: &str, place: Place) {
        let first = *self.seen.entry(subject.to_ascii_lowercase()).or_insert(place);
        if first.span != place.span {
            self.report.error(place, format!("`{subject}` is configured twice")).first_at(first);
        }
    }

    /// The meaning of an attribute's value, if it is there and is one of these.
    fn choice<T: Copy>(&mut self, element: &Element, name: &str, choices: &[(&str, T)]) -> Option<T> {
        let Attribute { value, place, .. } = element.attribute(name)?;
        let found = choices.iter().find(|(word, _)| word == value);
        let is_unspecified = value == "unspecified" && ["exp-attribute", "tagless"].contains(&name);
        if found.is_none() && !is_unspecified {
            let words: Vec<_> = choices.iter().map(|&(word, _)| word).collect();
            let help = format!("it may be `{}`", words.join("`, `"));
            self.report.error(*place, format!("`{name}` cannot be {value:?} here")).help(Some(help));
        }
        found.map(|&(_, meaning)| meaning)
    }

    fn flag(&mut self, element: &Element, name: &str) -> Option<bool> {
        self.choice(element, name, &[("true", true), ("false", false), ("1", true), ("0", false)])
    }

    fn tags(&mut self, element: &Element, name: &str, allowed: &[Tags]) -> Option<Tags> {
        let choices: Vec<_> = allowed.iter().map(|&tags| (tags.keyword(), tags)).collect();
        self.choice(element, name, &choices)
    }

    fn style(&mut self, element: &Element, name: &str) -> Style {
        let tags = self.tags(element, name, &[Tags::None, Tags::Single, Tags::Double]);
        Style { tags, tagless: self.flag(element, "tagless") }
    }

    /// Reports an attribute that has any other value than these.
    fn only(&mut self, element: &Element, name: &str, values: &[&str]) {
        let choices: Vec<_> = values.iter().map(|&value| (value, ())).collect();
        self.choice(element, name, &choices);
    }

    fn required<'e>(&mut self, element: &'e Element, name: &str) -> Option<&'e Attribute> {
        let attribute = element.attribute(name).filter(|it| !it.value.is_empty());
        if attribute.is_none() {
            self.report.error(element.place, format!("`{}` needs `{name}`", element.name));
        }
        attribute
    }

    /// The names that an element selects.
    fn selection<'e>(&mut self, element: &'e Element) -> Vec<&'e str> {
        let Some(select) = self.required(element, "select") else { return Vec::new() };
        let names: Vec<_> = select.value.split_whitespace().collect();
        let is_plain = |name: &&str| name.chars().all(|it| it.is_ascii_alphanumeric() || it == '_');
        if !names.iter().all(is_plain) {
            self.report.error(select.place, "`select` takes names, and no patterns");
        }
        names
    }

    fn option(&mut self, element: &Element) {
        let forms = ["concrete-attribute", "entity-attribute", "tagless"];
        let others = ["exp-type", "generate-keys", "inheritance", "naming-convention"];
        self.allow(element, &[&forms[..], &others].concat(), &[]);
        for attribute in &element.attributes {
            self.once(&format!("option {}", attribute.name), attribute.place);
        }
        self.only(element, "exp-type", &["unspecified"]);
        self.only(element, "inheritance", &["true", "1"]);
        self.only(element, "naming-convention", &["preserve-case"]);
        if self.flag(element, "generate-keys") == Some(true) {
            self.configuration.keys = Some(element.place);
        }
        let values = self.style(element, "concrete-attribute");
        let references = self.tags(element, "entity-attribute", &[Tags::Single, Tags::Double]);
        let configuration = &mut self.configuration;
        configuration.values.tags = values.tags.or(configuration.values.tags);
        configuration.values.tagless = values.tagless.or(configuration.values.tagless);
        configuration.references = references.or(configuration.references);
    }

    fn target_namespace(&mut self, element: &Element) {
        let Some(namespace) = element.attribute("targetNamespace") else { return };
        match check_namespace(&namespace.value) {
            Ok(()) => self.configuration.namespace = Some(namespace.value.clone()),
            Err(message) => _ = self.report.error(namespace.place, message),
        }
    }

    fn schema(&mut self, element: &Element) {
        let attributes =
            ["targetNamespace", "embed-schema-items", "elementFormDefault", "attributeFormDefault"];
        self.allow(element, &attributes, &["namespace"]);
        self.once("<schema>", element.place);
        self.only(element, "elementFormDefault", &["qualified"]);
        self.only(element, "attributeFormDefault", &["unqualified"]);
        self.target_namespace(element);
        if self.flag(element, "embed-schema-items") == Some(false) {
            self.configuration.layout = Layout::Imported;
        }
        for child in element.children.iter().filter(|child| child.name == "namespace") {
            self.namespace(child);
        }
    }

    fn namespace(&mut self, element: &Element) {
        self.allow(element, &["alias", "prefix"], &[]);
        let Some(prefix) = self.required(element, "prefix") else { return };
        let alias = element.attribute("alias").map(|it| &it.value);
        let target = self.configuration.namespace.as_ref();
        // The XSD refers to nothing in any other namespace.
        if alias.zip(target).is_some_and(|(alias, target)| alias != target) {
            return;
        }
        if !is_xml_name(&prefix.value) || TAKEN_PREFIXES.contains(&prefix.value.as_str()) {
            self.report.error(prefix.place, format!("{:?} cannot be the schema's prefix", prefix.value));
        }
        self.configuration.prefix = Some(prefix.value.clone());
    }

    fn root_element(&mut self, element: &Element) {
        self.allow(element, &["name"], &[]);
        self.once("<uosElement>", element.place);
        let Some(name) = self.required(element, "name") else { return };
        let is_like_generated =
            ["-base", "-temp", "-type", "-wrapper"].iter().any(|end| name.value.ends_with(end))
                || ["List-", "Seq-"].iter().any(|start| name.value.starts_with(start));
        if !is_xml_name(&name.value) || is_like_generated {
            self.report.error(name.place, format!("{:?} cannot be the root's name", name.value));
        }
        self.configuration.root = Some((name.value.clone(), name.place));
    }

    fn named_type(&mut self, element: &Element) {
        self.allow(element, &["select", "keep", "map"], &[]);
        let is_kept = self.flag(element, "keep").unwrap_or(true);
        for name in self.selection(element) {
            let simple = SIMPLE_TYPES.iter().find(|(keyword, _)| keyword.eq_ignore_ascii_case(name));
            match (simple, element.attribute("map")) {
                (Some((_, xsd)), _) => {
                    self.only(element, "map", &[&format!("xs:{xsd}"), &format!("xsd:{xsd}")])
                }
                (None, Some(map)) => _ = self.report.error(map.place, format!("`{name}` cannot be mapped")),
                (None, None) => {}
            }
            if !is_kept {
                self.direct(name, Target::Type, Style::default(), is_kept, element.place);
            }
        }
    }

    fn entity(&mut self, element: &Element) {
        self.allow(element, &["select"], &["attribute", "inverse"]);
        let entities = self.selection(element);
        for child in &element.children {
            match child.name.as_str() {
                "attribute" => self.attribute(&entities, child),
                "inverse" => self.inverse(&entities, child),
                _ => {}
            }
        }
    }

    fn attribute(&mut self, entities: &[&str], element: &Element) {
        self.allow(element, &["select", "exp-attribute", "keep", "tagless"], &[]);
        let style = self.style(element, "exp-attribute");
        let is_kept = self.flag(element, "keep").unwrap_or(true);
        let Some(name) = self.required(element, "select") else { return };
        for entity in entities {
            self.once(&format!("{entity}.{}", name.value), element.place);
            self.direct(entity, Target::Attribute(name.value.clone()), style, is_kept, element.place);
        }
    }

    fn inverse(&mut self, entities: &[&str], element: &Element) {
        self.allow(element, &["select", "exp-attribute", "keep"], &[]);
        let tags = self.tags(element, "exp-attribute", &[Tags::Single, Tags::Double]);
        // IFC's configuration exposes an inverse by giving it a form.
        let is_kept = self.flag(element, "keep").unwrap_or(tags.is_some());
        let Some(name) = self.required(element, "select") else { return };
        for entity in entities {
            self.once(&format!("{entity}.{}", name.value), element.place);
            let style = Style { tags, tagless: None };
            self.direct(entity, Target::Inverse(name.value.clone()), style, is_kept, element.place);
        }
    }

    fn direct(&mut self, owner: &str, target: Target, style: Style, is_kept: bool, place: Place) {
        self.configuration.directives.push(Directive {
            owner: owner.to_owned(),
            target,
            style,
            is_kept,
            place,
        });
    }
}

impl Element {
    fn attribute(&self, name: &str) -> Option<&Attribute> {
        self.attributes.iter().find(|attribute| attribute.name == name)
    }
}
