//! Attributes of the three kinds, and how they are tied to each other.

use super::{AggregateKind, Entity, Type};

/// An attribute of any kind, by its entity and its position in that entity's own clause.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Member {
    Explicit(&'static Entity, u16),
    Derived(&'static Entity, u16),
    Inverse(&'static Entity, u16),
}

/// An attribute as generated code names it: by the entity whose clause has it, and its exact name.
#[doc(hidden)]
pub type MemberName = (&'static Entity, &'static str);

impl Member {
    #[inline]
    pub(crate) fn named((entity, name): MemberName) -> Self {
        let explicit = entity.own_attributes().iter().position(|it| it.name == name);
        if let Some(position) = explicit {
            return Self::Explicit(entity, position as u16);
        }
        // A redeclaration may share its name with an attribute that the entity itself brings in.
        let derived = entity.own_derived().iter().find(|it| it.name == name && it.redeclares.is_none());
        if let Some(derived) = derived {
            return Self::Derived(entity, derived.index);
        }
        let inverses = || entity.own_inverses().iter().filter(|it| it.name == name);
        let inverse = inverses().find(|it| it.redeclares.is_none()).or_else(|| inverses().next());
        Self::Inverse(entity, inverse.expect("generated code names only attributes that exist").index)
    }

    pub(crate) fn position(self) -> u16 {
        let (Self::Explicit(_, position) | Self::Derived(_, position) | Self::Inverse(_, position)) = self;
        position
    }

    pub(crate) fn entity(self) -> &'static Entity {
        let (Self::Explicit(entity, _) | Self::Derived(entity, _) | Self::Inverse(entity, _)) = self;
        entity
    }

    pub(crate) fn ty(self) -> Type {
        match self {
            Self::Explicit(entity, index) => entity.own_attributes()[usize::from(index)].ty,
            Self::Derived(entity, index) => entity.own_derived()[usize::from(index)].ty,
            Self::Inverse(entity, index) => entity.own_inverses()[usize::from(index)].ty,
        }
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Explicit(entity, index) => entity.own_attributes()[usize::from(index)].name,
            Self::Derived(entity, index) => entity.own_derived()[usize::from(index)].name,
            Self::Inverse(entity, index) => entity.own_inverses()[usize::from(index)].name,
        }
    }
}

/// An explicit attribute, as first declared.
pub struct Attribute {
    name: &'static str,
    ty: Type,
    optional: bool,
}

#[doc(hidden)]
impl Attribute {
    pub const fn mandatory(name: &'static str, ty: Type) -> Self {
        Self { name, ty, optional: false }
    }

    pub const fn optional(name: &'static str, ty: Type) -> Self {
        Self { name, ty, optional: true }
    }
}

impl Attribute {
    /// Its name.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// Its type.
    pub fn ty(&self) -> Type {
        self.ty
    }

    /// Whether it may be unset.
    pub fn is_optional(&self) -> bool {
        self.optional
    }
}

/// An inherited attribute, and what a subtype narrows or renames it to.
#[doc(hidden)]
pub struct Redeclaration(pub MemberName, pub Attribute);

/// One argument of a record: an explicit attribute, with every redeclaration applied.
#[derive(Clone, Debug)]
pub struct Slot {
    pub(crate) owner: &'static Entity,
    pub(crate) index: u16,
    pub(crate) name: &'static str,
    /// The type as first declared, which decides how a value is written.
    pub(crate) declared: Type,
    /// The types of the redeclarations, all of which a value must fit.
    pub(crate) narrowed: Vec<Type>,
    pub(crate) optional: bool,
    pub(crate) derived: Option<&'static Derived>,
    pub(crate) feeds: Vec<&'static Inverse>,
}

