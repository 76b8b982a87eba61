//! Faulty documents load, and say where and what.

use ifc_schema_generated::{AnyModel, Error, ReadOptions};

use super::*;

const AFTER: &str = r#"<IfcMaterial id="i99" Name="After"/>"#;

/// Asserts the first diagnostic, that the next instance is read, and that strict reading refuses.
#[track_caller]
fn assert_fault(content: &str, diagnostic: &str) -> AnyModel {
    let text = document(&format!("{content}\n{AFTER}"));
    let model = AnyModel::from_bytes(&text).unwrap();
    assert_says(texts(model.diagnostics()).join("\n"), diagnostic);
    assert_eq!(value(&model, 99, "Name").as_str(), Some("After"));
    assert_refused!(ReadOptions::new().strict(true).from_bytes::<AnyModel>(&text), Error::Strict { .. });
    model
}

#[test]
fn a_faulty_value_is_kept_and_can_be_saved() {
    for (coordinate, kept, found) in [
        ("NaN", "NaN", "the malformed `NaN`"),
        ("-nan(ind)", "-nan(ind)", "the malformed `-nan(ind)`"),
        ("1.#INF", "1.#INF", "the malformed `1.#INF`"),
        ("1e999", "1e999", "the malformed `1e999`"),
        ("1e-999", "1e-999", "the malformed `1e-999`"),
        ("1,000.5", "'1,000.5'", "'1,000.5'"),
        ("#99);", "'#99);'", "'#99);'"),
    ] {
        let model = assert_fault(
            &format!("<IfcCartesianPoint id='i1' Coordinates='0 {coordinate}'/>"),
            &format!("line 2: #1 IfcCartesianPoint.Coordinates: expected IfcLengthMeasure, found {found}"),
        );
        assert!(model.is_complete());
        let saved = AnyModel::from_bytes(written(&model)).unwrap();
        assert_eq!(records(&saved)[0], format!("#1=IFCCARTESIANPOINT((0.,{kept}));"));
    }
}

#[test]
fn faults_that_lose_nothing_leave_the_model_complete() {
    for (content, diagnostic) in [
        ("\n<IfcMaterial id='i1'/>", "line 3: #1 IfcMaterial.Name: it is mandatory"),
        ("<IfcWall id='i1' GlobalId='a' PredefinedType='round'/>", "found .ROUND."),
        (
            "<IfcVertexPoint id='i1'><VertexGeometry ref='i5'/></IfcVertexPoint>",
            "it refers to #5, which is not defined",
        ),
        ("<IfcVertexPoint id='i1'><VertexGeometry ref='i99'/></IfcVertexPoint>", "found #99 IfcMaterial"),
        (
            "<IfcVertexPoint id='i1'>\n<VertexGeometry href='other.xml#i99'/></IfcVertexPoint>",
            "line 3: reference: no element has the id `other.xml#i99`; it is kept as #100",
        ),
        ("<IfcVertex id='i1'/>\n<IfcVertex id='i1'/>", "#1 is defined on line 2 and again on line 3"),
        ("<IfcVertex id='v'/>\n<IfcVertex id='v'/>", "#100 is defined on line 2 and again on line 3"),
        ("<IfcMaterial id='i1' Name='R&D'/>", "line 2: #1 text: an `&` starts no reference"),
        (
            "<IfcMaterial id='i1'><Name>R & D</Name></IfcMaterial>",
            "line 2: #1 text: an `&` starts no reference",
        ),
        ("<IfcMaterial id='i1'><Name>a</name></IfcMaterial>", "expected `</Name>`, found `</name>`"),
        ("<IfcMaterial id='i1' Name='a&#x1;'/>", "XML has no character U+0001"),
        ("<IfcMaterial id='i1' Name='a<b'/>", "line 2: #1 text: an XML attribute has a `<`"),
        ("<IfcMaterial id='i1' Name='a\u{1}'/>", "XML has no character U+0001"),
        ("<IfcMaterial id='i1'><Name>a\0</Name></IfcMaterial>", "XML has no character U+0000"),
        ("<IfcCartesianPointList2D id='i1' CoordList='1 2 3'/>", "do not fill rows of 2"),
        (
            "<IfcIndexedPolygonalFaceWithVoids CoordIndex='1 2 3' InnerCoordIndices='1 2 3 4 5 6'/>",
            "nothing says where the rows",
        ),
        (
            "<IfcPropertySingleValue Name='N'><NominalValue><IfcWit-wrapper>x</IfcWit-wrapper></NominalValue></IfcPropertySingleValue>",
            "found IFCWIT('x')",
        ),
        ("<IfcVertex id='i1'><IfcVertex id='i2'/></IfcVertex>", "it is read by itself"),
    ] {
        assert!(assert_fault(content, diagnostic).is_complete(), "{content}");
    }
}

