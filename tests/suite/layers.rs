//! Imports run one way along the pipeline.

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use cfg5_tests::{entries, repository};
use regex::Regex;

/// The modules of `gen`. Each may use only those before it.
const GEN: &str = "support/lists support/graphs support/limits support/files support/source support/diagnostics \
    front_end/syntax front_end/resolve front_end/notation scanner analysis \
    methods/predictive methods/lr methods/finite compiler/pipeline compiler/compiled back_end/direct back_end/runtime back_end/emit \
    tools/c_text tools/sample tools/automata tools/import tools/bmm tools/inspect build cli";
const GEDIT: &str = "refusal excerpt bytes offsets assets files history output tree tree_outline lr automata readings analysis document record recovery run \
    moment marking trace api http";
const GEX: &str = "tables input scanner \
    results/runtime_tables results/field_tables results/tree_reader \
    results/runtime_grammar results/rule results/token results/listener results/error results/tree \
    parsers/common parsers/regulation parsers/errors parsers/predictive parsers/general parsers/lr machine_tables \
    api/grammar api/starts api/driver api/stream api/stepper api/entry_points api/recovery pushdown cli";

fn sources(path: PathBuf) -> Vec<PathBuf> {
    if path.is_dir() { entries(path).into_iter().flat_map(sources).collect() } else { vec![path] }
}

/// The place in `order` of the module that has `path`, which is relative to the crate's root.
fn rank(order: &str, path: &Path) -> Option<usize> {
    order.split(' ').position(|module| path.starts_with(module))
}

/// What a file takes from the rest of its crate, as paths.
fn imports(text: &str) -> Vec<PathBuf> {
    static IMPORT: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(r"\bcrate::((?:\w+::)*)(\{[^}]*|\w+)").unwrap());
    let mut paths = Vec::new();
    for found in IMPORT.captures_iter(text) {
        for name in found[2].split(['{', ',']) {
            paths.push(format!("{}{}", &found[1], name.trim()).replace("::", "/").into());
        }
    }
    paths
}

#[test]
fn a_module_uses_only_those_before_it() {
    let mut count = 0;
    for (folder, order) in [("gen/src", GEN), ("gedit/src", GEDIT), ("gex/src", GEX)] {
        for file in entries(folder).into_iter().flat_map(sources) {
            let module = file.strip_prefix(repository().join(folder)).unwrap().with_extension("");
            let Some(own) = rank(order, &module) else {
                let only_lists_modules = ["lib", "main", "mod"].iter().any(|name| module.ends_with(name));
                assert!(only_lists_modules, "{file:?} has no place");
                continue;
            };
            for used in imports(&std::fs::read_to_string(&file).unwrap()) {
                let Some(other) = rank(order, &used) else { continue };
                assert!(other <= own, "{file:?} uses {used:?}");
                count += 1;
            }
        }
    }
    assert!(count > 600, "{count}");
}

/// The root of a crate gives out names from every layer, so only the last may use those.
#[test]
fn only_a_command_line_imports_from_the_root() {
    let from_root = Regex::new(r"\nuse crate::(\{([^{;]*\s)?)?[A-Z]").unwrap();
    let files = ["gen/src", "gex/src"].into_iter().flat_map(entries).filter(|path| !path.ends_with("cli"));
    for file in files.flat_map(sources) {
        assert!(!from_root.is_match(&std::fs::read_to_string(&file).unwrap()), "{file:?}");
    }
}

#[test]
fn the_files_of_a_module_form_no_cycle() {
    let import = Regex::new(r"\nuse super::(\{[^}]*|\w+)").unwrap();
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
