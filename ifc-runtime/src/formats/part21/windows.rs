//! Reads batches from windows on a source, with the same result as from all of its text.
//!
//! What a statement means can depend on text far ahead, such as the quote that closes a string. So
//! a batch counts only if reading stayed clear of its window's end, and is otherwise read again in
//! a larger window.

use std::io;
use std::ops::Range;

use encoding_rs::{Encoding, UTF_8};

use super::statements::{Batch, Text};
use crate::formats::sizes::Sizes;
use crate::formats::source::{Source, Stop, Window};
use crate::reflect::Schema;

/// More than the scanner ever looks beyond where it stands.
const CLEARANCE_BYTES: usize = 1 << 8;
/// The bytes from which the kind of line break is told.
pub(super) const SAMPLE_BYTES: usize = 1 << 16;

#[derive(Clone, Copy)]
pub(super) struct Windows<'a> {
    source: &'a Source<'a>,
    pub sizes: Sizes,
    line_end: u8,
    /// The encoding that the user named.
    encoding: Option<&'static Encoding>,
}

impl<'a> Windows<'a> {
    pub fn new(source: &'a Source<'a>, encoding: Option<&'static Encoding>) -> io::Result<Self> {
        let mut buffer = Vec::new();
        let start = source.window(0..SAMPLE_BYTES, &mut buffer)?.bytes;
        let line_end = Text::line_end_in(&start[..start.len().min(SAMPLE_BYTES)]);
        Ok(Self { source, sizes: Sizes::current(), line_end, encoding })
    }

    pub fn len(&self) -> usize {
        self.source.len()
    }

    fn text<'w>(&self, window: Window<'w>) -> Text<'w> {
        Text { bytes: window.bytes, line_end: self.line_end, file_len: self.len() }
    }

    /// Whether the bytes are already what decoding would make of them.
    fn is_decoded(&self, bytes: &[u8]) -> bool {
        let may_be_utf_8 = self.encoding.is_none_or(|encoding| encoding == UTF_8);
        matches!(self.source, Source::Memory(_))
            || bytes.is_ascii()
            || may_be_utf_8 && str::from_utf8(bytes).is_ok()
    }

    /// Exactly this stretch of the text.
    pub fn stretch<'w>(&'w self, range: Range<usize>, buffer: &'w mut Vec<u8>) -> Result<Text<'w>, Stop> {
        let window = self.source.window(range.clone(), buffer)?;
        let bytes = &window.bytes[range.start - window.offset..range.end - window.offset];
        if !self.is_decoded(bytes) {
            return Err(Stop::NeedsDecoding);
        }
        Ok(Text { bytes, ..self.text(window) })
    }

    /// Reads the statements that start in `range`, the first right at its start. With no schema it
    /// reads the header alone, however long that is.
    pub fn read(
        &self,
        schema: Option<&'static Schema>,
        range: Range<usize>,
        buffer: &mut Vec<u8>,
        batch: &mut Batch,
    ) -> Result<(), Stop> {
        let limit = if schema.is_some() { range.end } else { self.len() };
        let mut size = range.len() + self.sizes.overhang;
        loop {
            let window = self.source.window(range.start..range.start.saturating_add(size), buffer)?;
            if self.read_in(window, schema, range.start..limit, batch) {
                let is_decoded = self.is_decoded(Self::text_of(batch, window));
                return if is_decoded { Ok(()) } else { Err(Stop::NeedsDecoding) };
            }
            size = size.saturating_mul(2);
        }
    }

    /// Reads from the first place in `range` that looks like a statement, which need not be one.
    /// Says whether that gave a batch. Whatever went wrong, [`read`](Self::read) will meet in order.
    pub fn read_from_guess(
        &self,
        schema: &'static Schema,
        range: Range<usize>,
        buffer: &mut Vec<u8>,
        batch: &mut Batch,
    ) -> bool {
        let mut overhang = self.sizes.overhang;
        loop {
            let Ok(window) = self.source.window(range.start..range.end.saturating_add(overhang), buffer)
            else {
                return false;
            };
            let text = self.text(window);
            let limit = range.end - window.offset;
            let guess = text.next_statement(range.start - window.offset, limit);
            let Some(start) = guess.filter(|&start| start < limit) else { return false };
            // A record can be megabytes long. Finding its end first spares reading it in vain.
            let clear_end = window.bytes.len().saturating_sub(2 * CLEARANCE_BYTES);
            if window.is_last || text.next_statement(limit, clear_end).is_some() {
                return self.read_in(window, Some(schema), window.offset + start..range.end, batch)
                    && self.is_decoded(Self::text_of(batch, window));
            }
            overhang = overhang.saturating_mul(2).max(range.len());
        }
    }

    /// Says whether the batch is what more text would give too.
    fn read_in(
        &self,
        window: Window<'_>,
        schema: Option<&'static Schema>,
        range: Range<usize>,
        batch: &mut Batch,
    ) -> bool {
        let furthest =
            self.text(window).read(schema, range.start - window.offset, range.end - window.offset, batch);
        batch.start += window.offset;
        batch.end += window.offset;
        window.is_last || furthest + CLEARANCE_BYTES <= window.bytes.len()
    }

    fn text_of<'w>(batch: &Batch, window: Window<'w>) -> &'w [u8] {
        &window.bytes[batch.start - window.offset..batch.end - window.offset]
    }
}
