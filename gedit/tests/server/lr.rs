//! The LR automaton, and parses by shifts and reductions.

use serde_json::{Value, json};

use crate::client::{Server, all, column, list};

const SUMS: &str = "<E> -> <E> \\+ <T> | <T>\n<T> -> n";
const AMBIGUOUS: &str = "<E> -> <E> \\+ <E> | n";

#[test]
fn a_grammar_with_lr_conflicts_counts_as_lr() {
    let server = Server::start(b"");
    for (head, rules, method) in [
        ("", SUMS, "lr"),
        ("", AMBIGUOUS, "lr"),
        ("@Method lr", AMBIGUOUS, "lr"),
        ("@Method general", AMBIGUOUS, "general"),
        ("@Method predictive # not @Method lr", "<s> -> a | a b", "predictive"),
        ("", "<s> -> a", "predictive"),
    ] {
        let checked = server.check(&format!("{head}\n{rules}"));
        assert_eq!(checked["outline"]["method"], method, "{head} {rules}");
        assert!(server.ask("automaton", &checked, 0)["states"].is_u64(), "{head} {rules}");
    }
    let regulated = server.check("<S> -> <X> <A>\n$x, x, a: <X> -> x\n$a: <A> -> a");
    assert_eq!(server.call(json!({ "call": "automaton", "grammar": regulated["id"] })).0, 422);
}

#[test]
fn a_state_has_its_kernel_closure_and_transitions() {
    let server = Server::start(b"");
    let checked = server.check(SUMS);
    let items = server.ask("items", &checked, 0);
    let texts = ["start -> • <E>", "<E> -> • <E> \"+\" <T>", "<E> -> • <T>", "<T> -> • \"n\""];
    assert_eq!(column(&items, "text"), json!(texts));
    assert_eq!(column(&items, "isKernel"), json!([true, false, false, false]));
    assert_eq!(column(&items, "lookaheads"), json!([[0], [0, 1], [0, 1], [0, 1]]));

    let (automaton, table) = (server.ask("automaton", &checked, 0), server.ask("lrTable", &checked, 0));
    let names = [list(&checked["outline"]["terminals"]), list(&automaton["lefts"])].concat();
    for (state, row) in list(&table).iter().enumerate() {
        let leads = |(name, cell): (&Value, &Value)| Some(json!([name, cell[0].get("state")?]));
        let cells: Vec<_> = names.iter().zip(list(row)).filter_map(leads).collect();
        let transitions = &server.ask("state", &checked, state)["transitions"];
        assert!(
            cells.len() == list(transitions).len() && cells.iter().all(|one| list(transitions).contains(one))
        );
    }
    for call in ["state", "items"] {
        assert_eq!(server.ask(call, &checked, list(&table).len())["error"], "there is no such state");
    }
}

#[test]
fn a_conflict_has_all_its_actions_unless_precedence_settles_it() {
    let server = Server::start(b"");
    let checked = server.check(AMBIGUOUS);
    let automaton = server.ask("automaton", &checked, 0);
    assert_eq!(automaton["conflicts"], 1);
    let [state, terminal] = [0, 1].map(|at| automaton["conflicted"][0][at].as_u64().unwrap() as usize);
    let cell = &server.ask("lrTable", &checked, 0)[state][terminal];
    assert_eq!(column(cell, "kind"), json!(["shift", "reduce"]));
    assert_eq!(server.ask("state", &checked, state)["conflicts"], json!([[terminal, cell]]));

    let settled = server.check(&format!("@Left \\+\n{AMBIGUOUS}"));
    assert_eq!(server.ask("automaton", &settled, 0)["conflicts"], 0);
}

#[test]
fn a_large_automaton_comes_a_window_at_a_time() {
    let server = Server::start(b"");
    let words: Vec<_> = (0..500).map(|number| format!("w{number}")).collect();
    let grammar = format!("<s> -> <s> <w> | e\n<w> -> {}", words.join(" | "));
    let checked = server.check(&grammar);
    assert_eq!(server.ask("automaton", &checked, 0)["states"], 503);
    assert_eq!(list(&server.ask("kernels", &checked, 0)).len(), 400);
    let rows = json!({ "start": 502, "end": 600 });
    let last =
        server.call(json!({ "call": "lrTable", "grammar": checked["id"], "rows": rows, "columns": all() })).1;
    assert_eq!((list(&last).len(), list(&last[0]).len()), (1, 400));

    let lr = &server.ask("moment", &server.parse(&grammar, "w499"), 1)["lr"];
    let used: Vec<_> = list(&lr["items"]).iter().filter(|item| item[1] == true).collect();
    assert_eq!((&lr["itemCount"], list(&lr["items"]).len(), used.len()), (&json!(502), 60, 1));
    assert_eq!(used[0][0]["text"], "<w> -> • \"w499\"");
}

#[test]
fn actions_and_output_come_at_the_step_that_runs_them() {
    let server = Server::start(b"");
    let run = server.parse("@Func f\n<s> -> <s> a @emit(\"x\") $f | e", "aa?");
    let steps = server.ask("steps", &run, 0);
    assert_eq!(column(&steps, "kind"), json!(["reduce", "shift", "reduce", "shift", "error"]));
    assert_eq!(server.ask("actions", &run, 0), json!([[2, "call f"]]));
    let newest = |step| server.ask("moment", &run, step)["output"]["newest"].clone();
    assert_eq!([newest(2), newest(3)], ["", "x"]);
}

#[test]
fn the_tree_grows_from_its_leaves() {
    let server = Server::start(b"");
    let roots = |run: &Value, step| {
        let mut nodes = list(&server.ask("tree", run, step)).to_vec();
        nodes.retain(|node| node["parentX"].is_null());
        nodes.sort_by_key(|node| node["step"].as_u64());
        column(&nodes.into(), "label")
    };
    let run = server.parse(SUMS, "n+n");
    assert_eq!(roots(&run, 0), json!([]));
    assert_eq!(roots(&run, 1), json!(["n"]));
    assert_eq!(roots(&run, 6), json!(["<E>", "+", "<T>"]));
    assert_eq!(roots(&run, 7), json!(["<E>"]));
    assert_eq!(roots(&server.parse(SUMS, "n++"), 99), json!(["<E>", "+"]));
}

#[test]
fn the_finished_tree_is_that_of_the_top_down_method() {
    let server = Server::start(b"");
    let tree = |method| {
        let rules = "@Ignore \" \"\n<s> -> <o> [ (<s> (, <s>)*)? ] <o> | n+\n<o> -> ! | e";
        let run = server.parse(&format!("@Method {method}\n{rules}"), "[ nn, ![ ] , [n]! ]");
        assert!(run["steps"].is_u64() && run["error"].is_null(), "{run}");
        let nodes = server.ask("tree", &run, 9999);
        ["label", "rule", "level", "left", "span"].map(|key| column(&nodes, key))
    };
    assert_eq!(tree("lr"), tree("predictive"));
}

#[test]
fn a_cut_run_has_the_verdict_of_the_whole_input() {
    let server = Server::start(b"");
    let run = server.parse("<s> -> <s> a | e", &("a".repeat(2_600_000) + "?"));
    assert_eq!((&run["isCut"], &run["error"]["index"]), (&json!(true), &json!(2_600_000)));
}
