//! Text that cannot be read: damaged records and truncated files.

use ifc_schema_generated::ifc4x3::*;

use crate::support::*;

#[test]
fn a_file_cut_at_any_byte_is_never_whole() {
    let whole = records(&plant());
    let text = PLANT.replace("#20=", "/* END-ISO-10303-21; */\n#20=");
    let text = text.trim_end().trim_end_matches(';');
    for len in 0..text.len() {
        let cut = &text[..len];
        match Model::from_bytes(cut) {
            Ok(model) => {
                assert!(!model.is_complete(), "{cut}");
                assert!(model.diagnostics().iter().any(|it| it.message.contains("truncated")), "{cut}");
                let survivors: Vec<_> =
                    whole.iter().filter(|record| cut.contains(*record)).cloned().collect();
                assert_eq!(records(&model), survivors);
            }
            Err(Error::Format { .. }) => assert!(!cut.contains("FILE_SCHEMA(('IFC4X3_ADD2'));"), "{cut}"),
            Err(other) => panic!("{other} for\n{cut}"),
        }
    }
    assert!(Model::from_bytes(text).unwrap().is_complete());
}

#[test]
fn validation_and_strict_mode_report_truncation() {
    let cut = PLANT.strip_suffix("END-ISO-10303-21;\n").unwrap();
    assert_says(&Model::from_bytes(cut).unwrap().validate().findings[0], "truncated");
    assert_refused!(ReadOptions::new().strict(true).from_bytes::<Model>(cut), Error::Strict { .. });
}

#[test]
fn a_truncated_file_is_saved_with_a_comment_that_says_so() -> Result<()> {
    let saved = written(&*Model::from_bytes(&PLANT[..PLANT.find("#20=").unwrap()])?);
    assert_says(&saved, "/* unreadable: the rest of the file, which was truncated */");
    assert_eq!(written(&*Model::from_bytes(&saved)?), saved);
    Ok(())
}

#[test]
fn a_damaged_record_costs_only_itself_and_is_saved_as_a_comment() -> Result<()> {
    let before = "#1=IFCMATERIAL('before',$,$);";
    let after = "#3=IFCMATERIAL('after','',$);";
    for damaged in [
        "#2=IFCMATERIAL('no closing quote,$,$);",
        "#2=IFCMATERIAL('it's',$,$);",
        "#2=IFCMATERIAL('no parenthesis',$,$;",
        "#2=IFCMATERIAL('one more',$,$));",
        "#2=IFCMATERIAL('no comma' $,$);",
        "#2=IFCMATERIAL('open comment',/* $,$);",
        "#2=IFCMATERIAL('cut",
        "#2 IFCMATERIAL('no equals',$,$);",
        "#2=('no keyword');",
        "#2=();",
        "#=IFCMATERIAL('no number',$,$);",
        "#18446744073709551616=IFCMATERIAL('too wide',$,$);",
        "IFCMATERIAL('unnumbered',$,$);",
        "<<<<<<< HEAD",
    ] {
        let model = load(&format!("{before}\n{damaged}\n{after}"));
        assert_eq!(records(&model), [before, after], "{damaged}");
        assert!(!model.is_complete());
        let [finding] = model.diagnostics() else { panic!("{damaged}: {:?}", model.diagnostics()) };
        assert_eq!((finding.kind, finding.line), (FindingKind::Syntax, Some(FIRST_LINE + 1)));

        let saved = written(&model);
        assert_says(&saved, &format!("/* unreadable: {damaged} */"));
        let again = Model::from_bytes(&saved)?;
        assert!(again.is_complete() && again.diagnostics().len() == 1);
        assert_says(&again.diagnostics()[0], "an earlier file");
        assert_eq!(written(&again), saved);
    }
    Ok(())
}

#[test]
fn a_record_that_loses_its_semicolon_spares_the_next_on_its_line() {
    let model =
        load("#1=IFCMATERIAL('a',$,$) #2=IFCMATERIAL('b',$,$);#3=IFCMATERIAL('c',$#4=IFCMATERIAL('d',$,$);");
    assert_eq!(numbers(model.instances()), [1, 2, 4]);
    assert_eq!(model.diagnostics().iter().map(|it| it.number).collect::<Vec<_>>(), [Some(1), Some(3)]);
}

/// Asserts that a slip in the plant's text is reported on its line, and costs nothing.
#[track_caller]
fn assert_harmless(text: &[u8], line: usize, message: &str) {
    let model = Model::from_bytes(text).unwrap();
    let [finding] = model.diagnostics() else {
        panic!("{:?} in {}", model.diagnostics(), text.escape_ascii())
    };
    assert_eq!((finding.kind, finding.line), (FindingKind::Syntax, Some(line as u32)));
    assert_says(finding, message);
    assert!(model.is_complete());
    assert_eq!(model.guessed_encoding(), None);
    assert_eq!(written(&model), PLANT);
}

#[test]
fn any_statement_may_lack_its_semicolon() {
    for (line, (at, _)) in (1..).zip(PLANT.match_indices(";\n")) {
        let text = format!("{}{}", &PLANT[..at], &PLANT[at + 1..]);
        assert_harmless(text.as_bytes(), line, "the `;` that ends this statement is missing");
    }
}

#[test]
fn a_comment_may_follow_an_end_without_its_semicolon() {
    let text = format!("{}\n/* exported */", PLANT.trim_end().trim_end_matches(';'));
    assert_harmless(text.as_bytes(), PLANT.lines().count(), "is missing");
}

