//! The XSD and the runtime's tables describe the same XML.

use std::collections::BTreeSet;

use ifc_codegen::lower::lower;
use ifc_codegen::source::Source;
use ifc_codegen::xml::{Mapping, Settings};
use ifc_language_tests::{works_embedded, works_plain, FIXTURES, XML_FIXTURES};
use ifc_runtime::reflect::xml::{Form, Layout, MemberKind, Xml, XmlMember};
use ifc_runtime::reflect::{Schema, Type};
use roxmltree::{Document, Node};

fn xsd_of(files: &[&str], configuration: Option<&str>) -> String {
    let sources: Vec<_> = files.iter().map(|file| Source::read(file).unwrap()).collect();
    let schema = lower(&sources).schema.unwrap();
    let configuration = Settings { file: configuration.map(Into::into), namespace: None }.load().unwrap();
    Mapping::new(&schema, &configuration).xsd().text
}

fn children<'a>(node: Node<'a, 'a>, tag: &'static str) -> impl Iterator<Item = Node<'a, 'a>> {
    node.children().filter(move |child| child.has_tag_name(tag))
}

fn local(reference: &str) -> &str {
    reference.split_once(':').unwrap().1
}

/// The `xs:schema` element.
#[derive(Clone, Copy)]
struct Xsd<'a>(Node<'a, 'a>);

impl<'a> Xsd<'a> {
    fn global(self, tag: &'static str, name: &str) -> Option<Node<'a, 'a>> {
        children(self.0, tag).find(|node| node.attribute("name") == Some(name))
    }

    /// The elements that an entity's type has, in order, and its XML attributes.
    fn members(self, name: &str) -> (Vec<Node<'a, 'a>>, Vec<Node<'a, 'a>>) {
        let content = self.global("complexType", name).and_then(|it| children(it, "complexContent").next());
        let Some(derivation) = content.and_then(|it| it.first_element_child()) else {
            return Default::default();
        };
        let (mut elements, mut attributes) = self.members(local(derivation.attribute("base").unwrap()));
        if derivation.has_tag_name("restriction") {
            elements.clear();
        }
        elements.extend(children(derivation, "sequence").flat_map(|it| children(it, "element")));
        attributes.extend(children(derivation, "attribute"));
        (elements, attributes)
    }

    /// The `xs:sequence`, `xs:choice` or `xs:group` of a container.
    fn particle(self, element: Node<'a, 'a>) -> Option<Node<'a, 'a>> {
        let named = element.attribute("type").and_then(|name| self.global("complexType", local(name)));
        let content = children(element, "complexType").next().or(named)?.first_element_child()?;
        ["sequence", "choice", "group"].contains(&content.tag_name().name()).then_some(content)
    }

    fn check_element(self, xml: Xml, element: Node<'a, 'a>, member: &XmlMember) {
        let particle = self.particle(element);
        let child = particle.and_then(|it| children(it, "element").next());
        let mut value = member.ty.aggregate().map_or(member.ty, |it| it.element());
        match member.form {
            Form::Attribute | Form::Element => assert!(particle.is_none(), "{member:?}"),
            Form::Rows => {
                let name = xml.row_name(value.aggregate().unwrap().element());
                assert_eq!(child.unwrap().attribute("name"), name.as_deref(), "{member:?}");
            }
            Form::Container => {
                assert!(particle.is_some(), "{member:?}");
                while let Type::Aggregate(inner) = value {
                    value = inner.element();
                }
                let is_instance = matches!(value.underlying(), Type::Entity(_));
                if let Some(wrapper) = xml.wrapper_name(value).filter(|_| !is_instance) {
                    let reference = child.unwrap().attribute("ref").unwrap();
                    assert_eq!(local(reference), wrapper.local);
                    assert_eq!(reference.starts_with("ex:"), wrapper.is_common);
                    assert!(wrapper.is_common || self.global("element", &wrapper.local).is_some());
                }
            }
        }
    }

