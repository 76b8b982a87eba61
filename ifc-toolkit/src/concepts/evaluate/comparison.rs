//! From one comparison of a rule to its atoms.

use ifc_runtime::Logical;
use rustc_hash::FxHashMap;

use super::compare::{Benchmark, Conversions};
use super::compile::{Compiler, Site};
use super::item::Item;
use super::rule::{Atom, Formula, Subject, Test};
use crate::concepts::document::Precision;
use crate::concepts::grammar::{Comparison, Connective, Literal, Metric, Operand, Operator, Parameter, SELF};
use crate::concepts::resolve::names;
use crate::concepts::resolve::tree::Kind;

impl Compiler<'_> {
    pub fn comparison(&mut self, comparison: &Comparison, site: Site) -> Result<Formula, String> {
        let subject = self.subject(&comparison.left, site)?;
        let mut atom = Atom {
            // A size is a count, whatever precision is set for measures.
            precision: if subject.metric == Metric::Size { Precision::Exact } else { site.precision },
            subject,
            test: Test::Reached,
            text: Some(comparison.to_string()),
            is_opposite: false,
        };
        let operator = comparison.operator;
        match &comparison.right {
            Operand::Literal(literal) => self.set_literal(&mut atom, operator, literal.clone())?,
            Operand::Word(word) if self.nodes_named(word, site).is_empty() => {
                self.set_literal(&mut atom, operator, Literal { text: word.clone(), is_quoted: true })?;
            }
            Operand::Word(word) => {
                let right = self.subject(&Parameter { name: word.clone(), metric: Metric::Value }, site)?;
                return self.between_parameters(atom, operator, right);
            }
            Operand::Parameter(parameter) => {
                let right = self.subject(parameter, site)?;
                return self.between_parameters(atom, operator, right);
            }
            Operand::Pattern(pattern) => {
                if !matches!(atom.subject.metric, Metric::Value | Metric::Type) {
                    return Err(format!("in {comparison}, a regular expression needs [Value] or [Type]"));
                }
                atom.test = Test::Pattern { pattern: pattern.clone(), must_match: is_equality(operator)? };
            }
        }
        self.add(atom)
    }

    /// A constraint's names mean the nearest rules that have them.
    fn nodes_named(&self, name: &str, site: Site) -> Vec<usize> {
        if name.is_empty() || name == SELF {
            return vec![site.constrained.unwrap_or(self.top)];
        }
        let Some(constrained) = site.constrained else { return self.tree.with_id(name) };
        let all = self.tree.with_id(&format!("{}{name}", self.tree.nodes[constrained].prefix));
        for scope in self.tree.upwards(constrained) {
            let near: Vec<_> = all.iter().copied().filter(|&node| self.tree.is_within(node, scope)).collect();
            if !near.is_empty() {
                return near;
            }
        }
        // Views also call a constraint's attribute by its name.
        let step = self.tree.upwards(constrained).find(|&node| self.tree.is_step(node));
        Vec::from_iter(step.filter(|&step| self.tree.nodes[step].name == name))
    }

    fn subject(&self, parameter: &Parameter, site: Site) -> Result<Subject, String> {
        let mut nodes = self.nodes_named(&parameter.name, site);
        let Some(&first) = nodes.first() else { return Err(self.no_such_id(&parameter.name)) };
        nodes.retain(|&node| self.tree.obstacle(node).is_none() && self.tree.is_within(node, self.top));
        if nodes.is_empty() {
            let obstacle = self.tree.obstacle(first).unwrap_or("it lies outside the occurrence");
            return Err(format!("{} cannot be reached: {obstacle}", parameter.name));
        }
        Ok(Subject { nodes, metric: parameter.metric })
    }

    fn no_such_id(&self, name: &str) -> String {
        const SHOWN: usize = 12;
        let mut ids: Vec<_> =
            self.tree.nodes.iter().map(|it| it.id.as_str()).filter(|it| !it.is_empty()).collect();
        let is_alike = |id: &str| id.to_lowercase().contains(&name.to_lowercase());
        ids.sort_by_cached_key(|&id| (!is_alike(id), id));
        ids.dedup();
        let more = if ids.len() > SHOWN { ", ..." } else { "" };
        ids.truncate(SHOWN);
        let known = if ids.is_empty() { "none".to_owned() } else { ids.join(", ") };
        format!("the template has no RuleID '{name}'; it has {known}{more}")
    }

    fn finds_only_instances(&self, node: usize) -> bool {
        match &self.tree.nodes[node].kind {
            Kind::Step(sources) => sources.iter().all(|source| names::holds_only_instances(source.ty)),
            Kind::Filter(Some(ty)) => names::holds_only_instances(*ty),
            _ => node == self.top,
        }
    }

    fn set_literal(&self, atom: &mut Atom, operator: Operator, literal: Literal) -> Result<(), String> {
        let metric = atom.subject.metric;
        let is_on_instances = atom.subject.nodes.iter().all(|&node| self.finds_only_instances(node));
        let ty = if metric == Metric::Type || (metric == Metric::Value && is_on_instances) {
            Some(names::type_named(self.schema, &literal.text)?)
        } else {
            self.schema.entity(&literal.text).map(ifc_runtime::reflect::Type::Entity)
        };
        let benchmark = Benchmark::new(literal, ty);
        let text = atom.text.as_deref().unwrap_or_default();
        let wanted_truth = || match benchmark.logical.and_then(Logical::known) {
            Some(truth) => Ok(truth == is_equality(operator)?),
            None => Err(format!("{text} needs TRUE or FALSE")),
        };
        atom.test = match metric {
            Metric::Value | Metric::Type => Test::Literal(operator, benchmark),
            Metric::Unique => Test::Unique { is_wanted: wanted_truth()?, counts: FxHashMap::default() },
            Metric::Exists => {
                atom.is_opposite = !wanted_truth()?;
                Test::Exists
            }
            Metric::Size if !benchmark.is_number() => return Err(format!("{text} needs a number")),
            Metric::Size => {
                // A path that does not reach the node finds a size of 0, and leaves its atoms false.
                let none = Item::number(0);
                atom.is_opposite =
                    benchmark.holds_for(&none, operator, Precision::Exact, &Conversions::default())?;
                if atom.is_opposite {
                    Test::NotLiteral(operator, benchmark)
                } else {
                    Test::Literal(operator, benchmark)
                }
            }
        };
        Ok(())
    }

    /// `A = B` holds on a path if, for one value of B, that path finds both it and an A that equals it.
    fn between_parameters(
        &mut self,
        mut atom: Atom,
        operator: Operator,
        right: Subject,
    ) -> Result<Formula, String> {
        let are_comparable = matches!(
            (atom.subject.metric, right.metric),
            (Metric::Value | Metric::Size, Metric::Value | Metric::Size) | (Metric::Type, Metric::Type)
        );
        if (atom.subject.metric, right.metric) == (Metric::Exists, Metric::Exists) {
            let connective = if is_equality(operator)? { Connective::Nxor } else { Connective::Xor };
            atom.test = Test::Exists;
            return Ok(Formula::Joined(
                connective,
                vec![self.add(atom)?, self.implied(right, Test::Exists)?],
            ));
        }
        if !are_comparable {
            return Err(format!("the metrics of {} cannot be compared", atom.text.unwrap_or_default()));
        }
        let variable = self.variables.len();
        self.variables.push(right.clone());
        atom.test = Test::Variable(operator, variable);
        let compared = self.add(atom)?;
        let bound = self.implied(right.clone(), Test::Binds(variable))?;
        let absent = self.implied(right, Test::Reached)?.negated();
        self.conditions.push(Formula::Joined(Connective::Or, vec![absent, bound.clone()]));
        Ok(Formula::Joined(Connective::And, vec![compared, bound]))
    }
}

fn is_equality(operator: Operator) -> Result<bool, String> {
    match operator {
        Operator::Equal => Ok(true),
        Operator::NotEqual => Ok(false),
        _ => Err("only = and != apply to a truth or a regular expression".to_owned()),
    }
}
