#![doc = include_str!("../README.md")]

#[doc(hidden)]
pub mod descriptions;
#[doc(hidden)]
pub mod diff;
#[doc(hidden)]
pub mod editions;
#[doc(hidden)]
pub mod emit;
#[doc(hidden)]
pub mod explain;
#[doc(hidden)]
pub mod input;
#[doc(hidden)]
pub mod ir;
#[doc(hidden)]
pub mod lower;
#[doc(hidden)]
pub mod merge;
#[doc(hidden)]
pub mod module_name;
#[doc(hidden)]
pub mod output;
#[cfg(feature = "commands")]
#[doc(hidden)]
pub mod package;
#[doc(hidden)]
pub mod revision;
#[doc(hidden)]
pub mod snapshot;
#[doc(hidden)]
pub mod source;
#[doc(hidden)]
pub mod source_map;
#[doc(hidden)]
pub mod xml;

mod builder;
mod diagnostics;
mod suggest;

pub use builder::{Builder, Error, compile};
#[doc(hidden)]
pub use diagnostics::Diagnostics;
