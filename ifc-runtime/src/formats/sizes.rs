//! The sizes in which a file is read.

#[derive(Clone, Copy)]
pub(super) struct Sizes {
    /// The bytes that one thread reads at a time.
    pub share: usize,
    /// The text beyond a share that its first window has, for the record that crosses the border.
    pub overhang: usize,
    /// A smaller file is read whole.
    pub least_for_windows: u64,
}

/// What a share becomes stays in the cache, and its overhang holds nearly any record.
const USUAL: Sizes = Sizes { share: 1 << 17, overhang: 1 << 12, least_for_windows: 1 << 16 };

#[cfg(feature = "testing")]
thread_local! {
    static PRETENDED: std::cell::Cell<Sizes> = const { std::cell::Cell::new(USUAL) };
}

/// Runs `work` with any file read in windows of this many bytes, so that a small one meets their borders.
#[cfg(feature = "testing")]
pub fn with_windows_of<R>(bytes: usize, work: impl FnOnce() -> R) -> R {
    let before = PRETENDED.replace(Sizes { share: bytes, overhang: bytes, least_for_windows: 1 });
    let result = work();
    PRETENDED.set(before);
    result
}

impl Sizes {
    pub fn current() -> Self {
        #[cfg(feature = "testing")]
        return PRETENDED.get();
        #[cfg(not(feature = "testing"))]
        USUAL
    }
}
