//! Expands templates into a tree.

use ifc_runtime::reflect::{Entity, Type};

use super::tree::{Kind, Node, ROOT, Source, Tree};
use super::{Resolver, names, no_template};
use crate::concepts::document::{AttributeRule, EntityRule, Reference, Statement, Template};
use crate::concepts::problem::{Place, Problem};

/// References can multiply a small file without end, so their expansion has limits.
const MOST_NODES: usize = 50_000;
const MOST_NODES_IN_ALL: usize = 1_000_000;
const DEEPEST: usize = 200;

/// Where rules are added.
#[derive(Clone, Copy)]
struct Scope<'s> {
    parent: usize,
    prefix: &'s str,
    /// The entities whose attributes they name. They are unknown below a name that the schema lacks.
    owners: Option<&'s [&'static Entity]>,
}

pub struct Builder<'r, 'd> {
    resolver: &'r mut Resolver<'d>,
    pub tree: Tree,
    /// The templates that are being expanded.
    open: Vec<&'d Template>,
}

impl<'r, 'd> Builder<'r, 'd> {
    pub fn new(resolver: &'r mut Resolver<'d>) -> Self {
        let root = Node::new("", Kind::Filter(None), ROOT, "");
        Self { resolver, tree: Tree { nodes: vec![root] }, open: Vec::new() }
    }

    /// Adds a template at the root.
    pub fn start(&mut self, template: &'d Template, prefix: &str) -> Result<(), Problem> {
        let owners = self.resolver.schema.entities();
        self.template(template, Scope { parent: ROOT, prefix, owners: Some(owners) }, template.place)
    }

    /// Official views use an element's templates for spaces, so a template's rules are tried on a foreign root.
    fn start_at_stand_in(
        &mut self,
        template: &'d Template,
        prefix: &str,
        root: &'static Entity,
    ) -> Result<(), Problem> {
        let step = self.add(Node::new(&template.name, Kind::Template, ROOT, prefix), template.place)?;
        let owners = [root];
        let scope = Scope { parent: step, prefix, owners: Some(&owners) };
        let parent = self.filter(root.name(), scope, template.place)?;
        self.attributes(&template.attributes, Scope { parent, ..scope })
    }

    /// Adds a template of a concept: at the root, or at a RuleID of one before it (7.2.4).
    pub fn attach(&mut self, reference: &Reference, root: Option<&'static Entity>) -> Result<(), Problem> {
        let document = self.resolver.document;
        let absent = || reference.place.error(no_template(reference));
        let template = document.template(&reference.uuid).ok_or_else(absent)?;
        if reference.starts_at.is_empty() {
            return match root.filter(|&root| !self.resolver.can_start(template, root)) {
                Some(root) => self.start_at_stand_in(template, &reference.prefix, root),
                None => self.start(template, &reference.prefix),
            };
        }
        let starts = self.tree.with_id(&reference.starts_at);
        if starts.is_empty() {
            let message = format!("no template before this one has the RuleID '{}'", reference.starts_at);
            return Err(reference.place.error(message));
        }
        let owners = Some(self.resolver.schema.entities());
        for start in starts {
            if self.tree.is_step(start) && self.tree.nodes[start].children.is_empty() {
                self.add(Node::new("", Kind::Filter(None), start, ""), reference.place)?;
            }
            let holders =
                if self.tree.is_step(start) { self.tree.nodes[start].children.clone() } else { vec![start] };
            for parent in holders {
                self.template(
                    template,
                    Scope { parent, prefix: &reference.prefix, owners },
                    reference.place,
                )?;
            }
        }
        Ok(())
    }

