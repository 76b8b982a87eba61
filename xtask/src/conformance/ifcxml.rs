//! ifcXML: the samples, and every model there and back.

use std::collections::BTreeSet;
use std::path::Path;

use anyhow::{Context as _, bail, ensure};

use super::Context;
use crate::programs::{Programs, run};

/// A sample whose twin is the `.ifc` file of the same name.
struct Pair {
    name: &'static str,
    /// The products, types, groups and projects that both files have.
    objects: usize,
    /// Where the files themselves differ: the place, and the values in the XML and in its twin.
    differences: &'static [&'static str],
}

const PAIRS: &[Pair] = &[
    Pair { name: "4walls1floorSite", objects: 10, differences: &[] },
    // The XML lacks the project's library.
    Pair {
        name: "wall-with-opening-and-window",
        objects: 8,
        differences: &["1SutvPaeH8EBtxrmG2k_Kh: nothing or IfcProjectLibrary"],
    },
    // The exporter of these two leaves some attributes out of its XML.
    Pair {
        name: "ParametricFooting",
        objects: 5,
        differences: &["IfcFootingType.PredefinedType: $ or PAD_FOOTING"],
    },
    Pair {
        name: "surfaceMember",
        objects: 4,
        differences: &[
            "IfcFaceSurface.FaceSurface: $ or IfcPlane",
            "IfcFaceSurface.SameSense: $ or true",
            "IfcPerson.FamilyName: $ or Jon",
            "IfcStructuralSurfaceMember.PredefinedType: $ or NOTDEFINED",
            "IfcStructuralSurfaceMember.Thickness: $ or 200",
        ],
    },
];

/// The two numbers on a line that a probe has printed.
fn counts(line: &str) -> anyhow::Result<[usize; 2]> {
    let counts: Vec<usize> = line.split_whitespace().map(str::parse).collect::<Result<_, _>>()?;
    let [first, second] = counts[..] else { bail!("the probe printed {line:?}") };
    Ok([first, second])
}

/// Returns how many values agree.
fn check_pair(context: &Context, programs: &Programs, pair: &Pair) -> anyhow::Result<usize> {
    let xml = context.data(&format!("ifcxml/{}.ifcxml", pair.name))?;
    let twin = context.data(&format!("ifcxml/{}.ifc", pair.name))?;
    let printed = run(programs.command("ifc-probes").arg("twins").args([xml, twin]))?;
    let mut lines = printed.lines();
    let [objects, values] = counts(lines.next().unwrap_or_default())?;
    ensure!(objects == pair.objects, "the files share {objects} objects, not {}", pair.objects);
    let found: BTreeSet<_> = lines.collect();
    let listed: BTreeSet<_> = pair.differences.iter().copied().collect();
    ensure!(found == listed, "the files differ in {found:?}, not in {listed:?}");
    Ok(values)
}

/// Returns the number of its instances, and whether the writer has warned. The probe fails for a
/// file that is not read whole.
fn there_and_back(programs: &Programs, model: &Path) -> anyhow::Result<(usize, bool)> {
    let printed = run(programs.command("ifc-probes").arg("xml-round-trip").arg(model))?;
    let [instances, warnings] = counts(&printed)?;
    ensure!(instances > 0, "{} has no instances", model.display());
    Ok((instances, warnings > 0))
}

pub fn check(context: &Context) -> anyhow::Result<String> {
    let samples = [context.files("ifcxml", "ifcxml", 8)?, context.files("ifcxml", "ifczip", 1)?].concat();
    let models = [context.files("models", "ifc", 6)?, context.files("models/ifc4x3", "ifc", 23)?].concat();
    let programs = Programs::for_checks(context.workspace)?;

    let mut values = 0;
    for pair in PAIRS {
        values += check_pair(context, &programs, pair).context(pair.name)?;
    }
    let differences: usize = PAIRS.iter().map(|pair| pair.differences.len()).sum();
    for sample in &samples {
        there_and_back(&programs, sample)?;
    }
    let mut instances = 0;
    let mut with_warnings = 0;
    for model in &models {
        let (count, has_warnings) = there_and_back(&programs, model)?;
        instances += count;
        with_warnings += usize::from(has_warnings);
    }
    Ok(format!(
        "{} pairs agree in {values} values, with {differences} listed differences; {} samples open whole; \
         {} models, {instances} instances go there and back, {with_warnings} with warnings",
        PAIRS.len(),
        samples.len(),
        models.len()
    ))
}
