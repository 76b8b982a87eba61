//! Takes a snapshot of the IR.

use super::survey::Survey;
use super::type_text::{Bound, Level};
use super::{
    Body, Constant, Constraint, ConstraintKind, Definition, Entity, FORMAT_VERSION, Fingerprint, GlobalRule,
    Member, MemberKind, Name, NamedType, Path, Rules, Snapshot, Type, Uses,
};
use crate::ir::{self, EntityId, Schema, TypeId};

impl Snapshot {
    /// The facts of a schema.
    pub fn of(schema: &Schema) -> Self {
        let name = |name: &ir::Name| Name::new(&name.unique);
        let mut capture = Capture { schema, survey: Survey::new(schema) };
        let mut names = schema.names.iter().map(|name| Name::new(name));
        let type_ids = (0..schema.types.len()).map(TypeId);
        Self {
            format: FORMAT_VERSION,
            root: names.next().expect("a schema has the name of its root"),
            companions: names.collect(),
            entities: schema.entity_ids().map(|id| (name(&schema[id].name), capture.entity(id))).collect(),
            types: type_ids.map(|id| (name(&schema[id].name), capture.named_type(id))).collect(),
            constants: schema.constants.iter().map(|it| (name(&it.name), capture.constant(it))).collect(),
            functions: schema.functions.iter().map(|it| (name(&it.name), capture.function(it))).collect(),
            rules: schema.rules.iter().map(|it| (name(&it.name), capture.global_rule(it))).collect(),
        }
    }
}

struct Capture<'a> {
    schema: &'a Schema,
    survey: Survey<'a>,
}

impl<'a> Capture<'a> {
    /// `walk` takes the survey through the code.
    fn body<T>(&mut self, body: &'a ir::Body<T>, walk: impl FnOnce(&mut Survey<'a>, &'a T)) -> Body {
        if let Ok(code) = &body.code {
            walk(&mut self.survey, code);
            for &constant in &body.tree.bound_constants {
                self.survey.constant(constant);
            }
        }
        Body { fingerprint: fingerprint(body), has_defect: body.code.is_err(), uses: self.survey.take_uses() }
    }

    fn expression(&mut self, body: &'a ir::Body<ir::Expr>) -> Body {
        self.body(body, |survey, code| _ = survey.expression(code))
    }

    fn rules(&mut self, rules: &'a [ir::WhereRule]) -> Rules {
        rules.iter().map(|rule| (Name::new(&rule.label), self.expression(&rule.body))).collect()
    }

    fn constant(&mut self, constant: &'a ir::Constant) -> Constant {
        self.survey.enter(None);
        Constant { value: self.expression(&constant.body), ty: capture_type(self.schema, &constant.ty) }
    }

    fn function(&mut self, function: &'a ir::Function) -> Body {
        self.survey.enter(None);
        self.body(&function.body, |survey, block| survey.function(function, block))
    }

    fn global_rule(&mut self, rule: &'a ir::GlobalRule) -> GlobalRule {
        self.survey.enter(None);
        let body = self.body(&rule.body, Survey::block);
        let where_rules = self.rules(&rule.where_rules);
        let entities = rule.entities.iter().map(|&id| entity_name(self.schema, id)).collect();
        GlobalRule { entities, body, where_rules }
    }

    fn entity(&mut self, id: EntityId) -> Entity {
        let schema = self.schema;
        let entity = &schema[id];
        self.survey.enter(Some(&ir::Type::Entity(id)));
        let mut captured = Entity {
            is_abstract: entity.is_abstract,
            supertypes: entity.supertypes.iter().map(|&id| entity_name(schema, id)).collect(),
            constraints: entity.constraints.iter().map(|it| constraint(schema, it)).collect(),
            where_rules: self.rules(&entity.where_rules),
            ..Entity::default()
        };
        let first_position = entity.slots.len() - entity.attributes.len() + 1;
        for (position, it) in (first_position..).zip(&entity.attributes) {
            let kind = MemberKind::Explicit { optional: it.optional };
            captured.attributes.insert(position, self.member(&it.name, &it.ty, kind, None));
        }
        for it in &entity.redeclarations {
            let kind = MemberKind::Explicit { optional: it.optional };
            captured.others.insert(self.member(&it.name, &it.ty, kind, Some(ir::Member::Explicit(it.of))));
        }
        for it in &entity.derived {
            let kind = MemberKind::Derived(self.expression(&it.body));
            captured.others.insert(self.member(&it.name, &it.ty, kind, it.redeclares));
        }
        for it in &entity.inverses {
            let kind = MemberKind::Inverse { forward: path(schema, ir::Member::Explicit(it.forward)) };
            let redeclares = it.redeclares.map(ir::Member::Inverse);
            captured.others.insert(self.member(&it.name, &it.ty, kind, redeclares));
        }
        for it in &entity.unique_rules {
            let body = self.body(&it.members, |survey, members| survey.own_members(members));
            captured.unique_rules.insert(Name::new(&it.label), body);
        }
        captured
    }

