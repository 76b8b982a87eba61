//! Chooses an attribute's form from its type and from what the configuration asks.

use super::configuration::{Configuration, Style, Tags};
use super::value::{Leaf, Nesting};

/// The XML attributes that every instance may have. No attribute of a schema can take their names.
const RESERVED_NAMES: [&str; 8] = ["edo", "href", "id", "path", "pos", "proxy", "ref", "xmlns"];

/// How an attribute is written. The runtime's `reflect::xml::Form` has the same variants, with examples.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// An XML attribute.
    Attribute,
    /// An element that is the value.
    Element,
    /// An element with a child for each value.
    Container,
    /// An element with a list in a child for each inner aggregate.
    Rows,
}

impl Configuration {
    /// The form of an attribute. What `asked` leaves open, the options decide.
    pub(super) fn form_of(&self, name: &str, nesting: &Nesting<'_>, asked: Style) -> Form {
        let form = match nesting.leaf {
            Leaf::Entity(_) if nesting.levels.is_empty() => self.reference_form(asked),
            Leaf::Entity(_) | Leaf::Choice => Form::Container,
            leaf if nesting.levels.is_empty() => self.value_form(leaf, asked),
            _ => self.list_form(nesting, asked),
        };
        if form == Form::Attribute && RESERVED_NAMES.contains(&name) { Form::Element } else { form }
    }

    pub(super) fn reference_form(&self, asked: Style) -> Form {
        match asked.tags.or(self.references) {
            Some(Tags::Double) => Form::Container,
            Some(Tags::Single | Tags::None) | None => Form::Element,
        }
    }

    pub(super) fn value_form(&self, leaf: Leaf, asked: Style) -> Form {
        match asked.tags.or(self.values.tags) {
            Some(Tags::Double) => Form::Container,
            Some(Tags::Single) => Form::Element,
            // Only an element has a place for `extraBits`.
            _ if leaf == Leaf::Binary && asked.tags.is_none() => Form::Element,
            Some(Tags::None) | None => Form::Attribute,
        }
    }

    /// The form of a list of numbers for which nothing is asked.
    pub(super) fn plain_list_form(&self) -> Form {
        if self.values.tagless == Some(false) {
            return Form::Container;
        }
        self.value_form(Leaf::Word, Style::default())
    }

    fn list_form(&self, nesting: &Nesting<'_>, asked: Style) -> Form {
        let tags = asked.tags.or(self.values.tags);
        let tagless = asked.tagless.or(self.values.tagless);
        if tags == Some(Tags::Double) || tagless == Some(false) || nesting.has_gaps() {
            return Form::Container;
        }
        let text = if tags == Some(Tags::Single) { Form::Element } else { Form::Attribute };
        if tags == Some(Tags::None) || tagless == Some(true) {
            return text;
        }
        // Nothing asks for one text, so it is chosen only where it loses nothing.
        match (nesting.leaf, nesting.levels.len()) {
            (Leaf::Word, 2) if text == Form::Element || nesting.is_ragged() => Form::Rows,
            (Leaf::Word, _) if !nesting.is_ragged() => text,
            _ => Form::Container,
        }
    }
}
