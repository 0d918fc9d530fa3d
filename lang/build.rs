//! Lowers the runtime, and lists the files of each interface, so that a new template needs no entry anywhere.

mod lowering;
#[allow(dead_code)]
#[path = "src/neutral.rs"]
mod neutral;

use std::fmt::Write;
use std::path::PathBuf;
use std::{env, error::Error, fs};

const LANGUAGES: &[&str] = &["rust", "java", "c"];

fn main() -> Result<(), Box<dyn Error>> {
    let out = PathBuf::from(env::var("OUT_DIR")?);
    match lowering::lower(cfg5_portable::SOURCES) {
        Ok(program) => {
            fs::write(out.join("runtime.bin"), bincode::encode_to_vec(program, bincode::config::standard())?)?
        }
        Err(message) => println!("cargo::error=gex/portable/src/{message}"),
    }
    let languages: Vec<_> = LANGUAGES.iter().map(|folder| interface(folder)).collect::<Result<_, _>>()?;
    fs::write(out.join("interfaces.rs"), format!("&[{}]", languages.join(",")))?;
    Ok(fs::write(out.join("bmm.rs"), interface("bmm")?)?)
}

fn interface(folder: &str) -> Result<String, Box<dyn Error>> {
    println!("cargo::rerun-if-changed={folder}");
    let mut names = Vec::new();
    for entry in fs::read_dir(folder)? {
        names.push(entry?.file_name().to_string_lossy().into_owned());
    }
    names.retain(|name| name.ends_with(".tera") || name == "interface.toml");
    names.sort();
    let mut code = format!("Interface {{ name: {folder:?}, files: &[");
    for name in names {
        let path = format!("/{folder}/{name}");
        write!(code, "({name:?}, include_str!(concat!(env!(\"CARGO_MANIFEST_DIR\"), {path:?}))),")?;
    }
    Ok(code + "] }")
}
