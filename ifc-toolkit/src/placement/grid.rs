//! A placement where two straight axes of a grid cross.

use ifc_runtime::__toolkit as rt;
use ifc_runtime::{Instance, Result};

use super::frame::{
    PARALLEL, Placement, Vector, Z, cross, difference, direction, normalised, point, scaled, sum,
};
use crate::access::{is, item, many, members, numbers, one, required};

/// A straight axis.
struct Line {
    point: Vector,
    direction: Vector,
}

/// The IfcGrid that an IfcGridPlacement lies on.
pub fn grid_of(placement: Instance<'_>) -> Result<Instance<'_>> {
    let intersection = required(placement, "PlacementLocation")?;
    let axes = many(intersection, "IntersectingAxes")?;
    let rows = ["UAxes", "VAxes", "WAxes"];
    let mut grids = axes.iter().flat_map(|&axis| rows.map(|row| rt::used_in(axis, "IfcGrid", row))).flatten();
    grids.next().ok_or_else(|| {
        rt::inconsistent(intersection, "IntersectingAxes", "they belong to no grid".to_owned())
    })
}

/// An IfcGridPlacement, in its grid's system.
pub fn frame(placement: Instance<'_>) -> Result<Placement> {
    let location = crossing(required(placement, "PlacementLocation")?)?;
    let [x, y, _] = match one(placement, "PlacementRefDirection")? {
        None => location.direction,
        Some(given) if is(given, "IfcDirection") => direction(given)?,
        Some(towards) => difference(crossing(towards)?.point, location.point),
    };
    let no_length =
        || rt::inconsistent(placement, "PlacementRefDirection", "it points nowhere in the grid".to_owned());
    let x_axis = normalised([x, y, 0.0]).ok_or_else(no_length)?;
    Ok(Placement { origin: location.point, x_axis, y_axis: cross(Z, x_axis), z_axis: Z })
}

/// The point of an IfcVirtualGridIntersection, with the direction of its first axis.
fn crossing(intersection: Instance<'_>) -> Result<Line> {
    let fault = |reason: &str| rt::inconsistent(intersection, "IntersectingAxes", reason.to_owned());
    let [first, second] = many(intersection, "IntersectingAxes")?[..] else {
        return Err(fault("they must be two"));
    };
    let offsets = numbers(intersection, "OffsetDistances")?;
    let offset = |position: usize| offsets.get(position).copied().unwrap_or(0.0);
    let first = axis(first, offset(0))?;
    let second = axis(second, offset(1))?;
    let [.., sine] = cross(first.direction, second.direction);
    if sine.abs() < PARALLEL {
        return Err(fault("they are parallel"));
    }
    let [.., distance] = cross(difference(second.point, first.point), second.direction);
    let [x, y, _] = sum(first.point, scaled(first.direction, distance / sine));
    Ok(Line { point: [x, y, offset(2)], direction: first.direction })
}

/// An IfcGridAxis, moved to its left by an offset.
fn axis(axis: Instance<'_>, offset: f64) -> Result<Line> {
    let curved =
        || rt::not_evaluated(axis, "AxisCurve", "a curve that is not straight needs geometry".to_owned());
    let line = straight(required(axis, "AxisCurve")?)?.ok_or_else(curved)?;
    let direction = scaled(line.direction, sign(axis, "SameSense")?);
    Ok(Line { point: sum(line.point, scaled(cross(Z, direction), offset)), direction })
}

fn sign(instance: Instance<'_>, attribute: &str) -> Result<f64> {
    Ok(if item(instance, attribute)? == Some("F") { -1.0 } else { 1.0 })
}

fn straight(curve: Instance<'_>) -> Result<Option<Line>> {
    let basis = if is(curve, "IfcTrimmedCurve") { required(curve, "BasisCurve")? } else { curve };
    if is(basis, "IfcLine") {
        let orientation = direction(required(required(basis, "Dir")?, "Orientation")?)?;
        let direction = scaled(orientation, sign(curve, "SenseAgreement")?);
        return Ok(Some(Line { point: point(required(basis, "Pnt")?)?, direction }));
    }
    let [start, end] = corners(curve)?[..] else { return Ok(None) };
    Ok(normalised(difference(end, start)).map(|direction| Line { point: start, direction }))
}

/// The points of a polyline of either kind.
fn corners(curve: Instance<'_>) -> Result<Vec<Vector>> {
    if is(curve, "IfcPolyline") {
        return many(curve, "Points")?.into_iter().map(point).collect();
    }
    if !is(curve, "IfcIndexedPolyCurve") {
        return Ok(Vec::new());
    }
    let mut corners = Vec::new();
    for coordinates in members(required(curve, "Points")?, "CoordList")? {
        let mut coordinates = coordinates.members().filter_map(|coordinate| coordinate.number());
        corners.push([(); 3].map(|()| coordinates.next().unwrap_or(0.0)));
    }
    // Segments may take the points in another order.
    let indices: Vec<_> = members(curve, "Segments")?.flat_map(|segment| segment.members()).collect();
    if indices.is_empty() {
        return Ok(corners);
    }
    let corner_at = |index: f64| corners.get((index as usize).checked_sub(1)?).copied();
    let ordered: Option<Vec<_>> = indices.into_iter().map(|index| corner_at(index.number()?)).collect();
    ordered.ok_or_else(|| rt::inconsistent(curve, "Segments", "an index names no point".to_owned()))
}
