//! A Java program on a typed tree stops compiling when its grammar changes. `tests/api/java` runs such programs.

use cfg5_tests::{Folder, Output, can_run};

const GRAMMAR: &str = r#"
@Lex Number "[0-9]+"
<sum> -> <sum>@left \+ Number@right @node(Add) | Number
"#;

const PROGRAM: &str = "
class Main implements Parser.Tree.Sum.Visitor<Integer> {
    public Integer visitAdd(Parser.Tree.SumAdd node) {
        return node.left().accept(this) + Integer.parseInt(node.right().text());
    }

    public Integer visitNumber(Parser.Tree.SumNumber node) {
        return Integer.parseInt(node.text());
    }

    public static void main(String[] arguments) throws Exception {
        System.out.print(new Parser() {}.tree(arguments[0]).ast().accept(new Main()));
    }
}";

fn build(grammar: &str, program: &str) -> (Folder, Output) {
    let folder = Folder::with_grammar(grammar);
    folder.write("Main.java", program);
    folder.run("gen grammar.cfg5 -o Parser.java", "").expect_exit(0);
    let output = folder.run("javac -Xlint:all -Werror Main.java Parser.java", "");
    (folder, output)
}

fn expect_printed(grammar: &str, program: &str, input: &str, printed: &str) {
    let (folder, output) = build(grammar, program);
    output.expect_exit(0);
    assert_eq!(folder.run(&format!("java -cp . Main {input}"), "").expect_exit(0).stdout(), printed);
}

#[test]
fn renaming_a_field_breaks_the_users_build() {
    if !can_run("javac") {
        return;
    }
    expect_printed(GRAMMAR, PROGRAM, "1+20+300", "321");
    build(&GRAMMAR.replace("@left", "@first"), PROGRAM).1.expect_exit(1).expect_message("left()");
}

#[test]
fn a_new_alternative_breaks_a_visitor() {
    if !can_run("javac") {
        return;
    }
    build(&GRAMMAR.replace("| Number", "| Number | zero"), PROGRAM)
        .1
        .expect_exit(1)
        .expect_message("visitZero");
}

/// Prints what `expression` makes of the `tree` of its argument.
fn printing(expression: &str) -> String {
    format!(
        "class Main {{
            public static void main(String[] arguments) throws Exception {{
                Parser.Tree tree = new Parser() {{}}.tree(arguments[0]);
                System.out.print({expression});
            }}
        }}"
    )
}

/// Has a variant for each of so many literals.
fn choice_of(count: usize) -> String {
    format!("<s> -> {}", Vec::from_iter((0..count).map(|index| format!("w{index}"))).join(" | "))
}

#[test]
fn each_of_many_rules_has_its_class() {
    if can_run("javac") {
        expect_printed(
            &choice_of(1_000),
            &printing("tree.ast() instanceof Parser.Tree.SW999"),
            "w999",
            "true",
        );
    }
}

#[test]
fn a_grammar_with_more_types_than_a_class_can_hold_has_untyped_trees() {
    if can_run("javac") {
        expect_printed(&choice_of(10_001), &printing("tree.root().rule()"), "w10000", "10001");
    }
}
