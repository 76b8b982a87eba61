//! Code, divided at the places where prettyplease broke its lines.

use std::borrow::Cow;

use super::ACCESSOR_WIDTH;

/// A statement, an argument, a field, an attribute or a comment.
pub struct Item<'a> {
    /// Its start, and then each piece that may have a line of its own, such as `.method(..)`.
    pub pieces: Vec<Piece<'a>>,
    pub has_comma: bool,
}

pub struct Piece<'a> {
    /// The text up to the first group.
    pub start: Cow<'a, str>,
    pub groups: Vec<Group<'a>>,
}

/// Items in brackets.
pub struct Group<'a> {
    pub kind: Kind,
    pub items: Vec<Item<'a>>,
    /// The items on one line, without the brackets, if they may share one.
    pub joined: Option<String>,
    /// The text from the closing bracket to the next group or the end of the piece.
    pub after: &'a str,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// The parentheses of a call or a signature.
    Arguments,
    /// Those of a tuple or around an expression.
    Parentheses,
    Array,
    Generics,
    /// The braces of a struct, a function or an import.
    Braces,
    /// Braces that one expression on one line does not need.
    Closure,
    /// Braces that are never on one line, as those of `if` and `impl`.
    Block,
}

impl Kind {
    pub fn brackets(self) -> [&'static str; 2] {
        match self {
            Self::Arguments | Self::Parentheses => ["(", ")"],
            Self::Array => ["[", "]"],
            Self::Generics => ["<", ">"],
            Self::Braces | Self::Closure | Self::Block => ["{", "}"],
        }
    }

    fn brackets_on_one_line(self) -> [&'static str; 2] {
        match self {
            Self::Braces => ["{ ", " }"],
            Self::Closure => ["", ""],
            other => other.brackets(),
        }
    }
}

/// Whether a line is a comment or a whole attribute.
pub fn is_annotation(line: &str) -> bool {
    line.starts_with("//") || line.starts_with('#') && line.ends_with(']')
}

impl Item<'_> {
    pub fn start(&self) -> &str {
        &self.pieces[0].start
    }

    pub fn on_one_line(&self) -> Option<String> {
        if self.start().starts_with("//") || self.start().starts_with('#') {
            return None;
        }
        let mut line = String::new();
        for piece in &self.pieces {
            if !line.is_empty() && !piece.is_step() {
                line.push(' ');
            }
            line.push_str(&piece.on_one_line()?);
        }
        let is_statement = line.ends_with(';');
        (!is_statement).then_some(line)
    }
}

impl Piece<'_> {
    /// Whether it is a step in a chain of calls.
    pub fn is_step(&self) -> bool {
        self.start.starts_with('.') && !self.start.starts_with("..")
    }

    pub fn on_one_line(&self) -> Option<String> {
        let mut line = self.start.to_string();
        for group in &self.groups {
            line.push_str(&group.on_one_line()?);
        }
        Some(line)
    }
}

impl<'a> Group<'a> {
    pub fn new(kind: Kind, items: Vec<Item<'a>>, after: &'a str) -> Self {
        let joined = if kind == Kind::Block { None } else { joined(&items) };
        Self { kind, items, joined, after }
    }

    /// With its brackets and the text after them.
    pub fn on_one_line(&self) -> Option<String> {
        let [opening, closing] = self.kind.brackets_on_one_line();
        let is_tuple_of_one =
            self.kind == Kind::Parentheses && matches!(&self.items[..], [only] if only.has_comma);
        let comma = if is_tuple_of_one { "," } else { "" };
        Some([opening, self.joined.as_ref()?, comma, closing, self.after].concat())
    }
}

/// The items on one line, without a last comma, unless no line is that long.
pub fn joined(items: &[Item<'_>]) -> Option<String> {
    let mut line = String::new();
    let mut separator = "";
    for item in items {
        line.push_str(separator);
        line.push_str(&item.on_one_line()?);
        if line.len() > ACCESSOR_WIDTH {
            return None;
        }
        separator = if item.has_comma { ", " } else { " " };
    }
    Some(line)
}
