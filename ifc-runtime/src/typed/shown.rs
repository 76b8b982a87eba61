//! Owned values as people read them.

use std::fmt::{self, Write};

use crate::{InstanceId, Store, Value};

/// A value with the model that its references lead into, from [`Value::in_model`].
#[derive(Clone, Copy, Debug)]
pub struct ValueInModel<'a> {
    pub(super) value: &'a Value,
    pub(super) model: Option<&'a Store>,
}

impl Value {
    /// The same value for `Display` and `Serialize`, where a reference has its instance's number, as in `#12`.
    pub fn in_model<'a>(&'a self, model: &'a Store) -> ValueInModel<'a> {
        ValueInModel { value: self, model: Some(model) }
    }

    pub(super) fn alone(&self) -> ValueInModel<'_> {
        ValueInModel { value: self, model: None }
    }
}

impl<'a> ValueInModel<'a> {
    /// A value inside this one.
    pub(super) fn part(self, value: &'a Value) -> Self {
        Self { value, ..self }
    }

    /// `None` without the model, or if the instance is not in it.
    pub(super) fn number_of(self, id: InstanceId) -> Option<u64> {
        Some(self.model?.instance(id).ok()?.number())
    }

    /// Writes it as a part of another, where text needs its quotes. Reals get the caller's precision.
    fn write(self, out: &mut String, precision: Option<usize>) -> fmt::Result {
        match (self.value, precision) {
            (Value::Unset, _) => write!(out, "$"),
            (Value::Derived, _) => write!(out, "*"),
            (Value::Integer(integer), _) => write!(out, "{integer}"),
            (Value::Real(real), Some(precision)) => write!(out, "{real:.precision$}"),
            (Value::Real(real), None) => write!(out, "{real}"),
            (Value::Boolean(truth), _) => write!(out, "{truth}"),
            (Value::Logical(truth), _) => write!(out, "{truth}"),
            (Value::Text(text), _) => write!(out, "'{}'", text.replace('\'', "''")),
            (Value::Item(text) | Value::Binary(text) | Value::Malformed(text), _) => write!(out, "{text}"),
            (Value::Dangling(number), _) => write!(out, "#{number}"),
            (Value::Ref(id), _) => match self.number_of(*id) {
                Some(number) => write!(out, "#{number}"),
                None => write!(out, "<instance at position {}>", id.index),
            },
            (Value::Typed(_, inner), _) => self.part(inner).write(out, precision),
            (Value::List(members), _) => self.write_list(members, out, precision),
            (Value::Constructed(entity, attributes), _) => {
                out.push_str(entity);
                self.write_list(attributes.iter().map(|(_, value)| value), out, precision)
            }
        }
    }

    fn write_list(
        self,
        members: impl IntoIterator<Item = &'a Value>,
        out: &mut String,
        precision: Option<usize>,
    ) -> fmt::Result {
        out.push('(');
        for (position, member) in members.into_iter().enumerate() {
            if position > 0 {
                out.push_str(", ");
            }
            self.part(member).write(out, precision)?;
        }
        out.push(')');
        Ok(())
    }
}

/// As `Formatter::pad`, which would take the precision for a length to cut the text to.
fn pad_whole(text: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let room = f.width().unwrap_or(0).saturating_sub(text.chars().count());
    let before = match f.align() {
        Some(fmt::Alignment::Right) => room,
        Some(fmt::Alignment::Center) => room / 2,
        Some(fmt::Alignment::Left) | None => 0,
    };
    let fill = f.fill().to_string();
    write!(f, "{}{text}{}", fill.repeat(before), fill.repeat(room - before))
}

impl fmt::Display for ValueInModel<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.value.untyped() {
            Value::Integer(integer) => integer.fmt(f),
            Value::Real(real) => real.fmt(f),
            Value::Text(text) => pad_whole(text, f),
            _ => {
                let mut text = String::new();
                self.write(&mut text, f.precision())?;
                pad_whole(&text, f)
            }
        }
    }
}

/// A precision, as in `{:.2}`, rounds reals and cuts nothing else.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.alone().fmt(f)
    }
}
