//! `gen import`.

use cfg5_tests::Folder;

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
