//! A concept's rules, from their compilation to the verdict on one instance.

mod compare;
mod comparison;
mod compile;
mod context;
mod explain;
mod guarded;
mod item;
mod plan;
mod rule;
mod walk;

use std::sync::Arc;

use ifc_runtime::Instance;
use ifc_runtime::reflect::Schema;
use rustc_hash::FxHashSet;

use super::document::{Reference, Root, Rules};
use super::grammar::Connective;
use super::problem::{Place, Problem};
use super::resolve::Resolver;
use super::resolve::tree::{ROOT, Tree};
pub(super) use compare::Conversions;
use compile::Compiler;
pub(super) use compile::constraint_problems;
pub(super) use context::Context;
use guarded::{Guarded, Occurrence, add_templates_of_conditions, common_holder, steps_to_subjects};
pub(super) use item::Item;
use rule::{Rule, Test, is_true};
pub(super) use walk::Memo;
use walk::Walk;

/// True, false, or why it is not known.
pub(super) type Truth = Result<bool, String>;

/// [`Rules`] for one schema.
pub(super) enum Check {
    Rule(Box<Rule>),
    NotEvaluated(Problem),
    Group(Connective, Vec<Check>),
    Guarded(Box<Guarded>),
    Explained(String, Box<Check>),
}

/// What rules are compiled against.
#[derive(Clone, Copy)]
struct Setting<'s> {
    tree: &'s Arc<Tree>,
    schema: &'static Schema,
    top: usize,
    /// That of the concept or the root, for rules that have none.
    place: Place,
}

impl Check {
    pub fn all(checks: Vec<Self>) -> Self {
        Self::Group(Connective::And, checks)
    }

    pub fn new(
        resolver: &mut Resolver<'_>,
        root: &Root,
        templates: &[Reference],
        rules: &Rules,
        place: Place,
    ) -> Self {
        let mut templates = templates.to_vec();
        add_templates_of_conditions(rules, &mut templates);
        if templates.is_empty() && matches!(rules, Rules::Template) {
            return Self::NotEvaluated(place.error("the concept has neither a template nor rules"));
        }
        match resolver.tree(&templates, resolver.schema.entity(&root.entity)) {
            Ok(tree) => {
                Self::compile(rules, Setting { tree: &tree, schema: resolver.schema, top: ROOT, place })
            }
            Err(problem) => Self::NotEvaluated(problem),
        }
    }

    fn compile(rules: &Rules, setting: Setting<'_>) -> Self {
        let compiler = Compiler::new(setting.tree, setting.schema, setting.top);
        let (rule, place) = match rules {
            Rules::Template => (compiler.presence(), setting.place),
            Rules::Statement(statement) => (compiler.statement(statement), statement.place),
            Rules::Group(connective, members) => {
                return Self::Group(
                    *connective,
                    members.iter().map(|it| Self::compile(it, setting)).collect(),
                );
            }
            Rules::Explained(message, inner) => {
                return Self::Explained(message.clone(), Box::new(Self::compile(inner, setting)));
            }
            Rules::Guarded(applicability, inner) => {
                let node =
                    common_holder(setting.tree, rules).filter(|&it| setting.tree.is_within(it, setting.top));
                let node = node.unwrap_or(setting.top);
                let within = Setting { top: node, ..setting };
                let condition = applicability.rules.as_ref();
                let pinned_steps = condition.map(|it| steps_to_subjects(setting.tree, it, node));
                let condition = condition.map(|it| Self::compile(it, within));
                return Self::Guarded(Box::new(Guarded {
                    tree: setting.tree.clone(),
                    top: setting.top,
                    node,
                    pinned_steps: pinned_steps.unwrap_or_default(),
                    occurrences: applicability.occurrences,
                    condition: Self::all(Vec::from_iter(condition)),
                    rules: Self::compile(inner, within),
                }));
            }
        };
        rule.map_or_else(|reason| Self::NotEvaluated(place.error(reason)), |rule| Self::Rule(Box::new(rule)))
    }

    /// Its rules that cannot be evaluated.
    pub fn problems(&self) -> Vec<&Problem> {
        match self {
            Self::Rule(_) => Vec::new(),
            Self::NotEvaluated(problem) => vec![problem],
            Self::Group(_, members) => members.iter().flat_map(Self::problems).collect(),
            Self::Guarded(guarded) => [guarded.condition.problems(), guarded.rules.problems()].concat(),
            Self::Explained(_, inner) => inner.problems(),
        }
    }

