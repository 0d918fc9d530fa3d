//! Lists the page's files and the gallery, so that a new one needs no entry anywhere.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn entries(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut paths = fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
    paths.sort();
    Ok(paths)
}

fn name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

fn embedded(name: &str, path: &Path) -> String {
    format!("({name:?}, include_str!({path:?})),")
}

/// The samples among `files`.
fn inputs(files: &[PathBuf]) -> String {
    (files.iter())
        .filter(|path| ["sample.", "wrong."].iter().any(|start| name(path).starts_with(start)))
        .filter(|path| fs::read_to_string(path).is_ok())
        .map(|path| embedded(&name(path), path))
        .collect()
}

fn main() -> io::Result<()> {
    println!(
        "cargo::rerun-if-changed=page\ncargo::rerun-if-changed=gallery\ncargo::rerun-if-changed=samples"
    );
    let root = env::current_dir()?;
    let mut page = entries(&root.join("page"))?;
    page.retain(|path| [".html", ".css", ".js", ".svg"].iter().any(|end| name(path).ends_with(end)));
    let page: String = page.iter().map(|path| embedded(&name(path), path)).collect();

    let (mut gallery, mut folders) = (String::new(), vec![root.join("gallery")]);
    while let Some(folder) = folders.pop() {
        let (below, files): (Vec<_>, Vec<_>) = entries(&folder)?.into_iter().partition(|path| path.is_dir());
        folders.extend(below.into_iter().rev().filter(|path| !path.ends_with("target")));
        for path in &files {
            let inputs = match path.extension().and_then(|extension| extension.to_str()) {
                Some("cfg5") => inputs(&files),
                // The samples beside an automaton are not its own.
                Some("pda") => {
                    let own = root.join("samples").join(path.file_stem().unwrap_or_default());
                    inputs(&entries(&own).unwrap_or_default())
                }
                _ => continue,
            };
            gallery +=
                &format!("({} &[{inputs}]),", embedded(&format!("{}/{}", name(&folder), name(path)), path));
        }
    }
    let metalanguage = embedded("grammar.cfg5", &root.join("metalanguage.cfg5"));
    gallery += &format!("({metalanguage} &[{metalanguage}]),");

    let code = format!("const PAGE: &[File] = &[{page}];\nconst GALLERY: &[(File, &[File])] = &[{gallery}];");
    fs::write(Path::new(&env::var_os("OUT_DIR").unwrap_or_default()).join("assets.rs"), code)
}
