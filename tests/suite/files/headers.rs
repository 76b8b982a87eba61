//! The header, the release that it declares, and files that are something else.

use ifc_schema_generated::ifc4x3::*;
use ifc_schema_generated::{AnyModel, Open, SCHEMAS, ifc2x3, ifc4};

use crate::support::*;

#[test]
fn a_new_model_has_a_header_that_strict_mode_accepts() -> Result<()> {
    let mut model = Model::new();
    model.header_mut().name = "Tür's.ifc".to_owned();
    let again: Model = ReadOptions::new().strict(true).from_bytes(written(&model))?;
    assert_eq!(again.header(), model.header());
    assert_eq!(again.header().schemas, ["IFC4X3_ADD2"]);
    assert!(again.is_empty());
    Ok(())
}

#[test]
fn the_release_comes_from_file_schema_alone() -> Result<()> {
    for (declared, schema) in [
        ("ifc2x3", &ifc2x3::SCHEMA),
        ("IFC2X3_FINAL", &ifc2x3::SCHEMA),
        ("IFC4", &ifc4::SCHEMA),
        ("IFC4X3", &SCHEMA),
        (" IFC4X3_ADD2 { 1 0 }", &SCHEMA),
    ] {
        let text =
            file_of(declared, "").replace("'','','');", "'Acme IFC4 kit','FILE_SCHEMA((''IFC4''))','');");
        assert_eq!(Header::from_bytes(&text)?.schema_among(SCHEMAS), Some(schema));
        let model = AnyModel::from_bytes(&text)?;
        assert_eq!(model.schema(), schema);
        assert_says(written(&model), &format!("FILE_SCHEMA(('{declared}'));"));
    }
    Ok(())
}

#[test]
fn an_unknown_release_is_an_error_and_never_a_guess() -> Result<()> {
    for declared in ["IFC4X1", "IFC4X3_RC3", "IFC5", "IFC", ""] {
        let text = file_of(declared, "#1=IFCMATERIAL('a',$,$);");
        assert_says(AnyModel::from_bytes(&text).unwrap_err(), &format!("declares '{declared}'"));
        let model: Model = ReadOptions::new().assume_schema(&SCHEMA).from_bytes(&text)?;
        assert_eq!(written(&model), text);
    }
    Ok(())
}

#[test]
fn a_header_that_names_another_release_is_a_finding() -> Result<()> {
    let mut renamed = ifc2x3::Model::new();
    assert!(renamed.validate().is_valid());
    renamed.header_mut().schemas = vec!["IFC4".to_owned()];
    let assumed: ifc2x3::Model =
        ReadOptions::new().assume_schema(&ifc2x3::SCHEMA).from_bytes(file_of("IFC4", ""))?;
    for mut model in [renamed, assumed] {
        let [finding] = &model.validate().findings[..] else { panic!("{:?}", model.validate()) };
        assert_eq!(finding.kind, FindingKind::Header);
        assert_says(finding, "FILE_SCHEMA: it declares ('IFC4'), but the model is checked as IFC2X3");
        model.header_mut().schemas = vec!["IFC2X3".to_owned()];
        assert!(model.validate().is_valid());
    }
    Ok(())
}

#[test]
fn the_wrong_release_is_an_error_that_names_both() {
    let error = ifc4::Model::from_bytes(PLANT).unwrap_err();
    assert_eq!(error.to_string(), "the file declares 'IFC4X3_ADD2'; expected IFC4");
    assert_refused!(ifc4::Model::from_store(plant().into()), Error::WrongSchema { .. });
}

#[test]
fn any_model_is_edited_by_name_and_gives_its_types_back() -> Result<()> {
    let mut any = AnyModel::open(fixture("plant.ifc"))?;
    let valve = id(&any, 10);
    any.set(valve, "name", "V-11")?;
    assert!(any.instance(valve)?.downcast::<ifc4::IfcValve>().is_none());
    assert!(!any.instance(valve)?.is_a(ifc4::SCHEMA.entity("IfcValve").unwrap()));
    assert_eq!(any.instances_of(ifc4::SCHEMA.entity("IfcValve").unwrap()).count(), 0);
    let AnyModel::Ifc4x3(model) = any else { panic!("{any:?}") };
    assert_eq!(model.get_as::<IfcValve>(valve)?.name()?, Some("V-11"));
    Ok(())
}

