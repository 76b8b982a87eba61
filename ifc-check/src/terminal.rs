//! The standard streams. A reader that has gone away is no failure.

use std::io::{self, BufWriter, Write};

/// Writes a result to standard output.
pub fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), String> {
    let mut out = BufWriter::new(io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(format!("cannot write to standard output: {error}"))
        }
        _ => Ok(()),
    }
}

pub fn print_json(value: &serde_json::Value) -> Result<(), String> {
    print(|out| writeln!(out, "{value:#}"))
}

/// Writes a line to standard error. If that fails, there is nowhere left to say so.
pub fn tell(line: &str) {
    let _ = writeln!(io::stderr(), "{}", printable(line));
}

/// Text from a file, without the control characters that would act on a terminal.
pub fn printable(text: &str) -> String {
    text.chars()
        .map(|it| if it.is_control() { it.escape_default().to_string() } else { it.to_string() })
        .collect()
}

/// `1 finding`, `2 findings`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The first screenful of a list.
pub fn listed(mut members: impl Iterator<Item = String>) -> String {
    const SHOWN: usize = 20;
    let shown = members.by_ref().take(SHOWN).collect::<Vec<_>>().join(", ");
    match members.count() {
        0 => shown,
        more => format!("{shown}, and {more} more"),
    }
}
