//! Gives each valve that has no control a sensor, checks the concept Control Flow, and saves the model. It takes
//! IFC2X3, IFC4 or IFC4X3, and writes ifcXML if the output's name says so. From `tests/fixtures`:
//!
//! `cargo run -p ifc-tests --example add_sensors -- office.ifc control-flow.mvdxml office.ifcxml`

use std::io::Write;

use ifc_schema_generated::any::*;
use ifc_toolkit::concepts::Mvd;
use ifc_toolkit::prelude::*;
use ifc_toolkit::psets::manufacturer_type_information::MANUFACTURER;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let [_, input, view, output] = &std::env::args_os().collect::<Vec<_>>()[..] else {
        return Err("usage: add_sensors MODEL VIEW OUTPUT".into());
    };
    let mut model = Model::open(input)?;
    add_sensors(&mut model)?;
    report(&model, &Mvd::open(view)?, &mut std::io::stdout())?;
    Ok(model.save(output)?)
}

/// Connects a new sensor to each valve that has no control, and puts it where the valve is.
pub fn add_sensors(model: &mut Model) -> Result<()> {
    let mut bare_valves = Vec::new();
    for valve in model.objects_of_kind("IfcValve")? {
        if valve.controls()?.is_empty() {
            bare_valves.push(valve.id());
        }
    }
    for valve in bare_valves {
        let name = format!("Sensor at {}", model.instance(valve)?.name()?.unwrap_or("a valve"));
        let sensor = model.create_object("IfcSensor", [("Name", name.into())])?;
        model.connect_control(sensor, valve)?;
        model.set_property(sensor, MANUFACTURER, "Example Controls")?;
        if let Some(container) = model.instance(valve)?.container()? {
            model.assign_container(sensor, container.id())?;
        }
    }
    Ok(())
}

/// Says how many controls meet Control Flow, and why the others do not.
pub fn report(model: &Model, view: &Mvd, out: &mut impl Write) -> Result<()> {
    for outcome in view.check_concept(model, "Control Flow")? {
        writeln!(out, "{}: {} met", outcome.root(), outcome.met().len())?;
        for &control in outcome.unmet().iter().chain(outcome.not_evaluated()) {
            writeln!(out, "  #{}: {}", control.number(), outcome.reason(control))?;
        }
    }
    Ok(())
}
