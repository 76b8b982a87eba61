//! Guesses the encoding of a file that is not UTF-8.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, WINDOWS_1252};

use super::{BYTE_ORDER_MARK, Syntax, is_in_comment, is_wrapped_utf_8, raw_spans, without_line_breaks};

/// How much raw text the detector sees. It is slow, and has made up its mind long before.
const SAMPLE_BYTES: usize = 1 << 18;
/// The ASCII on either side of raw text that goes with it, enough for the rest of a word.
const CONTEXT_BYTES: usize = 16;

/// How to decode a file's raw text.
pub(super) struct Choice {
    pub encoding: &'static Encoding,
    /// Whether text that is UTF-8 stays so, because two programs have written the file.
    pub keeps_utf_8: bool,
}

impl Choice {
    pub fn all_in(encoding: &'static Encoding) -> Self {
        Self { encoding, keeps_utf_8: false }
    }
}

/// Pieces of raw text, side by side.
#[derive(Default)]
struct Sample {
    text: Vec<u8>,
    pieces: usize,
}

impl Sample {
    fn add(&mut self, piece: &[u8]) {
        self.pieces += 1;
        if self.text.len() < SAMPLE_BYTES {
            // A piece that is cut would end in half a character, which rules out its encoding.
            let room = piece.iter().skip(SAMPLE_BYTES).position(u8::is_ascii_whitespace);
            self.text.extend(&piece[..room.map_or(piece.len(), |more| SAMPLE_BYTES + more)]);
            self.text.push(b' ');
        }
    }

    fn encoding(&self) -> &'static Encoding {
        if is_plainly_western(&self.text) {
            return WINDOWS_1252;
        }
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        detector.feed(&self.text, true);
        detector.guess(None, Utf8Detection::Deny)
    }
}

/// Short text in a legacy encoding is often valid UTF-8 by chance, so one encoding is chosen for
/// all of it. The exception is a file whose UTF-8 cannot be chance.
pub(super) fn choose(bytes: &[u8], start: usize, syntax: Syntax) -> Choice {
    let mut all = Sample::default();
    let mut not_utf_8 = Sample::default();
    let mut plainly_utf_8 = 0;
    for span in raw_spans(bytes, start, syntax).filter(|span| !is_in_comment(bytes, span.clone(), syntax)) {
        let before = &bytes[start.max(span.start.saturating_sub(CONTEXT_BYTES))..span.start];
        let lead = before.iter().rev().take_while(|&&byte| byte.is_ascii() && byte != b'\'').count();
        let raw = &bytes[span.clone()];
        let tail = raw.iter().rev().take_while(|byte| byte.is_ascii()).count();
        let piece =
            without_line_breaks(&bytes[span.start - lead..span.end - tail.saturating_sub(CONTEXT_BYTES)]);
        all.add(&piece);
        if !is_wrapped_utf_8(raw) {
            not_utf_8.add(&piece);
        } else if str::from_utf8(&piece).is_ok_and(is_no_accident) {
            plainly_utf_8 += 1;
        }
    }
    let is_marked = bytes.starts_with(BYTE_ORDER_MARK);
    if is_marked || plainly_utf_8 > 0 || not_utf_8.pieces == 0 {
        let encoding = not_utf_8.encoding();
        // Read as Windows-1252, a letter in UTF-8 is a pair such as `Ã¼`, which no word has.
        if is_marked || plainly_utf_8 >= not_utf_8.pieces || encoding == WINDOWS_1252 {
            return Choice { encoding, keeps_utf_8: true };
        }
    }
    Choice::all_in(all.encoding())
}

/// Whether valid UTF-8 is too regular to be another encoding: it has several raw characters, or a
/// Latin one beside an ASCII letter.
fn is_no_accident(text: &str) -> bool {
    /// Three Cyrillic letters, or two ideographs.
    const ENOUGH_BYTES: usize = 6;
    let is_latin = |character: char| matches!(character, '\u{A0}'..='\u{17F}');
    let mut pairs = text.chars().zip(text.chars().skip(1));
    text.bytes().filter(|byte| !byte.is_ascii()).count() >= ENOUGH_BYTES
        || pairs.any(|(first, second)| {
            is_latin(first) && second.is_ascii_alphabetic() || first.is_ascii_alphabetic() && is_latin(second)
        })
}

/// Whether all raw bytes are, in Windows-1252, the signs of engineering or letters that Europe's
/// other Latin code pages have in the same place. The detector knows languages and not units: it
/// takes `kg/m³` for Polish and `Ø 20` for Lithuanian.
fn is_plainly_western(bytes: &[u8]) -> bool {
    const ANYWHERE: &str = "äöüÄÖÜßéÉ°²µ±×§€®–—‘’“”„«»…\u{A0}";
    const OUTSIDE_WORDS: &str = "Øø©£½¼¾";
    // A word or two are too little for the detector, and most such files are Western.
    const IN_A_FEW_WORDS: &str = "àáâçèêëíîïñóôùúû";
    const A_FEW: usize = 2;
    let are_few = bytes.iter().filter(|byte| !byte.is_ascii()).count() <= A_FEW;
    let text = WINDOWS_1252.decode_without_bom_handling(bytes).0;
    let characters: Vec<_> = std::iter::once(' ').chain(text.chars()).chain([' ']).collect();
    characters.windows(3).all(|window| {
        let [before, character, after] = *window else { unreachable!("a window has three characters") };
        let is_in_word = before.is_alphabetic() || after.is_alphabetic();
        character.is_ascii()
            || ANYWHERE.contains(character)
            || OUTSIDE_WORDS.contains(character) && !is_in_word
            || are_few
                && IN_A_FEW_WORDS.contains(character)
                && (before.is_ascii_alphabetic() || after.is_ascii_alphabetic())
            || character == '³' && before == 'm' && !after.is_alphabetic()
    })
}
