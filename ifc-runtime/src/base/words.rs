//! The phrases that messages share.

/// "at least 1", "at most 3", "exactly 2" or "from 1 to 3".
pub(crate) fn bounds_in_words(lower: usize, upper: Option<usize>) -> String {
    match (lower, upper) {
        (_, None) => format!("at least {lower}"),
        (_, Some(upper)) if lower == upper => format!("exactly {upper}"),
        (0, Some(upper)) => format!("at most {upper}"),
        (_, Some(upper)) => format!("from {lower} to {upper}"),
    }
}

/// "1 member", "2 members".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The start of a text, with control characters escaped.
pub(crate) fn shortened(text: &str) -> String {
    const SHOWN: usize = 60;
    let mut short = String::with_capacity(text.len().min(SHOWN));
    for (position, character) in text.chars().take(SHOWN + 1).enumerate() {
        match character {
            _ if position == SHOWN => short.push_str("..."),
            _ if character.is_control() => short.extend(character.escape_default()),
            _ => short.push(character),
        }
    }
    short
}

/// The first few members in parentheses, and a count of the rest.
pub(crate) fn briefly_listed(members: impl ExactSizeIterator<Item = String>) -> String {
    const SHOWN: usize = 4;
    let hidden = members.len().saturating_sub(SHOWN);
    let mut shown: Vec<_> = members.take(SHOWN).collect();
    if hidden > 0 {
        shown.push(format!("and {hidden} more"));
    }
    format!("({})", shown.join(", "))
}
