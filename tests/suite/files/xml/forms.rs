//! The forms in which exporters write instances and values.

use ifc_schema_generated::AnyModel;

use super::*;

#[test]
fn a_nested_document_is_the_model_of_its_twin() {
    let model = AnyModel::open(fixture("ifc4/house.ifcxml")).unwrap();
    let twin = AnyModel::open(fixture("ifc4/house.ifc")).unwrap();
    assert_eq!(sorted_records(&model), sorted_records(&twin));
    assert_eq!(model.header(), twin.header());
    assert_eq!(inverse(&model, 10, "ContainedInStructure"), [13]);
    assert_eq!(model.by_number(10).unwrap().line(), Some(16));
    assert!(model.diagnostics().is_empty() && model.warnings().is_empty());
}

#[test]
fn the_older_layout_has_an_element_for_everything() {
    let model = AnyModel::from_bytes(PARTS).unwrap();
    assert_eq!(model.schema().name(), "IFC2X3");
    assert_eq!(model.header().author, ["Ann"]);
    assert_eq!(
        sorted_records(&model),
        [
            "#1=IFCCARTESIANPOINT((1.,2.5,-300.));",
            "#2=IFCDIRECTION((0.,0.,1.));",
            "#3=IFCAXIS2PLACEMENT3D(#1,#2,$);",
            "#4=IFCPROPERTYSINGLEVALUE('Mark','',IFCLABEL(' A & B '),#5);",
            "#5=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);",
        ]
    );
    assert!(model.diagnostics().is_empty() && model.warnings().is_empty());
}

#[test]
fn a_reference_has_many_spellings_and_may_come_first() {
    for reference in [
        r#"<Location ref="i2" xsi:nil="true"/>"#,
        r#"<Location href="i2"/>"#,
        r##"<Location href="#i2" xsi:type="IfcCartesianPoint"></Location>"##,
        r##"<Location xlink:href="#i2"/>"##,
        r#"<Location><IfcCartesianPoint ref="i2" xsi:nil="true"/></Location>"#,
        r#"<ifc:location ref=' i2 '/>"#,
    ] {
        assert_reads(
            &format!(
                r#"<IfcAxis2Placement2D id="i1">{reference}</IfcAxis2Placement2D>
                   <IfcCartesianPoint id="i2" Coordinates="0 1"/>"#
            ),
            &["#1=IFCAXIS2PLACEMENT2D(#2,$);", "#2=IFCCARTESIANPOINT((0.,1.));"],
        );
    }
}

