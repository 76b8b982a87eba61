//! Diagrams of templates and of instances.

mod dot;
mod instance;
mod mermaid;
mod template;

use std::fmt;

/// Boxes with arrows between them. It displays as plain text, with a line for each arrow.
#[derive(Clone, Debug, Default)]
pub struct Diagram {
    title: String,
    frames: Vec<Frame>,
    arrows: Vec<Arrow>,
}

/// A box.
#[derive(Clone, Debug)]
struct Frame {
    title: String,
    style: Style,
    rows: Vec<Row>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Style {
    /// The instance in the middle, or a template's entity.
    Start,
    Entity,
    /// A type, or a count of what is left out.
    Aside,
    /// What the schema lacks.
    Missing,
}

#[derive(Clone, Debug)]
struct Row {
    name: String,
    detail: String,
    /// Whether the diagram is about it. Others only complete a box as the pages draw it.
    is_used: bool,
}

#[derive(Clone, Debug)]
struct Arrow {
    from: usize,
    /// The row that it starts at, if it starts at one.
    row: Option<usize>,
    to: usize,
    label: String,
}

impl Style {
    const ALL: [Self; 4] = [Self::Start, Self::Entity, Self::Aside, Self::Missing];

    fn colour(self) -> &'static str {
        match self {
            Self::Start => "#ffe08a",
            Self::Entity => "#c9dcf0",
            Self::Aside => "#e6e6e6",
            Self::Missing => "#f5b5b5",
        }
    }
}

impl Diagram {
    fn add_frame(&mut self, title: String, style: Style, rows: Vec<Row>) -> usize {
        self.frames.push(Frame { title, style, rows });
        self.frames.len() - 1
    }
}

/// A user's text on one line of bounded length, with `escape` applied to each character.
fn escaped(text: &str, escape: impl Fn(char) -> String) -> String {
    const LONGEST: usize = 80;
    // XML, and so SVG, has no place for these two either.
    let is_unprintable = |it: char| it.is_control() || matches!(it, '\u{fffe}' | '\u{ffff}');
    let mut visible = String::new();
    for character in text.chars().take(LONGEST) {
        if is_unprintable(character) {
            visible.extend(character.escape_default());
        } else {
            visible.push(character);
        }
    }
    if text.chars().nth(LONGEST).is_some() {
        visible.push_str("...");
    }
    visible.chars().map(escape).collect()
}

impl fmt::Display for Diagram {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let plain = |text: &str| escaped(text, String::from);
        writeln!(f, "{}", plain(&self.title))?;
        for (index, frame) in self.frames.iter().enumerate() {
            writeln!(f, "({}) {}", index + 1, plain(&frame.title))?;
            for row in frame.rows.iter().filter(|row| row.is_used) {
                writeln!(f, "    {}", format!("{} {}", plain(&row.name), plain(&row.detail)).trim())?;
            }
            for arrow in self.arrows.iter().filter(|arrow| arrow.from == index) {
                let name = arrow.row.map_or(&arrow.label, |row| &frame.rows[row].name);
                writeln!(
                    f,
                    "    {} -> ({}) {}",
                    plain(name),
                    arrow.to + 1,
                    plain(&self.frames[arrow.to].title)
                )?;
            }
        }
        Ok(())
    }
}
