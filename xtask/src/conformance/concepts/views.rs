//! General Usage and the Reference View, on real models and on the pages' own concepts.

use std::fs;
use std::path::Path;

use anyhow::{Context as _, ensure};
use rayon::prelude::*;
use serde::Deserialize;

use super::{ask, check, with_roots};
use crate::conformance::Context;
use crate::conformance::models::ifc_models;
use crate::programs::Programs;

/// Each with its number of concepts, less those that only cancel another.
const VIEWS: [(&str, usize); 2] =
    [("mvdxml/IFC4_ADD2.mvdxml", 882), ("mvdxml/ReferenceView_V1-2.mvdxml", 450)];
const LEAST_IFC4_MODELS: usize = 3;
const PAGES_WITH_A_ROOT: usize = 2;

/// The actuator #1 is on a valve, #2 on a pipe and #3 on nothing.
const ACTUATORS: &str =
    "ISO-10303-21;HEADER;FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');
FILE_SCHEMA(('RELEASE'));ENDSEC;DATA;
#1=IFCACTUATOR('0Flow00000000000000001',$,$,$,$,$,$,$,$);
#2=IFCACTUATOR('0Flow00000000000000002',$,$,$,$,$,$,$,$);
#3=IFCACTUATOR('0Flow00000000000000003',$,$,$,$,$,$,$,$);
#4=IFCVALVE('0Flow00000000000000004',$,$,$,$,$,$,$,$);
#5=IFCPIPESEGMENT('0Flow00000000000000005',$,$,$,$,$,$,$,$);
#6=IFCRELFLOWCONTROLELEMENTS('0Flow00000000000000006',$,$,$,(#1),#4);
#7=IFCRELFLOWCONTROLELEMENTS('0Flow00000000000000007',$,$,$,(#2),#5);
ENDSEC;END-ISO-10303-21;";

#[derive(Debug, Deserialize)]
struct Diagnostic {
    line: usize,
    #[expect(dead_code, reason = "a failure shows it")]
    message: String,
}

/// Runs a view on a model, and gives the number of verdicts.
fn run_view(programs: &Programs, view: &Path, concepts: usize, model: &Path) -> anyhow::Result<usize> {
    let outcomes = check(programs, view, model)?;
    ensure!(outcomes.len() == concepts, "{} concepts were checked, not {concepts}", outcomes.len());
    // Whatever has a GlobalId meets this concept.
    let identity = outcomes.iter().find(|it| it.entity == "IfcRoot" && it.concept == "Identity");
    ensure!(identity.is_some_and(|it| !it.met.is_empty() && it.unmet.is_empty()), "Identity is not met");
    for outcome in &outcomes {
        let has_reasons = outcome.unmet.is_empty() || !outcome.reasons.is_empty();
        let are_worded = outcome.reasons.iter().all(|it| !it.reason.is_empty());
        ensure!(
            has_reasons && are_worded,
            "{}: {} does not say why it is unmet",
            outcome.root,
            outcome.concept
        );
    }
    Ok(outcomes.iter().map(|outcome| outcome.met.len() + outcome.unmet.len()).sum())
}

/// Puts a page's ConceptRoot among General Usage's templates, and gives the number of its concepts.
fn resolve_root(
    programs: &Programs,
    general_usage: &str,
    root: &str,
    scratch: &Path,
) -> anyhow::Result<usize> {
    let (text, first_line) = with_roots(general_usage, root)?;
    let view = scratch.join("page.mvdxml");
    fs::write(&view, text)?;
    let mut diagnostics: Vec<Diagnostic> = ask(programs, &["mvd"], &[&view], "diagnostics")?;
    diagnostics.retain(|diagnostic| diagnostic.line >= first_line);
    ensure!(diagnostics.is_empty(), "{diagnostics:?}");

    let entity = root.split("applicableRootEntity=\"").nth(1).and_then(|rest| rest.split('"').next());
    let arguments = ["mvd", "--entity", entity.context("the root has no entity")?];
    let listed: Vec<serde_json::Value> = ask(programs, &arguments, &[&view], "concepts")?;
    let resolved = listed.iter().filter(|concept| concept["template"] != "").count();
    let stated = root.matches("<Concept ").count();
    ensure!(resolved == stated, "{resolved} of {stated} concepts have a template");
    Ok(resolved)
}

