//! A whole view against a schema, with no model.

use ifc_runtime::reflect::Schema;

use super::document::{Concept, Document};
use super::evaluate::constraint_problems;
use super::problem::Problem;
use super::resolve::{Resolver, names};

pub(super) fn problems(document: &Document, schema: &'static Schema) -> Vec<Problem> {
    let mut resolver = Resolver::new(document, schema);
    let mut problems = document.problems.clone();
    for (index, root) in document.roots.iter().enumerate() {
        problems
            .extend(names::entity_named(schema, &root.entity).err().map(|message| root.place.error(message)));
        problems.extend(resolver.applicability(index).problems().into_iter().cloned());
    }
    for concept in document.concepts.iter().filter(|concept| !concept.only_cancels()) {
        problems.extend(resolver.concept(concept).problems().into_iter().cloned());
        problems.extend(misapplied_templates(&resolver, concept));
    }
    for template in &document.templates {
        match resolver.tree_of(template) {
            Ok(tree) => problems.extend(constraint_problems(&tree, schema)),
            Err(problem) => problems.push(problem),
        }
    }
    problems.extend(resolver.problems);
    problems.sort();
    problems.dedup();
    problems
}

/// The concept's templates that no instance of its root can start.
fn misapplied_templates(resolver: &Resolver<'_>, concept: &Concept) -> Vec<Problem> {
    let document = resolver.document;
    let Some(root) = resolver.schema.entity(&document.roots[concept.root].entity) else { return Vec::new() };
    let mut problems = Vec::new();
    for reference in concept.templates.iter().filter(|it| it.starts_at.is_empty()) {
        if let Some(template) = document.template(&reference.uuid).filter(|it| !resolver.can_start(it, root))
        {
            let entities = template.entities.join(" or ");
            let message = format!("the template '{}' is for {entities}, not for {root}", template.name);
            problems.push(reference.place.error(message));
        }
    }
    problems
}
