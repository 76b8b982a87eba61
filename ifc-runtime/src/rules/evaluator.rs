//! Runs evaluations under limits.
//!
//! Nearly every rule needs a few dozen steps, so all are first tried under tight limits, on any
//! thread. What fails those is run again on a large stack, under the full limits. Which evaluations
//! share an evaluator never depends on the number of cores, so neither do the results.

use rustc_hash::FxHashMap;

use super::Rules;
use super::context::{Cx, Failure, Limits, Memory};
use super::explain::Trace;
use super::test::Test;
use crate::Store;
use crate::base::parallel;

/// The tight limits. Their stack fits that of any thread.
const QUICK: Limits = Limits { steps: 20_000, depth: 48, stack_bytes: 128 << 10, heap_bytes: 16 << 20 };

// The full limits grow with the model, since a global rule may visit all of it.
const STEPS: u64 = 10_000_000;
const STEPS_PER_VALUE: u64 = 50;
const DEPTH: u32 = 20_000;
const HEAP_BYTES: usize = 512 << 20;
const HEAP_BYTES_PER_BYTE_OF_VALUES: usize = 16;
/// The rest of the large stack is for what runs between two checks of the depth.
const USABLE_STACK_BYTES: usize = parallel::STACK_BYTES / 8 * 7;

/// What one rule may spend on all instances together, in evaluations that each reach the limit.
const BUDGET_IN_LIMITS: u64 = 32;
/// A rule keeps at least the tight limit until it has overrun this often. Rules that fail on a few
/// instances thus still get through all the ordinary ones.
const FORGIVEN_OVERRUNS: u64 = 25;
/// What even the worst rule gets, which is enough for one without a loop.
const LEAST_STEPS: u64 = 64;
/// An evaluation below this cost is not entered in its rule's account.
const CHEAP_STEPS: u64 = QUICK.steps / 2;

/// What a rule has cost so far.
#[derive(Clone, Copy, Default)]
struct Account {
    /// The steps of its costly evaluations.
    steps: u64,
    /// How many of its evaluations met a limit.
    overruns: u64,
}

impl Account {
    /// The steps of its next evaluation. They shrink with each overrun, so that a rule which runs away
    /// on every instance costs a few times the limit in all, and then little for each instance.
    fn allowance(self, limit: u64) -> u64 {
        let tries = self.overruns + 1;
        // The sum of 1/n² stays below 2, so all overruns together cost less than twice the limit.
        let share = limit / tries.saturating_mul(tries);
        let left_of_budget = (BUDGET_IN_LIMITS * limit).saturating_sub(self.steps);
        let floor = (FORGIVEN_OVERRUNS * QUICK.steps / tries).clamp(LEAST_STEPS, QUICK.steps);
        share.min(left_of_budget).max(floor)
    }
}

/// What an evaluation is charged to.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Purpose {
    /// The rule at this address.
    Rule(usize),
    /// Noting what a violated rule reads.
    Explanation,
    /// Trying a violated rule on part of an aggregate.
    Probe,
}

/// How an evaluation ended.
pub(super) struct Ending<R> {
    /// Its result, or why it has none.
    pub result: Result<R, String>,
    pub met_limit: bool,
}

pub(crate) struct Evaluator<'m> {
    store: &'m Store,
    pub rules: &'static Rules,
    memory: Memory,
    limits: Limits,
    accounts: FxHashMap<Purpose, Account>,
    /// Whether an evaluation has met a limit.
    met_limit: bool,
}

impl<'m> Evaluator<'m> {
    /// An evaluator under the tight limits.
    pub fn quick(store: &'m Store, rules: &'static Rules) -> Self {
        Self {
            store,
            rules,
            memory: Memory::default(),
            limits: QUICK,
            accounts: FxHashMap::default(),
            met_limit: false,
        }
    }

