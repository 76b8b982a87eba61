//! `regen` as it is run, on a small checkout in a temporary folder and a loopback server.

use std::collections::BTreeMap;
use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpListener;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use ifc_codegen::output::checksum;

const OFFICIAL: &str = "SCHEMA official;\nENTITY pump; name : STRING; END_ENTITY;\nEND_SCHEMA;\n";
const LOCAL: &str = "SCHEMA own;\nENTITY valve; size : REAL; END_ENTITY;\nEND_SCHEMA;\n";
const OFFICIAL_SOURCE: &str = "../shared/schemas/official.exp";
const OFFICIAL_MODULE: &str = "ifc-schema-generated/src/official/mod.rs";

struct Checkout(tempfile::TempDir);

impl Checkout {
    fn new(urls: &[String]) -> Self {
        let checkout = Self(tempfile::tempdir().unwrap());
        let pin = checksum(OFFICIAL.as_bytes());
        let manifest = format!(
            "format = 1\n[[release]]\nname = 'own'\nfile = 'own.exp'\n\
             [[release]]\nname = 'official'\nfile = 'official.exp'\nsha256 = '{pin}'\nurls = {urls:?}\n"
        );
        checkout.write("schemas/manifest.toml", &manifest);
        checkout.write("schemas/own.exp", LOCAL);
        checkout
    }

    fn generated() -> Self {
        let checkout = Self::new(&[]);
        checkout.write(OFFICIAL_SOURCE, OFFICIAL);
        checkout.expect(&["regen"], 0, &["official: 1 entities"]);
        checkout
    }

    /// The two schemas as releases of one module, `both`. The rename is on the manifest's line 13.
    fn merging(rename: &str) -> Self {
        let checkout = Self::new(&[]);
        let releases = fs::read_to_string(checkout.path("schemas/manifest.toml")).unwrap();
        let merge = "format = 2\n[merge]\nname = 'both'\nreleases = ['own', 'official']";
        let manifest = format!("{}renames = {{ {rename} }}\n", releases.replace("format = 1", merge));
        checkout.write("schemas/manifest.toml", &manifest);
        checkout.write(OFFICIAL_SOURCE, OFFICIAL);
        checkout
    }

    fn path(&self, path: &str) -> PathBuf {
        self.0.path().join("checkout").join(path)
    }

    fn write(&self, path: &str, text: &str) {
        fs::create_dir_all(self.path(path).parent().unwrap()).unwrap();
        fs::write(self.path(path), text).unwrap();
    }

    fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_xtask"));
        command.args(arguments).current_dir(self.path("schemas")).env_remove("IFC_SCHEMA_DIR");
        for proxy in ["ALL_PROXY", "HTTP_PROXY", "HTTPS_PROXY"] {
            command.env_remove(proxy).env_remove(proxy.to_lowercase());
        }
        command
    }

    #[track_caller]
    fn expect(&self, arguments: &[&str], code: i32, phrases: &[&str]) {
        let output = self.command(arguments).output().unwrap();
        let text = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).replace('\\', "/");
        assert_eq!(output.status.code(), Some(code), "{text}");
        for phrase in phrases {
            assert!(text.contains(phrase), "no {phrase:?} in:\n{text}");
        }
    }

    fn files(&self) -> BTreeMap<PathBuf, String> {
        fn walk(path: &Path) -> BTreeMap<PathBuf, String> {
            match path.read_dir() {
                Ok(entries) => entries.flat_map(|entry| walk(&entry.unwrap().path())).collect(),
                Err(_) => [(path.to_owned(), fs::read_to_string(path).unwrap())].into(),
            }
        }
        walk(&self.path(""))
    }
}

/// Serves each answer once, in turn, and returns an address for each.
fn serve(answers: &'static [(&str, &str)]) -> Vec<String> {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap();
    std::thread::spawn(move || {
        for (status, body) in answers {
            let (mut stream, _) = listener.accept().unwrap();
            BufReader::new(&stream).lines().find(|line| line.as_ref().unwrap().is_empty());
            write!(
                stream,
                "HTTP/1.1 {status}\r\nContent-Length: {}\r\nConnection: close\r\n\r\n{body}",
                body.len()
            )
            .unwrap();
        }
    });
    (0..answers.len()).map(|number| format!("http://{address}/{number}.exp")).collect()
}

