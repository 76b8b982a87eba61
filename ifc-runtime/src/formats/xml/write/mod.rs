//! A whole model, to XML.
//!
//! Each instance is an element of its own, in the model's order, and refers to the others by `id`.
//! So nothing nests deeply, and batches can be formatted on all cores. The model is formatted
//! twice: first for nothing but the [`report`], so that a refusal comes before the first byte.

mod escape;
mod frame;
mod instance;
mod inverse;
mod plan;
mod report;
mod text;
mod value;

use std::io::{self, Write};
use std::ops::Range;

use self::plan::Plans;
use self::report::Report;
use crate::base::parallel;
use crate::base::progress::{Listener, Meter, Stage};
use crate::{Finding, Result, Store};

/// The records that one thread formats at a time.
const BATCH_RECORDS: usize = 1 << 12;

/// A model that is known to fit XML.
pub(in crate::formats) struct Writer<'m> {
    /// Where the file will depart from the XSD, with one warning for each kind.
    pub warnings: Vec<Finding>,
    store: &'m Store,
    plans: Plans,
    batches: Vec<Range<usize>>,
    opening: String,
    closing: String,
}

/// Formats instances.
struct Formatter<'a> {
    plans: &'a Plans,
    out: &'a mut String,
    report: Report,
    /// How many elements are open, for the indent.
    depth: usize,
    /// How many values are open.
    value_depth: usize,
}

impl<'m> Writer<'m> {
    /// Fails if XML cannot carry all of the model.
    pub fn new(store: &'m Store) -> Result<Self> {
        let mut writer = Self {
            warnings: Vec::new(),
            store,
            plans: Plans::new(store.schema()),
            batches: parallel::shares(store.record_count(), BATCH_RECORDS),
            opening: String::new(),
            closing: String::new(),
        };
        let format = |records, text: &mut String| writer.format(records, text);
        let of_batches = parallel::map_with_scratch(writer.batches.clone(), format);
        let mut report = Report::default();
        report.has_integers_for_reals = of_batches.iter().any(|it| it.has_integers_for_reals);
        writer.opening = frame::opening(store, &mut report);
        writer.closing = frame::closing(store, &mut report);
        of_batches.into_iter().for_each(|of_batch| report.append(of_batch));
        writer.warnings = report.into_warnings()?;
        Ok(writer)
    }

    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        out.write_all(self.opening.as_bytes())?;
        let mut text = String::new();
        for records in &self.batches {
            self.format(records.clone(), &mut text);
            out.write_all(text.as_bytes())?;
        }
        out.write_all(self.closing.as_bytes())
    }

    /// As [`write`](Self::write), with some threads formatting while another writes.
    pub fn write_on_all_cores(&self, out: &mut (dyn Write + Send), listener: Listener<'_>) -> io::Result<()> {
        let meter = Meter::start(listener, Stage::Writing, self.store.record_count());
        out.write_all(self.opening.as_bytes())?;
        let mut result = Ok(());
        let format = |batch: usize, text: &mut String| drop(self.format(self.batches[batch].clone(), text));
        parallel::pipeline(self.batches.len(), format, |batch, text| {
            result = out.write_all(text.as_bytes());
            meter.advance(self.batches[batch].len());
            result.is_ok()
        });
        result?;
        out.write_all(self.closing.as_bytes())
    }

    fn format(&self, records: Range<usize>, out: &mut String) -> Report {
        out.clear();
        let depth = frame::depth_of_instances(self.plans.xml);
        let mut formatter =
            Formatter { plans: &self.plans, out, report: Report::default(), depth, value_depth: 0 };
        self.store.instances_in(records).for_each(|instance| formatter.instance(instance));
        formatter.report
    }
}

impl Formatter<'_> {
    /// Starts a line with the start of a tag.
    fn start_tag(&mut self, name: &str) {
        escape::new_line(self.depth, self.out);
        self.out.extend(["<", name]);
    }

    /// Ends the start tag, and has `content` write the lines inside the element.
    fn with_content<T>(&mut self, name: &str, content: impl FnOnce(&mut Self) -> T) -> T {
        self.out.push('>');
        let start = self.out.len();
        self.depth += 1;
        let result = content(self);
        self.depth -= 1;
        if self.out.len() == start {
            self.out.pop();
            self.out.push_str("/>");
        } else {
            escape::new_line(self.depth, self.out);
            self.out.extend(["</", name, ">"]);
        }
        result
    }

    /// An instance's `id`.
    fn id(&mut self, number: u64) {
        self.out.push(super::names::ID_PREFIX);
        self.out.push_str(itoa::Buffer::new().format(number));
    }
}
