//! A diagram in Graphviz's DOT. Every text is in an HTML-like label, so one way of escaping serves all.

use rustc_hash::FxHashSet;

use super::{Arrow, Diagram, Frame, escaped};

const UNUSED_COLOUR: &str = "#808080";

fn html(text: &str) -> String {
    let text = escaped(text, |character| match character {
        '&' => "&amp;".to_owned(),
        '<' => "&lt;".to_owned(),
        '>' => "&gt;".to_owned(),
        '"' => "&quot;".to_owned(),
        // Graphviz replaces `\N` and its like even here.
        '\\' => r"\\".to_owned(),
        other => other.to_string(),
    });
    // An element without text is a syntax error.
    if text.is_empty() { " ".to_owned() } else { text }
}

fn node(index: usize, frame: &Frame) -> Vec<String> {
    let colour = frame.style.colour();
    let title = html(&frame.title);
    let mut lines = vec![
        format!(r#"  n{index} [label=<<table border="1" cellborder="0" cellspacing="0" cellpadding="2">"#),
        format!(r#"    <tr><td colspan="2" port="title" bgcolor="{colour}"><b>{title}</b></td></tr>"#),
    ];
    for (position, row) in frame.rows.iter().enumerate() {
        let colour = if row.is_used { "black" } else { UNUSED_COLOUR };
        let text = |text: &str| format!(r#"<font color="{colour}">{}</font>"#, html(text));
        let name = format!(r#"<td align="left">{}</td>"#, text(&row.name));
        let detail = format!(r#"<td align="right" port="r{position}">{}</td>"#, text(&row.detail));
        lines.push(format!("    <tr>{name}{detail}</tr>"));
    }
    lines.push("  </table>>];".to_owned());
    lines
}

fn edge(arrow: &Arrow) -> String {
    let Arrow { from, to, label, .. } = arrow;
    match arrow.row {
        Some(row) => format!("  n{from}:r{row}:e -> n{to}:title:w;"),
        None => format!("  n{from} -> n{to} [label=<{}>];", html(label)),
    }
}

impl Diagram {
    /// The source for Graphviz: `dot -Tsvg` renders it.
    pub fn to_dot(&self) -> String {
        let mut lines = vec![
            "digraph {".to_owned(),
            format!(
                r#"  graph [rankdir=LR, ranksep=1.8, fontname="Helvetica", labelloc=t, label=<{}>];"#,
                html(&self.title)
            ),
            r#"  node [shape=plain, fontname="Helvetica", fontsize=10];"#.to_owned(),
            r#"  edge [fontname="Helvetica", fontsize=9];"#.to_owned(),
        ];
        lines.extend(self.frames.iter().enumerate().flat_map(|(index, frame)| node(index, frame)));
        lines.extend(self.arrows.iter().map(edge));
        // Graphviz straightens arrows, which would set tall boxes out as a staircase. These align their tops.
        let mut sources = FxHashSet::default();
        for Arrow { from, to, .. } in
            self.arrows.iter().filter(|it| it.row.is_some() && sources.insert(it.from))
        {
            lines.push(format!("  n{from}:title:e -> n{to}:title:w [style=invis, weight=2];"));
        }
        lines.push("}\n".to_owned());
        lines.join("\n")
    }
}
