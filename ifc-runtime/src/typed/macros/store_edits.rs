//! The edits of a [`Store`](crate::Store), repeated on the models that dereference to one.
//!
//! Through `DerefMut` the model is borrowed before the arguments are evaluated, so
//! `model.remove(find(&model), ..)` would not compile. With a method of the model's own, it does.

/// The methods, for the impl of a type that dereferences to a store.
#[doc(hidden)]
#[macro_export]
macro_rules! __store_edits {
    () => {
        /// Removes an instance, as `Store::remove` does.
        #[inline]
        pub fn remove(
            &mut self,
            id: impl ::core::convert::Into<$crate::InstanceId>,
            policy: $crate::Removal,
        ) -> $crate::Result<::std::vec::Vec<$crate::InstanceId>> {
            $crate::Store::remove(self, id, policy)
        }

        /// Removes several instances at once, as `Store::remove_all` does.
        #[inline]
        pub fn remove_all<I: ::core::convert::Into<$crate::InstanceId>>(
            &mut self,
            ids: impl ::core::iter::IntoIterator<Item = I>,
            policy: $crate::Removal,
        ) -> $crate::Result<::std::vec::Vec<$crate::InstanceId>> {
            $crate::Store::remove_all(self, ids, policy)
        }

        /// Inserts an instance by the names of its entity and attributes, as `Store::create` does.
        #[inline]
        pub fn create<'a>(
            &mut self,
            entity: &str,
            values: impl ::core::iter::IntoIterator<Item = (&'a str, $crate::Value)>,
        ) -> $crate::Result<$crate::InstanceId> {
            $crate::Store::create(self, entity, values)
        }

        /// Gives a record the number of arguments that its entity takes, as `Store::fit_arguments` does.
        #[inline]
        pub fn fit_arguments(
            &mut self,
            id: impl ::core::convert::Into<$crate::InstanceId>,
        ) -> $crate::Result<()> {
            $crate::Store::fit_arguments(self, id)
        }

        $crate::__store_edits!(set, "Sets an attribute by name, as `Store::set` does.");
        $crate::__store_edits!(add_member, "Appends a member by name, as `Store::add_member` does.");
        $crate::__store_edits!(remove_member, "Removes a member by name, as `Store::remove_member` does.");
    };
    ($method:ident, $doc:literal) => {
        #[doc = $doc]
        #[inline]
        pub fn $method(
            &mut self,
            id: impl ::core::convert::Into<$crate::InstanceId>,
            attribute: &str,
            value: impl ::core::convert::Into<$crate::Value>,
        ) -> $crate::Result<()> {
            $crate::Store::$method(self, id, attribute, value)
        }
    };
}
