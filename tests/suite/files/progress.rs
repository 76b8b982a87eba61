//! What a listener is told of long work.

use std::sync::{Arc, Mutex};

use ifc_schema_generated::ifc4x3::*;
use ifc_schema_generated::progress::{Progress, Stage};

use crate::support::*;

const POINTS: u64 = 30_000;

/// Asserts that a stage goes from nothing to its total in several steps, and returns that total.
#[track_caller]
pub(super) fn total_of(reports: &[Progress], stage: Stage) -> u64 {
    let of_stage: Vec<_> = reports.iter().filter(|report| report.stage == stage).collect();
    let [first, _, _, .., last] = of_stage[..] else { panic!("too few reports: {of_stage:?}") };
    assert_eq!(first.done, 0);
    assert_eq!(last.done, first.total);
    assert!(of_stage.is_sorted_by_key(|report| report.done));
    assert!(of_stage.iter().all(|report| report.total == first.total));
    first.total
}

#[test]
fn each_stage_counts_up_to_a_real_total() -> Result<()> {
    let points: String =
        (1..=POINTS).map(|number| format!("#{number}=IFCCARTESIANPOINT((0.,0.));\n")).collect();
    let text = file(&points);
    let path = tempfile::NamedTempFile::new()?.into_temp_path();
    std::fs::write(&path, &text)?;

    let reports = Arc::new(Mutex::new(Vec::new()));
    let listener = {
        let reports = Arc::clone(&reports);
        move |progress| reports.lock().unwrap().push(progress)
    };
    let model: Model = ReadOptions::new().progress(listener.clone()).open(&path)?;
    assert_eq!(model.validate_with_progress(listener.clone()), model.validate());
    model.save_with_progress(&path, listener)?;

    let reports = reports.lock().unwrap();
    let mut stages: Vec<_> = reports.iter().map(|report| report.stage).collect();
    stages.dedup();
    assert_eq!(stages, [Stage::Reading, Stage::Indexing, Stage::Validating, Stage::Writing]);
    assert_eq!(total_of(&reports, Stage::Reading), text.len() as u64);
    assert_eq!(total_of(&reports, Stage::Indexing), POINTS);
    assert!(total_of(&reports, Stage::Validating) > POINTS);
    assert_eq!(total_of(&reports, Stage::Writing), POINTS);
    Ok(())
}
