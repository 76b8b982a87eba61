//! What each kind of difference between editions reads as.

use ifc_any_tests::works::*;
use ifc_any_tests::{works_1, works_2, works_3};
use ifc_runtime::Open;

use crate::file_of;

const FIRST: &str = "
#1=PUMP('P',$,1.5,2,.T.,7.,'red',1999,'in','out');
#2=TAP('V','leaks',0.25,'blue','Acme');
#3=SITE('S','far');
#4=PLUG('G','loose','M-1');
#5=CIRCUIT(.OIL.,(#1,#3),(SPAN(2.5),CODE('c'),TALLY(3.),FLAG(.U.),#2,#3,FLUID(.OIL.)),(#6));
#6=GAUGE($,(1,2),'green');
#7=METER('m');
#8=(PART('X',$)SPARE(4)TAP(0.5,$,$));";

const SECOND: &str = "
#1=PUMP('P','new','red',2.5,.U.,1.5,'last year',9.,'in','out');
#2=VALVE('V','leaks','blue',0.25,'Acme');
#3=SITE('S');
#4=PLUG('G','loose',$,'M-1');
#5=CIRCUIT(.GAS.,(#1),(DISTANCE(2.5),CODE(7),TALLY(3),FLAG(.T.),#2,#3,METER(1.)));
#6=GAUGE($,(1.5,$),'bar',#5);
#7=TAP(12);";

const THIRD: &str = "
#1=PUMP('P',$,'red',.T.,77,'us',2.,1.5,'in','out','rotary');
#2=VALVE('V','leaks','blue',0.25);
#3=SITE('S');
#4=PLUG('G','a note',$,5,'loose');
#5=CIRCUIT(.BRINE.,(#1,#6),(#2,#1));
#6=FIXED_VALVE('F',$,$,*);
#7=MAIN_CIRCUIT(.GAS.,(#6),$);";

/// A model of each edition, with the same instances as far as that goes.
pub fn models() -> [Model; 3] {
    [("works_1", FIRST), ("works_2", SECOND), ("works_3", THIRD)].map(|(schema, records)| {
        ReadOptions::new().strict(true).from_bytes(file_of(schema, records)).unwrap()
    })
}

#[track_caller]
pub fn at<'m, V: View<'m>>(model: &'m Store, number: u64) -> V {
    model.by_number(number).unwrap().downcast().unwrap()
}

fn numbers<'m>(views: impl IntoIterator<Item = impl View<'m>>) -> Vec<u64> {
    views.into_iter().map(|view| view.as_instance().number()).collect()
}

#[test]
fn renamed_and_moved_things_have_their_newest_names() -> Result<()> {
    for model in &models() {
        let pump: Pump = at(model, 1);
        assert_eq!(pump.mark()?, "P", "a rename that the diff sees");
        assert_eq!(pump.delivery()?, 1.5, "renamed twice");
        assert_eq!((pump.outlet()?, pump.inlet()?), ("in", "out"), "names that were swapped");
        assert_eq!(numbers(pump.loops()), [5]);
        assert_eq!(at::<Valve>(model, 2).bore()?, 0.25);
        assert_eq!(at::<Part>(model, 1).colour()?, Some("red"), "moved up from two subtypes");
        assert_eq!(at::<Part>(model, 2).colour()?, Some("blue"));
        assert_eq!(at::<Plug>(model, 4).remark()?, Some("loose"));
    }
    Ok(())
}

#[test]
fn a_subtype_s_rename_leaves_its_siblings_alone() -> Result<()> {
    let [first, _, third] = &models();
    assert_eq!(at::<Valve>(first, 2).note()?, Some("leaks"));
    assert_eq!(at::<Plug>(third, 4).note()?, Some("a note"));
    Ok(())
}

#[test]
fn what_a_release_lacks_reads_as_absent() -> Result<()> {
    let [first, second, third] = &models();
    assert_eq!(at::<Plug>(first, 4).colour()?, None);
    assert_eq!(at::<Valve>(second, 2).maker()?, Some("Acme"));
    assert_eq!(at::<Valve>(third, 2).maker()?, None);
    assert_eq!(numbers(second.all::<Gauge>()), [6]);
    assert_eq!(third.all::<Gauge>().count(), 0);

    // A rename to the same name keeps apart what the diff would take for one attribute.
    let gauge: Gauge = at(first, 6);
    assert_eq!((gauge.colour()?, gauge.unit()?), (Some("green"), None));
    let gauge: Gauge = at(second, 6);
    assert_eq!((gauge.colour()?, gauge.unit()?), (None, Some("bar")));
    Ok(())
}

