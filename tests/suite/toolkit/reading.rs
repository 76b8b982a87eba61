//! Properties, the spatial tree, materials, classifications and systems.

use ifc_schema_generated::any::*;
use ifc_schema_generated::{AnyModel, ifc4};
use ifc_toolkit::psets::{material_common, wall_base_quantities, wall_common};

use super::*;
use crate::support::*;

/// The office, where the west wall has a set `More` with these members, from #201 on.
fn with_members(members: &[&str]) -> Model {
    let records: String =
        members.iter().zip(201..).map(|(record, number)| format!("#{number}={record};")).collect();
    let listed: Vec<_> = (201..).take(members.len()).map(|number| format!("#{number}")).collect();
    office_and(&format!(
        "#199=IFCRELDEFINESBYPROPERTIES(@,$,$,$,(#36),#200);#200=IFCPROPERTYSET(@,$,'More',$,({}));{records}",
        listed.join(",")
    ))
}

#[test]
fn the_fixture_is_valid() {
    assert_valid(&office());
}

#[test]
fn an_occurrence_hides_its_type_member_by_member() -> Result<()> {
    let model = office();
    let ratings: Result<Vec<_>> =
        model.all::<IfcWall>().map(|wall| wall.property(wall_common::FIRE_RATING)).collect();
    assert_eq!(ratings?, [Some("REI 90"), Some("REI 30"), Some("REI 90")]);
    let wall = model.by_number(20).unwrap();
    assert_eq!(wall.property(wall_common::IS_EXTERNAL)?, Some(true));
    assert_eq!(wall.property(wall_common::COMBUSTIBLE)?, None);
    assert_eq!(wall.property(wall_base_quantities::LENGTH)?, Some(6000.0));
    assert_eq!(wall.property_in_si(wall_base_quantities::LENGTH)?, Some(6.0));
    let names: Vec<_> = wall.properties()?.iter().map(|it| (it.name, it.is_inherited)).collect();
    assert_eq!(
        names,
        [("FireRating", false), ("LoadBearing", false), ("Length", false), ("IsExternal", true)]
    );

    let unset = office_with(&[("IFCLABEL('REI 90')", "$")]);
    assert_eq!(unset.by_number(20).unwrap().property(wall_common::FIRE_RATING)?, None);
    Ok(())
}

#[test]
fn the_same_calls_work_on_every_kind_of_model_and_view() -> Result<()> {
    let mut own = ifc4::Model::open(fixture("office.ifc"))?;
    own.set_property(id(&own, 36), wall_common::FIRE_RATING, "A")?;
    let wall: ifc4::IfcWall = own.get_as(id(&own, 36))?;
    assert_eq!((wall.name()?, wall.property(wall_common::FIRE_RATING)?), (Some("West wall"), Some("A")));
    let part: ifc4::Model = own.extract([wall.id()])?;

    let mut by_name = AnyModel::from(part);
    by_name.set_property(id(&by_name, 36), wall_common::FIRE_RATING, String::from("B"))?;
    let part: AnyModel = by_name.extract(by_name.by_entity("IfcWall")?)?;
    assert_eq!(part.by_number(36).unwrap().property(wall_common::FIRE_RATING)?, Some("B"));

    for release in ["ifc2x3", "ifc4", "ifc4x3"] {
        let model = Model::open(fixture(&format!("{release}/house.ifc")))?;
        let wall = model.all::<IfcWall>().next().unwrap();
        assert_eq!(wall.storey()?.unwrap().name()?, Some("Ground floor"));
        assert_eq!(wall.type_object()?.unwrap().occurrences()?, [wall.as_instance()]);
        assert_eq!(wall.property(wall_common::IS_EXTERNAL)?, Some(true));
    }
    Ok(())
}

