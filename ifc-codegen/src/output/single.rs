//! Replaces one file at a stroke.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

/// Writes `text` beside `path` and renames it, so that a failed run leaves the earlier file whole.
pub(crate) fn replace_file(path: &Path, text: &str) -> io::Result<()> {
    replace(path, text)
        .map_err(|error| io::Error::new(error.kind(), format!("cannot write {}: {error}", path.display())))
}

fn replace(path: &Path, text: &str) -> io::Result<()> {
    let earlier = fs::metadata(path).ok();
    // A pipe or a device must not be renamed over, and a folder is refused here.
    if earlier.as_ref().is_some_and(|earlier| !earlier.is_file()) {
        return fs::write(path, text);
    }
    // A symbolic link stays, and its target is replaced.
    let path = path.canonicalize().or_else(|_| std::path::absolute(path))?;
    let folder = path.parent().ok_or_else(|| io::Error::other("it has no folder"))?;
    fs::create_dir_all(folder)?;
    // A temporary file's own permissions would be private.
    let mut file = tempfile::Builder::new().make_in(folder, |name| fs::File::create_new(name))?;
    if let Some(earlier) = earlier {
        file.as_file().set_permissions(earlier.permissions())?;
    }
    file.write_all(text.as_bytes())?;
    file.as_file().sync_all()?;
    file.persist(&path)?;
    Ok(())
}
