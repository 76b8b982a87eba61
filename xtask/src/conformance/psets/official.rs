//! Reads the official XML of a set into the facts that the tables have.

use std::collections::BTreeMap;

use anyhow::{Context as _, bail};
use roxmltree::{Document, Node};

use crate::psets::{Declarations, Member, Set, UNKNOWN, driven_by, quantity_measure};

fn child<'a>(node: Node<'a, 'a>, name: &str) -> Option<Node<'a, 'a>> {
    node.children().find(|child| child.tag_name().name() == name)
}

fn below<'a>(node: Node<'a, 'a>, name: &'a str) -> impl Iterator<Item = Node<'a, 'a>> {
    node.descendants().filter(move |it| it.tag_name().name() == name)
}

fn text<'a>(node: Option<Node<'a, 'a>>) -> &'a str {
    node.and_then(|node| node.text()).unwrap_or_default().trim()
}

/// The set's name, and the set.
pub fn read(xml: &str, declarations: &Declarations) -> anyhow::Result<(String, Set)> {
    let document = Document::parse(xml)?;
    let root = document.root_element();
    let mut classes = Vec::new();
    for class in below(root, "ClassName").map(|class| text(Some(class))).filter(|class| !class.is_empty()) {
        classes.extend(narrowed(&declarations.class(class)?, text(child(root, "ApplicableTypeValue"))));
    }
    classes.sort();
    classes.dedup();
    let holds_quantities = root.tag_name().name() == "QtoSetDef";
    let mut members = BTreeMap::new();
    let list = child(root, if holds_quantities { "QtoDefs" } else { "PropertyDefs" })
        .context("it has no members")?;
    read_members(list, "", declarations, &mut members)?;
    let set = Set {
        holds: if holds_quantities { "quantities" } else { "properties" }.to_owned(),
        driven_by: driven_by(root.attribute("templatetype").unwrap_or_default())?.to_owned(),
        classes,
        members,
    };
    Ok((text(child(root, "Name")).to_owned(), set))
}

/// IFC2X3 states predefined types apart from the classes, as `IfcValveType.PredefinedType="FLUSHING"`.
fn narrowed(class: &str, conditions: &str) -> Vec<String> {
    let Some(condition) = conditions.split('|').map(str::trim).find(|it| it.contains('=')) else {
        return vec![class.to_owned()];
    };
    let own = conditions.split('|').map(str::trim).find(|it| it.starts_with(&format!("{class}.")));
    let (_, values) = own.unwrap_or(condition).split_once('=').unwrap_or_default();
    values.split(',').map(|value| format!("{class}/{}", value.trim().trim_matches('"'))).collect()
}

fn read_members(
    list: Node<'_, '_>,
    prefix: &str,
    declarations: &Declarations,
    members: &mut BTreeMap<String, Member>,
) -> anyhow::Result<()> {
    let spelt = |name: Option<&str>| name.and_then(|name| declarations.spelling(name)).unwrap_or(UNKNOWN);
    for definition in list.children().filter(|it| ["PropertyDef", "QtoDef"].contains(&it.tag_name().name())) {
        let path = format!("{prefix}{}", text(child(definition, "Name")));
        let ty = child(definition, "PropertyType").and_then(|it| it.first_element_child());
        let ty = ty.or(child(definition, "QtoType")).with_context(|| format!("{path} has no type"))?;
        let mut types = below(ty, "DataType").map(|it| it.attribute("type"));
        let first = spelt(types.next().flatten());
        let (kind, measure) = match ty.tag_name().name() {
            "TypePropertySingleValue" => ("single", first),
            "TypePropertyEnumeratedValue" => ("enumerated", "IfcLabel"),
            "TypePropertyBoundedValue" => ("bounded", first),
            "TypePropertyListValue" => ("list", first),
            "TypePropertyTableValue" => ("table", first),
            "TypePropertyReferenceValue" => ("reference", spelt(ty.attribute("reftype"))),
            // IFC2X3's word for a reference to a time series.
            "TypeSimpleProperty" => ("reference", first),
            "TypeComplexProperty" => ("complex", UNKNOWN),
            "QtoType" => ("quantity", quantity_measure(text(Some(ty))).unwrap_or(UNKNOWN)),
            other => bail!("{path} is a {other}"),
        };
        let mut values = Vec::new();
        if kind == "complex" {
            read_members(ty, &format!("{path}."), declarations, members)?;
        } else {
            values.extend(below(ty, "EnumItem").map(|item| text(Some(item)).to_owned()));
        }
        if values.is_empty() && kind == "enumerated" {
            values.extend(below(ty, "ConstantDef").map(|constant| text(child(constant, "Name")).to_owned()));
        }
        let second_measure = if kind == "table" { spelt(types.next().flatten()) } else { UNKNOWN };
        let member = Member {
            kind: kind.to_owned(),
            measure: measure.to_owned(),
            second_measure: second_measure.to_owned(),
            values,
        };
        members.insert(path, member);
    }
    Ok(())
}
