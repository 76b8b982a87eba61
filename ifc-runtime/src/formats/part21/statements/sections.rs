//! The statements that are not instances: the marks of sections, the header's records and comments.

use super::{Parser, Statement, after_word};
use crate::formats::part21::notes::{Fault, Note, Spelling};
use crate::formats::part21::scanner::{Damage, Scanned, Scanner, ascii};
use crate::formats::part21::{UNREADABLE, strings};
use crate::store::{Cell, Externals};

impl Parser<'_, '_> {
    /// Reads what does not start with `#`. It is `None` if it has no meaning.
    pub(super) fn other_statement(&mut self) -> Scanned<Option<Statement>> {
        let scanner = &mut self.scanner;
        let start = scanner.at;
        match scanner.rest() {
            rest @ [b'/', b'*', ..] => {
                scanner.skip_comment()?;
                let is_kept = rest.starts_with(UNREADABLE.as_bytes());
                return Ok(is_kept.then(|| Statement::Comment(text_since(scanner, start))));
            }
            [b'\\', b'N' | b'F', b'\\', ..] => scanner.at += 3,
            [b';', ..] => {
                scanner.note(start, Note::Spelling(Spelling::EmptyStatement));
                scanner.at += 1;
            }
            _ => {
                if !scanner.skip_invisible() {
                    return self.keyword_statement().map(Some);
                }
            }
        }
        Ok(None)
    }

    fn keyword_statement(&mut self) -> Scanned<Statement> {
        let scanner = &mut self.scanner;
        let start = scanner.at;
        let statement = if takes(scanner, "ISO-10303-21") {
            Statement::Start
        } else if takes(scanner, "HEADER") {
            Statement::Header
        } else if takes(scanner, "ENDSEC") {
            Statement::EndSection
        } else if takes(scanner, "END-ISO-10303-21") {
            // With these words the file is known to be whole.
            if scanner.look_ahead()?.iter().all(|&byte| is_padding(byte)) {
                scanner.furthest = scanner.text.len();
                scanner.note(scanner.at, Note::Fault(Fault::MissingSemicolon));
                return Ok(Statement::End);
            }
            Statement::End
        } else if takes(scanner, "DATA") {
            Statement::Data(parameters(scanner)?)
        } else if takes(scanner, "ANCHOR") {
            skip_section(scanner)?;
            Statement::OtherSection(text_since(scanner, start), Externals::default())
        } else if takes(scanner, "REFERENCE") {
            let externals = skip_section(scanner)?;
            Statement::OtherSection(text_since(scanner, start), externals)
        } else if scanner.schema.is_none() {
            Statement::Unnumbered(ascii(scanner.keyword()?).to_ascii_uppercase(), scanner.list(0)?)
        } else {
            return Err(scanner.damage("`#` and an instance number"));
        };
        self.end_statement()?;
        Ok(statement)
    }
}

/// Some writers pad a file with NUL, or end on the old DOS end-of-file mark.
pub(in crate::formats::part21) fn is_padding(byte: u8) -> bool {
    matches!(byte, 0 | 0x1A | b'\t'..=b'\r' | b' ')
}

fn text_since(scanner: &Scanner<'_>, start: usize) -> String {
    String::from_utf8_lossy(&scanner.text[start..scanner.at]).into_owned()
}

/// The list that may follow the word DATA.
fn parameters(scanner: &mut Scanner<'_>) -> Scanned<Option<Cell>> {
    if scanner.look_ahead()?.starts_with(b"(") { scanner.list(0).map(Some) } else { Ok(None) }
}

/// Passes a word, if it comes next.
fn takes(scanner: &mut Scanner<'_>, word: &str) -> bool {
    if after_word(scanner.rest(), word).is_none() {
        return false;
    }
    if !scanner.rest().starts_with(word.as_bytes()) {
        scanner.note(scanner.at, Note::Spelling(Spelling::LowerCase));
    }
    scanner.at += word.len();
    true
}

/// Passes the rest of a section, up to and including the word ENDSEC. Returns the names in it.
fn skip_section(scanner: &mut Scanner<'_>) -> Scanned<Externals> {
    let mut names = Externals::default();
    loop {
        let first = scanner.next_token()?;
        if takes(scanner, "ENDSEC") {
            return Ok(names);
        }
        let last = match first {
            b'\'' => strings::closing_quote(scanner.text, scanner.at + 1, scanner.quoting),
            b'<' => memchr::memchr(b'>', scanner.rest()).map(|offset| scanner.at + offset),
            b'#' | b'@' => {
                scanner.at += 1;
                let numbers = if first == b'#' { &mut names.instances } else { &mut names.values };
                numbers.extend(scanner.digits());
                continue;
            }
            _ => Some(scanner.at).filter(|&at| at < scanner.text.len()),
        };
        scanner.at = last.ok_or(Damage { at: scanner.text.len(), expected: "ENDSEC" })? + 1;
    }
}
