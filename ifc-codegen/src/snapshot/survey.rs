//! Walks a body to find what its result depends on.

use std::collections::BTreeSet;

use super::kinds::{Catalogue, Core, Kinds};
use super::{Name, Question, Use, Uses};
use crate::ir::{
    Block, BuiltIn, ConstantId, EntityId, Expr, Function, FunctionId, Member, Operator, Repeat, Role, Schema,
    Type, TypeId, TypeName, Variable, Walk,
};
use crate::lower::short_hash;

pub struct Survey<'a> {
    schema: &'a Schema,
    catalogue: Catalogue<'a>,
    /// What SELF can be.
    this: Kinds,
    /// The variables in sight, innermost last.
    variables: Vec<(&'a Variable, Kinds)>,
    uses: Uses,
}

impl<'a> Walk<'a> for Survey<'a> {
    fn visit(&mut self, expression: &'a Expr) {
        self.expression(expression);
    }

    fn repeat(&mut self, repeat: &'a Repeat) {
        let outer_variables = self.variables.len();
        if let Some((variable, from, to, step)) = &repeat.increment {
            self.expressions([from, to].into_iter().chain(step));
            self.declare(variable, &Type::Number);
        }
        self.expressions(repeat.while_condition.iter().chain(&repeat.until_condition));
        self.statements(&repeat.statements);
        self.variables.truncate(outer_variables);
    }

    fn call(&mut self, id: FunctionId, arguments: &'a [Expr]) {
        self.uses.insert(Use::Call(Name::new(&self.schema[id].name.unique)));
        self.expressions(arguments);
    }
}

impl<'a> Survey<'a> {
    pub fn new(schema: &'a Schema) -> Self {
        let catalogue = Catalogue::new(schema);
        Self { schema, catalogue, this: Kinds::default(), variables: Vec::new(), uses: Uses::new() }
    }

    /// Starts on a declaration, with the type of its SELF.
    pub fn enter(&mut self, this: Option<&Type>) {
        self.this = this.map(|ty| self.catalogue.of_type(ty)).unwrap_or_default();
        self.variables.clear();
    }

    /// What has been found since the last call.
    pub fn take_uses(&mut self) -> Uses {
        std::mem::take(&mut self.uses)
    }

    pub fn constant(&mut self, id: ConstantId) {
        self.uses.insert(Use::Constant(Name::new(&self.schema[id].name.unique)));
    }

    /// The attributes of SELF that a UNIQUE rule compares.
    pub fn own_members(&mut self, members: &[Member]) {
        let this = self.this.clone();
        for &member in members {
            self.member(&this, member);
        }
    }

    pub fn function(&mut self, function: &'a Function, block: &'a Block) {
        for parameter in &function.parameters {
            self.declare(&parameter.variable, &parameter.ty);
        }
        self.expressions(&function.first_index);
        self.block(block);
    }

    /// Leaves the locals in sight, for the conditions of a global rule.
    pub fn block(&mut self, block: &'a Block) {
        for local in &block.locals {
            self.declare(&local.variable, &local.ty);
        }
        for local in &block.locals {
            self.expressions(&local.first_index);
            self.expressions(&local.initial);
        }
        self.statements(&block.statements);
    }

    fn declare(&mut self, variable: &'a Variable, ty: &Type) {
        let kinds = self.catalogue.of_type(ty);
        self.variables.push((variable, kinds));
    }

