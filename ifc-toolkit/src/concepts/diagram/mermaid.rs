//! A diagram as a Mermaid flowchart.

use super::{Diagram, Style, escaped};

/// What Mermaid acts on even as entities, each in two halves: a formula's `$$`, which GlobalIds have, an icon's
/// `:fa-`, `\n`, and the statement `direction`. A zero-width space parts the halves.
const TRIGGERS: [[&str; 2]; 4] = [["#36;", "#36;"], ["#58;", "fa-"], ["#92;", "n"], ["direction", " "]];
const ZERO_WIDTH_SPACE: &str = "#8203;";

/// Mermaid reads HTML, Markdown and directives inside a label, so all but plain characters become its numeric
/// entities.
fn label(text: &str) -> String {
    let mut text = escaped(text, |character| {
        let is_plain = character.is_alphanumeric() || " .,'?=-".contains(character);
        if is_plain { character.to_string() } else { format!("#{};", u32::from(character)) }
    });
    for halves in TRIGGERS {
        let whole = halves.concat();
        while text.contains(&whole) {
            text = text.replace(&whole, &halves.join(ZERO_WIDTH_SPACE));
        }
    }
    text
}

impl Diagram {
    /// The source of a Mermaid flowchart. Its boxes leave out the attributes that a template does not use.
    pub fn to_mermaid(&self) -> String {
        let mut lines = vec!["flowchart LR".to_owned()];
        for (index, frame) in self.frames.iter().enumerate() {
            let mut text = format!("<b>{}</b>", label(&frame.title));
            for row in frame.rows.iter().filter(|row| row.is_used) {
                text.push_str(format!("<br/>{} {}", label(row.name.trim()), label(&row.detail)).trim_end());
            }
            lines.push(format!("  n{index}[\"{text}\"]:::{:?}", frame.style));
        }
        for arrow in &self.arrows {
            lines.push(match label(&arrow.label) {
                text if text.trim().is_empty() => format!("  n{} --> n{}", arrow.from, arrow.to),
                text => format!("  n{} -->|\"{text}\"| n{}", arrow.from, arrow.to),
            });
        }
        for style in Style::ALL {
            lines.push(format!("  classDef {style:?} fill:{},stroke:#333,color:#000", style.colour()));
        }
        lines.join("\n") + "\n"
    }
}
