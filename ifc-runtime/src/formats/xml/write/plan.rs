//! What each entity's element holds, worked out when the first instance needs it.

use std::sync::OnceLock;

use crate::reflect::xml::{MemberKind, Xml, XmlMember};
use crate::reflect::{Entity, Inverse, Member, Schema};

pub(super) struct Plans {
    pub xml: Xml,
    of_entities: Vec<OnceLock<Vec<XmlMember>>>,
}

impl Plans {
    pub fn new(schema: &'static Schema) -> Self {
        Self { xml: schema.xml(), of_entities: schema.entities().iter().map(|_| OnceLock::new()).collect() }
    }

    /// Its attributes, and the inverses that stand for a hidden one. Any other inverse would say
    /// only what its forward attribute says.
    pub fn of(&self, entity: &'static Entity) -> &[XmlMember] {
        self.of_entities[usize::from(entity.index)].get_or_init(|| {
            let mut members = self.xml.members(entity);
            members.retain(|member| match member.kind {
                MemberKind::Inverse(inverse) => self.is_forward_hidden(inverse),
                MemberKind::DroppedInverse(_) => false,
                MemberKind::Slot(_) | MemberKind::Hidden(_) | MemberKind::Derived(_) => true,
            });
            members
        })
    }

    fn is_forward_hidden(&self, inverse: &Inverse) -> bool {
        let source = inverse.source();
        self.xml.members(source).iter().any(|member| {
            let MemberKind::Hidden(slot) = member.kind else { return false };
            let slot = &source.slots()[slot];
            inverse.forward_member() == Member::Explicit(slot.owner, slot.index)
        })
    }
}
