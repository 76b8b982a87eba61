//! Matches the representation contexts of two models.

use ifc_runtime::__toolkit as rt;
use ifc_runtime::{Instance, InstanceId, Result, Store};

use crate::access::{self, all, is, item, number, one, text};
use crate::placement::Placement;
use crate::units::Conversion;

const SUBCONTEXT: &str = "IfcGeometricRepresentationSubContext";

/// Coordinates and directions that differ by less are the same.
const TOLERANCE: f64 = 1e-6;

/// An instance of the other model, and the one of this model that stands for it.
pub type Pair<'s, 't> = (Instance<'s>, Instance<'t>);

fn main_contexts(store: &Store) -> impl Iterator<Item = Instance<'_>> {
    all(store, "IfcRepresentationContext").filter(|&context| !is(context, SUBCONTEXT))
}

/// The first main context that has a coordinate system.
pub fn geometric_context(store: &Store) -> Option<Instance<'_>> {
    main_contexts(store).find(|&context| is(context, "IfcGeometricRepresentationContext"))
}

/// What a context is for. A main context's identifier is a mere name.
fn purpose(context: Instance<'_>) -> Result<Vec<String>> {
    let word = |text: Option<&str>| text.unwrap_or_default().to_lowercase();
    let mut purpose = vec![context.entity_name().to_owned(), word(text(context, "ContextType")?)];
    if is(context, SUBCONTEXT) {
        purpose.push(word(text(context, "ContextIdentifier")?));
        purpose.push(word(item(context, "TargetView")?));
        purpose.push(word(text(context, "UserDefinedTargetView")?));
    } else {
        purpose.push(access::value(context, "CoordinateSpaceDimension")?.to_string());
    }
    Ok(purpose)
}

fn counterpart<'t>(
    context: Instance<'_>,
    candidates: impl Iterator<Item = Instance<'t>>,
) -> Result<Option<Instance<'t>>> {
    let wanted = purpose(context)?;
    for candidate in candidates {
        if purpose(candidate)? == wanted {
            return Ok(Some(candidate));
        }
    }
    Ok(None)
}

pub fn pairs<'s, 't>(source: &'s Store, target: &'t Store) -> Result<Vec<Pair<'s, 't>>> {
    let mut pairs = Vec::new();
    for context in main_contexts(source) {
        let Some(shared) = counterpart(context, main_contexts(target))? else { continue };
        pairs.push((context, shared));
        for subcontext in rt::used_in(context, SUBCONTEXT, "ParentContext") {
            let candidates = rt::used_in(shared, SUBCONTEXT, "ParentContext").into_iter();
            pairs.extend(counterpart(subcontext, candidates)?.map(|shared| (subcontext, shared)));
        }
    }
    Ok(pairs)
}

fn are_near(one: &[f64], other: &[f64]) -> bool {
    one.iter().zip(other).all(|(one, other)| (one - other).abs() <= TOLERANCE)
}

fn world(context: Instance<'_>, length: Conversion) -> Result<Vec<f64>> {
    let world = one(context, "WorldCoordinateSystem")?.map(Placement::of_axes).transpose()?;
    let world = world.unwrap_or(Placement::IDENTITY);
    Ok([world.origin.map(|coordinate| length.apply(coordinate)), world.x_axis, world.z_axis].concat())
}

/// As an angle from the Y axis, which is north unless the context says otherwise.
fn north(context: Instance<'_>) -> Result<f64> {
    let ratios =
        one(context, "TrueNorth")?.map(|north| access::numbers(north, "DirectionRatios")).transpose()?;
    Ok(if let Some(&[x, y, ..]) = ratios.as_deref() { x.atan2(y) } else { 0.0 })
}

/// All the contexts of a project must have one coordinate system. Returns a note if north differs.
pub fn compare(source: &Store, target: &Store, length: Conversion) -> Result<Option<String>> {
    let Some((own, other)) = geometric_context(source).zip(geometric_context(target)) else {
        return Ok(None);
    };
    if !are_near(&world(own, length)?, &world(other, Conversion::NONE)?) {
        let reason = "it differs from that of the first model, and a project can have only one".to_owned();
        return Err(rt::refused(own, "WorldCoordinateSystem", reason));
    }
    let is_same_north = are_near(&[north(own)?], &[north(other)?]);
    Ok((!is_same_north).then(|| "its true north differs, and the first model's holds".to_owned()))
}

/// Makes a copied main context one of the project's. The schema wants them all to agree with the first.
pub fn adopt(
    store: &mut Store,
    project: InstanceId,
    first: Option<InstanceId>,
    context: InstanceId,
) -> Result<()> {
    let instance = store.instance(context)?;
    if let Some(first) = first.filter(|_| is(instance, "IfcGeometricRepresentationContext")) {
        let first = store.instance(first)?;
        let axes = one(first, "WorldCoordinateSystem")?.map(Instance::id);
        let precision = number(first, "Precision")?;
        let old_axes = one(instance, "WorldCoordinateSystem")?.map(Instance::id);
        store.set(context, "WorldCoordinateSystem", axes)?;
        store.set(context, "Precision", precision)?;
        crate::removal::sweep(store, old_axes)?;
    }
    store.add_member(project, "RepresentationContexts", context)
}
