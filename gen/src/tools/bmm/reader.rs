//! Reads BISON-- text into automata whose states are resolved.

use std::collections::BTreeMap;

use pest::Parser;
use pest::iterators::Pair;

use crate::front_end::syntax::strings::shown;
use crate::support::diagnostics::Problems;
use crate::support::source::{FileId, Span, Spanned};
use crate::tools::c_text::unescape;

#[derive(pest_derive::Parser)]
#[grammar = "tools/bmm/bmm.pest"]
#[grammar = "tools/c_text.pest"]
struct Tokens;

type Node<'a> = Pair<'a, Rule>;

#[derive(Default)]
pub struct Program<'a> {
    pub input: Automaton<'a>,
    pub output: Automaton<'a>,
    pub helpers: Option<Code<'a>>,
}

/// State 0 is the start.
pub type Automaton<'a> = Vec<State<'a>>;

pub struct State<'a> {
    pub name: Spanned<&'a str>,
    pub edges: Vec<Edge<'a>>,
}

/// One rule.
pub struct Edge<'a> {
    pub text: Vec<u8>,
    /// `None` if the rule ends the run.
    pub to: Option<usize>,
    pub action: Option<Code<'a>>,
    pub span: Span,
}

/// A piece of C.
pub struct Code<'a> {
    /// With plain quotes for typographic ones, and `=` for `:=`.
    pub text: String,
    /// Its tokens, without braces and comments.
    pub tokens: Vec<&'a str>,
    pub span: Span,
}

/// `None` after reporting an error.
pub fn read<'a>(file: FileId, text: &'a str, problems: &mut Problems) -> Option<Program<'a>> {
    let Ok(mut parts) = Tokens::parse(Rule::file, text) else {
        problems.error(Span::new(file, 0..0), "this file cannot be read as BISON--");
        return None;
    };
    let (mut reader, mut program) = (Reader { file, problems }, Program::default());
    program.input = reader.automaton(parts.next()?)?;
    if program.input.is_empty() {
        reader.problems.error(Span::new(file, 0..0), "the input automaton has no rules").help(SHAPE);
    }
    for part in parts {
        match part.as_rule() {
            Rule::automaton => program.output = reader.automaton(part)?,
            Rule::helpers => program.helpers = Some(reader.code(part)),
            _ => {}
        }
    }
    (!problems.has_errors()).then_some(program)
}

const SHAPE: &str = "rules read `state -> \"text\" next { action } | ... ;`, and C goes after a second `%%`";

struct Reader<'a> {
    file: FileId,
    problems: &'a mut Problems,
}

impl Reader<'_> {
    fn span(&self, node: &Node) -> Span {
        Span::new(self.file, node.as_span().start()..node.as_span().end())
    }

    fn automaton<'a>(&mut self, part: Node<'a>) -> Option<Automaton<'a>> {
        let (mut states, mut numbers, mut uses) = (Automaton::new(), BTreeMap::new(), Vec::new());
        let (mut tokens, mut last) = (part.into_inner().peekable(), Span::new(self.file, 0..0));
        while tokens.peek().is_some() {
            let Some(name) = tokens.next_if(|token| token.as_rule() == Rule::name) else {
                return self.unexpected(tokens.peek(), last, "the name of a state");
            };
            let name = Spanned { value: name.as_str(), span: self.span(&name) };
            let Some(mut opener) = tokens.next_if(|token| token.as_rule() == Rule::arrow) else {
                return self.unexpected(tokens.peek(), name.span, "`->`");
            };
            let state = *numbers.entry(name.value).or_insert_with(|| {
                states.push(State { name, edges: Vec::new() });
                states.len() - 1
            });
            while opener.as_rule() != Rule::semicolon {
                let parts = [Rule::string, Rule::name, Rule::action]
                    .map(|kind| tokens.next_if(|token| token.as_rule() == kind));
                let spans = parts.iter().flatten().map(|part| self.span(part));
                last = spans.reduce(Span::to).unwrap_or(self.span(&opener));
                let [text, next, action] = parts;
                uses.extend(next.map(|next| (state, states[state].edges.len(), next)));
                let text =
                    text.map_or(Vec::new(), |text| unescape(text.as_str(), self.span(&text), self.problems));
                let action = action.map(|action| self.code(action));
                states[state].edges.push(Edge { text, to: None, action, span: last });
                opener = match tokens.next_if(|token| matches!(token.as_rule(), Rule::bar | Rule::semicolon))
                {
                    Some(token) => token,
                    None => return self.unexpected(tokens.peek(), last, "`|` or `;`"),
                };
            }
        }
        for (state, edge, next) in uses {
            states[state].edges[edge].to = numbers.get(next.as_str()).copied();
            if states[state].edges[edge].to.is_none() {
                let (name, span) = (next.as_str(), self.span(&next));
                let error = self.problems.error(span, format!("the state `{name}` has no rules"));
                let advice = format!("for a final state, add `{name} -> \"\" ;`");
                error.suggest(name, numbers.keys().copied(), |near| format!("`{near}`"), advice);
            }
        }
        Some(states)
    }

    fn unexpected<T>(&mut self, found: Option<&Node>, last: Span, expected: &str) -> Option<T> {
        let Some(found) = found else {
            self.problems.error(Span { start: last.end, ..last }, format!("expected {expected}")).help(SHAPE);
            return None;
        };
        let (span, text) = (self.span(found), found.as_str());
        let opener =
            if text.starts_with("/*") { "/*".into() } else { text.chars().take(1).collect::<String>() };
        match found.as_rule() {
            Rule::unclosed => self.problems.error(
                Span { end: span.start + opener.len(), ..span },
                format!("this `{opener}` is never closed"),
            ),
            Rule::arrow if expected.contains(';') => self
                .problems
                .error(span, format!("expected {expected}, found `{text}`"))
                .help("end the rules before this state with `;`"),
            kind => {
                let found = if kind == Rule::action { "an action".into() } else { shown(text) };
                self.problems.error(span, format!("expected {expected}, found {found}")).help(SHAPE)
            }
        };
        None
    }

    fn code<'a>(&self, node: Node<'a>) -> Code<'a> {
        let (span, source) = (self.span(&node), node.get_input());
        let (mut text, mut tokens, mut copied) = (String::new(), Vec::new(), span.start);
        for token in node.into_inner() {
            let (at, kind) = (token.as_span(), token.as_rule());
            tokens.push(if kind == Rule::becomes { "=" } else { token.as_str() });
            let plain = match kind {
                Rule::becomes => " =".into(),
                Rule::curly_string => format!("\"{}\"", token.into_inner().as_str()),
                _ => continue,
            };
            text.extend([&source[copied..at.start()], &plain]);
            copied = at.end();
        }
        Code { text: text + &source[copied..span.end], tokens, span }
    }
}
