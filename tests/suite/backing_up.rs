//! Inputs on which a plain longest match is quadratic. They are so long that it would not end.

use cfg5_tests::{Folder, Target, in_parallel};

const RUN: usize = 1_000_000;

#[test]
fn every_scanner_gets_through_input_that_makes_it_back_up() {
    let (a, opened) = ("a".repeat(RUN), "/* ".repeat(RUN / 3));
    let comment = "@Ignore \"\\s+|/\\*([^*]|\\*+[^*/])*\\*+/\"";
    let cases = [
        ("@Lex B \"a*b\"\n<S> -> (a | B => K)*".to_owned(), format!("aab{a}")),
        ("@Contextual\n@Lex B \"(aaa)*b\"\n<S> -> <S> (a | c | B => K) | e".into(), format!("{a}caaaab")),
        (format!("{comment}\n<S> -> (/ \\* | x => K)* $f"), format!("x /* x */ {opened} x")),
    ];
    in_parallel(&cases, |(rules, input)| {
        let folder = Folder::with_grammar(format!("@Stack K\n@Func f\n@Unaddressed\n{rules}"));
        let expected = Target::Gex.parser(&folder).run("--actions", input).expect_exit(0);
        assert!((1..4).contains(&expected.stdout().lines().count()), "{}", expected.stdout());
        for target in
            Target::EMITTED.into_iter().filter(|&target| target != Target::Python || !rules.contains("@Con"))
        {
            assert!(target.parser(&folder).run("--actions", input) == expected, "{target:?}: {rules}");
        }
    });
}

#[test]
fn a_long_closing_text_is_found_among_near_misses() {
    let folder = Folder::with_grammar("@Fence Text \"<([ab]+)>\" \"$1\"\n<S> -> Text .");
    let tag = "a".repeat(RUN) + "b";
    let input = format!("<{tag}>{}{tag}.", "a".repeat(4 * RUN));
    for target in [Target::Gex, Target::Rust, Target::Java, Target::C] {
        target.parser(&folder).run("", &input).expect_exit(0);
    }
}

#[test]
fn a_contextual_scanner_does_not_search_the_stack_for_a_keyword_that_is_not_there() {
    let input = "ending;eel;".repeat(RUN / 10) + "end.";
    for method in ["predictive", "lr"] {
        let rules = "@Contextual\n@Lex Name \"[a-z]+\"\n<S> -> <list> end .\n<list> -> Name ; <list> | e";
        let folder = Folder::with_grammar(format!("@Method {method}\n{rules}"));
        for target in [Target::Gex, Target::Rust, Target::Java, Target::C] {
            let parse = target.parser(&folder).run("--left-parse", &input).expect_exit(0);
            assert_eq!(parse.stdout(), format!("1 {}3\n", "2 ".repeat(RUN / 5)));
        }
    }
}
