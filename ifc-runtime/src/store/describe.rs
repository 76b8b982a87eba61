//! A stored value in words, for a message.

use super::{Members, Node, Stored, Walk};
use crate::base::words::{briefly_listed, shortened};

/// How many levels of lists are shown.
const SHOWN_DEPTH: usize = 3;

impl Stored<'_> {
    /// The value on one short line.
    pub(crate) fn brief(self) -> String {
        brief(self.walk(), SHOWN_DEPTH)
    }
}

fn brief(value: Walk<'_>, depth: usize) -> String {
    let listed = |members: Members<'_>| briefly_listed(members.map(|member| brief(member, depth - 1)));
    match value.node() {
        Node::Unset => "$".to_owned(),
        Node::Derived => "*".to_owned(),
        Node::Integer(integer) => integer.to_string(),
        Node::Real(real) => format!("{real:?}"),
        Node::Dangling(number) => format!("#{number}"),
        Node::Text(text) => format!("'{}'", shortened(text)),
        Node::Item(item) => format!(".{}.", shortened(item)),
        Node::Binary(digits) => format!("\"{}\"", shortened(digits)),
        Node::Malformed("") => "nothing".to_owned(),
        Node::Malformed(text) if value.stored().is_external() => {
            format!("{}, which is in another file", shortened(text))
        }
        Node::Malformed(text) => format!("the malformed `{}`", shortened(text)),
        Node::Instance(instance) => instance.brief(),
        _ if depth == 0 => "...".to_owned(),
        Node::List(members) => listed(members),
        Node::Typed(ty, inner) => format!("{ty}({})", brief(inner, depth - 1)),
        Node::UnknownTyped(keyword, arguments) => format!("{}{}", shortened(keyword), listed(arguments)),
    }
}
