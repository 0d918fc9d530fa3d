//! Imports run one way along the pipeline.

use std::path::PathBuf;

use cfg5_tests::entries;

/// The modules of `gen`. Each may use only those before it.
const GEN: &str = "lists graphs limits files source diagnostics syntax c_text resolve notation scanner analysis predictive lr finite \
    pipeline compiled direct emit sample automata import bmm build inspect cli";
const GEDIT: &str = "refusal excerpt bytes offsets assets files history output tree tree_outline lr automata readings analysis document record run \
    moment marking trace api http";
const GEX: &str = "text tables format input scanner cursor landmarks unpacked regulation loaded rule token listener \
    outcome idle error last_text memory brackets rejection engine general lr grammar parser stream tree stepper parse pushdown cli";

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
                assert!(["lib", "main"].contains(&&*stem(module)), "{module:?} has no place");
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

/// The root of a crate gives out names from every layer, so only the last may use those.
#[test]
fn only_a_command_line_imports_from_the_root() {
    let from_root = regex::Regex::new(r"\nuse crate::(\{([^{;]*\s)?)?[A-Z]").unwrap();
    let files = ["gen/src", "gex/src"].into_iter().flat_map(entries).filter(|path| !path.ends_with("cli"));
    for file in files.flat_map(sources) {
        assert!(!from_root.is_match(&std::fs::read_to_string(&file).unwrap()), "{file:?}");
    }
}

#[test]
fn the_files_of_a_module_form_no_cycle() {
    let import = regex::Regex::new(r"\nuse super::(\{[^}]*|\w+)").unwrap();
    let files = ["gen/src", "gedit/src", "gex/src"].into_iter().flat_map(entries).flat_map(sources);
    let mut imports = Vec::new();
    for file in files.filter(|file| !file.ends_with("mod.rs")) {
        let text = std::fs::read_to_string(&file).unwrap();
        let names =
            import.captures_iter(&text).flat_map(|found| found.get(1).unwrap().as_str().split(['{', ',']));
        imports.extend(names.map(|name| (file.clone(), file.with_file_name(name.trim().to_owned() + ".rs"))));
    }
    assert!(imports.len() > 100, "{}", imports.len());
    // An import of a file that imports nothing is on no cycle.
    while let Some(last) = imports.iter().position(|(_, used)| imports.iter().all(|(user, _)| user != used)) {
        imports.swap_remove(last);
    }
    assert!(imports.is_empty(), "{imports:#?}");
}
