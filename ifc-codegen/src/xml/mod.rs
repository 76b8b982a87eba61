//! A schema in XML (ISO 10303-28).
//!
//! A [`Configuration`] and the IR give a [`Mapping`], which says how each attribute is written. The XSD
//! and the runtime's tables are both made from that, and decide nothing themselves.

mod configuration;
mod forms;
mod mapping;
mod tag;
mod value;

pub use configuration::{Configuration, Layout, check_namespace};
pub use forms::Form;
pub use mapping::Mapping;
