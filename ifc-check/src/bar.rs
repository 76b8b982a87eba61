//! A bar on standard error that follows long work. Nothing is drawn unless that is a terminal.

use std::path::Path;

use ifc_schema_generated::progress::{Progress, Stage};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::terminal::printable;

/// A listener that shows the work on a file. Dropping it clears the bar.
pub fn for_file(path: &Path) -> impl Fn(Progress) + Send + Sync + use<> {
    let bar = ProgressBar::no_length().with_finish(ProgressFinish::AndClear);
    let name = path.file_name().unwrap_or(path.as_os_str());
    following(bar, printable(&name.to_string_lossy()))
}

fn following(bar: ProgressBar, name: String) -> impl Fn(Progress) {
    move |progress| {
        if progress.done == 0 {
            bar.set_style(style_of(progress.stage));
            bar.update(|state| {
                state.set_len(progress.total);
                state.set_pos(0);
            });
            bar.set_message(format!("{} {name}", verb_of(progress.stage)));
        }
        bar.set_position(progress.done);
    }
}

fn verb_of(stage: Stage) -> &'static str {
    match stage {
        Stage::Reading => "reading",
        Stage::Indexing => "indexing",
        Stage::Validating => "validating",
        Stage::Writing => "writing",
        _ => "working on",
    }
}

fn style_of(stage: Stage) -> ProgressStyle {
    let template = match stage {
        Stage::Reading => "{msg} {wide_bar} {bytes}/{total_bytes}",
        _ => "{msg} {wide_bar} {human_pos}/{human_len}",
    };
    ProgressStyle::with_template(template).expect("the templates above are well-formed")
}

#[cfg(test)]
mod tests {
    use ifc_schema_generated::{ReadOptions, flow_control};

    use super::*;

    #[test]
    fn the_bar_has_the_total_of_the_current_stage() {
        let text = "ISO-10303-21;HEADER;ENDSEC;DATA;#1=A();#2=B();#3=C();ENDSEC;END-ISO-10303-21;";
        let bar = ProgressBar::hidden();
        let options = ReadOptions::new().assume_schema(&flow_control::SCHEMA);
        let options = options.progress(following(bar.clone(), "plant.ifc".to_owned()));
        let _model: flow_control::Model = options.from_bytes(text).unwrap();
        assert_eq!(bar.message(), "indexing plant.ifc");
        assert_eq!(bar.length(), Some(3));
        assert_eq!(bar.position(), 3);
    }
}