#[test]
fn a_changed_type_holds_the_values_of_every_release() -> Result<()> {
    let [first, second, third] = &models();
    let pumps = [first, second, third].map(|model| at::<Pump>(model, 1));
    assert_eq!(pumps.map(|it| it.stages().unwrap()), [2.0, 2.5, 2.0]);
    assert_eq!(pumps.map(|it| it.running().unwrap()), [Logical::True, Logical::Unknown, Logical::True]);
    assert_eq!(pumps.map(|it| it.built().unwrap()), [Some(1999.into()), Some("last year".into()), None]);
    assert_eq!(pumps.map(|it| it.note().unwrap()), [None, Some("new"), None]);
    assert_eq!(at::<Gauge>(first, 6).scale()?.to_vec(), [Some(1.0), Some(2.0)]);
    assert_eq!(at::<Gauge>(second, 6).scale()?.to_vec(), [Some(1.5), None]);

    let fluids = [first, second, third].map(|model| at::<Circuit>(model, 5).carries().unwrap());
    assert_eq!(fluids, [Fluid::Oil, Fluid::Gas, Fluid::Brine]);
    assert_eq!(Fluid::ALL, [Fluid::Gas, Fluid::Water, Fluid::Brine, Fluid::Steam, Fluid::Oil]);
    Ok(())
}

#[test]
fn a_select_has_the_members_of_every_release() -> Result<()> {
    let [first, second, third] = &models();
    let readings = |model| at::<Circuit>(model, 5).readings().unwrap().unwrap().to_vec();
    assert_eq!(
        readings(first),
        [
            Reading::Distance(2.5),
            Reading::CodeWorks1("c"),
            Reading::Tally(3.0),
            Reading::Flag(Logical::Unknown),
            Reading::Valve(at(first, 2)),
            Reading::Site(at(first, 3)),
            Reading::Fluid(Fluid::Oil),
        ]
    );
    assert_eq!(
        readings(second),
        [
            Reading::Distance(2.5),
            Reading::Code(7),
            Reading::Tally(3.0),
            Reading::Flag(Logical::True),
            Reading::Valve(at(second, 2)),
            Reading::Site(at(second, 3)),
            Reading::Meter(1.0),
        ]
    );
    assert_eq!(readings(third), [Reading::Valve(at(third, 2)), Reading::Part(at(third, 1))]);
    Ok(())
}

#[test]
fn an_attribute_may_change_its_kind() -> Result<()> {
    let [first, second, third] = &models();
    let pumps = [first, second, third].map(|model| at::<Pump>(model, 1));
    assert_eq!(pumps.map(|it| it.power().unwrap()), [Some(7.0), Some(15.0), None]);
    assert_eq!(pumps.map(|it| it.duty().unwrap()), [Some(3.0), Some(9.0), None]);
    assert_eq!(at::<Valve>(third, 6).bore()?, 0.5);
    for model in [first, second] {
        let gauge: InstanceId = at::<Gauge>(model, 6).id().into();
        assert_eq!(at::<Circuit>(model, 5).gauges()?, Some(vec![gauge].into()), "explicit, then an inverse");
    }
    assert_eq!(numbers(at::<Part>(third, 6).loops()), [5, 7]);
    assert_eq!(numbers(at::<FixedValve>(third, 6).loops()), [7]);
    Ok(())
}

#[test]
fn the_newest_supertypes_hold_in_every_release() -> Result<()> {
    for model in &models() {
        assert_eq!(numbers(model.all::<Machine>()), [1]);
        assert_eq!(numbers(model.all::<Asset>()), [1]);
        assert!(matches!(at::<Part>(model, 1).kind(), PartKind_::Machine(_)));
        assert!(at::<Site>(model, 3).downcast::<Part>().is_none());
        assert_eq!(at::<Site>(model, 3).mark()?, "S");
    }
    let [first, second, _] = &models();
    assert_eq!(at::<Site>(first, 3).note()?, Some("far"), "from a supertype that it has left");
    assert_eq!(at::<Site>(second, 3).note()?, None);
    assert_eq!(numbers(at::<Site>(first, 3).loops()?), [5]);
    // No declared type holds both a part and what was one.
    let parts = at::<Circuit>(first, 5).parts()?.to_vec();
    assert_eq!(parts, [CircuitParts::Part(at(first, 1)), CircuitParts::Site(at(first, 3))]);
    Ok(())
}

