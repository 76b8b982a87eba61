//! The one way in which a file format reads records and values out, with no cell in sight.

use super::{Arena, Cell, Instance, Space, Stored, Tag};
use crate::reflect::NamedType;

/// A value to walk through.
#[derive(Clone, Copy)]
pub(crate) struct Walk<'m> {
    arena: &'m Arena,
    /// Absent for a value that was read apart from any model, as those of a header are.
    space: Option<Space<'m>>,
    cell: Cell,
}

/// What a value is, one level deep.
pub(crate) enum Node<'m> {
    Unset,
    Derived,
    Integer(i64),
    /// It is finite.
    Real(f64),
    Text(&'m str),
    /// An enumeration item or a logical, in upper case.
    Item(&'m str),
    /// The digits of a [`Binary`](crate::Binary).
    Binary(&'m str),
    /// Text of a file that is no value.
    Malformed(&'m str),
    /// An instance of the model, or one that a derived attribute constructed.
    Instance(Instance<'m>),
    /// An instance number that no record has.
    Dangling(u64),
    List(Members<'m>),
    Typed(&'static NamedType, Walk<'m>),
    /// A keyword that names no type, or that has other than one argument.
    UnknownTyped(&'m str, Members<'m>),
}

/// The members of a list, or the arguments of a record.
#[derive(Clone)]
pub(crate) struct Members<'m> {
    list: Walk<'m>,
    cells: std::slice::Iter<'m, Cell>,
}

impl<'m> Iterator for Members<'m> {
    type Item = Walk<'m>;

    #[inline]
    fn next(&mut self) -> Option<Walk<'m>> {
        Some(Walk { cell: *self.cells.next()?, ..self.list })
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.cells.size_hint()
    }
}

impl ExactSizeIterator for Members<'_> {}

impl<'m> Walk<'m> {
    /// A value that was read without a schema, and so holds no resolved reference or type.
    pub fn apart(arena: &'m Arena, cell: Cell) -> Self {
        Self { arena, space: None, cell }
    }

    #[inline]
    pub fn members(self) -> Members<'m> {
        Members { list: self, cells: self.arena.members(self.cell).iter() }
    }

    /// The same value in its model.
    #[inline]
    pub(super) fn stored(self) -> Stored<'m> {
        self.space.expect("a value with a reference or a type is in a model").value(self.cell)
    }

    #[inline]
    pub fn node(self) -> Node<'m> {
        const AS_TAGGED: &str = "a cell holds what its tag says";
        let Self { arena, cell, .. } = self;
        match cell.tag() {
            Tag::Unset => Node::Unset,
            Tag::Derived => Node::Derived,
            Tag::Integer | Tag::WideInteger => Node::Integer(arena.integer(cell).expect(AS_TAGGED)),
            Tag::Real => Node::Real(cell.as_real()),
            Tag::Text => Node::Text(arena.text_of(cell)),
            Tag::Item => Node::Item(arena.text_of(cell)),
            Tag::Binary => Node::Binary(arena.text_of(cell)),
            Tag::Malformed => Node::Malformed(arena.text_of(cell)),
            Tag::Reference | Tag::Local => Node::Instance(self.stored().instance().expect(AS_TAGGED)),
            Tag::Number | Tag::WideNumber => Node::Dangling(arena.number(cell).expect(AS_TAGGED)),
            Tag::List => Node::List(self.members()),
            Tag::Typed => {
                let (ty, value) = self.stored().typed().expect(AS_TAGGED);
                Node::Typed(ty, value.walk())
            }
            Tag::UnknownTyped => {
                let mut members = self.members();
                let keyword = members.next().expect(AS_TAGGED);
                Node::UnknownTyped(arena.text_of(keyword.cell), members)
            }
        }
    }
}

impl<'m> Stored<'m> {
    #[inline]
    pub(crate) fn walk(self) -> Walk<'m> {
        Walk { arena: self.arena(), space: Some(self.space), cell: self.cell }
    }
}

impl<'m> Instance<'m> {
    /// Each keyword of its record in upper case, with the arguments as they came. There is one,
    /// unless its shape is complex.
    #[inline]
    pub(crate) fn parts(self) -> impl Iterator<Item = (&'m str, Members<'m>)> {
        let shape = self.shape();
        let lists = self.space.records.argument_lists(self.record(), shape);
        let arguments = lists.iter().map(move |&list| self.space.value(list).walk().members());
        shape.parts.iter().map(|part| &*part.keyword).zip(arguments)
    }
}
