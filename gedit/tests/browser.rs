//! Runs the `.test.js` files, which drive the page in headless Chromium.

use std::process::Command;

use cfg5_tests::can_run;

#[test]
fn the_page_works_in_chromium() {
    run("tests/page.test.js");
}

#[test]
fn the_page_shows_every_error_and_its_repair() {
    run("tests/recovery.test.js");
}

fn run(file: &str) {
    if !can_run("node && playwright && chromium") {
        return;
    }
    let output = Command::new("node")
        .args(["--test", "--test-reporter=spec", file])
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .env("GEDIT", env!("CARGO_BIN_EXE_gedit"))
        .output()
        .unwrap();
    let [stdout, stderr] = [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
    assert!(output.status.success(), "{stdout}{stderr}");
}
