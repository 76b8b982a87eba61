//! Every Rust name of a generated module: casing, keywords and collisions are settled here alone.
//!
//! A name that is reserved or taken gets a trailing underscore. Declarations are named in sorted
//! order and before the names derived from them, so a schema always gives the same names.

use std::collections::{BTreeSet, HashSet};
use std::sync::Arc;

use heck::{ToShoutySnakeCase, ToSnakeCase, ToUpperCamelCase};
use proc_macro2::{Ident, Span};

use crate::ir::{self, Bound, BoundId, ConstantId, EntityId, FunctionId, Member, Type, TypeId};

const KEYWORDS: &str = "abstract as async await become box break const continue crate do dyn else enum extern \
    false final fn for gen if impl in let loop macro match mod move mut override priv pub ref return self static \
    struct super trait true try type typeof unsafe unsized use virtual where while yield";

/// The methods of views and builders, and those of std's traits that would win over a getter.
const METHODS: &str = "id kind builder upcast downcast as_instance viewed and with into_draft wrap \
    clone clone_from clone_into eq ne into try_into to_owned";

/// The methods of a view's traits that are not reserved, since that would rename released getters.
const UNRESERVED_METHODS: [&str; 2] = ["serialize", "to_string"];

/// What a module re-exports from the runtime.
pub const REEXPORTS: &str = "Binary Builder Choice Error Finding FindingKind Fits Header Id Instance InstanceId \
    Instances List Logical ReadOptions Removal Report Result Store Value View";

/// The module's own items, and the names of std's prelude that a glob import would hide.
const TYPES: &str = "Model Schema RULES SCHEMA Self AsMut AsRef Box Clone Copy Debug Default Drop Eq Err \
    Extend Fn FnMut FnOnce From Hash Into IntoIterator Iterator None Ok Option Ord PartialEq PartialOrd \
    Send Sized Some String Sync ToOwned ToString Vec";

fn lists(words: &str, name: &str) -> bool {
    words.split(' ').any(|word| word == name)
}

pub fn ident(name: &str) -> Ident {
    Ident::new(name, Span::call_site())
}

/// Keeps a converted name an identifier where conversion left it empty or starting with a digit.
fn legal(name: String) -> String {
    if name.starts_with(|first: char| first.is_ascii_alphabetic()) { name } else { format!("_{name}0") }
}

pub fn snake(name: &str) -> String {
    legal(name.to_snake_case())
}

fn shouted(name: &str) -> String {
    legal(name.to_shouty_snake_case())
}

fn file_stem(name: &ir::Name) -> String {
    /// Well within what every file system allows, and more than any real name has.
    const LONGEST: usize = 120;
    let mut stem = snake(&name.unique);
    stem.truncate(LONGEST);
    stem
}

pub fn camel(name: &str) -> String {
    legal(name.to_upper_camel_case())
}

/// The type for a declaration whose Rust name no other declaration wants.
pub fn type_name(declared: &str) -> String {
    Scope::reserving(&[REEXPORTS, TYPES]).claim(camel(declared))
}

/// The getter for an attribute whose Rust name no other attribute wants.
pub fn getter_name(declared: &str) -> String {
    getter(&snake(declared))
}

fn getter(stem: &str) -> String {
    let word = stem.trim_end_matches('_');
    if lists(KEYWORDS, word) || lists(METHODS, word) { format!("{stem}_") } else { stem.to_owned() }
}

/// Names that must differ from each other.
#[derive(Default)]
pub struct Scope(HashSet<String>);

impl Scope {
    fn reserving(lists: &[&str]) -> Self {
        Self(lists.iter().flat_map(|words| words.split(' ')).map(str::to_owned).collect())
    }

    /// A scope for variables and free functions.
    fn of_values() -> Self {
        Self::reserving(&[KEYWORDS])
    }

    /// A scope for the files of a folder. Windows keeps some names for devices, whatever the ending.
    fn of_files() -> Self {
        let ports = (1..=9).flat_map(|number| [format!("com{number}"), format!("lpt{number}")]);
        Self(ports.chain(["aux", "con", "nul", "prn"].map(str::to_owned)).collect())
    }

    pub fn claim(&mut self, mut name: String) -> String {
        while !self.0.insert(name.clone()) {
            name.push('_');
        }
        name
    }
}

