//! Draws an entity or a type with its neighbours, in the manner of EXPRESS-G.
//!
//! Labels are made of names, keywords and bounds, none of which can hold a quote or markup, and
//! nodes are numbered so that no name is taken for a keyword of DOT or Mermaid.

use std::collections::HashMap;

use super::Subject;
use super::facts::innermost;
use crate::ir::{Bound, Definition, EntityId, Schema, Type};

/// The subject is the first node.
pub struct Diagram<'a> {
    schema: &'a Schema,
    nodes: Vec<Node>,
    numbers: HashMap<String, usize>,
    edges: Vec<Edge>,
}

struct Node {
    label: String,
    /// Whether it is a TYPE, whose box is dashed.
    is_named_type: bool,
}

struct Edge {
    from: usize,
    to: usize,
    label: String,
    line: Line,
}

#[derive(Clone, Copy, PartialEq)]
enum Line {
    Inheritance,
    Mandatory,
    Optional,
}

impl<'a> Diagram<'a> {
    pub fn of(schema: &'a Schema, subject: Subject) -> Self {
        let mut diagram = Self { schema, nodes: Vec::new(), numbers: HashMap::new(), edges: Vec::new() };
        match subject {
            Subject::Entity(id) => diagram.add_entity(id),
            Subject::Type(id) => {
                let own = Type::Named(id);
                diagram.node(&own);
                match &schema[id].definition {
                    Definition::Defined(ty) => diagram.link(&own, ty, "", Line::Mandatory),
                    Definition::Select(select) => {
                        select.members.iter().for_each(|ty| diagram.link(&own, ty, "", Line::Mandatory))
                    }
                    Definition::Enumeration(_) => {}
                }
            }
        }
        diagram
    }

    /// Adds the supertypes with their explicit attributes, the direct subtypes, and all that the entity declares.
    fn add_entity(&mut self, id: EntityId) {
        let schema = self.schema;
        let own = Type::Entity(id);
        let line = |optional: bool| if optional { Line::Optional } else { Line::Mandatory };
        self.node(&own);
        for &ancestor in &schema[id].ancestry {
            let here = Type::Entity(ancestor);
            for &supertype in &schema[ancestor].supertypes {
                self.link(&Type::Entity(supertype), &here, "", Line::Inheritance);
            }
            for attribute in &schema[ancestor].attributes {
                self.link(&here, &attribute.ty, &attribute.name, line(attribute.optional));
            }
        }
        for &subtype in &schema[id].subtypes {
            self.link(&own, &Type::Entity(subtype), "", Line::Inheritance);
        }
        for narrowed in &schema[id].redeclarations {
            self.link(&own, &narrowed.ty, &format!("(RT) {}", narrowed.name), line(narrowed.optional));
        }
        for derived in &schema[id].derived {
            self.link(&own, &derived.ty, &format!("(DER) {}", derived.name), Line::Mandatory);
        }
        // An inverse is written on the line of its forward attribute.
        for inverse in &schema[id].inverses {
            let source = &schema[inverse.source];
            let Some(slot) = source.slots.iter().find(|slot| slot.attribute == inverse.forward) else {
                continue;
            };
            let label =
                format!("{}\n(INV) {}", labelled(&slot.name, &slot.ty), labelled(&inverse.name, &inverse.ty));
            let from = self.node(&Type::Entity(inverse.source));
            self.edges.push(Edge { from, to: 0, label, line: line(slot.optional) });
        }
    }

    fn link(&mut self, from: &Type, to: &Type, name: &str, line: Line) {
        let edge =
            Edge { from: self.node(from), to: self.node(innermost(to)), label: labelled(name, to), line };
        self.edges.push(edge);
    }

    fn node(&mut self, ty: &Type) -> usize {
        let prefix = match ty {
            Type::Entity(id) if self.schema[*id].is_abstract => "(ABS) ",
            Type::Named(id) => match self.schema[*id].definition {
                Definition::Enumeration(_) => "(ENUM) ",
                Definition::Select(_) => "(SELECT) ",
                Definition::Defined(_) => "",
            },
            _ => "",
        };
        *self.numbers.entry(format!("{prefix}{}", self.schema.type_text(ty))).or_insert_with_key(|label| {
            self.nodes.push(Node { label: label.clone(), is_named_type: matches!(ty, Type::Named(_)) });
            self.nodes.len() - 1
        })
    }

    pub fn dot(&self) -> String {
        let mut text = "digraph {\n  node [shape=box, fontname=Helvetica, fontsize=11, height=0.3];\n  \
                        edge [arrowhead=odot, fontname=Helvetica, fontsize=10];\n"
            .to_owned();
        for (number, node) in self.nodes.iter().enumerate() {
            let styles = [node.is_named_type.then_some("dashed"), (number == 0).then_some("filled")];
            let style = Vec::from_iter(styles.into_iter().flatten()).join(",");
            text += &format!("  n{number} [label=\"{}\", style=\"{style}\"];\n", node.label);
        }
        for Edge { from, to, label, line } in &self.edges {
            let label = label.replace('\n', " \\n ");
            let attributes = match line {
                Line::Inheritance => "penwidth=3, weight=4".to_owned(),
                Line::Mandatory => format!("label=\" {label} \""),
                Line::Optional => format!("label=\" {label} \", style=dashed"),
            };
            text += &format!("  n{from} -> n{to} [{attributes}];\n");
        }
        text + "}\n"
    }

    pub fn mermaid(&self) -> String {
        let mut text = "flowchart TB\n".to_owned();
        for (number, node) in self.nodes.iter().enumerate() {
            text += &format!(
                "  n{number}[\"{}\"]{}\n",
                node.label,
                if node.is_named_type { ":::named" } else { "" }
            );
        }
        for Edge { from, to, label, line } in &self.edges {
            let arrow = match line {
                Line::Inheritance => "==o",
                Line::Mandatory => "--o",
                Line::Optional => "-.-o",
            };
            let label = if label.is_empty() {
                String::new()
            } else {
                format!("|\"{}\"|", label.replace('\n', "<br>"))
            };
            text += &format!("  n{from} {arrow}{label} n{to}\n");
        }
        text + "  classDef named stroke-dasharray: 5 3\n  style n0 stroke-width: 3px\n"
    }
}

/// A name with the aggregates of its type, as in `Points L[2:?]`.
fn labelled(name: &str, mut ty: &Type) -> String {
    let bound = |bound| match bound {
        Bound::Fixed(number) => number.to_string(),
        Bound::Open => "?".to_owned(),
        Bound::Computed(_) => "...".to_owned(),
    };
    let mut label = name.to_owned();
    while let Type::Aggregate(aggregate) = ty {
        label += &format!(
            " {:.1}[{}:{}]",
            aggregate.kind.keyword(),
            bound(aggregate.lower),
            bound(aggregate.upper)
        );
        ty = &aggregate.element;
    }
    label.trim_start().to_owned()
}
