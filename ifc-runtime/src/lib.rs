#![doc = include_str!("../README.md")]

// The floors, from the bottom. Each uses only those before it, which `tests/floors.rs` holds.

// 1. Reflection and values.
mod base;
pub mod reflect;
pub use base::error::{Error, Location, Result};
pub use base::finding::{Finding, FindingKind};
pub use base::guid::new_guid;
pub use base::header::Header;
pub use base::value::{Binary, InstanceId, Logical, Value};
pub use base::{guid, progress};

// 2. The store, with its index and edits.
mod store;
pub use store::{Copier, Instance, Instances, Mended, Removal, Store};

// 3. The rule evaluator.
mod rules;

// 4. Validation.
mod validate;
pub use validate::Report;

// 5. File formats.
mod formats;
pub use formats::{Open, ReadOptions};

// 6. The typed layer.
mod typed;
pub use typed::{
    Builder, Choice, Complex, EntityType, Fits, Id, Is, List, ListIter, Model, SchemaType, ValueInModel, View,
};

#[doc(hidden)]
#[path = "contract/mod.rs"]
pub mod __private;

#[doc(hidden)]
#[path = "toolkit.rs"]
pub mod __toolkit;

/// For this workspace's tests. It may change in any release.
#[cfg(feature = "testing")]
#[doc(hidden)]
pub mod __testing {
    pub use crate::base::parallel::with_cores;
    pub use crate::base::work::with_visits;
    pub use crate::formats::sizes::with_windows_of;
}
