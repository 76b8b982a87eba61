//! Syntax errors, worded from the rules that pest tried.

use std::fmt;

use pest::error::{Error, ErrorVariant, InputLocation};

use crate::advice::advice;
use crate::ast::Span;
use crate::grammar::Rule;
use crate::token::{TokenKind, is_reserved, tokens};

/// Text that is not EXPRESS.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SyntaxError {
    /// Where reading stopped.
    pub span: Span,
    /// What is wrong, without the position.
    pub message: String,
    /// What the author may have meant.
    pub help: Option<String>,
}

impl fmt::Display for SyntaxError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for SyntaxError {}

impl SyntaxError {
    pub(crate) fn new(span: Span, message: impl Into<String>) -> Self {
        Self { span, message: message.into(), help: None }
    }

    /// Words the failure of a parse that began at `offset` in the source.
    pub(crate) fn from_pest(error: &Error<Rule>, source: &str, offset: usize) -> Self {
        let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
        let at = offset + at;
        let token = tokens(&source[at..]).next();
        let span = token.map_or(Span { start: at, end: at }, |token| Span {
            start: at + token.span.start,
            end: at + token.span.end,
        });
        let tried = match &error.variant {
            ErrorVariant::ParsingError { positives, .. } => positives,
            ErrorVariant::CustomError { message } => return Self::new(span, message),
        };
        let text = &source[span.range()];
        let found = match token.map(|token| token.kind) {
            None => "the end of the text".to_owned(),
            Some(TokenKind::String) => "a string".to_owned(),
            Some(TokenKind::Word) if is_reserved(text.to_ascii_uppercase().as_bytes()) => {
                format!("the keyword `{text}`")
            }
            Some(_) if text.starts_with(char::is_control) => format!("`{}`", text.escape_debug()),
            Some(_) => format!("`{text:.60}`"),
        };
        let wants_name = tried == &[Rule::simple_id];
        let help = advice(&source[..span.start], text, &source[span.start..], wants_name);
        Self {
            span,
            message: format!("expected {}, found {found}", expected(tried)),
            help: help.map(str::to_owned),
        }
    }
}

fn expected(tried: &[Rule]) -> String {
    if tried.contains(&Rule::built_in_constant) {
        return "an operand".to_owned();
    }
    // After any operand the expression could go on, which is seldom what the author left out.
    let after_operand = tried.contains(&Rule::power_op);
    let in_body = tried.contains(&Rule::stmt);
    let mut phrases = Vec::new();
    for &rule in tried {
        let continues = matches!(
            rule,
            Rule::rel_op_extended
                | Rule::add_like_op
                | Rule::multiplication_like_op
                | Rule::power_op
                | Rule::actual_parameter_list
        );
        let qualifies = matches!(rule, Rule::dot | Rule::backslash | Rule::open_bracket | Rule::open);
        let opens_head = matches!(
            rule,
            Rule::ENTITY
                | Rule::TYPE
                | Rule::FUNCTION
                | Rule::PROCEDURE
                | Rule::SUBTYPE_CONSTRAINT
                | Rule::CONSTANT
                | Rule::LOCAL
        );
        let phrase = describe(rule);
        let is_noise = after_operand && (continues || qualifies) || in_body && opens_head;
        if !is_noise && !phrases.contains(&phrase) {
            phrases.push(phrase);
        }
    }
    match phrases.split_last() {
        None => "an operator".to_owned(),
        Some((only, [])) => only.clone(),
        Some((last, others)) => format!("{} or {last}", others.join(", ")),
    }
}

fn describe(rule: Rule) -> String {
    let phrase = match rule {
        Rule::semicolon => "`;`",
        Rule::colon => "`:`",
        Rule::comma => "`,`",
        Rule::dot => "`.`",
        Rule::backslash => "`\\`",
        Rule::assign => "`:=`",
        Rule::equals => "`=`",
        Rule::bar => "`|`",
        Rule::member_of => "`<*`",
        Rule::open => "`(`",
        Rule::close => "`)`",
        Rule::open_bracket => "`[`",
        Rule::close_bracket => "`]`",
        Rule::open_brace => "`{`",
        Rule::close_brace => "`}`",
        Rule::interval_op => "`<` or `<=`",
        Rule::simple_id | Rule::formal_parameter | Rule::general_ref => "a name",
        Rule::string_literal => "a string",
        Rule::schema_item => "a declaration or `END_SCHEMA`",
        Rule::supertype_constraint => "`ABSTRACT`, `SUPERTYPE`",
        Rule::supertype_expression | Rule::supertype_factor => "an entity's name or `ONEOF`",
        Rule::attribute_decl | Rule::referenced_attribute | Rule::unique_rule => "an attribute",
        Rule::parameter_type | Rule::underlying_type => "a type",
        Rule::inverse_type => "an entity, or a SET or BAG of one",
        Rule::stmt | Rule::stmts => "a statement",
        Rule::simple_factor | Rule::domain_rule => "an expression",
        keyword => return format!("`{keyword:?}`"),
    };
    phrase.to_owned()
}
