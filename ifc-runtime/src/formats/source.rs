//! Text that is read a window at a time, so that a large file is never in memory beside its model.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;
use std::sync::Mutex;

use crate::base::parallel::lock;

/// Where a format gets its text.
pub(super) enum Source<'a> {
    /// All of it, decoded to UTF-8.
    Memory(&'a [u8]),
    /// A file as it is on the disk, which is taken to be in UTF-8 until a window shows otherwise.
    File { file: Mutex<&'a File>, len: usize },
}

/// A stretch of a source.
#[derive(Clone, Copy)]
pub(super) struct Window<'a> {
    pub bytes: &'a [u8],
    /// Its position in the source.
    pub offset: usize,
    /// Whether it reaches the source's end.
    pub is_last: bool,
}

/// Why a source gave no model.
pub(super) enum Stop {
    Error(crate::Error),
    /// The file has text that is not UTF-8, whose encoding is decided from all of the file.
    NeedsDecoding,
}

impl Stop {
    /// The error of a source that was decoded beforehand.
    pub fn of_decoded_text(self) -> crate::Error {
        match self {
            Self::Error(error) => error,
            Self::NeedsDecoding => unreachable!("only a file on the disk is read undecoded"),
        }
    }
}

impl From<crate::Error> for Stop {
    fn from(error: crate::Error) -> Self {
        Self::Error(error)
    }
}

impl From<io::Error> for Stop {
    fn from(error: io::Error) -> Self {
        Self::Error(error.into())
    }
}

impl Source<'_> {
    pub fn len(&self) -> usize {
        match self {
            Self::Memory(bytes) => bytes.len(),
            Self::File { len, .. } => *len,
        }
    }

    /// Fills `buffer` with exactly `range`, as far as the source goes.
    #[cfg(feature = "xml")]
    pub fn copy(&self, range: Range<usize>, buffer: &mut Vec<u8>) -> io::Result<()> {
        let range = range.start..range.end.min(self.len());
        if let Self::Memory(bytes) = self {
            bytes[range].clone_into(buffer);
            return Ok(());
        }
        self.window(range.clone(), buffer)?;
        buffer.truncate(range.len());
        Ok(())
    }

    /// A window that has at least `range`, as far as the source goes. A file's is put in `buffer`.
    pub fn window<'w>(&'w self, range: Range<usize>, buffer: &'w mut Vec<u8>) -> io::Result<Window<'w>> {
        let (file, len) = match self {
            Self::Memory(bytes) => return Ok(Window { bytes, offset: 0, is_last: true }),
            Self::File { file, len } => (file, *len),
        };
        let end = range.end.min(len);
        let size = end - range.start;
        if buffer.len() < size {
            buffer.try_reserve_exact(size - buffer.len())?;
            buffer.resize(size, 0);
        }
        let mut file = lock(file);
        file.seek(SeekFrom::Start(range.start as u64))?;
        file.read_exact(&mut buffer[..size])?;
        Ok(Window { bytes: &buffer[..size], offset: range.start, is_last: end == len })
    }
}