    fn member(&mut self, name: &str, ty: &ir::Type, kind: MemberKind, first: Option<ir::Member>) -> Member {
        // Validation does not check the bounds of a derived value.
        let is_derived = matches!(kind, MemberKind::Derived(_));
        Member {
            name: Name::new(name),
            kind,
            ty: capture_type(self.schema, ty),
            redeclares: first.map(|member| path(self.schema, member)),
            bound_uses: if is_derived { Uses::new() } else { self.bound_uses(ty) },
        }
    }

    fn named_type(&mut self, id: TypeId) -> NamedType {
        let schema = self.schema;
        self.survey.enter(Some(&ir::Type::Named(id)));
        let mut bound_uses = Uses::new();
        let definition = match &schema[id].definition {
            ir::Definition::Defined(ty) => {
                bound_uses = self.bound_uses(ty);
                Definition::Defined(capture_type(schema, ty))
            }
            ir::Definition::Enumeration(items) => {
                Definition::Enumeration(items.iter().map(|item| Name::new(item)).collect())
            }
            ir::Definition::Select(select) => Definition::Select(
                select.members.iter().map(|member| capture_type(schema, member).base).collect(),
            ),
        };
        NamedType { definition, bound_uses, where_rules: self.rules(&schema[id].where_rules) }
    }

    /// What the computed bounds and the width of a type use.
    fn bound_uses(&mut self, mut ty: &ir::Type) -> Uses {
        let mut bounds = Vec::new();
        while let ir::Type::Aggregate(aggregate) = ty {
            bounds.extend([aggregate.lower, aggregate.upper]);
            ty = &aggregate.element;
        }
        if let ir::Type::String(Some(width)) | ir::Type::Binary(Some(width)) = ty {
            bounds.push(width.limit);
        }
        let mut uses = Uses::new();
        for bound in bounds {
            if let ir::Bound::Computed(id) = bound {
                uses.extend(self.expression(&self.schema[id]).uses);
            }
        }
        uses
    }
}

fn fingerprint<T>(body: &ir::Body<T>) -> Fingerprint {
    Fingerprint { text: body.fingerprint, tree: Some(body.tree.hash) }
}

fn entity_name(schema: &Schema, id: EntityId) -> Name {
    Name::new(&schema[id].name.unique)
}

fn path(schema: &Schema, member: ir::Member) -> Path {
    let (owner, name, _) = schema.declaration_of(member);
    Path { owner: entity_name(schema, owner), name: Name::new(name) }
}

fn constraint(schema: &Schema, constraint: &ir::Constraint) -> Constraint {
    let group = |ids: &[EntityId]| ids.iter().map(|&id| entity_name(schema, id)).collect();
    let (kind, groups) = match constraint {
        ir::Constraint::OneOf(groups) => {
            (ConstraintKind::OneOf, groups.iter().map(|ids| group(ids)).collect())
        }
        ir::Constraint::AllOrNone(groups) => {
            (ConstraintKind::AllOrNone, groups.iter().map(|ids| group(ids)).collect())
        }
        ir::Constraint::TotalOver(ids) => (ConstraintKind::TotalOver, ids.chunks(1).map(group).collect()),
    };
    Constraint { kind, groups }
}

fn capture_type(schema: &Schema, mut ty: &ir::Type) -> Type {
    let bound = |bound: ir::Bound| match bound {
        ir::Bound::Fixed(number) => Bound::Fixed(number),
        ir::Bound::Open => Bound::Open,
        ir::Bound::Computed(id) => Bound::Computed(fingerprint(&schema[id])),
    };
    let mut levels = Vec::new();
    while let ir::Type::Aggregate(aggregate) = ty {
        let &ir::Aggregate { kind, lower, upper, unique, optional, .. } = &**aggregate;
        levels.push(Level {
            keyword: kind.keyword(),
            lower: bound(lower),
            upper: bound(upper),
            optional,
            unique,
        });
        ty = &aggregate.element;
    }
    let (base, width) = match ty {
        ir::Type::String(width) => (Name::new("STRING"), *width),
        ir::Type::Binary(width) => (Name::new("BINARY"), *width),
        _ => (Name::new(&schema.type_text(ty)), None),
    };
    Type { levels, base, width: width.map(|width| (bound(width.limit), width.fixed)) }
}
