//! How each kind of parser is built and started.

use std::ffi::OsStr;

use crate::{Folder, Output};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Gex,
    Rust,
}

/// A parser that is ready to run.
pub struct Parser<'a> {
    folder: &'a Folder,
    command: &'static str,
}

impl Target {
    pub const EMITTED: [Self; 1] = [Self::Rust];

    /// Runs `gen` on the folder's `grammar.cfg5`.
    pub fn generate(self, folder: &Folder) -> Output {
        let arguments = match self {
            Self::Gex => "binary -o grammar.bin",
            Self::Rust => "regulated --main -o parser.rs",
        };
        folder.run(&format!("gen grammar.cfg5 {arguments}"), "")
    }

    /// Compiles what [`Self::generate`] wrote, with every warning an error.
    pub fn build(self, folder: &Folder) -> Parser<'_> {
        let (compile, command) = match self {
            Self::Gex => (None, "gex grammar.bin"),
            Self::Rust => {
                (Some("clippy-driver --edition=2024 -Dwarnings parser.rs -o parser-rust"), "./parser-rust")
            }
        };
        compile.map(|compile| folder.run(compile, "").expect_exit(0));
        Parser { folder, command }
    }

    pub fn parser(self, folder: &Folder) -> Parser<'_> {
        self.generate(folder).expect_exit(0);
        self.build(folder)
    }
}

impl Parser<'_> {
    pub fn run(&self, arguments: &str, input: impl AsRef<[u8]>) -> Output {
        self.folder.run(&format!("{} {arguments}", self.command), input)
    }
}

pub fn missing_tool(program: &OsStr, error: &std::io::Error) -> String {
    let advice = match program.to_str().unwrap_or_default() {
        "clippy-driver" => "run `rustup component add clippy`",
        _ => "install it",
    };
    format!("cannot run {}: {error}; {advice}", program.display())
}
