//! Reads a `.pda` file into annotations and transitions.

use pest::Parser;

use super::reader::{Metalanguage, Node, Reader, Rule};
use super::{Annotation, Atom, Name, Output};
use crate::support::diagnostics::Problems;
use crate::support::source::{FileId, Span, Spanned};

pub enum Line {
    Annotation(Annotation),
    Transition(Box<Transition>),
}

/// `$label: from, input, pop @depth(n) -> to, push actions`
pub struct Transition {
    pub label: Option<Name>,
    pub from: Spanned<Atom>,
    pub input: Spanned<Atom>,
    pub pop: Vec<Spanned<Atom>>,
    pub depth: Option<Output>,
    pub to: Spanned<Atom>,
    pub push: Vec<Spanned<Atom>>,
    pub actions: Vec<Spanned<Action>>,
}

pub enum Action {
    Push(Name),
    Call(String),
    Output(Output),
}

const USAGE: &str =
    "a transition is written `from, input -> to`, or `from, input, pop -> to, push`; `e` is nothing";

pub fn read(file: FileId, text: &str, problems: &mut Problems) -> Vec<Line> {
    let Ok(nodes) = Metalanguage::parse(Rule::automaton, text) else {
        problems.error(Span::new(file, 0..0), "this file cannot be read as an automaton");
        return Vec::new();
    };
    let mut reader = Reader { file, text, problems };
    let line = |node: Node| match node.as_rule() {
        Rule::annotation => reader.annotation(node).map(Line::Annotation),
        Rule::transition => {
            let (end, mut parts) = (reader.span(&node), Vec::from_iter(node.into_inner()));
            parts.reverse();
            let transition =
                Parts { reader: &mut reader, parts, end: Span { start: end.end, ..end } }.transition();
            transition.map(|transition| Line::Transition(transition.into()))
        }
        _ => None,
    };
    nodes.filter_map(line).collect()
}

struct Parts<'r, 'p, 'a> {
    reader: &'r mut Reader<'p>,
    /// The next is last.
    parts: Vec<Node<'a>>,
    end: Span,
}

impl<'a> Parts<'_, '_, 'a> {
    fn take(&mut self, kind: Rule) -> Option<Node<'a>> {
        self.parts.pop_if(|part| part.as_rule() == kind)
    }

    fn expect<T>(&mut self, found: Option<T>, expected: &str) -> Option<T> {
        if found.is_none() {
            let span = self.parts.last().map_or(self.end, |part| self.reader.span(part));
            self.reader.problems.error(span, format!("expected {expected}")).help(USAGE);
        }
        found
    }

    fn symbol(&mut self) -> Option<Spanned<Atom>> {
        let others = [Rule::arrow, Rule::push_arrow, Rule::comma, Rule::output, Rule::dollar_name];
        let part = self.parts.pop_if(|part| !others.contains(&part.as_rule()))?;
        Some(Spanned { span: self.reader.span(&part), value: self.reader.atom(&part) })
    }

    fn one(&mut self, expected: &str) -> Option<Spanned<Atom>> {
        let symbol = self.symbol();
        self.expect(symbol, expected)
    }

    fn sign(&mut self, kind: Rule, expected: &str) -> Option<Node<'a>> {
        let sign = self.take(kind);
        self.expect(sign, expected)
    }

    /// What follows a comma, if one comes.
    fn symbols(&mut self) -> Option<Vec<Spanned<Atom>>> {
        if self.take(Rule::comma).is_none() {
            return Some(Vec::new());
        }
        let mut symbols = vec![self.one("stack symbols, or `e`")?];
        symbols.extend(std::iter::from_fn(|| self.symbol()));
        symbols.retain(|symbol| symbol.value != Atom::Empty);
        Some(symbols)
    }

    fn transition(mut self) -> Option<Transition> {
        let label = self.take(Rule::dollar_name).map(|label| self.reader.name(&label));
        if label.is_some() {
            let colon = self.parts.pop_if(|part| part.as_str() == ":");
            self.expect(colon, "`:` after the label")?;
        }
        let from = self.one("a state")?;
        self.sign(Rule::comma, "`,` and the input")?;
        let (input, pop) = (self.one("a terminal, or `e`")?, self.symbols()?);
        let depth = self.take(Rule::output).map(|depth| self.reader.output(&depth));
        self.sign(Rule::arrow, "`->`")?;
        let (to, push, mut actions) = (self.one("a state")?, self.symbols()?, Vec::new());
        while let Some(span) = self.parts.last().map(|part| self.reader.span(part)) {
            let value = if let Some(func) = self.take(Rule::dollar_name) {
                Action::Call(self.reader.name(&func).value)
            } else if let Some(output) = self.take(Rule::output) {
                Action::Output(self.reader.output(&output))
            } else {
                self.sign(Rule::push_arrow, "an action, or the end of the line")?;
                let stack = self.sign(Rule::word, "the name of a stack")?;
                Action::Push(self.reader.name(&stack))
            };
            actions.push(Spanned { value, span });
        }
        Some(Transition { label, from, input, pop, depth, to, push, actions })
    }
}
