//! `cargo xtask`: the workspace's maintenance commands.
//!
//! `regen` and `diff` need no feature. Any other command, and what only it uses, goes behind `full`.

mod cargo;
mod commands;
mod console;
mod diff;
mod launcher;
mod manifest;
mod psets;
mod regen;
mod schema;
mod workspace;

#[cfg(feature = "full")]
mod archive;
#[cfg(feature = "full")]
mod bench;
#[cfg(feature = "full")]
mod conformance;
#[cfg(feature = "full")]
mod doc;
#[cfg(feature = "full")]
mod programs;
#[cfg(feature = "full")]
mod scratch;
#[cfg(feature = "full")]
mod spec_check;

use commands::Outcome;
pub use commands::run;
pub use launcher::launch;
