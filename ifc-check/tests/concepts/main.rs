//! Concepts in mvdXML, through the library and through the commands.

mod commands;
mod diagrams;
mod inheritance;
mod reading;
mod rules;
mod templates;

use std::fs;
use std::process::Command;

use ifc_schema_generated::{AnyModel, Instance};
use ifc_toolkit::concepts::{Mvd, Outcome};

const NONE: [u64; 0] = [];
const CONTROL_FLOW: &str = include_str!("../../../tests/fixtures/control-flow.mvdxml");

/// The wall #1 is external and not load-bearing, #2 the reverse, and #3 has no set of its own.
const WALLS: &str = "#1=IFCWALL('0Test00000000000000001',$,'North','It''s long',$,$,$,'10',.SHEAR.);
#2=IFCWALLSTANDARDCASE('0Test00000000000000002',$,'South',' ',$,$,$,'9',$);
#3=IFCWALL('0Test00000000000000003',$,'North',$,$,$,$,$,$);
#10=IFCPROPERTYSINGLEVALUE('IsExternal',$,IFCBOOLEAN(.T.),$);
#11=IFCPROPERTYSINGLEVALUE('LoadBearing',$,IFCBOOLEAN(.F.),$);
#12=IFCPROPERTYSINGLEVALUE('Width',$,IFCPOSITIVELENGTHMEASURE(0.3),$);
#13=IFCPROPERTYSET('0Test00000000000000013',$,'Common',$,(#10,#11,#12));
#14=IFCRELDEFINESBYPROPERTIES('0Test00000000000000014',$,$,$,(#1),#13);
#20=IFCPROPERTYSINGLEVALUE('IsExternal',$,IFCBOOLEAN(.F.),$);
#21=IFCPROPERTYSINGLEVALUE('LoadBearing',$,IFCBOOLEAN(.T.),$);
#22=IFCPROPERTYSET('0Test00000000000000022',$,'Common',$,(#20,#21));
#23=IFCPROPERTYENUMERATEDVALUE('Side',$,(IFCLABEL('South'),IFCLABEL('West')),$);
#24=IFCPROPERTYSET('0Test00000000000000024',$,'Extra',$,(#23));
#25=IFCRELDEFINESBYPROPERTIES('0Test00000000000000025',$,$,$,(#2),IFCPROPERTYSETDEFINITIONSET((#22,#24)));
#30=IFCWALLTYPE('0Test00000000000000030',$,'Brick',$,$,(#24),$,$,$,.SOLIDWALL.);
#31=IFCRELDEFINESBYTYPE('0Test00000000000000031',$,$,$,(#3),#30);
";

fn model_text(schema: &str, records: &str) -> String {
    format!(
        "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\nFILE_NAME('','',(''),(''),'','','');\n\
         FILE_SCHEMA(('{schema}'));\nENDSEC;\nDATA;\n{records}ENDSEC;\nEND-ISO-10303-21;\n"
    )
}

fn model(schema: &str, records: &str) -> AnyModel {
    AnyModel::from_bytes(model_text(schema, records).as_bytes()).unwrap()
}

/// An AttributeRule. `Name@Id` gives it a RuleID.
fn attribute(name: &str, inner: &str) -> String {
    let (name, id) = name.split_once('@').unwrap_or((name, ""));
    format!(
        r#"<AttributeRule AttributeName="{name}" RuleID="{id}"><EntityRules>{inner}</EntityRules></AttributeRule>"#
    )
}

