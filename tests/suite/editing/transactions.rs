//! Transactions are all or nothing, with bounds checked at their end.

use std::panic::{AssertUnwindSafe, catch_unwind};

use ifc_schema_generated::ifc4x3::*;

use crate::support::*;

/// One edit of each kind, on the plant.
fn edit_much(model: &mut Model) -> Result<()> {
    let [valve, sensor, pump, link] = [10, 11, 13, 14].map(|it| id(model, it));
    model.header_mut().name = "other.ifc".to_owned();
    let alarm = model.insert(IfcAlarm::builder(new_guid()))?;
    model.add_member(link, "RelatedControlElements", alarm)?;
    model.remove_member(link, "RelatedControlElements", sensor)?;
    model.set(pump, "GlobalId", new_guid())?;
    model.remove(valve, Removal::Cascade)?;
    assert_indexes_match_a_scan(model);
    Ok(())
}

#[track_caller]
fn assert_is_the_plant(model: &Model) {
    assert_eq!(written(model), PLANT);
    assert_indexes_match_a_scan(model);
}

#[test]
fn an_error_takes_back_every_edit() {
    let mut model = plant();
    let result = model.try_transaction(|model| -> Result<(), Box<dyn std::error::Error>> {
        edit_much(model)?;
        Err("second thoughts".into())
    });
    assert_eq!(result.unwrap_err().to_string(), "second thoughts");
    assert_is_the_plant(&model);
}

#[test]
fn a_panic_takes_back_every_edit_and_bounds_hold_afterwards() {
    let mut model = plant();
    let outcome = catch_unwind(AssertUnwindSafe(|| {
        model.transaction(|model| {
            edit_much(model)?;
            model.transaction(|_| -> Result<()> { panic!("on purpose") })
        })
    }));
    assert_eq!(outcome.unwrap_err().downcast_ref(), Some(&"on purpose"));
    assert_is_the_plant(&model);
    let link = id(&model, 14);
    assert_refused!(
        model.set(link, "RelatedControlElements", Value::List(vec![])),
        Error::AggregateBounds { .. }
    );
}

#[test]
fn bounds_may_be_broken_until_the_end() -> Result<()> {
    let mut model = plant();
    let [valve, pump, near, far] = [10, 13, 15, 16].map(|it| id(&model, it));
    assert_refused!(model.add_member(far, "RelatedElements", valve), Error::InverseBounds { .. });
    model.transaction(|model| {
        model.remove_member(far, "RelatedElements", pump)?;
        model.add_member(far, "RelatedElements", valve)?;
        model.remove_member(near, "RelatedElements", valve)
    })?;
    assert_eq!(inverse(&model, 10, "ContainedInStructure"), [16]);
    assert!(inverse(&model, 13, "ContainedInStructure").is_empty());
    Ok(())
}

#[test]
fn a_bound_that_is_still_broken_at_the_end_takes_back_every_edit() {
    let mut model = plant();
    let [sensor, pump, far] = [11, 13, 16].map(|it| id(&model, it));
    let overfilled = model.transaction(|model| {
        edit_much(model)?;
        model.transaction(|model| model.add_member(far, "RelatedElements", sensor))
    });
    assert_refused!(overfilled, Error::InverseBounds { referrers, .. } if referrers == [15, 16]);
    let emptied = model.transaction(|model| model.remove_member(far, "RelatedElements", pump));
    assert_refused!(emptied, Error::AggregateBounds { .. });
    assert_is_the_plant(&model);
}

#[test]
fn an_inner_failure_takes_back_only_the_inner_edits() -> Result<()> {
    let mut model = plant();
    let valve = id(&model, 10);
    model.transaction(|model| {
        model.set(valve, "Name", "kept")?;
        let inner =
            model.transaction(|model| edit_much(model).and_then(|()| model.set(valve, "Name", "gone")));
        assert_refused!(inner, Error::StaleId);
        Ok(())
    })?;
    assert_eq!(written(&model), PLANT.replace("V-10", "kept"));
    assert_indexes_match_a_scan(&model);
    Ok(())
}
