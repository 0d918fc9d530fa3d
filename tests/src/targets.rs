//! How each kind of parser is built and started.

use std::process::Command;
use std::sync::OnceLock;
use std::vec;

use crate::folder::Folder;
use crate::java;
use crate::needs::can_run;
use crate::process::{Output, run};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Gex,
    Rust,
    Java,
    /// Built with AddressSanitizer and UBSan.
    C,
    /// The interface in `examples/python`.
    Python,
}

/// A loop over these takes the targets whose tools are there.
#[derive(Clone, Copy)]
pub struct Targets(&'static [Target]);

impl IntoIterator for Targets {
    type Item = Target;
    type IntoIter = vec::IntoIter<Target>;

    fn into_iter(self) -> Self::IntoIter {
        let mut targets = self.0.to_vec();
        targets.retain(|target| target.can_run());
        targets.into_iter()
    }
}

/// A parser that is ready to run.
pub struct Parser<'a> {
    pub target: Target,
    pub folder: &'a Folder,
    /// Words separated by spaces, to be run in the folder.
    pub command: String,
}

/// The C compiler, with every warning an error.
pub const GCC: &str = "gcc -Wall -Wextra -pedantic -Werror";
/// Undefined behaviour ends the program by a signal. To have it reported, leave the last flag out: that is slower to compile.
pub const SANITIZERS: &str =
    "-fsanitize=address,undefined -fno-sanitize-recover=all -fsanitize-undefined-trap-on-error";

impl Target {
    pub const BUILT_IN: Targets = Targets(&[Self::Gex, Self::Rust, Self::Java, Self::C]);
    pub const EMITTED: Targets = Targets(&[Self::Rust, Self::Java, Self::C, Self::Python]);
    pub const COMPILED: Targets = Targets(&[Self::Rust, Self::Java, Self::C]);

    /// Whether the tools for [`Self::build`] are there. If not, the caller leaves this target out.
    pub fn can_run(self) -> bool {
        match self {
            Self::Gex | Self::Rust => true,
            Self::Java => can_run("java"),
            Self::C => can_run("gcc"),
            Self::Python => can_run("python3"),
        }
    }

    /// Runs `gen` on the folder's `grammar.cfg5`. An emitted parser gets no recovery, which takes time to compile.
    pub fn generate(self, folder: &Folder) -> Output {
        self.generate_with(folder, false)
    }

    pub fn generate_with(self, folder: &Folder, recovers: bool) -> Output {
        let recovery = if recovers || self == Self::Gex { "" } else { " --no-recovery" };
        let arguments = match self {
            Self::Gex => "binary -o grammar.bin",
            Self::Rust => "regulated --main -o parser.rs",
            Self::Java => "regulated --main --lang java -o parser.java.txt",
            Self::C => "regulated --main -o parser.c",
            Self::Python => {
                folder.copy("examples/python", "python");
                "regulated --main --lang python -o generated.py"
            }
        };
        folder.run(&format!("gen grammar.cfg5 {arguments}{recovery}"), "")
    }

    /// Compiles what [`Self::generate`] wrote, with every warning an error.
    pub fn build(self, folder: &Folder) -> Parser<'_> {
        let compile = |line: &str| drop(folder.run(line, "").expect_exit(0));
        let command = match self {
            Self::Gex => "gex grammar.bin".into(),
            Self::Rust => {
                let quickly = "-Ccodegen-units=1 -Cstrip=debuginfo -Cpanic=abort";
                compile(&format!(
                    "clippy-driver --edition=2024 -Dwarnings {quickly} parser.rs -o parser-rust"
                ));
                "./parser-rust".into()
            }
            Self::Java => {
                let class = rename_after_class(folder);
                java::compile(&folder.path(format!("{}.java", class.rsplit('.').next().unwrap())));
                format!("java {} -cp classes {class}", java::OPTIONS)
            }
            Self::C => {
                compile(&format!("{GCC} -std=c11 {SANITIZERS} parser.c -o parser-c"));
                "./parser-c".into()
            }
            Self::Python => format!("{} -S generated.py", python()),
        };
        Parser { target: self, folder, command }
    }

    pub fn parser(self, folder: &Folder) -> Parser<'_> {
        self.generate(folder).expect_exit(0);
        self.build(folder)
    }

    pub fn recovering_parser(self, folder: &Folder) -> Parser<'_> {
        self.generate_with(folder, true).expect_exit(0);
        self.build(folder)
    }
}

/// The interpreter itself. `python3` may be a script that takes ten times as long to start.
fn python() -> &'static str {
    static PATH: OnceLock<String> = OnceLock::new();
    PATH.get_or_init(|| {
        let path =
            run(Command::new("python3").args(["-c", "import sys; print(sys.executable)"]), b"").stdout();
        if path.trim().contains(' ') { "python3".into() } else { path.trim().into() }
    })
}

/// A public Java class must be in a file of its own name. Returns that name with its package.
fn rename_after_class(folder: &Folder) -> String {
    let code = folder.read_text("parser.java.txt");
    let after = |start| code.lines().find_map(|line| line.strip_prefix(start)?.split([' ', ';']).next());
    let class = after("public abstract class ").unwrap();
    folder.write(format!("{class}.java"), &code);
    after("package ").map_or(class.into(), |package| format!("{package}.{class}"))
}

impl Parser<'_> {
    pub fn run(&self, arguments: &str, input: impl AsRef<[u8]>) -> Output {
        self.folder.run(&format!("{} {arguments}", self.command), input)
    }
}