/// A variable of a rule. The emitters' own start with an underscore, or are `cx` and `this`.
pub fn variable(ir::Variable(name): &ir::Variable) -> Ident {
    let word = name.trim_end_matches('_');
    let is_reserved = lists(KEYWORDS, word) || lists("cx this", word) || name.starts_with('_');
    ident(&if is_reserved { format!("{name}_") } else { name.clone() })
}

/// The variants for an ENUMERATION's items.
pub fn variants(items: &[String]) -> Vec<Ident> {
    let mut scope = Scope::reserving(&["Self ALL"]);
    items.iter().map(|item| ident(&scope.claim(camel(item)))).collect()
}

/// The names of one declaration.
pub struct Declaration {
    /// Its view, enum or alias.
    pub ty: String,
    /// Its static table.
    pub table: String,
    /// The static of its rules.
    pub rules: String,
    /// In snake case, for functions.
    pub stem: String,
    /// Its file, without the ending.
    pub file: String,
}

/// The names of a function, a constant or a global rule.
pub struct Algorithm {
    pub item: String,
    pub file: String,
}

/// The types that go with an entity's view.
pub struct Companions {
    pub id: String,
    pub edit: String,
    pub builder: String,
    pub kind: String,
}

/// An attribute's name as a method.
pub struct Method {
    pub member: Member,
    /// The attribute's name in the entity.
    pub declared: String,
    stem: String,
    getter: String,
}

impl Method {
    fn new(member: Member, declared: &str, stem: String) -> Self {
        Self { member, declared: declared.to_owned(), getter: getter(&stem), stem }
    }

    /// The getter, which is also the builder's method or parameter.
    pub fn getter(&self) -> Ident {
        ident(&self.getter)
    }

    pub fn is_named_as_trait_method(&self) -> bool {
        UNRESERVED_METHODS.contains(&self.getter.as_str())
    }

    /// `set_`, `unset_`, `add_` or `remove_`, and the name.
    pub fn with_verb(&self, verb: &str) -> Ident {
        ident(&format!("{verb}_{}", self.stem))
    }
}

/// The names of a module.
pub struct Names {
    entities: Vec<Declaration>,
    types: Vec<Declaration>,
    companions: Vec<Companions>,
    functions: Vec<Algorithm>,
    constants: Vec<Algorithm>,
    global_rules: Vec<Algorithm>,
    schemas: Vec<String>,
    bounds: Vec<String>,
    /// For each entity, the methods of all its attributes. Where a member has two, the later holds.
    methods: Vec<Vec<Arc<Method>>>,
}

impl Names {
    pub fn new(schema: &ir::Schema) -> Self {
        let entity_names = schema.entities.iter().map(|entity| &entity.name);
        let declared: Vec<_> = entity_names.chain(schema.types.iter().map(|ty| &ty.name)).collect();
        let mut items = Scope::reserving(&[REEXPORTS, TYPES]);
        let types: Vec<_> = declared.iter().map(|name| items.claim(camel(&name.unique))).collect();
        let companions = types[..schema.entities.len()].iter().map(|view| {
            let mut claim = |suffix| items.claim(format!("{}{suffix}", view.trim_end_matches('_')));
            Companions {
                id: claim("Id"),
                edit: claim("Edit"),
                builder: claim("Builder"),
                kind: claim("Kind"),
            }
        });
        let companions = companions.collect();

        // What is private is named last, so that it never takes a name from what is public.
        let tables: Vec<_> = declared.iter().map(|name| items.claim(shouted(&name.unique))).collect();
        let mut stems = Scope::default();
        let mut files = Scope::of_files();
        let declarations = declared.iter().zip(types).zip(tables).map(|((name, ty), table)| Declaration {
            ty,
            rules: items.claim(format!("{}_RULES", table.trim_end_matches('_'))),
            table,
            stem: stems.claim(snake(&name.unique)),
            file: files.claim(file_stem(name)),
        });
        let mut entities: Vec<_> = declarations.collect();
        let types = entities.split_off(schema.entities.len());

        let mut schemas = Scope::reserving(&["Self"]);
        Self {
            entities,
            types,
            companions,
            functions: algorithms(schema.functions.iter().map(|it| &it.name), &mut Scope::of_values(), snake),
            constants: algorithms(schema.constants.iter().map(|it| &it.name), &mut items, shouted),
            global_rules: algorithms(schema.rules.iter().map(|it| &it.name), &mut items, shouted),
            schemas: schema.names.iter().map(|name| schemas.claim(camel(name))).collect(),
            bounds: bounds(schema),
            methods: methods(schema),
        }
    }

