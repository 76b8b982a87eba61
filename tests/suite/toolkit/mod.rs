//! `ifc-toolkit`, on models of each release.

mod assigning;
mod merging;
mod placements;
mod reading;
mod removing;
mod standard;
mod units;
mod writing;

use ifc_schema_generated::reflect::Schema;
use ifc_schema_generated::{AnyModel, InstanceId, Store, Value, any, ifc2x3, ifc4, ifc4x3, new_guid};
use ifc_toolkit::NewProject;
use ifc_toolkit::prelude::*;

use crate::support::{file_of, fixture};

static RELEASES: [&Schema; 3] = [&ifc2x3::SCHEMA, &ifc4::SCHEMA, &ifc4x3::SCHEMA];

fn office() -> any::Model {
    any::Model::open(fixture("office.ifc")).unwrap()
}

/// The office, with some of its text replaced.
#[track_caller]
fn office_with(changes: &[(&str, &str)]) -> any::Model {
    let mut text = std::fs::read_to_string(fixture("office.ifc")).unwrap();
    for (old, new) in changes {
        assert!(text.contains(old), "{old}");
        text = text.replacen(old, new, 1);
    }
    any::Model::from_bytes(text).unwrap()
}

/// The office, with more records.
fn office_and(records: &str) -> any::Model {
    office_with(&[("DATA;\n", &format!("DATA;\n{}\n", with_guids(records)))])
}

/// Gives each `(@` a GlobalId.
fn with_guids(records: &str) -> String {
    let mut pieces = records.split("(@");
    let first = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(first, |text, piece| format!("{text}('{}'{piece}", new_guid()))
}

fn model_of(schema: &str, records: &str) -> AnyModel {
    AnyModel::from_bytes(file_of(schema, &with_guids(records))).unwrap()
}

#[track_caller]
fn assert_valid(model: &Store) {
    assert_eq!(model.validate().findings, [], "{}", model.schema());
    assert_eq!(model.validate_psets(), []);
}

/// A new project of some release, to add to by name.
struct Site {
    model: Store,
    start: NewProject,
}

impl Site {
    fn new(release: &'static Schema, length: LengthUnit) -> Self {
        let mut model = Store::new(release);
        let start = model.start_project("Test", length).unwrap();
        Self { model, start }
    }

    fn of_each_release() -> impl Iterator<Item = Self> {
        RELEASES.into_iter().map(|release| Self::new(release, LengthUnit::Metre))
    }

    fn is_ifc2x3(&self) -> bool {
        self.model.schema() == &ifc2x3::SCHEMA
    }

    /// Adds an instance of a subtype of IfcRoot.
    #[track_caller]
    fn add<const N: usize>(&mut self, entity: &str, values: [(&str, Value); N]) -> InstanceId {
        let history = self.model.instance(self.start.project).unwrap().attribute("OwnerHistory").unwrap();
        let root = [("GlobalId", new_guid().into()), ("OwnerHistory", history), ("Name", entity.into())];
        self.model.create(entity, root.into_iter().chain(values)).unwrap()
    }

    /// Adds a product that is turned a quarter to the left, at a point in another's system.
    fn place(&mut self, entity: &str, outer: InstanceId, at: [f64; 3]) -> InstanceId {
        let model = &mut self.model;
        let outer = model.instance(outer).unwrap().attribute("ObjectPlacement").unwrap();
        let point = model.create("IfcCartesianPoint", [("Coordinates", at.to_vec().into())]).unwrap();
        let [up, left] = [[0.0, 0.0, 1.0], [0.0, 1.0, 0.0]].map(|ratios| {
            model.create("IfcDirection", [("DirectionRatios", ratios.to_vec().into())]).unwrap()
        });
        let axes = [("Location", point.into()), ("Axis", up.into()), ("RefDirection", left.into())];
        let axes = model.create("IfcAxis2Placement3D", axes).unwrap();
        let placement = model
            .create("IfcLocalPlacement", [("PlacementRelTo", outer), ("RelativePlacement", axes.into())])
            .unwrap();
        self.add(entity, [("ObjectPlacement", placement.into())])
    }

    /// A wall on the storey, with an opening and a door in that.
    fn wall_with_door(&mut self) -> [InstanceId; 3] {
        let wall = self.place("IfcWall", self.start.storey, [10.0, 0.0, 0.0]);
        let opening = self.place("IfcOpeningElement", wall, [2.0, 0.0, 0.0]);
        let door = self.place("IfcDoor", opening, [0.5, 0.0, 0.25]);
        self.add(
            "IfcRelVoidsElement",
            [("RelatingBuildingElement", wall.into()), ("RelatedOpeningElement", opening.into())],
        );
        self.add(
            "IfcRelFillsElement",
            [("RelatingOpeningElement", opening.into()), ("RelatedBuildingElement", door.into())],
        );
        self.model.assign_container(wall, self.start.storey).unwrap();
        [wall, opening, door]
    }
}

#[track_caller]
fn origin(model: &Store, product: impl Into<InstanceId>) -> [f64; 3] {
    model.instance(product).unwrap().world_placement().unwrap().unwrap().origin
}

#[track_caller]
fn assert_near(found: f64, expected: f64) {
    assert!((found - expected).abs() <= 1e-9 * expected.abs().max(1.0), "{found} is not {expected}");
}

fn count(model: &Store, entity: &str) -> usize {
    model.by_entity(entity).unwrap().count()
}
