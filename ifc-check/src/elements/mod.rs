//! `ifc-check elements`.

mod csv;
mod json;
mod row;
mod text;

use std::num::NonZero;

use clap::ValueEnum;
use ifc_schema_generated::{Instance, Store};
use row::{Reader, Row, Values};

use crate::input::Input;
use crate::terminal::{print, tell};
use crate::{Outcome, Verdict};

/// The faults that are told on standard error. JSON has them all.
const SHOWN_FAULTS: usize = 20;

/// Fewer products than this are not worth a thread.
const FEWEST_PER_THREAD: usize = 256;

/// List every product with its type, container, materials, origin, properties and quantities
///
/// A product's own values hide those of its type. Origins are in metres, in the project's coordinates.
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  ifc-check elements house.ifc --entity IfcDoor\n  \
                        ifc-check elements house.ifc --si --format csv > house.csv")]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// Only the products of this entity and its subtypes; may be repeated
    #[arg(long, value_name = "NAME")]
    entity: Vec<String>,
    /// Give values in SI, and not as the file has them
    #[arg(long)]
    si: bool,
    /// The form of the output
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum Format {
    #[default]
    Text,
    Csv,
    Json,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let (model, verdict) = arguments.input.open()?;
    let path = arguments.input.model.display();
    let products = products(&model, &arguments.entity).map_err(|error| format!("{path}: {error}"))?;
    let values = if arguments.si { Values::InSi } else { Values::AsInFile };
    let shares = in_shares(&products, |products| {
        let mut reader = Reader::new(&model, values);
        let rows = products.iter().map(|&product| reader.row(product));
        let mut faults = Vec::new();
        let mut kept = Vec::new();
        let mut printed = Vec::new();
        for mut row in rows {
            match arguments.format {
                Format::Json => json::write_row(&row, &mut printed),
                Format::Text => text::write_row(&row, &mut printed),
                Format::Csv => {}
            }
            faults.append(&mut row.faults);
            // The columns of a table are known only once all its rows are.
            kept.extend(matches!(arguments.format, Format::Csv).then_some(row));
        }
        Share { printed, rows: kept, faults }
    });
    print(|out| match arguments.format {
        Format::Json => json::write(shares.iter().map(|share| &share.printed[..]), out),
        Format::Text => shares.iter().try_for_each(|share| out.write_all(&share.printed)),
        Format::Csv => csv::write(&shares.iter().flat_map(|share| &share.rows).collect::<Vec<_>>(), out),
    })?;

    let faults: Vec<_> = shares.iter().flat_map(|share| &share.faults).collect();
    for fault in faults.iter().take(SHOWN_FAULTS) {
        tell(&format!("{}: {path}: {}", if fault.is_limit { "warning" } else { "error" }, fault.message));
    }
    if faults.len() > SHOWN_FAULTS {
        tell(&format!("{path}: and {} more, which --format json lists", faults.len() - SHOWN_FAULTS));
    }
    let has_errors = faults.iter().any(|fault| !fault.is_limit);
    Ok(if has_errors { Verdict::Findings } else { verdict })
}

/// What one thread made of its products.
struct Share<'m> {
    printed: Vec<u8>,
    rows: Vec<Row<'m>>,
    faults: Vec<row::Fault>,
}

/// By number.
fn products<'m>(model: &'m Store, entities: &[String]) -> Result<Vec<Instance<'m>>, String> {
    let all = || model.by_entity("IfcProduct").map_err(|error| error.to_string());
    let mut products: Vec<_> = all()?.collect();
    let mut wanted = Vec::new();
    for name in entities {
        // This words the error for an unknown name.
        let _ = model.by_entity(name).map_err(|error| error.to_string())?;
        let entity = model.schema().entity(name).expect("its name has been checked");
        let product = model.schema().entity("IfcProduct").expect("its name has been checked");
        if !entity.is_a(product) && !product.is_a(entity) {
            return Err(format!("an {entity} is no product"));
        }
        wanted.push(entity);
    }
    products.retain(|product| wanted.is_empty() || wanted.iter().any(|entity| product.is_a(entity)));
    products.sort_by_key(|product| product.number());
    Ok(products)
}

/// Gives each core a run of the items, and returns the results in order.
fn in_shares<T: Sync, R: Send>(items: &[T], work: impl Fn(&[T]) -> R + Sync) -> Vec<R> {
    let cores = std::thread::available_parallelism().map_or(1, NonZero::get);
    let size = items.len().div_ceil(cores).max(FEWEST_PER_THREAD);
    std::thread::scope(|scope| {
        let threads: Vec<_> = items.chunks(size).map(|share| scope.spawn(|| work(share))).collect();
        threads.into_iter().map(|thread| thread.join().expect("no thread panics")).collect()
    })
}
