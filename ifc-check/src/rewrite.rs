//! `ifc-check rewrite`.

use std::collections::HashSet;
use std::path::PathBuf;

use ifc_schema_generated::{Finding, FindingKind, Mended, Store};

use crate::input::Input;
use crate::terminal::{counted, print, printable};
use crate::{Outcome, Verdict, output};

/// Read a model and write it again in the standard's spelling, with the same ids and values
///
/// A value that breaks the schema is written as it came, unless --mend can mend it. An archive keeps
/// its other files. The input is not overwritten if part of it could not be read, or if its encoding
/// was guessed. Where ifcXML's XSD cannot hold the model, the file departs from it with a warning;
/// what XML cannot carry at all is refused.
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  ifc-check rewrite export.ifczip --out clean.ifczip\n  \
                        ifc-check rewrite house.ifc --out house.ifcxml\n  \
                        ifc-check rewrite old.ifc --encoding windows-1250 --mend --out clean.ifc")]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// The file to write; a name that ends in .ifczip gets an archive, and one in .ifcxml gets ifcXML
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    /// Mend the faulty values whose meaning is beyond doubt, such as 1 for 1. or .TRUE. for .T., and
    /// list each change
    #[arg(long)]
    mend: bool,
}

pub fn run(Arguments { input, out, mend }: &Arguments) -> Outcome {
    let mut model = input.open_quietly()?;
    let changes = if *mend { model.mend().map_err(|error| error.to_string())? } else { Vec::new() };
    let verdict = tell_remaining_faults(input, &model, &changes);
    if output::is_same_file(&input.model, out) {
        output::refuse_to_lose(&model, out)?;
    }
    output::save(&model, out)?;
    if *mend {
        print(|text| {
            changes.iter().try_for_each(|change| writeln!(text, "{}", printable(&change.to_string())))?;
            writeln!(text, "{} mended", counted(changes.len(), "value"))
        })?;
    }
    Ok(verdict)
}

fn tell_remaining_faults(input: &Input, model: &Store, changes: &[Mended]) -> Verdict {
    let mended: HashSet<_> = changes.iter().map(|change| (change.at.number, change.at.attribute)).collect();
    input.tell_faults(model, |finding: &Finding| {
        let attribute = finding.subject.split_once('.').map(|(_, attribute)| attribute);
        let is_mended = finding.number.zip(attribute).is_some_and(|place| mended.contains(&place));
        !(is_mended && finding.kind == FindingKind::Attribute)
    })
}
