//! A schema's layout in XML. Without the feature `xml` its tokens are dropped unread, so generated code
//! needs no feature of its own for it.

/// The argument of `Schema::with_xml`.
#[cfg(feature = "xml")]
#[doc(hidden)]
#[macro_export]
macro_rules! __xml {
    (
        $layout:ident,
        $namespace:literal,
        $root:literal,
        [$value:ident, $list:ident, $reference:ident $(,)?],
        [$(($hider:ident, $hidden:literal)),* $(,)?],
        [$(($owner:ident, $member:literal, $form:ident)),* $(,)?] $(,)?
    ) => {{
        use $crate::reflect::xml as __xml;
        static __FACTS: __xml::Facts = __xml::Facts {
            layout: __xml::Layout::$layout,
            namespace: $namespace,
            root: $root,
            defaults: __xml::Defaults {
                value: __xml::Form::$value,
                list: __xml::Form::$list,
                reference: __xml::Form::$reference,
            },
            hidden: &[$((&$hider, $hidden)),*],
            forms: &[$(((&$owner, $member), __xml::Form::$form)),*],
        };
        &__FACTS
    }};
}

/// The argument of `Schema::with_xml`.
#[cfg(not(feature = "xml"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __xml {
    ($($facts:tt)*) => {
        &()
    };
}
