//! One javac for all tests, since it takes far longer to start than to compile a parser.

use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::{LazyLock, Mutex};

use crate::repository;
use crate::targets::{JAVA, missing_tool};

/// It ends when its input does, with this process.
static COMPILER: LazyLock<Mutex<Child>> = LazyLock::new(|| {
    let mut java = Command::new("java");
    java.args(JAVA.split(' ')).arg(repository().join("tests/src/Compiler.java"));
    let child = java.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
    Mutex::new(child.unwrap_or_else(|error| panic!("{}", missing_tool(java.get_program(), &error))))
});

/// Into the folder `classes` beside `file`, with every warning an error.
pub fn compile(file: &Path) {
    let (mut compiler, mut answer) = (COMPILER.lock().unwrap(), String::new());
    writeln!(compiler.stdin.as_mut().unwrap(), "{}", file.display()).unwrap();
    BufReader::new(compiler.stdout.as_mut().unwrap()).read_line(&mut answer).unwrap();
    drop(compiler);
    assert!(answer.starts_with("0 "), "javac: {}", answer.replace('\0', "\n"));
}
