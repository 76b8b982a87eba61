//! Merging models, with their units.

use std::f64::consts::{FRAC_PI_2, PI};

use ifc_schema_generated::{Error, Instance, Result};
use ifc_toolkit::psets::wall_base_quantities;

use super::*;
use crate::support::*;

/// A project in millimetres, degrees and euros.
const IN_MILLIMETRES: &str = "#1=IFCPROJECT(@,$,'Test',$,$,$,$,$,#2);#2=IFCUNITASSIGNMENT((#3,#4,#8));
#3=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);#4=IFCCONVERSIONBASEDUNIT(#5,.PLANEANGLEUNIT.,'degree',#6);
#5=IFCDIMENSIONALEXPONENTS(0,0,0,0,0,0,0);#6=IFCMEASUREWITHUNIT(IFCPLANEANGLEMEASURE(0.017453292519943295),#7);
#7=IFCSIUNIT(*,.PLANEANGLEUNIT.,$,.RADIAN.);#8=IFCMONETARYUNIT('EUR');
#10=IFCCARTESIANPOINT((0.,0.,0.));#11=IFCAXIS2PLACEMENT3D(#10,$,$);#12=IFCCIRCLE(#11,500.);
#13=IFCCARTESIANPOINT((500.,0.,0.));#14=IFCDIRECTION((1.,0.,0.));";

fn into_metres(records: &str) -> Result<Store> {
    let mut model = Site::new(&ifc4x3::SCHEMA, LengthUnit::Metre).model;
    let before = crate::support::records(&model);
    let result = model.merge(&model_of("IFC4X3_ADD2", &format!("{IN_MILLIMETRES}{records}")));
    assert!(result.is_ok() || crate::support::records(&model) == before);
    result.map(|_| model)
}

fn last<'m>(model: &'m Store, entity: &str) -> Instance<'m> {
    model.by_entity(entity).unwrap().last().unwrap()
}

/// The last number in an attribute of the last instance of an entity.
fn number(model: &Store, entity: &str, attribute: &str) -> f64 {
    let value = last(model, entity).attribute(attribute).unwrap();
    value.as_list().map_or(&value, |members| members.last().unwrap()).as_f64().unwrap()
}

#[test]
fn a_millimetre_door_keeps_its_size_and_place_among_metres() -> Result<()> {
    let mut model = Site::new(&ifc4::SCHEMA, LengthUnit::Metre).model;
    let merged = model.merge(&office())?;
    assert_eq!(number(&model, "IfcDoor", "OverallHeight"), 2.2);
    assert_eq!(origin(&model, last(&model, "IfcDoor")), [10.0, 2.0, 3.0]);
    assert_eq!(number(&model, "IfcMaterialLayer", "LayerThickness"), 0.015);
    assert_eq!(number(&model, "IfcQuantityArea", "AreaValue"), 54.5);
    assert_eq!(
        model.by_guid("0Office000000000000020").unwrap().property(wall_base_quantities::LENGTH)?,
        Some(6.0)
    );
    assert_eq!(
        ["IfcProject", "IfcUnitAssignment", "IfcRepresentationContext"].map(|it| count(&model, it)),
        [1, 1, 2]
    );
    assert_eq!(merged.renamed, []);
    assert_says(&merged.notes[0], "its project, 'Office', gives way");
    assert_valid(&model);
    assert_indexes_match_a_scan(&model);
    Ok(())
}

#[test]
fn repeated_guids_and_names_are_replaced_and_reported() -> Result<()> {
    for mut site in Site::of_each_release() {
        let [wall, ..] = site.wall_with_door();
        let enumeration = |value: &str| {
            [("Name", "Grades".into()), ("EnumerationValues", vec![Value::typed("IfcLabel", value)].into())]
        };
        let mut other = site.model.clone();
        other.create("IfcPropertyEnumeration", enumeration("b"))?;
        let model = &mut site.model;
        model.create("IfcPropertyEnumeration", enumeration("a"))?;
        let guid = model.instance(wall)?.guid().unwrap().to_owned();
        let merged = model.merge(&other)?;
        assert_eq!(model.by_guid(&guid).unwrap().id(), wall);
        assert_eq!(merged.renamed.len(), count(&other, "IfcRoot"));
        let copy = merged.renamed.iter().find(|it| it.old == guid).unwrap();
        assert_eq!(model.instance(copy.instance)?.guid(), Some(copy.new.as_str()));
        assert_eq!(merged.renamed.last().unwrap().new, "Grades (2)");
        assert_valid(model);
    }
    Ok(())
}

