//! Views and getters without their Rust types. The build script writes the calls of these macros.

use ifc_runtime::{Binary, Instance, Instances, List, Logical, Result, Value, View};

/// A view.
pub struct ViewCalls {
    /// Its Rust name.
    pub name: &'static str,
    /// The lines of its docs that say what it is in each release.
    pub docs: &'static [&'static str],
    /// Whether an instance can be downcast to it.
    pub includes: fn(Instance<'_>) -> bool,
    /// The getters that it does not have from its parent.
    pub getters: &'static [GetterCall],
}

/// A getter.
pub struct GetterCall {
    /// Its Rust name.
    pub name: &'static str,
    /// The lines of its docs.
    pub docs: &'static [&'static str],
    /// Calls it on an instance that its view includes.
    pub call: fn(Instance<'_>) -> Result<Value>,
}

macro_rules! view {
    ($view:ident, $docs:tt, [$($getter:ident $getter_docs:tt),*]) => {
        ViewCalls {
            name: stringify!($view),
            docs: &$docs,
            includes: |instance| instance.downcast::<$view>().is_some(),
            getters: &[$($crate::GetterCall {
                name: stringify!($getter),
                docs: &$getter_docs,
                call: |instance| $crate::calls::Answer::answer($crate::calls::as_view::<$view>(instance).$getter()),
            }),*],
        }
    };
}

macro_rules! seen {
    ($how:ident $ty:ty) => {
        impl $crate::calls::Seen for $ty {
            #[inline]
            fn seen(self) -> Value {
                seen!(@$how self)
            }
        }
    };
    (@view $value:ident) => { $crate::calls::view_seen($value) };
    (@item $value:ident) => { $value.into() };
    (@select $value:ident) => { $value.as_instance().map_or_else(|| $value.into(), $crate::calls::Seen::seen) };
}

/// What a getter gives, as by-name access would spell it.
pub trait Seen {
    fn seen(self) -> Value;
}

/// What a getter returns.
pub trait Answer {
    fn answer(self) -> Result<Value>;
}

pub fn as_view<'m, V: View<'m>>(instance: Instance<'m>) -> V {
    instance.downcast().expect("a getter gives only views that include their instances")
}

pub fn view_seen<'m, V: View<'m>>(view: V) -> Value {
    as_view::<V>(view.as_instance()).as_instance().seen()
}

seen!(item i64);
seen!(item f64);
seen!(item bool);
seen!(item Logical);
seen!(item & str);
seen!(item Binary<'_>);

impl Seen for Value {
    fn seen(self) -> Value {
        self
    }
}

impl Seen for Instance<'_> {
    fn seen(self) -> Value {
        if self.store().instance(self.id()).is_ok() {
            return self.id().into();
        }
        let attributes = self.attributes().map(|(slot, value)| (slot.name(), value));
        Value::Constructed(self.entity_name().to_owned(), attributes.collect())
    }
}

impl<T: Seen> Seen for Option<T> {
    fn seen(self) -> Value {
        self.map_or(Value::Unset, T::seen)
    }
}

impl<'m, T: Seen + ifc_runtime::__private::Read<'m>> Seen for List<'m, T> {
    fn seen(self) -> Value {
        members_seen(&mut self.iter())
    }
}

// A loop, since iterator adapters for hundreds of types take long to compile.
fn members_seen<T: Seen>(members: &mut impl Iterator<Item = T>) -> Value {
    let mut seen = Vec::new();
    for member in members {
        seen.push(member.seen());
    }
    Value::List(seen)
}

impl<T: Seen> Answer for Result<T> {
    fn answer(self) -> Result<Value> {
        self.map(T::seen)
    }
}

impl<'m, V: Seen> Answer for Instances<'m, V>
where
    Self: Iterator<Item = V>,
{
    fn answer(mut self) -> Result<Value> {
        Ok(members_seen(&mut self))
    }
}