#[test]
fn what_is_not_read_makes_the_model_incomplete_and_a_saved_file_says_so() {
    for (content, diagnostic) in [
        (
            "<IfcMaterial id='i1' Name='a' Colour='red'/>",
            "line 2: #1 attribute: IfcMaterial has no attribute `Colour`; `red` is not read",
        ),
        (
            "<IfcMaterial id='i1' Name='a'>\n<Colour>red</Colour></IfcMaterial>",
            "line 3: #1 attribute: IfcMaterial has no",
        ),
        ("<IfcMaterial id='i1' Name='a'><Name>b</Name></IfcMaterial>", "IfcMaterial.Name is given twice"),
        ("<IfcMaterial id='i1' id='i2' Name='a'/>", "has two values for `id`"),
        ("<IfcMaterial id='i1' Name=a/>", "line 2: markup: `<IfcMaterial>` has a malformed XML attribute"),
        (
            "<IfcVertex id='i1'>\n\n  words */</IfcVertex>",
            "line 4: #1 text: `words */` stands among elements",
        ),
        (
            "<IfcVertexPoint><VertexGeometry ref='i99' Name='a'/></IfcVertexPoint>",
            "has values, which are not read",
        ),
        ("<IfcLabel-wrapper>a</IfcLabel-wrapper>", "a value of IfcLabel stands outside any attribute"),
        ("<IfcMaterial id='i1'><Name>a</IfcMaterial>", "expected `</Name>`, found `</IfcMaterial>`"),
        ("<IfcVertex id='i1'></IfcVortex>", "expected `</IfcVertex>`, found `</IfcVortex>`"),
        (
            "<IfcWall id='i1' GlobalId='a'><HasOpenings ref='i7'/></IfcWall>",
            "#1 inverse: HasOpenings holds #7, which is not defined",
        ),
        ("<IfcWall GlobalId='a'><HasOpenings ref='i99'/></IfcWall>", "which is no IfcRelVoidsElement"),
        (
            "<IfcWall id='i1'><HasOpenings id='i3'/></IfcWall>\n<IfcWall id='i2'><HasOpenings ref='i3'/></IfcWall>",
            "line 3: #3 inverse: HasOpenings of #2 holds it, but its RelatingBuildingElement is another",
        ),
        ("<IfcMaterial Name='a'><?ifc-runtime value=\"Name 1\"?></IfcMaterial>", "does not apply"),
        ("<IfcMaterial><?ifc-runtime value=\"Name 1);#2=X(\"?></IfcMaterial>", "does not apply"),
    ] {
        let model = assert_fault(content, diagnostic);
        assert!(!model.is_complete(), "{content}");
        let (xml, _) = there_and_back(&model);
        for saved in [written(&model), xml] {
            let saved = AnyModel::from_bytes(saved).unwrap();
            assert_says(texts(saved.diagnostics()).join("\n"), "an earlier file that could not be read");
        }
    }
}

#[test]
fn an_unknown_entity_keeps_its_number_and_its_references() {
    let model = assert_fault(
        "<IfcGadget id='i1' Name='a'><Parts><IfcVertex id='i2'/><IfcMaterial ref='i99'/></Parts></IfcGadget>",
        "line 2: #1 IFCGADGET: IFC4 has no such entity",
    );
    assert_eq!(sorted_records(&model)[..2], ["#1=IFCGADGET('a',(#2,#99));", "#2=IFCVERTEX();"]);
    assert_eq!(numbers(model.by_number(2).unwrap().referrers()), [1]);
}

#[test]
fn a_truncated_file_gives_what_came_before_and_no_part_of_a_value() {
    for text in [HOUSE, PARTS] {
        let whole = AnyModel::from_bytes(text).unwrap();
        let first_instance = text.find("<Ifc").unwrap();
        for end in 1..text.trim_end().len() {
            let Ok(model) = AnyModel::from_bytes(&text[..end]) else {
                assert!(end < first_instance, "cut at {end}");
                continue;
            };
            assert!(!model.is_complete(), "cut at {end}");
            assert_says(texts(model.diagnostics()).join("\n"), "the file is truncated");
            for instance in model.instances() {
                for (slot, found) in instance.attributes() {
                    let expected = value(&whole, instance.number(), slot.name());
                    assert!(found.as_str().is_none() || found == expected, "cut at {end}: {instance}");
                }
            }
        }
    }
    let cut = AnyModel::from_bytes(&PARTS[..PARTS.find("E2<").unwrap()]).unwrap();
    assert_eq!(sorted_records(&cut)[0], "#1=IFCCARTESIANPOINT((1.,2.5));");
    assert_says(texts(cut.diagnostics()).join("\n"), "line 20: #1 end: the file is truncated");
}

