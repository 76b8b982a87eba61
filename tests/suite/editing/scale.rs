//! Long lists, much-shared targets and many edits. Growth is counted in the records, links and values
//! that the work visits.

use ifc_runtime::__testing::with_visits;
use ifc_schema_generated::FindingKind;
use ifc_schema_generated::ifc4x3::*;

use crate::support::*;

const SMALL: u64 = 500;
const LARGE: u64 = 10 * SMALL;

/// Asserts how many times more the work visits in the large case. A square would make that 100.
#[track_caller]
fn assert_growth_at_most(factor: f64, visits: impl Fn(u64) -> u64) {
    let small = visits(SMALL);
    let large = visits(LARGE);
    assert!(small > 0, "nothing was counted");
    assert!(large as f64 <= factor * small as f64, "{small} visits became {large}");
}

#[track_caller]
fn assert_linear(visits: impl Fn(u64) -> u64) {
    assert_growth_at_most(12.0, visits);
}

#[track_caller]
fn assert_constant(visits: impl Fn(u64) -> u64) {
    assert_growth_at_most(1.2, visits);
}

fn visits_of(work: impl FnOnce() -> Result<()>) -> u64 {
    let (result, visits) = with_visits(work);
    result.unwrap();
    visits
}

/// The polyline #0 with this many points between its two ends, and those points.
fn polyline(inner: u64) -> (Model, Vec<ifc_schema_generated::InstanceId>) {
    let points: String =
        (1..=inner + 2).map(|number| format!("#{number}=IFCCARTESIANPOINT((0.));")).collect();
    let members: Vec<_> = (1..=inner + 2).map(|number| format!("#{number}")).collect();
    let model = load(&format!("{points}#0=IFCPOLYLINE(({}));", members.join(",")));
    let inner = (2..inner + 2).map(|number| id(&model, number)).collect();
    (model, inner)
}

#[track_caller]
fn assert_only_ends_are_left(model: &Model, inner: u64) {
    assert_eq!(records(model)[2], format!("#0=IFCPOLYLINE((#1,#{}));", inner + 2));
    assert_indexes_match_a_scan(model);
}

#[test]
fn all_members_of_a_long_list_are_removed_at_once() {
    assert_linear(|count| {
        let (mut model, victims) = polyline(count);
        let visits = visits_of(|| model.remove_all(victims, Removal::Detach).map(drop));
        assert_only_ends_are_left(&model, count);
        visits
    });
}

#[test]
fn all_members_of_a_long_list_are_removed_in_turn() {
    assert_linear(|count| {
        let (mut model, victims) = polyline(count);
        let remove = |victim| model.remove(victim, Removal::Cascade).map(drop);
        let visits = visits_of(|| victims.into_iter().try_for_each(remove));
        assert_only_ends_are_left(&model, count);
        visits
    });
}

#[test]
fn a_shared_target_is_read_and_unlinked_without_a_pass_over_its_referrers() {
    assert_linear(|count| {
        let vertices: String = (1..=count).map(|number| format!("#{number}=IFCVERTEXPOINT(#0);")).collect();
        let mut model = load(&format!("#0=IFCCARTESIANPOINT((0.));{vertices}"));
        let point = model.all::<IfcCartesianPoint>().next().unwrap().id();
        let visits = visits_of(|| {
            for number in (1..=count).step_by(4) {
                assert_eq!(model.get(point)?.styled_by_item()?, None);
                let vertex = id(&model, number);
                model.remove(vertex, Removal::Refuse)?;
            }
            Ok(())
        });
        assert_eq!(model.get(point).unwrap().referrers().len() as u64, count / 4 * 3);
        visits
    });
}

fn guid(number: u64) -> String {
    format!("{number:022}")
}

fn valves(count: u64) -> Model {
    let valve = |number| format!("#{number}=IFCVALVE('{}',$,$,$,$,$,$,$,$);", guid(number));
    load(&(1..=count).map(valve).collect::<String>())
}