    /// Runs `work` with an evaluator under the full limits.
    pub fn with_full_limits<R: Send>(
        store: &'m Store,
        rules: &'static Rules,
        work: impl Fn(&mut Self) -> R + Sync,
    ) -> R {
        let heap_bytes = store.value_bytes().saturating_mul(HEAP_BYTES_PER_BYTE_OF_VALUES);
        let with_stack = |stack_bytes| {
            let limits = Limits {
                steps: STEPS + STEPS_PER_VALUE * store.value_count() as u64,
                depth: DEPTH,
                stack_bytes,
                heap_bytes: heap_bytes.saturating_add(HEAP_BYTES),
            };
            work(&mut Self { limits, ..Self::quick(store, rules) })
        };
        let on_large_stack = parallel::on_large_stack(|| with_stack(USABLE_STACK_BYTES));
        on_large_stack.unwrap_or_else(|| with_stack(QUICK.stack_bytes))
    }

    /// Runs `work` under the tight limits, and if it meets one, again under the full limits.
    pub fn with_enough<R: Send>(
        store: &'m Store,
        rules: &'static Rules,
        work: impl Fn(&mut Self) -> R + Sync,
    ) -> R {
        let mut evaluator = Self::quick(store, rules);
        let result = work(&mut evaluator);
        if evaluator.met_limit { Self::with_full_limits(store, rules, work) } else { result }
    }

    /// Whether an evaluation has met a limit since this was last asked.
    pub fn take_met_limit(&mut self) -> bool {
        std::mem::take(&mut self.met_limit)
    }

    /// Whether it is under the tight limits and has met one, so that its results will be dropped.
    pub fn needs_full_limits(&self) -> bool {
        self.met_limit && self.limits.steps == QUICK.steps
    }

    /// The result of `work`, or why it has none. `rule` is anything static that stands for the rule.
    pub fn run<'a, R, K>(
        &'a mut self,
        rule: &'static K,
        work: impl FnOnce(&Cx<'a>) -> R,
    ) -> Result<R, String> {
        self.run_for(Purpose::Rule(std::ptr::from_ref(rule).addr()), None, work).result
    }

    /// Whether a condition is FALSE, or why it has no value.
    pub fn is_violated(&mut self, test: Test<'m>) -> Result<bool, String> {
        self.run(test.condition(), |cx| test.is_violated(cx))
    }

    pub(super) fn run_for<'a, R>(
        &'a mut self,
        purpose: Purpose,
        trace: Option<Trace<'a>>,
        work: impl FnOnce(&Cx<'a>) -> R,
    ) -> Ending<R> {
        if self.memory.bump.allocated_bytes() > QUICK.heap_bytes / 2 {
            self.memory.bump = Default::default();
        }
        self.memory.bump.reset();
        let steps =
            self.accounts.get(&purpose).map_or(self.limits.steps, |it| it.allowance(self.limits.steps));
        let cx = Cx::new(self.store, self.rules, &self.memory, Limits { steps, ..self.limits }, trace);
        let result = work(&cx);
        let met_limit = cx.failure.get().is_some_and(|failure| !matches!(failure, Failure::Other(_)));
        if met_limit || cx.steps.get() > CHEAP_STEPS {
            let account = self.accounts.entry(purpose).or_default();
            account.steps += cx.steps.get().min(steps);
            account.overruns += u64::from(met_limit);
        }
        self.met_limit |= met_limit;
        let Some(failure) = cx.failure.get() else { return Ending { result: Ok(result), met_limit } };
        let reason = match failure {
            Failure::Steps if steps < self.limits.steps => {
                format!("it was allowed only {steps} steps, after what it cost on other instances")
            }
            Failure::Steps => format!("it did not finish within {steps} steps"),
            Failure::Depth => {
                "its calls nest too deep: the values form a cycle, or a very long chain".to_owned()
            }
            Failure::Memory => "it needs more memory than a rule may have".to_owned(),
            Failure::Other(reason) => reason.to_owned(),
        };
        Ending { result: Err(reason), met_limit }
    }
}
