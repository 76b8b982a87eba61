//! TemplateRules and Applicability (mvdXML 1.2, 3.3.3 and 3.3.6 to 3.3.8).

use ifc_runtime::__toolkit::quoted;

use super::templates::references;
use super::{Element, Reader};
use crate::concepts::document::{Applicability, Occurrences, Precision, Rules, Statement};
use crate::concepts::grammar::{self, Connective};

/// The children of a rule or a group that are no rules themselves.
const ASIDES: [&str; 6] =
    ["SubConcepts", "Applicability", "RuleMessage", "Definitions", "Requirements", "References"];

/// The view's words for a failure: in English, or else in the first language.
fn failure_message(element: &Element) -> Option<String> {
    let is_for_failure = |it: &&Element| matches!(it.get("state"), None | Some("failure" | "warning"));
    let is_english = |it: &&Element| it.get("lang").is_none_or(|language| language.starts_with("en"));
    let messages: Vec<_> = element.all("RuleMessage").filter(is_for_failure).collect();
    let message = messages.iter().copied().find(is_english).or(messages.first().copied())?;
    Some(message.text.split_whitespace().collect::<Vec<_>>().join(" "))
}

fn all_of(mut members: Vec<Rules>) -> Option<Rules> {
    if members.len() > 1 { Some(Rules::Group(Connective::And, members)) } else { members.pop() }
}

impl Reader {
    pub(super) fn statement(&mut self, element: &Element, source: &str, precision: Precision) -> Statement {
        let expression = match grammar::parse(source) {
            Ok(parsed) => {
                for remark in parsed.remarks {
                    self.note(element.place.warning(remark));
                }
                Ok(parsed.expression)
            }
            Err(cause) => {
                let reason = format!("the rule {} is not understood: {cause}", quoted(source));
                self.note(element.place.error(&reason));
                Err(reason)
            }
        };
        Statement { expression, precision, place: element.place }
    }

    /// A rule that is never evaluated.
    fn not_understood(&mut self, element: &Element, reason: String) -> Rules {
        self.note(element.place.error(&reason));
        let statement =
            Statement { expression: Err(reason), precision: Precision::Exact, place: element.place };
        Rules::Statement(statement)
    }

    /// The rules of a concept or an applicability, if it states any.
    pub(super) fn rules_of(&mut self, holder: &Element) -> Option<Rules> {
        let is_rule = |child: &&Element| child.name != "Template" && !ASIDES.contains(&child.name.as_str());
        all_of(holder.children.iter().filter(is_rule).filter_map(|child| self.rules(child)).collect())
    }

    fn rules(&mut self, element: &Element) -> Option<Rules> {
        let mut rules = match (element.name.as_str(), element.get_even_blank("Parameters")) {
            ("TemplateRule", Some(parameters)) => self.single(element, parameters),
            // The specification's own example uses a TemplateRule as a group.
            ("TemplateRule", None) => match self.group(element) {
                Some(group) => group,
                None => self.not_understood(element, "the rule has no Parameters".to_owned()),
            },
            ("TemplateRules" | "Rules", _) => self.group(element)?,
            (name, _) => self.not_understood(element, format!("<{name}> is not a rule")),
        };
        match self.flag(element, "negation") {
            Some(true) => rules = Rules::Group(Connective::Nor, vec![rules]),
            None if element.get("negation").is_some() => {
                rules = self.not_understood(element, "the rule may or may not be negated".to_owned());
            }
            _ => {}
        }
        if let Some(condition) = element.all("Applicability").next() {
            rules = Rules::Guarded(Box::new(self.applicability(condition)), Box::new(rules));
        }
        if let Some(message) = failure_message(element) {
            rules = Rules::Explained(message, Box::new(rules));
        }
        Some(rules)
    }

    fn single(&mut self, element: &Element, parameters: &str) -> Rules {
        if element.listed("Requirements", "Requirement").next().is_some() {
            self.note(element.place.warning("a rule's own requirements are ignored; its concept's apply"));
        }
        let precision = self.precision(element, self.default_precision);
        let rule = match parameters {
            "" => Rules::Template,
            source => Rules::Statement(self.statement(element, source, precision)),
        };
        if let Some(inner) = element.children.iter().find(|child| !ASIDES.contains(&child.name.as_str())) {
            return self
                .not_understood(inner, format!("a rule with Parameters cannot hold a <{}>", inner.name));
        }
        let Some(inner) = element.listed("References", "Concept").next() else { return rule };
        let reason = "the format gives no meaning to a concept inside a rule".to_owned();
        Rules::Group(Connective::And, vec![rule, self.not_understood(inner, reason)])
    }

    fn group(&mut self, element: &Element) -> Option<Rules> {
        let children = element.children.iter().filter(|child| !ASIDES.contains(&child.name.as_str()));
        let members: Vec<_> = children.filter_map(|child| self.rules(child)).collect();
        if members.is_empty() {
            return None;
        }
        let operator = element.get("operator").unwrap_or("and");
        let negation = operator.eq_ignore_ascii_case("not").then_some(Connective::Nor);
        Some(match Connective::named(operator).or(negation) {
            Some(connective) => Rules::Group(connective, members),
            None => self.not_understood(element, format!("{} is not a logical operator", quoted(operator))),
        })
    }

    pub(super) fn applicability(&mut self, element: &Element) -> Applicability {
        let templates = references(element);
        let mut rules = self.rules_of(element);
        let mut occurrences = Occurrences::default();
        for name in ["minOccurrence", "maxOccurrence"] {
            let Some(text) = element.get(name).filter(|&text| text != "unbounded") else { continue };
            match text.parse() {
                Ok(count) if name == "minOccurrence" => occurrences.least = count,
                Ok(count) => occurrences.most = Some(count),
                Err(_) => {
                    rules =
                        Some(self.not_understood(
                            element,
                            format!("{name} is {}, which is no count", quoted(text)),
                        ));
                    // Some bound was meant, so there is a verdict on it.
                    occurrences.most.get_or_insert(usize::MAX);
                }
            }
        }
        Applicability { templates, rules, occurrences, message: failure_message(element) }
    }
}
