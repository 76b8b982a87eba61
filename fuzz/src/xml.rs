//! ifcXML through to validation, saving in both formats and reading again, as each release.
#![no_main]

mod models;

use ifc_schema_generated::{AnyModel, Error, Header, Open, ReadOptions, Store};
use models::{in_small_windows, open, remarks, saved};

fn records(model: &Store) -> Vec<String> {
    model.instances().map(|instance| instance.to_string()).collect()
}

/// The writer carries a model whole, or writes nothing.
fn check_xml_of(model: &Store, options: &ReadOptions) {
    let mut xml = Vec::new();
    if let Err(error) = model.write_xml_to(&mut xml) {
        return assert!(matches!(error, Error::Unwritable { .. }) && xml.is_empty());
    }
    let again: AnyModel = options.from_bytes(&xml).expect("written XML opens");
    assert!(again.is_complete(), "written XML opens whole: {:?}", remarks(&again));
    assert_eq!(records(&again), records(model));
    // Writing fills in a schema that the header lacks.
    if !model.header().schemas.is_empty() {
        assert_eq!(again.header(), model.header());
    }
}

fn exercise(bytes: &[u8], options: &ReadOptions) {
    let _ = Header::from_bytes(bytes);
    let Some(model) = open(bytes, options) else { return };
    let text = saved(&model);

    let as_part_21: AnyModel = options.from_bytes(&text).expect("a saved model opens");
    assert!(as_part_21.is_complete(), "a saved model opens whole");
    assert_eq!(records(&as_part_21), records(&model));

    check_xml_of(&model, options);
    let _ = model.validate();
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // The length picks a release, or leaves it to the file, so that every seed reaches them all.
    let options = match AnyModel::schemas().get(bytes.len() % (2 * AnyModel::schemas().len())) {
        Some(schema) => ReadOptions::new().assume_schema(schema),
        None => ReadOptions::new(),
    };
    // The other format has a target of its own.
    if bytes.trim_ascii_start().starts_with(b"<") || bytes.starts_with(b"\xFF\xFE<") {
        in_small_windows(|| exercise(bytes, &options));
    }
});
