//! A view as its file states it, before any schema is known. The names are those of mvdXML.

use std::fmt;

use rustc_hash::FxHashMap;

use super::grammar::{Connective, Expression};
use super::problem::{Place, Problem};

#[derive(Debug, Default)]
pub(super) struct Document {
    /// With subtemplates, each after its parent.
    pub templates: Vec<Template>,
    pub template_by_uuid: FxHashMap<String, usize>,
    pub views: Vec<ModelView>,
    pub exchanges: Vec<Exchange>,
    pub roots: Vec<Root>,
    pub concepts: Vec<Concept>,
    pub concept_by_uuid: FxHashMap<String, usize>,
    pub units: Vec<DeclaredUnit>,
    pub problems: Vec<Problem>,
}

#[derive(Debug)]
pub(super) struct Template {
    pub uuid: String,
    pub name: String,
    pub schema: String,
    pub entities: Vec<String>,
    pub attributes: Vec<AttributeRule>,
    pub subtemplates: Vec<usize>,
    pub place: Place,
}

#[derive(Debug)]
pub(super) struct AttributeRule {
    pub name: String,
    pub id: String,
    pub entities: Vec<EntityRule>,
    pub constraints: Vec<Statement>,
    pub place: Place,
}

#[derive(Debug)]
pub(super) struct EntityRule {
    pub name: String,
    pub id: String,
    pub attributes: Vec<AttributeRule>,
    pub references: Vec<Reference>,
    pub constraints: Vec<Statement>,
    pub place: Place,
}

/// The use of a template.
#[derive(Clone, Debug)]
pub(super) struct Reference {
    pub uuid: String,
    pub prefix: String,
    /// The RuleID, in another template of the concept, at which this one starts.
    pub starts_at: String,
    pub place: Place,
}

/// The `Parameters` of a TemplateRule, or the `Expression` of a Constraint.
#[derive(Clone, Debug)]
pub(super) struct Statement {
    /// Or why it is not understood.
    pub expression: Result<Expression, String>,
    pub precision: Precision,
    pub place: Place,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) enum Precision {
    #[default]
    Exact,
    Relative(f64),
    Absolute(f64),
}

/// A unit of `DefaultSettings`. Its texts are in upper case.
#[derive(Debug)]
pub(super) struct DeclaredUnit {
    pub is_si: bool,
    pub unit_type: String,
    pub prefix: String,
    pub name: String,
}

#[derive(Clone, Debug)]
pub(super) enum Rules {
    /// No rule is stated, so the template itself must be present.
    Template,
    Statement(Statement),
    Group(Connective, Vec<Rules>),
    /// Rules for each occurrence that meets a condition.
    Guarded(Box<Applicability>, Box<Rules>),
    /// Rules with the view's own words for their failure.
    Explained(String, Box<Rules>),
}

#[derive(Clone, Debug)]
pub(super) struct Applicability {
    pub templates: Vec<Reference>,
    pub rules: Option<Rules>,
    pub occurrences: Occurrences,
    pub message: Option<String>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Occurrences {
    pub least: usize,
    pub most: Option<usize>,
}

impl Occurrences {
    /// What is wrong with a number of occurrences, if anything.
    pub fn refuse(self, count: usize) -> Option<String> {
        let bound = match self.most {
            _ if count < self.least => format!("at least {}", self.least),
            Some(most) if count > most => format!("at most {most}"),
            _ => return None,
        };
        Some(format!("the applicability must hold for {bound}, and holds for {count}"))
    }
}

#[derive(Debug)]
pub(super) struct ModelView {
    pub uuid: String,
    pub name: String,
    pub schema: String,
    /// The uuid of the view that it extends, or else nothing.
    pub base: String,
    pub place: Place,
}

#[derive(Debug)]
pub(super) struct Exchange {
    pub uuid: String,
    pub name: String,
    pub code: String,
}

#[derive(Debug)]
pub(super) struct Root {
    pub uuid: String,
    pub name: String,
    pub entity: String,
    pub view: usize,
    pub applicability: Option<Applicability>,
    pub specializations: Vec<Specialization>,
    pub place: Place,
}

#[derive(Debug)]
pub(super) struct Specialization {
    pub root: String,
    pub overrides: bool,
    pub place: Place,
}

#[derive(Debug)]
pub(super) struct Concept {
    pub name: String,
    pub root: usize,
    pub templates: Vec<Reference>,
    pub rules: Option<Rules>,
    /// Each with the uuid of its exchange.
    pub requirements: Vec<(String, Requirement)>,
    /// The uuid of the concept that it extends or overrides, or else nothing.
    pub base: String,
    pub overrides: bool,
    pub place: Place,
}

/// What an exchange asks of a concept. It displays as in mvdXML. The strongest sorts first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Requirement {
    /// It must be met.
    Mandatory,
    /// It must not be met.
    Excluded,
    /// It should be met.
    Recommended,
    /// It should not be met.
    NotRecommended,
    /// Either will do.
    NotRelevant,
}

impl Requirement {
    pub(super) fn named(name: &str) -> Option<Self> {
        // mvdXML 1.0 had this word, and blanks for hyphens.
        if name.eq_ignore_ascii_case("optional") {
            return Some(Self::NotRelevant);
        }
        let name = &name.replace(' ', "-");
        let all =
            [Self::Mandatory, Self::Excluded, Self::Recommended, Self::NotRecommended, Self::NotRelevant];
        all.into_iter().find(|it| it.to_string().eq_ignore_ascii_case(name))
    }
}

impl fmt::Display for Requirement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Mandatory => "mandatory",
            Self::Excluded => "excluded",
            Self::Recommended => "recommended",
            Self::NotRecommended => "not-recommended",
            Self::NotRelevant => "not-relevant",
        })
    }
}

impl Document {
    pub fn template(&self, uuid: &str) -> Option<&Template> {
        self.template_by_uuid.get(uuid).map(|&index| &self.templates[index])
    }

    pub fn base_of(&self, concept: &Concept) -> Option<usize> {
        self.concept_by_uuid.get(&concept.base).copied()
    }
}

impl Template {
    /// Calls `visit` with each of its entity rules, at any depth.
    pub fn each_entity_rule<'t>(&'t self, visit: &mut dyn FnMut(&'t EntityRule)) {
        let mut pending: Vec<_> = self.attributes.iter().collect();
        while let Some(attribute) = pending.pop() {
            for entity in &attribute.entities {
                visit(entity);
                pending.extend(&entity.attributes);
            }
        }
    }

    /// The RuleIDs that it states itself.
    pub fn ids(&self) -> Vec<&str> {
        let mut ids: Vec<_> = self.attributes.iter().map(|it| it.id.as_str()).collect();
        self.each_entity_rule(&mut |entity| {
            ids.push(&entity.id);
            ids.extend(entity.attributes.iter().map(|it| it.id.as_str()));
        });
        ids.retain(|id| !id.is_empty());
        ids
    }
}
