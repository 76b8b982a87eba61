//! Inverses that IFC has no example of.

use ifc_language_tests::values::*;

use crate::support::*;

#[test]
fn a_repeated_member_counts_once_in_a_set_and_each_time_in_a_bag() -> Outcome {
    let mut model: Model = load_sound("#1=POINT(); #2=POINT(); #3=PATH((#1,#1,#2));");
    let point = at::<Point>(&model, 1).id();
    let path = at::<Path>(&model, 3).id();
    for (paths, visits) in [(vec![3], vec![3, 3]), (vec![3], vec![3])] {
        assert_eq!(
            (numbers(model.get(point)?.paths()), numbers(model.get(point)?.visits())),
            (paths, visits)
        );
        model.edit(path)?.remove_stops(point)?;
    }
    let point = model.get(point)?;
    assert_eq!((point.paths().count(), point.visits().count(), point.referrers().count()), (0, 0, 0));
    Ok(())
}

#[test]
fn a_bags_upper_bound_counts_repeats() -> Outcome {
    let mut model = Model::new();
    let point = model.insert(Point::builder())?;
    assert!(matches!(model.insert(Path::builder([point; 4])), Err(Error::InverseBounds { .. })));
    let path = model.insert(Path::builder([point; 3]))?;
    assert!(matches!(model.edit(path)?.add_stops(point), Err(Error::InverseBounds { .. })));

    let model: Model = load_sound("#1=POINT(); #2=PATH((#1,#1,#1,#1));");
    assert_eq!(subjects(model.validate()), ["#1 inverse point.visits"]);
    Ok(())
}

#[test]
fn an_inverse_of_a_subtype_holds_that_subtype_only() -> Outcome {
    let mut model: Model = load_sound("#1=POINT(); #2=PATH((#1)); #3=CLOSED_PATH((#1));");
    let point = at::<Point>(&model, 1);
    assert_eq!((numbers(point.paths()), numbers(point.loops()?)), (vec![2, 3], vec![3]));
    let point = point.id();
    assert!(matches!(model.insert(ClosedPath::builder([point])), Err(Error::InverseBounds { .. })));
    model.insert(Path::builder([point]))?;
    Ok(())
}

#[test]
fn inverses_reach_through_nested_aggregates() -> Outcome {
    let mut model = Model::new();
    let one = model.insert(Point::builder())?;
    let other = model.insert(Point::builder())?;
    let mesh = model.insert(Mesh::builder([[Some(one), None], [Some(other), Some(one)]]))?;
    assert_eq!(numbers(model.get(one)?.meshes()), [3, 3]);
    model.edit(mesh)?.remove_cells([Some(one), None])?;
    assert_eq!(numbers(model.get(one)?.meshes()), [3]);
    model.remove(one, Removal::Detach)?;
    assert_eq!(written(&model), ["#2=POINT();", "#3=MESH(((#2,$)));"]);
    Ok(())
}

#[test]
fn inverses_reach_through_selects_and_their_aggregates() -> Outcome {
    let mut model = Model::new();
    let point = model.insert(Point::builder())?;
    let anchor = model.insert(Anchor::builder())?;
    assert!(matches!(model.get(anchor)?.owner(), Err(Error::InverseBounds { .. })));
    let mark = model.insert(BoldMark::builder().at(Place::new_points([point, anchor.upcast()])))?;
    assert_eq!(written(&model)[2], "#3=BOLD_MARK(POINTS((#1,#2)));");
    assert_eq!((numbers(model.get(point)?.marks()), model.get(anchor)?.owner()?.number()), (vec![3], 3));
    assert!(matches!(model.insert(Mark::builder().at(anchor)), Err(Error::InverseBounds { .. })));

    model.remove(anchor, Removal::Detach)?;
    assert_eq!(model.get(mark)?.to_string(), "#3=BOLD_MARK(POINTS((#1)));");
    model.remove(point, Removal::Detach)?;
    assert_eq!(written(&model), ["#3=BOLD_MARK($);"]);
    Ok(())
}
