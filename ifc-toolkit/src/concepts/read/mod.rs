//! mvdXML to a [`Document`]. What can be read in spite of a fault is read, and the fault is noted.

mod links;
mod rules;
mod templates;
mod views;
mod xml;

use super::document::{DeclaredUnit, Document, Precision};
use super::problem::Problem;
use xml::Element;
pub(super) use xml::decode;

/// The children that each element may have, apart from `Definitions`.
const CHILDREN: [(&str, &[&str]); 20] = [
    ("mvdXML", &["DefaultSettings", "Templates", "Views"]),
    ("Templates", &["ConceptTemplate"]),
    ("SubTemplates", &["ConceptTemplate"]),
    ("ConceptTemplate", &["Rules", "SubTemplates"]),
    ("Rules", &["AttributeRule"]),
    ("AttributeRules", &["AttributeRule"]),
    ("AttributeRule", &["EntityRules", "EntityRule", "Constraints", "Constraint"]),
    ("EntityRules", &["EntityRule"]),
    (
        "EntityRule",
        &["AttributeRules", "AttributeRule", "References", "Template", "Constraints", "Constraint"],
    ),
    ("References", &["Template", "Concept"]),
    ("Constraints", &["Constraint"]),
    ("Views", &["ModelView"]),
    ("ModelView", &["BaseView", "ExchangeRequirements", "Roots", "Views"]),
    ("ExchangeRequirements", &["ExchangeRequirement"]),
    ("Roots", &["ConceptRoot"]),
    ("ConceptRoot", &["Applicability", "Specializations", "Concepts", "Concept"]),
    ("Applicability", &["Template", "TemplateRules", "TemplateRule", "RuleMessage"]),
    ("Concepts", &["Concept"]),
    ("Concept", &["Template", "Requirements", "TemplateRules", "TemplateRule", "Rules"]),
    ("Requirements", &["Requirement"]),
];

#[derive(Default)]
struct Reader {
    document: Document,
    default_precision: Precision,
}

pub(super) fn read(text: &str) -> Result<Document, Problem> {
    let root = xml::parse(text)?;
    if root.name != "mvdXML" {
        return Err(root.place.error(format!("this is not mvdXML: its root is <{}>", root.name)));
    }
    let mut reader = Reader::default();
    reader.note_strangers(&root);
    for settings in root.all("DefaultSettings") {
        reader.settings(settings);
    }
    for template in root.listed("Templates", "ConceptTemplate") {
        reader.template(template);
    }
    for view in root.listed("Views", "ModelView") {
        reader.view(view);
    }
    let mut document = reader.document;
    links::check(&mut document)?;
    document.problems.sort();
    Ok(document)
}

/// A uuid is the same in either case.
fn uuid(element: &Element, attribute: &str) -> String {
    element.owned(attribute).to_ascii_lowercase()
}

impl Reader {
    fn note(&mut self, problem: Problem) {
        self.document.problems.push(problem);
    }

    fn note_strangers(&mut self, element: &Element) {
        let Some((_, known)) = CHILDREN.iter().find(|(name, _)| *name == element.name) else { return };
        for child in element.children.iter().filter(|child| child.name != "Definitions") {
            if !known.contains(&child.name.as_str()) {
                let message = format!("<{}> does not belong in <{}>", child.name, element.name);
                self.note(child.place.warning(message));
            } else if element.name != "Concept" || child.name != "Rules" {
                // The `Rules` of a concept are mvdXML 1.0's name for its TemplateRules.
                self.note_strangers(child);
            }
        }
    }

    fn settings(&mut self, settings: &Element) {
        self.default_precision = self.precision(settings, Precision::Exact);
        for unit in settings.all("Units").flat_map(|units| &units.children) {
            self.document.units.push(DeclaredUnit {
                is_si: unit.name == "IfcSIUnit",
                unit_type: unit.owned("UnitType").to_ascii_uppercase(),
                prefix: unit.owned("Prefix").to_ascii_uppercase(),
                name: unit.owned("Name").to_ascii_uppercase(),
            });
        }
    }

    /// An attribute in the form that `convert` takes. Any other form is noted, and counts as absent.
    fn value<T>(&mut self, element: &Element, name: &str, convert: impl Fn(&str) -> Option<T>) -> Option<T> {
        let text = element.get(name)?;
        let value = convert(text);
        if value.is_none() {
            self.note(element.place.error(format!("{name}=\"{text}\" is not understood, and is ignored")));
        }
        value
    }

    fn flag(&mut self, element: &Element, name: &str) -> Option<bool> {
        self.value(element, name, |text| match text.to_ascii_lowercase().as_str() {
            "true" | "1" => Some(true),
            "false" | "0" => Some(false),
            _ => None,
        })
    }

    fn precision(&mut self, element: &Element, otherwise: Precision) -> Precision {
        let positive = |text: &str| text.parse().ok().filter(|it: &f64| it.is_finite() && *it >= 0.0);
        let Some(precision) = self.value(element, "precision", positive) else { return otherwise };
        match self.flag(element, "relativePrecision") {
            Some(false) => Precision::Absolute(precision),
            _ => Precision::Relative(precision),
        }
    }
}
