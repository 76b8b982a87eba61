//! Each stated limit, from both sides.

use std::io::Read;

use ifc_schema_generated::ifc4x3::*;

use crate::support::*;

/// Runs on the 2 MiB that Rust gives a spawned thread, whatever `RUST_MIN_STACK` says.
fn on_a_small_stack(work: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(work).unwrap().join().unwrap();
}

fn nested(opening: &str, depth: usize) -> String {
    format!("#2=IFCVERTEXPOINT({}#1{});", opening.repeat(depth), ")".repeat(depth))
}

#[test]
fn values_nest_64_deep_and_no_deeper() {
    on_a_small_stack(|| {
        let point = "#1=IFCCARTESIANPOINT((0.));";
        for opening in ["(", "IFCLABEL(", "UNKNOWN("] {
            let text = file(&format!("{point}\n{}", nested(opening, 64)));
            let mut model = Model::from_bytes(&text).unwrap();
            assert!(model.is_complete() && !model.validate().is_valid());
            assert_eq!(written(&model), text);
            assert_indexes_match_a_scan(&model);
            let target = id(&model, 1);
            model.remove(target, Removal::Cascade).unwrap();
            assert_indexes_match_a_scan(&model);

            for depth in [65, 200_000] {
                let model = load(&format!("{}\n{point}", nested(opening, depth)));
                assert_eq!(records(&model), [point]);
                assert_says(&model.diagnostics()[0], "nested no more than 64 deep");
            }
        }
    });
}

#[test]
fn an_edit_that_nests_too_deep_is_refused() {
    let mut model = plant();
    let point = id(&model, 32);
    let nested = |depth| (0..depth).fold(Value::Real(0.0), |it, _| vec![it].into());
    assert_refused!(model.set(point, "Coordinates", nested(64)), Error::WrongType { .. });
    assert_refused!(model.set(point, "Coordinates", nested(65)), Error::TooLarge { .. });
}

#[test]
fn a_complex_instance_has_1000_entities_and_no_more() {
    let complex =
        |count| load(&format!("#1=({});", (0..count).map(|it| format!("E{it}()")).collect::<String>()));
    assert_eq!(complex(1000).len(), 1);
    assert_says(&complex(1001).diagnostics()[0], "no more than 1000 entities");
}

#[test]
fn a_long_chain_of_references_needs_no_deep_stack() {
    on_a_small_stack(|| {
        const LINKS: usize = 20_000;
        let link = |number| format!("#{number}=IFCCSGSOLID(#{});\n", number - 1);
        let mut model = load(&format!("#1=IFCCSGSOLID($);\n{}", (2..=LINKS).map(link).collect::<String>()));
        let first = id(&model, 1);
        assert_eq!(model.remove(first, Removal::Cascade).unwrap().len(), LINKS);
    });
}

#[test]
fn the_size_limit_holds_for_files_bytes_and_readers() {
    let ways = |limit: usize| {
        let options = ReadOptions::new().size_limit(limit as u64);
        [
            options.open::<Model>(fixture("plant.ifc")),
            options.from_bytes(PLANT),
            options.from_reader(PLANT.as_bytes()),
        ]
    };
    for result in ways(PLANT.len()) {
        assert_eq!(written(&result.unwrap()), PLANT);
    }
    for result in ways(PLANT.len() - 1) {
        assert_refused!(result, Error::TooLarge { .. });
    }
}

#[test]
fn an_endless_reader_is_refused() {
    let endless = PLANT.as_bytes().chain(std::io::repeat(b' '));
    assert_refused!(
        ReadOptions::new().size_limit(1 << 20).from_reader::<Model>(endless),
        Error::TooLarge { .. }
    );
    assert_refused!(Model::from_reader(std::io::repeat(0)), Error::Format { .. });
}

/// Other systems may fill the file's hole with 4 GiB of real zeros.
#[cfg(target_os = "linux")]
#[test]
fn a_file_of_4_gib_is_refused_unread() -> Result<()> {
    let file = tempfile::NamedTempFile::new()?;
    file.as_file().set_len(1 << 32)?;
    assert_refused!(Model::open(file.path()), Error::TooLarge { .. });
    Ok(())
}
