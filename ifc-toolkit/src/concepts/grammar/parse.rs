//! Text to an [`Expression`]. It also takes the `Name=Value;` of mvdXML 1.0.

use super::strings::{Purpose, unquote};
use super::{
    Comparison, Connective, Expression, Literal, METRICS, Metric, OPERATORS, Operand, Operator, Parameter,
    Parsed, SELF, named,
};

/// These two bound the depth of an expression, and so the stack that walking it takes.
const MOST_COMPARISONS: usize = 100;
const DEEPEST: usize = 32;
/// The memory of a compiled regular expression, which bounds the time that it takes for each character.
const MOST_PATTERN_BYTES: usize = 1 << 18;

const OLD_FORM: &str = "the rule has the form `Name=Value;` of mvdXML 1.0; its values are read as literals";
const UNQUOTED: &str = "a text has no quotes";
const MIXED: &str = "the grammar does not rank its logical operators; AND is taken first, then XOR, then OR";

/// From the loosest to the tightest.
const RANKS: [[Connective; 2]; 3] = [
    [Connective::Or, Connective::Nor],
    [Connective::Xor, Connective::Nxor],
    [Connective::And, Connective::Nand],
];

/// The error says what was expected, and where.
pub fn parse(source: &str) -> Result<Parsed, String> {
    let trimmed = source.trim_end();
    let without_semicolon = trimmed.strip_suffix(';');
    let body = without_semicolon.unwrap_or(trimmed);
    let mut parser = Parser {
        rest: body,
        is_old_form: without_semicolon.is_some(),
        comparisons: 0,
        depth: 0,
        last_connective: None,
        remarks: Vec::new(),
    };
    if parser.is_old_form {
        parser.remark(OLD_FORM);
    }
    match parser.whole() {
        Ok(expression) => Ok(Parsed { expression, remarks: parser.remarks }),
        Err(message) => {
            let read = body[..body.len() - parser.rest.len()].chars().count();
            Err(format!("{message} at character {}", read + 1))
        }
    }
}

struct Parser<'s> {
    rest: &'s str,
    is_old_form: bool,
    comparisons: usize,
    depth: usize,
    /// The latest within the current parentheses.
    last_connective: Option<Connective>,
    remarks: Vec<&'static str>,
}

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// The word at the start of a text, which may be empty.
fn first_word(text: &str) -> &str {
    &text[..text.find(|it| !is_in_word(it)).unwrap_or(text.len())]
}

/// The connective at the start of a text, and its length.
fn connective_at(text: &str) -> Option<(Connective, usize)> {
    match text.chars().next()? {
        '&' | ';' => Some((Connective::And, 1)),
        '|' => Some((Connective::Or, 1)),
        _ => {
            let word = first_word(text);
            Some((Connective::named(word)?, word.len()))
        }
    }
}

impl<'s> Parser<'s> {
    fn remark(&mut self, remark: &'static str) {
        if !self.remarks.contains(&remark) {
            self.remarks.push(remark);
        }
    }

    fn skip_blanks(&mut self) {
        self.rest = self.rest.trim_start();
    }

