//! Writes a model into an archive, among the files that came with it.

use std::fs::File;
use std::io::{self, BufWriter, Cursor, Write};

use zip::write::SimpleFileOptions;

use super::{Archive, Packing};

pub(crate) fn pack(model: Packing<'_>, original: Option<&Archive>, file: &mut File) -> io::Result<()> {
    let refusal = |reason: &str| {
        io::Error::other(format!("the files of the model's archive cannot be carried over: {reason}"))
    };
    let Some(original) = original else {
        return pack_alone(&model, file).map(drop);
    };
    let rest = original.rest.as_ref().map_err(|reason| refusal(reason))?;
    let alone = pack_alone(&model, Cursor::new(Vec::new()))?.into_inner();
    let directory_start = zip::ZipArchive::new(Cursor::new(&alone))?.central_directory_start();
    let parts = rest.with_model(&alone, directory_start).map_err(refusal)?;
    let mut out = BufWriter::new(file);
    parts.iter().try_for_each(|part| out.write_all(part))?;
    out.flush()
}

fn pack_alone<W: Write + io::Seek + Send>(model: &Packing<'_>, out: W) -> io::Result<W> {
    let mut archive = zip::ZipWriter::new(out);
    archive.start_file(&model.name, SimpleFileOptions::default().large_file(model.may_be_huge))?;
    (model.write)(&mut archive)?;
    Ok(archive.finish()?)
}
