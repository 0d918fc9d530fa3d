//! All the errors of an input, and its repaired tree.

use serde_json::{Value, json};

use crate::client::{Server, all, column, list};

const METHODS: [&str; 2] = ["predictive", "lr"];
const SETTINGS: &str = r#"@Main <file> <setting>
@Lex Name "[a-z😀]+"
@Lex Number "[0-9]+"
@Ignore "\s+"
<file> -> <setting>*
<setting> -> Name@key = Number@value ;"#;

fn settings(method: &str) -> String {
    format!("@Method {method}\n{SETTINGS}")
}

fn ask_repaired(server: &Server, call: &str, run: &Value) -> Value {
    let folds = json!({ "isFolded": false, "toggled": [] });
    let mut call = json!({ "call": call, "run": run["id"], "repaired": true, "step": 0, "folds": folds });
    ["rows", "across", "levels"].into_iter().for_each(|key| call[key] = all());
    server.call(call).1
}

/// The leaves of the outline, with a word before those that a repair has made.
fn leaves(server: &Server, run: &Value) -> Vec<String> {
    let spell = |row: &Value| {
        let text = row["text"].as_str().unwrap();
        row["repair"].as_str().map_or(text.into(), |repair| format!("{repair} {text}"))
    };
    let rows = ask_repaired(server, "outline", run);
    list(&rows).iter().filter(|row| row["isToken"] == true).map(spell).collect()
}

/// Makes the edits from the last to the first, as the text area would.
fn mended(text: &str, errors: &Value) -> String {
    let mut units: Vec<_> = text.replace("\r\n", "\n").encode_utf16().collect();
    for edit in list(errors).iter().rev().map(|error| &error["edit"]).filter(|edit| !edit.is_null()) {
        let [start, end] = [0, 1].map(|side| edit["span"][side].as_u64().unwrap() as usize);
        units.splice(start..end, edit["text"].as_str().unwrap().encode_utf16());
    }
    String::from_utf16(&units).unwrap()
}

