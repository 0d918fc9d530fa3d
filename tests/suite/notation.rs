//! Notation from other tools gets a warning that shows the cfg5 way, and ordinary grammars get none.

/// Declarations and rules that any of the grammars below may use.
const COMMON: &str = "\n@Unaddressed\n@Ignore \" \"\n@Lex N \"[0-9]+\"\n@Lex Name \"[a-z]+\"\n";

fn report(grammar: &str) -> String {
    match cfg5_gen::compile_str("g.cfg5", grammar) {
        Ok(compiled) => compiled.warnings().to_string(),
        Err(errors) => errors.to_string(),
    }
}

fn with_common(rules: &str) -> String {
    let value = if rules.contains("<v>") { "<v> -> N" } else { "" };
    report(&format!("{rules}{COMMON}{value}"))
}

/// Each grammar must get one warning, with those words in it.
#[track_caller]
fn expect_warnings(report: fn(&str) -> String, cases: &[(&str, &str)]) {
    let mut faults = String::new();
    for (grammar, words) in cases {
        let report = report(grammar);
        if report.matches("warning: ").count() != 1 || !report.contains(words) {
            faults += &format!("{grammar}\nshould get one warning with {words}, but gets:\n{report}\n");
        }
    }
    assert!(faults.is_empty(), "{faults}");
}

#[test]
fn macros_are_checked_as_they_are_written() {
    expect_warnings(
        with_common,
        &[
            ("@Macro m(X) -> X [a-z]+\n<s> -> @m(N)", "no character class"),
            ("@Macro m(X) -> X+\n<s> -> @m(Nmae)", "did you mean Name?"),
        ],
    );
    for rules in [
        "@Macro m(Value, Comma) -> Value (Comma Value)*\n<s> -> @m(N, \",\")",
        "@Macro m(A, X, B) -> A X B\n<s> -> @m([,x,]) @m({, <v>, })",
        "<s> -> x ( <v> , <v> )@pair (<v>)@last",
    ] {
        assert_eq!(with_common(rules), "", "{rules}");
    }
}

