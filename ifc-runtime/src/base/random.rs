//! Random bits: from the operating system, or where there is none, from a pool that is stirred.

use std::hash::{BuildHasher, DefaultHasher, Hasher, RandomState};
use std::sync::{LazyLock, Mutex};

use super::parallel::lock;

/// Whether there is no system to ask for the time or for random bytes, as in a browser.
pub(crate) const IS_WITHOUT_SYSTEM: bool = cfg!(all(target_family = "wasm", target_os = "unknown"));

/// SipHash of all that went in, and of how often bits came out.
struct Pool(DefaultHasher);

static POOL: LazyLock<Mutex<Pool>> = LazyLock::new(|| Mutex::new(Pool(RandomState::new().build_hasher())));

impl Pool {
    fn stir(&mut self, bytes: &[u8]) {
        self.0.write(bytes);
        self.0.write_usize(bytes.len());
    }

    fn draw(&mut self) -> u64 {
        self.0.write_u8(1);
        self.0.finish()
    }
}

/// Makes all later bits depend on these bytes, if they come from the pool.
pub(crate) fn stir(bytes: &[u8]) {
    if IS_WITHOUT_SYSTEM {
        lock(&POOL).stir(bytes);
    }
}

pub(crate) fn bits() -> u128 {
    let half = || from_system().unwrap_or_else(|| lock(&POOL).draw());
    u128::from(half()) << u64::BITS | u128::from(half())
}

#[cfg(not(all(target_family = "wasm", target_os = "unknown")))]
fn from_system() -> Option<u64> {
    getrandom::u64().ok()
}

#[cfg(all(target_family = "wasm", target_os = "unknown"))]
fn from_system() -> Option<u64> {
    None
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    #[test]
    fn pools_that_start_alike_repeat_nothing_once_they_are_stirred_differently() {
        const DRAWS: usize = 1000;
        let stirrings: [&[u8]; 3] = [b"", b"\x01", b"a file"];
        let mut drawn = HashSet::new();
        for bytes in stirrings {
            let mut pool = Pool(DefaultHasher::new());
            pool.stir(bytes);
            drawn.extend((0..DRAWS).map(|_| pool.draw()));
        }
        assert_eq!(drawn.len(), stirrings.len() * DRAWS);
    }
}
