//! Reads a page, in whichever layout it has, into facts.

/// A regular expression, compiled once.
macro_rules! regex {
    ($pattern:expr) => {{
        static REGEX: std::sync::LazyLock<regex_lite::Regex> =
            std::sync::LazyLock::new(|| regex_lite::Regex::new($pattern).expect("a valid pattern"));
        &*REGEX
    }};
}

mod diagram;
mod express;
mod html;
mod markdown;
mod run_together;
mod table;
pub(crate) mod xsd;

use std::collections::BTreeSet;

use crate::fact::Fact;

/// The largest page that is read, in bytes. The largest published one has under 1 MB.
pub const MAX_BYTES: usize = 8 << 20;

/// What a page states.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Page {
    /// Its facts. One that it states twice counts once.
    pub facts: BTreeSet<Fact>,
    /// How many rows its attribute tables have.
    pub rows: usize,
}

/// Why a page could not be read.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}{message}", line.map(|line| format!("line {line}: ")).unwrap_or_default())]
pub struct Error {
    /// The line, from 1. In HTML the message names the place instead.
    pub line: Option<usize>,
    /// What is wrong.
    pub message: String,
}

impl Error {
    fn new(message: impl Into<String>) -> Self {
        Self { line: None, message: message.into() }
    }

    pub(crate) fn at(line: usize, message: impl Into<String>) -> Self {
        Self { line: Some(line), message: message.into() }
    }
}

/// Reads HTML, or a page saved as text. A page that yields no facts is an error.
pub fn read(bytes: &[u8]) -> Result<Page, Error> {
    if bytes.len() > MAX_BYTES {
        return Err(Error::new(format!("it has over {} MB, which is too much for a page", MAX_BYTES >> 20)));
    }
    // Facts are ASCII, so a wrong guess at a page without a byte-order mark spoils only its prose.
    let text = encoding_rs::UTF_8.decode(bytes).0.replace("\r\n", "\n").replace('\r', "\n");
    let text = text.replace(['\u{a0}', '\u{fffd}'], " ");
    let mut page = Page::default();
    if text.trim_start().starts_with('<') && regex!(r"(?i)<(html|body|h1|table|pre|svg)\b").is_match(&text) {
        html::read(&text, &mut page)?;
    } else {
        read_text(&text, &mut page)?;
    }
    if page.facts.is_empty() {
        return Err(Error::new(
            "it yields no facts: there is no attribute table, EXPRESS block or concept diagram",
        ));
    }
    Ok(page)
}

fn read_text(text: &str, page: &mut Page) -> Result<(), Error> {
    let lines: Vec<_> = text.lines().map(str::trim).collect();
    let declared = express::find_block(&lines, page)?;
    // A title may follow a banner. The EXPRESS block is the surer witness, but a page cut short lacks it.
    let title = || lines.iter().find_map(|line| title_name(line)).map(str::to_owned);
    if let Some(entity) = declared.or_else(title) {
        run_together::read(&lines, &entity, page)?;
        markdown::read(&lines, &entity, page)?;
    }
    xsd::read(&lines, page)?;
    diagram::read(text, page)
}

/// The name in `6.2.3.26 IfcName`, whose number may be missing and which a translation may follow.
fn title_name(line: &str) -> Option<&str> {
    Some(regex!(r"^[#\s]*(?:[\d.]+\s+)?(Ifc\w+)\s*(?:[(（].*)?$").captures(line)?.get(1)?.as_str())
}
