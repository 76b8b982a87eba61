//! Values apart from a model: what by-name access reads and writes, and the scalars Rust lacks.

use std::fmt;

/// The id of an instance of any entity. It means nothing in another model, nor after a removal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct InstanceId {
    pub(crate) model: u32,
    pub(crate) index: u32,
}

/// A value of any type, owned.
///
/// The methods `as_` see through the name of a type, and give `None` for a value of another kind.
/// It displays as a person would write it: `Wall 1`, `2.5`, `(0, 0, 1)`. A reference knows its instance's
/// number only [in its model](Self::in_model).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// `$`.
    Unset,
    /// `*`, which stands for an attribute that a subtype derives.
    Derived,
    /// An INTEGER.
    Integer(i64),
    /// A REAL.
    Real(f64),
    /// A BOOLEAN.
    Boolean(bool),
    /// A LOGICAL.
    Logical(Logical),
    /// A STRING.
    Text(String),
    /// A BINARY, as the digits that [`Binary::from_digits`] takes.
    Binary(String),
    /// An enumeration item. It is read in upper case, and may be given in any.
    Item(String),
    /// A reference.
    Ref(InstanceId),
    /// An aggregate of any kind.
    List(Vec<Value>),
    /// A value with the name of its type, as a SELECT needs it.
    Typed(String, Box<Value>),
    /// An instance that a derived attribute constructed: its entity's name, and its attributes.
    Constructed(String, Vec<(&'static str, Value)>),
    /// A reference to an instance number that the file did not define.
    Dangling(u64),
    /// Text of a file that is no value, such as `1.#IND`.
    Malformed(String),
}

impl Value {
    /// A value with the name of its type.
    pub fn typed(name: impl Into<String>, value: impl Into<Value>) -> Self {
        Self::Typed(name.into(), Box::new(value.into()))
    }

    /// Whether it is `$`.
    pub fn is_unset(&self) -> bool {
        matches!(self, Self::Unset)
    }

    /// The name of its type, if it comes with one.
    pub fn type_name(&self) -> Option<&str> {
        if let Self::Typed(name, _) = self { Some(name) } else { None }
    }

    /// The value inside the names of its types.
    pub fn untyped(&self) -> &Self {
        let mut value = self;
        while let Self::Typed(_, inner) = value {
            value = inner;
        }
        value
    }

    /// The text of a STRING, or an enumeration's item.
    pub fn as_str(&self) -> Option<&str> {
        if let Self::Text(text) | Self::Item(text) = self.untyped() { Some(text) } else { None }
    }

    /// As [`as_str`](Self::as_str), owned.
    pub fn into_string(self) -> Option<String> {
        match self {
            Self::Text(text) | Self::Item(text) => Some(text),
            Self::Typed(_, inner) => inner.into_string(),
            _ => None,
        }
    }

    /// A REAL, or an INTEGER as the nearest one.
    pub fn as_f64(&self) -> Option<f64> {
        match *self.untyped() {
            Self::Real(real) => Some(real),
            Self::Integer(integer) => Some(integer as f64),
            _ => None,
        }
    }

    /// An INTEGER.
    pub fn as_i64(&self) -> Option<i64> {
        if let Self::Integer(integer) = *self.untyped() { Some(integer) } else { None }
    }

    /// A BOOLEAN, or a LOGICAL that is known.
    pub fn as_bool(&self) -> Option<bool> {
        self.as_logical()?.known()
    }

    /// A LOGICAL or a BOOLEAN.
    pub fn as_logical(&self) -> Option<Logical> {
        match *self.untyped() {
            Self::Logical(truth) => Some(truth),
            Self::Boolean(truth) => Some(truth.into()),
            _ => None,
        }
    }

    /// A BINARY.
    pub fn as_binary(&self) -> Option<Binary<'_>> {
        if let Self::Binary(digits) = self.untyped() { Binary::from_digits(digits) } else { None }
    }

    /// The members of an aggregate.
    pub fn as_list(&self) -> Option<&[Self]> {
        if let Self::List(members) = self.untyped() { Some(members) } else { None }
    }

    /// The id of the instance that it refers to.
    pub fn as_id(&self) -> Option<InstanceId> {
        if let Self::Ref(id) = *self.untyped() { Some(id) } else { None }
    }
}

