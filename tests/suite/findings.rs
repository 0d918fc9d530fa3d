//! What the fuzzers have found.

use cfg5_gex::internal::tables::Tables;
use cfg5_gex::internal::{decode, encode};
use cfg5_gex::{ErrorKind, Grammar};
use cfg5_tests::{Folder, Target, can_run};

/// The binary of `text`, altered and with a correct checksum.
fn forged(text: &str, alter: impl FnOnce(&mut Tables)) -> Grammar {
    let mut tables = decode(&cfg5_gen::compile_str("g.cfg5", text).unwrap().to_binary()).unwrap();
    alter(&mut tables);
    Grammar::from_bytes(&encode(&tables)).unwrap()
}

#[test]
fn a_rule_within_an_unclosed_group_can_be_quoted() {
    let errors = cfg5_gen::compile_str("g.cfg5", "@Method finite\n<T> -> (a | b <T>").unwrap_err();
    assert!(errors.to_string().contains("this `(` is never closed"), "{errors}");
}

#[test]
fn a_contextual_grammar_needs_no_terminal() {
    let folder = Folder::with_grammar("@Contextual\n<S> -> @emit(\"x\")");
    for target in Target::BUILT_IN {
        let parser = target.parser(&folder);
        assert_eq!(parser.run("", "").expect_exit(0).stdout(), "x");
        parser.run("", "a").expect_exit(2).expect_message("1:1");
    }
}

#[test]
fn a_yacc_token_cannot_have_rules() {
    let (text, errors) = cfg5_gen::inspect::foreign::import_yacc(b"%left a\n%%\na: 'x';");
    assert_eq!(text, None);
    let report = errors.to_string();
    assert!(report.contains("`a` is declared as a token") && report.contains("grammar.y:3:1"), "{report}");
}

#[test]
fn a_trap_blocks_no_option_without_regulation() {
    let grammar = forged("<S> -> <A>\n<A> -> a", |tables| tables.grammar.nonterminals[1].trap = true);
    let options = grammar.stepper("a").options();
    assert!(matches!(options[..], [(_, None)]), "{options:?}");
}

#[test]
fn a_tree_without_a_root_is_an_error() {
    let grammar = forged("<S> -> e", |tables| tables.grammar.rules[0].number = None);
    let error = grammar.tree("").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Conflict);
    assert!(error.message().contains("damaged"), "{error}");
}

#[test]
fn a_tree_under_lr_reports_the_first_error_although_actions_wait() {
    let text = "@Method lr\n@Lex N \"[a-z]\"\n@Stack K\n<S> -> N => K N @same(pop(K)) ; ;";
    let error = cfg5_gen::compile_str("g.cfg5", text).unwrap().to_grammar().tree("ab;").unwrap_err();
    assert_eq!(error.offset(), 1);
    let folder = Folder::with_grammar(text);
    folder.write(
        "main.rs",
        r#"include!("p.rs"); fn main() { print!("{}", GGEN::tree("ab;", &mut ()).err().unwrap().offset()); }"#,
    );
    folder.write(
        "main.c",
        r#"#include "p.c"
        #include <stdio.h>
        int main(void) { GGEN_parser p = {0}; GGEN_parse_tree(&p, "ab;", 3); printf("%zu", p.error.offset); }"#,
    );
    folder.write(
        "Main.java",
        r#"class Main extends GGEN { public static void main(String[] none) {
            try { new Main().tree("ab;"); } catch (ParseException error) { System.out.print(error.offset()); } } }"#,
    );
    let runs = [
        ("p.rs", "rustc --edition=2024 main.rs && ./main"),
        ("p.c", "gcc main.c && ./a.out"),
        ("GGEN.java", "javac Main.java && java Main"),
    ];
    for (parser, run) in runs.into_iter().filter(|(_, run)| can_run(run)) {
        let output = folder.shell(&format!("gen grammar.cfg5 -o {parser} && {run}"));
        assert_eq!(output.expect_exit(0).stdout(), "1", "{parser}");
    }
}

#[test]
fn a_printed_parse_under_lr_reports_the_first_error_although_actions_wait() {
    let rules = "<S> -> N => K N @same(pop(K)) @emit(\"x\") ;* .";
    let folder =
        Folder::with_grammar(format!("@Method lr\n@Ignore \"#.*\\n\"\n@Lex N \"[a-z]\"\n@Stack K\n{rules}"));
    // Both the comment and the list are longer than a window.
    let input = |pair| format!("#{}\n{pair}{}?", "-".repeat(1 << 21), ";".repeat(1 << 21));
    for target in Target::BUILT_IN {
        let parser = target.parser(&folder);
        for (pair, place) in [("ab", ":2:2\n"), ("aa", ":2:2097155\n")] {
            let output = parser.run("--left-parse", input(pair)).expect_exit(2);
            assert!(
                output.stdout().is_empty() && output.stderr.contains(place),
                "{target:?}: {}",
                output.stderr
            );
        }
    }
}
