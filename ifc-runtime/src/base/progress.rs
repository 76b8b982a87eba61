//! How far long work has come. See [`ReadOptions::progress`](crate::ReadOptions::progress),
//! [`Store::validate_with_progress`](crate::Store::validate_with_progress) and
//! [`Store::save_with_progress`](crate::Store::save_with_progress).

use std::sync::Mutex;

use super::parallel::lock;

/// How far one stage of long work has come.
///
/// A stage reports first with nothing done, and last with `done` equal to `total`, unless it fails.
/// Reports come one at a time, from any thread. If reading finds that it must start again, because
/// the file is not in UTF-8, it reports that with nothing done.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// What is being done.
    pub stage: Stage,
    /// How much is done, in the stage's unit.
    pub done: u64,
    /// How much there is to do.
    pub total: u64,
}

/// The stages of long work.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Stage {
    /// Parsing a file, in bytes of its text.
    Reading,
    /// Checking the values that were read and indexing their references, in instances.
    Indexing,
    /// Validating, in instances, with one more for each rule over many of them.
    Validating,
    /// Writing a file, in instances.
    Writing,
}

/// Who is told of progress.
pub(crate) type Listener<'a> = &'a (dyn Fn(Progress) + Sync);

/// The listener of work that nobody watches.
pub(crate) const NOBODY: Listener<'static> = &|_| {};

/// Adds up what the threads of one stage have done.
pub(crate) struct Meter<'a> {
    listener: Listener<'a>,
    progress: Mutex<Progress>,
}

impl<'a> Meter<'a> {
    pub fn start(listener: Listener<'a>, stage: Stage, total: usize) -> Self {
        let progress = Progress { stage, done: 0, total: total as u64 };
        listener(progress);
        Self { listener, progress: Mutex::new(progress) }
    }

    pub fn advance(&self, amount: usize) {
        // The listener is called under the lock, which keeps its reports in order.
        let mut progress = lock(&self.progress);
        progress.done += amount as u64;
        (self.listener)(*progress);
    }
}
