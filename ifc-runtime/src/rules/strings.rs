//! The operators and built-in functions of strings and binaries.

use std::ops::Range;

use super::context::Cx;
use super::value::{Data, V};

/// The bytes that are decoded to characters in the time of one step.
const BYTES_PER_STEP: usize = 64;
/// Likewise the pairs of a character and a pattern's symbol that LIKE tries.
const MATCHES_PER_STEP: usize = 8;

type Maker<'a> = fn(&'a str) -> V<'a>;

/// The bytes of the characters `from` to `to`, counted from 1.
fn span(text: &str, from: V<'_>, to: V<'_>) -> Option<Range<usize>> {
    let from = usize::try_from(from.as_integer()?).ok()?;
    let to = usize::try_from(to.as_integer()?).ok()?;
    let mut starts = text.char_indices().map(|(at, _)| at).chain([text.len()]);
    Some(starts.nth(from.checked_sub(1)?)?..starts.nth(to.checked_sub(from)?)?)
}

impl<'a> Cx<'a> {
    /// The characters of a string or a binary, and the way to make another like it.
    pub(super) fn characters(&self, value: V<'a>) -> Option<(&'a str, Maker<'a>)> {
        match value.data {
            Data::Text(text) if self.spend(text.len() / BYTES_PER_STEP) => Some((text, V::text)),
            Data::Bits(bits) if self.spend(bits.len() / BYTES_PER_STEP) => Some((bits, V::bits)),
            _ => None,
        }
    }

    /// `value[from:to]` (12.3.1, 12.5.1), which is `?` out of range.
    pub fn range(&self, value: V<'a>, from: V<'a>, to: V<'a>) -> V<'a> {
        self.characters(value)
            .and_then(|(text, make)| Some(make(&text[span(text, from, to)?])))
            .unwrap_or(V::UNSET)
    }

    /// `value` with other characters at `[from:to]`.
    pub fn with_range(&self, value: V<'a>, from: V<'a>, to: V<'a>, part: V<'a>) -> V<'a> {
        let Some(((text, make), (part, _))) = self.characters(value).zip(self.characters(part)) else {
            return V::UNSET;
        };
        let Some(span) = span(text, from, to) else {
            return self.fail("an assignment's index is out of range");
        };
        make(self.keep_text(&[&text[..span.start], part, &text[span.end..]].concat()))
    }

    /// LENGTH (15.12) and BLENGTH (15.5).
    pub fn length(&self, value: V<'a>) -> V<'a> {
        self.characters(value).map_or(V::UNSET, |(text, _)| V::count(text.chars().count()))
    }

    /// VALUE (15.27).
    pub fn value(&self, text: V<'a>) -> V<'a> {
        let Some((text, _)) = self.characters(text) else { return V::UNSET };
        let text = text.trim();
        let real = || text.parse::<f64>().ok().filter(|real| real.is_finite()).map(V::real);
        text.parse().ok().map(V::integer).or_else(real).unwrap_or(V::UNSET)
    }

    /// LIKE (12.2.5).
    pub fn like(&self, text: V<'a>, pattern: V<'a>) -> V<'a> {
        let Some((text, pattern)) = text.as_text().zip(pattern.as_text()) else { return V::UNKNOWN };
        if !self.spend((text.len() + 1).saturating_mul(pattern.len() + 1) / MATCHES_PER_STEP) {
            return V::UNKNOWN;
        }
        V::truth(matches_pattern(&text.chars().collect::<Vec<_>>(), pattern))
    }

    /// FORMAT (15.9).
    pub fn format(&self, number: V<'a>, format: V<'a>) -> V<'a> {
        let Some((real, (format, _))) = number.as_real().zip(self.characters(format)) else {
            return V::UNSET;
        };
        let is_integer = matches!(number.data, Data::Integer(_));
        let format = if !format.is_empty() {
            format
        } else if is_integer {
            "7I"
        } else {
            "10E"
        };
        match symbolic(real, number.as_integer(), format).or_else(|| picture(real, format)) {
            Some(text) => V::text(self.keep_text(&text)),
            None => self.fail("FORMAT's format is neither symbolic nor a picture"),
        }
    }
}

/// Tracks every length of the text that the pattern so far can match, so it never backtracks.
fn matches_pattern(text: &[char], pattern: &str) -> bool {
    let mut reached = vec![false; text.len() + 1];
    reached[0] = true;
    let mut pattern = pattern.chars();
    while let Some(mut symbol) = pattern.next() {
        let is_negated = symbol == '!';
        if is_negated {
            symbol = pattern.next().unwrap_or('!');
        }
        let literal = (symbol == '\\').then(|| pattern.next().unwrap_or('\\'));
        let accepts = |character: char| match (literal, symbol) {
            (Some(literal), _) => character == literal,
            (_, '@') => character.is_alphabetic(),
            (_, '^') => character.is_uppercase(),
            (_, '#') => character.is_ascii_digit(),
            (_, '?') => true,
            _ => character == symbol,
        };
        let mut is_open = false;
        let mut before = false;
        let mut ended_word = false;
        for (length, is_reached) in reached.iter_mut().enumerate() {
            let was_reached = *is_reached;
            let next = text.get(length);
            is_open |= was_reached;
            *is_reached = match symbol {
                '*' => is_open,
                '&' => is_open && next.is_none(),
                // A word may take the space that ends it, or leave that to the pattern.
                '$' => {
                    let is_at_break = next.is_none_or(|&next| next == ' ');
                    let has_taken_space = ended_word;
                    ended_word = is_open && is_at_break;
                    is_open &= !is_at_break;
                    has_taken_space || ended_word
                }
                _ => before && accepts(text[length - 1]) != is_negated,
            };
            before = was_reached;
        }
    }
    reached[text.len()]
}