#[test]
fn a_careless_header_is_reported_and_saved_conforming() -> Result<()> {
    let name = PLANT.lines().find(|line| line.starts_with("FILE_NAME")).unwrap();
    for (careless, kept) in [
        ("", "FILE_NAME('','',(''),(''),'','','');"),
        ("FILE_NAME($,$,$,$,$,$,$);", "FILE_NAME('','',(''),(''),'','','');"),
        ("FILE_NAME('a');", "FILE_NAME('a','',"),
        ("FILE_NAME('a',2026,'me',(('x'),'y'),('p'),'','');", "FILE_NAME('a','2026',('me'),('x','y'),'p',"),
        ("FILE_NAME('a','',(''),(''),'','','','extra');", "'extra'"),
        ("FILE_NAME('it's','',(''),(''),'','','');", "FILE_NAME('it's',"),
        (r"FILE_NAME('C:\jobs\','',(''),(''),'','','');", r"FILE_NAME('C:\\jobs\\',"),
        ("FILE_NAME('a','',(''),(''),'','','');FILE_NAME('b');", "FILE_NAME('b');"),
    ] {
        let model = Model::from_bytes(PLANT.replace(name, careless))?;
        assert!(model.is_complete() && !model.diagnostics().is_empty(), "{careless}");
        assert_eq!(records(&model), records(&plant()));
        assert_says(written(&model), kept);
        assert_eq!(Model::from_bytes(written(&model))?.diagnostics(), [], "{careless}");
    }
    Ok(())
}

#[test]
fn further_header_records_are_kept() -> Result<()> {
    let text =
        PLANT.replace("ENDSEC;\nDATA", "SECTION_LANGUAGE($,'ger');\n!MINE((1,2.5),.A.);\nENDSEC;\nDATA");
    assert_eq!(written(&ReadOptions::new().strict(true).from_bytes::<Model>(&text).unwrap()), text);
    Ok(())
}

#[test]
fn the_header_alone_is_read_from_a_file_however_long_it_is() -> Result<()> {
    assert_eq!(&Header::open(fixture("plant.ifc"))?, plant().header());
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("long.ifc");
    for filler in [format!("/*{}*/", "\n#1=A();".repeat(200_000)), " ".repeat(1 << 21)] {
        std::fs::write(&path, PLANT.replace("FILE_SCHEMA", &format!("{filler}FILE_SCHEMA")))?;
        assert_eq!(&Header::open(&path)?, plant().header());
    }
    Ok(())
}

#[test]
fn another_kind_of_file_is_named() {
    let utf_32: Vec<_> =
        format!("\u{FEFF}{PLANT}").chars().flat_map(|it| u32::from(it).to_le_bytes()).collect();
    for (bytes, what) in [
        (&b""[..], "is empty"),
        (b"\xEF\xBB\xBF<?xml version=\"1.0\"?><svg/>", "is XML"),
        (b"<!DOCTYPE html><html>model.ifc was not found", "is an HTML page"),
        (b"{\"type\": \"ifcJSON\"}", "JSON"),
        (b"\x1F\x8B\x08\0", "gzip"),
        (b"%PDF-1.7", "PDF"),
        (b"version https://git-lfs.github.com/spec/v1\n", "Git LFS pointer"),
        (b"SCHEMA s; ENTITY e; END_ENTITY; END_SCHEMA;", "EXPRESS schema"),
        (b"#1=IFCWALL();", "no header"),
        (b"\x89PNG\r\n\x1A\n\0\0\0\r", "binary"),
        (b"hello", "does not start with `ISO-10303-21;`"),
        (&utf_32, "UTF-32"),
    ] {
        assert_refused!(Model::from_bytes(bytes), Error::Format { message, .. } if message.contains(what));
        assert_refused!(Header::from_bytes(bytes), Error::Format { .. });
    }
}

#[test]
fn a_file_that_cannot_be_opened_is_named() {
    for path in [fixture("absent.ifc"), fixture("")] {
        assert_says(Model::open(&path).unwrap_err(), path.to_str().unwrap());
    }
}