    fn add(&mut self, node: Node, place: Place) -> Result<usize, Problem> {
        let index = self.tree.nodes.len();
        self.resolver.nodes_in_all += 1;
        let place_of_whole = self.open.first().map_or(place, |template| template.place);
        if index > MOST_NODES || self.resolver.nodes_in_all > MOST_NODES_IN_ALL {
            let limits = format!("{MOST_NODES} rules in a template, or {MOST_NODES_IN_ALL} in all");
            return Err(place_of_whole.error(format!("references expand to more than {limits}")));
        }
        if self.tree.upwards(node.parent).count() > DEEPEST {
            return Err(place_of_whole.error(format!("references nest rules more than {DEEPEST} deep")));
        }
        self.tree.nodes[node.parent].children.push(index);
        self.tree.nodes.push(node);
        Ok(index)
    }

    fn label(&mut self, node: usize, id: &str, constraints: &[Statement]) {
        let node = &mut self.tree.nodes[node];
        if !id.is_empty() {
            node.id = format!("{}{id}", node.prefix);
        }
        node.constraints = constraints.to_vec();
    }

    fn note(&mut self, problem: Problem) {
        self.resolver.problems.insert(problem);
    }

    fn mark_missing(&mut self, node: usize, place: Place, message: String) {
        self.note(place.error(&message));
        self.tree.nodes[node].missing = Some(message);
    }

    /// A step of which no alternative is left would fail for the view's fault, not the model's.
    fn inherit_missing(&mut self, step: usize) {
        let nodes = &mut self.tree.nodes;
        let is_dead = nodes[step].children.iter().all(|&child| nodes[child].missing.is_some());
        if let Some(&first) = nodes[step].children.first().filter(|_| is_dead) {
            nodes[step].missing = nodes[step].missing.clone().or_else(|| nodes[first].missing.clone());
        }
    }

    fn template(&mut self, template: &'d Template, scope: Scope<'_>, place: Place) -> Result<(), Problem> {
        let step = self.add(Node::new(&template.name, Kind::Template, scope.parent, scope.prefix), place)?;
        let scope = Scope { parent: step, ..scope };
        let can_occur = |name: &String| match (self.resolver.schema.entity(name), scope.owners) {
            (Some(entity), Some(owners)) => owners.iter().any(|owner| names::are_related(owner, entity)),
            _ => true,
        };
        let mut variants = self.resolver.specialisations(template);
        let is_open = |variant: &Template| self.open.iter().any(|&open| std::ptr::eq(open, variant));
        variants.retain(|variant| variant.entities.iter().any(can_occur) && !is_open(variant));
        variants.push(template);
        if !template.entities.is_empty() && !template.entities.iter().any(can_occur) {
            let holder = &self.tree.nodes[self.tree.nodes[step].parent].name;
            let entities = template.entities.join(" or ");
            let message = format!("the template '{}' is for {entities}, not for {holder}", template.name);
            self.mark_missing(step, place, message);
        }
        for variant in variants {
            self.open.push(variant);
            self.variant(variant, scope)?;
            self.open.pop();
        }
        self.inherit_missing(step);
        Ok(())
    }

    fn variant(&mut self, template: &'d Template, scope: Scope<'_>) -> Result<(), Problem> {
        if template.entities.is_empty() {
            let parent =
                self.add(Node::new("", Kind::Filter(None), scope.parent, scope.prefix), template.place)?;
            return self.attributes(&template.attributes, Scope { parent, ..scope });
        }
        for name in &template.entities {
            let parent = self.filter(name, scope, template.place)?;
            let owners = self.owners_at(parent);
            self.attributes(&template.attributes, Scope { parent, owners: owners.as_deref(), ..scope })?;
        }
        Ok(())
    }

    fn filter(&mut self, name: &str, scope: Scope<'_>, place: Place) -> Result<usize, Problem> {
        let ty = names::type_named(self.resolver.schema, name);
        let node =
            self.add(Node::new(name, Kind::Filter(ty.clone().ok()), scope.parent, scope.prefix), place)?;
        if let Err(message) = ty {
            self.mark_missing(node, place, message);
        }
        Ok(node)
    }

