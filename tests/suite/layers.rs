//! Imports run one way along the pipeline.

use std::path::PathBuf;

use cfg5_tests::entries;

/// The modules of `gen`. Each may use only those before it.
const GEN: &str = "lists limits files source diagnostics syntax c_text resolve scanner analysis predictive lr finite \
    pipeline direct emit sample automata import bmm build inspect cli";
const GEDIT: &str = "refusal excerpt bytes offsets assets files history output tree lr automata analysis document record run \
    moment marking trace api http";
/// The lower modules of `gex`. The others work for a `Grammar`, which in turn holds their tables.
const GEX: &str = "text tables format input scanner cursor landmarks unpacked";

fn sources(path: PathBuf) -> Vec<PathBuf> {
    if path.is_dir() { entries(path).into_iter().flat_map(sources).collect() } else { vec![path] }
}

#[test]
fn a_module_uses_only_those_before_it() {
    let import = regex::Regex::new(r"\bcrate::(\{[^}]*|\w+)").unwrap();
    let name = regex::Regex::new(r"\b[a-z_]+\b").unwrap();
    let mut count = 0;
    for (folder, order) in [("gen/src", GEN), ("gedit/src", GEDIT), ("gex/src", GEX)] {
        let (order, modules) = (Vec::from_iter(order.split(' ')), entries(folder));
        let stem = |path: &PathBuf| path.file_stem().unwrap().to_str().unwrap().to_owned();
        for module in &modules {
            let Some(rank) = order.iter().position(|&known| known == stem(module)) else {
                assert!(
                    folder == "gex/src" || ["lib", "main"].contains(&&*stem(module)),
                    "{module:?} has no place"
                );
                continue;
            };
            for file in sources(module.clone()) {
                let text = std::fs::read_to_string(&file).unwrap();
                let used = import.find_iter(&text).flat_map(|found| name.find_iter(found.as_str()));
                for used in used.filter(|used| modules.iter().any(|module| stem(module) == used.as_str())) {
                    assert!(order[..=rank].contains(&used.as_str()), "{file:?} uses {}", used.as_str());
                    count += 1;
                }
            }
        }
    }
    assert!(count > 100, "{count}");
}
