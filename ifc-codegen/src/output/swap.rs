//! Builds the new state of a folder's entries aside, then swaps each entry in with one rename.
//!
//! A subfolder such as `src` is swapped whole, so that no moment shows files of two runs in it. The
//! files in it that stay, the user's among them, are hard links and keep their times.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::{fs, io};

use super::{Error, Record, failed};

/// The scratch folder of one run. `new` holds what goes in, `old` what has been moved out.
pub(super) struct Stage<'a> {
    folder: &'a Path,
    scratch: PathBuf,
    _lock: Option<fs::File>,
}

impl<'a> Stage<'a> {
    /// Waits for any other run on the folder, and clears up after one that was killed.
    pub fn open(folder: &'a Path) -> Result<Self, Error> {
        let scratch = folder.join(".ifc-codegen.staging");
        let lock = lock(folder);
        if fs::symlink_metadata(&scratch).is_ok_and(|metadata| !metadata.is_dir()) {
            return Err(Error::Foreign(scratch));
        }
        let stage = Self { folder, scratch, _lock: lock };
        stage.clear().map_err(failed("remove", &stage.scratch))?;
        Ok(stage)
    }

    fn clear(&self) -> io::Result<()> {
        if !exists(&self.scratch) {
            return Ok(());
        }
        for entry in fs::read_dir(self.scratch.join("old")).into_iter().flatten() {
            let entry = entry?;
            let home = self.folder.join(entry.file_name());
            if !exists(&home) {
                fs::rename(entry.path(), home)?;
            }
        }
        fs::remove_dir_all(&self.scratch)
    }

    /// Does everything that takes space, and returns the names of the entries to swap.
    pub fn prepare(&self, written: &[(&str, &str)], removed: &[String]) -> Result<Vec<String>, Error> {
        let new = self.scratch.join("new");
        for part in ["new", "old"] {
            fs::create_dir_all(self.scratch.join(part)).map_err(failed("write to", self.folder))?;
        }
        let changed = || written.iter().map(|(path, _)| *path).chain(removed.iter().map(String::as_str));
        let entries: BTreeSet<&str> = changed().filter_map(|path| path.split('/').next()).collect();
        let left_out = changed().map(|path| self.folder.join(path)).collect();
        for entry in &entries {
            let live = self.folder.join(entry);
            if live.is_dir() {
                mirror(&live, &new.join(entry), &left_out)?;
            }
        }
        let mut folders = BTreeSet::new();
        for (path, text) in written {
            let folder = Path::new(path).parent().expect("the path of a file is not empty");
            let refused = |cause| failed("write", &self.folder.join(path))(cause);
            if folders.insert(folder) {
                fs::create_dir_all(new.join(folder)).map_err(refused)?;
            }
            let mut file = fs::File::create_new(new.join(path)).map_err(refused)?;
            io::Write::write_all(&mut file, text.as_bytes()).map_err(refused)?;
        }
        for path in removed {
            // Only a folder that is now empty can be removed.
            for parent in Path::new(path).ancestors().skip(1).filter(|parent| *parent != Path::new("")) {
                let _ = fs::remove_dir(new.join(parent));
            }
        }
        Ok(entries.into_iter().map(str::to_owned).collect())
    }

    /// Writes a record aside, and returns where.
    pub fn prepare_record(&self, name: &str, record: &Record) -> Result<PathBuf, Error> {
        let path = self.scratch.join(name);
        fs::write(&path, record.to_string()).map_err(failed("write to", self.folder))?;
        Ok(path)
    }

    /// Swaps the entries in, or after a failure swaps back those that went in.
    pub fn swap(&self, entries: &[String]) -> Result<(), Error> {
        for (count, entry) in entries.iter().enumerate() {
            if let Err(error) = self.exchange(entry) {
                for entry in entries[..count].iter().rev() {
                    let _ = self.exchange(entry);
                }
                return Err(failed("replace", &self.folder.join(entry))(error));
            }
        }
        Ok(())
    }

    /// Makes the live entry and the staged one trade places. Either may be absent.
    fn exchange(&self, entry: &str) -> io::Result<()> {
        let live = self.folder.join(entry);
        let staged = self.scratch.join("new").join(entry);
        if !exists(&live) {
            return fs::rename(staged, live);
        }
        if !exists(&staged) {
            return fs::rename(live, staged);
        }
        if exchange_at_once(&live, &staged) {
            return Ok(());
        }
        // `clear` puts the entry back if the run ends between the first two renames.
        let aside = self.scratch.join("old").join(entry);
        fs::rename(&live, &aside)?;
        fs::rename(&staged, &live)?;
        fs::rename(aside, staged)
    }
}

impl Drop for Stage<'_> {
    fn drop(&mut self) {
        // What cannot be cleared now is reported by the next run.
        let _ = self.clear();
    }
}

fn exists(path: &Path) -> bool {
    fs::symlink_metadata(path).is_ok()
}

/// Rebuilds the tree `from` at `to`, without the files `left_out`.
fn mirror(from: &Path, to: &Path, left_out: &BTreeSet<PathBuf>) -> Result<(), Error> {
    let permissions = fs::metadata(from).map_err(failed("read", from))?.permissions();
    if permissions.readonly() {
        return Err(failed("write to", from)(io::ErrorKind::PermissionDenied.into()));
    }
    fs::create_dir(to).map_err(failed("copy", from))?;
    // Some file systems have no permissions to set.
    let _ = fs::set_permissions(to, permissions);
    for entry in fs::read_dir(from).map_err(failed("read", from))? {
        let entry = entry.map_err(failed("read", from))?;
        let path = entry.path();
        let copy = to.join(entry.file_name());
        let kind = entry.file_type().map_err(failed("read", &path))?;
        if kind.is_dir() {
            mirror(&path, &copy, left_out)?;
        } else if !left_out.contains(&path) {
            fs::hard_link(&path, &copy)
                .or_else(|error| if kind.is_file() { fs::copy(&path, &copy).map(drop) } else { Err(error) })
                .map_err(failed("copy", &path))?;
        }
    }
    Ok(())
}

#[cfg(any(target_os = "linux", target_os = "macos"))]
fn exchange_at_once(a: &Path, b: &Path) -> bool {
    use rustix::fs::{CWD, RenameFlags, renameat_with};
    renameat_with(CWD, a, CWD, b, RenameFlags::EXCHANGE).is_ok()
}

#[cfg(not(any(target_os = "linux", target_os = "macos")))]
fn exchange_at_once(_: &Path, _: &Path) -> bool {
    false
}

/// Locks the folder, where the file system can.
#[cfg(any(target_os = "linux", target_os = "macos"))]
fn lock(folder: &Path) -> Option<fs::File> {
    let handle = fs::File::open(folder).ok()?;
    rustix::fs::flock(&handle, rustix::fs::FlockOperation::LockExclusive).ok()?;
    Some(handle)
}

#[cfg(not(any(target_os = "linux", target_os = "macos")))]
fn lock(_: &Path) -> Option<fs::File> {
    None
}
