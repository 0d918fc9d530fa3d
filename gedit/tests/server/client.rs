//! Starts gedit in a scratch folder, and calls it as its page does.

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};

use serde_json::{Value, json};

pub const GEDIT: &str = env!("CARGO_BIN_EXE_gedit");
pub const GRAMMAR: &str = "work/grammar.cfg5";

pub struct Server {
    child: Child,
    folder: tempfile::TempDir,
    pub host: String,
    pub token: String,
}

impl Server {
    pub fn start(grammar: &[u8]) -> Self {
        let folder = tempfile::tempdir().unwrap();
        fs::create_dir(folder.path().join("work")).unwrap();
        fs::write(folder.path().join(GRAMMAR), grammar).unwrap();
        let mut command = Command::new(GEDIT);
        command.args([GRAMMAR, "--no-open"]).env("GEDIT_HISTORY", folder.path().join("history.json"));
        let mut child = command.current_dir(&folder).stdout(Stdio::piped()).spawn().unwrap();
        let address = BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        let (host, token) = address.strip_prefix("http://").unwrap().split_once("/#").unwrap();
        Self { child, folder, host: host.into(), token: token.into() }
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn send(&self, head: &str, body: &str) -> (u16, String) {
        let mut stream = TcpStream::connect(&self.host).unwrap();
        let head = head.replace("HOST", &self.host).replace("TOKEN", &self.token).replace('\n', "\r\n");
        stream.write_all(format!("{head}\r\n\r\n{body}").as_bytes()).unwrap();
        let mut response = String::new();
        stream.read_to_string(&mut response).unwrap();
        (response[9..12].parse().unwrap(), response.split_once("\r\n\r\n").unwrap().1.into())
    }

    pub fn call(&self, call: Value) -> (u16, Value) {
        let body = call.to_string();
        let head = format!("POST /api HTTP/1.1\nHost: HOST\nX-Token: TOKEN\nContent-Length: {}", body.len());
        let (status, answer) = self.send(&head, &body);
        (status, serde_json::from_str(&answer).unwrap())
    }

    pub fn check(&self, text: &str) -> Value {
        self.call(json!({ "call": "check", "text": text })).1
    }

    pub fn parse(&self, grammar: &str, text: &str) -> Value {
        self.call(json!({ "call": "parse", "grammar": self.check(grammar)["id"], "text": text })).1
    }

    /// A call about a checked grammar or a run, for all the rows that one answer holds.
    pub fn ask(&self, call: &str, about: &Value, number: usize) -> Value {
        let id = &about["id"];
        let mut call = json!({ "call": call, "grammar": id, "run": id, "state": number, "step": number });
        ["rows", "columns", "across", "levels"].into_iter().for_each(|key| call[key] = all());
        self.call(call).1
    }

    pub fn drawing(&self, checked: &Value, kind: &str, focus: &Value) -> Value {
        self.call(json!({ "call": "drawing", "grammar": checked["id"], "kind": kind, "focus": focus })).1
    }

    pub fn marks(&self, checked: &Value, kind: &str, run: &Value, step: usize) -> Value {
        self.call(json!({ "call": "marks", "grammar": checked["id"], "kind": kind, "run": run["id"], "step": step })).1
    }

    /// The summary of a run, and its configurations.
    pub fn trace(&self, checked: &Value, kind: &str, text: &str) -> (Value, Value) {
        let trace =
            self.call(json!({ "call": "trace", "grammar": checked["id"], "kind": kind, "text": text })).1;
        let rows = self.call(json!({ "call": "configurations", "trace": trace["id"], "rows": all() })).1;
        (trace, rows)
    }
}

pub fn all() -> Value {
    json!({ "start": 0, "end": 9999 })
}

pub fn list(answer: &Value) -> &[Value] {
    answer.as_array().unwrap_or_else(|| panic!("{answer}"))
}

pub fn column(answer: &Value, key: &str) -> Value {
    list(answer).iter().map(|entry| entry[key].clone()).collect()
}

impl Drop for Server {
    fn drop(&mut self) {
        drop(self.child.kill().and_then(|()| self.child.wait()));
    }
}
