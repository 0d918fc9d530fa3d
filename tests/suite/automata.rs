//! The worked examples of the literature, from `examples/automata`, and the drawings.

use cfg5_tests::{Folder, can_run};

fn examples() -> Folder {
    let folder = Folder::default();
    folder.copy("examples/automata", ".");
    folder
}

fn derived(grammar: &str, kind: &str) -> Folder {
    let folder = examples();
    folder.run(&format!("gen automaton {grammar}/{grammar}.cfg5 --kind {kind} -o m.pda"), "").expect_exit(0);
    folder
}

/// Each row of the trace, as the cells of these columns.
fn trace(folder: &Folder, file: &str, input: &str, columns: &[&str]) -> Vec<String> {
    let printed = folder.run(&format!("gen run {file} --trace"), input).expect_exit(0).stdout();
    let cells = |line: &str| {
        Vec::from_iter(line.split("  ").map(str::trim).filter(|cell| !cell.is_empty()).map(String::from))
    };
    let mut rows = printed.lines().map(cells);
    let header = rows.next().unwrap();
    let places: Vec<_> =
        columns.iter().map(|column| header.iter().position(|title| title == column).unwrap()).collect();
    rows.map(|row| Vec::from_iter(places.iter().map(|&place| row[place].as_str())).join(" | ")).collect()
}

#[test]
fn a_word_and_its_reverse() {
    let folder = examples();
    let stacks = "Z,a Z,a a Z,b a a Z,S b a a Z,b S b a a Z,S a a Z,a S a a Z,S a Z,a S a Z,S Z,-";
    assert_eq!(trace(&folder, "palindromes.pda", "aabbaa", &["stack"]).join(","), stacks);
    for wrong in ["aabba", "aba", "aabbab"] {
        folder.run("gen run palindromes.pda", wrong).expect_exit(2);
    }
}

#[test]
fn the_two_constructions_give_the_two_parses() {
    for (kind, flag, other, parse) in [
        ("top-down", "--left-parse", "--right-parse", "1 2 4 6 3 4 6 6\n"),
        ("bottom-up", "--right-parse", "--left-parse", "6 4 2 6 4 6 3 1\n"),
    ] {
        let folder = derived("expression", kind);
        assert_eq!(folder.run(&format!("gen run m.pda {flag}"), "a+a*a").expect_exit(0).stdout(), parse);
        folder.run(&format!("gen run m.pda {other}"), "a").expect_exit(3);
        folder.run("gen run m.pda", "a+*a").expect_exit(2).expect_message(if kind == "top-down" {
            "1:3"
        } else {
            "1:5"
        });
    }
}

#[test]
fn the_reduced_automaton_on_aabb() {
    let folder = derived("anbn", "reduced");
    assert!(folder.read_text("m.pda").contains("It is priority-deterministic"));
    let rows = [
        "<S> | aabb | #",
        "<S> | abb | 1 #",
        "<S> | bb | 1 1 #",
        "X | bb | 1 1 #",
        "1 | bb | 1 #",
        "X | b | 1 #",
        "1 | b | #",
        "X | - | #",
        "f | - | -",
    ];
    let rows = rows.map(|row| row.replace('1', "<S.1.1>").replace('#', "\"#\""));
    assert_eq!(trace(&folder, "m.pda", "aabb", &["state", "input", "stack"]), rows);
    assert_eq!(folder.run("gen run m.pda --left-parse", "aabb").stdout(), "1 1 2\n");
    let clashing = derived("expression", "reduced").read_text("m.pda");
    assert!(clashing.contains("not priority-deterministic"));
}

#[test]
fn the_reduced_automaton_carries_attributes() {
    let rows = [
        "<E> | i+i | -",
        "<F> | i+i | -",
        "X | +i | 1",
        "<E.1.1> | +i | 1",
        "<D> | +i | 1",
        "<F> | i | ⊥, 1",
        "X | - | 2, ⊥, 1",
        "<D.2.1> | - | 2, ⊥, 1",
        "<D> | - | 2, ⊥, 1",
        "X | - | ⊥, 2, ⊥, 1",
        "<D.2.2> | - | ⊥, 2, ⊥, 1",
        "X | - | 1+2, 1",
        "<E.1.2> | - | 1+2, 1",
        "X | - | 1+2",
        "f | - | 1+2",
    ];
    assert_eq!(trace(&derived("attributes", "reduced"), "m.pda", "i+i", &["state", "input", "A"]), rows);
}

