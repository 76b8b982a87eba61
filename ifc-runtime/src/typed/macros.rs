//! The trait impls that are the same for every generated type, kept out of the generated files.
//!
//! Every function is `#[inline]` or generic, so a generated crate compiles no machine code for the
//! thousands that a program never calls. Its build time follows the number of function bodies, so
//! what can be a provided method or a blanket impl is one.

/// The impls of an entity's view, which dereferences to its parent's or else to an instance.
#[doc(hidden)]
#[macro_export]
macro_rules! __entity {
    ($view:ident, $table:ident, $edit:ident $(, parent = $parent:ident)?) => {
        $crate::__view!($view, $table, $edit $(, $parent)?);
    };
}

/// The same for a module that is compiled without its setters.
#[doc(hidden)]
#[macro_export]
macro_rules! __entity_without_setters {
    ($view:ident, $table:ident, $edit:ident $(, parent = $parent:ident)?) => {
        $crate::__view!($view, $table, _NoSetters $(, $parent)?);
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __view {
    ($view:ident, $table:ident, $edit:ident) => {
        $crate::__view!(@impls 'm $view $table $edit [$crate::Instance<'m>] []);
    };
    ($view:ident, $table:ident, $edit:ident, $parent:ident) => {
        $crate::__view!(@impls 'm $view $table $edit [$parent<'m>] [$parent]);
    };
    (@impls $m:lifetime $view:ident $table:ident $edit:ident [$inner:ty] [$($parent:ident)?]) => {
        impl<$m> $view<$m> {
            /// Its id.
            #[inline]
            pub fn id(&self) -> $crate::Id<$view<'static>> {
                $crate::__private::id(self)
            }
        }

        impl<$m> ::core::ops::Deref for $view<$m> {
            type Target = $inner;

            #[inline]
            fn deref(&self) -> &$inner {
                &self.0
            }
        }

        impl ::core::cmp::Eq for $view<'_> {}

        impl ::core::fmt::Debug for $view<'_> {
            #[inline]
            fn fmt(&self, f: &mut $crate::__private::Formatter<'_>) -> $crate::__private::Formatted {
                ::core::fmt::Debug::fmt(&self.0, f)
            }
        }

        impl ::core::fmt::Display for $view<'_> {
            #[inline]
            fn fmt(&self, f: &mut $crate::__private::Formatter<'_>) -> $crate::__private::Formatted {
                ::core::fmt::Display::fmt(&self.0, f)
            }
        }

        $crate::__serialize_view!($view);

        impl<$m> $crate::View<$m> for $view<$m> {
            type Entity = $view<'static>;

            #[inline]
            fn wrap(instance: $crate::Instance<$m>) -> Self {
                $view($(<$parent as $crate::View>::wrap)?(instance))
            }
        }

        impl $crate::EntityType for $view<'static> {
            type Schema = Schema;
            type View<$m> = $view<$m>;
            type Edit<$m> = $edit<$m>;

            #[inline]
            fn table() -> &'static <Schema as $crate::SchemaType>::Table {
                &$table
            }
        }

        impl $crate::Is<$view<'static>> for $view<'static> {}

        $(
            #[diagnostic::do_not_recommend]
            impl<_T> $crate::Is<_T> for $view<'static> where $parent<'static>: $crate::Is<_T> {}
        )?
    };
}

/// The impls of an entity's setters, which dereference to its parent's or else to an edit.
#[doc(hidden)]
#[macro_export]
macro_rules! __setters {
    ($edit:ident) => {
        $crate::__setters!(@impls 'm $edit [$crate::__private::Edit<'m>]);
    };
    ($edit:ident, parent = $parent:ident) => {
        $crate::__setters!(@impls 'm $edit [$parent<'m>]);
    };
    (@impls $m:lifetime $edit:ident [$inner_edit:ty]) => {
        impl<$m> $crate::__private::Setters<$m> for $edit<$m> {
            #[inline]
            fn wrap(edit: $crate::__private::Edit<$m>) -> Self {
                Self($crate::__private::Setters::wrap(edit))
            }
        }

        impl<$m> ::core::ops::Deref for $edit<$m> {
            type Target = $inner_edit;

            #[inline]
            fn deref(&self) -> &$inner_edit {
                &self.0
            }
        }

        impl<$m> ::core::ops::DerefMut for $edit<$m> {
            #[inline]
            fn deref_mut(&mut self) -> &mut $inner_edit {
                &mut self.0
            }
        }
    };
}

