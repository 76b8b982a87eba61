//! The thin typed layer that generated code fills in: ids, views, builders and the model.

mod builder;
mod by_name;
mod id;
mod list;
mod macros;
mod model;
pub mod read;
pub mod write;

pub use builder::{Builder, Complex, Draft};
pub use id::Id;
pub use list::{List, ListIter};
pub use model::{Model, wrong_schema};
pub use write::{Choice, Edit, Fits};

use crate::Instance;
use crate::reflect::{Entity, Schema};

/// A generated schema, as a type. Only generated code implements this.
pub trait SchemaType: 'static {
    /// Its tables.
    fn schema() -> &'static Schema;
}

/// An entity, as a type: its view, with a `'static` lifetime. Only generated code implements this.
pub trait EntityType: 'static {
    /// Its schema.
    type Schema: SchemaType;
    /// Its view of an instance.
    type View<'m>: View<'m, Entity = Self>;
    /// Its setters. There are none if its module was compiled without them.
    type Edit<'m>: write::Setters<'m>;

    /// Its table.
    fn entity() -> &'static Entity;
}

/// A view of an instance as one of its entities. Only generated code implements this.
pub trait View<'m>: Copy + read::Viewing<'m> {
    /// The entity.
    type Entity: EntityType;

    /// The instance, untyped.
    #[inline]
    fn as_instance(self) -> Instance<'m> {
        self.viewed()
    }

    /// The same instance, as one of its supertypes.
    fn upcast<V: View<'m>>(self) -> V
    where
        Self::Entity: Is<V::Entity>,
    {
        V::wrap(self.as_instance())
    }

    #[doc(hidden)]
    fn wrap(instance: Instance<'m>) -> Self;
}

/// Says that an entity is `T`, a subtype of it, or a member of the SELECT `T`.
#[diagnostic::on_unimplemented(message = "`{Self}` is not a kind of `{T}`", label = "the wrong entity")]
pub trait Is<T> {}

impl<'m> Instance<'m> {
    /// A typed view of it, if it is an instance of that entity or of a subtype.
    ///
    /// The view must be of the model's own release: an IFC4 wall is no `ifc4x3::IfcWall`, and gives
    /// `None`. [`Model::get_as`](crate::Model::get_as) makes that mistake a compile error.
    #[inline]
    pub fn downcast<V: View<'m>>(self) -> Option<V> {
        let is_same_schema = self.store().schema() == <V::Entity as EntityType>::Schema::schema();
        (is_same_schema && self.shape().is_a(V::Entity::entity())).then(|| V::wrap(self))
    }
}