fn is_repeat(model: &Model, number: u64) -> bool {
    let report = model.by_number(number).unwrap().validate();
    report.findings.iter().any(|finding| finding.kind == FindingKind::Unique)
}

#[test]
fn an_instance_is_validated_after_an_edit_without_a_pass_over_the_model() {
    assert_constant(|count| {
        let mut model = valves(count);
        let valve = id(&model, 1);
        // The first call makes the index of GlobalIds.
        assert!(!is_repeat(&model, 1));
        visits_of(|| {
            model.set(valve, "GlobalId", guid(count))?;
            assert!(is_repeat(&model, 1) && is_repeat(&model, count));
            model.set(valve, "GlobalId", guid(0))?;
            assert!(!is_repeat(&model, 1) && !is_repeat(&model, count));
            Ok(())
        })
    });
}

#[test]
fn the_index_of_unique_values_follows_insertions_removals_and_rollbacks() -> Result<()> {
    let mut model = valves(3);
    assert!(!is_repeat(&model, 1));
    let twin = model.insert(IfcValve::builder(guid(1)))?;
    assert!(is_repeat(&model, 1));
    let refused = model.transaction(|model| {
        model.remove(twin, Removal::Refuse)?;
        assert!(!is_repeat(model, 1));
        model.insert(IfcValve::builder(guid(2)))?;
        assert!(is_repeat(model, 2));
        model.remove(twin, Removal::Refuse)
    });
    assert_refused!(refused, Error::StaleId);
    assert!(is_repeat(&model, 1) && !is_repeat(&model, 2));
    model.remove(twin, Removal::Refuse)?;
    assert!(!is_repeat(&model, 1));
    Ok(())
}

#[test]
fn validating_a_model_visits_in_proportion_to_it() {
    assert_linear(|count| {
        let model = valves(count);
        let (report, visits) = with_visits(|| model.validate());
        assert!(report.is_valid());
        visits
    });
}

#[test]
fn a_set_grows_past_65535_members_and_is_rolled_back() -> Result<()> {
    let mut model = Model::new();
    let first = model.insert(IfcCartesianPoint::builder([0.0]))?;
    let set = model.insert(IfcGeometricSet::builder([first]))?;
    let grow = |model: &mut Model, count| {
        (0..count).try_for_each(|_| {
            let point = model.insert(IfcCartesianPoint::builder([0.0]))?;
            model.edit(set)?.add_elements(point)
        })
    };
    grow(&mut model, 65_530)?;
    let before = model.get(set)?.to_string();
    let failed = model.transaction(|model| {
        grow(model, 10)?;
        assert_eq!(model.get(set)?.elements()?.len(), 65_541);
        model.edit(set)?.add_elements(first)
    });
    assert_refused!(failed, Error::Repeated { .. });
    assert!(model.get(set)?.to_string() == before);
    grow(&mut model, 10)?;
    assert_eq!(model.get(set)?.references().len(), 65_541);
    Ok(())
}

#[test]
fn values_and_ids_survive_the_compaction_that_many_edits_cause() -> Result<()> {
    let mut model = Model::from_bytes(FAULTY.replace("#9=", "#18446744073709551615="))?;
    let [valve, sensor, link, gadget] = [1, 2, 4, 8].map(|it| id(&model, it));
    model.remove(gadget, Removal::Refuse)?;
    let before = written(&model);
    for round in 0..100 {
        model.set(valve, "Description", "x".repeat(70_000 + round))?;
        model.remove_member(link, "RelatedControlElements", sensor)?;
        model.add_member(link, "RelatedControlElements", sensor)?;
        let failed = model.transaction(|model| {
            model.set(valve, "Name", "y".repeat(70_000))?;
            model.remove_all([sensor, gadget], Removal::Cascade)
        });
        assert_refused!(failed, Error::StaleId);
        assert_eq!(value(&model, 1, "Description"), "x".repeat(70_000 + round).into());
    }
    model.set(valve, "Description", Value::Unset)?;
    assert_eq!(written(&model), before.replace("(#2,#99)", "(#99,#2)"));
    assert_indexes_match_a_scan(&model);
    Ok(())
}
