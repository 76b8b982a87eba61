//! Fills buffers on all cores, and consumes them in order.
//!
//! No thread waits for its turn. One that finds the next buffer filled and nobody consuming takes
//! that on; any other goes on to fill a later buffer.

use std::collections::BTreeMap;
use std::sync::{Condvar, Mutex, PoisonError};
use std::thread;

use super::{lock, on_threads, threads_for};

/// How far filling may run ahead. This bounds the memory, whatever the number of tasks.
const BUFFERS_PER_THREAD: usize = 2;

struct State<B, C> {
    next_to_fill: usize,
    next_to_consume: usize,
    filled: BTreeMap<usize, B>,
    spare: Vec<B>,
    /// The thread that is consuming has taken this out.
    consumer: Option<C>,
    has_stopped: bool,
}

struct Shared<B, C> {
    state: Mutex<State<B, C>>,
    changed: Condvar,
}

enum Job<B, C> {
    Fill { task: usize, buffer: B },
    Consume { task: usize, buffer: B, consumer: C },
}

impl<B, C> Shared<B, C> {
    /// Waits until there is something to do, or nothing more.
    fn next_job(&self, count: usize) -> Option<Job<B, C>> {
        let mut state = lock(&self.state);
        while !state.has_stopped && state.next_to_consume < count {
            let task = state.next_to_consume;
            if let Some(buffer) = state.filled.remove(&task) {
                let consumer = state.consumer.take().expect("the task before has been consumed");
                return Some(Job::Consume { task, buffer, consumer });
            }
            let task = state.next_to_fill;
            if task < count
                && let Some(buffer) = state.spare.pop()
            {
                state.next_to_fill += 1;
                return Some(Job::Fill { task, buffer });
            }
            state = self.changed.wait(state).unwrap_or_else(PoisonError::into_inner);
        }
        None
    }
}

/// Wakes the threads that wait for a buffer which will not come, if this one unwinds.
struct StopOnPanic<'a, B, C>(&'a Shared<B, C>);

impl<B, C> Drop for StopOnPanic<'_, B, C> {
    fn drop(&mut self) {
        if thread::panicking() {
            lock(&self.0.state).has_stopped = true;
            self.0.changed.notify_all();
        }
    }
}

/// Fills a buffer for each of `count` tasks, and consumes them in order until `consume` says false.
/// Buffers are used again as they were left.
pub(crate) fn pipeline<B: Default + Send>(
    count: usize,
    fill: impl Fn(usize, &mut B) + Sync,
    consume: impl FnMut(usize, &mut B) -> bool + Send,
) {
    let threads = threads_for(count);
    let state = State {
        next_to_fill: 0,
        next_to_consume: 0,
        filled: BTreeMap::new(),
        spare: (0..threads * BUFFERS_PER_THREAD).map(|_| B::default()).collect(),
        consumer: Some(consume),
        has_stopped: false,
    };
    let shared = Shared { state: Mutex::new(state), changed: Condvar::new() };
    on_threads(threads, || {
        let _guard = StopOnPanic(&shared);
        while let Some(job) = shared.next_job(count) {
            match job {
                Job::Fill { task, mut buffer } => {
                    fill(task, &mut buffer);
                    lock(&shared.state).filled.insert(task, buffer);
                }
                Job::Consume { task, mut buffer, mut consumer } => {
                    let goes_on = consumer(task, &mut buffer);
                    let mut state = lock(&shared.state);
                    state.has_stopped |= !goes_on;
                    state.next_to_consume += 1;
                    state.consumer = Some(consumer);
                    state.spare.push(buffer);
                    shared.changed.notify_all();
                }
            }
        }
    });
}

#[cfg(test)]
mod tests {
    use super::pipeline;

    #[test]
    fn buffers_are_consumed_in_order_until_the_consumer_stops() {
        let mut consumed = Vec::new();
        let fill = |task, buffer: &mut usize| *buffer = task * task;
        pipeline(10_000, fill, |task, &mut square| {
            consumed.push(square);
            task < 5000
        });
        assert_eq!(consumed, (0..=5000).map(|task| task * task).collect::<Vec<_>>());
    }

    #[test]
    fn a_panic_reaches_the_caller_and_leaves_no_thread_waiting() {
        let in_filling = || pipeline(100, |task, (): &mut ()| assert_ne!(task, 7), |_, _| true);
        let in_consuming = || pipeline(100, |_, (): &mut ()| {}, |_, _| panic!("the consumer fails"));
        assert!(std::panic::catch_unwind(in_filling).is_err());
        assert!(std::panic::catch_unwind(in_consuming).is_err());
    }
}
