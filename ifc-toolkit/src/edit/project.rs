//! The start of a model: a project with its units and contexts, a site, a building and a storey.

use std::time::{SystemTime, UNIX_EPOCH};

use ifc_runtime::__toolkit as rt;
use ifc_runtime::{InstanceId, Result, Store, Value};

use super::{create_rooted, join};
use crate::access::{all, text};
use crate::structure::AGGREGATION;

const APPLICATION: &str = "ifc-toolkit";

const METRES_PER_FOOT: f64 = 0.3048;
const METRES_PER_INCH: f64 = 0.0254;

/// Points nearer than this are one, in metres.
const PRECISION: f64 = 1e-5;

/// The unit of length of a new project. Areas, volumes and angles are in SI.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LengthUnit {
    /// m.
    Metre,
    /// cm.
    Centimetre,
    /// mm.
    Millimetre,
    /// ft.
    Foot,
    /// in.
    Inch,
}

/// What [`start_project`](crate::ModelExt::start_project) made.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct NewProject {
    /// The IfcProject.
    pub project: InstanceId,
    /// The IfcSite.
    pub site: InstanceId,
    /// The IfcBuilding.
    pub building: InstanceId,
    /// The IfcBuildingStorey, at the origin.
    pub storey: InstanceId,
    /// The context `Body`, for the shapes of products.
    pub body_context: InstanceId,
}

fn item(name: &str) -> Value {
    Value::Item(name.to_owned())
}

pub fn start_project(store: &mut Store, name: &str, length: LengthUnit) -> Result<NewProject> {
    if let Some(project) = all(store, "IfcProject").next() {
        return Err(rt::refused(
            project,
            "",
            "it is the model's project, and there can be only one".to_owned(),
        ));
    }
    store.transaction(|store| {
        let units = create_units(store, length)?;
        let axes = create_axes(store)?;
        let context = store.create(
            "IfcGeometricRepresentationContext",
            [
                ("ContextType", "Model".into()),
                ("CoordinateSpaceDimension", 3.into()),
                ("Precision", (PRECISION / length.in_metres()).into()),
                ("WorldCoordinateSystem", axes.into()),
            ],
        )?;
        let body_context = store.create(
            "IfcGeometricRepresentationSubContext",
            [
                ("ContextIdentifier", "Body".into()),
                ("ContextType", "Model".into()),
                ("ParentContext", context.into()),
                ("TargetView", item("MODEL_VIEW")),
            ],
        )?;
        let values = vec![
            ("Name", name.into()),
            ("UnitsInContext", units.into()),
            ("RepresentationContexts", vec![context].into()),
        ];
        let project = create_rooted(store, "IfcProject", None, values)?;
        let site = create_level(store, "IfcSite", "Site", project)?;
        let building = create_level(store, "IfcBuilding", "Building", site)?;
        let storey = create_level(store, "IfcBuildingStorey", "Storey", building)?;
        store.set(storey, "Elevation", 0.0)?;
        Ok(NewProject { project, site, building, storey, body_context })
    })
}

fn create_axes(store: &mut Store) -> Result<InstanceId> {
    let origin = store.create("IfcCartesianPoint", [("Coordinates", vec![0.0; 3].into())])?;
    store.create("IfcAxis2Placement3D", [("Location", origin.into())])
}

fn create_level(store: &mut Store, entity: &str, name: &str, parent: InstanceId) -> Result<InstanceId> {
    let outer = super::stored(store.instance(parent)?, "ObjectPlacement");
    let axes = create_axes(store)?;
    let placement =
        store.create("IfcLocalPlacement", [("PlacementRelTo", outer), ("RelativePlacement", axes.into())])?;
    let values = vec![
        ("Name", name.into()),
        ("ObjectPlacement", placement.into()),
        ("CompositionType", item("ELEMENT")),
    ];
    let level = create_rooted(store, entity, Some(parent), values)?;
    join(store, AGGREGATION, level, parent)?;
    Ok(level)
}

impl LengthUnit {
    fn in_metres(self) -> f64 {
        match self {
            Self::Metre => 1.0,
            Self::Centimetre => 0.01,
            Self::Millimetre => 0.001,
            Self::Foot => METRES_PER_FOOT,
            Self::Inch => METRES_PER_INCH,
        }
    }
}

