//! Expressions. Each becomes a chain of calls on its first operand, in the order of the source.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::function::Algorithm;
use crate::emit::context::signed;
use crate::emit::names::{ident, variable};
use crate::ir::{BuiltIn, Expr, Member, Operator, Role, TypeName};

/// Longer chains become statements, since rustc recurses over nested calls.
const LONGEST_NESTED_CHAIN: usize = 8;

fn operator_method(operator: Operator) -> &'static str {
    match operator {
        Operator::And => "and",
        Operator::Or => "or",
        Operator::Xor => "xor",
        Operator::Add => "plus",
        Operator::Subtract => "minus",
        Operator::Multiply => "times",
        Operator::Divide => "divided_by",
        Operator::Div => "div",
        Operator::Mod => "modulo",
        Operator::Power => "power",
        Operator::Combine => "combine",
        Operator::Equal => "equal",
        Operator::NotEqual => "not_equal",
        Operator::Less => "less",
        Operator::LessOrEqual => "less_or_equal",
        Operator::Greater => "greater",
        Operator::GreaterOrEqual => "greater_or_equal",
        Operator::Same => "same",
        Operator::NotSame => "not_same",
        Operator::In => "is_in",
        Operator::Like => "like",
    }
}

/// A built-in function's method has its keyword, unless Rust reserves that.
fn built_in_method(function: BuiltIn) -> String {
    if function == BuiltIn::Typeof { "type_of".to_owned() } else { function.keyword().to_ascii_lowercase() }
}

