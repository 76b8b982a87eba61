//! Setters write in the release's own terms, and a refusal names the release.

use ifc_any_tests::works::*;

use crate::differences::{at, models};

fn record(model: &Model, number: u64) -> String {
    model.by_number(number).unwrap().to_string()
}

/// The message of a refusal, which must have changed nothing.
#[track_caller]
fn refusal(model: &mut Model, edit: impl FnOnce(&mut Model) -> Result<()>) -> String {
    let records = |model: &Model| model.instances().map(|it| it.to_string()).collect::<Vec<_>>();
    let before = records(model);
    let error = edit(model).unwrap_err();
    assert!(
        matches!(error, Error::NotInRelease { release, .. } if release == model.schema().name()),
        "{error}"
    );
    assert_eq!(records(model), before);
    error.to_string()
}

#[test]
fn one_program_edits_every_release() -> Result<()> {
    let mut written = Vec::new();
    for mut model in models() {
        let id = at::<Pump>(&model, 1).id();
        let mut pump = model.edit(id)?;
        pump.set_mark("Q")?;
        pump.set_delivery(4.0)?;
        pump.set_stages(3.0)?;
        pump.set_running(false)?;
        pump.set_outlet("a")?;
        pump.unset_colour()?;
        written.push(record(&model, 1));
    }
    assert_eq!(
        written,
        [
            "#1=PUMP('Q',$,4.,3,.F.,7.,$,1999,'a','out');",
            "#1=PUMP('Q','new',$,3.,.F.,4.,'last year',9.,'a','out');",
            "#1=PUMP('Q',$,$,.F.,77,'us',3.,4.,'a','out','rotary');",
        ]
    );
    Ok(())
}

#[test]
fn members_of_selects_get_the_release_s_names_and_types() -> Result<()> {
    let [first, second, _] = models();
    let mut written = Vec::new();
    for mut model in [first, second] {
        let valve = at::<Valve>(&model, 2).id();
        let id = at::<Circuit>(&model, 5).id();
        let mut circuit = model.edit(id)?;
        circuit.set_readings([Reading::Distance(1.0), Reading::Label("x")])?;
        circuit.add_readings(Reading::Tally(2.0))?;
        circuit.add_readings(Reading::Distance(3.0))?;
        circuit.add_readings(Reading::new_spans([4.0]))?;
        circuit.add_readings(valve)?;
        circuit.remove_readings(Reading::Distance(1.0))?;
        circuit.set_parts([valve])?;
        assert_eq!(model.get(valve)?.loops().count(), 1);
        written.push(record(&model, 5));
    }
    assert_eq!(
        written,
        [
            "#5=CIRCUIT(.OIL.,(#2),(LABEL('x'),TALLY(2.),SPAN(3.),SPANS((4.)),#2),(#6));",
            "#5=CIRCUIT(.GAS.,(#2),(LABEL('x'),TALLY(2),DISTANCE(3.),SPANS((4.)),#2));",
        ]
    );
    Ok(())
}

#[test]
fn an_attribute_that_the_release_lacks_is_refused_but_can_be_unset() -> Result<()> {
    let [mut first, ..] = models();
    let plug = at::<Plug>(&first, 4).id();
    let message = refusal(&mut first, |model| model.edit(plug)?.set_colour("red"));
    assert_eq!(message, "#4 plug.colour: it has no such attribute in works_1");
    first.edit(plug)?.unset_colour()
}

#[test]
fn a_value_that_the_release_cannot_hold_is_refused() {
    let [mut first, ..] = models();
    let pump = at::<Pump>(&first, 1).id();
    let valve = at::<Valve>(&first, 2).id();
    let circuit = at::<Circuit>(&first, 5).id();
    let mut refused = |edit: &dyn Fn(&mut Model) -> Result<()>, part: &str| {
        let message = refusal(&mut first, edit);
        assert!(message.contains("works_1 cannot hold that: ") && message.contains(part), "{message}");
    };
    refused(&|model| model.edit(pump)?.set_stages(2.5), "expected INTEGER");
    refused(&|model| model.edit(pump)?.set_running(Logical::Unknown), "expected BOOLEAN");
    refused(&|model| model.edit(pump)?.set_built("last year"), "expected INTEGER");
    refused(&|model| model.edit(pump)?.set_duty(1.0), "it is computed");
    refused(&|model| model.edit(circuit)?.set_carries(Fluid::Brine), "BRINE");
    refused(&|model| model.edit(circuit)?.add_parts(valve), "3 members");
    refused(&|model| model.edit(circuit)?.add_readings(Reading::Meter(1.0)), "\"meter\"");
    refused(&|model| model.edit(circuit)?.add_readings(Reading::Code(1)), "\"code\"");
}

#[test]
fn a_refusal_carries_the_release_s_own_error() -> Result<()> {
    let [_, mut second, mut third] = models();
    let pump = at::<Pump>(&second, 1).id();
    let Err(Error::NotInRelease { cause: Some(cause), .. }) = second.edit(pump)?.unset_note() else {
        panic!("it is mandatory in this edition");
    };
    assert!(matches!(*cause, Error::Unset { .. }));

    let site = at::<Site>(&second, 3).id();
    let circuit = at::<Circuit>(&second, 5).id();
    assert!(refusal(&mut second, |model| model.edit(circuit)?.add_parts(site)).contains("expected part"));
    assert!(refusal(&mut second, |model| model.edit(circuit)?.add_parts(pump)).contains("repeated"));
    let fixed = at::<FixedValve>(&third, 6).id();
    assert!(refusal(&mut third, |model| model.edit(fixed)?.set_bore(1.0)).contains("computed"));

    // These are not the release's doing.
    let valve = at::<Valve>(&second, 2).id();
    assert!(matches!(second.edit(circuit)?.remove_parts(valve), Err(Error::NotAMember { .. })));
    assert!(matches!(second.edit(circuit)?.add_parts(fixed), Err(Error::ForeignId)));
    Ok(())
}
