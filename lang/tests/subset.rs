//! What is outside the runtime's subset of Rust fails the build, with its file and line.

#[path = "../lowering/mod.rs"]
mod lowering;

use cfg5_lang::neutral;

const STRUCTS: &str = "
    #[derive(Clone, Copy, Default)] struct Pair { left: usize }
    #[derive(Default)] struct Stack { items: Vec<usize> }
    impl Stack { fn grow(&mut self) -> usize { self.items.push(0); 1 } }";

/// Lowers a function with `line` as the second line of its file.
fn lower(line: &str) -> Result<neutral::Program, String> {
    let function = format!("fn subject(stack: &mut Stack, pair: Pair, big: u64) {{\n{line}\n}}");
    lowering::lower(&[("structs.rs", STRUCTS), ("subject.rs", &function)])
}

#[test]
fn each_rule_is_enforced_at_its_line() {
    for (line, reason) in [
        ("let first = stack.items.first();", "has no `first`"),
        ("stack.items.sort();", "has no `sort`"),
        ("let double = |number| number * 2;", "no expression"),
        ("let both = (1, 2);", "no expression"),
        ("let less = -1;", "no expression"),
        ("let ratio: f64 = 1.0;", "no type"),
        ("let low = big & 255;", "bit operations"),
        ("let huge: u64 = 0x20_0000_0000_0000;", "below 2^53"),
        ("let one = true as usize;", "no number"),
        ("let pair = 1;", "hides another name"),
        ("if big > 0 { let one = 1; } else { let one = 2; }", "declared twice"),
        ("let mut copy = pair; copy.left = 1;", "replaced whole"),
        ("let local: Vec<usize> = Vec::new();", "#[cold]"),
        ("stack.items[0] = stack.grow();", "statement of its own"),
        ("for item in &stack.items {}", "a loop is over"),
        ("loop { match big { 0 => break, _ => {} } }", "no `break`"),
        ("match big { 0 if pair.left > 0 => {} _ => {} }", "a pattern is"),
        ("'outer: loop {}", "no expression"),
        ("println!();", "no statement"),
    ] {
        let error = lower(line).err().unwrap_or_else(|| panic!("`{line}` is taken"));
        assert!(error.starts_with("subject.rs:2: ") && error.contains(reason), "`{line}`: {error}");
    }
}

#[test]
fn a_comment_stays_with_the_statement_after_it() {
    let program = lower("stack.items.clear();\n    // Why.\nstack.items.push(pair.left);").unwrap();
    let body = &program.functions.last().unwrap().body;
    assert!(body[0].comment.is_empty());
    assert_eq!(
        (&body[1].kind, &body[1].comment[..]),
        (&neutral::StatementKind::Push, &["Why.".to_owned()][..])
    );
}
