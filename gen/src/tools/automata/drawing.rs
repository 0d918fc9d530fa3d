//! Any automaton as a picture, and that as input for Graphviz.

use std::fmt::Write;

use rustc_hash::FxHashMap;

/// More of a label would not be read, and Graphviz has limits too.
const MOST_LINES: usize = 40;
const LONGEST_LINE: usize = 100;

#[derive(Clone, Default)]
pub struct Drawing {
    pub states: Vec<State>,
    /// Each has an arrow from nowhere, with this text.
    pub starts: Vec<(usize, String)>,
    pub edges: Vec<Edge>,
    edge_numbers: FxHashMap<(usize, usize), usize>,
}

#[derive(Clone)]
pub struct State {
    /// The automaton's own number for it.
    pub number: usize,
    /// Its name, and then whatever else is said of it.
    pub lines: Vec<String>,
    pub is_final: bool,
}

/// All the ways from one state to another, a line each.
#[derive(Clone)]
pub struct Edge {
    pub from: usize,
    pub to: usize,
    pub lines: Vec<String>,
}

impl Drawing {
    /// Returns its index.
    pub fn add_state(&mut self, number: usize, lines: Vec<String>, is_final: bool) -> usize {
        self.states.push(State { number, lines, is_final });
        self.states.len() - 1
    }

    pub fn add_edge(&mut self, from: usize, to: usize, line: String) {
        let number = *self.edge_numbers.entry((from, to)).or_insert_with(|| {
            self.edges.push(Edge { from, to, lines: Vec::new() });
            self.edges.len() - 1
        });
        self.edges[number].lines.push(line);
    }
}

/// One graph. If there are several drawings, each has a frame with its title.
pub fn dot(drawings: &[(&str, Drawing)]) -> String {
    let mut out = String::from("digraph {\n  rankdir=LR;\n  node [shape=circle];\n");
    for (part, (title, drawing)) in drawings.iter().enumerate() {
        let is_framed = drawings.len() > 1;
        if is_framed {
            let _ =
                writeln!(out, "  subgraph cluster_{part} {{\n  label={};", label(&[title.to_string()], "n"));
        }
        for (index, State { lines, is_final, .. }) in drawing.states.iter().enumerate() {
            let (shape, end) = match &lines[..] {
                [] => ("", "n"),
                [name] if name.chars().count() <= 3 => ("", "n"),
                [_] => (", shape=ellipse", "n"),
                _ => (", shape=box, style=rounded", "l"),
            };
            let _ = writeln!(
                out,
                "  s{part}_{index} [label={}{shape}{}];",
                label(lines, end),
                if *is_final { ", peripheries=2" } else { "" }
            );
        }
        for (index, (state, text)) in drawing.starts.iter().enumerate() {
            let text = label(std::slice::from_ref(text), "n");
            let _ = writeln!(
                out,
                "  start{part}_{index} [shape=point];\n  start{part}_{index} -> s{part}_{state} [label={text}];"
            );
        }
        for Edge { from, to, lines } in &drawing.edges {
            let _ = writeln!(out, "  s{part}_{from} -> s{part}_{to} [label={}];", label(lines, "n"));
        }
        out += if is_framed { "  }\n" } else { "" };
    }
    out + "}\n"
}

/// `end` is the letter of the escape that ends a line.
fn label(lines: &[String], end: &str) -> String {
    let mut text = String::from('"');
    for (index, line) in lines.iter().enumerate().take(MOST_LINES + 1) {
        let line = if index < MOST_LINES { line } else { &format!("and {} more", lines.len() - MOST_LINES) };
        for character in line.chars().take(LONGEST_LINE) {
            match character {
                '"' | '\\' => text.extend(['\\', character]),
                // Graphviz reads entities even in plain labels.
                '&' => text += "&amp;",
                '\u{fffe}' | '\u{ffff}' => text.push(char::REPLACEMENT_CHARACTER),
                _ if character.is_control() => text.push(char::REPLACEMENT_CHARACTER),
                _ => text.push(character),
            }
        }
        text += if line.chars().count() > LONGEST_LINE { "..." } else { "" };
        if end == "l" || index + 1 < lines.len() {
            text.extend(["\\", end]);
        }
    }
    text + "\""
}
