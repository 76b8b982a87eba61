//! Values of every kind, through typed setters and by name.

use ifc_schema_generated::ifc4x3::*;

use crate::support::*;

#[test]
fn builders_write_every_kind_of_value() -> Result<()> {
    let mut model = Model::new();
    let unit = model.insert(IfcSiUnit::builder(IfcUnitEnum::Lengthunit, IfcSiUnitName::Metre))?;
    model
        .insert(IfcPropertySingleValue::builder("a").nominal_value(IfcValue::IfcLabel("it's")).unit(unit))?;
    model.insert(IfcPropertyListValue::builder("b").list_values([
        Choice::new(IfcValue::IfcLogical(Logical::Unknown)),
        Choice::new(IfcValue::IfcLengthMeasure(2.0)),
        IfcValue::new_ifc_complex_number([1.0, -0.5]),
    ]))?;
    model.insert(IfcCartesianPointList3D::builder([[0.0, 1.0, 2.5]]).tag_list(["x"]))?;
    model.insert(IfcPixelTexture::builder(true, false, 1, 1, 1, Binary::from_digits("0ff")))?;
    assert_eq!(
        records(&model),
        [
            "#1=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);",
            "#2=IFCPROPERTYSINGLEVALUE('a',$,IFCLABEL('it''s'),#1);",
            "#3=IFCPROPERTYLISTVALUE('b',$,(IFCLOGICAL(.U.),IFCLENGTHMEASURE(2.),IFCCOMPLEXNUMBER((1.,-0.5))),$);",
            "#4=IFCCARTESIANPOINTLIST3D(((0.,1.,2.5)),('x'));",
            "#5=IFCPIXELTEXTURE(.T.,.F.,$,$,$,1,1,1,(\"0FF\"));",
        ]
    );
    Ok(())
}

#[test]
fn bounds_hold_at_each_level_of_a_value() {
    let mut model = Model::new();
    let short_row = IfcCartesianPointList3D::builder([vec![0.0; 3], vec![0.0; 2]]);
    assert_refused!(model.insert(short_row), Error::AggregateBounds { len: 2, lower: 3, .. });
    let in_select =
        IfcPropertySingleValue::builder("a").nominal_value(IfcValue::new_ifc_complex_number([1.0]));
    assert_refused!(model.insert(in_select), Error::AggregateBounds { len: 1, lower: 2, .. });
    assert!(model.is_empty());
}

#[test]
fn whatever_is_read_by_name_can_be_written_back() -> Result<()> {
    let mut model = plant();
    let values: Vec<_> = model
        .instances()
        .flat_map(|it| it.attributes().map(move |(slot, value)| (it.id(), slot.name(), value)))
        .collect();
    for (id, name, value) in values {
        model.set(id, name, value)?;
    }
    assert_eq!(written(&model), PLANT);
    assert_indexes_match_a_scan(&model);
    Ok(())
}

#[test]
fn misuse_by_name_is_a_typed_error() {
    let mut model = plant();
    let [unit, valve, pump, link, property] = [2, 10, 13, 14, 20].map(|it| id(&model, it));
    assert_refused!(model.set(valve, "Nome", "a"), Error::UnknownName { .. });
    assert_refused!(model.set(valve, "Name", 1), Error::WrongType { .. });
    assert_refused!(model.set(valve, "GlobalId", Value::Unset), Error::Unset { .. });
    assert_refused!(model.set(valve, "Name", Value::Derived), Error::WrongType { .. });
    assert_refused!(model.set(valve, "PredefinedType", Value::Item("a.),b".into())), Error::WrongType { .. });
    assert_refused!(model.set(valve, "HasControlElements", link), Error::ReadOnly { .. });
    assert_refused!(model.set(unit, "Dimensions", valve), Error::ReadOnly { .. });
    assert_refused!(model.set(link, "RelatingFlowElement", Value::Dangling(77)), Error::Dangling { .. });
    assert_refused!(model.set(property, "NominalValue", 1.0), Error::WrongType { .. });
    assert_refused!(
        model.set(property, "NominalValue", Value::typed("IfcLabel", 1.0)),
        Error::WrongType { .. }
    );
    assert_refused!(model.add_member(link, "RelatedControlElements", pump), Error::WrongType { .. });
    assert_refused!(model.add_member(valve, "Name", "a"), Error::WrongType { .. });
    assert_refused!(model.create("IfcGadget", []), Error::UnknownName { .. });
    assert_refused!(model.create("IfcValve", []), Error::Unset { .. });
    for entity in ["IfcElement", "IfcValve+IfcPump"] {
        assert_refused!(
            model.create(entity, [("GlobalId", new_guid().into())]),
            Error::NotInstantiable { .. }
        );
    }
    assert_refused!(model.get_as::<IfcWall>(valve), Error::WrongEntity { number: 10, .. });
    assert_eq!(written(&model), PLANT);
}

