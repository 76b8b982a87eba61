//! The comparisons with peers, and of one of our modules with another.

use std::fs;
use std::path::Path;
use std::process::Command;

use super::measure::{medians, process, step};
use super::{Bench, Row, Target};

/// The houses in the benchmark model.
pub const COPIES: usize = 40;

/// Removes what an earlier run wrote, so that each run does all the work.
pub fn fresh(path: &Path) -> &Path {
    let _ = fs::remove_dir_all(path).or_else(|_| fs::remove_file(path));
    path
}

pub fn load(bench: &Bench) -> anyhow::Result<Vec<Row>> {
    let model = bench.houses(COPIES)?;
    let ifcopenshell = bench.ifcopenshell()?;
    let ifc_lite = bench.ifc_lite()?;
    let [ours, open, parse] = medians(
        bench.runs,
        [
            &|| process(bench.programs.command("ifc-check").arg("stats").arg(&model), 0),
            &|| process(&mut ifcopenshell("open", &model), 0),
            &|| process(Command::new(&ifc_lite).arg(&model), 0),
        ],
    )?;
    Ok(vec![
        Row::faster("load, against IfcOpenShell", ours, open, 11.0),
        Row::faster("load, against ifc-lite-core", ours, parse, 2.5),
        Row::memory("peak memory, against the file", ours.bytes, fs::metadata(&model)?.len() as f64, 1.6),
    ])
}

pub fn save(bench: &Bench) -> anyhow::Result<Vec<Row>> {
    let model = bench.houses(COPIES)?;
    let ifcopenshell = bench.ifcopenshell()?;
    let out = bench.folder.join("saved.ifc");
    let [ours, theirs] = medians(
        bench.runs,
        [&|| step(bench.programs.command("ifc-probes").arg("save").args([&model, fresh(&out)])), &|| {
            step(ifcopenshell("save", &model).arg(fresh(&out)))
        }],
    )?;
    Ok(vec![Row::faster("save, against IfcOpenShell", ours, theirs, 4.0)])
}

pub fn validate(bench: &Bench) -> anyhow::Result<Vec<Row>> {
    let house = bench.house();
    let houses = bench.houses(COPIES)?;
    let ifcopenshell = bench.ifcopenshell()?;
    // Both models have findings, which the exit code says.
    let ours = |model| process(bench.programs.command("ifc-check").arg("validate").arg(model), 1);
    let theirs = |work, model| process(&mut ifcopenshell(work, model), 0);
    let [of_house, validate, of_houses, open] = medians(
        bench.runs,
        [&|| ours(&house), &|| theirs("validate", &house), &|| ours(&houses), &|| theirs("open", &houses)],
    )?;
    Ok(vec![
        Row::faster("validate a house, against IfcOpenShell", of_house, validate, 300.0),
        Row::faster("validate 40, against IfcOpenShell's open", of_houses, open, 5.0),
    ])
}

pub fn read(bench: &Bench) -> anyhow::Result<Vec<Row>> {
    let model = bench.houses(COPIES)?;
    let mut rows = Vec::new();
    for reading in ["geometry", "properties"] {
        let through =
            |module| step(bench.programs.command("ifc-probes").args(["read", module, reading]).arg(&model));
        let [any, own] = medians(bench.runs, [&|| through("any"), &|| through("ifc4")])?;
        rows.push(Row::slower(
            &format!("read {reading} through any, against ifc4"),
            any,
            own,
            Target::AtMost(1.5),
        ));
    }
    Ok(rows)
}

pub fn generate(bench: &Bench) -> anyhow::Result<Vec<Row>> {
    let schema = bench.shared.join("schemas/IFC4X3_ADD2.exp");
    let gencode = bench.gencode()?;
    let folder = bench.folder.join("generated");
    let file = bench.folder.join("generated.rs");
    let [ours, theirs] = medians(
        bench.runs,
        [
            &|| {
                process(
                    bench
                        .programs
                        .command("ifc-codegen")
                        .arg("generate")
                        .arg(&schema)
                        .arg("--out")
                        .arg(fresh(&folder)),
                    0,
                )
            },
            &|| process(Command::new(&gencode).args([&schema, fresh(&file)]).arg("Ifc"), 0),
        ],
    )?;
    // It exits with 0 even if it could not parse the schema.
    anyhow::ensure!(file.exists(), "gencode wrote nothing");
    Ok(vec![Row::faster("generate, against gencode", ours, theirs, 20.0)])
}
