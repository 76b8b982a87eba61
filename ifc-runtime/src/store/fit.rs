//! Checks a value against a type.

use super::{Stored, Tag};
use crate::reflect::{Definition, Slot, Type};
use crate::{Error, Location, Logical};

/// How closely a value must fit.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Strictness {
    /// A getter can give it. An integer will do for a REAL.
    Readable,
    /// It is no finding. It may be in another file.
    Faultless,
    /// It is both, and no warning either: in a SELECT it names one of the types that are listed.
    Plain,
}

/// Where an attribute got the type that its value is checked against.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Declared {
    First,
    /// In a subtype. A value is written as its attribute was first declared, so here it may name
    /// its own type, or be a whole REAL for an INTEGER.
    Narrowed,
}

/// The part of a value that does not fit, and the type that was due there.
#[derive(Clone, Copy)]
pub(crate) struct Misfit<'m> {
    pub value: Stored<'m>,
    pub due: Type,
}

impl Misfit<'_> {
    pub fn at(self, at: Location) -> Error {
        match self.value.arena().number(self.value.cell) {
            Some(number) => Error::Dangling { at, number, is_external: self.value.is_external() },
            None => Error::WrongType { at, expected: self.due, found: self.value.brief() },
        }
    }
}

impl<'m> Stored<'m> {
    /// Checks a value that is set against every type of its slot.
    #[inline]
    pub(crate) fn fits_slot(self, slot: &Slot, strictness: Strictness) -> Result<(), Misfit<'m>> {
        if !self.plainly_fits(slot.declared) {
            self.fits_as(slot.declared, Declared::First, strictness)?;
        }
        slot.narrowed.iter().try_for_each(|&ty| self.fits_as(ty, Declared::Narrowed, strictness))
    }

    /// Whether it is just the scalar that is due, or a flat list of such, as most values are.
    /// Anything else is left to [`fits_as`](Self::fits_as).
    #[inline]
    fn plainly_fits(self, ty: Type) -> bool {
        match ty.underlying() {
            Type::Aggregate(aggregate) if self.cell.has_tag(Tag::List) => {
                let element = aggregate.element().underlying();
                self.members().all(|member| member.is_plain_scalar(element))
            }
            underlying => self.is_plain_scalar(underlying),
        }
    }

    #[inline]
    fn is_plain_scalar(self, underlying: Type) -> bool {
        match underlying {
            Type::Entity(entity) => {
                self.target().is_some_and(|it| self.space.store.shape_at(it).is_a(entity))
            }
            Type::Real => self.tag() == Tag::Real,
            Type::Integer => self.cell.has_tag(Tag::Integer),
            Type::String(_) => self.cell.has_tag(Tag::Text),
            Type::Boolean => matches!(self.text(Tag::Item), Some("T" | "F")),
            _ => false,
        }
    }

    /// Checks that the value can be read as a type. Bounds are not checked.
    pub(crate) fn fits(self, ty: Type, declared: Declared) -> Result<(), Misfit<'m>> {
        self.fits_as(ty, declared, Strictness::Readable)
    }

    fn fits_as(self, ty: Type, declared: Declared, strictness: Strictness) -> Result<(), Misfit<'m>> {
        let misfit = Misfit { value: self, due: ty };
        let narrowed = declared == Declared::Narrowed;
        let tag = self.tag();
        let underlying = ty.underlying();
        if narrowed && tag == Tag::Typed && ty.select().is_none() {
            let (own, value) = self.typed().ok_or(misfit)?;
            let is_related = match ty {
                Type::Named(due) => own.lineage().any(|it| it == due) || due.lineage().any(|it| it == own),
                _ => true,
            };
            return if is_related { value.fits_as(ty, declared, strictness) } else { Err(misfit) };
        }
        let fits = match underlying {
            Type::Integer if narrowed => self.whole_number().is_some(),
            Type::Integer => matches!(tag, Tag::Integer | Tag::WideInteger),
            Type::Real if strictness != Strictness::Readable && !narrowed => tag == Tag::Real,
            Type::Real | Type::Number => matches!(tag, Tag::Real | Tag::Integer | Tag::WideInteger),
            Type::Boolean => self.logical().and_then(Logical::known).is_some(),
            Type::Logical => self.logical().is_some(),
            Type::String(_) => tag == Tag::Text,
            Type::Binary(_) => tag == Tag::Binary,
            Type::Entity(entity) => self.instance().is_some_and(|it| it.shape().is_a(entity)),
            Type::Aggregate(aggregate) if tag == Tag::List => {
                let element = aggregate.element();
                let may_be_unset = aggregate.is_optional();
                let is_fine =
                    |it: &Stored| it.plainly_fits(element) || may_be_unset && it.tag() == Tag::Unset;
                return self
                    .members()
                    .filter(|it| !is_fine(it))
                    .try_for_each(|it| it.fits_as(element, declared, strictness));
            }
            Type::Aggregate(_) => false,
            Type::Named(named) => match (named.definition(), self.typed(), self.instance()) {
                (Definition::Enumeration(items), ..) => self.position_among(items).is_some(),
                (Definition::Select(select), Some((own, value)), _) if select.position_of(own).is_some() => {
                    if strictness == Strictness::Plain && !narrowed && !select.lists(own) {
                        return Err(misfit);
                    }
                    return value.fits_as(Type::Named(own), Declared::First, strictness);
                }
                (Definition::Select(select), _, Some(instance)) => {
                    let shape = instance.shape();
                    select.entities().iter().any(|entity| shape.is_a(entity))
                }
                _ => false,
            },
            Type::Generic => match (tag, self.typed()) {
                (_, Some((own, value))) => {
                    return value.fits_as(Type::Named(own), Declared::First, strictness);
                }
                (Tag::List, _) => {
                    return self.members().try_for_each(|it| it.fits_as(ty, Declared::First, strictness));
                }
                _ => !matches!(
                    tag,
                    Tag::Derived | Tag::Number | Tag::WideNumber | Tag::Malformed | Tag::UnknownTyped
                ),
            },
        };
        if fits || strictness == Strictness::Faultless && self.is_external() { Ok(()) } else { Err(misfit) }
    }
}
