//! What a first byte says about a token, and the functions that scan the rest of one.

use std::collections::HashSet;

use cfg5_gex::internal::tables::{Accept, Dfa, Tables, TerminalId, TerminalKind};
use cfg5_gex::internal::text::listed;
use fixedbitset::FixedBitSet;

use super::ascii::Walk;
use super::bytes::{ByteSet, ByteSets, Bytes};
use super::graph::{Exit, Graph, Node, Op, index_of};
use super::keywords::Keywords;
use super::statements::Function;
use crate::analysis::sets::members;
use crate::scanner::{Nfa, sources, subset};

/// A longer literal is scanned rather than compared.
const LONGEST_COMPARED: usize = 32;

pub struct Literal<'a> {
    pub text: &'a str,
    /// The bytes after it that may make a longer token, and those that do.
    pub longer: ByteSet,
    pub surely_longer: ByteSet,
}

pub struct Tokens<'a> {
    tables: &'a Tables,
    pub keywords: Option<Keywords>,
    /// The scanner without the keywords.
    dfa: Dfa,
    /// The terminals that can start with each byte.
    pub starting: Vec<FixedBitSet>,
    rivals: Vec<FixedBitSet>,
    /// By state of the whole scanner. Ignored text is skipped first, so only these can make a token longer.
    leads_to_token: Vec<bool>,
    /// Bytes that can start the same terminal share a scanning function. This is its first byte.
    pub cluster: Vec<usize>,
}

/// The states that `from` leads to, itself included.
fn reached(dfa: &Dfa, from: impl IntoIterator<Item = usize>) -> Vec<bool> {
    let (mut is_reached, class_count) = (vec![false; dfa.accepts.len()], dfa.class_count());
    let mut pending: Vec<_> = from.into_iter().collect();
    while let Some(state) = pending.pop() {
        if !std::mem::replace(&mut is_reached[state], true) {
            pending.extend((0..class_count).map(|class| dfa.transitions.get(state, class) as usize));
        }
    }
    is_reached
}

/// The states that lead to one that accepts what is `wanted`, those included.
fn leading_to(dfa: &Dfa, wanted: impl Fn(Accept) -> bool) -> Vec<bool> {
    let mut leads: Vec<_> = dfa.accepts.iter().map(|&accept| wanted(accept)).collect();
    let (sources, mut pending) =
        (sources(dfa), Vec::from_iter((0..leads.len()).filter(|&state| leads[state])));
    while let Some(state) = pending.pop() {
        pending.extend(sources[state].iter().filter(|&&source| !std::mem::replace(&mut leads[source], true)));
    }
    leads
}

fn leave(op: Op) -> Node {
    Node { ops: vec![op], exit: Exit::None }
}

impl<'a> Tokens<'a> {
    pub fn new(tables: &'a Tables, nfa: &Nfa) -> Option<Self> {
        let keywords = Keywords::find(&tables.grammar, nfa);
        let hashed: HashSet<_> = keywords
            .iter()
            .flat_map(|keywords| keywords.slots.iter().flatten())
            .map(|&(terminal, _)| Accept::Token(terminal))
            .collect();
        let dfa = if hashed.is_empty() {
            tables.scanner.clone()
        } else {
            subset(nfa, |accept| !hashed.contains(&accept))?
        };

        let full = &tables.scanner;
        let (mut starting, mut cluster) = (Vec::<FixedBitSet>::new(), Vec::new());
        for byte in 0..=255 {
            let same =
                (0..byte).find(|&earlier| full.next(Dfa::START, earlier) == full.next(Dfa::START, byte));
            starting.push(same.map(|earlier| starting[usize::from(earlier)].clone()).unwrap_or_else(|| {
                let mut terminals = FixedBitSet::with_capacity(tables.grammar.terminals.len());
                for (accept, is_reached) in
                    full.accepts.iter().zip(reached(full, [full.next(Dfa::START, byte)]))
                {
                    if let (Accept::Token(terminal), true) = (accept, is_reached) {
                        terminals.insert(terminal.index());
                    }
                }
                terminals
            }));
            let own = usize::from(byte);
            let joined: Vec<usize> = (0..own)
                .filter(|&other| !starting[other].is_disjoint(&starting[own]))
                .map(|other| cluster[other])
                .collect();
            let first = joined.iter().copied().min().unwrap_or(own);
            cluster
                .iter_mut()
                .filter(|cluster| joined.contains(cluster))
                .for_each(|cluster| *cluster = first);
            cluster.push(first);
        }
        let mut rivals = vec![FixedBitSet::new(); tables.grammar.terminals.len()];
        for terminals in &starting {
            members(terminals).for_each(|terminal| rivals[terminal].union_with(terminals));
        }
        let leads_to_token = leading_to(full, |accept| matches!(accept, Accept::Token(_)));
        Some(Self { tables, keywords, dfa, starting, rivals, leads_to_token, cluster })
    }

