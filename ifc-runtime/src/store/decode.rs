//! From cells to a [`Value`] that the caller owns.

use super::{Instance, Members, Node, Stored, Walk};
use crate::reflect::{Aggregate, Type};
use crate::{Logical, Value};

impl Stored<'_> {
    /// An owned copy. The type tells logicals from enumeration items.
    pub(crate) fn to_value(self, ty: Type) -> Value {
        decode(self.walk(), ty)
    }
}

impl Instance<'_> {
    /// A reference to it, or all of it if a derived attribute constructed it.
    pub(crate) fn to_value(self) -> Value {
        if !self.is_computed() {
            return Value::Ref(self.id());
        }
        let attributes = self.attributes().map(|(slot, value)| (slot.name(), value));
        Value::Constructed(self.entity_name().to_owned(), attributes.collect())
    }
}

fn decode(value: Walk<'_>, ty: Type) -> Value {
    match value.node() {
        Node::Unset => Value::Unset,
        Node::Derived => Value::Derived,
        Node::Integer(integer) => Value::Integer(integer),
        Node::Real(real) => Value::Real(real),
        Node::Dangling(number) => Value::Dangling(number),
        Node::Text(text) => Value::Text(text.to_owned()),
        Node::Binary(digits) => Value::Binary(digits.to_owned()),
        Node::Malformed(text) => Value::Malformed(text.to_owned()),
        Node::Item(item) => decode_item(item, ty),
        Node::Instance(instance) => instance.to_value(),
        Node::List(members) => Value::List(decode_members(members, ty)),
        Node::Typed(own, inner) => Value::typed(own.name(), decode(inner, Type::Named(own))),
        Node::UnknownTyped(keyword, arguments) => match <[Value; 1]>::try_from(decode_members(arguments, ty))
        {
            Ok([only]) => Value::typed(keyword, only),
            Err(several) => Value::typed(keyword, several),
        },
    }
}

fn decode_members(members: Members<'_>, ty: Type) -> Vec<Value> {
    let element = ty.aggregate().map_or(Type::Generic, Aggregate::element);
    members.map(|member| decode(member, element)).collect()
}

fn decode_item(item: &str, ty: Type) -> Value {
    match (ty.underlying(), Logical::from_item(item)) {
        (Type::Boolean, Some(truth)) if truth != Logical::Unknown => Value::Boolean(truth == Logical::True),
        (Type::Boolean | Type::Logical, Some(truth)) => Value::Logical(truth),
        _ => Value::Item(item.to_owned()),
    }
}
