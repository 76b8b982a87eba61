#![doc = include_str!("../README.md")]

// Attributes are read by name, so one body serves every release, and no generated crate is needed.
mod access;

// Reading.
mod classifications;
#[cfg(feature = "concepts")]
pub mod concepts;
mod kinds;
mod materials;
mod placement;
mod properties;
pub mod psets;
mod structure;
mod systems;
mod units;

// Writing.
mod dependents;
mod edit;
mod extract;
mod merge;
mod removal;
mod usage;

mod instance_ext;
mod model_ext;

pub use classifications::Classification;
pub use edit::{LengthUnit, NewProject};
pub use instance_ext::InstanceExt;
pub use materials::Layer;
pub use merge::{Merged, Renamed};
pub use model_ext::ModelExt;
pub use placement::{Placement, Placements};
pub use properties::{Key, Property, PropertyKey, PropertyValue, ValueFor};
pub use removal::{Detached, Rehomed, RemovalPlan};
pub use structure::SpatialNode;
pub use units::{Unit, Units};

/// The toolkit's methods, for `use ifc_toolkit::prelude::*`. No name here clashes with a generated module's.
pub mod prelude {
    pub use crate::{InstanceExt, Key, LengthUnit, ModelExt, PropertyValue};
}
