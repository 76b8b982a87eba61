//! A generated crate's root lists what it re-exports from the runtime, and that is all of it.

use std::collections::BTreeSet;

use ifc_codegen::emit::{CrateModule, crate_root};
use quote::ToTokens;
use syn::{Attribute, Item, UseTree, Visibility};

const RUNTIME_ROOT: &str = include_str!("../../ifc-runtime/src/lib.rs");

fn add_imported(tree: &UseTree, names: &mut BTreeSet<String>) {
    match tree {
        UseTree::Path(path) => add_imported(&path.tree, names),
        UseTree::Group(group) => group.items.iter().for_each(|tree| add_imported(tree, names)),
        UseTree::Name(name) => names.extend([name.ident.to_string()]),
        UseTree::Rename(rename) => names.extend([rename.rename.to_string()]),
        UseTree::Glob(_) => panic!("a glob hides what is exported"),
    }
}

fn is_documented(visibility: &Visibility, attributes: &[Attribute]) -> bool {
    let is_hidden = attributes.iter().any(|it| it.meta.to_token_stream().to_string() == "doc (hidden)");
    matches!(visibility, Visibility::Public(_)) && !is_hidden
}

/// The documented names at a crate's root.
fn exports(root: &str) -> BTreeSet<String> {
    let mut names = BTreeSet::new();
    for item in syn::parse_file(root).unwrap().items {
        let (visibility, attributes, name) = match item {
            Item::Use(it) if is_documented(&it.vis, &it.attrs) => {
                add_imported(&it.tree, &mut names);
                continue;
            }
            Item::Use(_) | Item::Impl(_) | Item::Macro(_) => continue,
            Item::Const(it) => (it.vis, it.attrs, it.ident),
            Item::Enum(it) => (it.vis, it.attrs, it.ident),
            Item::Fn(it) => (it.vis, it.attrs, it.sig.ident),
            Item::Mod(it) => (it.vis, it.attrs, it.ident),
            Item::Static(it) => (it.vis, it.attrs, it.ident),
            Item::Struct(it) => (it.vis, it.attrs, it.ident),
            Item::Trait(it) => (it.vis, it.attrs, it.ident),
            Item::Type(it) => (it.vis, it.attrs, it.ident),
            other => panic!("an item of an unknown kind: {}", other.to_token_stream()),
        };
        if is_documented(&visibility, &attributes) {
            names.insert(name.to_string());
        }
    }
    names
}

fn root_with(module: &str) -> String {
    crate_root(&[CrateModule { name: module.to_owned(), feature: None }]).text
}

#[test]
fn the_root_exports_every_documented_item_of_the_runtime() {
    let mut expected = exports(RUNTIME_ROOT);
    expected.extend(["AnyModel", "SCHEMAS", "m"].map(str::to_owned));
    let exported = exports(&root_with("m"));
    let differing: Vec<_> = expected.symmetric_difference(&exported).collect();
    assert!(differing.is_empty(), "`RUNTIME_ITEMS` in emit/roots.rs and the runtime differ in {differing:?}");
}

#[test]
fn a_module_may_have_the_name_of_one_in_the_runtime() {
    let imports_reflect = |root: &str| root.contains(" reflect,") || root.contains(" reflect}");
    assert!(imports_reflect(&root_with("m")));
    assert!(!imports_reflect(&root_with("reflect")));
}