#[test]
fn every_kind_of_property_is_read_as_it_is_and_in_si() -> Result<()> {
    let model = with_members(&[
        "IFCPROPERTYENUMERATEDVALUE('Choice',$,(IFCLABEL('a'),IFCLABEL('b')),$)",
        "IFCPROPERTYLISTVALUE('List',$,(IFCLENGTHMEASURE(9.),IFCLENGTHMEASURE(20.)),$)",
        "IFCPROPERTYBOUNDEDVALUE('Range',$,IFCTHERMODYNAMICTEMPERATUREMEASURE(26.85),$,$,$)",
        "IFCPROPERTYTABLEVALUE('Table',$,(IFCLENGTHMEASURE(5.)),(IFCLENGTHMEASURE(7.)),$,$,#3,$)",
        "IFCPROPERTYREFERENCEVALUE('Made of',$,$,#80)",
        "IFCCOMPLEXPROPERTY('Both',$,'x',(#201,#202))",
    ]);
    let wall = model.by_number(36).unwrap();
    let units = model.units()?;
    let shown = |name| {
        let property = wall.find_property(("More", name)).unwrap().unwrap();
        format!("{} | {}", property.value().unwrap(), property.value_in_si(&units).unwrap())
    };
    assert_eq!(shown("Choice"), "a, b | a, b");
    assert_eq!(shown("List"), "9, 20 | 0.009, 0.02");
    assert_eq!(shown("Range"), "at most 26.85 | at most 300");
    assert_eq!(shown("Table"), "5: 7 | 0.005: 7");
    assert_eq!(shown("Both"), "Choice: a, b, List: 9, 20 | Choice: a, b, List: 0.009, 0.02");
    assert_eq!(wall.property(Key::<Vec<&str>>::new("More", "Choice"))?, Some(vec!["a", "b"]));
    assert_eq!(wall.property(Key::<InstanceId>::new("More", "Made of"))?, Some(id(&model, 80)));
    Ok(())
}

#[test]
fn a_key_gives_the_projects_units_and_refuses_another_type() -> Result<()> {
    let model = with_members(&[
        "IFCPROPERTYSINGLEVALUE('Span',$,IFCLENGTHMEASURE(2.),#300);#300=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.)",
        "IFCPROPERTYSINGLEVALUE('Open',$,IFCLOGICAL(.U.),$)",
        "IFCPROPERTYSINGLEVALUE('Word',$,IFCLABEL('yes'),$)",
    ]);
    let wall = model.by_number(36).unwrap();
    assert_eq!(wall.property(Key::<f64>::new("More", "Span"))?, Some(2000.0));
    assert_eq!(wall.property(Key::<bool>::new("More", "Open"))?, None);
    assert_eq!(wall.property(Key::<Logical>::new("More", "Open"))?, Some(Logical::Unknown));
    assert_eq!(wall.property(Key::<Vec<&str>>::new("More", "Word"))?, Some(vec!["yes"]));
    let error = wall.property(Key::<bool>::new("More", "Word")).unwrap_err();
    assert_says(error, "#203: 'Word' in 'More' is read as true or false, but it is the IfcLabel 'yes'");
    Ok(())
}

