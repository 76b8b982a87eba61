//! `.ifczip`: a zip archive of one model, and of the files that go with it.

#[cfg(feature = "zip")]
mod container;
#[cfg(feature = "zip")]
mod pack;
#[cfg(feature = "zip")]
mod unpack;

#[cfg(feature = "zip")]
pub(crate) use {pack::pack, unpack::unpack};

/// What a model remembers of the archive that it came from.
pub(crate) struct Archive {
    /// The names of the files beside the model.
    other_files: Vec<String>,
    /// All that saving needs to write them again, or the reason why it cannot.
    #[cfg(feature = "zip")]
    rest: Result<container::Rest, &'static str>,
}

impl Archive {
    pub fn keep_in(mut self, origin: &mut crate::store::Origin) {
        origin.other_files = std::mem::take(&mut self.other_files);
        origin.keep(self);
    }
}

pub(crate) fn is_archive(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"PK\x05\x06")
}

#[cfg(not(feature = "zip"))]
pub(crate) fn unpack(_: &[u8], _: u64) -> crate::Result<(Vec<u8>, Archive)> {
    let message = "the file is a zip archive, and reading one needs the feature `zip`".to_owned();
    Err(crate::Error::Format { message })
}

/// A model to put into an archive.
#[cfg_attr(not(feature = "zip"), expect(dead_code, reason = "only `pack` reads it"))]
pub(crate) struct Packing<'a> {
    /// Its name in an archive that is new.
    pub name: String,
    /// Whether its text may pass 4 GiB, which the archive must know beforehand.
    pub may_be_huge: bool,
    pub write: &'a dyn Fn(&mut (dyn std::io::Write + Send)) -> std::io::Result<()>,
}

#[cfg(not(feature = "zip"))]
pub(crate) fn pack(_: Packing<'_>, _: Option<&Archive>, _: &mut std::fs::File) -> std::io::Result<()> {
    Err(std::io::Error::new(std::io::ErrorKind::Unsupported, "writing an archive needs the feature `zip`"))
}
