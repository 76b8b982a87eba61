//! Validates a file for a page. The module imports nothing, so it needs no tool but cargo.
//!
//! The page and the module share one buffer: the page writes the file there, and reads the answer from there.

#![expect(unsafe_code, reason = "exports need fixed names; nothing else in the module starts with `ifc_`")]

use std::cell::RefCell;

use ifc_schema_generated::{AnyModel, FindingKind, Result};
use serde_json::{Value as Json, json};

thread_local! {
    static BUFFER: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
}

/// Gives the buffer this length, and returns its address.
#[unsafe(no_mangle)]
pub extern "C" fn ifc_buffer(len: usize) -> *mut u8 {
    BUFFER.with_borrow_mut(|buffer| {
        buffer.resize(len, 0);
        buffer.as_mut_ptr()
    })
}

/// Validates the file in the buffer, leaves the answer there as JSON, and returns its length.
#[unsafe(no_mangle)]
pub extern "C" fn ifc_validate() -> usize {
    let answer = judge(BUFFER.take()).unwrap_or_else(|error| json!({"error": error.to_string()}));
    let text = answer.to_string();
    let len = text.len();
    BUFFER.set(text.into_bytes());
    len
}

fn judge(file: Vec<u8>) -> Result<Json> {
    let model = AnyModel::from_bytes(file)?;
    let report = model.validate();
    // `validate` judges the model. What was wrong with the file's text is in the diagnostics.
    let is_of_text = |kind| matches!(kind, FindingKind::Syntax | FindingKind::Header);
    let mut findings: Vec<_> = model.diagnostics().iter().filter(|it| is_of_text(it.kind)).collect();
    findings.extend(report.findings.iter().filter(|it| !is_of_text(it.kind)));
    findings.sort_by_key(|finding| finding.line.unwrap_or(u32::MAX));
    Ok(json!({
        "schema": model.schema().name(),
        "instances": model.len(),
        "findings": findings,
        "warnings": report.warnings,
    }))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn answer_to(file: &[u8]) -> Json {
        BUFFER.set(file.to_vec());
        let len = ifc_validate();
        ifc_buffer(len);
        serde_json::from_slice(&BUFFER.take()).unwrap()
    }

    #[test]
    fn the_answer_has_the_findings_or_the_reason_why_there_are_none() {
        let faulty = answer_to(include_bytes!("../../../tests/fixtures/faulty.ifc"));
        assert!(faulty["findings"].as_array().unwrap().iter().any(|it| it["subject"] == "IfcRoot.GlobalId"));
        assert_eq!(answer_to(include_bytes!("../../../tests/fixtures/plant.ifc"))["findings"], json!([]));
        assert!(answer_to(b"a letter")["error"].is_string());
    }
}
