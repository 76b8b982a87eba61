//! Arithmetic, and the built-in functions of numbers.
//!
//! An indeterminate operand gives `?`. What the standard calls an error, such as a division by
//! zero, ends the evaluation instead, so that it cannot pass for a rule that holds.

use super::context::Cx;
use super::value::{Data, V};

const OVERFLOW: &str = "an integer overflows";
const DIVISION_BY_ZERO: &str = "it divides by zero";

macro_rules! real_functions {
    ($($name:ident: $keyword:literal, $clause:literal => $function:path),* $(,)?) => {$(
        #[doc = concat!($keyword, " (", $clause, ").")]
        pub fn $name(&self, value: V<'a>) -> V<'a> {
            let reason = concat!("the argument of ", $keyword, " is out of its range");
            value.as_real().map_or(V::UNSET, |real| self.finite($function(real), reason))
        }
    )*};
}

impl<'a> Cx<'a> {
    fn finite(&self, real: f64, reason: &'static str) -> V<'a> {
        if real.is_finite() { V::real(real) } else { self.fail(reason) }
    }

    fn numeric(
        &self,
        left: V<'a>,
        right: V<'a>,
        whole: fn(i64, i64) -> Option<i64>,
        real: fn(f64, f64) -> f64,
    ) -> V<'a> {
        match (left.data, right.data, left.as_real().zip(right.as_real())) {
            (Data::Integer(left), Data::Integer(right), _) => {
                whole(left, right).map_or_else(|| self.fail(OVERFLOW), V::integer)
            }
            (.., Some((left, right))) => self.finite(real(left, right), "a real overflows, or has no value"),
            _ => V::UNSET,
        }
    }

    /// `+`: a sum (12.1), a concatenation (12.3.2, 12.5.2) or a union.
    pub fn add(&self, left: V<'a>, right: V<'a>) -> V<'a> {
        match (left.data, right.data) {
            (Data::Indeterminate, _) | (_, Data::Indeterminate) => V::UNSET,
            (Data::Aggregate(_), _) | (_, Data::Aggregate(_)) => self.union(left, right),
            (Data::Text(left), Data::Text(right)) => V::text(self.keep_text(&[left, right].concat())),
            (Data::Bits(left), Data::Bits(right)) => V::bits(self.keep_text(&[left, right].concat())),
            _ => self.numeric(left, right, i64::checked_add, |left, right| left + right),
        }
    }

    /// `-`: a subtraction (12.1) or a difference.
    pub fn subtract(&self, left: V<'a>, right: V<'a>) -> V<'a> {
        match left.as_aggregate() {
            Some(members) if !right.is_unset() => self.difference(members, right),
            _ => self.numeric(left, right, i64::checked_sub, |left, right| left - right),
        }
    }

    /// `*`: a product (12.1) or an intersection.
    pub fn multiply(&self, left: V<'a>, right: V<'a>) -> V<'a> {
        match (left.as_aggregate(), right.as_aggregate()) {
            (Some(left), Some(right)) => self.intersection(left, right),
            _ => self.numeric(left, right, i64::checked_mul, |left, right| left * right),
        }
    }

    /// `/` (12.1), whose result is always a real.
    pub fn divide(&self, left: V<'a>, right: V<'a>) -> V<'a> {
        let Some((left, right)) = left.as_real().zip(right.as_real()) else { return V::UNSET };
        self.finite(left / right, if right == 0.0 { DIVISION_BY_ZERO } else { "a real overflows" })
    }

    /// The operands of DIV and MOD, without their fractions, if the division has a result.
    fn whole_operands(&self, left: V<'a>, right: V<'a>) -> Option<(i64, i64)> {
        let (left_real, right_real) = left.as_real().zip(right.as_real())?;
        let truncated = |value: V, real: f64| value.as_integer().or(V::real(real.trunc()).as_integer());
        let divisor = truncated(right, right_real);
        let operands = truncated(left, left_real).zip(divisor);
        let operands = operands.filter(|&(dividend, divisor)| dividend.checked_div(divisor).is_some());
        if operands.is_none() {
            self.fail(if divisor == Some(0) { DIVISION_BY_ZERO } else { OVERFLOW });
        }
        operands
    }

    /// DIV. ISO 10303-11, 12.1 asks that `(a DIV b) * b + ABS(a MOD b) = a`, which is Euclid's division.
    pub fn div(&self, left: V<'a>, right: V<'a>) -> V<'a> {
        let Some((dividend, divisor)) = self.whole_operands(left, right) else { return V::UNSET };
        V::integer(dividend.div_euclid(divisor))
    }

    /// MOD: what DIV leaves, with the sign of the divisor (12.1).
    pub fn modulo(&self, left: V<'a>, right: V<'a>) -> V<'a> {
        let Some((dividend, divisor)) = self.whole_operands(left, right) else { return V::UNSET };
        V::integer(dividend.rem_euclid(divisor) * divisor.signum())
    }

    /// `**` (12.1).
    pub fn power(&self, base: V<'a>, exponent: V<'a>) -> V<'a> {
        let exponent = if let Data::Integer(negative @ ..0) = exponent.data {
            V::real(negative as f64)
        } else {
            exponent
        };
        // Past this, only 0, 1 and -1 have powers that fit, and those depend on parity alone.
        const GREATEST_EXPONENT: i64 = i64::BITS as i64;
        let whole = |base: i64, exponent: i64| {
            let of_same_parity = exponent.min(GREATEST_EXPONENT + exponent % 2);
            base.checked_pow(of_same_parity as u32)
        };
        self.numeric(base, exponent, whole, f64::powf)
    }

    /// Unary `-` (12.1).
    pub fn negate(&self, value: V<'a>) -> V<'a> {
        self.numeric(V::integer(0), value, i64::checked_sub, |_, value| -value)
    }

    /// ABS (15.1).
    pub fn abs(&self, value: V<'a>) -> V<'a> {
        self.numeric(value, value, |value, _| value.checked_abs(), |value, _| value.abs())
    }

    /// ODD (15.19).
    pub fn odd(&self, value: V<'a>) -> V<'a> {
        value.as_integer().map_or(V::UNKNOWN, |integer| V::truth(integer % 2 != 0))
    }

    /// ATAN (15.4) of a quotient, between -PI/2 and PI/2.
    pub fn atan(&self, above: V<'a>, below: V<'a>) -> V<'a> {
        let Some((above, below)) = above.as_real().zip(below.as_real()) else { return V::UNSET };
        // Adding zero turns -0 into 0, which must not flip the quotient's sign.
        self.finite((above / (below + 0.0)).atan(), "both arguments of ATAN are zero")
    }

    real_functions! {
        acos: "ACOS", "15.2" => f64::acos,
        asin: "ASIN", "15.3" => f64::asin,
        cos: "COS", "15.6" => f64::cos,
        exp: "EXP", "15.8" => f64::exp,
        log: "LOG", "15.14" => f64::ln,
        log2: "LOG2", "15.15" => f64::log2,
        log10: "LOG10", "15.16" => f64::log10,
        sin: "SIN", "15.21" => f64::sin,
        sqrt: "SQRT", "15.23" => f64::sqrt,
        tan: "TAN", "15.24" => f64::tan,
    }
}
