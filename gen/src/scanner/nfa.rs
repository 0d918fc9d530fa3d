//! All the scanner's patterns as one byte-level NFA.

use std::convert::Infallible;

use cfg5_gex::internal::tables::Accept;
use regex_automata::nfa::thompson::{self, State, WhichCaptures};
use regex_automata::util::primitives::StateID;
use regex_syntax::ast::{self, Ast};
use regex_syntax::hir::{self, Hir, HirKind};

use crate::diagnostics::Problems;
use crate::limits;
use crate::resolve::annotations::Pattern;
use crate::source::Span;

#[derive(Debug)]
pub enum Node {
    /// Inclusive ranges of bytes, and where each leads.
    Bytes(Vec<(u8, u8, u32)>),
    /// In order of preference.
    Split(Vec<u32>),
    Match,
}

#[derive(Debug)]
pub struct Entry {
    pub start: u32,
    pub size: usize,
    pub accept: Accept,
    /// Whether it prefers its first match to its longest.
    pub is_lazy: bool,
    pub span: Span,
    pub name: String,
}

#[derive(Debug, Default)]
pub struct Nfa {
    pub nodes: Vec<Node>,
    /// The pattern that each node belongs to.
    pub owners: Vec<usize>,
    /// In order of priority.
    pub patterns: Vec<Entry>,
}

impl Nfa {
    fn add(&mut self, nodes: Vec<Node>, entry: Entry) {
        self.nodes.extend(nodes);
        self.owners.resize(self.nodes.len(), self.patterns.len());
        self.patterns.push(entry);
    }

    pub fn add_literal(&mut self, text: &str, accept: Accept, span: Span, name: String) {
        let start = self.nodes.len() as u32;
        let chain = text.bytes().zip(start + 1..).map(|(byte, next)| Node::Bytes(vec![(byte, byte, next)]));
        self.add(
            chain.chain([Node::Match]).collect(),
            Entry { start, size: 0, accept, is_lazy: false, span, name },
        );
    }

    pub fn add_regex(
        &mut self,
        pattern: &Pattern,
        accept: Accept,
        span: Span,
        name: &str,
        problems: &mut Problems,
    ) {
        let Some(hir) = parse(pattern, problems) else { return };
        if accept != Accept::Ignored && hir.properties().minimum_len() == Some(0) {
            let error = problems.error(pattern.span, format!("{name} matches the empty string"));
            error.help("a token needs at least one character: use `+` for `*`, and `?` in the rule");
            return;
        }
        let config = thompson::Config::new()
            .which_captures(WhichCaptures::None)
            .nfa_size_limit(Some(limits::PATTERN_BYTES));
        let Ok(compiled) = thompson::Compiler::new().configure(config).build_from_hir(&hir) else {
            let error = problems
                .limit(pattern.span, format!("{name} takes more than {} MiB", limits::PATTERN_BYTES >> 20));
            error.help("a counted repetition copies what it repeats: use a smaller count");
            return;
        };
        let offset = self.nodes.len() as u32;
        let nodes: Vec<_> = compiled.states().iter().map(|state| node(state, offset)).collect();
        let (start, size) = (offset + compiled.start_anchored().as_u32(), nodes.len());
        let Ok(is_lazy) = hir::visit(&hir, FindLazy(false));
        self.add(nodes, Entry { start, size, accept, is_lazy, span, name: name.into() });
    }
}

fn node(state: &State, offset: u32) -> Node {
    let id = |state: &StateID| offset + state.as_u32();
    let range = |range: &thompson::Transition| (range.start, range.end, id(&range.next));
    match state {
        State::ByteRange { trans } => Node::Bytes(vec![range(trans)]),
        State::Sparse(sparse) => Node::Bytes(sparse.transitions.iter().map(range).collect()),
        State::Dense(dense) => Node::Bytes(
            (0..=255).filter_map(|byte| Some((byte, byte, id(&dense.matches_byte(byte)?)))).collect(),
        ),
        State::Union { alternates } => Node::Split(alternates.iter().map(id).collect()),
        State::BinaryUnion { alt1, alt2 } => Node::Split(vec![id(alt1), id(alt2)]),
        State::Capture { next, .. } => Node::Split(vec![id(next)]),
        // Assertions have been refused.
        State::Look { .. } | State::Fail => Node::Split(Vec::new()),
        State::Match { .. } => Node::Match,
    }
}

fn parse(pattern: &Pattern, problems: &mut Problems) -> Option<Hir> {
    let span = |span: &ast::Span| pattern.span_of(span.start.offset, span.end.offset);
    let (at, reason) = match ast::parse::Parser::new().parse(&pattern.text) {
        Err(error) => (span(error.span()), error.kind().to_string()),
        Ok(tree) => match (
            ast::visit(&tree, FindAssertion),
            hir::translate::Translator::new().translate(&pattern.text, &tree),
        ) {
            (Ok(()), Ok(hir)) => return Some(hir),
            (_, Err(error)) => (span(error.span()), error.kind().to_string()),
            (Err(assertion), _) => {
                problems
                    .error(span(&assertion), "assertions are not supported in patterns")
                    .note("a pattern matches right where the scanner stands, and the longest match already keeps a keyword out of a longer name")
                    .help("remove it; for the character `^` or `$`, put a backslash before it");
                return None;
            }
        },
    };
    problems.error(at, format!("invalid pattern: {reason}"));
    None
}

struct FindAssertion;

impl ast::Visitor for FindAssertion {
    type Output = ();
    type Err = ast::Span;

    fn finish(self) -> Result<(), ast::Span> {
        Ok(())
    }

    fn visit_pre(&mut self, tree: &Ast) -> Result<(), ast::Span> {
        if let Ast::Assertion(assertion) = tree { Err(assertion.span) } else { Ok(()) }
    }
}

struct FindLazy(bool);

impl hir::Visitor for FindLazy {
    type Output = bool;
    type Err = Infallible;

    fn finish(self) -> Result<bool, Infallible> {
        Ok(self.0)
    }

    fn visit_pre(&mut self, hir: &Hir) -> Result<(), Infallible> {
        self.0 |= matches!(hir.kind(), HirKind::Repetition(repetition) if !repetition.greedy);
        Ok(())
    }
}
