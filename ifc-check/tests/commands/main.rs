//! The commands, as a user runs them.

mod basics;
mod findings;
mod released;
mod rewrite;
mod toolkit;
mod warnings;

use std::fs;
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

const LOOP: &str = r"#1=IFCVALVE('0Check0000000000000001',$,'V-\X2\00F8\X0\',$,$,$,$,$,.REGULATING.);
#2=IFCSENSOR('0Check0000000000000002',$,$,$,$,$,$,$,$);
#3=IFCRELFLOWCONTROLELEMENTS('0Check0000000000000003',$,$,$,(#2),#1);
#4=IFCSIUNIT(*,.AREAUNIT.,$,.SQUARE_METRE.);
#5=IFCPROPERTYSINGLEVALUE('Open',$,IFCLOGICAL(.U.),$);
";

/// A file whose records start on line 8.
fn file(schema: &str, records: &str) -> String {
    format!(
        "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\nFILE_NAME('','',(''),(''),'','','');\n\
         FILE_SCHEMA(('{schema}'));\nENDSEC;\nDATA;\n{records}ENDSEC;\nEND-ISO-10303-21;\n"
    )
}

struct Folder(TempDir);

struct Run {
    code: i32,
    out: String,
    errors: String,
}

impl Run {
    fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|_| panic!("not JSON: {}{}", self.out, self.errors))
    }
}

impl Folder {
    fn with(files: &[(&str, &str)]) -> Self {
        let folder = tempfile::tempdir().unwrap();
        files.iter().for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
        Self(folder)
    }

    fn of_model(records: &str) -> Self {
        Self::with(&[("a.ifc", &file("IFC4X3_ADD2", records))])
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_ifc-check"));
        command.args(arguments.split(' ')).current_dir(self.0.path());
        command
    }

    fn run(&self, arguments: &str) -> Run {
        let output = self.command(arguments).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Run { code: output.status.code().unwrap(), out: text(output.stdout), errors: text(output.stderr) }
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::write(self.0.path().join(name), bytes).unwrap();
    }

    fn bytes(&self, name: &str) -> Vec<u8> {
        fs::read(self.0.path().join(name)).unwrap()
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }
}

#[track_caller]
fn assert_says(text: &str, part: &str) {
    assert!(text.contains(part), "{part:?} is not in:\n{text}");
}
