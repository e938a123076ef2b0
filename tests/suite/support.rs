//! Running the real program in a folder of its own.

use serde_json::Value;
use std::path::{Path, PathBuf};
use std::process::Command;

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// The files of the project that match a pattern.
pub fn files(pattern: &str) -> Vec<PathBuf> {
    let found = glob::glob(&format!("{}/{pattern}", glob::Pattern::escape(&root().to_string_lossy()))).unwrap();
    found.map(Result::unwrap).filter(|path| path.is_file()).collect()
}

pub fn text_of(page: &Path) -> String {
    std::fs::read_to_string(page).unwrap().replace("\r\n", "\n")
}

/// Every `.fat` file below a folder of the project, in order.
pub fn scripts_in(folder: &str) -> Vec<PathBuf> {
    let found = files(&format!("{folder}/**/*.fat"));
    assert!(!found.is_empty(), "no scripts in {folder}");
    found
}

pub struct Ran {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Ran {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self { status: output.status.code().unwrap_or_else(|| panic!("killed by a signal: {stderr}")), stdout, stderr }
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error}:\n{}{}", self.stdout, self.stderr))
    }

    /// All that a user would see.
    pub fn transcript(&self) -> String {
        format!("{}{}exit status {}\n", self.stdout, self.stderr, self.status)
    }
}

/// A temporary folder that the program runs in.
pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn with(self, name: &str, contents: impl AsRef<[u8]>) -> Self {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), contents).unwrap();
        self
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn command(&self) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_wohler"));
        command.current_dir(self.0.path());
        command
    }

    pub fn wohler(&self, arguments: &[&str]) -> Ran {
        Ran::of(self.command().args(arguments))
    }
}

/// Runs a script of the project, with its output going to a folder that is thrown away.
pub fn run_script(path: &Path, flags: &[&str]) -> Ran {
    Ran::of(Folder::new().command().arg("run").arg(path).args(flags))
}
