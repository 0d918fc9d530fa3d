//! Runs the programs and emitted parsers in scratch folders.

mod batch;
pub mod cases;
mod javac;
pub mod manual;
mod targets;

use std::ffi::OsStr;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::OnceLock;
use std::{env, fs};

pub use targets::{Parser, Target};

#[cfg(doctest)]
#[doc = include_str!("../../docs/library.md")]
struct LibraryPage;

pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// `target/debug`, or wherever cargo put this program.
pub fn profile_folder() -> PathBuf {
    let this = env::current_exe().unwrap();
    this.ancestors().skip(1).find(|folder| !folder.ends_with("deps")).unwrap().to_owned()
}

/// The folder that has `gen` and `gex`. Cargo builds another package's programs only when asked.
pub fn programs() -> &'static Path {
    static FOLDER: OnceLock<PathBuf> = OnceLock::new();
    FOLDER.get_or_init(|| {
        let folder = profile_folder();
        let mut cargo = Command::new(env!("CARGO"));
        cargo.current_dir(repository()).args(["build", "--quiet", "--workspace", "--bins"]);
        cargo.args(folder.ends_with("release").then_some("--release"));
        run(&mut cargo, b"").expect_exit(0);
        folder
    })
}

/// The entries of a folder of the repository, in order.
pub fn entries(folder: impl AsRef<Path>) -> Vec<PathBuf> {
    let mut paths: Vec<_> =
        fs::read_dir(repository().join(folder)).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
}

pub fn grammars_below(folder: impl AsRef<Path>) -> Vec<PathBuf> {
    let grammars = |path: PathBuf| match path.is_dir() {
        true if path.ends_with("target") => Vec::new(),
        true => grammars_below(path),
        false => Vec::from_iter((path.extension() == Some(OsStr::new("cfg5"))).then_some(path)),
    };
    entries(folder).into_iter().flat_map(grammars).collect()
}

pub fn example_grammars() -> Vec<PathBuf> {
    grammars_below("examples")
}

/// `text` with up to three short stretches replaced by `pieces`.
pub fn mutate(text: &str, pieces: &[&str], random: &mut fastrand::Rng) -> String {
    let mut text = text.to_owned();
    for _ in 0..random.usize(1..4) {
        let boundary = |at: usize| (0..=at).rfind(|&at| text.is_char_boundary(at)).unwrap();
        let start = boundary(random.usize(..=text.len()));
        text.replace_range(start..boundary(start + random.usize(..4)), random.choice(pieces).unwrap());
    }
    text
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Output {
    /// -1 after a signal.
    pub exit: i32,
    pub bytes: Vec<u8>,
    pub stderr: String,
}

impl Output {
    pub fn stdout(&self) -> String {
        String::from_utf8_lossy(&self.bytes).into_owned()
    }

    #[track_caller]
    pub fn expect_exit(self, exit: i32) -> Self {
        assert_eq!(self.exit, exit, "{}{}", self.stdout(), self.stderr);
        self
    }

    #[track_caller]
    pub fn expect_message(self, text: &str) -> Self {
        assert!(self.stderr.contains(text), "no {text:?} in:\n{}", self.stderr);
        self
    }
}

pub fn run(command: &mut Command, input: &[u8]) -> Output {
    let spawned = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn();
    let mut child =
        spawned.unwrap_or_else(|error| panic!("{}", targets::missing_tool(command.get_program(), &error)));
    let mut stdin = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        // The program may rightly stop reading early.
        scope.spawn(move || drop(stdin.write_all(input)));
        child.wait_with_output().unwrap()
    });
    let stderr = String::from_utf8_lossy(&output.stderr).into_owned();
    Output { exit: output.status.code().unwrap_or(-1), bytes: output.stdout, stderr }
}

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

    /// Copies a folder of the repository to `name`.
    pub fn copy(&self, from: impl AsRef<Path>, name: impl AsRef<Path>) {
        for path in entries(from) {
            let to = name.as_ref().join(path.file_name().unwrap());
            if path.is_dir() { self.copy(&path, to) } else { self.write(to, fs::read(path).unwrap()) }
        }
    }

    pub fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let path = env::var_os("PATH").unwrap_or_default();
        let path = env::join_paths([programs().into()].into_iter().chain(env::split_paths(&path))).unwrap();
        let mut command = Command::new(program);
        command.current_dir(self.0.path()).env("PATH", path);
        command
    }

    /// Runs a command whose words are separated by spaces.
    pub fn run(&self, line: &str, input: impl AsRef<[u8]>) -> Output {
        let mut words = line.split_whitespace();
        run(self.command(words.next().unwrap()).args(words), input.as_ref())
    }

    pub fn shell(&self, script: &str) -> Output {
        run(self.command("sh").args(["-c", script]), b"")
    }
}

/// Maps on every core, keeping the order.
pub fn in_parallel<T: Sync, R: Send>(items: &[T], work: impl Fn(&T) -> R + Sync) -> Vec<R> {
    let threads = std::thread::available_parallelism().map_or(1, usize::from);
    std::thread::scope(|scope| {
        let spawn = |chunk| {
            let work = &work;
            scope.spawn(move || <[T]>::iter(chunk).map(work).collect::<Vec<_>>())
        };
        let workers: Vec<_> = items.chunks(items.len().div_ceil(threads).max(1)).map(spawn).collect();
        workers.into_iter().flat_map(|worker| worker.join().unwrap()).collect()
    })
}
