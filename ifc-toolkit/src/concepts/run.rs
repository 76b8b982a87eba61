//! Checks a model: the instances of each root, against each of its concepts.

use std::rc::Rc;
use std::sync::Arc;

use ifc_runtime::{Instance, Store};
use rustc_hash::{FxHashMap, FxHashSet};

use super::document::{Document, Occurrences, Requirement};
use super::evaluate::{Check, Context, Conversions, Item, Memo};
use super::outcome::{Outcome, Reasons};
use super::resolve::{Resolver, names};

/// The name of the outcome for a root's `minOccurrence` and `maxOccurrence`.
const OCCURRENCES: &str = "Occurrences";

/// Which concepts are checked.
#[derive(Clone, Copy, Default)]
pub(super) struct Choice<'c> {
    /// The uuids of exchanges, one of which must state a requirement.
    pub exchanges: Option<&'c [&'c str]>,
    pub concept: Option<&'c str>,
}

/// The instances that a root's concepts apply to, or may apply to.
#[derive(Default)]
struct Population<'m> {
    instances: Vec<Instance<'m>>,
    /// Those of them for which the applicability could not be evaluated, and why not.
    doubts: FxHashMap<Instance<'m>, String>,
    notes: Vec<String>,
    /// Whether the root's entity is not in the schema that the view itself names.
    is_misnamed: bool,
}

struct Run<'d, 'm> {
    document: &'d Document,
    store: &'m Store,
    resolver: Resolver<'d>,
    conversions: Arc<Conversions>,
    populations: FxHashMap<usize, Rc<Population<'m>>>,
}

pub(super) fn run<'m>(document: &Document, store: &'m Store, choice: Choice<'_>) -> Vec<Outcome<'m>> {
    let mut run = Run {
        document,
        store,
        resolver: Resolver::new(document, store.schema()),
        conversions: Arc::new(Conversions::new(store, &document.units)),
        populations: FxHashMap::default(),
    };
    let mut outcomes = Vec::new();
    for root in 0..document.roots.len() {
        for index in document.concepts_of(root) {
            let concept = &document.concepts[index];
            let requirement = document.requirement(concept, choice.exchanges);
            let is_named = choice.concept.is_none_or(|name| name.eq_ignore_ascii_case(&concept.name));
            if is_named && (choice.exchanges.is_none() || requirement.is_some()) {
                outcomes.push(run.concept(root, index, requirement));
            }
        }
        if choice.concept.is_none() {
            outcomes.extend(run.occurrences(root, choice));
        }
    }
    outcomes.sort_by(|one, other| (&one.root, &one.concept).cmp(&(&other.root, &other.concept)));
    outcomes
}

fn notes_of(check: &Check) -> impl Iterator<Item = String> {
    check.problems().into_iter().map(|problem| format!("not evaluated: {problem}"))
}

