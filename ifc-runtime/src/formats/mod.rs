//! Files: what all formats share, and each format in a folder of its own.
//!
//! Reading goes from [`options`] through [`input`], which unpacks, [recognises](recognise) and
//! decodes, to a format. That hands its records to the store's `Loader`. Saving goes from [`save`]
//! to a format, which takes its records from the store's `Walk`, and through [`archive`] and
//! [`atomic`] to the disk.

mod archive;
mod atomic;
mod encoding;
mod input;
mod options;
mod part21;
mod recognise;
mod save;
pub(crate) mod sizes;
mod source;
#[cfg(feature = "xml")]
mod xml;

pub use options::{Open, ReadOptions};
pub(crate) use part21::value_text;
