//! A model's text through to validation, saving, reading again and removal, as each release.
#![no_main]

mod models;

use ifc_schema_generated::{AnyModel, Open, ReadOptions, Removal, Store};
use models::{in_small_windows, open, saved};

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
    let Some(mut model) = open(bytes, options) else { return };
    let text = saved(&model);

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
    in_small_windows(|| exercise(bytes, &options));
});
