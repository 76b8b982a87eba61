//! Rules with an Applicability of their own, which mvdXML 1.2 added.

use std::sync::Arc;

use super::{Check, Conversions, Item, Memo};
use crate::concepts::document::{Occurrences, Reference, Rules};
use crate::concepts::grammar::{Operand, SELF};
use crate::concepts::resolve::tree::{ROOT, Tree};

/// Rules that each occurrence which meets a condition must meet (7.2.5).
pub(in crate::concepts) struct Guarded {
    pub tree: Arc<Tree>,
    pub top: usize,
    /// The node whose items are the occurrences.
    pub node: usize,
    pub occurrences: Occurrences,
    pub(super) condition: Check,
    pub(super) rules: Check,
}

impl Guarded {
    pub fn candidates<'m>(&self, start: &Item<'m>) -> Result<Vec<Item<'m>>, String> {
        Ok(self.tree.trace(self.top, start, self.node)?.items)
    }

    /// The occurrences that meet the condition.
    pub fn applicable<'m>(
        &self,
        start: &Item<'m>,
        conversions: &Conversions,
        memo: &mut Memo<'m>,
    ) -> Result<Vec<Item<'m>>, String> {
        // Without this, a rule that is not understood would hold for want of occurrences.
        if let Some(problem) = self.condition.problems().first().or(self.rules.problems().first()) {
            return Err(problem.to_string());
        }
        let mut applicable = Vec::new();
        for candidate in self.candidates(start)? {
            if self.condition.truth(&candidate, conversions, memo)? {
                applicable.push(candidate);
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

/// The lowest node that has all the RuleIDs of the rules below it.
pub fn common_holder(tree: &Tree, rules: &Rules) -> Option<usize> {
    let mut nodes = Vec::new();
    let mut add = |name: &str| {
        nodes.extend(if name.is_empty() || name == SELF { vec![ROOT] } else { tree.with_id(name) });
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
    let common =
        tree.upwards(*nodes.first()?).find(|&top| nodes.iter().all(|&node| tree.is_within(node, top)))?;
    Some(tree.holder(common))
}
