//! The values that text spells, in an XML attribute or in an element.

use super::data::Data;
use super::nesting::Positions;
use crate::base::words::shortened;
use crate::formats::xml::levels::innermost;
use crate::formats::xml::scalar::Scalar;
use crate::reflect::Type;
use crate::store::{self, Cell};

/// What an element's tag says of its text.
pub(super) struct Spelling {
    pub line: u32,
    pub extra_bits: usize,
    /// The `arraySize` of nested aggregates.
    pub sizes: Vec<usize>,
}

impl Spelling {
    #[inline]
    pub fn on_line(line: u32) -> Self {
        Self { line, extra_bits: 0, sizes: Vec::new() }
    }
}

impl Data {
    /// The value that text spells: a simple one, or an aggregate with white space between its members.
    #[inline]
    pub(super) fn cell_of_text(&mut self, text: &str, ty: Type, spelling: &Spelling) -> Cell {
        let Some(aggregate) = ty.aggregate() else { return self.cell_of_scalar(text, ty, spelling) };
        let member = innermost(ty).underlying();
        let first_cell = self.cells.len();
        for token in text.split_ascii_whitespace() {
            let cell = self.cell_of_scalar(token, member, spelling);
            self.cells.push(cell);
        }
        let list = self.arrange(aggregate, first_cell, &Positions::from(self.indices.len()), spelling);
        self.cells.truncate(first_cell);
        list
    }

    #[inline]
    fn cell_of_scalar(&mut self, text: &str, ty: Type, spelling: &Spelling) -> Cell {
        const FINITE: &str = "a real that is read is finite";
        let arena = &mut self.chunk.arena;
        let line = spelling.line;
        let ty = if self.keeps_integers && ty.underlying() == Type::Real { Type::Number } else { ty };
        match Scalar::read(text, ty, spelling.extra_bits) {
            Scalar::Integer(integer) => arena.push_integer(integer),
            Scalar::Real(real) => Cell::real(real).expect(FINITE),
            Scalar::Text(text) => arena.push_text(store::Tag::Text, text),
            Scalar::Item(item) => arena.push_upper_case(store::Tag::Item, item),
            Scalar::Binary(digits) => arena.push_text(store::Tag::Binary, &digits),
            Scalar::Malformed(token) => arena.push_text(store::Tag::Malformed, token),
            Scalar::RealWithComma(real) => {
                let message = || format!("`{}` is read as {real}; XML has a decimal point", shortened(text));
                self.faults.warn("decimal comma", message, line);
                Cell::real(real).expect(FINITE)
            }
            Scalar::Part21Binary(digits) => {
                let message =
                    || format!("`{}` is no hexBinary, and is read as in ISO 10303-21", shortened(text));
                self.faults.warn("binary", message, line);
                arena.push_upper_case(store::Tag::Binary, digits)
            }
            Scalar::Blank => {
                let message = || format!("an empty {ty} is read as unset, and should be left out");
                self.faults.warn("empty value", message, line);
                Cell::UNSET
            }
        }
    }
}
