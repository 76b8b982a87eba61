//! What the runtime and the generator assume of each other, which `ifc_runtime::__private` lists.

use ifc_codegen::lower::limits::{MAX_ATTRIBUTES, MAX_DECLARATIONS};
use ifc_language_tests::FIXTURES;
use ifc_runtime::__private::{check, widths, Entity, EntityFacts};
use ifc_runtime::reflect::Schema;

const _: () = assert!(MAX_DECLARATIONS <= widths::MOST_DECLARATIONS);
const _: () = assert!(MAX_ATTRIBUTES <= widths::MOST_ATTRIBUTES);

#[test]
fn every_generated_module_keeps_it() {
    assert!(!FIXTURES.is_empty());
    for (schema, _) in FIXTURES {
        check(schema);
    }
}

#[test]
#[should_panic(expected = "the number of Pump is not its position")]
fn a_misnumbered_entity_is_caught() {
    static PUMP: Entity = Entity::new(1, EntityFacts { name: "Pump", ..EntityFacts::NONE });
    static SCHEMA: Schema = Schema::new(&["plant"], &[&PUMP], &[], None);
    check(&SCHEMA);
}