    pub fn function(&self, id: FunctionId) -> &Algorithm {
        &self.functions[id.0]
    }

    pub fn constant(&self, id: ConstantId) -> &Algorithm {
        &self.constants[id.0]
    }

    pub fn global_rule(&self, position: usize) -> &Algorithm {
        &self.global_rules[position]
    }

    pub fn schema(&self, position: usize) -> &str {
        &self.schemas[position]
    }

    pub fn bound(&self, id: BoundId) -> &str {
        &self.bounds[id.0]
    }

    pub fn entity(&self, id: EntityId) -> &Declaration {
        &self.entities[id.0]
    }

    pub fn named_type(&self, id: TypeId) -> &Declaration {
        &self.types[id.0]
    }

    pub fn companions(&self, id: EntityId) -> &Companions {
        &self.companions[id.0]
    }

    /// The method of an attribute that the entity has, by its first declaration.
    pub fn method(&self, entity: EntityId, member: Member) -> &Method {
        let found = self.methods[entity.0].iter().rfind(|method| method.member == member);
        found.expect("every attribute of an entity has been named")
    }
}

fn algorithms<'a>(
    names: impl Iterator<Item = &'a ir::Name>,
    items: &mut Scope,
    spell: fn(&str) -> String,
) -> Vec<Algorithm> {
    let mut files = Scope::of_files();
    names
        .map(|name| Algorithm { item: items.claim(spell(&name.unique)), file: files.claim(file_stem(name)) })
        .collect()
}

/// Each computed bound is named after the attribute or the type that has it.
fn bounds(schema: &ir::Schema) -> Vec<String> {
    let mut owners = vec!["Bound".to_owned(); schema.computed_bounds.len()];
    let mut visit = |owner: &ir::Name, member: &str, ty: &Type| {
        for id in computed_bounds_in(ty) {
            owners[id.0] = camel(&format!("{}_{member}", owner.unique));
        }
    };
    for entity in &schema.entities {
        entity.attributes.iter().for_each(|it| visit(&entity.name, &it.name, &it.ty));
        entity.redeclarations.iter().for_each(|it| visit(&entity.name, &it.name, &it.ty));
        entity.derived.iter().for_each(|it| visit(&entity.name, &it.name, &it.ty));
        entity.inverses.iter().for_each(|it| visit(&entity.name, &it.name, &it.ty));
    }
    for named in &schema.types {
        if let ir::Definition::Defined(ty) = &named.definition {
            visit(&named.name, "", ty);
        }
    }
    let mut scope = Scope::reserving(&["Self"]);
    owners.into_iter().map(|owner| scope.claim(owner)).collect()
}

fn computed_bounds_in(mut ty: &Type) -> Vec<BoundId> {
    let mut bounds = Vec::new();
    while let Type::Aggregate(aggregate) = ty {
        bounds.extend([aggregate.lower, aggregate.upper]);
        ty = &aggregate.element;
    }
    if let Type::String(Some(width)) | Type::Binary(Some(width)) = ty {
        bounds.push(width.limit);
    }
    bounds
        .into_iter()
        .filter_map(|bound| if let Bound::Computed(id) = bound { Some(id) } else { None })
        .collect()
}

/// The first declaration of a derived attribute.
pub fn first_derived(schema: &ir::Schema, id: ir::DerivedId) -> Member {
    schema[id].redeclares.unwrap_or(Member::Derived(id))
}

/// The first declaration of an inverse.
pub fn first_inverse(schema: &ir::Schema, id: ir::InverseId) -> Member {
    Member::Inverse(schema[id].redeclares.unwrap_or(id))
}

/// Where two supertypes redeclare one attribute, only the later has a getter.
pub fn without_hidden<T: Copy>(members: &[T], first_declaration: impl Fn(T) -> Member) -> Vec<T> {
    let mut seen = BTreeSet::new();
    let mut kept = members.to_vec();
    kept.reverse();
    kept.retain(|&member| seen.insert(first_declaration(member)));
    kept.reverse();
    kept
}

