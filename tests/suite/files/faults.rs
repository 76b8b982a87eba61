//! Records that break the schema load, are reported, and are saved as they came.

use ifc_schema_generated::ifc4x3::*;

use crate::support::*;

/// Records after `#1`, a point, each with a part of its one diagnostic.
const FAULTS: [(&str, &str); 18] = [
    ("#2=IFCGADGET('a',(#1,IFCLABEL('b')),.X.);", "IFCGADGET: IFC4X3_ADD2 has no such entity"),
    ("#2=!MINE(1);", "has no such entity"),
    ("#2=IFCLABEL('a');", "has no such entity"),
    ("#2=IFCPOINT();", "IfcPoint is abstract"),
    ("#2=IFCMATERIAL('a');", "it takes 3 arguments, and has 1"),
    ("#2=IFCMATERIAL('a',$,$,#1);", "it takes 3 arguments, and has 4"),
    ("#2=IFCMATERIAL($,$,$);", "IfcMaterial.Name: it is mandatory"),
    ("#2=IFCMATERIAL(1,$,$);", "expected IfcLabel, found 1"),
    ("#2=IFCMATERIAL(*,$,$);", "found *"),
    ("#2=IFCMATERIAL(IFCLABEL('a'),$,$);", "found IfcLabel('a')"),
    ("#2=IFCVERTEXPOINT(#9);", "it refers to #9, which is not defined"),
    ("#2=IFCVERTEXPOINT(#2);", "expected IfcPoint, found #2 IfcVertexPoint"),
    ("#2=IFCPOLYLINE((#1,$));", "expected IfcCartesianPoint, found $"),
    ("#2=IFCSIUNIT(*,.LENGTHUNIT.,$,.FURLONG.);", "found .FURLONG."),
    ("#2=IFCSIUNIT(*,.LENGTHUNIT.,$,.METER.);", "found .METER.; did you mean .METRE.?"),
    ("#2=IFCSIUNIT($,.LENGTHUNIT.,$,.METRE.);", "it must be `*`"),
    ("#2=IFCPROPERTYSINGLEVALUE('a',$,'bare',$);", "expected IfcValue, found 'bare'"),
    ("#2=IFCPROPERTYSINGLEVALUE('a',$,IFCFOO(1,#1),$);", "found IFCFOO(1, #1 IfcCartesianPoint)"),
];

#[test]
fn each_fault_is_located_kept_and_refused_in_strict_mode() -> Result<()> {
    for (record, message) in FAULTS {
        let text = file(&format!("#1=IFCCARTESIANPOINT((0.,0.));\n{record}"));
        let model = Model::from_bytes(&text)?;
        let [finding] = model.diagnostics() else { panic!("{record}: {:?}", model.diagnostics()) };
        assert_says(finding, "line 9: #2 ");
        assert_says(finding, message);
        assert_eq!(finding.instance, Some(id(&model, 2)));
        assert!(model.is_complete());
        assert!(model.validate().findings.contains(finding), "{record}");
        assert_eq!(written(&model), text);
        assert_indexes_match_a_scan(&model);
        let strictly = ReadOptions::new().strict(true).from_bytes::<Model>(&text);
        assert_refused!(strictly, Error::Strict { findings, .. } if findings.len() == 1);
    }
    Ok(())
}

#[test]
fn a_bad_value_spoils_only_its_own_getter() -> Result<()> {
    let model = Model::from_bytes(FAULTY)?;
    let sensor: IfcSensor = model.get_as(id(&model, 2))?;
    assert_eq!(
        sensor.global_id().unwrap_err().to_string(),
        "#2 IfcSensor.GlobalId: it is mandatory, and has no value"
    );
    assert_eq!(sensor.name()?, Some("No GlobalId"));

    let link = sensor.assigned_to_flow_element()?.unwrap();
    assert_refused!(link.related_control_elements(), Error::Dangling { number: 99, .. });
    assert_eq!(
        value(&model, 4, "RelatedControlElements"),
        vec![sensor.id().into(), Value::Dangling(99)].into()
    );
    assert_refused!(
        link.relating_flow_element()?.has_control_elements(),
        Error::InverseBounds { referrers, .. } if referrers == [4, 5]
    );

    let short: IfcPump = model.get_as(id(&model, 6))?;
    assert_eq!((short.name()?, short.tag()?), (Some("Too few arguments"), None));
    Ok(())
}

#[test]
fn an_unknown_entity_is_read_by_position_and_counts_as_a_referrer() -> Result<()> {
    let mut model = Model::from_bytes(FAULTY)?;
    let gadget = model.by_number(8).unwrap();
    assert_eq!((gadget.entity_name(), gadget.surplus_arguments().len()), ("IFCGADGET", 3));
    assert_eq!(numbers(model.by_number(7).unwrap().referrers()), [8]);

    let pump = id(&model, 7);
    assert_refused!(model.remove(pump, Removal::Refuse), Error::Referenced { at, .. } if at.number == 8);
    model.remove(pump, Removal::Detach)?;
    assert_eq!(model.by_number(8).unwrap().to_string(), "#8=IFCGADGET('Not in the schema',#1,(#6));");
    Ok(())
}

