//! Advice on the mistakes that authors bring from other languages.

use crate::token::is_reserved;

/// Advice for an error at `token`, given the source before it, and from it on.
pub(crate) fn advice(before: &str, token: &str, rest: &str, wants_name: bool) -> Option<&'static str> {
    let word = token.to_ascii_uppercase();
    let previous = before.chars().next_back();
    let next = rest[token.len()..].trim_start().chars().next();
    let after_digit = previous.is_some_and(|previous| previous.is_ascii_digit());
    Some(match word.as_str() {
        "ISO" if rest.starts_with("ISO-10303-21") => "this is a model (ISO 10303-21), not a schema",
        "INTEGER" | "REAL" | "NUMBER" | "STRING" | "BINARY" | "BOOLEAN" | "LOGICAL"
            if wants_name && next != Some(':') =>
        {
            "only a name can stand here; declare one with `TYPE name = ...; END_TYPE;`"
        }
        _ if is_reserved(word.as_bytes())
            && (next == Some(':') || wants_name && matches!(next, Some(',' | ';' | ')'))) =>
        {
            "a keyword cannot be a name"
        }
        "SUBTYPE" | "SUPERTYPE" => {
            "an entity starts `ENTITY name SUPERTYPE OF (...) SUBTYPE OF (...);`, in that order"
        }
        "DERIVE" | "INVERSE" | "UNIQUE" if before.trim_end().ends_with(';') => {
            "an entity's clauses come once each, in the order DERIVE, INVERSE, UNIQUE, WHERE"
        }
        "!" => "inequality is `<>`, and negation is `NOT`",
        "=" if previous == Some('=') => "equality is `=`",
        "<" | ">" => "put each comparison in parentheses, as in `(a < b) AND (b < c)`",
        "/" | "*" if rest.starts_with("//") || rest.starts_with("/*") => {
            "a remark is `(* ... *)`, or `--` to the end of the line"
        }
        "*" if before.trim_end().ends_with(':') => "an open bound is `?`",
        "\u{2018}" | "\u{2019}" | "\u{201c}" | "\u{201d}" => "a string goes in plain single quotes",
        "." if next.is_some_and(|next| next.is_ascii_digit()) => "a real starts with a digit, as in `0.5`",
        _ if before.ends_with("..") => "bounds are written `[1:3]`",
        _ if after_digit && word.starts_with('E') => "a real needs a point before its exponent, as in `1.E5`",
        _ if token.starts_with(|first: char| {
            first == '_' || first.is_alphabetic() && !first.is_ascii() || wants_name && first.is_ascii_digit()
        }) =>
        {
            "a name is an ASCII letter followed by ASCII letters, digits and underscores"
        }
        _ => return None,
    })
}
