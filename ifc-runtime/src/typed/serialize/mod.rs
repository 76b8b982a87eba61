//! `Serialize`, behind the feature `serde`, in the shapes that `ifc-check` prints as JSON.
//!
//! The macros for generated types exist twice, so that this crate's feature alone decides: a build
//! script's crate need not have one of that name.

#[cfg(feature = "serde")]
mod instance;
#[cfg(feature = "serde")]
mod report;
#[cfg(feature = "serde")]
mod value;

#[cfg(feature = "serde")]
pub use value::{deserialize_item, serialize_variant};

#[cfg(feature = "serde")]
mod impls {
    #[doc(hidden)]
    #[macro_export]
    macro_rules! __serialize_view {
        ($view:ident) => {
            impl $crate::__private::serde::Serialize for $view<'_> {
                fn serialize<_S: $crate::__private::serde::Serializer>(
                    &self,
                    serializer: _S,
                ) -> ::core::result::Result<_S::Ok, _S::Error> {
                    $crate::__private::serde::Serialize::serialize(&self.0, serializer)
                }
            }
        };
    }

    #[doc(hidden)]
    #[macro_export]
    macro_rules! __serialize_enumeration {
        ($name:ident) => {
            impl $crate::__private::serde::Serialize for $name {
                fn serialize<_S: $crate::__private::serde::Serializer>(
                    &self,
                    serializer: _S,
                ) -> ::core::result::Result<_S::Ok, _S::Error> {
                    $crate::__private::serde::Serialize::serialize(&$crate::Value::from(*self), serializer)
                }
            }

            impl<'de> $crate::__private::serde::Deserialize<'de> for $name {
                fn deserialize<_D: $crate::__private::serde::Deserializer<'de>>(
                    deserializer: _D,
                ) -> ::core::result::Result<Self, _D::Error> {
                    $crate::__private::deserialize_item(deserializer)
                }
            }
        };
    }

    #[doc(hidden)]
    #[macro_export]
    macro_rules! __serialize_select {
        ([$($own:lifetime)?] $name:ty) => {
            impl<$($own)?> $crate::__private::serde::Serialize for $name {
                fn serialize<_S: $crate::__private::serde::Serializer>(
                    &self,
                    serializer: _S,
                ) -> ::core::result::Result<_S::Ok, _S::Error> {
                    $crate::__private::serialize_variant(&(*self).into(), self.parts().1, serializer)
                }
            }
        };
    }
}

#[cfg(not(feature = "serde"))]
mod no_impls {
    #[doc(hidden)]
    #[macro_export]
    macro_rules! __serialize_view {
        ($($ignored:tt)*) => {};
    }

    #[doc(hidden)]
    #[macro_export]
    macro_rules! __serialize_enumeration {
        ($($ignored:tt)*) => {};
    }

    #[doc(hidden)]
    #[macro_export]
    macro_rules! __serialize_select {
        ($($ignored:tt)*) => {};
    }
}
