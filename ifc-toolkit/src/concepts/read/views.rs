//! Model views, with their exchanges, roots and concepts (mvdXML 1.2, 3.3).

use ifc_runtime::__toolkit::quoted;

use super::templates::references;
use super::{Element, Reader, uuid};
use crate::concepts::document::{
    Applicability, Concept, Exchange, ModelView, Requirement, Root, Rules, Specialization,
};

impl Reader {
    pub(super) fn view(&mut self, element: &Element) {
        let base = element.all("BaseView").next().map(|base| base.get("ref").unwrap_or(base.text.trim()));
        let view = self.document.views.len();
        self.document.views.push(ModelView {
            uuid: uuid(element, "uuid"),
            name: element.owned("name"),
            schema: element.owned("applicableSchema"),
            base: base.unwrap_or_default().to_ascii_lowercase(),
            place: element.place,
        });
        for exchange in element.listed("ExchangeRequirements", "ExchangeRequirement") {
            self.document.exchanges.push(Exchange {
                uuid: uuid(exchange, "uuid"),
                name: exchange.owned("name"),
                code: exchange.owned("code"),
            });
        }
        for root in element.listed("Roots", "ConceptRoot") {
            self.root(root, view);
        }
        for inner in element.listed("Views", "ModelView") {
            self.view(inner);
        }
    }

    fn root(&mut self, element: &Element, view: usize) {
        let entity = element.owned("applicableRootEntity");
        let root = Root {
            uuid: uuid(element, "uuid"),
            name: element.get("name").unwrap_or(&entity).to_owned(),
            entity,
            view,
            applicability: element.all("Applicability").next().map(|it| self.root_applicability(it)),
            specializations: self.specializations(element),
            place: element.place,
        };
        let index = self.document.roots.len();
        self.document.roots.push(root);
        for concept in element.listed("Concepts", "Concept") {
            self.concept(concept, index);
        }
    }

    /// As in a concept, a template alone must be present. The pages give every root one that does not exist, with
    /// an empty group of rules, and mean no condition by that.
    fn root_applicability(&mut self, element: &Element) -> Applicability {
        let mut applicability = self.applicability(element);
        let has_group = element.all("TemplateRules").next().is_some();
        if applicability.rules.is_none() && !has_group && !applicability.templates.is_empty() {
            applicability.rules = Some(Rules::Template);
        }
        applicability
    }

    fn specializations(&mut self, root: &Element) -> Vec<Specialization> {
        let mut specializations = Vec::new();
        for element in root.listed("Specializations", "Specialization") {
            let overrides = self.flag(element, "override").unwrap_or(false);
            for other in element.listed("ConceptRoots", "ConceptRoot") {
                specializations.push(Specialization {
                    root: uuid(other, "ref"),
                    overrides,
                    place: other.place,
                });
            }
        }
        specializations
    }

    fn concept(&mut self, element: &Element, root: usize) {
        let templates = references(element);
        let template = templates.first().and_then(|it| self.document.template(&it.uuid));
        let name = element.get("name").or(template.map(|it| it.name.as_str())).unwrap_or_default().to_owned();
        let requirements = element.listed("Requirements", "Requirement");
        let concept = Concept {
            name,
            root,
            templates,
            rules: self.rules_of(element),
            requirements: requirements.filter_map(|it| self.requirement(it)).collect(),
            base: uuid(element, "baseConcept"),
            overrides: self.flag(element, "override").unwrap_or(false),
            place: element.place,
        };
        if element.get("uuid").is_some() {
            let index = self.document.concepts.len();
            self.document.concept_by_uuid.entry(uuid(element, "uuid")).or_insert(index);
        }
        self.document.concepts.push(concept);
    }

    fn requirement(&mut self, element: &Element) -> Option<(String, Requirement)> {
        let Some(text) = element.get("requirement") else {
            self.note(element.place.error("the Requirement has no attribute `requirement`, and is ignored"));
            return None;
        };
        // A slip of the pen must not let a model pass.
        let requirement = Requirement::named(text).unwrap_or_else(|| {
            self.note(
                element.place.error(format!("{} is no requirement, and is read as mandatory", quoted(text))),
            );
            Requirement::Mandatory
        });
        Some((uuid(element, "exchangeRequirement"), requirement))
    }
}
