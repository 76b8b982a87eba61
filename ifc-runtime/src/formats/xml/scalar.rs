//! What the text of one simple value means. The writer asks too, so that it writes nothing which
//! would come back as something else.

use super::binary;
use super::names::is_space;
use crate::Binary;
use crate::reflect::{Definition, Type, is_keyword};

/// A simple value. What does not fit its type is kept as what it looks like, for the loader to report.
#[derive(Debug, PartialEq)]
pub(super) enum Scalar<'t> {
    /// Nothing but white space, where that is no value of the type.
    Blank,
    Integer(i64),
    Real(f64),
    /// A real that is spelt with a decimal comma.
    RealWithComma(f64),
    Text(&'t str),
    /// An enumeration item or a logical, in any case.
    Item(&'t str),
    /// The digits of a [`Binary`].
    Binary(String),
    /// A binary that is spelt as in ISO 10303-21, which its odd number of digits gives away.
    Part21Binary(&'t str),
    /// A number that no model can hold. ISO 10303-21 text reads it as malformed too.
    Malformed(&'t str),
}

impl<'t> Scalar<'t> {
    /// Reads text as a value of `ty`. `extra_bits` pad a binary.
    #[inline]
    pub fn read(text: &'t str, ty: Type, extra_bits: usize) -> Self {
        let ty = ty.underlying();
        let token = text.trim_matches(is_space);
        let fitting = match ty {
            Type::String(_) | Type::Generic => None,
            Type::Binary(_) => read_binary(token, extra_bits),
            _ if token.is_empty() => Some(Self::Blank),
            Type::Real => read_real(token),
            Type::Integer | Type::Number => read_integer(token),
            Type::Boolean | Type::Logical => read_logical(token),
            Type::Named(named) if matches!(named.definition(), Definition::Enumeration(_)) => {
                is_keyword(token).then_some(Self::Item(token))
            }
            Type::Named(_) | Type::Entity(_) | Type::Aggregate(_) => None,
        };
        fitting.unwrap_or(Self::Text(text))
    }
}

fn read_integer(token: &str) -> Option<Scalar<'_>> {
    if let Ok(integer) = token.parse() {
        return Some(Scalar::Integer(integer));
    }
    let digits = token.strip_prefix(['+', '-']).unwrap_or(token);
    let overflows = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
    if overflows { Some(Scalar::Malformed(token)) } else { read_real(token) }
}

#[inline]
fn read_real(token: &str) -> Option<Scalar<'_>> {
    match fast_float2::parse::<f64, _>(token) {
        Ok(real) if is_held(real, token) => Some(Scalar::Real(real)),
        Ok(_) => Some(Scalar::Malformed(token)),
        Err(_) => read_odd_real(token),
    }
}

/// Whether the real is finite, and no number that was too small and became zero.
#[inline]
fn is_held(real: f64, token: &str) -> bool {
    if real != 0.0 {
        return real.is_finite();
    }
    let mut significand = token.bytes().take_while(|byte| !matches!(byte, b'E' | b'e'));
    !significand.any(|byte| matches!(byte, b'1'..=b'9'))
}

#[cold]
fn read_odd_real(token: &str) -> Option<Scalar<'_>> {
    if is_c_name_of_no_number(token) {
        return Some(Scalar::Malformed(token));
    }
    let real = fast_float2::parse::<f64, _>(token.replacen(',', ".", 1)).ok()?;
    is_held(real, token).then_some(Scalar::RealWithComma(real))
}

/// Whether it is how a C library prints NaN or infinity, such as `1.#IND` or `-nan(ind)`.
fn is_c_name_of_no_number(token: &str) -> bool {
    let unsigned = token.strip_prefix(['+', '-']).unwrap_or(token).to_ascii_lowercase();
    let after_nan = || unsigned.strip_prefix("nan(")?.strip_suffix(')');
    unsigned.strip_prefix("1.#").or_else(after_nan).is_some_and(is_keyword)
}

fn read_logical(token: &str) -> Option<Scalar<'_>> {
    let item = match token {
        _ if token == "1" || token.eq_ignore_ascii_case("true") => "T",
        _ if token == "0" || token.eq_ignore_ascii_case("false") => "F",
        _ if token.eq_ignore_ascii_case("unknown") => "U",
        _ => token,
    };
    is_keyword(item).then_some(Scalar::Item(item))
}

fn read_binary(token: &str, extra_bits: usize) -> Option<Scalar<'_>> {
    if let Some(digits) = binary::from_hex(token, extra_bits) {
        return Some(Scalar::Binary(digits));
    }
    Binary::from_digits(token).filter(|_| extra_bits == 0).map(|_| Scalar::Part21Binary(token))
}
