//! Files of more than 8 MiB, which are read from the disk in windows and worked on by all cores.

use std::fs;
use std::path::Path;

use ifc_runtime::__testing::with_cores;
use ifc_schema_generated::ifc4x3::*;

use crate::support::*;

const LEAST_BYTES: usize = 8 << 20;
const WALLS: u64 = 8000;

/// Walls with placements and long descriptions. `odd_record` gives the text that follows some of them.
fn walls(odd_record: impl Fn(u64) -> Option<String>) -> String {
    let filler = "x".repeat(LEAST_BYTES / WALLS as usize);
    let mut records = String::new();
    for wall in 0..WALLS {
        let number = 10 * wall + 1;
        // The point of a wall far away, so that links lead from each part of the file to another.
        let far_point = 10 * (WALLS - 1 - wall) + 2;
        // Every thousandth wall repeats a GlobalId.
        let guid = if wall % 1000 == 999 { 0 } else { wall };
        let (point, axes, placement) = (number + 1, number + 2, number + 3);
        records += &format!(
            "#{number}=IFCWALL('{guid:022}',$,$,'{filler}',$,#{placement},$,$,$);\n\
             #{point}=IFCCARTESIANPOINT(({wall}.,0.,0.));\n\
             #{axes}=IFCAXIS2PLACEMENT3D(#{far_point},$,$);\n\
             #{placement}=IFCLOCALPLACEMENT($,#{axes});\n"
        );
        records.extend(odd_record(wall));
    }
    file(&records)
}

fn faults(wall: u64) -> Option<String> {
    let number = 10 * wall + 9;
    let record = match wall % 500 {
        1 => "IFCMATERIAL('unclosed,$,$);".to_owned(),
        2 => "IFCDIRECTION((0.,0.));".to_owned(),
        3 => "IFCVERTEXPOINT(#99999999);".to_owned(),
        4 => "IFCMATERIAL('Ziegel, süß',$,$);".to_owned(),
        5 => format!("IFCMATERIAL('{}',$,$);", ";\n#7=IFCWALL($);".repeat(wall as usize)),
        _ => return None,
    };
    Some(format!("#{number}={record}\n"))
}

#[track_caller]
fn opened_as_from_memory(bytes: &[u8], folder: &Path) -> Model {
    assert!(bytes.len() > LEAST_BYTES);
    let path = folder.join("large.ifc");
    fs::write(&path, bytes).unwrap();
    let opened = Model::open(&path).unwrap();
    assert!(reading_of(&opened) == reading_of(&Model::from_bytes(bytes).unwrap()));
    opened
}

#[test]
fn a_sound_file_is_saved_as_it_came() -> Result<()> {
    let folder = tempfile::tempdir()?;
    let text = walls(|_| None);
    let model = opened_as_from_memory(text.as_bytes(), folder.path());
    assert_eq!(model.diagnostics(), []);
    assert_indexes_match_a_scan(&model);
    let saved = folder.path().join("saved.ifc");
    model.save(&saved)?;
    assert!(fs::read_to_string(saved)? == text);
    Ok(())
}

#[test]
fn a_late_byte_of_another_encoding_and_a_cut_are_met() -> Result<()> {
    let folder = tempfile::tempdir()?;
    let late = |wall| (wall == WALLS - 1).then(|| "#9=IFCMATERIAL('Größe der Tür',$,$);\n".to_owned());
    let text = walls(late);
    let (legacy, ..) = encoding_rs::WINDOWS_1252.encode(&text);
    let model = opened_as_from_memory(&legacy, folder.path());
    assert_eq!(value(&model, 9, "Name"), "Größe der Tür".into());
    assert!(model.guessed_encoding().is_some());

    let cut = opened_as_from_memory(&text.as_bytes()[..LEAST_BYTES + 1], folder.path());
    assert!(!cut.is_complete());
    Ok(())
}

#[test]
fn one_core_gives_the_bytes_and_findings_of_several() -> Result<()> {
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("large.ifc");
    let saved = folder.path().join("saved.ifc");
    opened_as_from_memory(walls(faults).as_bytes(), folder.path());
    let work = || -> Result<_> {
        let model = Model::open(&path)?;
        model.save(&saved)?;
        let findings: Vec<_> = model.validate().findings.iter().map(ToString::to_string).collect();
        Ok((findings, reading_of(&model), fs::read(&saved)?))
    };
    let on_one = with_cores(1, work)?;
    let (findings, ..) = &on_one;
    for part in ["cannot be read", "IfcRoot.UR1", "MagnitudeGreaterZero", "#99999999"] {
        assert!(findings.iter().any(|finding| finding.contains(part)), "no finding has {part}");
    }
    for cores in [2, 5] {
        assert!(with_cores(cores, work)? == on_one, "{cores} cores differ");
    }
    Ok(())
}
