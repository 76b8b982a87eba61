//! What a merged module may name. Where a name is a release's too, it has the same job.
//!
//! Such a module's tables are literals that list editions oldest first. The position in a getter or a
//! setter is that of its attribute in the merged entity's table.

pub use std::sync::OnceLock;

// What is the same in every module.
pub use super::{
    AnyBinary, Edit, Is, NamedType, entity, enumeration, fit, kinds, list, logical, maybe, scalar, select,
    setters, text,
};
// Tables.
pub use crate::typed::merged::entity::Source::{Derived, Explicit, Inverse, Only};
pub use crate::typed::merged::entity::{MergedAttribute, MergedEntity};
// Getters.
pub use crate::typed::merged::read::{
    inverse, mandatory, mandatory_value, optional, optional_inverse, optional_value, single_inverse,
};
pub use crate::typed::merged::select::{MemberType, MergedSelect, choice, enumeration_table};
// Setters.
pub use crate::typed::merged::write::{add, remove, set, set_value, unset};
pub use crate::typed::merged::{Merged, Release, ReleaseSet, Releases};
