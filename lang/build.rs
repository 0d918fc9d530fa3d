//! Lists the files of each interface, so that a new template needs no entry anywhere.

use std::fmt::Write;
use std::path::PathBuf;
use std::{env, error::Error, fs};

const FOLDERS: &[&str] = &["rust", "java", "c"];

fn main() -> Result<(), Box<dyn Error>> {
    let mut list = String::from("&[");
    for folder in FOLDERS {
        println!("cargo::rerun-if-changed={folder}");
        let mut names = Vec::new();
        for entry in fs::read_dir(folder)? {
            names.push(entry?.file_name().to_string_lossy().into_owned());
        }
        names.retain(|name| name.ends_with(".tera") || name == "interface.toml");
        names.sort();
        write!(list, "Interface {{ name: {folder:?}, files: &[")?;
        for name in names {
            let path = format!("/{folder}/{name}");
            write!(list, "({name:?}, include_str!(concat!(env!(\"CARGO_MANIFEST_DIR\"), {path:?}))),")?;
        }
        list += "] },";
    }
    Ok(fs::write(PathBuf::from(env::var("OUT_DIR")?).join("interfaces.rs"), list + "]")?)
}
