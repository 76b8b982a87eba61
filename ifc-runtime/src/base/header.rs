//! The HEADER section of a file.

use std::time::{SystemTime, UNIX_EPOCH};

use super::random::IS_WITHOUT_SYSTEM;
use crate::reflect::Schema;

/// A file's description, name and schemas. Saving writes it as it stands, time stamp included.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Header {
    /// What the file holds. IFC names its view definition here.
    pub description: Vec<String>,
    /// The edition and conformance class of ISO 10303-21, usually `2;1`.
    pub implementation_level: String,
    /// The file's own idea of its name.
    pub name: String,
    /// When it was made, in ISO 8601.
    pub time_stamp: String,
    /// Who made it.
    pub author: Vec<String>,
    /// Where they work.
    pub organization: Vec<String>,
    /// The library that wrote it.
    pub preprocessor_version: String,
    /// The application that its data came from.
    pub originating_system: String,
    /// Who approved sending it.
    pub authorization: String,
    /// The entries of FILE_SCHEMA.
    pub schemas: Vec<String>,
    /// Any other header records, as text to write back.
    pub(crate) other_records: Vec<String>,
}

impl Header {
    /// The header of a model made now.
    pub(crate) fn new(schema: &Schema) -> Self {
        // Asking for the time would panic there.
        let now = if IS_WITHOUT_SYSTEM { UNIX_EPOCH } else { SystemTime::now() };
        Self {
            description: vec![String::new()],
            implementation_level: "2;1".to_owned(),
            time_stamp: time_stamp(now.duration_since(UNIX_EPOCH).unwrap_or_default().as_secs()),
            author: vec![String::new()],
            organization: vec![String::new()],
            preprocessor_version: concat!("ifc-runtime ", env!("CARGO_PKG_VERSION")).to_owned(),
            schemas: vec![schema.name().to_ascii_uppercase()],
            ..Self::default()
        }
    }

    /// The first of `schemas` that FILE_SCHEMA names, by its name or an alias.
    pub fn schema_among(&self, schemas: &[&'static Schema]) -> Option<&'static Schema> {
        self.schemas.iter().find_map(|name| schemas.iter().copied().find(|schema| schema.is_named(name)))
    }
}

pub(crate) fn days_in_month(year: u64, month: u64) -> u64 {
    let is_leap = year.is_multiple_of(4) && (!year.is_multiple_of(100) || year.is_multiple_of(400));
    match month {
        2 => 28 + u64::from(is_leap),
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    }
}

fn time_stamp(unix_seconds: u64) -> String {
    const MINUTE: u64 = 60;
    const HOUR: u64 = 60 * MINUTE;
    const DAY: u64 = 24 * HOUR;
    let mut year = 1970;
    let mut month = 1;
    let mut day = 1 + unix_seconds / DAY;
    while day > days_in_month(year, month) {
        day -= days_in_month(year, month);
        year += month / 12;
        month = month % 12 + 1;
    }
    let hour = unix_seconds % DAY / HOUR;
    let minute = unix_seconds % HOUR / MINUTE;
    let second = unix_seconds % MINUTE;
    format!("{year}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}Z")
}

#[cfg(test)]
mod tests {
    #[test]
    fn time_stamps_follow_the_calendar() {
        assert_eq!(super::time_stamp(0), "1970-01-01T00:00:00Z");
        assert_eq!(super::time_stamp(951_868_799), "2000-02-29T23:59:59Z");
        assert_eq!(super::time_stamp(4_107_542_400), "2100-03-01T00:00:00Z");
    }
}
