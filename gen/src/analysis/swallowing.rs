//! Warns of a terminal that the scanner can never end where a rule needs it to, since a longer match goes on.

use std::collections::BTreeSet;

use cfg5_gex::internal::tables::{Accept, Dfa, RuleId, Symbol, TerminalId};
use cfg5_gex::internal::text::quoted;

use super::sets::members;
use super::subject::Subject;
use crate::support::diagnostics::Problems;

/// A set of ASCII characters. What holds for all of them is taken to hold for the others.
type Characters = u128;

/// What the scanner does at the edges of each terminal.
struct Edges {
    /// The characters that it can start with.
    starts: Vec<Characters>,
    /// The characters before which some text of it is a longest match.
    stops: Vec<Characters>,
    /// The characters that ignored text, as people would write it between tokens, starts with.
    separators: Characters,
}

fn ascii() -> impl Iterator<Item = (u8, Characters)> {
    (0..128).map(|byte| (byte, 1 << byte))
}

impl Edges {
    fn new(dfa: &Dfa, terminals: usize) -> Self {
        let mut edges = Self { starts: vec![0; terminals], stops: vec![0; terminals], separators: 0 };
        for (state, first) in first_characters(dfa).into_iter().enumerate() {
            match dfa.accepts[state] {
                Accept::Token(terminal) => {
                    let stops = ascii().filter(|&(byte, _)| token_of(dfa, dfa.next(state, byte)).is_none());
                    edges.starts[terminal] |= first;
                    edges.stops[terminal] |= stops.map(|(_, character)| character).sum::<Characters>();
                }
                Accept::Ignored => edges.separators |= first,
                Accept::Nothing | Accept::Opening => {}
            }
        }
        // Nobody means a line break or a comment to be the only way to part two tokens.
        if dfa.accepts[dfa.next(Dfa::START, b' ')] == Accept::Ignored {
            edges.separators = 1 << b' ';
        }
        edges
    }

    fn can_part(&self, terminal: TerminalId, next: TerminalId) -> bool {
        // Nothing is known of the end of input, of a fence, or of a terminal that never wins.
        let is_unknown = self.starts[terminal] == 0 || self.starts[next] == 0;
        is_unknown || self.stops[terminal] & (self.starts[next] | self.separators) != 0
    }
}

fn token_of(dfa: &Dfa, state: usize) -> Option<TerminalId> {
    match dfa.accepts[state] {
        Accept::Token(terminal) => Some(terminal),
        _ => None,
    }
}

/// For each state, the first characters of the ASCII texts that lead to it.
fn first_characters(dfa: &Dfa) -> Vec<Characters> {
    let mut firsts = vec![0; dfa.accepts.len()];
    let mut pending = BTreeSet::new();
    for (byte, character) in ascii() {
        firsts[dfa.next(Dfa::START, byte)] |= character;
        pending.insert(dfa.next(Dfa::START, byte));
    }
    while let Some(state) = pending.pop_first() {
        for next in ascii().map(|(byte, _)| dfa.next(state, byte)).filter(|&next| next != Dfa::DEAD) {
            if firsts[state] & !firsts[next] != 0 {
                firsts[next] |= firsts[state];
                pending.insert(next);
            }
        }
    }
    firsts
}

/// `may_be_contextual` says whether the grammar's method allows such a scanner.
pub fn check(subject: Subject, dfa: &Dfa, may_be_contextual: bool, problems: &mut Problems) {
    let Subject { grammar, sets, .. } = subject;
    if grammar.is_contextual {
        return;
    }
    let edges = Edges::new(dfa, grammar.terminals.len());
    let mut reported = BTreeSet::new();
    for id in grammar.rule_ids().filter(|&id| sets.live[id]) {
        let rule = &grammar.rules[id];
        for (index, &symbol) in rule.body.iter().enumerate() {
            let Symbol::Terminal(terminal) = symbol else { continue };
            if edges.stops[terminal] & edges.separators != 0 {
                continue;
            }
            let rest = &rule.body[index + 1..];
            let mut followers = sets.first_of(rest);
            if sets.shortest.leading(rest).iter().all(|&symbol| sets.shortest.can_be_empty(symbol)) {
                followers.union_with(&sets.follow[rule.left]);
            }
            if members(&followers).any(|next| edges.can_part(terminal, next)) {
                continue;
            }
            let example = members(&followers).find_map(|next| Example::new(subject, dfa, [terminal, next]));
            if let Some(example) = example.filter(|example| reported.insert(example.winner)) {
                example.report(subject, id, may_be_contextual, problems);
            }
        }
    }
}

/// The text of two terminals, of which the scanner takes more than the first.
struct Example {
    terminals: [TerminalId; 2],
    text: String,
    winner: TerminalId,
    length: usize,
}

impl Example {
    fn new(subject: Subject, dfa: &Dfa, terminals: [TerminalId; 2]) -> Option<Self> {
        let text = subject.samples.input(subject.grammar, &terminals);
        let (mut state, mut longest) = (Dfa::START, None);
        for (offset, byte) in text.bytes().enumerate() {
            state = dfa.next(state, byte);
            longest = token_of(dfa, state).map(|winner| (winner, offset + 1)).or(longest);
        }
        let (winner, length) = longest?;
        let is_longer = length > subject.samples.text(Accept::Token(terminals[0]))?.len();
        is_longer.then_some(Self { terminals, text, winner, length })
    }

    fn report(&self, subject: Subject, rule: RuleId, may_be_contextual: bool, problems: &mut Problems) {
        let Subject { grammar, origins, samples, .. } = subject;
        let [first, second] = self.terminals.map(|terminal| grammar.terminal_name(terminal));
        let winner = grammar.terminal_name(self.winner);
        let taken = String::from_utf8_lossy(&self.text.as_bytes()[..self.length]);
        let warning = problems.warning(
            origins.rules[rule].span,
            format!("{winner} swallows what this rule needs as separate tokens"),
        );
        warning.label(format!("here {first} must end before {second}"));
        if let Some(declared) = origins.terminals[self.winner] {
            warning.also(declared, "the longest match wins, whatever the rule needs");
        }
        warning.note(format!(
            "in {}, the scanner takes {} as one {winner}",
            quoted(&self.text),
            quoted(&taken)
        ));
        let is_words = taken.chars().all(char::is_alphanumeric);
        if samples.separator().is_empty() && (is_words || self.winner == self.terminals[0]) {
            warning.help(
                "something must stand between them: a terminal in the rule, or text that @Ignore skips",
            );
        } else if may_be_contextual && self.winner != self.terminals[0] {
            warning.help(format!(
                "if {winner} cannot come where {first} does, `@Contextual` keeps it out of there; otherwise let it match less"
            ));
        } else {
            warning.help(format!("let {winner} match less"));
        }
    }
}