    /// Returns what its value can be.
    pub fn expression(&mut self, expression: &'a Expr) -> Kinds {
        let schema = self.schema;
        match expression {
            Expr::Indeterminate | Expr::Integer(_) | Expr::Real(_) | Expr::Logical(_) | Expr::Binary(_) => {
                Kinds::default()
            }
            Expr::String(text) => {
                self.role(text);
                self.spelling(text);
                Kinds::default()
            }
            Expr::Item(Some(id), _) => Kinds::of(Core::Enumeration(*id)),
            Expr::Item(None, name) => self.catalogue.of_item(name),
            Expr::This => self.this.clone(),
            Expr::Variable(variable) => {
                let found = self.variables.iter().rfind(|(name, _)| *name == variable);
                found.map_or(Kinds::of(Core::Unknown), |(_, kinds)| kinds.clone())
            }
            Expr::Constant(id) => {
                self.constant(*id);
                self.catalogue.of_type(&schema[*id].ty)
            }
            Expr::Population(id) => Kinds::of(Core::Entity(*id)).gathered(),
            Expr::Member(value, member) => {
                let holder = self.expression(value);
                self.member(&holder, *member)
            }
            Expr::MemberByName(value, name) => {
                let holder = self.expression(value);
                self.read(&holder, name, None);
                self.catalogue.of_attribute(name)
            }
            Expr::Group(value, id) => {
                self.expression(value);
                Kinds::of(Core::Entity(*id))
            }
            Expr::Index(value, index) => {
                self.expression(index);
                self.expression(value).members()
            }
            Expr::Range(value, from, to) => {
                self.expressions([&**from, to]);
                self.expression(value)
            }
            Expr::Negate(operand) | Expr::Not(operand) => {
                self.expression(operand);
                Kinds::default()
            }
            Expr::Chain(first, rest) => self.chain(first, rest),
            Expr::Interval(low, _, item, _, high) => {
                let [low, item, high] = [low, item, high].map(|operand| self.expression(operand));
                self.compare(&low, &item);
                self.compare(&item, &high);
                Kinds::default()
            }
            Expr::Aggregate(members) => self.aggregate(members),
            Expr::Query(variable, source, condition) => {
                let source = self.expression(source);
                self.variables.push((variable, source.members()));
                self.expression(condition);
                self.variables.pop();
                source
            }
            Expr::Call(id, arguments) => {
                self.call(*id, arguments);
                schema[*id].returns.as_ref().map(|ty| self.catalogue.of_type(ty)).unwrap_or_default()
            }
            Expr::BuiltIn(function, arguments) => self.built_in(*function, arguments),
            Expr::Construct(id, arguments) => {
                self.expressions(arguments);
                Kinds::of(Core::Entity(*id))
            }
            Expr::IsA(value, name) => self.type_test(value, std::slice::from_ref(name)),
            Expr::TypesAmong(value, names) => self.type_test(value, names),
            Expr::UsedIn(value, role) => {
                self.expression(value);
                self.used_in(role)
            }
        }
    }

    fn used_in(&mut self, role: &Role) -> Kinds {
        match *role {
            Role::Attribute(entity, attribute) => {
                let member = Member::Explicit(attribute);
                let (_, name, _) = self.schema.declaration_of(member);
                let users = Kinds::of(Core::Entity(entity));
                let entity = Name::new(&self.schema[entity].name.unique);
                self.uses.insert(Use::Role { attribute: Name::new(name), entity });
                self.member(&users, member);
                users.gathered()
            }
            Role::Dead(ref text) => {
                self.role(text);
                Kinds::default()
            }
        }
    }

    /// Notes a string of the form `'SCHEMA.ENTITY.ATTRIBUTE'`.
    fn role(&mut self, text: &str) {
        let Some((entity, attribute)) = self.after_schema(text).and_then(|rest| rest.split_once('.')) else {
            return;
        };
        if let (Ok(entity), Ok(attribute)) = (Name::parse(entity), Name::parse(attribute)) {
            self.uses.insert(Use::Role { attribute, entity });
        }
    }

    /// Notes a string that only looks like the name of a type or a role, as `'s.txt'` does in schema `s`.
    fn spelling(&mut self, text: &str) {
        let Some(rest) = self.after_schema(text) else { return };
        let declaration = rest.split_once('.').map_or(rest, |(entity, _)| entity);
        let entities = self.schema.entities.iter().map(|it| &it.name);
        let types = self.schema.types.iter().map(|it| &it.name);
        if !entities.chain(types).any(|name| name.declared.eq_ignore_ascii_case(declaration)) {
            self.uses.insert(Use::Spelling(short_hash(rest)));
        }
    }

