//! `.ifczip`.

use std::io::{Cursor, Read, Write};

use ifc_schema_generated::ifc4x3::*;
use zip::write::SimpleFileOptions;

use crate::support::*;

pub(super) fn archive(entries: &[(&str, &str)]) -> Vec<u8> {
    let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in entries {
        writer.start_file(*name, SimpleFileOptions::default()).unwrap();
        writer.write_all(text.as_bytes()).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

#[test]
fn the_one_model_in_an_archive_is_read() -> Result<()> {
    for entries in [
        &[("plant.ifc", PLANT)][..],
        &[("unnamed", PLANT)],
        &[("wood.png", "x"), ("a/PLANT.IFC", PLANT), ("__MACOSX/a/._PLANT.IFC", "x")],
        &[("._plant.ifc", "x"), ("plant.ifc", PLANT)],
        &[("linked/valve.stp", "x"), ("linked\\site.ifc", "x"), ("valve.step", "x"), ("./plant.ifc", PLANT)],
        &[("plant.ifcxml", "x"), ("plant.ifc", PLANT)],
        &[("plant.ifcxml", "x"), ("plant.stp", PLANT)],
        &[("job/old/plant.ifc", "x"), ("job/plant.ifc", PLANT)],
    ] {
        assert_eq!(written(&Model::from_bytes(archive(entries)).unwrap()), PLANT);
        assert_eq!(&Header::from_bytes(archive(entries))?, plant().header());
    }
    Ok(())
}

#[test]
fn an_archive_without_exactly_one_model_is_refused() {
    for (entries, message) in [
        (&[][..], "holds no .ifc"),
        (&[("a.txt", "x"), ("b.txt", "x")], "holds no .ifc"),
        (&[("a.ifc", PLANT), ("b.ifc", PLANT)], "several models (a.ifc, b.ifc)"),
        (&[("a.ifcxml", "<ifcXML/>"), ("b.txt", "x")], "declares no schema"),
        (&[("a.ifc", "PK\x03\x04")], "an archive inside an archive"),
    ] {
        assert_says(Model::from_bytes(archive(entries)).unwrap_err(), message);
    }
}

#[test]
fn a_cut_or_corrupt_archive_is_never_misread() {
    let bytes = archive(&[("plant.ifc", PLANT)]);
    for at in 0..bytes.len() {
        let mut corrupt = bytes.clone();
        corrupt[at] ^= 0x10;
        for model in [&bytes[..at], &corrupt].map(Model::from_bytes).iter().flatten() {
            assert_eq!(written(model), PLANT, "at byte {at}");
        }
    }
    assert_says(Model::from_bytes(&bytes[..bytes.len() / 2]).unwrap_err(), "zip archive cannot be read");
}

#[test]
fn saving_under_the_extension_writes_an_archive() -> Result<()> {
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("plant.ifcZIP");
    plant().save(&path)?;
    let saved = zip::ZipArchive::new(std::fs::File::open(&path)?).unwrap();
    assert_eq!(saved.file_names().collect::<Vec<_>>(), ["plant.ifc"]);
    assert_eq!(written(&Model::open(&path).unwrap()), PLANT);
    assert_eq!(&Header::open(&path)?, plant().header());
    Ok(())
}

/// The names and the contents of an archive's entries.
fn entries_of(bytes: &[u8]) -> Vec<(Vec<u8>, String)> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).unwrap();
    let count = archive.len();
    let entry = |index| {
        let mut entry = archive.by_index(index).unwrap();
        let mut text = String::new();
        entry.read_to_string(&mut text).unwrap();
        (entry.name_raw().to_vec(), text)
    };
    (0..count).map(entry).collect()
}

fn saved_as_archive(model: &Store) -> Result<Vec<u8>> {
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("renamed.ifczip");
    model.save(&path)?;
    Ok(std::fs::read(path)?)
}

fn replaced(bytes: &[u8], old: &[u8], new: &[u8]) -> Vec<u8> {
    let mut bytes = bytes.to_vec();
    while let Some(at) = bytes.windows(old.len()).position(|window| window == old) {
        bytes[at..at + old.len()].copy_from_slice(new);
    }
    bytes
}

#[test]
fn saving_keeps_every_file_of_an_archive_under_its_name() -> Result<()> {
    let files = [("notes.txt", "n"), ("Gebäude.IFC", PLANT), ("maps/", ""), ("maps/oak.png", "grain")];
    let mut model = Model::from_bytes(archive(&files))?;
    assert_eq!(model.other_files().collect::<Vec<_>>(), ["notes.txt", "maps/oak.png"]);
    model.insert(IfcMaterial::builder("Oak"))?;

    let mut expected = entries_of(&archive(&files));
    expected[1].1 = written(&model);
    let saved = saved_as_archive(&model.clone())?;
    assert_eq!(entries_of(&saved), expected);
    assert_eq!(saved_as_archive(&*Model::from_bytes(&saved)?)?, saved);
    Ok(())
}

#[test]
fn names_in_a_code_page_keep_their_bytes() -> Result<()> {
    let bytes = archive(&[("@@@@.ifc", PLANT), ("@@@@.png", "grain")]);
    let bytes = replaced(&bytes, b"@@@@", b"\xC4\xBE\xCE\xC6");
    assert_eq!(entries_of(&saved_as_archive(&*Model::from_bytes(&bytes)?)?), entries_of(&bytes));
    Ok(())
}

