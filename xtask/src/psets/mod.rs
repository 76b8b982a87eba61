//! The standard property and quantity sets: from a release's templates to the toolkit's tables and keys.

mod changes;
mod declarations;
mod keys;
mod table;
mod templates;

pub use changes::changes;
pub use declarations::Declarations;
pub use keys::{Edition, files};
pub use table::Table;
#[cfg(feature = "full")]
pub use table::{Member, Set, UNKNOWN};
pub use templates::read;
#[cfg(feature = "full")]
pub use templates::{driven_by, quantity_measure};

/// Where the generated files lie, from the root.
pub const FOLDER: &str = "ifc-toolkit/src/psets/generated";

/// The ending of a table's file, after the name of its release.
pub const SUFFIX: &str = ".psets";
