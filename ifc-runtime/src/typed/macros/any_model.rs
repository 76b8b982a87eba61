//! The model of whichever schema a file declares.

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

        /// A model of a schema that is not merged is returned as the error, so that it is not lost.
        impl ::core::convert::TryFrom<$name> for $merged::Model {
            type Error = $name;

            fn try_from(model: $name) -> ::core::result::Result<Self, $name> {
                if !<Self as $crate::Open>::schemas().contains(&model.schema()) {
                    return Err(model);
                }
                Ok($crate::Open::from_store(model.into()).expect("its schema has been checked"))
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

        impl $crate::__toolkit::Holder for $name {
            fn held(&self) -> &$crate::Store {
                self
            }

            fn held_mut(&mut self) -> &mut $crate::Store {
                self
            }

            fn holding(store: $crate::Store) -> $crate::Result<Self> {
                $crate::Open::from_store(store)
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