    fn owners_at(&self, filter: usize) -> Option<Vec<&'static Entity>> {
        if let Kind::Filter(Some(ty)) = self.tree.nodes[filter].kind {
            Some(names::entities_in(ty))
        } else {
            None
        }
    }

    fn attributes(&mut self, rules: &'d [AttributeRule], scope: Scope<'_>) -> Result<(), Problem> {
        for rule in rules {
            let sources = names::sources(scope.owners.unwrap_or_default(), &rule.name);
            let first = sources.first().copied();
            let step =
                self.add(Node::new(&rule.name, Kind::Step(sources), scope.parent, scope.prefix), rule.place)?;
            self.label(step, &rule.id, &rule.constraints);
            if let (None, Some(owners)) = (first, scope.owners) {
                let owner = &self.tree.nodes[scope.parent].name;
                let owner = if owner.is_empty() { self.resolver.schema.name() } else { owner };
                self.mark_missing(step, rule.place, names::no_attribute(owner, owners, &rule.name));
            }
            if let Some(source) = first.filter(|source| source.name != rule.name) {
                self.note(rule.place.warning(format!("{} is spelt {}", rule.name, source.name)));
            }
            for entity in &rule.entities {
                self.entity(entity, Scope { parent: step, ..scope })?;
            }
            self.inherit_missing(step);
        }
        Ok(())
    }

    fn entity(&mut self, rule: &'d EntityRule, scope: Scope<'_>) -> Result<(), Problem> {
        let filter = self.filter(&rule.name, scope, rule.place)?;
        self.label(filter, &rule.id, &rule.constraints);
        let owners = self.owners_at(filter);
        self.fit(filter, rule.place);
        let scope = Scope { parent: filter, owners: owners.as_deref(), ..scope };
        self.attributes(&rule.attributes, scope)?;
        for reference in &rule.references {
            let prefix = format!("{}{}", scope.prefix, reference.prefix);
            match self.resolver.document.template(&reference.uuid) {
                Some(template) => {
                    self.template(template, Scope { prefix: &prefix, ..scope }, reference.place)?
                }
                None => {
                    let step = self.add(Node::new("", Kind::Template, filter, &prefix), reference.place)?;
                    self.mark_missing(step, reference.place, no_template(reference));
                }
            }
        }
        Ok(())
    }

    /// Checks that a filter's step can hold its type (3.2.2).
    fn fit(&mut self, filter: usize, place: Place) {
        let step = self.tree.nodes[filter].parent;
        let Kind::Step(sources) = &self.tree.nodes[step].kind else { return };
        let sources = sources.clone();
        let Some(first) = sources.first() else { return };
        let wanted = if let Kind::Filter(ty) = self.tree.nodes[filter].kind { ty } else { None };
        let is_plain = |source: &Source| {
            let contents = names::contents(source.ty);
            contents.iter().all(|it| it.select().is_none()) && names::entities_in(source.ty).is_empty()
        };
        let misfit = wanted.filter(|&ty| !sources.iter().any(|source| names::can_hold(source.ty, ty)));
        let message =
            misfit.map(|ty| format!("{}.{} is {}, and holds no {ty}", first.entity, first.name, first.ty));
        if sources.iter().all(is_plain) {
            // There is only one type that the value can have, whatever the view calls it.
            self.tree.nodes[filter].kind = Kind::Filter(None);
            self.tree.nodes[filter].missing = None;
            self.resolver.problems.extend(message.map(|message| place.error(message)));
            return;
        }
        let Some(message) = message else { return };
        let sibling = match misfit {
            Some(Type::Entity(relationship)) => names::sibling_inverse(first, relationship),
            _ => None,
        };
        match (sibling, &mut self.tree.nodes[step].kind) {
            (Some(sibling), Kind::Step(sources)) => {
                sources.push(sibling);
                self.note(place.error(format!("{message}; did you mean {}? That is followed", sibling.name)));
            }
            _ => self.mark_missing(filter, place, message),
        }
    }
}