#[test]
fn a_string_in_curly_quotes_is_kept_whole() {
    let model = load("#1=IFCMATERIAL(“oak, oiled”,$,$);");
    assert!(!model.is_complete());
    assert_says(written(&model), "oak, oiled");
}

#[test]
fn stray_bytes_before_the_start_are_skipped() {
    for stray in [&b"q"[..], b"\0", b"\xFF", b"\xC3\xAF\xC2\xBB\xC2\xBF", b"\"?"] {
        assert_harmless(&[stray, PLANT.as_bytes()].concat(), 1, "stands before `ISO-10303-21;`");
    }
    let titled = Model::from_bytes(format!("Export\n\n{PLANT}")).unwrap();
    assert_eq!(titled.by_number(1).unwrap().line(), Some(FIRST_LINE + 2));
    for wrapper in ["<pre>", "{\"ifc\": \"", &"x".repeat(65)] {
        assert_refused!(Model::from_bytes(format!("{wrapper}{PLANT}")), Error::Format { .. });
    }
}

#[test]
fn an_invisible_character_between_tokens_is_skipped() {
    let start = PLANT.find("#14=").unwrap();
    let record = PLANT[start..].lines().next().unwrap();
    let line = PLANT[..start].lines().count() + 1;
    let borders = record.match_indices(['=', '(', ',', ')', ';']).flat_map(|(at, _)| [at, at + 1]);
    for at in borders.chain([0]).map(|at| start + at) {
        for invisible in ["\0", "\u{1}\u{1B}", "\u{7F}", "\u{A0}", "\u{FEFF}"] {
            let text = format!("{}{invisible}{}", &PLANT[..at], &PLANT[at..]);
            assert_harmless(text.as_bytes(), line, "it is skipped");
        }
    }
}

#[test]
fn a_wiped_out_stretch_is_a_loss_and_joins_no_records() {
    let wiped = "\0".repeat(512);
    let model = load(&format!("#1=IFCMATERIAL('a',{wiped}$,$);\n{wiped}#3=IFCMATERIAL('c',$,$);"));
    assert!(!model.is_complete());
    assert_eq!(numbers(model.instances()), [3]);
}

#[test]
fn junk_before_a_record_spares_the_record() {
    let model = load("> #1=IFCMATERIAL('a',$,$);");
    assert_eq!(numbers(model.instances()), [1]);
    assert_says(written(&model), "/* unreadable: > */");
}

#[test]
fn many_cut_records_on_one_line_are_each_reported() {
    let model = load(&(1..=50_000).map(|number| format!("#{number}=IFCMATERIAL($,")).collect::<String>());
    assert_eq!(model.diagnostics().len(), 50_000);
}

#[test]
fn damage_does_not_revive_records_in_a_comment() {
    let model = load("#1=IFCMATERIAL('a',$,$;\n/*\n#2=IFCMATERIAL('old',$,$);\n*/\n#3=IFCMATERIAL('c',$,$);");
    assert_eq!(numbers(model.instances()), [3]);
    assert_eq!(model.diagnostics().len(), 1);
}

#[test]
fn a_wrapped_record_is_not_lost_with_the_damaged_one_after_it() {
    let model = load("#1=IFCMATE\nRIAL('a',$,$);\n#2 IFCMATERIAL('b',$,$);\n#3=IFCMATERIAL('c',$,$);");
    assert_eq!(numbers(model.instances()), [1, 3]);
    assert_says(&model.diagnostics()[0], "line 10: #2");
}

#[test]
fn damaged_text_cannot_break_out_of_its_comment() -> Result<()> {
    let model = load("#1=A(*/ ü\0 **/ #7=;\n#2=IFCMATERIAL('b',$,$);");
    let saved = written(&model);
    assert!(saved.is_ascii());
    let again = Model::from_bytes(saved).unwrap();
    assert!(again.is_complete());
    assert_eq!(records(&again), records(&model));
    Ok(())
}

#[test]
fn a_new_instance_never_takes_a_lost_or_dangling_number() -> Result<()> {
    let mut model = load("#1=IFCVERTEXPOINT(#2);\n#3=IFCCARTESIANPOINT((;");
    let point = model.insert(IfcCartesianPoint::builder([0.0]))?;
    assert_eq!(model.get(point)?.number(), 4);
    Ok(())
}

#[test]
fn text_after_the_end_is_a_loss_and_is_kept() -> Result<()> {
    let model = Model::from_bytes(format!("{PLANT}#40=IFCMATERIAL('late',$,$);\n"))?;
    assert!(!model.is_complete());
    assert_says(&model.diagnostics()[0], &format!("line {}", PLANT.lines().count() + 1));
    assert_says(written(&model), "#40=IFCMATERIAL('late',$,$);");
    Ok(())
}

#[test]
fn a_second_file_in_the_same_text_is_not_merged() -> Result<()> {
    let model = Model::from_bytes(PLANT.repeat(2))?;
    assert!(!model.is_complete());
    assert_eq!(records(&model), records(&plant()));
    Ok(())
}

#[test]
fn each_of_many_unclosed_strings_costs_only_its_record() {
    let pair =
        |n| format!("#{}=IFCMATERIAL('open,$,$);\n#{}=IFCMATERIAL('fine',$,$);\n", 2 * n + 1, 2 * n + 2);
    let model = load(&(0..15_000).map(pair).collect::<String>());
    assert_eq!((model.len(), model.diagnostics().len()), (15_000, 15_000));
}
