//! Loading ifcXML, against lxml.

use std::fs;
use std::process::Command;

use super::measure::{medians, process};
use super::works::COPIES;
use super::{Bench, Row};
use crate::programs::run;

const LXML: &str = "lxml==6.2.1";

pub fn load(bench: &Bench) -> anyhow::Result<Vec<Row>> {
    let houses = bench.houses(COPIES)?;
    // It is written anew, since its form follows the writer.
    let model = houses.with_extension("ifcxml");
    run(bench.programs.command("ifc-check").arg("rewrite").arg(&houses).arg("--out").arg(&model))?;
    let python = bench.python_with(&[LXML])?;
    let peer = include_str!("../../peers/lxml_peer.py");
    let ours = || process(bench.programs.command("ifc-check").arg("stats").arg(&model), 0);
    let theirs = || process(Command::new(&python).args(["-c", peer]).arg(&model), 0);
    let [load, parse] = medians(bench.runs, [&ours, &theirs])?;
    let file_bytes = fs::metadata(&model)?.len() as f64;
    Ok(vec![
        Row::faster("load ifcXML, against lxml's parse", load, parse, 1.0),
        Row::memory("peak memory, against the ifcXML file", load.bytes, file_bytes, 1.0),
    ])
}
