//! Multiple inheritance, complex instances and redeclared attributes.

use ifc_language_tests::inheritance::*;

use crate::support::*;

#[test]
fn a_diamond_has_its_roots_slots_once_and_both_names() -> Outcome {
    let mut model = Model::new();
    let id = model.insert(Diamond::builder(7, "a", 2.5, true).notes(["x"]))?;
    let holder = model.insert(Holder::builder(id))?;
    model.insert(Mirrored::builder(8, 1.0, "b"))?;
    model.edit(id)?.set_right_name(3.5)?;
    model.edit(id)?.add_notes("y")?;
    assert_eq!(
        written(&model),
        ["#1=DIAMOND(7,'a',3.5,('x','y'),.T.);", "#2=HOLDER(#1);", "#3=MIRRORED(8,1.,$,'b');"]
    );

    let diamond = model.get(id)?;
    assert_eq!((diamond.serial()?, diamond.name()?, diamond.right_name()?), (7, "a", 3.5));
    assert_eq!((diamond.side()?, diamond.right_side()?, diamond.both()?), (1, "right", "a 3.5"));
    assert_eq!(diamond.upcast::<Right>().name()?, 3.5);
    assert_eq!(diamond.attribute("right.name")?, Value::Real(3.5));
    assert_eq!(numbers(diamond.holders()), [2]);
    assert_eq!(model.get(holder)?.held()?.downcast::<Left>().unwrap().name()?, "a");
    assert_eq!(numbers(model.all::<Root>()), [1, 3]);
    assert_eq!(numbers(model.all::<Right>()), [1, 3]);
    Ok(())
}

