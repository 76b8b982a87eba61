//! Units, and values in SI.

use ifc_schema_generated::Error;
use ifc_toolkit::Unit;

use super::*;
use crate::support::*;

const UNITS: &str = "#1=IFCPROJECT(@,$,'P',$,$,$,$,$,#2);#2=IFCUNITASSIGNMENT((#10,#13,#14,#15,#20,#30,#40));
#3=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);#4=IFCDIMENSIONALEXPONENTS(1,0,0,0,0,0,0);
#5=IFCMEASUREWITHUNIT(IFCRATIOMEASURE(25.4),#3);#6=IFCCONVERSIONBASEDUNIT(#4,.LENGTHUNIT.,'inch',#5);
#7=IFCMEASUREWITHUNIT(IFCINTEGER(12),#6);#10=IFCCONVERSIONBASEDUNIT(#4,.LENGTHUNIT.,'foot',#7);
#13=IFCSIUNIT(*,.AREAUNIT.,.CENTI.,.SQUARE_METRE.);#14=IFCSIUNIT(*,.VOLUMEUNIT.,.DECI.,.CUBIC_METRE.);
#15=IFCSIUNIT(*,.MASSUNIT.,$,.GRAM.);
#18=IFCSIUNIT(*,.THERMODYNAMICTEMPERATUREUNIT.,$,.KELVIN.);#19=IFCMEASUREWITHUNIT(IFCREAL(0.555555555555556),#18);
#20=IFCCONVERSIONBASEDUNITWITHOFFSET(#4,.THERMODYNAMICTEMPERATUREUNIT.,'Fahrenheit',#19,-459.67);
#27=IFCSIUNIT(*,.POWERUNIT.,.KILO.,.WATT.);#28=IFCDERIVEDUNITELEMENT(#27,1);#29=IFCDERIVEDUNITELEMENT(#20,-1);
#31=IFCDERIVEDUNITELEMENT(#3,-1);#30=IFCDERIVEDUNIT((#28,#29,#31),.THERMALCONDUCTANCEUNIT.,$);
#40=IFCCONTEXTDEPENDENTUNIT(#4,.TIMEUNIT.,'shift');";

fn in_si(records: &str, measure: &str, value: f64) -> ifc_schema_generated::Result<f64> {
    Ok(model_of("IFC4", records).units()?.of(measure)?.to_si(value))
}

#[test]
fn prefixes_conversions_offsets_and_derived_units_lead_to_si() {
    for (measure, value, expected) in [
        ("IfcPositiveLengthMeasure", 10.0, 3.048),
        ("IfcAreaMeasure", 20_000.0, 2.0),
        ("IfcVolumeMeasure", 500.0, 0.5),
        ("IfcMassMeasure", 1500.0, 1.5),
        ("IfcThermodynamicTemperatureMeasure", 212.0, 373.15),
        ("IfcThermalConductivityMeasure", 1.0, 1.8e6),
        ("IfcPowerMeasure", 7.0, 7.0),
        ("IfcRatioMeasure", 0.5, 0.5),
    ] {
        assert_near(in_si(UNITS, measure, value).unwrap(), expected);
    }
    let as_in_ifc4s_example = UNITS.replace("0.555555555555556", "1.8");
    assert_near(in_si(&as_in_ifc4s_example, "IfcThermodynamicTemperatureMeasure", 32.0).unwrap(), 273.15);
    assert_near(Unit::of(model_of("IFC4", UNITS).by_number(20).unwrap()).unwrap().from_si(373.15), 212.0);
}

#[test]
fn a_unit_without_a_way_to_si_is_an_error() {
    assert_refused!(in_si(UNITS, "IfcTimeMeasure", 1.0), Error::NotEvaluated { .. });
    assert_says(in_si(UNITS, "IfcLenghtMeasure", 1.0).unwrap_err(), "did you mean IfcLengthMeasure?");
    for (old, new, message) in [
        ("(25.4),#3", "(25.4),#10", "in a cycle"),
        ("(25.4)", "(0.)", "#6: the unit is 0 times"),
        ("IFCINTEGER(12)", "IFCLABEL('12')", "#7 IfcMeasureWithUnit.ValueComponent"),
        ("((#10,", "((#10,#3,", "#10 is the unit of IfcLengthMeasure too"),
    ] {
        assert_says(in_si(&UNITS.replace(old, new), "IfcLengthMeasure", 1.0).unwrap_err(), message);
    }
}

#[test]
fn every_kind_of_unit_that_a_project_can_assign_has_its_measure() {
    use ifc_schema_generated::reflect::Definition;

    for release in RELEASES {
        let mut site = Site::new(release, LengthUnit::Millimetre);
        let model = &mut site.model;
        let millimetre = model.by_entity("IfcSIUnit").unwrap().next().unwrap().id();
        let assignment = model.by_entity("IfcUnitAssignment").unwrap().next().unwrap().id();
        let element = model
            .create("IfcDerivedUnitElement", [("Unit", millimetre.into()), ("Exponent", 1.into())])
            .unwrap();
        for kinds in ["IfcUnitEnum", "IfcDerivedUnitEnum"] {
            let Definition::Enumeration(items) = release.named_type(kinds).unwrap().definition() else {
                panic!()
            };
            for &item in items.iter().filter(|it| !["USERDEFINED", "COMPOUNDPLANEANGLEUNIT"].contains(it)) {
                let kind = ("UnitType", Value::Item(item.to_owned()));
                let unit = if kinds == "IfcUnitEnum" {
                    model.create("IfcSIUnit", [kind, ("Name", Value::Item("GRAM".to_owned()))])
                } else {
                    model.create("IfcDerivedUnit", [kind, ("Elements", vec![element].into())])
                };
                model.set(assignment, "Units", vec![unit.unwrap()]).unwrap();
                let units = model.units().unwrap();
                assert!(release.types().iter().any(|ty| units.of(ty.name()).unwrap() != Unit::SI), "{item}");
            }
        }
    }
}
