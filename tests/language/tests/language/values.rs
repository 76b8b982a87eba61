//! Each kind of type, written and read.

use ifc_language_tests::values::*;

use crate::support::*;

#[test]
fn binaries_logicals_and_sparse_arrays_round_trip() -> Outcome {
    let mut model = Model::new();
    let bits = Binary::from_digits("316").unwrap();
    let sample = Sample::builder().bits(bits).bit_rows([[bits]]).truth(Logical::Unknown);
    let id = model.insert(sample.sparse([None, Some(1), None]).grid([[1.0, 2.0], [2.0, 1.0]]))?;
    assert_eq!(written(&model), [r#"#1=SAMPLE("316",(("316")),.U.,($,1,$),((1.,2.),(2.,1.)),$,$,$,$,$);"#]);
    let sample = model.get(id)?;
    assert_eq!((sample.bits()?.unwrap().len(), sample.truth()?), (5, Some(Logical::Unknown)));
    assert_eq!(sample.sparse()?.unwrap().to_vec(), [None, Some(1), None]);
    assert_eq!(sample.bit_rows()?.unwrap().get(0).unwrap().to_vec(), [bits]);
    Ok(())
}

#[test]
fn bounds_and_flags_hold_at_each_level() -> Outcome {
    let mut model = Model::new();
    let id = model.insert(Sample::builder())?;
    let mut sample = model.edit(id)?;
    assert!(matches!(sample.set_sparse([Some(1), None]), Err(Error::AggregateBounds { lower: 3, .. })));
    assert!(matches!(sample.set_sparse([Some(1), None, Some(1)]), Err(Error::Repeated { .. })));
    assert!(matches!(sample.set_grid([[1.0]]), Err(Error::AggregateBounds { lower: 2, .. })));
    assert!(matches!(sample.set_grid([[1.0, 1.0], [1.0, 1.0]]), Err(Error::Repeated { .. })));
    assert!(matches!(sample.set_triangle(["a"; 4]), Err(Error::AggregateBounds { upper: Some(3), .. })));
    sample.set_triangle(["a"; 3])?;
    let triangle = &SCHEMA.entity("sample").unwrap().slots()[5];
    assert_eq!(triangle.ty().to_string(), "ARRAY [1:3] OF STRING(4)");
    Ok(())
}

#[test]
fn a_defined_type_is_named_only_inside_a_select() -> Outcome {
    let choices = [
        (Scalar::Gap(2.0), "GAP(2.)"),
        (Scalar::Len(2.0), "LEN(2.)"),
        (Scalar::Flag(true), "FLAG(.T.)"),
        (Scalar::Maybe(Logical::Unknown), "MAYBE(.U.)"),
        (Scalar::Tally(1.5), "TALLY(1.5)"),
        (Scalar::Colour(Colour::T), "COLOUR(.T.)"),
        (Scalar::Paint(Colour::Red), "PAINT(.RED.)"),
    ];
    for (choice, text) in choices {
        let mut model = Model::new();
        let id = model.insert(Sample::builder().bare(2.0).chosen(choice).nested(choice))?;
        assert_eq!(written(&model), [format!("#1=SAMPLE($,$,$,$,$,$,2.,{text},{text},$);")]);
        assert_eq!(model.get(id)?.chosen()?, Some(choice));
    }
    Ok(())
}

#[test]
fn selects_may_contain_themselves() -> Outcome {
    let mut model = Model::new();
    let point = model.insert(Point::builder())?;
    let inner = Tree::new_branches([Choice::new(point), Choice::new(Tree::Len(1.0))]);
    let id = model.insert(Sample::builder().nested(Tree::new_branches([inner])).looped(Pong::Flag(false)))?;
    assert_eq!(
        written(&model)[1],
        "#2=SAMPLE($,$,$,$,$,$,$,$,BRANCHES((BRANCHES((#1,LEN(1.))))),FLAG(.F.));"
    );
    let Some(Tree::Branches(outer)) = model.get(id)?.nested()? else { panic!("not a list") };
    let Some(Tree::Branches(inner)) = outer.get(0) else { panic!("not a list") };
    assert_eq!(inner.to_vec(), [Tree::Point(model.get(point)?), Tree::Len(1.0)]);
    assert_eq!(numbers(model.get(point)?.samples()), [2]);
    assert_eq!(subjects(model.validate()), NONE);
    Ok(())
}

#[test]
fn empty_selects_and_enumerations_admit_no_value() -> Outcome {
    let model: Model = load("#1=VACANT($,(),$,$); #2=VACANT(#1,(#1),.A.,NO_ITEM(.A.));");
    let sound = at::<Vacant>(&model, 1);
    let faulty = at::<Vacant>(&model, 2);
    assert!(sound.a()?.is_none() && sound.b()?.is_empty() && NoItem::ALL.is_empty());
    assert!(faulty.a().is_err() && faulty.b().is_err() && faulty.c().is_err() && faulty.d().is_err());
    assert_eq!(
        subjects(model.validate()),
        ["a", "b", "c", "d"].map(|name| format!("#2 attribute vacant.{name}"))
    );
    Ok(())
}

#[test]
fn a_schema_needs_no_entities() {
    use ifc_language_tests::{bare, only_types};

    assert_eq!(written(&bare::Model::new()), NONE);
    assert_eq!(only_types::Answer::from_name("YES"), Some(only_types::Answer::Yes));
    let model: only_types::Model = load("#1=POSITIVE(1);");
    assert_eq!(messages(model.validate()), ["POSITIVE: only_types has no such entity"]);
}