#[test]
fn what_follows_the_root_is_reported_unless_it_is_padding() {
    assert!(AnyModel::from_bytes(format!("{HOUSE}<!-- end -->\0\0\u{1A}")).unwrap().diagnostics().is_empty());
    for rest in [HOUSE, "words"] {
        let model = AnyModel::from_bytes(format!("{HOUSE}{rest}")).unwrap();
        assert!(!model.is_complete());
        assert_eq!(model.len(), 15);
    }
}

#[test]
fn no_entity_is_expanded_and_no_other_file_is_read() {
    let folder = tempfile::tempdir().unwrap();
    let note = folder.path().join("note.txt");
    std::fs::write(&note, "from the note").unwrap();
    let dtd = folder.path().join("model.dtd");
    std::fs::write(&dtd, "<!ATTLIST IfcMaterial Category CDATA 'from the DTD'>").unwrap();
    let doctype = format!(
        "<!DOCTYPE ifcXML SYSTEM 'file://{}' [<!ENTITY note SYSTEM 'file://{}'>\
         <!ENTITY a 'aaaa'><!ENTITY b '&a;&a;&a;&a;'>]>",
        dtd.display(),
        note.display()
    );
    let path = folder.path().join("model.ifcxml");
    let content = "<IfcMaterial Name='&b;'><Description>&note;</Description></IfcMaterial>";
    std::fs::write(&path, format!("{doctype}{}", document(content))).unwrap();

    let model = AnyModel::open(&path).unwrap();
    assert_eq!(records(&model), ["#1=IFCMATERIAL('&b;','&note;',$);"]);
    assert!(!model.is_complete());
    assert_says(&model.diagnostics()[1], "line 2: #1 entity: `&note;` is kept as text");
    assert_eq!(
        texts(model.warnings()),
        ["line 1: DTD: the file has a DTD, which is neither read nor fetched"]
    );
}

#[test]
fn elements_nest_ten_thousand_deep_and_no_deeper() {
    const LIMIT: usize = 10_000;
    // The root and the outermost instance are two levels.
    let nested = |depth: usize| {
        let inner = "<InnerReference>".repeat(depth - 2) + &"</InnerReference>".repeat(depth - 2);
        format!("<IfcReference id='i1'>{inner}</IfcReference>")
    };
    let deepest = read(&nested(LIMIT));
    assert!(deepest.diagnostics().is_empty());
    assert_eq!(deepest.len(), LIMIT - 1);
    for depth in [LIMIT + 1, 10 * LIMIT] {
        let model = assert_fault(&nested(depth), "nesting: elements nest more than 10000 deep");
        assert!(!model.is_complete());
    }
}

#[test]
fn wrappers_do_not_nest_without_end() {
    let nominal = "<IfcWit-wrapper>".repeat(100) + &"</IfcWit-wrapper>".repeat(100);
    assert_fault(
        &format!(
            "<IfcPropertySingleValue Name='N'><NominalValue>{nominal}</NominalValue></IfcPropertySingleValue>"
        ),
        "values nest more than 16 deep",
    );
}

#[test]
fn faults_beyond_a_hundred_thousand_are_counted() {
    const LIMIT: usize = 100_000;
    let model = read(&format!("<IfcMaterial Name='{}'/>\n<IfcVertex Size='1'/>", "&".repeat(LIMIT + 1)));
    assert_eq!(model.diagnostics().len(), LIMIT + 1);
    assert_says(&model.diagnostics()[LIMIT], "the file has 2 more from here on");
    assert!(!model.is_complete());
}

#[test]
fn a_bracket_that_starts_no_tag_is_text() {
    for name in ["a < b", "<3\" pipe", "H <= 2'", "<", "a &amp;< b"] {
        let content = format!("<IfcMaterial id='i1'><Name>{name}</Name><Category>c</Category></IfcMaterial>");
        let model = assert_fault(&content, "line 2: #1 text: a `<` starts no tag");
        assert_eq!(value(&model, 1, "Name").as_str(), Some(name.replace("&amp;", "&").as_str()));
        assert_eq!(value(&model, 1, "Category").as_str(), Some("c"));
        assert!(model.is_complete());
    }
}
