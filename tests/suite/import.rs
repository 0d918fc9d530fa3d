//! `gen import`.

use cfg5_gen::inspect::foreign::import_yacc;
use cfg5_tests::Folder;

use crate::yacc_cases::CASES;

const AWKWARD: &str = r#"%{ /* %% */ int x; %}
%define api.value.type {struct { int a; }}
%name-prefix="p"
%token <std::vector<int>> NUMBER 300 "number" e x PLUS _("+") END 0 "end of file"
%precedence LOW
%left '+' '-' PLUS
%right '^'
%start all-lines
%%
expression[sum]: NUMBER | e | x | 'x' | expression[a] '+' expression { $sum = '}' + "}"; /* } */ }
  | expression "+" expression | '-' { before(); } expression %prec '^' { after(); } ;
  | expression '^' expression %dprec 1
all-lines: lines END
%token LATE;
lines: %empty | lines expression '\n' | lines error '\n' | lines LATE
%%
int main(void) { return '{'; }
"#;

#[test]
fn keeps_symbols_apart_and_lists_what_it_leaves_out() {
    let folder = Folder::default();
    folder.write("g.y", AWKWARD);
    folder.run("gen import g.y -o g.cfg5", "").expect_exit(0).expect_message("g.y:2:1");
    let text = folder.read_text("g.cfg5");
    for lost in [
        "%define (line 2)",
        "%name-prefix",
        "%dprec",
        "named references",
        "error recovery",
        "code outside",
        "types",
    ] {
        assert!(text.lines().any(|line| line.starts_with("# - ") && line.contains(lost)), "{lost}: {text}");
    }
    assert!(text.contains("$expression_3 @prec(\"^\")  # line 11, 11"), "{text}");
    assert_eq!(folder.run("gen check g.cfg5", "").expect_exit(0).stderr, "");
    let parsed = folder.run("gen run g.cfg5 --right-parse", "- x + x_ ^ e_ PLUS number\nLATE");
    assert_eq!(parsed.expect_exit(0).stdout(), "10 4 7 3 2 8 5 1 6 11 13 9\n");
}

#[test]
fn errors_have_positions() {
    let folder = Folder::default();
    let mistakes = [
        ("a: b", "1:1", "no `%%`"),
        ("%%\n", "2:1", "no rules"),
        ("%%\na: b ;", "2:4", "`b` is no token"),
        ("%start z\n%%\na: ;", "1:8", "start symbol"),
        ("%%\na: { x ;", "2:4", "never closed"),
        ("%%\na: ; b ;", "2:6", "expected a rule"),
        ("%%\na: %prec", "2:9", "after %prec"),
        ("%{ /* %} \n%%\na: ;", "1:1", "this `%{` opens something"),
        ("%%\na: '\\x100';", "2:5", "invalid escape"),
        ("%%\na: '\\u41';", "2:5", "invalid escape"),
        ("%token END 0\n%%\na: YYEOF;", "3:4", "`YYEOF` is no token"),
        ("%%\nerror: 'a';", "2:1", "cannot have rules"),
        ("%token A\n%start A\n%%\na: A;", "2:8", "start symbol"),
    ];
    folder.expect_mistakes("gen import", "g.y", &mistakes);
}

#[test]
fn a_rule_can_have_a_very_long_name() {
    let (folder, name) = (Folder::default(), "n".repeat(70_000));
    folder.write("g.y", format!("%%\n{name}: 'a' | 'b' ;"));
    folder.run("gen import g.y -o g.cfg5", "").expect_exit(0);
    folder.run("gen run g.cfg5", "b").expect_exit(0);
}

/// The grammar, and the warnings.
fn import(source: impl AsRef<[u8]>) -> (String, String) {
    let (text, diagnostics) = import_yacc(source.as_ref());
    (text.unwrap_or_else(|| panic!("{diagnostics}")), diagnostics.to_string())
}

#[test]
fn accepts_the_sentences_of_each_case() {
    for case in CASES {
        let (text, warnings) = import(case.source);
        assert!(!warnings.contains("different inputs"), "{warnings}");
        let compiled =
            cfg5_gen::compile_str("case.cfg5", &text).unwrap_or_else(|error| panic!("{text}{error}"));
        let grammar = compiled.to_grammar();
        let accepted = case.inputs().into_iter().map(|input| input.join(" "));
        let accepted = Vec::from_iter(accepted.filter(|input| grammar.check(input).is_ok()));
        assert_eq!(accepted, case.sentences, "{}\n{text}", case.source);
    }
}

