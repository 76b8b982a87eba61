//! Files that are unusual, broken or too large.

use ifc_schema_generated::ifc4::SCHEMA;

use crate::*;

fn refusal(text: impl AsRef<[u8]>) -> String {
    Mvd::from_bytes(text).unwrap_err().to_string()
}

#[test]
fn what_is_not_mvdxml_is_refused_with_its_line() {
    let deep = format!("<mvdXML>{}", "<a>".repeat(100_000));
    let cases = [
        ("", "line 1: this is not mvdXML"),
        ("\n<ids/>", "line 2: this is not mvdXML: its root is <ids>"),
        ("<mvdXML>\r\n<Views>", "line 2: this is not well-formed XML: the file ends inside <Views>"),
        ("<mvdXML>\r\r</Views>", "line 3: this is not well-formed XML"),
        ("<mvdXML/><mvdXML/>", "line 1: this is not well-formed XML: it has a second root"),
        ("<mvdXML name='&x;'/>", "line 1: this is not well-formed XML"),
        ("\n<!DOCTYPE m [<!ENTITY x 'y'>]><mvdXML name='&x;'/>", "line 2: the file has a DTD"),
        (&deep, "line 1: elements are nested more than 256 deep"),
    ];
    for (text, start) in cases {
        assert!(refusal(text).starts_with(start), "{}", refusal(text));
    }
    assert!(refusal(b"<mvdXML>\n\xfc</mvdXML>").starts_with("line 2: the text is not in UTF-8"));
}

#[test]
fn encodings_and_prefixes_do_not_change_a_view() {
    let walls = model("IFC4", &WALLS.replace("'South',' '", r"'S\X\FCd',' '"));
    let text = wall_view(&wall_templates(), &rule("Name='Süd'"));
    let latin = format!("<?xml version='1.0' encoding='ISO-8859-1'?>{text}");
    let prefixed = text.replace('<', "<m:").replace("<m:/", "</m:").replace("xmlns=", "xmlns:m=");
    let files: [Vec<u8>; 4] = [
        format!("\u{feff}{text}").into(),
        format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        latin.chars().map(|it| u8::try_from(it).unwrap()).collect(),
        prefixed.into(),
    ];
    for bytes in files {
        assert_eq!(numbers(Mvd::from_bytes(bytes).unwrap().check(&walls)[0].met()), [2]);
    }
}

#[test]
fn departures_from_the_format_are_located_warnings() {
    let mvd = Mvd::from_bytes(view("<Stranger/>", &root("IfcWall", &concept("", &rule("Wall Name=A b;")))))
        .unwrap();
    let places: Vec<_> = mvd.diagnostics().iter().map(|it| (it.line, it.column, it.is_error)).collect();
    assert_eq!(places, [(2, 1, false), (4, 99, false)]);
}

#[test]
fn circular_references_are_errors() {
    let refers = |name: &str, to: &str| {
        template(name, "IfcRoot", &path("OwnerHistory IfcOwnerHistory", &reference(to, "")))
    };
    let templates = refers("t", "a") + &refers("a", "b") + &refers("b", "a");
    assert_eq!(
        refusal(wall_view(&templates, "")),
        "line 2: circular references between templates: 'a' -> 'b' -> 'a'"
    );
    let own_base = root("IfcWall", &concept(r#"uuid="c" name="C" baseConcept="c""#, ""));
    assert_eq!(refusal(view("", &own_base)), "line 4: circular references between concepts: 'C' -> 'C'");
}

#[test]
fn references_that_multiply_or_nest_without_end_meet_a_limit() {
    let chain = |links: usize, branches: usize| {
        let link = |index: usize| {
            let next = path("PlacementRelTo IfcLocalPlacement", &reference(&format!("p{}", index + 1), ""));
            template(&format!("p{index}"), "IfcLocalPlacement", &next.repeat(branches))
        };
        let first =
            template("t", "IfcWall", &path("ObjectPlacement IfcLocalPlacement", &reference("p0", "")));
        wall_view(&(first + &(0..links).map(link).collect::<String>()), "")
    };
    let walls = model("IFC4", WALLS);
    assert!(reason(&chain(40, 2), &walls, 1).contains("references expand to more than 50000 rules"));
    assert!(reason(&chain(5000, 1), &walls, 1).contains("references nest rules more than 200 deep"));
}

#[test]
fn an_error_passes_through_the_result_of_the_runtime() {
    fn open() -> ifc_schema_generated::Result<Mvd> {
        Ok(Mvd::open("no-such.mvdxml")?)
    }
    assert!(open().unwrap_err().to_string().starts_with("no-such.mvdxml: "));
    assert_eq!(Mvd::from_bytes(CONTROL_FLOW).unwrap().check_schema(&SCHEMA), []);
}
