//! Static tables that describe a schema, for tools that serve any release.
//!
//! Generated code builds the tables through hidden constructors. Names are spelt as the schema
//! spells them, and are looked up whatever their case.

mod entity;
mod member;
mod schema;
mod shape;
mod types;
pub(crate) mod widths;
#[cfg(feature = "xml")]
#[doc(hidden)]
pub mod xml;

#[doc(hidden)]
pub use entity::EntityFacts;
pub use entity::{Constraint, Entity};
pub use member::{Attribute, Derived, Inverse, Slot};
#[doc(hidden)]
pub use member::{Member, MemberName, Redeclaration};
pub use schema::Schema;
pub(crate) use schema::{Declaration, Opaque, is_keyword, without_identifier};
pub(crate) use shape::{Shape, Signature};
pub use types::{Aggregate, AggregateKind, Bound, Definition, NamedType, Select, Type, Width};

/// Tables are compared by address and shown by name, since they refer to each other in cycles.
macro_rules! identified_by_address {
    ($($table:ty),*) => {$(
        impl PartialEq for $table {
            fn eq(&self, other: &Self) -> bool {
                std::ptr::eq(self, other)
            }
        }

        impl Eq for $table {}

        impl std::hash::Hash for $table {
            fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
                std::ptr::hash(self, state);
            }
        }

        impl std::fmt::Debug for $table {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(self.name())
            }
        }

        impl std::fmt::Display for $table {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(self.name())
            }
        }
    )*};
}

identified_by_address!(Schema, Entity, NamedType, Attribute, Derived, Inverse);
