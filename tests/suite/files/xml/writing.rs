//! A model is written whole, with a warning where that departs from the XSD, or not at all.

use ifc_runtime::__testing::with_cores;
use ifc_schema_generated::{AnyModel, Error, SCHEMAS};

use super::filled::{self, Optional};
use super::*;

#[track_caller]
fn of_ifc4(records: &str) -> AnyModel {
    AnyModel::from_bytes(file_of("IFC4", records)).unwrap()
}

/// The XML without the white space that lays it out.
fn joined(xml: &str) -> String {
    xml.lines().map(str::trim_start).collect()
}

#[test]
fn the_fixtures_come_back_as_they_are_without_a_warning() {
    for name in ["ifc2x3/house.ifc", "ifc4/house.ifc", "ifc4x3/house.ifc", "plant.ifc", "ifc2x3/parts.ifcxml"]
    {
        let (_, warnings) = there_and_back(&AnyModel::open(fixture(name)).unwrap());
        assert_eq!(warnings, [""; 0], "{name}");
    }
}

#[test]
fn every_attribute_and_inverse_of_every_release_comes_back() {
    for schema in SCHEMAS {
        for optional in [Optional::Set, Optional::Unset] {
            let text = file_of(&schema.name().to_ascii_uppercase(), &filled::records(schema, optional, 0));
            let (xml, _) = there_and_back(&AnyModel::from_bytes(text).unwrap());
            assert!(!xml.contains("<?ifc-runtime value"), "each value of {schema} has a form");
        }
    }
}

#[test]
fn each_layout_has_its_own_forms() {
    let records = "#1=IFCCARTESIANPOINT((0.,1.5));\n#2=IFCVERTEXPOINT(#1);\n\
                   #3=IFCPROPERTYSINGLEVALUE('N',$,IFCBOOLEAN(.T.),$);";
    assert_says(
        joined(&there_and_back(&of_ifc4(records)).0),
        "<IfcCartesianPoint id=\"i1\" Coordinates=\"0.0 1.5\"/>\
         <IfcVertexPoint id=\"i2\"><VertexGeometry xsi:type=\"IfcCartesianPoint\" ref=\"i1\" xsi:nil=\"true\"/></IfcVertexPoint>\
         <IfcPropertySingleValue id=\"i3\" Name=\"N\"><NominalValue><IfcBoolean-wrapper>true</IfcBoolean-wrapper>",
    );
    assert_says(
        joined(&there_and_back(&AnyModel::from_bytes(file_of("IFC2X3", records)).unwrap()).0),
        "<IfcLengthMeasure>1.5</IfcLengthMeasure></Coordinates></IfcCartesianPoint>\
         <IfcVertexPoint id=\"i2\"><VertexGeometry><IfcCartesianPoint ref=\"i1\" xsi:nil=\"true\"/></VertexGeometry></IfcVertexPoint>\
         <IfcPropertySingleValue id=\"i3\"><Name>N</Name><NominalValue><IfcBoolean>true</IfcBoolean>",
    );
}

#[test]
fn awkward_values_and_numbers_come_back() {
    let model = of_ifc4(
        r#"#0=IFCMATERIAL(' <a> & "b" ''c'' ]]> &amp; ','\X\09\X\0A\X\0D\X\0D\X\0A \X\85\X4\0001F600\X0\','');
#18446744073709551615=IFCCARTESIANPOINT((-0.,1.7976931348623157E308,4.9E-324));
#9=IFCVERTEXPOINT(#18446744073709551615);
#5=IFCPROPERTYLISTVALUE('N',$,(IFCTEXT(' '),IFCTEXT('\X\0D\X\0A'),IFCCOUNTMEASURE(1),IFCCOUNTMEASURE(1.),
IFCINTEGER(-9223372036854775808),IFCBINARY("0"),IFCBINARY("31"),IFCLOGICAL(.U.),IFCCOMPLEXNUMBER((1.,2.))),$);"#,
    );
    assert_eq!(there_and_back(&model).1, [""; 0]);
}

const WALLS: &str = "#1=IFCWALL('0Write0000000000000001',$,$,$,$,$,$,$,$);\n\
                     #2=IFCWALL('0Write0000000000000002',$,$,$,$,$,$,$,$);\n\
                     #3=IFCWALLTYPE('0Write0000000000000003',$,$,$,$,$,$,$,$,.STANDARD.);\n";