impl Slot {
    /// Its name here.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The entity that first declares it.
    pub fn declared_by(&self) -> &'static Entity {
        self.owner
    }

    /// The first declaration.
    pub fn attribute(&self) -> &'static Attribute {
        &self.owner.own_attributes()[usize::from(self.index)]
    }

    /// Its type here.
    pub fn ty(&self) -> Type {
        self.narrowed.last().copied().unwrap_or(self.declared)
    }

    /// Whether it may be unset here.
    pub fn is_optional(&self) -> bool {
        self.optional
    }

    /// The redeclaration under DERIVE that computes it here, if any. A file then holds `*`.
    pub fn derived_by(&self) -> Option<&'static Derived> {
        self.derived
    }

    /// The inverses that its references feed.
    pub fn feeds(&self) -> &[&'static Inverse] {
        &self.feeds
    }

    pub(crate) fn types(&self) -> impl Iterator<Item = Type> {
        std::iter::once(self.declared).chain(self.narrowed.iter().copied())
    }
}

/// A derived attribute.
pub struct Derived {
    owner: &'static Entity,
    pub(crate) index: u16,
    name: &'static str,
    ty: Type,
    redeclares: Option<MemberName>,
}

#[doc(hidden)]
impl Derived {
    pub const fn new(owner: &'static Entity, index: u16, name: &'static str, ty: Type) -> Self {
        Self { owner, index, name, ty, redeclares: None }
    }

    pub const fn redeclaring(mut self, first: MemberName) -> Self {
        self.redeclares = Some(first);
        self
    }
}

impl Derived {
    /// Its name.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The entity in whose DERIVE clause it stands.
    pub fn declared_by(&self) -> &'static Entity {
        self.owner
    }

    /// Its type.
    pub fn ty(&self) -> Type {
        self.ty
    }

    /// The entity whose attribute it redeclares, if it does.
    pub fn redeclares(&self) -> Option<&'static Entity> {
        self.redeclares.map(|(entity, _)| entity)
    }

    pub(crate) fn first(&self) -> Member {
        self.redeclares.map_or(Member::Derived(self.owner, self.index), Member::named)
    }
}

/// An inverse attribute.
pub struct Inverse {
    owner: &'static Entity,
    pub(crate) index: u16,
    name: &'static str,
    ty: Type,
    source: &'static Entity,
    forward: MemberName,
    redeclares: Option<MemberName>,
}

#[doc(hidden)]
impl Inverse {
    pub const fn new(
        owner: &'static Entity,
        index: u16,
        name: &'static str,
        ty: Type,
        source: &'static Entity,
        forward: MemberName,
    ) -> Self {
        Self { owner, index, name, ty, source, forward, redeclares: None }
    }

    pub const fn redeclaring(mut self, first: MemberName) -> Self {
        self.redeclares = Some(first);
        self
    }
}

impl Inverse {
    /// Its name.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The entity in whose INVERSE clause it stands.
    pub fn declared_by(&self) -> &'static Entity {
        self.owner
    }

    /// Its type: [`source`](Self::source), or a SET or BAG of that.
    pub fn ty(&self) -> Type {
        self.ty
    }

    /// The entity after OF, whose instances it holds.
    pub fn source(&self) -> &'static Entity {
        self.source
    }

    /// The attribute after FOR.
    pub fn forward(&self) -> &'static Attribute {
        let forward = self.forward_member();
        &forward.entity().own_attributes()[usize::from(forward.position())]
    }

    /// The least and the greatest number of members, as far as the schema fixes them.
    pub fn bounds(&self) -> (usize, Option<usize>) {
        self.ty.aggregate().map_or((1, Some(1)), |aggregate| aggregate.size_bounds())
    }

    #[cfg(feature = "xml")]
    pub(crate) fn is_redeclaration(&self) -> bool {
        self.redeclares.is_some()
    }

    pub(crate) fn forward_member(&self) -> Member {
        Member::named(self.forward)
    }

    #[inline]
    pub(crate) fn is_bag(&self) -> bool {
        // No defined type can stand between an inverse and its SET or BAG.
        matches!(self.ty, Type::Aggregate(aggregate) if aggregate.kind() == AggregateKind::Bag)
    }

    pub(crate) fn first(&self) -> Member {
        self.redeclares.map_or(Member::Inverse(self.owner, self.index), Member::named)
    }
}
