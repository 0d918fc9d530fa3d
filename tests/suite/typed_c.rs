//! A C compiler holds a program to the typed tree of its grammar. `tests/api/c/typed.c` runs such a program.

use cfg5_tests::{Folder, GCC, can_run, example_grammars, in_parallel};

const GRAMMAR: &str = r#"
@Lex Word "[a-z]+"
<pair>  -> Word@key = <value>@value
<value> -> Word @node(Plain) | [ <pair>@inner ] @node(Nested)
"#;

const PROGRAM: &str = r#"
#include "parser.h"

GGEN_ast_token last_key(GGEN_ast_Pair pair) {
    GGEN_ast_Value value = GGEN_ast_Pair_value(pair);
    switch (GGEN_ast_Value_tag(value)) {
    case GGEN_ast_ValuePlain: break;
    case GGEN_ast_ValueNested: return last_key(GGEN_ast_ValueNested_inner(value));
    }
    return GGEN_ast_Pair_key(pair);
}
"#;

#[test]
fn a_change_to_the_grammar_breaks_the_users_build() {
    if !can_run("gcc") {
        return;
    }
    let build = |grammar: &str| {
        let folder = Folder::with_grammar(grammar);
        folder.write("user.c", PROGRAM);
        folder.run("gen grammar.cfg5 -o parser.c", "").expect_exit(0);
        folder.run(&format!("{GCC} -std=c11 -fsyntax-only user.c"), "")
    };
    build(GRAMMAR).expect_exit(0);
    let changes = [
        ("@key", "@name", "GGEN_ast_Pair_key"),
        ("@node(Plain)", "@node(Bare)", "GGEN_ast_ValuePlain"),
        ("@node(Plain)", "@node(Plain) | 0 @node(Zero)", "GGEN_ast_ValueZero"),
        ("<pair>@inner", "<pair>?@inner", "GGEN_ast_ValueNested_inner"),
        ("<pair>@inner", "<value>@inner", "last_key"),
    ];
    for (old, new, culprit) in changes {
        build(&GRAMMAR.replace(old, new)).expect_exit(1).expect_message(culprit);
    }
}

#[test]
fn the_typed_code_of_each_example_has_no_warnings() {
    if !can_run("gcc && g++") {
        return;
    }
    in_parallel(&example_grammars(), |path| {
        let folder = Folder::with_grammar(std::fs::read(path).unwrap());
        folder.run("gen grammar.cfg5 -o parser.c", "").expect_exit(0);
        folder.run(&format!("{GCC} -std=c11 -fsyntax-only parser.c"), "").expect_exit(0);
        folder.run("g++ -Wall -Wextra -pedantic -Werror -fsyntax-only -x c++ parser.h", "").expect_exit(0);
    });
}
