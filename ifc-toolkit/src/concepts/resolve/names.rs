//! What a view's names mean in a schema.

use ifc_runtime::__toolkit as rt;
use ifc_runtime::reflect::{Definition, Entity, NamedType, Schema, Type};

use super::tree::{Member, Source};

const SIMPLE_TYPES: [(&str, Type); 7] = [
    ("INTEGER", Type::Integer),
    ("REAL", Type::Real),
    ("NUMBER", Type::Number),
    ("BOOLEAN", Type::Boolean),
    ("LOGICAL", Type::Logical),
    ("STRING", Type::String(None)),
    ("BINARY", Type::Binary(None)),
];

/// The error suggests a name.
pub fn entity_named(schema: &Schema, name: &str) -> Result<&'static Entity, String> {
    let known = schema.entities().iter().map(|entity| entity.name());
    schema.entity(name).ok_or_else(|| rt::unknown_name(name, schema.name(), known).to_string())
}

pub fn type_named(schema: &Schema, name: &str) -> Result<Type, String> {
    let simple = || SIMPLE_TYPES.iter().find(|it| it.0.eq_ignore_ascii_case(name)).map(|it| it.1);
    let declared = schema.entity(name).map(Type::Entity).or_else(|| schema.named_type(name).map(Type::Named));
    declared.or_else(simple).ok_or_else(|| {
        let entities = schema.entities().iter().map(|it| it.name());
        let types = schema.types().iter().map(|it| it.name());
        rt::unknown_name(name, schema.name(), entities.chain(types)).to_string()
    })
}

/// The type, and then each named type that it is defined by.
pub fn lineage(ty: &'static NamedType) -> impl Iterator<Item = &'static NamedType> {
    std::iter::successors(Some(ty), |ty| match ty.definition() {
        Definition::Defined(Type::Named(inner)) => Some(inner),
        _ => None,
    })
}

/// The type, and all that it can hold as an aggregate or a select.
pub fn contents(ty: Type) -> Vec<Type> {
    let mut found = vec![ty];
    let mut next = 0;
    while let Some(&current) = found.get(next) {
        next += 1;
        let element = current.aggregate().map(|aggregate| aggregate.element());
        let members = current.select().map_or(&[][..], |select| select.members());
        for inner in element.iter().chain(members) {
            if !found.contains(inner) {
                found.push(*inner);
            }
        }
    }
    found
}

pub fn entities_in(ty: Type) -> Vec<&'static Entity> {
    let entity = |ty: Type| if let Type::Entity(entity) = ty.underlying() { Some(entity) } else { None };
    contents(ty).into_iter().filter_map(entity).collect()
}

/// Whether all that a value of the type can hold are instances.
pub fn holds_only_instances(ty: Type) -> bool {
    let is_container = |ty: Type| ty.aggregate().is_some() || ty.select().is_some();
    contents(ty).into_iter().all(|ty| is_container(ty) || matches!(ty.underlying(), Type::Entity(_)))
}

pub fn are_related(one: &'static Entity, other: &'static Entity) -> bool {
    one.is_a(other) || other.is_a(one)
}

/// Whether an attribute of the type `declared` can hold something of the type `wanted`.
pub fn can_hold(declared: Type, wanted: Type) -> bool {
    let overlap = |held: Type, wanted: Type| match (held, wanted) {
        (Type::Entity(held), Type::Entity(wanted)) => are_related(held, wanted),
        (Type::Named(held), Type::Named(wanted)) => {
            lineage(held).any(|it| it == wanted) || lineage(wanted).any(|it| it == held)
        }
        (_, Type::Entity(_) | Type::Named(_) | Type::Aggregate(_)) => false,
        _ => std::mem::discriminant(&held.underlying()) == std::mem::discriminant(&wanted),
    };
    let wanted = contents(wanted);
    contents(declared).into_iter().any(|held| wanted.iter().any(|&wanted| overlap(held, wanted)))
}

/// Every attribute of an entity: explicit, derived and inverse.
fn members(entity: &'static Entity) -> impl Iterator<Item = Source> {
    let source = move |member, name, ty| Source { entity, member, name, ty };
    let explicit = entity.slots().iter().map(move |slot| {
        let member = Member::Explicit { attribute: slot.attribute(), is_optional: slot.is_optional() };
        source(member, slot.name(), slot.ty())
    });
    let derived = entity.derived().iter().map(move |it| source(Member::Derived, it.name(), it.ty()));
    let inverses = entity.inverses().iter().map(move |&it| source(Member::Inverse(it), it.name(), it.ty()));
    explicit.chain(derived).chain(inverses)
}

/// The attribute of this name in the owners, or else in their subtypes, which 3.2 allows.
pub fn sources(owners: &[&'static Entity], name: &str) -> Vec<Source> {
    let mut found: Vec<Source> = Vec::new();
    let mut pending = owners.to_vec();
    while let Some(entity) = pending.pop() {
        match members(entity).find(|source| source.name.eq_ignore_ascii_case(name)) {
            Some(source) if found.iter().all(|known| known.entity != entity) => found.push(source),
            Some(_) => {}
            None => pending.extend(entity.subtypes()),
        }
    }
    found
}

pub fn no_attribute(scope: &str, owners: &[&'static Entity], name: &str) -> String {
    let family = owners.iter().flat_map(|owner| std::iter::once(owner).chain(owner.subtypes()));
    let known = family.flat_map(|&entity| members(entity)).map(|source| source.name);
    rt::unknown_name(name, scope, known).to_string()
}

/// The inverse that holds a relationship which `source` does not, in the same role. IFC4 split IFC2X3's
/// IsDefinedBy and IsDecomposedBy in this way, and views still use the old names.
pub fn sibling_inverse(source: &Source, relationship: &'static Entity) -> Option<Source> {
    let Member::Inverse(named) = source.member else { return None };
    let mut siblings = members(source.entity).filter(|sibling| match sibling.member {
        Member::Inverse(it) => it.source() == relationship && it.forward().name() == named.forward().name(),
        _ => false,
    });
    let first = siblings.next()?;
    siblings.next().is_none().then_some(first)
}
