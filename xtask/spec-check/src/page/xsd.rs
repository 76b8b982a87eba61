//! The XSD block of a page saved as text.
//!
//! ifcXML leaves some attributes out and turns some inverses into elements, so each element is a
//! fact, and their list is not.

use roxmltree::{Document, Node};

use super::{Error, Page};
use crate::fact::{Aspect, Kind, Subject};

/// The parser recurses for each open tag. No published block has a tenth of these.
const MAX_TAGS: usize = 2_000;
pub const MAX_DEPTH: isize = 32;

/// The position of a page's block among its trimmed lines, and its text.
pub fn block(lines: &[&str]) -> Option<(usize, String)> {
    let start = lines.iter().position(|line| line.starts_with("<xs:"))?;
    let block: Vec<_> =
        lines[start..].iter().copied().take_while(|line| line.is_empty() || line.starts_with('<')).collect();
    Some((start, block.join("\n")))
}

pub(super) fn read(lines: &[&str], page: &mut Page) -> Result<(), Error> {
    let Some((start, block)) = block(lines) else { return Ok(()) };
    let source = format!("<page xmlns:xs='http://www.w3.org/2001/XMLSchema'>{block}</page>");
    if source.matches('<').count() > MAX_TAGS || depth(&source) > MAX_DEPTH {
        return Err(Error::at(start + 1, "the XSD block is too large or too deep"));
    }
    let document = Document::parse(&source).map_err(|error| {
        Error::at(start + error.pos().row as usize, format!("the XSD block is not well formed: {error}"))
    })?;
    let root = document.root_element();
    for node in root.children() {
        // `IfcName-wrapper` and `IfcName-temp` are ifcXML's own.
        let Some(name) = node.attribute("name").filter(|name| !name.contains('-')) else { continue };
        let entity = Subject::entity(name);
        match node.tag_name().name() {
            "element" => {
                page.facts.insert(entity.has(Aspect::Abstract, node.attribute("abstract") == Some("true")));
                let group = node.attribute("substitutionGroup");
                page.facts.extend(group.map(|group| entity.lists(Aspect::Supertypes, schema_name(group))));
            }
            "complexType" => read_complex_type(root, node, name, page),
            "simpleType" => {
                let items: Vec<_> =
                    below(node, "enumeration").filter_map(|item| item.attribute("value")).collect();
                page.facts.extend(
                    (!items.is_empty()).then(|| Subject::named_type(name).lists(Aspect::Items, items)),
                );
            }
            _ => {}
        }
    }
    Ok(())
}

/// How deep its tags nest.
pub fn depth(source: &str) -> isize {
    let steps = source.split('<').skip(1).map(|tag| match tag.split('>').next().unwrap_or(tag) {
        closing if closing.starts_with('/') => -1,
        empty if empty.ends_with('/') => 0,
        _ => 1,
    });
    let mut depth = 0;
    let mut deepest = 0;
    for step in steps {
        deepest = deepest.max(depth);
        depth += step;
    }
    deepest
}

fn below<'a, 'input>(node: Node<'a, 'input>, tag: &'static str) -> impl Iterator<Item = Node<'a, 'input>> {
    node.descendants().filter(move |each| each.tag_name().name() == tag)
}

/// The EXPRESS name behind `ifc:IfcName` or `ifc:IfcName-wrapper`. Other names are XML's or ifcXML's.
fn schema_name(name: &str) -> Option<&str> {
    name.strip_prefix("ifc:")?.split('-').find(|part| part.starts_with("Ifc"))
}

fn read_complex_type(root: Node<'_, '_>, node: Node<'_, '_>, entity: &str, page: &mut Page) {
    // A type with simple content is a defined type, not an entity.
    let Some(content) = node.children().find(|child| child.tag_name().name() == "complexContent") else {
        return;
    };
    let Some(derivation) = content.first_element_child() else { return };
    let subject = Subject::entity(entity);
    page.facts.insert(subject.has(Aspect::Abstract, node.attribute("abstract") == Some("true")));

    // An entity that derives inherited attributes extends a restriction of its supertype.
    let base = derivation.attribute("base").unwrap_or_default();
    let interim = root
        .children()
        .find(|each| base.ends_with("-temp") && each.attribute("name") == base.strip_prefix("ifc:"));
    let base =
        interim.and_then(|interim| below(interim, "restriction").next()?.attribute("base")).unwrap_or(base);
    page.facts.insert(subject.lists(Aspect::Supertypes, schema_name(base)));
    if derivation.tag_name().name() != "extension" {
        return;
    }

    let members = derivation.children().flat_map(|child| match child.tag_name().name() {
        "sequence" => child.children().collect(),
        _ => vec![child],
    });
    for member in members {
        let Some(name) = member.attribute("name") else { continue };
        let subject = Subject::member(Kind::Member, entity, name);
        page.facts.insert(subject.has(Aspect::DeclaredOn, entity));
        let names = member
            .descendants()
            .flat_map(|each| ["type", "ref", "itemType", "fixed"].map(|key| each.attribute(key)));
        page.facts.extend(names.flatten().filter_map(schema_name).map(|ty| subject.has(Aspect::Type, ty)));
        // Every XML attribute is optional, whatever the schema says.
        if member.tag_name().name() == "element" {
            page.facts.insert(subject.has(Aspect::Optional, member.attribute("minOccurs") == Some("0")));
        }
        let kinds = below(member, "attribute").find(|each| each.attribute("ref") == Some("ifc:cType"));
        if let Some(kinds) = kinds.and_then(|kinds| kinds.attribute("fixed")) {
            let kinds =
                kinds.split_whitespace().map(|kind| kind.split('-').next().unwrap_or(kind).to_uppercase());
            page.facts.insert(subject.lists(Aspect::Aggregates, kinds));
        }
    }
}