/// The longest result that a format may ask for.
const WIDEST: usize = 1000;

/// The characters of `-1.E+00`, which `E` needs besides its decimals.
const AROUND_DECIMALS: usize = 7;

/// `[sign]width[.decimals]` and `I`, `F` or `E`. A width that starts with 0 pads with zeros
/// or, for `E`, makes the mantissa start with `0.` (ISO 10303-11, 15.9.1).
fn symbolic(number: f64, exact: Option<i64>, format: &str) -> Option<String> {
    let (layout, style) = format.split_at_checked(format.len() - 1)?;
    let sizes = layout.trim_start_matches(['+', '-']);
    let (width, decimals) = match sizes.split_once('.') {
        Some((width, decimals)) => (width, Some(decimals)),
        None => (sizes, None),
    };
    let size = |digits: &str| digits.parse::<usize>().ok().filter(|&size| size <= WIDEST);
    let is_zero_padded = width.starts_with('0');
    let width = size(width)?;
    let decimals = decimals.map_or(Some(None), |digits| size(digits).map(Some))?;
    let magnitude = number.abs();
    let digits = match style {
        "I" => exact.map_or_else(|| magnitude.round().to_string(), |exact| exact.unsigned_abs().to_string()),
        "F" => format!("{magnitude:.*}", decimals.unwrap_or(2)),
        "E" => {
            exponential(magnitude, decimals.unwrap_or(width.saturating_sub(AROUND_DECIMALS)), is_zero_padded)?
        }
        _ => return None,
    };
    let sign = if number < 0.0 {
        "-"
    } else if layout.starts_with('+') {
        "+"
    } else {
        ""
    };
    Some(if is_zero_padded && style != "E" {
        format!("{sign}{digits:0>0$}", width.saturating_sub(sign.len()))
    } else {
        format!("{:>width$}", format!("{sign}{digits}"))
    })
}

/// `1.23E+02`, or with `starts_with_zero`, `0.12E+03`.
fn exponential(magnitude: f64, decimals: usize, starts_with_zero: bool) -> Option<String> {
    let is_shifted = starts_with_zero && magnitude != 0.0;
    let decimals = if is_shifted { decimals.saturating_sub(1) } else { decimals };
    let text = format!("{magnitude:.decimals$e}");
    let (mantissa, exponent) = text.split_once('e')?;
    let exponent: i32 = exponent.parse().ok()?;
    Some(if is_shifted {
        format!("0.{}E{:+03}", mantissa.replace('.', ""), exponent + 1)
    } else {
        format!("{mantissa}E{exponent:+03}")
    })
}

/// A `#` for each digit. Of `,` and `.`, the later is the decimal mark and the other groups digits.
fn picture(number: f64, format: &str) -> Option<String> {
    if !format.contains('#') || format.len() > WIDEST {
        return None;
    }
    let is_decimal = |&at: &usize| format[at..].starts_with('.') || format.contains('.');
    let (whole, fraction) =
        format.split_at(format.rfind(['.', ',']).filter(is_decimal).unwrap_or(format.len()));
    let digits = format!("{:.*}", fraction.matches('#').count(), number.abs());
    let (whole_digits, fraction_digits) = digits.split_once('.').unwrap_or((&digits, ""));
    let other = |symbol| match symbol {
        '+' | '-' if number < 0.0 => '-',
        '-' | '(' | ')' if number >= 0.0 => ' ',
        _ => symbol,
    };
    let sign = if number < 0.0 && !format.contains(['+', '-', '(']) { "-" } else { "" };
    let mut left = format!("{sign}{whole_digits}");
    let mut reversed = Vec::new();
    for (at, symbol) in whole.char_indices().rev() {
        reversed.push(match symbol {
            '#' => left.pop().unwrap_or(' '),
            ',' | '.' if left.is_empty() || left == "-" => left.pop().unwrap_or(' '),
            _ => other(symbol),
        });
        if whole.find('#') == Some(at) {
            reversed.extend(left.drain(..).rev());
        }
    }
    let mut right = fraction_digits.chars();
    let fraction = fraction
        .chars()
        .map(|symbol| if symbol == '#' { right.next().unwrap_or('0') } else { other(symbol) });
    let sign = left.starts_with('-').then_some('-');
    Some(sign.into_iter().chain(reversed.into_iter().rev()).chain(fraction).collect())
}
