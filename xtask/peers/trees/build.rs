//! Emits our parsers from the example grammars, with the program that `GEN` names.

use std::env;
use std::path::PathBuf;
use std::process::Command;

fn main() {
    let generator = env::var("GEN").expect("GEN must name a gen");
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("OUT_DIR"));
    println!("cargo::rerun-if-env-changed=GEN");
    println!("cargo::rerun-if-changed={generator}");
    println!("cargo::rerun-if-changed=src/json.c");
    for (example, file) in [("json", "json.rs"), ("json", "parser.c"), ("lua", "lua.rs")] {
        let grammar = format!("../../../examples/{example}/{example}.cfg5");
        println!("cargo::rerun-if-changed={grammar}");
        let status = Command::new(&generator).arg(&grammar).arg("-o").arg(out.join(file)).status();
        assert!(status.expect("GEN").success(), "gen fails on {grammar}");
    }
    cc::Build::new()
        .inherit_rustflags(false)
        .opt_level(2)
        .include(&out)
        .file(out.join("parser.c"))
        .file("src/json.c")
        .compile("json");
}
