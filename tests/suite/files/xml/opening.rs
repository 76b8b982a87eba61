//! Releases, headers, options and archives.

use std::io::{Cursor, Read};
use std::sync::{Arc, Mutex};

use ifc_schema_generated::progress::{Progress, Stage};
use ifc_schema_generated::{AnyModel, Error, Header, ReadOptions, ifc2x3, ifc4};

use super::super::archives::archive;
use super::*;

#[test]
fn each_exporter_s_root_gives_its_release() {
    for (root, release) in [
        (r#"<ifcXML xmlns="http://www.buildingsmart-tech.org/ifcXML/IFC4/final"/>"#, "IFC4"),
        (r#"<ifcXML xmlns="http://www.buildingsmart-tech.org/ifc/IFC4/Add2TC1"/>"#, "IFC4"),
        (r#"<a:ifcXML xlmns="x" xmlns:a="http://www.buildingsmart-tech.org/ifcXML/IFC4_ADD2"/>"#, "IFC4"),
        (r#"<ifcXML xsi:schemaLocation="urn:own IFC4_ADD1.xsd"/>"#, "IFC4"),
        (
            r#"<ifcXML xmlns="https://standards.buildingsmart.org/IFC/RELEASE/IFC4/3/DEV/1a2b"/>"#,
            "IFC4X3_ADD2",
        ),
        (r#"<ifcXML xmlns="https://standards.buildingsmart.org/IFC/RELEASE/IFC4_3/ADD2"/>"#, "IFC4X3_ADD2"),
        (
            r#"<iso_10303_28><uos xmlns="http://www.iai-tech.org/ifcXML/IFC2x3/FINAL"/></iso_10303_28>"#,
            "IFC2X3",
        ),
        (
            r#"<doc:iso_10303_28 xmlns:ifc="http://www.iai-tech.org/ifcXML/IFC2x2/FINAL">
               <doc:express schema_name="IFC2X3"/><doc:schema_population/><ifc:uos/></doc:iso_10303_28>"#,
            "IFC2X3",
        ),
        (r#"<express-data xmlns="urn:express:flow_control"/>"#, "FLOW_CONTROL"),
    ] {
        let model = AnyModel::from_bytes(root).unwrap();
        assert_eq!(model.schema().name().to_ascii_uppercase(), release, "{root}");
        assert_eq!(model.header().schemas, [release]);
        assert!(model.diagnostics().is_empty() && model.warnings().is_empty(), "{root}");
    }
}

#[test]
fn another_release_is_refused_unless_it_is_assumed() {
    assert_refused!(ifc2x3::Model::from_bytes(HOUSE), Error::WrongSchema { declared, .. } if declared == ["IFC4"]);
    assert_refused!(AnyModel::from_bytes("<ifcXML/>"), Error::WrongSchema { declared, .. } if declared.is_empty());
    let later = HOUSE.replace("IFC4/Add2", "IFC4x1/final");
    assert_refused!(AnyModel::from_bytes(&later), Error::WrongSchema { declared, .. } if declared == ["IFC4X1"]);

    let model: ifc4::Model = ReadOptions::new().assume_schema(&ifc4::SCHEMA).from_bytes(&later).unwrap();
    assert_eq!(model.len(), 15);
    assert_says(&model.validate().findings[0], "line 2: FILE_SCHEMA: it declares ('IFC4X1')");
}

#[test]
fn xml_of_another_kind_is_named() {
    for (text, what) in [
        ("<?xml version='1.0'?><mvdXML name='IFC4'/>", "its root `<mvdXML>` is not that of ifcXML"),
        ("<?xml version='1.0'?>", "ends before its root element"),
        ("<iso_10303_28><iso_10303_28_header>", "truncated in its header"),
    ] {
        assert_refused!(AnyModel::from_bytes(text), Error::Format { message, .. } if message.contains(what));
        assert_refused!(Header::from_bytes(text), Error::Format { .. });
    }
}

#[test]
fn the_content_counts_and_not_the_name() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("house.ifc");
    std::fs::write(&path, HOUSE).unwrap();
    let model = AnyModel::open(&path).unwrap();
    assert_eq!(&Header::open(&path).unwrap(), model.header());
    assert_eq!(reading_of(&AnyModel::from_reader(HOUSE.as_bytes()).unwrap()), reading_of(&model));

    let limited = |bytes: usize| ReadOptions::new().size_limit(bytes as u64).open::<AnyModel>(&path);
    assert!(limited(HOUSE.len()).is_ok());
    assert_refused!(limited(HOUSE.len() - 1), Error::TooLarge { .. });
}

#[test]
fn progress_counts_the_bytes_and_then_the_instances() {
    const POINTS: u64 = 10_000;
    let text = document(&"<IfcCartesianPoint Coordinates='0 0'/>\n".repeat(POINTS as usize));
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("points.ifcxml");
    std::fs::write(&path, &text).unwrap();
    let reports = Arc::new(Mutex::new(Vec::<Progress>::new()));
    let listener = {
        let reports = Arc::clone(&reports);
        move |progress| reports.lock().unwrap().push(progress)
    };
    let model: AnyModel = ReadOptions::new().progress(listener.clone()).open(&path).unwrap();
    model.save_with_progress(&path, listener).unwrap();

    let reports = reports.lock().unwrap();
    let total_of = |stage| super::super::progress::total_of(&reports, stage);
    assert_eq!(total_of(Stage::Reading), text.len() as u64);
    assert_eq!(total_of(Stage::Indexing), POINTS);
    assert_eq!(total_of(Stage::Writing), POINTS);
}

fn entry_of(path: &std::path::Path, name: &str) -> String {
    let mut archive = zip::ZipArchive::new(Cursor::new(std::fs::read(path).unwrap())).unwrap();
    let mut text = String::new();
    archive.by_name(name).unwrap().read_to_string(&mut text).unwrap();
    text
}

#[test]
fn a_model_keeps_its_name_and_its_format_in_its_archive() {
    let model = AnyModel::from_bytes(archive(&[("House.ifcXML", HOUSE), ("maps/oak.png", "grain")])).unwrap();
    assert_eq!(model.len(), 15);
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("copy.ifczip");
    model.save(&path).unwrap();
    assert_eq!(entry_of(&path, "House.ifcXML"), there_and_back(&model).0);
    assert_eq!(entry_of(&path, "maps/oak.png"), "grain");
}

#[test]
fn a_new_archive_has_xml_only_if_its_name_says_so() {
    let model = AnyModel::from_bytes(HOUSE).unwrap();
    let folder = tempfile::tempdir().unwrap();
    for (name, entry, start) in
        [("a.ifczip", "a.ifc", "ISO-10303-21;"), ("a.ifcxml.zip", "a.ifcxml", "<?xml")]
    {
        let path = folder.path().join(name);
        model.save(&path).unwrap();
        assert!(entry_of(&path, entry).starts_with(start));
    }
}
