//! Unpacks the archives that outside data comes in.

use std::fs::File;
use std::io::BufReader;
use std::path::Path;

/// Unpacks a `.tar.xz` or a `.zip` into `folder`.
pub fn unpack(archive: &Path, folder: &Path) -> anyhow::Result<()> {
    if archive.extension().is_some_and(|ending| ending == "zip") {
        return Ok(zip::ZipArchive::new(File::open(archive)?)?.extract(folder)?);
    }
    let mut tar = Vec::new();
    lzma_rs::xz_decompress(&mut BufReader::new(File::open(archive)?), &mut tar)?;
    Ok(tar::Archive::new(tar.as_slice()).unpack(folder)?)
}
