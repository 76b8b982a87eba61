//! The rule grammar of mvdXML 1.2, chapter 4. It needs nothing else of this crate, so it is fuzzed alone.

mod parse;
mod strings;

use std::fmt;

pub use parse::parse;

/// The parameter that stands for the instance which is checked.
pub const SELF: &str = "SELF";

/// A rule that was understood.
#[derive(Clone, Debug)]
pub struct Parsed {
    pub expression: Expression,
    /// How it departs from the grammar, or what the grammar leaves open.
    pub remarks: Vec<&'static str>,
}

#[derive(Clone, Debug)]
pub enum Expression {
    Comparison(Comparison),
    Not(Box<Expression>),
    Joined(Box<Expression>, Connective, Box<Expression>),
}

#[derive(Clone, Debug)]
pub struct Comparison {
    pub left: Parameter,
    pub operator: Operator,
    pub right: Operand,
}

#[derive(Clone, Debug)]
pub struct Parameter {
    /// A RuleID. A constraint leaves it empty to mean the rule that it stands in.
    pub name: String,
    pub metric: Metric,
}

#[derive(Clone, Debug)]
pub enum Operand {
    Literal(Literal),
    Pattern(regex_lite::Regex),
    Parameter(Parameter),
    /// A name without quotes or metric: a parameter if the template has that RuleID, or else a text.
    Word(String),
}

/// A value as it is written. What it is compared with decides whether it is a text, an item or a number.
#[derive(Clone, Debug)]
pub struct Literal {
    pub text: String,
    pub is_quoted: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Metric {
    Value,
    Size,
    Type,
    Unique,
    Exists,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Equal,
    NotEqual,
    Greater,
    GreaterOrEqual,
    Less,
    LessOrEqual,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Connective {
    And,
    Or,
    Xor,
    Nand,
    Nor,
    Nxor,
}

const METRICS: [(&str, Metric); 5] = [
    ("Value", Metric::Value),
    ("Size", Metric::Size),
    ("Type", Metric::Type),
    ("Unique", Metric::Unique),
    ("Exists", Metric::Exists),
];

/// Each comes before those that it starts with.
const OPERATORS: [(&str, Operator); 6] = [
    ("!=", Operator::NotEqual),
    (">=", Operator::GreaterOrEqual),
    ("<=", Operator::LessOrEqual),
    ("=", Operator::Equal),
    (">", Operator::Greater),
    ("<", Operator::Less),
];

const CONNECTIVES: [(&str, Connective); 6] = [
    ("AND", Connective::And),
    ("OR", Connective::Or),
    ("XOR", Connective::Xor),
    ("NAND", Connective::Nand),
    ("NOR", Connective::Nor),
    ("NXOR", Connective::Nxor),
];

fn named<T: Copy>(table: &[(&str, T)], name: &str) -> Option<T> {
    table.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|&(_, value)| value)
}

fn name_of<T: PartialEq>(table: &[(&'static str, T)], value: &T) -> &'static str {
    table.iter().find(|(_, known)| known == value).expect("each variant is in its table").0
}

impl Connective {
    pub fn named(name: &str) -> Option<Self> {
        named(&CONNECTIVES, name)
    }
}

impl Expression {
    /// Its comparisons, from left to right.
    pub fn comparisons(&self) -> Vec<&Comparison> {
        match self {
            Self::Comparison(comparison) => vec![comparison],
            Self::Not(inner) => inner.comparisons(),
            Self::Joined(left, _, right) => [left.comparisons(), right.comparisons()].concat(),
        }
    }
}

impl fmt::Display for Connective {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(name_of(&CONNECTIVES, self))
    }
}

impl fmt::Display for Parameter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}[{}]", self.name, name_of(&METRICS, &self.metric))
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.left, name_of(&OPERATORS, &self.operator))?;
        match &self.right {
            Operand::Literal(Literal { text, is_quoted: true }) => f.write_str(&strings::quote(text)),
            Operand::Literal(Literal { text, .. }) | Operand::Word(text) => f.write_str(text),
            Operand::Pattern(pattern) => write!(f, "reg{}", strings::quote(pattern.as_str())),
            Operand::Parameter(parameter) => write!(f, "{parameter}"),
        }
    }
}

impl fmt::Display for Expression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Comparison(comparison) => write!(f, "{comparison}"),
            Self::Not(inner) => {
                f.write_str("NOT ")?;
                inner.write_as_term(f)
            }
            Self::Joined(left, connective, right) => {
                match **left {
                    Self::Joined(_, inner, _) if inner == *connective => write!(f, "{left}")?,
                    _ => left.write_as_term(f)?,
                }
                write!(f, " {connective} ")?;
                right.write_as_term(f)
            }
        }
    }
}

impl Expression {
    fn write_as_term(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if matches!(self, Self::Joined(..)) { write!(f, "({self})") } else { write!(f, "{self}") }
    }
}
