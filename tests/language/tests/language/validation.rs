//! Each check of validation, and what its findings say.

use ifc_language_tests::checks::*;
use ifc_language_tests::{checks_without_rules, defects, WARNINGS};

use crate::support::*;

#[track_caller]
fn expect(records: &str, expected: &[&str]) {
    assert_eq!(messages(load::<Schema>(records).validate()), expected);
}

#[test]
fn only_false_violates_a_rule() {
    expect("#1=PART($,$,$); #2=PART($,1,1.);", &[]);
    expect(
        "#1=PART($,0,-1.); #2=PART($,$,100.);",
        &[
            "thing.counted: the rule is violated: serial = 0",
            "part.tall: the rule is violated: height = -1.0",
            "part.2: the rule is violated: height = 100.0",
        ],
    );
}

#[test]
fn a_finding_is_located() {
    let model: Model = load_sound("#1=TOOL($,$);\n#7=TOOL($,0);");
    let report = model.validate();
    let [finding] = &report.findings[..] else { panic!("{report:?}") };
    assert_eq!(finding.to_string(), "line 3: #7 thing.counted: the rule is violated: serial = 0");
    assert_eq!(finding.instance, Some(at::<Tool>(&model, 7).id().into()));
    assert_eq!((finding.kind, finding.declared_by), (FindingKind::Where, SCHEMA.entity("thing")));
    assert!(report.rules_checked && !report.is_valid());
}

#[test]
fn the_rules_of_every_type_of_a_value_apply() {
    let model: Model = load_sound(
        "#1=TYPED(2.,GAP(2.),((1.,2.)),.ON.); #2=TYPED(-1.,GAP(11.),$,$); #3=TYPED($,GAP(5.),$,.BROKEN.);
         #4=TYPED($,LEN(5.),((2.,1.),(-1.,0.)),$); #5=TYPED($,CODE('a1'),$,$); #6=TYPED($,PAIR((-2.,-3.)),$,$);
         #7=TYPED($,#8,$,$); #8=PART($,$,$);",
    );
    assert_eq!(
        subjects(model.validate()),
        [
            "#2 where len.not_negative",
            "#2 where gap.small",
            "#3 where inner.not_five",
            "#3 where mode.works",
            "#4 where pair.rising",
            "#4 where len.not_negative",
            "#5 where code.1",
            "#6 where pair.rising",
            "#6 where len.not_negative",
        ]
    );
    expect("#1=TYPED(11.,$,$,$);", &["gap.small: the rule is violated: bare has 11.0"]);
}

#[test]
fn types_and_optionality_are_checked() {
    let model: Model = load(
        "#1=THING($,$); #2=PART(1,'a',$); #3=PART($); #4=PLUG($,.U.); #5=PLUG(#99,.T.); #6=PLUG(#1,.T.);
         #7=TYPED($,2.,$,.DIM.); #8=TYPED($,MODE(.ON.),($),$); #9=GADGET(); #10=TYPED('a',$,$,$);",
    );
    assert_eq!(
        subjects(model.validate()),
        [
            "#1 attribute thing",
            "#2 attribute thing.maker",
            "#2 attribute thing.serial",
            "#3 attribute part",
            "#4 attribute plug.into",
            "#4 attribute plug.live",
            "#5 attribute plug.into",
            "#6 attribute plug.into",
            "#7 attribute typed.chosen",
            "#7 attribute typed.state",
            "#8 attribute typed.chosen",
            "#8 attribute typed.rows",
            "#9 attribute GADGET",
            "#10 attribute typed.bare",
        ]
    );
}