#[test]
fn a_faulty_model_can_be_mended_and_not_made_worse() -> Result<()> {
    let mut model = Model::from_bytes(FAULTY)?;
    let diagnostics = model.diagnostics().to_vec();
    let [valve, sensor, actuator, link, extra, short, long] = [1, 2, 3, 4, 5, 6, 7].map(|it| id(&model, it));
    let valve = model.get_as::<IfcValve>(valve)?.id();
    let other = model.insert(IfcAlarm::builder(new_guid()))?;
    let third = IfcRelFlowControlElements::builder(new_guid(), [other], valve);
    assert_refused!(model.insert(third), Error::InverseBounds { .. });

    model.add_member(link, "RelatedControlElements", other)?;
    model.remove_member(link, "RelatedControlElements", Value::Dangling(99))?;
    model.set(extra, "RelatingFlowElement", short)?;
    model.set(sensor, "GlobalId", new_guid())?;
    model.set(actuator, "Name", "M-3")?;
    model.set(short, "Tag", "P-6")?;
    let unwanted = [8, 9].map(|it| id(&model, it));
    model.remove_all(unwanted, Removal::Refuse)?;
    model.fit_arguments(long)?;

    assert_eq!(model.validate().findings, []);
    assert_eq!(model.diagnostics(), diagnostics);
    assert_indexes_match_a_scan(&model);
    assert_eq!(Model::from_bytes(written(&model))?.diagnostics(), []);
    Ok(())
}

#[test]
fn arguments_are_fitted_to_a_known_entity_and_that_can_be_taken_back() -> Result<()> {
    let mut model = Model::from_bytes(FAULTY)?;
    let [short, long, unknown] = [6, 7, 8].map(|it| id(&model, it));
    let failed = model.transaction(|model| {
        model.fit_arguments(short)?;
        model.fit_arguments(long)?;
        assert_says(written(model), "'Too few arguments',$,$,$,$,$,$);");
        assert_says(written(model), "'Too many arguments',$,$,$,$,$,$);");
        assert_indexes_match_a_scan(model);
        model.fit_arguments(unknown)
    });
    assert_refused!(failed, Error::UnknownName { name, .. } if name == "IFCGADGET");
    assert_eq!(written(&model), FAULTY);
    assert_indexes_match_a_scan(&model);
    Ok(())
}

#[test]
fn a_list_out_of_bounds_may_only_move_towards_them() -> Result<()> {
    let mut model = load("#1=IFCCARTESIANPOINT((1.,2.,3.,4.,5.));\n#2=IFCPOLYLOOP(());");
    let point = id(&model, 1);
    let polygon = id(&model, 2);
    assert_refused!(model.add_member(point, "Coordinates", 6.0), Error::AggregateBounds { len: 6, .. });
    model.remove_member(point, "Coordinates", 2.0)?;
    model.add_member(polygon, "Polygon", point)?;
    assert_refused!(model.remove_member(polygon, "Polygon", point), Error::AggregateBounds { len: 0, .. });
    assert_eq!(records(&model), ["#1=IFCCARTESIANPOINT((1.,3.,4.,5.));", "#2=IFCPOLYLOOP((#1));"]);
    Ok(())
}

#[test]
fn setting_a_list_that_is_out_of_bounds_may_make_it_no_worse() -> Result<()> {
    let points: String =
        (1..=3).map(|number| format!("#{number}=IFCCARTESIANPOINT(({number}.,0.));\n")).collect();
    let mut model = load(&format!("{points}#4=IFCPOLYLOOP((#1));\n#5=IFCCARTESIANPOINTLIST2D((),$);"));
    let [first, second, third, polygon, list] = [1, 2, 3, 4, 5].map(|it| id(&model, it));
    model.set(polygon, "Polygon", vec![first, second])?;
    assert_refused!(
        model.set(polygon, "Polygon", vec![first]),
        Error::AggregateBounds { len: 1, lower: 3, .. }
    );
    model.set(polygon, "Polygon", vec![first, second, third])?;
    let in_two_steps = model.transaction(|model| {
        model.set(polygon, "Polygon", vec![first])?;
        model.set(polygon, "Polygon", vec![first, second])
    });
    assert_refused!(in_two_steps, Error::AggregateBounds { len: 2, .. });
    // The members are new, so they must be within their own bounds.
    assert_refused!(
        model.set(list, "CoordList", vec![vec![1.0]]),
        Error::AggregateBounds { len: 1, lower: 2, .. }
    );
    Ok(())
}

#[test]
fn a_malformed_global_id_is_a_finding_but_no_diagnostic() {
    for (guid, message) in [
        ("4Group0000000000000001", "starts with 0, 1, 2 or 3"),
        ("$Group0000000000000001", "starts with 0, 1, 2 or 3"),
        ("0Group-000000000000001", "has '-', but a GlobalId is made of 0-9, A-Z, a-z, _ and $"),
        (r"0Gr\S\|p00000000000000001", "has 'ü'"),
        ("0Group", "has 6 characters"),
    ] {
        let model =
            load(&format!("#1=IFCGROUP('{guid}',$,$,$,$);\n#2=IFCGROUP('3Group_$00000000000zZ9',$,$,$,$);"));
        assert_eq!(model.diagnostics(), []);
        let [finding] = &model.validate().findings[..] else { panic!("{guid}: {:?}", model.validate()) };
        assert_says(finding, "line 8: #1 IfcRoot.GlobalId");
        assert_says(finding, message);
    }
}