    /// The terminals that have a first byte in common with `terminal`, and itself.
    pub fn rivals(&self, terminal: TerminalId) -> impl Iterator<Item = TerminalId> {
        members(&self.rivals[terminal])
    }

    pub fn can_win(&self, terminal: TerminalId) -> bool {
        self.rivals(terminal).next().is_some()
    }

    /// `None` unless the text of `terminal` and one more ASCII byte tell whether it is the token.
    pub fn literal(&self, terminal: TerminalId) -> Option<Literal<'a>> {
        let TerminalKind::Literal(text) = &self.tables.grammar.terminals[terminal].kind else { return None };
        let dfa = &self.tables.scanner;
        let state = text.bytes().fold(Dfa::START, |state, byte| dfa.next(state, byte));
        let longer: ByteSet = (0..=255).filter(|&byte| self.leads_to_token[dfa.next(state, byte)]).collect();
        let is_sure = |&byte: &u8| dfa.accepts[dfa.next(state, byte)] != Accept::Nothing;
        let is_settled = longer.bytes().filter(u8::is_ascii).all(|byte| is_sure(&byte));
        let surely_longer = longer.bytes().filter(is_sure).collect();
        (is_settled && text.len() <= LONGEST_COMPARED).then_some(Literal { text, longer, surely_longer })
    }

    /// Makes each [`Op::Scan`] refer to a place in the returned list of clusters.
    pub fn renumber_used<'g>(&self, graphs: impl Iterator<Item = &'g mut Graph>) -> Vec<usize> {
        let mut used = Vec::new();
        for op in graphs.flat_map(|graph| &mut graph.nodes).flat_map(|node| &mut node.ops) {
            if let Op::Scan(cluster) = op {
                *cluster = index_of(&mut used, *cluster);
            }
        }
        used
    }

    pub fn scanner(&self, cluster: usize, longest: usize, sets: &mut ByteSets) -> Function {
        let first: ByteSet = (0..=255).filter(|&byte| self.cluster[usize::from(byte)] == cluster).collect();
        let mut terminals = FixedBitSet::new();
        first.bytes().for_each(|byte| terminals.union_with(&self.starting[usize::from(byte)]));
        let names: Vec<_> =
            members(&terminals).map(|terminal| self.tables.grammar.terminal_name(terminal)).collect();
        let end = |state: usize| match self.dfa.accepts[state] {
            Accept::Token(lexeme)
                if self.keywords.as_ref().is_some_and(|words| words.lexemes.contains(&lexeme)) =>
            {
                leave(Op::AcceptWord(lexeme))
            }
            Accept::Token(terminal) => leave(Op::Accept(terminal)),
            Accept::Nothing | Accept::Ignored => leave(Op::UseTables),
        };
        // Ignored text has been skipped, so no walk gets as far as that.
        let is_live = |state: usize| self.dfa.accepts[state] != Accept::Ignored;
        function(
            listed(&names, "or"),
            Walk { dfa: &self.dfa, first, is_live: &is_live, end: &end },
            longest,
            sets,
        )
    }

    /// The bytes that can start ignored text, and the function that skips all of it.
    pub fn skipper(&self, longest: usize, sets: &mut ByteSets) -> Option<(Bytes, Function)> {
        let dfa = &self.dfa;
        let is_ignored = |state: &usize| dfa.accepts[*state] == Accept::Ignored;
        let is_live = leading_to(dfa, |accept| accept == Accept::Ignored);
        let may_back_up = reached(dfa, (0..is_live.len()).filter(is_ignored));
        let first: ByteSet = (0..=255).filter(|&byte| is_live[dfa.next(Dfa::START, byte)]).collect();
        let end = |state: usize| match is_ignored(&state) {
            // If any more ignored text would have gone on from here, there is none.
            true if first.bytes().all(|byte| is_live[dfa.next(state, byte)]) => {
                Node { ops: vec![Op::Restart, Op::Stop], exit: Exit::None }
            }
            true => Node { ops: vec![Op::Restart], exit: Exit::Goto(0) },
            false => leave(if may_back_up[state] { Op::UseTables } else { Op::Stop }),
        };
        let walk = Walk { dfa, first, is_live: &|state| is_live[state], end: &end };
        // This is tested after every token. With the control characters in between, white space is one range.
        let is_between =
            |byte: u8| byte < b' ' && first.contains(b' ') && (0..byte).any(|lower| first.contains(lower));
        let likely = (0..=255).filter(|&byte| first.contains(byte) || is_between(byte)).collect();
        (first != ByteSet::default())
            .then(|| (sets.describe(likely), function("ignored text".into(), walk, longest, sets)))
    }
}

/// One that would be too large uses the tables for everything.
fn function(about: String, walk: Walk, longest: usize, sets: &mut ByteSets) -> Function {
    let by_tables = Graph { nodes: vec![leave(Op::UseTables)] };
    (walk.graph().and_then(|graph| Function::new(about.clone(), &graph, longest, sets)))
        .or_else(|| Function::new(about, &by_tables, usize::MAX, sets))
        .expect("one statement always fits")
}
