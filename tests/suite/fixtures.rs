//! Binary grammars that earlier releases wrote. The files in `tests/fixtures/` are never made again.

use std::collections::BTreeSet;

use cfg5_tests::{Folder, entries, repository};

/// Each `NAME.bin` comes with its source, an input, and what `--actions` and `--left-parse` print for that.
#[test]
fn every_released_format_version_loads_and_parses() {
    let mut count = 0;
    for version in entries("tests/fixtures") {
        let folder = Folder::default();
        folder.copy(&version, "");
        for binary in
            entries(repository().join(version)).iter().filter(|path| path.extension().unwrap() == "bin")
        {
            let name = binary.file_stem().unwrap().to_str().unwrap();
            let expected = folder.read(&format!("{name}.out"));
            for run in [format!("gex {name}.bin"), format!("gen run {name}.cfg5")] {
                let script = ["", "--actions", "--left-parse"]
                    .map(|view| format!("{run} {name}.in {view}"))
                    .join(" && ");
                assert!(folder.shell(&script).expect_exit(0).bytes == expected, "{run}");
            }
            let rules =
                |file| folder.run(&format!("gen show {name}.{file} --rules"), "").expect_exit(0).stdout();
            assert_eq!(rules("bin"), rules("cfg5"));
            count += 1;
        }
    }
    assert!(count >= 8, "{count}");
}

/// Each key's path, and the name of each constant, table and text.
fn vocabulary(value: &serde_json::Value, path: &str, words: &mut BTreeSet<String>) {
    for item in value.as_array().into_iter().flatten() {
        let is_declared = [".constants", ".tables", ".texts"].contains(&path);
        words.extend(item["name"].as_str().filter(|_| is_declared).map(|name| format!("{path}={name}")));
        vocabulary(item, path, words);
    }
    for (key, value) in value.as_object().into_iter().flatten().filter(|(key, _)| *key != "statements") {
        words.insert(format!("{path}.{key}"));
        vocabulary(value, &format!("{path}.{key}"), words);
    }
}

#[test]
fn the_model_keeps_what_templates_may_read() {
    let (folder, mut words) = (Folder::default(), BTreeSet::new());
    folder.copy("tests/fixtures/1", "");
    for name in ["predictive", "matrix", "context", "program", "lr", "finite", "scanner"] {
        let model = folder.run(&format!("gen model {name}.cfg5 --main"), "").expect_exit(0).stdout();
        vocabulary(&serde_json::from_str(&model).unwrap(), "", &mut words);
    }
    let promised = folder.read_text("model.txt");
    let lost = Vec::from_iter(promised.split_whitespace().filter(|word| !words.contains(*word)));
    assert!(lost.is_empty() && promised.len() > 1000, "{lost:?}");
}
