//! What a reference goes through.

use crate::reflect::widths::{ATTRIBUTE_BITS, ENTITY_BITS};
use crate::reflect::{Entity, Inverse, Slot};
use crate::store::Records;

/// What a link goes through: an attribute, or an inverse that the attribute feeds.
///
/// From the top, its bits are a flag for an inverse, the index of the declaring entity, and the
/// position in that entity's clause. A target's links through inverses therefore sort last.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Role(u32);

const INVERSE: u32 = 1 << (ENTITY_BITS + ATTRIBUTE_BITS);
const ATTRIBUTE_MASK: u32 = (1 << ATTRIBUTE_BITS) - 1;

impl Role {
    pub const FIRST: Self = Self(0);
    /// An argument of an unknown entity, or one too many. It is the last that is no inverse.
    pub const NO_SLOT: Self = Self(INVERSE - 1);

    #[inline]
    pub fn attribute(owner: &Entity, index: u16) -> Self {
        Self(u32::from(owner.index) << ATTRIBUTE_BITS | u32::from(index))
    }

    #[inline]
    pub fn inverse(inverse: &Inverse) -> Self {
        Self(Self::attribute(inverse.declared_by(), inverse.index).0 | INVERSE)
    }

    /// The index of the declaring entity, and the position in its clause.
    pub fn parts(self) -> (usize, u16) {
        let entity = (self.0 & !INVERSE) >> ATTRIBUTE_BITS;
        (entity as usize, (self.0 & ATTRIBUTE_MASK) as u16)
    }
}

/// Calls `visit` with each role that a reference from `slot` to `target` plays.
#[inline]
pub(in crate::store) fn each_role(
    records: &Records,
    slot: Option<&Slot>,
    target: u32,
    mut visit: impl FnMut(Role, Option<&'static Inverse>),
) {
    let Some(slot) = slot else { return visit(Role::NO_SLOT, None) };
    visit(Role::attribute(slot.owner, slot.index), None);
    for inverse in &slot.feeds {
        if records.shape_at(target).is_a(inverse.declared_by()) {
            visit(Role::inverse(inverse), Some(inverse));
        }
    }
}
