//! Merging editions, as it is asked for and refused. What merged modules do is tested in `tests/any`.
#![cfg(feature = "cli")]

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use ifc_codegen::Builder;

const FIRST: &str = "SCHEMA plant_1;
    TYPE size = REAL; END_TYPE;
    ENTITY tap; bore : size; maker : STRING; END_ENTITY;
    ENTITY plug; thread : INTEGER; END_ENTITY;
    END_SCHEMA;";

const SECOND: &str = "SCHEMA plant_2;
    TYPE code = STRING; END_TYPE;
    ENTITY valve; make : code; width : REAL; END_ENTITY;
    END_SCHEMA;";

/// A folder with the two editions.
struct Folder(tempfile::TempDir);

impl Folder {
    fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        folder.write("1.exp", FIRST);
        folder.write("2.exp", SECOND);
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, text: &str) {
        fs::write(self.path(name), text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// The exit code of `generate`, and what it said.
    fn generate(&self, arguments: &str) -> (Option<i32>, String) {
        let mut command = Command::new(env!("CARGO_BIN_EXE_ifc-codegen"));
        command.args(["generate", "--out", "out"]).args(arguments.split(' '));
        let output = command.current_dir(self.0.path()).output().unwrap();
        (output.status.code(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
    }

    /// What `generate` says when it cannot run.
    #[track_caller]
    fn refusal(&self, arguments: &str) -> String {
        let (code, text) = self.generate(arguments);
        assert_eq!(code, Some(2), "{text}");
        assert!(!self.path("out").exists());
        text
    }

    fn merge(&self, builder: &mut Builder) -> Result<(), ifc_codegen::Error> {
        builder.out_dir(self.path("out")).merge(&[self.path("1.exp"), self.path("2.exp")])
    }
}

#[test]
fn the_command_and_the_builder_make_the_same_module() {
    let by_command = Folder::new();
    let (code, text) =
        by_command.generate("--merge 1.exp 2.exp --rename plant_2:tap=valve --rename PLANT_2:Tap.bore=width");
    assert_eq!(code, Some(0), "{text}");
    assert!(by_command.read("out/Cargo.toml").contains("name = \"plant_2\""));
    let root = by_command.read("out/src/lib.rs");
    for module in ["plant_1", "plant_2", "any"] {
        assert!(root.contains(&format!("pub mod {module};")), "{root}");
    }
    let valve = by_command.read("out/src/any/entities/valve.rs");
    assert!(valve.contains("pub fn width(&self) -> Result<f64>"), "{valve}");
    assert!(valve.contains("pub fn maker(&self) -> Result<Option<&'m str>>"), "{valve}");

    let by_builder = Folder::new();
    let mut builder = Builder::new();
    builder.rename("plant_2", "tap", "valve").rename("plant_2", "tap.bore", "width");
    by_builder.merge(&mut builder).unwrap();
    assert_eq!(by_builder.read("out/any/entities/valve.rs"), valve);
    assert!(by_builder.read("out/any.rs").contains("pub mod plant_1"));
}

#[test]
fn a_bad_rename_is_named_with_its_reason() {
    let folder = Folder::new();
    for (renames, reason) in [
        ("plant_2:tapp=valve", "plant_1 has no entity or type `tapp`; did you mean `tap`?"),
        ("plant_2:tap=vlave", "plant_2 has no entity or type `vlave`; did you mean `valve`?"),
        ("plant_2:=valve", "plant_1 has no entity or type ``"),
        ("plant_2:tap=code", "different kinds of declaration"),
        ("plant_2:size=code", "different kinds of value"),
        ("plant_2:tap=valve plant_2:plug=valve", "another rename has one of these names"),
        ("plant_2:tapp.bore=width", "plant_1 has no entity `tapp`; did you mean `tap`?"),
        ("plant_2:tap.bore=width", "plant_2 has no entity `tap`"),
        ("plant_2:tap=valve plant_2:tap.bor=width", "`tap` of plant_1 has no attribute `bor`; did you mean"),
        ("plant_2:tap=valve plant_2:tap.bore=valve.width", "`valve` of plant_2 has no attribute"),
        ("plant_2:tap=valve plant_2:tap.bore=make plant_2:tap.maker=make", "another rename"),
        ("plant_1:tap=valve", "it is the oldest schema"),
        ("plant_3:tap=valve", "none of the schemas to merge, which are plant_1, plant_2"),
    ] {
        let text =
            folder.refusal(&format!("--merge 1.exp 2.exp --rename {}", renames.replace(' ', " --rename ")));
        let last = renames.rsplit(' ').next().unwrap();
        let rename = format!("error: {}`: ", last.replace(':', " cannot rename `").replace('=', "` to `"));
        assert!(text.starts_with(&rename) && text.contains(reason), "{renames}: {text}");
    }
    assert!(folder.refusal("--merge 1.exp 2.exp --rename tap=valve").contains("expected SCHEMA:OLD=NEW"));
    assert!(folder.refusal("1.exp --rename plant_1:tap=valve").contains("--merge"));
}

#[test]
fn a_rename_by_place_is_told_and_yields_to_an_attribute_that_moved_up() {
    let folder = Folder::new();
    let editions = |first: &str, second: &str| {
        folder.write("1.exp", &format!("SCHEMA e1; {first} END_SCHEMA;"));
        folder.write("2.exp", &format!("SCHEMA e2; {second} END_SCHEMA;"));
    };
    editions("ENTITY p; x : REAL; END_ENTITY;", "ENTITY p; y : REAL; END_ENTITY;");
    let (_, text) = folder.generate("--merge 1.exp 2.exp");
    assert!(text.contains("note: `p.x` is taken to be `y` in e2") && text.contains("e2:p.x=x"), "{text}");
    assert!(!folder.generate("--merge 1.exp 2.exp --rename e2:p.x=x").1.contains("is taken"));
    assert!(!folder.generate("--merge 1.exp 2.exp --rename e2:p.x=y").1.contains("is taken"));

    editions(
        "ENTITY p; x : REAL; END_ENTITY; ENTITY q SUBTYPE OF (p); y : REAL; END_ENTITY;",
        "ENTITY p; y : REAL; END_ENTITY;",
    );
    assert!(!folder.generate("--merge 1.exp 2.exp").1.contains("is taken"));
    assert!(folder.read("out/src/any/entities/p.rs").contains("pub fn x(&self) -> Result<Option<f64>>"));

    // `q` is gone, so its attribute may take any name.
    assert_eq!(folder.generate("--merge 1.exp 2.exp --rename e2:q.y=z").0, Some(0));
    assert!(folder.read("out/src/any/entities/q.rs").contains("pub fn z(&self)"));
    assert!(folder.generate("--merge 1.exp 2.exp --rename e2:q.y=z*/").1.contains("no identifier"));
}

#[test]
fn several_bad_renames_get_a_line_each() {
    let mut builder = Builder::new();
    builder.rename("plant_2", "a\n\u{1b}", "valve").rename("plant_2", "plug", "nothing");
    let text = Folder::new().merge(&mut builder).unwrap_err().to_string();
    let starts: Vec<_> = text.lines().map(|line| line.split_once(": ").unwrap().0).collect();
    assert_eq!(
        starts,
        [r"plant_2 cannot rename `a\n\u{1b}` to `valve`", "plant_2 cannot rename `plug` to `nothing`"]
    );
}

#[test]
fn editions_must_be_several_valid_and_distinct() {
    let folder = Folder::new();
    assert!(folder.refusal("--merge 1.exp").contains("at least 2 schemas"));
    assert!(folder.refusal("--merge 1.exp 1.exp").contains("both answer to the name plant_1"));
    assert!(folder.refusal("--merge 1.exp 2.exp --only tap").contains("--only"));

    folder.write("2.exp", &SECOND.replace("REAL", "nothing"));
    let (code, text) = folder.generate("--merge 1.exp 2.exp");
    assert!(code == Some(1) && text.contains("2.exp:3"), "{text}");
    assert!(matches!(folder.merge(&mut Builder::new()), Err(ifc_codegen::Error::Schema { .. })));
    assert!(!folder.path("out").exists());
}

#[test]
fn options_that_would_have_no_effect_are_refused() {
    let folder = Folder::new();
    assert!(folder.merge(Builder::new().only(["tap"])).unwrap_err().to_string().contains("`only`"));
    let mut builder = Builder::new();
    builder.out_dir(folder.path("out")).rename("plant_2", "tap", "valve");
    let error = builder.compile(&[folder.path("2.exp")]).unwrap_err();
    assert!(error.to_string().contains("`rename` goes with `merge`"));
}

#[test]
fn a_schema_may_be_named_any() {
    let folder = Folder::new();
    folder.write("2.exp", &SECOND.replace("plant_2", "any"));
    assert!(folder.refusal("--merge 1.exp 2.exp").contains("would both be the module `any`"));

    assert_eq!(folder.generate("2.exp").0, Some(0));
    assert!(folder.read("out/src/any/entities/valve.rs").contains("ValveBuilder"));
    fs::remove_dir_all(folder.path("out")).unwrap();

    folder.merge(Builder::new().module_name("both")).unwrap();
    assert!(folder.read("out/any/entities/valve.rs").contains("ValveBuilder"));
    assert!(folder.read("out/both/entities/valve.rs").contains("super::any::VALVE"));
}
