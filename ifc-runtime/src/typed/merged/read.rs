//! What a merged module's getters call. Each names an attribute by its position in the entity's table.

use super::entity::{MergedAttribute, MergedEntity};
use crate::reflect::{Inverse, Member};
use crate::store::{FromInstance, Stored, Tag};
use crate::typed::read::{Read, Viewing, computed, declared, misread};
use crate::{Error, Instance, Instances, Result, Value};

impl MergedAttribute {
    /// The error for an instance whose release does not give it this attribute.
    #[cold]
    pub(super) fn lacking_in(&self, instance: Instance<'_>) -> Error {
        let release = instance.store().schema().name();
        Error::NotInRelease { at: instance.location(self.name), release, cause: None }
    }

    fn required_of(&self, instance: Instance<'_>) -> Result<Member> {
        self.member_of(instance).ok_or_else(|| self.lacking_in(instance))
    }
}

/// The value of an explicit or a derived attribute, or `None` if an explicit one is unset.
#[inline]
fn stored<'m>(instance: Instance<'m>, member: Member) -> Result<Option<Stored<'m>>> {
    match member {
        Member::Explicit(owner, index) => instance.checked(owner, index),
        Member::Derived(owner, index) => match computed(&instance, owner, index)? {
            value if value.tag() == Tag::Unset => Err(misread(&instance, member, None)),
            value => Ok(Some(value)),
        },
        Member::Inverse(..) => unreachable!("what is an inverse in some release is read as a `Value`"),
    }
}

/// An attribute that every instance has a value for.
#[inline]
pub fn mandatory<'m, T: Read<'m>>(
    view: &impl Viewing<'m>,
    entity: &MergedEntity,
    position: u16,
) -> Result<T> {
    let instance = view.viewed();
    let attribute = entity.attribute(position);
    let Some(member) = attribute.member_of(instance) else { return Err(attribute.lacking_in(instance)) };
    let value = stored(instance, member)?;
    value.and_then(T::read).ok_or_else(|| misread(&instance, member, value))
}

/// An attribute that some release lacks, or lets be unset.
#[inline]
pub fn optional<'m, T: Read<'m>>(
    view: &impl Viewing<'m>,
    entity: &MergedEntity,
    position: u16,
) -> Result<Option<T>> {
    let instance = view.viewed();
    let Some(member) = entity.attribute(position).member_of(instance) else { return Ok(None) };
    let Some(value) = stored(instance, member)? else { return Ok(None) };
    T::read(value).map(Some).ok_or_else(|| misread(&instance, member, Some(value)))
}

/// An attribute of any kind, as by-name access gives it, but checked against its type.
fn value_of(instance: Instance<'_>, member: Member) -> Result<Option<Value>> {
    let ty = match member {
        Member::Explicit(owner, index) => instance.shape().slots[instance.slot_of(owner, index)?].ty(),
        Member::Derived(..) => member.ty(),
        Member::Inverse(owner, index) => {
            let members = instance.members_of::<Instance<'_>>(declared(owner, index));
            return Ok(Some(Value::List(members.map(|it| it.id().into()).collect())));
        }
    };
    Ok(stored(instance, member)?.map(|value| value.to_value(ty)))
}

/// As [`mandatory`], where no Rust type but `Value` holds the values of every release.
pub fn mandatory_value<'m>(view: &impl Viewing<'m>, entity: &MergedEntity, position: u16) -> Result<Value> {
    let instance = view.viewed();
    let member = entity.attribute(position).required_of(instance)?;
    value_of(instance, member)?.ok_or_else(|| misread(&instance, member, None))
}

/// Likewise for [`optional`].
pub fn optional_value<'m>(
    view: &impl Viewing<'m>,
    entity: &MergedEntity,
    position: u16,
) -> Result<Option<Value>> {
    let instance = view.viewed();
    entity.attribute(position).member_of(instance).map_or(Ok(None), |member| value_of(instance, member))
}

#[inline]
fn as_inverse(member: Member) -> &'static Inverse {
    let Member::Inverse(owner, index) = member else { unreachable!("it is an inverse in every release") };
    declared(owner, index)
}

/// An inverse that may have several members.
#[inline]
pub fn inverse<'m, V>(view: &impl Viewing<'m>, entity: &MergedEntity, position: u16) -> Instances<'m, V> {
    let instance = view.viewed();
    match entity.attribute(position).member_of(instance) {
        Some(member) => instance.members_of(as_inverse(member)),
        None => Instances::none(instance.store()),
    }
}

#[inline]
fn only_member<'m, V: FromInstance<'m>>(instance: Instance<'m>, inverse: &Inverse) -> Result<Option<V>> {
    instance.check_upper_bound(inverse)?;
    Ok(instance.members_of(inverse).next())
}

/// An inverse of at most one member.
pub fn optional_inverse<'m, V: FromInstance<'m>>(
    view: &impl Viewing<'m>,
    entity: &MergedEntity,
    position: u16,
) -> Result<Option<V>> {
    let instance = view.viewed();
    let Some(member) = entity.attribute(position).member_of(instance) else { return Ok(None) };
    only_member(instance, as_inverse(member))
}

/// An inverse of exactly one member.
pub fn single_inverse<'m, V: FromInstance<'m>>(
    view: &impl Viewing<'m>,
    entity: &MergedEntity,
    position: u16,
) -> Result<V> {
    let instance = view.viewed();
    let inverse = as_inverse(entity.attribute(position).required_of(instance)?);
    only_member(instance, inverse)?.ok_or_else(|| {
        let at = instance.location(inverse.name());
        Error::InverseBounds { at, referrers: Vec::new(), lower: 1, upper: Some(1) }
    })
}
