//! The modules generated from `schemas/`, for this package's tests.

include!(concat!(env!("OUT_DIR"), "/modules.rs"));

/// The tables of each module, with the files that it was generated from.
pub static FIXTURES: &[(&ifc_runtime::reflect::Schema, &[&str])] =
    include!(concat!(env!("OUT_DIR"), "/fixtures.rs"));

/// The tables of `xml/works.exp` in each layout, with the configuration's file.
pub static XML_FIXTURES: &[(&ifc_runtime::reflect::Schema, Option<&str>)] =
    include!(concat!(env!("OUT_DIR"), "/xml_fixtures.rs"));

/// What the generator warned of, a line each.
pub const WARNINGS: &str = include_str!(concat!(env!("OUT_DIR"), "/warnings.txt"));

#[cfg(doctest)]
#[doc = include_str!("../../../docs/mapping.md")]
struct MappingPage;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/validation.md")]
struct ValidationPage;
