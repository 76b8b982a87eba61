//! Runs the Rust examples of the manual as doctests. The other tests are in `suite/`.

#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
struct Readme;

#[cfg(doctest)]
#[doc = include_str!("../../docs/guide.md")]
struct Guide;

#[cfg(doctest)]
#[doc = include_str!("../../docs/ifcxml.md")]
mod ifcxml {}

#[cfg(doctest)]
#[doc = include_str!("../../docs/concepts.md")]
mod concepts {}