#[test]
fn a_global_id_is_found_under_its_new_value_only() -> Result<()> {
    for is_indexed_first in [false, true] {
        let mut model = Model::new();
        let old = new_guid();
        let new = new_guid();
        let valve = model.insert(IfcValve::builder(&old))?;
        if is_indexed_first {
            assert!(model.by_guid(&old).is_some());
        }
        model.edit(valve)?.set_global_id(&new)?;
        assert_eq!(model.by_guid(&old), None);
        assert_eq!(model.by_guid(&new).unwrap().id(), valve);

        let twin = model.insert(IfcPump::builder(&new))?;
        assert_eq!(model.by_guid(&new).unwrap().id(), valve);
        model.remove(valve, Removal::Refuse)?;
        assert_eq!(model.by_guid(&new).unwrap().id(), twin);
    }
    Ok(())
}

#[test]
fn a_repeated_member_is_one_referrer_until_the_last_goes() -> Result<()> {
    let mut model = load(
        "#1=IFCCOSTITEM('a',$,$,$,$,$,$,$,$);\n\
         #3=IFCRELNESTS('b',$,$,$,#4,(#1,#1,#5));\n\
         #4=IFCCOSTITEM('c',$,$,$,$,$,$,$,$);\n#5=IFCCOSTITEM('d',$,$,$,$,$,$,$,$);",
    );
    let item = id(&model, 1);
    let nest = id(&model, 3);
    for expected in [&[3][..], &[3], &[]] {
        assert_eq!(inverse(&model, 1, "Nests"), expected);
        assert_eq!(numbers(model.instance(item)?.referrers()), expected);
        assert_eq!(model.remove_member(nest, "RelatedObjects", item).is_ok(), !expected.is_empty());
    }
    Ok(())
}

#[test]
fn an_aggregate_inside_a_select_is_linked() -> Result<()> {
    let mut model = plant();
    assert_eq!([21, 23].map(|it| inverse(&model, it, "DefinesOccurrence")), [[24], [24]]);
    let link = model.get_as::<IfcRelDefinesByProperties>(id(&model, 24))?.id();
    let sets = [
        model.get_as::<IfcPropertySet>(id(&model, 23))?.id(),
        model.get_as::<IfcPropertySet>(id(&model, 30))?.id(),
    ];
    let choice = IfcPropertySetDefinitionSelect::new_ifc_property_set_definition_set(sets);
    model.edit(link)?.set_relating_property_definition(choice)?;
    assert_eq!(
        [21, 23, 30].map(|it| inverse(&model, it, "DefinesOccurrence")),
        [vec![], vec![24], vec![24, 31]]
    );

    model.remove(sets[0], Removal::Detach)?;
    assert_says(written(&model), "(#11),IFCPROPERTYSETDEFINITIONSET((#30)));");
    assert!(model.remove(sets[1], Removal::Cascade)?.contains(&link.into()));
    Ok(())
}

#[test]
fn an_inverse_is_reached_through_a_select_and_from_a_subtype() -> Result<()> {
    let mut model = Model::new();
    let space = model.insert(IfcSpace::builder(new_guid()))?;
    let wall = model.insert(IfcWallStandardCase::builder(new_guid()))?;
    let physical = IfcPhysicalOrVirtualEnum::Physical;
    let internal = IfcInternalOrExternalEnum::Internal;
    let boundary =
        model.insert(IfcRelSpaceBoundary2ndLevel::builder(new_guid(), space, wall, physical, internal))?;
    assert_eq!(model.get(space)?.bounded_by().map(|it| it.id()).collect::<Vec<_>>(), [boundary]);
    assert_eq!(model.get(wall)?.provides_boundaries().map(|it| it.id()).collect::<Vec<_>>(), [boundary]);
    Ok(())
}
