//! What `gen` says of grammars with conflicts: two different derivations, the author's names, and advice that works.

use cfg5_tests::in_parallel;
use fastrand::Rng;
use regex::Regex;

fn report(grammar: &str) -> String {
    match cfg5_gen::compile_str("g", grammar) {
        Ok(compiled) => compiled.warnings().to_string(),
        Err(errors) => errors.to_string(),
    }
}

/// One alternative on each line, and then perhaps a level of precedence.
fn random_grammar(seed: u64) -> String {
    let random = &mut Rng::with_seed(seed);
    let operands = ["a", "b", "c", "<S>", "<S>", "<T>", "(a | b)", "(a <T>)", "(c | c)"];
    let mut grammar = String::from("<S> -> c <T>\n<T> -> b\n");
    for left in ["<S>", "<S>", "<T>"] {
        grammar += &format!("{left} ->");
        for _ in 0..random.usize(1..4) {
            let quantifier = random.choice(["", "", "", "", "?", "*", "+"]).unwrap();
            grammar += &format!(" {}{quantifier}", random.choice(operands).unwrap());
        }
        grammar += "\n";
    }
    grammar + random.choice(["", "", "@Right a\n"]).unwrap()
}

fn derivations(report: &str) -> Vec<&str> {
    let starts = ["= note: one is", "= note: the other is", "= note: the first is", "= note: the second is"];
    let derivation = |line| starts.iter().find_map(|start| str::trim(line).strip_prefix(start));
    report.lines().filter_map(derivation).map(str::trim).collect()
}

#[test]
fn derivations_show_groups_and_choices_where_nothing_else_differs() {
    for (grammar, one, other) in [
        ("<s> -> a* a*", r#"<s>[ a*[ "a" • ] a*[ ] ]"#, r#"<s>[ a*[ ] a*[ "a" • ] ]"#),
        ("<s> -> h h? h?", r#"<s>[ "h" h?[ "h" • ] h?[ ] ]"#, r#"<s>[ "h" h?[ ] h?[ "h" • ] ]"#),
        (
            "<s> -> x | x",
            r#"<s>[ "x" • ], by the alternative `x` at g:1:8"#,
            r#"<s>[ "x" • ], by the alternative `x` at g:1:12"#,
        ),
    ] {
        let report = report(grammar);
        let without_dot = |text: &str| text.replace(" •", "");
        let shown = Vec::from_iter(derivations(&report).into_iter().map(without_dot));
        assert!(shown.contains(&without_dot(one)) && shown.contains(&without_dot(other)), "{report}");
    }
}

#[test]
fn no_report_has_a_derivation_twice_or_a_synthetic_name() {
    let synthetic = Regex::new(r"_(star|plus|opt|or|\d)").unwrap();
    let counts = in_parallel(&Vec::from_iter(0..150), |&seed| {
        let mut count = 0;
        for method in ["lr", "predictive", "finite"] {
            let report = report(&format!("{}@Method {method}", random_grammar(seed)));
            assert!(!synthetic.is_match(&report), "{report}");
            for pair in derivations(&report).chunks(2) {
                assert_ne!(pair[0].replace(" •", ""), pair[1].replace(" •", ""), "{report}");
                assert!(
                    pair.iter().all(|one| one.matches('[').count() == one.matches(']').count()),
                    "{report}"
                );
                count += 1;
            }
        }
        count
    });
    assert!(counts.iter().sum::<usize>() > 150);
}

/// A conflict between ending the rule on a line and going on with some terminals.
struct Conflict {
    line: usize,
    terminals: Vec<String>,
    help: String,
}

fn shift_conflicts(grammar: &str) -> Vec<Conflict> {
    let pattern =
        Regex::new(r"(?s)when (.*?) comes next\n *--> g:(\d+).*this can go on with.*= help: (.*)").unwrap();
    let conflict = |error: &str| {
        let found = pattern.captures(error)?;
        let terminals = found[1].split([' ', ',']).filter(|word| word.starts_with('"')).map(String::from);
        Some(Conflict {
            line: found[2].parse().unwrap(),
            terminals: terminals.collect(),
            help: found[3].into(),
        })
    };
    report(grammar).split("\n\n").filter_map(conflict).collect()
}

#[test]
fn following_the_advice_settles_the_conflict() {
    let annotation = Regex::new(r"`(@(Greedy|Left) [^`]*)`").unwrap();
    let level = Regex::new(r"`(@prec\((.*?)\))`").unwrap();
    let followed = in_parallel(&Vec::from_iter(0..100), |&seed| {
        let grammar = random_grammar(seed);
        let mut followed = String::new();
        for Conflict { line, terminals, help } in shift_conflicts(&grammar).into_iter().take(2) {
            let mut lines = Vec::from_iter(grammar.lines().map(String::from));
            lines.extend(annotation.captures(&help).map(|found| found[1].to_owned()));
            if let Some(found) = level.captures(&help) {
                lines[line - 1] += &format!(" {}", &found[1]);
                lines.extend((&found[2] == "Name").then(|| "@Left Name".into()));
            }
            let mended = lines.join("\n");
            let remains = |left: &Conflict| {
                left.line == line && left.terminals.iter().any(|one| terminals.contains(one))
            };
            assert!(!shift_conflicts(&mended).iter().any(remains), "{grammar}\n{help}\n{}", report(&mended));
            followed += &help;
        }
        followed
    });
    for advice in ["@Greedy", "@Left", "@prec(\"", "@prec(Name)"] {
        assert!(followed.concat().contains(advice), "{advice}");
    }
}

#[test]
fn no_advice_names_a_way_that_is_shut() {
    let palindromes = report("@Contextual\n<s> -> a <s> a | b <s> b | e");
    assert!(palindromes.contains("help") && !palindromes.contains("general"), "{palindromes}");
    assert!(!palindromes.contains("write the rules of"), "{palindromes}");
    let late = report("<s> -> <a> x y | <b> x z\n<a> -> k\n<b> -> k");
    assert!(late.contains("rules of <a> in place of its uses, and those of <b>"), "{late}");
    let literal = report("@Lex If \"if\"\n<s> -> If | if x");
    assert!(literal.contains("can never win") && !literal.contains("declare the narrower"), "{literal}");
}
