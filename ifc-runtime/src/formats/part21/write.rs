//! A whole model, to text.

use std::io::{self, Write};
use std::ops::Range;

use super::spell::write_record;
use super::{Layout, header};
use crate::Store;
use crate::base::parallel;
use crate::base::progress::{Listener, Meter, Stage};

/// The records that one thread formats at a time.
const BATCH_RECORDS: usize = 1 << 13;

struct Writer<'m> {
    store: &'m Store,
    layout: &'m Layout,
    batches: Vec<Range<usize>>,
}

pub(in crate::formats) fn write(store: &Store, out: &mut dyn Write) -> io::Result<()> {
    let writer = Writer::new(store);
    let mut text = String::new();
    for batch in 0..writer.batches.len() {
        writer.format(batch, &mut text);
        out.write_all(text.as_bytes())?;
    }
    Ok(())
}

/// As [`write`], with some threads formatting while another writes.
pub(in crate::formats) fn write_on_all_cores(
    store: &Store,
    out: &mut (dyn Write + Send),
    listener: Listener<'_>,
) -> io::Result<()> {
    let writer = Writer::new(store);
    let meter = Meter::start(listener, Stage::Writing, store.record_count());
    let mut result = Ok(());
    let format = |batch, text: &mut String| writer.format(batch, text);
    parallel::pipeline(writer.batches.len(), format, |batch, text| {
        result = out.write_all(text.as_bytes());
        meter.advance(writer.batches[batch].len());
        result.is_ok()
    });
    result
}

impl<'m> Writer<'m> {
    fn new(store: &'m Store) -> Self {
        static PLAIN: Layout =
            Layout { comments: Vec::new(), other_sections: Vec::new(), data_sections: Vec::new() };
        let mut batches = parallel::shares(store.record_count(), BATCH_RECORDS);
        if batches.is_empty() {
            batches.push(0..0);
        }
        Self { store, layout: store.origin().kept().unwrap_or(&PLAIN), batches }
    }

    /// The text of a batch. The first has what comes before the records, and the last what follows.
    fn format(&self, batch: usize, out: &mut String) {
        let records = &self.batches[batch];
        let is_last = batch + 1 == self.batches.len();
        out.clear();
        if batch == 0 {
            self.write_opening(out);
        }
        let later_sections = self.layout.data_sections.get(1..).unwrap_or_default();
        let passed = later_sections.partition_point(|section| section.first_record < records.start);
        let mut written = records.start;
        for section in
            later_sections[passed..].iter().take_while(|it| is_last || it.first_record < records.end)
        {
            self.write_records(written..section.first_record, out);
            written = section.first_record;
            out.extend(["ENDSEC;\nDATA", &section.parameters, ";\n"]);
        }
        self.write_records(written..records.end, out);
        if is_last {
            self.layout.comments.iter().for_each(|comment| out.extend([comment, "\n"]));
            out.push_str("ENDSEC;\nEND-ISO-10303-21;\n");
        }
    }

    fn write_opening(&self, out: &mut String) {
        out.push_str("ISO-10303-21;\n");
        header::write_header(self.store.header(), self.store.schema().name(), out);
        self.layout.other_sections.iter().for_each(|section| out.extend([section, ";\n"]));
        let parameters = self.layout.data_sections.first().map_or("", |section| &section.parameters);
        out.extend(["DATA", parameters, ";\n"]);
    }

    fn write_records(&self, records: Range<usize>, out: &mut String) {
        for instance in self.store.instances_in(records) {
            write_record(instance, out);
            out.push('\n');
        }
    }
}
