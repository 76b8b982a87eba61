//! `elements`, `extract`, `merge` and `validate --psets`.

use serde_json::json;

use crate::{Folder, assert_says, file};

const STOREY: &str = r"#1=IFCPROJECT('0Check0000000000000001',$,'P',$,$,$,$,$,#2);
#2=IFCUNITASSIGNMENT((#3));
#3=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);
#4=IFCBUILDINGSTOREY('0Check0000000000000004',$,'Ground',$,$,$,$,$,$,$);
#5=IFCRELAGGREGATES('0Check0000000000000005',$,$,$,#1,(#4));
#11=IFCWALL('0Check0000000000000011',$,'=1+1',$,$,$,$,$,$);
#10=IFCDOOR('0Check0000000000000010',$,'T\X2\00FC\X0\r',$,$,#14,$,$,2200.,$,$,$,$);
#12=IFCCARTESIANPOINT((-1500.,0.,0.));
#13=IFCAXIS2PLACEMENT3D(#12,$,$);
#14=IFCLOCALPLACEMENT($,#13);
#15=IFCRELCONTAINEDINSPATIALSTRUCTURE('0Check0000000000000015',$,$,$,(#10,#11),#4);
#20=IFCPROPERTYSINGLEVALUE('Sill',$,IFCLENGTHMEASURE(-20.),$);
#21=IFCPROPERTYLISTVALUE('Keys',$,(IFCLABEL('-a'),IFCLABEL('b')),$);
#22=IFCPROPERTYBOUNDEDVALUE('Gap',$,IFCLENGTHMEASURE(5.),$,$,$);
#23=IFCPROPERTYREFERENCEVALUE('Leaf',$,$,#26);
#24=IFCPROPERTYSET('0Check0000000000000024',$,'@Own',$,(#20,#21,#22,#23));
#25=IFCRELDEFINESBYPROPERTIES('0Check0000000000000025',$,$,$,(#10),#24);
#26=IFCMATERIAL('Oak',$,$);
#27=IFCRELASSOCIATESMATERIAL('0Check0000000000000027',$,$,$,(#10),#26);
";

#[test]
fn elements_gives_json_as_in_the_file_or_in_si() {
    let folder = Folder::of_model(STOREY);
    let all = folder.run("elements a.ifc --format json").json();
    assert_eq!(
        all["elements"].as_array().unwrap().iter().map(|it| &it["id"]).collect::<Vec<_>>(),
        [4, 10, 11]
    );
    let door = json!({
        "id": 10, "guid": "0Check0000000000000010", "entity": "IfcDoor", "name": "Tür", "type": null, "container": 4,
        "materials": ["Oak"], "origin": [-1.5, 0.0, 0.0],
        "properties": {"@Own": {
            "Gap": {"lower": null, "upper": 5.0, "set_point": null}, "Keys": ["-a", "b"], "Leaf": {"ref": 26}, "Sill": -20.0,
        }},
    });
    assert_eq!(all["elements"][1], door);
    let in_si = folder.run("elements a.ifc --entity ifcdoor --si --format json").json();
    assert_eq!(in_si["elements"][0]["properties"]["@Own"]["Sill"], -0.02);
    assert_eq!(folder.run("elements a.ifc --entity IfcSlab --format json").json(), json!({"elements": []}));
    assert_says(
        &folder.run("elements a.ifc").out,
        "  in: #4 IfcBuildingStorey 'Ground'\n  materials: Oak\n  origin: -1.5, 0, 0 m",
    );
    for (entity, message) in [("IfcDor", "did you mean IfcDoor?"), ("IfcMaterial", "is no product")] {
        let run = folder.run(&format!("elements a.ifc --entity {entity}"));
        assert_eq!(run.code, 2);
        assert_says(&run.errors, message);
    }
}

