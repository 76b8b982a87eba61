//! Makes a shape: lays inherited attributes out in slots, and applies their redeclarations.

use rustc_hash::FxHashSet;

use super::narrowing::{is_a, narrows};
use super::{EntitySet, NotInstantiable, Part, Shape, Signature, ancestry_of};
use crate::reflect::{Entity, Member, Redeclaration, Schema, Slot, Type};

/// A slot in the making.
struct Draft {
    slot: Slot,
    /// The entity whose declaration gives the slot its type.
    typed_by: &'static Entity,
}

impl Draft {
    /// Gives the slot the name and the type that `entity` redeclares it with, as the generator does.
    fn redeclare(&mut self, entity: &'static Entity, name: &'static str, ty: Type) {
        let slot = &mut self.slot;
        // A branch of a diamond that keeps the first name does not undo another's RENAMED.
        if name != slot.attribute().name() {
            slot.name = name;
        }
        // A value must fit the types of both branches. The narrower comes last, where `Slot::ty` looks.
        if slot.narrowed.is_empty() || is_a(entity, self.typed_by) || !narrows(slot.ty(), ty) {
            slot.narrowed.push(ty);
            self.typed_by = entity;
        } else {
            slot.narrowed.insert(slot.narrowed.len() - 1, ty);
        }
    }
}

impl Part {
    fn new(keyword: &str, entity: Option<&'static Entity>) -> Self {
        Self { keyword: keyword.to_ascii_uppercase().into(), entity, slots: 0..0 }
    }
}

impl Shape {
    pub fn with_signature(schema: &Schema, signature: &Signature) -> Self {
        match signature {
            Signature::Simple(keyword) => Self::simple(keyword, schema.entity(keyword)),
            Signature::Complex(keywords) => {
                Self::complex(keywords.iter().map(|it| Part::new(it, schema.entity(it))).collect())
            }
        }
    }

    /// The shape of a record with one keyword.
    pub fn simple(keyword: &str, entity: Option<&'static Entity>) -> Self {
        let mut shape = Self::flatten(vec![Part::new(keyword, entity)]);
        shape.parts[0].slots = 0..shape.slots.len();
        shape
    }

    /// The shape of a record with a keyword for each entity.
    fn complex(parts: Vec<Part>) -> Self {
        let mut shape = Self { is_complex: true, ..Self::flatten(parts) };
        let mut seen = FxHashSet::default();
        for position in 0..shape.parts.len() {
            let Some(entity) = shape.parts[position].entity else { continue };
            let is_first = seen.insert(entity.index);
            if is_first {
                let base = shape.base_of(entity).expect("a shape has the entities of its parts");
                shape.parts[position].slots = base..base + entity.own_attributes().len();
            } else {
                shape.parts[position].entity = None;
            }
        }
        if let Some(&entity) = shape.ancestry.iter().find(|entity| !seen.contains(&entity.index)) {
            let reason = format!("the complex instance lacks its supertype {entity}");
            shape.not_instantiable = Some(NotInstantiable { entity, reason });
        }
        shape
    }

    fn flatten(parts: Vec<Part>) -> Self {
        let ancestry = ancestry_of(parts.iter().filter_map(|part| part.entity));
        let inner: FxHashSet<_> = ancestry.iter().flat_map(|it| it.supertypes()).map(|it| it.index).collect();
        let leaves: Vec<_> = ancestry.iter().copied().filter(|it| !inner.contains(&it.index)).collect();
        let unknown = parts.iter().filter(|part| part.entity.is_none()).map(|part| &*part.keyword);
        let names: Vec<_> = leaves.iter().map(|leaf| leaf.name()).chain(unknown).collect();
        let mut shape = Self {
            name: names.join("+").into(),
            parts,
            is_complex: false,
            entities: EntitySet::of(&ancestry),
            ancestry: ancestry.clone(),
            leaves,
            bases: Vec::new(),
            slots: Vec::new(),
            derived: Vec::new(),
            first_of_derived: Vec::new(),
            inverses: Vec::new(),
            first_of_inverses: Vec::new(),
            guid_slot: None,
            not_instantiable: None,
        };
        let mut drafts = Vec::new();
        for entity in ancestry {
            shape.inherit_explicit(entity, &mut drafts);
            shape.inherit_derived(entity, &mut drafts);
            shape.inherit_inverses(entity, &mut drafts);
        }
        shape.slots = drafts.into_iter().map(|draft| draft.slot).collect();
        shape.first_of_derived = shape.derived.iter().map(|it| it.first()).collect();
        shape.first_of_inverses = shape.inverses.iter().map(|it| it.first()).collect();
        shape.guid_slot = shape.slot_named("GlobalId");
        shape.not_instantiable = shape.broken_constraint();
        shape
    }

    fn draft_of<'d>(&self, member: Member, drafts: &'d mut [Draft]) -> &'d mut Draft {
        let position = self.slot_of(member.entity(), member.position());
        &mut drafts[position.expect("an entity names only attributes that it has or inherits")]
    }

    fn inherit_explicit(&mut self, entity: &'static Entity, drafts: &mut Vec<Draft>) {
        self.bases.push(drafts.len());
        for (attribute, index) in entity.own_attributes().iter().zip(0..) {
            let slot = Slot {
                owner: entity,
                index,
                name: attribute.name(),
                declared: attribute.ty(),
                narrowed: Vec::new(),
                optional: attribute.is_optional(),
                derived: None,
                feeds: Vec::new(),
            };
            drafts.push(Draft { slot, typed_by: entity });
        }
        for Redeclaration(first, attribute) in entity.facts.redeclarations {
            let draft = self.draft_of(Member::named(*first), drafts);
            draft.redeclare(entity, attribute.name(), attribute.ty());
            draft.slot.optional &= attribute.is_optional();
        }
    }

    fn inherit_derived(&mut self, entity: &'static Entity, drafts: &mut [Draft]) {
        for derived in entity.own_derived() {
            let first = derived.first();
            if derived.redeclares().is_some() {
                self.derived.retain(|earlier| earlier.first() != first);
            }
            self.derived.push(derived);
            if let Member::Explicit(..) = first {
                let draft = self.draft_of(first, drafts);
                draft.redeclare(entity, derived.name(), derived.ty());
                draft.slot.derived = Some(derived);
            }
        }
    }

    fn inherit_inverses(&mut self, entity: &'static Entity, drafts: &mut [Draft]) {
        for inverse in entity.own_inverses() {
            if inverse.first().entity() != entity {
                self.inverses.retain(|earlier| earlier.first() != inverse.first());
            }
            self.inverses.push(inverse);
        }
        for &(owner, name) in entity.facts.feeds {
            let fed = owner.own_inverses().iter().filter(|it| it.name() == name && it.source() == entity);
            for inverse in fed {
                self.draft_of(inverse.forward_member(), drafts).slot.feeds.push(inverse);
            }
        }
    }
}