fn create_si_unit(store: &mut Store, kind: &str, prefix: Option<&str>, name: &str) -> Result<InstanceId> {
    store.create(
        "IfcSIUnit",
        [("UnitType", item(kind)), ("Prefix", prefix.map(item).into()), ("Name", item(name))],
    )
}

fn create_converted_length(store: &mut Store, name: &str, metres: f64) -> Result<InstanceId> {
    let metre = create_si_unit(store, "LENGTHUNIT", None, "METRE")?;
    let factor = store.create(
        "IfcMeasureWithUnit",
        [("ValueComponent", Value::typed("IfcLengthMeasure", metres)), ("UnitComponent", metre.into())],
    )?;
    let slots = store.schema().entity("IfcDimensionalExponents").map_or(&[][..], |entity| entity.slots());
    let exponents = slots.iter().map(|slot| (slot.name(), i32::from(slot.name() == "LengthExponent").into()));
    let dimensions = store.create("IfcDimensionalExponents", exponents)?;
    store.create(
        "IfcConversionBasedUnit",
        [
            ("Dimensions", dimensions.into()),
            ("UnitType", item("LENGTHUNIT")),
            ("Name", name.into()),
            ("ConversionFactor", factor.into()),
        ],
    )
}

fn create_units(store: &mut Store, length: LengthUnit) -> Result<InstanceId> {
    let length = match length {
        LengthUnit::Metre => create_si_unit(store, "LENGTHUNIT", None, "METRE")?,
        LengthUnit::Centimetre => create_si_unit(store, "LENGTHUNIT", Some("CENTI"), "METRE")?,
        LengthUnit::Millimetre => create_si_unit(store, "LENGTHUNIT", Some("MILLI"), "METRE")?,
        LengthUnit::Foot => create_converted_length(store, "foot", METRES_PER_FOOT)?,
        LengthUnit::Inch => create_converted_length(store, "inch", METRES_PER_INCH)?,
    };
    let mut units = vec![length];
    for (kind, name) in
        [("AREAUNIT", "SQUARE_METRE"), ("VOLUMEUNIT", "CUBIC_METRE"), ("PLANEANGLEUNIT", "RADIAN")]
    {
        units.push(create_si_unit(store, kind, None, name)?);
    }
    store.create("IfcUnitAssignment", [("Units", units.into())])
}

/// IFC2X3 wants one on every object. It names this crate, and no person.
pub(super) fn create_owner_history(store: &mut Store) -> Result<InstanceId> {
    let person = store.create("IfcPerson", [("FamilyName", "".into())])?;
    let organization = store.create("IfcOrganization", [("Name", "".into())])?;
    let user = store.create(
        "IfcPersonAndOrganization",
        [("ThePerson", person.into()), ("TheOrganization", organization.into())],
    )?;
    // No two applications may have one identifier.
    let known = all(store, "IfcApplication")
        .find(|&it| text(it, "ApplicationIdentifier").is_ok_and(|it| it == Some(APPLICATION)));
    let application = match known.map(|known| known.id()) {
        Some(known) => known,
        None => store.create(
            "IfcApplication",
            [
                ("ApplicationDeveloper", organization.into()),
                ("Version", env!("CARGO_PKG_VERSION").into()),
                ("ApplicationFullName", APPLICATION.into()),
                ("ApplicationIdentifier", APPLICATION.into()),
            ],
        )?,
    };
    store.create(
        "IfcOwnerHistory",
        [
            ("OwningUser", user.into()),
            ("OwningApplication", application.into()),
            ("ChangeAction", item("NOCHANGE")),
            ("CreationDate", seconds_since_1970().into()),
        ],
    )
}

fn seconds_since_1970() -> i64 {
    // Asking for the time would panic there.
    let has_clock = !cfg!(all(target_family = "wasm", target_os = "unknown"));
    let now = if has_clock { SystemTime::now() } else { UNIX_EPOCH };
    now.duration_since(UNIX_EPOCH).map_or(0, |elapsed| elapsed.as_secs() as i64)
}