#[test]
fn faults_and_cycles_are_errors_that_name_their_place() {
    let wall_of =
        |model: &Model, ask: fn(Instance<'_>) -> Result<()>| ask(model.by_number(20).unwrap()).unwrap_err();
    let properties = |wall: Instance<'_>| wall.properties().map(drop);
    assert_says(
        wall_of(&office_with(&[("(#65,#66)", "(#65,#999)")]), properties),
        "#67 IfcPropertySet.HasProperties",
    );
    assert_says(
        wall_of(&office_with(&[("(#20,#40),#67", "(#20,#40),$")]), properties),
        "#68 IfcRelDefinesByProperties",
    );
    let twice = office_and("#200=IFCRELCONTAINEDINSPATIALSTRUCTURE(@,$,$,$,(#20),#18);");
    assert_says(
        wall_of(&twice, |wall| wall.storey().map(drop)),
        "#20 IfcWall.ContainedInStructure: 2 referrers (#200, #58)",
    );
    let classified = office_with(&[("'Walls',#87", "'Walls',#89")]);
    assert_says(
        wall_of(&classified, |wall| wall.classifications().map(drop)),
        "ReferencedSource: it leads back",
    );

    let complex = with_members(&["IFCCOMPLEXPROPERTY('Loop',$,'x',(#201))"]);
    assert_refused!(complex.by_number(36).unwrap().property(("More", "Loop")), Error::Inconsistent { .. });
    let tree = office_with(&[("$,#1,(#10)", "$,#18,(#10)")]);
    assert_says(tree.spatial_tree().unwrap_err(), "#10 IfcBuilding.Decomposes: it leads back to itself");
    assert_refused!(tree.by_number(13).unwrap().container(), Error::Inconsistent { .. });
}

#[test]
fn complex_members_that_double_at_each_level_are_refused_in_time() {
    let level = |n: u64| format!("#{n}=IFCCOMPLEXPROPERTY('a',$,'x',(#{0},#{0}));", n + 1);
    let levels: String = (300..350).map(level).collect();
    let model = with_members(&[&format!(
        "IFCCOMPLEXPROPERTY('Top',$,'x',(#300));{levels}#350=IFCPROPERTYSINGLEVALUE('b',$,$,$)"
    )]);
    assert_says(model.by_number(36).unwrap().property(("More", "Top")).unwrap_err(), "100000 in all");
}

#[test]
fn containers_and_storeys_are_found_through_wholes_and_openings() -> Result<()> {
    let model = office();
    let place = |number| {
        let product = model.by_number(number).unwrap();
        [product.parent(), product.container(), product.storey()]
            .map(|found| found.unwrap().map(Instance::number))
    };
    assert_eq!(place(55), [Some(50), Some(13), Some(13)]);
    assert_eq!(place(104), [Some(100), Some(18), Some(13)]);
    assert_eq!(place(18), [Some(13), None, Some(13)]);
    assert_eq!(place(13), [Some(10), None, None]);
    let tree: Vec<_> =
        model.spatial_tree()?.iter().map(|node| (node.depth, node.instance.number())).collect();
    assert_eq!(tree, [(0, 1), (1, 10), (2, 13), (3, 18)]);
    assert_eq!(numbers(model.by_number(13).unwrap().contents()?), [20, 36, 40]);
    Ok(())
}

#[test]
fn materials_and_classifications_come_from_the_type_unless_the_occurrence_has_its_own() -> Result<()> {
    let model = office_and(
        "#200=IFCRELASSOCIATESMATERIAL(@,$,$,$,(#36),#81);
         #201=IFCRELASSOCIATESCLASSIFICATION(@,$,$,$,(#36),#88);
         #202=IFCMATERIALLAYERSETUSAGE(#85,.AXIS2.,.POSITIVE.,0.,$);#203=IFCRELASSOCIATESMATERIAL(@,$,$,$,(#40),#202);
         #204=IFCPROPERTYSINGLEVALUE('MassDensity',$,IFCMASSDENSITYMEASURE(1800.),$);
         #205=IFCMATERIALPROPERTIES('Pset_MaterialCommon',$,(#204),#80);",
    );
    let at = |number| model.by_number(number).unwrap();
    for wall in [20, 40] {
        let layers: Vec<_> = at(wall).layers()?.iter().map(|it| (it.material_name, it.thickness)).collect();
        assert_eq!(layers, [(Some("Brick"), 240.0), (None, 45.0), (Some("Plaster"), 15.0)]);
        assert_eq!(numbers(at(wall).materials()?), [80, 81]);
    }
    assert_eq!(numbers(at(36).materials()?), [81]);
    assert_eq!(at(80).property(material_common::MASS_DENSITY)?, Some(1800.0));
    let codes =
        |wall| at(wall).classifications().unwrap().iter().map(|it| (it.system, it.code)).collect::<Vec<_>>();
    assert_eq!(codes(20), [(Some("House codes"), Some("W-1"))]);
    assert_eq!(codes(36), [(Some("House codes"), Some("W"))]);
    Ok(())
}

#[test]
fn systems_ports_and_controls_are_read_from_either_end() -> Result<()> {
    let model = office();
    let at = |number| model.by_number(number).unwrap();
    assert_eq!(numbers(at(100).systems()?), [109]);
    assert_eq!(numbers(at(109).group_members()?), [100, 101]);
    assert_eq!([numbers(at(100).ports()?), numbers(at(101).ports()?)], [[104], [105]]);
    assert_eq!([numbers(at(100).connected_ports()?), numbers(at(105).connected_ports()?)], [[105], [104]]);
    assert_eq!(
        [numbers(at(100).connected_elements()?), numbers(at(101).connected_elements()?)],
        [[101], [100]]
    );
    assert_eq!(numbers(at(100).controls()?), [102]);
    assert_eq!(at(102).controlled_element()?, Some(at(100)));
    Ok(())
}

#[test]
fn a_plain_number_with_a_unit_of_its_own_is_a_measure_of_that_kind() -> Result<()> {
    let model = with_members(&[
        "IFCPROPERTYSINGLEVALUE('Gap',$,IFCREAL(2.),#300);#300=IFCSIUNIT(*,.LENGTHUNIT.,.CENTI.,.METRE.)",
        "IFCPROPERTYSINGLEVALUE('Price',$,IFCREAL(5.),#301);#301=IFCMONETARYUNIT('EUR')",
    ]);
    let wall = model.by_number(36).unwrap();
    assert_eq!(wall.property(Key::<f64>::new("More", "Gap"))?, Some(20.0));
    assert_eq!(wall.property_in_si(Key::<f64>::new("More", "Gap"))?, Some(0.02));
    assert_eq!(wall.property(Key::<f64>::new("More", "Price"))?, Some(5.0));
    Ok(())
}

#[test]
fn ifc2x3_overrides_a_shared_property_and_ties_a_port_in_its_own_way() -> Result<()> {
    let mut model = model_of(
        "IFC2X3",
        "#1=IFCWALL(@,$,$,$,$,$,$,$);#2=IFCWALL(@,$,$,$,$,$,$,$);#3=IFCPROPERTYSET(@,$,'More',$,(#4));
         #4=IFCPROPERTYSINGLEVALUE('Grade',$,IFCLABEL('A'),$);#5=IFCPROPERTYSINGLEVALUE('Grade',$,IFCLABEL('B'),$);
         #6=IFCRELDEFINESBYPROPERTIES(@,$,$,$,(#1),#3);#7=IFCRELOVERRIDESPROPERTIES(@,$,$,$,(#2),#3,(#5));
         #10=IFCBUILDINGSTOREY(@,$,$,$,$,$,$,$,.ELEMENT.,$);#11=IFCRELCONTAINEDINSPATIALSTRUCTURE(@,$,$,$,(#1),#10);
         #12=IFCDISTRIBUTIONPORT(@,$,$,$,$,$,$,$);#13=IFCRELCONNECTSPORTTOELEMENT(@,$,$,$,#12,#1);",
    );
    const GRADE: Key<&str> = Key::new("More", "Grade");
    let grades = [1, 2].map(|wall| model.by_number(wall).unwrap().property(GRADE).unwrap());
    assert_eq!(grades, [Some("A"), Some("B")]);
    assert_eq!(model.by_number(12).unwrap().storey()?, model.by_number(10));
    assert_says(model.set_property(id(&model, 2), GRADE, "C").unwrap_err(), "IfcRelOverridesProperties");
    Ok(())
}

#[test]
fn a_space_that_a_container_lists_against_the_schema_has_a_storey_and_no_container() -> Result<()> {
    let model = office_with(&[("(#20,#36,#40),#13)", "(#18,#20,#36,#40),#13)")]);
    let space = model.by_number(18).unwrap();
    assert_eq!((space.container()?, space.storey()?), (None, model.by_number(13)));
    Ok(())
}
