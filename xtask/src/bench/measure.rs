//! Times processes, in turn, and takes medians.

use std::io::Read;
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, ensure};
use wait4::Wait4;

#[derive(Clone, Copy)]
pub struct Sample {
    pub seconds: f64,
    /// Peak resident memory.
    pub bytes: f64,
}

pub type Trial<'a> = &'a dyn Fn() -> anyhow::Result<Sample>;

fn run(command: &mut Command, code: i32) -> anyhow::Result<(Sample, String)> {
    let start = Instant::now();
    let spawned = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn();
    let mut child = spawned.with_context(|| format!("cannot run {command:?}"))?;
    let mut printed = String::new();
    child.stdout.take().context("no output")?.read_to_string(&mut printed)?;
    let usage = child.wait4()?;
    ensure!(usage.status.code() == Some(code), "{command:?} ended with {}", usage.status);
    Ok((Sample { seconds: start.elapsed().as_secs_f64(), bytes: usage.rusage.maxrss as f64 }, printed))
}

/// A whole process, which must exit with `code`.
pub fn process(command: &mut Command, code: i32) -> anyhow::Result<Sample> {
    Ok(run(command, code)?.0)
}

/// A process that prints the seconds which one step of it took.
pub fn step(command: &mut Command) -> anyhow::Result<Sample> {
    let (sample, printed) = run(command, 0)?;
    Ok(Sample {
        seconds: printed.trim().parse().with_context(|| format!("{command:?} printed {printed:?}"))?,
        ..sample
    })
}

/// Runs the trials in turn, `runs` times over, so that a drift of the machine touches them alike.
pub fn medians<const N: usize>(runs: usize, trials: [Trial; N]) -> anyhow::Result<[Sample; N]> {
    let mut samples = [const { Vec::new() }; N];
    for _ in 0..runs {
        for (trial, samples) in trials.iter().zip(&mut samples) {
            samples.push(trial()?);
        }
    }
    Ok(samples.map(|samples| {
        let median = |of: fn(&Sample) -> f64| {
            let mut values: Vec<_> = samples.iter().map(of).collect();
            values.sort_by(f64::total_cmp);
            values[values.len() / 2]
        };
        Sample { seconds: median(|sample| sample.seconds), bytes: median(|sample| sample.bytes) }
    }))
}