#[test]
fn says_where_it_cannot_do_as_bison_does() {
    let merged = "%%\ns: 'a' p 'x' | 'a' q 'y' | 'b' p 'y' | 'b' q 'x';\np: 'n';\nq: 'n';";
    let cases = [
        (merged, "3:4", "as LALR settles them"),
        ("%left 'a'\n%%\ns: 'a' p 'a' | 'b' p 'b';\np: 'a' | 'a' 'a';", "4:4", "when 'a' comes next"),
        ("%start s t\n%left 'a'\n%%\ns: p;\nt: p 'a';\np: 'a' | 'a' 'a';", "6:4", "as LALR settles them"),
        (
            "%left 'a'\n%left HIGH\n%%\ns: p 'a' 'x' | q 'a' 'y' | 'a' 'a';\np: 'a' %prec NONE;\nq: 'a' %prec HIGH;",
            "5:4",
            "precedence settles only in part",
        ),
        ("%glr-parser\n%%\ns: s s | 'a';", "3:4", "what GLR does with an ambiguous input"),
        ("%glr-parser\n%left '+'\n%%\ns: s '+' s | s '!' | 'a';", "4:4", "GLR together with precedence"),
        ("%define lr.type \"lr(0)\"\n%%\ns: 'a';", "1:1", "this lr.type"),
        ("%%\ns: { } s 'a' | %empty;", "2:4", "without end"),
        ("%start s t\n%%\ns: t | s YYEOF t; t: 'a';", "3:10", "the end token beside several"),
        ("%start a\n%start b\n%%\na: ; b: ;", "2:8", "start symbols after the first"),
        ("%token A \"x\" B \"x\"\n%%\ns: A B;", "1:16", "\"x\" stands for `A`"),
        ("%token x\n%%\ns: 'x' x;", "3:8", "`x`, which matches \"x_\""),
        ("%%\ns: 'a' | YYerror;", "2:10", "error recovery"),
        ("%%\ns: 'a' | YYUNDEF;", "2:10", "unknown tokens"),
        ("%%\ns: 'a' { if ($1) YYERROR; };", "2:8", "YYERROR in an action"),
        ("%glr-parser\n%%\ns: %?{ is_new } 'a';", "3:4", "semantic predicates"),
    ];
    for (source, place, message) in cases {
        let (_, warnings) = import(source);
        let place = format!("grammar.y:{place}\n");
        let is_given = warnings.split("warning: ").any(|one| one.contains(message) && one.contains(&place));
        assert!(is_given, "{source}\n{warnings}");
    }
    for lr_type in ["ielr", "canonical-lr", "\"ielr\"", "{ielr}"] {
        assert_eq!(import(format!("%define lr.type {lr_type}\n{merged}")).1, "");
    }
    assert!(import(b"%%\ns: '\xe9' | '\xe8';").1.contains("not UTF-8"));
    assert_eq!(import(b"/* caf\xe9 */ %%\ns: 'a';").1, "");
}

#[test]
fn only_an_action_in_a_conflict_gets_a_rule() {
    let (text, _) = import("%%\ns: 'a' { } 'b' { } | 'c' { } 'd' | 'c' { } 'd' 'd';");
    assert!(text.contains("<s> -> \"a\" $s_1 \"b\" $s_2"), "{text}");
    assert!(text.contains("<midrule_1> -> e $s_3") && text.contains("\"c\" <midrule_1> \"d\""), "{text}");
}

#[test]
fn a_lex_can_be_added_for_a_token() {
    let (text, _) = import("%token Number\n%%\ns: Number | s ',' Number;");
    for (added, input) in [("", "Number, Number"), ("@Lex Number \"[0-9]+\"", "1, 23")] {
        let compiled = cfg5_gen::compile_str("g.cfg5", &format!("{text}{added}")).unwrap();
        assert!(compiled.warnings().is_empty(), "{}", compiled.warnings());
        assert!(compiled.to_grammar().check(input).is_ok());
    }
}

#[test]
fn every_run_gives_the_same_grammar() {
    let source = "%token A \"x\" B \"x\" C \"x\" D \"y\" D \"z\"\n%%\ns: A B C D \"x\" \"y\" \"z\";";
    let first = import(source);
    assert!(first.0.ends_with("<s> -> A B C D A D \"z\"\n"), "{}", first.0);
    for _ in 0..20 {
        assert_eq!(import(source), first);
    }
}

#[test]
fn a_string_can_have_any_character() {
    let (text, _) = import(r#"%% s: "\u00e9\U0001F600" '\xe8' "\303\240" "→";"#);
    assert!(text.ends_with("<s> -> \"é😀\" \"è\" \"à\" \"→\"\n"), "{text}");
}
