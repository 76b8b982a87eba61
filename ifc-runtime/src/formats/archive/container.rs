//! Moves the entries of a zip archive as they are, without unpacking them.
//!
//! The `zip` crate can copy an entry too, but it spells the name anew, which garbles one in a code
//! page, and it forgets that an entry is encrypted. The layouts are those of PKWARE's APPNOTE, 4.3.

use std::borrow::Cow;
use std::ops::Range;

/// Where a header keeps its flags and its name.
struct Layout {
    signature: &'static [u8],
    flags: usize,
    name_length: usize,
    extra_length: usize,
    name: usize,
}

/// The header before an entry's data.
const LOCAL: Layout =
    Layout { signature: b"PK\x03\x04", flags: 6, name_length: 26, extra_length: 28, name: 30 };
/// An entry's record in the directory.
const CENTRAL: Layout =
    Layout { signature: b"PK\x01\x02", flags: 8, name_length: 28, extra_length: 30, name: 46 };

// More fields of a record in the directory.
const PACKED_SIZE: usize = 20;
const UNPACKED_SIZE: usize = 24;
const COMMENT_LENGTH: usize = 32;
const OFFSET: usize = 42;

const END_SIGNATURE: &[u8] = b"PK\x05\x06";
const NAME_IS_UTF_8: usize = 1 << 11;
/// The extra field that holds each number whose own field is all ones.
const ZIP64_FIELD: usize = 1;
/// The extra field in which Info-ZIP gives a name in UTF-8, beside its spelling in a code page.
const UNICODE_NAME_FIELD: usize = 0x7075;
/// Each extra field starts with two bytes of its kind and two of its length.
const EXTRA_FIELD_HEAD: usize = 4;

const DAMAGED: &str = "its directory is damaged, or its files overlap";
const TOO_LARGE: &str = "there would be more than 65,534 of them, or 4 GiB in all";

/// The little-endian number in these bytes.
fn number(bytes: &[u8], field: Range<usize>) -> Option<usize> {
    let value = bytes.get(field)?.iter().rev().fold(0_u64, |value, &byte| value << 8 | u64::from(byte));
    value.try_into().ok()
}

fn short(bytes: &[u8], at: usize) -> Option<usize> {
    number(bytes, at..at + 2)
}

fn set_number(bytes: &mut [u8], field: Range<usize>, value: usize) {
    let width = field.len();
    bytes[field].copy_from_slice(&(value as u64).to_le_bytes()[..width]);
}

impl Layout {
    fn name_in(&self, header: &[u8]) -> Option<Range<usize>> {
        Some(self.name..self.name + short(header, self.name_length)?)
    }

    fn extra_in(&self, header: &[u8]) -> Option<Range<usize>> {
        let start = self.name_in(header)?.end;
        header.starts_with(self.signature).then_some(start..start + short(header, self.extra_length)?)
    }

    /// A header, with the name that another record of the directory has.
    fn renamed(&self, header: &[u8], like: &[u8]) -> Option<Vec<u8>> {
        let name = like.get(CENTRAL.name_in(like)?)?;
        let flags = short(header, self.flags)? & !NAME_IS_UTF_8 | short(like, CENTRAL.flags)? & NAME_IS_UTF_8;
        let old = self.name_in(header)?;
        let unicode_name = extra_field(like, UNICODE_NAME_FIELD).map_or(&[][..], |field| &like[field]);
        let extra_length = short(header, self.extra_length)? + unicode_name.len();
        let mut renamed = [&header[..old.start], name, unicode_name, header.get(old.end..)?].concat();
        set_number(&mut renamed, self.extra_length..self.extra_length + 2, extra_length);
        set_number(&mut renamed, self.flags..self.flags + 2, flags);
        set_number(&mut renamed, self.name_length..self.name_length + 2, name.len());
        Some(renamed)
    }
}

/// Where a record of the directory keeps one of its sizes or its offset: in the field of four bytes,
/// or in eight bytes of the ZIP64 field.
fn wide_field(record: &[u8], field: usize) -> Option<Range<usize>> {
    let is_elsewhere = |field: &usize| record.get(*field..field + 4) == Some(&[0xFF; 4]);
    if !is_elsewhere(&field) {
        return Some(field..field + 4);
    }
    let position =
        [UNPACKED_SIZE, PACKED_SIZE, OFFSET].into_iter().filter(is_elsewhere).position(|it| it == field)?;
    let zip64 = extra_field(record, ZIP64_FIELD)?;
    let start = zip64.start + EXTRA_FIELD_HEAD + 8 * position;
    (start + 8 <= zip64.end).then_some(start..start + 8)
}

/// Where a record of the directory has its extra field of a kind.
fn extra_field(record: &[u8], kind: usize) -> Option<Range<usize>> {
    let fields = CENTRAL.extra_in(record)?;
    let mut start = fields.start;
    loop {
        let end = start + EXTRA_FIELD_HEAD + short(record, start + 2)?;
        if end > fields.end {
            return None;
        }
        if short(record, start)? == kind {
            return Some(start..end);
        }
        start = end;
    }
}

/// An entry, by its places in an archive's bytes.
struct Placed {
    record: Range<usize>,
    /// Its header and its data, and whatever follows up to the next entry.
    body: Range<usize>,
}

