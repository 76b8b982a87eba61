//! Calls every getter of a merged module, and compares what it gives with by-name access.

#[macro_use]
mod calls;
mod compare;

pub use calls::{GetterCall, ViewCalls};
pub use compare::Comparison;

include!(concat!(env!("OUT_DIR"), "/works.rs"));

/// The calls for the module that merges the schemas in `schemas/`.
pub mod works_calls {
    use crate::calls::ViewCalls;
    use crate::works::*;

    include!(concat!(env!("OUT_DIR"), "/works_calls.rs"));
}

/// The calls for the bundled module `any`.
pub mod any_calls {
    use ifc_schema_generated::any::*;

    use crate::calls::ViewCalls;

    include!(concat!(env!("OUT_DIR"), "/any_calls.rs"));
}
