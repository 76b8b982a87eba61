//! Writes a tree in as few lines as read well.

use super::tree::{self, Group, Item, Kind, Piece};
use super::{ACCESSOR_WIDTH, WIDTH};

const INDENT: usize = 4;

/// A step that starts so says something new about a rule or a table, and has a line of its own.
const STEPS_OF_THEIR_OWN: [&str; 4] = [".or(", ".and(", ".xor(", ".with_"];

pub fn append(items: &[Item<'_>], text: &mut String) {
    let mut writer = Writer { line_start: text.len(), text, indentation: 0, is_closing_line: false };
    for item in items {
        writer.item(item, 0);
    }
    writer.text.push('\n');
}

/// The room that a piece has.
#[derive(Clone, Copy)]
struct Room {
    width: usize,
    /// The columns of commas and brackets that follow it on its last line.
    reserved: usize,
}

struct Writer<'t> {
    text: &'t mut String,
    /// Where the current line's code starts, after its indentation and any attribute.
    line_start: usize,
    indentation: usize,
    /// Whether the current line starts with a closing bracket.
    is_closing_line: bool,
}

impl Writer<'_> {
    fn line(&self) -> &str {
        &self.text[self.line_start..]
    }

    fn fits(&self, length: usize, room: Room) -> bool {
        self.indentation + self.line().len() + length + room.reserved <= room.width
    }

    fn new_line(&mut self, indentation: usize) {
        if !self.line().is_empty() {
            self.text.push('\n');
            self.text.extend(std::iter::repeat_n(' ', indentation));
        }
        self.line_start = self.text.len();
        self.indentation = indentation;
        self.is_closing_line = false;
    }

    fn item(&mut self, item: &Item<'_>, indentation: usize) {
        let start = item.start();
        if shares_line(self.line(), item) {
            self.text.push(' ');
            self.line_start = self.text.len();
        } else {
            self.new_line(indentation);
        }
        let is_function = start.starts_with("pub fn ") || start.starts_with("fn ");
        let width = if is_function { ACCESSOR_WIDTH } else { WIDTH };
        let room = Room { width, reserved: usize::from(item.has_comma) };
        self.piece(&item.pieces[0], room);

        // Steps stand below a closing bracket, as rustfmt has them.
        let mut step_indentation = indentation + INDENT;
        for piece in &item.pieces[1..] {
            if self.is_closing_line && self.indentation == indentation {
                step_indentation = indentation;
            }
            let is_body = piece.start.is_empty();
            if is_body && self.indentation > indentation {
                self.new_line(indentation);
            } else if !is_body && !self.takes(piece, room) {
                self.new_line(step_indentation);
            } else if !piece.is_step() {
                self.text.push(' ');
            }
            self.piece(piece, room);
        }
        if item.has_comma {
            self.text.push(',');
        }
    }

    /// Whether a further piece of an item goes on the current line.
    fn takes(&self, piece: &Piece<'_>, room: Room) -> bool {
        let receiver = self.line().rsplit([' ', '(']).next().expect("a split has a first part");
        let is_bare_name = receiver.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        if is_bare_name && piece.is_step() {
            return true;
        }
        // After a closing bracket, a step would seem to belong to what was closed.
        if self.is_closing_line {
            return false;
        }
        let Some(line) = piece.on_one_line() else { return false };
        let is_minor = !STEPS_OF_THEIR_OWN.iter().any(|start| line.starts_with(start));
        is_minor && self.fits(line.len(), room)
    }

    fn piece(&mut self, piece: &Piece<'_>, room: Room) {
        self.text.push_str(&piece.start);
        // Once a signature has several lines, so has the body.
        let mut is_broken = false;
        for group in &piece.groups {
            match group.on_one_line() {
                // A type is one word to its reader, however long.
                Some(line) if group.kind == Kind::Generics => self.text.push_str(&line),
                Some(line) if !is_broken && self.fits(line.len(), room) => self.text.push_str(&line),
                _ => {
                    self.group(group, room);
                    is_broken = true;
                }
            }
        }
    }

    /// A group on several lines.
    fn group(&mut self, group: &Group<'_>, room: Room) {
        let [opening, closing] = group.kind.brackets();
        self.text.push_str(opening);
        let indentation = self.indentation;
        let inner = indentation + INDENT;
        let packed =
            group.joined.as_ref().filter(|it| group.kind == Kind::Arguments && inner + it.len() < WIDTH);
        // An argument in braces or square brackets reads better opened up than packed.
        let last = self.last_to_open(group).filter(|it| packed.is_none() || it.kind != Kind::Arguments);
        if let Some(LastItem { others, piece, .. }) = last {
            self.text.push_str(&others);
            let reserved = room.reserved + closing.len() + group.after.len();
            self.piece(piece, Room { width: WIDTH, reserved });
        } else {
            match packed {
                Some(arguments) => self.packed(arguments, group, inner),
                None => self.one_to_a_line(group, inner),
            }
            self.new_line(indentation);
            self.is_closing_line = true;
        }
        self.text.extend([closing, group.after]);
    }

    /// The last argument of a call, or the only member of an array, if it can open on the current line.
    fn last_to_open<'g>(&self, group: &'g Group<'_>) -> Option<LastItem<'g>> {
        let (last, others) = group.items.split_last()?;
        let [piece] = &last.pieces[..] else { return None };
        let kind = piece.groups.first()?.kind;
        let can_open = match group.kind {
            Kind::Arguments => kind != Kind::Generics,
            Kind::Array => others.is_empty() && kind == Kind::Braces,
            _ => false,
        };
        if !can_open {
            return None;
        }
        let mut others = tree::joined(others)?;
        if !others.is_empty() {
            others.push_str(", ");
        }
        let room = Room { width: WIDTH, reserved: "(".len() };
        self.fits(others.len() + piece.start.len(), room).then_some(LastItem { others, piece, kind })
    }

    fn packed(&mut self, arguments: &str, group: &Group<'_>, indentation: usize) {
        self.new_line(indentation);
        self.text.push_str(arguments);
        if group.items.last().is_some_and(|last| last.has_comma) {
            self.text.push(',');
        }
    }

    fn one_to_a_line(&mut self, group: &Group<'_>, indentation: usize) {
        let mut items = &group.items[..];
        // Every function of a schema takes this first, and it says too little to stand alone.
        if let [first, others @ ..] = items
            && group.kind == Kind::Arguments
            && first.has_comma
            && first.on_one_line().is_some_and(|line| line == "cx")
        {
            self.text.push_str("cx,");
            items = others;
        }
        for item in items {
            self.item(item, indentation);
        }
    }
}

/// A group's last item, which opens beside the group's own bracket.
struct LastItem<'g> {
    /// The items before it, each with its comma.
    others: String,
    piece: &'g Piece<'g>,
    /// What it opens.
    kind: Kind,
}

/// Whether an item goes on the line of the attribute before it. These are on most items, and say
/// too little for a line of their own.
fn shares_line(line: &str, item: &Item<'_>) -> bool {
    let is_gate = line.starts_with("#[cfg(") && line.ends_with(']');
    let is_common_attribute = is_gate || line == "#[inline]" || line == "#[must_use]";
    let is_comment = item.start().starts_with("//");
    let is_long_attribute = item.start().starts_with('#') && !item.pieces[0].groups.is_empty();
    is_common_attribute && !is_comment && !is_long_attribute
}