#[test]
fn a_complex_instance_is_each_of_its_entities() -> Result<()> {
    let [first, ..] = &models();
    assert_eq!(numbers(first.all::<Valve>()), [2, 8]);
    assert_eq!(numbers(first.all::<Part>()), [1, 2, 4, 8]);
    assert_eq!((at::<Spare>(first, 8).shelf()?, at::<Valve>(first, 8).bore()?), (4, 0.5));
    assert!(at::<Spare>(first, 8).downcast::<Pump>().is_none());
    Ok(())
}

#[test]
fn things_that_only_share_a_name_stay_apart() -> Result<()> {
    let [first, second, third] = &models();
    assert_eq!(first.all::<Tap>().count(), 0);
    assert_eq!(at::<Tap>(second, 7).thread()?, 12);
    assert_eq!(at::<MeterWorks1>(first, 7).serial()?, "m");

    let plug: Plug = at(first, 4);
    assert_eq!((plug.maker_code()?, plug.maker_code_()?), (None, Some("M-1")));
    assert_eq!(at::<Plug>(third, 4).maker_code()?, Some(5));
    let pump: Pump = at(third, 1);
    assert_eq!((pump.mark()?, pump.asset_mark()?, pump.kind_()?), ("P", Some(77), Some("rotary")));
    assert_eq!(third.all::<Model_>().count() + third.all::<Releases>().count(), 0);
    Ok(())
}

#[test]
fn no_trait_hides_an_inherited_getter() -> Result<()> {
    let model = Model::from_bytes(file_of("works_3", "#1=LIT_SIGN('Exit');"))?;
    assert_eq!(at::<LitSign>(&model, 1).to_string()?, "Exit");
    Ok(())
}

#[test]
fn a_faulty_value_is_an_error_that_names_the_release_s_own_attribute() {
    let model = Model::from_bytes(file_of("works_1", "#1=TAP($,$,'wide',$,$); #2=UNHEARD_OF();")).unwrap();
    let valve: Valve = at(&model, 1);
    assert_eq!(valve.mark().unwrap_err().to_string(), "#1 tap.tag: it is mandatory, and has no value");
    assert!(matches!(valve.bore(), Err(Error::WrongType { .. })));
    assert_eq!(numbers(model.all::<Part>()), [1]);
    assert!(model.by_number(2).unwrap().downcast::<Part>().is_none());
}

#[test]
fn models_and_views_convert_without_a_copy() -> Result<()> {
    let [first, ..] = models();
    let id = at::<Valve>(&first, 2).id();
    let first = works_2::Model::try_from(first).expect_err("it is of another edition");
    let own = works_1::Model::try_from(first).unwrap();
    // The ids of a copy would be foreign.
    let tap: works_1::Tap = own.get_as(id)?;
    assert_eq!(tap.downcast::<Valve>().unwrap().id(), id);

    let merged = Model::from(own);
    assert_eq!(merged.get(id)?.downcast::<works_1::Tap>().unwrap().tag()?, "V");
    assert!(merged.get(id)?.downcast::<works_2::Valve>().is_none());
    assert_eq!(Model::new().schema(), &works_3::SCHEMA);
    Ok(())
}

#[test]
fn a_model_of_another_schema_is_refused() {
    let error = Model::from_bytes(file_of("works_4", "")).unwrap_err();
    assert_eq!(error.to_string(), "the file declares 'works_4'; expected works_1 or works_2 or works_3");

    let other =
        ifc_schema_generated::any::Model::from_bytes(file_of("IFC4", "#1=IFCACTIONREQUEST();")).unwrap();
    assert!(other.by_number(1).unwrap().downcast::<Asset>().is_none());
    assert!(matches!(Model::from_store(other.into()), Err(Error::WrongSchema { .. })));
}

#[test]
fn attributes_of_one_name_keep_to_the_entities_that_declare_them() -> Result<()> {
    let mut first = Model::from(works_1::Model::new());
    let board = first.create("board", [("text", "behind".into())])?;
    let post = first.create("post", [("top.word", "above".into()), ("base.word", "below".into())])?;

    let board: Board = first.get_as(board)?;
    assert_eq!((board.front_text()?, board.back_text()?), (None, "behind"));
    let post: Post = first.get_as(post)?;
    assert_eq!((post.word()?, post.title()?), ("above", "below"));
    Ok(())
}
