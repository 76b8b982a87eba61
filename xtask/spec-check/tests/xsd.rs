//! XSDs are compared by structure, and the compiled tables have the official configuration's facts.

use ifc_runtime::reflect::xml::MemberKind;
use ifc_schema_generated::{ifc4, ifc4x3};
use spec_check::structure::Structure;

const PUMP: &str = r#"
    <xs:element name="Pump" type="p:Pump"/>
    <xs:complexType name="Pump"><xs:complexContent><xs:extension base="p:Part">
      <xs:sequence><xs:element name="In" type="p:Port"/><xs:element name="Out" type="p:Port"/></xs:sequence>
      <xs:attribute name="Size" type="xs:double"/>
    </xs:extension></xs:complexContent></xs:complexType>
    <xs:group name="Any"><xs:choice><xs:element ref="p:Pump"/><xs:element ref="p:Port"/></xs:choice></xs:group>
    <xs:simpleType name="Mode"><xs:restriction base="xs:string">
      <xs:enumeration value="on"/><xs:maxLength value="3"/>
    </xs:restriction></xs:simpleType>"#;

fn structure(prefix: &str, declarations: &str) -> Result<Structure, String> {
    let namespaces = format!("xmlns:{prefix}='urn:{prefix}' targetNamespace='urn:{prefix}'");
    let declarations = declarations.replace("\"p:", &format!("\"{prefix}:"));
    Structure::of_xsd(&format!(
        "<xs:schema xmlns:xs='http://www.w3.org/2001/XMLSchema' {namespaces}>{declarations}</xs:schema>"
    ))
}

fn differences(old: &str, new: &str) -> Vec<String> {
    assert!(PUMP.contains(old));
    structure("ours", &PUMP.replace(old, new)).unwrap().differences(&structure("theirs", PUMP).unwrap())
}

#[test]
fn each_change_of_meaning_is_a_difference() {
    for (old, new, line) in [
        ("p:Part", "p:Thing", "complexType Pump/extension: base is Thing, officially Part"),
        ("xs:double", "xs:long", "complexType Pump/attribute Size: type is xs:long, officially xs:double"),
        (
            r#""In""#,
            r#""In" minOccurs="0""#,
            "complexType Pump/element In: minOccurs is 0, officially unstated",
        ),
        (r#""3""#, r#""4""#, "simpleType Mode/maxLength: value is 4, officially 3"),
        (r#"<xs:enumeration value="on"/>"#, "", "simpleType Mode/enumeration on: only official"),
        (
            r#"</xs:choice>"#,
            r#"<xs:element ref="p:Tap"/></xs:choice>"#,
            "group Any/element Tap: only generated",
        ),
        (
            r#""In" type="p:Port"/><xs:element name="Out""#,
            r#""Out" type="p:Port"/><xs:element name="In""#,
            "complexType Pump/sequence: order is Out In, officially In Out",
        ),
    ] {
        assert_eq!(differences(old, new), [line]);
    }
}

#[test]
fn prefixes_defaults_and_the_order_of_a_choice_are_none() {
    assert_eq!(differences(r#""In""#, r#""In" maxOccurs="1""#), [""; 0]);
    assert_eq!(
        differences(r#"p:Pump"/><xs:element ref="p:Port"#, r#"p:Port"/><xs:element ref="p:Pump"#),
        [""; 0]
    );
}

#[test]
fn a_repeated_declaration_is_an_error() {
    assert!(structure("p", &PUMP.repeat(2)).unwrap_err().contains("`element Pump` twice"));
}

#[test]
fn a_page_gives_its_block() {
    let block =
        Structure::of_page("XSD\n <xs:element name=\"Pump\" type=\"ifc:Pump\"/>\nText").unwrap().unwrap();
    assert_eq!(structure("p", PUMP).unwrap().narrowed_to(&block), block);
    assert_eq!(Structure::of_page("Text"), Ok(None));
}

#[test]
fn ifc4_and_ifc4x3_hide_21_attributes_and_expose_23_inverses() {
    for schema in [&ifc4::SCHEMA, &ifc4x3::SCHEMA] {
        let mut hidden = 0;
        let mut exposed = 0;
        for &entity in schema.entities() {
            for member in schema.xml().members(entity) {
                match member.kind {
                    MemberKind::Hidden(slot) if entity.slots()[slot].declared_by() == entity => hidden += 1,
                    MemberKind::Inverse(inverse) if inverse.declared_by() == entity => exposed += 1,
                    _ => {}
                }
            }
        }
        assert_eq!((hidden, exposed), (21, 23), "{schema}");
    }
}
