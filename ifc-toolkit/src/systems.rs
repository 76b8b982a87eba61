//! Building services: systems, ports and controls.

use ifc_runtime::{Instance, Result};

use crate::access::{Relation, distinct, is};
use crate::structure::NESTING;

pub const GROUPING: Relation =
    Relation::new("IfcRelAssignsToGroup", "RelatingGroup", "RelatedObjects", "HasAssignments");
pub const CONTROL: Relation = Relation::new(
    "IfcRelFlowControlElements",
    "RelatingFlowElement",
    "RelatedControlElements",
    "AssignedToFlowElement",
);

/// IFC2X3's way, which later releases still allow. They prefer nesting.
pub const PORT_OF_ELEMENT: Relation =
    Relation::new("IfcRelConnectsPortToElement", "RelatedElement", "RelatingPort", "ContainedIn");
const CONNECTION: Relation =
    Relation::new("IfcRelConnectsPorts", "RelatingPort", "RelatedPort", "ConnectedFrom");

pub fn systems(object: Instance<'_>) -> Result<Vec<Instance<'_>>> {
    let mut groups = GROUPING.all_relating(object)?;
    // A zone is a system only since IFC4, and no one means it by the word.
    groups.retain(|&group| is(group, "IfcSystem") && !is(group, "IfcZone"));
    Ok(groups)
}

pub fn ports(element: Instance<'_>) -> Result<Vec<Instance<'_>>> {
    let mut ports = NESTING.all_related(element)?;
    ports.retain(|&nested| is(nested, "IfcPort"));
    ports.extend(PORT_OF_ELEMENT.all_related(element)?);
    Ok(distinct(ports))
}

pub fn port_owner(port: Instance<'_>) -> Result<Option<Instance<'_>>> {
    match PORT_OF_ELEMENT.relating(port)? {
        None if is(port, "IfcPort") => NESTING.relating(port),
        owner => Ok(owner),
    }
}

pub fn connected_ports(instance: Instance<'_>) -> Result<Vec<Instance<'_>>> {
    let own = if is(instance, "IfcPort") { vec![instance] } else { ports(instance)? };
    let mut others = Vec::new();
    for port in own {
        others.extend(CONNECTION.all_related(port)?);
        others.extend(CONNECTION.all_relating(port)?);
    }
    Ok(distinct(others))
}

pub fn connected_elements(instance: Instance<'_>) -> Result<Vec<Instance<'_>>> {
    let mut elements = Vec::new();
    for port in connected_ports(instance)? {
        elements.extend(port_owner(port)?);
    }
    Ok(distinct(elements))
}
