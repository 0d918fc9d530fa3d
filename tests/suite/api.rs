//! The API of the emitted parsers, used by the programs in `tests/api`.

use cfg5_tests::Folder;

/// Runs `tests/api/LANGUAGE/run.sh`, once the `tools` that it needs are known to be there.
fn check(language: &str, tools: &[&str]) {
    let folder = Folder::default();
    folder.copy(format!("tests/api/{language}"), ".");
    tools.iter().for_each(|tool| drop(folder.run(&format!("{tool} --version"), "")));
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
