//! Checks a model against its schema.

mod global;
mod header;
mod instance;
mod plan;
mod unique;

use std::ops::Range;

use self::global::GlobalCondition;
#[cfg(feature = "xml")]
pub(crate) use self::header::is_time_stamp;
use self::plan::{Plan, Plans};
use self::unique::UniqueRule;
use crate::base::finding::{Outcome, condensed, sort_by_line};
use crate::base::parallel;
use crate::base::progress::{Meter, NOBODY, Progress, Stage};
use crate::rules::{Evaluator, Rules};
use crate::{Finding, Instance, Store};

/// The instances that one thread checks at a time.
const SHARE: usize = 1 << 10;

/// What validation found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
#[non_exhaustive]
pub struct Report {
    /// The findings, by line and then by instance number. Those of global rules come last.
    pub findings: Vec<Finding>,
    /// What other tools may refuse, though its meaning is clear: one for each kind, by line. Those about
    /// the file's text are as in [`Store::warnings`]; the header and the values are judged as they are now.
    pub warnings: Vec<Finding>,
    /// Whether WHERE, UNIQUE and global rules and computed bounds were checked. They are not where
    /// the schema was compiled without its rules.
    pub rules_checked: bool,
}

impl Report {
    /// Whether there is no finding; warnings do not count. That covers the rules only if [`rules_checked`](Self::rules_checked).
    pub fn is_valid(&self) -> bool {
        self.findings.is_empty()
    }
}

/// A piece of a validation that depends on no other.
enum Task {
    Unique(UniqueRule),
    Global(GlobalCondition),
    Instances(Range<usize>),
}

/// What a task found.
#[derive(Default)]
struct Done<'m> {
    of_instances: Outcome,
    /// The instances that need the full limits, and are not checked yet.
    deferred: Vec<Instance<'m>>,
    of_rule: Vec<Finding>,
}

impl Task {
    /// The rules come first, since each may be long and cannot be split.
    fn all(store: &Store) -> Vec<Self> {
        let mut tasks = Vec::new();
        if let Some(rules) = store.schema().rules() {
            tasks.extend(UniqueRule::all(rules).map(Self::Unique));
            tasks.extend(GlobalCondition::all(rules).map(Self::Global));
        }
        tasks.extend(parallel::shares(store.record_count(), SHARE).into_iter().map(Self::Instances));
        tasks
    }

    /// Its part of the progress.
    fn size(&self) -> usize {
        if let Self::Instances(records) = self { records.len() } else { 1 }
    }

    fn run<'m>(self, store: &'m Store, plans: &Plans) -> Done<'m> {
        let rules = || store.schema().rules().expect("only a schema with rules has such tasks");
        let of_rule = match self {
            Self::Instances(records) => return check_quickly(store, records, plans),
            Self::Unique(rule) => Evaluator::with_enough(store, rules(), |it| rule.check_all(store, it)),
            Self::Global(condition) => {
                Vec::from_iter(Evaluator::with_enough(store, rules(), |it| condition.check(store, it)))
            }
        };
        Done { of_rule, ..Done::default() }
    }
}

impl Store {
    /// Checks every instance, the rules over the whole model, and that the header names its schema.
    /// If part of the file could not be read, the findings say that too.
    pub fn validate(&self) -> Report {
        self.validate_with_progress(NOBODY)
    }

    /// As [`validate`](Self::validate), and tells `listener` how far it has come.
    pub fn validate_with_progress(&self, listener: impl Fn(Progress) + Sync) -> Report {
        let plans = Plans::for_shapes_of(self);
        let tasks = Task::all(self);
        let meter = Meter::start(&listener, Stage::Validating, tasks.iter().map(Task::size).sum());
        let results = parallel::map(tasks, |task| {
            let size = task.size();
            let done = task.run(self, &plans);
            meter.advance(size - done.deferred.len());
            done
        });

        let mut outcome = Outcome { findings: self.origin().losses.clone(), warnings: Vec::new() };
        outcome.findings.extend(header::schema_finding(self));
        let mut deferred = Vec::new();
        let mut of_rules = Vec::new();
        for done in results {
            outcome.append(done.of_instances);
            deferred.extend(done.deferred);
            of_rules.push(done.of_rule);
        }
        if let Some(rules) = self.schema().rules().filter(|_| !deferred.is_empty()) {
            outcome.append(check_deferred(self, rules, &deferred, &plans, &meter));
        }
        let Outcome { mut findings, warnings } = outcome;
        findings.extend(of_rules.into_iter().flatten());
        sort_by_line(&mut findings);
        Report { findings, warnings: all_warnings(self, warnings), rules_checked: self.schema().has_rules() }
    }
}