    fn check(self, schema: &'static Schema) {
        let xml = schema.xml();
        assert_eq!(self.0.attribute("targetNamespace"), Some(xml.namespace()));
        assert!(self.global("element", xml.root()).is_some());
        assert_eq!(children(self.0, "import").next().is_some(), xml.layout() == Layout::Imported);
        let name_of = |node: &Node<'a, 'a>| node.attribute("name").unwrap();
        for &entity in schema.entities() {
            let members = xml.members(entity);
            let (elements, attributes) = self.members(entity.name());
            let is_written =
                |it: &&XmlMember| matches!(it.kind, MemberKind::Slot(_) | MemberKind::Inverse(_));
            let written: Vec<_> =
                members.iter().filter(is_written).filter(|it| it.form != Form::Attribute).collect();
            let names: Vec<_> = written.iter().map(|it| &*it.name).collect();
            assert_eq!(names, elements.iter().map(name_of).collect::<Vec<_>>(), "{entity}");
            for (&element, member) in elements.iter().zip(written) {
                self.check_element(xml, element, member);
            }
            // A restriction inherits an XML attribute that its entity derives.
            let mut attributes: BTreeSet<_> = attributes.iter().map(name_of).collect();
            for member in members.iter().filter(|it| it.form == Form::Attribute) {
                assert!(attributes.remove(&*member.name) || !is_written(&member), "{entity}: {member:?}");
            }
            assert_eq!(attributes, BTreeSet::new(), "{entity}");
        }
        for &ty in schema.types().iter().flat_map(|&it| Type::Named(it).select()).flat_map(|it| it.types()) {
            let wrapper = self.global("element", &xml.wrapper_name(Type::Named(ty)).unwrap().local).unwrap();
            let has_text = wrapper.descendants().any(|node| node.has_tag_name("simpleContent"));
            assert_eq!(has_text, xml.wraps_text(ty), "{ty}");
        }
    }
}

#[test]
fn every_entity_has_the_members_that_its_xsd_declares() {
    let unconfigured = FIXTURES.iter().map(|&(schema, files)| (schema, xsd_of(files, None)));
    let works = concat!(env!("CARGO_MANIFEST_DIR"), "/xml/works.exp");
    let configured =
        XML_FIXTURES.iter().map(|&(schema, configuration)| (schema, xsd_of(&[works], configuration)));
    assert_eq!(XML_FIXTURES.len(), 3);
    for (schema, text) in unconfigured.chain(configured) {
        Xsd(Document::parse(&text).unwrap().root_element()).check(schema);
    }
}

fn members(schema: &'static Schema, entity: &str) -> Vec<XmlMember> {
    schema.xml().members(schema.entity(entity).unwrap())
}

#[test]
fn the_default_forms_lose_nothing() {
    let members = members(&works_plain::SCHEMA, "uos");
    let named = |form| members.iter().filter(|it| it.form == form).map(|it| &*it.name).collect::<Vec<_>>();
    assert_eq!(named(Form::Attribute), ["tag", "is_sure", "extent", "counts", "points", "pairs"]);
    assert_eq!(named(Form::Element), ["id", "pos", "raw", "image"]);
    assert_eq!(named(Form::Rows), ["loops", "paths", "grid"]);
}

#[test]
fn a_configuration_hides_attributes_and_exposes_inverses() {
    let schema = &works_embedded::SCHEMA;
    let kinds = |entity| {
        members(schema, entity).iter().map(|it| format!("{} {:?}", it.name, it.kind)).collect::<Vec<_>>()
    };
    assert_eq!(kinds("hole"), ["host Hidden(0)", "depth Slot(1)"]);
    assert_eq!(kinds("pump")[4..7], ["holes Inverse(holes)", "seals Inverse(seals)", "priced.name Slot(4)"]);
    assert_eq!(
        kinds("gate_valve")[..5],
        [
            "name Slot(0)",
            "maker Slot(1)",
            "origin Derived(2)",
            "notes Slot(3)",
            "holes DroppedInverse(holes)"
        ]
    );
    assert_eq!(schema.xml().namespace(), "urn:example:works?a=1&b=2");
    assert_eq!(schema.xml().root(), "works");
}