#[test]
fn an_entity_comes_from_the_element_or_its_type_or_the_attribute() {
    for point in [
        r#"<VertexGeometry xsi:type="IfcCartesianPoint" id="i2" Coordinates="0 1"/>"#,
        r#"<VertexGeometry Coordinates="0 1" id="i2" xsi:type="ifc:IfcCartesianpoint"/>"#,
        r#"<VertexGeometry><IfcCartesianPoint id="i2" Coordinates="0 1"/></VertexGeometry>"#,
        r#"<VertexGeometry><IfcPoint xsi:type="IfcCartesianPoint" id="i2" Coordinates="0 1"/></VertexGeometry>"#,
    ] {
        assert_reads(
            &format!(r#"<IfcVertexPoint id="i1">{point}</IfcVertexPoint>"#),
            &["#1=IFCVERTEXPOINT(#2);", "#2=IFCCARTESIANPOINT((0.,1.));"],
        );
    }
    for location in [
        r#"<Location Coordinates="0 1"/>"#,
        "<Location><Coordinates>0 1</Coordinates></Location>",
        r#"<Location id="i2"><Coordinates>0 1</Coordinates></Location>"#,
    ] {
        assert_reads(
            &format!(r#"<IfcAxis2Placement2D id="i1">{location}</IfcAxis2Placement2D>"#),
            &["#1=IFCAXIS2PLACEMENT2D(#2,$);", "#2=IFCCARTESIANPOINT((0.,1.));"],
        );
    }
}

#[test]
fn an_empty_element_is_an_instance_unless_it_is_nil_or_a_container() {
    assert_reads(
        r#"<IfcPersonAndOrganization id="i1"><ThePerson/><TheOrganization Name="O"/><Roles xsi:nil="true"/>
           </IfcPersonAndOrganization>"#,
        &[
            "#1=IFCPERSONANDORGANIZATION(#2,#3,$);",
            "#2=IFCPERSON($,$,$,$,$,$,$,$);",
            "#3=IFCORGANIZATION($,'O',$,$,$);",
        ],
    );
    let older = AnyModel::from_bytes(PARTS.replace(r#"<RefDirection xsi:nil="true"/>"#, "<RefDirection/>"));
    assert_eq!(older.unwrap().len(), 5);
}

#[test]
fn ids_that_spell_no_number_get_free_ones() {
    assert_reads(
        r#"<IfcEdge id="edge"><EdgeStart href="i07"/><EdgeEnd ref="i7"/></IfcEdge>
           <IfcVertex id="i07"/><IfcVertex/><IfcVertex id="i7"/>"#,
        &["#7=IFCVERTEX();", "#8=IFCEDGE(#9,#7);", "#9=IFCVERTEX();", "#10=IFCVERTEX();"],
    );
    assert_reads(
        r#"<IfcEdge id="i18446744073709551615"><EdgeStart/><EdgeEnd ref="i1"/></IfcEdge><IfcVertex id="i1"/>"#,
        &["#1=IFCVERTEX();", "#2=IFCVERTEX();", "#18446744073709551615=IFCEDGE(#2,#1);"],
    );
}

#[test]
fn any_inverse_fills_in_its_forward_attribute() {
    // `HasAssociations` is not in the XSD, and the second wall is stated from both sides.
    assert_reads(
        r#"<IfcWall id="i1" GlobalId="a"><HasAssociations>
             <IfcRelAssociatesMaterial id="i4" GlobalId="d">
               <RelatedObjects><IfcWall ref="i2"/></RelatedObjects>
               <RelatingMaterial xsi:type="IfcMaterial" id="i5" Name="Clay"/>
             </IfcRelAssociatesMaterial>
           </HasAssociations></IfcWall>
           <IfcWall id="i2" GlobalId="b"><HasAssociations><IfcRelAssociatesMaterial href="i4"/></HasAssociations></IfcWall>
           <IfcWall id="i3" GlobalId="c"><HasAssociations href="i4"/></IfcWall>"#,
        &[
            "#1=IFCWALL('a',$,$,$,$,$,$,$,$);",
            "#2=IFCWALL('b',$,$,$,$,$,$,$,$);",
            "#3=IFCWALL('c',$,$,$,$,$,$,$,$);",
            "#4=IFCRELASSOCIATESMATERIAL('d',$,$,$,(#2,#1,#3),#5);",
            "#5=IFCMATERIAL('Clay',$,$);",
        ],
    );
}

#[test]
fn several_openings_come_as_repeated_elements_or_in_a_container() {
    let voids = |name: &str, number| {
        format!(r#"<{name} id="i{number}" GlobalId="v"><RelatedOpeningElement ref="i9"/></{name}>"#)
    };
    let repeated = voids("HasOpenings", 2) + &voids("HasOpenings", 3);
    let contained = format!(
        "<HasOpenings>{}{}</HasOpenings>",
        voids("IfcRelVoidsElement", 2),
        voids("IfcRelVoidsElement", 3)
    );
    for openings in [repeated, contained] {
        let model = read(&format!(
            r#"<IfcWall id="i1" GlobalId="w">{openings}</IfcWall><IfcOpeningElement id="i9" GlobalId="o"/>"#
        ));
        assert_eq!(inverse(&model, 1, "HasOpenings"), [2, 3]);
        assert!(model.diagnostics().is_empty());
    }
}

#[test]
fn an_aggregate_may_repeat_its_element_or_come_out_of_order() {
    let points =
        r#"<IfcCartesianPoint id="i2" Coordinates="0 0"/><IfcCartesianPoint id="i3" Coordinates="0 0"/>"#;
    for members in [
        r#"<Points ref="i3"/><Points ref="i2"/><Points ref="i3"/>"#,
        r#"<Points><IfcCartesianPoint ref="i2" pos="2"/><IfcCartesianPoint ref="i3" pos="10"/>
           <IfcCartesianPoint ref="i3" pos="1"/></Points>"#,
    ] {
        let model = read(&format!(r#"<IfcPolyline id="i1">{members}</IfcPolyline>{points}"#));
        assert_eq!(sorted_records(&model)[0], "#1=IFCPOLYLINE((#3,#2,#3));");
    }
}

#[test]
fn rows_follow_from_positions_or_sizes_or_bounds() {
    let length = |position: &str, value| {
        format!("<IfcLengthMeasure-wrapper {position}>{value}</IfcLengthMeasure-wrapper>")
    };
    let locations = |size: &str, members: &[String]| {
        let content =
            format!("<IfcStructuralLoadConfiguration><Locations {size}>{}</Locations>", members.concat());
        value(&read(&format!("{content}</IfcStructuralLoadConfiguration>")), 1, "Locations").to_string()
    };
    let placed = [length("pos='1 0'", 3), length("pos='0 0'", 1), length("pos='0 1'", 2)];
    assert_eq!(locations("", &placed), "((1, 2), (3))");
    let row = format!("<Seq-IfcLengthMeasure>{}</Seq-IfcLengthMeasure>", length("", 1));
    assert_eq!(locations("", &[row.clone(), row]), "((1), (1))");
    assert_eq!(locations("ifc:arraySize='2 1'", &[length("", 1), length("", 2)]), "((1), (2))");

    assert_reads(
        r#"<IfcCartesianPointList2D id="i1" CoordList=" 1 2
              3 4 "/>
           <IfcIndexedPolygonalFaceWithVoids id="i2" CoordIndex="1 2 3"><InnerCoordIndices>
             <Seq-IfcPositiveInteger-wrapper>4 5 6</Seq-IfcPositiveInteger-wrapper>
             <Seq-IfcPositiveInteger-wrapper>7 8 9 10</Seq-IfcPositiveInteger-wrapper>
           </InnerCoordIndices></IfcIndexedPolygonalFaceWithVoids>"#,
        &[
            "#1=IFCCARTESIANPOINTLIST2D(((1.,2.),(3.,4.)));",
            "#2=IFCINDEXEDPOLYGONALFACEWITHVOIDS((1,2,3),((4,5,6),(7,8,9,10)));",
        ],
    );
}

#[test]
fn a_select_holds_a_wrapper_in_any_of_its_spellings() {
    for (nominal, expected) in [
        ("><IfcLabel-wrapper>a b</IfcLabel-wrapper>", "IFCLABEL('a b')"),
        ("><ifclabel-wrapper/>", "IFCLABEL('')"),
        (
            "><IfcLabel><![CDATA[<a>]]>&#228;&#x20AC;<!-- no -->&quot;</IfcLabel>",
            r#"IFCLABEL('<a>\X2\00E420AC\X0\"')"#,
        ),
        (r#" xsi:type="IfcReal">1"#, "IFCREAL(1.)"),
        ("><IfcCountMeasure-wrapper> 3 </IfcCountMeasure-wrapper>", "IFCCOUNTMEASURE(3)"),
        ("><IfcBoolean-wrapper>1</IfcBoolean-wrapper>", "IFCBOOLEAN(.T.)"),
        ("><IfcBoolean-wrapper>False</IfcBoolean-wrapper>", "IFCBOOLEAN(.F.)"),
        ("><IfcLogical-wrapper>unknown</IfcLogical-wrapper>", "IFCLOGICAL(.U.)"),
        ("><IfcComplexNumber-wrapper>1 -2</IfcComplexNumber-wrapper>", "IFCCOMPLEXNUMBER((1.,-2.))"),
        (r#"><IfcBinary-wrapper extraBits="6">ffc0</IfcBinary-wrapper>"#, r#"IFCBINARY("23FF")"#),
        (r#"><IfcLabel-wrapper xsi:nil="true"/>"#, "$"),
    ] {
        assert_reads(
            &format!(
                r#"<IfcPropertySingleValue Name="N"><NominalValue{nominal}</NominalValue></IfcPropertySingleValue>"#
            ),
            &[&format!("#1=IFCPROPERTYSINGLEVALUE('N',$,{expected},$);")],
        );
    }
}

#[test]
fn white_space_is_what_xml_makes_of_it() {
    let model = read(
        "<IfcMaterial Name='a\r\n\tb&#10;'><Description> c\r\nd\re&#13;\\X2\\</Description></IfcMaterial>",
    );
    assert_eq!(value(&model, 1, "Name").as_str(), Some("a  b\n"));
    assert_eq!(value(&model, 1, "Description").as_str(), Some(" c\nd\ne\r\\X2\\"));
}

#[test]
fn an_empty_list_that_may_not_be_empty_is_unset() {
    assert_reads(
        r#"<IfcPerson GivenName="" MiddleNames="" PrefixTitles="Dr Prof"/>"#,
        &["#1=IFCPERSON($,$,'',$,('Dr','Prof'),$,$,$);"],
    );
}

#[test]
fn liberties_are_read_with_one_warning_for_each_kind() {
    let model = read(
        "<IfcCartesianPoint id='i1' Coordinates='0,5 -1,25E1 2' Dim='3'/>\n\
         <IfcMaterialLayer id='i2' LayerThickness='1' Priority=''/><IfcMaterial id='i3' Name='1,5'/>",
    );
    assert_eq!(
        records(&model),
        [
            "#1=IFCCARTESIANPOINT((0.5,-12.5,2.));",
            "#2=IFCMATERIALLAYER($,1.,$,$,$,$,$);",
            "#3=IFCMATERIAL('1,5',$,$);"
        ]
    );
    assert!(model.diagnostics().is_empty());
    assert_eq!(
        texts(model.warnings()),
        [
            "line 2: #1 decimal comma: `0,5` is read as 0.5; XML has a decimal point (2 in all)",
            "line 2: #1 derived attribute: IfcCartesianPoint.Dim is derived, so its value is not read",
            "line 3: #2 empty value: an empty IfcInteger is read as unset, and should be left out",
        ]
    );
}

#[test]
fn an_empty_list_may_have_an_id_or_be_left_out() {
    let boundaries = |content: &str| {
        let model = read(&format!("<IfcCurveBoundedPlane id='i1'>{content}</IfcCurveBoundedPlane>"));
        (sorted_records(&model), texts(model.warnings()).concat())
    };
    let (records, warnings) = boundaries("<InnerBoundaries id='i2'/>");
    assert_eq!(records, ["#1=IFCCURVEBOUNDEDPLANE($,$,());"]);
    assert_eq!(warnings, "");
    let (records, warnings) = boundaries("");
    assert_eq!(records, ["#1=IFCCURVEBOUNDEDPLANE($,$,());"]);
    assert_says(warnings, "InnerBoundaries is left out, and is read as empty");
    there_and_back(&AnyModel::from_bytes(file_of("IFC4", "#1=IFCCURVEBOUNDEDPLANE($,$,$);")).unwrap());
}

#[test]
fn rows_that_nothing_marks_follow_from_the_knots_or_the_loads() {
    let surface = read(
        "<IfcRationalBSplineSurfaceWithKnots id='i1' VDegree='1' VMultiplicities='2 1 2' WeightsData='1 2 3 4 5 6'/>",
    );
    assert_says(&sorted_records(&surface)[0], "((1.,2.,3.),(4.,5.,6.))");
    let loads = read(
        "<IfcStructuralLoadConfiguration id='i1'><Values><IfcStructuralLoadTemperature/><IfcStructuralLoadTemperature/>
         </Values><Locations>96 192</Locations></IfcStructuralLoadConfiguration>",
    );
    assert_says(&sorted_records(&loads)[0], "((96.),(192.))");
}

#[test]
fn positions_order_a_flat_list_of_rows_and_a_gap_is_told() {
    let member = |(pos, value): (u8, u8)| {
        format!("<IfcLengthMeasure-wrapper pos='{pos}'>{value}</IfcLengthMeasure-wrapper>")
    };
    let list = |members: [(u8, u8); 4]| {
        format!(
            "<IfcCartesianPointList2D id='i1'><CoordList>{}</CoordList></IfcCartesianPointList2D>",
            members.map(member).concat()
        )
    };
    assert_reads(
        &list([(2, 3), (3, 4), (0, 1), (1, 2)]),
        &["#1=IFCCARTESIANPOINTLIST2D(((1.,2.),(3.,4.)));"],
    );
    let with_gap = read(&list([(0, 1), (1, 2), (2, 3), (4, 4)]));
    assert_says(texts(with_gap.warnings()).concat(), "no member lies between `pos` 2 and 4");
}

#[test]
fn text_for_a_list_of_strings_is_split_with_a_warning() {
    let model =
        read("<IfcPostalAddress id='i1'><AddressLines>1 Main Street</AddressLines></IfcPostalAddress>");
    assert_says(texts(model.warnings()).concat(), "is split at its blanks");
}

#[test]
fn a_declaration_of_ascii_does_not_garble_utf_8() {
    let text = format!(
        "<?xml version='1.0' encoding='US-ASCII'?>{}",
        document("<IfcMaterial id='i1' Name='Müller'/>")
    );
    assert_eq!(value(&AnyModel::from_bytes(text).unwrap(), 1, "Name").as_str(), Some("Müller"));
}