#[test]
fn parameters_are_converted_as_what_they_measure() -> Result<()> {
    let model = into_metres(
        "#20=IFCTRIMMEDCURVE(#12,(#13,IFCPARAMETERVALUE(0.)),(IFCPARAMETERVALUE(90.)),.T.,.PARAMETER.);
         #21=IFCPOLYLINE((#10,#13));#22=IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,.T.,#21);
         #23=IFCCOMPOSITECURVESEGMENT(.DISCONTINUOUS.,.T.,#20);#24=IFCCOMPOSITECURVE((#22,#23),.F.);
         #25=IFCSWEPTDISKSOLID(#24,8.,$,0.,91.);
         #30=IFCVECTOR(#14,1.);#31=IFCLINE(#10,#30);#32=IFCPOINTONCURVE(#31,250.);
         #40=IFCCYLINDRICALSURFACE(#11,100.);#41=IFCRECTANGULARTRIMMEDSURFACE(#40,0.,0.,180.,2000.,.T.,.T.);
         #50=IFCPOLYNOMIALCURVE(#11,(0.,1.),(0.,0.,0.001),$);",
    )?;
    assert_near(number(&model, "IfcTrimmedCurve", "Trim2"), FRAC_PI_2);
    assert_near(number(&model, "IfcSweptDiskSolid", "EndParam"), 1.0 + FRAC_PI_2);
    assert_near(
        number(&model, "IfcPointOnCurve", "PointParameter") * number(&model, "IfcVector", "Magnitude"),
        0.25,
    );
    assert_near(number(&model, "IfcRectangularTrimmedSurface", "U2"), PI);
    assert_near(number(&model, "IfcRectangularTrimmedSurface", "V2"), 2.0);
    assert_near(number(&model, "IfcPolynomialCurve", "CoefficientsY"), 1.0);
    assert_valid(&model);
    Ok(())
}

#[test]
fn a_value_with_a_unit_of_its_own_stays_as_it_is() -> Result<()> {
    let model = into_metres(
        "#20=IFCPROPERTYSINGLEVALUE('A',$,IFCLENGTHMEASURE(5.),#3);#21=IFCPROPERTYLISTVALUE('B',$,(IFCLENGTHMEASURE(5.)),$);
         #22=IFCQUANTITYLENGTH('C',$,#3,5.,$);#23=IFCMEASUREWITHUNIT(IFCLENGTHMEASURE(5.),#3);
         #24=IFCPROPERTYBOUNDEDVALUE('D',$,IFCMONETARYMEASURE(5.),$,$,$);",
    )?;
    assert_eq!(number(&model, "IfcPropertySingleValue", "NominalValue"), 5.0);
    assert_eq!(number(&model, "IfcPropertyListValue", "ListValues"), 0.005);
    assert_eq!(number(&model, "IfcQuantityLength", "LengthValue"), 5.0);
    assert_eq!(number(&model, "IfcMeasureWithUnit", "ValueComponent"), 5.0);
    assert_eq!(model.units()?.currency().unwrap().attribute("Currency")?.as_str(), Some("EUR"));
    Ok(())
}

#[test]
fn what_cannot_be_converted_is_refused_where_it_stands() {
    for (records, message) in [
        ("#20=IFCNOTHING(2.5);", "#20: the units differ"),
        ("#20=IFCCARTESIANPOINT((1.#IND,2.));", "#20 IfcCartesianPoint.Coordinates"),
        ("#20=IFCCYLINDRICALSURFACE(#11,1.);#21=IFCPCURVE(#20,#12);", "#21: the parameters of an IfcPcurve"),
        (
            "#20=IFCAXIS2PLACEMENT3D(#13,$,$);#21=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,$,#20,$);",
            "#21 IfcGeometricRepresentationContext.WorldCoordinateSystem",
        ),
    ] {
        assert_says(into_metres(records).unwrap_err(), message);
    }
    let in_dollars = || model_of("IFC4X3_ADD2", &IN_MILLIMETRES.replace("EUR", "USD"));
    let priced = format!("{IN_MILLIMETRES}#20=IFCPROPERTYSINGLEVALUE('Price',$,IFCMONETARYMEASURE(5.),$);");
    assert_says(
        in_dollars().merge(&model_of("IFC4X3_ADD2", &priced)).unwrap_err(),
        "no rate from 'EUR' to 'USD'",
    );
    assert!(in_dollars().merge(&model_of("IFC4X3_ADD2", IN_MILLIMETRES)).is_ok());
    assert_refused!(in_dollars().merge(&office()), Error::WrongSchema { .. });
}

