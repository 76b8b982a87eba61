//! A template as the specification's pages draw it: a box for each entity with all its attributes, and an
//! arrow from each attribute that the template follows.

use ifc_runtime::reflect::{Entity, Type};

use super::{Arrow, Diagram, Row, Style};
use crate::concepts::resolve::tree::{Kind, ROOT, Tree};

fn bounds((lower, upper): (usize, Option<usize>)) -> String {
    format!("[{lower}:{}]", upper.map_or("?".to_owned(), |upper| upper.to_string()))
}

/// An entity's attributes with their names. Explicit ones have their positions, and each supertype's inverses
/// follow its explicit attributes.
fn attributes(entity: &'static Entity) -> Vec<(&'static str, Row)> {
    let mut rows = Vec::new();
    for &owner in entity.ancestry() {
        for (index, slot) in entity.slots().iter().enumerate().filter(|(_, slot)| slot.declared_by() == owner)
        {
            let (lower, upper) = slot.ty().aggregate().map_or((1, Some(1)), |it| it.size_bounds());
            let detail = bounds((if slot.is_optional() { 0 } else { lower }, upper));
            rows.push((
                slot.name(),
                Row { name: format!("{}. {}", index + 1, slot.name()), detail, is_used: false },
            ));
        }
        for inverse in entity.inverses().iter().filter(|inverse| inverse.declared_by() == owner) {
            let row =
                Row { name: inverse.name().to_owned(), detail: bounds(inverse.bounds()), is_used: false };
            rows.push((inverse.name(), row));
        }
    }
    rows
}

fn constraints(tree: &Tree, node: usize) -> impl Iterator<Item = Row> {
    tree.nodes[node].constraints.iter().map(|constraint| {
        let name = constraint.expression.as_ref().map_or_else(String::clone, ToString::to_string);
        Row { name, detail: String::new(), is_used: true }
    })
}

/// A filter's steps, with those of the templates that it refers to.
fn steps(tree: &Tree, filter: usize) -> Vec<usize> {
    let mut found = Vec::new();
    for &child in &tree.nodes[filter].children {
        match tree.nodes[child].children.last() {
            // The template itself comes after the subtemplates that can take its place.
            Some(&general) if tree.is_template(child) => found.extend(steps(tree, general)),
            _ if tree.is_template(child) => {}
            _ => found.push(child),
        }
    }
    found
}

impl Diagram {
    pub(in crate::concepts) fn of_template(tree: &Tree) -> Self {
        let template = &tree.nodes[tree.nodes[ROOT].children[0]];
        let mut diagram = Self { title: template.name.clone(), ..Self::default() };
        let general = *template.children.last().expect("a template is its own last variant");
        diagram.add_filter(tree, general);
        if diagram.frames[0].style == Style::Entity {
            diagram.frames[0].style = Style::Start;
        }
        diagram
    }

    fn add_filter(&mut self, tree: &Tree, filter: usize) -> usize {
        let node = &tree.nodes[filter];
        let (style, known) = match node.kind {
            _ if node.missing.is_some() => (Style::Missing, Vec::new()),
            Kind::Filter(Some(Type::Entity(entity))) => (Style::Entity, attributes(entity)),
            _ => (Style::Aside, Vec::new()),
        };
        let (mut names, rows): (Vec<&str>, Vec<_>) = known.into_iter().unzip();
        let title =
            if node.id.is_empty() { node.name.clone() } else { format!("{} = {}", node.name, node.id) };
        let frame = self.add_frame(title, style, rows);
        let steps = steps(tree, filter);
        for &step in &steps {
            let rule = &tree.nodes[step];
            let known = names.iter().position(|name| name.eq_ignore_ascii_case(&rule.name));
            let position = known.unwrap_or(names.len());
            if known.is_none() {
                // It is a subtype's, derived, or not in the schema.
                let detail = if rule.missing.is_some() { "(unknown)" } else { "" };
                names.push(&rule.name);
                self.frames[frame].rows.push(Row {
                    name: rule.name.clone(),
                    detail: detail.to_owned(),
                    is_used: true,
                });
            }
            let row = &mut self.frames[frame].rows[position];
            row.is_used = true;
            if !rule.id.is_empty() {
                row.detail = format!("{} = {}", row.detail, rule.id);
            }
            for &next in &rule.children {
                let to = self.add_filter(tree, next);
                self.arrows.push(Arrow { from: frame, row: Some(position), to, label: rule.name.clone() });
            }
        }
        let constrained = steps.into_iter().chain([filter]);
        self.frames[frame].rows.extend(constrained.flat_map(|node| constraints(tree, node)));
        frame
    }
}
