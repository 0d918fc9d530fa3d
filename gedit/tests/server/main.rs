//! The server's guards and answers, over a real connection.

mod automata;
mod client;
mod context;
mod lr;
mod names;
mod outline;
mod readings;
mod recovery;
mod starts;

use std::fs;
use std::process::Command;

use serde_json::json;

use crate::client::{GEDIT, GRAMMAR, Server, list};

#[test]
fn only_its_own_page_with_the_token_is_answered() {
    let server = Server::start(b"");
    assert!(server.host.starts_with("127.0.0.1:"));
    assert_ne!(server.token, Server::start(b"").token);
    let status = |headers: &str| {
        server.send(&format!("POST /api HTTP/1.1\n{headers}\nContent-Length: 16"), r#"{"call":"start"}"#).0
    };
    assert_eq!(status("Host: HOST\nOrigin: http://HOST\nX-Token: TOKEN"), 200);
    assert_eq!(status("Host: other.invalid\nX-Token: TOKEN"), 403);
    assert_eq!(status("X-Token: TOKEN"), 403);
    for origin in ["http://other.invalid", "null", "http://HOST.invalid", "https://HOST"] {
        assert_eq!(status(&format!("Host: HOST\nOrigin: {origin}\nX-Token: TOKEN")), 403, "{origin}");
    }
    for token in ["", "\nX-Token: ", "\nX-Token: TOKEN0", "\nX-Token: 00000000000000000000000000000000"] {
        assert_eq!(status(&format!("Host: HOST{token}")), 401, "{token}");
    }
    let (status, page) = server.send("GET / HTTP/1.1\nHost: HOST", "");
    assert!(status == 200 && !page.contains(&server.token));
    assert_eq!(server.send("GET / HTTP/1.1\nHost: other.invalid", "").0, 403);
    assert_eq!(server.send("GET /../grammar.cfg5 HTTP/1.1\nHost: HOST\nX-Token: TOKEN", "").0, 404);
}

#[test]
fn large_and_malformed_requests_are_refused() {
    let server = Server::start(b"");
    let head = format!("POST /api HTTP/1.1\nHost: HOST\nX-Token: TOKEN\nContent-Length: {}", u64::MAX);
    assert_eq!(server.send(&head, "").0, 413);
    assert_eq!(server.send(&format!("GET / HTTP/1.1\nHost: HOST\nLong: {}", "x".repeat(100_000)), "").0, 400);
    assert_eq!(server.call(json!({ "call": "unknown" })).0, 400);
    assert_eq!(server.call(json!({ "call": "moment", "run": 7, "step": 0 })).0, 410);
}

#[cfg(unix)]
#[test]
fn includes_stay_below_the_grammars_folder() {
    let server = Server::start(b"");
    fs::write(server.path("outside.cfg5"), "<s> -> secret").unwrap();
    fs::write(server.path("work/inside.cfg5"), "<s> -> a").unwrap();
    fs::write(server.path("work/relay.cfg5"), "@Include \"../outside.cfg5\"").unwrap();
    std::os::unix::fs::symlink("../outside.cfg5", server.path("work/link.cfg5")).unwrap();
    let include = |name: &str| server.check(&format!("@Include \"{name}\""));
    assert_eq!(include("inside.cfg5")["errors"], 0);
    for name in ["../outside.cfg5", "link.cfg5", "relay.cfg5", server.path("outside.cfg5").to_str().unwrap()]
    {
        let answer = include(name).to_string();
        assert!(answer.contains("below the grammar's folder") && !answer.contains("secret"), "{answer}");
    }
}

#[test]
fn saving_keeps_the_encoding_and_anothers_change() {
    let wide =
        |text: &str| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>();
    let server = Server::start(&wide("<s> -> ž\r\n"));
    let file = server.call(json!({ "call": "read", "role": "grammar" })).1;
    assert_eq!(file["text"], "<s> -> ž\r\n");
    let save = |text, version| {
        server.call(json!({ "call": "save", "role": "grammar", "text": text, "version": version }))
    };
    let (_, version) = save("<s> -> č\r\n", &file["version"]);
    assert_eq!(fs::read(server.path(GRAMMAR)).unwrap(), wide("<s> -> č\r\n"));

    fs::write(server.path(GRAMMAR), "theirs").unwrap();
    assert_eq!(save("mine", &version).0, 409);
    assert_eq!(fs::read(server.path(GRAMMAR)).unwrap(), b"theirs");
    assert_eq!(fs::read_dir(server.path("work")).unwrap().count(), 1);
}

#[test]
fn a_history_of_a_later_format_is_left_alone() {
    let (server, later) = (Server::start(b""), r#"{"version":2,"entries":[]}"#);
    fs::write(server.path("history.json"), later).unwrap();
    let text = json!({ "name": "a", "text": "b" });
    let work = json!({ "id": "1", "time": 0, "grammar": text, "input": text });
    assert_eq!(server.call(json!({ "call": "remember", "work": work })).0, 500);
    assert_eq!(fs::read_to_string(server.path("history.json")).unwrap(), later);
}

#[test]
fn a_lone_cr_ends_a_line_of_a_grammar() {
    let server = Server::start(b"");
    for text in ["<s> -> a\r\r| <t>", "<s> -> a\n\r| <t>", "<s> -> a\r\r\n| <t>"] {
        let checked = server.check(text);
        assert_eq!(checked["problems"][0]["place"], "3:3", "{text:?}");
        assert_eq!(checked["problems"][0]["spans"][0], json!([12, 15]), "{text:?}");
    }
    let colours = server.call(json!({ "call": "highlight", "text": "# note\r<s> -> a" })).1;
    assert_eq!(colours[1], json!([7, 10, "nonterminal"]));
}

#[test]
fn the_gallery_accepts_its_samples_and_rejects_the_rest() {
    let server = Server::start(b"");
    let start = server.call(json!({ "call": "start" })).1;
    let gallery = list(&start["gallery"]);
    assert!(gallery.len() > 10 && gallery.last().unwrap()["grammar"]["name"] == "grammar.cfg5");
    for example in gallery {
        for input in list(&example["inputs"]) {
            let (name, text) = (&example["grammar"]["name"], &example["grammar"]["text"]);
            let checked = server.call(json!({ "call": "check", "name": name, "text": text })).1;
            let call = if checked["machine"].is_null() { "parse" } else { "trace" };
            let run = server.call(json!({ "call": call, "grammar": checked["id"], "kind": "written", "text": input["text"] })).1;
            let is_wrong = input["name"].as_str().unwrap().starts_with("wrong.");
            assert_eq!(run["error"].is_object(), is_wrong, "{name}: {run}");
            assert!(run["steps"].is_u64(), "{run}");
        }
    }
}

/// The second `<A>` is rewritten first, before the first one exists.
#[test]
fn nodes_are_numbered_by_when_they_were_applied() {
    let server = Server::start(b"");
    let grammar = "<S> -> <X> <Y> <A>\n$x, x, a: <X> -> x\n$y, y, a: <Y> -> y <A>\n$a: <A> -> a";
    let run = server.parse(grammar, "xyaa");
    let nodes = server.ask("tree", &run, 99);
    let mut numbers: Vec<_> = (list(&nodes).iter())
        .filter(|node| node["label"] == "<A>")
        .map(|node| ["left", "order"].map(|key| node[key].as_u64().unwrap()))
        .collect();
    numbers.sort();
    assert_eq!(numbers, [[4, 5], [5, 3]]);
}

#[test]
fn wrong_usage_and_unreadable_files_exit_with_3() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("latin.cfg5"), b"<s> -> \xe9").unwrap();
    for argument in ["--unknown", "--port=x", ".", "latin.cfg5"] {
        let output = Command::new(GEDIT).args([argument, "--no-open"]).current_dir(&folder).output().unwrap();
        assert_eq!(output.status.code(), Some(3), "{argument}");
    }
}
