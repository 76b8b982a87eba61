//! The iterator behind inverses and iteration by entity.

use std::fmt;
use std::marker::PhantomData;

use super::{InOrder, Instance, Referrers, Store};
use crate::reflect::{Entity, Inverse, Shape};

/// A view, or an untyped instance.
pub trait FromInstance<'m> {
    /// The caller knows that the instance is of the view's entity.
    fn from_instance(instance: Instance<'m>) -> Self;
}

impl<'m> FromInstance<'m> for Instance<'m> {
    #[inline]
    fn from_instance(instance: Instance<'m>) -> Self {
        instance
    }
}

/// The members of an inverse, or the instances of an entity, in the model's order.
#[must_use = "iterators are lazy"]
pub struct Instances<'m, V = Instance<'m>> {
    store: &'m Store,
    source: Source<'m>,
    view: PhantomData<fn() -> V>,
}

#[derive(Clone)]
enum Source<'m> {
    Entity(InOrder<'m>),
    Set(Referrers<'m>),
    Bag {
        links: Referrers<'m>,
        current: u32,
        /// How often the current referrer has yet to come.
        repeats: u32,
    },
}

impl<'m, V> Instances<'m, V> {
    pub(crate) fn of_entity(store: &'m Store, entity: &Entity) -> Self {
        Self::of_shapes(store, &|shape| shape.base_of(entity).is_some())
    }

    pub(crate) fn of_shapes(store: &'m Store, is_wanted: &dyn Fn(&Shape) -> bool) -> Self {
        Self { store, source: Source::Entity(store.records_of(is_wanted)), view: PhantomData }
    }

    #[inline]
    pub(crate) fn none(store: &'m Store) -> Self {
        Self { store, source: Source::Set(Referrers::NONE), view: PhantomData }
    }

    #[inline]
    pub(super) fn of_inverse(store: &'m Store, links: Referrers<'m>, inverse: &Inverse) -> Self {
        let source =
            if inverse.is_bag() { Source::Bag { links, current: 0, repeats: 0 } } else { Source::Set(links) };
        Self { store, source, view: PhantomData }
    }
}

impl Source<'_> {
    #[inline]
    fn next(&mut self, store: &Store) -> Option<u32> {
        match self {
            Self::Entity(records) => records.find(|&index| store.is_live(index)),
            Self::Set(links) => links.next().map(|(link, _)| link.source),
            Self::Bag { links, current, repeats } => {
                if *repeats == 0 {
                    let (link, count) = links.next()?;
                    *current = link.source;
                    *repeats = count;
                }
                *repeats -= 1;
                Some(*current)
            }
        }
    }
}

impl<'m, V: FromInstance<'m>> Iterator for Instances<'m, V> {
    type Item = V;

    #[inline]
    fn next(&mut self) -> Option<V> {
        self.source.next(self.store).map(|index| V::from_instance(self.store.at(index)))
    }
}

impl<V> Clone for Instances<'_, V> {
    fn clone(&self) -> Self {
        Self { store: self.store, source: self.source.clone(), view: PhantomData }
    }
}

impl<'m, V: FromInstance<'m> + fmt::Debug> fmt::Debug for Instances<'m, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}