#[test]
fn a_name_that_is_also_given_in_utf_8_keeps_that() -> Result<()> {
    // Its version, the CRC-32 of the name that it stands for, and then the name.
    let mut checksum = zip::ZipArchive::new(Cursor::new(archive(&[("crc", "wall.ifc")]))).unwrap();
    let field =
        [&[1][..], &checksum.by_index(0).unwrap().crc32().to_le_bytes(), "Стена.ifc".as_bytes()].concat();
    let mut options = zip::write::FullFileOptions::default();
    options.add_extra_data(0xABCD, field.into(), false).unwrap();
    let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
    writer.start_file("wall.ifc", options).unwrap();
    writer.write_all(PLANT.as_bytes())?;
    let bytes = replaced(&writer.finish().unwrap().into_inner(), b"\xCD\xAB", b"\x75\x70");
    let saved = saved_as_archive(&*Model::from_bytes(bytes)?)?;
    assert_eq!(entries_of(&saved), [("Стена.ifc".into(), PLANT.to_owned())]);
    Ok(())
}

#[test]
fn two_models_of_one_name_are_refused() {
    let bytes = replaced(&archive(&[("one.ifc", PLANT), ("two.ifc", FAULTY)]), b"two.ifc", b"one.ifc");
    assert_says(Model::from_bytes(bytes).unwrap_err(), "several models named one.ifc");
}

#[test]
fn streamed_and_zip64_entries_and_the_comment_are_kept() -> Result<()> {
    let mut writer = zip::ZipWriter::new_stream(Vec::new());
    writer.set_comment("Issued for tender");
    for (name, text) in [("a.txt", "first"), ("plant.ifc", PLANT), ("b.txt", "last")] {
        writer.start_file(name, SimpleFileOptions::default().large_file(name != "a.txt")).unwrap();
        writer.write_all(text.as_bytes())?;
    }
    let bytes = writer.finish().unwrap().into_inner();
    let saved = saved_as_archive(&*Model::from_bytes(&bytes)?)?;
    assert_eq!(entries_of(&saved), entries_of(&bytes));
    assert!(saved.ends_with(b"Issued for tender"));
    Ok(())
}

#[test]
fn other_files_are_never_unpacked() -> Result<()> {
    let zeros = "\0".repeat(1 << 20);
    let bytes = archive(&[("plant.ifc", PLANT), ("zeros", &zeros)]);
    let model: Model = ReadOptions::new().size_limit(1 << 16).from_bytes(&bytes)?;
    assert_eq!(entries_of(&saved_as_archive(&model)?), entries_of(&bytes));
    Ok(())
}

#[test]
fn an_archive_whose_files_overlap_is_read_but_not_saved_without_them() -> Result<()> {
    const OFFSET: std::ops::Range<usize> = 42..46;
    let mut bytes = archive(&[("a.png", "x"), ("plant.ifc", PLANT), ("b.png", "x")]);
    let record = bytes.windows(4).rposition(|window| window == b"PK\x01\x02").unwrap();
    bytes[record..][OFFSET].fill(0);
    let model = Model::from_bytes(bytes)?;
    assert_says(saved_as_archive(&model).unwrap_err(), "its files overlap");
    assert_eq!(written(&model), PLANT);
    Ok(())
}

/// An archive of the plant that claims to unpack to `size` bytes.
fn claiming(size: u32, padding: usize) -> Vec<u8> {
    let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let stored = SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    writer.start_file("padding", stored).unwrap();
    writer.write_all(&vec![0; padding]).unwrap();
    writer.start_file("plant.ifc", SimpleFileOptions::default()).unwrap();
    writer.write_all(PLANT.as_bytes()).unwrap();
    let mut bytes = writer.finish().unwrap().into_inner();
    let entry = bytes.windows(4).rposition(|window| window == b"PK\x01\x02").unwrap();
    bytes[entry + 24..entry + 28].copy_from_slice(&size.to_le_bytes());
    bytes
}

#[test]
fn an_archive_unpacks_to_64_mib_or_200_times_its_size() -> Result<()> {
    let large = 400_000;
    for (padding, limit) in [(0, 64 << 20), (large, claiming(0, large).len() as u32 * 200)] {
        assert_eq!(written(&Model::from_bytes(claiming(limit, padding)).unwrap()), PLANT);
        assert_refused!(
            Model::from_bytes(claiming(limit + 1, padding)),
            Error::TooLarge { message, .. } if message.contains(&limit.to_string())
        );
    }
    Ok(())
}

#[test]
fn the_size_limit_holds_for_the_unpacked_model_whatever_it_claims() {
    let within = |limit: usize, bytes| ReadOptions::new().size_limit(limit as u64).from_bytes::<Model>(bytes);
    assert!(within(PLANT.len(), claiming(PLANT.len() as u32, 0)).is_ok());
    for claim in [PLANT.len() as u32, 10] {
        assert_refused!(within(PLANT.len() - 1, claiming(claim, 0)), Error::TooLarge { .. });
    }
}
