//! The record of which files the generator wrote, with their checksums.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::{fmt, fs, io};

use sha2::{Digest, Sha256};

use super::{Error, failed};
use crate::emit::File;

const HEADING: &str = "ifc-codegen record, format 1";
/// The hexadecimal digits of a SHA-256.
const CHECKSUM_LENGTH: usize = 64;

/// The SHA-256 of a text with CR removed, so that a checkout's line ends make no difference.
pub fn checksum(text: &[u8]) -> String {
    let mut hasher = Sha256::new();
    text.split(|&byte| byte == b'\r').for_each(|run| hasher.update(run));
    format!("{:x}", hasher.finalize())
}

/// Whether a path stays below its folder, and clear of hidden files, on every system.
pub(super) fn is_safe(path: &str) -> bool {
    path.split('/').all(|part| {
        !part.is_empty()
            && !part.starts_with('.')
            && part.chars().all(|c| c.is_ascii_alphanumeric() || matches!(c, '_' | '-' | '.'))
    })
}

/// The files that the generator wrote. A path has two checksums after a run that was cut short.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Record(BTreeMap<String, BTreeSet<String>>);

impl Record {
    /// The record that writing `files` leaves.
    pub fn of(files: &[File]) -> Self {
        Self(files.iter().map(|file| (file.path.clone(), [checksum(file.text.as_bytes())].into())).collect())
    }

    pub(super) fn read(path: &Path) -> Result<Self, Error> {
        let bytes = match fs::read(path) {
            Ok(bytes) => bytes,
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(Self::default()),
            Err(error) => return Err(failed("read", path)(error)),
        };
        let fault = |line, problem| Error::Record { path: path.to_owned(), line, problem };
        let text = String::from_utf8_lossy(&bytes);
        let mut lines = text.lines();
        if lines.next() != Some(HEADING) {
            return Err(fault(1, format!("this version reads only records that open with {HEADING:?}")));
        }
        let mut record = Self::default();
        for (line, number) in lines.zip(2..) {
            let (sum, file) = line
                .split_once("  ")
                .filter(|(sum, _)| {
                    sum.len() == CHECKSUM_LENGTH && sum.bytes().all(|byte| byte.is_ascii_hexdigit())
                })
                .ok_or_else(|| fault(number, "expected a checksum and a path".to_owned()))?;
            if !is_safe(file) {
                return Err(fault(number, format!("{file:?} is not a path below the folder")));
            }
            record.0.entry(file.to_owned()).or_default().insert(sum.to_owned());
        }
        Ok(record)
    }

    pub(super) fn merged(&self, other: &Self) -> Self {
        let mut merged = self.clone();
        for (path, sums) in &other.0 {
            merged.0.entry(path.clone()).or_default().extend(sums.iter().cloned());
        }
        merged
    }

    /// The files' paths, sorted.
    pub fn paths(&self) -> impl Iterator<Item = &str> {
        self.0.keys().map(String::as_str)
    }

    /// Whether a file was written at `path`.
    pub fn lists(&self, path: &str) -> bool {
        self.0.contains_key(path)
    }

    /// Whether the file written at `path` had this checksum.
    pub fn holds(&self, path: &str, checksum: &str) -> bool {
        self.0.get(path).is_some_and(|sums| sums.contains(checksum))
    }
}

impl fmt::Display for Record {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "{HEADING}")?;
        self.0
            .iter()
            .try_for_each(|(path, sums)| sums.iter().try_for_each(|sum| writeln!(out, "{sum}  {path}")))
    }
}
