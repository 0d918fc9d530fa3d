//! Fields, node names, macros and ignored text.

use serde_json::{Value, json};

use crate::client::{Server, all, column, list};

const CALLS: &str = r##"@Lex Name "[a-z]+"
@Lex Comment "#[^\n]*"
@Ignore Comment
@Ignore "\s+"
@Macro list(X, Sep) -> X (Sep X)*
<call> -> Name@callee \( @list(<arg>, ",")?@arguments \) <end> @node(Call)
<arg> -> (\+ | -)?@sign <column>@value @node(Plain) | [ <call> ]
<column> -> Name@first (= Name@second)? @node(Column)
<end> -> ; | e
"##;
const METHODS: [&str; 3] = ["predictive", "lr", "general"];

fn parse(server: &Server, grammar: &str, text: &str, ignored: bool) -> Value {
    let id = &server.check(grammar)["id"];
    server.call(json!({ "call": "parse", "grammar": id, "text": text, "ignored": ignored })).1
}

/// The nodes that are drawn just before `step`, level by level.
fn drawn(server: &Server, run: &Value, step: usize) -> Vec<Value> {
    let node = |node: &Value| {
        json!([node["level"], node["label"], node["field"], node["nodeName"], node["ignored"]])
    };
    list(&server.ask("tree", run, step)).iter().map(node).collect()
}

fn of_library(tree: &cfg5_gex::Tree) -> Vec<Value> {
    let mut nodes = Vec::from_iter(tree.walk());
    nodes.sort_by_key(|(depth, _)| *depth);
    let node = |(depth, node): (usize, cfg5_gex::Node)| {
        let label = node.rule().map_or(node.text().into(), |rule| format!("<{}>", rule.name()));
        json!([depth, label, node.written_field(), node.node_name(), node.is_ignored().then(|| node.name())])
    };
    nodes.into_iter().map(node).collect()
}

fn outline(server: &Server, run: &Value) -> Value {
    let folds = json!({ "isFolded": false, "toggled": [] });
    let call =
        json!({ "call": "outline", "run": run["id"], "step": u32::MAX, "folds": folds, "rows": all() });
    server.call(call).1
}

fn assert_draws_the_librarys_tree(server: &Server, source: &str, input: &str) {
    let grammar = cfg5_gen::compile_str("g.cfg5", source).unwrap().to_grammar();
    for (ignored, tree) in [(false, grammar.tree(input)), (true, grammar.lossless_tree(input))] {
        let run = parse(server, source, input, ignored);
        assert_eq!(drawn(server, &run, 9999), of_library(&tree.unwrap()), "{source}");
    }
}

#[test]
fn the_tree_is_that_of_the_library() {
    let server = Server::start(b"");
    for method in METHODS {
        let source = format!("@Method {method}\n{CALLS}");
        assert_draws_the_librarys_tree(&server, &source, " f(a, - b = c, # why\n [g( ) ]) ; # end");
    }
    for method in ["lr", "general", "finite"] {
        let rule = "<column> -> (Name@table \".\")? Name@column";
        let source = format!("@Method {method}\n@Lex Name \"[a-z]+\"\n@Ignore \" \"\n{rule}");
        assert_draws_the_librarys_tree(&server, &source, "a . b");
        assert_draws_the_librarys_tree(&server, &source, "b ");
    }
    let regulated = "@Ignore \" \"\n<s> -> <a>@left <b>@right\n$m, m, n: <a> -> a@x <a>\n$n: <b> -> b <b>@rest\n\
        $p, p, q: <a> -> e @node(Done)\n$q: <b> -> e";
    assert_draws_the_librarys_tree(&server, regulated, "a a b b");
}

#[test]
fn a_rejected_input_keeps_its_names() {
    let server = Server::start(b"");
    for method in ["predictive", "lr"] {
        let run = parse(&server, &format!("@Method {method}\n{CALLS}"), "f(a = b, )", true);
        assert!(!run["error"].is_null());
        let nodes = drawn(&server, &run, 9999);
        let has = |label: &str, field: &str| nodes.iter().any(|node| node[1] == label && node[2] == field);
        assert!(has("<column>", "value") && has("a", "first") && has("b", "second"), "{method}: {nodes:?}");
    }
}

#[test]
fn ignored_text_appears_with_the_token_after_it() {
    let server = Server::start(b"");
    for method in METHODS {
        let run = parse(&server, &format!("@Method {method}\n{CALLS}"), "f(a #x\n) #y", true);
        let steps = run["steps"].as_u64().unwrap() as usize;
        let first_with = |text: &str| {
            (0..steps).find(|&step| drawn(&server, &run, step).iter().any(|node| node[1] == text)).unwrap()
        };
        assert_eq!(first_with("#x"), first_with(")"), "{method}");
        assert_eq!(first_with("#y"), steps - 1, "{method}");
    }
}

