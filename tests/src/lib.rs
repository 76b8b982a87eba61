//! Runs the Rust examples of the manual as doctests. The other tests are in `suite/`.

#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
struct Readme;

#[cfg(doctest)]
#[doc = include_str!("../../docs/guide.md")]
struct Guide;

#[cfg(doctest)]
#[doc = include_str!("../../docs/recipes.md")]
struct Recipes;

#[cfg(doctest)]
#[doc = include_str!("../../docs/toolkit.md")]
struct Toolkit;

#[cfg(doctest)]
#[doc = include_str!("../../ifc-toolkit/README.md")]
struct ToolkitReadme;

#[cfg(doctest)]
#[doc = include_str!("../../docs/ifcxml.md")]
struct IfcXml;

#[cfg(doctest)]
#[doc = include_str!("../../docs/concepts.md")]
struct Concepts;
