//! Templates with their names resolved and their references expanded.

use ifc_runtime::reflect::{Attribute, Entity, Inverse, Type};

use crate::concepts::document::Statement;

/// The node for the instance that is checked.
pub const ROOT: usize = 0;

/// Steps and filters alternate from the root, which is a filter that admits all.
pub struct Tree {
    /// Each after its parent.
    pub nodes: Vec<Node>,
}

pub struct Node {
    /// The attribute's, the entity's or the template's.
    pub name: String,
    /// Its RuleID, with the prefix; or else nothing.
    pub id: String,
    /// What the references above it put before RuleIDs.
    pub prefix: String,
    pub kind: Kind,
    pub constraints: Vec<Statement>,
    /// Why no path can pass through it in this schema.
    pub missing: Option<String>,
    pub parent: usize,
    pub children: Vec<usize>,
}

pub enum Kind {
    /// An AttributeRule: from an instance to the members of a value. Its children are alternatives.
    Step(Vec<Source>),
    /// A reference: a step that stays at the instance. The first of its children that admits it applies.
    Template,
    /// An EntityRule, or a template's applicable entity. Without a type it admits all.
    Filter(Option<Type>),
}

/// Where the instances of one entity have an attribute of a step's name.
#[derive(Clone, Copy)]
pub struct Source {
    pub entity: &'static Entity,
    pub member: Member,
    pub name: &'static str,
    pub ty: Type,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Member {
    Explicit { attribute: &'static Attribute, is_optional: bool },
    Derived,
    Inverse(&'static Inverse),
}

impl Node {
    pub fn new(name: &str, kind: Kind, parent: usize, prefix: &str) -> Self {
        Self {
            name: name.to_owned(),
            id: String::new(),
            prefix: prefix.to_owned(),
            kind,
            constraints: Vec::new(),
            missing: None,
            parent,
            children: Vec::new(),
        }
    }
}

impl Tree {
    /// The node, and then each above it.
    pub fn upwards(&self, node: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(node), |&node| (node != ROOT).then(|| self.nodes[node].parent))
    }

    pub fn is_within(&self, node: usize, top: usize) -> bool {
        self.upwards(node).any(|it| it == top)
    }

    /// Why no path reaches the node, if none does.
    pub fn obstacle(&self, node: usize) -> Option<&str> {
        self.upwards(node).filter_map(|it| self.nodes[it].missing.as_deref()).last()
    }

    pub fn with_id(&self, id: &str) -> Vec<usize> {
        (0..self.nodes.len()).filter(|&node| self.nodes[node].id == id).collect()
    }

    pub fn is_step(&self, node: usize) -> bool {
        matches!(self.nodes[node].kind, Kind::Step(_))
    }

    pub fn is_aggregate(&self, step: usize) -> bool {
        let Kind::Step(sources) = &self.nodes[step].kind else { return false };
        sources.iter().any(|source| source.ty.aggregate().is_some())
    }

    pub fn is_template(&self, node: usize) -> bool {
        matches!(self.nodes[node].kind, Kind::Template)
    }

    /// The nearest node, from this one up, at which a path arrives at an instance or a value.
    pub fn holder(&self, node: usize) -> usize {
        let is_holder = |&it: &usize| {
            matches!(self.nodes[it].kind, Kind::Filter(_)) && self.is_step(self.nodes[it].parent)
        };
        self.upwards(node).find(is_holder).unwrap_or(ROOT)
    }

    /// The attributes that lead to a node, as `IsTypedBy.RelatingType`.
    pub fn path(&self, node: usize) -> String {
        let steps = self.upwards(node).filter(|&it| self.is_step(it));
        let mut names: Vec<_> = steps.map(|it| self.nodes[it].name.as_str()).collect();
        names.reverse();
        if names.is_empty() { "the instance".to_owned() } else { names.join(".") }
    }
}
