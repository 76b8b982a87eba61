//! General Usage, against `validate`.

use super::measure::{medians, process};
use super::works::COPIES;
use super::{Bench, Row, Target};

const MOST_TIMES_VALIDATE: f64 = 3.0;

pub fn general_usage(bench: &Bench) -> anyhow::Result<Vec<Row>> {
    let model = bench.houses(COPIES)?;
    let view = bench.shared.join("mvdxml/IFC4_ADD2.mvdxml");
    // The view has no mandatory concept. The model has findings.
    let concepts = |format: &str| {
        let mut command = bench.programs.command("ifc-check");
        process(command.args(["concepts", "--format", format, "--mvd"]).arg(&view).arg(&model), 0)
    };
    let validate = || process(bench.programs.command("ifc-check").arg("validate").arg(&model), 1);
    let [text, json, validate] =
        medians(bench.runs, [&|| concepts("text"), &|| concepts("json"), &validate])?;
    Ok(vec![
        Row::slower("General Usage, against validate", text, validate, Target::AtMost(MOST_TIMES_VALIDATE)),
        Row::slower(
            "General Usage as JSON, against validate",
            json,
            validate,
            Target::AtMost(MOST_TIMES_VALIDATE),
        ),
    ])
}
