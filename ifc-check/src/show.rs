//! `ifc-check show`.

use std::io::{self, Write};

use ifc_schema_generated::{Error, Instance, Store, Value};
use ifc_toolkit::concepts::Diagram;
use serde_json::json;

use crate::input::Input;
use crate::terminal::{listed, print, print_json, printable, tell};
use crate::{FormatOrDiagram, Outcome};

/// Show one instance: its attributes, derived attributes, inverses and referrers
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  ifc-check show house.ifc 42\n  ifc-check show house.ifc '2O2Fr$t4X7Zf8NOew3FLOH' --format json\n  ifc-check show house.ifc 42 --format dot --depth 2"
)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// The instance's number, with or without #, or its GlobalId
    #[arg(value_name = "ID-or-GUID")]
    instance: String,
    /// The form of the output
    #[arg(long, value_enum, default_value_t)]
    format: FormatOrDiagram,
    /// How many references away from the instance a diagram reaches [default: 1]
    #[arg(long, value_name = "N")]
    depth: Option<usize>,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let is_drawing = matches!(arguments.format, FormatOrDiagram::Dot | FormatOrDiagram::Mermaid);
    if arguments.depth.is_some() && !is_drawing {
        return Err("`--depth` is for `--format dot` and `--format mermaid`".to_owned().into());
    }
    let (model, verdict) = arguments.input.open()?;
    let path = arguments.input.model.display();
    let key = &arguments.instance;
    let is_guid_length = key.len() == 22;
    let number = key.strip_prefix('#').unwrap_or(key).parse().ok().filter(|_| !is_guid_length);
    let instance = number.and_then(|number| model.by_number(number)).or_else(|| holders(&model, key).next());
    let instance = instance.ok_or_else(|| format!("{path} has no instance {key}"))?;
    let holders: Vec<_> = instance.guid().into_iter().flat_map(|guid| holders(&model, guid)).collect();
    let repeat = (holders.len() > 1).then(|| {
        let names: Vec<_> = holders.iter().copied().map(located).collect();
        format!("{} instances have this GlobalId: {}", holders.len(), names.join("; "))
    });
    if let Some(repeat) = repeat.as_ref().filter(|_| arguments.format != FormatOrDiagram::Text) {
        tell(&format!("warning: {path}: {repeat}"));
    }
    let diagram = || Diagram::of_instance(instance, arguments.depth.unwrap_or(1));
    match arguments.format {
        FormatOrDiagram::Json => print_json(&json!(instance))?,
        FormatOrDiagram::Dot => print(|out| write!(out, "{}", diagram().to_dot()))?,
        FormatOrDiagram::Mermaid => print(|out| write!(out, "{}", diagram().to_mermaid()))?,
        FormatOrDiagram::Text => print(|out| {
            write_instance(instance, out)?;
            repeat.map_or(Ok(()), |repeat| writeln!(out, "\n{repeat}"))
        })?,
    }
    Ok(verdict)
}

/// The instances that have a GlobalId. In a faulty model there can be several.
fn holders<'m>(model: &'m Store, guid: &str) -> impl Iterator<Item = Instance<'m>> {
    model.instances().filter(move |instance| instance.guid() == Some(guid))
}

/// Each derived attribute, with its value or the reason why it has none.
fn derived(instance: Instance<'_>) -> Vec<(&'static str, Result<Value, Error>)> {
    let mut names: Vec<_> =
        instance.entities().iter().flat_map(|entity| entity.derived()).map(|it| it.name()).collect();
    names.dedup();
    names.into_iter().map(|name| (name, instance.attribute(name))).collect()
}

fn brief(instance: Instance<'_>) -> String {
    format!("#{} {}", instance.number(), instance.entity_name())
}

fn located(instance: Instance<'_>) -> String {
    let line = instance.line().map(|line| format!(", line {line}")).unwrap_or_default();
    format!("{}{line}", brief(instance))
}

fn value_text(model: &Store, value: &Value) -> String {
    let list =
        |members: &mut dyn Iterator<Item = &Value>| listed(members.map(|member| value_text(model, member)));
    match value {
        Value::Unset => "$".to_owned(),
        Value::Derived => "*".to_owned(),
        Value::Text(text) => format!("'{}'", printable(text)),
        Value::Item(item) => format!(".{item}."),
        Value::Logical(truth) => truth.to_string(),
        Value::Binary(digits) => format!("\"{digits}\""),
        Value::Ref(id) => model.instance(*id).map_or_else(|error| error.to_string(), brief),
        Value::Dangling(number) => format!("#{number} (not defined in this file)"),
        Value::List(members) => format!("({})", list(&mut members.iter())),
        Value::Typed(name, inner) => format!("{name}({})", value_text(model, inner)),
        Value::Constructed(entity, attributes) => {
            format!("{entity}({})", list(&mut attributes.iter().map(|it| &it.1)))
        }
        Value::Malformed(text) => format!("{} (malformed)", printable(text)),
        number => json!(number).to_string(),
    }
}

fn write_instance(instance: Instance<'_>, out: &mut dyn Write) -> io::Result<()> {
    let model = instance.store();
    let text = |value: Value| value_text(instance.store(), &value);
    writeln!(out, "{}", located(instance))?;
    if let Some(page) = instance.entities().first().and_then(|entity| model.schema().page_of(entity)) {
        writeln!(out, "{page}")?;
    }
    let attributes = instance.attributes().map(|(slot, value)| (slot.name(), text(value)));
    let surplus = instance.surplus_arguments().into_iter().map(|value| ("(surplus)", text(value)));
    let derived = derived(instance)
        .into_iter()
        .map(|(name, value)| (name, value.map_or_else(|error| error.to_string(), text)));
    let inverses = instance.inverses().map(|(inverse, members)| (inverse.name(), listed(members.map(brief))));
    let sections: [(_, Vec<_>); 3] = [
        ("Attributes", attributes.chain(surplus).collect()),
        ("Derived", derived.collect()),
        ("Inverses", inverses.filter(|row| !row.1.is_empty()).collect()),
    ];
    let width = sections.iter().flat_map(|section| &section.1).map(|row| row.0.len()).max().unwrap_or(0);
    for (title, rows) in sections.iter().filter(|section| !section.1.is_empty()) {
        writeln!(out, "\n{title}")?;
        rows.iter().try_for_each(|(name, value)| writeln!(out, "  {name:width$}  {value}"))?;
    }
    match listed(instance.referrers().map(brief)) {
        referrers if referrers.is_empty() => Ok(()),
        referrers => writeln!(out, "\nReferred to by {referrers}"),
    }
}
