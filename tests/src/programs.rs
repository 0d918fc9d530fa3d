//! Where `gen` and `gex` are built.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;

use crate::process::run;
use crate::repository::repository;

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
        // Each profile but the default one has a folder of its own name.
        if !folder.ends_with("debug") {
            cargo.arg("--profile").arg(folder.file_name().unwrap());
        }
        run(&mut cargo, b"").expect_exit(0);
        folder
    })
}
