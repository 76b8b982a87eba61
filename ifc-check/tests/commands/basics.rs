//! What each command gives, and how it fails.

use std::process::Stdio;

use serde_json::json;

use crate::{Folder, LOOP, file};

#[test]
fn stats_counts_instances_and_links() {
    let run = Folder::of_model(LOOP).run("stats a.ifc --format json");
    assert_eq!((run.code, &*run.errors), (0, ""));
    let stats = run.json();
    assert_eq!(
        (&stats["schema"], &stats["instances"], &stats["types"]["IfcValve"]),
        (&json!("IFC4X3_ADD2"), &json!(5), &json!(1))
    );
    let links = json!({
        "IfcDistributionControlElement.AssignedToFlowElement": 1,
        "IfcDistributionFlowElement.HasControlElements": 1,
    });
    assert_eq!(stats["inverses"], links);
}

#[test]
fn show_finds_an_instance_by_number_or_guid() {
    let folder = Folder::of_model(LOOP);
    let show = |key: &str| folder.run(&format!("show a.ifc {key} --format json")).json();
    let valve = show("0Check0000000000000001");
    assert_eq!((&valve, &valve), (&show("1"), &show("#1")));
    assert_eq!(
        (&valve["attributes"]["Name"], &valve["inverses"]["HasControlElements"]),
        (&json!("V-ø"), &json!([3]))
    );
    assert_eq!(show("3")["attributes"]["RelatedControlElements"], json!([{"ref": 2}]));
    assert_eq!(show("4")["derived"]["Dimensions"]["attributes"]["LengthExponent"], 2);
    assert_eq!(show("5")["attributes"]["NominalValue"], json!({"type": "IfcLogical", "value": "UNKNOWN"}));
    assert!(folder.run("show a.ifc 3").out.contains("(#2 IfcSensor)"));
    let absent = folder.run("show a.ifc 9");
    assert_eq!((absent.code, &*absent.errors), (2, "error: a.ifc has no instance 9\n"));
}

#[test]
fn show_names_every_holder_of_a_repeated_guid() {
    let group = |number| format!("#{number}=IFCGROUP('0Check0000000000000002',$,$,$,$);\n");
    let folder = Folder::of_model(&format!("{LOOP}{}{}", group(6), group(7)));
    let holders = "#2 IfcSensor, line 9; #6 IfcGroup, line 13; #7 IfcGroup, line 14";
    assert!(folder.run("show a.ifc 0Check0000000000000002").out.contains(holders));
    let run = folder.run("show a.ifc 7 --format json");
    assert_eq!(run.json()["guid_holders"], json!([2, 6, 7]));
    assert!(run.errors.contains(holders));
    assert!(!folder.run("show a.ifc 1").out.contains("have this GlobalId"));
}

#[test]
fn validate_reports_each_kind_in_the_order_of_the_file() {
    let records = format!(
        "{LOOP}#6=IFCRELFLOWCONTROLELEMENTS('0Check0000000000000003',$,$,$,(#99),#1);\n\
         #7=IFCQUANTITYLENGTH('C:\\a',$,$,-1.,$);\n\
         #8=IFCPROJECT('0Check0000000000000008',$,'A',$,$,$,$,$,$);\n\
         #9=IFCPROJECT('0Check0000000000000009',$,'B',$,$,$,$,$,$);\n"
    );
    let text = file("IFC4X3_ADD2", &records).replace("'2;1'", "$");
    let run = Folder::with(&[("a.ifc", &text)]).run("validate a.ifc --format json");
    let findings = run.json()["findings"].as_array().unwrap().clone();
    let rows: Vec<_> =
        findings.iter().map(|it| json!([it["line"], it["id"], it["kind"], it["subject"]])).collect();
    let expected = json!([
        [3, null, "header", "FILE_DESCRIPTION.implementation_level"],
        [8, 1, "inverse", "IfcDistributionFlowElement.HasControlElements"],
        [13, 6, "attribute", "IfcRelFlowControlElements.RelatedControlElements"],
        [13, 6, "unique", "IfcRoot.UR1"],
        [14, 7, "syntax", "string"],
        [14, 7, "where", "IfcQuantityLength.WR22"],
        [null, null, "global", "IfcSingleProjectInstance.WR1"],
    ]);
    assert_eq!((run.code, json!(rows)), (1, expected));
    assert_eq!(findings[1]["guid"], "0Check0000000000000001");
    assert!(findings[5]["message"].as_str().unwrap().contains("LengthValue = -1.0"));
    assert!(findings[5]["page"].as_str().unwrap().ends_with("/lexical/IfcQuantityLength.htm"));
}

#[test]
fn a_cycle_is_reported_as_not_evaluated() {
    let records = "#1=IFCBOOLEANRESULT(.UNION.,#1,#1);\n";
    let run = Folder::of_model(records).run("validate a.ifc --format json");
    assert_eq!((run.code, &run.json()["findings"][0]["kind"]), (1, &json!("not-evaluated")));
}

#[test]
fn strings_compare_exactly() {
    let style = |align| format!("#1=IFCTEXTSTYLETEXTMODEL($,'{align}',$,$,$,$,$);\n");
    assert_eq!(Folder::of_model(&style("left")).run("validate a.ifc").code, 0);
    assert_eq!(Folder::of_model(&style("LeFt")).run("validate a.ifc").code, 1);
    assert_eq!(Folder::of_model(&style("leftish")).run("validate a.ifc").code, 1);
}

