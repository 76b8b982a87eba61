//! `elements` against IfcOpenShell, and what ten times the model costs it, a removal and a merge.

use std::process::Command;

use super::measure::{Sample, medians, process, step};
use super::scaling::GREATEST_GROWTH;
use super::works::COPIES;
use super::{Bench, Row, Target};

pub fn all(bench: &Bench) -> anyhow::Result<Vec<Row>> {
    let models = [bench.houses(COPIES / 10)?, bench.houses(COPIES)?];
    let python = bench.python_with_ifcopenshell()?;
    let reference = bench.shared.join("tools/elements.py");
    let elements = |size: usize| {
        process(bench.programs.command("ifc-check").args(["elements", "--format=json"]).arg(&models[size]), 0)
    };
    let [ours, theirs] = medians(
        bench.runs,
        [&|| elements(1), &|| process(Command::new(&python).arg(&reference).arg(&models[1]), 0)],
    )?;
    let mut rows = vec![Row::faster("elements, against IfcOpenShell", ours, theirs, 30.0)];

    let probe =
        |work, size: usize| step(bench.programs.command("toolkit-probe").arg(work).arg(&models[size]));
    type Sized<'a> = &'a dyn Fn(usize) -> anyhow::Result<Sample>;
    let works: [(&str, Sized); 3] = [
        ("elements", &elements),
        ("remove products", &|size| probe("remove", size)),
        ("merge", &|size| probe("merge", size)),
    ];
    for (name, work) in works {
        let [small, large] = medians(bench.runs, [&|| work(0), &|| work(1)])?;
        rows.push(Row::slower(
            &format!("{name} ten times as much: time"),
            large,
            small,
            Target::AtMost(GREATEST_GROWTH),
        ));
    }
    Ok(rows)
}
