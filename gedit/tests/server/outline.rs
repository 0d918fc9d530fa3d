//! The outline and the sketch of a tree.

use serde_json::{Value, json};

use crate::client::{Server, all, column, list};

const LISTS: &str = "<list> -> [ <item>* ]\n<item> -> <list> | <atom>\n<atom> -> x";

fn folds(is_folded: bool, toggled: &[usize]) -> Value {
    json!({ "isFolded": is_folded, "toggled": toggled })
}

fn rows(server: &Server, run: &Value, folds: &Value, rows: Value) -> Value {
    server
        .call(json!({ "call": "outline", "run": run["id"], "step": u32::MAX, "folds": folds, "rows": rows }))
        .1
}

fn reveal(server: &Server, run: &Value, folds: &Value, cursor: usize) -> Value {
    server
        .call(json!({ "call": "reveal", "run": run["id"], "folds": folds, "target": { "cursor": cursor } }))
        .1
}

#[test]
fn rows_fold_and_open_for_the_cursor_under_each_method() {
    let server = Server::start(b"");
    for method in ["predictive", "lr", "general"] {
        let run = server.parse(&format!("@Method {method}\n{LISTS}"), "[[x]x]");
        let open = rows(&server, &run, &folds(false, &[]), all());
        assert_eq!(column(&open, "text"), json!(["[[x]x]", "[", "[x]", "[", "x", "]", "x", "]"]), "{method}");
        assert_eq!(column(&open, "depth"), json!([0, 1, 1, 2, 2, 2, 1, 1]));
        assert_eq!(open[4]["names"], json!(["<item>", "<atom>"]));
        for folded in [folds(false, &[2]), folds(true, &[])] {
            assert_eq!(column(&rows(&server, &run, &folded, all()), "row"), json!([0, 1, 2, 6, 7]));
            assert_eq!(reveal(&server, &run, &folded, 2), json!({ "place": 4, "hiding": [2] }));
            assert_eq!(reveal(&server, &run, &folded, 4), json!({ "place": 3, "hiding": [] }));
        }
    }
}

#[test]
fn a_very_deep_tree_is_sent_a_little_at_a_time() {
    const DEPTH: usize = 20_000;
    let server = Server::start(b"");
    let run = server.parse(LISTS, &format!("{}x{}", "[".repeat(DEPTH), "]".repeat(DEPTH)));
    let open = folds(false, &[]);
    let place = reveal(&server, &run, &open, DEPTH)["place"].as_u64().unwrap();
    let innermost = rows(&server, &run, &open, json!({ "start": place, "end": place + 1 }));
    assert_eq!(column(&innermost, "text"), json!(["x"]));
    assert_eq!(column(&innermost, "depth"), json!([DEPTH]));

    let whole = json!({ "start": 0, "end": u32::MAX });
    let call =
        json!({ "call": "sketch", "run": run["id"], "step": u32::MAX, "across": whole, "levels": whole });
    let sketch = server.call(call).1;
    assert!(list(&sketch).len() <= 10_000);
    assert!(list(&sketch).last().unwrap()[1].as_u64().unwrap() > 2 * DEPTH as u64 * 9 / 10);
}
