//! Runs `tests/cases/*.toml` through `gex` and through every language.

use cfg5_tests::{Target, cases, in_parallel};

fn check(target: Target) {
    if !target.can_run() {
        return;
    }
    let cases = cases::all();
    assert!(cases.len() > 40);
    let faults = in_parallel(&cases, |(name, case)| {
        case.faults(target).iter().map(|fault| format!("{name}: {fault}\n")).collect::<String>()
    });
    assert!(faults.iter().all(String::is_empty), "{}", faults.concat());
}

#[test]
fn gex() {
    check(Target::Gex);
}

#[test]
fn rust() {
    check(Target::Rust);
}

#[test]
fn java() {
    check(Target::Java);
}

#[test]
fn c_under_sanitizers() {
    check(Target::C);
}

#[test]
fn python() {
    check(Target::Python);
}

#[test]
fn listed_rules_are_a_grammar_for_the_same_language() {
    for (name, case) in cases::all().iter().filter(|(_, case)| case.is_valid()) {
        let folder = case.folder();
        let listing = folder.run("gen show grammar.cfg5 --rules", "").expect_exit(0).stdout();
        let grammar = cfg5_gen::compile_str(name, &listing).unwrap().to_grammar();
        for (input, exit) in case.runs() {
            assert_eq!(
                grammar.parse_reader(&input[..], &mut ()).is_ok(),
                exit == 0,
                "{name}: {input:?}\n{listing}"
            );
        }
    }
}
