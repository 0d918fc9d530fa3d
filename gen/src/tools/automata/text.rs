//! Writes an automaton as a `.pda` file.

use cfg5_gex::internal::pushdown::{Automaton, Parse, Transition};
use cfg5_gex::internal::tables::{Definition, TerminalKind};

use super::numbering::spelling;

/// An automaton, and the grammar that has its terminals and actions.
#[derive(Clone, Copy)]
pub struct Text<'a> {
    pub automaton: &'a Automaton,
    pub grammar: &'a Definition,
}

impl Text<'_> {
    pub fn input(&self, transition: &Transition) -> String {
        let Some(id) = transition.input else { return "e".into() };
        match (&self.grammar.terminals[id].name, &self.grammar.terminals[id].kind) {
            // A bare word could be taken for a lexeme.
            (None, TerminalKind::Literal(text)) if !self.is_name(text) => spelling(text),
            _ => self.grammar.terminal_name(id),
        }
    }

    fn is_name(&self, text: &str) -> bool {
        let names = self.grammar.terminals.iter().map(|terminal| &terminal.name);
        names
            .chain(self.grammar.ignored.iter().map(|ignored| &ignored.0))
            .any(|name| name.as_deref() == Some(text))
    }

    pub fn symbols(&self, symbols: &[usize]) -> String {
        if symbols.is_empty() {
            "e".into()
        } else {
            self.automaton.written(symbols.iter().copied()).join(" ")
        }
    }

    /// With its depth.
    pub fn pop(&self, transition: &Transition) -> String {
        self.symbols(&transition.pop)
            + &transition.depth.map_or(String::new(), |depth| format!(" @depth({depth})"))
    }

    /// Each with a space before it.
    pub fn actions(&self, transition: &Transition) -> String {
        transition.actions.iter().map(|&action| format!(" {}", self.grammar.action_text(action))).collect()
    }

    /// Without its label.
    pub fn transition(&self, transition: &Transition) -> String {
        let [from, to] = [transition.from, transition.to].map(|state| &self.automaton.states[state]);
        let (input, actions) = (self.input(transition), self.actions(transition));
        match self.automaton.is_finite() {
            true => format!("{from}, {input} -> {to}{actions}"),
            false => format!(
                "{from}, {input}, {} -> {to}, {}{actions}",
                self.pop(transition),
                self.symbols(&transition.push)
            ),
        }
    }

    /// All but the annotations that cfg5 has too.
    pub fn file(&self) -> String {
        let Automaton {
            states,
            start,
            initial,
            finals,
            needs_empty_stack,
            is_top_right,
            parse,
            transitions,
            ..
        } = self.automaton;
        let mut lines = Vec::from_iter(is_top_right.then(|| "@Top right".to_owned()));
        let stack = if initial.is_empty() { String::new() } else { format!(", {}", self.symbols(initial)) };
        lines.push(format!("@Start {}{stack}", states[*start]));
        lines.extend((!finals.is_empty()).then(|| {
            format!("@Final {}", Vec::from_iter(finals.iter().map(|&state| states[state].as_str())).join(" "))
        }));
        lines.extend(
            needs_empty_stack
                .then(|| format!("@Accept {}", if finals.is_empty() { "stack" } else { "both" })),
        );
        lines.extend(
            parse.map(|parse| format!("@Parse {}", if parse == Parse::Left { "left" } else { "right" })),
        );
        lines.push(String::new());
        let label = |transition: &Transition| {
            transition.label.as_ref().map_or(String::new(), |label| format!("${label}: "))
        };
        let width = transitions.iter().map(|transition| label(transition).len()).max().unwrap_or(0);
        lines.extend(
            transitions
                .iter()
                .map(|transition| format!("{:width$}{}", label(transition), self.transition(transition))),
        );
        lines.join("\n") + "\n"
    }
}
