//! The same readings of a model through `any` and through `ifc4`.

use std::hint::black_box;

use ifc_schema_generated::Result;

use crate::{Outcome, timed};

/// Enough passes over the benchmark model for a time that can be measured.
const GEOMETRY_PASSES: usize = 10;
const PROPERTY_PASSES: usize = 25;

/// One text for both modules, so that they are given the same work.
macro_rules! readings {
    ($module:ident) => {
        mod $module {
            use ifc_schema_generated::$module::*;

            /// The sum of the coordinates of every face: getters and lists.
            pub fn geometry(model: &Model) -> Result<f64> {
                let mut sum = 0.0;
                for face in model.all::<IfcFace>() {
                    for bound in face.bounds()? {
                        let IfcLoopKind::IfcPolyLoop(outline) = bound.bound()?.kind() else { continue };
                        let sign = if bound.orientation()? { 1.0 } else { -1.0 };
                        for point in outline.polygon()? {
                            sum += sign * point.coordinates()?.iter().sum::<f64>();
                        }
                    }
                }
                Ok(sum)
            }

            /// A sum over each element's names and properties: inverses, downcasts and selects.
            pub fn properties(model: &Model) -> Result<f64> {
                let mut sum = 0.0;
                for element in model.all::<IfcElement>() {
                    sum += element.global_id()?.len() as f64;
                    if let Some(link) = element.contained_in_structure()? {
                        sum += link.relating_structure()?.name()?.map_or(0, str::len) as f64;
                    }
                    for link in element.is_defined_by() {
                        let Some(link) = link.downcast::<IfcRelDefinesByProperties>() else { continue };
                        let definition = link.relating_property_definition()?.as_instance();
                        let Some(set) = definition.and_then(Instance::downcast) else { continue };
                        sum += of_set(set)?;
                    }
                }
                Ok(sum)
            }

            fn of_set(set: IfcPropertySet<'_>) -> Result<f64> {
                let mut sum = 0.0;
                for property in set.has_properties()? {
                    sum += property.name()?.len() as f64;
                    let Some(single) = property.downcast::<IfcPropertySingleValue>() else { continue };
                    sum += single.nominal_value()?.and_then(IfcValue::as_f64).unwrap_or_default();
                }
                Ok(sum)
            }
        }
    };
}

readings!(any);
readings!(ifc4);

fn repeat<M>(passes: usize, model: &M, reading: fn(&M) -> Result<f64>) -> Outcome {
    timed(|| {
        for _ in 0..passes {
            black_box(reading(black_box(model))?);
        }
        Ok(())
    })
}

/// Times one reading through one module, once both modules have given the same sums.
pub fn run(module: &str, reading: &str, path: &str) -> Outcome {
    let own = ifc_schema_generated::ifc4::Model::open(path)?;
    let sums = [ifc4::geometry(&own)?, ifc4::properties(&own)?];
    let merged = own.into();
    if sums.contains(&0.0) || sums != [any::geometry(&merged)?, any::properties(&merged)?] {
        return Err("the modules read nothing, or not the same".into());
    }
    let as_own = |model| ifc_schema_generated::ifc4::Model::try_from(model).expect("it was opened as one");
    match (module, reading) {
        ("any", "geometry") => repeat(GEOMETRY_PASSES, &merged, any::geometry),
        ("any", "properties") => repeat(PROPERTY_PASSES, &merged, any::properties),
        ("ifc4", "geometry") => repeat(GEOMETRY_PASSES, &as_own(merged), ifc4::geometry),
        ("ifc4", "properties") => repeat(PROPERTY_PASSES, &as_own(merged), ifc4::properties),
        _ => Err("usage: read any|ifc4 geometry|properties MODEL".into()),
    }
}
