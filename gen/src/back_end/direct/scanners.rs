//! The functions that scan a token, and the one that skips ignored text.

use cfg5_gex::internal::tables::{Accept, Dfa, TerminalId};
use cfg5_gex::internal::text::listed;

use super::ascii::Walk;
use super::bytes::{ByteSet, ByteSets, Bytes};
use super::graph::{Exit, Graph, Node, Op};
use super::statements::Function;
use super::tokens::{Choice, Tokens, leading_to};
use crate::scanner::backing::far_states;
use crate::scanner::links::Links;
use crate::scanner::subset;

/// `None` if its DFA would be too large.
pub fn scanner(tokens: &Tokens, choice: &Choice, longest: usize, sets: &mut ByteSets) -> Option<Function> {
    let own;
    let (dfa, first, terminals): (_, ByteSet, Vec<_>) = match choice {
        &Choice::Cluster(cluster) => {
            let first = || (0..=255).filter(|&byte| tokens.clusters[usize::from(byte)] == cluster);
            let starts = |terminal: &TerminalId| {
                first().any(|byte| tokens.starting[usize::from(byte)][terminal.index()])
            };
            (&tokens.dfa, first().collect(), tokens.grammar.terminal_ids().filter(starts).collect())
        }
        Choice::Among(terminals, is_verbatim) => {
            own = subset(tokens.nfa, |accept| {
                if let Accept::Token(terminal) = accept {
                    terminals.contains(&terminal)
                } else {
                    !is_verbatim
                }
            })?;
            let starts = |&byte: &u8| {
                terminals.iter().any(|terminal| tokens.starting[usize::from(byte)][terminal.index()])
            };
            (&own, (0..=255).filter(starts).collect(), terminals.clone())
        }
    };
    let names: Vec<_> = terminals.iter().map(|&terminal| tokens.grammar.terminal_name(terminal)).collect();
    let end = |state: usize| match dfa.accepts[state] {
        Accept::Token(lexeme)
            if tokens.keywords.as_ref().is_some_and(|words| words.lexemes.contains(&lexeme)) =>
        {
            leave(Op::AcceptWord(lexeme))
        }
        Accept::Token(terminal) => leave(Op::Accept(terminal)),
        Accept::Nothing | Accept::Ignored | Accept::Opening => leave(Op::UseTables),
    };
    // Ignored text has been skipped, so a walk gets that far only on its way to an opening.
    let leads_to_opening = leading_to(dfa, &Links::onward(dfa), |accept| accept == Accept::Opening);
    let is_live = |state: usize| dfa.accepts[state] != Accept::Ignored || leads_to_opening[state];
    let doubts = |state: usize| {
        if tokens.is_keyword(dfa.accepts[state]) { tokens.word_bytes().collect() } else { ByteSet::default() }
    };
    let walk =
        Walk { dfa, first, is_live: &is_live, is_bytes: tokens.grammar.is_bytes, doubts: &doubts, end: &end };
    let mut function = function(listed(&names, "or"), walk, longest, sets);
    if let Choice::Among(terminals, is_verbatim) = choice {
        let ignored = (!is_verbatim).then_some(tokens.grammar.invalid_terminal().0 + 1);
        function.among = terminals.iter().map(|terminal| terminal.0).chain(ignored).collect();
    }
    Some(function)
}

/// The bytes that can start ignored text, and the function that skips all of it, if there is any.
pub fn skipper(tokens: &Tokens, longest: usize, sets: &mut ByteSets) -> Option<Option<(Bytes, Function)>> {
    let dfa = &subset(tokens.nfa, |accept| accept == Accept::Ignored)?;
    let is_ignored = |state: &usize| dfa.accepts[*state] == Accept::Ignored;
    let links = Links::onward(dfa);
    let may_back_up =
        links.reached((0..dfa.accepts.len()).filter(|&state| dfa.accepts[state] != Accept::Nothing));
    // The tables notice if it goes far in vain.
    let is_far = far_states(dfa, &links);
    let first: ByteSet = (0..=255).filter(|&byte| dfa.next(Dfa::START, byte) != Dfa::DEAD).collect();
    let end = |state: usize| match is_ignored(&state) {
        // If any more ignored text would have gone on from here, there is none.
        true if first.bytes().all(|byte| dfa.next(state, byte) != Dfa::DEAD) => {
            Node { ops: vec![Op::Restart, Op::Stop], exit: Exit::None }
        }
        true => Node { ops: vec![Op::Restart], exit: Exit::Goto(0) },
        false => leave(if may_back_up[state] || is_far[state] { Op::UseTables } else { Op::Stop }),
    };
    let walk = Walk {
        dfa,
        first,
        is_live: &|_| true,
        is_bytes: tokens.grammar.is_bytes,
        doubts: &|_| ByteSet::default(),
        end: &end,
    };
    // This is tested after every token. With the control characters in between, white space is one range.
    let is_between =
        |byte: u8| byte < b' ' && first.contains(b' ') && (0..byte).any(|lower| first.contains(lower));
    let likely = (0..=255).filter(|&byte| first.contains(byte) || is_between(byte)).collect();
    Some(
        (first != ByteSet::default())
            .then(|| (sets.describe(likely), function("ignored text".into(), walk, longest, sets))),
    )
}

/// One that would be too large uses the tables for everything.
fn function(about: String, walk: Walk, longest: usize, sets: &mut ByteSets) -> Function {
    let by_tables = Graph { nodes: vec![leave(Op::UseTables)] };
    (walk.graph().and_then(|graph| Function::new(about.clone(), &graph, longest, sets)))
        .or_else(|| Function::new(about, &by_tables, usize::MAX, sets))
        .expect("one statement always fits")
}

fn leave(op: Op) -> Node {
    Node { ops: vec![op], exit: Exit::None }
}