#[test]
fn transducers_translate() {
    let folder = examples();
    for (file, input, output, labels) in [
        ("reverse.pda", "abbab", "babba", "1 5 6 4 5 7 10 9 10 10 9 11\n"),
        ("regulated/interleave.pda", "aaabbbccc", "abcabcabc", "1 2 2 3 4 4 5 5 6\n"),
        ("parity.pda", "1011", "10111", "\n"),
    ] {
        assert_eq!(folder.run(&format!("gen run {file}"), input).expect_exit(0).stdout(), output);
        assert_eq!(folder.run(&format!("gen run {file} --order"), input).stdout(), labels);
    }
    assert_eq!(folder.run("gen run regulated/interleave.pda", "aabbc").expect_exit(2).stdout(), "");
    folder.run("gen run regulated/interleave.pda", "abcc").expect_exit(2).expect_message("1:4");
}

#[test]
fn a_depth_reaches_below_the_top() {
    let folder = examples();
    folder.run("gen run deep.pda", "aaabbbccc").expect_exit(0);
    folder.write("last.pda", "@Start s, A B A\ns, e, A @depth(3) -> t, C\nt, x, A B C -> t, e");
    folder.run("gen run last.pda", "x").expect_exit(0);
    for wrong in ["aabbc", "abcc", ""] {
        folder.run("gen run deep.pda", wrong).expect_exit(2);
    }
}

#[test]
fn a_search_that_cannot_end_reaches_a_limit() {
    let folder = Folder::default();
    folder.write(
        "m.pda",
        "@Start q, A\n@Final f\n@Control \"c.cfg5\"\n$x: q, e -> q\n$y: q, e -> q\nq, a -> f",
    );
    folder.write("c.cfg5", "<S> -> (x | y)* z");
    folder.run("gen run m.pda", "a").expect_exit(4).expect_message("budget");
}

#[test]
fn a_setting_is_known_by_its_place_and_not_by_its_word() {
    let folder = Folder::default();
    folder.write("m.pda", "@Final q\n@Control \"c.cfg5\"\n@EndOfFile automaton\n$x: q, a -> q");
    folder.write("c.cfg5", "# It needs no @Ignore.\n<S> -> x x");
    folder.run("gen run m.pda", "aa").expect_exit(0);
    folder.run("gen run m.pda", "a").expect_exit(2);
    folder.write("m.pda", "@Final q\n@prec(a)\nq, a -> q");
    assert!(!folder.run("gen check m.pda", "").expect_exit(1).stderr.contains("did you mean @prec"));
}

#[test]
fn mistakes_have_their_places() {
    let folder = Folder::default();
    let mistakes = [
        ("q a -> q", "1:3", "expected `,`"),
        ("@Final q\nq, a, A B @depth(2) -> q", "2:11", "exactly one symbol"),
        ("@Final q\nq, a -> q $f", "2:11", "not declared"),
        ("@Final q\nq, a -> e", "2:9", "no state"),
        ("@Strat q\nq, a -> q", "1:1", "did you mean @Start?"),
        ("q, a -> q", "1:1", "needs final states"),
        ("@Accept either\nq, a, A -> q", "1:9", "state, stack or both"),
        ("", "1:1", "no transitions"),
    ];
    folder.expect_mistakes("gen check", "m.pda", &mistakes);
}

#[test]
fn graphviz_reads_every_drawing_and_shows_its_names() {
    let folder = examples();
    let rules =
        r#"<a'.ž> -> "\"" "\\" "\\N" "&amp;" "<b>" "}|{" "\u0000\n\uffff" Word => K @emit("\\l\"") <node>"#;
    let long = "x".repeat(20_000);
    folder.write(
        "g.cfg5",
        format!("@Stack K\n@Lex Word \"[α-ω]+\"\n{rules}\n<node> -> e | digraph @emit(\"{long}\")"),
    );
    let kinds = ["top-down", "bottom-up", "reduced", "scanner", "lr", "finite"];
    // What is written is read back, whatever the names.
    for kind in &kinds[..3] {
        folder.run(&format!("gen automaton g.cfg5 --kind {kind} -o m.pda"), "").expect_exit(0);
        let printed = folder.run("gen run m.pda", "\"\\\\N&amp;<b>}|{\0\n\u{ffff}λ").expect_exit(0);
        assert_eq!((printed.stdout().as_str(), printed.stderr.as_str()), ("\\l\"", ""));
    }
    if !can_run("dot") {
        return;
    }
    for kind in kinds {
        let svg = folder
            .shell(&format!("gen automaton g.cfg5 --kind {kind} --dot -o g.dot && dot -Tsvg g.dot"))
            .expect_exit(0);
        assert!(
            svg.stderr.is_empty() && svg.stdout().contains("&amp;amp;") && svg.stdout().contains(r"\\N"),
            "{kind}"
        );
    }
    folder
        .shell("for m in *.pda; do gen automaton $m --dot -o m.dot && dot -Tsvg m.dot || exit; done")
        .expect_exit(0);
}
