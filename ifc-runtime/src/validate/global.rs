//! Global rules.

use super::violation;
use crate::base::words::counted;
use crate::rules::{Evaluator, Formula, GlobalRule, Rules, Test};
use crate::{Finding, FindingKind, Store};

/// One condition of a RULE.
#[derive(Clone, Copy)]
pub(super) struct GlobalCondition {
    rule: &'static GlobalRule,
    condition: &'static Formula,
}

impl GlobalCondition {
    pub fn all(rules: &'static Rules) -> impl Iterator<Item = Self> {
        let of_rule =
            |&rule: &&'static GlobalRule| rule.conditions.iter().map(move |it| Self { rule, condition: it });
        rules.globals.iter().flat_map(of_rule)
    }

    pub fn check<'m>(self, store: &'m Store, evaluator: &mut Evaluator<'m>) -> Option<Finding> {
        let Self { rule, condition } = self;
        let test = Test::Global { condition };
        let subject = format!("{}.{}", rule.name, condition.label);
        match evaluator.is_violated(test) {
            Ok(false) => None,
            Ok(true) => {
                let size = |it| format!("{} of {it}", counted(store.instances_of(it).count(), "instance"));
                let mut reasons: Vec<_> = rule.entities.iter().copied().map(size).collect();
                reasons.extend(evaluator.explain(test));
                let finding = Finding::new(FindingKind::Global, subject, violation(&reasons));
                Some(finding.demanding(condition.express))
            }
            Err(reason) => {
                Some(Finding::new(FindingKind::NotEvaluated, subject, format!("not evaluated: {reason}")))
            }
        }
    }
}