    /// Counts the values that `[Unique]` asks about. A fault is left for the verdict on its own instance.
    pub fn prepare(&mut self, population: &[Instance<'_>]) {
        match self {
            Self::Rule(rule) => {
                for index in 0..rule.atoms.len() {
                    let atom = &rule.atoms[index];
                    if !matches!(atom.test, Test::Unique { .. }) {
                        continue;
                    }
                    let found = population
                        .iter()
                        .flat_map(|it| rule.find(&atom.subject, &Item::Instance(*it)).unwrap_or_default());
                    let keys: Vec<_> = found.map(|item| item.key()).collect();
                    if let Test::Unique { counts, .. } = &mut rule.atoms[index].test {
                        keys.into_iter().for_each(|key| *counts.entry(key).or_default() += 1);
                    }
                }
            }
            Self::NotEvaluated(_) => {}
            Self::Group(_, members) => members.iter_mut().for_each(|member| member.prepare(population)),
            Self::Guarded(guarded) => {
                let found = population
                    .iter()
                    .flat_map(|&it| guarded.candidates(&Item::Instance(it)).unwrap_or_default());
                let mut seen = FxHashSet::default();
                let all: Vec<_> =
                    found.filter_map(|it| it.instance()).filter(|&it| seen.insert(it)).collect();
                guarded.condition.prepare(&all);
                guarded.rules.prepare(&all);
            }
            Self::Explained(_, inner) => inner.prepare(population),
        }
    }

    pub fn truth<'m>(&self, item: &Item<'m>, context: Context<'_>, memo: &mut Memo<'m>) -> Truth {
        match self {
            Self::Rule(rule) => {
                let path = Walk::new(rule, context, memo).best(item)?;
                Ok(rule.formula.holds(path.true_atoms))
            }
            Self::NotEvaluated(problem) => Err(problem.to_string()),
            Self::Group(connective, members) => {
                combine(*connective, members.iter().map(|member| member.truth(item, context, memo)))
            }
            Self::Guarded(guarded) => {
                let occurrences = guarded.applicable(item, context, memo)?;
                if guarded.occurrences.refuse(occurrences.len()).is_some() {
                    return Ok(false);
                }
                combine(Connective::And, occurrences.iter().map(|it| it.truth(&guarded.rules, memo)))
            }
            Self::Explained(_, inner) => inner.truth(item, context, memo),
        }
    }

    /// Why it has the `truth` that it has at this item.
    pub fn explain(&self, item: &Item<'_>, truth: bool, context: Context<'_>) -> String {
        let truth_of = |check: &Self, item: &Item<'_>| check.truth(item, context, &mut Memo::default()).ok();
        match self {
            Self::Rule(rule) if truth => format!("{} holds", rule.text),
            Self::Rule(rule) => rule.explain(item, context).unwrap_or_else(|fault| fault),
            Self::NotEvaluated(problem) => problem.to_string(),
            Self::Group(connective, members) => {
                let with =
                    |wanted| members.iter().filter(move |member| truth_of(member, item) == Some(wanted));
                let member_truth = match connective {
                    Connective::And | Connective::Or => truth,
                    Connective::Nand | Connective::Nor => !truth,
                    Connective::Xor | Connective::Nxor => with(true).next().is_some(),
                };
                let is_one_enough = member_truth != matches!(connective, Connective::And | Connective::Nand);
                let is_exclusive = matches!(connective, Connective::Xor | Connective::Nxor);
                let deciding =
                    with(member_truth).take(if is_one_enough && !is_exclusive { 1 } else { usize::MAX });
                let reason =
                    explain::alternatives(deciding.map(|it| it.explain(item, member_truth, context)));
                if member_truth && !truth { format!("{reason}, which {connective} forbids") } else { reason }
            }
            Self::Guarded(_) if truth => "the rules hold wherever they apply".to_owned(),
            Self::Guarded(guarded) => {
                let occurrences = guarded.applicable(item, context, &mut Memo::default()).unwrap_or_default();
                let failed = || {
                    let fails = |it: &&Occurrence<'_, '_>| {
                        it.truth(&guarded.rules, &mut Memo::default()) == Ok(false)
                    };
                    let first = occurrences.iter().find(fails)?;
                    let reason = guarded.rules.explain(&first.start, false, first.context);
                    Some(format!("at {}, {reason}", first.subject))
                };
                guarded.occurrences.refuse(occurrences.len()).or_else(failed).unwrap_or_default()
            }
            Self::Explained(_, inner) if truth => inner.explain(item, truth, context),
            Self::Explained(message, inner) => {
                format!("{message} ({})", inner.explain(item, truth, context))
            }
        }
    }
}

/// A group's truth is known if it is the same whatever its unknown members are.
fn combine(connective: Connective, members: impl ExactSizeIterator<Item = Truth>) -> Truth {
    let count = members.len();
    let mut least = 0;
    let mut most = count;
    let mut first_unknown = None;
    let settled = |least: usize, most: usize| {
        let truth = is_true(connective, least, count);
        // Only XOR and NXOR can differ between the two ends, and then at 1.
        [1.clamp(least, most), most]
            .iter()
            .all(|&it| is_true(connective, it, count) == truth)
            .then_some(truth)
    };
    for member in members {
        match member {
            Ok(true) => least += 1,
            Ok(false) => most -= 1,
            Err(reason) => first_unknown = first_unknown.or(Some(reason)),
        }
        if let Some(truth) = settled(least, most) {
            return Ok(truth);
        }
    }
    settled(least, most).ok_or_else(|| first_unknown.expect("only an unknown member leaves a group open"))
}
