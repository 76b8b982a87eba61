//! Splits text into tokens, dropping white space and remarks.

use crate::ast::Span;

/// A word, a literal or one character of punctuation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    /// What it is.
    pub kind: TokenKind,
    /// Where it is.
    pub span: Span,
}

/// The kinds of [`Token`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TokenKind {
    /// A keyword or a name.
    Word,
    /// An integer or a real.
    Number,
    /// A simple or an encoded string, with its quotes.
    String,
    /// Any other character.
    Symbol,
    /// A string or a remark that runs to the end of the text.
    Unclosed,
}

/// The tokens of any text, valid or not: for comparing sources whatever their layout and remarks.
pub fn tokens(text: &str) -> impl Iterator<Item = Token> {
    pieces(text).filter_map(|(kind, span)| Some(Token { kind: kind?, span }))
}

/// The whole text in order: each token, and without a kind each remark and run of white space.
pub(crate) fn pieces(text: &str) -> impl Iterator<Item = (Option<TokenKind>, Span)> {
    let mut at = 0;
    std::iter::from_fn(move || {
        if at == text.len() {
            return None;
        }
        let start = at;
        let (kind, length) = next(&text[start..]);
        at += length;
        Some((kind, Span { start, end: at }))
    })
}

/// The kind and length of what `rest` starts with. White space and remarks have no kind.
fn next(rest: &str) -> (Option<TokenKind>, usize) {
    let bytes = rest.as_bytes();
    let unclosed = (Some(TokenKind::Unclosed), bytes.len());
    match bytes {
        [first, ..] if first.is_ascii_alphabetic() => {
            (Some(TokenKind::Word), run(bytes, 0, |byte| byte.is_ascii_alphanumeric() || *byte == b'_'))
        }
        [first, ..] if first.is_ascii_whitespace() => (None, run(bytes, 0, u8::is_ascii_whitespace)),
        [b'0'..=b'9', ..] => (Some(TokenKind::Number), number_length(bytes)),
        [b'-', b'-', ..] => (None, run(bytes, 2, |byte| !matches!(byte, b'\n' | b'\r'))),
        [b'(', b'*', ..] => remark_length(bytes).map_or(unclosed, |length| (None, length)),
        [b'\'' | b'"', ..] => {
            string_length(bytes).map_or(unclosed, |length| (Some(TokenKind::String), length))
        }
        _ => {
            let first = rest.chars().next().expect("some text is left");
            // A byte-order mark and DOS's end-of-file mark are as invisible as a blank.
            let blank = first.is_whitespace() || matches!(first, '\u{feff}' | '\u{1a}');
            ((!blank).then_some(TokenKind::Symbol), first.len_utf8())
        }
    }
}

/// Where the bytes that pass the test, from `start` on, end.
fn run(bytes: &[u8], start: usize, test: impl Fn(&u8) -> bool) -> usize {
    start + bytes[start..].iter().take_while(|byte| test(byte)).count()
}

fn number_length(bytes: &[u8]) -> usize {
    let whole = run(bytes, 0, u8::is_ascii_digit);
    if bytes.get(whole) != Some(&b'.') {
        return whole;
    }
    let end = run(bytes, whole + 1, u8::is_ascii_digit);
    match bytes[end..] {
        [b'e' | b'E', b'0'..=b'9', ..] | [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => {
            run(bytes, end + 2, u8::is_ascii_digit)
        }
        _ => end,
    }
}

fn remark_length(bytes: &[u8]) -> Option<usize> {
    let mut at = 2;
    let mut depth = 1_usize;
    while depth > 0 {
        (at, depth) = match bytes.get(at..at + 2)? {
            b"(*" => (at + 2, depth + 1),
            b"*)" => (at + 2, depth - 1),
            _ => (at + 1, depth),
        };
    }
    Some(at)
}

fn string_length(bytes: &[u8]) -> Option<usize> {
    let quote = bytes[0];
    let mut at = 0;
    loop {
        at += 2 + bytes[at + 1..].iter().position(|&byte| byte == quote)?;
        if quote == b'"' || bytes.get(at) != Some(&quote) {
            return Some(at);
        }
    }
}

/// Whether both editions keep this upper-case word from being a name. The names of built-in
/// functions and procedures are left free, because nothing in the grammar depends on them.
#[rustfmt::skip]
pub(crate) fn is_reserved(word: &[u8]) -> bool {
    matches!(
        word,
        b"ABSTRACT" | b"AGGREGATE" | b"ALIAS" | b"AND" | b"ANDOR" | b"ARRAY" | b"AS" | b"BAG" |
        b"BEGIN" | b"BINARY" | b"BOOLEAN" | b"BY" | b"CASE" | b"CONSTANT" | b"CONST_E" | b"DERIVE" |
        b"DIV" | b"ELSE" | b"END" | b"END_ALIAS" | b"END_CASE" | b"END_CONSTANT" | b"END_ENTITY" |
        b"END_FUNCTION" | b"END_IF" | b"END_LOCAL" | b"END_PROCEDURE" | b"END_REPEAT" | b"END_RULE" |
        b"END_SCHEMA" | b"END_TYPE" | b"ENTITY" | b"ENUMERATION" | b"ESCAPE" | b"FALSE" | b"FIXED" |
        b"FOR" | b"FROM" | b"FUNCTION" | b"GENERIC" | b"IF" | b"IN" | b"INTEGER" | b"INVERSE" | b"LIKE"
        | b"LIST" | b"LOCAL" | b"LOGICAL" | b"MOD" | b"NOT" | b"NUMBER" | b"OF" | b"ONEOF" |
        b"OPTIONAL" | b"OR" | b"OTHERWISE" | b"PI" | b"PROCEDURE" | b"QUERY" | b"REAL" | b"REFERENCE" |
        b"REPEAT" | b"RETURN" | b"RULE" | b"SCHEMA" | b"SELECT" | b"SELF" | b"SET" | b"SKIP" |
        b"STRING" | b"SUBTYPE" | b"SUPERTYPE" | b"THEN" | b"TO" | b"TRUE" | b"TYPE" | b"UNIQUE" |
        b"UNKNOWN" | b"UNTIL" | b"USE" | b"VAR" | b"WHERE" | b"WHILE" | b"XOR"
    )
}