#[test]
fn a_second_run_changes_nothing_even_in_a_crlf_checkout() {
    let checkout = Checkout::generated();
    for (path, text) in checkout.files() {
        fs::write(path, text.replace('\n', "\r\n")).unwrap();
    }
    checkout.write(OFFICIAL_SOURCE, &OFFICIAL.replace('\n', "\r\n"));
    let before = checkout.files();
    checkout.expect(&["regen", "--check"], 0, &["up to date"]);
    checkout.expect(&["regen"], 0, &["0 files written"]);
    fs::remove_file(checkout.path(OFFICIAL_SOURCE)).unwrap();
    checkout.expect(&["regen"], 0, &["official: kept"]);
    assert_eq!(checkout.files(), before);
}

#[test]
fn without_a_source_the_module_is_verified_and_kept() {
    let checkout = Checkout::generated();
    fs::remove_file(checkout.path(OFFICIAL_SOURCE)).unwrap();
    let before = checkout.files();
    checkout.expect(&["regen"], 0, &["official: kept", "own: 1 entities", "--fetch"]);
    checkout.expect(&["regen", "--check"], 2, &["official.exp"]);
    assert_eq!(checkout.files(), before);

    checkout.write("schemas/own.exp", &LOCAL.replace("size", "bore"));
    checkout.expect(&["regen"], 0, &["official: kept"]);
    assert!(checkout.files()[&checkout.path("schemas/own.snapshot")].contains("bore"));

    checkout.write(OFFICIAL_MODULE, "// mine");
    checkout.expect(&["regen"], 1, &["official/mod.rs was edited by hand"]);
}

#[test]
fn a_merged_module_is_kept_only_while_its_releases_stay_the_same() {
    let checkout = Checkout::merging("valve = 'pump'");
    checkout.expect(&["regen"], 0, &["both: 1 declaration merged"]);
    checkout.expect(&["regen", "--check"], 0, &[]);
    let before = checkout.files();
    assert!(before[&checkout.path("ifc-schema-generated/src/both/entities/pump.rs")].contains("own::VALVE"));

    fs::remove_file(checkout.path(OFFICIAL_SOURCE)).unwrap();
    checkout.expect(&["regen"], 0, &["both: kept"]);
    assert_eq!(checkout.files(), before);
    checkout.write("schemas/own.exp", &LOCAL.replace("size", "bore"));
    checkout.expect(
        &["regen"],
        1,
        &["own has changed, so `both` must be generated again", "nothing was written"],
    );
}

#[test]
fn a_bad_rename_is_reported_with_its_line() {
    let checkout = Checkout::merging("valve = 'pupm'");
    let before = checkout.files();
    let fault = "schemas/manifest.toml:13: official cannot rename `valve` to `pupm`";
    checkout.expect(&["regen"], 1, &[fault, "did you mean `pump`?"]);
    assert_eq!(checkout.files(), before);
}

#[test]
fn a_release_may_be_named_any() {
    let checkout = Checkout::new(&[]);
    checkout.write("schemas/manifest.toml", "format = 1\n[[release]]\nname = 'any'\nfile = 'own.exp'");
    checkout.expect(&["regen"], 0, &["any: 1 entities"]);
}

#[test]
fn check_names_each_kind_of_difference_and_writes_nothing() {
    let checkout = Checkout::generated();
    checkout.write("schemas/own.exp", &LOCAL.replace("size", "bore"));
    checkout.write(OFFICIAL_MODULE, "// mine");
    checkout.write("ifc-schema-generated/src/own/extra.rs", "");
    fs::remove_file(checkout.path("schemas/official.snapshot")).unwrap();
    let before = checkout.files();
    let findings = [
        "stale:    schemas/own.snapshot",
        "edited:   ifc-schema-generated/src/official/mod.rs",
        "orphaned: ifc-schema-generated/src/own/extra.rs",
        "missing:  schemas/official.snapshot",
    ];
    checkout.expect(&["regen", "--check"], 1, &findings);
    assert_eq!(checkout.files(), before);

    checkout.expect(&["regen"], 0, &["extra.rs is not the generator's"]);
    fs::remove_file(checkout.path("ifc-schema-generated/src/own/extra.rs")).unwrap();
    checkout.expect(&["regen", "--check"], 0, &[]);
}

