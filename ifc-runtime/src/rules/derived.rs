//! Derived attributes for getters: a result is stored like any other value, so that the same views
//! and lists read it.

use super::Evaluator;
use super::context::Cx;
use super::value::{Data, V};
use crate::reflect::{Aggregate, Derived, Type};
use crate::store::{Cell, Declared, DerivedValue, NESTING_LIMIT, Records, Stored, Tag};
use crate::{Error, Instance, Result};

pub(crate) fn derive<'m>(instance: Instance<'m>, derived: &'static Derived) -> Result<Stored<'m>> {
    let at = instance.location(derived.name());
    let value = match instance.kept(derived) {
        Some(known) => known,
        None => {
            let value = compute(instance, derived).map_err(|reason| Error::NotEvaluated { at, reason })?;
            value.as_scalar(instance.store()).unwrap_or_else(|| instance.keep(derived, value))
        }
    };
    if is_indeterminate(value, derived.ty()) {
        return Ok(value.unset());
    }
    value.fits(derived.ty(), Declared::Narrowed).map_err(|misfit| misfit.at(at))?;
    Ok(value)
}

/// The value, or why there is none.
fn compute(instance: Instance<'_>, derived: &'static Derived) -> Result<DerivedValue, String> {
    let store = instance.store();
    let rules = store.schema().rules().ok_or("the schema was compiled without its rules")?;
    Evaluator::with_enough(store, rules, |evaluator| {
        let mut records = Records::new(store.schema());
        let cell = evaluator.run(derived, |cx| {
            let value = cx.compute(cx.instance(instance), derived);
            cx.put(value, stored_as(derived), &mut records, 0)
        })?;
        Ok(DerivedValue { records, cell })
    })
}

/// A redeclaration that narrows a SELECT is stored as the SELECT, for the supertype's getter to read.
fn stored_as(derived: &Derived) -> Type {
    let first = derived.first().ty();
    let mut levels = std::iter::successors(Some(first), |ty| ty.aggregate().map(Aggregate::element));
    if levels.any(|ty| ty.select().is_some()) { first } else { derived.ty() }
}

/// Whether the value is `?`, or has that for a member where its type allows none.
fn is_indeterminate(value: Stored<'_>, ty: Type) -> bool {
    value.tag() == Tag::Unset
        || ty.aggregate().is_some_and(|aggregate| {
            let mut members = value.members().filter(|it| !aggregate.is_optional() || it.tag() != Tag::Unset);
            members.any(|member| is_indeterminate(member, aggregate.element()))
        })
}

/// A binary as a file has it: the number of bits that pad the first digit, and then the digits.
fn binary_digits(bits: &str) -> String {
    const DIGIT_BITS: usize = 4;
    let padding = bits.len().next_multiple_of(DIGIT_BITS) - bits.len();
    let value_of = |bits: &[u8]| bits.iter().fold(0, |value, &bit| 2 * value + usize::from(bit == b'1'));
    let values = bits.as_bytes().rchunks(DIGIT_BITS).rev().map(value_of);
    std::iter::once(padding).chain(values).map(|value| format!("{value:x}")).collect()
}

impl<'a> Cx<'a> {
    /// Stores a value as an attribute of this type would hold it.
    fn put(&self, value: V<'a>, ty: Type, out: &mut Records, depth: usize) -> Cell {
        if depth > NESTING_LIMIT {
            self.fail("its value nests too deep");
        }
        if !self.spend(1) || value.is_unset() {
            return Cell::UNSET;
        }
        if let (Some(select), None) = (ty.select(), self.shape_of(value)) {
            let fitting = || {
                // A logical and an item are stored alike, so the type has to tell them apart.
                let is_item = matches!(value.data, Data::Item(_));
                let is_enumeration = |member| matches!(Type::Named(member).underlying(), Type::Named(_));
                select.types().iter().copied().filter(|&it| is_enumeration(it) == is_item).find(|&member| {
                    let cell = self.put(value, Type::Named(member), out, depth + 1);
                    out.value(self.store, cell).fits(Type::Named(member), Declared::Narrowed).is_ok()
                })
            };
            if let Some(named) = value.ty.filter(|&own| select.position_of(own).is_some()).or_else(fitting) {
                let inner = self.put(value, Type::Named(named), out, depth + 1);
                return out.arena.push_typed(named.index, inner);
            }
        }
        match value.data {
            Data::Indeterminate => Cell::UNSET,
            Data::Integer(integer) if ty.underlying() != Type::Real => out.arena.push_integer(integer),
            Data::Integer(_) | Data::Real(_) => value.as_real().and_then(Cell::real).unwrap_or(Cell::UNSET),
            Data::Logical(truth) => out.arena.push_text(Tag::Item, truth.item()),
            Data::Text(text) | Data::Bits(text) if !self.afford(text.len() / size_of::<Cell>()) => {
                Cell::UNSET
            }
            Data::Text(text) => out.arena.push_text(Tag::Text, text),
            Data::Bits(bits) => out.arena.push_upper_case(Tag::Binary, &binary_digits(bits)),
            Data::Item(item) => out.arena.push_text(Tag::Item, item),
            Data::Instance(index) => Cell::reference(index),
            Data::Aggregate(members) => {
                let element = ty.aggregate().map_or(Type::Generic, Aggregate::element);
                let cells: Vec<_> =
                    self.each(members).map(|member| self.put(member, element, out, depth + 1)).collect();
                out.arena.push_list(Tag::List, &cells)
            }
            Data::Constructed(constructed) => {
                let id = out.shape_of_all(&constructed.shape.leaves);
                let slots = out.shape(id).slots.clone();
                let cells = slots.iter().map(|slot| match slot.derived {
                    Some(_) => Cell::DERIVED,
                    None => {
                        self.put(self.explicit(value, slot.owner, slot.index), slot.declared, out, depth + 1)
                    }
                });
                let cells: Vec<_> = cells.collect();
                out.push_computed(id, &cells)
            }
        }
    }
}
