//! One grammar is the same parser in every language.

use std::fs;

use cfg5_tests::{Folder, GCC, Target, can_run, example_grammars, in_parallel, mutate, repository};
use fastrand::Rng;

/// Sentences of the folder's grammar, and mutants of them.
fn inputs(folder: &Folder, count: usize) -> Vec<Vec<u8>> {
    let lines = folder
        .run(&format!("gen sample grammar.cfg5 --json --seed 1 --count {count}"), "")
        .expect_exit(0)
        .stdout();
    let sentences: Vec<String> = lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(sentences.len(), count);
    let mut pieces: Vec<_> =
        sentences.iter().flat_map(|sentence| sentence.split_inclusive([' ', ',', '\n'])).collect();
    pieces.extend(["", "", "\r", "ž", "\"", "\0"]);
    let random = &mut Rng::with_seed(1);
    let mut inputs: Vec<Vec<u8>> = sentences.iter().map(|sentence| sentence.clone().into()).collect();
    for sentence in &sentences {
        let mut mutant = mutate(sentence, &pieces, random).into_bytes();
        if random.u8(..4) == 0 {
            mutant.insert(random.usize(..=mutant.len()), random.u8(0x80..));
        }
        inputs.push(mutant);
    }
    inputs
}

#[test]
fn every_language_agrees_with_gex_on_samples_and_mutants() {
    let mut grammars = example_grammars();
    // `cargo xtask suites` runs these large ones in every language, on far more inputs.
    grammars.retain(|path| !["lua.cfg5", "toml.cfg5", "xml.cfg5"].iter().any(|name| path.ends_with(name)));
    grammars.push(repository().join("grammar.cfg5"));
    let rejected = in_parallel(&grammars, |path| {
        let text = fs::read_to_string(path).unwrap();
        let folder = Folder::with_grammar(&text);
        let flags = ["", "--actions", if text.contains("@Method finite") { "" } else { "--left-parse" }];
        let inputs = inputs(&folder, 8);
        let runs = Vec::from_iter(flags.into_iter().cycle().zip(inputs.iter().map(Vec::as_slice)));
        let expected = Target::Gex.parser(&folder).run_all(&runs);
        assert!(
            expected[..8].iter().all(|output| output.exit == 0),
            "{}: a sample is rejected",
            path.display()
        );
        for target in Target::EMITTED {
            let parser = target.parser(&folder);
            for ((found, expected), (flag, input)) in parser.run_all(&runs).iter().zip(&expected).zip(&runs) {
                let input = String::from_utf8_lossy(input);
                assert!(found == expected, "{target:?} {flag} on {input:?}:\n{found:?}\n{expected:?}");
            }
        }
        expected.iter().filter(|output| output.exit == 2).count()
    });
    assert!(rejected.iter().all(|&count| count > 0), "{rejected:?}");
}

/// Some warnings, and the inlining of direct code, come only with the optimiser.
#[test]
fn optimised_c_has_no_warnings_and_agrees_with_gex() {
    if !can_run("gcc") {
        return;
    }
    let grammars = [
        "examples/json/json",
        "examples/csv/csv",
        "examples/xml/xml",
        "tests/fixtures/1/lr",
        "tests/fixtures/1/scanner",
    ];
    in_parallel(&grammars, |name| {
        let folder = Folder::with_grammar(fs::read(repository().join(name).with_extension("cfg5")).unwrap());
        Target::C.generate(&folder).expect_exit(0);
        folder.run(&format!("{GCC} -std=c11 -O2 parser.c"), "").expect_exit(0);
        let gex = Target::Gex.parser(&folder);
        for input in inputs(&folder, 20) {
            // Actions on a pipe are left to the tables.
            folder.write("input", input);
            assert_eq!(folder.run("./a.out --actions input", ""), gex.run("--actions input", ""), "{name}");
        }
    });
}

#[test]
fn samples_depend_only_on_the_seed_and_vary() {
    let folder = Folder::with_grammar(fs::read(repository().join("examples/insert/insert.cfg5")).unwrap());
    let sample = |seed| {
        folder.run(&format!("gen sample grammar.cfg5 --count 30 --seed {seed}"), "").expect_exit(0).stdout()
    };
    assert!(sample(1) == sample(1) && sample(1) != sample(2));
    assert!(["NULL", "'", " , "].iter().all(|part| sample(1).contains(part)));
    folder.write("grammar.cfg5", "<S> -> <A>\n$a, <B>: <A> -> a\n<B> -> b");
    folder.run("gen sample grammar.cfg5", "").expect_exit(4).expect_message("no sentence");
}

#[test]
fn a_grammar_of_2000_rules_and_5000_keywords_compiles_and_parses() {
    let mut random = Rng::with_seed(1);
    let mut keyword = |index: usize| {
        format!("{}{index}", (0..random.usize(3..8)).map(|_| random.lowercase()).collect::<String>())
    };
    let mut text = String::from(
        "@Ignore \"\\s+\"\n@Lex Name \"\\p{XID_Start}\\p{XID_Continue}*\"\n<program> -> Name <statement>*\n",
    );
    for rule in 0..1000 {
        let [a, b, c, d, e] = std::array::from_fn(|index| keyword(5 * rule + index));
        text += &format!(
            "<statement> -> <příkaz{rule}>\n<příkaz{rule}> -> {a} ({b} | {c})? Name ({d} <statement>)* {e}\n"
        );
    }
    let folder = Folder::with_grammar(text);
    let input =
        "日本語".to_owned() + &folder.run("gen sample grammar.cfg5 --seed 2", "").expect_exit(0).stdout();
    let expected = Target::Gex.parser(&folder).run("--left-parse", &input).expect_exit(0);
    assert!(expected.stdout().split(' ').count() > 4, "{input}");
    for target in Target::EMITTED {
        let parser = target.parser(&folder);
        assert_eq!(parser.run("--left-parse", &input), expected);
        parser.run("", &input).expect_exit(0);
        parser.run("", "žluť žluť").expect_exit(2).expect_message("1:6");
    }
}
