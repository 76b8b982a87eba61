//! A rule of mvdXML. What is understood must read the same once it is printed, as reports print it.
#![no_main]

// The parser is private to `ifc-toolkit`, and needs nothing else of it.
#[allow(dead_code)]
#[path = "../../ifc-toolkit/src/concepts/grammar/mod.rs"]
mod grammar;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let printed = match grammar::parse(text) {
        Ok(parsed) => parsed.expression.to_string(),
        Err(message) => return assert!(message.contains("at character"), "a refusal gives a place"),
    };
    match grammar::parse(&printed) {
        Ok(again) => assert_eq!(again.expression.to_string(), printed),
        // Printing adds the parentheses that the ranks implied.
        Err(message) => assert!(message.contains("levels of nesting"), "{printed:?}: {message}"),
    }
});