macro_rules! conversions {
    ($($from:ty => $variant:ident),* $(,)?) => {$(
        impl From<$from> for Value {
            fn from(value: $from) -> Self {
                Self::$variant(value.into())
            }
        }
    )*};
}

conversions! {
    i32 => Integer, i64 => Integer, f64 => Real, bool => Boolean, Logical => Logical,
    &str => Text, String => Text, InstanceId => Ref,
}

impl From<Binary<'_>> for Value {
    fn from(value: Binary<'_>) -> Self {
        Self::Binary(value.0.to_owned())
    }
}

impl<T: Into<Value>> From<Vec<T>> for Value {
    fn from(members: Vec<T>) -> Self {
        Self::List(members.into_iter().map(Into::into).collect())
    }
}

impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Unset, Into::into)
    }
}

/// A LOGICAL. `Unknown` is a value, and differs from unset.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Logical {
    /// `.F.`
    False,
    /// `.U.`
    Unknown,
    /// `.T.`
    True,
}

impl Logical {
    /// The truth, unless it is unknown.
    pub fn known(self) -> Option<bool> {
        (self != Self::Unknown).then_some(self == Self::True)
    }

    pub(crate) fn from_item(item: &str) -> Option<Self> {
        match item {
            "F" => Some(Self::False),
            "U" => Some(Self::Unknown),
            "T" => Some(Self::True),
            _ => None,
        }
    }

    pub(crate) fn item(self) -> &'static str {
        ["F", "U", "T"][self as usize]
    }
}

impl From<bool> for Logical {
    fn from(truth: bool) -> Self {
        if truth { Self::True } else { Self::False }
    }
}

impl fmt::Display for Logical {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(["false", "unknown", "true"][*self as usize])
    }
}

/// A BINARY: a sequence of bits, of any length.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Binary<'a>(pub(crate) &'a str);

impl<'a> Binary<'a> {
    /// The bits that a file spells so: a digit that counts the unused leading bits, from 0 to 3,
    /// then hexadecimal digits. `"0FF"` is a byte, and `"31"` one bit.
    pub fn from_digits(digits: &'a str) -> Option<Self> {
        let valid = match digits.as_bytes() {
            [b'0'] => true,
            [b'0'..=b'3', rest @ ..] => !rest.is_empty() && rest.iter().all(u8::is_ascii_hexdigit),
            _ => false,
        };
        valid.then_some(Self(digits))
    }

    /// The digits, as [`from_digits`](Self::from_digits) takes them.
    pub fn digits(self) -> &'a str {
        self.0
    }

    /// The number of bits.
    pub fn len(self) -> usize {
        (self.0.len() - 1) * 4 - self.unused()
    }

    /// Whether it has no bits.
    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    /// The bits, first to last.
    pub fn bits(self) -> impl Iterator<Item = bool> + 'a {
        let nibbles = self.0.chars().skip(1).filter_map(|digit| digit.to_digit(16));
        nibbles.flat_map(|nibble| [8, 4, 2, 1].map(|bit| nibble & bit != 0)).skip(self.unused())
    }

    /// The bits as bytes, with zeros in front if they do not fill the first.
    pub fn to_bytes(self) -> Vec<u8> {
        let bits: Vec<_> = self.bits().collect();
        bits.rchunks(8).rev().map(|byte| byte.iter().fold(0, |sum, &bit| sum << 1 | u8::from(bit))).collect()
    }

    fn unused(self) -> usize {
        usize::from(self.0.as_bytes()[0] - b'0')
    }
}