#[test]
fn pieces_of_regular_expressions() {
    expect_warnings(
        with_common,
        &[
            ("<s> -> [A-Za-z_]+", r#"@Lex Name "[A-Za-z_]+""#),
            ("<s> -> x [0-9]", r#"@Lex Name "[0-9]""#),
            (r"<s> -> [^\n]*", r#"@Lex Name "[^\n]*""#),
            (r"<s> -> [ \t]+", r#"@Lex Name "[ \t]+""#),
            ("<s> -> [+-]? N", r#"@Lex Name "[+-]?""#),
            ("<s> -> N [eE] N", r#"@Lex Name "[eE]""#),
            ("<s> -> N{3}", "`N N N`"),
            ("<s> -> <v>{2,}", "`<v> <v> <v>*`"),
            ("<s> -> N{1, 3}", "`N (N N?)?`"),
            ("<s> -> (, N){40}", "write it out;"),
            (r"<s> -> \d+", r#"@Lex Name "\d""#),
            (r"<s> -> \p{L}", r#"@Lex Name "\p{L}""#),
            (r"<s> -> \x41", r#"@Lex Name "\x41""#),
            ("<s> -> ! .*", "not any character"),
            ("<s> -> N+?", "lazy or possessive"),
            ("<s> -> Name++", r#"write "++""#),
            ("<s> -> ^ N $", "not anchors"),
            (r#"<s> -> "[0-9]+""#, r#"@Lex Name "[0-9]+""#),
            (r"<s> -> '\w+'", r#"@Lex Name "\w+""#),
            ("<s> -> 0-9", r#"@Lex Name "[0-9]""#),
        ],
    );
}

#[test]
fn antlr_and_yacc() {
    expect_warnings(
        with_common,
        &[
            ("<s> -> 'a'..'z'", r#"@Lex Name "[a-z]""#),
            (r"<s> -> ~[\r\n]*", r#"@Lex Name "[^\r\n]*""#),
            ("<s> -> ~'x'", "not a negation"),
            ("<s> -> N (',' N)* ;", "remove each closing `;`"),
            ("<s> -> 'group by' Name", r#"write "group by""#),
            ("<s> -> N ', ' N", r#"write ", ""#),
            (r"<s> -> N '\r\n'", r#"write "\r\n""#),
            (r"<s> -> '\''", r#"write "'""#),
            ("<s> -> left=N - N", "no label"),
            ("<s> -> all+=N", "no label"),
            ("<s> -> <assoc=right> N ^ N", "@Right"),
            ("<s> -> N /* a number */", "`#` or `//`"),
            ("<s> -> N EOF", "@EndOfFile EOF"),
            ("<s> -> N | %empty", "write `e`"),
            ("<s> -> - N %prec neg", "@prec(Name)"),
            (r"<expr> -> N | \( expr \)", "write <expr>"),
            ("<list> -> N | N , list", "write <list>"),
        ],
    );
}

#[test]
fn bnf_and_ebnf() {
    expect_warnings(
        with_common,
        &[
            ("<s> -> <if statement>", "write <if_statement>"),
            (r#"<s> -> <v> { "," <v> }"#, "`( ... )*`"),
            ("<s> -> <v> { , <v> }", "`( ... )*`"),
            ("<s> -> N { N }", "`( ... )*`"),
            (r#"<s> -> <v> { ("+" | "-") <v> }"#, "`( ... )*`"),
            (r#"<s> -> [ "-" ] N"#, "`( ... )?`"),
            (r#"<s> -> "if" <v> [ "else" <v> ]"#, "`( ... )?`"),
            (r#"<s> -> "begin" { <v> } "end""#, "`( ... )*`"),
            ("<s> -> x { N | Name }", "`( ... )*`"),
            ("<s> -> { <v> }+", "the terminal `}` alone"),
            (r#"<s> -> "(" , <v> , ")""#, "side by side"),
            ("<s> -> x <t> .\n<t> -> y .", "remove each closing `.`"),
            ("<s> -> <v> + <v>", r"write `\+`"),
            ("<s> -> if ( <v> ) x", r"write `\(` and `\)`"),
            ("<s> -> x <s> | epsilon", "write `e`"),
            ("<s> -> x <s> | λ", "write `e`"),
            ("<s> -> N (e | E) N", r#"write "e""#),
            ("<s> -> a | b | c | d | e | f", r#"write "e""#),
            ("<s> -> 0 | 1 | ... | 9", r#"@Lex Name "[0-9]""#),
            ("<s> -> x #x20 y", r#"write " ""#),
            ("<s> -> %x41", r#"@Lex Name "\x{41}""#),
            ("<s> -> `if` N", r#"write "if""#),
        ],
    );
}

#[test]
fn pest_and_other_peg_tools() {
    expect_warnings(
        with_common,
        &[
            (r#"<s> -> "let" ~ Name"#, "side by side"),
            ("<s> -> { <v> ~ Name ~ <v> }", "side by side"),
            (r#"<s> -> !"x" Name"#, "not a lookahead"),
            (r#"<s> -> &("x" | "y") Name"#, "not a lookahead"),
            (r#"<s> -> ^"select""#, "(?i)select"),
            (r#"<s> -> "select"i"#, "(?i)select"),
            (r#"<s> -> "yes" / "no""#, "write `|`"),
            ("<s> -> ASCII_DIGIT+", r#"@Lex ASCII_DIGIT "[0-9]""#),
            ("<s> -> SOI N", "remove it"),
        ],
    );
}

#[test]
fn lexemes_that_were_never_declared() {
    expect_warnings(
        with_common,
        &[
            ("<s> -> let Name = Amount", "@Lex Amount"),
            ("<s> -> N | String", "@Lex String"),
            ("<s> -> go Name | Label : N", "@Lex Label"),
            ("<s> -> let IDENT", "@Lex IDENT"),
            ("<s> -> let NAME", "did you mean Name?"),
            ("<s> -> let name", "did you mean Name?"),
            ("<s> -> let Nmae", "did you mean Name?"),
            ("<s> -> Name.Name", "`Name . Name`"),
            ("@Fragment Hex \"[0-9a-f]\"\n<s> -> x Hex", r#"@Lex Hex "{Hex}""#),
        ],
    );
    expect_warnings(report, &[("<s> -> Number", "@Lex Number")]);
}

#[test]
fn patterns() {
    let lexeme = |pattern: &str| report(&format!("@Lex T \"{pattern}\"\n<s> -> T"));
    expect_warnings(
        lexeme,
        &[
            (r"\\d+", r"one backslash is enough: `\d`"),
            ("('a'..'z')+", "write `[a-z]`"),
            (r"#~[\r\n]*", "`[^`"),
            ("[:alpha:]+", "`[[:alpha:]]`"),
            ("[a-z] [a-z0-9]*", "this space"),
            ("r(?:'[^']*'|'''.*?''')", "takes only \"r''\""),
        ],
    );
    for pattern in
        [r"\\[nrt]|[^\\]", r"\\w+\{", "~[a-z]+", "[_[:alpha:]]+", "'''.*?'''|'[^']*'", "[{}x]", "a|ab"]
    {
        assert_eq!(lexeme(pattern), "", "{pattern}");
    }
}

#[test]
fn lexemes_that_swallow_others() {
    expect_warnings(
        report,
        &[
            (
                "@Ignore \"\\s+\"\n@Lex Key \"[a-z]+\"\n@Lex Rest \".+\"\n<s> -> <k> : Rest\n<k> -> Key",
                "@Contextual",
            ),
            ("@Lex Name \"[a-z]+\"\n@Lex Text \"[^<]+\"\n<s> -> (Text | \\< Name \\>)*", "Text swallows"),
            ("@Lex Name \"[a-z]+\"\n<s> -> let Name", "@Ignore"),
            ("@Lex N \"[0-9]+\"\n<s> -> N N", "@Ignore"),
        ],
    );
    assert_eq!(report("@Contextual\n@Lex Key \"[a-z]+\"\n@Lex Rest \".+\"\n<s> -> Key : Rest"), "");
    assert_eq!(report("@Lex Field \"[^,\\n]+\"\n<s> -> (Field (, Field)* \"\\n\")*"), "");
    assert_eq!(report("@Lex Name \"[a-z]+\"\n<s> -> (if | Name | \" \")*"), "");
}

#[test]
fn a_line_in_another_notation_is_shown_the_cfg5_way() {
    for (line, words) in [
        ("sum ::= x", "`<sum> -> body`"),
        ("<sum> ::= x", "`<sum> -> body`"),
        ("sum = { x }", "`<sum> -> body`"),
        ("sum <- x", "`<sum> -> body`"),
        ("<sum> → x", "`<sum> -> body`"),
        ("<if statement> -> x", "`<if_statement> -> body`"),
        ("INT : [0-9]+ ;", "`@Lex INT \"regex\"`"),
        ("BLANK : [ ]+ -> skip ;", "@Ignore"),
        ("WHITESPACE = _{ \" \" }", "@Ignore"),
        ("fragment DIGIT : [0-9] ;", "@Fragment"),
        ("grammar Json;", "needs no heading"),
        ("%token NUMBER", "gen import"),
        ("/* sums */", "`#` or `//`"),
        ("\u{1b}", "found an escape"),
    ] {
        let report = report(line);
        assert!(report.starts_with("error") && report.contains(words), "{report}");
    }
}

#[test]
fn ordinary_grammars_get_no_warning() {
    let mut faults = String::new();
    for rules in [
        "<s> -> [<v>] | {<v>} | [] | {}",
        "<s> -> Name[N] | Name [ N : N ] | [ - N ] | [N-N] | [x] | [...]",
        "<s> -> { (<v> (, <v>)*)? } | { 4 }",
        "<s> -> { <v> \":\" <v> } | [ <v> (\",\" <v>)* ]",
        "<s> -> \"while\" <v> { <s>* }",
        "<s> -> let Name \"=\" N ;",
        "<s> -> print N ;\n<s> -> let Name ;",
        "<s> -> { <s>* } | x ;",
        "<s> -> program Name ; <t> end ;\n<t> -> var Name ;",
        "<s> -> [ | ] | { | }",
        "<s> -> N , N , N",
        "<s> -> <v> ~ <v> | ~<v> | !<v> | &<v> | <v> / <v>",
        "<s> -> Name=N | x = N",
        "<s> -> < Name > | <\"/\"Name> | N < N | N > N",
        "<s> -> ' Name ' | x' y'",
        r"<s> -> '\begin' | '\' | \e",
        "<s> -> N . N? | N .. N | Name ... | Name .* x",
        "<s> -> N | True | False | None",
        "<s> -> Monday | Tuesday",
        "<s> -> If <v> Then <s> End | Print N",
        "<s> -> CREATE TABLE Name (INT | TEXT) PRIMARY KEY",
        "<s> -> var Name : (Int | Bool | String)",
        "<s> -> GET Name | PUT Name",
        "<s> -> name Name",
        "<s> -> alpha | beta | epsilon",
        "<s> -> lambda Name . <s> | λ Name . <s> | Name",
        "<s> -> a | b | e",
        "<s> -> (<v> x) | (y <v>) | z (a b)",
        "<s> -> (x N) * y | y y N *",
        "<if> -> if <v> then <if> end if | x",
        "@Func f\n<s> -> N | e $f",
    ] {
        let report = with_common(rules);
        if !report.is_empty() {
            faults += &format!("{report}\n");
        }
    }
    assert!(faults.is_empty(), "{faults}");
}
