//! A run of a pushdown automaton. Its configurations are not kept, but replayed a window at a time.

use std::ops::{ControlFlow, Range};
use std::sync::Arc;

use cfg5_gen::inspect::automata::{Configuration, Transition};
use cfg5_gex::{Listener, Stop, Token};
use serde_json::{Value, json};

use crate::automata::figure::Figure;
use crate::automata::machine::Machine;
use crate::automata::marks::Marks;
use crate::bytes::{readable, tail};
use crate::excerpt::{ROW_SYMBOLS, SHOWN, shown, window};
use crate::offsets::Offsets;
use crate::refusal::Refusal;
use crate::run::describe;

/// The search cannot be stopped, and its budget grows with the input.
const LONGEST_INPUT: usize = 100_000;

pub struct Trace {
    figure: Arc<Figure>,
    input: String,
    offsets: Offsets,
    /// Empty if no run accepts, which leaves only the first configuration.
    transitions: Vec<usize>,
    /// For each token read: the configuration just after it, and its place.
    tokens: Vec<(usize, Range<usize>)>,
    length: usize,
    verdict: Value,
}

#[derive(Default)]
struct Heard {
    output: Vec<u8>,
    token: Range<usize>,
}

impl Listener for Heard {
    fn token(&mut self, token: Token) -> Result<(), Stop> {
        self.token = token.span();
        Ok(())
    }

    fn emit(&mut self, text: &str) -> Result<(), Stop> {
        self.emit_bytes(text.as_bytes())
    }

    fn emit_bytes(&mut self, bytes: &[u8]) -> Result<(), Stop> {
        self.output.extend(bytes);
        Ok(())
    }
}

fn machine(figure: &Figure) -> Result<&Machine, Refusal> {
    figure.machine.as_ref().ok_or_else(|| Refusal::new(422, "this automaton runs only as part of the parse"))
}

impl Trace {
    pub fn record(figure: Arc<Figure>, input: String) -> Result<Self, Refusal> {
        if input.len() > LONGEST_INPUT {
            return Err(Refusal::new(422, format!("an automaton is run on at most {LONGEST_INPUT} bytes")));
        }
        let pushdown = &machine(&figure)?.pushdown;
        let (transitions, rejection) = match pushdown.search(input.as_bytes()) {
            Ok(transitions) => (transitions, None),
            Err(error) => (Vec::new(), Some(error)),
        };
        let (mut tokens, mut length) = (Vec::new(), 0);
        let replayed =
            pushdown.replay(input.as_bytes(), &transitions, &mut Heard::default(), |now, heard| {
                if now.by.is_some_and(|by| pushdown.automaton.transitions[by].input.is_some()) {
                    tokens.push((length, heard.token.clone()));
                }
                length += 1;
                ControlFlow::Continue(())
            });
        let offsets = Offsets::new(&input);
        let verdict = rejection.or(replayed.err()).map_or(Value::Null, |error| describe(&error, &offsets));
        Ok(Self { figure, input, offsets, transitions, tokens, length, verdict })
    }

    pub fn summary(&self) -> Value {
        let is_top_right = machine(&self.figure).is_ok_and(|machine| machine.pushdown.automaton.is_top_right);
        json!({ "steps": self.length, "isTopRight": is_top_right, "error": self.verdict })
    }

    pub fn rows(&self, rows: Range<usize>) -> Result<Value, Refusal> {
        let (machine, rows) = (machine(&self.figure)?, window(rows, self.length));
        let (mut made, mut step) = (Vec::new(), 0);
        let visit = |now: Configuration, heard: &Heard| {
            made.extend(rows.contains(&step).then(|| self.row(machine, step, &now, &heard.output)));
            step += 1;
            if step < rows.end { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        };
        // An action that fails is in the verdict already.
        drop(machine.pushdown.replay(self.input.as_bytes(), &self.transitions, &mut Heard::default(), visit));
        Ok(made.into())
    }

    fn row(&self, machine: &Machine, step: usize, now: &Configuration, output: &[u8]) -> Value {
        let automaton = &machine.pushdown.automaton;
        let mut stack = automaton.written(now.stack.iter().rev().take(ROW_SYMBOLS).copied());
        if now.stack.len() > ROW_SYMBOLS {
            stack.insert(if automaton.is_top_right { 0 } else { ROW_SYMBOLS }, "…");
        }
        let by = now.by.map(|by| {
            let transition = &automaton.transitions[by];
            let label = transition.label.as_ref().map_or(String::new(), |label| format!("${label}: "));
            label + &machine.text().transition(transition)
        });
        let marks = now.by.map_or(Marks::at(now.state), |by| {
            let Transition { from, to, .. } = automaton.transitions[by];
            let line =
                automaton.transitions[..by].iter().filter(|other| (other.from, other.to) == (from, to));
            Marks::taken(from, to, line.count())
        });
        let user_stacks = now.user_stacks().map(|(index, entries)| {
            let top = Vec::from_iter(entries.rev().take(ROW_SYMBOLS).map(shown));
            format!("{}: {}", machine.definition.stacks[index], top.join(" "))
        });
        let next = self.tokens.get(self.tokens.partition_point(|token| token.0 <= step));
        let (input, start) = (self.input.as_bytes(), now.offset.min(self.input.len()));
        let mut end = input.len().min(start + SHOWN);
        while !self.input.is_char_boundary(end) {
            end += 1;
        }
        let written = tail(output, SHOWN);
        json!({
            "by": by,
            "state": automaton.states[now.state],
            "input": readable(&input[start..end]) + if end < input.len() { "…" } else { "" },
            "stack": stack.join(" "),
            "output": String::from(if written > 0 { "…" } else { "" }) + &readable(&output[written..]),
            "userStacks": Value::from_iter(user_stacks),
            "marks": marks,
            "token": self.offsets.span(next.map_or(start..start, |token| token.1.clone())),
            "nextToken": next.map_or(self.length - 1, |token| token.0),
        })
    }
}