impl<'m> Instance<'m> {
    /// Checks this instance: all that [`Store::validate`] does but the global rules and the file.
    ///
    /// The first call that meets a UNIQUE rule indexes the instances of the rule's entity. From then on,
    /// the time depends on the instance and on the edits since, and not on the size of the model.
    pub fn validate(self) -> Report {
        let store = self.store();
        let rules = store.schema().rules();
        let plan = Plan::of(self.shape(), rules);
        let check = |mut evaluator: Option<&mut Evaluator<'m>>| {
            let mut outcome = Outcome::default();
            instance::check(self, &plan, evaluator.as_deref_mut(), &mut outcome);
            if let Some(evaluator) = evaluator {
                for rule in UniqueRule::all(evaluator.rules).filter(|rule| self.shape().is_a(rule.entity)) {
                    outcome.findings.extend(rule.check_one(self, evaluator));
                }
            }
            outcome
        };
        let Outcome { findings, warnings } = match rules {
            Some(rules) => Evaluator::with_enough(store, rules, |evaluator| check(Some(evaluator))),
            None => check(None),
        };
        Report { findings, warnings: condensed(warnings).collect(), rules_checked: rules.is_some() }
    }
}

/// The warnings about a model's text and header, together with those about its values.
pub(crate) fn all_warnings(store: &Store, mut of_values: Vec<Finding>) -> Vec<Finding> {
    sort_by_line(&mut of_values);
    let mut warnings = store.origin().warnings_of_text.clone();
    warnings.extend(condensed(header::warnings(store)));
    warnings.extend(condensed(of_values));
    sort_by_line(&mut warnings);
    warnings
}

/// Checks instances under the tight limits, and defers those that need more.
fn check_quickly<'m>(store: &'m Store, records: Range<usize>, plans: &Plans) -> Done<'m> {
    // Where this many need more, trying the rest quickly would only waste time.
    const MOST_FAILED_TRIES: usize = 64;
    let mut evaluator = store.schema().rules().map(|rules| Evaluator::quick(store, rules));
    let mut outcome = Outcome::default();
    let mut deferred = Vec::new();
    for instance in store.instances_in(records) {
        if deferred.len() >= MOST_FAILED_TRIES {
            deferred.push(instance);
            continue;
        }
        let findings_before = outcome.findings.len();
        let warnings_before = outcome.warnings.len();
        instance::check(instance, plans.of(instance), evaluator.as_mut(), &mut outcome);
        let has_met_limit = evaluator.as_mut().is_some_and(Evaluator::take_met_limit);
        if has_met_limit {
            outcome.findings.truncate(findings_before);
            outcome.warnings.truncate(warnings_before);
            deferred.push(instance);
        }
    }
    Done { of_instances: outcome, deferred, of_rule: Vec::new() }
}

/// They share one evaluator, in order, so that a rule which runs away on all of them is reined in.
fn check_deferred<'m>(
    store: &'m Store,
    rules: &'static Rules,
    instances: &[Instance<'m>],
    plans: &Plans,
    meter: &Meter<'_>,
) -> Outcome {
    Evaluator::with_full_limits(store, rules, |evaluator| {
        let mut outcome = Outcome::default();
        for &instance in instances {
            instance::check(instance, plans.of(instance), Some(evaluator), &mut outcome);
            meter.advance(1);
        }
        outcome
    })
}

/// The message of a condition that is FALSE.
fn violation(reasons: &[String]) -> String {
    if reasons.is_empty() {
        "the rule is violated".to_owned()
    } else {
        format!("the rule is violated: {}", reasons.join("; "))
    }
}
