//! What a first byte says about a token.

use std::cell::RefCell;

use cfg5_gex::internal::tables::{Accept, Definition, Dfa, Tables, TerminalId, TerminalKind};
use fixedbitset::FixedBitSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::bytes::ByteSet;
use super::graph::{Graph, Op};
use super::keywords::Keywords;
use crate::analysis::sets::members;
use crate::scanner::links::Links;
use crate::scanner::{Nfa, subset};
use crate::support::lists::index_of;

/// A longer literal is scanned rather than compared.
const LONGEST_COMPARED: usize = 32;

pub struct Literal<'a> {
    pub text: &'a str,
    /// The bytes after it that may make a longer token, and those that do.
    pub longer: ByteSet,
    pub surely_longer: ByteSet,
}

/// What a scanning function chooses from.
#[derive(Clone, PartialEq)]
pub enum Choice {
    /// All that starts with the bytes of one cluster.
    Cluster(usize),
    /// Under `@Contextual`: these terminals, and whether nothing is ignored before them.
    Among(Vec<TerminalId>, bool),
}

pub struct Tokens<'a> {
    pub grammar: &'a Definition,
    whole: &'a Dfa,
    pub nfa: &'a Nfa,
    /// Each [`Op::Scan`] is an index into these.
    choices: RefCell<Vec<Choice>>,
    pub keywords: Option<Keywords>,
    /// The scanner without the keywords.
    pub dfa: Dfa,
    /// The terminals that can start with each byte.
    pub starting: Vec<FixedBitSet>,
    rivals: Vec<FixedBitSet>,
    /// By state of the whole scanner. Ignored text is skipped first, so only these can make a token longer.
    leads_to_token: Vec<bool>,
    /// Bytes that can start the same terminal share a scanning function.
    pub clusters: Vec<usize>,
}

/// The states that lead to one that accepts what is `wanted`, those included.
pub fn leading_to(dfa: &Dfa, links: &Links, wanted: impl Fn(Accept) -> bool) -> Vec<bool> {
    links.reversed().reached((0..dfa.accepts.len()).filter(|&state| wanted(dfa.accepts[state])))
}

impl<'a> Tokens<'a> {
    pub fn new(tables: &'a Tables, nfa: &'a Nfa) -> Option<Self> {
        let keywords = Keywords::find(&tables.grammar, nfa);
        let hashed: FxHashSet<_> = keywords
            .iter()
            .flat_map(|keywords| keywords.slots.iter().flatten())
            .map(|&(terminal, _)| Accept::Token(terminal))
            .collect();
        let dfa = if hashed.is_empty() {
            tables.scanner.clone()
        } else {
            subset(nfa, |accept| !hashed.contains(&accept))?
        };

        let (grammar, whole) = (&tables.grammar, &tables.scanner);
        let links = Links::onward(whole);
        let starting = starting(grammar, whole, &links);
        let mut rivals = vec![FixedBitSet::new(); grammar.terminals.len()];
        for terminals in &starting {
            members(terminals).for_each(|terminal| rivals[terminal].union_with(terminals));
        }
        let leads_to_token =
            leading_to(whole, &links, |accept| matches!(accept, Accept::Token(_) | Accept::Opening));
        let (clusters, choices) = (clusters(&starting), RefCell::default());
        Some(Self { grammar, whole, nfa, choices, keywords, dfa, starting, rivals, leads_to_token, clusters })
    }

    /// Whether ignored text is skipped before a token, once it is known that it may be, rather than after one.
    pub fn skips_late(&self) -> bool {
        !self.grammar.ignored.is_empty() && self.grammar.terminals.iter().any(|terminal| terminal.verbatim)
    }

    pub fn scan(&self, choice: Choice) -> Op {
        Op::Scan(index_of(&mut self.choices.borrow_mut(), choice))
    }

    /// The bytes that may start a word character.
    pub fn word_bytes(&self) -> impl Iterator<Item = u8> {
        (0..=255).filter(|&byte| self.whole.next(self.whole.word as usize, byte) != Dfa::DEAD)
    }

    pub fn is_keyword(&self, accept: Accept) -> bool {
        self.whole.patterns.iter().any(|pattern| pattern.accept == accept && pattern.is_keyword)
    }

    /// The terminals that have a first byte in common with `terminal`, and itself.
    pub fn rivals(&self, terminal: TerminalId) -> impl Iterator<Item = TerminalId> {
        members(&self.rivals[terminal])
    }

