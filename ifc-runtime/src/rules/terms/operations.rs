//! What can be done with a term.

use super::{Named, Operand, Term};
use crate::reflect::{Entity, Member, Type};
use crate::rules::aggregate::Assignment;
use crate::rules::compare::End;
use crate::rules::value::V;

/// Methods that forward the term and their operands to an operation of `Cx`.
macro_rules! forwarded {
    ($($method:ident($($operand:ident),*) => $operation:ident;)*) => {$(
        #[inline]
        pub fn $method(self $(, $operand: impl Operand<'a>)*) -> Self {
            self.with(self.cx.$operation(self.value $(, $operand.held())*))
        }
    )*};
}

#[expect(clippy::should_implement_trait, reason = "these are the names of EXPRESS's operators")]
impl<'a> Term<'_, 'a> {
    #[inline]
    fn with(self, value: V<'a>) -> Self {
        Self { value, ..self }
    }

    // Operators (ISO 10303-11, clause 12).
    forwarded! {
        negate() => negate;
        plus(right) => add;
        minus(right) => subtract;
        times(right) => multiply;
        divided_by(right) => divide;
        div(right) => div;
        modulo(right) => modulo;
        power(exponent) => power;
        not() => not;
        xor(right) => xor;
        equal(right) => equal;
        not_equal(right) => not_equal;
        less(right) => less;
        less_or_equal(right) => less_or_equal;
        greater(right) => greater;
        greater_or_equal(right) => greater_or_equal;
        same(right) => same;
        not_same(right) => not_same;
        is_in(aggregate) => is_in;
        like(pattern) => like;
        combine(right) => combine;
        at(index) => index;
        range(from, to) => range;
    }

    // Built-in functions (clause 15) and procedures (clause 16).
    forwarded! {
        abs() => abs;
        acos() => acos;
        asin() => asin;
        atan(below) => atan;
        blength() => length;
        cos() => cos;
        exists() => exists;
        exp() => exp;
        format(format) => format;
        hibound() => hibound;
        hiindex() => hiindex;
        length() => length;
        lobound() => lobound;
        log() => log;
        log2() => log2;
        log10() => log10;
        loindex() => loindex;
        nvl(substitute) => nvl;
        odd() => odd;
        rolesof() => rolesof;
        sin() => sin;
        sizeof() => sizeof;
        sqrt() => sqrt;
        tan() => tan;
        type_of() => type_of;
        usedin(role) => usedin;
        value() => value;
        value_in(value) => value_in;
        value_unique() => value_unique;
        insert(member, position) => insert;
        remove(position) => remove;
    }

    // What assignments need.
    forwarded! {
        share() => share;
        starting_at(first) => starting_at;
        with_range(from, to, part) => with_range;
    }

    /// The right operand is not evaluated where it cannot matter.
    pub fn and(self, right: &dyn Fn() -> Self) -> Self {
        self.with(self.cx.and(self.value, &|| right().value))
    }

    pub fn or(self, right: &dyn Fn() -> Self) -> Self {
        self.with(self.cx.or(self.value, &|| right().value))
    }

    pub fn query(self, condition: &dyn Fn(Self) -> Self) -> Self {
        self.with(self.cx.query(self.value, &|member| condition(self.with(member)).value))
    }

    /// `{self < item <= high}`, with each operator as EXPRESS spells it.
    pub fn interval(self, above: &str, item: impl Operand<'a>, below: &str, high: impl Operand<'a>) -> Self {
        let low = End { value: self.value, is_inclusive: above == "<=" };
        let high = End { value: high.held(), is_inclusive: below == "<=" };
        self.with(self.cx.interval(low, item.held(), high))
    }

    /// An attribute of any kind, by the entity that first declares it.
    pub fn get(self, owner: &'static Entity, name: &'static str) -> Self {
        self.with(self.cx.member(self.value, Member::named((owner, name))))
    }

    /// An attribute that only the value itself can settle.
    pub fn by_name(self, name: &str) -> Self {
        self.with(self.cx.by_name(self.value, name))
    }

    /// `self\entity`.
    pub fn group(self, entity: &Entity) -> Self {
        self.with(self.cx.group(self.value, entity))
    }

    /// `self\entity` as an operand of `||`.
    pub fn part(self, entity: &'static Entity) -> Self {
        self.with(self.cx.part(self.value, entity))
    }

    /// `'name' IN TYPEOF(self)`.
    pub fn is_a(self, name: &'static dyn Named) -> Self {
        self.with(self.cx.is_a(self.value, name.type_name()))
    }

    /// `['name', ...] * TYPEOF(self)`.
    pub fn types_among(self, names: &[&'static dyn Named]) -> Self {
        self.with(self.cx.types_among(self.value, names.iter().map(|name| name.type_name())))
    }

    /// USEDIN, by the instances of `entity` through an attribute that `owner` declares.
    pub fn used_by(self, entity: &Entity, owner: &'static Entity, name: &'static str) -> Self {
        self.with(self.cx.used_as(self.value, entity, owner, owner.position(name)))
    }

    pub fn used_in_dead_role(self, role: &'static str) -> Self {
        self.with(self.cx.used_in_dead_role(self.value, role))
    }

    /// As a variable or a result of this type holds it.
    pub fn cast(self, ty: &Type) -> Self {
        self.with(self.cx.cast(self.value, *ty))
    }

    /// As a parameter of this type holds it.
    pub fn passed_as(self, ty: &Type) -> Self {
        self.with(self.cx.argument(self.value, *ty))
    }

    /// The value itself, or if it is `?` what `substitute` makes.
    pub fn or_else(self, substitute: &dyn Fn() -> Self) -> Self {
        self.with(self.cx.or_else(self.value, &|| substitute().value))
    }

    /// A copy with another member at `index`.
    pub fn with_member(self, index: impl Operand<'a>, member: impl Operand<'a>) -> Self {
        self.with(self.cx.with_member(self.value, index.held(), member.held(), Assignment::ToCopy))
    }

    /// The same for a result that goes back to the variable which gave it, and so need be no copy.
    pub fn with_member_in_place(self, index: impl Operand<'a>, member: impl Operand<'a>) -> Self {
        self.with(self.cx.with_member(self.value, index.held(), member.held(), Assignment::InPlace))
    }

    pub fn with_attribute(self, owner: &'static Entity, name: &'static str, new: impl Operand<'a>) -> Self {
        self.with(self.cx.with_explicit(self.value, owner, owner.position(name), new.held()))
    }

    pub fn with_named(self, name: &str, new: impl Operand<'a>) -> Self {
        self.with(self.cx.with_named(self.value, name, new.held()))
    }

    #[inline]
    pub fn is_true(self) -> bool {
        self.value.is_true()
    }

    /// Whether a CASE's selector equals one of an arm's labels.
    pub fn is_among(self, labels: &[impl Operand<'a>]) -> bool {
        labels.iter().any(|label| self.cx.equal(self.value, label.held()).is_true())
    }
}
