//! `rewrite` loses nothing in silence.

use std::io::{Cursor, Write};

use crate::{Folder, LOOP, assert_says, file};

/// A model of a material whose name is `Балка`, in Windows-1251.
fn cyrillic() -> Vec<u8> {
    let text = file("IFC4", "#1=IFCMATERIAL('@',$,$);\n");
    let (before, after) = text.split_once('@').unwrap();
    [before.as_bytes(), b"\xC1\xE0\xEB\xEA\xE0", after.as_bytes()].concat()
}

#[test]
fn a_guessed_encoding_is_never_made_permanent() {
    let folder = Folder::with(&[]);
    folder.write("a.ifc", cyrillic());
    let refused = folder.run("rewrite a.ifc --out ./a.ifc");
    assert_eq!((refused.code, folder.bytes("a.ifc")), (2, cyrillic()));
    assert_says(&refused.errors, "its encoding is a guess");

    let elsewhere = folder.run("rewrite a.ifc --out b.ifc");
    assert_eq!(elsewhere.code, 0);
    assert_says(&elsewhere.errors, "--encoding");

    let named = folder.run("rewrite a.ifc --out a.ifc --encoding windows-1251");
    assert_eq!((named.code, &*named.errors), (0, ""));
    assert_says(&folder.read("a.ifc"), r"'\X2\04110430043B043A0430\X0\'");
}

#[test]
fn every_command_takes_an_encoding() {
    let folder = Folder::with(&[]);
    folder.write("a.ifc", cyrillic());
    assert_says(&folder.run("show a.ifc 1 --encoding koi8-r").out, "'аЮКЙЮ'");
    assert_eq!(folder.run("stats a.ifc --encoding cp1251").errors, "");
    assert_eq!(folder.run("validate a.ifc --deny-warnings").code, 1);
    assert_eq!(folder.run("validate a.ifc --deny-warnings --encoding cp1251").code, 0);
    let unknown = folder.run("stats a.ifc --encoding runes");
    assert_eq!(unknown.code, 2);
    assert_says(&unknown.errors, "\"runes\" is not the label of an encoding");
}

fn textured() -> Vec<u8> {
    let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in [("Loop.ifc", &*file("IFC4X3_ADD2", LOOP)), ("maps/oak.png", "grain")] {
        writer.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        writer.write_all(text.as_bytes()).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

#[test]
fn the_other_files_of_an_archive_are_kept_or_named() {
    let folder = Folder::with(&[]);
    folder.write("a.ifczip", textured());
    let run = folder.run("rewrite a.ifczip --out a.ifczip");
    assert_eq!((run.code, &*run.errors), (0, ""));
    let saved = zip::ZipArchive::new(Cursor::new(folder.bytes("a.ifczip"))).unwrap();
    assert_eq!(saved.file_names().collect::<Vec<_>>(), ["Loop.ifc", "maps/oak.png"]);
    assert_says(
        &folder.run("rewrite a.ifczip --out b.ifc").errors,
        "b.ifc is no archive, so it lacks maps/oak.png",
    );

    folder.write("misnamed.ifc", textured());
    assert_eq!(folder.run("rewrite misnamed.ifc --out misnamed.ifc").code, 2);
    assert_eq!(folder.bytes("misnamed.ifc"), textured());
}

#[test]
fn a_dropped_signature_is_told() {
    let folder =
        Folder::with(&[("a.ifc", &format!("{}SIGNATURE\nQUJD\nENDSEC;\n", file("IFC4X3_ADD2", LOOP)))]);
    assert_says(&folder.run("rewrite a.ifc --out b.ifc").errors, "b.ifc has no signature");
}

#[test]
fn mending_lists_each_change_and_warns_of_what_is_left() {
    let folder = Folder::of_model(
        "#1=IFCDIRECTION((1,0));\n#2=IFCSIUNIT($,.MASSUNIT.,$,.GRAM.);\n\
         #3=IFCPROPERTYSINGLEVALUE('Open',$,IFCBOOLEAN(.FALSE.),$);\n#4=IFCMATERIAL($,$,$);\n",
    );
    assert_eq!(folder.run("rewrite a.ifc --out b.ifc").out, "");
    assert_eq!(folder.read("b.ifc"), folder.read("a.ifc"));
    assert_says(&folder.run("rewrite --help").out, "written as it came");

    let run = folder.run("rewrite a.ifc --out b.ifc --mend");
    let expected = "line 8: #1 IfcDirection.DirectionRatios: (1,0) is now (1.,0.)\n\
                    line 9: #2 IfcSIUnit.Dimensions: $ is now *\n\
                    line 10: #3 IfcPropertySingleValue.NominalValue: IFCBOOLEAN(.FALSE.) is now IFCBOOLEAN(.F.)\n\
                    3 values mended\n";
    assert_eq!((run.code, &*run.out), (0, expected));
    assert_eq!(
        run.errors,
        "warning: a.ifc: line 11: #4 IfcMaterial.Name: it is mandatory, and has no value\n"
    );
    assert_says(&folder.run("validate b.ifc").out, "b.ifc: 1 finding ");
}

#[test]
fn a_model_goes_to_ifcxml_and_back() {
    let folder = Folder::of_model(LOOP);
    for arguments in ["rewrite a.ifc --out b.ifcxml", "rewrite b.ifcxml --strict --out c.ifc"] {
        let run = folder.run(arguments);
        assert_eq!((run.code, &*run.errors), (0, ""));
    }
    assert_says(&folder.read("b.ifcxml"), r#"Name="V-ø" PredefinedType="regulating""#);
    assert_eq!(folder.read("c.ifc"), folder.read("a.ifc"));
    assert_eq!(folder.run("stats b.ifcxml").out, folder.run("stats a.ifc").out);
}

#[test]
fn a_departure_from_the_xsd_is_a_warning() {
    let folder = Folder::of_model("#1=IFCPERSON($,'Lee',$,('Mary Ann'),$,$,$,$);\n");
    let run = folder.run("rewrite a.ifc --out b.ifcxml");
    assert_eq!(run.code, 0);
    assert_says(&run.errors, "warning: b.ifcxml: #1 IfcPerson.MiddleNames: ");
    assert_says(&run.errors, "the file departs from the XSD");
    assert_says(&folder.run("show b.ifcxml 1").out, "'Mary Ann'");
}

#[test]
fn what_xml_cannot_carry_leaves_the_old_file() {
    let folder = Folder::of_model("#1=IFCMATERIAL('bell\\X\\07',$,$);\n");
    folder.write("b.ifcxml", "old");
    let run = folder.run("rewrite a.ifc --out b.ifcxml");
    assert_eq!((run.code, &*folder.read("b.ifcxml")), (2, "old"));
    assert_says(&run.errors, "error: b.ifcxml: #1 IfcMaterial.Name: ");
    assert_says(&run.errors, "XML has no character U+0007");
}

#[test]
fn ifcxml_that_is_read_in_part_is_not_overwritten() {
    let text = "<ifcXML xmlns='urn:IFC4'>\n<IfcMaterial id='i1' Name='Oak' Grain='fine'/></ifcXML>";
    let folder = Folder::with(&[("a.ifcxml", text)]);
    let run = folder.run("rewrite a.ifcxml --out a.ifcxml");
    assert_eq!((run.code, &*folder.read("a.ifcxml")), (1, text));
    assert_says(&run.errors, "a.ifcxml: line 2: #1 attribute: IfcMaterial has no attribute `Grain`");
}
