//! The API of the emitted parsers, used by the programs in `tests/api`.

use cfg5_tests::{Folder, can_run};

/// Runs `tests/api/LANGUAGE/run.sh`, if the `tools` that it needs are there.
fn check(language: &str, tools: &[&str]) {
    if !can_run(&tools.join(" && ")) {
        return;
    }
    let folder = Folder::default();
    folder.copy(format!("tests/api/{language}"), ".");
    if language == "python" {
        // It is not built into `gen`.
        folder.copy("examples/python", "interface");
    }
    folder.run("sh run.sh", "").expect_exit(0);
}

#[test]
fn rust() {
    check("rust", &["clippy-driver"]);
}

#[test]
fn java() {
    check("java", &["javac"]);
}

#[test]
fn c() {
    check("c", &["gcc", "g++"]);
}

#[test]
fn python() {
    check("python", &["python3"]);
}
