//! Rules with an Applicability of their own, which mvdXML 1.2 added.

use std::sync::Arc;

use super::context::Pin;
use super::{Check, Context, Item, Memo, Truth};
use crate::concepts::document::{Occurrences, Reference, Rules};
use crate::concepts::grammar::{Operand, SELF};
use crate::concepts::resolve::names;
use crate::concepts::resolve::tree::{Kind, ROOT, Tree};

/// Rules that each occurrence which meets a condition must meet (7.2.5).
pub(in crate::concepts) struct Guarded {
    pub tree: Arc<Tree>,
    pub top: usize,
    /// The node at which the paths of the condition and of the rules start.
    pub node: usize,
    /// The steps below it to the instances that the condition speaks of. Those are the occurrences, and without
    /// any the node's own items are.
    pub pinned_steps: Vec<usize>,
    pub occurrences: Occurrences,
    pub(super) condition: Check,
    pub(super) rules: Check,
}

pub(super) struct Occurrence<'c, 'm> {
    /// What the condition speaks of.
    pub subject: Item<'m>,
    /// The item at the node, and what keeps its paths to the subject.
    pub start: Item<'m>,
    pub context: Context<'c>,
}

impl<'m> Occurrence<'_, 'm> {
    pub fn truth(&self, check: &Check, memo: &mut Memo<'m>) -> Truth {
        // What is remembered under one pin does not hold under another.
        match self.context.pin {
            Some(_) => check.truth(&self.start, self.context, &mut Memo::default()),
            None => check.truth(&self.start, self.context, memo),
        }
    }
}

impl Guarded {
    pub fn candidates<'m>(&self, start: &Item<'m>) -> Result<Vec<Item<'m>>, String> {
        Ok(self.tree.trace(self.top, start, self.node)?.items)
    }

    fn occurrences_in<'c, 'm>(
        &'c self,
        start: Item<'m>,
        context: Context<'c>,
    ) -> Result<Vec<Occurrence<'c, 'm>>, String> {
        let mut occurrences = Vec::new();
        for &step in &self.pinned_steps {
            for subject in self.tree.trace(self.node, &start, step)?.items {
                let Some(member) = subject.instance() else { continue };
                let pin = Some(Pin { steps: &self.pinned_steps, step, member: member.id() });
                occurrences.push(Occurrence {
                    subject,
                    start: start.clone(),
                    context: Context { pin, ..context },
                });
            }
        }
        if occurrences.is_empty() {
            occurrences.push(Occurrence { subject: start.clone(), start, context });
        }
        Ok(occurrences)
    }

    /// The occurrences that meet the condition.
    pub(super) fn applicable<'c, 'm>(
        &'c self,
        start: &Item<'m>,
        context: Context<'c>,
        memo: &mut Memo<'m>,
    ) -> Result<Vec<Occurrence<'c, 'm>>, String> {
        // Without this, a rule that is not understood would hold for want of occurrences.
        if let Some(problem) = self.condition.problems().first().or(self.rules.problems().first()) {
            return Err(problem.to_string());
        }
        let mut applicable = Vec::new();
        for candidate in self.candidates(start)? {
            for occurrence in self.occurrences_in(candidate, context)? {
                if occurrence.truth(&self.condition, memo)? {
                    applicable.push(occurrence);
                }
            }
        }
        Ok(applicable)
    }
}

/// Calls `visit` with the rules, and with all within them.
fn each_rule<'r>(rules: &'r Rules, visit: &mut dyn FnMut(&'r Rules)) {
    visit(rules);
    match rules {
        Rules::Template | Rules::Statement(_) => {}
        Rules::Group(_, members) => members.iter().for_each(|member| each_rule(member, visit)),
        Rules::Explained(_, inner) => each_rule(inner, visit),
        Rules::Guarded(applicability, inner) => {
            applicability.rules.iter().for_each(|condition| each_rule(condition, visit));
            each_rule(inner, visit);
        }
    }
}

/// A condition may name templates that its concept does not.
pub fn add_templates_of_conditions(rules: &Rules, templates: &mut Vec<Reference>) {
    each_rule(rules, &mut |rule| {
        let Rules::Guarded(applicability, _) = rule else { return };
        for reference in &applicability.templates {
            if !templates.iter().any(|known| known.uuid == reference.uuid && known.prefix == reference.prefix)
            {
                templates.push(reference.clone());
            }
        }
    });
}

/// For each RuleID that the rules name, the nodes that have it.
fn named_nodes(tree: &Tree, rules: &Rules) -> Vec<Vec<usize>> {
    let mut nodes = Vec::new();
    let mut add = |name: &str| {
        nodes.push(if name.is_empty() || name == SELF { vec![ROOT] } else { tree.with_id(name) });
    };
    each_rule(rules, &mut |rule| match rule {
        Rules::Template => add(SELF),
        Rules::Statement(statement) => {
            for comparison in statement.expression.iter().flat_map(|it| it.comparisons()) {
                add(&comparison.left.name);
                match &comparison.right {
                    Operand::Parameter(parameter) => add(&parameter.name),
                    Operand::Word(word) => add(word),
                    Operand::Literal(_) | Operand::Pattern(_) => {}
                }
            }
        }
        _ => {}
    });
    nodes
}

/// The lowest node that has all the RuleIDs of the rules below it.
pub fn common_holder(tree: &Tree, rules: &Rules) -> Option<usize> {
    let nodes = named_nodes(tree, rules).concat();
    let common =
        tree.upwards(*nodes.first()?).find(|&top| nodes.iter().all(|&node| tree.is_within(node, top)))?;
    Some(tree.holder(common))
}

/// The step that leads to the instance which a node is, or is a value of, unless that is `top` or above it.
fn step_to_instance(tree: &Tree, node: usize, top: usize) -> Option<usize> {
    let admits_instances = |&filter: &usize| match tree.nodes[filter].kind {
        Kind::Filter(Some(ty)) => tree.holder(filter) == filter && !names::entities_in(ty).is_empty(),
        _ => false,
    };
    let mut below_top = tree.upwards(node).take_while(|&it| it != top);
    let filter = below_top.find(admits_instances).filter(|_| tree.is_within(node, top))?;
    Some(tree.nodes[filter].parent)
}

/// The steps below `top` to the deepest instances that a condition speaks of: to the properties, if it names a set
/// and a property.
pub fn steps_to_subjects(tree: &Tree, condition: &Rules, top: usize) -> Vec<usize> {
    let steps_of = |nodes: Vec<usize>| -> Vec<usize> {
        nodes.into_iter().filter_map(|node| step_to_instance(tree, node, top)).collect()
    };
    let depth = |steps: &Vec<usize>| steps.iter().map(|&step| tree.upwards(step).count()).min();
    let mut steps =
        named_nodes(tree, condition).into_iter().map(steps_of).max_by_key(depth).unwrap_or_default();
    steps.sort_unstable();
    steps.dedup();
    // A complex property has members with the same RuleIDs. They stay parts of that one occurrence.
    let all = steps.clone();
    steps.retain(|&step| !all.iter().any(|&outer| outer != step && tree.is_within(step, outer)));
    steps
}
