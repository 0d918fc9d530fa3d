//! Grammars whose scanner has context, or reads bytes.

use serde_json::{Value, json};

use crate::client::{Server, column, list};

/// Makes the calls behind every view. One that panics gets no answer, which fails the test.
fn visit_every_view(server: &Server, grammar: &str, input: &str) {
    let checked = server.check(grammar);
    assert_eq!(checked["errors"], 0, "{checked}");
    let run = server.call(json!({ "call": "parse", "grammar": checked["id"], "text": input })).1;
    let steps = run["steps"].as_u64().unwrap() as usize;
    for call in ["sets", "predict", "table", "automaton", "kernels", "items", "productions"] {
        server.ask(call, &checked, 0);
    }
    for name in list(&checked["outline"]["written"]) {
        assert_eq!(server.call(json!({ "call": "diagram", "grammar": checked["id"], "name": name })).0, 200);
    }
    for call in ["steps", "actions", "tree"] {
        list(&server.ask(call, &run, steps));
    }
    let kinds = list(&checked["outline"]["automata"]).iter().filter(|entry| entry[1].is_null());
    for kind in kinds.filter_map(|entry| entry[0].as_str()) {
        for step in (0..steps).step_by(1 + steps / 6) {
            assert_eq!(server.ask("moment", &run, step)["step"], step);
            let marks = server.marks(&checked, kind, &run, step);
            assert!(!list(&server.drawing(&checked, kind, &marks)["states"]).is_empty());
        }
        server.trace(&checked, kind, input);
    }
}

#[test]
fn the_examples_and_the_cookbook_work_in_every_view() {
    let server = Server::start(b"");
    let read =
        |path: &str| std::fs::read_to_string(format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))).unwrap();
    for name in ["toml", "lua", "xml", "csv"] {
        let [grammar, input] = [format!("{name}.cfg5"), format!("sample.{name}")]
            .map(|file| read(&format!("gallery/{name}/{file}")));
        visit_every_view(&server, &grammar, &input);
    }
    let cookbook = read("../docs/cookbook.md");
    for recipe in cookbook.split("```cfg5").skip(1) {
        let (grammar, rest) = recipe.split_once('\n').unwrap().1.split_once("```").unwrap();
        let input = rest.split_once("printf '").and_then(|(_, rest)| rest.split_once('\''));
        visit_every_view(&server, grammar, input.map_or("\"ž\"", |(input, _)| input));
    }
}

#[test]
fn a_token_may_split_a_character() {
    let server = Server::start(b"");
    for method in ["predictive", "lr", "general"] {
        let grammar = format!(
            "@Method {method}\n@Bytes\n@Stack S\n@Lex Byte \"[^\\x98]\"\n<s> -> (Byte => S @emit(pop(S)))*"
        );
        // The second is rejected in the middle of its last character.
        ["až", "ž😀"].iter().for_each(|input| visit_every_view(&server, &grammar, input));
        let run = server.parse(&grammar, "až");
        let nodes = server.ask("tree", &run, 99);
        let leaves = Value::from_iter(list(&nodes).iter().filter(|node| node["rule"].is_null()).cloned());
        assert_eq!(column(&leaves, "label"), json!(["a", "\\xC5", "\\xBE"]));
        assert_eq!(column(&leaves, "span"), json!([[0, 1], [1, 2], [1, 2]]));
        assert_eq!(server.ask("moment", &run, 99)["output"]["earlier"], "až", "{method}");
    }
}