#[test]
fn a_hidden_attribute_is_written_as_the_inverse_and_keeps_its_order() {
    let model =
        of_ifc4(&format!("{WALLS}#4=IFCRELDEFINESBYTYPE('0Write0000000000000004',$,$,$,(#2,#1),#3);"));
    let (xml, warnings) = there_and_back(&model);
    assert_eq!(warnings, [""; 0]);
    assert_eq!(xml.matches(r#"<IsTypedBy ref="i4" xsi:nil="true"/>"#).count(), 2);
    assert!(!xml.contains("<RelatedObjects"));

    let edited =
        AnyModel::from_bytes(xml.replacen(r#"<IsTypedBy ref="i4" xsi:nil="true"/>"#, "", 1)).unwrap();
    assert_says(edited.by_number(4).unwrap(), "(#2),#3)");
}

#[test]
fn what_the_xsd_cannot_hold_is_written_with_a_warning() {
    let opening = "#4=IFCOPENINGELEMENT('0Write0000000000000004',$,$,$,$,$,$,$,$);";
    let voids = "=IFCRELVOIDSELEMENT('0Write0000000000000005',$,$,$,#1,#4);";
    for (records, warning) in [
        (
            &*format!("{opening}\n#5{voids}\n#6{voids}"),
            "line 8: #1 IfcElement.HasOpenings: it has 2 members, and the XSD has a place for one; \
             the element is repeated, and the file departs from the XSD",
        ),
        (
            "#4=IFCPERSON($,$,$,('Mary Ann'),$,$,$,$);\n#5=IFCPERSON($,$,$,(''),$,$,$,$);",
            "#4 IfcPerson.MiddleNames: the XSD's text for it cannot hold ('Mary Ann'); \
             it is written as elements, and the file departs from the XSD (2 in all)",
        ),
        ("#4=IFCPIXELTEXTURE(.T.,.T.,$,$,$,1,1,1,(\"31\"));", "IfcPixelTexture.Pixel: the XSD's text"),
        ("#4=IFCCARTESIANPOINTLIST2D(((1.,2.,3.),(4.)));", "CoordList: the XSD's text"),
        (
            "#4=IFCRELDEFINESBYOBJECT('0Write0000000000000004',$,$,$,(#1),#2);",
            "IfcRelDefinesByObject.RelatingObject: the XSD has no place for #2 IfcWall",
        ),
        (
            "#4=IFCRELDEFINESBYTYPE('0Write0000000000000004',$,$,$,(#1,#1),#3);",
            "RelatedObjects: the XSD has no place",
        ),
    ] {
        let (_, warnings) = there_and_back(&of_ifc4(&format!("{WALLS}{records}")));
        assert_says(warnings.join("\n"), warning);
    }
}

#[test]
fn a_faulty_model_is_carried_whole() {
    for (record, warning) in [
        ("IFCVERTEXPOINT($)", "it is mandatory, and has no value"),
        ("IFCVERTEXPOINT(#77)", "it refers to #77"),
        ("IFCVERTEXPOINT(#1)", "found #1 IfcWall"),
        ("IFCVERTEXPOINT((#1,#2))", "the XSD has no form for (#1 IfcWall, #2 IfcWall)"),
        ("IFCPOINT()", "it is abstract"),
        ("IFCCARTESIANPOINT((1.#IND,'a'))", "the malformed `1.#IND`"),
        ("IFCCARTESIANPOINT((1.,'2.'))", "has no form"),
        ("IFCCARTESIANPOINT((1.,$))", "found $"),
        ("IFCCARTESIANPOINT(())", "it has 0 members, and must have from 1 to 3"),
        ("IFCPERSON($,$,$,(),$,$,$,$)", "cannot hold ()"),
        (
            "IFCMATERIAL(1,$,$)",
            "IfcMaterial.Name: the XSD has no form for 1 here; it is kept in a processing",
        ),
        ("IFCMATERIAL(IFCLABEL('a'),*,)", "has no form"),
        ("IFCMATERIAL('a')", "it takes 3 arguments, and has 1"),
        ("IFCMATERIAL('a',$,$,#1,'?>')", "it takes 3 arguments, and has 5"),
        ("IFCSIUNIT($,.LENGTHUNIT.,$,.METRE.)", "has no form for $"),
        ("IFCSIUNIT(*,.LENGTHUNIT.,$,.FOOT.)", "found .FOOT."),
        ("IFCPROPERTYSINGLEVALUE('N',$,'bare',$)", "has no form for 'bare'"),
        ("IFCPROPERTYSINGLEVALUE('N',$,IFCBOOLEAN(.TRUE.),$)", "has no form"),
        (
            "IFCPROPERTYSINGLEVALUE('N',$,IFCBOXALIGNMENT('center'),$)",
            "IfcValue does not list IfcBoxAlignment",
        ),
        ("IFCWALL('short',$,$,$,$,$,$,$,$)", "a STRING(22) FIXED has 5 characters"),
    ] {
        let (_, warnings) = there_and_back(&of_ifc4(&format!("{WALLS}#4={record};")));
        assert_says(warnings.join("\n"), warning);
    }
    // The XSD takes this as it is.
    assert_eq!(there_and_back(&of_ifc4("#1=IFCCARTESIANPOINT((1,2.));")).1, [""; 0]);
}

#[test]
fn the_whole_header_comes_back() {
    for schema in ["IFC2X3", "IFC4", "IFC4X3"] {
        let text = file_of(schema, "").replace("ENDSEC;\nDATA", "SECTION_LANGUAGE($,'deu');\nENDSEC;\nDATA");
        let mut model = AnyModel::from_bytes(text).unwrap();
        let header = model.header_mut();
        header.description = vec!["ViewDefinition [A, B]".to_owned(), String::new(), "?> \"<\n".to_owned()];
        header.author = vec!["Ann".to_owned(), "Bo".to_owned()];
        header.implementation_level = "4;1".to_owned();
        header.time_stamp = "yesterday".to_owned();
        let (xml, warnings) = there_and_back(&model);
        assert_eq!(warnings, [""; 0]);
        assert!(!xml.contains(">yesterday<"), "the XSD takes only a date there");

        let edited = AnyModel::from_bytes(xml.replace("Ann, Bo<", "Cy<")).unwrap();
        assert_eq!(edited.header().author, ["Cy"]);
        let broken = AnyModel::from_bytes(xml.replace("'deu');", "'deu');ENDSEC;DATA;")).unwrap();
        assert_says(&broken.diagnostics()[0], "is no record of a header");
    }
}

#[test]
fn the_older_layout_wants_a_uri_for_a_name() {
    let mut model = AnyModel::from_bytes(PARTS).unwrap();
    model.header_mut().name = r"C:\My models\Süd.ifc".to_owned();
    assert_eq!(there_and_back(&model).1, [""; 0]);
    model.header_mut().name = "100% done".to_owned();
    assert_says(&there_and_back(&model).1[0], "name: '100% done' is no URI");
}

#[test]
fn what_xml_cannot_carry_is_refused_before_anything_is_written() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("model.ifcxml");
    std::fs::write(&path, "old").unwrap();
    let after_walls = |record: &str| file_of("IFC4", &format!("{WALLS}#4={record};"));
    for (text, reason) in [
        (
            after_walls(r"IFCMATERIAL('a\X\01',$,$)"),
            "line 11: #4 IfcMaterial.Name: 'a\\u{1}' cannot be written: XML has no character U+0001",
        ),
        (after_walls(r"IFCPERSON($,$,$,('a b','\X2\FFFF\X0\'),$,$,$,$)"), "no character U+FFFF"),
        (after_walls("IFCGADGET(1)"), "the schema has no such entity"),
        (
            after_walls("(IFCREPRESENTATIONITEM()IFCTOPOLOGICALREPRESENTATIONITEM()IFCVERTEX())"),
            "complex instance",
        ),
        (
            file_of("IFC4", "").replace("FILE_NAME(''", r"FILE_NAME('\X\00'"),
            "name: XML has no character U+0000",
        ),
        (
            file_of("IFC4", WALLS).replace("DATA;", "ANCHOR;\n<wall>=#1;\nENDSEC;\nDATA;"),
            "no place for ANCHOR",
        ),
    ] {
        let model = AnyModel::from_bytes(text).unwrap();
        let mut out = Vec::new();
        assert_refused!(model.write_xml_to(&mut out), Error::Unwritable { findings, .. } if findings.len() == 1);
        assert!(out.is_empty());
        assert_says(model.save(&path).unwrap_err(), reason);
        assert_eq!(std::fs::read_to_string(&path).unwrap(), "old");
        assert_eq!(folder.path().read_dir().unwrap().count(), 1);
    }
}

#[test]
fn saving_on_any_number_of_cores_gives_the_bytes_and_warnings_of_writing() {
    let people: String =
        (1..10_000).map(|number| format!("#{number}=IFCPERSON($,$,$,('a b'),$,$,$,$);\n")).collect();
    let mut model = of_ifc4(&people);
    model.remove(id(&model, 5000), ifc_schema_generated::Removal::Refuse).unwrap();
    let (xml, warnings) = there_and_back(&model);
    assert_says(&warnings[0], "(9998 in all)");
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("people.IFCXML");
    for cores in [1, 3] {
        let of_saving = with_cores(cores, || model.save_with_warnings(&path, |_| {})).unwrap();
        assert_eq!(texts(&of_saving), warnings);
        assert!(std::fs::read_to_string(&path).unwrap() == xml);
    }
}
