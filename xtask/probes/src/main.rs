//! Runs one probe. The timed ones print the seconds that their own step took.

mod reading;
mod round_trip;
mod twins;
mod xml_round_trip;

use std::error::Error;
use std::path::Path;
use std::time::Instant;

use ifc_schema_generated::AnyModel;
use ifc_schema_generated::ifc4x3::{
    IfcCartesianPoint, IfcGroup, IfcRelAssignsToGroup, IfcValve, IfcVertexPoint, Model, Removal, new_guid,
};

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

const USAGE: &str = "usage: round-trip|xml-round-trip|load|validate|edit MODEL, save MODEL OUT, twins MODEL MODEL, \
                     read MODULE READING MODEL, link|remove COUNT";

fn timed<T>(work: impl FnOnce() -> ifc_runtime::Result<T>) -> Outcome {
    let start = Instant::now();
    let _result = work()?;
    println!("{}", start.elapsed().as_secs_f64());
    Ok(())
}

/// Points `count` vertices at one point, one insertion at a time.
fn link(count: usize) -> Outcome {
    let mut model = Model::new();
    let point = model.insert(IfcCartesianPoint::builder([0.0, 0.0]))?;
    timed(|| (0..count).try_for_each(|_| model.insert(IfcVertexPoint::builder(point)).map(drop)))?;
    (model.get(point)?.referrers().len() == count).then_some(()).ok_or("a referrer is missing".into())
}

/// Removes all `count` members of one list at once.
fn remove(count: usize) -> Outcome {
    let mut model = Model::new();
    let valves =
        (0..count).map(|_| model.insert(IfcValve::builder(new_guid()))).collect::<Result<Vec<_>, _>>()?;
    let group = model.insert(IfcGroup::builder(new_guid()))?;
    model.insert(IfcRelAssignsToGroup::builder(new_guid(), &valves, group))?;
    timed(|| model.remove_all(valves, Removal::Cascade))?;
    (model.len() == 1).then_some(()).ok_or("more than the group is left".into())
}

/// Gives one wall a new GlobalId and validates it, many times over.
fn edit(path: &str) -> Outcome {
    const EDITS: usize = 20_000;
    let mut model = AnyModel::open(path)?;
    let entity = model.schema().entity("IfcWall").ok_or("the schema has no walls")?;
    let wall = model.instances_of(entity).next().ok_or("the model has no wall")?;
    // The first call indexes the values of the UNIQUE rules, once for the model's life.
    let _ = wall.validate();
    let wall = wall.id();
    timed(|| {
        for _ in 0..EDITS {
            model.set(wall, "GlobalId", new_guid())?;
            assert!(model.instance(wall)?.validate().is_valid());
        }
        Ok(())
    })
}

fn main() -> Outcome {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["round-trip", model] => round_trip::check::<AnyModel>(Path::new(model)).map(drop),
        ["xml-round-trip", model] => xml_round_trip::check(Path::new(model)),
        ["twins", one, other] => twins::print_differences(one, other),
        ["load", model] => timed(|| AnyModel::open(model)),
        ["validate", model] => AnyModel::open(model).map(|model| timed(|| Ok(model.validate())))?,
        ["save", model, out] => AnyModel::open(model).map(|model| timed(|| model.save(out)))?,
        ["edit", model] => edit(model),
        ["read", module, reading, model] => reading::run(module, reading, model),
        ["link", count] => link(count.parse()?),
        ["remove", count] => remove(count.parse()?),
        _ => Err(USAGE.into()),
    }
}
