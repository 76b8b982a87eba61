//! A declaration is in a file of its own name, and a change to a schema is a short diff.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use ifc_codegen::emit::{self, Options, Rules};
use ifc_codegen::lower::lower;
use ifc_codegen::output::Record;
use ifc_codegen::source::Source;
use similar::{ChangeTag, TextDiff};

const FLOW_CONTROL: &str = include_str!("../../schemas/flow_control.exp");

/// The text of each file, and of their record, as `regen` makes them.
fn generated(schema: &str) -> BTreeMap<String, String> {
    let lowered = lower(&[Source::new("schema.exp", schema)]);
    let schema = lowered.schema.unwrap_or_else(|| panic!("{}", lowered.diagnostics));
    let options = Options {
        attribution: Some("Somebody's schema.".to_owned()),
        page_url: Some("https://example.org/{Name}.htm".to_owned()),
        has_features: true,
        ..Options::new("m", Rules::Feature)
    };
    let files = emit::module(&schema, &options);
    let record = ("record".to_owned(), Record::of(&files).to_string());
    files.into_iter().map(|file| (file.path, file.text)).chain([record]).collect()
}

/// The lines added and removed, for each file that has any.
fn changed_lines(old: &str, new: &str) -> BTreeMap<String, usize> {
    let old = generated(old);
    let count = |(path, text): (String, String)| {
        let diff = TextDiff::from_lines(old.get(&path).map_or("", String::as_str), &text);
        let lines = diff.iter_all_changes().filter(|change| change.tag() != ChangeTag::Equal).count();
        (lines > 0).then_some((path, lines))
    };
    generated(new).into_iter().filter_map(count).collect()
}

fn with(schema: &str, declarations: &str) -> String {
    schema.replace("END_SCHEMA;", &format!("{declarations}\nEND_SCHEMA;"))
}

#[test]
fn a_new_entity_changes_at_most_150_lines_and_only_its_supertypes_file() {
    let entity = "ENTITY IfcAaaBleeder SUBTYPE OF (IfcFlowController);
                    Capacity : OPTIONAL REAL;
                    Maker : OPTIONAL IfcLabel;
                    Sensors : SET [1:?] OF IfcSensor;
                  WHERE
                    IsNamed : EXISTS(Name);
                  END_ENTITY;";
    let changes = changed_lines(FLOW_CONTROL, &with(FLOW_CONTROL, entity));
    let paths: Vec<_> = changes.keys().collect();
    let expected = ["entities/ifc_aaa_bleeder.rs", "entities/ifc_flow_controller.rs", "index.rs", "mod.rs"];
    assert_eq!(paths[..4], expected.map(|path| format!("m/{path}")).each_ref());
    assert_eq!(paths[4..], ["record"]);
    assert!(changes.values().sum::<usize>() <= 150, "{changes:?}");
}

/// A schema in which each kind of declaration refers to others that the runtime knows by number.
const NUMBERED: &str = "
    SCHEMA s;
    CONSTANT most : INTEGER := 3; END_CONSTANT;
    TYPE size = REAL; END_TYPE;
    TYPE thing = SELECT (part, size); END_TYPE;
    ENTITY part; name : STRING; INVERSE wholes : SET OF whole FOR parts; END_ENTITY;
    ENTITY whole; count : INTEGER; parts : LIST [1:count] OF part; END_ENTITY;
    ENTITY user; it : whole; what : thing;
    WHERE few : SIZEOF(it.parts) < most; named : named(it.parts[1].wholes[1].parts[1]); END_ENTITY;
    FUNCTION named(it : part) : LOGICAL; RETURN (it.name <> ''); END_FUNCTION;
    END_SCHEMA;";

#[test]
fn new_declarations_renumber_no_others() {
    let more = "TYPE a_type = STRING; END_TYPE;
                ENTITY an_entity; n : INTEGER; list_ : LIST [0:n] OF REAL; END_ENTITY;
                FUNCTION a_function : LOGICAL; RETURN (TRUE); END_FUNCTION;
                RULE a_rule FOR (an_entity); WHERE one : a_function; END_RULE;";
    let new = with(NUMBERED, more).replace("CONSTANT most", "CONSTANT a_constant : REAL := 1.0; most");
    let expected = [
        "m/constants/a_constant.rs",
        "m/entities/an_entity.rs",
        "m/functions/a_function.rs",
        "m/index.rs",
        "m/mod.rs",
        "m/rules/a_rule.rs",
        "m/types/a_type.rs",
        "record",
    ];
    assert_eq!(changed_lines(NUMBERED, &new).keys().collect::<Vec<_>>(), expected);
}

#[test]
fn a_new_attribute_changes_no_code_that_reads_its_neighbours() {
    let new = NUMBERED
        .replace("whole; count", "whole; first : REAL; count")
        .replace("part; name", "part; first : REAL; name");
    let paths = changed_lines(NUMBERED, &new);
    assert_eq!(paths.keys().collect::<Vec<_>>(), ["m/entities/part.rs", "m/entities/whole.rs", "record"]);
}

