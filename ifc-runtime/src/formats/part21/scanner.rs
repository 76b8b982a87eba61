//! Values, from text to cells.

use super::notes::{Fault, LONGEST_STRING, Note, Spelling};
use super::strings::{self, Quoting};
use crate::Binary;
use crate::reflect::{Declaration, Schema, is_keyword};
use crate::store::{Arena, Cell, NESTING_LIMIT, Tag};

/// Where the text stopped making sense.
pub(super) struct Damage {
    pub at: usize,
    pub expected: &'static str,
}

pub(super) type Scanned<T> = Result<T, Damage>;

pub(super) struct Scanner<'a> {
    pub text: &'a [u8],
    pub at: usize,
    /// The furthest position that was looked at and then left again.
    pub furthest: usize,
    /// Unknown while the header is read.
    pub schema: Option<&'static Schema>,
    pub arena: Arena,
    /// The members of the lists that are still open.
    pub open: Vec<Cell>,
    pub quoting: Quoting,
    /// A buffer for the text of a string with escapes.
    pub decoded: String,
    /// What there is to say about the current statement, with positions in ascending order.
    pub notes: Vec<(usize, Note)>,
    /// Set by a note, and by whatever passes text that could hold a line break.
    pub needs_second_look: bool,
}

/// The bytes of a name as the standard spells it.
static IS_IN_STANDARD_WORD: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0_u8;
    while byte.is_ascii() {
        table[byte as usize] = matches!(byte, b'A'..=b'Z' | b'0'..=b'9' | b'_');
        byte += 1;
    }
    table
};

#[inline]
pub(super) fn is_word_byte(byte: u8) -> bool {
    IS_IN_STANDARD_WORD[usize::from(byte)] || byte.is_ascii_lowercase()
}

/// The length of the characters at the start of `text` that an editor does not show. More than a
/// few are no slip of a tool: records may have been wiped out there, so they do not count.
pub(super) fn invisible_length(text: &[u8]) -> usize {
    const MOST_BYTES: usize = 16;
    let mut length = 0;
    while length <= MOST_BYTES {
        length += match text[length..] {
            [0..=0x08 | 0x0E..=0x1F | 0x7F, ..] => 1,
            // A no-break space.
            [0xC2, 0xA0, ..] => 2,
            // A byte-order mark, or a space of no width.
            [0xEF, 0xBB, 0xBF, ..] | [0xE2, 0x80, 0x8B, ..] => 3,
            _ => return length,
        };
    }
    0
}

/// Bytes that were checked to be ASCII, as text.
#[inline]
pub(super) fn ascii(bytes: &[u8]) -> &str {
    str::from_utf8(bytes).expect("the caller has checked each byte")
}

#[inline]
pub(super) fn is_line_break(byte: u8) -> bool {
    matches!(byte, b'\r' | b'\n')
}

