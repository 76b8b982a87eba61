//! The references between the parts of a view: each must lead somewhere, and none in a circle.

use crate::concepts::document::Document;
use crate::concepts::problem::{Place, Problem};

/// The longest chain of base concepts. Each is a supertype's, so real chains are short.
const MOST_BASES: usize = 32;

/// A template, a concept, a root or a view, with the others of its kind that it refers to.
struct Part<'d> {
    name: &'d str,
    place: Place,
    targets: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq)]
enum Mark {
    New,
    OnPath,
    Done,
}

/// A depth-first search with its own stack, since a chain can be as long as the file.
fn refuse_cycles(kind: &str, parts: &[Part<'_>]) -> Result<(), Problem> {
    let mut marks = vec![Mark::New; parts.len()];
    for start in 0..parts.len() {
        let mut path = vec![(start, parts[start].targets.iter())];
        while let Some((current, targets)) = path.last_mut() {
            let current = *current;
            marks[current] = Mark::OnPath;
            match targets.next().map(|&target| (target, marks[target])) {
                Some((target, Mark::New)) => path.push((target, parts[target].targets.iter())),
                Some((target, Mark::OnPath)) => {
                    let cycle = path.iter().map(|step| step.0).skip_while(|&part| part != target);
                    let names: Vec<_> =
                        cycle.chain([target]).map(|it| format!("'{}'", parts[it].name)).collect();
                    let message = format!("circular references between {kind}: {}", names.join(" -> "));
                    return Err(parts[current].place.error(message));
                }
                Some((_, Mark::Done)) => {}
                None => {
                    marks[current] = Mark::Done;
                    path.pop();
                }
            }
        }
    }
    Ok(())
}

pub fn check(document: &mut Document) -> Result<(), Problem> {
    let mut problems = Vec::new();
    refuse_cycles("templates", &templates(document))?;
    refuse_cycles("concepts", &concepts(document, &mut problems))?;
    refuse_cycles("roots", &roots(document, &mut problems))?;
    refuse_cycles("views", &views(document, &mut problems))?;
    for concept in &document.concepts {
        let bases =
            std::iter::successors(document.base_of(concept), |&it| document.base_of(&document.concepts[it]));
        if bases.take(MOST_BASES + 1).count() > MOST_BASES {
            return Err(concept.place.error(format!("the concept has more than {MOST_BASES} base concepts")));
        }
    }
    document.problems.extend(problems);
    Ok(())
}

/// A reference to no template is reported when it is resolved.
fn templates(document: &Document) -> Vec<Part<'_>> {
    let mut parts = Vec::new();
    for template in &document.templates {
        let mut targets = Vec::new();
        template.each_entity_rule(&mut |rule| {
            targets.extend(rule.references.iter().filter_map(|it| document.template_by_uuid.get(&it.uuid)));
        });
        parts.push(Part { name: &template.name, place: template.place, targets });
    }
    parts
}

fn concepts<'d>(document: &'d Document, problems: &mut Vec<Problem>) -> Vec<Part<'d>> {
    let mut parts = Vec::new();
    for concept in &document.concepts {
        let base = document.base_of(concept);
        if base.is_none() && !concept.base.is_empty() {
            problems.push(concept.place.error(format!("the file has no base concept {}", concept.base)));
        }
        for (exchange, _) in &concept.requirements {
            if !document.exchanges.iter().any(|known| known.uuid == *exchange) {
                problems.push(concept.place.warning(format!("the file has no exchange '{exchange}'")));
            }
        }
        parts.push(Part { name: &concept.name, place: concept.place, targets: Vec::from_iter(base) });
    }
    parts
}

fn roots<'d>(document: &'d Document, problems: &mut Vec<Problem>) -> Vec<Part<'d>> {
    let mut parts = Vec::new();
    for root in &document.roots {
        let mut targets = Vec::new();
        for other in &root.specializations {
            match document.roots.iter().position(|it| it.uuid == other.root) {
                Some(target) => targets.push(target),
                None => problems.push(other.place.error(format!("the file has no root '{}'", other.root))),
            }
        }
        parts.push(Part { name: &root.name, place: root.place, targets });
    }
    parts
}

fn views<'d>(document: &'d Document, problems: &mut Vec<Problem>) -> Vec<Part<'d>> {
    // IfcDoc writes a uuid of zeros for none, and General Usage names itself.
    let is_none = |uuid: &str| uuid.chars().all(|it| it == '0' || it == '-');
    let mut parts = Vec::new();
    for view in &document.views {
        let mut targets = Vec::new();
        if !is_none(&view.base) && view.base != view.uuid {
            targets.extend(document.views.iter().position(|it| it.uuid == view.base));
            if targets.is_empty() {
                let message = format!("the base view {} is not in the file, and is not checked", view.base);
                problems.push(view.place.warning(message));
            }
        }
        parts.push(Part { name: &view.name, place: view.place, targets });
    }
    parts
}
