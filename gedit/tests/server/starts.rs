//! A grammar with several start symbols.

use serde_json::{Value, json};

use crate::client::{Server, column, list};

const PAIRS: &str = "@Main <file> <pair>\n<file> -> (<pair> ;)*\n<pair> -> a b";

fn check(server: &Server, text: &str, start: &str) -> Value {
    server.call(json!({ "call": "check", "text": text, "start": start })).1
}

fn ask(server: &Server, call: &str, checked: &Value, text: &str) -> Value {
    server.call(json!({ "call": call, "grammar": checked["id"], "text": text })).1
}

#[test]
fn the_verdict_and_the_tree_are_from_the_chosen_start() {
    let server = Server::start(b"");
    for method in ["predictive", "lr", "general", "finite"] {
        let grammar = format!("@Method {method}\n{PAIRS}");
        // A start that the grammar has lost gives way to the first.
        for (start, root, good, bad) in [("<pair>", "<pair>", "ab", "ab;"), ("<gone>", "<file>", "ab;", "ab")]
        {
            let checked = check(&server, &grammar, start);
            assert_eq!(checked["outline"]["starts"], json!(["<file>", "<pair>"]));
            assert!(!ask(&server, "parse", &checked, bad)["error"].is_null(), "{method}");
            let run = ask(&server, "parse", &checked, good);
            assert!(run["error"].is_null(), "{method}");
            assert_eq!(server.ask("tree", &run, 9999)[0]["label"], root);
            assert_eq!(list(&server.ask("steps", &run, 0)).last().unwrap()["kind"], "accept");
        }
    }
}

#[test]
fn an_lr_parse_begins_in_the_state_of_its_start() {
    let server = Server::start(b"");
    let checked = check(&server, &format!("@Method lr\n{PAIRS}"), "<pair>");
    assert_eq!(checked["outline"]["start"], 1);
    assert_eq!(server.ask("items", &checked, 1)[0]["text"], "start -> • <pair>");
    assert_eq!(server.drawing(&checked, "lr", &Value::Null)["starts"], json!([[1, ""]]));
    let run = ask(&server, "parse", &checked, "ab");
    assert_eq!(server.marks(&checked, "lr", &run, 0)["states"], json!([1]));
    let last = server.ask("moment", &run, 9999);
    let used = Vec::from_iter(list(&last["lr"]["items"]).iter().filter(|item| item[1] == true));
    assert_eq!(Vec::from_iter(used.iter().map(|item| &item[0]["text"])), ["start -> <pair> •"]);
}

#[test]
fn the_automata_are_those_of_the_chosen_start() {
    let server = Server::start(b"");
    for start in ["<file>", "<pair>"] {
        let checked = check(&server, &format!("@Method finite\n{PAIRS}"), start);
        for kind in ["top-down", "bottom-up", "reduced"] {
            assert_eq!(server.trace(&checked, kind, "ab").0["error"].is_null(), start == "<pair>", "{kind}");
        }
        let alone = server.check(&format!("@Method finite\n{}", PAIRS.replace("<file> <pair>", start)));
        let [drawing, expected] = [&checked, &alone].map(|one| server.drawing(one, "finite", &Value::Null));
        assert_eq!(drawing, expected);
        let [marks, expected] = [&checked, &alone]
            .map(|one| server.marks(one, "finite", &ask(&server, "parse", one, "ab"), 9999));
        assert_eq!(marks, expected);
    }
}

#[test]
fn a_conflict_names_the_start_of_its_example() {
    let server = Server::start(b"");
    for method in ["predictive", "lr"] {
        let grammar =
            format!("@Method {method}\n@Main <s> <t>\n<s> -> x\n<t> -> <u> | <v>\n<u> -> a\n<v> -> a");
        let checked = check(&server, &grammar, "<t>");
        assert_eq!(column(&checked["problems"], "start"), json!(["<t>"]), "{method}");
        assert_eq!(ask(&server, "readings", &checked, "a")["kind"], "ambiguous");
        assert_eq!(ask(&server, "readings", &server.check(&grammar), "a")["kind"], "rejected");
    }
}