fn entity(name: &str, inner: &str) -> String {
    let (name, id) = name.split_once('@').unwrap_or((name, ""));
    let inner = if inner.starts_with("<AttributeRule ") {
        format!("<AttributeRules>{inner}</AttributeRules>")
    } else {
        inner.to_owned()
    };
    format!(r#"<EntityRule EntityName="{name}" RuleID="{id}">{inner}</EntityRule>"#)
}

/// Attributes and entities in turn, with `inner` in the last of them.
fn path(names: &str, inner: &str) -> String {
    let names: Vec<_> = names.split(' ').collect();
    let wrap = |inner: String, (position, name): (usize, &&str)| {
        if position % 2 == 0 { attribute(name, &inner) } else { entity(name, &inner) }
    };
    names.iter().enumerate().rev().fold(inner.to_owned(), wrap)
}

fn reference(uuid: &str, prefix: &str) -> String {
    format!(r#"<References IdPrefix="{prefix}"><Template ref="{uuid}"/></References>"#)
}

/// Its name is its uuid too.
fn template(name: &str, entity: &str, rules: &str) -> String {
    format!(
        r#"<ConceptTemplate uuid="{name}" name="{name}" applicableEntity="{entity}"><Rules>{rules}</Rules></ConceptTemplate>"#
    )
}

/// The template `t`, and those that it refers to.
fn wall_templates() -> String {
    let name = path("Name@Property", "");
    let single = template(
        "single",
        "IfcPropertySingleValue",
        &(name.clone() + &path("NominalValue@Value IfcValue", "")),
    );
    let listed = template(
        "listed",
        "IfcPropertyEnumeratedValue",
        &(name.clone() + &path("EnumerationValues@Value", "")),
    );
    let subtemplates = format!("</Rules><SubTemplates>{single}{listed}</SubTemplates>");
    let property = template("property", "IfcProperty", &name).replace("</Rules>", &subtemplates);
    let members = path("HasProperties@Members IfcProperty", &reference("property", ""));
    let set = template("set", "IfcPropertySet", &(path("Name@Set", "") + &members));
    let rules = [
        path("Name@Name IfcLabel", ""),
        path("Description@Description", ""),
        path("Tag@Tag", ""),
        path("PredefinedType@Kind", ""),
        path(
            "IsDefinedBy IfcRelDefinesByProperties RelatingPropertyDefinition IfcPropertySet@Sets",
            &reference("set", ""),
        ),
        path(
            "IsTypedBy IfcRelDefinesByType RelatingType@Type IfcTypeObject HasPropertySets IfcPropertySet",
            &reference("set", "T_"),
        ),
    ];
    [template("t", "IfcElement", &rules.concat()), set, property].concat()
}

fn rule(parameters: &str) -> String {
    format!(r#"<TemplateRule Parameters="{}"/>"#, parameters.replace('&', "&amp;").replace('<', "&lt;"))
}

fn group(operator: &str, members: &[&str]) -> String {
    format!(r#"<TemplateRules operator="{operator}">{}</TemplateRules>"#, members.concat())
}

fn concept(attributes: &str, inner: &str) -> String {
    format!(r#"<Concepts><Concept {attributes}><Template ref="t"/>{inner}</Concept></Concepts>"#)
}

fn root(entity: &str, inner: &str) -> String {
    format!(r#"<ConceptRoot uuid="{entity}" applicableRootEntity="{entity}">{inner}</ConceptRoot>"#)
}

/// The templates are on line 2, and the roots on line 4.
fn view(templates: &str, roots: &str) -> String {
    format!(
        r#"<mvdXML xmlns="urn:any"><Templates>
{templates}
</Templates><Views><ModelView name="V" applicableSchema="IFC4"><ExchangeRequirements><ExchangeRequirement uuid="a" name="Design" code="D"/><ExchangeRequirement uuid="b" name="Handover"/></ExchangeRequirements><Roots>
{roots}
</Roots></ModelView></Views></mvdXML>"#
    )
}

/// A view with one concept, for walls.
fn wall_view(templates: &str, rules: &str) -> String {
    view(templates, &root("IfcWall", &concept(r#"name="C""#, rules)))
}

fn numbers(instances: &[Instance<'_>]) -> Vec<u64> {
    instances.iter().map(|instance| instance.number()).collect()
}

fn check<'m>(view: &str, model: &'m AnyModel) -> Vec<Outcome<'m>> {
    Mvd::from_bytes(view).unwrap().check(model)
}

/// The instances that meet the only concept of a view, which must be evaluated for all.
#[track_caller]
fn meeting(view: &str, model: &AnyModel) -> Vec<u64> {
    let outcomes = check(view, model);
    let [outcome] = &outcomes[..] else { panic!("{outcomes:?}") };
    assert!(outcome.not_evaluated().is_empty(), "{}", outcome.reason(outcome.not_evaluated()[0]));
    assert!(outcome.unmet().iter().all(|&it| !outcome.reason(it).is_empty()));
    numbers(outcome.met())
}

fn reason(view: &str, model: &AnyModel, number: u64) -> String {
    check(view, model)[0].reason(model.by_number(number).unwrap())
}

struct Run {
    code: i32,
    out: String,
    errors: String,
}

impl Run {
    fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.out).unwrap_or_else(|_| panic!("not JSON: {}{}", self.out, self.errors))
    }
}

/// Runs a command beside the files `v.mvdxml` and `m.ifc`. A `+` in an argument is a blank.
fn run(arguments: &str, view: &str, model: &str) -> Run {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("v.mvdxml"), view).unwrap();
    fs::write(folder.path().join("m.ifc"), model).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_ifc-check"));
    command.args(arguments.split(' ').map(|it| it.replace('+', " "))).current_dir(folder.path());
    let output = command.output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run { code: output.status.code().unwrap(), out: text(output.stdout), errors: text(output.stderr) }
}
