//! Records and values, as text.

use std::fmt;

use super::{UNREADABLE, strings};
use crate::store::{Members, Node, Stored, Walk};
use crate::{Instance, Mended, Result, Store};

pub(super) fn in_parentheses<T>(
    items: impl IntoIterator<Item = T>,
    out: &mut String,
    mut write: impl FnMut(T, &mut String),
) {
    out.push('(');
    for (position, item) in items.into_iter().enumerate() {
        if position > 0 {
            out.push(',');
        }
        write(item, out);
    }
    out.push(')');
}

/// The shortest digits that read back as the same real, with the point that the standard demands.
fn write_real(real: f64, out: &mut String) {
    const LONGEST_EXPONENT: usize = "e-308".len();
    let mut buffer = ryu::Buffer::new();
    let text = buffer.format_finite(real);
    let exponent_length = text.bytes().rev().take(LONGEST_EXPONENT).position(|byte| byte == b'e');
    let Some(exponent_length) = exponent_length else {
        return out.push_str(if text.ends_with(".0") { &text[..text.len() - 1] } else { text });
    };
    let digits = &text[..text.len() - exponent_length - 1];
    let exponent = &text[text.len() - exponent_length..];
    out.extend([digits, if digits.contains('.') { "E" } else { ".E" }, exponent]);
}

fn write_number(number: u64, out: &mut String) {
    out.push('#');
    out.push_str(itoa::Buffer::new().format(number));
}

fn write_list(members: Members<'_>, out: &mut String) {
    in_parentheses(members, out, write_value);
}

#[inline]
fn write_value(value: Walk<'_>, out: &mut String) {
    match value.node() {
        Node::Unset => out.push('$'),
        Node::Derived => out.push('*'),
        Node::Integer(integer) => out.push_str(itoa::Buffer::new().format(integer)),
        Node::Real(real) => write_real(real, out),
        Node::Text(text) => strings::encode(text, out),
        Node::Item(item) => out.extend([".", item, "."]),
        Node::Binary(digits) => out.extend(["\"", digits, "\""]),
        Node::Malformed(text) => out.push_str(text),
        Node::Instance(instance) if instance.is_computed() => write_parts(instance, out),
        Node::Instance(instance) => write_number(instance.number(), out),
        Node::Dangling(number) => write_number(number, out),
        Node::List(members) => write_list(members, out),
        Node::Typed(ty, _) => {
            let start = out.len();
            out.push_str(ty.name());
            out[start..].make_ascii_uppercase();
            write_list(value.members(), out);
        }
        Node::UnknownTyped(keyword, arguments) => {
            out.push_str(keyword);
            write_list(arguments, out);
        }
    }
}

fn write_parts(instance: Instance<'_>, out: &mut String) {
    let is_complex = instance.shape().is_complex;
    if is_complex {
        out.push('(');
    }
    for (keyword, arguments) in instance.parts() {
        out.push_str(keyword);
        write_list(arguments, out);
    }
    if is_complex {
        out.push(')');
    }
}

pub(super) fn write_record(instance: Instance<'_>, out: &mut String) {
    write_number(instance.number(), out);
    out.push('=');
    write_parts(instance, out);
    out.push(';');
}

pub(in crate::formats) fn text_of(value: Walk<'_>) -> String {
    let mut text = String::new();
    write_value(value, &mut text);
    text
}

pub(crate) fn value_text(value: Stored<'_>) -> String {
    text_of(value.walk())
}

/// A comment that keeps text which could not be read, on one line of printable ASCII.
pub(super) fn unreadable_comment(text: &str) -> String {
    let mut kept = String::new();
    for character in text.chars() {
        match character {
            '\r' | '\n' | '\t' => kept.push(' '),
            '/' if kept.ends_with('*') => kept.push_str("\\X\\2F"),
            ' '..='~' => kept.push(character),
            _ => {
                let mut literal = String::new();
                strings::encode(&character.to_string(), &mut literal);
                kept.push_str(literal.trim_matches('\''));
            }
        }
    }
    format!("{UNREADABLE}{kept} */")
}

impl fmt::Display for Instance<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = String::new();
        if self.is_computed() {
            write_parts(*self, &mut text);
        } else {
            write_record(*self, &mut text);
        }
        f.write_str(&text)
    }
}

impl Store {
    /// Mends the faulty values whose meaning is beyond doubt, as one transaction, and lists them.
    ///
    /// | Found | Becomes |
    /// | --- | --- |
    /// | an integer for a REAL, or a whole real for an INTEGER | the same number |
    /// | `.TRUE.`, `.FALSE.` or `.UNKNOWN.` for a BOOLEAN or a LOGICAL | `.T.`, `.F.` or `.U.` |
    /// | `IFCLABEL('a')` where just that type is due, and not a SELECT | `'a'` |
    /// | anything else than `*` for an attribute that a subtype derives | `*` |
    /// | nothing or `*` for an optional attribute, or `()` for one that may not be empty | `$` |
    ///
    /// A value is left as it is if it would still be faulty, or if its record has too few or too
    /// many arguments, since then it may belong to another attribute.
    pub fn mend(&mut self) -> Result<Vec<Mended>> {
        self.mend_values(value_text)
    }
}
