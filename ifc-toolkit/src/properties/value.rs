//! The value of a property or a quantity of any kind.

use std::fmt;

use ifc_runtime::{Id, InstanceId, Logical, Value};

/// The value of a property or a quantity of any kind. Each [`Value`] in it names its measure type when it is
/// read, and may when it is written. What has no value is [`Value::Unset`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum PropertyValue {
    /// One value, or a quantity.
    Single(Value),
    /// The chosen values of an enumeration.
    Enumerated(Vec<Value>),
    /// Several values, in order.
    List(Vec<Value>),
    /// A range.
    Bounded {
        /// Its least value.
        lower: Value,
        /// Its greatest value.
        upper: Value,
        /// The value that is aimed at. IFC2X3 has none.
        set_point: Value,
    },
    /// Two columns of equal length.
    Table {
        /// What is given.
        defining: Vec<Value>,
        /// What follows from each of those.
        defined: Vec<Value>,
    },
    /// A material, a person, a time series or the like.
    Reference(Option<InstanceId>),
    /// Further members, by name.
    Complex(Vec<(String, PropertyValue)>),
}

impl PropertyValue {
    /// Whether it states no value at all.
    pub fn is_unset(&self) -> bool {
        match self {
            Self::Single(value) => value.is_unset(),
            Self::Enumerated(values) | Self::List(values) => values.is_empty(),
            Self::Bounded { lower, upper, set_point } => {
                [lower, upper, set_point].iter().all(|it| it.is_unset())
            }
            Self::Table { defining, defined } => defining.is_empty() && defined.is_empty(),
            Self::Reference(target) => target.is_none(),
            Self::Complex(members) => members.is_empty(),
        }
    }

    /// A single value, or the only one of an enumeration or a list.
    pub fn as_single(&self) -> Option<&Value> {
        match self {
            Self::Single(value) => Some(value),
            Self::Enumerated(values) | Self::List(values) if values.len() == 1 => values.first(),
            _ => None,
        }
    }
}

fn joined(f: &mut fmt::Formatter<'_>, parts: impl Iterator<Item = String>) -> fmt::Result {
    f.pad(&parts.collect::<Vec<_>>().join(", "))
}

/// As a person would write it: `REI 90`, `NEW, EXISTING`, `18 to 24`. What is unset is empty.
impl fmt::Display for PropertyValue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            _ if self.is_unset() => f.pad(""),
            Self::Single(value) => value.fmt(f),
            Self::Enumerated(values) | Self::List(values) => joined(f, values.iter().map(Value::to_string)),
            Self::Bounded { lower, upper, set_point } => {
                let range = match (lower.is_unset(), upper.is_unset()) {
                    (false, false) => Some(format!("{lower} to {upper}")),
                    (false, true) => Some(format!("at least {lower}")),
                    (true, false) => Some(format!("at most {upper}")),
                    (true, true) => None,
                };
                let aim = (!set_point.is_unset()).then(|| format!("set to {set_point}"));
                joined(f, range.into_iter().chain(aim))
            }
            Self::Table { defining, defined } => {
                joined(f, defining.iter().zip(defined).map(|(given, result)| format!("{given}: {result}")))
            }
            Self::Reference(target) => Value::from(*target).fmt(f),
            Self::Complex(members) => {
                joined(f, members.iter().map(|(name, value)| format!("{name}: {value}")))
            }
        }
    }
}

impl From<Value> for PropertyValue {
    fn from(value: Value) -> Self {
        match value {
            Value::List(values) => Self::List(values),
            Value::Ref(target) => Self::Reference(Some(target)),
            single => Self::Single(single),
        }
    }
}

macro_rules! through_value {
    ($($from:ty),*) => {$(
        impl From<$from> for PropertyValue {
            fn from(value: $from) -> Self {
                Value::from(value).into()
            }
        }
    )*};
}

through_value!(&str, String, bool, Logical, i32, i64, f64, InstanceId);

impl From<&String> for PropertyValue {
    fn from(text: &String) -> Self {
        text.as_str().into()
    }
}

impl<E> From<Id<E>> for PropertyValue {
    fn from(id: Id<E>) -> Self {
        Self::Reference(Some(id.into()))
    }
}

impl<T: Into<Value>> From<Vec<T>> for PropertyValue {
    fn from(values: Vec<T>) -> Self {
        Value::from(values).into()
    }
}

impl<T: Into<Value>, const N: usize> From<[T; N]> for PropertyValue {
    fn from(values: [T; N]) -> Self {
        Vec::from(values).into()
    }
}