/// The entries, in the order of the directory.
fn entries_in(bytes: &[u8], directory_start: u64) -> Option<Vec<Placed>> {
    let directory_start = usize::try_from(directory_start).ok()?;
    let mut entries = Vec::new();
    let mut at = directory_start;
    while let Some(rest) = bytes.get(at..).filter(|rest| rest.starts_with(CENTRAL.signature)) {
        let record = rest.get(..CENTRAL.extra_in(rest)?.end + short(rest, COMMENT_LENGTH)?)?;
        let start = number(record, wide_field(record, OFFSET)?)?;
        let header_length = LOCAL.extra_in(bytes.get(start..)?)?.end;
        let data_length = number(record, wide_field(record, PACKED_SIZE)?)?;
        let end = start.checked_add(header_length)?.checked_add(data_length)?;
        entries.push(Placed { record: at..at + record.len(), body: start..end });
        at += record.len();
    }
    let mut from_the_last: Vec<_> = entries.iter_mut().map(|entry| &mut entry.body).collect();
    from_the_last.sort_by_key(|body| std::cmp::Reverse(body.start));
    let mut next = directory_start;
    for body in from_the_last {
        if body.end > next {
            return None;
        }
        body.end = next;
        next = body.start;
    }
    Some(entries)
}

struct Entry {
    record: Vec<u8>,
    /// `None` for the model, which is written anew.
    body: Option<Vec<u8>>,
}

/// An archive without its model's data.
pub(super) struct Rest {
    entries: Vec<Entry>,
    comment: Vec<u8>,
}

impl Rest {
    /// `model_record` is where the model's record in the directory starts.
    pub fn around(
        bytes: &[u8],
        directory_start: u64,
        model_record: u64,
        comment: Vec<u8>,
    ) -> Result<Self, &'static str> {
        let entries = entries_in(bytes, directory_start).ok_or(DAMAGED)?.into_iter().map(|placed| {
            let is_model = placed.record.start as u64 == model_record;
            Entry {
                record: bytes[placed.record].to_vec(),
                body: (!is_model).then(|| bytes[placed.body].to_vec()),
            }
        });
        let entries: Vec<_> = entries.collect();
        let has_model = entries.iter().any(|entry| entry.body.is_none());
        has_model.then_some(Self { entries, comment }).ok_or(DAMAGED)
    }

    /// Whether another entry has the model's name. The `zip` crate shows only the last of them.
    pub fn has_model_twice(&self) -> bool {
        fn name(entry: &Entry) -> Option<&[u8]> {
            entry.record.get(CENTRAL.name_in(&entry.record)?)
        }
        let model = self.entries.iter().find(|entry| entry.body.is_none()).and_then(name);
        self.entries.iter().filter(|entry| name(entry) == model).count() > 1
    }

    /// The parts of the whole archive, given one that holds the model alone.
    pub fn with_model<'a>(
        &'a self,
        alone: &'a [u8],
        directory_start: u64,
    ) -> Result<Vec<Cow<'a, [u8]>>, &'static str> {
        let model =
            entries_in(alone, directory_start).and_then(|mut entries| entries.pop()).ok_or(DAMAGED)?;
        let mut parts = Vec::new();
        let mut directory = Vec::new();
        let mut offset = 0;
        for entry in &self.entries {
            let first_part = parts.len();
            let mut record = match &entry.body {
                Some(body) => {
                    parts.push(Cow::Borrowed(&body[..]));
                    entry.record.clone()
                }
                None => {
                    let body = &alone[model.body.clone()];
                    let (header, data) = body.split_at(LOCAL.extra_in(body).ok_or(DAMAGED)?.end);
                    parts.push(Cow::Owned(LOCAL.renamed(header, &entry.record).ok_or(DAMAGED)?));
                    parts.push(Cow::Borrowed(data));
                    CENTRAL.renamed(&alone[model.record.clone()], &entry.record).ok_or(DAMAGED)?
                }
            };
            let field = wide_field(&record, OFFSET).ok_or(DAMAGED)?;
            set_number(&mut record, field, offset);
            directory.extend(record);
            offset += parts[first_part..].iter().map(|part| part.len()).sum::<usize>();
        }
        let end = self.end_record(offset, directory.len()).ok_or(TOO_LARGE)?;
        parts.extend([Cow::Owned(directory), Cow::Owned(end)]);
        Ok(parts)
    }

    /// The record that ends an archive, if its numbers fit. All ones would call for ZIP64.
    fn end_record(&self, directory_start: usize, directory_length: usize) -> Option<Vec<u8>> {
        const FIRST_DISK: [u8; 2] = [0; 2];
        let count = u16::try_from(self.entries.len()).ok().filter(|&count| count < u16::MAX)?.to_le_bytes();
        let directory_end = u32::try_from(directory_start + directory_length).ok()?;
        let start = directory_end - directory_length as u32;
        let fields: [&[u8]; 9] = [
            END_SIGNATURE,
            &FIRST_DISK,
            &FIRST_DISK,
            &count,
            &count,
            &(directory_end - start).to_le_bytes(),
            &start.to_le_bytes(),
            &u16::try_from(self.comment.len()).ok()?.to_le_bytes(),
            &self.comment,
        ];
        Some(fields.concat())
    }
}