    /// What follows, in a string that starts with a schema's name and a dot.
    fn after_schema<'t>(&self, text: &'t str) -> Option<&'t str> {
        let (schema, rest) = text.split_once('.')?;
        self.schema.names.iter().any(|name| name.eq_ignore_ascii_case(schema)).then_some(rest)
    }

    fn chain(&mut self, first: &'a Expr, rest: &'a [(Operator, Expr)]) -> Kinds {
        let mut left = self.expression(first);
        for (operator, operand) in rest {
            let right = self.expression(operand);
            left = match operator {
                Operator::Add | Operator::Subtract | Operator::Multiply => left.or(right).as_operand(),
                Operator::Combine => Kinds::of(Core::AnyEntity),
                Operator::Less | Operator::LessOrEqual | Operator::Greater | Operator::GreaterOrEqual => {
                    self.compare(&left, &right);
                    Kinds::default()
                }
                _ => Kinds::default(),
            };
        }
        left
    }

    fn aggregate(&mut self, members: &'a [(Expr, Option<Expr>)]) -> Kinds {
        let mut kinds = Kinds::default();
        for (member, repetitions) in members {
            kinds = kinds.or(self.expression(member));
            self.expressions(repetitions);
        }
        kinds.gathered()
    }

    fn built_in(&mut self, function: BuiltIn, arguments: &'a [Expr]) -> Kinds {
        let mut kinds = Kinds::default();
        for argument in arguments {
            kinds = kinds.or(self.expression(argument));
        }
        self.uses.extend(match function {
            BuiltIn::Hibound | BuiltIn::Lobound => Some(Use::Asks(Question::Bounds)),
            BuiltIn::Typeof => Some(Use::Asks(Question::Types)),
            _ => None,
        });
        match function {
            BuiltIn::Nvl => kinds,
            BuiltIn::Usedin => Kinds::of(Core::AnyEntity).gathered(),
            _ => Kinds::default(),
        }
    }

    fn type_test(&mut self, value: &'a Expr, names: &[TypeName]) -> Kinds {
        self.expression(value);
        for name in names {
            let name = match *name {
                TypeName::Entity(id) => &self.schema[id].name,
                TypeName::Named(id) => &self.schema[id].name,
                TypeName::Simple(_) | TypeName::Aggregate(_) => {
                    self.uses.insert(Use::Asks(Question::Keywords));
                    continue;
                }
                TypeName::Dead(_) => continue,
            };
            self.uses.insert(Use::Is(Name::new(&name.unique)));
        }
        Kinds::default()
    }

    fn member(&mut self, holder: &Kinds, member: Member) -> Kinds {
        let (declarer, name, ty) = self.schema.declaration_of(member);
        self.read(holder, name, Some(declarer));
        self.catalogue.of_type(ty)
    }

    /// Notes an attribute under the most specific entities that its holder is known to be of.
    fn read(&mut self, holder: &Kinds, attribute: &str, declarer: Option<EntityId>) {
        let schema = self.schema;
        let has_it = |id| declarer.is_none_or(|declarer| schema.is_a(id, declarer));
        let mut entities = BTreeSet::new();
        for core in holder.cores() {
            match core {
                Core::Entity(id) if has_it(id) => entities.insert(Some(id)),
                Core::Enumeration(_) => continue,
                _ => entities.insert(declarer),
            };
        }
        if entities.is_empty() || entities.contains(&declarer) {
            entities = BTreeSet::from([declarer]);
        }
        for entity in entities {
            let entity = entity.map(|id| Name::new(&schema[id].name.unique));
            self.uses.insert(Use::Read { attribute: Name::new(attribute), entity });
        }
    }

    /// Notes the enumerations whose order decides between two operands of `<` and the like.
    fn compare(&mut self, left: &Kinds, right: &Kinds) {
        let [left, right] = [left, right].map(enumerations);
        if left.is_empty() || right.is_empty() {
            return;
        }
        let mut shared = &left & &right;
        if shared.is_empty() || left.contains(&None) || right.contains(&None) {
            // One side is of an unknown type, or of one that is BASED_ON the other's.
            shared = &left | &right;
            if !(left.contains(&None) && right.contains(&None)) {
                shared.remove(&None);
            }
        }
        let name = |id: TypeId| Name::new(&self.schema[id].name.unique);
        self.uses.extend(shared.into_iter().map(|id| Use::Order(id.map(name))));
    }
}

/// The enumerations that a value can be an item of. `None` stands for any.
fn enumerations(kinds: &Kinds) -> BTreeSet<Option<TypeId>> {
    let enumeration = |core| match core {
        Core::Enumeration(id) => Some(Some(id)),
        Core::Unknown => Some(None),
        Core::Entity(_) | Core::AnyEntity => None,
    };
    kinds.cores().filter_map(enumeration).collect()
}
