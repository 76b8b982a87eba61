//! Products for a terminal.

use ifc_schema_generated::Instance;
use ifc_toolkit::prelude::*;

use super::row::{Row, in_words};
use crate::terminal::printable;

/// `#12 IfcWall 'North'`.
fn described(instance: Instance<'_>) -> String {
    let name = instance.name().ok().flatten().map(|name| format!(" '{name}'")).unwrap_or_default();
    format!("#{} {}{name}", instance.number(), instance.entity_name())
}

/// To a micrometre, which hides the rounding of a turned placement.
fn metres(coordinate: f64) -> f64 {
    const STEPS_PER_METRE: f64 = 1e6;
    // Adding zero makes -0 plain 0.
    (coordinate * STEPS_PER_METRE).round() / STEPS_PER_METRE + 0.0
}

pub fn write_row(row: &Row<'_>, out: &mut Vec<u8>) {
    let guid = row.product.guid().map(|guid| format!(" ({guid})")).unwrap_or_default();
    let mut lines = vec![format!("{}{guid}", described(row.product))];
    lines.extend(row.type_object.map(|it| format!("  type: {}", described(it))));
    lines.extend(row.container.map(|it| format!("  in: {}", described(it))));
    if !row.materials.is_empty() {
        lines.push(format!("  materials: {}", row.materials.join(", ")));
    }
    if let Some([x, y, z]) = row.origin.map(|origin| origin.map(metres)) {
        lines.push(format!("  origin: {x}, {y}, {z} m"));
    }
    for member in &row.members {
        lines.push(format!(
            "  {}.{} = {}",
            member.set,
            member.name,
            in_words(&member.value, row.product.store())
        ));
    }
    for line in lines {
        out.extend(printable(&line).bytes());
        out.push(b'\n');
    }
}
