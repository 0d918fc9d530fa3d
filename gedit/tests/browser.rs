//! Runs `page.test.js`, which drives the page in headless Chromium.

use std::path::Path;
use std::process::Command;

#[test]
fn the_page_works_in_chromium() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR"));
    assert!(
        folder.join("node_modules/playwright-core").exists(),
        "the browser tests need Node.js 20, Chromium and their packages: run `npm ci --prefix gedit`"
    );
    let output = Command::new("node")
        .args(["--test", "--test-reporter=spec", "tests/page.test.js"])
        .current_dir(folder)
        .env("GEDIT", env!("CARGO_BIN_EXE_gedit"))
        .output()
        .expect("the browser tests need `node` on the PATH: install Node.js 20 or later");
    let [stdout, stderr] = [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
    assert!(output.status.success(), "{stdout}{stderr}");
}
