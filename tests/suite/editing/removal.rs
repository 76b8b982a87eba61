//! Removal under each policy.

use ifc_schema_generated::ifc4x3::*;

use crate::support::*;

/// Removes instances by number, and returns the numbers of all that went.
fn remove(model: &mut Model, victims: &[u64], policy: Removal) -> Result<Vec<u64>> {
    let before: Vec<_> = model.instances().map(|it| (it.id(), it.number())).collect();
    let victims: Vec<_> = victims.iter().map(|&number| id(model, number)).collect();
    let result = model.remove_all(victims, policy);
    assert_indexes_match_a_scan(model);
    let gone = result?;
    assert_eq!(model.len(), before.len() - gone.len());
    Ok(before.into_iter().filter(|(id, _)| gone.contains(id)).map(|(_, number)| number).collect())
}

#[test]
fn refusing_names_a_referrer_but_not_one_in_the_same_batch() -> Result<()> {
    let mut model = plant();
    let error = remove(&mut model, &[12], Removal::Refuse).unwrap_err();
    assert_says(error, "#14 IfcRelFlowControlElements.RelatedControlElements: it needs #12");
    assert_eq!(written(&model), PLANT);
    assert_eq!(remove(&mut model, &[12, 14, 12], Removal::Refuse)?, [12, 14]);
    assert!(inverse(&model, 10, "HasControlElements").is_empty());
    Ok(())
}

#[test]
fn detaching_unsets_what_is_optional_and_shortens_lists() -> Result<()> {
    let mut model = plant();
    assert_eq!(remove(&mut model, &[3, 12, 26], Removal::Detach)?, [3, 12, 26]);
    assert_eq!(value(&model, 1, "UnitsInContext"), Value::Unset);
    assert_eq!(value(&model, 27, "HasPropertySets"), Value::Unset);
    assert_eq!(value(&model, 14, "RelatedControlElements"), vec![id(&model, 11)].into());
    assert_eq!(model.validate().findings, []);
    Ok(())
}

#[test]
fn detaching_refuses_to_leave_a_referrer_invalid() {
    let mut model = plant();
    assert_refused!(remove(&mut model, &[27], Removal::Detach), Error::Referenced { at, .. } if at.number == 28);
    assert_refused!(remove(&mut model, &[12, 25], Removal::Detach), Error::AggregateBounds { at, .. } if at.number == 26);
    assert_eq!(written(&model), PLANT);
}

#[test]
fn cascading_takes_only_the_referrers_that_cannot_stay() -> Result<()> {
    let mut model = plant();
    assert_eq!(remove(&mut model, &[29], Removal::Cascade)?, [29, 30, 31]);
    assert_eq!(remove(&mut model, &[25], Removal::Cascade)?, [25, 26]);
    assert_eq!(remove(&mut model, &[11], Removal::Cascade)?, [11, 24]);
    assert_eq!(remove(&mut model, &[10], Removal::Cascade)?, [10, 14, 15, 28]);
    assert_eq!(model.validate().findings, []);
    Ok(())
}

#[test]
fn the_last_member_of_an_optional_list_leaves_it_unset() -> Result<()> {
    let mut model = plant();
    let kind = id(&model, 27);
    let set = id(&model, 26);
    model.remove_member(kind, "HasPropertySets", set)?;
    assert_eq!(value(&model, 27, "HasPropertySets"), Value::Unset);
    model.add_member(kind, "HasPropertySets", set)?;
    assert_eq!(written(&model), PLANT);
    Ok(())
}

#[test]
fn every_occurrence_goes_and_lower_bounds_hold() -> Result<()> {
    let points = (1..=3).map(|it| format!("#{it}=IFCCARTESIANPOINT(({it}.,0.));\n")).collect::<String>();
    let mut model = load(&format!("{points}#4=IFCPOLYLINE((#1,#2,#3,#1));"));
    remove(&mut model, &[1], Removal::Detach)?;
    assert_eq!(records(&model)[2], "#4=IFCPOLYLINE((#2,#3));");
    assert_refused!(
        remove(&mut model, &[2], Removal::Detach),
        Error::AggregateBounds { len: 1, lower: 2, .. }
    );
    assert_eq!(remove(&mut model, &[2], Removal::Cascade)?, [2, 4]);
    Ok(())
}

#[test]
fn cycles_are_removed() -> Result<()> {
    let mut model = load("#1=IFCCSGSOLID(#1);\n#2=IFCCSGSOLID(#3);\n#3=IFCCSGSOLID(#2);");
    assert_eq!(remove(&mut model, &[1], Removal::Refuse)?, [1]);
    assert_refused!(remove(&mut model, &[2], Removal::Refuse), Error::Referenced { .. });
    assert_eq!(remove(&mut model, &[2], Removal::Cascade)?, [2, 3]);
    Ok(())
}

#[test]
fn an_inverse_empties_as_its_referrers_go() -> Result<()> {
    for is_batch in [false, true] {
        let mut model = Model::new();
        let site = model.insert(IfcSite::builder(new_guid()))?;
        for _ in 0..3 {
            let part = model.insert(IfcBuilding::builder(new_guid()))?;
            model.insert(IfcRelAggregates::builder(new_guid(), site, [part]))?;
        }
        let links: Vec<_> = model.get(site)?.is_decomposed_by().map(|it| it.id()).collect();
        assert_eq!(links.len(), 3);
        if is_batch {
            model.remove_all(links.iter().map(InstanceId::from).chain([site.into()]), Removal::Refuse)?;
            assert_refused!(model.get(site), Error::StaleId);
        } else {
            links.iter().try_for_each(|link| model.remove(link, Removal::Refuse).map(drop))?;
            assert_eq!(model.get(site)?.is_decomposed_by().count(), 0);
        }
        assert!(model.all::<IfcBuilding>().all(|it| matches!(it.decomposes(), Ok(None))));
        assert!(links.iter().all(|&link| matches!(model.get(link), Err(Error::StaleId))));
    }
    Ok(())
}