/// The impl of an entity's builder.
#[doc(hidden)]
#[macro_export]
macro_rules! __builder {
    ($builder:ident, $view:ident) => {
        impl $crate::Builder for $builder {
            type Entity = $view<'static>;

            #[inline]
            fn into_draft(self) -> $crate::__private::Draft {
                self.0
            }
        }
    };
}

/// The `kind` method of an entity with subtypes.
#[doc(hidden)]
#[macro_export]
macro_rules! __kinds {
    ($view:ident, $kind:ident, [$($subtype:ident),*]) => {
        impl<'m> $view<'m> {
            /// Which of the direct subtypes it is. A complex instance that is several gives the
            /// first: `downcast` reaches each.
            #[inline]
            pub fn kind(&self) -> $kind<'m> {
                let instance = $crate::View::as_instance(*self);
                $(if let ::core::option::Option::Some(view) = instance.downcast() {
                    return $kind::$subtype(view);
                })*
                $kind::$view(*self)
            }
        }
    };
}

/// The impls of an ENUMERATION.
#[doc(hidden)]
#[macro_export]
macro_rules! __enumeration {
    ($name:ident, $table:ident, [$($item:ident),*]) => {
        impl $name {
            /// Every item, in the schema's order.
            pub const ALL: &'static [Self] = &[$(Self::$item),*];

            /// The item as the schema spells it.
            #[inline]
            pub fn as_str(self) -> &'static str {
                $crate::__private::items(&$table)[self as usize]
            }

            /// The item of this name, in any case.
            #[inline]
            pub fn from_name(name: &str) -> ::core::option::Option<Self> {
                $crate::__private::item_named(Self::ALL, &$table, name)
            }
        }

        impl<'m> $crate::__private::Read<'m> for $name {
            #[inline]
            fn read(value: $crate::__private::Stored<'m>) -> ::core::option::Option<Self> {
                Self::ALL.get($crate::__private::item_of(value, &$table)?).copied()
            }

            #[inline]
            fn plain(self) -> $crate::__private::Plain<'m> {
                $crate::__private::Plain::Item(self.as_str())
            }
        }

        impl ::core::convert::From<$name> for $crate::Value {
            #[inline]
            fn from(item: $name) -> Self {
                Self::Item(item.as_str().to_ascii_uppercase())
            }
        }

        impl ::core::fmt::Display for $name {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                f.pad(self.as_str())
            }
        }

        impl ::core::str::FromStr for $name {
            type Err = $crate::Error;

            #[inline]
            fn from_str(name: &str) -> $crate::Result<Self> {
                $crate::__private::parse_item(Self::ALL, &$table, name)
            }
        }

        $crate::__serialize_enumeration!($name);
    };
}

