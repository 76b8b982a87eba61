//! A source as a stream that knows its line.

use std::io::{self, BufRead, Read};

use encoding_rs::Encoding;
use memchr::{memchr, memchr_iter};

use crate::base::progress::Meter;
use crate::formats::sizes::Sizes;
use crate::formats::source::{Source, Stop};

/// The bytes from which the kind of line break is told.
const SAMPLE_BYTES: usize = 1 << 16;
/// The bytes that a block needs to hold any character of UTF-8.
const LONGEST_CHARACTER: usize = 4;

/// What a source may hold beyond ASCII. Meeting anything else ends the stream with an error, since
/// the encoding is then decided from all of the file.
#[derive(Clone, Copy)]
pub(super) enum RawText {
    /// It is known to be UTF-8.
    Decoded,
    /// It should be.
    Utf8,
    /// It has been said to be in another encoding.
    None,
}

pub(super) struct Blocks<'a, 's> {
    source: &'a Source<'s>,
    raw_text: RawText,
    meter: &'a Meter<'a>,
    /// Whether the stream has ended because of its [`RawText`].
    needs_decoding: bool,
    block: Vec<u8>,
    /// Where the next block starts in the source.
    next: usize,
    /// How much of the block has been consumed.
    at: usize,
    line_end: u8,
    /// The places of the block's line ends, and how many of them are known to be consumed.
    line_ends: Vec<usize>,
    passed_line_ends: usize,
    first_line: usize,
}

impl<'a, 's> Blocks<'a, 's> {
    /// The text from `start` on, which is on the first line.
    pub fn new(
        source: &'a Source<'s>,
        start: usize,
        raw_text: RawText,
        meter: &'a Meter<'a>,
    ) -> io::Result<Self> {
        let mut sample = Vec::new();
        source.copy(0..SAMPLE_BYTES, &mut sample)?;
        let has_only_returns = memchr(b'\n', &sample).is_none() && memchr(b'\r', &sample).is_some();
        meter.advance(start);
        Ok(Self {
            source,
            raw_text,
            meter,
            needs_decoding: false,
            block: Vec::new(),
            next: start,
            at: 0,
            line_end: if has_only_returns { b'\r' } else { b'\n' },
            line_ends: Vec::new(),
            passed_line_ends: 0,
            first_line: 1,
        })
    }

    /// The line of the next byte, from 1.
    #[inline]
    pub fn line(&mut self) -> u32 {
        while self.line_ends.get(self.passed_line_ends).is_some_and(|&place| place < self.at) {
            self.passed_line_ends += 1;
        }
        u32::try_from(self.first_line + self.passed_line_ends).unwrap_or(u32::MAX)
    }

    /// Passes a `<` that no markup can follow, as in `a < b` or `<3`, and says whether one came next.
    #[inline]
    pub fn pass_stray_bracket(&mut self) -> io::Result<bool> {
        let following = match *self.fill_buf()? {
            [b'<', following, ..] => Some(following),
            [b'<'] => {
                let mut next_byte = Vec::new();
                self.source.copy(self.next..self.next + 1, &mut next_byte)?;
                next_byte.first().copied()
            }
            _ => None,
        };
        let starts_markup =
            |byte: u8| byte.is_ascii_alphabetic() || !byte.is_ascii() || b"/?!_:".contains(&byte);
        let is_stray = following.is_some_and(|byte| !starts_markup(byte));
        if is_stray {
            self.consume(1);
        }
        Ok(is_stray)
    }

    /// Passes the bytes that nobody has asked for. They too have a say in the encoding.
    pub fn finish(&mut self) -> Result<(), Stop> {
        while self.next < self.source.len() {
            self.read_block().map_err(|error| self.stop_for(error))?;
        }
        Ok(())
    }

    /// What an error of this stream means.
    pub fn stop_for(&self, error: io::Error) -> Stop {
        if self.needs_decoding { Stop::NeedsDecoding } else { error.into() }
    }

    #[cold]
    fn read_block(&mut self) -> io::Result<()> {
        let size = Sizes::current().share.max(LONGEST_CHARACTER);
        self.source.copy(self.next..self.next + size, &mut self.block)?;
        self.at = 0;
        // A character that is cut goes into the next block. Any other bad byte leaves that one empty.
        self.block.truncate(match self.raw_text {
            RawText::Decoded => self.block.len(),
            RawText::Utf8 => Encoding::utf8_valid_up_to(&self.block),
            RawText::None => Encoding::ascii_valid_up_to(&self.block),
        });
        if self.block.is_empty() {
            self.needs_decoding = true;
            return Err(io::Error::other("the text is not decoded"));
        }
        self.next += self.block.len();
        self.first_line += self.line_ends.len();
        self.passed_line_ends = 0;
        self.line_ends.clear();
        self.line_ends.extend(memchr_iter(self.line_end, &self.block));
        self.meter.advance(self.block.len());
        Ok(())
    }
}

impl BufRead for Blocks<'_, '_> {
    #[inline]
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.at == self.block.len() && self.next < self.source.len() {
            self.read_block()?;
        }
        Ok(&self.block[self.at..])
    }

    #[inline]
    fn consume(&mut self, amount: usize) {
        self.at += amount;
    }
}

impl Read for Blocks<'_, '_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let amount = self.fill_buf()?.read(buffer)?;
        self.consume(amount);
        Ok(amount)
    }
}
