//! From a caller's [`Value`] to checked cells.

use super::cell::GREATEST_EXACT_INTEGER;
use super::{Cell, Declared, NESTING_LIMIT, Store, Tag};
use crate::reflect::{Aggregate, Slot, Type, is_keyword};
use crate::{Binary, Error, Location, Logical, Result, Value};

/// More than the digits of any wide number.
const ROOM_FOR_A_SCALAR: usize = 32;

fn element(ty: Type) -> Type {
    ty.aggregate().map_or(Type::Generic, Aggregate::element)
}

impl Store {
    /// Stores a slot's value. Sizes are not checked: a transaction does that at its end.
    pub(super) fn encode_for(&mut self, slot: &Slot, value: &Value, at: Location) -> Result<Cell> {
        match value {
            Value::Unset | Value::Derived if slot.derived.is_some() => Ok(Cell::DERIVED),
            _ if slot.derived.is_some() => Err(Error::ReadOnly { at }),
            Value::Unset if slot.optional => Ok(Cell::UNSET),
            Value::Unset => Err(Error::Unset { at }),
            _ => self.encode_checked(value, slot, |ty| ty, at),
        }
    }

    /// Stores a value for a member of a slot's aggregate.
    pub(super) fn encode_member(&mut self, slot: &Slot, value: &Value, at: Location) -> Result<Cell> {
        self.encode_checked(value, slot, element, at)
    }

    fn encode_checked(
        &mut self,
        value: &Value,
        slot: &Slot,
        part: fn(Type) -> Type,
        at: Location,
    ) -> Result<Cell> {
        let cell = self.encode(value, part(slot.declared), part(slot.ty()), at, 0)?;
        let stored = self.space().value(cell);
        for (position, ty) in slot.types().map(part).enumerate() {
            let declared = if position == 0 { Declared::First } else { Declared::Narrowed };
            stored.fits(ty, declared).map_err(|misfit| misfit.at(at))?;
            stored.try_each_aggregate(ty, &|list, aggregate| list.check_repeats(aggregate, at))?;
        }
        Ok(cell)
    }

    /// Stores a value in the form that `declared` asks for. Where a subtype has `narrowed` a SELECT
    /// to one of its types, a plain value is given that type's name.
    pub(super) fn encode(
        &mut self,
        value: &Value,
        declared: Type,
        narrowed: Type,
        at: Location,
        depth: usize,
    ) -> Result<Cell> {
        let misfit = |found: String| Error::WrongType { at, expected: narrowed, found };
        let size = match value {
            Value::Text(text) | Value::Binary(text) | Value::Item(text) | Value::Malformed(text) => {
                text.len()
            }
            // A member with a type's name takes two cells.
            Value::List(members) => members.len() * 2,
            _ => ROOM_FOR_A_SCALAR,
        };
        if depth > NESTING_LIMIT {
            return Err(Error::TooLarge {
                message: format!("{at}: values nest more than {NESTING_LIMIT} deep"),
            });
        }
        if !self.records.arena.has_room(size) {
            return Err(Error::TooLarge {
                message: "a model holds at most 2^32 values and 4 GiB of text".into(),
            });
        }
        if let (Some(select), None) = (declared.select(), narrowed.select())
            && !matches!(value, Value::Typed(..) | Value::Ref(_) | Value::Unset)
            && let Some(named) = match narrowed {
                Type::Named(named) => Some(named),
                _ => select.types().iter().copied().find(|&it| same_kind(Type::Named(it), narrowed)),
            }
        {
            let inner = self.encode(value, Type::Named(named), narrowed, at, depth + 1)?;
            return Ok(self.records.arena.push_typed(named.index, inner));
        }
        let arena = &mut self.records.arena;
        Ok(match value {
            Value::Unset => Cell::UNSET,
            Value::Derived => Cell::DERIVED,
            &Value::Integer(integer) => {
                let as_real = matches!(declared.underlying(), Type::Real | Type::Number)
                    && integer.unsigned_abs() <= GREATEST_EXACT_INTEGER;
                Cell::real(integer as f64).filter(|_| as_real).unwrap_or_else(|| arena.push_integer(integer))
            }
            &Value::Real(real) => Cell::real(real).ok_or_else(|| misfit(real.to_string()))?,
            &Value::Boolean(truth) => arena.push_text(Tag::Item, Logical::from(truth).item()),
            Value::Logical(truth) => arena.push_text(Tag::Item, truth.item()),
            Value::Text(text) => arena.push_text(Tag::Text, text),
            Value::Binary(digits) if Binary::from_digits(digits).is_some() => {
                arena.push_upper_case(Tag::Binary, digits)
            }
            Value::Item(item) if is_keyword(item) => arena.push_upper_case(Tag::Item, item),
            Value::Binary(text) | Value::Item(text) | Value::Malformed(text) => {
                arena.push_text(Tag::Malformed, text)
            }
            &Value::Dangling(number) => arena.push_number(number),
            &Value::Ref(id) => Cell::reference(self.index_of(id)?),
            Value::Constructed(entity, _) => return Err(misfit(format!("a computed {entity}"))),
            Value::List(members) => {
                let declared = element(declared);
                let narrowed = element(narrowed);
                let cells =
                    members.iter().map(|member| self.encode(member, declared, narrowed, at, depth + 1));
                let cells = cells.collect::<Result<Vec<_>>>()?;
                self.records.arena.push_list(Tag::List, &cells)
            }
            Value::Typed(name, inner) => {
                let named = self
                    .schema()
                    .named_type(name)
                    .ok_or_else(|| misfit(format!("the unknown type {name:?}")))?;
                let inner = self.encode(inner, Type::Named(named), Type::Named(named), at, depth + 1)?;
                self.records.arena.push_typed(named.index, inner)
            }
        })
    }
}

fn same_kind(one: Type, other: Type) -> bool {
    std::mem::discriminant(&one.underlying()) == std::mem::discriminant(&other.underlying())
}
