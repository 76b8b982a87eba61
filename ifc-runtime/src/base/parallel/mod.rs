//! Spreads work over the cores, with results in the order of the input.
//!
//! Scoped threads leave no pool behind in a user's program, and where none can be started the
//! calling thread does all the work.

mod pipeline;

use std::ops::Range;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;

pub(crate) use pipeline::pipeline;

/// The stack that [`on_large_stack`] gives. Only the part in use costs memory.
pub(crate) const STACK_BYTES: usize = 256 << 20;
/// Beyond this, threads mostly wait for the steps that must go in order.
const MOST_THREADS: usize = 16;

#[cfg(feature = "testing")]
thread_local! {
    static PRETENDED_CORES: std::cell::Cell<Option<usize>> = const { std::cell::Cell::new(None) };
}

/// Runs `work` as if the machine had this many cores.
#[cfg(feature = "testing")]
pub fn with_cores<R>(cores: usize, work: impl FnOnce() -> R) -> R {
    let before = PRETENDED_CORES.replace(Some(cores));
    let result = work();
    PRETENDED_CORES.set(before);
    result
}

/// A panic of another thread is passed on when its scope ends, so a poisoned lock adds nothing.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

fn threads_for(tasks: usize) -> usize {
    // Asking for the number of cores reads several files.
    if tasks <= 1 {
        return 1;
    }
    let cores = thread::available_parallelism().map_or(1, usize::from);
    #[cfg(feature = "testing")]
    let cores = PRETENDED_CORES.get().unwrap_or(cores);
    cores.min(tasks).min(MOST_THREADS)
}

/// Runs `work` on this thread and on `threads - 1` others.
fn on_threads(threads: usize, work: impl Fn() + Sync) {
    thread::scope(|scope| {
        for _ in 1..threads {
            // A thread that cannot start leaves its share to the others.
            let _ = thread::Builder::new().spawn_scoped(scope, &work);
        }
        work();
    });
}

/// Runs `work` on a thread with a stack of [`STACK_BYTES`], if one can be started.
pub(crate) fn on_large_stack<R: Send>(work: impl FnOnce() -> R + Send) -> Option<R> {
    thread::scope(|scope| {
        let thread = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work).ok()?;
        Some(thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}

/// `0..count` in pieces of `size`. Their size must not depend on the cores, or results would.
pub(crate) fn shares(count: usize, size: usize) -> Vec<Range<usize>> {
    (0..count).step_by(size).map(|first| first..count.min(first + size)).collect()
}

pub(crate) fn map<T: Send, R: Send>(tasks: Vec<T>, work: impl Fn(T) -> R + Sync) -> Vec<R> {
    map_with_scratch(tasks, |task, (): &mut ()| work(task))
}

/// As [`map`], with a buffer that each thread keeps from one task to the next.
pub(crate) fn map_with_scratch<T: Send, S: Default, R: Send>(
    tasks: Vec<T>,
    work: impl Fn(T, &mut S) -> R + Sync,
) -> Vec<R> {
    let threads = threads_for(tasks.len());
    let queue = Mutex::new(tasks.into_iter().enumerate());
    let results = Mutex::new(Vec::new());
    on_threads(threads, || {
        let mut scratch = S::default();
        loop {
            let Some((position, task)) = lock(&queue).next() else { break };
            let result = work(task, &mut scratch);
            lock(&results).push((position, result));
        }
    });
    let mut results = results.into_inner().unwrap_or_else(PoisonError::into_inner);
    results.sort_by_key(|&(position, _)| position);
    results.into_iter().map(|(_, result)| result).collect()
}
