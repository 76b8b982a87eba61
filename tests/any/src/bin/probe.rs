//! Compares `any` with by-name access on a model, for `cargo xtask conformance`. It prints the number of calls.

use std::error::Error;

use ifc_any_tests::{Comparison, any_calls};
use ifc_schema_generated::any::Model;

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args_os().nth(1).ok_or("usage: ifc-any-probe MODEL")?;
    let comparison = Comparison::of(&*Model::open(path)?, any_calls::VIEWS);
    comparison.faults.iter().for_each(|fault| eprintln!("{fault}"));
    println!("{}", comparison.calls);
    if comparison.faults.is_empty() { Ok(()) } else { Err("`any` and by-name access disagree".into()) }
}
