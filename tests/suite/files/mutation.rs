//! Randomly damaged files never panic, and what is read from them is stable under saving.
//! `IFC_MUTATIONS` sets the number of files to try.

use fastrand::Rng;
use ifc_runtime::__testing::with_windows_of;
use ifc_schema_generated::ifc4x3::*;

use crate::support::*;

const PIECES: [&str; 36] = [
    "'",
    "''",
    "(",
    ")",
    "()",
    ",",
    ";",
    "=",
    "#",
    "#1",
    "#10=",
    "$",
    "*",
    ".",
    "-",
    "E",
    "\"",
    "\\",
    "\\S\\",
    "\\X2\\",
    "\\N\\",
    "/*",
    "*/",
    "/",
    "\n",
    "\r",
    " ",
    "\0",
    "ü",
    "99999999999999999999",
    "IFCLABEL(",
    "(IFCWALL()",
    "ENDSEC;",
    "DATA;",
    "ANCHOR;",
    "END-ISO-10303-21;",
];

fn mutate(bytes: &mut Vec<u8>, rng: &mut Rng) {
    let span = |rng: &mut Rng, longest| {
        let start = rng.usize(..bytes.len());
        start..bytes.len().min(start + rng.usize(..longest))
    };
    let place = span(rng, 4);
    let source = span(rng, 80);
    let piece = match rng.u8(..6) {
        0 => Vec::new(),
        1 => vec![rng.u8(..)],
        2 => bytes[source].to_vec(),
        _ => PIECES[rng.usize(..PIECES.len())].into(),
    };
    bytes.splice(place, piece);
}

fn exercise(mut model: Model, rng: &mut Rng) {
    assert_indexes_match_a_scan(&model);
    assert!(model.diagnostics().iter().all(|finding| finding.line.is_some()));
    assert!(model.is_complete() || !model.validate().is_valid());
    let saved = written(&model);
    let again = Model::from_bytes(&saved).unwrap_or_else(|error| panic!("{error} in\n{saved}"));
    assert!(again.is_complete(), "{:?} in\n{saved}", again.diagnostics());
    assert_eq!(records(&again), records(&model));
    assert_eq!(written(&again), saved);
    let subjects = |model: &Model| -> Vec<_> {
        let findings = model.validate().findings.into_iter().filter(|it| it.instance.is_some());
        let mut subjects: Vec<_> = findings.map(|it| (it.number, it.subject)).collect();
        subjects.sort();
        subjects
    };
    assert_eq!(subjects(&again), subjects(&model));

    let ids: Vec<_> = model.instances().map(Instance::id).collect();
    if let Some(victim) = rng.choice(ids) {
        model.remove(victim, Removal::Cascade).unwrap();
        assert_indexes_match_a_scan(&model);
    }
}

fn rounds() -> u64 {
    std::env::var("IFC_MUTATIONS").map_or(1000, |rounds| rounds.parse().unwrap())
}

fn mutated(rng: &mut Rng) -> Vec<u8> {
    let mut bytes = Vec::from([PLANT, FAULTY][rng.usize(..2)]);
    (0..rng.usize(1..12)).for_each(|_| mutate(&mut bytes, rng));
    bytes
}

#[test]
fn mutated_files_load_validate_and_save() {
    let rounds = rounds();
    let mut loaded = 0;
    for seed in 0..rounds {
        let mut rng = Rng::with_seed(seed);
        let bytes = mutated(&mut rng);
        let outcome = std::panic::catch_unwind(|| match Model::from_bytes(&bytes) {
            Ok(model) => {
                exercise(model, &mut rng.clone());
                1
            }
            Err(Error::Format { .. } | Error::WrongSchema { .. }) => 0,
            Err(other) => panic!("{other}"),
        });
        loaded += outcome.unwrap_or_else(|_| panic!("seed {seed}:\n{}", String::from_utf8_lossy(&bytes)));
    }
    assert!(loaded > rounds / 2, "only {loaded} of {rounds} loaded");
}

#[test]
fn mutated_files_read_the_same_in_windows_of_any_size() {
    let path = tempfile::NamedTempFile::new().unwrap().into_temp_path();
    let mut compared = 0;
    for seed in 0..rounds() {
        let mut rng = Rng::with_seed(seed);
        let bytes = mutated(&mut rng);
        let Ok(whole) = Model::from_bytes(&bytes) else { continue };
        std::fs::write(&path, &bytes).unwrap();
        let in_windows = with_windows_of(rng.usize(20..700), || Model::open(&path)).unwrap();
        assert_eq!(reading_of(&in_windows), reading_of(&whole), "seed {seed}");
        compared += 1;
    }
    assert!(compared > rounds() / 2, "only {compared} were compared");
}
