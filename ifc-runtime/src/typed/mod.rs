//! The thin typed layer that generated code fills in: ids, views, builders and the model.

mod builder;
mod by_name;
mod id;
mod list;
mod macros;
pub mod merged;
mod model;
pub mod read;
pub mod serialize;
mod shown;
mod tables;
pub mod write;

pub use builder::{Builder, Complex, Draft};
pub use id::Id;
pub use list::{List, ListIter};
pub use model::{Model, wrong_schema};
pub use shown::ValueInModel;
use tables::EntityTable;
pub use write::{Choice, Edit, Fits};

use crate::Instance;
use crate::reflect::{Entity, Schema};

/// A generated schema, as a type. Only generated code implements this.
pub trait SchemaType: 'static {
    #[doc(hidden)]
    type Table: EntityTable;

    /// Its tables. Of a merged module, those of its newest release.
    fn schema() -> &'static Schema;

    /// The schemas that its models can have.
    #[doc(hidden)]
    fn schemas() -> Vec<&'static Schema> {
        vec![Self::schema()]
    }
}

/// An entity, as a type: its view, with a `'static` lifetime. Only generated code implements this.
pub trait EntityType: 'static {
    /// Its schema.
    type Schema: SchemaType;
    /// Its view of an instance.
    type View<'m>: View<'m, Entity = Self>;
    /// Its setters. There are none if its module was compiled without them.
    type Edit<'m>: write::Setters<'m>;

    /// Its table. In a merged module, that of the newest release which has it.
    fn entity() -> &'static Entity {
        Self::table().newest()
    }

    #[doc(hidden)]
    fn table() -> &'static <Self::Schema as SchemaType>::Table;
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
    /// The view must be of the model's own release, or of a module such as `any` that merges it: an IFC4
    /// wall is no `ifc4x3::IfcWall`, and gives `None`. [`Model::get_as`](crate::Model::get_as) makes that
    /// mistake a compile error.
    #[inline]
    pub fn downcast<V: View<'m>>(self) -> Option<V> {
        let schema = <V::Entity as EntityType>::Schema::schema();
        V::Entity::table().includes(schema, self).then(|| V::wrap(self))
    }
}
