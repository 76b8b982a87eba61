//! `regen` and `diff` on the templates of property sets, in a small checkout.

use std::fs;
use std::process::Command;

use ifc_codegen::output::checksum;

const SCHEMA: &str = "SCHEMA small; TYPE IfcLabel = STRING(255); END_TYPE; TYPE IfcReal = REAL; END_TYPE;
TYPE Kind = ENUMERATION OF (SPLIT_CASE, OTHER); END_TYPE; ENTITY IfcPump; PredefinedType : Kind; END_ENTITY; END_SCHEMA;";

const TEMPLATES: &str = "#1=IFCPROPERTYSETTEMPLATE('a',$,'Pset_PumpSplitCase','Prose',.PSET_OCCURRENCEDRIVEN.,'PART/IFCPUMP ',(#2,#3));
#2=IFCSIMPLEPROPERTYTEMPLATE('b',$,'FlowRate','Prose',.P_SINGLEVALUE.,' IFCREAL',$,$,$,$,$,$);
#3=IFCSIMPLEPROPERTYTEMPLATE('c',$,'State','Prose',.P_ENUMERATEDVALUE.,$,$,#4,$,$,$,$);
#4=IFCPROPERTYENUMERATION('States',(IFCLABEL('ON'),IFCLABEL('\\X\\0AOFF')),$);";

const GENERATED: &str = "ifc-toolkit/src/psets/generated";

struct Checkout(tempfile::TempDir);

impl Checkout {
    fn generated() -> Self {
        let checkout = Self(tempfile::tempdir().unwrap());
        checkout.write("schemas/small.exp", SCHEMA);
        checkout.pin(TEMPLATES);
        checkout.run(&["regen"], 0);
        checkout
    }

    fn write(&self, path: &str, text: &str) {
        let path = self.0.path().join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(GENERATED).join(name)).unwrap()
    }

    fn pin(&self, records: &str) {
        let file = format!(
            "ISO-10303-21;HEADER;FILE_SCHEMA(('IFC4'));ENDSEC;DATA;\n{records}\nENDSEC;END-ISO-10303-21;"
        );
        self.write("schemas/cache/sets.ifc", &file);
        let psets = format!("psets = {{ file = 'sets.ifc', sha256 = '{}' }}", checksum(file.as_bytes()));
        self.write(
            "schemas/manifest.toml",
            &format!("format = 2\n[[release]]\nname = 'small'\nfile = 'small.exp'\n{psets}"),
        );
    }

    /// All that it printed.
    #[track_caller]
    fn run(&self, arguments: &[&str], code: i32) -> String {
        let mut command = Command::new(env!("CARGO_BIN_EXE_xtask"));
        let output =
            command.args(arguments).current_dir(&self.0).env_remove("IFC_SCHEMA_DIR").output().unwrap();
        let printed = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        assert_eq!(output.status.code(), Some(code), "{printed}");
        printed
    }

    fn commit(&self) {
        let identity =
            ["-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"];
        for arguments in [&["init", "-q"][..], &["add", "."], &["commit", "-qm", "Start"]] {
            assert!(
                Command::new("git")
                    .args(identity)
                    .args(arguments)
                    .current_dir(&self.0)
                    .status()
                    .unwrap()
                    .success()
            );
        }
    }
}

#[test]
fn templates_become_tidy_facts_and_typed_keys_without_prose() {
    let checkout = Checkout::generated();
    let table = checkout.read("small.psets");
    let facts = "Pset_PumpSplitCase\tproperties\toccurrence\tIfcPump/SPLIT_CASE\n\
                 Pset_PumpSplitCase.FlowRate\tsingle\tIfcReal\t-\n\
                 Pset_PumpSplitCase.State\tenumerated\tIfcLabel\t-\tON\tOFF\n";
    assert!(table.ends_with(facts), "{table}");
    let keys = checkout.read("pump_split_case.rs");
    assert!(
        keys.contains("pub const FLOW_RATE: Key<f64>") && keys.contains("pub const STATE: Key<Vec<&str>>"),
        "{keys}"
    );
    assert!(!keys.contains("Prose"));
}

#[test]
fn without_the_templates_the_files_are_verified_and_kept() {
    let checkout = Checkout::generated();
    fs::remove_file(checkout.0.path().join("schemas/cache/sets.ifc")).unwrap();
    assert!(checkout.run(&["regen", "--check"], 0).contains("Not at hand: sets.ifc"));
    checkout.write(&format!("{GENERATED}/small.psets"), "edited");
    assert!(checkout.run(&["regen"], 1).contains("small.psets was edited by hand"));
}

#[test]
fn a_faulty_template_is_named_by_its_line_and_nothing_is_written() {
    let checkout = Checkout::generated();
    let before = checkout.read("small.psets");
    for (old, new, message) in [
        ("(#2,#3)", "(#2,#9)", "line 2: #1: #9"),
        ("P_SINGLEVALUE", "P_ODD", "line 3: #2: \"P_ODD\" is no kind of member"),
        ("'State'", "'St*/ate'", "cannot name a key"),
        ("'State'", "'Flow_Rate'", "would have the same name in Rust"),
        ("IFCPUMP", "IFCFAN", "is no entity"),
    ] {
        checkout.pin(&TEMPLATES.replace(old, new));
        let printed = checkout.run(&["regen"], 1);
        assert!(printed.contains(message), "{printed}");
        assert_eq!(checkout.read("small.psets"), before);
    }
}

#[test]
fn diff_shows_what_changed_and_what_that_breaks() {
    let checkout = Checkout::generated();
    checkout.commit();
    for (old, new, lines) in [
        (
            "IFCLABEL('ON')",
            "IFCLABEL('ON'),IFCLABEL('IDLE')",
            &["- pset-member-changed [small] Pset_PumpSplitCase.State: enumerated"][..],
        ),
        (
            " IFCREAL",
            "IfcLabel",
            &[
                "api,data pset-member-changed [small] Pset_PumpSplitCase.FlowRate: single IfcReal -> single IfcLabel",
            ],
        ),
        ("'State'", "'Mode'", &["api,data pset-member-removed", "- pset-member-added"]),
        ("OCCURRENCEDRIVEN", "TYPEDRIVENONLY", &["data pset-changed"]),
        ("Pset_PumpSplitCase", "Pset_PumpCommon", &["api,data pset-removed", "- pset-added"]),
    ] {
        checkout.pin(&TEMPLATES.replace(old, new));
        checkout.run(&["regen"], 0);
        let printed = checkout.run(&["diff"], 0).split_whitespace().collect::<Vec<_>>().join(" ");
        assert!(lines.iter().all(|line| printed.contains(line)), "{printed}");
    }
}