/// An entity keeps the methods of its first supertype, which it dereferences to. An attribute from
/// another supertype whose name is taken is qualified with the entity that declares it.
fn methods(schema: &ir::Schema) -> Vec<Vec<Arc<Method>>> {
    let mut all = vec![Vec::<Arc<Method>>::new(); schema.entities.len()];
    let mut roots_first: Vec<_> = schema.entity_ids().collect();
    roots_first.sort_by_key(|&id| schema[id].ancestry.len());
    for id in roots_first {
        let entity = &schema[id];
        let mut methods = entity.supertypes.first().map_or(Vec::new(), |parent| all[parent.0].clone());
        let mut scope = Scope(methods.iter().map(|method| method.stem.clone()).collect());
        let mut known: HashSet<_> =
            methods.iter().map(|it| (it.member, it.declared.to_ascii_lowercase())).collect();
        let slots = entity.slots.iter().map(|slot| (Member::Explicit(slot.attribute), &slot.name));
        let derived = entity.all_derived.iter().map(|&it| (first_derived(schema, it), &schema[it].name));
        let inverses = entity.all_inverses.iter().map(|&it| (first_inverse(schema, it), &schema[it].name));
        for (member, name) in slots.chain(derived).chain(inverses) {
            if known.insert((member, name.to_ascii_lowercase())) {
                let owner = schema.declaration_of(member).0;
                let mut stem = snake(name);
                if owner != id && scope.0.contains(&stem) {
                    stem = format!("{}_{stem}", snake(&schema[owner].name.unique));
                }
                methods.push(Arc::new(Method::new(member, name, scope.claim(stem))));
            }
        }
        all[id.0] = methods;
    }
    all
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::source::Source;

    fn lowered(declarations: &str) -> ir::Schema {
        let source = Source::new("names.exp", format!("SCHEMA s; {declarations} END_SCHEMA;"));
        crate::lower::lower(&[source]).schema.unwrap()
    }

    fn getters(schema: &ir::Schema, entity: &str) -> Vec<String> {
        let names = Names::new(schema);
        let id = schema.entity_named(entity).unwrap();
        let getter =
            |slot: &ir::Slot| names.method(id, Member::Explicit(slot.attribute)).getter().to_string();
        schema[id].slots.iter().map(getter).collect()
    }

    #[test]
    fn cases_follow_rust() {
        assert_eq!(camel("IfcSIUnit"), "IfcSiUnit");
        assert_eq!(camel("IfcAxis2Placement3D"), "IfcAxis2Placement3D");
        assert_eq!(camel("axis2_placement_3d"), "Axis2Placement3d");
        assert_eq!(snake("RelatedControlElements"), "related_control_elements");
        assert!(syn::parse_str::<Ident>(&camel("_3d")).is_ok());
    }

    #[test]
    fn reserved_and_colliding_methods_get_an_underscore() {
        let schema = lowered("ENTITY a; id, match, kind, FooBar, foo_bar, match_ : REAL; END_ENTITY;");
        assert_eq!(getters(&schema, "a"), ["id_", "match_", "kind_", "foo_bar", "foo_bar_", "match__"]);
    }

    #[test]
    fn a_clash_between_supertypes_is_qualified() {
        let schema = lowered(
            "ENTITY a; name : REAL; END_ENTITY; ENTITY b; name : REAL; END_ENTITY;
             ENTITY c SUBTYPE OF (a, b); END_ENTITY;",
        );
        assert_eq!(getters(&schema, "c"), ["name", "b_name"]);
    }

    #[test]
    fn declarations_win_over_companions_and_yield_to_the_runtime() {
        let schema =
            lowered("ENTITY pump; END_ENTITY; ENTITY pump_kind; END_ENTITY; ENTITY model; END_ENTITY;");
        let names = Names::new(&schema);
        let id = |name| schema.entity_named(name).unwrap();
        assert_eq!(names.entity(id("pump_kind")).ty, "PumpKind");
        assert_eq!(names.companions(id("pump")).kind, "PumpKind_");
        assert_eq!(
            (&*names.entity(id("model")).ty, &*names.companions(id("model")).id),
            ("Model_", "ModelId")
        );
    }

    #[test]
    fn items_stay_distinct() {
        let items = ["A_1", "A1", "self"].map(str::to_owned);
        assert_eq!(variants(&items).iter().map(Ident::to_string).collect::<Vec<_>>(), ["A1", "A1_", "Self_"]);
    }
}
