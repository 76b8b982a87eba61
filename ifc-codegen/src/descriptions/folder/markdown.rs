//! Reduces the documentation's Markdown to prose. Links keep their text; figures and tables are dropped.

use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd};

use super::html;
use crate::descriptions::{Block, BlockKind, Prose, Run};

/// The comment that ends the first part of a definition.
const END_OF_SHORT_DEFINITION: &str = "end of short definition";

/// A heading, and the Markdown up to the next.
pub struct Section<'a> {
    /// The number of `#`, or 0 for what comes before any heading.
    pub level: usize,
    pub heading: String,
    pub body: &'a str,
}

/// Cuts a page at its headings down to the level `deepest`.
pub fn sections(text: &str, deepest: usize) -> Vec<Section<'_>> {
    let mut sections = vec![Section { level: 0, heading: String::new(), body: text }];
    let mut body_start = 0;
    for (event, range) in Parser::new(text).into_offset_iter() {
        let Event::Start(Tag::Heading { level, .. }) = event else { continue };
        if level as usize > deepest || !text[range.clone()].starts_with('#') {
            continue;
        }
        if let Some(last) = sections.last_mut() {
            last.body = &text[body_start..range.start];
        }
        body_start = range.end;
        let heading = Document::parse(text[range].trim().trim_matches('#')).whole().to_string();
        sections.push(Section { level: level as usize, heading, body: &text[body_start..] });
    }
    sections
}

/// A text's blocks, and where its opening ends.
#[derive(Default)]
pub struct Document {
    blocks: Vec<Block>,
    /// How many blocks come before the comment that ends the short definition.
    short_length: Option<usize>,
    /// How many come before the first heading, figure or table that follows some text.
    first_topic_length: Option<usize>,
}

impl Document {
    pub fn parse(text: &str) -> Self {
        let mut reducer = Reducer::default();
        reducer.read(text);
        reducer.document
    }

    pub fn whole(&self) -> Prose {
        prose_of(&self.blocks)
    }

    /// The short definition if one is marked, or else the first topic.
    pub fn opening(&self) -> Prose {
        let length = self.short_length.or(self.first_topic_length).unwrap_or(self.blocks.len());
        prose_of(&self.blocks[..length])
    }

    pub fn list_entries(&self) -> impl Iterator<Item = String> {
        self.blocks.iter().filter(|block| block.kind == BlockKind::Bullet).map(Block::to_string)
    }
}

fn prose_of(blocks: &[Block]) -> Prose {
    let mut prose = Prose::default();
    blocks.iter().for_each(|block| prose.push(block.clone()));
    prose
}

/// Turns the parser's events into blocks.
#[derive(Default)]
struct Reducer {
    document: Document,
    /// The block in the making.
    runs: Vec<Run>,
    /// The block of HTML in the making.
    html: Option<String>,
    /// Whether the text is what a block of HTML was turned into.
    is_converted: bool,
    // How many of each are open.
    entries: usize,
    quotes: usize,
    emphases: usize,
    figures_and_tables: usize,
    skipped_html: usize,
}

impl Reducer {
    fn read(&mut self, text: &str) {
        for event in Parser::new_ext(text, Options::ENABLE_TABLES) {
            match event {
                Event::Start(tag) => self.start(&tag),
                Event::End(tag) => self.end(tag),
                Event::Text(text) | Event::Html(text) if self.html.is_some() => {
                    self.html.get_or_insert_default().push_str(&text);
                }
                Event::Text(text) if self.emphases > 0 && is_name(&text) => self.add(Run::code(&text)),
                Event::Text(text) => self.add(Run::plain(&text)),
                Event::Code(text) => self.add(Run::code(&text)),
                Event::SoftBreak | Event::HardBreak => self.add(Run::plain(" ")),
                Event::InlineHtml(tag) if tag.contains(END_OF_SHORT_DEFINITION) => {
                    self.end_short_definition()
                }
                Event::InlineHtml(tag) => match html::replacement(&tag) {
                    Some(markdown) if markdown.contains('\n') => self.end_block(),
                    Some(text) => self.add(Run::plain(text)),
                    None => self.add(Run::plain(&tag)),
                },
                Event::Rule => self.end_topic(),
                _ => {}
            }
        }
        self.end_block();
    }

