//! Concepts that extend, override or borrow others (mvdXML 1.2, 3.3.2 and 3.3.4).

use ifc_runtime::reflect::{Entity, Schema};

use super::document::{Concept, Document, Reference, Requirement, Rules};
use super::evaluate::Check;
use super::resolve::Resolver;

/// A concept that holds for an entity, as a row of a page's table "Concept inheritance".
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct EntityConcept {
    /// The entity or the supertype that states it.
    pub entity: &'static str,
    /// The name of its ConceptRoot.
    pub root: String,
    /// Its name.
    pub concept: String,
    /// The name of its template.
    pub template: String,
    /// The name of its model view.
    pub view: String,
    /// The strongest requirement of any exchange.
    pub requirement: Option<Requirement>,
}

impl Concept {
    /// An override without rules only says that the inherited concept does not apply.
    pub fn only_cancels(&self) -> bool {
        self.overrides && self.rules.is_none()
    }
}

impl Document {
    /// The concept, and then each base concept.
    fn lineage<'d>(&'d self, concept: &'d Concept) -> impl Iterator<Item = &'d Concept> {
        std::iter::successors(Some(concept), |it| self.base_of(it).map(|base| &self.concepts[base]))
    }

    pub fn templates_of<'d>(&'d self, concept: &'d Concept) -> &'d [Reference] {
        self.lineage(concept).find(|it| !it.templates.is_empty()).map_or(&[], |it| &it.templates)
    }

    /// The strongest requirement of those `exchanges`, or of any.
    pub fn requirement(&self, concept: &Concept, exchanges: Option<&[&str]>) -> Option<Requirement> {
        let stated = &self.lineage(concept).find(|it| !it.requirements.is_empty())?.requirements;
        let is_chosen = |uuid: &str| exchanges.is_none_or(|chosen| chosen.contains(&uuid));
        stated.iter().filter(|(uuid, _)| is_chosen(uuid)).map(|&(_, requirement)| requirement).min()
    }

    /// Official views name no base concept. Theirs is that of a supertype with the same template.
    fn overrides(&self, concept: &Concept, other: usize, schema: &Schema) -> bool {
        if !concept.base.is_empty() {
            return self.base_of(concept) == Some(other);
        }
        let other = &self.concepts[other];
        let template = |it: &Concept| it.templates.first().map(|reference| reference.uuid.clone());
        let own_root = &self.roots[concept.root];
        let other_root = &self.roots[other.root];
        let is_in_view = own_root.view == other_root.view
            || self.views[own_root.view].base == self.views[other_root.view].uuid;
        let entities = schema.entity(&own_root.entity).zip(schema.entity(&other_root.entity));
        let is_inherited = |(own, above): (&'static Entity, &'static Entity)| {
            own.is_a(above) && (own != above || own_root.view != other_root.view)
        };
        is_in_view && entities.is_some_and(is_inherited) && template(concept) == template(other)
    }

    /// The roots whose instances a concept does not apply to.
    pub fn overriding_roots(&self, concept: usize, schema: &Schema) -> Vec<usize> {
        let root = &self.roots[self.concepts[concept].root].uuid;
        let by_concept =
            self.concepts.iter().filter(|it| it.overrides && self.overrides(it, concept, schema));
        let by_root = (0..self.roots.len())
            .filter(|&it| self.roots[it].specializations.iter().any(|it| it.overrides && it.root == *root));
        by_concept.map(|it| it.root).chain(by_root).collect()
    }

    /// A root's own concepts, and those of the roots that it borrows from.
    pub fn concepts_of(&self, root: usize) -> Vec<usize> {
        let mut roots = vec![root];
        let mut next = 0;
        while let Some(&current) = roots.get(next) {
            next += 1;
            for borrowed in self.roots[current].specializations.iter().filter(|it| !it.overrides) {
                let found = self.roots.iter().position(|it| it.uuid == borrowed.root);
                roots.extend(found.filter(|it| !roots.contains(it)));
            }
        }
        // Concepts are in the order of their roots.
        let own = |root: usize| {
            self.concepts.partition_point(|it| it.root < root)
                ..self.concepts.partition_point(|it| it.root <= root)
        };
        roots.into_iter().flat_map(own).filter(|&it| !self.concepts[it].only_cancels()).collect()
    }

    pub fn entity_concepts(&self, schema: &Schema, entity: &'static Entity) -> Vec<EntityConcept> {
        let entity_of = |root: usize| schema.entity(&self.roots[root].entity);
        let cancels = |root: usize| {
            let is_conditional = self.roots[root].applicability.as_ref().is_some_and(|it| it.rules.is_some());
            !is_conditional && entity_of(root).is_some_and(|it| entity.is_a(it))
        };
        let mut rows = Vec::new();
        for &ancestor in entity.ancestry() {
            for root in (0..self.roots.len()).filter(|&root| entity_of(root) == Some(ancestor)) {
                for index in self.concepts_of(root) {
                    if self.overriding_roots(index, schema).into_iter().any(cancels) {
                        continue;
                    }
                    let concept = &self.concepts[index];
                    let templates =
                        self.templates_of(concept).iter().filter_map(|it| self.template(&it.uuid));
                    rows.push(EntityConcept {
                        entity: ancestor.name(),
                        root: self.roots[root].name.clone(),
                        concept: concept.name.clone(),
                        template: templates.map(|it| it.name.as_str()).collect::<Vec<_>>().join(", "),
                        view: self.views[self.roots[root].view].name.clone(),
                        requirement: self.requirement(concept, None),
                    });
                }
            }
        }
        rows
    }
}

impl Resolver<'_> {
    /// A concept's own rules, with those of the concepts that it extends.
    pub fn concept(&mut self, concept: &Concept) -> Check {
        let document = self.document;
        let mut checks = Vec::new();
        for current in document.lineage(concept) {
            let extends = !current.base.is_empty() && !current.overrides;
            if extends && document.base_of(current).is_none() {
                let message = format!("the file has no base concept {}", current.base);
                checks.push(Check::NotEvaluated(current.place.error(message)));
            }
            if let Some(rules) = current.rules.as_ref().or((!extends).then_some(&Rules::Template)) {
                let root = &document.roots[concept.root];
                checks.push(Check::new(self, root, document.templates_of(current), rules, current.place));
            }
            if !extends {
                break;
            }
        }
        Check::all(checks)
    }

    /// What an instance of a root's entity must meet for its concepts to apply.
    pub fn applicability(&mut self, root: usize) -> Check {
        let root = &self.document.roots[root];
        let stated = root.applicability.as_ref().and_then(|it| Some((&it.templates, it.rules.as_ref()?)));
        Check::all(Vec::from_iter(
            stated.map(|(templates, rules)| Check::new(self, root, templates, rules, root.place)),
        ))
    }
}
