//! An entity's view, setters, builder and `kind`.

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
