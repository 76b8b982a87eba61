//! One evaluation: its memory, its limits, and the control flow that spends them.

use std::cell::{Cell, RefCell};

use bumpalo::Bump;
use elsa::FrozenMap;

use super::explain::Trace;
use super::known::KnownValues;
use super::value::{Data, V};
use super::{Formula, Rules};
use crate::Store;
use crate::reflect::{Shape, Signature};

/// What evaluations on one thread keep between them.
#[derive(Default)]
pub(super) struct Memory {
    pub bump: Bump,
    /// The shapes of constructed instances of several entities, by signature.
    pub shapes: FrozenMap<Signature, Box<Shape>>,
    /// TYPEOF's qualified names, by the address of a shape or a named type.
    pub type_names: FrozenMap<usize, Vec<String>>,
    pub derived: KnownValues,
}

#[derive(Clone, Copy)]
pub(super) struct Limits {
    pub steps: u64,
    pub depth: u32,
    pub stack_bytes: usize,
    pub heap_bytes: usize,
}

/// Why an evaluation has no result.
#[derive(Clone, Copy)]
pub(super) enum Failure {
    Steps,
    Depth,
    Memory,
    /// The rule is defective, or did what the standard calls an error.
    Other(&'static str),
}

/// What an evaluation makes only once.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Once {
    /// By the address of its formula.
    Constant(usize),
    Population(u16),
}

/// The state of one evaluation.
pub struct Cx<'a> {
    pub(super) store: &'a Store,
    pub(super) rules: &'static Rules,
    pub(super) memory: &'a Memory,
    limits: Limits,
    stack_base: usize,
    pub(super) steps: Cell<u64>,
    pub(super) depth: Cell<u32>,
    pub(super) failure: Cell<Option<Failure>>,
    /// Whether it has read a value that lies in another file.
    pub(super) met_external: Cell<bool>,
    made: RefCell<Vec<(Once, V<'a>)>>,
    pub(super) trace: Option<RefCell<Trace<'a>>>,
}

/// A call in progress.
pub struct Call<'c>(&'c Cell<u32>);

impl Drop for Call<'_> {
    fn drop(&mut self) {
        self.0.set(self.0.get() - 1);
    }
}

#[inline(never)]
fn stack_position() -> usize {
    let marker = 0_u8;
    std::ptr::from_ref(std::hint::black_box(&marker)).addr()
}

impl<'a> Cx<'a> {
    pub(super) fn new(
        store: &'a Store,
        rules: &'static Rules,
        memory: &'a Memory,
        limits: Limits,
        trace: Option<Trace<'a>>,
    ) -> Self {
        Self {
            store,
            rules,
            memory,
            limits,
            stack_base: stack_position(),
            steps: Cell::new(0),
            depth: Cell::new(0),
            failure: Cell::new(None),
            met_external: Cell::new(false),
            made: RefCell::default(),
            trace: trace.map(RefCell::new),
        }
    }

    pub(super) fn stop(&self, failure: Failure) -> V<'a> {
        self.failure.set(self.failure.get().or(Some(failure)));
        V::UNSET
    }

    /// Gives up, for a reason.
    pub fn fail(&self, reason: &'static str) -> V<'a> {
        self.stop(Failure::Other(reason))
    }

    /// Spends steps, and says whether evaluation may go on.
    #[inline]
    pub(super) fn spend(&self, steps: usize) -> bool {
        self.steps.set(self.steps.get().saturating_add(steps as u64));
        if self.steps.get() > self.limits.steps {
            self.stop(Failure::Steps);
        } else if self.memory.bump.allocated_bytes() > self.limits.heap_bytes {
            self.stop(Failure::Memory);
        }
        self.failure.get().is_none()
    }

    /// Spends the steps of making this many values, and says whether there is room for them.
    pub(super) fn afford(&self, values: usize) -> bool {
        if values.saturating_mul(size_of::<V>()) > self.limits.heap_bytes {
            self.stop(Failure::Memory);
        }
        self.spend(values)
    }

    /// Starts a call, unless evaluation is over.
    pub fn enter(&self) -> Option<Call<'_>> {
        if self.depth.get() >= self.limits.depth
            || self.stack_base.abs_diff(stack_position()) > self.limits.stack_bytes
        {
            self.stop(Failure::Depth);
        }
        if !self.spend(1) {
            return None;
        }
        self.depth.set(self.depth.get() + 1);
        Some(Call(&self.depth))
    }

    /// Whether a loop may make another pass.
    pub fn again(&self) -> bool {
        self.spend(1)
    }

    /// The values of a REPEAT's variable. There are none if a bound or the step is indeterminate.
    pub fn count(&self, from: V<'a>, to: V<'a>, by: V<'a>) -> Counter<'a, '_> {
        if by.as_real() == Some(0.0) {
            self.fail("a REPEAT has a step of zero");
        }
        Counter { cx: self, next: from, to, by }
    }

    /// A constant's value. It is made once, so that a constructed instance stays the same one.
    pub fn constant(&self, formula: &'static Formula) -> V<'a> {
        let key = Once::Constant(std::ptr::from_ref(formula).addr());
        self.once(key, || self.enter().map_or(V::UNSET, |_call| formula.value(self, V::UNSET)))
    }

    pub(super) fn once(&self, key: Once, make: impl FnOnce() -> V<'a>) -> V<'a> {
        let known = self.made.borrow().iter().find(|&&(made, _)| made == key).map(|&(_, value)| value);
        known.unwrap_or_else(|| {
            let value = make();
            self.made.borrow_mut().push((key, value));
            value
        })
    }

    pub(super) fn keep_text(&self, text: &str) -> &'a str {
        if self.afford(text.len() / size_of::<V>()) { self.memory.bump.alloc_str(text) } else { "" }
    }
}

/// See [`Cx::count`].
pub struct Counter<'a, 'c> {
    cx: &'c Cx<'a>,
    next: V<'a>,
    to: V<'a>,
    by: V<'a>,
}

impl<'a> Iterator for Counter<'a, '_> {
    type Item = V<'a>;

    fn next(&mut self) -> Option<V<'a>> {
        let current = V::new(self.next.data);
        let is_upward = self.by.as_real()? > 0.0;
        let past = if is_upward { std::cmp::Ordering::Greater } else { std::cmp::Ordering::Less };
        if super::compare::numbers(current, self.to)? == past || !self.cx.again() {
            return None;
        }
        self.next = match (current.data, self.by.data) {
            (Data::Integer(value), Data::Integer(by)) => value.checked_add(by).map_or(V::UNSET, V::integer),
            _ => V::real(current.as_real()? + self.by.as_real()?),
        };
        Some(current)
    }
}
