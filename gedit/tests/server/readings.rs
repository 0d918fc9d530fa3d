//! The trees of a conflict's example.

use serde_json::{Value, json};

use crate::client::{Server, list};

/// As in `<E>[n + <E>[n]]`. The token before which the readings part has a `•`.
fn bracketed(nodes: &Value, index: usize) -> String {
    let node = &nodes[index];
    let child = |child: &Value| bracketed(nodes, child.as_u64().unwrap() as usize);
    let children = Vec::from_iter(list(&node["children"]).iter().map(child)).join(" ");
    let label = node["label"].as_str().unwrap();
    match (index, node["rule"].is_null()) {
        (0, _) => children,
        (_, true) if node["isNext"] == true => format!("•{label}"),
        (_, true) => label.into(),
        (_, false) => format!("{label}[{children}]"),
    }
}

fn read(server: &Server, grammar: &str, text: &str) -> Value {
    server.call(json!({ "call": "readings", "grammar": server.check(grammar)["id"], "text": text })).1
}

fn trees(answer: &Value) -> Vec<String> {
    let mut trees = Vec::from_iter(list(&answer["readings"]).iter().map(|one| bracketed(&one["nodes"], 0)));
    trees.sort();
    trees
}

const SUMS: &str = "<E> -> <E> \\+ <E> | n";
const DANGLING: &str = "<s> -> if <s> | if <s> else <s> | x";
const TWO_AHEAD: &str = "<s> -> <a> x y | <b> x z\n<a> -> n\n<b> -> n";

#[test]
fn an_ambiguous_input_has_both_its_trees() {
    let server = Server::start(b"");
    let contextual = format!("@Contextual\n@Ignore \" \"\n{SUMS}");
    let sums = ["<E>[<E>[<E>[n] + <E>[n]] •+ <E>[n]]", "<E>[<E>[n] + <E>[<E>[n] •+ <E>[n]]]"];
    let cases = [
        (SUMS, "n+n+n", sums),
        (&contextual, "n + n + n", sums),
        (
            DANGLING,
            "ififxelsex",
            ["<s>[if <s>[if <s>[x] •else <s>[x]]]", "<s>[if <s>[if <s>[x]] •else <s>[x]]"],
        ),
        ("<s> -> <a> | <b>\n<a> -> n\n<b> -> n", "n", ["<s>[<a>[n]]", "<s>[<b>[n]]"]),
        ("<s> -> <s> | n", "n", ["<s>[<s>[n]]", "<s>[n]"]),
    ];
    for (grammar, text, expected) in cases {
        let answer = read(&server, grammar, text);
        assert_eq!(answer["kind"], "ambiguous", "{grammar}: {answer}");
        assert_eq!(trees(&answer), expected);
    }
    assert_eq!(read(&server, "<s> -> a* a*", "a")["kind"], "sameTree");
}

#[test]
fn a_want_of_lookahead_is_no_ambiguity() {
    let server = Server::start(b"");
    let answer = read(&server, TWO_AHEAD, "nxy");
    assert_eq!(answer["kind"], "lookahead");
    assert_eq!(trees(&answer), ["<s>[<a>[n] •x y]", "<s>[<b>[n] •x z]"]);
    assert_eq!(answer["readings"][1]["text"], "nxz");
    assert_eq!(answer["readings"][1]["choice"], "reduces to <b> by rule 4");

    let predictive = read(&server, "@Method predictive\n<s> -> a b | a c+", "a");
    assert_eq!(predictive["kind"], "lookahead");
    assert_eq!(trees(&predictive), ["<s>[•a b]", "<s>[•a c]"]);
}

#[test]
fn precedence_holds_and_an_input_may_have_no_tree() {
    let server = Server::start(b"");
    let half_settled = "@Left \\+\n<E> -> <E> \\+ <E> | <E> \\* <E> | n";
    assert_eq!(trees(&read(&server, half_settled, "n+n+n")), ["<E>[<E>[<E>[n] + <E>[n]] + <E>[n]]"]);
    assert_eq!(read(&server, SUMS, "n++n"), json!({ "kind": "rejected", "index": 2 }));
    assert_eq!(read(&server, SUMS, "n+?"), json!({ "kind": "rejected", "index": 2 }));
    assert_eq!(read(&server, SUMS, &"n+".repeat(2000))["kind"], "tooLarge");
}

/// The general method is another parser altogether, and finds ambiguity in its own way.
#[test]
fn each_example_has_two_readings_that_the_general_method_confirms() {
    let server = Server::start(b"");
    let grammars = [
        SUMS,
        DANGLING,
        TWO_AHEAD,
        "<E> -> <E> \\+ <E> | <E> \\* <E> | - <E> | \\( <E> \\) | n",
        "<p> -> a <p> a | b <p> b | e",
        "<s> -> <s> <s> | a | e",
        "<s> -> <n> <s> b | a\n<n> -> e",
        "<s> -> [ (<a> , x | <b> , y (, y)*) ] <s>?\n<a> -> n\n<b> -> n",
        "@Method predictive\n<s> -> if <s> (else <s>)? | x",
    ];
    for grammar in grammars {
        let general = format!("@Method general\n{}", grammar.trim_start_matches("@Method predictive"));
        let checked = server.check(grammar);
        let examples =
            Vec::from_iter(list(&checked["problems"]).iter().filter_map(|one| one["example"].as_str()));
        assert!(!examples.is_empty(), "{grammar}: {checked}");
        for example in examples {
            let answer = read(&server, grammar, example);
            assert_eq!(list(&answer["readings"]).len(), 2, "{grammar} on {example}: {answer}");
            for reading in list(&answer["readings"]) {
                let run = server.parse(&general, reading["text"].as_str().unwrap());
                assert!(run["steps"].is_u64() && run["error"].is_null(), "{grammar}: {reading}: {run}");
                assert!(
                    answer["kind"] != "ambiguous" || run["ambiguity"].is_object(),
                    "{grammar}: {reading}"
                );
            }
        }
    }
}
