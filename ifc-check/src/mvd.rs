//! `ifc-check mvd`.

use std::path::PathBuf;

use ifc_schema_generated::reflect::Schema;
use ifc_toolkit::concepts::{Diagram, EntityConcept, Mvd, Problem};
use serde_json::json;

use crate::terminal::{counted, print, print_json, printable};
use crate::{FormatOrDiagram, Outcome, Verdict, release};

/// Check an mvdXML view against its schema, list an entity's concepts, or draw a template
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  ifc-check mvd view.mvdxml\n  ifc-check mvd view.mvdxml --entity IfcActuator\n  \
    ifc-check mvd view.mvdxml --template 'Control Flow' --format dot"
)]
pub struct Arguments {
    /// An mvdXML 1.1 or 1.2 file
    file: PathBuf,
    /// List this entity's concepts, with those that it inherits
    #[arg(long, value_name = "NAME", conflicts_with = "template")]
    entity: Option<String>,
    /// Draw this template, given by its name or uuid
    #[arg(long, value_name = "NAME")]
    template: Option<String>,
    /// Use this release, whatever the view declares: ifc2x3, ifc4, ifc4x3 or flow_control
    #[arg(long, value_name = "NAME", value_parser = release::named)]
    release: Option<&'static Schema>,
    /// The form of the output; dot and mermaid need --template
    #[arg(long, value_enum, default_value_t)]
    format: FormatOrDiagram,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let is_drawing = matches!(arguments.format, FormatOrDiagram::Dot | FormatOrDiagram::Mermaid);
    if is_drawing && arguments.template.is_none() {
        return Err("a diagram is of one template, which `--template NAME` chooses".to_owned().into());
    }
    let mvd = Mvd::open(&arguments.file).map_err(|error| error.to_string())?;
    let path = arguments.file.display().to_string();
    let declared = || {
        let names = Vec::from_iter(mvd.schema_name().map(str::to_owned));
        let known = names.first().and_then(|name| release::named(name).ok());
        known.ok_or_else(|| format!("{path}: {}", release::advice(&names)))
    };
    let schema = arguments.release.map_or_else(declared, Ok)?;
    let located = |error| format!("{path}: {error}");
    let is_json = arguments.format == FormatOrDiagram::Json;
    if let Some(name) = &arguments.template {
        print_diagram(name, &mvd.diagram(schema, name).map_err(located)?, arguments.format)?;
    } else if let Some(entity) = &arguments.entity {
        let concepts = mvd.concepts_of(schema, entity).map_err(located)?;
        if is_json {
            print_json(&concepts_as_json(entity, &concepts))
        } else {
            print_concepts(entity, &concepts)
        }?;
    } else {
        let problems = mvd.check_schema(schema);
        if is_json {
            print_json(&problems_as_json(&path, schema, &problems))
        } else {
            print_problems(&path, schema, &problems)
        }?;
        if problems.iter().any(|problem| problem.is_error) {
            return Ok(Verdict::Findings);
        }
    }
    Ok(Verdict::Fine)
}

fn print_diagram(name: &str, diagram: &Diagram, format: FormatOrDiagram) -> Result<(), String> {
    let text = match format {
        FormatOrDiagram::Text => diagram.to_string(),
        FormatOrDiagram::Dot => diagram.to_dot(),
        FormatOrDiagram::Mermaid => diagram.to_mermaid(),
        FormatOrDiagram::Json => {
            let text = diagram.to_string();
            return print_json(
                &json!({"template": name, "text": text, "dot": diagram.to_dot(), "mermaid": diagram.to_mermaid()}),
            );
        }
    };
    print(|out| write!(out, "{text}"))
}

fn concepts_as_json(entity: &str, concepts: &[EntityConcept]) -> serde_json::Value {
    let rows = concepts.iter().map(|it| {
        json!({
            "entity": it.entity,
            "root": it.root,
            "concept": it.concept,
            "template": it.template,
            "view": it.view,
            "requirement": it.requirement.map(|requirement| requirement.to_string()),
        })
    });
    json!({"entity": entity, "concepts": rows.collect::<Vec<_>>()})
}

fn print_concepts(entity: &str, concepts: &[EntityConcept]) -> Result<(), String> {
    let width =
        |of: fn(&EntityConcept) -> &str| concepts.iter().map(|it| of(it).chars().count()).max().unwrap_or(0);
    // A longer name only moves its own row.
    const WIDEST: usize = 60;
    let concept_width = width(|it| &it.concept).min(WIDEST);
    let template_width = width(|it| &it.template).min(WIDEST);
    print(|out| {
        for group in concepts.chunk_by(|one, other| one.entity == other.entity) {
            writeln!(out, "{}", group[0].entity)?;
            for it in group {
                let requirement = it.requirement.map(|it| format!("  ({it})")).unwrap_or_default();
                let row = format!(
                    "  {:concept_width$}  {:template_width$}  {}{requirement}",
                    it.concept, it.template, it.view
                );
                writeln!(out, "{}", printable(&row))?;
            }
        }
        writeln!(out, "{entity} has {}", counted(concepts.len(), "concept"))
    })
}

fn severity(problem: &Problem) -> &'static str {
    if problem.is_error { "error" } else { "warning" }
}

fn problems_as_json(path: &str, schema: &Schema, problems: &[Problem]) -> serde_json::Value {
    let diagnostics = problems.iter().map(|it| {
        json!({"severity": severity(it), "message": it.message, "file": path, "line": it.line, "column": it.column})
    });
    json!({"schema": schema.name(), "diagnostics": diagnostics.collect::<Vec<_>>()})
}

fn print_problems(path: &str, schema: &Schema, problems: &[Problem]) -> Result<(), String> {
    let errors = problems.iter().filter(|problem| problem.is_error).count();
    let warnings = counted(problems.len() - errors, "warning");
    print(|out| {
        for it in problems {
            let line = format!("{path}:{}:{}: {}: {}", it.line, it.column, severity(it), it.message);
            writeln!(out, "{}", printable(&line))?;
        }
        writeln!(out, "{} and {warnings} against {schema}", counted(errors, "error"))
    })
}