#[test]
fn a_chain_in_the_outline_hides_no_name() {
    let server = Server::start(b"");
    let grammar = "@Ignore \" \"\n<a> -> <b> @node(A)\n<b> -> <c>\n<c> -> <d> @node(C)\n<d> -> x@only";
    let rows = outline(&server, &parse(&server, grammar, "x", false));
    assert_eq!(column(&rows, "names"), json!([["<a>", "<b>"], ["<c>", "<d>"], []]));
    assert_eq!(column(&rows, "nodeName"), json!(["A", "C", null]));
    assert_eq!(column(&rows, "field"), json!([null, null, "only"]));
    let rows = outline(&server, &parse(&server, "@Ignore \" \"\n<a> -> e", " ", true));
    assert_eq!(column(&rows, "ignored"), json!([null, ""]));
}

#[test]
fn both_trees_of_a_conflict_have_their_names() {
    let server = Server::start(b"");
    let id = &server.check("<e> -> <e>@left - <e>@right @node(Minus) | n")["id"];
    let answer = server.call(json!({ "call": "readings", "grammar": id, "text": "n-n-n" })).1;
    assert_eq!(answer["kind"], "ambiguous");
    for reading in list(&answer["readings"]) {
        let nodes = list(&reading["nodes"]);
        let differences = Vec::from_iter(nodes.iter().filter(|node| node["nodeName"] == "Minus"));
        assert_eq!(differences.len(), 2);
        for node in differences {
            let field = |child: &Value| nodes[child.as_u64().unwrap() as usize]["field"].clone();
            assert_eq!(
                Value::from_iter(list(&node["children"]).iter().map(field)),
                json!(["left", null, "right"])
            );
        }
    }
}

#[test]
fn a_diagram_has_fields_node_names_and_macros() {
    let server = Server::start(b"");
    let groups =
        server.call(json!({ "call": "diagram", "grammar": server.check(CALLS)["id"], "name": "call" })).1;
    let parts = &groups[0][0];
    assert_eq!(column(parts, "text"), json!(["Name", "(", "@list", ")", "<end>", "Call"]));
    assert_eq!(column(parts, "field"), json!(["callee", null, "arguments", null, null, null]));
    assert_eq!(parts[5]["kind"], "node");
    assert_eq!(column(&groups[1][0], "text"), json!(["<arg>", ""]));
}

#[test]
fn a_rule_shows_its_names_and_leads_to_where_it_is_written() {
    let server = Server::start(b"");
    let checked = server.check(CALLS);
    let written = |rule: &Value| {
        let [start, end] = [0, 1].map(|side| rule["span"][side].as_u64().unwrap() as usize);
        &CALLS[start..end]
    };
    let rules = list(&checked["outline"]["rules"]);
    assert_eq!(rules[0]["text"], r#"<call> -> Name@callee "(" <call_opt> ")" <end> @node(Call)"#);
    assert_eq!(written(&rules[0]), r#"Name@callee \( @list(<arg>, ",")?@arguments \) <end> @node(Call)"#);
    let repeated =
        rules.iter().find(|rule| rule["text"].as_str().unwrap().ends_with(r#""," <arg>@arguments"#));
    assert_eq!(written(repeated.unwrap()), "Sep X");
}

#[test]
fn macros_and_names_have_their_colours() {
    let text = "@Macro two(X) -> X y\n<s> -> @two((X , z), X)@pair , @node(Top)";
    let marks = Server::start(b"").call(json!({ "call": "highlight", "text": text })).1;
    let kinds_of = |wanted: &str| {
        let at = |mark: &Value, side: usize| mark[side].as_u64().unwrap() as usize;
        let own = list(&marks).iter().filter(|mark| &text[at(mark, 0)..at(mark, 1)] == wanted);
        Vec::from_iter(own.map(|mark| mark[2].as_str().unwrap()))
    };
    assert_eq!(kinds_of("two"), ["annotation"]);
    assert_eq!(kinds_of("X"), ["parameter", "parameter", "terminal", "terminal"]);
    assert_eq!(kinds_of(","), ["terminal", "operator", "terminal"]);
    assert_eq!(kinds_of("@pair"), ["label"]);
    assert_eq!(kinds_of("Top"), ["node"]);
}
