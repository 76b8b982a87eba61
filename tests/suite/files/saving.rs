//! Saving replaces a file whole or not at all.

use std::path::Path;
use std::{fs, io};

use ifc_schema_generated::ifc4x3::*;

use crate::support::*;

fn names_in(folder: &Path) -> Vec<String> {
    folder.read_dir().unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect()
}

#[test]
fn saving_replaces_the_file_and_leaves_nothing_else() -> Result<()> {
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("plant.ifc");
    fs::write(&path, PLANT.repeat(3))?;
    plant().save(&path)?;
    assert_eq!(fs::read_to_string(&path)?, PLANT);
    assert_eq!(names_in(folder.path()), ["plant.ifc"]);
    Ok(())
}

#[test]
fn a_place_that_cannot_be_written_is_named_and_untouched() -> Result<()> {
    let folder = tempfile::tempdir()?;
    let locked = folder.path().join("locked.ifc");
    fs::write(&locked, "old")?;
    let mut permissions = fs::metadata(&locked)?.permissions();
    permissions.set_readonly(true);
    fs::set_permissions(&locked, permissions)?;
    for path in [&locked, &folder.path().join("absent/plant.ifc"), folder.path()] {
        assert_says(plant().save(path).unwrap_err(), path.to_str().unwrap());
    }
    assert_eq!(fs::read_to_string(&locked)?, "old");
    assert_eq!(names_in(folder.path()), ["locked.ifc"]);
    Ok(())
}

/// A limit on file size makes writing fail part of the way, as a full disk does.
#[cfg(unix)]
#[test]
fn a_save_that_fails_midway_leaves_the_old_file_whole() -> Result<()> {
    const NAMES: [&str; 2] = ["plant.ifc", "plant.ifczip"];
    if is_rerun() {
        let mut model = Model::new();
        for _ in 0..200 {
            model.insert(IfcValve::builder(new_guid()))?;
        }
        for name in NAMES {
            assert_refused!(model.save(name), Error::Io { source, .. } if source.kind() == io::ErrorKind::FileTooLarge);
        }
        return Ok(());
    }
    let folder = tempfile::tempdir()?;
    NAMES.iter().try_for_each(|name| plant().save(folder.path().join(name)))?;
    rerun(folder.path(), "trap '' XFSZ; ulimit -f 1");
    for name in NAMES {
        assert_eq!(written(&Model::open(folder.path().join(name)).unwrap()), PLANT);
    }
    assert_eq!(names_in(folder.path()).len(), NAMES.len());
    Ok(())
}

#[cfg(unix)]
#[test]
fn saving_keeps_permissions_and_follows_a_link() -> Result<()> {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = tempfile::tempdir()?;
    let target = folder.path().join("target.ifc");
    let link = folder.path().join("link.ifc");
    symlink("target.ifc", &link)?;
    Model::new().save(&link)?;
    fs::set_permissions(&target, fs::Permissions::from_mode(0o640))?;
    plant().save(&link)?;
    assert!(link.is_symlink());
    assert_eq!(fs::read_to_string(&target)?, PLANT);
    assert_eq!(fs::metadata(&target)?.permissions().mode() & 0o777, 0o640);
    Ok(())
}

#[test]
fn a_writer_or_a_reader_that_fails_gives_its_error() {
    struct Broken;
    impl io::Read for Broken {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::Error::other("unplugged"))
        }
    }
    assert_says(Model::from_reader(io::Read::chain(PLANT.as_bytes(), Broken)).unwrap_err(), "unplugged");
    assert_refused!(plant().write_to(&mut [0; 100][..]), Error::Io { path: None, .. });
}
