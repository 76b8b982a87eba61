//! A model's text through to validation, saving, reading again and removal, as each release.
#![no_main]

use std::sync::LazyLock;

use ifc_runtime::__testing::{with_cores, with_windows_of};
use ifc_schema_generated::{AnyModel, Open, ReadOptions, Removal, Store};
use tempfile::{NamedTempFile, TempPath};

/// Small enough for an input to cross many borders.
const WINDOW_BYTES: usize = 200;

static FILE: LazyLock<TempPath> = LazyLock::new(|| NamedTempFile::new().unwrap().into_temp_path());

fn saved(model: &Store) -> String {
    let mut text = Vec::new();
    model.write_to(&mut text).expect("memory takes any text");
    String::from_utf8(text).expect("what is saved is text")
}

fn remarks(model: &Store) -> Vec<String> {
    model.diagnostics().iter().chain(model.warnings()).map(ToString::to_string).collect()
}

fn read_everything(model: &Store) {
    let _ = model.validate();
    for instance in model.instances() {
        instance.attributes().for_each(drop);
        for derived in instance.entities().iter().flat_map(|entity| entity.derived()) {
            let _ = instance.attribute(derived.name());
        }
    }
}

fn remove_some(model: &mut Store) {
    let doomed: Vec<_> = model.instances().step_by(3).map(|instance| instance.id()).collect();
    if model.remove_all(doomed, Removal::Cascade).is_ok() {
        let mut targets = model.instances().flat_map(|it| it.references());
        assert!(targets.all(|target| model.instance(target).is_ok()));
    }
}

fn exercise(bytes: &[u8], options: &ReadOptions) {
    let Ok(mut model) = options.from_bytes::<AnyModel>(bytes) else { return };
    let text = saved(&model);

    std::fs::write(&*FILE, bytes).unwrap();
    let in_windows: AnyModel = options.open(&*FILE).expect("what opens from memory opens from a file");
    assert_eq!(saved(&in_windows), text);
    assert_eq!(remarks(&in_windows), remarks(&model));

    let again: AnyModel = options.from_bytes(&text).expect("a saved model opens");
    assert!(again.is_complete() && again.len() == model.len(), "a saved model opens whole");
    assert_eq!(saved(&again), text);

    read_everything(&model);
    remove_some(&mut model);
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // The length picks a release, or leaves it to the header, so that every seed reaches them all.
    let options = match AnyModel::schemas().get(bytes.len() % (AnyModel::schemas().len() + 1)) {
        Some(schema) => ReadOptions::new().assume_schema(schema),
        None => ReadOptions::new(),
    };
    with_cores(1, || with_windows_of(WINDOW_BYTES, || exercise(bytes, &options)));
});
