//! Randomly damaged documents never panic, and what is read from them is stable in both formats.
//! `IFC_MUTATIONS` sets the number of files to try.

use fastrand::Rng;
use ifc_schema_generated::{AnyModel, Error, ReadOptions};

use super::*;

const PIECES: [&str; 24] = [
    "<",
    ">",
    "/>",
    "</",
    "\"",
    "&",
    "&#0;",
    "&amp;",
    "<!--",
    "<![CDATA[",
    "<?",
    " ",
    "\r",
    "\0",
    "ü",
    ",",
    "99999999999999999999",
    " id=\"i1\"",
    " ref=\"i10\"",
    " pos=\"1 0\"",
    " xsi:nil=\"true\"",
    " xsi:type=\"IfcLabel\"",
    "<IfcWall>",
    "<?ifc-runtime arguments=\"1\"?>",
];

fn mutate(bytes: &mut Vec<u8>, rng: &mut Rng) {
    let lines: Vec<_> = bytes.split_inclusive(|&byte| byte == b'\n').collect();
    let line = lines[rng.usize(..lines.len())].to_vec();
    let mut start = rng.usize(..bytes.len());
    let piece = match rng.u8(..6) {
        0 => Vec::new(),
        1 => vec![rng.u8(..)],
        2 | 3 => {
            // Between two tags it leaves the markup whole more often.
            start += bytes[start..].iter().position(|&byte| byte == b'\n').unwrap_or(0);
            line
        }
        _ => PIECES[rng.usize(..PIECES.len())].into(),
    };
    let end = bytes.len().min(start + rng.usize(..2));
    bytes.splice(start..end, piece);
}

/// Says whether the bytes gave a model.
fn exercise(bytes: &[u8]) -> bool {
    let Ok(model) = AnyModel::from_bytes(bytes) else { return false };
    let options = ReadOptions::new().assume_schema(model.schema());
    let saved: AnyModel = options.from_bytes(written(&model)).unwrap();
    assert!(saved.is_complete());
    assert_eq!(records(&saved), records(&model));
    match model.write_xml_to(std::io::sink()) {
        Ok(_) => drop(there_and_back(&model)),
        Err(error) => assert!(matches!(error, Error::Unwritable { .. })),
    }
    true
}

#[test]
fn damaged_documents_are_stable_under_saving() {
    let count = std::env::var("IFC_MUTATIONS").map_or(1000, |count| count.parse().unwrap());
    let mut models = 0;
    for seed in 0..count {
        let mut rng = Rng::with_seed(seed);
        let mut bytes = Vec::from(if rng.bool() { HOUSE } else { PARTS });
        (0..rng.u8(1..5)).for_each(|_| mutate(&mut bytes, &mut rng));
        let gave_a_model = std::panic::catch_unwind(|| exercise(&bytes));
        models += u64::from(
            gave_a_model.unwrap_or_else(|_| panic!("seed {seed}:\n{}", String::from_utf8_lossy(&bytes))),
        );
    }
    assert!(models > count / 2, "most damage leaves a model");
}
