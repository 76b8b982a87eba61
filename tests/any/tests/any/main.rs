//! Merged modules: every getter against by-name access, and each kind of difference between editions.

mod bundled;
mod differences;
mod every_getter;
mod filled;
mod setters;

/// A whole file of this schema.
fn file_of(schema: &str, records: &str) -> String {
    format!(
        "ISO-10303-21;HEADER;FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');\
         FILE_SCHEMA(('{schema}'));ENDSEC;DATA;\n{records}\nENDSEC;END-ISO-10303-21;"
    )
}
