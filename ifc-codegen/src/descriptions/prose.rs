//! Text with paragraphs, lists and code, and with no other markup that a reader could act on.

use std::fmt;

/// A description.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Prose {
    blocks: Vec<Block>,
}

/// A paragraph or the like. It is on one line, with single blanks and nothing invisible.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Block {
    /// How it is set off.
    pub kind: BlockKind,
    /// Its text. Plain runs and runs of code alternate.
    pub runs: Vec<Run>,
}

/// The kinds of [`Block`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BlockKind {
    /// A paragraph.
    Paragraph,
    /// An entry of a list, at any depth.
    Bullet,
    /// A quoted note.
    Note,
}

/// A stretch of text in one style.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Run {
    /// Never empty.
    pub text: String,
    /// Whether it is a name, a web address or other code. Code has no backtick.
    pub is_code: bool,
}

/// The text with one blank for each stretch of white space, and without what is invisible or turns the
/// direction of writing, which compilers refuse in a comment.
pub(super) fn clean(text: &str) -> String {
    let mut cleaned = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '\u{AD}' | '\u{200B}' | '\u{2060}' | '\u{FEFF}' => {}
            '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}' => {}
            _ if !character.is_whitespace() && !character.is_control() => cleaned.push(character),
            _ if cleaned.ends_with(' ') => {}
            _ => cleaned.push(' '),
        }
    }
    cleaned
}

impl Prose {
    /// Reads plain text. An empty line ends a paragraph, `- ` or `* ` starts an entry of a list, and single
    /// backticks enclose code. Lines without a letter or a digit are decoration.
    pub fn from_plain(text: &str) -> Self {
        let mut paragraphs: Vec<(BlockKind, String)> = Vec::new();
        let mut is_open = false;
        for line in text.lines().map(str::trim) {
            if !line.contains(char::is_alphanumeric) {
                is_open = false;
                continue;
            }
            let entry = line.strip_prefix("- ").or_else(|| line.strip_prefix("* "));
            match (entry, paragraphs.last_mut()) {
                (Some(entry), _) => paragraphs.push((BlockKind::Bullet, entry.to_owned())),
                (None, Some((_, paragraph))) if is_open => paragraph.extend([" ", line]),
                (None, _) => paragraphs.push((BlockKind::Paragraph, line.to_owned())),
            }
            is_open = true;
        }
        let mut prose = Self::default();
        for (kind, paragraph) in paragraphs {
            prose.push(Block::new(kind, split_at_backticks(&paragraph)));
        }
        prose
    }

    /// Its paragraphs, entries and notes. None is empty.
    pub fn blocks(&self) -> &[Block] {
        &self.blocks
    }

    /// Whether it says nothing.
    pub fn is_empty(&self) -> bool {
        self.blocks.is_empty()
    }

    pub(super) fn push(&mut self, block: Block) {
        if !block.runs.is_empty() {
            self.blocks.push(block);
        }
    }

    pub(super) fn append(&mut self, other: Self) {
        if *self != other {
            self.blocks.extend(other.blocks);
        }
    }
}

fn split_at_backticks(paragraph: &str) -> Vec<Run> {
    let is_paired = !paragraph.contains("``") && paragraph.matches('`').count().is_multiple_of(2);
    if !is_paired {
        return vec![Run::plain(paragraph)];
    }
    let pieces = paragraph.split('`').enumerate();
    pieces.map(|(position, text)| Run { text: text.to_owned(), is_code: position % 2 == 1 }).collect()
}

impl Run {
    pub(super) fn plain(text: &str) -> Self {
        Self { text: text.to_owned(), is_code: false }
    }

    pub(super) fn code(text: &str) -> Self {
        Self { text: text.to_owned(), is_code: true }
    }
}

impl Block {
    /// A block of any runs, which it brings into the form that the fields promise.
    pub fn new(kind: BlockKind, runs: Vec<Run>) -> Self {
        // Joined first, since an address or a stretch of blanks may lie across two runs.
        let mut joined = Self { kind, runs: Vec::new() };
        for Run { text, is_code } in runs {
            let text = clean(&text);
            let is_code = is_code && !text.contains('`') && !text.trim().is_empty();
            joined.add(Run { text, is_code });
        }
        let mut block = Self { kind, runs: Vec::new() };
        let count = joined.runs.len();
        for (position, run) in joined.runs.iter().enumerate() {
            let cleaned = clean(&run.text);
            let text = if position == 0 { cleaned.trim_start() } else { &cleaned };
            let text = if position + 1 == count { text.trim_end() } else { text };
            if run.is_code { block.add(Run::code(text)) } else { block.add_with_addresses(text) }
        }
        block
    }

    /// Rustdoc warns of a web address in plain text, and a link could lead nowhere. So it becomes code.
    fn add_with_addresses(&mut self, mut text: &str) {
        while let Some(separator) = text.find("://") {
            let start = text[..separator].trim_end_matches(|c: char| c.is_ascii_alphabetic()).len();
            let rest = &text[start..];
            let length = rest.find([' ', '`', '<', '>', '"']).unwrap_or(rest.len());
            let address = rest[..length].trim_end_matches(['.', ',', ';', ')', ']']);
            self.add(Run::plain(&text[..start]));
            self.add(Run::code(address));
            text = &rest[address.len()..];
        }
        self.add(Run::plain(text));
    }

    fn add(&mut self, run: Run) {
        match self.runs.last_mut() {
            _ if run.text.is_empty() => {}
            Some(last) if last.is_code == run.is_code => last.text.push_str(&run.text),
            _ => self.runs.push(run),
        }
    }
}

/// As plain text.
impl fmt::Display for Block {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.runs.iter().try_for_each(|run| out.write_str(&run.text))
    }
}

/// As plain text, with a line for each block.
impl fmt::Display for Prose {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (position, block) in self.blocks.iter().enumerate() {
            let separator = if position == 0 { "" } else { "\n" };
            let marker = if block.kind == BlockKind::Bullet { "- " } else { "" };
            write!(out, "{separator}{marker}{block}")?;
        }
        Ok(())
    }
}
