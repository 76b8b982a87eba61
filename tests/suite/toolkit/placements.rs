//! Where products lie.

use ifc_schema_generated::Error;

use super::*;
use crate::support::*;

const GRID: &str = "#1=IFCGRID(@,$,$,$,$,#2,$,(#10),(#20),$,$);#2=IFCLOCALPLACEMENT($,#3);
#3=IFCAXIS2PLACEMENT3D(#4,$,$);#4=IFCCARTESIANPOINT((100.,0.,0.));
#10=IFCGRIDAXIS('A',#11,.T.);#11=IFCPOLYLINE((#12,#13));#12=IFCCARTESIANPOINT((5.,0.));#13=IFCCARTESIANPOINT((5.,9.));
#20=IFCGRIDAXIS('1',#21,.F.);#21=IFCINDEXEDPOLYCURVE(#22,$,$);#22=IFCCARTESIANPOINTLIST2D(((0.,3.),(9.,3.)));
#30=IFCVIRTUALGRIDINTERSECTION((#10,#20),(1.,0.5,2.));#31=IFCGRIDPLACEMENT(#30,$);
#32=IFCCOLUMN(@,$,$,$,$,#31,$,$,$);";

#[test]
fn turned_placements_compose_and_come_in_metres() {
    let model = office();
    assert_eq!(origin(&model, id(&model, 55)), [10.0, 2.0, 3.0]);
    let door = model.by_number(55).unwrap().world_placement().unwrap().unwrap();
    assert_eq!((door.x_axis, door.y_axis), ([0.0, 1.0, 0.0], [-1.0, 0.0, 0.0]));
    assert_eq!(door.transform([1.0, 1.0, 1.0]), [9.0, 3.0, 4.0]);
    assert_eq!(model.by_number(36).unwrap().world_placement().unwrap(), None);
}

#[test]
fn a_reference_direction_is_made_square_to_the_axis() {
    let model = office_with(&[("(0.,1.,0.)", "(0.,3.,4.)")]);
    assert_eq!(origin(&model, id(&model, 55)), [10.0, 2.0, 3.0]);
}

#[test]
fn a_faulty_placement_is_an_error() {
    for (old, new, message) in [
        (
            "#11=IFCLOCALPLACEMENT($",
            "#11=IFCLOCALPLACEMENT(#53",
            "IfcLocalPlacement.PlacementRelTo: it leads back",
        ),
        ("(0.,1.,0.)", "(0.,0.,2.)", "#23 IfcAxis2Placement3D.RefDirection: it is parallel"),
        ("(0.,1.,0.)", "(0.,0.,0.)", "#22 IfcDirection.DirectionRatios"),
        ("(2000.,0.,0.)", "(1.#IND,0.,0.)", "#51 IfcCartesianPoint.Coordinates"),
    ] {
        let model = office_with(&[(old, new)]);
        assert_says(model.by_number(55).unwrap().world_placement().unwrap_err(), message);
    }
}

#[test]
fn a_place_on_a_grid_lies_left_of_each_axis_by_its_offset() {
    let model = model_of("IFC4", GRID);
    let column = model.by_number(32).unwrap().world_placement().unwrap().unwrap();
    assert_eq!((column.origin, column.x_axis), ([104.0, 2.5, 2.0], [0.0, 1.0, 0.0]));

    let bent = model_of("IFC4", &GRID.replace("(#12,#13)", "(#12,#13,#12)"));
    assert_refused!(bent.by_number(32).unwrap().world_placement(), Error::NotEvaluated { .. });
}

#[test]
fn a_grid_stays_while_something_is_placed_on_it() {
    let mut model = model_of("IFC4", GRID);
    assert_says(model.plan_product_removal([id(&model, 1)]).unwrap_err(), "is placed on #10 IfcGridAxis");
    let part = model.extract([id(&model, 32)]).unwrap();
    assert_eq!(origin(&part, id(&part, 32)), [104.0, 2.5, 2.0]);
    model.apply(model.plan_product_removal([id(&model, 1), id(&model, 32)]).unwrap()).unwrap();
    assert!(model.is_empty());
}

#[test]
fn a_deep_chain_is_followed_removed_and_extracted() {
    const DEPTH: u64 = 30_000;
    let chain: String =
        (4..DEPTH + 4).map(|number| format!("#{number}=IFCLOCALPLACEMENT(#{},#2);", number + 1)).collect();
    let mut model = model_of(
        "IFC4",
        &format!(
            "#1=IFCWALL(@,$,$,$,$,#4,$,$,$);#2=IFCAXIS2PLACEMENT3D(#3,$,$);#3=IFCCARTESIANPOINT((1.,0.,0.));
             {chain}#{}=IFCLOCALPLACEMENT($,#2);",
            DEPTH + 4
        ),
    );
    assert_eq!(origin(&model, id(&model, 1)), [DEPTH as f64 + 1.0, 0.0, 0.0]);
    assert_eq!(model.extract([id(&model, 1)]).unwrap().len(), model.len());
    model.apply(model.plan_product_removal([id(&model, 1)]).unwrap()).unwrap();
    assert!(model.is_empty());
}