#[test]
fn every_error_has_its_place_and_edit_in_the_pages_indices() {
    let server = Server::start(b"");
    let text = "😀 = = 1;\r\nb = 2;\r\nc = 3\r\nd = 4;\r\ne = ??5;";
    for method in METHODS {
        let run = server.parse(&settings(method), text);
        let errors = &run["recovery"]["errors"];
        assert_eq!(column(errors, "place"), json!(["1:5", "4:1", "5:5"]), "{method}");
        assert_eq!(column(errors, "span"), json!([[5, 6], [23, 24], [34, 36]]), "{method}");
        assert_eq!(errors[0]["message"], run["error"]["message"]);
        assert_eq!(errors[0]["help"], r#"this "=" is one too many"#);
        assert_eq!(errors[0]["edit"], json!({ "span": [5, 6], "text": "" }));
        assert!(server.parse(&settings(method), &mended(text, errors))["error"].is_null());
    }
}

#[test]
fn the_repaired_tree_is_whole_and_keeps_its_fields() {
    let server = Server::start(b"");
    for method in METHODS {
        let run = server.parse(&settings(method), "a = = 1; b = 2; c = ;");
        let expected = ["a", "=", "skipped =", "1", ";", "b", "=", "2", ";", "c", "=", "missing Number", ";"];
        assert_eq!(leaves(&server, &run), expected, "{method}");
        let nodes = ask_repaired(&server, "tree", &run);
        assert!(!list(&ask_repaired(&server, "sketch", &run)).is_empty());
        let find = |label: &str| list(&nodes).iter().find(|node| node["label"] == label).unwrap();
        assert_eq!([&find("1")["field"], &find("Number")["field"]], ["value", "value"]);
        let mended = list(&nodes).iter().filter(|node| !node["repair"].is_null());
        let places = Value::from_iter(mended.map(|node| json!([node["x"], node["level"]])));
        assert_eq!(column(&run["recovery"]["errors"], "node"), places);
    }
}

#[test]
fn ignored_text_and_another_start_are_in_the_repaired_tree() {
    let server = Server::start(b"");
    for method in METHODS {
        let checked =
            server.call(json!({ "call": "check", "text": settings(method), "start": "<setting>" })).1;
        let call = json!({ "call": "parse", "grammar": checked["id"], "text": "a = = 1 ", "ignored": true });
        let run = server.call(call).1;
        assert_eq!(leaves(&server, &run), ["a", " ", "=", " ", "skipped =", " ", "1", r#"missing ";""#, " "]);
        assert_eq!(ask_repaired(&server, "outline", &run)[0]["names"], json!(["<setting>"]));
    }
}

#[test]
fn the_steps_end_at_the_first_error_and_repaired_nodes_lead_to_them() {
    let server = Server::start(b"");
    for method in METHODS {
        let run = server.parse(&settings(method), "a = 1; b = = 2;");
        let last = run["steps"].as_u64().unwrap() - 1;
        assert_eq!(server.ask("moment", &run, last as usize)["row"]["kind"], "error");
        let (recorded, repaired) = (server.ask("tree", &run, 999), ask_repaired(&server, "tree", &run));
        let step = |nodes: &Value, label: &str| {
            list(nodes).iter().find(|node| node["label"] == label).and_then(|node| node["appliedAt"].as_u64())
        };
        for label in ["a", "<setting>", "b"] {
            assert_eq!(step(&repaired, label).unwrap(), step(&recorded, label).unwrap(), "{method}: {label}");
        }
        assert_eq!([step(&recorded, "2"), step(&repaired, "2")], [None, Some(last)], "{method}");
    }
}

#[test]
fn an_error_that_adds_no_leaf_leads_to_its_token() {
    let server = Server::start(b"");
    let checked = server.check(include_str!("../../gallery/xml/xml.cfg5"));
    let text = "<a><b></c><d></d><e></e><<f/></a>";
    let run = server.call(json!({ "call": "parse", "grammar": checked["id"], "text": text })).1;
    let nodes = ask_repaired(&server, "tree", &run);
    let token = list(&nodes).iter().find(|node| node["label"] == "c").unwrap();
    assert_eq!(run["recovery"]["errors"][0]["node"], json!([token["x"], token["level"]]));
}

#[test]
fn accepted_inputs_and_other_methods_have_no_recovery() {
    let server = Server::start(b"");
    for (method, text) in [("general", "a = = 1;"), ("finite", "a = = 1;"), ("lr", "a = 1;")] {
        let run = server.parse(&settings(method), text);
        assert!(run["steps"].is_u64() && run["recovery"].is_null(), "{method}: {run}");
        assert_eq!(run["error"].is_null(), method == "lr");
        assert_eq!(ask_repaired(&server, "tree", &run)["error"], "this parse has no repaired tree");
    }
}

#[test]
fn the_last_error_listed_says_that_there_are_more() {
    let run = Server::start(b"").parse(&settings("lr"), &"a = = 1; b = 2; c = 3;\n".repeat(150));
    let errors = list(&run["recovery"]["errors"]);
    assert_eq!(errors.len(), 100);
    assert!(errors[99]["notes"].to_string().contains("100"), "{}", errors[99]);
}

#[test]
fn no_edit_is_offered_for_part_of_a_character() {
    let run = Server::start(b"").parse("@Bytes\n@Lex Lead \"\\xC5\"\n<s> -> Lead a b c", "žabc");
    let error = &run["recovery"]["errors"][0];
    assert!(error["help"].is_string() && error["edit"].is_null(), "{run}");
}

#[test]
fn the_leaves_spell_each_wrong_input_of_the_gallery() {
    let server = Server::start(b"");
    let (start, mut repaired) = (server.call(json!({ "call": "start" })).1, 0);
    for example in list(&start["gallery"]) {
        let is_wrong = |input: &&Value| input["name"].as_str().unwrap().starts_with("wrong.");
        let Some(input) = list(&example["inputs"]).iter().find(is_wrong) else { continue };
        let (name, text) = (&example["grammar"]["name"], input["text"].as_str().unwrap());
        let checked =
            server.call(json!({ "call": "check", "name": name, "text": example["grammar"]["text"] })).1;
        let run = server
            .call(json!({ "call": "parse", "grammar": checked["id"], "text": text, "ignored": true }))
            .1;
        if run["recovery"].is_null() {
            continue;
        }
        repaired += 1;
        assert_eq!(run["recovery"]["errors"][0]["span"][0], run["error"]["index"], "{name}");
        let rows = ask_repaired(&server, "outline", &run);
        let mut end = &json!(0);
        for leaf in list(&rows).iter().filter(|row| row["isToken"] == true) {
            assert_eq!(&leaf["span"][0], end, "{name}: {leaf}");
            end = &leaf["span"][1];
        }
    }
    assert!(repaired > 10);
}
