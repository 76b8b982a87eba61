//! From an expression, or from a template alone, to a [`Rule`].

use std::collections::BTreeSet;
use std::sync::Arc;

use ifc_runtime::reflect::{Schema, Type};

use super::plan::{self, Constraint};
use super::rule::{Atom, Atoms, Formula, Rule, Subject, Test};
use crate::concepts::document::{Precision, Statement};
use crate::concepts::grammar::{Connective, Expression, Metric};
use crate::concepts::problem::Problem;
use crate::concepts::resolve::names;
use crate::concepts::resolve::tree::{Kind, Member, ROOT, Tree};

/// The errors of its methods say why the rule cannot be evaluated.
pub struct Compiler<'t> {
    pub tree: &'t Arc<Tree>,
    pub schema: &'static Schema,
    /// The node at which paths start.
    pub top: usize,
    pub variables: Vec<Subject>,
    /// What must be true of a path beside the rule.
    pub conditions: Vec<Formula>,
    atoms: Vec<Atom>,
}

/// Where an expression stands.
#[derive(Clone, Copy)]
pub struct Site {
    /// The node whose constraint it is, if it is one.
    pub constrained: Option<usize>,
    pub precision: Precision,
}

impl<'t> Compiler<'t> {
    pub fn new(tree: &'t Arc<Tree>, schema: &'static Schema, top: usize) -> Self {
        Self { tree, schema, top, variables: Vec::new(), conditions: Vec::new(), atoms: Vec::new() }
    }

    pub fn statement(mut self, statement: &Statement) -> Result<Rule, String> {
        let formula = self.formula_of(statement, None)?;
        self.finish(formula, statement.expression.clone()?.to_string())
    }

    /// The rule of a concept that states none: the template is present.
    pub fn presence(mut self) -> Result<Rule, String> {
        let mut templates = Vec::new();
        for &template in &self.tree.nodes[self.top].children {
            self.require_present(template)?;
            let variants = self.usable_children(template);
            let variants = variants.into_iter().map(|variant| self.start_is_present(variant));
            templates.push(Formula::Joined(Connective::Or, variants.collect::<Result<_, _>>()?));
        }
        self.finish(Formula::Joined(Connective::And, templates), "the template".to_owned())
    }

    pub fn formula_of(
        &mut self,
        statement: &Statement,
        constrained: Option<usize>,
    ) -> Result<Formula, String> {
        let expression = statement.expression.as_ref().map_err(String::clone)?;
        self.expression(expression, Site { constrained, precision: statement.precision })
    }

    fn expression(&mut self, expression: &Expression, site: Site) -> Result<Formula, String> {
        Ok(match expression {
            Expression::Comparison(comparison) => self.comparison(comparison, site)?,
            Expression::Not(inner) => self.expression(inner, site)?.negated(),
            Expression::Joined(left, connective, right) => Formula::Joined(
                *connective,
                vec![self.expression(left, site)?, self.expression(right, site)?],
            ),
        })
    }

    pub fn add(&mut self, atom: Atom) -> Result<Formula, String> {
        if self.atoms.len() == Atoms::BITS as usize {
            return Err(format!("with its template's, the rule has more than {} conditions", Atoms::BITS));
        }
        let formula = Formula::Atom(self.atoms.len());
        let is_opposite = atom.is_opposite;
        self.atoms.push(atom);
        Ok(if is_opposite { formula.negated() } else { formula })
    }

    /// An atom that the rule implies, and does not state.
    pub fn implied(&mut self, subject: Subject, test: Test) -> Result<Formula, String> {
        self.add(Atom { subject, test, precision: Precision::Exact, text: None, is_opposite: false })
    }

    fn reaches(&mut self, nodes: Vec<usize>) -> Result<Formula, String> {
        self.implied(Subject { nodes, metric: Metric::Value }, Test::Reached)
    }

    fn require_present(&self, node: usize) -> Result<(), String> {
        self.tree.nodes[node].missing.clone().map_or(Ok(()), Err)
    }

    fn usable_children(&self, node: usize) -> Vec<usize> {
        let children = self.tree.nodes[node].children.iter().copied();
        children.filter(|&child| self.tree.nodes[child].missing.is_none()).collect()
    }

    fn leads_to_instances(&self, step: usize) -> bool {
        let Kind::Step(sources) = &self.tree.nodes[step].kind else { return false };
        sources.iter().any(|source| !names::entities_in(source.ty).is_empty())
    }

