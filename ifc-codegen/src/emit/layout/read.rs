//! Reads prettyplease's lines into a tree.
//!
//! A group opens at the end of a line and closes at the start of one, so no string is ever looked into.

use std::iter::Peekable;
use std::str::Lines;

use super::macro_arguments;
use super::tree::{Group, Item, Kind, Piece, is_annotation};

const BLOCK_KEYWORDS: [&str; 11] =
    ["if ", "for ", "while ", "match ", "impl", "mod ", "pub mod ", "enum ", "pub enum ", "pub trait ", "'"];

pub fn items(formatted: &str) -> Vec<Item<'_>> {
    let mut reader = Reader { lines: formatted.lines().peekable() };
    let items = reader.items();
    assert!(reader.lines.next().is_none(), "a line closes only what an earlier one opened");
    items
}

fn indentation(line: &str) -> usize {
    line.len() - line.trim_ascii_start().len()
}

fn closes(line: &str) -> bool {
    line.trim_ascii_start().starts_with([')', ']', '}', '>'])
}

/// The text before the bracket that a line ends in, and the kind of group that this opens.
fn opening<'a>(line: &'a str, item_start: &str) -> Option<(&'a str, Kind)> {
    if is_annotation(line) {
        return None;
    }
    let before = line.strip_suffix(['(', '[', '<', '{'])?;
    let follows_name = before.ends_with(|last: char| last.is_alphanumeric() || "_!>".contains(last));
    let is_block = BLOCK_KEYWORDS.iter().any(|keyword| item_start.starts_with(keyword));
    let kind = match &line[before.len()..] {
        "(" if follows_name => Kind::Arguments,
        "(" => Kind::Parentheses,
        "[" => Kind::Array,
        "<" => Kind::Generics,
        _ if before.ends_with("| ") => Kind::Closure,
        _ if is_block || before.ends_with("! ") => Kind::Block,
        _ => Kind::Braces,
    };
    Some((before, kind))
}

struct Reader<'a> {
    lines: Peekable<Lines<'a>>,
}

impl<'a> Reader<'a> {
    /// The items up to a closing line.
    fn items(&mut self) -> Vec<Item<'a>> {
        let mut items = Vec::new();
        while let Some(line) = self.lines.next_if(|line| !closes(line)) {
            items.push(self.item(line));
        }
        items
    }

    fn item(&mut self, first: &'a str) -> Item<'a> {
        let start = first.trim_ascii_start();
        let mut item = Item { pieces: Vec::new(), has_comma: false };
        if is_annotation(start) {
            item.pieces.push(Piece { start: start.into(), groups: Vec::new() });
            return item;
        }
        let mut next = Some(first);
        while let Some(line) = next {
            let (piece, ending) = self.piece(line.trim_ascii_start(), start);
            item.pieces.push(piece);
            item.has_comma = ending == Ending::Comma;
            if ending != Ending::Open {
                break;
            }
            next = self.lines.next_if(|line| continues(first, line));
        }
        item
    }

    fn piece(&mut self, line: &'a str, item_start: &str) -> (Piece<'a>, Ending) {
        let Some((start, mut kind)) = opening(line, item_start) else {
            let (start, ending) = Ending::split(line);
            return (Piece { start: start.into(), groups: Vec::new() }, ending);
        };
        let mut piece = Piece { start: start.into(), groups: Vec::new() };
        let mut before = start;
        loop {
            let is_macro = kind == Kind::Arguments && before.ends_with('!');
            let items = if is_macro { self.macro_arguments() } else { self.items() };
            let closing = self.lines.next().expect("every bracket is closed");
            let rest = &closing.trim_ascii_start()[1..];
            let Some((between, next_kind)) = opening(rest, item_start) else {
                let (after, ending) = Ending::split(rest);
                piece.groups.push(Group::new(kind, items, after));
                return (piece, ending);
            };
            piece.groups.push(Group::new(kind, items, between));
            before = between;
            kind = next_kind;
        }
    }

    /// Arguments with braces or comments keep the lines that they have.
    fn macro_arguments(&mut self) -> Vec<Item<'a>> {
        let mut ahead = self.lines.clone();
        let mut text = String::new();
        while let Some(line) = ahead.next_if(|line| !closes(line)) {
            if line.contains('{') || is_annotation(line.trim_ascii_start()) {
                return self.items();
            }
            text.extend([line.trim_ascii_start(), " "]);
        }
        self.lines = ahead;
        macro_arguments::items(&text)
    }
}

/// Whether a line belongs to the item that starts at `first`.
fn continues(first: &str, line: &str) -> bool {
    let text = line.trim_ascii_start();
    let is_step = text.starts_with('.') && !text.starts_with("..");
    let is_deeper = indentation(line) > indentation(first) && !closes(line) && !is_annotation(text);
    let is_body = text == "{" && !first.ends_with('}');
    is_step || is_deeper || is_body
}

/// How a piece ends.
#[derive(Clone, Copy, PartialEq)]
enum Ending {
    Comma,
    Semicolon,
    /// Another piece may follow.
    Open,
}

impl Ending {
    /// The text without a last comma, and its ending.
    fn split(text: &str) -> (&str, Self) {
        match text.strip_suffix(',') {
            Some(text) => (text, Self::Comma),
            None if text.ends_with(';') => (text, Self::Semicolon),
            None => (text, Self::Open),
        }
    }
}
