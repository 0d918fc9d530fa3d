//! Scratch folders.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use crate::needs::has_clippy;
use crate::process::{Output, run};
use crate::programs::programs;
use crate::repository::{entries, repository};

/// A scratch folder, in which commands find `gen` and `gex` on the path.
pub struct Folder(tempfile::TempDir);

impl Default for Folder {
    fn default() -> Self {
        Self(tempfile::tempdir().unwrap())
    }
}

impl Folder {
    pub fn with_grammar(text: impl AsRef<[u8]>) -> Self {
        let folder = Self::default();
        folder.write("grammar.cfg5", text);
        folder
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: impl AsRef<Path>, bytes: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub fn read_text(&self, name: &str) -> String {
        String::from_utf8(self.read(name)).unwrap()
    }

    /// Copies a folder of the repository to `name`.
    pub fn copy(&self, from: impl AsRef<Path>, name: impl AsRef<Path>) {
        for path in entries(from) {
            let to = name.as_ref().join(path.file_name().unwrap());
            if path.is_dir() { self.copy(&path, to) } else { self.write(to, fs::read(path).unwrap()) }
        }
    }

    pub fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let mut folders = vec![programs().to_owned()];
        if !has_clippy() {
            folders.push(repository().join("tests/src/without-clippy"));
        }
        folders.extend(env::split_paths(&env::var_os("PATH").unwrap_or_default()));
        let path = env::join_paths(folders).unwrap();
        let mut command = Command::new(program);
        command.current_dir(self.0.path()).env("PATH", path);
        command
    }

    /// Runs a command whose words are separated by spaces.
    pub fn run(&self, line: &str, input: impl AsRef<[u8]>) -> Output {
        let mut words = line.split_whitespace();
        run(self.command(words.next().unwrap()).args(words), input.as_ref())
    }

    /// `command` must refuse each source, saved as `file`, at that line and column and with that message.
    #[track_caller]
    pub fn expect_mistakes(&self, command: &str, file: &str, mistakes: &[(&str, &str, &str)]) {
        for (source, place, message) in mistakes {
            self.write(file, source);
            let output = self.run(&format!("{command} {file}"), "");
            output.expect_exit(1).expect_message(&format!("{file}:{place}")).expect_message(message);
        }
    }

    pub fn shell(&self, script: &str) -> Output {
        run(self.command("sh").args(["-c", script]), b"")
    }
}
