//! Coordinate systems, and how an IfcAxis2Placement gives one.

use ifc_runtime::__toolkit as rt;
use ifc_runtime::{Instance, Result};

use crate::access::{is, numbers, one, required};

pub type Vector = [f64; 3];

pub const X: Vector = [1.0, 0.0, 0.0];
pub const Y: Vector = [0.0, 1.0, 0.0];
pub const Z: Vector = [0.0, 0.0, 1.0];

/// Directions at a smaller angle than this, in radians, count as parallel.
pub const PARALLEL: f64 = 1e-12;

/// A right-handed coordinate system, in terms of another.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Placement {
    /// Where it lies.
    pub origin: [f64; 3],
    /// Its X axis, of length 1.
    pub x_axis: [f64; 3],
    /// Its Y axis, likewise.
    pub y_axis: [f64; 3],
    /// Its Z axis, likewise.
    pub z_axis: [f64; 3],
}

impl Placement {
    pub(crate) const IDENTITY: Self = Self { origin: [0.0; 3], x_axis: X, y_axis: Y, z_axis: Z };

    /// A point of this system, in the outer one. It must be in the unit of the origin.
    pub fn transform(&self, point: [f64; 3]) -> [f64; 3] {
        sum(self.origin, self.turn(point))
    }

    fn turn(&self, [x, y, z]: Vector) -> Vector {
        sum(sum(scaled(self.x_axis, x), scaled(self.y_axis, y)), scaled(self.z_axis, z))
    }

    /// A system that is given in this one, in the outer one.
    pub(crate) fn holding(&self, inner: &Self) -> Self {
        Self {
            origin: self.transform(inner.origin),
            x_axis: self.turn(inner.x_axis),
            y_axis: self.turn(inner.y_axis),
            z_axis: self.turn(inner.z_axis),
        }
    }

    /// As the schema's function IfcBuildAxes has it: the reference direction need not be square to the axis.
    pub(crate) fn of_axes(axes: Instance<'_>) -> Result<Self> {
        let origin = point(required(axes, "Location")?)?;
        let z_axis = one(axes, "Axis")?.map(direction).transpose()?.unwrap_or(Z);
        let is_along_x = length(cross(z_axis, X)) < PARALLEL;
        let default = if is_along_x { Y } else { X };
        let reference = one(axes, "RefDirection")?.map(direction).transpose()?.unwrap_or(default);
        let parallel = || rt::inconsistent(axes, "RefDirection", "it is parallel to the axis".to_owned());
        let y_axis = normalised(cross(z_axis, reference)).ok_or_else(parallel)?;
        Ok(Self { origin, x_axis: cross(y_axis, z_axis), y_axis, z_axis })
    }
}

fn vector(instance: Instance<'_>, attribute: &'static str) -> Result<Vector> {
    match numbers(instance, attribute)?[..] {
        [x, y] => Ok([x, y, 0.0]),
        [x, y, z] => Ok([x, y, z]),
        _ => Err(rt::inconsistent(instance, attribute, "it must have 2 or 3 members".to_owned())),
    }
}

pub fn point(point: Instance<'_>) -> Result<Vector> {
    if !is(point, "IfcCartesianPoint") {
        return Err(rt::not_evaluated(point, "", format!("an {} needs geometry", point.entity_name())));
    }
    vector(point, "Coordinates")
}

pub fn direction(direction: Instance<'_>) -> Result<Vector> {
    let no_length = || rt::inconsistent(direction, "DirectionRatios", "it points nowhere".to_owned());
    normalised(vector(direction, "DirectionRatios")?).ok_or_else(no_length)
}

pub fn sum(one: Vector, other: Vector) -> Vector {
    [0, 1, 2].map(|axis| one[axis] + other[axis])
}

pub fn difference(one: Vector, other: Vector) -> Vector {
    sum(one, scaled(other, -1.0))
}

pub fn scaled(vector: Vector, factor: f64) -> Vector {
    vector.map(|coordinate| coordinate * factor)
}

pub fn cross([ax, ay, az]: Vector, [bx, by, bz]: Vector) -> Vector {
    [ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx]
}

pub fn length([x, y, z]: Vector) -> f64 {
    x.hypot(y).hypot(z)
}

pub fn normalised(vector: Vector) -> Option<Vector> {
    let length = length(vector);
    (length > PARALLEL).then(|| vector.map(|coordinate| coordinate / length))
}