#[test]
fn widths_bounds_and_repeats_are_checked() {
    expect(r#"#1=SIZED('\X2\00E400F6\X0\',"0F",(1,2.),($,$),((1.,1.),(1.,2.)),((1),(1,2)));"#, &[]);
    expect(
        r#"#1=SIZED('abc',"17",(),(1),((1.)),$);"#,
        &[
            "sized.text: 'abc' has 3 characters, but it must have at most 2",
            r#"sized.bits: "17" has 3 bits, but it must have exactly 4"#,
            "sized.few: 0 members, but it must have from 1 to 2",
            "sized.fixed_row: 1 member, but it must have exactly 2",
            "sized.grid: 1 member, but it must have exactly 2",
        ],
    );
    let model: Model = load_sound("#1=SIZED($,$,(1,1.),(2,2),((1.,2.),(1.,2.)),((1,2),(2,1)));");
    let expected = ["few", "fixed_row", "grid", "groups"].map(|name| format!("#1 attribute sized.{name}"));
    assert_eq!(subjects(model.validate()), expected);
}

#[test]
fn bounds_that_depend_on_the_instance_are_checked() -> Outcome {
    expect("#1=ELASTIC(2,(1,2),'abcd'); #2=USER(#1); #3=USER(#1);", &[]);
    expect(
        "#1=ELASTIC(1,(1,2),'abc'); #2=USER(#1); #3=USER(#1);",
        &[
            "elastic.row: 2 members, but it must have exactly 1",
            "elastic.text: 'abc' has 3 characters, but it must have at most 2",
            "elastic.users: 2 referrers (#2, #3), but it must have at most 1 through user.used",
        ],
    );
    let mut model = Model::new();
    let id = model.insert(Elastic::builder(3, [4, 5, 6], ""))?;
    assert_eq!(model.get(id)?.last()?, 6);
    Ok(())
}

#[test]
fn both_bounds_of_an_inverse_are_checked() {
    expect(
        "#1=SOCKET(); #2=SOCKET(); #3=PLUG(#2,.T.); #4=PLUG(#2,.F.);",
        &[
            "socket.plugged: 0 referrers, but it must have exactly 1 through plug.into",
            "socket.plugged: 2 referrers (#3, #4), but it must have exactly 1 through plug.into",
        ],
    );
}

#[test]
fn unique_rules_take_the_whole_tuple_across_subtypes() {
    expect("#1=PART('a',1,$); #2=TOOL('a',2); #3=PART('b',1,$); #4=PART('a',$,$); #5=PART('a',$,$);", &[]);
    let repeat = "thing.identity: #1 part on line 2 has the same maker = 'a'; serial = 1";
    expect("#1=PART('a',1,$); #2=TOOL('a',1); #3=PART('a',1,2.);", &[repeat, repeat]);
}

#[test]
fn unique_rules_compare_instances_aggregates_and_derived_values() {
    let model: Model = load_sound(
        "#1=TOOL($,$); #2=TOOL($,$); #3=BADGE(#1,('a','b'),('a','b')); #4=BADGE(#2,('a','b'),('b','a'));
         #5=BADGE(#1,('b','a'),('c')); #6=BADGE(#2,(),('c')); #7=BADGE(#2,('x'),('y','z'));",
    );
    let expected = ["#5 unique badge.by_letters", "#6 unique badge.by_word", "#7 unique badge.by_size"];
    assert_eq!(subjects(model.validate()), expected);
}

#[test]
fn global_rules_see_whole_populations() {
    expect(
        "#1=TOOL($,$); #2=TOOL($,$); #3=TOOL($,$); #4=PART($,$,99.);",
        &[
            "few_tools.at_most_two: the rule is violated: 3 instances of tool; 1 instance of part",
            "few_tools.no_giants: the rule is violated: 3 instances of tool; 1 instance of part; \
             its QUERY finds (#4 part)",
        ],
    );
}

#[test]
fn one_instance_is_checked_without_the_global_rules() {
    let model: Model = load_sound("#1=TOOL('a',0); #2=TOOL('a',0); #3=TOOL($,$); #4=SOCKET();");
    let of = |number| subjects(model.by_number(number).unwrap().validate());
    assert_eq!(of(1), ["#1 where thing.counted", "#1 unique thing.identity"]);
    assert_eq!(of(3), NONE);
    assert_eq!(of(4), ["#4 inverse socket.plugged"]);
}

#[test]
fn validation_judges_the_model_as_edited() -> Outcome {
    let mut model: Model = load("#1=PART('a','one',0.); #2=TOOL('a',1);");
    let part = at::<Part>(&model, 1).id();
    let tool = at::<Tool>(&model, 2).id();
    model.edit(part)?.set_serial(1)?;
    assert_eq!(subjects(model.validate()), ["#1 where part.tall", "#2 unique thing.identity"]);
    model.edit(part)?.unset_height()?;
    model.remove(tool, Removal::Refuse)?;
    assert_eq!(subjects(model.validate()), NONE);
    Ok(())
}

#[test]
fn without_rules_the_structure_is_checked_and_the_report_says_so() {
    let records =
        "#1=TOOL('a',0); #2=TOOL('a',0); #3=SOCKET(); #4=SIZED('abc',$,$,$,$,$); #5=ELASTIC(1,(),'');";
    let model: checks_without_rules::Model = load_sound(records);
    assert!(!model.validate().rules_checked);
    assert_eq!(subjects(model.validate()), ["#3 inverse socket.plugged", "#4 attribute sized.text"]);
    let error = model.by_number(5).unwrap().attribute("last").unwrap_err();
    assert_eq!(
        error.to_string(),
        "#5 elastic.last: not evaluated: the schema was compiled without its rules"
    );
}

#[test]
fn a_defective_rule_is_not_evaluated_and_spoils_no_other() {
    let model: defects::Model = load_sound("#1=PUMP(0,1); #2=PUMP(5,$);");
    assert_eq!(
        subjects(model.validate()),
        [
            "#1 not-evaluated odd_one.spoilt",
            "#1 not-evaluated pump.misspelt",
            "#1 not-evaluated pump.through_function",
            "#1 where pump.dead_name",
            "#1 not-evaluated pump.division",
            "#2 not-evaluated pump.misspelt",
            "#2 not-evaluated pump.through_function",
            "#2 where pump.dead_name",
            "#2 where pump.sound",
            "not-evaluated whole.spoilt",
            "global whole.sound",
        ]
    );
    assert_eq!(
        at::<defects::Pump>(&model, 1).lost().unwrap_err().to_string(),
        "#1 pump.lost: not evaluated: the schema has a defect here: unknown name `raet`"
    );
}

#[test]
fn a_condition_that_is_no_logical_does_not_pass() {
    let model: defects::Model = load_sound("#1=VALVE(0);");
    assert_eq!(
        messages(model.by_number(1).unwrap().validate()),
        ["valve.not_logical: not evaluated: its result is not a LOGICAL"]
    );
}

#[test]
fn the_generator_warns_of_the_defects_and_of_nothing_sound() {
    for name in ["no_such_constant", "raet", "PUPM", "no_such_function", "nothing"] {
        assert!(WARNINGS.contains(name), "{name} is not in {WARNINGS}");
    }
    // The cases of `expressions.exp` try operators on operands that make no sense, too.
    let others =
        WARNINGS.lines().filter(|line| !line.contains("defects.exp") && !line.contains("expressions.exp"));
    let deliberate = [
        "another name for the entity `base`",
        "`name` is a second attribute",
        "`=` has the same operand twice",
        "`depot` does not import `container`",
        "`depot` does not import `audits`",
        "`ping` contains itself",
        "the value of `wrong` must be `STRING`",
    ];
    assert_eq!(others.clone().count(), deliberate.len(), "{WARNINGS}");
    for (line, phrase) in others.zip(deliberate) {
        assert!(line.contains(phrase), "{line}");
    }
}
