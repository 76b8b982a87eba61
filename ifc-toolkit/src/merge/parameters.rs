//! What a change of units does to the parameters of curves and surfaces, as ISO 10303-42 defines them.
//!
//! Their type names no unit, yet a circle's is an angle and a plane's are lengths.

use ifc_runtime::__toolkit as rt;
use ifc_runtime::{Error, Instance, Result};

use crate::access::{is, is_any, item, len, many, members, one, required};

/// Curves nest a few deep. This also ends a cycle.
const DEEPEST_CURVE: usize = 32;

/// The factors from the old units to the new.
#[derive(Clone, Copy)]
pub struct Factors {
    pub length: f64,
    pub angle: f64,
    /// A whole turn, in the old unit.
    pub turn: f64,
}

fn unknown(geometry: Instance<'_>) -> Error {
    let reason = format!("the parameters of an {} cannot be put into other units", geometry.entity_name());
    rt::refused(geometry, "", reason)
}

impl Factors {
    pub fn change_nothing(self) -> bool {
        self.length == 1.0 && self.angle == 1.0
    }

    /// A parameter of a curve, in the new units.
    pub fn on_curve(self, curve: Instance<'_>, parameter: f64) -> Result<f64> {
        if self.change_nothing() || parameter == 0.0 {
            return Ok(parameter);
        }
        let curve = basis(curve)?;
        if !is(curve, "IfcCompositeCurve") {
            return Ok(parameter * self.of_simple_curve(curve)?);
        }
        self.on_composite(curve, parameter)
    }

    fn of_simple_curve(self, curve: Instance<'_>) -> Result<f64> {
        if is(curve, "IfcConic") {
            Ok(self.angle)
        } else if is(curve, "IfcPolynomialCurve") {
            Ok(self.length)
        } else if is_any(curve, &["IfcLine", "IfcPolyline", "IfcIndexedPolyCurve", "IfcBSplineCurve"]) {
            // A line's is counted in its vector, whose length is converted.
            Ok(1.0)
        } else if is(curve, "IfcSpiral") && self.length == 1.0 {
            Ok(1.0)
        } else {
            Err(unknown(curve))
        }
    }

    /// The parameter of a composite curve runs through those of its segments, one after the other.
    fn on_composite(self, curve: Instance<'_>, parameter: f64) -> Result<f64> {
        let mut segments = Vec::new();
        for segment in many(curve, "Segments")? {
            if !is(segment, "IfcCompositeCurveSegment") {
                return Err(unknown(curve));
            }
            let is_own_range = is(segment, "IfcReparametrisedCompositeCurveSegment");
            let factor = if is_own_range {
                1.0
            } else {
                self.of_simple_curve(basis(required(segment, "ParentCurve")?)?)?
            };
            segments.push((segment, factor));
        }
        if segments.iter().all(|&(_, factor)| factor == 1.0) {
            return Ok(parameter);
        }
        let mut rest = parameter;
        let mut converted = 0.0;
        for (segment, factor) in segments {
            let covered = rest.min(self.range_of(segment)?.ok_or_else(|| unknown(curve))?);
            converted += covered * factor;
            rest -= covered;
        }
        Ok(converted + rest)
    }

    fn range_of(self, segment: Instance<'_>) -> Result<Option<f64>> {
        if let Some(own) = crate::access::number(segment, "ParamLength")? {
            return Ok(Some(own));
        }
        let curve = required(segment, "ParentCurve")?;
        if is(curve, "IfcPolyline") {
            return Ok(Some(len(curve, "Points").saturating_sub(1) as f64));
        }
        let trim = |attribute| Ok::<_, Error>(members(curve, attribute)?.find_map(|trim| trim.number()));
        let (Some(start), Some(end)) = (trim("Trim1")?, trim("Trim2")?) else { return Ok(None) };
        let range = if item(curve, "SenseAgreement")? == Some("F") { start - end } else { end - start };
        let wraps_round = range < 0.0 && is(basis(curve)?, "IfcConic");
        Ok(Some(if wraps_round { range + self.turn } else { range.abs() }))
    }

    /// The factors for U and V.
    pub fn of_surface(self, surface: Instance<'_>) -> Result<[f64; 2]> {
        if self.change_nothing() || is(surface, "IfcBSplineSurface") {
            Ok([1.0; 2])
        } else if is_any(surface, &["IfcPlane", "IfcCurveBoundedPlane"]) {
            Ok([self.length; 2])
        } else if is(surface, "IfcCylindricalSurface") {
            Ok([self.angle, self.length])
        } else if is_any(surface, &["IfcSphericalSurface", "IfcToroidalSurface"]) {
            Ok([self.angle; 2])
        } else {
            Err(unknown(surface))
        }
    }

    /// The points of a curve in a surface's parameters are converted as lengths, which is right on a plane.
    pub fn check_curve_on_surface(self, pcurve: Instance<'_>) -> Result<()> {
        let is_like_lengths = self.of_surface(required(pcurve, "BasisSurface")?)? == [self.length; 2];
        if is_like_lengths { Ok(()) } else { Err(unknown(pcurve)) }
    }
}

/// The curve whose parameter a trimmed, an offset or a surface curve has.
fn basis(mut curve: Instance<'_>) -> Result<Instance<'_>> {
    for _ in 0..DEEPEST_CURVE {
        match one(curve, "BasisCurve")?.or(one(curve, "Curve3D")?).or(one(curve, "ReferenceCurve")?) {
            Some(basis) => curve = basis,
            None => return Ok(curve),
        }
    }
    Err(rt::inconsistent(
        curve,
        "",
        format!("curves are based on each other in a cycle, or over {DEEPEST_CURVE} deep"),
    ))
}
