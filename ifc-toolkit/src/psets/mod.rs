//! The standard property and quantity sets: a module of [keys](crate::Key) for each, and each release's tables.
//!
//! `Pset_WallCommon` is the module [`wall_common`], and `Qto_WallBaseQuantities` is [`wall_base_quantities`].
//! A module has the keys of all releases. [`Standard`] says what one release has.

mod applicability;
mod check;
#[rustfmt::skip]
mod generated;
mod table;

pub(crate) use applicability::{Fit, applicable_sets, fit};
pub(crate) use check::{check, is_of_type};
pub use generated::*;
pub(crate) use table::same_letters;
pub use table::{Class, DrivenBy, Kind, MemberTemplate, SetTemplate, Standard};
