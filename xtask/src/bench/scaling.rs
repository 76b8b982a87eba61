//! What ten times the input costs.

use std::fs;
use std::path::PathBuf;

use super::measure::{Sample, medians, process, step};
use super::works::{COPIES, fresh};
use super::{Bench, Row, Target};

pub const GREATEST_GROWTH: f64 = 12.0;
const GREATEST_GROWTH_OF_AN_EDIT: f64 = 2.0;

/// A schema of small families, each with a subtype, a select, an inverse, a rule and a function.
fn schema(bench: &Bench, families: usize) -> anyhow::Result<PathBuf> {
    let family = |n| {
        format!(
            "TYPE state{n} = ENUMERATION OF (idle, busy); END_TYPE;
             TYPE either{n} = SELECT (part{n}, joint{n}); END_TYPE;
             ENTITY part{n} SUBTYPE OF (root); size : REAL; mode : OPTIONAL state{n};
             INVERSE joints : SET OF joint{n} FOR parts; WHERE positive : twice{n}(size) > 0.0; END_ENTITY;
             ENTITY joint{n}; parts : LIST [2:?] OF either{n}; END_ENTITY;
             FUNCTION twice{n}(x : REAL) : REAL; RETURN (2 * x); END_FUNCTION;\n"
        )
    };
    let path = bench.folder.join(format!("families-{families}.exp"));
    let families: String = (0..families).map(family).collect();
    fs::write(
        &path,
        format!("SCHEMA families; ENTITY root; name : STRING; END_ENTITY;\n{families}END_SCHEMA;\n"),
    )?;
    Ok(path)
}

pub fn all(bench: &Bench) -> anyhow::Result<Vec<Row>> {
    let schemas = [schema(bench, 300)?, schema(bench, 3000)?];
    let models = [bench.houses(COPIES / 10)?, bench.houses(COPIES)?];
    let counts = ["50000", "500000"];
    let out = bench.folder.join("scaled");
    let codegen = || bench.programs.command("ifc-codegen");
    let probe = || bench.programs.command("ifc-probes");
    type Sized<'a> = &'a dyn Fn(usize) -> anyhow::Result<Sample>;
    let works: [(&str, Sized); 7] = [
        ("parse", &|size| process(codegen().arg("check").arg(&schemas[size]), 0)),
        ("generate", &|size| {
            process(codegen().arg("generate").arg(&schemas[size]).arg("--out").arg(fresh(&out)), 0)
        }),
        ("load", &|size| step(probe().arg("load").arg(&models[size]))),
        ("validate", &|size| step(probe().arg("validate").arg(&models[size]))),
        ("save", &|size| step(probe().arg("save").args([&models[size], fresh(&out)]))),
        ("link to one target", &|size| step(probe().args(["link", counts[size]]))),
        ("remove in bulk", &|size| step(probe().args(["remove", counts[size]]))),
    ];
    let mut rows = Vec::new();
    for (name, work) in works {
        let [small, large] = medians(bench.runs, [&|| work(0), &|| work(1)])?;
        rows.push(Row::slower(
            &format!("{name} ten times as much: time"),
            large,
            small,
            Target::AtMost(GREATEST_GROWTH),
        ));
        rows.push(Row::memory(
            &format!("{name} ten times as much: memory"),
            large.bytes,
            small.bytes,
            GREATEST_GROWTH,
        ));
    }
    let edit = |size: usize| step(probe().arg("edit").arg(&models[size]));
    let [small, large] = medians(bench.runs, [&|| edit(0), &|| edit(1)])?;
    let target = Target::AtMost(GREATEST_GROWTH_OF_AN_EDIT);
    rows.push(Row::slower("edit and validate one, in ten times the model", large, small, target));
    Ok(rows)
}
