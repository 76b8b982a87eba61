//! What an XSD cannot express.

use crate::{configured, make};

/// The warnings for these declarations, which stand on the schema's second line.
fn warnings(declarations: &str, elements: &str) -> Vec<String> {
    make(&format!("SCHEMA s;\n{declarations}\nEND_SCHEMA;"), &configured(elements)).warnings
}

#[track_caller]
fn assert_warns(declarations: &str, elements: &str, expected: &str) {
    let warnings = warnings(declarations, elements);
    assert!(warnings.len() == 1 && warnings[0].starts_with(&format!("s.exp:2:{expected}")), "{warnings:?}");
}

#[test]
fn of_the_schema_alone() {
    let plain = "ENTITY x; v : NUMBER; END_ENTITY; ENTITY y; END_ENTITY;";
    for (declarations, expected) in [
        ("ENTITY a SUBTYPE OF (x, y); END_ENTITY;", "8: `a` has several supertypes"),
        (
            "ENTITY a SUBTYPE OF (x); SELF\\x.v : INTEGER; END_ENTITY;",
            "33: `a.v` keeps the name and the type",
        ),
        ("ENTITY a; n : INTEGER; b : LIST [1:n] OF REAL; END_ENTITY;", "24: `a.b` has a computed bound"),
        ("TYPE a = BINARY(3); END_TYPE;", "6: `a` has a width in bits"),
        ("ENTITY a ABSTRACT; b : GENERIC_ENTITY; END_ENTITY;", "20: `a.b` is generic"),
        (
            "ENTITY a; b : REAL; UNIQUE u : b; WHERE b > 0; END_ENTITY;",
            "28: `a.u` is a rule, and an XSD checks no rules [2",
        ),
        ("RULE r FOR (x); WHERE TRUE; END_RULE;", "6: `r` is a rule"),
    ] {
        assert_warns(&format!("{declarations} {plain}"), "", expected);
    }
}

#[test]
fn of_subtypes_that_may_be_combined() {
    let subtypes = "ENTITY b SUBTYPE OF (a); END_ENTITY; ENTITY c SUBTYPE OF (a); END_ENTITY;";
    assert_warns(
        &format!("ENTITY a; END_ENTITY; {subtypes}"),
        "",
        "8: `a` has subtypes that may be combined",
    );
    assert_eq!(
        warnings(&format!("ENTITY a SUPERTYPE OF (ONEOF (b, c)); END_ENTITY; {subtypes}"), ""),
        [""; 0]
    );
}

#[test]
fn of_lists_only_if_they_are_asked_to_be_one_text() {
    for (ty, expected) in [
        ("LIST OF STRING", "is one text"),
        ("LIST OF BINARY", "is a text that holds only whole bytes"),
        ("LIST OF LIST OF REAL", "is flattened"),
    ] {
        let entity = format!("ENTITY a; b : {ty}; END_ENTITY;");
        assert_warns(&entity, "<option tagless='true'/>", &format!("11: `a.b` {expected}"));
        assert_eq!(warnings(&entity, ""), [""; 0]);
    }
}

#[test]
fn of_what_hiding_and_exposing_lose() {
    let schema = "ENTITY a; b : w; END_ENTITY; ENTITY w; INVERSE i : SET OF a FOR b; END_ENTITY;";
    let hide = "<entity select='a'><attribute select='b' keep='false'/></entity>";
    let expose =
        |tags| format!("{hide}<entity select='w'><inverse select='i' exp-attribute='{tags}'/></entity>");
    assert_eq!(warnings(schema, &expose("double-tag")), [""; 0]);
    assert_warns(schema, hide, "11: `a.b` is hidden, and `w` exposes no inverse");
    assert_warns(schema, &expose("attribute-tag"), "48: `w.i` may have several members");
    assert_warns(
        &schema.replace(": w", ": LIST OF w"),
        &expose("double-tag"),
        "11: `a.b` is hidden, and an inverse",
    );

    let deriving = "ENTITY d SUBTYPE OF (w); DERIVE SELF\\w.v : REAL := 1.0; END_ENTITY;";
    let schema = format!("{deriving} {}", schema.replace("w; INVERSE", "w; v : REAL; INVERSE"));
    assert_warns(
        &schema,
        &expose("double-tag"),
        "8: `d` derives an inherited attribute, so its XSD type drops `i`",
    );
}

#[test]
fn many_of_one_kind_are_shown_once() {
    let types = |count| (0..count).map(|at| format!("TYPE t{at} = BINARY(3); END_TYPE;")).collect::<String>();
    assert_eq!(warnings(&types(20), "").len(), 20);
    assert_warns(&types(21), "", "6: `t0` has a width in bits, which the XSD does not check [21 places]");
}
