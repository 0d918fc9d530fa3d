//! One javac for all tests, since it takes far longer to start than to compile a parser.

use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, Command};
use std::sync::{LazyLock, Mutex};

use crate::process::spawn;
use crate::repository::repository;

/// For a JVM that starts quickly.
pub const OPTIONS: &str = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -Xshare:auto";

/// It ends when its input does, with this process.
static COMPILER: LazyLock<Mutex<Child>> = LazyLock::new(|| {
    let source = repository().join("tests/src/Compiler.java");
    Mutex::new(spawn(Command::new("java").args(OPTIONS.split(' ')).arg(source)))
});

/// Into the folder `classes` beside `file`, with every warning an error.
pub fn compile(file: &Path) {
    let (mut compiler, mut answer) = (COMPILER.lock().unwrap(), String::new());
    writeln!(compiler.stdin.as_mut().unwrap(), "{}", file.display()).unwrap();
    BufReader::new(compiler.stdout.as_mut().unwrap()).read_line(&mut answer).unwrap();
    drop(compiler);
    assert!(answer.starts_with("0 "), "javac: {}", answer.replace('\0', "\n"));
}
