//! Counts the records, links and cells that a thread visits, so that a test can show how work grows
//! without a clock. Without the feature `testing`, it compiles to nothing.

#[cfg(feature = "testing")]
thread_local! {
    static VISITS: std::cell::Cell<u64> = const { std::cell::Cell::new(0) };
}

#[inline(always)]
pub(crate) fn count(_visits: usize) {
    #[cfg(feature = "testing")]
    VISITS.set(VISITS.get() + _visits as u64);
}

/// Runs `work` on one core, and returns its result with the number of its visits.
#[cfg(feature = "testing")]
pub fn with_visits<R>(work: impl FnOnce() -> R) -> (R, u64) {
    let before = VISITS.get();
    let result = super::parallel::with_cores(1, work);
    (result, VISITS.get() - before)
}
