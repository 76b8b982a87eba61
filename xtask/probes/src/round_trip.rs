//! Reads a model, writes it, reads that, and compares every value.

use std::path::Path;

use ifc_runtime::{Instance, Open, ReadOptions, Store, Value};

/// Whether two values say the same: reals to the bit, and references by number.
fn are_equal(one: (&Store, &Value), other: (&Store, &Value)) -> bool {
    let number = |model: &Store, id| model.instance(id).map(Instance::number).ok();
    match (one.1, other.1) {
        (Value::Real(left), Value::Real(right)) => left.to_bits() == right.to_bits(),
        (Value::Ref(left), Value::Ref(right)) => number(one.0, left) == number(other.0, right),
        (Value::Typed(name, left), Value::Typed(other_name, right)) => {
            name == other_name && are_equal((one.0, left), (other.0, right))
        }
        (Value::List(left), Value::List(right)) => {
            left.len() == right.len()
                && left.iter().zip(right).all(|(left, right)| are_equal((one.0, left), (other.0, right)))
        }
        (left, right) => left == right,
    }
}

fn values(instance: Instance<'_>) -> Value {
    Value::List(instance.attributes().map(|(_, value)| value).chain(instance.surplus_arguments()).collect())
}

pub fn check<M: Open + std::ops::Deref<Target = Store>>(
    path: &Path,
) -> Result<M, Box<dyn std::error::Error>> {
    let first = ReadOptions::new().open::<M>(path)?;
    let mut text = Vec::new();
    first.write_to(&mut text)?;
    let second = ReadOptions::new().from_bytes::<M>(text)?;
    compare(path, &first, &second)?;
    Ok(first)
}

/// Fails unless the second model has the instances of the first, in order and with their values.
pub fn compare(path: &Path, first: &Store, second: &Store) -> Result<(), Box<dyn std::error::Error>> {
    let differs = |(one, other): &(Instance, Instance)| {
        (one.number(), one.entity_name()) != (other.number(), other.entity_name())
            || !are_equal((first, &values(*one)), (second, &values(*other)))
    };
    if let Some((one, other)) = first.instances().zip(second.instances()).find(differs) {
        return Err(format!("{}: {one} came back as {other}", path.display()).into());
    }
    if !first.is_complete() || !second.is_complete() || first.len() != second.len() {
        return Err(
            format!("{}: {} instances came back as {}", path.display(), first.len(), second.len()).into()
        );
    }
    Ok(())
}
