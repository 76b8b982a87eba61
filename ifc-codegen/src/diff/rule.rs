//! The names of the kinds of change. They appear in JSON, so they stay as they are.

use crate::source_map::Topic;

macro_rules! rules {
    ($($rule:ident $name:literal,)*) => {
        /// A kind of change.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        #[non_exhaustive]
        pub enum Rule {
            $(#[doc = concat!("`", $name, "`.")] $rule,)*
        }

        impl Rule {
            /// Every rule.
            pub const ALL: &[Self] = &[$(Self::$rule,)*];

            /// The name in reports.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$rule => $name,)*
                }
            }
        }
    };
}

rules! {
    ReleaseAdded "release-added",
    ReleaseRemoved "release-removed",
    EntityAdded "entity-added",
    EntityRemoved "entity-removed",
    EntityMadeAbstract "entity-made-abstract",
    EntityMadeConcrete "entity-made-concrete",
    SupertypeChanged "supertype-changed",
    OneofChanged "oneof-changed",
    SubtypeConstraintChanged "subtype-constraint-changed",
    AttributeAdded "attribute-added",
    AttributeRemoved "attribute-removed",
    AttributeRenamed "attribute-renamed",
    AttributeMoved "attribute-moved",
    AttributeShifted "attribute-shifted",
    AttributeRetyped "attribute-retyped",
    AttributeBoundsChanged "attribute-bounds-changed",
    AttributeMadeOptional "attribute-made-optional",
    AttributeMadeMandatory "attribute-made-mandatory",
    AttributeMadeDerived "attribute-made-derived",
    AttributeMadeExplicit "attribute-made-explicit",
    InverseAdded "inverse-added",
    InverseRemoved "inverse-removed",
    InverseMoved "inverse-moved",
    InverseRetyped "inverse-retyped",
    InverseBoundsChanged "inverse-bounds-changed",
    DerivedAdded "derived-added",
    DerivedRemoved "derived-removed",
    DerivedMoved "derived-moved",
    DerivedRetyped "derived-retyped",
    DerivedBoundsChanged "derived-bounds-changed",
    DerivedValueChanged "derived-value-changed",
    TypeAdded "type-added",
    TypeRemoved "type-removed",
    TypeChanged "type-changed",
    TypeBoundsChanged "type-bounds-changed",
    EnumerationItemAdded "enumeration-item-added",
    EnumerationItemRemoved "enumeration-item-removed",
    EnumerationReordered "enumeration-reordered",
    SelectMemberAdded "select-member-added",
    SelectMemberRemoved "select-member-removed",
    WhereRuleAdded "where-rule-added",
    WhereRuleRemoved "where-rule-removed",
    WhereRuleChanged "where-rule-changed",
    WhereRuleRenamed "where-rule-renamed",
    UniqueRuleAdded "unique-rule-added",
    UniqueRuleRemoved "unique-rule-removed",
    UniqueRuleChanged "unique-rule-changed",
    UniqueRuleRenamed "unique-rule-renamed",
    GlobalRuleAdded "global-rule-added",
    GlobalRuleRemoved "global-rule-removed",
    GlobalRuleChanged "global-rule-changed",
    FunctionAdded "function-added",
    FunctionRemoved "function-removed",
    FunctionChanged "function-changed",
    ConstantAdded "constant-added",
    ConstantRemoved "constant-removed",
    ConstantChanged "constant-changed",
    PsetAdded "pset-added",
    PsetRemoved "pset-removed",
    PsetChanged "pset-changed",
    PsetMemberAdded "pset-member-added",
    PsetMemberRemoved "pset-member-removed",
    PsetMemberChanged "pset-member-changed",
}

/// What can happen to the rules of a clause: added, removed, changed, renamed.
pub(super) type ClauseRules = [Rule; 4];

impl Rule {
    pub(super) const WHERE: ClauseRules =
        [Self::WhereRuleAdded, Self::WhereRuleRemoved, Self::WhereRuleChanged, Self::WhereRuleRenamed];
    pub(super) const UNIQUE: ClauseRules =
        [Self::UniqueRuleAdded, Self::UniqueRuleRemoved, Self::UniqueRuleChanged, Self::UniqueRuleRenamed];

    pub(super) fn is_addition(self) -> bool {
        self.name().ends_with("-added")
    }

    pub(super) fn is_removal(self) -> bool {
        self.name().ends_with("-removed")
    }

    pub(super) fn adds_declaration(self) -> bool {
        matches!(self, Self::EntityAdded | Self::TypeAdded | Self::GlobalRuleAdded)
    }

    /// Whether it is an edit of something that a snapshot has only the hash of.
    pub(super) fn changes_body(self) -> bool {
        use Rule::*;
        matches!(
            self,
            WhereRuleChanged
                | UniqueRuleChanged
                | GlobalRuleChanged
                | FunctionChanged
                | ConstantChanged
                | DerivedValueChanged
        )
    }

    /// Whether what it breaks depends on the rules that use its subject.
    pub(super) fn can_reach_rules(self) -> bool {
        matches!(
            self,
            Self::FunctionChanged
                | Self::ConstantChanged
                | Self::DerivedValueChanged
                | Self::EnumerationReordered
        )
    }

    /// Whether a report quotes its subject. A whole algorithm that comes or goes would be too long.
    pub(super) fn shows_text(self) -> bool {
        self.changes_body() || matches!(self.topic(), Topic::WhereRule | Topic::UniqueRule | Topic::Constant)
    }

    /// What the subject of such a change names.
    pub(super) fn topic(self) -> Topic {
        match self.name().split_once('-') {
            Some(("attribute" | "inverse" | "derived", _)) => Topic::Attribute,
            Some(("enumeration", "item-added" | "item-removed") | ("select", _)) => Topic::Choice,
            Some(("where", _)) => Topic::WhereRule,
            Some(("unique", _)) => Topic::UniqueRule,
            Some(("function", _)) => Topic::Function,
            Some(("constant", _)) => Topic::Constant,
            _ => Topic::Declaration,
        }
    }

    /// Whether such a change of an entity's own declaration reaches its subtypes.
    pub(super) fn is_inherited(self) -> bool {
        self == Self::SupertypeChanged || Self::WHERE.contains(&self) || Self::UNIQUE.contains(&self)
    }
}