#[test]
fn in_csv_text_stays_text_and_numbers_stay_numbers() {
    let table = Folder::of_model(STOREY).run("elements a.ifc --format csv").out;
    let lines: Vec<_> = table.split("\r\n").collect();
    assert!(
        lines[0].starts_with("\u{feff}\"id\",") && lines[0].ends_with("\"'@Own.Leaf\",\"'@Own.Sill\""),
        "{table}"
    );
    assert_says(lines[2], r##""Tür","","",4,"Ground","Oak",-1.5,0,0,"at most 5","'-a, b","#26",-20"##);
    assert_says(lines[3], r#""IfcWall","'=1+1","#);
}

#[test]
fn elements_names_a_fault_and_still_gives_the_rest() {
    let run = Folder::of_model(&STOREY.replace("PLACEMENT($,#13)", "PLACEMENT(#14,#13)"))
        .run("elements a.ifc --format json");
    assert_eq!(run.code, 1);
    assert_says(
        &run.errors,
        "error: a.ifc: the origin of #10: #14 IfcLocalPlacement.PlacementRelTo: it leads back",
    );
    let door = &run.json()["elements"][1];
    assert_eq!((&door["origin"], &door["container"]), (&json!(null), &json!(4)));
    assert_says(door["notes"][0].as_str().unwrap(), "in a cycle");
}

#[test]
fn extract_writes_a_valid_model_of_the_named_products() {
    let folder = Folder::of_model(STOREY);
    assert_eq!(
        folder.run("extract a.ifc 0Check0000000000000010 --out b.ifc").out,
        "b.ifc: 2 products in 18 instances\n"
    );
    assert_eq!(folder.run("validate b.ifc").code, 0);
    assert_says(&folder.run("extract a.ifc #4 --with-contents --out c.ifc").out, "3 products");
    for (arguments, message) in [
        ("99 --out d.ifc", "has no instance 99"),
        ("26 --out d.ifc", "#26 is IfcMaterial, not IfcProduct"),
        ("10 --out a.ifc", "a.ifc is left as it is"),
    ] {
        let run = folder.run(&format!("extract a.ifc {arguments}"));
        assert_eq!(run.code, 2);
        assert_says(&run.errors, message);
    }
}

#[test]
fn merge_converts_reports_and_writes_nothing_when_it_refuses() {
    let folder = Folder::of_model(STOREY);
    folder.write("metres.ifc", file("IFC4X3_ADD2", &STOREY.replace(".MILLI.", "$").replace("2200.", "2.")));
    let run = folder.run("merge metres.ifc a.ifc --out both.ifc");
    assert_says(&run.out, "a.ifc: 16 instances added, 4 values converted, 8 repeated GlobalIds replaced\n");
    assert_says(&run.out, "GlobalId '0Check0000000000000004' is now '");
    assert_says(&run.out, "and 3 more, which --all lists");
    assert_says(&folder.read("both.ifc"), ",2.2,$,$,$,$);");
    assert_eq!((run.code, folder.run("validate both.ifc").code), (0, 0));

    folder.write("old.ifc", file("IFC4", ""));
    let before = folder.read("a.ifc");
    let run = folder.run("merge a.ifc old.ifc --out a.ifc");
    assert_eq!((run.code, folder.read("a.ifc")), (2, before));
    assert_says(&run.errors, "old.ifc is IFC4, and a.ifc is IFC4X3_ADD2");
}

#[test]
fn property_sets_are_checked_only_when_asked() {
    let folder = Folder::of_model(&STOREY.replace("@Own", "Pset_DorCommon"));
    assert_eq!(folder.run("validate a.ifc").code, 0);
    let run = folder.run("validate a.ifc --psets --format json");
    let finding = &run.json()["findings"][0];
    assert_eq!((run.code, &finding["kind"], &finding["id"]), (1, &json!("pset"), &json!(24)));
    assert_says(finding["message"].as_str().unwrap(), "did you mean Pset_DoorCommon?");
}