#[test]
fn attributes_that_share_a_name_are_all_serialized() -> Outcome {
    let mut model = Model::new();
    let id = model.insert(Diamond::builder(7, "a", 2.5, true))?;
    let diamond = serde_json::json!(model.get(id)?);
    let attributes = r#"{"serial":7,"name":"a","right.name":2.5,"notes":null,"own":true}"#;
    assert_eq!(diamond["attributes"].to_string(), attributes);
    assert_eq!(diamond["derived"].to_string(), r#"{"side":1,"right.side":"right","both":"a 2.5"}"#);
    Ok(())
}

#[test]
fn a_rule_that_is_inherited_twice_is_reported_once() {
    let model: Model =
        load_sound("#1=DIAMOND(0,'a',1.,$,.T.); #2=DIAMOND(1,'b',1.,$,.T.); #3=DIAMOND(1,'a',2.,$,.T.);");
    assert_eq!(subjects(model.validate()), ["#1 where root.positive", "#2 unique diamond.by_right"]);
}

#[test]
fn a_complex_record_is_one_instance_of_each_entity() -> Outcome {
    let mut model: Model = load_sound("#1=(LEFT('a')RIGHT(2.,$)ROOT(7)); #2=HOLDER(#1);");
    let left = at::<Left>(&model, 1);
    let right = at::<Right>(&model, 1);
    assert_eq!((left.name()?, right.name()?, left.serial()?, right.side()?), ("a", 2.0, 7, "right"));
    assert_eq!((left.entity_name(), numbers(right.holders())), ("left+right", vec![2]));
    assert!(left.downcast::<Diamond>().is_none());
    assert_eq!(numbers(model.all::<Root>()), [1]);

    let id = right.id();
    model.edit(id)?.set_name(4.0)?;
    model.edit(id)?.set_serial(0)?;
    assert_eq!(written(&model)[0], "#1=(LEFT('a')RIGHT(4.,$)ROOT(0));");
    assert_eq!(subjects(model.validate()), ["#1 where root.positive"]);
    Ok(())
}

#[test]
fn complex_instances_are_built() -> Outcome {
    let mut model = Model::new();
    let host = model.insert(Citizen::builder("Ann").with::<Adult>())?;
    let guest = model
        .insert(Visitor::builder("?", host).and(Child::builder("Bo", 9)).and(Pilot::builder("Bo", 1.5)))?;
    model.insert(Car::builder().with::<Vehicle>())?;
    model.insert(Car::builder().with::<Boat>().with::<Hired>())?;
    assert_eq!(
        written(&model),
        [
            "#1=(ADULT()CITIZEN()PERSON('Ann',$));",
            "#2=(CHILD(9)PERSON('Bo',*)PILOT(1.5)VISITOR(#1));",
            "#3=CAR();",
            "#4=(BOAT()CAR()HIRED()VEHICLE());"
        ]
    );
    assert_eq!(model.get(guest)?.nickname()?, Some("Captain Bo"));
    assert!(matches!(model.edit(guest)?.set_nickname("x"), Err(Error::ReadOnly { .. })));
    assert_eq!(subjects(model.validate()), ["#2 where pilot.grown"]);
    Ok(())
}

#[test]
fn insertion_refuses_what_the_supertype_constraints_forbid() {
    let mut model = Model::new();
    let refusals = [
        model.insert(Adult::builder("a")).unwrap_err(),
        model.insert(Adult::builder("a").with::<Citizen>().and(Child::builder("a", 1))).unwrap_err(),
        model.insert(Hired::builder()).unwrap_err(),
        model.insert(Boat::builder().with::<Plane>()).unwrap_err(),
        model.insert(Car::builder().and(Root::builder(1))).unwrap_err(),
        model.insert(Citizen::builder("a").with::<Child>()).unwrap_err(),
    ];
    assert_eq!(
        refusals.map(|error| error.to_string()),
        [
            "by the AND in the subtypes of person, it must also be citizen or visitor",
            "adult and child exclude each other, as ONEOF subtypes of person",
            "every vehicle must be boat or car or plane",
            "boat and plane exclude each other, as ONEOF subtypes of vehicle",
            "no inheritance joins car and root, so they cannot be one instance",
            "#1 citizen.age: it is mandatory, and has no value",
        ]
    );
    assert!(model.is_empty());
}

#[test]
fn validation_reports_what_the_supertype_constraints_forbid() {
    let model: Model = load(
        "#1=PERSON('a',$); #2=ADULT('a',$); #3=PILOT('a',*,1.); #4=(BOAT()PLANE()VEHICLE()); #5=HIRED();
         #6=(BOAT()CAR()); #7=(CAR()ROOT(1)VEHICLE()); #8=(CAR()CAR()VEHICLE()); #9=(LEFT()ROOT(1)); #10=VEHICLE();",
    );
    let expected = [(1, "person"), (2, "person"), (4, "vehicle"), (5, "vehicle"), (6, "vehicle")];
    let more = [(7, "car"), (8, "car"), (9, "left.name"), (10, "vehicle")];
    let expected: Vec<_> =
        expected.iter().chain(&more).map(|(at, name)| format!("#{at} attribute {name}")).collect();
    assert_eq!(subjects(model.validate()), expected);
}

#[test]
fn narrowed_attributes_keep_their_slots_and_their_encoding() -> Outcome {
    let mut model = Model::new();
    let car = model.insert(Car::builder())?;
    let id = model.insert(Narrow::builder(3, 2.5, car, [Figure::Caption("c")]))?;
    model.insert(RedTag::builder(id))?;
    model.edit(id)?.set_pieces(4)?;
    model.edit(id)?.add_choices(Figure::Distance(1.0))?;
    assert_eq!(written(&model)[1], "#2=NARROW(4.,DISTANCE(2.5),#1,(CAPTION('c'),DISTANCE(1.)));");
    assert_eq!(subjects(model.validate()), NONE);

    let narrow = model.get(id)?;
    assert_eq!((narrow.pieces()?, narrow.choice()?, narrow.target()?.id()), (4, 2.5, car));
    assert_eq!((narrow.doubled()?, narrow.tags()?.number()), (108, 3));
    assert_eq!(narrow.attribute("pieces")?, narrow.attribute("amount")?);
    let wide: Wide = narrow.upcast();
    assert_eq!((wide.amount()?, wide.choice()?, wide.twice()?), (4.0, Anything::Distance(2.5), 108.0));
    Ok(())
}

#[test]
fn a_supertypes_setters_respect_the_narrowing() -> Outcome {
    let mut model: Model = load_sound("#1=CAR(); #2=BOAT(); #3=NARROW(1,DISTANCE(1.),#1,(DISTANCE(1.)));");
    let id = at::<Wide>(&model, 3).id();
    let boat = at::<Boat>(&model, 2).id();
    let before = written(&model);
    let mut wide = model.edit(id)?;
    assert!(matches!(wide.set_amount(1.5), Err(Error::WrongType { .. })));
    assert!(matches!(wide.set_choice(Anything::Caption("c")), Err(Error::WrongType { .. })));
    assert!(matches!(wide.set_target(boat), Err(Error::WrongType { .. })));
    assert!(matches!(wide.unset_target(), Err(Error::Unset { .. })));
    assert!(matches!(wide.add_choices(boat), Err(Error::WrongType { .. })));
    assert!(matches!(wide.remove_choices(Anything::Distance(1.0)), Err(Error::AggregateBounds { .. })));
    assert_eq!(written(&model), before);
    model.edit(id)?.set_amount(2.0)?;
    assert_eq!(written(&model)[2], "#3=NARROW(2.,DISTANCE(1.),#1,(DISTANCE(1.)));");
    Ok(())
}

#[test]
fn validation_respects_the_narrowing() {
    let model: Model =
        load("#1=BOAT(); #2=NARROW(10.5,CAPTION('c'),$,()); #3=JOINED(1.5,DISTANCE(1.),$,());");
    assert_eq!(
        subjects(model.validate()),
        [
            "#2 attribute wide.amount",
            "#2 attribute wide.choice",
            "#2 attribute wide.target",
            "#2 attribute wide.choices",
            "#2 inverse narrow.tags",
            "#2 where narrow.few",
            "#3 attribute wide.amount",
            "#3 attribute wide.choice",
        ]
    );
}

#[test]
fn a_redeclared_inverse_keeps_the_first_declarations_members() -> Outcome {
    let model: Model = load_sound("#1=CAR(); #2=NARROW(1,DISTANCE(1.),#1,(DISTANCE(1.))); #3=RED_TAG(#2);");
    assert_eq!(
        (numbers(at::<Wide>(&model, 2).tags()), at::<Narrow>(&model, 2).tags()?.number()),
        (vec![3], 3)
    );
    Ok(())
}

#[test]
fn a_select_narrows_to_a_specialised_type_or_an_entity() -> Outcome {
    let mut model = Model::new();
    let car = model.insert(Car::builder())?;
    let boat = model.insert(Boat::builder())?;
    let narrower = model.insert(Narrower::builder(1, 12.0, car, [Figure::Distance(1.0)]))?;
    let joined = model.insert(Joined::builder(5, boat, [car]))?;
    model.insert(RedTag::builder(narrower))?;
    assert_eq!((model.get(narrower)?.choice()?, model.get(joined)?.amount()?), (12.0, 5));
    assert_eq!(model.get(joined)?.choice()?.id(), boat);
    assert_eq!(
        written(&model)[2..4],
        ["#3=NARROWER(1.,SHORT_DISTANCE(12.),#1,(DISTANCE(1.)));", "#4=JOINED(5.,#2,$,(#1));"]
    );
    assert_eq!(subjects(model.validate()), ["#3 where short_distance.short"]);
    Ok(())
}

#[test]
fn a_slot_that_is_derived_is_written_as_a_star() -> Outcome {
    let mut model = Model::new();
    let id = model.insert(Computed::builder([Anything::Distance(1.0)]))?;
    assert_eq!(written(&model), ["#1=COMPUTED(*,*,$,(DISTANCE(1.)));"]);
    let computed = model.get(id)?;
    let wide = at::<Wide>(&model, 1);
    assert_eq!((computed.amount()?, computed.choice()?, computed.twice()?), (1, "fixed", 2.0));
    assert_eq!((wide.amount()?, wide.choice()?), (1.0, Anything::Caption("fixed")));

    let model: Model = load("#1=COMPUTED(1,*,$,()); #2=WIDE(*,CAPTION(''),$,());");
    assert_eq!(subjects(model.validate()), ["#1 attribute wide.amount", "#2 attribute wide.amount"]);
    Ok(())
}

#[test]
fn generic_attributes_take_their_types_from_a_subtype() -> Outcome {
    let mut model = Model::new();
    let car = model.insert(Car::builder())?;
    let root = model.insert(Root::builder(1))?;
    let id = model.insert(CrateOfCars::builder(3, [car]).owner(root).more([Figure::Distance(1.0)]))?;
    assert_eq!(written(&model)[2], "#3=CRATE_OF_CARS(3,#2,(#1),(DISTANCE(1.)));");
    let specific = model.get(id)?;
    let general = at::<Container>(&model, 3);
    assert_eq!((specific.content()?, numbers(specific.parts()?)), (3, vec![1]));
    assert_eq!(
        (general.content()?, general.owner()?, general.parts()?),
        (3.into(), root.into(), vec![car].into())
    );
    assert!(matches!(
        model.edit(id.upcast::<Container>())?.set_content("text"),
        Err(Error::WrongType { .. })
    ));
    assert!(matches!(model.remove(car, Removal::Refuse), Err(Error::Referenced { .. })));
    Ok(())
}