impl<'m> Run<'_, 'm> {
    fn population(&mut self, root: usize) -> Rc<Population<'m>> {
        if let Some(known) = self.populations.get(&root) {
            return known.clone();
        }
        let population = Rc::new(self.select(root));
        self.populations.insert(root, population.clone());
        population
    }

    fn select(&mut self, index: usize) -> Population<'m> {
        let root = &self.document.roots[index];
        let schema = self.store.schema();
        let mut population = Population::default();
        let entity = match names::entity_named(schema, &root.entity) {
            Ok(entity) => entity,
            Err(message) => {
                population.notes.push(format!("not evaluated: {}", root.place.error(message)));
                let stated = &self.document.views[root.view].schema;
                population.is_misnamed =
                    stated.is_empty() || stated.split([' ', ';']).any(|it| schema.is_named(it));
                return population;
            }
        };
        let mut check = self.resolver.applicability(index);
        population.notes.extend(notes_of(&check));
        let candidates: Vec<_> = self.store.instances_of(entity).collect();
        check.prepare(&candidates);
        let mut memo = Memo::default();
        for instance in candidates {
            match check.truth(&Item::Instance(instance), Context::new(&self.conversions), &mut memo) {
                Ok(false) => continue,
                Ok(true) => {}
                Err(doubt) => population.doubts.extend([(instance, doubt)]),
            }
            population.instances.push(instance);
        }
        population
    }

    /// An outcome that lists no instance yet.
    fn outcome(
        &mut self,
        root: usize,
        concept: &str,
        check: Check,
        requirement: Option<Requirement>,
    ) -> Outcome<'m> {
        let population = self.population(root);
        let root = &self.document.roots[root];
        Outcome {
            root: root.name.clone(),
            entity: root.entity.clone(),
            concept: concept.to_owned(),
            requirement,
            met: Vec::new(),
            unmet: Vec::new(),
            not_evaluated: Vec::new(),
            notes: population.notes.iter().cloned().chain(notes_of(&check)).collect(),
            is_unmet_as_a_whole: population.is_misnamed,
            reasons: Reasons {
                check,
                conversions: self.conversions.clone(),
                doubts: population.doubts.clone(),
            },
        }
    }

    fn concept(&mut self, root: usize, index: usize, requirement: Option<Requirement>) -> Outcome<'m> {
        let concept = &self.document.concepts[index];
        let check = self.resolver.concept(concept);
        let mut outcome = self.outcome(root, &concept.name, check, requirement);
        let mut instances = self.population(root).instances.clone();
        for other in self.document.overriding_roots(index, self.store.schema()) {
            let overriding = self.population(other);
            let certain = overriding.instances.iter().filter(|it| !overriding.doubts.contains_key(it));
            let overridden: FxHashSet<_> = certain.collect();
            instances.retain(|instance| !overridden.contains(instance));
            outcome.reasons.doubts.extend(overriding.doubts.clone());
        }
        outcome.reasons.check.prepare(&instances);
        let mut memo = Memo::default();
        for instance in instances {
            if outcome.reasons.doubts.contains_key(&instance) {
                outcome.not_evaluated.push(instance);
                continue;
            }
            match outcome.reasons.check.truth(
                &Item::Instance(instance),
                Context::new(&self.conversions),
                &mut memo,
            ) {
                Ok(true) => outcome.met.push(instance),
                Ok(false) => outcome.unmet.push(instance),
                Err(_) => outcome.not_evaluated.push(instance),
            }
        }
        outcome
    }

    /// Bounds on a root's instances are required as strongly as its concepts are. Alone, they are mandatory.
    fn occurrences(&mut self, root: usize, choice: Choice<'_>) -> Option<Outcome<'m>> {
        let document = self.document;
        let applicability = document.roots[root].applicability.as_ref();
        let applicability = applicability.filter(|it| it.occurrences != Occurrences::default())?;
        let concepts = document.concepts_of(root);
        let stated =
            concepts.iter().filter_map(|&it| document.requirement(&document.concepts[it], choice.exchanges));
        let requirement = match stated.min() {
            _ if concepts.is_empty() => Some(Requirement::Mandatory),
            None if choice.exchanges.is_some() => return None,
            // These speak of a concept's rules, and would turn the bounds round.
            Some(Requirement::Excluded) => Some(Requirement::Mandatory),
            Some(Requirement::NotRecommended) => Some(Requirement::Recommended),
            other => other,
        };
        let check = self.resolver.applicability(root);
        let mut outcome = self.outcome(root, OCCURRENCES, check, requirement);
        outcome.notes.dedup();
        let population = self.population(root);
        (outcome.not_evaluated, outcome.met) =
            population.instances.iter().partition(|it| population.doubts.contains_key(it));
        outcome.reasons.check.prepare(&population.instances);
        if let Some(reason) = applicability.occurrences.refuse(outcome.met.len()) {
            outcome.is_unmet_as_a_whole = true;
            outcome.notes.extend(applicability.message.clone());
            outcome.notes.push(format!("unmet: {reason}"));
        }
        Some(outcome)
    }
}
