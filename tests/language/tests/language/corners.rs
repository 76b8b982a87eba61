//! Constructs in unusual combinations.

use ifc_language_tests::corners::*;

use crate::support::*;

#[test]
fn redeclarations_arrive_through_later_supertypes() -> Outcome {
    let mut model = Model::new();
    let id = model.insert(AllThree::builder("a"))?;
    model.edit(id)?.set_title("ab")?;
    model.insert(Owner::builder([id, id]))?;
    assert_eq!(written(&model)[0], "#1=ALL_THREE('ab',*);");
    assert_eq!(subjects(model.validate()), NONE);
    let view = model.get(id)?;
    assert_eq!(
        (view.title()?, view.extent()?, view.price()?, numbers(view.owners()?)),
        ("ab", 7, 5, vec![2])
    );
    assert_eq!((view.name()?, view.size()?, view.cost()?), (Some("ab"), 7.0, 5.0));
    assert!(matches!(model.insert(Owner::builder([id])), Err(Error::InverseBounds { .. })));
    Ok(())
}

#[test]
fn redeclarations_meet_in_a_complex_instance() -> Outcome {
    let mut model = Model::new();
    let id = model.insert(Renamer::builder("long", 1.0).with::<Plain>())?;
    let derived = model.insert(Renamer::builder("long", 1.0).with::<Again>())?;
    assert_eq!(written(&model)[1], "#2=(AGAIN()BASE('long',*)DERIVER()RENAMER());");
    assert_eq!((model.get(id)?.size()?, model.get(derived)?.size()?), (1.0, 8.0));
    let expected = ["#1 where short_word.short", "#2 where short_word.short", "#2 unique renamer.1"];
    assert_eq!(subjects(model.validate()), expected);
    Ok(())
}

#[test]
fn a_name_that_renaming_freed_can_be_used_again() -> Outcome {
    let model: Model = load_sound("#1=REUSER('a',1.,3);");
    let view = at::<Reuser>(&model, 1);
    assert_eq!((view.title()?, view.name_()?, view.attribute("name")?), ("a", 3, 3.into()));
    Ok(())
}

#[test]
fn computed_bounds_reach_nested_levels_and_named_types() -> Outcome {
    let model: Model = load_sound(
        "#1=PAIR(2,((1,2),(3,4))); #2=PAIR(1,((1,2,3)));
         #3=MIXTURE((),(),(),($,$),((WORDS(('a','b','c')),$)),$,$,$,('a','b'));",
    );
    assert_eq!((at::<Pair>(&model, 1).corner()?, at::<Pair>(&model, 1).least()?), (2, 2));
    assert_eq!(subjects(model.validate()), ["#2 attribute pair.rows", "#3 attribute mixture.maybe_any"]);
    Ok(())
}

#[test]
fn aggregates_of_every_kind_of_member_are_built() -> Outcome {
    let mut model = Model::new();
    let bit = Binary::from_digits("31").unwrap();
    let base = model.insert(Base::builder(1.0))?;
    let renamer = model.insert(Renamer::builder("a", 1.0))?;
    let choices = [[Some(Choice::new(renamer)), Some(Any::new_tones([[Some(Tone::Dark)], [None]]))]];
    let mixture = Mixture::builder([Logical::Unknown], [true], [bit], [Some(["a"]), None], choices);
    let id = model.insert(mixture.maybe_truths([Some(true)]).tone(Tone::Dark).base(base))?;
    model.edit(id)?.add_blobs(bit)?;
    model.edit(id)?.add_maybe_any([None, Some(Any::Tone(Tone::Dark))])?;
    assert!(matches!(model.edit(id)?.add_flags(true), Err(Error::Repeated { .. })));
    assert_eq!(
        written(&model)[2],
        r#"#3=MIXTURE((.U.),(.T.),("31","31"),(('a'),$),((#2,TONES(((.DARK.),($)))),($,TONE(.DARK.))),(.T.),.DARK.,#1,$);"#
    );
    assert!(matches!(model.get(id)?.maybe_any()?.get(0).unwrap().get(0), Some(Some(Any::Renamer(_)))));
    assert_eq!(
        subjects(model.validate()),
        ["#3 where any.not_dark", "#3 where link.named", "#3 where mixture.lit"]
    );
    Ok(())
}

#[test]
fn a_function_inside_a_rule_sees_its_populations_and_locals() {
    assert_eq!(subjects(load_sound::<Schema>("#1=OWNER(());").validate()), NONE);
    assert_eq!(subjects(load_sound::<Schema>("#1=OWNER(()); #2=OWNER(());").validate()), ["global owned.1"]);
}
