//! A schema in XML (ISO 10303-28).
//!
//! A [`Configuration`] and the IR give a [`Mapping`], which says how each attribute is written. The XSD
//! and the runtime's tables are both made from that, and decide nothing themselves.

mod configuration;
mod forms;
mod mapping;
mod members;
mod settings;
mod tag;
mod value;
mod xsd;

pub use configuration::{Configuration, Layout, check_namespace};
pub use forms::Form;
pub use mapping::Mapping;
pub use settings::Settings;
pub use xsd::{COMMON_FILE, Xsd};

/// The message for a configuration that has these errors.
fn unusable(errors: &crate::Diagnostics) -> String {
    format!("the configuration cannot be used\n\n{}", errors.to_string().trim_end())
}
