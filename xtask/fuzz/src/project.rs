//! The repository's own grammars and inputs.

use std::fs;
use std::path::{Path, PathBuf};

use cfg5_gen::Compiled;
use toml::{Table, Value};

pub struct Sample {
    pub path: PathBuf,
    pub text: String,
    pub inputs: Vec<Vec<u8>>,
}

impl Sample {
    /// An example's inputs lie beside it.
    pub fn read(path: &Path) -> Self {
        let is_input =
            |file: &&PathBuf| file.file_stem().is_some_and(|stem| stem == "sample" || stem == "wrong");
        let beside = below(path.parent().unwrap());
        let inputs = beside.iter().filter(is_input).map(|file| fs::read(file).unwrap()).collect();
        Self { path: path.into(), text: fs::read_to_string(path).unwrap(), inputs }
    }

    pub fn compile(&self) -> Option<Compiled> {
        cfg5_gen::compile_str(&self.path, &self.text).ok()
    }
}

pub fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// In a fixed order, since a corpus names grammars by their index.
fn below(path: &Path) -> Vec<PathBuf> {
    let Ok(entries) = fs::read_dir(path) else { return vec![path.into()] };
    let mut files = Vec::from_iter(entries.flat_map(|entry| below(&entry.unwrap().path())));
    files.sort();
    files
}

pub fn files(folder: &str, extension: &str) -> impl Iterator<Item = PathBuf> {
    let has_it = move |file: &PathBuf| file.extension().is_some_and(|own| own == extension);
    below(&root().join(folder)).into_iter().filter(has_it)
}

/// The examples, then the test cases, some of which are invalid on purpose.
pub fn grammars() -> Vec<Sample> {
    let mut samples = Vec::from_iter(files("examples", "cfg5").map(|path| Sample::read(&path)));
    for path in files("tests/cases", "toml") {
        let cases: Table = fs::read_to_string(path).unwrap().parse().unwrap();
        samples.extend(cases.values().filter_map(case));
    }
    samples
}

fn case(case: &Value) -> Option<Sample> {
    let list = |key| case.get(key).and_then(Value::as_array).into_iter().flatten();
    let inputs = list("accept").chain(list("reject")).chain(list("run").filter_map(|run| run.get("input")));
    Some(Sample {
        path: "case.cfg5".into(),
        text: case.get("grammar")?.as_str()?.into(),
        inputs: inputs.filter_map(Value::as_str).map(Vec::from).collect(),
    })
}
