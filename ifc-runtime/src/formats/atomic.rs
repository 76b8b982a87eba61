//! Replacing a file atomically.

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

/// More than any system follows.
const MOST_LINKS: usize = 64;

/// A file that is deleted unless it has been renamed by then.
struct Staged(PathBuf);

impl Drop for Staged {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.0);
    }
}

/// The file that a symbolic link leads to, which need not exist yet.
fn behind_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let Ok(target) = fs::read_link(&path) else { return Ok(path) };
        path = path.parent().unwrap_or(&path).join(target);
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

/// Has `write` fill a new file, which then takes the place and the permissions of `path`.
pub(super) fn replace(path: &Path, write: impl FnOnce(&mut File) -> io::Result<()>) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    match &old {
        // A device or a pipe must not be replaced by a file.
        Some(old) if !old.is_file() => return write(&mut File::options().write(true).open(path)?),
        Some(old) if old.permissions().readonly() => {
            return Err(io::Error::new(ErrorKind::PermissionDenied, "the file is read-only"));
        }
        _ => {}
    }
    let target = behind_links(path)?;
    let beside = target.with_file_name(format!(".{}.tmp", crate::new_guid().replace('$', "-")));
    let mut file = File::create_new(&beside)?;
    let staged = Staged(beside);
    if let Some(old) = old {
        file.set_permissions(old.permissions())?;
    }
    write(&mut file)?;
    file.sync_all()?;
    drop(file);
    fs::rename(&staged.0, target)
}
