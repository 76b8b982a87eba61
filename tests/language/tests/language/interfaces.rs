//! Several schemas in one module.

use ifc_language_tests::library::*;

use crate::support::*;

#[test]
fn imported_declarations_work_under_their_new_names() -> Outcome {
    let mut model = Model::new();
    let item = model.insert(Item::builder("ab"))?;
    let cargo = model.insert(Cargo::builder(5.0))?;
    let id = model.insert(Shipment::builder(item, [cargo], DoorState::Ajar))?;
    model.insert(Remark::builder(id, State::Ajar))?;
    let shipment = model.get(id)?;
    assert_eq!((shipment.weight()?, numbers(shipment.notes())), (7.0, vec![4]));
    assert_eq!(
        [shipment.knows_types()?, shipment.knows_computed_types()?, shipment.same_state()?],
        [Logical::True; 3]
    );
    assert_eq!((shipment.note_count()?, shipment.computed_note_count()?), (1, 1));
    assert_eq!(subjects(model.validate()), NONE);
    // A file of the schema `top` calls each entity what `top` does.
    assert_eq!(
        written(&model),
        ["#1=ITEM('ab');", "#2=CARGO(5.);", "#3=SHIPMENT(#1,(#2),.AJAR.);", "#4=REMARK(#3,.AJAR.);"]
    );
    assert_eq!(SCHEMA.name(), "top");
    Ok(())
}

#[test]
fn imported_rules_and_constants_apply() {
    let model: Model = load_sound(
        "#1=ITEM(''); #2=ITEM('long'); #3=CARGO(1.); #4=CARGO(1.); #5=CARGO(1.);
         #6=SHIPMENT(#1,(#3,#4,#5),.OPEN.); #7=NOTE(#1,.SHUT.);",
    );
    assert_eq!(
        subjects(model.validate()),
        ["#1 where code.filled", "#2 where item.short", "#6 attribute shipment.load"]
    );
}
