//! Simple values and their aggregates, as text.

use std::borrow::Cow;

use super::Formatter;
use super::escape::push_text;
use super::report::Obstacle;
use crate::Binary;
use crate::base::words::{bounds_in_words, counted};
use crate::formats::xml::binary;
use crate::formats::xml::levels::{fixed_size, may_be_several_rows, rank};
use crate::formats::xml::names::is_space;
use crate::formats::xml::scalar::Scalar;
use crate::reflect::{Aggregate, Type, Width};
use crate::store::{Members, Node, Walk};

/// A simple value, before it is escaped.
pub(super) struct Spelt<'m> {
    pub text: Cow<'m, str>,
    pub extra_bits: usize,
}

/// The text of a value, if the reader gives the same value back for it.
fn spell(value: Walk<'_>, ty: Type) -> Option<Spelt<'_>> {
    let mut extra_bits = 0;
    let is_logical = matches!(ty.underlying(), Type::Boolean | Type::Logical);
    let (text, meant): (Cow<'_, str>, _) = match value.node() {
        Node::Integer(integer) => (integer.to_string().into(), Scalar::Integer(integer)),
        Node::Real(real) => (ryu::Buffer::new().format_finite(real).to_owned().into(), Scalar::Real(real)),
        Node::Text(text) => (text.into(), Scalar::Text(text)),
        Node::Malformed(token) => (token.into(), Scalar::Malformed(token)),
        Node::Item(item @ "T") if is_logical => ("true".into(), Scalar::Item(item)),
        Node::Item(item @ "F") if is_logical => ("false".into(), Scalar::Item(item)),
        Node::Item(item @ "U") if is_logical => ("unknown".into(), Scalar::Item(item)),
        Node::Item(item) => (item.to_ascii_lowercase().into(), Scalar::Item(item)),
        Node::Binary(digits) => {
            let (hex, padding) = binary::to_hex(Binary(digits));
            extra_bits = padding;
            (hex.into(), Scalar::Binary(digits.to_owned()))
        }
        _ => return None,
    };
    let comes_back = match (Scalar::read(&text, ty, extra_bits), meant) {
        (Scalar::Item(read), Scalar::Item(meant)) => read.eq_ignore_ascii_case(meant),
        (read, meant) => read == meant,
    };
    comes_back.then_some(Spelt { text, extra_bits })
}

/// Whether the reader can tell that a flat text has just these rows.
fn are_rows_plain(mut rows: Members<'_>, row: &Aggregate) -> bool {
    match fixed_size(row) {
        Some(size) => rows.all(|it| it.members().len() == size),
        None => {
            let is_one_row =
                |it: Walk<'_>| it.members().len() > 0 && !may_be_several_rows(row, it.members().len());
            rows.len() <= 1 && rank(row.element()) == 0 && rows.all(is_one_row)
        }
    }
}

impl Formatter<'_> {
    /// Appends a number that is of the type that is due, as most values are. Says whether it was one.
    #[inline]
    fn plain_number(&mut self, value: Walk<'_>, ty: Type) -> bool {
        match (value.node(), ty.underlying()) {
            // It always has a point or an exponent, which tells it from an integer.
            (Node::Real(real), Type::Real | Type::Number) => {
                self.out.push_str(ryu::Buffer::new().format_finite(real));
            }
            (Node::Integer(integer), due @ (Type::Integer | Type::Number | Type::Real)) => {
                self.report.has_integers_for_reals |= due == Type::Real;
                self.out.push_str(itoa::Buffer::new().format(integer));
            }
            _ => return false,
        }
        true
    }

    fn spelt<'m>(&mut self, value: Walk<'m>, ty: Type) -> Result<Spelt<'m>, Obstacle> {
        let spelt = spell(value, ty).ok_or(Obstacle::NoForm)?;
        if let Type::String(Some(width)) = ty.underlying() {
            let length = spelt.text.chars().count() as i64;
            let fits = match width {
                Width::AtMost(limit) => limit.fixed().is_none_or(|limit| length <= limit),
                Width::Exactly(limit) => limit.fixed().is_none_or(|limit| length == limit),
            };
            if !fits {
                let length = counted(length as usize, "character");
                self.report.fault_of_value = Some(format!("a {} has {length}", ty.underlying()));
            }
        }
        Ok(spelt)
    }

    /// Notes if an aggregate has too few or too many members.
    pub(super) fn check_size(&mut self, aggregate: &Aggregate, size: usize) {
        let (lower, upper) = aggregate.size_bounds();
        if size < lower || upper.is_some_and(|upper| size > upper) {
            let due = bounds_in_words(lower, upper);
            self.report.fault_of_value =
                Some(format!("it has {}, and must have {due}", counted(size, "member")));
        }
    }

    /// Ends a start tag, and appends a simple value and the end tag.
    pub(super) fn simple_content(&mut self, name: &str, value: Walk<'_>, ty: Type) -> Result<(), Obstacle> {
        self.out.push('>');
        if !self.plain_number(value, ty) {
            let Spelt { text, extra_bits } = self.spelt(value, ty)?;
            if extra_bits > 0 {
                self.out.pop();
                self.out.push_str(&format!(r#" extraBits="{extra_bits}">"#));
            }
            push_text(&text, self.out)?;
        }
        self.out.extend(["</", name, ">"]);
        Ok(())
    }

    /// Appends a simple value, or those of an aggregate with blanks between them. If text alone
    /// cannot hold the value, this says so, and the caller takes back what was appended.
    pub(super) fn plain_text(&mut self, value: Walk<'_>, ty: Type) -> Result<bool, Obstacle> {
        if ty.aggregate().is_some() {
            return self.words(value, ty, self.out.len());
        }
        if self.plain_number(value, ty) {
            return Ok(true);
        }
        if matches!(value.node(), Node::Instance(_) | Node::Dangling(_)) {
            return Ok(false);
        }
        let spelt = self.spelt(value, ty)?;
        push_text(&spelt.text, self.out)?;
        Ok(spelt.extra_bits == 0)
    }

    /// `start` is where the first word goes.
    fn words(&mut self, value: Walk<'_>, ty: Type, start: usize) -> Result<bool, Obstacle> {
        let Some(aggregate) = ty.aggregate() else { return self.word(value, ty, start) };
        let Node::List(members) = value.node() else { return Err(Obstacle::NoForm) };
        self.check_size(aggregate, members.len());
        if aggregate.element().aggregate().is_some_and(|row| !are_rows_plain(members.clone(), row)) {
            return Ok(false);
        }
        for member in members {
            if !self.words(member, aggregate.element(), start)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn word(&mut self, value: Walk<'_>, ty: Type, start: usize) -> Result<bool, Obstacle> {
        if self.out.len() > start {
            self.out.push(' ');
        }
        if self.plain_number(value, ty) {
            return Ok(true);
        }
        if matches!(value.node(), Node::Unset | Node::Instance(_) | Node::Dangling(_)) {
            return Ok(false);
        }
        let Spelt { text, extra_bits } = self.spelt(value, ty)?;
        push_text(&text, self.out)?;
        Ok(extra_bits == 0 && !text.is_empty() && !text.contains(is_space))
    }
}
