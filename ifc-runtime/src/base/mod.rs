//! What every floor speaks in: values, errors, findings and headers, and a few helpers.

pub mod error;
pub mod finding;
pub mod guid;
pub mod header;
pub mod parallel;
pub mod progress;
pub mod random;
pub mod suggest;
pub mod value;
pub mod words;
pub mod work;