fn real(value: f64) -> TokenStream {
    // `Debug` gives the fewest digits that read back the same, and an exponent in place of many zeros.
    let digits = format!("{:?}", value.abs());
    let magnitude: Literal = digits.parse().expect("the parser refuses a real that is not finite");
    if value.is_sign_negative() { quote!(-#magnitude) } else { quote!(#magnitude) }
}

/// The Rust literal for one that Rust has too.
fn literal(expression: &Expr) -> Option<TokenStream> {
    match expression {
        Expr::Integer(value) => Some(signed(*value)),
        Expr::Real(value) => Some(real(*value)),
        Expr::Logical(Some(truth)) => Some(quote!(#truth)),
        Expr::String(text) => Some(quote!(#text)),
        _ => None,
    }
}

impl Algorithm<'_> {
    /// An expression where a bare literal will do.
    pub fn operand(&self, expression: &Expr) -> TokenStream {
        literal(expression).unwrap_or_else(|| self.expression(expression))
    }

    pub fn terms(&self, expressions: &[Expr]) -> TokenStream {
        let terms = expressions.iter().map(|it| self.expression(it));
        quote!(#(#terms),*)
    }

    /// A slice of operands. Its members must be of one Rust type.
    pub fn operands<'e>(&self, expressions: impl Iterator<Item = &'e Expr> + Clone) -> TokenStream {
        let first_kind = expressions.clone().next().map(std::mem::discriminant);
        let is_like_first =
            |it: &Expr| literal(it).is_some() && Some(std::mem::discriminant(it)) == first_kind;
        let are_alike = expressions.clone().all(is_like_first);
        let members = expressions.map(|it| if are_alike { self.operand(it) } else { self.expression(it) });
        quote!(&[#(#members),*])
    }

    /// An expression whose value is looked into and not kept.
    pub fn inspected(&self, expression: &Expr) -> TokenStream {
        let Expr::Variable(name) = expression else { return self.expression(expression) };
        let name = variable(name);
        quote!(#name)
    }

    fn type_name(&self, name: &TypeName) -> TokenStream {
        let keyword = match name {
            TypeName::Entity(id) => return self.cx.entity_ref(*id),
            TypeName::Named(id) => return self.cx.type_ref(*id),
            TypeName::Dead(text) => return quote!(&rt::DeadName(#text)),
            TypeName::Aggregate(kind) => kind.keyword(),
            TypeName::Simple(keyword) => keyword,
        };
        quote!(&#keyword)
    }

    /// `value\entity` as an operand of `||`, where it stands for that entity's part alone.
    fn part(&self, operand: &Expr, operator: Operator) -> Option<TokenStream> {
        let (Expr::Group(value, id), Operator::Combine) = (operand, operator) else { return None };
        let value = self.expression(value);
        let entity = self.cx.entity_ref(*id);
        Some(quote!(#value.part(#entity)))
    }

    /// `.method(right)`.
    fn step(&self, operator: Operator, right: &Expr) -> TokenStream {
        let method = ident(operator_method(operator));
        if matches!(operator, Operator::And | Operator::Or) {
            let right = self.expression(right);
            return quote!(.#method(&|| #right));
        }
        let right = self.part(right, operator).unwrap_or_else(|| self.operand(right));
        quote!(.#method(#right))
    }

    fn chain(&self, first: &Expr, rest: &[(Operator, Expr)]) -> TokenStream {
        let part = rest.first().and_then(|(operator, _)| self.part(first, *operator));
        let first = part.unwrap_or_else(|| self.expression(first));
        let steps = rest.iter().map(|(operator, right)| self.step(*operator, right));
        if rest.len() <= LONGEST_NESTED_CHAIN {
            return quote!(#first #(#steps)*);
        }
        quote!(({ let mut _left = #first; #(_left = _left #steps;)* _left }))
    }

    fn built_in(&self, function: BuiltIn, arguments: &[Expr]) -> TokenStream {
        let (first, others) = arguments.split_first().expect("every built-in function has an argument");
        let first = match function {
            BuiltIn::Sizeof | BuiltIn::Hiindex | BuiltIn::Loindex | BuiltIn::Exists => self.inspected(first),
            _ => self.expression(first),
        };
        let method = ident(&built_in_method(function));
        let others = others.iter().map(|it| self.operand(it));
        quote!(#first.#method(#(#others),*))
    }

    fn aggregate(&self, runs: &[(Expr, Option<Expr>)]) -> TokenStream {
        if runs.is_empty() {
            return quote!(cx.empty());
        }
        if runs.iter().all(|(_, times)| times.is_none()) {
            let members = self.operands(runs.iter().map(|(member, _)| member));
            return quote!(cx.aggregate(#members));
        }
        let members = runs.iter().map(|(member, _)| self.expression(member));
        let times =
            runs.iter().map(|(_, times)| self.expression(times.as_ref().unwrap_or(&Expr::Integer(1))));
        quote!(cx.repeated(&[#((#members, #times)),*]))
    }

    /// `value.method(arguments)`.
    fn call_on(&self, value: &Expr, method: &str, arguments: TokenStream) -> TokenStream {
        let value = self.expression(value);
        let method = ident(method);
        quote!(#value.#method(#arguments))
    }

    /// An expression of the runtime's type `Term`.
    pub fn expression(&self, expression: &Expr) -> TokenStream {
        let cx = self.cx;
        match expression {
            Expr::Indeterminate => quote!(cx.unset()),
            Expr::Logical(None) => quote!(cx.unknown()),
            Expr::Integer(_) | Expr::Real(_) | Expr::Logical(Some(_)) | Expr::String(_) => {
                let literal = literal(expression);
                quote!(cx.of(#literal))
            }
            Expr::Binary(bits) => quote!(cx.bits(#bits)),
            Expr::Item(None, item) => quote!(cx.any_item(#item)),
            Expr::Item(Some(ty), item) => {
                let ty = cx.type_ref(*ty);
                quote!(cx.item(#ty, #item))
            }
            Expr::This => quote!(this),
            Expr::Variable(name) => {
                let share = self.edited.contains(name).then(|| quote!(.share()));
                let name = variable(name);
                quote!(#name #share)
            }
            Expr::Constant(id) => {
                let name = ident(&cx.names.constant(*id).item);
                quote!(cx.constant(&rules::#name))
            }
            Expr::Population(id) => {
                let entity = cx.entity_ref(*id);
                quote!(cx.population(#entity))
            }
            Expr::Member(value, member) => self.call_on(value, "get", cx.member_name(*member)),
            Expr::MemberByName(value, name) => self.call_on(value, "by_name", quote!(#name)),
            Expr::Group(value, id) => self.call_on(value, "group", cx.entity_ref(*id)),
            Expr::Index(value, index) => {
                let value = self.inspected(value);
                let index = self.operand(index);
                quote!(#value.at(#index))
            }
            Expr::Range(value, from, to) => {
                let from = self.operand(from);
                let to = self.operand(to);
                self.call_on(value, "range", quote!(#from, #to))
            }
            Expr::Negate(value) => self.call_on(value, "negate", TokenStream::new()),
            Expr::Not(value) => self.call_on(value, "not", TokenStream::new()),
            Expr::Chain(first, rest) => self.chain(first, rest),
            Expr::Interval(low, above, item, below, high) => {
                let [above, below] =
                    [above, below].map(|&it| if it == Operator::LessOrEqual { "<=" } else { "<" });
                let item = self.operand(item);
                let high = self.operand(high);
                self.call_on(low, "interval", quote!(#above, #item, #below, #high))
            }
            Expr::Aggregate(runs) => self.aggregate(runs),
            Expr::Query(name, source, condition) => {
                let name = variable(name);
                let condition = self.expression(condition);
                self.call_on(source, "query", quote!(&|#name| #condition))
            }
            Expr::Call(id, arguments) => {
                // The path also keeps a variable of the same name from hiding the function.
                let name = ident(&cx.names.function(*id).item);
                let arguments = self.terms(arguments);
                quote!(rules::#name(cx, #arguments))
            }
            Expr::BuiltIn(function, arguments) => self.built_in(*function, arguments),
            Expr::Construct(id, arguments) => {
                let entity = cx.entity_ref(*id);
                let arguments = self.terms(arguments);
                quote!(cx.construct(#entity, &[#arguments]))
            }
            Expr::IsA(value, name) => self.call_on(value, "is_a", self.type_name(name)),
            Expr::TypesAmong(value, names) => {
                let names = names.iter().map(|name| self.type_name(name));
                self.call_on(value, "types_among", quote!(&[#(#names),*]))
            }
            Expr::UsedIn(value, Role::Attribute(entity, attribute)) => {
                let entity = cx.entity_ref(*entity);
                let attribute = cx.member_name(Member::Explicit(*attribute));
                self.call_on(value, "used_by", quote!(#entity, #attribute))
            }
            Expr::UsedIn(value, Role::Dead(text)) => self.call_on(value, "used_in_dead_role", quote!(#text)),
        }
    }
}
