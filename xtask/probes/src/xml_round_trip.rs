//! Writes a model as ifcXML, reads that, and compares the header, every value and every inverse.

use std::path::Path;

use ifc_schema_generated::{AnyModel, Instance};

use crate::{Outcome, round_trip};

/// The numbers of the members of each inverse.
fn inverses(instance: Instance<'_>) -> Vec<Vec<u64>> {
    instance.inverses().map(|(_, members)| members.map(Instance::number).collect()).collect()
}

/// Prints the number of instances, and that of the writer's warnings.
pub fn check(path: &Path) -> Outcome {
    let first = AnyModel::open(path)?;
    let mut xml = Vec::new();
    let warnings = first.write_xml_to(&mut xml)?;
    let second = AnyModel::from_bytes(xml)?;
    round_trip::compare(path, &first, &second)?;
    let mut pairs = first.instances().zip(second.instances());
    if let Some((one, _)) = pairs.find(|&(one, other)| inverses(one) != inverses(other)) {
        return Err(format!("{}: the inverses of {one} have changed", path.display()).into());
    }
    // As text, since ISO 10303-21 has one spelling for an empty list and for a list of an empty string.
    let mut first_text = Vec::new();
    first.write_to(&mut first_text)?;
    let mut second_text = Vec::new();
    second.write_to(&mut second_text)?;
    if first_text != second_text {
        return Err(
            format!("{}: {:?} came back as {:?}", path.display(), first.header(), second.header()).into()
        );
    }
    println!("{} {}", first.len(), warnings.len());
    Ok(())
}
