//! The XSD of each kind of declaration.

use crate::{PLANT, configured, make};

const WORKS: &str = include_str!("../../../tests/language/xml/works.exp");

#[test]
fn each_kind_of_type_in_the_default_layout() {
    insta::assert_snapshot!(make(WORKS, &configured("")).xsd.text);
}

#[test]
fn the_older_layout() {
    insta::assert_snapshot!(make(PLANT, include_str!("../../../tests/language/xml/imported.xml")).xsd.text);
}

#[test]
fn bounds_beyond_any_file_are_open() {
    let schema =
        "SCHEMA s; ENTITY a; b : LIST [1:9000000000] OF LIST [1:9000000000] OF a; END_ENTITY; END_SCHEMA;";
    assert!(make(schema, &configured("")).xsd.text.contains(r#"ref="tns:a" maxOccurs="unbounded""#));
}

#[test]
fn another_name_for_an_entity_is_that_entity_outside_a_select() {
    let schema =
        "SCHEMA s; TYPE link = a; END_TYPE; ENTITY a; one : link; all : SET OF link; END_ENTITY; END_SCHEMA;";
    let xsd = make(schema, &configured("")).xsd.text;
    assert!(xsd.contains(r#"name="one" type="tns:a" nillable="true""#), "{xsd}");
    assert!(xsd.contains(r#"<xs:complexType name="link">"#) && !xsd.contains("link-wrapper"), "{xsd}");
}

#[test]
fn the_manual_shows_what_is_generated() {
    let manual = include_str!("../../../docs/xsd.md");
    let blocks = |language| manual.split("```").filter_map(move |block| block.strip_prefix(language));
    let schema = blocks("express").next().unwrap();
    let [configuration, shown] = blocks("xml").collect::<Vec<_>>()[..] else {
        panic!("expected two blocks of XML")
    };
    let unindented = |text: &str| text.lines().map(str::trim).collect::<String>();
    let xsd = make(schema, configuration).xsd.text;
    assert!(unindented(&xsd).contains(&unindented(shown)), "{xsd}");
}
