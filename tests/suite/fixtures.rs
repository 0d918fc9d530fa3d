//! Binary grammars and interfaces from earlier releases. The files in `tests/fixtures/` are never made again.

use std::collections::BTreeSet;

use cfg5_tests::{Folder, Target, can_run, cases, entries, in_parallel, repository};

/// Each `NAME.bin` comes with its source, an input, and what `--actions` and `--left-parse` print for that.
#[test]
fn every_released_format_version_loads_and_parses() {
    let mut count = 0;
    for version in entries("tests/fixtures").into_iter().filter(|folder| !folder.ends_with("interfaces")) {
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

/// This interface has a machine of its own, which reads the tables of model 1, and simpler messages.
#[test]
fn an_interface_without_the_shared_runtime_still_works() {
    if !can_run("python3") {
        return;
    }
    let mut cases = cases::all();
    cases.retain(|(_, case)| case.is_emitted() && !case.runs().is_empty());
    let supported = in_parallel(&cases, |(name, case)| {
        let folder = case.folder();
        folder.copy("tests/fixtures/interfaces/python-1", "python");
        let generated = folder.run("gen grammar.cfg5 regulated --main --lang python -o generated.py", "");
        if generated.stderr.contains("interface does not support") {
            return false;
        }
        let inputs = case.runs();
        let flags = ["--actions", "--left-parse", "--order"].into_iter().cycle();
        let runs = Vec::from_iter(flags.zip(inputs.iter().map(|(input, _)| &input[..])));
        let verdicts = |outputs: Vec<cfg5_tests::Output>| {
            let place =
                |stderr: &str| stderr.lines().find_map(|line| Some(line.split_once("--> ")?.1.to_owned()));
            Vec::from_iter(
                outputs.into_iter().map(|output| (output.exit, place(&output.stderr), output.bytes)),
            )
        };
        let found = verdicts(Target::Python.build(&folder).run_all(&runs));
        assert_eq!(found, verdicts(Target::Gex.parser(&folder).run_all(&runs)), "{name}");
        true
    });
    assert!(supported.iter().filter(|&&is_supported| is_supported).count() > 20);
}
