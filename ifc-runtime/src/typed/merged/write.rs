//! What a merged module's setters call. The release checks each value, and a refusal that is its own names it.

use super::Releases;
use super::entity::MergedEntity;
use super::refusal::{has_only_finite_reals, is_due_to_release};
use crate::reflect::{Aggregate, Member, NamedType, Schema, Type};
use crate::typed::write::Editing;
use crate::{Error, Result, Store, Value};

/// What a setter does with its value.
#[derive(Clone, Copy)]
enum Action {
    Set,
    /// Sets a value that is already in the release's own terms.
    SetAsGiven,
    Add,
    Remove,
}

/// Puts values of the merged module into one release's terms.
struct Translator {
    releases: &'static Releases,
    schema: &'static Schema,
}

fn element(ty: Type) -> Type {
    ty.aggregate().map_or(Type::Generic, Aggregate::element)
}

impl Translator {
    fn own_type(&self, name: &str) -> Option<&'static NamedType> {
        let Some(respelt) = self.releases.respelt_types.iter().find(|it| it.name == name) else {
            return self.schema.named_type(name);
        };
        let is_own = |ty: &&NamedType| self.schema.types().get(usize::from(ty.index)) == Some(ty);
        respelt.editions.iter().copied().find(is_own)
    }

    /// Names types as the release does, and makes an INTEGER of a whole number where one is due.
    fn translate(&self, value: Value, due: Type) -> Result<Value> {
        let is_whole = |real: f64| real.fract() == 0.0 && real.abs() < i64::MAX as f64;
        Ok(match value {
            Value::Real(real) if due.underlying() == Type::Integer && is_whole(real) => (real as i64).into(),
            Value::List(members) => {
                let members = members.into_iter().map(|member| self.translate(member, element(due)));
                Value::List(members.collect::<Result<_>>()?)
            }
            Value::Typed(name, inner) => {
                let Some(own) = self.own_type(&name) else {
                    return Err(Error::unknown_name(&name, self.schema.name(), []));
                };
                Value::typed(own.name(), self.translate(*inner, Type::Named(own))?)
            }
            other => other,
        })
    }
}

/// An instance and one of its merged attributes.
struct Target<'s> {
    store: &'s mut Store,
    index: u32,
    entity: &'static MergedEntity,
    position: u16,
}

impl<'s> Target<'s> {
    fn new(edit: &'s mut impl Editing, entity: &'static MergedEntity, position: u16) -> Self {
        let (store, index) = edit.edited();
        Self { store, index, entity, position }
    }

    fn member(&self) -> Option<Member> {
        self.entity.attribute(self.position).member_of(self.store.at(self.index))
    }

    fn change(mut self, action: Action, value: Value) -> Result<()> {
        let instance = self.store.at(self.index);
        let Some(member) = self.member() else {
            return Err(self.entity.attribute(self.position).lacking_in(instance));
        };
        let at = instance.location(member.name());
        let could_fit_elsewhere = has_only_finite_reals(&value);
        let outcome = match member {
            Member::Explicit(owner, index) => {
                let slot = instance.slot_of(owner, index)?;
                self.change_slot(slot, action, value)
            }
            Member::Derived(..) | Member::Inverse(..) => Err(Error::ReadOnly { at }),
        };
        outcome.map_err(|error| {
            let attribute = self.entity.attribute(self.position);
            if !could_fit_elsewhere || !is_due_to_release(&error, attribute, member, self.entity.releases) {
                return error;
            }
            let at = error.location().unwrap_or(at);
            Error::NotInRelease { at, release: self.store.schema().name(), cause: Some(Box::new(error)) }
        })
    }

    fn change_slot(&mut self, slot: usize, action: Action, value: Value) -> Result<()> {
        let Self { store, index, entity, .. } = self;
        let translator = Translator { releases: entity.releases, schema: store.schema() };
        let ty = store.at(*index).shape().slots[slot].ty();
        match action {
            Action::Set => store.set_slot(*index, slot, &translator.translate(value, ty)?),
            Action::SetAsGiven => store.set_slot(*index, slot, &value),
            Action::Add => store.add_to_slot(*index, slot, translator.translate(value, element(ty))?),
            Action::Remove => {
                store.remove_from_slot(*index, slot, &translator.translate(value, element(ty))?)
            }
        }
    }
}

/// Sets an attribute.
pub fn set(
    edit: &mut impl Editing,
    entity: &'static MergedEntity,
    position: u16,
    value: Value,
) -> Result<()> {
    Target::new(edit, entity, position).change(Action::Set, value)
}

/// Sets an attribute whose getter gives a `Value`.
pub fn set_value(
    edit: &mut impl Editing,
    entity: &'static MergedEntity,
    position: u16,
    value: Value,
) -> Result<()> {
    Target::new(edit, entity, position).change(Action::SetAsGiven, value)
}

/// Unsets an attribute. One that the release lacks already reads as absent.
pub fn unset(edit: &mut impl Editing, entity: &'static MergedEntity, position: u16) -> Result<()> {
    let target = Target::new(edit, entity, position);
    if target.member().is_none() {
        return Ok(());
    }
    target.change(Action::SetAsGiven, Value::Unset)
}

/// Appends a member.
pub fn add(
    edit: &mut impl Editing,
    entity: &'static MergedEntity,
    position: u16,
    member: Value,
) -> Result<()> {
    Target::new(edit, entity, position).change(Action::Add, member)
}

/// Removes a member.
pub fn remove(
    edit: &mut impl Editing,
    entity: &'static MergedEntity,
    position: u16,
    member: Value,
) -> Result<()> {
    Target::new(edit, entity, position).change(Action::Remove, member)
}
