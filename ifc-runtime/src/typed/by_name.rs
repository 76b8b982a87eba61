//! Reading an attribute of any kind by its name.

use crate::base::words::counted;
use crate::reflect::{Member, NamedType, Type};
use crate::store::{Stored, Tag};
use crate::{Error, Instance, Result, Value};

/// Whether a value of the type can be or contain an instance. `seen` ends the search in a type that contains itself.
fn holds_instances(ty: Type, seen: &mut Vec<&'static NamedType>) -> bool {
    if let Type::Named(named) = ty {
        if seen.contains(&named) {
            return false;
        }
        seen.push(named);
    }
    match ty.underlying() {
        Type::Entity(_) | Type::Generic => true,
        Type::Aggregate(aggregate) => holds_instances(aggregate.element(), seen),
        _ => ty.select().is_some_and(|select| {
            !select.entities().is_empty()
                || select.types().iter().any(|&member| holds_instances(Type::Named(member), seen))
        }),
    }
}

fn gather_instances<'m>(value: Stored<'m>, found: &mut Vec<Instance<'m>>) {
    found.extend(value.instance());
    for member in value.members() {
        gather_instances(member, found);
    }
}

impl<'m> Instance<'m> {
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

    /// The instance that a reference or an inverse leads to, by the attribute's name. It is `None` if that is
    /// unset or empty, or is a SELECT that holds another kind of value. Several instances are an error.
    pub fn follow(self, name: &str) -> Result<Option<Instance<'m>>> {
        let mut targets = self.follow_all(name)?;
        if targets.len() > 1 {
            let reason =
                format!("it leads to {}, which `follow_all` gives", counted(targets.len(), "instance"));
            return Err(Error::CannotFollow { at: self.location(self.member_named(name)?.name()), reason });
        }
        Ok(targets.next())
    }

    /// The instances that an attribute of any kind leads to, in order, with those in nested lists.
    ///
    /// It fails as a getter does on a faulty value, and also if the attribute's type holds no instances.
    pub fn follow_all(
        self,
        name: &str,
    ) -> Result<impl ExactSizeIterator<Item = Instance<'m>> + DoubleEndedIterator + use<'m>> {
        let member = self.member_named(name)?;
        let at = self.location(member.name());
        if !holds_instances(member.ty(), &mut Vec::new()) {
            let reason = format!("its type, {}, holds no instances", member.ty());
            return Err(Error::CannotFollow { at, reason });
        }
        let mut targets = Vec::new();
        match member {
            Member::Explicit(owner, index) => match self.checked(owner, index)? {
                Some(value) => gather_instances(value, &mut targets),
                None if self.shape().slots[self.slot_of(owner, index)?].optional => {}
                None => return Err(Error::Unset { at }),
            },
            Member::Derived(..) => {
                let (value, _) = self.derived_value(member)?;
                if value.tag() == Tag::Unset {
                    return Err(Error::Indeterminate { at });
                }
                gather_instances(value, &mut targets);
            }
            Member::Inverse(..) => targets.extend(self.inverse(name)?),
        }
        Ok(targets.into_iter())
    }

    pub(super) fn attribute_derived(self, first: Member) -> Result<Value> {
        let (value, ty) = self.derived_value(first)?;
        Ok(value.to_value(ty))
    }

    /// A derived attribute's value, and the type that it has here.
    fn derived_value(self, first: Member) -> Result<(Stored<'m>, Type)> {
        let derived = self.shape().derived_as(first).ok_or_else(|| self.wrong_entity(first.entity()))?;
        Ok((crate::rules::derive(self, derived)?, derived.ty()))
    }
}
