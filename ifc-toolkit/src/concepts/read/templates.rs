//! Concept templates (mvdXML 1.2, 3.2).

use super::{Element, Reader, uuid};
use crate::concepts::document::{AttributeRule, EntityRule, Reference, Statement, Template};

/// The `Template` children of an element. mvdXML 1.1 gives their prefix to that element, and 1.2 to each.
pub fn references(holder: &Element) -> Vec<Reference> {
    let reference = |template: &Element| Reference {
        // The format reserves `href`, so a template in another file is one that is not found.
        uuid: uuid(template, if template.get("ref").is_some() { "ref" } else { "href" }),
        prefix: template.get("IdPrefix").or(holder.get("IdPrefix")).unwrap_or_default().to_owned(),
        starts_at: template.owned("applicableEntityRuleID"),
        place: template.place,
    };
    holder.all("Template").map(reference).collect()
}

impl Reader {
    /// Adds a template and its subtemplates, and gives its index.
    pub(super) fn template(&mut self, element: &Element) -> usize {
        let entities = element.get("applicableEntity").unwrap_or_default().split([' ', ',', ';']);
        let template = Template {
            uuid: uuid(element, "uuid"),
            name: element.owned("name"),
            schema: element.owned("applicableSchema"),
            entities: entities.filter(|name| !name.is_empty()).map(str::to_owned).collect(),
            attributes: element.listed("Rules", "AttributeRule").map(|it| self.attribute_rule(it)).collect(),
            subtemplates: Vec::new(),
            place: element.place,
        };
        let index = self.document.templates.len();
        if let Some(first) = self.document.template(&template.uuid) {
            let message = format!("the template on line {} has the same uuid, and is used", first.place.line);
            self.note(element.place.warning(message));
        } else if !template.uuid.is_empty() {
            self.document.template_by_uuid.insert(template.uuid.clone(), index);
        }
        self.document.templates.push(template);
        for child in element.listed("SubTemplates", "ConceptTemplate") {
            let subtemplate = self.template(child);
            self.document.templates[index].subtemplates.push(subtemplate);
        }
        index
    }

    fn attribute_rule(&mut self, element: &Element) -> AttributeRule {
        if element.get("Cardinality").is_some_and(|cardinality| cardinality != "_asSchema") {
            self.note(element.place.warning("Cardinality is ignored, as mvdXML 1.1 removed it; use [Size]"));
        }
        AttributeRule {
            name: element.owned("AttributeName"),
            id: element.owned("RuleID"),
            entities: element.listed("EntityRules", "EntityRule").map(|it| self.entity_rule(it)).collect(),
            constraints: self.constraints(element),
            place: element.place,
        }
    }

    fn entity_rule(&mut self, element: &Element) -> EntityRule {
        let mut attributes = Vec::new();
        let mut constraints = self.constraints(element);
        for child in element.listed("AttributeRules", "AttributeRule") {
            // IfcDoc wrote some constraints in this way, and the official views still have them.
            match child.get("AttributeName").filter(|name| name.starts_with("Value=")) {
                Some(name) => {
                    self.note(child.place.warning(format!("the attribute '{name}' is read as a constraint")));
                    let source = name.replacen("Value=", "[Value]=", 1);
                    constraints.push(self.statement(child, &source, self.default_precision));
                }
                None => attributes.push(self.attribute_rule(child)),
            }
        }
        EntityRule {
            name: element.owned("EntityName"),
            id: element.owned("RuleID"),
            attributes,
            references: element.all("References").chain([element]).flat_map(references).collect(),
            constraints,
            place: element.place,
        }
    }

    fn constraints(&mut self, rule: &Element) -> Vec<Statement> {
        let precision = self.precision(rule, self.default_precision);
        let constraints = rule.listed("Constraints", "Constraint");
        constraints
            .map(|it| self.statement(it, it.get("Expression").unwrap_or_default(), precision))
            .collect()
    }
}