    /// Whether a step that may be missing is a reference to no template, or names an entity below it.
    fn may_lead_to_instances(&self, step: usize) -> bool {
        let names_entity =
            |&filter: &usize| matches!(self.tree.nodes[filter].kind, Kind::Filter(Some(Type::Entity(_))));
        let is_unknown_attribute =
            matches!(&self.tree.nodes[step].kind, Kind::Step(sources) if sources.is_empty());
        self.is_dangling(step)
            || (is_unknown_attribute && self.tree.nodes[step].children.iter().any(names_entity))
    }

    fn is_dangling(&self, step: usize) -> bool {
        self.tree.is_template(step) && self.tree.nodes[step].children.is_empty()
    }

    /// Whether a step has constraints, or may have in a template that is not there.
    fn may_constrain(&self, step: usize) -> bool {
        let node = &self.tree.nodes[step];
        let has_constraints = |&filter: &usize| !self.tree.nodes[filter].constraints.is_empty();
        self.is_dangling(step) || !node.constraints.is_empty() || node.children.iter().any(has_constraints)
    }

    /// Whether a step is to a value that only some subtypes of its filter's entity have, as PredefinedType is.
    fn is_qualifier(&self, step: usize) -> bool {
        let node = &self.tree.nodes[step];
        match (&node.kind, &self.tree.nodes[node.parent].kind) {
            (Kind::Step(sources), Kind::Filter(Some(Type::Entity(owner)))) => {
                sources.iter().all(|it| it.entity != *owner)
            }
            _ => false,
        }
    }

    /// One of a template's first steps must be present. Qualifiers beside its references are not enough.
    fn start_is_present(&mut self, variant: usize) -> Result<Formula, String> {
        let mut steps = self.tree.nodes[variant].children.clone();
        steps.iter().try_for_each(|&step| self.require_present(step))?;
        if steps.is_empty() {
            return self.reaches(vec![variant]);
        }
        let (references, values): (Vec<_>, Vec<_>) =
            steps.iter().partition(|&&it| self.leads_to_instances(it));
        if !references.is_empty() && values.iter().all(|&step| self.is_qualifier(step)) {
            steps = references;
        }
        let present = steps.into_iter().map(|step| self.step_is_present(step));
        Ok(Formula::Joined(Connective::Or, present.collect::<Result<_, _>>()?))
    }

    /// Further on, only the references that the schema makes mandatory are needed.
    fn needed_steps(&self, filter: usize) -> Vec<usize> {
        let mut steps = self.tree.nodes[filter].children.clone();
        steps.retain(|&step| match &self.tree.nodes[step].kind {
            Kind::Step(sources) => {
                let is_mandatory = |member| matches!(member, Member::Explicit { is_optional: false, .. });
                self.leads_to_instances(step) && sources.iter().all(|source| is_mandatory(source.member))
            }
            _ => self.usable_children(step).into_iter().any(|variant| !self.needed_steps(variant).is_empty()),
        });
        steps
    }

    fn step_is_present(&mut self, step: usize) -> Result<Formula, String> {
        self.require_present(step)?;
        if self.tree.nodes[step].children.is_empty()
            || (self.tree.is_step(step) && !self.leads_to_instances(step))
        {
            return self.implied(Subject { nodes: vec![step], metric: Metric::Value }, Test::Exists);
        }
        let mut alternatives = Vec::new();
        let mut ends = Vec::new();
        for filter in self.usable_children(step) {
            // A reference that the schema lacks may have been meant as a mandatory one.
            let steps = self.tree.nodes[filter].children.iter().copied();
            for next in steps.filter(|&next| self.may_lead_to_instances(next)) {
                self.require_present(next)?;
            }
            let needed = self.needed_steps(filter);
            if needed.is_empty() {
                ends.push(filter);
            } else {
                let present = needed.into_iter().map(|next| self.step_is_present(next));
                alternatives.push(Formula::Joined(Connective::And, present.collect::<Result<_, _>>()?));
            }
        }
        if !ends.is_empty() {
            alternatives.push(self.reaches(ends)?);
        }
        Ok(Formula::Joined(Connective::Or, alternatives))
    }

