//! Templates and instances, drawn.

use ifc_toolkit::concepts::Diagram;

use crate::*;

#[test]
fn a_template_has_a_box_for_each_entity_with_all_its_attributes() {
    let drawn = |format: &str| {
        run(&format!("mvd v.mvdxml --template Control+Flow --format {format}"), CONTROL_FLOW, "").out
    };
    let dot = drawn("dot");
    assert_eq!((dot.matches("<table").count(), dot.matches(":title:w;").count()), (3, 2));
    assert!(
        dot.contains("1. GlobalId")
            && dot.contains("[1:1] = Controlled")
            && dot.contains("HasControlElements")
    );
    assert!(drawn("mermaid").contains("n1 -->|\"RelatingFlowElement\"| n2"));
    assert!(drawn("text").contains("AssignedToFlowElement -> (2) IfcRelFlowControlElements"));
}

#[test]
fn depth_bounds_an_instance_diagram() {
    let walls = model_text("IFC4", WALLS);
    let drawn = |options: &str| run(&format!("show m.ifc 1 --format mermaid{options}"), "", &walls).out;
    let boxes = |options: &str| drawn(options).matches(":::").count();
    assert_eq!([boxes(" --depth 0"), boxes(""), boxes(" --depth 2"), boxes(" --depth 99")], [1, 2, 3, 6]);
    assert!(drawn("").contains("n1 -->|\"RelatedObjects #40;inverse#58; IsDefinedBy#41;\"| n0"));
    assert_eq!(run("show m.ifc 1 --depth 2", "", &walls).code, 2);
}

#[test]
fn neighbours_that_are_left_out_are_counted() {
    let lines: String = (2..42).map(|number| format!("#{number}=IFCPOLYLINE((#1,#1));\n")).collect();
    let star = model("IFC4", &format!("#1=IFCCARTESIANPOINT((0.,0.));\n{lines}"));
    let text = Diagram::of_instance(star.by_number(1).unwrap(), 1).to_string();
    assert_eq!(text.matches("Points -> (1)").count(), 25);
    assert!(text.contains("15 more"));
}

#[test]
fn names_stay_text() {
    let name = r#""]; </td><b>&amp; \\N `x` %%{a}%% #1;\X\0A"#;
    let wall = model("IFC4", &format!("#1=IFCWALL('0Test00000000000000001',$,'{name}',$,$,$,$,$,$);\n"));
    let diagram = Diagram::of_instance(wall.by_number(1).unwrap(), 1);
    assert!(
        diagram.to_dot().contains(r"'&quot;]; &lt;/td&gt;&lt;b&gt;&amp;amp; \\N `x` %%{a}%% #1;\\n'"),
        "{}",
        diagram.to_dot()
    );
    let mermaid = diagram.to_mermaid();
    let label = mermaid.split_once("Name ").unwrap().1.split_once("\"]:::").unwrap().0;
    assert!(
        label.starts_with("'#34;#93;#59; #60;") && !label.contains(['"', '<', '`', '%', '&', '\\', '\n']),
        "{label}"
    );
}

#[test]
fn text_starts_no_formula_icon_or_line_in_mermaid() {
    let wall = model("IFC4", "#1=IFCWALL('0Test$$$$00000000$$001',$,'fa:fa-car C:\\\\new',$,$,$,$,$,$);\n");
    let mermaid = Diagram::of_instance(wall.by_number(1).unwrap(), 1).to_mermaid();
    assert_eq!(mermaid.matches("#36;").count(), 6);
    assert!(!mermaid.contains("#36;#36;"));
    assert!(mermaid.contains("fa#58;#8203;fa-car C#58;#92;#8203;new"));
}

#[test]
fn text_sets_no_direction_in_mermaid() {
    let wall = model("IFC4", "#1=IFCWALL('0Test00000000000000001',$,'flow direction TB',$,$,$,$,$,$);");
    let mermaid = Diagram::of_instance(wall.by_number(1).unwrap(), 1).to_mermaid();
    assert!(mermaid.contains("flow direction#8203; TB"), "{mermaid}");
}