#[test]
fn a_rule_reads_as_its_source_and_stands_below_it() {
    let files = generated(NUMBERED);
    let lines: Vec<_> = files["m/entities/user.rs"].lines().map(str::trim).collect();
    let at = lines.iter().position(|line| *line == r#"express: "SIZEOF(it.parts) < most","#).unwrap();
    let code = r#"this.get(&USER, "it").get(&WHOLE, "parts").sizeof().less(cx.constant(&rules::MOST))"#;
    assert_eq!(lines[at + 1], format!("run: |cx, this| {code},"));

    let function = &files["m/functions/named.rs"];
    assert!(function.contains("/// FUNCTION named(it : part) : LOGICAL;\n/// RETURN (it.name <> '');\n"));
    assert!(function.contains(r#"return it.get(&PART, "name").not_equal("");"#), "{function}");
}

#[test]
fn a_builder_shares_only_the_methods_that_its_entity_inherits_unchanged() {
    let files = generated(
        "SCHEMA s;
         ENTITY base; size : OPTIONAL NUMBER; END_ENTITY;
         ENTITY same SUBTYPE OF (base); END_ENTITY;
         ENTITY narrow SUBTYPE OF (same); SELF\\base.size RENAMED count : OPTIONAL INTEGER; END_ENTITY;
         ENTITY leaf SUBTYPE OF (narrow); END_ENTITY;
         END_SCHEMA;",
    );
    let size = "pub fn size(self, value: f64)";
    let count = "pub fn count(self, value: i64)";
    for (entity, method) in [("base", size), ("same", size), ("narrow", count), ("leaf", count)] {
        let text = &files[&format!("m/entities/{entity}.rs")];
        assert!(text.contains(method), "{text}");
    }
}

#[test]
fn no_line_is_mangled_or_a_bare_receiver() {
    for (path, text) in generated(FLOW_CONTROL) {
        for line in text
            .lines()
            .map(str::trim)
            .filter(|line| !line.starts_with("//") && !line.starts_with("express:"))
        {
            let is_mangled = [" : ", " < '", "meta ::", ":: "].iter().any(|spacing| line.contains(spacing));
            assert!(!is_mangled && !["cx", "cx,", "this"].contains(&line), "{path}: {line}");
        }
    }
}

/// The faults of layout in a file's code, each with its line.
fn faults(text: &str) -> Vec<String> {
    let mut faults = Vec::new();
    // The indentation of each line that opened a bracket which is still open.
    let mut open = Vec::new();
    for line in text.lines() {
        let code = line.trim_start();
        if code.is_empty() || code.starts_with("//") || code.starts_with("express:") {
            continue;
        }
        let indentation = line.len() - code.len();
        let is_aligned = if code.starts_with([')', ']', '}']) {
            open.pop() == Some(indentation)
        } else {
            let level = open.last().map_or(0, |outer| outer + 4);
            indentation == level || code.starts_with('.') && indentation == level + 4
        };
        if !is_aligned {
            faults.push(format!("badly indented: {line}"));
        }
        if code.contains(",..") || code.ends_with('<') || code.contains("derived: &[]") {
            faults.push(format!("badly broken: {line}"));
        }
        let outside_strings: String = code.split('"').step_by(2).collect();
        let opened = outside_strings.matches(['(', '[', '{']).count();
        let closed = outside_strings.matches([')', ']', '}']).count();
        if code.ends_with(['(', '[', '{']) || code.ends_with("(cx,") {
            open.push(indentation);
        } else if opened > closed {
            faults.push(format!("broken inside brackets: {line}"));
        }
    }
    faults
}

#[test]
fn brackets_and_indentation_agree_in_all_that_ships() {
    let mut folders = vec![Path::new(env!("CARGO_MANIFEST_DIR")).join("../ifc-schema-generated/src")];
    let mut files = 0;
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir(folder).unwrap() {
            let path = entry.unwrap().path();
            if path.is_dir() {
                folders.push(path);
            } else if path.extension().is_some_and(|extension| extension == "rs") {
                assert_eq!(faults(&fs::read_to_string(&path).unwrap()), [""; 0], "{}", path.display());
                files += 1;
            }
        }
    }
    assert!(files > 3000, "{files}");
}

#[test]
fn every_system_can_hold_the_files() {
    let long = "a".repeat(254);
    let files = generated(&format!(
        "SCHEMA s; ENTITY con; END_ENTITY; ENTITY {long}; END_ENTITY; ENTITY {long}b; END_ENTITY; END_SCHEMA;"
    ));
    let names: Vec<_> = files.keys().filter_map(|path| path.strip_prefix("m/entities/")).collect();
    assert_eq!(names, [&format!("{:.120}.rs", long), &format!("{:.120}_.rs", long), "con_.rs"]);
}