#[test]
fn a_release_that_leaves_the_manifest_takes_its_files_along() {
    let checkout = Checkout::generated();
    checkout.write("schemas/manifest.toml", "format = 1\n[[release]]\nname = 'own'\nfile = 'own.exp'");
    checkout.expect(&["regen", "--check"], 1, &["orphaned: schemas/official.snapshot"]);
    checkout.expect(&["regen"], 0, &[]);
    assert!(checkout.files().keys().all(|path| !path.to_string_lossy().contains("official")));
}

#[test]
fn an_invalid_or_unpinned_schema_leaves_the_output_whole() {
    let checkout = Checkout::generated();
    checkout.write("schemas/own.exp", &LOCAL.replace("REAL", "nothing"));
    let before = checkout.files();
    checkout.expect(&["regen"], 1, &["own.exp:2", "nothing was written"]);
    checkout.write(OFFICIAL_SOURCE, LOCAL);
    checkout.expect(&["regen"], 2, &["not the file that the manifest pins"]);
    assert_eq!(checkout.files(), before);
}

#[test]
fn the_variable_comes_before_the_other_folders() {
    let checkout = Checkout::new(&[]);
    checkout.write(OFFICIAL_SOURCE, LOCAL);
    checkout.write("../mine/official.exp", OFFICIAL);
    let output =
        checkout.command(&["regen"]).env("IFC_SCHEMA_DIR", checkout.path("../mine")).output().unwrap();
    assert!(output.status.success() && checkout.path(OFFICIAL_MODULE).exists());
}

#[test]
fn fetch_tries_each_address_and_only_when_asked() {
    let checkout =
        Checkout::new(&serve(&[("403 Forbidden", ""), ("200 OK", "<html>"), ("200 OK", OFFICIAL)]));
    checkout.expect(&["regen"], 1, &["has never been generated", "/0.exp"]);
    checkout.write("schemas/cache/official.exp", "cut sho");
    checkout.expect(&["regen", "--fetch"], 0, &["official: 1 entities"]);
    checkout.expect(&["regen", "--check"], 0, &[]);
}

#[test]
fn a_refusal_says_where_to_save_the_file() {
    let checkout = Checkout::new(&serve(&[("403 Forbidden", ""), ("200 OK", "<html>")]));
    let before = checkout.files();
    checkout.expect(&["regen", "--fetch"], 2, &["403", "not the pinned", "schemas/cache/official.exp"]);
    assert_eq!(checkout.files(), before);
}

#[test]
fn an_https_address_is_spoken_to_in_tls() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let checkout = Checkout::new(&[format!("https://{}/official.exp", listener.local_addr().unwrap())]);
    let server = std::thread::spawn(move || BufReader::new(listener.accept().unwrap().0).bytes().next());
    checkout.expect(&["regen", "--fetch"], 2, &["cannot fetch official.exp"]);
    const HANDSHAKE: u8 = 22;
    assert_eq!(server.join().unwrap().unwrap().unwrap(), HANDSHAKE);
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let checkout = Checkout::generated();
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output = checkout.command(&["regen"]).stdout(writer).stderr(Stdio::piped()).output().unwrap();
    assert_eq!((output.status.code(), output.stderr.as_slice()), (Some(0), &b""[..]));
}

#[test]
fn conformance_fails_on_missing_data() {
    let checkout = Checkout::new(&[]);
    checkout.write("Cargo.lock", "");
    checkout.expect(&["conformance"], 2, &["there is no folder"]);
    checkout.write("../shared/empty", "");
    checkout.expect(&["conformance"], 1, &["IFC2X3_TC1.exp is missing", "0 checks passed"]);
}

