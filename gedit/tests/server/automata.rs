//! The drawings of automata, their marks and their runs.

use serde_json::{Value, json};

use crate::client::{Server, column, list};

const SUMS: &str = "<E> -> <E> \\+ <T> | <T>\n<T> -> n";

impl Server {
    /// The last line of each state that is marked before `step`, and the line of the edge taken.
    fn marked(&self, grammar: &str, kind: &str, input: &str, step: usize) -> (Value, Option<Value>) {
        let (checked, run) = (self.check(grammar), self.parse(grammar, input));
        let (drawing, marks) =
            (self.drawing(&checked, kind, &Value::Null), self.marks(&checked, kind, &run, step));
        let state = |index: &Value| {
            list(&drawing["states"][index.as_u64().unwrap() as usize]["lines"]).last().cloned()
        };
        let edge = list(&drawing["edges"])
            .iter()
            .find(|edge| json!([edge["from"], edge["to"]]) == marks["edges"][0]);
        let line = edge.zip(marks["line"].as_u64()).map(|(edge, line)| edge["lines"][line as usize].clone());
        (list(&marks["states"]).iter().map(state).collect(), line)
    }
}

#[test]
fn a_kind_is_drawn_or_says_why_not() {
    let server = Server::start(b"");
    for (grammar, expected) in [
        (SUMS, "scanner lr top-down bottom-up reduced"),
        ("@Method finite\n<s> -> a <s> | b", "scanner lr finite top-down bottom-up reduced"),
        ("@Contextual\n<s> -> a <s> b | c", "scanner lr"),
        (include_str!("../../gallery/anbncn/matrix.cfg5"), "scanner"),
    ] {
        let (checked, mut drawn) = (server.check(grammar), Vec::new());
        for entry in list(&checked["outline"]["automata"]) {
            let kind = entry[0].as_str().unwrap();
            assert_eq!(server.drawing(&checked, kind, &Value::Null)["error"], entry[1], "{kind}");
            drawn.extend(entry[1].is_null().then_some(kind));
        }
        assert_eq!(drawn.join(" "), expected);
        assert!(server.drawing(&checked, "written", &Value::Null)["error"].is_string());
    }
}

#[test]
fn the_marks_follow_the_parse() {
    let server = Server::start(b"");
    let stack = server.marked(SUMS, "lr", "n+n", 4).0;
    assert_eq!((list(&stack).len(), &stack[2]), (3, &json!("<E> -> <E> \"+\" • <T>")));

    for context in ["", "@Contextual\n"] {
        let path = server.marked(&format!("{context}<s> -> a žc"), "scanner", "ažc", 2).0;
        assert_eq!((list(&path).len(), &path[2]), (3, &json!("\"žc\"")), "{context}");
    }

    let finite = "@Method finite\n<s> -> (a | b) c (d | @emit(\"!\"))";
    let taken = |step| server.marked(finite, "finite", "bc", step).1;
    assert_eq!(taken(0), None);
    let mut lines = Vec::from_iter((1..9).filter_map(taken));
    lines.dedup();
    assert_eq!(lines, ["\"b\"", "\"c\"", "end of input @emit(\"!\")"]);
}

#[test]
fn a_construction_runs_despite_conflicts() {
    let server = Server::start(b"");
    let checked = server.check("<E> -> <E> \\+ <E> @emit(\"+\") | n @emit(\"n\")");
    assert_ne!(checked["errors"], 0);
    for kind in ["top-down", "bottom-up", "reduced"] {
        let (trace, rows) = server.trace(&checked, kind, "n+n");
        let last = list(&rows).last().unwrap();
        assert_eq!(
            [&trace["error"], &last["input"], &last["output"]],
            [&Value::Null, &"".into(), &"nn+".into()]
        );
        let (trace, rows) = server.trace(&checked, kind, "n++");
        assert!(trace["error"].is_object() && column(&rows, "input") == json!(["n++"]), "{kind}");
    }
    assert!(server.trace(&checked, "top-down", &"n".repeat(100_001)).0["error"].is_string());
}

#[test]
fn a_large_automaton_is_cut_around_the_marks_but_downloads_whole() {
    let server = Server::start(b"");
    let words = Vec::from_iter((0..100).map(|number| format!("w{number}")));
    let checked = server.check(&format!("<s> -> {}", words.join(" | ")));
    let part = server.drawing(&checked, "lr", &json!({ "states": [77, 9999], "edges": [] }));
    assert!(
        list(&part["states"]).len() == 14 && list(&column(&part["states"], "index")).contains(&json!(77))
    );
    let dot = server.call(json!({ "call": "dot", "grammar": checked["id"], "kind": "lr" })).1;
    assert!(words.iter().all(|word| dot.as_str().unwrap().contains(&format!("{word}\\\""))));

    let marks = &server.trace(&checked, "top-down", "w70").1[1]["marks"];
    let edge = &server.drawing(&checked, "top-down", marks)["edges"][0];
    let line = marks["line"].as_u64().unwrap() - edge["skipped"].as_u64().unwrap();
    assert_eq!(edge["lines"][line as usize], "71: ε, <s> / w70");
}

#[test]
fn a_control_language_is_read_only_below_the_folder() {
    let server = Server::start(b"");
    for name in ["work/inside.cfg5", "outside.cfg5"] {
        std::fs::write(server.path(name), "<s> -> 1 1").unwrap();
    }
    let check = |name: &str, control: &str| {
        let text = format!("@Control \"{control}\"\n@Final p\n$1: p, a -> p");
        server.call(json!({ "call": "check", "name": name, "text": text })).1
    };
    let checked = check("m.pda", "inside.cfg5");
    assert_eq!(checked["machine"], "regulated finite automaton");
    assert_eq!(column(&server.trace(&checked, "written", "aa").1, "input"), json!(["aa", "a", ""]));
    assert!(server.trace(&checked, "written", "a").0["error"].is_object());
    for name in ["m.pda", "../m.pda", "regulated/interleave.pda"] {
        assert_eq!(check(name, "../outside.cfg5")["errors"], 1, "{name}");
    }
}
