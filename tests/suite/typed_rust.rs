//! A change to a grammar breaks the build of a Rust program on its typed tree, and not its results.

use cfg5_tests::{Folder, Output};

const GRAMMAR: &str = r#"
@Lex Number "[0-9]+"
@Left -
<expression> -> <expression>@left - <expression>@right @node(Difference)
              | Number@digits @node(Literal)
"#;

const PROGRAM: &str = r#"
mod parser;

use parser::ast::Expression;

fn value(expression: Expression) -> i32 {
    match expression {
        Expression::Difference(difference) => value(difference.left()) - value(difference.right()),
        Expression::Literal(literal) => literal.digits().text().parse().unwrap(),
    }
}

fn main() {
    print!("{}", value(parser::GGEN::tree("9-2-3", &mut ()).unwrap().ast()));
}
"#;

fn build(grammar: &str) -> (Folder, Output) {
    let folder = Folder::with_grammar(grammar);
    folder.write("main.rs", PROGRAM);
    folder.run("gen grammar.cfg5 -o parser.rs", "").expect_exit(0);
    let output = folder.run("rustc --edition=2024 -Dwarnings main.rs", "");
    (folder, output)
}

fn expect_result(grammar: &str) {
    let (folder, output) = build(grammar);
    output.expect_exit(0);
    assert_eq!(folder.run("./main", "").expect_exit(0).stdout(), "4");
}

/// The compiler must refuse the program with this code, and name the cause.
fn expect_broken_build(grammar: &str, code: &str, cause: &str) {
    build(grammar).1.expect_exit(1).expect_message(code).expect_message(cause).expect_message("--> main.rs");
}

#[test]
fn the_unchanged_grammar_builds() {
    expect_result(GRAMMAR);
}

#[test]
fn a_new_child_before_a_field_changes_nothing() {
    expect_result(
        &GRAMMAR.replace("- <expression>@right", "- ([ <expression>@note ])? <expression>@right @prec(-)"),
    );
}

#[test]
fn renaming_a_field_breaks_the_build() {
    expect_broken_build(&GRAMMAR.replace("@left", "@first"), "E0599", "`left`");
}

#[test]
fn renaming_a_node_breaks_the_build() {
    expect_broken_build(&GRAMMAR.replace("Literal", "Constant"), "E0599", "`Literal`");
}

#[test]
fn adding_an_alternative_breaks_the_build() {
    expect_broken_build(&format!("{GRAMMAR} | [ <expression> ] @node(Group)"), "E0004", "Group");
}

#[test]
fn making_a_field_optional_breaks_the_build() {
    expect_broken_build(&GRAMMAR.replace("Number@digits", "(Number@digits | zero)"), "E0599", "Option");
}
