//! Reads facts from the IFC specification's pages, and compares them with compiled generated code.
//!
//! Pages and reflection tables are both reduced to [`fact::Fact`]s, so the comparison sees neither
//! markup nor the generator's IR.

pub mod accessors;
pub mod compare;
pub mod fact;
pub mod page;
pub mod saved;
pub mod structure;

/// The modules of a program that prints a generated crate's tables as facts, by file name.
pub const PROBE_MODULES: [(&str, &str); 2] =
    [("fact.rs", include_str!("fact.rs")), ("tables.rs", include_str!("../probe/tables.rs"))];
