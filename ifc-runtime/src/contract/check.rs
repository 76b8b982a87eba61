//! Asserts the orders and widths that the runtime assumes of generated tables.

use crate::reflect::widths::{MOST_ATTRIBUTES, MOST_DECLARATIONS};
use crate::reflect::{Definition, Entity, NamedType, Schema, Select};
use crate::rules::{Formula, Rules};

/// Checks a schema's tables against the contract. Tests call it, so that loading pays nothing.
///
/// # Panics
/// At the first thing that the runtime assumes and the tables do not hold.
pub fn check(schema: &Schema) {
    assert!(schema.entities().len() <= MOST_DECLARATIONS, "{schema} has too many entities");
    assert!(schema.types().len() <= MOST_DECLARATIONS, "{schema} has too many types");
    assert_sorted_by_name(schema, schema.entities().iter().map(|it| it.name()));
    assert_sorted_by_name(schema, schema.types().iter().map(|it| it.name()));
    for (position, entity) in schema.entities().iter().enumerate() {
        assert_eq!(usize::from(entity.index), position, "the number of {entity} is not its position");
        check_clauses(entity);
    }
    for (position, ty) in schema.types().iter().enumerate() {
        assert_eq!(usize::from(ty.index), position, "the number of {ty} is not its position");
        if let Definition::Select(select) = ty.definition() {
            check_select(ty, select);
        }
    }
    if let Some(rules) = schema.rules() {
        check_rules(schema, rules);
    }
}

fn assert_sorted_by_name<'n>(schema: &Schema, names: impl Iterator<Item = &'n str>) {
    assert!(names.is_sorted_by_key(str::to_ascii_lowercase), "a list of {schema} is not sorted by name");
}

fn check_clauses(entity: &Entity) {
    let lengths = [entity.own_attributes().len(), entity.own_derived().len(), entity.own_inverses().len()];
    assert!(lengths.iter().all(|&it| it <= MOST_ATTRIBUTES), "{entity} has too many attributes");
    let derived = entity.own_derived().iter().map(|it| (it.declared_by(), it.index)).enumerate();
    let inverses = entity.own_inverses().iter().map(|it| (it.declared_by(), it.index)).enumerate();
    for (position, (owner, index)) in derived.chain(inverses) {
        assert_eq!(owner, entity, "an attribute of {entity} names another owner");
        assert_eq!(usize::from(index), position, "an attribute of {entity} misstates its position");
    }
}

fn check_select(ty: &NamedType, select: &Select) {
    let entities_ascend = select.entities().is_sorted_by(|a, b| a.index < b.index);
    let types_ascend = select.types().is_sorted_by(|a, b| a.index < b.index);
    assert!(entities_ascend && types_ascend, "the members of {ty} are not sorted by number");
}

fn labels(formulas: &[Formula]) -> Vec<&'static str> {
    formulas.iter().map(|formula| formula.label).collect()
}

fn check_rules(schema: &Schema, rules: &Rules) {
    let entities_ascend = rules.entities.is_sorted_by(|a, b| a.entity.index < b.entity.index);
    let types_ascend = rules.types.is_sorted_by(|a, b| a.ty.index < b.ty.index);
    assert!(entities_ascend && types_ascend, "the rules of {schema} are not sorted by number");
    for entity in schema.entities() {
        let own = rules.of_entity(entity);
        let conditions = own.map_or(Vec::new(), |it| labels(it.conditions));
        assert_eq!(conditions, entity.where_rules(), "the WHERE clause of {entity}");
        let derived = own.map_or(Vec::new(), |it| labels(it.derived));
        let declared: Vec<_> = entity.own_derived().iter().map(|it| it.name()).collect();
        assert_eq!(derived, declared, "the DERIVE clause of {entity}");
        let unique = own.map_or(0, |it| it.unique.len());
        assert_eq!(unique, entity.unique_rules().len(), "the UNIQUE clause of {entity}");
    }
    for ty in schema.types() {
        let conditions = rules.of_type(ty).map_or(Vec::new(), |it| labels(it.conditions));
        assert_eq!(conditions, ty.where_rules(), "the WHERE clause of {ty}");
    }
}
