//! The enums of ENUMERATION and SELECT types.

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
