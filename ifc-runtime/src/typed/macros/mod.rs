//! The trait impls that are the same for every generated type, kept out of the generated files.
//!
//! Every function is `#[inline]` or generic, so a generated crate compiles no machine code for the
//! thousands that a program never calls. Its build time follows the number of function bodies, so
//! what can be a provided method or a blanket impl is one.

mod any_model;
mod entities;
mod named_types;
mod store_edits;
mod xml;