/// The length of the comment that the text starts with, if it starts with a whole one.
pub(super) fn comment_length(text: &[u8]) -> Option<usize> {
    let body = text.strip_prefix(b"/*")?;
    let end = memchr::memchr_iter(b'/', body).find(|&slash| {
        // A line break may part the `*/`, but in a banner the slash opens the next row of stars.
        let breaks = body[..slash].iter().rev().take_while(|&&byte| is_line_break(byte)).count();
        body[..slash - breaks].ends_with(b"*") && (breaks == 0 || body.get(slash + 1) != Some(&b'*'))
    });
    Some(end? + 3)
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a [u8], at: usize, schema: Option<&'static Schema>, arena: Arena) -> Self {
        let quoting = Quoting::Standard;
        Self {
            text,
            at,
            furthest: at,
            decoded: String::new(),
            schema,
            arena,
            open: Vec::new(),
            quoting,
            notes: Vec::new(),
            needs_second_look: false,
        }
    }

    #[cold]
    pub fn note(&mut self, at: usize, note: Note) {
        self.needs_second_look = true;
        self.notes.push((at, note));
    }

    /// Passes the invisible characters that start here, and says whether there were any.
    #[cold]
    pub fn skip_invisible(&mut self) -> bool {
        let length = invisible_length(self.rest());
        if length > 0 {
            self.note(self.at, Note::Fault(Fault::InvisibleCharacter));
            self.at += length;
        }
        length > 0
    }

    /// The next byte, or 0 at the end.
    #[inline]
    pub fn peek(&self) -> u8 {
        self.text.get(self.at).copied().unwrap_or(0)
    }

    #[inline]
    pub fn rest(&self) -> &'a [u8] {
        &self.text[self.at..]
    }

    #[cold]
    pub fn damage(&self, expected: &'static str) -> Damage {
        Damage { at: self.at, expected }
    }

    #[inline]
    pub fn skip_blanks(&mut self) {
        while matches!(self.peek(), b' ' | b'\t'..=b'\r') {
            self.at += 1;
        }
    }

    /// Passes the comment that starts here.
    pub fn skip_comment(&mut self) -> Scanned<()> {
        let length = comment_length(self.rest());
        self.at += length.ok_or(Damage { at: self.text.len(), expected: "the end of a comment" })?;
        Ok(())
    }

    /// Passes blanks and comments, and returns the byte after them.
    #[inline]
    pub fn next_token(&mut self) -> Scanned<u8> {
        loop {
            match self.peek() {
                b' ' => self.at += 1,
                ..b' ' | b'/' | b'\\' | 0x7F.. => return self.skip_separators(),
                byte => return Ok(byte),
            }
        }
    }

    /// The text from the next token on. The scanner stays where it is.
    pub fn look_ahead(&mut self) -> Scanned<&'a [u8]> {
        let at = self.at;
        let notes = self.notes.len();
        self.next_token()?;
        let rest = self.rest();
        self.furthest = self.furthest.max(self.at);
        self.at = at;
        self.notes.truncate(notes);
        Ok(rest)
    }

    #[inline(never)]
    fn skip_separators(&mut self) -> Scanned<u8> {
        self.needs_second_look = true;
        loop {
            self.skip_blanks();
            match self.rest() {
                [b'/', b'*', ..] => self.skip_comment()?,
                [b'\\', b'N' | b'F', b'\\', ..] => self.at += 3,
                [b' '..=b'~', ..] => return Ok(self.peek()),
                _ => {
                    if !self.skip_invisible() {
                        return Ok(self.peek());
                    }
                }
            }
        }
    }

    #[inline]
    pub fn expect(&mut self, byte: u8, expected: &'static str) -> Scanned<()> {
        if self.next_token()? != byte {
            return Err(self.damage(expected));
        }
        self.at += 1;
        Ok(())
    }

    /// Passes a word, which belongs to the token at `token_start`.
    #[inline]
    fn word(&mut self, token_start: usize) -> &'a [u8] {
        let rest = self.rest();
        let mut len = rest.iter().take_while(|&&byte| IS_IN_STANDARD_WORD[usize::from(byte)]).count();
        if rest.get(len).is_some_and(u8::is_ascii_lowercase) {
            self.note(token_start, Note::Spelling(Spelling::LowerCase));
            len += rest[len..].iter().take_while(|&&byte| is_word_byte(byte)).count();
        }
        self.at += len;
        &rest[..len]
    }

    /// A keyword, with the `!` of one that a user defines.
    #[inline]
    pub fn keyword(&mut self) -> Scanned<&'a [u8]> {
        if !matches!(self.next_token()?, b'A'..=b'Z' | b'a'..=b'z' | b'_' | b'!') {
            return Err(self.damage("an entity's name"));
        }
        let start = self.at;
        self.at += usize::from(self.peek() == b'!');
        self.word(start);
        Ok(&self.text[start..self.at])
    }

    /// Digits, unless there are none or they overflow.
    #[inline(always)]
    pub fn digits(&mut self) -> Option<u64> {
        let start = self.at;
        let mut end = self.at;
        let mut number = 0_u64;
        while let Some(digit @ b'0'..=b'9') = self.text.get(end) {
            number = number.wrapping_mul(10).wrapping_add(u64::from(digit - b'0'));
            end += 1;
        }
        self.at = end;
        match end - start {
            1..20 => Some(number),
            _ => long_number(&self.text[start..self.at]),
        }
    }

    /// Values in parentheses, which start at the next token.
    #[inline]
    pub fn list(&mut self, depth: usize) -> Scanned<Cell> {
        let base = self.open.len();
        self.gather(depth)?;
        Ok(self.close(Tag::List, base))
    }

    /// Stores the values that were opened from `base` on.
    #[inline]
    pub fn close(&mut self, tag: Tag, base: usize) -> Cell {
        let list = self.arena.push_list(tag, &self.open[base..]);
        self.open.truncate(base);
        list
    }

    fn gather(&mut self, depth: usize) -> Scanned<()> {
        const _: () = assert!(NESTING_LIMIT == 64, "the message below states the limit");
        if depth > NESTING_LIMIT {
            return Err(self.damage("values nested no more than 64 deep"));
        }
        self.expect(b'(', "`(`")?;
        if self.next_token()? == b')' {
            self.at += 1;
            return Ok(());
        }
        loop {
            let value = self.value(depth)?;
            self.open.push(value);
            match self.next_token()? {
                b',' => self.at += 1,
                b')' => {
                    self.at += 1;
                    return Ok(());
                }
                _ => return Err(self.damage("`,` or `)`")),
            }
        }
    }

    #[inline]
    fn value(&mut self, depth: usize) -> Scanned<Cell> {
        let first = self.next_token()?;
        let start = self.at;
        let scalar = match first {
            b'(' => return self.list(depth + 1),
            b'\'' => return self.string(),
            b'#' => {
                self.at += 1;
                self.digits().map(|number| self.arena.push_number(number))
            }
            b'$' | b'*' => {
                self.at += 1;
                Some(if first == b'$' { Cell::UNSET } else { Cell::DERIVED })
            }
            b'0'..=b'9' | b'-' | b'+' => self.number(),
            b'.' if self.text.get(start + 1).is_some_and(u8::is_ascii_digit) => self.number(),
            b'.' => self.item(),
            b'"' => self.binary(),
            b'A'..=b'Z' | b'a'..=b'z' | b'_' | b'!' => self.typed(depth)?,
            _ => None,
        };
        match scalar {
            Some(cell) if matches!(self.peek(), b',' | b')' | b' ' | b'\t'..=b'\r' | b'/' | b'\\') => {
                Ok(cell)
            }
            Some(cell) if self.is_followed_by_invisible() => Ok(cell),
            _ => self.malformed(start),
        }
    }

    /// Whether invisible characters stand after a value, and not inside it.
    #[cold]
    fn is_followed_by_invisible(&self) -> bool {
        let length = invisible_length(self.rest());
        length > 0 && matches!(self.rest()[length..].trim_ascii_start().first(), Some(b',' | b')'))
    }

    #[inline]
    fn number(&mut self) -> Option<Cell> {
        let start = self.at;
        let rest = self.rest();
        let is_negative = rest[0] == b'-';
        self.at += usize::from(matches!(rest[0], b'-' | b'+'));
        let magnitude = self.digits();
        if !matches!(self.peek(), b'.' | b'E' | b'e') {
            let integer =
                if is_negative { 0_i64.checked_sub_unsigned(magnitude?) } else { magnitude?.try_into().ok() };
            return Some(self.arena.push_integer(integer?));
        }
        let has_digit_and_point =
            self.peek() == b'.' && self.at > start && self.text[self.at - 1].is_ascii_digit();
        let (real, length) = fast_float2::parse_partial::<f64, _>(rest).ok()?;
        self.at = start + length;
        if !has_digit_and_point || has_small_e(&self.text[..self.at], length) {
            self.note(start, Note::Spelling(Spelling::Real));
        }
        // What is too small for an `f64` must not come back as zero.
        let mut digits = rest[..length].iter().take_while(|byte| !matches!(byte, b'E' | b'e'));
        if real == 0.0 && digits.any(|byte| matches!(byte, b'1'..=b'9')) {
            return None;
        }
        Cell::real(real)
    }

    /// An enumeration item or a logical, between its points.
    #[inline]
    fn item(&mut self) -> Option<Cell> {
        self.at += 1;
        let word = ascii(self.word(self.at - 1));
        if self.peek() != b'.' || !is_keyword(word) {
            return None;
        }
        self.at += 1;
        Some(self.arena.push_upper_case(Tag::Item, word))
    }

    fn binary(&mut self) -> Option<Cell> {
        let start = self.at;
        self.at += 1;
        let mut digits = ascii(self.word(start)).to_owned();
        // Print directives may stand among the digits.
        while let [b'\\', b'N' | b'F', b'\\', ..] = self.rest() {
            self.at += 3;
            digits.push_str(ascii(self.word(start)));
        }
        if self.peek() != b'"' || Binary::from_digits(&digits).is_none() {
            return None;
        }
        self.at += 1;
        Some(self.arena.push_upper_case(Tag::Binary, &digits))
    }

    fn typed(&mut self, depth: usize) -> Scanned<Option<Cell>> {
        let keyword = self.keyword()?;
        if self.next_token()? != b'(' {
            return Ok(None);
        }
        let base = self.open.len();
        self.gather(depth + 1)?;
        let declaration = self.schema.and_then(|schema| schema.declaration(keyword));
        if let (Some(Declaration::Type(ty)), &[value]) = (declaration, &self.open[base..]) {
            self.open.truncate(base);
            return Ok(Some(self.arena.push_typed(ty.index, value)));
        }
        let keyword = self.arena.push_upper_case(Tag::Item, ascii(keyword));
        self.open.insert(base, keyword);
        Ok(Some(self.close(Tag::UnknownTyped, base)))
    }

    fn string(&mut self) -> Scanned<Cell> {
        let quote = self.at;
        let end = strings::closing_quote(self.text, quote + 1, self.quoting);
        let end = end.ok_or(Damage { at: self.text.len(), expected: "the end of a string" })?;
        let literal = &self.text[quote + 1..end];
        self.at = end + 1;
        let text = if strings::is_plain(literal) {
            ascii(literal)
        } else {
            self.needs_second_look = true;
            self.decoded.clear();
            let notes = strings::decode(literal, self.quoting, &mut self.decoded);
            self.notes.extend(notes.into_iter().map(|note| (quote, note)));
            &self.decoded
        };
        let cell = self.arena.push_text(Tag::Text, text);
        let token = &self.text[quote..self.at];
        if token.len() > LONGEST_STRING
            && token.iter().filter(|&&it| !is_line_break(it)).count() > LONGEST_STRING
        {
            self.note(quote, Note::Spelling(Spelling::LongString));
        }
        Ok(cell)
    }

    /// Keeps a token that is no value, such as `1.#IND`, `-nan(ind)` or `∞`, so that it spoils only itself.
    #[cold]
    fn malformed(&mut self, start: usize) -> Scanned<Cell> {
        self.at = start;
        while let [byte, ..] = self.rest()
            && !b",()';= \t\n\x0B\x0C\r".contains(byte)
            && !self.rest().starts_with(b"/*")
        {
            let invisible = invisible_length(self.rest());
            if byte.is_ascii_control() && invisible == 0 {
                return Err(self.damage("a value"));
            }
            self.at += invisible.max(1);
        }
        if self.peek() == b'(' && matches!(self.text[start], b'-' | b'+') {
            self.at += 1;
            self.word(start);
            self.expect(b')', "a value")?;
        }
        if self.at == start && !matches!(self.peek(), b',' | b')') {
            return Err(self.damage("a value"));
        }
        // A string in an editor's curly quotes may hold commas and blanks, which would be lost.
        if String::from_utf8_lossy(&self.text[start..self.at]).contains(['‘', '’', '“', '”', '„']) {
            return Err(Damage { at: start, expected: "a string between plain apostrophes" });
        }
        // How it is spelt no longer matters.
        self.notes.truncate(self.notes.partition_point(|&(at, _)| at < start));
        let token = &self.text[start..self.at];
        if !token.is_ascii() {
            self.note(start, Note::Spelling(Spelling::RawText));
        }
        Ok(self.arena.push_text(Tag::Malformed, &String::from_utf8_lossy(token)))
    }
}

/// Whether the real that makes up the last `length` bytes of `text` has a lower-case exponent mark.
#[inline]
fn has_small_e(text: &[u8], length: usize) -> bool {
    // Most reals have no exponent, and one look at their end shows it: of all that a real is made
    // of, only a letter has this bit. No writer pads an exponent beyond these eight bytes.
    const LETTER_BITS: u64 = u64::from_ne_bytes([0x40; 8]);
    let may_have_letter = text.last_chunk().is_none_or(|&end| u64::from_ne_bytes(end) & LETTER_BITS != 0);
    may_have_letter && text[text.len() - length..].contains(&b'e')
}

/// Twenty digits or more may pass 64 bits.
#[cold]
fn long_number(digits: &[u8]) -> Option<u64> {
    ascii(digits).parse().ok()
}