/// The impls of a SELECT. `$lifetime` is absent where no variant borrows the model.
#[doc(hidden)]
#[macro_export]
macro_rules! __select {
    ($name:ident, $lifetime:lifetime, $($rest:tt)*) => {
        $crate::__select!(@impls [$lifetime] [] $name<$lifetime>, $name<'static>, $lifetime, $lifetime, $($rest)*);
    };
    ($name:ident, $($rest:tt)*) => {
        $crate::__select!(@impls [] ['m] $name, $name, 'm, 'static, $($rest)*);
    };
    (
        @impls [$($own:lifetime)?] [$($free:lifetime)?] $name:ty, $marker:ty, $m:lifetime, $held:lifetime,
        $table:ident, [$($variant:ident),*]
    ) => {const _: () = {
        /// Numbers the variants as the table does: its entities, and then its types.
        enum _Position {
            $($variant,)*
        }

        impl<$($own)?> $name {
            #[inline]
            fn parts<$($free)?>(self) -> (usize, $crate::__private::Plain<$m>) {
                match self {
                    $(Self::$variant(value) => (_Position::$variant as usize, $crate::__private::Read::plain(value)),)*
                }
            }

            /// The name of the variant's entity or type.
            #[inline]
            pub fn type_name(self) -> &'static str {
                $crate::__private::variant_name(&$table, self.parts().0)
            }

            /// The text, if the variant is a STRING.
            #[inline]
            pub fn as_str(self) -> ::core::option::Option<&$held str> {
                self.parts().1.as_str()
            }

            /// The number, if the variant is a REAL, a NUMBER or an INTEGER.
            #[inline]
            pub fn as_f64(self) -> ::core::option::Option<f64> {
                self.parts().1.as_f64()
            }

            /// The number, if the variant is an INTEGER.
            #[inline]
            pub fn as_i64(self) -> ::core::option::Option<i64> {
                self.parts().1.as_i64()
            }

            /// The truth, if the variant is a BOOLEAN, or a LOGICAL that is known.
            #[inline]
            pub fn as_bool(self) -> ::core::option::Option<bool> {
                self.parts().1.as_bool()
            }

            /// The instance, if the variant is an entity.
            #[inline]
            pub fn as_instance(self) -> ::core::option::Option<$crate::Instance<$held>> {
                self.parts().1.as_instance()
            }
        }

        impl<$m> $crate::__private::Read<$m> for $name {
            #[inline]
            fn read(value: $crate::__private::Stored<$m>) -> ::core::option::Option<Self> {
                const _POSITIONS: &[_Position] = &[$(_Position::$variant),*];
                match _POSITIONS[$crate::__private::variant_of(value, &$table)?] {
                    $(_Position::$variant => $crate::__private::Read::read(value).map(Self::$variant),)*
                }
            }

            #[inline]
            fn plain(self) -> $crate::__private::Plain<$m> {
                self.parts().1
            }
        }

        impl<$($own)?> ::core::convert::From<$name> for $crate::Value {
            #[inline]
            fn from(value: $name) -> Self {
                $crate::__private::variant_value(&$table, value.parts())
            }
        }

        impl<$($own)?> $crate::Fits<$marker> for $name {
            #[inline]
            fn into_value(self) -> $crate::Value {
                self.into()
            }
        }

        impl<$($own)?> ::core::fmt::Display for $name {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::Display::fmt(&self.parts().1, f)
            }
        }

        $crate::__serialize_select!([$($own)?] $name);
    };};
}

/// The impls of a generated crate's `AnyModel`.
#[doc(hidden)]
#[macro_export]
macro_rules! __any_model {
    ($name:ident, from = $merged:ident) => {
        impl ::core::convert::From<$merged::Model> for $name {
            fn from(model: $merged::Model) -> Self {
                $crate::Open::from_store(model.into()).expect("the crate has each release that it merges")
            }
        }
    };
    ($name:ident $(, $variant:ident($module:ident $(, $feature:literal)?))*) => {
        impl $name {
            /// Reads a file as whichever schema it declares.
            pub fn open(path: impl AsRef<::std::path::Path>) -> $crate::Result<Self> {
                $crate::ReadOptions::new().open(path)
            }

            /// As [`open`](Self::open), from a file's bytes.
            pub fn from_bytes(bytes: impl AsRef<[u8]>) -> $crate::Result<Self> {
                $crate::ReadOptions::new().from_bytes(bytes)
            }

            /// As [`open`](Self::open), from a reader.
            pub fn from_reader(reader: impl ::std::io::Read) -> $crate::Result<Self> {
                $crate::ReadOptions::new().from_reader(reader)
            }

            $crate::__store_edits!();
        }

        $(
            $(#[cfg(feature = $feature)])?
            impl ::core::convert::From<$module::Model> for $name {
                fn from(model: $module::Model) -> Self {
                    Self::$variant(model)
                }
            }
        )*

        impl ::core::convert::From<$name> for $crate::Store {
            fn from(model: $name) -> Self {
                match model {
                    $($(#[cfg(feature = $feature)])? $name::$variant(model) => model.into(),)*
                }
            }
        }

        impl $crate::Open for $name {
            fn schemas() -> Vec<&'static $crate::reflect::Schema> {
                SCHEMAS.to_vec()
            }

            fn from_store(store: $crate::Store) -> $crate::Result<Self> {
                $($(#[cfg(feature = $feature)])?
                if store.schema() == &$module::SCHEMA {
                    return $crate::Open::from_store(store).map(Self::$variant);
                })*
                Err($crate::__private::wrong_schema(&store, SCHEMAS))
            }
        }

        impl ::core::ops::Deref for $name {
            type Target = $crate::Store;

            fn deref(&self) -> &$crate::Store {
                match *self {
                    $($(#[cfg(feature = $feature)])? Self::$variant(ref model) => model,)*
                }
            }
        }

        impl ::core::ops::DerefMut for $name {
            fn deref_mut(&mut self) -> &mut $crate::Store {
                match *self {
                    $($(#[cfg(feature = $feature)])? Self::$variant(ref mut model) => model,)*
                }
            }
        }
    };
}
