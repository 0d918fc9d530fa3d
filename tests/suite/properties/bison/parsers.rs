//! The parser that bison writes for each yacc case accepts just the sentences that the case lists.

use cfg5_tests::{Folder, can_run, in_parallel};

use crate::yacc_cases::{CASES, Case};

const BUILD: &str = "bison -Wnone case.y && gcc -w driver.c -o parser";

/// Each line of input has the indices of its tokens, as digits. It prints 1 for a line that is accepted.
const DRIVER: &str = r#"
#include <stdio.h>
int yylex(void);
void yyerror(const char *message) { (void)message; }
#include "case.tab.c"
static const int codes[] = { CODES };
static char line[100], *next;
int yylex(void) { return *next == '\n' ? 0 : codes[*next++ - '0']; }
int main(void) {
    while ((next = fgets(line, sizeof line, stdin))) putchar(yyparse() == 0 ? '1' : '0');
    return 0;
}
"#;

fn sentences(case: &Case) -> Vec<String> {
    let (folder, tokens, inputs) = (Folder::default(), case.tokens(), case.inputs());
    let codes = Vec::from_iter(tokens.iter().map(|token| token.code.as_str()));
    folder.write("case.y", case.source);
    folder.write("driver.c", DRIVER.replace("CODES", &codes.join(", ")));
    folder.shell(BUILD).expect_exit(0);
    let mut lines = String::new();
    for input in &inputs {
        for text in input {
            lines += &tokens.iter().position(|token| token.text == *text).unwrap().to_string();
        }
        lines.push('\n');
    }
    let verdicts = folder.run("./parser", lines).expect_exit(0).stdout();
    let accepted = inputs.iter().zip(verdicts.chars()).filter(|&(_, verdict)| verdict == '1');
    accepted.map(|(input, _)| input.join(" ")).collect()
}

#[test]
fn bison_accepts_the_sentences_of_each_case() {
    if !can_run(BUILD) {
        return;
    }
    for (case, accepted) in CASES.iter().zip(in_parallel(CASES, sentences)) {
        assert_eq!(accepted, case.sentences, "{}", case.source);
    }
}