#[test]
fn a_released_manifest_opens_with_all_its_keys() {
    let checkout = Checkout::new(&[]);
    checkout
        .write("schemas/manifest.toml", include_str!("../../tests/released/027ba76/stored/manifest.toml"));
    let schema = include_str!("../../tests/released/027ba76/programs/build-script/depot.exp");
    checkout.write("schemas/cache/depot.exp", schema);
    checkout.expect(&["regen"], 0, &["depot: 5 entities", "`keywords_ignore_case` has no effect"]);
    let module = fs::read_to_string(checkout.path("ifc-schema-generated/src/depot/mod.rs")).unwrap();
    for value in ["DEPOT_DRAFT", "https://example.org/pages/{name}.htm", "The schema of a depot."] {
        assert!(module.contains(value), "{value}");
    }
}

const CONFIGURATION: &str = "<configuration id='c'><entity select='pump'><attribute select='name' keep='false'/></entity></configuration>";
const CONFIGURATION_SOURCE: &str = "../shared/xsd/config.xml";
const LAYOUT: &str = "schemas/official.layout.xml";

/// The official release has a pinned configuration, which is at hand.
fn configured() -> Checkout {
    let checkout = Checkout::new(&[]);
    let releases = fs::read_to_string(checkout.path("schemas/manifest.toml")).unwrap();
    let pin = checksum(CONFIGURATION.as_bytes());
    let xml = format!("xml = {{ file = 'config.xml', sha256 = '{pin}', namespace = 'urn:official' }}\n");
    checkout.write("schemas/manifest.toml", &(releases.replace("format = 1", "format = 2") + &xml));
    checkout.write(OFFICIAL_SOURCE, OFFICIAL);
    checkout.write(CONFIGURATION_SOURCE, CONFIGURATION);
    checkout.expect(&["regen"], 0, &["official: 1 entities"]);
    checkout
}

#[test]
fn the_recorded_layout_stands_in_for_a_configuration_that_is_not_at_hand() {
    let checkout = configured();
    let before = checkout.files();
    let module = &before[&checkout.path(OFFICIAL_MODULE)];
    assert!(module.contains(r#""urn:official""#) && module.contains(r#"(PUMP, "name")"#), "{module}");

    fs::remove_file(checkout.path(CONFIGURATION_SOURCE)).unwrap();
    checkout.expect(&["regen", "--check"], 0, &["its XML layout is kept", "up to date"]);
    fs::remove_dir_all(checkout.path("ifc-schema-generated")).unwrap();
    checkout.expect(&["regen"], 0, &["config.xml is not at hand"]);
    checkout.expect(&["regen", "--fetch"], 0, &["cannot fetch config.xml", "0 files written"]);
    fs::remove_file(checkout.path(OFFICIAL_SOURCE)).unwrap();
    checkout.expect(&["regen"], 0, &["official: kept"]);
    assert_eq!(checkout.files(), before);
}

#[test]
fn an_edited_configuration_or_layout_is_not_used() {
    let checkout = configured();
    checkout.write(CONFIGURATION_SOURCE, "<configuration/>");
    checkout.expect(&["regen"], 2, &["config.xml is not the file that the manifest pins"]);
    checkout.expect(&["regen", "--fetch"], 2, &["config.xml is not the file that the manifest pins"]);

    fs::remove_file(checkout.path(CONFIGURATION_SOURCE)).unwrap();
    checkout.write(LAYOUT, "<configuration/>");
    checkout.expect(&["regen"], 1, &["official.layout.xml was edited by hand", "nothing was written"]);
    checkout.write(CONFIGURATION_SOURCE, CONFIGURATION);
    checkout.expect(&["regen", "--check"], 1, &["edited:   schemas/official.layout.xml"]);
    checkout.expect(&["regen"], 0, &["1 file written"]);
}

#[test]
fn without_a_record_the_layout_is_used_with_a_warning() {
    let checkout = configured();
    let before = checkout.files();
    fs::remove_file(checkout.path(CONFIGURATION_SOURCE)).unwrap();
    fs::remove_file(checkout.path("schemas/.ifc-codegen")).unwrap();
    checkout.expect(&["regen"], 0, &["official.layout.xml is in no record"]);
    assert_eq!(checkout.files(), before);

    fs::remove_file(checkout.path(LAYOUT)).unwrap();
    checkout.expect(&["regen"], 1, &["official.layout.xml cannot be read", "--fetch"]);
}
