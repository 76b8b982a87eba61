//! Reading a configuration file.

use ifc_codegen::source::Source;
use ifc_codegen::xml::Configuration;

use crate::{PLANT, configured, make, parse};

const FULL: &str = r#"<?xml version="1.0"?>
<!-- Größen -->
<cnf:configuration xmlns:cnf="urn:iso:std:iso:10303:-28:ed-2:tech:XMLschema:configuration_language" id="c">
  <cnf:option inheritance="true" naming-convention="preserve-case" entity-attribute="double-tag"/>
  <cnf:schema targetNamespace="urn:p"><cnf:namespace prefix="p" alias="urn:p"/></cnf:schema>
  <cnf:uosElement name="plantXML"/>
  <cnf:type select="NUMBER" map="xs:double"/>
  <cnf:entity select="PUMP">
    <cnf:attribute select="Name" exp-attribute="attribute-content"/>
    <cnf:attribute select="speeds" tagless="false"/>
    <cnf:inverse select="seals" keep="true"/>
  </cnf:entity>
  <cnf:entity select="seal"><cnf:attribute select="host" keep="0"/></cnf:entity>
</cnf:configuration>"#;

#[track_caller]
fn assert_refused(text: &str, expected: &str) {
    let errors = parse(text).expect_err(text);
    assert!(errors[0].starts_with(&format!("c.xml:{expected}")), "{errors:?}");
}

#[test]
fn what_is_not_supported_is_a_located_error() {
    for (elements, expected) in [
        ("<entiti/>", "2:1: `entiti` is not supported in `configuration` (did you mean `entity`?)"),
        ("<entity select='a' name='b'/>", "2:20: `name` is not supported in `entity`"),
        ("<entity select='a*'/>", "2:9: `select` takes names"),
        ("<entity select='a'><attribute/></entity>", "2:20: `attribute` needs `select`"),
        ("<entity select='a'><attribute select='b' keep='no'/></entity>", "2:42: `keep` cannot be \"no\""),
        ("<entity select='a'><attribute select='b' keep='unspecified'/></entity>", "2:42: `keep` cannot be"),
        (
            "<entity select='a'><attribute select='b'/><inverse select='B'/></entity>",
            "2:43: `a.B` is configured twice",
        ),
        ("<option concrete-attribute='no-tag'/>", "2:9: `concrete-attribute` cannot be \"no-tag\""),
        ("<option inheritance='false'/>", "2:9: `inheritance` cannot be"),
        ("<option naming-convention='camel-case'/>", "2:9: `naming-convention` cannot be"),
        ("<type select='REAL' map='xs:float'/>", "2:21: `map` cannot be"),
        ("<type select='label' map='xs:token'/>", "2:22: `label` cannot be mapped"),
        ("<schema targetNamespace='a b'/>", "2:9: \"a b\" cannot be a namespace"),
        ("<schema><namespace prefix='xs'/></schema>", "2:20: \"xs\" cannot be the schema's prefix"),
        ("<uosElement name='a\"b'/>", "2:13: \"a\\\"b\" cannot be the root's name"),
        ("<uosElement name='a'/><uosElement name='b'/>", "2:23: `<uosElement>` is configured twice"),
    ] {
        assert_refused(&configured(elements), expected);
    }
}

#[test]
fn what_is_not_such_a_document_is_a_located_error() {
    assert_refused("", "1:1: the file has no element");
    assert_refused(PLANT, "1:1: expected an element");
    assert_refused("<schema/>", "1:1: expected an ISO 10303-28 `configuration`");
    assert_refused("<configuration>\n<option>", "2:1: the file ends before `option` does");
    assert_refused("<configuration>\n</option>", "2:1: ");
    assert_refused("<configuration/>\n<configuration/>", "2:1: a document has only one root");
    assert_refused(&"<a>".repeat(100_000), "1:49: elements nest more than 16 deep");
}

#[test]
fn no_entity_is_expanded() {
    let declared = "<!DOCTYPE configuration [<!ENTITY name 'pump'>]>";
    let using = configured("<entity select='&name;'/>");
    assert_refused(&format!("{declared}{using}"), "1:1: a configuration may not have a DTD");
    assert_refused(&using, "2:1: ");
}

#[test]
fn no_truncation_is_taken_for_a_whole_file() {
    for (end, _) in FULL.char_indices() {
        assert!(parse(&FULL[..end]).is_err(), "{}", &FULL[..end]);
    }
}

#[test]
fn utf_16_with_crlf_is_read() {
    let text = format!("\u{feff}{}", FULL.replace('\n', "\r\n"));
    let bytes: Vec<_> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    Configuration::parse(Source::from_bytes("c.xml", bytes)).unwrap();
}

#[test]
fn the_shortest_configuration_gives_the_same_xsd() {
    let full = make(PLANT, FULL);
    assert_eq!(full.warnings, [""; 0]);
    assert!(!full.shortest_configuration.contains("Name\" exp-attribute"), "it has no effect");
    let short = make(PLANT, &full.shortest_configuration);
    assert_eq!(short.xsd.text, full.xsd.text);
    assert_eq!(short.shortest_configuration, full.shortest_configuration);
}

#[test]
fn what_has_no_effect_on_the_schema_is_a_warning() {
    let elements = "<entity select='pumps'><attribute select='name'/></entity>
<entity select='pump'><attribute select='size'/><inverse select='name' keep='true'/></entity>
<entity select='seal'><attribute select='host' exp-attribute='attribute-content'/></entity>
<type select='label length' keep='false'/>";
    let expected = [
        "c.xml:2:24: the schema has no entity `pumps` (did you mean `pump`?)",
        "c.xml:3:23: `pump` itself declares no explicit attribute `size`",
        "c.xml:3:49: `pump` itself declares no inverse `name`",
        "c.xml:4:23: `seal.host` cannot have this form, and is written as an element",
        "c.xml:5:1: `label` is kept, since the schema uses it",
        "c.xml:5:1: the schema has no type `length`",
    ];
    let made = make(PLANT, &configured(elements));
    assert_eq!(made.warnings, expected);
    assert_eq!(made.xsd.text, make(PLANT, &configured("")).xsd.text);
}