    pub fn can_win(&self, terminal: TerminalId) -> bool {
        self.rivals(terminal).next().is_some()
    }

    /// `None` unless the text of `terminal` and one more ASCII byte tell whether it is the token. Under
    /// `@Contextual`, that is where no other terminal can start as it does.
    pub fn literal(&self, terminal: TerminalId) -> Option<Literal<'a>> {
        let TerminalKind::Literal(text) = &self.grammar.terminals[terminal].kind else { return None };
        let dfa = self.whole;
        (text.len() <= LONGEST_COMPARED).then_some(())?;
        if self.grammar.is_contextual {
            // An ignored lexeme that is never closed is not skipped, and must not pass for this.
            let mut others = dfa.candidates(text.as_bytes()[0]).map(|index| &dfa.patterns[index]);
            others.all(|other| other.accept != Accept::Ignored || other.closing.is_none()).then_some(())?;
            let is_keyword = self.is_keyword(Accept::Token(terminal));
            let longer = || self.word_bytes().filter(|_| is_keyword);
            return Some(Literal {
                text,
                longer: longer().collect(),
                surely_longer: longer().filter(u8::is_ascii).collect(),
            });
        }
        let states = || {
            text.bytes().scan(Dfa::START, |state, byte| {
                *state = dfa.next(*state, byte);
                Some(*state)
            })
        };
        let state =
            states().last().filter(|_| states().all(|state| dfa.accepts[state] != Accept::Opening))?;
        let longer: ByteSet = (0..=255).filter(|&byte| self.leads_to_token[dfa.next(state, byte)]).collect();
        let is_sure = |&byte: &u8| dfa.accepts[dfa.next(state, byte)] != Accept::Nothing;
        let is_settled =
            longer.bytes().filter(u8::is_ascii).all(|byte| is_sure(&byte)) && !longer.contains(0xff);
        let surely_longer = longer.bytes().filter(is_sure).collect();
        is_settled.then_some(Literal { text, longer, surely_longer })
    }

    /// Makes each [`Op::Scan`] refer to a place in the returned list.
    pub fn renumber_used<'g>(&self, graphs: impl Iterator<Item = &'g mut Graph>) -> Vec<Choice> {
        let mut used = Vec::new();
        for op in graphs.flat_map(|graph| &mut graph.nodes).flat_map(|node| &mut node.ops) {
            if let Op::Scan(choice) = op {
                *choice = index_of(&mut used, *choice);
            }
        }
        used.into_iter().map(|choice| self.choices.borrow()[choice].clone()).collect()
    }
}

/// The terminals that can start with each byte.
fn starting(grammar: &Definition, dfa: &Dfa, links: &Links) -> Vec<FixedBitSet> {
    let mut by_state = FxHashMap::default();
    let of_byte = |byte: u8| {
        let together = by_state.entry(dfa.next(Dfa::START, byte)).or_insert_with_key(|&state| {
            Vec::from_iter(
                dfa.accepts.iter().zip(links.reached([state])).filter(|pair| pair.1).map(|pair| *pair.0),
            )
        });
        let is_open = grammar.is_contextual || together.contains(&Accept::Opening);
        let alone = dfa.candidates(byte).filter(|_| is_open).map(|index| dfa.patterns[index].accept);
        let mut terminals = FixedBitSet::with_capacity(grammar.terminals.len());
        for accept in together.iter().copied().chain(alone) {
            if let Accept::Token(terminal) = accept {
                terminals.insert(terminal.index());
            }
        }
        terminals
    };
    (0..=255).map(of_byte).collect()
}

/// For each byte, the first of those that share a terminal with it, directly or not.
pub fn clusters(starting: &[FixedBitSet]) -> Vec<usize> {
    let mut clusters = Vec::<usize>::new();
    for (own, terminals) in starting.iter().enumerate() {
        let sharing =
            (0..own).filter(|&other| !terminals.is_clear() && !starting[other].is_disjoint(terminals));
        let joined: Vec<_> = sharing.map(|other| clusters[other]).collect();
        let first = joined.iter().copied().min().unwrap_or(own);
        clusters.iter_mut().filter(|cluster| joined.contains(cluster)).for_each(|cluster| *cluster = first);
        clusters.push(first);
    }
    clusters
}
