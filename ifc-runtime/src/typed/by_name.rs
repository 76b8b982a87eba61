//! Reading an attribute of any kind by its name.

use crate::reflect::Member;
use crate::{Instance, Result, Value};

impl Instance<'_> {
    /// An attribute of any kind, by its name or as `Entity.Name`. An explicit one comes as stored,
    /// faults included; a derived one is computed; an inverse is a list of references.
    pub fn attribute(self, name: &str) -> Result<Value> {
        match self.member_named(name)? {
            Member::Explicit(owner, index) => {
                let position = self.slot_of(owner, index)?;
                match self.shape().slots[position].derived {
                    Some(derived) if self.store().schema().has_rules() => {
                        self.attribute_derived(derived.first())
                    }
                    _ => Ok(self.value_in(position)),
                }
            }
            first @ Member::Derived(..) => self.attribute_derived(first),
            Member::Inverse(..) => Ok(self.inverse(name)?.map(Instance::id).collect::<Vec<_>>().into()),
        }
    }

    fn attribute_derived(self, first: Member) -> Result<Value> {
        let derived = self.shape().derived_as(first).ok_or_else(|| self.wrong_entity(first.entity()))?;
        Ok(crate::rules::derive(self, derived)?.to_value(derived.ty()))
    }
}
