//! UTF-16, declared encodings, named ones and guesses, from memory and from the disk alike.

use encoding_rs::{Encoding, ISO_2022_JP, SHIFT_JIS, WINDOWS_1251, WINDOWS_1252};
use ifc_runtime::__testing::with_windows_of;
use ifc_schema_generated::{AnyModel, Header, ReadOptions};

use super::*;

fn text_with(label: &str, name: &str) -> String {
    let content = format!("<header><author>{name}</author></header>\n<IfcMaterial id='i1' Name=\"{name}\"/>");
    format!("<?xml version='1.0' encoding='{label}'?>{}", document(&content))
}

fn encoded(text: &str, encoding: &'static Encoding) -> Vec<u8> {
    encoding.encode(text).0.into_owned()
}

/// Reads the bytes from memory, and asserts that streaming them from a file gives the same.
#[track_caller]
fn open(bytes: &[u8], options: &ReadOptions) -> AnyModel {
    let path = tempfile::NamedTempFile::new().unwrap().into_temp_path();
    std::fs::write(&path, bytes).unwrap();
    let model: AnyModel = options.from_bytes(bytes).unwrap();
    let streamed: AnyModel = with_windows_of(7, || options.open(&path)).unwrap();
    assert_eq!(reading_of(&streamed), reading_of(&model));
    model
}

#[test]
fn the_encoding_that_a_file_shows_or_declares_needs_no_warning() {
    let utf_16 =
        |text: String, bytes_of: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes_of).collect();
    let name = "Stütze €";
    let cases: [(Vec<u8>, &str); 9] = [
        (text_with("UTF-8", name).into(), name),
        (format!("\u{FEFF}{}", text_with("ISO-8859-1", name)).into(), name),
        // A program's own strings were in UTF-16, and it saved them as UTF-8.
        (text_with("utf-16", name).into(), name),
        (utf_16(format!("\u{FEFF}{}", text_with("UTF-16", name)), u16::to_le_bytes), name),
        (utf_16(text_with("UTF-16", name), u16::to_be_bytes), name),
        (encoded(&text_with("ISO-8859-1", name), WINDOWS_1252), name),
        (encoded(&text_with("windows-1251", "Балка"), WINDOWS_1251), "Балка"),
        (encoded(&text_with("Shift_JIS", "表示"), SHIFT_JIS), "表示"),
        (encoded(&text_with("ISO-2022-JP", "表示"), ISO_2022_JP), "表示"),
    ];
    for (bytes, name) in cases {
        let model = open(&bytes, &ReadOptions::new());
        assert_eq!(value(&model, 1, "Name").as_str(), Some(name));
        assert_eq!(Header::from_bytes(&bytes).unwrap().author, [name]);
        assert!(model.diagnostics().is_empty() && model.warnings().is_empty());
    }
}

#[test]
fn bytes_that_are_not_the_declared_utf_8_are_guessed_with_a_warning() {
    let model = open(&encoded(&text_with("UTF-8", "Stütze"), WINDOWS_1252), &ReadOptions::new());
    assert_eq!(value(&model, 1, "Name").as_str(), Some("Stütze"));
    assert_eq!(model.guessed_encoding(), Some("windows-1252"));
    assert_says(&model.warnings()[0], "line 2: encoding: text that is not UTF-8");
}

#[test]
fn a_named_encoding_comes_before_the_declared_one() {
    let bytes = encoded(&text_with("ISO-8859-1", "Балка"), WINDOWS_1251);
    let model = open(&bytes, &ReadOptions::new().encoding("windows-1251").unwrap());
    assert_eq!(value(&model, 1, "Name").as_str(), Some("Балка"));

    let wrong = open(&bytes, &ReadOptions::new().encoding("utf-8").unwrap());
    assert!(!wrong.is_complete());
    assert_says(&wrong.diagnostics()[0], "line 2: encoding: malformed UTF-8");
}

#[test]
fn each_kind_of_line_end_gives_the_same_lines() {
    let expected = reading_of(&AnyModel::from_bytes(HOUSE).unwrap());
    for line_end in ["\n", "\r\n", "\r"] {
        assert_eq!(
            reading_of(&open(HOUSE.replace('\n', line_end).as_bytes(), &ReadOptions::new())),
            expected
        );
    }
}
