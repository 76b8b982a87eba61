//! Finds the remarks of a text, which the syntax tree leaves out (ISO 10303-11, 7.1.6).

use crate::ast::Span;
use crate::token::pieces;

/// An embedded remark, `(* text *)`, or a tail remark, `-- text`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Remark<'a> {
    /// Where it is, with its delimiters.
    pub span: Span,
    /// Whether it starts with `--`.
    pub is_tail: bool,
    /// What it says it is about: `pump.flow` in `(*"pump.flow" In litres. *)`.
    pub tag: Option<&'a str>,
    /// What stands between the delimiters, after any tag.
    pub text: &'a str,
}

/// The remarks of any text, in order. One that is nested is a part of the outer one's text.
///
/// ```
/// let remark = ifc_express_parser::remarks(r#"flow : REAL; --"pump.flow" In litres."#).next().unwrap();
/// assert_eq!((remark.tag, remark.text), (Some("pump.flow"), " In litres."));
/// ```
pub fn remarks(text: &str) -> impl Iterator<Item = Remark<'_>> {
    let gaps = pieces(text).filter(|(kind, _)| kind.is_none());
    gaps.filter_map(|(_, span)| read(text, span))
}

/// The remark at `span`, unless that is white space.
fn read(source: &str, span: Span) -> Option<Remark<'_>> {
    let whole = &source[span.range()];
    let tail = whole.strip_prefix("--");
    let inside = tail.or_else(|| whole.strip_prefix("(*")?.strip_suffix("*)"))?;
    let tagged = split_tag(inside);
    Some(Remark {
        span,
        is_tail: tail.is_some(),
        tag: tagged.map(|(tag, _)| tag),
        text: tagged.map_or(inside, |(_, text)| text),
    })
}

/// A tag is names with dots between, in double quotes, with no blank before them.
fn split_tag(inside: &str) -> Option<(&str, &str)> {
    let (tag, text) = inside.strip_prefix('"')?.split_once('"')?;
    let is_name = |name: &str| {
        name.starts_with(|first: char| first.is_ascii_alphabetic())
            && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
    };
    tag.split('.').all(is_name).then_some((tag, text))
}
