//! The typed getters of derived attributes.

use ifc_language_tests::values::*;

use crate::support::*;

#[test]
fn results_take_the_declared_type() -> Outcome {
    let model: Model = load_sound("#1=POINT(); #2=RESULTS(4,#1);");
    let point = at::<Point>(&model, 1);
    let results = at::<Results>(&model, 2);
    assert_eq!((results.half()?, results.whole()?, results.text()?), (2.0, 2, "n 4"));
    assert_eq!((results.truth()?, results.sure()?, results.shade()?), (Logical::True, true, Colour::Green));
    assert_eq!((results.bits()?.digits(), results.same()?), ("317", point));
    assert_eq!((results.row()?.to_vec(), results.last()?), (vec![7; 4], 7));
    assert_eq!((results.gaps()?.to_vec(), results.once()?.to_vec()), (vec![None, Some(1.0)], vec![1, 4]));
    let rows: Vec<_> = results.rows()?.iter().map(|row| row.to_vec()).collect();
    assert_eq!(rows, [vec![1.0, 2.0], vec![], vec![4.0]]);
    assert_eq!(results.chosen()?, Scalar::Gap(4.0));
    let Tree::Branches(guessed) = results.guessed()? else { panic!("not a list") };
    assert_eq!(guessed.to_vec(), [Tree::Flag(true), Tree::Point(point)]);
    Ok(())
}

#[test]
fn a_result_that_is_missing_or_does_not_fit_is_an_error() -> Outcome {
    let model: Model = load_sound("#1=RESULTS($,$); #2=RESULTS(3,$);");
    let unset = at::<Results>(&model, 1);
    let odd = at::<Results>(&model, 2);
    assert_eq!(unset.half().unwrap_err().to_string(), "#1 results.half: its value is indeterminate");
    assert!(matches!(unset.once(), Err(Error::Indeterminate { .. })));
    assert!(matches!(unset.rows(), Err(Error::Indeterminate { .. })));
    assert_eq!((unset.truth()?, unset.attribute("half")?), (Logical::Unknown, Value::Unset));
    assert!(matches!(unset.sure(), Err(Error::WrongType { .. })));
    assert_eq!(odd.whole().unwrap_err().to_string(), "#2 results.whole: expected INTEGER, found 1.5");
    assert!(matches!(odd.wrong(), Err(Error::WrongType { .. })));
    Ok(())
}

#[test]
fn a_computed_instance_is_viewed_but_is_not_in_the_model() -> Outcome {
    let model: Model = load_sound("#1=POINT(); #2=RESULTS(4,#1);");
    let results = at::<Results>(&model, 2);
    let made = results.made()?;
    assert_eq!((made.number(), numbers(made.stops()?)), (0, vec![1, 0]));
    assert_eq!(made.stops()?.get(1).unwrap().paths().count(), 0);
    assert!(matches!(model.get(made.id()), Err(Error::StaleId)));
    assert!(matches!(results.made_closed()?.kind(), PathKind::ClosedPath(_)));
    assert_eq!(subjects(made.validate()), NONE);
    assert_eq!((model.len(), at::<Point>(&model, 1).paths().count()), (2, 0));
    Ok(())
}

#[test]
fn results_follow_edits_and_rollbacks() -> Outcome {
    let mut model = Model::new();
    let id = model.insert(Results::builder().size(1))?;
    assert_eq!(model.get(id)?.text()?, "n 1");
    model.edit(id)?.set_size(2)?;
    assert_eq!(model.get(id)?.text()?, "n 2");
    let outcome = model.transaction(|model| {
        model.edit(id)?.set_size(3)?;
        assert_eq!(model.get(id)?.text()?, "n 3");
        Err::<(), _>(Error::StaleId)
    });
    assert!(outcome.is_err());
    assert_eq!(model.get(id)?.text()?, "n 2");
    Ok(())
}
