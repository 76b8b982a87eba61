//! The values of a header, against the header schema of ISO 10303-21 (clause 8.2).

use std::collections::HashSet;
use std::ops::RangeInclusive;

use crate::base::header::days_in_month;
use crate::base::words::{briefly_listed, shortened};
use crate::reflect::without_identifier;
use crate::{Finding, FindingKind, Store};

/// The edition of the standard, and then a conformance class that it has.
const LEVELS: [&str; 7] = ["2;1", "2;2", "3;1", "3;2", "4;1", "4;2", "4;3"];
/// The most characters in a string of FILE_DESCRIPTION or FILE_NAME.
const LONGEST_VALUE: usize = 256;

fn about(store: &Store, record: &str, subject: &str, message: String) -> Finding {
    Finding {
        line: store.origin().header_lines.of(record),
        ..Finding::new(FindingKind::Header, subject, message)
    }
}

/// The finding for a header under which a saved model would be read as another schema, or not at all.
pub(super) fn schema_finding(store: &Store) -> Option<Finding> {
    let declared = &store.header().schemas;
    // Saving fills in a list that is empty.
    if declared.is_empty() || declared.iter().any(|name| store.schema().is_named(name)) {
        return None;
    }
    let names = briefly_listed(declared.iter().map(|name| format!("'{}'", shortened(name))));
    let message = format!("it declares {names}, but the model is checked as {}", store.schema());
    Some(about(store, "FILE_SCHEMA", "FILE_SCHEMA", message))
}

/// A warning for each value that breaks the standard. An empty string counts as not given.
pub(super) fn warnings(store: &Store) -> Vec<Finding> {
    let header = store.header();
    let mut warnings = Vec::new();
    let mut warn = |record, subject, message| warnings.push(about(store, record, subject, message));

    let level = header.implementation_level.as_str();
    if !level.is_empty() && !LEVELS.contains(&level) {
        let message = format!("'{}' is no edition and class of ISO 10303-21, as '2;1' is", shortened(level));
        warn("FILE_DESCRIPTION", "FILE_DESCRIPTION.implementation_level", message);
    }
    if !header.time_stamp.is_empty() && !is_time_stamp(&header.time_stamp) {
        let found = shortened(&header.time_stamp);
        let message = format!("'{found}' is no date and time of ISO 8601, as '2024-12-31T23:59:00' is");
        warn("FILE_NAME", "FILE_NAME.time_stamp", message);
    }

    let single =
        [&header.name, &header.preprocessor_version, &header.originating_system, &header.authorization];
    let of_name = single.into_iter().chain(&header.author).chain(&header.organization);
    let of_description = header.description.iter().map(|text| ("FILE_DESCRIPTION", text));
    for (record, text) in of_description.chain(of_name.map(|text| ("FILE_NAME", text))) {
        if text.chars().count() > LONGEST_VALUE {
            let message =
                format!("'{}' in {record} has more than {LONGEST_VALUE} characters", shortened(text));
            warn(record, "long header value", message);
        }
    }

    let schema = store.schema();
    let mut seen = HashSet::new();
    for name in header.schemas.iter().map(|declared| without_identifier(declared)) {
        let found = shortened(name);
        if schema.is_named(name) && !schema.names.iter().any(|own| own.eq_ignore_ascii_case(name)) {
            warn("FILE_SCHEMA", "schema alias", format!("'{found}' is checked as {schema}"));
        }
        if name.contains(|character: char| character.is_ascii_lowercase()) {
            warn("FILE_SCHEMA", "schema name", format!("'{found}' is not in upper case"));
        }
        if !seen.insert(name) {
            warn("FILE_SCHEMA", "repeated schema", format!("'{found}' is listed twice"));
        }
    }
    warnings
}

/// Whether text is a date and a time in the extended format of ISO 8601.
pub(crate) fn is_time_stamp(text: &str) -> bool {
    after_time_stamp(text) == Some("")
}

/// The number in the first `digits` characters if it is in `range`, and the text after it.
fn number_in(text: &str, digits: usize, range: RangeInclusive<u64>) -> Option<(u64, &str)> {
    let (number, rest) = text.split_at_checked(digits)?;
    let number = number.parse().ok().filter(|_| number.bytes().all(|byte| byte.is_ascii_digit()))?;
    range.contains(&number).then_some((number, rest))
}

/// The text after a date and a time in the extended format of ISO 8601, with any fraction and zone.
fn after_time_stamp(text: &str) -> Option<&str> {
    let (year, rest) = number_in(text, 4, 0..=9999)?;
    let (month, rest) = number_in(rest.strip_prefix('-')?, 2, 1..=12)?;
    let (_, rest) = number_in(rest.strip_prefix('-')?, 2, 1..=days_in_month(year, month))?;
    let (_, rest) = number_in(rest.strip_prefix('T')?, 2, 0..=24)?;
    let (_, rest) = number_in(rest.strip_prefix(':')?, 2, 0..=59)?;
    let (_, mut rest) = number_in(rest.strip_prefix(':')?, 2, 0..=60)?;
    if let Some(fraction) = rest.strip_prefix(['.', ',']) {
        number_in(fraction, 1, 0..=9)?;
        rest = fraction.trim_start_matches(|character: char| character.is_ascii_digit());
    }
    let Some(zone) = rest.strip_prefix(['+', '-']) else {
        return Some(rest.strip_prefix('Z').unwrap_or(rest));
    };
    let (_, rest) = number_in(zone, 2, 0..=23)?;
    match rest.strip_prefix(':') {
        Some(minutes) => number_in(minutes, 2, 0..=59).map(|(_, rest)| rest),
        None => Some(rest),
    }
}
