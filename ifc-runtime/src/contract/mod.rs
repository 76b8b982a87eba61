//! The contract with generated code: all that it may name beyond the public API, and all that the two
//! assume of each other. It may change in any release, along with the generator, which is why a
//! generated crate pins the runtime's exact version.
//!
//! Generated code also calls the `#[doc(hidden)]` constructors of these types, and the methods of
//! [`Context`] and [`Term`].
//!
//! | Assumed | Held by |
//! | --- | --- |
//! | An entity's or a type's number is its position in the schema's list, and the lists are sorted by name | `check` |
//! | The numbers and the positions of attributes fit their [`widths`] | the generator's limits, which a test compares with these; `check` |
//! | A derived or inverse attribute carries its entity and its position in the clause | `check` |
//! | A SELECT lists its entities and its types by number. Its enum has the former and then the latter | `check`; the tests that read every variant |
//! | An ENUMERATION's enum has the items in the table's order | the tests that read every item |
//! | The lists of rules are sorted by number, and each has a formula for each entry of its table, in order | `check` |
//! | A getter's position is that of its attribute in the owner's clause | `spec-check`, and the tests that call every getter |
//! | An attribute that the XML layout does not list has the default form for its kind of type | the test that compares every entity's members with the XSD |
//! | A [`merged`] module's tables lead to the releases' by those same positions | `regen`, which makes them together; the tests that call every getter |

mod check;
pub mod merged;

pub use std::fmt::{Formatter, Result as Formatted};

pub use check::check;

// Tables.
pub use crate::reflect::{
    Aggregate, AggregateKind, Attribute, Bound, Constraint, Definition, Derived, Entity, EntityFacts,
    Inverse, NamedType, Redeclaration, Select, Type, Width,
};
// Rules.
pub use crate::rules::{Context, DeadName, EntityRules, Formula, GlobalRule, Rules, Term, TypeRules};
// Getters.
pub use crate::store::Stored;
pub use crate::typed::read::{
    Plain, Read, derived, derived_generic, generic, id, inverse, item_named, item_of, items, mandatory,
    optional, optional_inverse, parse_item, single_inverse, variant_name, variant_of, variant_value,
};
// Builders and setters.
pub use crate::typed::write::{
    AnyBinary, Edit, Setters, add, choice, fit, list, logical, maybe, remove, scalar, set, text, unset,
};
pub use crate::typed::{Draft, Is, wrong_schema};
// `Serialize`, whose impls the macros leave out unless this crate has the feature.
#[cfg(feature = "serde")]
pub use {
    crate::typed::serialize::{deserialize_item, serialize_variant},
    serde,
};
// The impls that are the same for every generated type.
pub use crate::{
    __any_model as any_model, __builder as builder, __entity as entity,
    __entity_without_setters as entity_without_setters, __enumeration as enumeration, __kinds as kinds,
    __select as select, __setters as setters, __xml as xml,
};

/// How large a schema's tables may be.
pub mod widths {
    pub use crate::reflect::widths::{MOST_ATTRIBUTES, MOST_DECLARATIONS};
}
