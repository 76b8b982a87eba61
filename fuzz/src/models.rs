//! What the targets for both formats of a model check alike.

use std::sync::LazyLock;

use ifc_runtime::__testing::{with_cores, with_windows_of};
use ifc_schema_generated::{AnyModel, ReadOptions, Store};
use tempfile::{NamedTempFile, TempPath};

/// Small enough for an input to cross many borders.
const WINDOW_BYTES: usize = 200;

static FILE: LazyLock<TempPath> = LazyLock::new(|| NamedTempFile::new().unwrap().into_temp_path());

pub fn in_small_windows(work: impl FnOnce()) {
    with_cores(1, || with_windows_of(WINDOW_BYTES, work));
}

pub fn saved(model: &Store) -> String {
    let mut text = Vec::new();
    model.write_to(&mut text).expect("memory takes any text");
    String::from_utf8(text).expect("what is saved is text")
}

pub fn remarks(model: &Store) -> Vec<String> {
    model.diagnostics().iter().chain(model.warnings()).map(ToString::to_string).collect()
}

/// The model in some bytes, which must read the same from memory and from a file.
pub fn open(bytes: &[u8], options: &ReadOptions) -> Option<AnyModel> {
    let model: AnyModel = options.from_bytes(bytes).ok()?;
    std::fs::write(&*FILE, bytes).unwrap();
    let streamed: AnyModel = options.open(&*FILE).expect("what opens from memory opens from a file");
    assert_eq!(saved(&streamed), saved(&model));
    assert_eq!(remarks(&streamed), remarks(&model));
    Some(model)
}
