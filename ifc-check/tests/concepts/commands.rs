//! `concepts` and `mvd`, as a user runs them.

use serde_json::json;

use crate::*;

/// The actuator #1 is on a valve, #2 on a pipe and #3 on nothing.
const ACTUATORS: &str = "#1=IFCACTUATOR('0Test00000000000000001',$,'M-1',$,$,$,$,$,$);
#2=IFCACTUATOR('0Test00000000000000002',$,'M-2',$,$,$,$,$,$);
#3=IFCACTUATOR('0Test00000000000000003',$,$,$,$,$,$,$,$);
#4=IFCVALVE('0Test00000000000000004',$,$,$,$,$,$,$,$);
#5=IFCPIPESEGMENT('0Test00000000000000005',$,$,$,$,$,$,$,$);
#6=IFCRELFLOWCONTROLELEMENTS('0Test00000000000000006',$,$,$,(#1),#4);
#7=IFCRELFLOWCONTROLELEMENTS('0Test00000000000000007',$,$,$,(#2),#5);
";

#[test]
fn only_an_actuator_on_a_valve_meets_control_flow_and_the_output_says_why() {
    let run = run("concepts m.ifc --mvd v.mvdxml", CONTROL_FLOW, &model_text("IFC4", ACTUATORS));
    let expected = "Controls: Control Flow (mandatory): 1 met, 2 unmet
  met by #1
  #2 IfcActuator 'M-2' is unmet: Controlled[Type]='IfcFlowController' is false: \
AssignedToFlowElement.RelatingFlowElement is #5 IfcPipeSegment
  #3 IfcActuator is unmet: Controlled[Type]='IfcFlowController' is false: AssignedToFlowElement is empty
1 concept: 1 with instances, 1 mandatory and not met
";
    assert_eq!((run.code, run.out.as_str(), run.errors.as_str()), (1, expected, ""));
}

#[test]
fn control_flow_is_the_same_in_every_release() {
    let old = ACTUATORS
        .replace("IFCACTUATOR", "IFCDISTRIBUTIONCONTROLELEMENT")
        .replace("IFCVALVE('0Test00000000000000004',$,", "IFCFLOWCONTROLLER('0Test00000000000000004',")
        .replace("IFCPIPESEGMENT('0Test00000000000000005',$,", "IFCFLOWSEGMENT('0Test00000000000000005',");
    for (release, records) in [("IFC2X3", old.as_str()), ("IFC4", ACTUATORS), ("IFC4X3_ADD2", ACTUATORS)] {
        let json =
            run("concepts m.ifc --mvd v.mvdxml --format json", CONTROL_FLOW, &model_text(release, records))
                .json();
        let entry = &json["concepts"][0];
        let found = ["root", "concept", "requirement", "met", "unmet"].map(|key| &entry[key]);
        assert_eq!(json!(found), json!(["Controls", "Control Flow", "mandatory", [1], [2, 3]]), "{release}");
        assert_eq!(entry["reasons"][1]["id"], 3);
    }
}

#[test]
fn a_concept_is_chosen_by_its_name() {
    let mvd = Mvd::from_bytes(CONTROL_FLOW).unwrap();
    let plant = model("IFC4", ACTUATORS);
    assert_eq!(numbers(mvd.check_concept(&plant, "control flow").unwrap()[0].unmet()), [2, 3]);
    let error = mvd.check_concept(&plant, "Flow").unwrap_err();
    assert_eq!(error.to_string(), "the view has no concept 'Flow'; it has 'Control Flow'");
}

#[test]
fn only_a_mandatory_requirement_fails_the_run() {
    let walls = model_text("IFC4", WALLS);
    let view = |requirement: &str, parameters: &str| {
        let requirements = format!(
            r#"<Requirements><Requirement exchangeRequirement="a" requirement="not-relevant"/>
            <Requirement exchangeRequirement="b" requirement="{requirement}"/></Requirements>"#
        );
        wall_view(&wall_templates(), &(requirements + &rule(parameters)))
    };
    let run =
        |options: &str, view: &str| run(&format!("concepts m.ifc --mvd v.mvdxml{options}"), view, &walls);
    for requirement in ["recommended", "not-relevant", "not-recommended", "excluded"] {
        assert_eq!(run("", &view(requirement, "Tag='9'")).code, 0, "{requirement}");
    }
    assert!(
        run("", &view("excluded", "Tag='9'"))
            .out
            .contains("#2 IfcWallStandardCase 'South' is met, but should not be")
    );
    assert_eq!(run("", &view("mandatory", "Name[Exists]=TRUE")).code, 0);
    assert_eq!(run("", &view("mandatory", "Name[Exists]")).code, 1);

    let unmet = view("mandatory", "Tag='9'");
    assert_eq!(run("", &unmet).code, 1);
    assert_eq!(run(" --exchange Handover", &unmet).code, 1);
    let design = run(" --exchange D --format json", &unmet);
    assert_eq!((design.code, &design.json()["concepts"][0]["requirement"]), (0, &json!("not-relevant")));
    let unknown = run(" --exchange Sale", &unmet);
    assert_eq!((unknown.code, unknown.out.as_str()), (2, ""));
    assert!(unknown.errors.contains("no exchange 'Sale'; it has 'Design', 'Handover'"));
    assert_eq!(run("", "<mvdXML>").code, 2);
    assert_eq!(run("", &unmet.replace(r#"RootEntity="IfcWall""#, r#"RootEntity="IfcWal""#)).code, 1);
}

#[test]
fn mvd_checks_a_view_and_lists_concepts() {
    let fine = run("mvd v.mvdxml --release ifc2x3", CONTROL_FLOW, "");
    assert_eq!((fine.code, fine.out.as_str()), (0, "0 errors and 0 warnings against IFC2X3\n"));

    let wrong = run(
        "mvd v.mvdxml --format json",
        &CONTROL_FLOW.replace("RelatingFlowElement", "RelatingFlowElment"),
        "",
    );
    let first = &wrong.json()["diagnostics"][0];
    assert_eq!((wrong.code, &first["severity"], &first["line"]), (1, &json!("error"), &json!(11)));

    let listed = run("mvd v.mvdxml --entity IfcSensor --format json", CONTROL_FLOW, "").json();
    assert_eq!(listed["concepts"][0]["entity"], "IfcDistributionControlElement");
    assert!(
        run("mvd v.mvdxml --entity IfcSensor", CONTROL_FLOW, "")
            .out
            .contains("  Control Flow  Control Flow  Plant controls")
    );
    for arguments in ["--entity IfcSenser", "--template Other", "--format dot"] {
        assert_eq!(run(&format!("mvd v.mvdxml {arguments}"), CONTROL_FLOW, "").code, 2, "{arguments}");
    }
}

#[test]
fn names_cannot_act_on_the_terminal() {
    let view = CONTROL_FLOW.replace("Control Flow", "A&#x9b;2J");
    let model = model_text("IFC4", &ACTUATORS.replace("M-2", r"\X\1B[2J"));
    for arguments in
        ["concepts m.ifc --mvd v.mvdxml", "mvd v.mvdxml --entity IfcSensor", "show m.ifc 2 --format dot"]
    {
        let out = run(arguments, &view, &model).out;
        assert!(out.contains("2J") && !out.contains(['\u{1b}', '\u{9b}']), "{out}");
    }
}
