//! Files of a few megabytes, which are read and written in several batches at once.

use fastrand::Rng;
use ifc_schema_generated::ifc4x3::*;

use crate::support::*;

/// Asserts that a file gives these records, each on the line where its text starts.
#[track_caller]
fn assert_records(model: &Model, expected: &[(String, u32)]) {
    assert_eq!(model.len(), expected.len());
    for (instance, (record, line)) in model.instances().zip(expected) {
        assert!(instance.to_string() == *record, "#{} differs", instance.number());
        assert_eq!(instance.line(), Some(*line));
    }
}

/// A DATA section in the making, with the records that it must give.
struct Data {
    text: String,
    line: u32,
    expected: Vec<(String, u32)>,
}

impl Data {
    fn new() -> Self {
        Self { text: String::new(), line: FIRST_LINE, expected: Vec::new() }
    }

    fn other(&mut self, text: &str) {
        self.text.extend([text, "\n"]);
        self.line += text.matches('\n').count() as u32 + 1;
    }

    fn record(&mut self, text: &str) {
        self.expected.push((text.replace('\n', ""), self.line));
        self.other(text);
    }
}

#[test]
fn references_lines_and_sections_cross_batches() -> Result<()> {
    const PAIRS: u64 = 20_000;
    let mut data = Data::new();
    for pair in 0..PAIRS {
        data.record(&format!("#{}=IFCVERTEXPOINT(#{});", 2 * pair + 1, 2 * (PAIRS - pair)));
        data.record(&format!("#{}=IFCCARTESIANPOINT(({pair}.5,1.,2.));", 2 * pair + 2));
        if pair % 4096 == 4095 {
            data.other("ENDSEC;\nDATA;");
        }
    }
    let text = file(&data.text);
    let model: Model = ReadOptions::new().strict(true).from_bytes(&text)?;
    assert_records(&model, &data.expected);
    assert_indexes_match_a_scan(&model);

    let saved = tempfile::NamedTempFile::new()?.into_temp_path();
    model.save(&saved)?;
    assert!(std::fs::read_to_string(&saved)? == text && written(&model) == text);
    Ok(())
}

#[test]
fn text_that_looks_like_records_stays_inside_its_string_or_comment() -> Result<()> {
    const DECOYS: [&str; 3] =
        [";\n#7=IFCWALL($);", ";\n#8=IFCMATERIAL(''x'',$,$);", ";\nENDSEC;\nEND-ISO-10303-21;"];
    for (seed, decoy) in (0..).zip(DECOYS) {
        let mut rng = Rng::with_seed(seed);
        let mut data = Data::new();
        // Nearly every byte is a decoy's, so the borders fall inside them; some span whole batches.
        for number in 1..=24 {
            let decoys =
                decoy.repeat(if number % 11 == 0 { 1_100_000 } else { rng.usize(..50_000) } / decoy.len());
            if number % 2 == 0 {
                data.other(&format!("/*{decoys}*/"));
            }
            data.record(&format!(
                "#{number}=IFCMATERIAL('{}',$,$);",
                if number % 2 == 0 { "" } else { &decoys }
            ));
        }
        assert_records(&ReadOptions::new().strict(true).from_bytes(file(&data.text))?, &data.expected);
    }
    Ok(())
}

#[test]
fn faults_in_later_batches_are_located_and_in_order() {
    let mut data = Data::new();
    let mut lines = Vec::new();
    let filler = "x".repeat(200);
    for number in 1..=8000 {
        if number % 100 < 3 {
            lines.push(Some(data.line));
        }
        match number % 100 {
            0 => data.other(&format!("#{number}=IFCMATERIAL('{filler},$,$);")),
            1 => data.record(&format!("#{number}=UNKNOWN{}('{filler}');", number % 7)),
            2 => data.record(&format!("#{number}=IFCMATERIAL($,'{filler}',$);")),
            3 => data.record(&format!("#{number}=IFCMATE\nRIAL('{filler}',$,$);")),
            _ => data.record(&format!("#{number}=IFCMATERIAL('{filler}',$,$);")),
        }
    }
    let model = load(&data.text);
    assert_records(&model, &data.expected);
    assert_eq!(model.diagnostics().iter().map(|it| it.line).collect::<Vec<_>>(), lines);
}

#[test]
fn lists_and_strings_pass_65535_members_in_any_batch() -> Result<()> {
    let mut data = Data::new();
    data.record("#1=IFCCARTESIANPOINT((0.,0.));");
    for len in [65_534, 65_535, 65_536, 140_000] {
        data.record(&format!("#{len}=IFCPOLYLINE((#1{}));", ",#1".repeat(len - 1)));
        data.record(&format!("#{}=IFCMATERIAL('{}',$,$);", len * 10, "y".repeat(len)));
    }
    let model: Model = ReadOptions::new().strict(true).from_bytes(file(&data.text))?;
    assert_records(&model, &data.expected);
    for polyline in model.all::<IfcPolyline>() {
        assert_eq!(polyline.points()?.len() as u64, polyline.number());
    }
    Ok(())
}

#[test]
fn a_large_file_that_is_cut_or_runs_on_is_not_whole() -> Result<()> {
    let record = |number| format!("#{number}=IFCMATERIAL('{}',$,$);\n", "z".repeat(500));
    let body: String = (1..=3000).map(record).collect();
    let text = file(&body);
    for len in [1 << 19, (1 << 20) + 150, text.len() - 3] {
        let model = Model::from_bytes(&text[..len])?;
        assert!(!model.is_complete());
        assert_eq!(model.len(), text[..len].matches(",$,$);").count());
    }
    let model = Model::from_bytes(format!("{PLANT}{body}"))?;
    assert_eq!((model.is_complete(), records(&model)), (false, records(&plant())));
    Ok(())
}