fn pages(
    context: &Context,
    programs: &Programs,
    general_usage: &Path,
    scratch: &Path,
) -> anyhow::Result<usize> {
    const END: &str = "</ConceptRoot>";
    let general_usage = fs::read_to_string(general_usage)?;
    let mut counts = Vec::new();
    for page in context.files("spec-pages/text", "txt", PAGES_WITH_A_ROOT)? {
        let text = fs::read_to_string(&page)?;
        for (start, _) in text.match_indices("<ConceptRoot") {
            let length = text[start..].find(END).context("a root does not end")? + END.len();
            let resolved = resolve_root(programs, &general_usage, &text[start..start + length], scratch);
            counts.push(resolved.with_context(|| page.display().to_string())?);
        }
    }
    ensure!(counts.len() >= PAGES_WITH_A_ROOT, "only {} pages have a root", counts.len());
    Ok(counts.iter().sum())
}

fn control_flow(
    programs: &Programs,
    general_usage: &Path,
    release: &str,
    scratch: &Path,
) -> anyhow::Result<()> {
    let model = scratch.join("actuators.ifc");
    fs::write(&model, ACTUATORS.replace("RELEASE", release))?;
    let outcomes = check(programs, general_usage, &model)?;
    let outcome = outcomes.iter().find(|it| it.entity == "IfcActuator" && it.concept == "Control Flow");
    let outcome = outcome.context("the concept is missing")?;
    ensure!(
        outcome.met == [1] && outcome.unmet == [2, 3],
        "met: {:?}, unmet: {:?}",
        outcome.met,
        outcome.unmet
    );
    for (id, words) in
        [(2, "RelatingFlowElement is #5 IfcPipeSegment"), (3, "AssignedToFlowElement is empty")]
    {
        let says_why = outcome.reasons.iter().any(|it| it.id == id && it.reason.contains(words));
        ensure!(says_why, "the reason for #{id} lacks {words:?}");
    }
    Ok(())
}

fn is_ifc4(model: &Path) -> anyhow::Result<bool> {
    let bytes = fs::read(model)?;
    let text = String::from_utf8_lossy(&bytes);
    let (_, schemas) = text.split_once("FILE_SCHEMA").context("a model has no FILE_SCHEMA")?;
    Ok(schemas.split('\'').nth(1) == Some("IFC4"))
}

pub fn views(context: &Context) -> anyhow::Result<String> {
    let programs = Programs::for_checks(context.workspace)?;
    let scratch = tempfile::tempdir()?;
    let mut runs = Vec::new();
    for model in ifc_models(context)? {
        if is_ifc4(&model)? {
            for (view, concepts) in VIEWS {
                runs.push((context.data(view)?, concepts, model.clone()));
            }
        }
    }
    let models = runs.len() / VIEWS.len();
    ensure!(models >= LEAST_IFC4_MODELS, "only {models} models are in IFC4");
    let verdicts = runs.par_iter().map(|(view, concepts, model)| {
        run_view(&programs, view, *concepts, model)
            .with_context(|| format!("{} on {}", view.display(), model.display()))
    });
    let verdicts = verdicts.sum::<anyhow::Result<usize>>()?;

    let general_usage = context.data(VIEWS[0].0)?;
    let resolved = pages(context, &programs, &general_usage, scratch.path())?;
    for release in ["IFC4", "IFC4X3_ADD2"] {
        control_flow(&programs, &general_usage, release, scratch.path())
            .with_context(|| format!("Control Flow in {release}"))?;
    }
    Ok(format!(
        "two views give {verdicts} verdicts on {models} IFC4 models; {resolved} concepts of the pages resolve; \
         Control Flow holds only on a valve"
    ))
}