    fn start(&mut self, tag: &Tag<'_>) {
        match tag {
            Tag::Emphasis | Tag::Strong => self.emphases += 1,
            Tag::Link { .. } => {}
            Tag::Heading { .. } => self.end_topic(),
            Tag::Image { .. } | Tag::Table(_) => {
                // A picture within a sentence is a symbol or a formula, and starts no topic.
                if self.runs.is_empty() {
                    self.end_topic();
                }
                self.figures_and_tables += 1;
            }
            // What is indented like code is, in the official files, HTML that kept its indentation.
            Tag::HtmlBlock | Tag::CodeBlock(CodeBlockKind::Indented) if !self.is_converted => {
                self.end_block();
                self.html = Some(String::new());
            }
            Tag::Item => {
                self.end_block();
                self.entries += 1;
            }
            Tag::BlockQuote(_) => {
                self.end_block();
                self.quotes += 1;
            }
            _ => self.end_block(),
        }
    }

    fn end(&mut self, tag: TagEnd) {
        match tag {
            TagEnd::Emphasis | TagEnd::Strong => self.emphases -= 1,
            TagEnd::Link => {}
            TagEnd::Image | TagEnd::Table => self.figures_and_tables -= 1,
            TagEnd::Item => {
                self.end_block();
                self.entries -= 1;
            }
            TagEnd::BlockQuote(_) => {
                self.end_block();
                self.quotes -= 1;
            }
            TagEnd::HtmlBlock | TagEnd::CodeBlock if self.html.is_some() => self.end_html(),
            _ => self.end_block(),
        }
    }

    fn end_html(&mut self) {
        let html = self.html.take().unwrap_or_default();
        if html.contains(END_OF_SHORT_DEFINITION) {
            self.end_short_definition();
        }
        let mut skipped = std::mem::take(&mut self.skipped_html);
        let markdown = html::to_markdown(&html, &mut skipped);
        self.is_converted = true;
        self.read(&markdown);
        self.is_converted = false;
        self.skipped_html = skipped;
    }

    fn add(&mut self, run: Run) {
        if self.figures_and_tables == 0 && self.skipped_html == 0 {
            self.runs.push(run);
        }
    }

    fn end_block(&mut self) {
        let kind = if self.entries > 0 {
            BlockKind::Bullet
        } else if self.quotes > 0 {
            BlockKind::Note
        } else {
            BlockKind::Paragraph
        };
        let mut runs = Block::new(kind, std::mem::take(&mut self.runs)).runs;
        for run in runs.iter_mut().filter(|run| !run.is_code) {
            run.text = without_attribute_lists(&run.text);
        }
        let block = Block::new(kind, runs);
        let text = block.to_string();
        // IFC2X3 and IFC4 set such headings in bold or underlined.
        if text.trim_end_matches([':', ' ']).to_ascii_lowercase().ends_with("use definition") {
            self.end_topic();
        }
        if !text.is_empty() {
            self.document.blocks.push(block);
        }
    }

    fn end_topic(&mut self) {
        if let Some(length) = self.length_so_far() {
            self.document.first_topic_length.get_or_insert(length);
        }
    }

    fn end_short_definition(&mut self) {
        if let Some(length) = self.length_so_far() {
            self.document.short_length.get_or_insert(length);
        }
    }

    /// The number of blocks, unless there is none yet.
    fn length_so_far(&mut self) -> Option<usize> {
        if !self.runs.is_empty() {
            self.end_block();
        }
        Some(self.document.blocks.len()).filter(|&length| length > 0)
    }
}

/// Whether an emphasised text is a name such as `IfcValve`, and not a stressed word.
fn is_name(text: &str) -> bool {
    text.chars().all(|c| c.is_ascii_alphanumeric() || c == '_' || c == '.')
        && text.contains(|c: char| c.is_ascii_lowercase())
        && text.chars().skip(1).any(|c| c.is_ascii_uppercase())
}

/// Drops what Python-Markdown reads as styling: `{ .note}`, `{ target="top"}`.
fn without_attribute_lists(text: &str) -> String {
    let mut pieces = text.split('{');
    let mut kept = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        match piece.split_once('}') {
            Some((list, rest)) if list.trim_start().starts_with('.') || list.contains("=\"") => kept += rest,
            _ => kept.extend(["{", piece]),
        }
    }
    kept
}
