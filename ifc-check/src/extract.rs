//! `ifc-check extract`.

use std::collections::{HashMap, HashSet};
use std::path::PathBuf;

use ifc_schema_generated::{Instance, Result, Store};
use ifc_toolkit::prelude::*;

use crate::input::Input;
use crate::terminal::{counted, print};
use crate::{Outcome, output};

/// Write a model of some products
///
/// They come with their parts, openings, properties, types and materials, the spatial elements above
/// them, and the project. Numbers and GlobalIds stay, and nothing moves.
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  ifc-check extract house.ifc 42 '2O2Fr$t4X7Zf8NOew3FLOH' --out two.ifc\n  \
                        ifc-check extract house.ifc 479 --with-contents --out ground-floor.ifc"
)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// The products, each by its number, with or without #, or its GlobalId
    #[arg(required = true, value_name = "ID-or-GUID")]
    products: Vec<String>,
    /// Take all that lies in a given storey or other spatial element too
    #[arg(long)]
    with_contents: bool,
    /// The file to write; its name chooses the format, as for `rewrite`
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let (model, verdict) = arguments.input.open()?;
    let path = arguments.input.model.display();
    if output::is_same_file(&arguments.input.model, &arguments.out) {
        return Err(format!("{path} is left as it is; give --out another file for a part of it").into());
    }
    let by_guid = by_guid(&model);
    let mut products = Vec::new();
    for key in &arguments.products {
        let found = match numbered(&model, key) {
            Some(instance) => vec![instance],
            None => by_guid.get(key.as_str()).cloned().unwrap_or_default(),
        };
        if found.is_empty() {
            return Err(format!("{path} has no instance {key}").into());
        }
        products.extend(found);
    }
    let located = |error| format!("{path}: {error}");
    if arguments.with_contents {
        products = with_contents(products).map_err(located)?;
    }
    let extract = model.extract(products).map_err(located)?;
    output::save(&extract, &arguments.out)?;
    let products = extract.by_entity("IfcProduct").map_err(located)?.count();
    let summary = format!("{} in {}", counted(products, "product"), counted(extract.len(), "instance"));
    print(|out| writeln!(out, "{}: {summary}", arguments.out.display()))?;
    Ok(verdict)
}

/// A GlobalId may be all digits, and is then no number.
fn numbered<'m>(model: &'m Store, key: &str) -> Option<Instance<'m>> {
    const GUID_LENGTH: usize = 22;
    let number = key.strip_prefix('#').unwrap_or(key).parse().ok().filter(|_| key.len() != GUID_LENGTH)?;
    model.by_number(number)
}

/// In a faulty model, several instances have one GlobalId.
fn by_guid(model: &Store) -> HashMap<&str, Vec<Instance<'_>>> {
    let mut instances: HashMap<_, Vec<_>> = HashMap::new();
    for instance in model.by_entity("IfcRoot").into_iter().flatten() {
        if let Some(guid) = instance.guid() {
            instances.entry(guid).or_default().push(instance);
        }
    }
    instances
}

fn with_contents(mut pending: Vec<Instance<'_>>) -> Result<Vec<Instance<'_>>> {
    let mut seen = HashSet::new();
    let mut products = Vec::new();
    while let Some(product) = pending.pop() {
        if seen.insert(product) {
            products.push(product);
            pending.extend(product.contents()?);
            pending.extend(product.parts()?);
        }
    }
    Ok(products)
}