#[test]
fn a_model_without_a_project_takes_the_others_only_if_that_changes_no_value() -> Result<()> {
    let mut empty = ifc4::Model::new();
    empty.merge(&office())?;
    assert_eq!(records(&empty), records(&office()));
    let mut loose = model_of("IFC4", "#1=IFCCARTESIANPOINT((1.,2.));");
    assert_says(loose.merge(&office()).unwrap_err(), "would change what its values mean");
    Ok(())
}

#[test]
fn a_place_on_the_map_is_taken_over_once_and_a_second_one_is_reported() -> Result<()> {
    let on_map = |east: &str| {
        office_and(&format!(
            "#200=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);#201=IFCPROJECTEDCRS('EPSG:25832',$,$,$,$,$,#200);
             #202=IFCMAPCONVERSION(#8,#201,{east},0.,0.,$,$,0.001);"
        ))
    };
    let mut model = Site::new(&ifc4::SCHEMA, LengthUnit::Metre).model;
    model.merge(&on_map("500."))?;
    assert_eq!(
        [number(&model, "IfcMapConversion", "Eastings"), number(&model, "IfcMapConversion", "Scale")],
        [500.0, 1.0]
    );
    assert_says(model.merge(&on_map("700."))?.notes.concat(), "its place on the map differs");
    assert_eq!([count(&model, "IfcMapConversion"), count(&model, "IfcProjectedCRS")], [1, 1]);
    assert_valid(&model);
    Ok(())
}

#[test]
fn the_scale_to_the_map_is_converted_even_if_it_is_left_out() -> Result<()> {
    let on_map = office_and(
        "#201=IFCPROJECTEDCRS('EPSG:25832',$,$,$,$,$,#2);#202=IFCMAPCONVERSION(#8,#201,500.,0.,0.,$,$,$);",
    );
    let mut model = Site::new(&ifc4::SCHEMA, LengthUnit::Metre).model;
    model.merge(&on_map)?;
    assert_eq!(number(&model, "IfcMapConversion", "Scale"), 1000.0);
    let notes = model.merge(&on_map)?.notes;
    assert!(!notes.concat().contains("on the map"), "{notes:?}");
    Ok(())
}

#[test]
fn ifc2x3_keeps_its_place_on_the_map_and_its_rigid_supports() -> Result<()> {
    let other = model_of(
        "IFC2X3",
        "#1=IFCPROJECT(@,$,'Test',$,$,$,$,(#30),#2);#2=IFCUNITASSIGNMENT((#3,#4));#3=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);
         #4=IFCDERIVEDUNIT((#5,#6),.LINEARSTIFFNESSUNIT.,$);#5=IFCDERIVEDUNITELEMENT(#7,1);
         #6=IFCDERIVEDUNITELEMENT(#3,-1);#7=IFCSIUNIT(*,.FORCEUNIT.,$,.NEWTON.);
         #10=IFCBOUNDARYNODECONDITION($,-1.,2.,$,$,$,$);#20=IFCPROPERTYSET(@,$,'ePSet_MapConversion',$,(#21,#22));
         #21=IFCPROPERTYSINGLEVALUE('Eastings',$,IFCLENGTHMEASURE(500000.),$);
         #22=IFCPROPERTYSINGLEVALUE('Scale',$,IFCREAL(0.001),$);#23=IFCRELDEFINESBYPROPERTIES(@,$,$,$,(#1),#20);
         #30=IFCREPRESENTATIONCONTEXT($,'Other');",
    );
    let Site { mut model, start } = Site::new(&ifc2x3::SCHEMA, LengthUnit::Metre);
    model.merge(&other)?;
    let on_map = |name| model.instance(start.project)?.property(Key::<f64>::new("ePSet_MapConversion", name));
    assert_eq!([on_map("Eastings")?, on_map("Scale")?], [Some(500_000.0), Some(1.0)]);
    let stiffness =
        ["LinearStiffnessX", "LinearStiffnessY"].map(|it| number(&model, "IfcBoundaryCondition", it));
    assert_eq!(stiffness, [-1.0, 2000.0]);
    Ok(())
}

#[test]
fn a_degree_with_fewer_digits_is_still_a_degree() -> Result<()> {
    let mut model =
        model_of("IFC4X3_ADD2", &IN_MILLIMETRES.replace("0.017453292519943295", "0.0174532925199"));
    let angle = "#20=IFCPROPERTYSINGLEVALUE('Pitch',$,IFCPLANEANGLEMEASURE(90.),$);";
    assert_eq!(model.merge(&model_of("IFC4X3_ADD2", &format!("{IN_MILLIMETRES}{angle}")))?.converted, 0);
    Ok(())
}