#[test]
fn text_groups_repeats_and_ends_in_a_summary() {
    let folder = Folder::of_model(
        &(1..=8).map(|n| format!("#{n}=IFCQUANTITYLENGTH('L',$,$,-1.,$);\n")).collect::<String>(),
    );
    let text = folder.run("validate a.ifc").out;
    assert!(
        text.starts_with("IfcQuantityLength.WR22 (where): 8 findings\n  line 8: #1 IfcQuantityLength: "),
        "{text}"
    );
    assert!(
        text.contains("and 3 more")
            && text.ends_with("a.ifc: 8 findings (8 where) in 8 instances of IFC4X3_ADD2\n")
    );
    assert_eq!(folder.run("validate a.ifc --all").out.matches("  line ").count(), 8);
}

#[test]
fn one_unreadable_model_does_not_stop_the_others() {
    let folder = Folder::with(&[("a.ifc", &file("IFC4X3_ADD2", LOOP)), ("b.ifc", "<svg/>")]);
    assert_eq!(folder.run("validate a.ifc").code, 0);
    let run = folder.run("validate b.ifc c.ifc a.ifc");
    assert_eq!(run.code, 2);
    assert!(
        run.errors.contains("b.ifc: not a STEP (ISO 10303-21) file: it is XML")
            && run.errors.contains("c.ifc")
    );
    assert!(run.out.ends_with("3 models: 1 valid, 0 with findings, 2 not read\n"));
    assert_eq!(folder.run("validate b.ifc --format json").out, "");
}

#[test]
fn an_unknown_release_needs_the_users_word() {
    let folder = Folder::with(&[("a.ifc", &file("IFC4X1", LOOP))]);
    let run = folder.run("stats a.ifc");
    assert!(run.code == 2 && run.errors.contains("'IFC4X1'") && run.errors.contains("--release"));
    for (declared, advice) in [
        ("IFC4X3_RC2", "`--release ifc4x3`"),
        ("IFC4_RC4", "`--release ifc4`"),
        ("IFC2X4_RC3", "`--release ifc4`"),
        ("IFC2X2_FINAL", "`--release ifc2x3`"),
        ("CONFIG_CONTROL_DESIGN", "one of ifc2x3, ifc4, ifc4x3\n"),
    ] {
        let errors = Folder::with(&[("a.ifc", &file(declared, ""))]).run("stats a.ifc").errors;
        assert!(errors.contains(advice) && !errors.contains("FLOW_CONTROL"), "{errors}");
    }
    assert_eq!(folder.run("stats a.ifc --release ifc4 --format json").json()["schema"], "IFC4");
}

#[test]
fn faults_are_warnings_unless_strict() {
    let folder = Folder::of_model("#1=IFCGADGET(#7);\n");
    let run = folder.run("rewrite a.ifc --out b.ifc");
    assert!(run.code == 0 && run.errors.contains("warning: a.ifc: line 8: #1 IFCGADGET"), "{}", run.errors);
    assert_eq!(folder.read("b.ifc"), folder.read("a.ifc"));
    assert_eq!(folder.run("stats a.ifc --strict").code, 1);
}

#[test]
fn rewrite_goes_through_an_archive_and_back() {
    let folder = Folder::of_model(LOOP);
    assert_eq!(
        (folder.run("rewrite a.ifc --out b.ifczip").code, folder.run("rewrite b.ifczip --out c.ifc").code),
        (0, 0)
    );
    assert_eq!(folder.read("c.ifc"), folder.read("a.ifc"));
    assert_eq!(folder.run("rewrite a.ifc --out absent/b.ifc").code, 2);
}

#[test]
fn a_partly_read_file_fails_and_is_not_overwritten() {
    let whole = file("IFC4X3_ADD2", LOOP);
    let cut = &whole[..whole.find("AREAUNIT").unwrap()];
    let folder = Folder::with(&[("a.ifc", cut)]);
    let stats = folder.run("stats a.ifc --format json");
    assert_eq!(
        (stats.code, &stats.json()["instances"], &stats.json()["complete"]),
        (1, &json!(3), &json!(false))
    );
    assert!(stats.errors.contains("truncated"));
    assert_eq!((folder.run("rewrite a.ifc --out a.ifc").code, &*folder.read("a.ifc")), (1, cut));
    assert_eq!(folder.run("rewrite a.ifc --out b.ifc").code, 1);
    assert!(folder.read("b.ifc").contains("/* unreadable: #4=IFCSIUNIT(*,. */"));
}

#[test]
fn a_files_text_cannot_act_on_the_terminal() {
    let folder = Folder::of_model("#1=IFCVALVE('\\X\\1B[2J',$,'\\X\\1B[2J',$,$,$,$,$,$);\n");
    for arguments in ["show a.ifc 1", "validate a.ifc"] {
        let text = folder.run(arguments).out;
        assert!(text.contains("[2J") && !text.contains('\u{1B}'), "{text}");
    }
}

#[test]
fn a_closed_pipe_is_no_panic() {
    let folder = Folder::of_model(
        &(1..=3000).map(|n| format!("#{n}=IFCQUANTITYLENGTH('L',$,$,-1.,$);\n")).collect::<String>(),
    );
    let mut child =
        folder.command("validate a.ifc --all").stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &*output.stderr), (Some(1), &b""[..]));
}

#[test]
fn each_help_has_an_example() {
    for command in ["--help", "validate --help", "stats --help", "show --help", "rewrite --help"] {
        assert!(Folder::with(&[]).run(command).out.contains("\n  ifc-check "), "{command}");
    }
}
