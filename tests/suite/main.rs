//! The generated crate and its runtime, used as a downstream crate uses them.

mod by_name;
mod editing;
mod examples;
mod files;
mod habits;
mod misuse;
mod released;
mod serialize;
mod support;
mod toolkit;
