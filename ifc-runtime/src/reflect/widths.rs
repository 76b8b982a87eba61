//! The bits that the runtime has for the numbers in a schema's tables.

/// For an entity's index in its schema, and likewise for a named type's.
pub const ENTITY_BITS: u32 = u16::BITS;
/// For an attribute's position in its clause. With an entity's index and a flag, that fills a `u32`.
pub const ATTRIBUTE_BITS: u32 = u32::BITS - ENTITY_BITS - 1;

/// The most entities in a schema, and likewise named types. The last index means none.
pub const MOST_DECLARATIONS: usize = (1 << ENTITY_BITS) - 1;
/// The most attributes in one clause of an entity.
pub const MOST_ATTRIBUTES: usize = 1 << ATTRIBUTE_BITS;