    /// The filters that paths to the atoms pass, with the templates that those refer to.
    fn filters_passed(&self) -> BTreeSet<usize> {
        let nodes = self.atoms.iter().flat_map(|atom| &atom.subject.nodes);
        let passed = nodes.flat_map(|&node| self.tree.upwards(node).take_while(|&it| it != self.top));
        let mut pending: Vec<_> = passed.chain([self.top]).collect();
        let mut filters = BTreeSet::new();
        while let Some(node) = pending.pop() {
            if self.tree.is_step(node) {
                continue;
            }
            let is_new = self.tree.is_template(node) || filters.insert(node);
            if is_new {
                pending.extend(self.usable_children(node));
            }
        }
        filters
    }

    /// The constraints on the attributes of each instance that the rule's paths pass.
    fn constraints(&mut self) -> Result<Vec<Constraint>, String> {
        let tree = self.tree;
        let mut constraints = Vec::new();
        for owner in self.filters_passed() {
            for &step in &tree.nodes[owner].children {
                if self.may_constrain(step) {
                    self.require_present(step)?;
                }
            }
            for step in self.usable_children(owner) {
                let mut formulas = Vec::from_iter(self.demand(&[step], owner)?);
                let groups = self.alternatives(step);
                for group in &groups {
                    // Of several types, each has its constraints to itself.
                    let guard = if groups.len() == 1 { owner } else { group[0] };
                    formulas.extend(self.demand(group, guard)?);
                }
                let holder = tree.holder(owner);
                constraints.extend(formulas.into_iter().map(|formula| Constraint { holder, formula }));
            }
        }
        Ok(constraints)
    }

    /// A step's filters, with those of one type together.
    fn alternatives(&self, step: usize) -> Vec<Vec<usize>> {
        let type_of = |filter: usize| match self.tree.nodes[filter].kind {
            Kind::Filter(ty) => ty,
            _ => None,
        };
        let mut groups: Vec<Vec<usize>> = Vec::new();
        for filter in self.usable_children(step) {
            match groups.iter_mut().find(|group| type_of(group[0]) == type_of(filter)) {
                Some(group) => group.push(filter),
                None => groups.push(vec![filter]),
            }
        }
        groups
    }

    /// What must hold of a path that reaches `guard`: all the constraints of one of the nodes (3.2.1).
    fn demand(&mut self, nodes: &[usize], guard: usize) -> Result<Option<Formula>, String> {
        let tree = self.tree;
        if nodes.iter().any(|&node| tree.nodes[node].constraints.is_empty()) {
            return Ok(None);
        }
        let mut choices = Vec::new();
        for &node in nodes {
            let mut formulas = Vec::new();
            for statement in &tree.nodes[node].constraints {
                let located = |reason| format!("the constraint on line {}: {reason}", statement.place.line);
                formulas.push(self.formula_of(statement, Some(node)).map_err(located)?);
            }
            choices.push(Formula::Joined(Connective::And, formulas));
        }
        choices.insert(0, self.reaches(vec![guard])?.negated());
        Ok(Some(Formula::Joined(Connective::Or, choices)))
    }

    fn finish(mut self, stated: Formula, text: String) -> Result<Rule, String> {
        let constraints = self.constraints()?;
        // Constraints come first, as they say best why a path is not the template's.
        let mut parts: Vec<_> = constraints.iter().map(|constraint| constraint.formula.clone()).collect();
        parts.push(stated);
        parts.append(&mut self.conditions);
        let formula = Formula::Joined(Connective::And, parts);
        let polarity = formula.polarity();
        let plan = plan::plan(self.tree, self.top, &self.atoms, &constraints, polarity.decisive);
        Ok(Rule {
            tree: self.tree.clone(),
            text,
            atoms: self.atoms,
            variables: self.variables,
            formula,
            polarity,
            plan,
        })
    }
}

/// The constraints of a tree that cannot be evaluated, whether or not a rule passes them.
pub fn constraint_problems(tree: &Arc<Tree>, schema: &'static Schema) -> Vec<Problem> {
    let mut problems = Vec::new();
    for (index, node) in tree.nodes.iter().enumerate() {
        for statement in node.constraints.iter().filter(|_| tree.obstacle(index).is_none()) {
            let compiled = Compiler::new(tree, schema, ROOT).formula_of(statement, Some(index));
            problems.extend(compiled.err().map(|reason| statement.place.error(reason)));
        }
    }
    problems
}