    fn take(&mut self, length: usize) -> &'s str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        taken
    }

    fn accept(&mut self, symbol: &str) -> bool {
        self.skip_blanks();
        let is_next = self.rest.starts_with(symbol);
        if is_next {
            self.take(symbol.len());
        }
        is_next
    }

    fn whole(&mut self) -> Result<Expression, String> {
        let expression = self.chain(0)?;
        self.skip_blanks();
        if self.rest.is_empty() { Ok(expression) } else { Err("expected a logical operator".to_owned()) }
    }

    /// Terms that are joined by connectives of this rank, or of tighter ones.
    fn chain(&mut self, rank: usize) -> Result<Expression, String> {
        let Some(connectives) = RANKS.get(rank) else { return self.term() };
        let mut left = self.chain(rank + 1)?;
        loop {
            self.skip_blanks();
            let next = connective_at(self.rest).filter(|(next, _)| connectives.contains(next));
            let Some((connective, length)) = next else { return Ok(left) };
            self.take(length);
            if self.last_connective.is_some_and(|last| last != connective) {
                self.remark(MIXED);
            }
            self.last_connective = Some(connective);
            let right = self.chain(rank + 1)?;
            left = Expression::Joined(Box::new(left), connective, Box::new(right));
        }
    }

    fn term(&mut self) -> Result<Expression, String> {
        if self.depth == DEEPEST {
            return Err(format!("more than {DEEPEST} levels of nesting"));
        }
        self.depth += 1;
        let term = if self.accept_not() {
            Expression::Not(Box::new(self.term()?))
        } else if self.accept("(") {
            self.parenthesised()?
        } else {
            Expression::Comparison(self.comparison()?)
        };
        self.depth -= 1;
        Ok(term)
    }

    fn accept_not(&mut self) -> bool {
        self.skip_blanks();
        let word = first_word(self.rest);
        if word.eq_ignore_ascii_case("NOT") { self.accept(word) } else { self.accept("!") }
    }

    fn parenthesised(&mut self) -> Result<Expression, String> {
        let outer_connective = self.last_connective.take();
        let inner = self.chain(0)?;
        self.last_connective = outer_connective;
        if self.accept(")") { Ok(inner) } else { Err("expected `)`".to_owned()) }
    }

    fn comparison(&mut self) -> Result<Comparison, String> {
        if self.comparisons == MOST_COMPARISONS {
            return Err(format!("more than {MOST_COMPARISONS} comparisons"));
        }
        self.comparisons += 1;
        let left = self.parameter()?;
        let operator = self.operator()?;
        let right = self.operand()?;
        Ok(Comparison { left, operator, right })
    }

    /// The length of the name that comes next. Official views have blanks in RuleIDs.
    fn name_length(&self) -> usize {
        let is_in_name = |it: char| is_in_word(it) || it == ' ';
        let end = self.rest.find(|it| !is_in_name(it)).unwrap_or(self.rest.len());
        self.rest[..end].trim_end().len()
    }

    fn parameter(&mut self) -> Result<Parameter, String> {
        self.skip_blanks();
        let name = self.take(self.name_length());
        let name = if name.eq_ignore_ascii_case(SELF) { SELF } else { name };
        if !self.accept("[") {
            if name.is_empty() {
                return Err("expected a parameter".to_owned());
            }
            return Ok(Parameter { name: name.to_owned(), metric: Metric::Value });
        }
        self.skip_blanks();
        let word = first_word(self.rest);
        let metric = named(&METRICS, word).ok_or("expected Value, Size, Type, Unique or Exists")?;
        self.take(word.len());
        if !self.accept("]") {
            return Err("expected `]`".to_owned());
        }
        Ok(Parameter { name: name.to_owned(), metric })
    }

    fn operator(&mut self) -> Result<Operator, String> {
        for (symbol, operator) in OPERATORS {
            if self.accept(symbol) {
                return Ok(operator);
            }
        }
        Err("expected =, !=, >, >=, < or <=".to_owned())
    }

    fn operand(&mut self) -> Result<Operand, String> {
        if self.accept("'") {
            let text = self.string(Purpose::Text)?;
            return Ok(Operand::Literal(Literal { text, is_quoted: true }));
        }
        let word = first_word(self.rest);
        if word == "reg" && self.rest[word.len()..].trim_start().starts_with('\'') {
            self.take(word.len());
            self.accept("'");
            return self.pattern();
        }
        let length = self.unquoted_length();
        if self.rest[length..].trim_start().starts_with('[') {
            return Ok(Operand::Parameter(self.parameter()?));
        }
        if length == 0 {
            return Err("expected a value".to_owned());
        }
        let text = self.take(length).to_owned();
        let is_logical = ["TRUE", "FALSE", "UNKNOWN"].iter().any(|it| it.eq_ignore_ascii_case(&text));
        let is_name = text.starts_with(char::is_alphabetic) && text.chars().all(is_in_word);
        let is_number = !is_name && text.parse::<f64>().is_ok();
        let is_binary = text.starts_with('%');
        if is_logical || is_number || is_binary {
            return Ok(Operand::Literal(Literal { text, is_quoted: false }));
        }
        if !self.is_old_form {
            if is_name {
                return Ok(Operand::Word(text));
            }
            self.remark(UNQUOTED);
        }
        Ok(Operand::Literal(Literal { text, is_quoted: true }))
    }

    /// A value without quotes ends at a symbol of the grammar, or before a connective.
    fn unquoted_length(&self) -> usize {
        const SYMBOLS: [char; 12] = [';', '&', '|', '(', ')', '[', ']', '\'', '=', '<', '>', '!'];
        let mut length = 0;
        let mut follows_blank = false;
        for (position, character) in self.rest.char_indices() {
            let starts_connective = follows_blank && connective_at(&self.rest[position..]).is_some();
            if starts_connective || SYMBOLS.contains(&character) {
                break;
            }
            follows_blank = character.is_whitespace();
            if !follows_blank {
                length = position + character.len_utf8();
            }
        }
        length
    }

    fn string(&mut self, purpose: Purpose) -> Result<String, String> {
        let (text, rest) = unquote(self.rest, purpose).ok_or("no quote closes the string")?;
        self.rest = rest;
        Ok(text)
    }

    fn pattern(&mut self) -> Result<Operand, String> {
        let source = self.string(Purpose::Pattern)?;
        let built = regex_lite::RegexBuilder::new(&source).size_limit(MOST_PATTERN_BYTES).build();
        built.map(Operand::Pattern).map_err(|error| format!("{error}, in the regular expression that ends"))
    }
}
